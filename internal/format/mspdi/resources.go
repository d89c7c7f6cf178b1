package mspdi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const (
	fixedDuration = "1"  // a task's Type
	noEnd         = 2049 // the year in which MS Project ends an open period
)

func (r *reader) readResources() error {
	const notWork = -1
	index := map[string]int{"-65535": notWork, "-1": notWork, "0": notWork, "": notWork} // the marks of no resource
	for _, res := range r.doc.Resources {
		uid, name := strings.TrimSpace(res.UID), strings.TrimSpace(res.Name)
		placeholder := index[uid] == notWork && (uid != "0" || name == "" || name == "Unassigned")
		if isSet(res.IsNull) || isSet(res.IsCostResource) || isUnset(res.Type) || placeholder {
			index[uid] = notWork
			continue
		}
		out := draft.Resource{Name: cmp.Or(name, "Resource "+uid), Place: place(res.Line)}
		rates, err := r.readRates(&res)
		if err != nil {
			return &project.Error{Place: out.Place, Err: fmt.Errorf("resource %s: %w", out.Name, err)}
		}
		out.Calendar, err = r.calendarOf(res.CalendarUID, "resource "+out.Name, res.Line)
		if err != nil {
			return err
		}
		out.SetRates(rates, r.Start)
		index[uid] = len(r.Resources)
		r.Resources = append(r.Resources, out)
	}
	for at := range r.doc.Assignments {
		a := &r.doc.Assignments[at]
		k, knownTask := r.rows[strings.TrimSpace(a.TaskUID)]
		if !knownTask || k == blankRow {
			continue
		}
		row := &r.Rows[k]
		row.Split = row.Split || r.isSplit(row, a)
		switch res, known := index[strings.TrimSpace(a.ResourceUID)]; {
		case !known:
			r.WarnOf(draft.RoleAssignment, row)
		case res != notWork:
			if err := r.assign(k, a, res); err != nil {
				return row.Errorf("resource %s: %w", r.Resources[res].Name, err)
			}
		}
	}
	for k := range r.Rows {
		r.keepFixedDuration(k)
	}
	return nil
}

// isSplit reports whether the work of an assignment has been edited by hand, or pauses in working time.
func (r *reader) isSplit(row *draft.Row, a *assignment) bool {
	const edited = "8" // a WorkContour
	return strings.TrimSpace(a.WorkContour) == edited || r.Calendar != nil && slices.ContainsFunc(a.Pauses, func(s stretch) bool {
		var v values
		start, finish := v.date("Start", s.Start), v.date("Finish", s.Finish)
		return !start.IsZero() && cmp.Or(row.Calendar, r.Calendar).Between(start, finish) > 0
	})
}

// assign gives row k the use of a resource. The demand is the work that remains over the time
// in which it is done; Units is only what the planner entered first, and MS Project lets the two part.
func (r *reader) assign(k int, a *assignment, res int) error {
	var v values
	row := &r.Rows[k]
	use := draft.Use{Resource: res, Amount: v.number("Units", cmp.Or(a.Units, "1"))}
	contoured := v.number("WorkContour", a.WorkContour) != 0
	use.Uneven = contoured || v.number("Delay", a.Delay) != 0
	done := v.minutes("ActualWork", a.ActualWork)
	work := v.minutes("RemainingWork", a.RemainingWork)
	if strings.TrimSpace(a.RemainingWork) == "" && (row.Progress == draft.NotStarted || a.ActualWork != "") {
		work = v.minutes("Work", a.Work) - done
	}
	if work <= 0 && done > 0 && row.Progress == draft.Started {
		return v.err // its part is done
	}
	work -= v.minutes("RemainingOvertimeWork", a.RemainingOvertimeWork)
	span, known := r.spanOf(row, res, v.date("Start", a.Start), v.date("Finish", a.Finish))
	excess := func(minutes project.Decimal) project.Decimal {
		return work - draft.Scale(minutes, int64(use.Amount), int64(project.One))
	}
	fills := func(minutes project.Decimal) bool { // both work and time are stored to the minute
		return max(excess(minutes), -excess(minutes)) <= project.One+use.Amount
	}
	switch left, _ := row.Left(); {
	case work <= 0 || span <= 0 || use.Amount < 0:
	case fills(left):
		use.Minutes = left
	case fills(span), excess(span) < 0 && contoured:
		use.Minutes = span
	case excess(span) < 0 && !known && strings.TrimSpace(r.tasks[k].Type) != fixedDuration:
		use.Minutes = draft.Scale(work, int64(project.One), int64(use.Amount))
	default:
		use.Amount = draft.Scale(work, int64(project.One), int64(span))
		use.Minutes = span
	}
	row.Uses = append(row.Uses, use)
	return v.err
}

