package bb

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/layered"
)

// A window is solved between fixed edges, so that its model is small and its solution is sure to fit
// the whole.
//
// Let one crew do A, B and C in that order, in 2, 3 and 1 days without overruns, by a deadline of 8.
// In the window of B alone, A is a source that is fixed at its earliest start, 0, and C is a sink that
// is fixed at its latest, 7. B has the crew from 2 to 7.

// model states the window between the earliest times before it and the latest
// times after it. It returns nil if ctx ends first, or if too many tasks hold units
// across the window's edges.
func (w *window) model(ctx context.Context, deadline int64, early *layered.Times, late *layered.Latest) *model {
	if !fitsEngine(&w.c, w.whole.budget+1) {
		return nil
	}
	st := style{Config: engine.Config{Decay: 0.95, RestartUnit: 100, SavePhase: true}, timed: w.whole.budget == 0 || crowded(&w.c)}
	m := newModel(ctx, goal{c: &w.c, budget: w.whole.budget, deadline: deadline, anchoring: w.whole.anchoring}, st, w.roles)
	if m == nil {
		return nil
	}
	m.addModes()
	for at, j := range w.tasks {
		for g := range m.budget + 1 {
			start := m.start[at].At(g)
			switch w.part[j] {
			case source:
				m.s.AddClause(start.AtLeast(early.Start(j, g)))
				m.s.AddClause(start.AtMost(early.Start(j, g)))
			case sink:
				m.s.AddClause(start.AtLeast(late.Start(j, g)))
				m.s.AddClause(start.AtMost(late.Start(j, g)))
			default:
				w.boundByLinks(m, at, g, early, late)
			}
		}
	}
	if !m.addResources(ctx) {
		return nil
	}
	return m
}

// boundByLinks applies the links that join an inside task to the outside.
func (w *window) boundByLinks(m *model, at, g int, early *layered.Times, late *layered.Latest) {
	j := w.tasks[at]
	start := m.start[at].At(g)
	for _, arc := range w.whole.c.In[j] {
		if w.part[arc.From] == inside {
			continue
		}
		from := early.Start(arc.From, g)
		if arc.FromFinish {
			from = early.Finish(arc.From, g)
		}
		m.s.AddClause(start.AtLeast(w.c.Dated.Forward(arc.Shift, arc.Lag, from)))
	}
	for _, arc := range w.whole.c.Out[j] {
		if w.part[arc.To] == inside {
			continue
		}
		var limit engine.Lit
		if latest := w.c.Dated.Backward(arc.Shift, arc.Lag, late.Start(arc.To, g)); arc.FromFinish {
			limit = m.finish[at].At(g).AtMost(latest - m.finishLag[at])
		} else {
			limit = start.AtMost(latest)
		}
		m.s.AddClause(limit)
	}
}

// lean starts the search near the solution that the window was cut from, with
// enough noise that it need not end there.
func (w *window) lean(m *model, c *candidate, rng *rand.Rand) {
	durations := make([]int64, len(w.tasks))
	for at, j := range w.tasks {
		durations[at] = c.graph.Project().Duration[j]
	}
	noise := 0.6 * rng.Float64()
	m.guide(func(at int) int64 {
		return c.times.Start(w.tasks[at], m.budget/2) + int64(noise*rng.NormFloat64()*float64(durations[at]))
	}, durations)
	m.hintModes(func(at int) int { return c.Modes[w.tasks[at]] })
	for _, ch := range m.choices {
		for _, sub := range ch.subsets {
			m.s.Prefer(sub.lit.Var(), rng.Float64())
		}
	}
	for _, p := range m.pairs {
		m.s.Prefer(p.sigma.Var(), rng.Float64())
	}
	for _, h := range m.anchor {
		if h != 0 {
			m.s.Prefer(h.Var(), rng.Float64())
		}
	}
}

// solve returns the best solution of the window that it finds: its flows, or
// nil, with the anchored set and the modes of the whole. When anchoring, a solution must weigh
// more than the present set less the concession. It also reports whether the
// search came to its end within its allowance.
func (w *window) solve(m *model, present Solution, concession, nodes int64) (best Solution, finished bool) {
	const allowancePerLayer = 500_000
	anchored := slices.Clone(present.Anchored)
	best = Solution{Anchored: anchored, Modes: slices.Clone(present.Modes)}
	if m.anchoring {
		m.s.AddClause(m.costAtMost(w.cost(anchored) - 1 + concession))
	}
	limits := engine.Limits{Work: m.s.Work() + allowancePerLayer*int64(4+min(m.budget, 20)), Decisions: nodes}
	for {
		switch status := m.solve(limits); status {
		case engine.Restarted:
		case engine.Leaf:
			best.flows = m.handovers()
			for at, k := range m.chosenModes() {
				if w.c.Modes[at] != nil {
					best.Modes[w.tasks[at]] = k
				}
			}
			if !m.anchoring {
				return best, true
			}
			for at, is := range m.anchored() {
				if w.roles[at] == inside {
					anchored[w.tasks[at]] = is
				}
			}
			m.s.AddClause(m.costAtMost(w.cost(anchored) - 1))
		default:
			return best, status == engine.Unsat
		}
	}
}

// cost returns the negated weight of the inside tasks in an anchored set of the whole.
func (w *window) cost(anchored []bool) int64 {
	var cost int64
	for at, j := range w.tasks {
		cost -= w.c.Weight[at] * boolValue(anchored[j])
	}
	return cost
}
