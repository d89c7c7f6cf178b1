package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A progressReader settles how far each task has come.
type progressReader struct {
	*taskRows
	calendars *calendarSet
}

// A report is what the columns of one row say about its progress.
type report struct {
	done, begun, waiting bool             // by its status
	share                *project.Decimal // of 1
	remaining            *project.Decimal
	start, finish        bool // it has that actual date
}

func (t progressReader) readProgress() error {
	if actual := t.keyed("actualduration"); actual >= 0 && t.has(fieldRemaining, fieldComplete) {
		t.columns[actual].overruled = true // it follows from those
	}
	inPercent := t.holdsPercentages()
	baseline := t.baselineColumns()
	for k, r := range t.body {
		task := &t.Rows[k]
		t.countDaysOn(task.Calendar)
		p := t.readStatus(task, r)
		var err error
		f := fieldComplete
		p.share, err = t.readShare(r.value(t.at(f)), inPercent)
		if err == nil {
			f = fieldRemaining
			p.remaining, err = t.readRemaining(r.value(t.at(f)))
		}
		if err != nil {
			return task.Errorf("column %q: %w", t.columns[t.at(f)].title, err)
		}
		p.start, err = t.readActual(task, r, fieldActualStart, fieldStart, &task.Start)
		if err == nil {
			p.finish, err = t.readActual(task, r, fieldActualFinish, fieldFinish, &task.Finish)
		}
		if err != nil {
			return err
		}
		t.settleProgress(k, p)
		if task.Progress == draft.Finished {
			task.Record = t.record(task, r, baseline, p)
		}
		if task.Progress != draft.NotStarted {
			t.placeInWorkingHours(task)
		}
	}
	t.countDaysOn(nil)
	return nil
}

// mayHaveBegun reports whether a row shows progress, so that its dates need not fit its duration.
func (t *layout) mayHaveBegun(r row) bool {
	share, _ := t.amount(r.value(t.at(fieldComplete))) // a word counts as 0
	status := Key(r.text(t.at(fieldStatus)))
	return t.has(fieldDuration) && (share > 0 || finishedWords.has(status) || startedWords.has(status) ||
		r.value(t.at(fieldActualStart)) != "" || strings.HasSuffix(r.text(t.at(fieldStart)), " A"))
}

func (t progressReader) readStatus(task *draft.Row, r row) (p report) {
	text := r.value(t.at(fieldStatus))
	switch key := Key(text); {
	case droppedWords.has(key):
		task.LeftOut = draft.InactiveTask
	case finishedWords.has(key), startedWords.has(key), waitingWords.has(key):
		p.done = finishedWords.has(key)
		p.begun = startedWords.has(key)
		p.waiting = waitingWords.has(key)
	case text != "" && !silentWords.has(key):
		t.note(draft.UnclearProgress, fmt.Sprintf("the status %.40q", text))
	}
	return p
}

// holdsPercentages reports whether the bare numbers of the column run to 100. If
// none is above 1 they are shares, as MS Project exports them.
func (t progressReader) holdsPercentages() bool {
	k := t.at(fieldComplete)
	if k < 0 {
		return false
	}
	return t.does(percentages) || slices.ContainsFunc(t.body, func(r row) bool {
		value, err := t.amount(r.value(k))
		return err == nil && value > project.One && !strings.HasSuffix(r.value(k), "%")
	})
}

// readShare reads 40%, 40, 0.4 or yes. A column called Progress may hold a status.
func (t progressReader) readShare(text string, inPercent bool) (*project.Decimal, error) {
	share, err := t.amount(text)
	yes, notYesNo := parseYesNo(text)
	switch key := Key(text); {
	case text == "", startedWords.has(key), silentWords.has(key):
		return nil, nil
	case err == nil && inPercent && !strings.HasSuffix(text, "%"):
		share /= 100
	case err != nil && (yes || finishedWords.has(key)):
		share = project.One
		err = nil
	case err != nil && (notYesNo == nil || waitingWords.has(key)):
		share = 0
		err = nil
	}
	if err != nil || share > project.One {
		return nil, fmt.Errorf("%.40q is not a share from 0%% to 100%%; %w", text, adviseIgnoring(fieldComplete))
	}
	return &share, nil
}

func (t progressReader) readRemaining(text string) (*project.Decimal, error) {
	if text == "" {
		return nil, nil
	}
	s, err := t.span(strings.TrimSuffix(text, "*"), t.columns[t.at(fieldRemaining)].unit)
	if err == nil && (s.Percent || s.Amount < 0) {
		err = fmt.Errorf("%.40q is not the length of the work that is left", text)
	}
	return &s.Amount, err
}

