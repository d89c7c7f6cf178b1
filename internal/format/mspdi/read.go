package mspdi

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A reader is the state of one Read. Its tasks and the draft's rows run in step.
type reader struct {
	*draft.Draft
	doc   *document
	tasks []*task
	rows  map[string]int // by UID; blankRow for a blank one

	definitions map[string]*calendar // by UID
	calendars   map[string]*draft.Calendar
	custom      *table.CustomFields
	carried     map[string]string // the aliases of the planner's own text fields, by ID
	own         map[string]string // the IDs of the fields that Write adds, by alias
	// manualSummaries holds those above the row that is being read.
	manualSummaries []*draft.Row
}

const blankRow = -1

// Read returns the plan in MS Project XML, given as UTF-8. opts.Columns must
// come from table.Columns.
func Read(text []byte, opts project.ReadOptions) (*draft.Draft, error) {
	r, err := read(text, opts)
	if err != nil {
		return nil, err
	}
	return r.Draft, nil
}

func read(text []byte, opts project.ReadOptions) (*reader, error) {
	doc, err := parse(text)
	if err != nil {
		return nil, err
	}
	if err := checkRoot(doc); err != nil {
		return nil, err
	}
	r := &reader{
		Draft: &draft.Draft{Name: projectName(doc), WritesBack: true}, doc: doc, rows: map[string]int{},
		definitions: map[string]*calendar{}, calendars: map[string]*draft.Calendar{}, own: map[string]string{}, carried: map[string]string{},
	}
	if opts.Project != "" && !strings.EqualFold(opts.Project, r.Name) && opts.Project != doc.Name {
		return nil, fmt.Errorf("there is no project %q; the file holds only %q", opts.Project, r.Name)
	}
	for _, step := range []func() error{
		r.listTasks, r.readCalendar, func() error { return r.findFields(opts.Columns) },
		r.readMarks, r.readTasks, func() error { return r.readStart(opts) }, r.readLinks, r.readResources,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func checkRoot(doc *document) error {
	switch name := doc.XMLName; {
	case name.Local == "Workbook":
		return errors.New("this is an Excel 2003 XML spreadsheet, which is not read; in Excel, save it as .xlsx or .csv")
	case name.Local != "Project":
		return fmt.Errorf("this is not MS Project XML: its root is <%.40s>, not <Project>; "+
			"export the plan as MS Project XML, Primavera XER, P6 XML or CSV", name.Local)
	}
	return nil
}

func projectName(doc *document) string {
	return cmp.Or(strings.TrimSpace(doc.Title), strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(doc.Name), ".xml"), ".mpp"))
}

func place(line int) string { return fmt.Sprintf("line %d", line) }

// listTasks puts the rows in the order of their IDs, which are what the planner
// sees. If those are missing or repeat, the UIDs name the tasks.
func (r *reader) listTasks() error {
	order := map[*task]int{}
	usable := true
	seen := map[int]bool{}
	for k := range r.doc.Tasks {
		t := &r.doc.Tasks[k]
		t.index = k
		t.UID = strings.TrimSpace(t.UID)
		t.ID = strings.TrimSpace(t.ID)
		t.Name = strings.TrimSpace(t.Name)
		if isSet(t.IsNull) || t.Name == "" && t.Duration == "" && len(t.Links) == 0 && !isSet(t.Summary) && !isSet(t.Milestone) {
			r.rows[t.UID] = blankRow
			continue
		}
		var v values
		order[t] = v.whole("ID", t.ID)
		usable = usable && t.ID != "" && v.err == nil && !seen[order[t]]
		seen[order[t]] = true
		r.tasks = append(r.tasks, t)
	}
	if usable {
		slices.SortFunc(r.tasks, func(a, b *task) int { return cmp.Compare(order[a], order[b]) })
	}
	for k, t := range r.tasks {
		row := draft.Row{ID: t.UID, Name: t.Name, Place: place(t.Line)}
		if usable {
			row.ID = t.ID
		}
		if first, seen := r.rows[t.UID]; seen && first != blankRow && t.UID != "" {
			return row.Errorf("its UID %s is repeated (first at %s)", t.UID, r.Rows[first].Place)
		}
		r.rows[t.UID] = k
		r.Rows = append(r.Rows, row)
	}
	return nil
}

func (r *reader) readCalendar() (err error) {
	uid := strings.TrimSpace(r.doc.CalendarUID)
	for k := range r.doc.Calendars {
		c := &r.doc.Calendars[k]
		r.definitions[strings.TrimSpace(c.UID)] = c
		uid = cmp.Or(uid, c.UID)
	}
	r.Calendar, err = r.calendar(uid, 0)
	if err != nil {
		return err
	}
	if r.Calendar == nil {
		r.Calendar = draft.StandardCalendar()
		if len(r.doc.Calendars) > 0 {
			r.Warn(draft.AssumedCalendar, "calendar %s", uid)
		}
	}
	var v values
	day, week := v.whole("MinutesPerDay", r.doc.MinutesPerDay), v.whole("MinutesPerWeek", r.doc.MinutesPerWeek)
	if day < 0 || day > worktime.DayMinutes || week < 0 || week > 7*worktime.DayMinutes {
		v.fail("MinutesPerDay", r.doc.MinutesPerDay, "within a day, or <MinutesPerWeek> not within a week")
	}
	r.Lengths = worktime.Lengths{Day: cmp.Or(day, r.Calendar.LongestDay()), Week: cmp.Or(week, r.Calendar.Week().Minutes())}
	return v.err
}

