package replay

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// Dates holds the instants of a schedule, by task. One that is not known is zero.
//
// A time at a break of the axis has many instants. A start is the moment at which work
// goes on, and a finish the moment at which it ended. A finish milestone stands at the
// instant of what holds it back: on Friday evening after a finish, and on Monday morning
// with a start. A finished task has its actual dates.
type Dates struct {
	Start, Finish []time.Time
	// Last is the instant of the makespan.
	Last time.Time
}

// PlanDates returns the instants of the baseline, and the latest ones under a budget.
// Without a calendar they are all zero.
func (n *Network) PlanDates(budget int) (baseline, worst Dates) {
	count := len(n.Baseline)
	if n.Axis == nil {
		none := Dates{Start: make([]time.Time, count), Finish: make([]time.Time, count)}
		return none, none
	}
	times := n.Graph.From(budget, n.Baseline)
	start, finish := make([]int64, count), make([]int64, count)
	for j := range count {
		start[j], finish[j] = times.WorstStart(j), times.WorstFinish(j)
	}
	earliest := n.earliestDates()
	worst = n.dates(earliest, start, finish)
	for j := range count {
		tooLate := !n.nominalDeadline.IsZero() && worst.Start[j].After(n.nominalDeadline)
		if times.Anchored(j) && !tooLate {
			earliest[j] = worst.Start[j] // a promise is an instant that no scenario moves
		}
		start[j], finish[j] = times.Baseline(j), times.Finish(j, 0)
	}
	return n.dates(earliest, start, finish), worst
}

// RunDates returns the instants of a schedule from [Network.Run].
func (n *Network) RunDates(baseline Dates, start, finish []int64) Dates {
	return n.dates(baseline.Start, start, finish)
}

// FinishInstant returns the instant of a finish at time t, which is not before that of the baseline.
func (n *Network) FinishInstant(t int64, baseline Dates) time.Time {
	if ended := n.ended(t); t > 0 && (ended.IsZero() || ended.After(baseline.Last)) {
		return ended
	}
	return baseline.Last
}

// Unbuffered returns the finish of [Network.WithoutBuffers] if nothing overruns, with its instant.
func (n *Network) Unbuffered() (makespan int64, last time.Time) {
	start, finish := n.WithoutBuffers().Run(make([]int64, len(n.Baseline)))
	if n.Axis != nil {
		last = n.dates(n.earliestDates(), start, finish).Last
	}
	return slices.Max(finish), last
}

// Stamp writes the instants and the finish without buffers into the plan that the network was built from.
func (n *Network) Stamp(plan *project.Plan) {
	baseline, worst := n.PlanDates(plan.Budget)
	plan.BaselineFinish, plan.WorstCaseFinish = axis.Date(baseline.Last), axis.Date(worst.Last)
	unbuffered, last := n.Unbuffered()
	plan.UnbufferedMakespan, plan.UnbufferedFinish = new(project.Decimal(unbuffered)), axis.Date(last)
	for k := range plan.Tasks {
		t := &plan.Tasks[k]
		j := n.Index[t.ID]
		t.StartDate, t.FinishDate = axis.Date(baseline.Start[j]), axis.Date(baseline.Finish[j])
		t.WorstStartDate = axis.Date(worst.Start[j])
	}
}

// IsFinishMilestone reports whether task j is one that is not moved to working time.
func (n *Network) IsFinishMilestone(j int) bool { return breaks.IsFinishMilestone(&n.Project.Tasks[j]) }

// earliestDates returns the instant of each finish milestone's release, or of a later promise.
func (n *Network) earliestDates() []time.Time {
	dates := make([]time.Time, len(n.Baseline))
	for j := range dates {
		dates[j] = axis.Moment(n.Project.Tasks[j].ReleaseDate)
	}
	for _, p := range n.promises {
		if j, known := n.Index[p.ID]; known {
			dates[j] = worktime.Later(dates[j], axis.Moment(p.Date))
		}
	}
	return dates
}

// dates puts no finish milestone before its earliest instant.
func (n *Network) dates(earliest []time.Time, start, finish []int64) Dates {
	d := Dates{Start: make([]time.Time, len(start)), Finish: make([]time.Time, len(start))}
	if n.Axis == nil {
		return d
	}
	var actual time.Time
	open, dated := false, true
	for _, j := range n.Graph.Order() {
		if t := &n.Project.Tasks[j]; t.Done {
			d.Start[j], d.Finish[j] = axis.Moment(t.ActualStart), axis.Moment(t.ActualFinish)
			actual = worktime.Later(actual, d.Finish[j])
			continue
		}
		d.Start[j] = n.resumes(start[j])
		if n.IsFinishMilestone(j) && finish[j] == start[j] && !d.Start[j].IsZero() {
			d.Start[j] = worktime.Later(earliest[j], n.heldUntil(j, d, start, finish))
		}
		d.Finish[j] = d.Start[j]
		if finish[j] > start[j] {
			d.Finish[j] = n.ended(finish[j])
		}
		open = true
		dated = dated && !d.Finish[j].IsZero()
		d.Last = worktime.Later(d.Last, d.Finish[j])
	}
	if !dated {
		d.Last = time.Time{}
	} else if !open {
		d.Last = actual
	}
	return d
}

// hasLimitBeforeWork reports whether a milestone may have to stand before the first working instant.
// Otherwise that instant is time 0, also for a project that starts on a Saturday.
func (n *Network) hasLimitBeforeWork(plan *project.Plan) bool {
	first := n.resumes(0)
	early := func(date string) bool { return date != "" && axis.Moment(date).Before(first) }
	return early(plan.DeadlineDate) || early(plan.NominalDeadlineDate) ||
		slices.ContainsFunc(n.Project.Tasks, func(t project.Task) bool { return early(t.DueDate) }) ||
		slices.ContainsFunc(plan.Promises, func(p project.Promise) bool { return p.State == project.Kept && early(p.Date) })
}

// heldUntil returns the last instant to which an arc holds the finish milestone j.
func (n *Network) heldUntil(j int, d Dates, start, finish []int64) time.Time {
	moment := n.ended(start[j])
	if release := n.Project.Tasks[j].ReleaseDate; start[j] == 0 && release != "" && n.limitedBeforeWork {
		moment = axis.Moment(release)
	}
	for _, arc := range n.Graph.In(j) {
		ends, dates := start, d.Start
		if arc.FromFinish {
			ends, dates = finish, d.Finish
		}
		switch {
		case n.Allows(arc, ends[arc.From]) < start[j] || n.Project.Tasks[arc.From].Done:
		case arc.Lag == 0:
			moment = worktime.Later(moment, dates[arc.From])
		case arc.Lag < 0:
			return n.resumes(start[j])
		}
	}
	return moment
}

func (n *Network) resumes(t int64) time.Time { return known(n.Project.StartDate(project.Decimal(t))) }
func (n *Network) ended(t int64) time.Time   { return known(n.Project.FinishDate(project.Decimal(t))) }

func known(moment time.Time, ok bool) time.Time {
	if !ok {
		return time.Time{}
	}
	return moment
}
