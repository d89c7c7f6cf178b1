package bb

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/heuristics"
)

// A sweeps runs a [heuristics.Sweep] from the incumbent. Between its cycles it takes over
// whatever any other search has made of that.
type sweeps struct {
	b     *board
	seed  uint64
	sweep *heuristics.Sweep
}

// run needs an incumbent. It makes one pass, however long that takes.
func (s *sweeps) run(ctx context.Context, _ int64) (work int64) {
	g := &s.b.goal
	best := s.b.best.Load()
	if s.sweep == nil {
		s.sweep = heuristics.NewSweep(g.c, g.budget, g.deadline, s.seed)
	}
	if s.sweep.Settled() {
		flows := g.route(ctx, best)
		if ctx.Err() != nil {
			return 0
		}
		s.sweep.Start(best.graph, flows, best.Anchored)
		work = g.routingWork(best)
	}
	found, spent := s.sweep.Run(ctx)
	if found == nil {
		return work + spent
	}
	solution := Solution{found.Sequence, found.Anchored, found.Flows}
	c := s.b.evaluate(solution)
	if c == nil && g.c.Dated != nil && slices.Contains(g.c.Dated.InBreak, true) {
		// A sweep does not know that a task of no length can wait into a period. This one has let one, so another begins.
		s.sweep = nil
		s.seed++
		return work + spent + s.b.evaluationWork(solution)
	}
	if c == nil {
		panic("bb: a sweep has lost its deadline")
	}
	s.b.offer(c)
	return work + spent + s.b.evaluationWork(solution)
}
