package p6

import (
	"cmp"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

const (
	startMilestone  = "TT_Mile"
	finishMilestone = "TT_FinMile"
	expectedFinish  = "expect_end_date"
	lateAsPossible  = "CS_ALAP"
)

// slots holds the endings of the columns of an activity's two constraints.
var slots = [...]string{"", "2"}

var bounds = map[string]draft.Bound{
	"CS_MSO": draft.StartOn, "CS_MANDSTART": draft.StartOn, "CS_MSOA": draft.StartFrom, "CS_MSOB": draft.StartBy,
	"CS_MEO": draft.FinishOn, "CS_MANDFIN": draft.FinishOn, "CS_MEOA": draft.FinishFrom, "CS_MEOB": draft.FinishBy,
}

func (r *reader) readTasks() (err error) {
	for k, t := range r.tasks {
		out := &r.Rows[k]
		kind := t.get("task_type")
		if kind == "TT_LOE" || kind == "TT_WBS" {
			out.LeftOut = draft.LevelOfEffort
			continue
		}
		out.Calendar, err = r.calendarOf(t, r.project.get("clndr_id"), "task "+out.Label())
		if err != nil {
			return err
		}
		out.KeepsCalendar = true
		out.StartMilestone = kind != finishMilestone
		out.FinishMilestone = kind == finishMilestone
		r.readWork(out, t)
		if kind == startMilestone || kind == finishMilestone {
			out.Duration.Amount = 0
			out.Remaining = 0
		} else if !t.has("target_drtn_hr_cnt") && !t.has("remain_drtn_hr_cnt") {
			return out.Errorf("it has no duration: %s is missing", t.title("target_drtn_hr_cnt"))
		}
		r.readConstraints(k)
		r.readExpected(k)
		if t.err != nil {
			return out.Errorf("%w", t.err)
		}
	}
	return nil
}

// placeMilestones takes a start milestone that is stored at the end of a day for a finish, since
// other tools write every milestone as a start.
func (r *reader) placeMilestones() error {
	for k, t := range r.tasks {
		out := &r.Rows[k]
		date := cmp.Or(t.date("early_start_date"), t.date("restart_date"))
		if out.Duration.Amount != 0 || out.Progress != draft.NotStarted || !date.After(r.Start) {
			continue
		}
		switch before, after := cmp.Or(out.Calendar, r.Calendar).Around(date); {
		case before && !after:
			out.StartMilestone = false
		case after && !before && len(r.calendars) > 1:
			out.WasStartMilestone = out.FinishMilestone
		}
	}
	return nil
}

// datesOf returns an activity's actual dates, or else the early ones.
func datesOf(t *row) (start, finish time.Time) {
	return cmp.Or(t.date("act_start_date"), t.date("early_start_date"), t.date("restart_date"), t.date("target_start_date")),
		cmp.Or(t.date("act_end_date"), t.date("early_end_date"), t.date("reend_date"), t.date("target_end_date"))
}

// readWork reads the duration and the progress. P6 schedules what remains, also of work that
// has not begun.
func (r *reader) readWork(out *draft.Row, t *row) {
	planned, remaining := t.minutes("target_drtn_hr_cnt"), t.minutes("remain_drtn_hr_cnt")
	start, finish := t.date("act_start_date"), t.date("act_end_date")
	out.Start, out.Finish = datesOf(t)
	out.Duration.Amount = planned
	switch status := t.get("status_code"); {
	case status == "TK_Complete", status == "" && !finish.IsZero():
		// A milestone may have only one actual date, and the early dates of finished work are not when it was done.
		out.Progress = draft.Finished
		out.Record = draft.Record{Dated: true, Baseline: &draft.Span{Amount: planned}}
		out.Start = start
		out.Finish = finish
		if planned == 0 {
			out.Start, out.Finish = cmp.Or(start, finish), cmp.Or(finish, start)
		}
	case status == "TK_Active", status == "" && !start.IsZero():
		out.Progress = draft.Started
		out.Start = start
		out.Remaining = remaining
		out.Resume = t.date("restart_date")
		if t.get("remain_drtn_hr_cnt") == "" {
			out.Remaining = planned
		}
		r.readSuspension(out, t)
	case status != "" && status != "TK_NotStart":
		r.Warn(draft.UnclearProgress, "task %s, status %.40q", out.Label(), status)
		fallthrough
	default:
		out.Duration.Amount = cmp.Or(remaining, planned)
	}
}

// readSuspension lets suspended work go on at its resume date. A suspension that is
// yet to come splits the remainder.
func (r *reader) readSuspension(out *draft.Row, t *row) {
	suspend, resume := t.date("suspend_date"), t.date("resume_date")
	goesOn := cmp.Or(out.Resume, r.StatusDate)
	switch {
	case !goesOn.IsZero() && !suspend.IsZero() && cmp.Or(out.Calendar, r.Calendar).Between(goesOn, suspend) > 0:
		out.Split = true
		out.Resume = goesOn
	case resume.After(out.Resume):
		out.Resume = resume
	case resume.IsZero() && !suspend.IsZero():
		r.WarnOf(draft.UnevenWork, out)
	}
}

func (r *reader) readConstraints(k int) {
	out := &r.Rows[k]
	t := r.tasks[k]
	for slot, c := range r.ownConstraints(k) {
		switch date, err := parseDate(c.Date); {
		case c.Type == "" || out.Progress == draft.Finished:
		case c.Type == lateAsPossible:
			if out.Progress == draft.NotStarted {
				out.Delayed = true
				out.Late = true
				r.WarnOf(draft.LateAsPossible, out)
			}
		case bounds[c.Type] == 0 || c.Date == "":
			t.fail("cstr_type"+slots[slot], fmt.Errorf("%.40q is not a known constraint with a date", c.Type))
		case err != nil:
			t.fail("cstr_date"+slots[slot], err)
		default:
			out.Constraints = append(out.Constraints, draft.Constraint{Bound: bounds[c.Type], Date: date})
		}
	}
	if date := t.date("external_early_start_date"); !date.IsZero() && !r.ignoresOtherProjects() {
		out.Constraints = append(out.Constraints, draft.Constraint{Bound: draft.StartFrom, Date: date})
	}
}

// readExpected reads the date to which P6 fits the work that is left, unless the options switch that off.
func (r *reader) readExpected(k int) {
	out := &r.Rows[k]
	t := r.tasks[k]
	text := r.ownExpected(k)
	kind := t.get("task_type")
	if text == "" || out.Progress == draft.Finished || kind == startMilestone || kind == finishMilestone ||
		r.options.get("sched_use_expect_end_flag") == "N" {
		return
	}
	date, err := parseDate(text)
	t.fail(expectedFinish, err)
	out.Expected = date
}
