package table

import (
	"cmp"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// A dateReader reads the dates that the table has for its tasks, and draws conclusions from them.
type dateReader struct {
	*taskRows
	calendars *calendarSet
}

// readStoredDates reads the table's own starts and finishes, finds from them the
// weeks that nothing defines, and gives a duration to each task that has only dates.
func (t dateReader) readStoredDates() error {
	needed := !t.has(fieldDuration)
	for _, f := range []field{fieldStart, fieldFinish} {
		if err := t.readDateColumn(f); err != nil && needed {
			return err
		}
	}
	if err := t.findWeeks(); err != nil {
		return err
	}
	for k, r := range t.body {
		task := &t.Rows[k]
		isTask := needed || t.has(fieldID) && task.ID != "" || r.value(t.at(fieldPredecessors)) != ""
		if needed && t.does(oneDateMilestones) && task.Start.IsZero() != task.Finish.IsZero() { // a milestone has only one of the two
			t.timed[k] = true
			task.StartMilestone = task.Finish.IsZero()
		}
		if t.timed[k] || !isTask || task.Start.IsZero() || task.Finish.IsZero() || t.isMilestone(r) {
			continue
		}
		if task.Finish.Before(task.Start) {
			return task.Errorf("it finishes before it starts")
		}
		task.Duration.Amount = cmp.Or(task.Calendar, t.calendars.own).Between(task.Start, task.Finish)
		t.timed[k] = true
	}
	return nil
}

// readDateColumn takes a column of stored dates only if every one of them is clear.
func (t dateReader) readDateColumn(f field) error {
	column := t.at(f)
	dates := make([]time.Time, len(t.body))
	for k, r := range t.body {
		text := r.value(column)
		if text == "" {
			continue
		}
		var err error
		dates[k], err = t.date(text, f == fieldFinish)
		if err == nil {
			continue
		}
		switch {
		case t.solved() || t.columns[column].field != f: // times in a plan without dates, or a column that is read as limits
		case f == fieldStart && t.opts.StartDate == "" && !IsValue(text):
			t.Warn(draft.NoStartDate, "%q at %s", text, t.Rows[k].Place)
		default:
			t.doubts[column] = fmt.Sprintf("holds %.40q and not only clear dates", text)
		}
		return t.Rows[k].Errorf("column %q: %w", t.columns[column].title, err)
	}
	for k, date := range dates {
		if f == fieldStart {
			t.Rows[k].Start = date
		} else {
			t.Rows[k].Finish = date
		}
	}
	return nil
}
