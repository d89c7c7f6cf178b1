package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/timeline"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A model is a goal stated to the engine, for lazy clause generation. With starts S and
// finishes F in every layer g, its constraints are
//
//	F[j,g] ≥ S[j,g] + p     F[j,g] ≥ S[j,g−1] + p + d     S[j,g] ≥ S[j,g−1]
//	S[j,g] ≥ F[i,g] + lag, or S[i,g] + lag      for a link from i to j
//	σ[i,j] ⇒ S[j,g] ≥ F[i,g]                    h[j] ⇒ S[j,0] ≥ S[j,Γ], and S[j,Γ] ≤ its anchor limit
//
// and, for each forbidden set found so far, a clause that orders one of its
// pairs. With several calendars a sum becomes a curve, and one more curve moves each
// start on to working time, so that σ and h keep their constant arcs.
//
// Every solution satisfies all of this with σ set to its whole order, so the
// clauses that one worker learns hold for all.
type model struct {
	goal
	s *engine.Solver

	start, finish []engine.Block
	finishLag     []int64      // a task of constant length has no finishes of its own: they are its starts plus this
	anchor        []engine.Lit // h, or 0 where there is nothing to choose
	// value is the makespan or, when anchoring, the weight of the true h.
	value engine.Var
	// sureWeight is the weight of the tasks that are anchored in any case.
	sureWeight int64
	// named is the number of variables that all models of the goal have in common.
	named engine.Var

	roles    []role    // nil unless this is a window of a larger problem
	recorder *recorder // nil unless the search is written down
	sequencing
	branching
}

// newModel states a goal, or returns nil if ctx ends first.
func newModel(ctx context.Context, g goal, st style, roles []role) *model {
	n := g.c.Len()
	m := &model{
		goal: g, s: engine.New(st.Config), branching: branching{style: st}, roles: roles,
		start: make([]engine.Block, n), finish: make([]engine.Block, n), finishLag: make([]int64, n), anchor: make([]engine.Lit, n),
	}
	const pairsPerTask = 12 // about the σ that a search of a large project comes to name
	m.s.Reserve(n * (2*(g.budget+1) + 1 + pairsPerTask*min(len(g.c.Capacity), 1)))
	m.addTimes()
	for _, j := range g.c.Order {
		m.addTask(j)
		if ctx.Err() != nil {
			return nil
		}
	}
	m.addObjective()
	m.named = engine.Var(m.s.Vars())
	return m
}

// addTimes creates the starts and finishes with the bounds that the links give,
// which spares the engine a slow first propagation.
func (m *model) addTimes() {
	links := layered.Links(recast.WithoutBaselineLimits(m.c))
	early, late := links.Earliest(0, nil), links.Latest(0, m.deadline, nil)
	for j := range m.c.Len() {
		p := m.c.Duration[j]
		line := m.c.Dated.Line(j)
		m.start[j] = m.s.NewBlock(m.budget+1, early.Baseline(j), late.Start(j, 0))
		if (m.budget == 0 || m.c.Deviation[j] == 0) && (line == nil || p == 0) {
			m.finish[j], m.finishLag[j] = m.start[j], p
			continue
		}
		m.finish[j] = m.s.NewBlock(m.budget+1, early.Finish(j, 0), late.Finish(j, 0))
	}
}

func (m *model) addTask(j int) {
	s := m.s
	start, finish := m.start[j], m.finish[j]
	last := m.budget
	for _, arc := range m.c.In[j] {
		from, lag := m.start[arc.From], int64(0)
		if arc.FromFinish {
			from, lag = m.finish[arc.From], m.finishLag[arc.From]
		}
		if arc.Shift == 0 {
			s.AddArc(from, start, lag+arc.Lag)
		} else {
			s.AddCurve(from, start, linkCurve{lag, &m.c.Dated.Shifts[arc.Shift]})
		}
	}
	line := m.c.Dated.Line(j)
	if line != nil {
		s.AddCurve(start, start, startCurve{line})
	}
	if m.c.MustAnchor[j] {
		s.AddArc(start.Slice(last, last+1), start.Slice(0, 1), 0)
	}
	if limit := m.c.BaselineLimit(j); limit < project.Never {
		s.AddClause(start.First.AtMost(limit))
	}
	s.AddArc(start.Slice(0, last), start.Slice(1, last+1), 0)
	if finish != start {
		m.addWork(start, finish, line, m.c.Duration[j])
		m.addWork(start.Slice(0, last), finish.Slice(1, last+1), line, m.c.Duration[j]+m.c.Deviation[j])
	}
}