// readActual reports whether a row has an actual date, in its own column or marked
// with Primavera's A among the stored ones. If it is clear, it replaces the stored date.
func (t progressReader) readActual(task *draft.Row, r row, actual, stored field, date *time.Time) (bool, error) {
	text := r.value(t.at(actual))
	if text == "" {
		return strings.HasSuffix(r.text(t.at(stored)), " A"), nil
	}
	value, err := t.date(text, actual == fieldActualFinish)
	*date = value
	if errors.Is(err, errDateOrder) && !t.earlier {
		return false, task.Errorf("column %q: %w; %w", t.columns[t.at(actual)].title, err,
			advice.New("{} may also settle the order", advice.StatusDate))
	} else if err != nil {
		t.note(draft.UnclearProgress, fmt.Sprintf("the date %.40q of task %s", text, task.ID))
	}
	return err == nil || t.isDate(text) || isAmount(text), nil
}

// settleProgress weighs the columns. Work is finished if one says so and none says
// that some is left; a share or a status that nobody updated says nothing.
func (t progressReader) settleProgress(k int, p report) {
	task := &t.Rows[k]
	partly := p.share != nil && *p.share > 0 && *p.share < project.One
	all := p.share != nil && *p.share == project.One
	stated := p.remaining != nil
	left := stated && *p.remaining > 0
	if !t.timed[k] && stated {
		task.Duration.Amount = *p.remaining
		t.timed[k] = true
	}
	byRemaining := stated && *p.remaining < task.Duration.Amount && !p.waiting && (p.share == nil || left) && !t.does(sparseEstimates)
	switch finished := p.done || p.finish || all; {
	case finished && (p.done && p.finish || t.does(sparseEstimates) || !left && (p.done || !partly && !p.begun)),
		byRemaining && !left && !p.begun && !p.start && !finished:
		task.Progress = draft.Finished
		return
	case finished:
		t.note(draft.UnclearProgress, "task "+task.ID+", both finished and not")
	case !p.begun && !p.start && !partly && !byRemaining:
		if left {
			task.Duration.Amount = *p.remaining
		}
		return
	}
	task.Progress = draft.Started
	task.Remaining = task.Duration.Amount
	if stated {
		task.Remaining = *p.remaining
	} else if p.share != nil {
		task.Remaining = t.shareLeft(k, *p.share)
	}
	at := slices.IndexFunc(task.Constraints, func(c draft.Constraint) bool { return c.Bound == draft.StartFrom })
	if at >= 0 && t.solved() {
		task.Resume = task.Constraints[at].Date
	}
	if !p.start && t.has(fieldActualStart) {
		task.Start = time.Time{} // the stored one was only planned
	}
}

// placeInWorkingHours moves dates without a clock time to when the work of their days begins and ends.
func (t progressReader) placeInWorkingHours(task *draft.Row) {
	c := cmp.Or(task.Calendar, t.calendars.own)
	bare := func(date time.Time) bool { return !date.IsZero() && date.Equal(worktime.DayOf(date).Time()) }
	if hours := c.On(worktime.DayOf(task.Start)); bare(task.Start) && len(hours) > 0 {
		task.Start = task.Start.Add(time.Duration(hours[0].From) * time.Minute)
	}
	if hours := c.On(max(worktime.DayOf(task.Finish)-1, 0)); bare(task.Finish) && len(hours) > 0 {
		task.Finish = task.Finish.Add(time.Duration(hours[len(hours)-1].To-worktime.DayMinutes) * time.Minute)
	}
}

// shareLeft returns the part of a duration that is not done. A share such as 33.33%
// is an estimate, so the result is rounded up rather than make the project's unit finer.
func (t progressReader) shareLeft(k int, done project.Decimal) project.Decimal {
	whole := t.Rows[k].Duration.Amount
	unit := t.Bare
	if terms, ok := splitSpan(t.body[k].value(t.at(fieldDuration))); ok && terms[len(terms)-1].Unit != 0 {
		unit = terms[len(terms)-1].Unit
	}
	left := draft.Scale(whole, int64(project.One-done), int64(project.One))
	hundredth := project.Decimal(t.Notation.Lengths.Of(min(unit, worktime.InDays))) * project.One / 100
	if left%(hundredth/10) == 0 {
		return left
	}
	return min(whole, (left/hundredth+1)*hundredth)
}