// spanOf returns the working minutes that are left between the dates of an assignment. If those
// do not say, it returns false and what is left of the task.
func (r *reader) spanOf(row *draft.Row, res int, start, finish time.Time) (project.Decimal, bool) {
	left, from := row.Left()
	if start.IsZero() || !finish.After(start) || r.Calendar == nil || row.Duration.Elapsed || row.Progress == draft.Started && from.IsZero() {
		return left, false
	}
	if row.Progress == draft.Started && from.After(start) {
		start = from
	}
	span := cmp.Or(row.Calendar, r.Resources[res].Calendar, r.Calendar).Between(start, finish)
	if c := r.Resources[res].Calendar; c != nil && !row.KeepsCalendar {
		span = min(span, c.Between(start, finish))
	}
	if span <= 0 {
		return left, false
	}
	return min(span, left), true
}

// keepFixedDuration leaves a task of fixed duration on its own calendar, unless its stored
// dates show that it follows its resources. It warns if one of them rests while the task works.
func (r *reader) keepFixedDuration(k int) {
	row := &r.Rows[k]
	left, start := row.Left()
	if strings.TrimSpace(r.tasks[k].Type) != fixedDuration || row.KeepsCalendar || r.Calendar == nil || row.Duration.Elapsed {
		return
	}
	days := cmp.Or(row.Calendar, r.Calendar)
	if !start.IsZero() && !row.Finish.IsZero() && days.Between(start, row.Finish) != left {
		return
	}
	row.KeepsCalendar = true
	if left > 0 && row.Progress != draft.Finished && !row.Heading && slices.ContainsFunc(row.Uses, func(use draft.Use) bool {
		c := r.Resources[use.Resource].Calendar
		return c != nil && !c.Covers(days.Calendar, worktime.DayOf(r.Start))
	}) {
		r.WarnOf(draft.ResourceCalendar, row)
	}
}

// readRates returns the capacity by date. It is 0 outside the periods listed, but not
// between two that only a night or days off keep apart.
func (r *reader) readRates(res *resource) ([]draft.Rate, error) {
	var v values
	if res.AvailabilityPeriods == nil || len(res.AvailabilityPeriods.AvailabilityPeriod) == 0 {
		rates := []draft.Rate{{Capacity: v.number("MaxUnits", cmp.Or(res.MaxUnits, "1"))}}
		return rates, v.err
	}
	type period struct {
		draft.Rate
		end time.Time // zero if it has none
	}
	var periods []period
	for _, a := range res.AvailabilityPeriods.AvailabilityPeriod {
		p := period{
			draft.Rate{From: v.date("AvailableFrom", a.AvailableFrom), Capacity: v.number("AvailableUnits", cmp.Or(a.AvailableUnits, "1"))},
			endOf(v.date("AvailableTo", a.AvailableTo)),
		}
		if !p.end.IsZero() && !p.end.After(p.From) {
			v.fail("AvailabilityPeriod", a.AvailableFrom+" to "+a.AvailableTo, "a range of dates: it ends before it starts")
		}
		periods = append(periods, p)
	}
	slices.SortStableFunc(periods, func(a, b period) int { return a.From.Compare(b.From) })
	rates := []draft.Rate{{}}
	for k, p := range periods {
		rates = append(rates, p.Rate)
		if !p.end.IsZero() && (k+1 == len(periods) || r.Calendar == nil || r.Calendar.Between(p.end, periods[k+1].From) > 0) {
			rates = append(rates, draft.Rate{From: p.end})
		}
	}
	return rates, v.err
}

// endOf returns the end of a period from its last minute, or from the midnight that begins its last day.
func endOf(last time.Time) time.Time {
	switch {
	case last.IsZero() || last.Year() >= noEnd:
		return time.Time{}
	case last.Equal(worktime.DayOf(last).Time()):
		return last.AddDate(0, 0, 1)
	}
	return last.Truncate(time.Minute).Add(time.Minute)
}