// findFields finds the custom fields that --column names, and those that Write adds.
func (r *reader) findFields(columns map[string]string) (err error) {
	var fields []table.CustomField
	defined := map[string]bool{}
	named := map[string]string{}
	for _, f := range r.doc.Fields {
		id, alias := strings.TrimSpace(f.FieldID), strings.TrimSpace(f.Alias)
		fields = append(fields, table.CustomField{ID: id, Names: []string{f.FieldName, cmp.Or(alias, f.FieldName)}})
		defined[id] = true
		if name, isOwn := strings.CutPrefix(alias, ownPrefix); isOwn {
			name, unit, _ := strings.Cut(strings.TrimSuffix(name, ")"), " (")
			r.own[name] = id
			r.Coarsest = cmp.Or(worktime.ParseUnit(unit), r.Coarsest)
		} else if strings.HasPrefix(f.FieldName, "Text") && alias != "" {
			r.carried[id] = alias
		}
	}
	for _, t := range r.tasks {
		for _, f := range t.Fields {
			if id := strings.TrimSpace(f.FieldID); !defined[id] {
				fields = append(fields, table.CustomField{ID: id, Names: []string{standardName(id)}})
				defined[id] = true
			}
		}
	}
	for _, name := range table.RiskFields() {
		if id, found := r.own[name]; found && (name != "deviation" || columns["worst"] == "") {
			named[name] = id
		}
	}
	maps.Copy(named, columns)
	r.custom, err = table.NewCustomFields(fields, named, r.Lengths)
	return err
}

// fromFinish reports whether the project is scheduled backwards from a fixed finish.
func (r *reader) fromFinish() bool { return isUnset(r.doc.ScheduleFromStart) }

// readStart sets time 0: the status date once work has begun, else the project's start.
func (r *reader) readStart(opts project.ReadOptions) error {
	var v values
	r.Start = v.date("StartDate", r.doc.StartDate)
	status := v.date("StatusDate", r.doc.StatusDate)
	stated := !r.Start.IsZero()
	begun := false
	for _, row := range r.Rows {
		begun = begun || row.Progress != draft.NotStarted
		if !stated && !row.Start.IsZero() && (r.Start.IsZero() || row.Start.Before(r.Start)) {
			r.Start = row.Start
		}
	}
	for k := range r.Rows {
		r.restoreDates(k)
	}
	if finish := v.date("FinishDate", r.doc.FinishDate); r.fromFinish() && !finish.IsZero() {
		r.WarnOfSetting(draft.ProjectDeadline, advice.Deadline.To(worktime.FormatMoment(finish)))
	}
	r.StatusDate = status
	if begun && status.After(r.Start) {
		r.Start = status
	} else if opts.StartDate == "" {
		r.noteEarlyWork()
	}
	if isSet(r.doc.SplitsInProgressTasks) {
		r.Logic = draft.RemainderWaits
	}
	if r.Start.IsZero() && opts.StartDate == "" && opts.StatusDate == "" {
		r.Calendar = nil
	}
	return v.err
}

// noteEarlyWork warns of the tasks that a constraint or a link has put before the project's start, as MS Project allows.
func (r *reader) noteEarlyWork() {
	for k := range r.Rows {
		row := &r.Rows[k]
		waiting := row.Progress == draft.NotStarted && !row.Heading && row.LeftOut == ""
		if waiting && !row.Start.IsZero() && r.Calendar.Between(row.Start, r.Start) > 0 {
			r.WarnOf(draft.BeforeStart, row)
		}
	}
}

func (r *reader) readLinks() error {
	for k, t := range r.tasks {
		row := &r.Rows[k]
		exact := r.exactTimes(t)
		for _, l := range t.Links {
			from, known := r.rows[strings.TrimSpace(l.PredecessorUID)]
			switch {
			case isSet(l.CrossProject) || !known:
				r.Warn(draft.ExternalLink, "UID %s to %s", l.PredecessorUID, row.Label())
				continue
			case from == blankRow:
				r.Warn(draft.LostLink, "a blank row to %s", row.Label())
				continue
			}
			var v values
			code := v.whole("Type", cmp.Or(l.Type, "1"))
			lag := draft.Span{Amount: v.number("LinkLag", l.LinkLag)}
			lag.Elapsed, lag.Percent = v.format("LagFormat", l.LagFormat)
			if !lag.Percent {
				lag.Amount = exact.restore(lagKey(l), lag.Amount/10)
			}
			if code < 0 || code >= len(linkTypes()) {
				v.fail("Type", l.Type, "a link type from 0 to 3")
			}
			if v.err != nil {
				return row.Errorf("the link from %s: %w", r.Rows[from].Label(), v.err)
			}
			// A lag counts on the successor's own calendar, and never on a resource's.
			out := draft.Link{From: from, To: k, Type: linkTypes()[code], Lag: lag, Calendar: row.Calendar, Place: row.Place}
			if err := r.restoreLag(&out, exact, l); err != nil {
				return err
			}
			if source := &r.Rows[from]; source.LeftOut == draft.ExternalTask || source.Manual && source.Heading {
				r.HoldByLink(k, out, source.Start, source.Finish)
			}
			r.Links = append(r.Links, out)
		}
	}
	return nil
}
