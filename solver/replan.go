package solver

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Replan returns a new plan for p, the project as it stands now, that keeps the
// promises of an old plan. A promise is the start of a task that the old plan anchored
// and that has not begun. Tasks are matched by ID and promises by date, so tasks, links,
// capacities and calendars may have changed.
//
// No promised task starts before its promise. The new plan has three aims. First it keeps promises
// anchored at their dates: as many as it can of the MustAnchor tasks, and then the greatest weight.
// Second it has the least worst-case finish. Third it anchors the most other weight. A Deadline in
// opts takes the place of the second aim and comes first. Any other promise of weight 0 is kept
// wherever that costs none of the three.
//
// The status is Optimal only if all three aims are proven. A nil Budget and zero
// Assumptions are those of the old plan. Limits and errors are as for [Solve].
func Replan(ctx context.Context, p *project.Project, old *project.Plan, opts Options) (*project.Plan, error) {
	switch {
	case old == nil || !old.Found():
		return nil, fmt.Errorf("%w: it has no tasks, so it promises nothing", ErrInvalidPlan)
	case opts.Start != nil || opts.Method == BestRule || cmp.Or(opts.Problem, project.Anchor) != project.Anchor:
		return nil, badOption("re-planning solves the anchor problem from the old plan, by the method exact or heuristic")
	}
	opts.Budget = cmp.Or(opts.Budget, &old.Budget)
	if reflect.ValueOf(opts.Assumptions).IsZero() {
		opts.Assumptions = old.Assumptions
	}
	s, err := newSolver(p, opts)
	if err != nil {
		return nil, err
	}
	r := &replanner{solver: s, deadline: lateAt(project.Never), oldUnit: cmp.Or(old.Unit, old.ProjectUnit, p.AsReadFor(old).Unit)}
	r.oldFinish = axis.Date(axis.Moment(old.WorstCaseFinish))
	if err := r.takePromises(old); err != nil {
		return nil, err
	}
	s.starts = r.resume(ctx, old)
	return r.solve(ctx)
}

// A replanner holds one call of Replan. The promises are releases of its compiled project.
type replanner struct {
	*solver
	index map[string]int
	// These are of the old plan.
	planned   map[string]bool   // by ID
	oldStart  []project.Decimal // by task
	oldFinish string
	oldUnit   string
	promises  []promise
	// open holds the promises that the links alone let a plan keep.
	open []promise

	// firmWorth is what a promise is worth beyond its weight if its task must be anchored.
	firmWorth int64

	// sequence is the best so far. It meets the deadline.
	sequence []project.Pair
	deadline end
	// The bounds are proven: on the worth of the kept promises, and on the end of
	// the plans that keep as much as sequence does.
	keptBound   int64
	finishBound end
	// finishFound is the least end that a search for one found, or 0 if none was asked for.
	finishFound end
	// cutShort is why the first stage that ended without a proof did so.
	cutShort project.Stop
}

// The shares that the stages get of what is left of the limits. The last gets the rest.
const (
	keepShare    = 1.0 / 3
	shortenShare = 0.5
	contestShare = 0.25 // each search of the second stage, if promises compete
)

const promisesAdvice = ". In a new plan no promised task starts before its promise; solving afresh drops the promises"

func (r *replanner) solve(ctx context.Context) (*project.Plan, error) {
	refusal, err := r.limitBaseline(ctx, keepShare)
	if refusal != nil {
		refusal.Message += promisesAdvice
	}
	if refusal != nil || err != nil {
		return refusal, err
	}
	first, deadline, err := r.firstSequence(ctx)
	if err != nil {
		return nil, err
	}
	if !first.Found || deadline != nil && !first.meets(deadline.end) {
		plan := r.missed(first, deadline)
		plan.Message += promisesAdvice
		return plan, nil
	}
	r.sequence = first.Sequence
	if err := r.rankPromises(); err != nil {
		return nil, err
	}
	if deadline != nil {
		r.deadline = deadline.end
	}
	if err := r.keepMost(ctx); err != nil {
		return nil, err
	}
	if deadline == nil {
		if err := r.shorten(ctx); err != nil {
			return nil, err
		}
		deadline = r.deadlineAt(r.deadline)
	}
	result, err := r.anchorRest(ctx)
	if err != nil {
		return nil, err
	}
	return r.conclude(result, deadline)
}

