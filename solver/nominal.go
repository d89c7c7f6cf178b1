package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A nominal deadline limits the buffers: the baseline must end by it. Here it becomes a latest
// baseline start for each task, so that no later phase needs to know of it.
//
// Let A (4 days, 2 more if late) come before B (2 days). Anchoring B puts its start at 6 and the end of
// the baseline at 8. A nominal deadline of 7 gives B the latest baseline start 5, which rules that out.

const (
	nominalFormat = "anchorplan/plan/3"
	// nominalShare is the part of the limits for finding any order of work that meets a nominal deadline.
	nominalShare = 0.25
)

// limitBaseline settles the nominal deadline of the options, if there is one. The adjustable problem
// gets the given share of the limits, if it has to be solved for that. A plan is returned only if the
// solve ends here, and says why.
func (s *solver) limitBaseline(ctx context.Context, share float64) (*project.Plan, error) {
	if s.opts.NominalDeadline == "" {
		return nil, nil
	}
	rule, err := s.opts.NominalDeadline.parse("nominal deadline", s.given, s.resolved)
	switch {
	case err != nil:
		return nil, err
	case rule.base == fromBestRule:
		return nil, badOption("a nominal deadline is a time, a date or best, and cannot be bestrule")
	case rule.base == fromBest:
		return s.limitToBest(ctx, rule, share)
	}
	return s.limitToGiven(ctx, rule)
}

func (s *solver) limitToBest(ctx context.Context, rule deadlineRule, share float64) (*project.Plan, error) {
	first, err := s.leastDeadline(ctx, share)
	if err != nil {
		return nil, err
	}
	if !first.Found {
		return s.withoutFirstPlan(first.Result), nil
	}
	_, times, err := s.baseline(project.Adjustable, first.Result)
	if err != nil {
		return nil, err
	}
	base := s.baselineMakespan(times)
	latest := rule.after(base)
	var date time.Time
	if s.breaks != nil && latest == base {
		date = s.breaks.Soonest(base)
		early, _ := layered.New(s.withNominal(s.searched, latest, date), first.Sequence) // such a sequence has no cycle
		if early.Earliest(s.budget, nil).Lateness() > 0 {
			date = time.Time{}
		}
	}
	s.setNominal(latest, date)
	s.shortest = &first
	s.starts = append(s.starts, first.Solution)
	return nil, nil
}

// limitToGiven first looks for an order of work that is short enough without overruns. That is an easier
// search, whose plan is a good start, and whose bound says by how much a deadline is out of reach.
func (s *solver) limitToGiven(ctx context.Context, rule deadlineRule) (*project.Plan, error) {
	free, ticks := s.searched, int64(rule.time/s.c.Tick)
	s.setNominal(rule.time, rule.date)
	if s.opts.Method == BestRule {
		return nil, nil
	}
	r, err := s.phase(ctx, project.Adjustable, nominalShare, func(ctx context.Context, opts bb.Options) (bb.Result, error) {
		opts.Budget, opts.Progress = 0, nil
		return bb.MeetDeadline(ctx, free, ticks, opts)
	})
	if err != nil || !r.Found {
		return nil, err
	}
	if r.Bound <= ticks {
		s.starts = append(s.starts, r.Solution)
		return nil, nil
	}
	least := "at " + s.finishText(s.c.Time(r.Bound))
	if r.Objective > r.Bound {
		least = fmt.Sprintf("between %s and %s", s.finishText(s.c.Time(r.Bound)), s.finishText(s.c.Time(r.Objective)))
	}
	plan := s.header(s.opts.Problem, project.StopProof, nil)
	plan.Status = project.Infeasible
	plan.Message = fmt.Sprintf("the nominal deadline %s cannot be met: even without buffers, the earliest finish is %s",
		s.deadlineText(s.nominal), least)
	return plan, nil
}

