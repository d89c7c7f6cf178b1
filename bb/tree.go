package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/project"
)

// A search for better solutions proves little until it ends. So a tree also assumes a cost near the
// bound and refutes it, which Klein and Scholl (1999) call destructive improvement. Such a cost leaves
// little slack, so the refutation is short.
//
// With a bound of 100 and an incumbent of 148, a descent asks for a makespan of at most 147. A climb
// assumes at most 102, and if that fails the bound is 103.

// A tree is one worker's search of the whole problem. It can descend from the
// incumbent or climb from the bound, and both use the same learned clauses.
type tree struct {
	b     *board
	style style

	m        *model // nil until first used
	exchange *exchange
	cutoff   int64 // every solution of the model costs less
	relaxed  bool
	cores    *coreSearch
	probe    int64
	cube     *cube
	recorder *recorder // nil unless it writes a certificate
}

// Beyond these sizes there is no tree search.
const (
	maxTreeTimes     = 100_000 // tasks × layers
	maxTreeSequenced = 3_000   // tasks, if there are resources
)

// usable reports whether the problem is, and has stayed, small enough for a tree search.
func (t *tree) usable() bool {
	if t.m != nil {
		return !t.m.overgrown && !t.m.s.Full()
	}
	layers := t.b.budget + 1
	if t.b.budget == t.b.c.Len() && !t.b.anchoring && t.b.c.BaselineBy == nil {
		layers = 1
	}
	return fitsEngine(t.b.c, layers)
}

// fitsEngine reports whether a project is small enough for a model. One that is has
// far fewer variables, and smaller blocks of them, than the engine can number.
func fitsEngine(c *project.Compiled, layers int) bool {
	return c.Len()*layers <= maxTreeTimes && (len(c.Capacity) == 0 || c.Len() <= maxTreeSequenced)
}

// prove records a bound on the solutions of the model, which are those below the cutoff.
func (t *tree) prove(bound int64) { t.b.prove(min(bound, t.cutoff)) }

// ready builds the model if need be, and brings it up to date with the board. It
// reports false if the search cannot go on.
func (t *tree) ready(ctx context.Context) bool {
	if t.m == nil && !t.build(ctx) {
		return false
	}
	if best := t.b.best.Load(); best != nil && best.cost < t.cutoff {
		t.cutoff = best.cost
		t.m.s.AddClause(t.m.costAtMost(best.cost - 1))
		if best.times != nil {
			t.m.follow(best)
		}
	}
	t.addRelaxation()
	return t.usable()
}

func (t *tree) build(ctx context.Context) bool {
	m := newModel(ctx, t.b.treeGoal(), t.style, nil)
	if m == nil {
		return false
	}
	t.recorder.attach(m)
	if cost := t.b.cost(); cost < noCost {
		m.s.AddClause(m.costAtMost(cost - 1)) // so that pairs which cannot fit get no variable
	}
	if !m.addResources(ctx) {
		return false
	}
	t.m = m
	t.cutoff = noCost
	if t.b.opts.Workers > 1 {
		t.exchange = newExchange(&t.b.pool, m)
	}
	return true
}

// search runs under assumptions until the given work is reached. It handles the
// solutions, bounds and clauses that come of it, and returns Refuted, Leaf after
// a solution, or Paused.
func (t *tree) search(ctx context.Context, until int64, assumptions ...engine.Lit) engine.Status {
	m := t.m
	s := t.m.s
	s.Assume(assumptions...)
	for ctx.Err() == nil && t.ready(ctx) {
		before := s.Decisions()
		status := m.solve(engine.Limits{Work: until, Decisions: before + t.b.nodesLeft()})
		t.b.nodes.Add(s.Decisions() - before)
		if status == engine.Unsat {
			t.prove(noCost)
			break
		}
		t.prove(m.leastCost())
		switch {
		case status == engine.Leaf:
			t.accept()
			return status
		case status != engine.Restarted:
			return status
		case t.exchange != nil:
			t.exchange.trade()
		}
	}
	return engine.Paused
}

// accept offers the solution at the current leaf.
func (t *tree) accept() {
	solution := solutionOf(t.m.handovers(), t.m.anchored())
	c := t.b.evaluate(solution)
	if c == nil || c.cost >= t.cutoff {
		panic("bb: a leaf of the search is not an improving solution")
	}
	t.m.s.Charge(int(t.b.evaluationWork(solution)))
	t.b.offer(c)
}

// descend looks for any solution better than the incumbent.
func (t *tree) descend(ctx context.Context, work int64) int64 {
	return t.repeat(ctx, work, func(ctx context.Context, until int64) engine.Status {
		if t.exchange != nil && t.m.s.Work() > workBeforeCubes && t.b.expectsProof() {
			return t.searchCube(ctx, until)
		}
		return t.search(ctx, until)
	})
}

// climb raises the bound.
func (t *tree) climb(ctx context.Context, work int64) int64 {
	if t.b.anchoring {
		return t.repeat(ctx, work, t.findCore)
	}
	return t.repeat(ctx, work, t.probeMakespan)
}

// repeat runs a search again and again until it has spent the work, and returns what it did spend.
func (t *tree) repeat(ctx context.Context, work int64, search func(ctx context.Context, until int64) engine.Status) int64 {
	if !t.ready(ctx) {
		return work
	}
	before := t.m.s.Work()
	for paused := false; !paused && ctx.Err() == nil; {
		paused = search(ctx, before+work) == engine.Paused
	}
	return t.m.s.Work() - before
}

// probeMakespan tries to refute a makespan a little above the bound. The step is
// a share of the gap, so that a fine unit of time does not slow it down.
func (t *tree) probeMakespan(ctx context.Context, until int64) engine.Status {
	bound, cost := t.b.bound.Load(), min(t.b.cost(), t.m.deadline+1)
	if t.probe < bound || t.probe >= cost {
		t.probe = min(bound+max((cost-bound)/24, bound/400), cost-1)
	}
	if t.b.enough >= bound {
		t.probe = t.b.enough
	}
	status := t.search(ctx, until, t.m.costAtMost(t.probe))
	if status == engine.Refuted {
		t.prove(t.probe + 1)
	}
	return status
}