func (m *model) addWork(start, finish engine.Block, line *timeline.Line, work int64) {
	if line == nil {
		m.s.AddArc(start, finish, work)
	} else {
		m.s.AddCurve(start, finish, &timeline.Shift{LagOn: line, Lag: work})
	}
}

// A linkCurve is a link's map, from a variable that lies a constant lag before the link's source.
type linkCurve struct {
	lag   int64
	shift *timeline.Shift
}

func (c linkCurve) Forward(t int64) int64      { return c.shift.Forward(t + c.lag) }
func (c linkCurve) Backward(limit int64) int64 { return c.shift.Backward(limit) - c.lag }

// A startCurve moves a start on to working time.
type startCurve struct{ line *timeline.Line }

func (c startCurve) Forward(t int64) int64      { return c.line.Next(t) }
func (c startCurve) Backward(limit int64) int64 { return c.line.Previous(limit) }

func (m *model) addObjective() {
	s := m.s
	last := m.budget
	if !m.anchoring {
		makespan := s.NewBlock(1, 0, m.deadline)
		m.value = makespan.First
		for j := range m.c.Len() {
			if !endsLater(m.c, j) && !m.c.Dated.IsPeriod(j) {
				s.AddArc(m.finish[j].Slice(last, last+1), makespan, m.finishLag[j])
			}
		}
		return
	}
	var terms []engine.Term
	for j, weight := range m.c.Weight {
		if m.c.MustAnchor[j] {
			m.sureWeight += weight
		} else if weight > 0 {
			h := s.NewGuard(m.start[j].Slice(last, last+1), m.start[j].Slice(0, 1), 0)
			if h != engine.False {
				m.anchor[j] = h
				terms = append(terms, engine.Term{Lit: h, Weight: weight})
				s.Branch(h.Var(), 1)
				s.Hint(h.Var(), 1)
				if limit := m.c.AnchorLimit(j); limit < project.Never {
					s.AddClause(h.Not(), m.start[j].Last().AtMost(limit))
				}
			}
		}
	}
	m.value = s.NewSum(terms)
}

// endsLater reports whether some other task is sure to finish no earlier than j.
func endsLater(c *project.Compiled, j int) bool {
	for _, arc := range c.Out[j] {
		if arc.Orders && !c.Dated.IsPeriod(arc.To) {
			return true
		}
	}
	return false
}

// costAtMost returns the literal that limits the cost.
func (m *model) costAtMost(cost int64) engine.Lit {
	if m.anchoring {
		return m.value.AtLeast(-cost - m.sureWeight)
	}
	return m.value.AtMost(cost)
}

// leastCost returns the bound on the cost that holds at the root.
func (m *model) leastCost() int64 {
	if m.anchoring {
		return -m.s.RootMax(m.value) - m.sureWeight
	}
	return m.s.RootMin(m.value)
}

// solve runs the engine, and adds forbidden sets until a leaf has none.
func (m *model) solve(limits engine.Limits) engine.Status {
	for !m.overgrown {
		status := m.s.Solve(limits)
		if status != engine.Leaf || m.fits() {
			return status
		}
	}
	return engine.Paused
}

// anchored returns the tasks that the current leaf anchors.
func (m *model) anchored() []bool {
	anchored := make([]bool, m.c.Len())
	for j, start := range m.start {
		anchored[j] = m.s.Min(start.First) == m.s.Min(start.Last()) && m.s.Min(start.First) <= m.c.AnchorLimit(j)
	}
	return anchored
}
