package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Frontier returns the trade-off between deadline and anchored weight: anchor
// plans in rising order of both, from the least worst-case makespan to the
// least one that anchors every task. The limits of opts cover the whole call.
// If the project has no plan, the one point returned says so.
//
// A point is Optimal when no plan anchors more within its deadline. If no limit
// is reached the list is complete as well: no deadline between two points anchors
// more than the earlier one.
func Frontier(ctx context.Context, p *project.Project, opts Options) ([]*project.Plan, error) {
	if opts.Deadline != "" || opts.Problem != "" && opts.Problem != project.Anchor {
		return nil, badOption("a frontier takes neither a deadline nor a problem")
	}
	s, err := newSolver(p, opts)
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
	least, err := s.leastDeadline(ctx, frontierEndShare)
	if err != nil {
		return nil, err
	}
	if !least.Found {
		return []*project.Plan{s.missed(least, nil)}, nil
	}
	f := &frontier{solver: s}
	if err := f.explore(ctx, least); err != nil {
		return nil, err
	}
	return f.plans(least)
}

// A frontier is explored by halving the widest range of deadlines whose ends
// differ. Each solve starts from the plan below it, and inherits the bound above.
type frontier struct {
	*solver
	steps []step // in order of deadline
}

// A step is a solved deadline. Its plan also serves every deadline from its own makespan on.
type step struct {
	bb.Result
	makespan, deadline end
}

func (f *frontier) explore(ctx context.Context, least attempt) error {
	static, err := f.minMakespan(ctx, project.Static, frontierEndShare)
	if err != nil {
		return err
	}
	if err := f.solveAt(ctx, 0, least.reached, least.Solution, nil); err != nil {
		return err
	}
	// Due times can rule out anchoring everything. Then no deadline is too generous.
	last, start := lateAt(f.c.Horizon), f.steps[0].Solution
	if static.Found {
		last = static.reached
		start = bb.Solution{Sequence: static.Sequence, Anchored: slices.Repeat([]bool{true}, f.c.Len())}
	}
	if err := f.solveAt(ctx, 1, last, start, nil); err != nil {
		return err
	}
	for at := f.leastKnown(); at > 0 && !f.exhausted(ctx); at = f.leastKnown() {
		below, above := f.steps[at-1], f.steps[at]
		if err := f.solveAt(ctx, at, f.between(below, above), below.Solution, &above.Bound); err != nil {
			return err
		}
	}
	return nil
}

// between picks the next deadline. Where just one step can lie between, it tries
// the deadline next to the known one, which settles it however fine the unit.
func (f *frontier) between(below, above step) end {
	tight := above.makespan.ticks() == above.deadline.ticks()
	if above.Objective-below.Objective == 1 || tight && len(f.steps) > plannedSteps {
		return above.makespan - 1
	}
	middle := lateAt((below.deadline.ticks() + above.makespan.ticks()) / 2)
	return min(max(middle, below.deadline+1), above.makespan-1)
}

func (f *frontier) solveAt(ctx context.Context, at int, deadline end, start bb.Solution, bound *int64) error {
	deadline = f.widest(deadline)
	r, err := f.maxAnchored(ctx, deadline, 1/float64(max(reservedSteps, plannedSteps-len(f.steps))), bound, start)
	if err != nil {
		return err
	}
	g, err := layered.New(f.searched, r.Sequence)
	if err == nil {
		f.steps = slices.Insert(f.steps, at, step{r, f.endOf(g.Earliest(f.budget, r.Anchored)), deadline})
		f.owed++
	}
	return err
}

// leastKnown returns the step with the most left to learn below it, or 0 if none has any.
func (f *frontier) leastKnown() int {
	widest, most := 0, 0.0
	for at := 1; at < len(f.steps); at++ {
		below, above := f.steps[at-1], f.steps[at]
		area := float64(max(0, above.makespan-below.deadline-1)) * float64(above.Objective-below.Objective)
		if area > most {
			widest, most = at, area
		}
	}
	return widest
}

func (f *frontier) exhausted(ctx context.Context) bool {
	return ctx.Err() != nil || f.opts.TimeLimit > 0 && f.timeLeft(project.Anchor) < f.opts.TimeLimit/shortestStep ||
		f.opts.NodeLimit > 0 && f.nodes >= f.opts.NodeLimit
}

// plans returns the steps that no other beats.
func (f *frontier) plans(least attempt) ([]*project.Plan, error) {
	steps := slices.Clone(f.steps)
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.makespan, b.makespan) })
	var kept []step
	for _, st := range steps {
		for _, other := range f.steps {
			if other.deadline >= st.makespan {
				st.Bound = min(st.Bound, other.Bound)
			}
		}
		switch last := len(kept) - 1; {
		case last >= 0 && st.Objective <= kept[last].Objective:
		case last >= 0 && st.makespan == kept[last].makespan:
			kept[last] = st
		default:
			kept = append(kept, st)
		}
	}
	plans := make([]*project.Plan, len(kept))
	for k, st := range kept {
		plan, err := f.plan(project.Anchor, st.Result, f.deadlineAt(st.makespan))
		if err != nil {
			return nil, err
		}
		plan.DeadlineBound = new(f.c.Time(boundBeside(least.least, st.makespan)))
		plans[k] = plan
	}
	return plans, nil
}
