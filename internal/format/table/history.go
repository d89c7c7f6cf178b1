package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/history"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// The titles of lengths, without their units and from the likeliest.
//
//nolint:misspell // the words are in several languages
const (
	baselineTitles = "baselineduration baselinedur blduration blprojectduration bl1duration durationbaseline dureeplanifiee " +
		"dureedereference geplantedauer duracionprevista duraciondelineabase"
	plannedTitles = "plannedduration planneddur durationplanned originalduration origdur targetduration estimatedduration planned plan " +
		"baseline originalestimate estimate estimated solldauer"
	actualTitles = "actualduration actualdur actdur durationactual actual actuals realduration actualtime timetaken taken " +
		"dureereelle istdauer aktuelledauer tatsachlichedauer duracionreal"
	projectTitles = "project projectid projectname projectcode projid projet projekt proyecto"
)

// lengthColumn returns the column with the likeliest of some titles, whatever unit follows it, or -1.
func (h header) lengthColumn(titles string) int {
	bare := make([]string, len(h.columns))
	for k, c := range h.columns {
		bare[k] = strings.Join(slices.DeleteFunc(words(c.title), func(word string) bool {
			unit, _ := headerUnit(word)
			return unit != 0 || fillerWords.has(word) && word != "work" || elapsedWords.has(word)
		}), "")
	}
	for title := range strings.FieldsSeq(titles) {
		if k := slices.Index(bare, title); k >= 0 {
			return k
		}
	}
	return -1
}

// unitIn returns the last unit of time that a title names, or 0.
func unitIn(title string) (unit worktime.Unit, elapsed bool) {
	for _, word := range words(title) {
		named, onClock := headerUnit(word)
		unit = cmp.Or(named, unit)
		elapsed = elapsed || onClock || elapsedWords.has(word)
	}
	return unit, elapsed
}

// An actualsTable has a planned and an actual length for each task.
type actualsTable struct {
	block
	planned, actual int
	source          history.Source
}

func findActuals(s *Sheet) (actualsTable, bool) {
	for k, r := range s.rows[:min(len(s.rows), headerRows)] {
		t := actualsTable{block: block{header: readHeader(r, nil), sheet: s, body: s.rows[k+1:]}, source: history.Stated}
		t.actual = t.lengthColumn(actualTitles)
		t.planned = t.lengthColumn(baselineTitles + " " + plannedTitles)
		if t.planned < 0 {
			t.planned = t.at(fieldDuration)
			t.source = history.Durations
		}
		if t.actual >= 0 && t.planned >= 0 && t.planned != t.actual {
			filled := slices.ContainsFunc(t.body, func(r row) bool { return r.value(t.actual) != "" })
			return t, filled || !t.has(fieldActualFinish)
		}
	}
	return actualsTable{}, false
}

