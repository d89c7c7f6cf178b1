package table

import (
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// constrain holds a task to the date or the time in a cell.
func (t *taskReader) constrain(task *draft.Row, bound draft.Bound, text string, unit worktime.Unit) error {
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
func (t *taskReader) readConstraint(task *draft.Row, r row, kind, date string) error {
	key := Key(strings.TrimPrefix(kind, "CS_"))
	for bound, keys := range [...]string{
		0:                "assoonaspossible asap desquepossible sofruhwiemoglich loantesposible",
		draft.StartOn:    "muststarton mso starton mandatorystart mandstart doitcommencerle mussanfangenam debecomenzarel",
		draft.StartFrom:  "startnoearlierthan snet startonorafter msoa debutauplustotle anfangnichtfruherals nocomenzarantesdel",
		draft.StartBy:    "startnolaterthan snlt startonorbefore msob debutauplustardle anfangnichtspaterals nocomenzardespuesdel",
		draft.FinishOn:   "mustfinishon mfo finishon meo mandatoryfinish mandfin doitfinirle mussendenam debefinalizarel",
		draft.FinishFrom: "finishnoearlierthan fnet finishonorafter meoa finauplustotle endenichtfruherals nofinalizarantesdel",
		draft.FinishBy:   "finishnolaterthan fnlt finishonorbefore meob finauplustardle endenichtspaterals nofinalizardespuesdel",
	} {
		switch {
		case !among(keys, key):
		case bound == 0:
			return nil
		case date == "":
			t.holdToStoredDate(task, r, draft.Bound(bound))
			return nil
		default:
			return t.constrain(task, draft.Bound(bound), date, 0)
		}
	}
	if among("aslateaspossible alap leplustardpossible sospatwiemoglich lomastardeposible", key) {
		t.WarnOf(draft.LateAsPossible, task)
		return nil
	}
	return fmt.Errorf("%.40q is not a constraint such as Start No Earlier Than", kind)
}

// holdToStoredDate stands in for a constraint whose date was not exported. The stored
// date obeys one that delays the task, so holding the task to it is never too early.
func (t *taskReader) holdToStoredDate(task *draft.Row, r row, bound draft.Bound) {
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
func (t *taskReader) readStars(task *draft.Row, r row) {
	switch {
	case t.has(fieldConstraint):
	case strings.HasSuffix(r.text(t.at(fieldStart)), "*"):
		t.holdToStoredDate(task, r, draft.StartFrom)
	case strings.HasSuffix(r.text(t.at(fieldFinish)), "*"):
		t.holdToStoredDate(task, r, draft.FinishFrom)
	}
}
