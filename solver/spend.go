package solver

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// SpendFrontier returns the trade-off between a consumed resource and the finish: a plan of the adjustable
// problem for each amount, up to the resource's capacity, at which the least worst-case makespan falls. They come
// in rising order of that amount, which each plan has in Consumed and assumes as the capacity. The limits of opts
// cover the whole call. If the project has no plan, the one point returned says so.
//
// A point is Optimal when no plan ends sooner for its amount. If no limit is reached the list is complete as
// well: no amount between two points ends sooner than the lower one, and none below the first has a plan.
func SpendFrontier(ctx context.Context, p *project.Project, resource string, opts Options) ([]*project.Plan, error) {
	if opts.Deadline != "" || opts.FixSequence || cmp.Or(opts.Problem, project.Adjustable) != project.Adjustable {
		return nil, badOption("a frontier of spending takes no deadline, problem or fixed sequence")
	}
	opts.Problem = project.Adjustable
	s, err := newSolver(p, opts)
	if err != nil {
		return nil, err
	}
	f, err := newSpending(s, resource)
	if err != nil {
		return nil, err
	}
	refusal, err := s.limitBaseline(ctx, frontierEndShare)
	if err != nil {
		return nil, err
	}
	if refusal != nil {
		return []*project.Plan{refusal}, nil
	}
	richest, err := s.leastDeadline(ctx, frontierEndShare)
	if err != nil {
		return nil, err
	}
	if !richest.Found {
		return []*project.Plan{s.without(project.Adjustable, richest.Result, nil)}, nil
	}
	if err := f.explore(ctx, richest); err != nil {
		return nil, err
	}
	return f.plans()
}

// A spending frontier is explored like the other: by solving within the range of amounts that has most left to learn.
// Amounts count as the compiled Stock does, from the least that any plan consumes.
type spending struct {
	*solver
	stock  int
	purses []purse // in rising order
}

// A purse is a solved amount. Its plan, if it has one, also serves every amount from spent on.
type purse struct {
	attempt
	spent, amount int64
}

func newSpending(s *solver, name string) (*spending, error) {
	var ids []string
	for _, r := range s.resolved.Consumed {
		ids = append(ids, r.ID)
	}
	at := slices.Index(ids, name)
	if at < 0 {
		at = slices.IndexFunc(ids, func(id string) bool { return strings.EqualFold(id, name) })
	}
	switch {
	case ids == nil:
		return nil, badOption("there is no consumed resource %q to spend; the project has none, or they are taken to be unlimited", name)
	case at < 0:
		return nil, badOption("there is no consumed resource %q to spend; the consumed resources are: %s", name, phrase.SomeOf(ids, ", "))
	}
	return &spending{solver: s, stock: at}, nil
}

func (f *spending) explore(ctx context.Context, richest attempt) error {
	f.record(0, richest, f.c.Stock[f.stock])
	if f.purses[0].spent == 0 {
		return nil
	}
	if err := f.solveAt(ctx, 0, 0); err != nil {
		return err
	}
	for at := f.leastKnown(); at > 0 && !f.exhausted(ctx); at = f.leastKnown() {
		// Just under a known plan, one solve can settle a range however fine the unit. Halving guards against long plateaus.
		below, above := f.purses[at-1], f.purses[at]
		amount := above.spent - 1
		if len(f.purses)%2 == 0 {
			amount = (below.amount + above.spent) / 2
		}
		if err := f.solveAt(ctx, at, amount); err != nil {
			return err
		}
	}
	return nil
}

// solveAt solves an amount whose place is before purses[at].
func (f *spending) solveAt(ctx context.Context, at int, amount int64) error {
	poorer := *f.searched
	poorer.Stock = slices.Clone(poorer.Stock)
	poorer.Stock[f.stock] = amount
	run := func(ctx context.Context, c *project.Compiled, opts bb.Options) (bb.Result, error) {
		opts.Bound = new(f.purses[at].least.ticks())
		if at > 0 && f.purses[at-1].Found {
			opts.Starts = append(slices.Clone(opts.Starts), f.purses[at-1].Solution)
		}
		return bb.MinMakespan(ctx, c, opts)
	}
	a, err := f.attempt(ctx, project.Adjustable, 1/float64(max(reservedSteps, plannedSteps-len(f.purses))), &poorer, noGoal, run)
	if err == nil {
		f.record(at, a, amount)
	}
	return err
}

func (f *spending) record(at int, a attempt, amount int64) {
	next := purse{attempt: a, spent: amount, amount: amount}
	if a.Found {
		next.spent = f.c.Stock[f.stock] - recast.Fix(f.c, a.Modes).Stock[f.stock]
		f.owed++
	} else {
		next.reached = lateAt(f.c.Horizon + 1)
	}
	f.purses = slices.Insert(f.purses, at, next)
}

// leastKnown returns the purse with the most left to learn below it, or 0 if none has any.
func (f *spending) leastKnown() int {
	widest, most := 0, 0.0
	for at := 1; at < len(f.purses); at++ {
		below, above := f.purses[at-1], f.purses[at]
		area := float64(max(0, above.spent-below.amount-1)) * float64(below.reached-above.reached)
		if area > most {
			widest, most = at, area
		}
	}
	return widest
}

// plans returns the purses that no other beats.
func (f *spending) plans() (plans []*project.Plan, err error) {
	found := slices.DeleteFunc(slices.Clone(f.purses), func(a purse) bool { return !a.Found })
	slices.SortStableFunc(found, func(a, b purse) int { return cmp.Or(cmp.Compare(a.spent, b.spent), cmp.Compare(a.reached, b.reached)) })
	best := lateAt(f.c.Horizon + 1)
	for _, a := range found {
		if a.reached >= best {
			continue
		}
		best = a.reached
		for _, other := range f.purses {
			if other.amount >= a.spent {
				a.least = max(a.least, other.least)
			}
		}
		a.Bound = boundBeside(a.least, a.reached)
		plan, err := f.assuming(a.Modes).plan(project.Adjustable, a.Result, nil)
		if err != nil {
			return nil, err
		}
		plans = append(plans, plan)
	}
	return plans, nil
}

// assuming returns the solver for a choice of modes, with what they consume as the capacity.
func (f *spending) assuming(choice []int) *solver {
	s, id := *f.inModes(choice), f.resolved.Consumed[f.stock].ID
	isAnother := func(name string) bool {
		return name != id && slices.ContainsFunc(s.given.Resources, func(r project.Resource) bool { return r.ID == name })
	}
	capacities := map[string]project.Decimal{}
	maps.Copy(capacities, s.opts.Assumptions.Capacities)
	maps.DeleteFunc(capacities, func(name string, _ project.Decimal) bool { return strings.EqualFold(name, id) && !isAnother(name) })
	capacities[id] = s.leastUse(id)
	s.opts.Assumptions.Capacities = capacities
	return &s
}