// ReadActuals reads each sheet that is a table of planned and actual lengths. Without such a sheet it returns nothing.
func ReadActuals(sheets []*Sheet) (files []*history.File, err error) {
	for _, s := range sheets {
		t, found := findActuals(s)
		if !found {
			continue
		}
		f, err := t.read()
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	return files, nil
}

func (t actualsTable) read() (*history.File, error) {
	n := Notation{Lengths: worktime.StandardLengths(), Bare: worktime.InDays}
	for _, r := range t.body {
		n.observe(r.text(t.planned))
		n.observe(r.text(t.actual))
	}
	n.learn(t.block)
	f := &history.File{Source: t.source}
	projects := t.keyed(projectTitles)
	name := ""
	for k, r := range t.body {
		name = cmp.Or(r.text(projects), name) // it may head only the first of its rows
		if t.isSummaryOrTotal(k) {
			continue
		}
		planned, errPlanned := t.length(&n, r, t.planned, t.actual)
		actual, errActual := t.length(&n, r, t.actual, t.planned)
		err := cmp.Or(t.checkShift(r), errPlanned, errActual)
		if err == nil && planned.Elapsed != actual.Elapsed && planned.Amount > 0 && actual.Amount > 0 {
			err = fmt.Errorf("only one of %q and %q is elapsed time", t.columns[t.planned].title, t.columns[t.actual].title)
		}
		switch {
		case err != nil:
			return nil, &project.Error{Place: t.sheet.place(r.number), Task: r.text(t.at(fieldID)), Err: err}
		case t.isOpen(&n, r):
			f.PassOver(history.Unfinished)
		case r.value(t.planned) == "":
			f.PassOver(history.NoPlanned)
		default:
			f.Add(history.Task{Work: history.Work{Planned: float64(planned.Amount), Actual: float64(actual.Amount)}, Project: name})
		}
	}
	return f, nil
}

// length reads a cell. A column whose title has no unit takes that of the other.
func (t actualsTable) length(n *Notation, r row, column, other int) (draft.Span, error) {
	text := strings.TrimSuffix(r.value(column), "*")
	if text == "" {
		return draft.Span{}, nil
	}
	unit, elapsed := unitIn(t.columns[column].title)
	if unit == 0 {
		unit, elapsed = unitIn(t.columns[other].title)
	}
	if elapsed && unit != 0 && isAmount(text) {
		text += " e" + unit.String()
	}
	s, err := n.span(text, unit)
	if err == nil && (s.Percent || s.Amount < 0) {
		err = fmt.Errorf("%.40q is not a length of time", text)
	}
	if err != nil {
		return s, fmt.Errorf("column %q: %w", t.columns[column].title, err)
	}
	return s, nil
}

func (t actualsTable) isSummaryOrTotal(k int) bool {
	r := t.body[k]
	marked, _ := parseYesNo(r.value(t.keyed("summary"))) // anything else means no
	if marked || totalWords.has(Key(r.text(0))) || totalWords.has(Key(r.text(t.at(fieldName)))) {
		return true
	}
	if k+1 == len(t.body) {
		return false
	}
	next := t.body[k+1]
	level, errLevel := draft.ParseNumber(r.text(t.at(fieldLevel)))
	below, errBelow := draft.ParseNumber(next.text(t.at(fieldLevel)))
	return errLevel == nil && errBelow == nil && below > level || next.Group > r.Group
}

// isOpen reports whether a column of progress says that the actual length is only that so far.
func (t actualsTable) isOpen(n *Notation, r row) bool {
	status := Key(r.text(t.at(fieldStatus)))
	share, errShare := n.amount(r.value(t.at(fieldComplete)))
	left, _ := n.span(strings.TrimSuffix(r.value(t.at(fieldRemaining)), "*"), 0) // an empty cell leaves nothing
	return startedWords.has(status) || waitingWords.has(status) || droppedWords.has(status) || left.Amount > 0 ||
		errShare == nil && share != project.One && share != 100*project.One ||
		t.has(fieldActualFinish) && r.value(t.at(fieldActualFinish)) == ""
}

// baselineColumns are those that keep how the tasks were planned. Each may be -1.
type baselineColumns struct{ length, start, finish int }

func (h header) baselineColumns() baselineColumns {
	return baselineColumns{h.lengthColumn(baselineTitles), h.keyed("baselinestart"), h.keyed("baselinefinish baselineend")}
}

// record returns how a finished row was planned. A baseline that is not clear is none, since only a history needs it.
func (t progressReader) record(task *draft.Row, r row, baseline baselineColumns, p report) draft.Record {
	record := draft.Record{Dated: p.start && p.finish, WholeDays: task.Finish.Equal(worktime.DayOf(task.Finish).Time())}
	notation := t.Notation // it has no say in the project's unit
	if text := r.value(baseline.length); text != "" {
		unit, _ := unitIn(t.columns[baseline.length].title)
		if s, err := notation.span(text, unit); err == nil && !s.Percent {
			record.Baseline = &s
		}
	} else if r.value(baseline.start) != "" && r.value(baseline.finish) != "" {
		start, errStart := t.date(r.value(baseline.start), false)
		finish, errFinish := t.date(r.value(baseline.finish), true)
		if errStart == nil && errFinish == nil {
			record.Baseline = &draft.Span{Amount: cmp.Or(task.Calendar, t.calendars.own).Between(start, finish)}
		}
	}
	return record
}