// rankPromises finds the open promises, and what each is worth.
func (r *replanner) rankPromises() error {
	alone := layered.Links(r.c).Earliest(r.budget, nil)
	r.open = slices.DeleteFunc(slices.Clone(r.promises), func(p promise) bool { return !r.holds(p, alone) })
	r.firmWorth = 1
	for _, p := range r.open {
		r.firmWorth += r.c.Weight[p.task]
	}
	for k := range r.open {
		p := &r.open[k]
		p.worth = r.c.Weight[p.task]
		if r.c.MustAnchor[p.task] {
			p.worth += r.firmWorth
		}
	}
	if worth(r.open) > maxTotalWeight {
		return &project.Error{File: r.given.Source, Err: fmt.Errorf(
			"the weights of the promised tasks, times the number that must be anchored, pass the limit of %d; use smaller weights",
			int64(maxTotalWeight))}
	}
	return nil
}

// firstSequence finds one that meets the deadline of the options, or any if there is none.
func (r *replanner) firstSequence(ctx context.Context) (attempt, *deadline, error) {
	if r.opts.Deadline == "" {
		first, err := r.meet(ctx, lateAt(r.c.Horizon))
		return first, nil, err
	}
	rule, err := r.opts.Deadline.parse("deadline", r.given, r.resolved)
	if err != nil {
		return attempt{}, nil, err
	}
	first, deadline, err := r.firstPhase(ctx, rule)
	if first.Found && rule.base == fromBest {
		r.finishFound, r.finishBound = first.reached, first.least
		r.note(first.Result)
	}
	return first, deadline, err
}

// note records that a stage ended without a proof, if it did.
func (r *replanner) note(stage bb.Result) {
	if stage.Objective != stage.Bound {
		r.cutShort = cmp.Or(r.cutShort, stage.Stopped, project.StopDone)
	}
}

// times returns those of the earliest baseline for a sequence that a search has returned.
func (r *replanner) times(sequence []project.Pair) *layered.Times {
	g, _ := layered.New(r.c, sequence) // such a sequence has no cycle
	return g.Earliest(r.budget, nil)
}

// kept returns the promises of some worth that hold under these times.
func (r *replanner) kept(times *layered.Times) []promise {
	return slices.DeleteFunc(slices.Clone(r.open), func(p promise) bool { return p.worth == 0 || !r.holds(p, times) })
}

// keptNow is kept for the best sequence.
func (r *replanner) keptNow() []promise { return r.kept(r.times(r.sequence)) }

func worth(promises []promise) (total int64) {
	for _, p := range promises {
		total += p.worth
	}
	return total
}

// contested reports whether the best sequence fails a promise that could be kept alone.
// If not, the set of promises to keep is settled, and they can become constraints.
func (r *replanner) contested() bool { return worth(r.keptNow()) < worth(r.open) }

// mostKept solves the anchor problem in which only promises count.
func (r *replanner) mostKept(ctx context.Context, share float64, deadline end, start []project.Pair) (bb.Result, error) {
	m := r.newPromiseModel(r.c, deadline, make([]int64, r.c.Len()))
	for _, p := range r.open {
		m.reward(p, r.ticks(p), p.worth)
	}
	return r.maximize(ctx, m, share, r.keptBound, start, func(worth int64) int64 { return worth % r.firmWorth })
}

// keepMost is the first stage.
func (r *replanner) keepMost(ctx context.Context) error {
	r.keptBound = worth(r.open)
	result, err := r.mostKept(ctx, keepShare, r.deadline, r.sequence)
	if err == nil {
		r.sequence, r.keptBound = result.Sequence, result.Bound
		r.note(result)
	}
	return err
}

