package table

import (
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// constrain holds a task to the date or the time in a cell.
func (t cellReader) constrain(task *draft.Row, bound draft.Bound, text string, unit worktime.Unit) error {
	c := draft.Constraint{Bound: bound}
	var err error
	_, isSerial := t.serial(text)
	if _, isSpan := splitSpan(tidy(text)); isSpan && (!isSerial || unit != 0) {
		var s draft.Span
		s, err = t.span(text, unit)
		if err == nil && s.Elapsed {
			err = fmt.Errorf("%.40q is elapsed time; give a date or working time", text)
		}
		c.Minutes = s.Amount
	} else {
		c.Date, err = t.date(text, bound >= draft.FinishOn)
	}
	task.Constraints = append(task.Constraints, c)
	return err
}

// readConstraint reads MS Project's or Primavera's name of a constraint, and its date.
func (t cellReader) readConstraint(task *draft.Row, r row, kind, date string) error {
	key := Key(strings.TrimPrefix(kind, "CS_"))
	bound, named := spoken.bounds[key]
	switch {
	case soonestWords.has(key):
	case latestWords.has(key):
		t.WarnOf(draft.LateAsPossible, task)
	case !named:
		return fmt.Errorf("%.40q is not a constraint such as Start No Earlier Than", kind)
	case date == "":
		t.holdToStoredDate(task, r, bound)
	default:
		return t.constrain(task, bound, date, 0)
	}
	return nil
}

// holdToStoredDate stands in for a constraint whose date was not exported. The stored
// date obeys one that delays the task, so holding the task to it is never too early.
func (t cellReader) holdToStoredDate(task *draft.Row, r row, bound draft.Bound) {
	t.note(draft.UndatedLimit, "task "+task.ID)
	stored, held := fieldStart, draft.StartFrom
	if bound >= draft.FinishOn {
		stored, held = fieldFinish, draft.FinishFrom
	}
	date, err := t.date(r.value(t.at(stored)), stored == fieldFinish)
	if err == nil && bound != draft.StartBy && bound != draft.FinishBy {
		task.Constraints = append(task.Constraints, draft.Constraint{Bound: held, Date: date})
	}
}

// readStars stands in for the constraints that Primavera marks with a star after a
// date, where the table has no column of them.
func (t cellReader) readStars(task *draft.Row, r row) {
	switch {
	case t.has(fieldConstraint):
	case strings.HasSuffix(r.text(t.at(fieldStart)), "*"):
		t.holdToStoredDate(task, r, draft.StartFrom)
	case strings.HasSuffix(r.text(t.at(fieldFinish)), "*"):
		t.holdToStoredDate(task, r, draft.FinishFrom)
	}
}