// withoutFirstPlan reports an adjustable phase that found no plan, in the terms of the problem that was asked.
func (s *solver) withoutFirstPlan(r bb.Result) *project.Plan {
	if s.opts.Problem == project.Anchor {
		r.Bound = s.c.TotalWeight()
	}
	return s.without(s.opts.Problem, r, nil)
}

func (s *solver) baselineMakespan(times *layered.Times) project.Decimal {
	var last int64
	for j := range s.resolved.Tasks {
		last = max(last, times.Finish(j, 0))
	}
	return s.c.Time(last)
}

// setNominal puts a nominal deadline in force. It keeps the date only if that says more than the number.
func (s *solver) setNominal(latest project.Decimal, date time.Time) {
	if s.breaks == nil || !date.IsZero() && len(s.breaks.LimitsOfAll(s.c, date)) == 0 {
		date = time.Time{}
	}
	s.nominal = &deadline{time: latest, date: date}
	s.searched = s.withNominal(s.searched, latest, date)
	s.c = s.withNominal(s.c, latest, date)
}

// withNominal returns c with the limits of a nominal deadline. The date may be zero.
func (s *solver) withNominal(c *project.Compiled, latest project.Decimal, date time.Time) *project.Compiled {
	last := min(int64(latest/c.Tick), c.Horizon)
	var limits []breaks.Limit
	var anchored []breaks.Due // the baseline of such a milestone is its worst case
	for j := range s.resolved.Tasks {
		limits = append(limits, breaks.Limit{Task: j, OfFinish: true, Last: last})
		mustAnchor := c.MustAnchor[j] || s.opts.Problem == project.Static
		if mustAnchor && breaks.IsFinishMilestone(&s.resolved.Tasks[j]) {
			anchored = append(anchored, breaks.Due{Task: j, By: date})
		}
	}
	if !date.IsZero() {
		limits = append(limits, s.breaks.LimitsOfAll(s.c, date)...)
		c = breaks.Apply(c, s.breaks.Limits(s.c, anchored...))
	}
	return breaks.ApplyToBaseline(c, limits)
}

// unanchorLateMilestones corrects a stamped plan for the one thing that the search cannot see. A finish
// milestone may stand on Friday in the baseline and wait for Monday in the worst case, at one tick. With
// a nominal deadline in between, its start is no guaranteed one. The bound still holds, but is then not met.
func (s *solver) unanchorLateMilestones(plan *project.Plan) {
	if plan.NominalDeadlineDate == "" {
		return
	}
	for j := range plan.Tasks {
		t := &plan.Tasks[j]
		if !t.Anchored || t.StartDate == t.WorstStartDate {
			continue
		}
		t.Anchored = false
		if plan.Problem == project.Anchor {
			plan.Objective -= s.value(project.Anchor, s.c.Weight[j])
		}
	}
	if plan.Status == project.Optimal && plan.Objective != plan.Bound {
		plan.Status, plan.Stopped = project.Feasible, project.StopDone
	}
}

// explainNominal ends the message for a project that has no plan under a nominal deadline. The times are those of the links alone.
func (s *solver) explainNominal(problem project.Problem, times *layered.Times, obstacles string,
	remedy advice.Advice,
) (string, advice.Advice) {
	later := advice.New("give a later {}", advice.NominalDeadline)
	buffers := "the buffers that must-anchor tasks need"
	if problem == project.Static {
		buffers = "a buffer before every task"
	}
	switch end := s.baselineMakespan(times); {
	case end > s.nominal.time:
		return fmt.Sprintf(": with %s, the links alone end the baseline at %s", buffers, s.finishText(end)), later
	case times.Lateness() > 0:
		return fmt.Sprintf(": the links alone hold a task until %s", s.startText(end)), later
	case obstacles != "":
		return ": the resources cannot serve both that and " + obstacles, advice.New("{}; or {}", later, remedy)
	}
	return ": no order of work that fits the resources ends by then with " + buffers, later
}