// shorten is the second stage. It finds the least makespan for the promises that the best
// sequence keeps. If they are contested, it then asks whether another set worth as much allows
// an earlier finish, and goes on from that set.
func (r *replanner) shorten(ctx context.Context) error {
	var free *attempt // the adjustable problem, in which no promise has to be kept
	for {
		share, contested := shortenShare, r.contested()
		if contested {
			share = contestShare
		}
		shortest, err := r.leastFinish(ctx, share, r.keptNow())
		if err != nil {
			return err
		}
		r.sequence = shortest.Sequence
		r.deadline, r.finishFound = shortest.reached, shortest.reached
		if !contested {
			r.finishBound = shortest.least
			r.note(shortest.Result)
			return nil
		}
		if free == nil {
			result, err := r.leastFinish(ctx, contestShare, nil)
			if err != nil {
				return err
			}
			free = &result
			r.finishBound = result.least
		}
		if free.reached >= r.deadline {
			r.note(bb.Result{Objective: int64(r.deadline), Bound: int64(free.least), Stopped: free.Stopped})
			return nil
		}
		sooner, err := r.mostKept(ctx, contestShare, r.deadline-1, free.Sequence)
		if err != nil {
			return err
		}
		switch kept := worth(r.keptNow()); {
		case sooner.Objective >= kept:
			r.sequence = sooner.Sequence
			continue
		case sooner.Bound < kept:
			r.finishBound = r.deadline
		default:
			r.note(sooner)
		}
		return nil
	}
}

// leastFinish solves the adjustable problem with some promises as constraints. The best
// sequence must keep them, so the result always has a solution.
func (r *replanner) leastFinish(ctx context.Context, share float64, binding []promise) (attempt, error) {
	run := func(ctx context.Context, c *project.Compiled, opts bb.Options) (bb.Result, error) {
		opts.Starts = append([]bb.Solution{{Sequence: r.sequence}}, opts.Starts...)
		return bb.MinMakespan(ctx, c, opts)
	}
	return r.attempt(ctx, project.Adjustable, share, r.bind(binding), noGoal, run)
}

// bind returns the project in which some promises must be kept.
func (r *replanner) bind(promises []promise) *project.Compiled {
	c := recast.Clone(r.c)
	var limits []breaks.Limit
	for _, p := range promises {
		c.MustAnchor[p.task] = true
		limits = append(limits, breaks.Limit{Task: p.task, Last: r.ticks(p)})
		limits = append(limits, p.limits...)
	}
	return breaks.Apply(c, limits)
}

// promiseWeights returns the weight of the promises that are worth so much, and a
// bound on that weight for the plans that keep as many of the must-anchor tasks.
func (r *replanner) promiseWeights(kept int64) (weight, bound int64) {
	openWeight := r.firmWorth - 1
	return kept % r.firmWorth, min(openWeight, r.keptBound-kept+kept%r.firmWorth)
}

// conclude builds the plan. Its bound is on the anchored weight of the plan that is best
// by all three aims, and it stays above the objective unless this one is proven to be that.
func (r *replanner) conclude(result bb.Result, deadline *deadline) (*project.Plan, error) {
	g, times, err := r.baseline(project.Anchor, result)
	if err != nil {
		return nil, err
	}
	kept := worth(r.kept(times))
	result.Objective = times.AnchoredWeight()
	if kept < r.keptBound {
		result.Bound = r.c.TotalWeight()
	}
	finish := min(r.finishFound, r.endOf(times))
	if kept < r.keptBound || r.finishBound < finish {
		result.Bound = max(result.Bound, result.Objective+1)
	}
	if result.Stopped == project.StopProof {
		result.Stopped = cmp.Or(r.cutShort, project.StopDone) // draft restores it if all is proven
	}
	plan := r.draft(project.Anchor, result, deadline, g, times)
	plan.Promises = r.judge(g, times)
	weight, bound := r.promiseWeights(kept)
	plan.PromiseWeight, plan.PromiseBound = &weight, &bound
	plan.PreviousFinish = r.oldFinish
	if r.finishFound > 0 {
		plan.DeadlineBound = new(r.c.Time(boundBeside(r.finishBound, finish)))
	}
	return r.verified(plan, g)
}
