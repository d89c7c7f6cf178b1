package mspdi

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

func (r *reader) readTasks() error {
	r.restoreIDs()
	r.Overwrites = true
	for k, t := range r.tasks {
		var v values
		r.Rows[k].Level = v.whole("OutlineLevel", t.OutlineLevel)
		if t.OutlineLevel == "" && t.OutlineNumber != "0" {
			r.Rows[k].Level = 1 + strings.Count(t.OutlineNumber, ".")
		}
		if v.err != nil {
			return r.Rows[k].Errorf("%w", v.err)
		}
	}
	for k, t := range r.tasks {
		row := &r.Rows[k]
		r.manualSummaries = slices.DeleteFunc(r.manualSummaries, func(above *draft.Row) bool { return above.Level >= row.Level })
		for _, f := range t.Fields {
			if title := r.carried[strings.TrimSpace(f.FieldID)]; title != "" {
				r.Carry(row, title, f.Value)
			}
			if err := r.custom.Set(row, strings.TrimSpace(f.FieldID), fieldValue(f)); err != nil {
				return err
			}
		}
		if err := r.readTask(row, t, k+1 < len(r.Rows) && r.Rows[k+1].Level > row.Level); err != nil {
			return row.Errorf("%w", err)
		}
	}
	return nil
}

// fieldValue returns the value of a custom field, in which an elapsed duration says so.
func fieldValue(f field) string {
	var v values
	elapsed, _ := v.format("DurationFormat", f.DurationFormat)
	if minutes := v.minutes("Value", f.Value); elapsed && v.err == nil {
		return minutes.String() + " emin"
	}
	return f.Value
}

func (r *reader) readTask(row *draft.Row, t *task, hasTasks bool) (err error) {
	var v values
	row.Start, row.Finish = v.date("Start", t.Start), v.date("Finish", t.Finish)
	row.Duration.Amount = r.exactTimes(t).restore("duration", v.minutes("Duration", t.Duration))
	row.Duration.Elapsed, _ = v.format("DurationFormat", t.DurationFormat)
	row.Heading = hasTasks || row.Level == 0 && (isSet(t.Summary) || t.UID == "0" && row.Duration.Amount == 0 && !isSet(t.Milestone))
	lacksDuration := strings.TrimSpace(t.Duration) == "" && !row.Heading && !isSet(t.Milestone)
	switch {
	case isUnset(t.Active):
		row.LeftOut = draft.InactiveTask
		return v.err
	case isSet(t.ExternalTask), isSet(t.IsSubproject) && !hasTasks:
		row.LeftOut = draft.ExternalTask
		return v.err
	case lacksDuration && (isSet(t.Summary) || row.Start.IsZero() || row.Finish.Before(row.Start)):
		if isSet(t.Summary) || isSet(t.Manual) {
			row.LeftOut = draft.IgnoredRow
			return v.err
		}
		return errors.New("it has no <Duration>")
	}
	row.Calendar, err = r.calendarOf(t.CalendarUID, "task "+row.Label(), t.Line)
	if err != nil {
		return err
	}
	days := cmp.Or(row.Calendar, r.Calendar)
	if lacksDuration {
		row.Duration = draft.Span{Amount: days.Between(row.Start, row.Finish)}
	}
	row.KeepsCalendar = row.Calendar != nil && isSet(t.IgnoreResourceCalendar)
	if !row.Heading {
		r.readProgress(row, t, &v)
	}
	r.readConstraints(row, t, &v)
	r.readManual(row, t, &v)
	row.StartMilestone = row.Duration.Amount == 0 && r.isStart(row)
	return v.err
}

// isStart reports whether a milestone waits for working time. MS Project has one kind, which stays at
// the end of a period after a finish. It stands at the beginning of one if its own calendar or a date puts it there.
func (r *reader) isStart(row *draft.Row) bool {
	if row.Calendar != nil && !row.Calendar.SameFrom(r.Calendar.Calendar, 0) {
		_, after := row.Calendar.Around(row.Start)
		return after && !row.Start.IsZero()
	}
	return slices.ContainsFunc(row.Constraints, func(c draft.Constraint) bool {
		before, after := r.Calendar.Around(cmp.Or(row.Start, c.Date))
		return c.Bound != draft.StartBy && c.Bound != draft.FinishBy && after && !before
	})
}

func (r *reader) readProgress(row *draft.Row, t *task, v *values) {
	const all = 100 * project.One
	percent := min(v.number("PercentComplete", t.PercentComplete), all)
	start, finish := v.date("ActualStart", t.ActualStart), v.date("ActualFinish", t.ActualFinish)
	row.Start, row.Finish = cmp.Or(start, row.Start), cmp.Or(finish, row.Finish)
	switch {
	case percent == all || !finish.IsZero():
		row.Progress = draft.Finished
		row.Record = draft.Record{Dated: !start.IsZero() && !finish.IsZero(), Baseline: plannedLength(t)}
		return
	case percent <= 0 && start.IsZero():
		return
	case t.RemainingDuration != "":
		row.Remaining = r.exactTimes(t).restore("duration", v.minutes("RemainingDuration", t.RemainingDuration))
	case t.ActualDuration != "":
		row.Remaining = row.Duration.Amount - v.minutes("ActualDuration", t.ActualDuration)
	default:
		row.Remaining = draft.Scale(row.Duration.Amount, int64(all-percent), int64(all))
	}
	row.Progress = draft.Started
	row.Resume = v.date("Resume", t.Resume)
	if days := cmp.Or(row.Calendar, r.Calendar); row.Resume.IsZero() && !row.Start.IsZero() && !row.Duration.Elapsed {
		row.Resume, _ = days.Start(days.Worked(row.Start) + int64(row.Duration.Amount-row.Remaining)) // zero if out of range
	}
}

// Some values of ConstraintType.
const lateAsPossible, startNoEarlierThan = 1, 4

// bounds gives the meaning of each ConstraintType that has a date.
var bounds = [...]draft.Bound{2: draft.StartOn, draft.FinishOn, draft.StartFrom, draft.StartBy, draft.FinishFrom, draft.FinishBy}

func (r *reader) readConstraints(row *draft.Row, t *task, v *values) {
	add := func(c draft.Constraint) {
		if !c.Date.IsZero() {
			row.Constraints = append(row.Constraints, c)
		}
	}
	waiting := row.Progress == draft.NotStarted
	switch code := v.whole("ConstraintType", t.ConstraintType); {
	case code < 0 || code >= len(bounds):
		v.fail("ConstraintType", t.ConstraintType, "a code from 0 to 7")
	case code == lateAsPossible && waiting:
		row.Delayed = true
		row.Late = !r.fromFinish() // there it is the default
		r.WarnOf(draft.LateAsPossible, row)
	case code > lateAsPossible && strings.TrimSpace(t.ConstraintDate) == "":
		v.fail("ConstraintDate", "", "a date, which this <ConstraintType> needs")
	case code > lateAsPossible:
		date := v.date("ConstraintDate", t.ConstraintDate)
		add(draft.Constraint{Bound: bounds[code], Date: date, Yields: isUnset(r.doc.HonorConstraints)})
	}
	add(draft.Constraint{Bound: draft.FinishBy, Date: v.date("Deadline", t.Deadline)})
	if v.number("LevelingDelay", t.LevelingDelay) != 0 && waiting {
		row.Delayed = true
		r.WarnOf(draft.LevellingDelay, row)
	}
}
