package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A forbidden set is a set of tasks that cannot all run at once. An order fits the resources, whatever
// the durations, exactly when it puts some pair of each such set in order (Igelmund and Radermacher,
// 1983). There are too many sets to state, so those of more than two tasks wait until a leaf breaks
// them.
//
// Let A, B and C each need one of two cranes. No pair clashes, so the root has no clause. A leaf that
// starts all three at 0 yields the set {A, B, C}, and a clause of six literals:
// σ[A,B] ∨ σ[B,A] ∨ σ[A,C] ∨ σ[C,A] ∨ σ[B,C] ∨ σ[C,B].

// sequencing is the part of a model that deals with resources.
type sequencing struct {
	sigma  map[project.Pair]engine.Lit // of the pairs that a clause has named
	pairs  []openPair                  // those that have a variable
	pairOf []project.Pair              // by variable, counted from model.named
	linked *flow.Order                 // what the links put in order

	timetables []*timetable
	clause     []engine.Lit
	// overgrown says that a forbidden set was left out, so the search cannot go on.
	overgrown bool
	leaf
}

// An openPair is a pair with its σ.
type openPair struct {
	project.Pair
	sigma engine.Lit
}

// maxRootPairs caps the forbidden pairs that are stated before a leaf breaks them.
const maxRootPairs = 20_000

// addResources states the forbidden sets of two tasks. It reports false if ctx ends first.
func (m *model) addResources(ctx context.Context) bool {
	c := m.c
	n := m.c.Len()
	if len(c.Capacity) == 0 {
		return true
	}
	links := layered.Links(c)
	m.sequencing = sequencing{sigma: map[project.Pair]engine.Lit{}, linked: flow.Closure(links), leaf: newLeaf(c, m.budget+1)}
	m.weighTasks()
	m.s.SetVertices(n)
	for j := range n {
		for _, arc := range c.In[j] {
			m.s.Direct(arc.From, j, engine.True)
		}
	}
	if m.style.timed {
		m.addTimetables()
	}
	if !m.s.Settle() {
		return true
	}
	for j := 0; j < n && len(m.pairs) < 2*maxRootPairs; j++ {
		for i := range j {
			switch {
			case m.linked.Before(i, j) || m.linked.Before(j, i):
			case clash(c, i, j):
				m.forbid([]int{i, j}, nil)
			case c.Modes != nil:
				m.forbidPairByLevels(i, j)
			}
		}
		if ctx.Err() != nil {
			return false
		}
	}
	return true
}

// clash reports whether two tasks together exceed a capacity.
func clash(c *project.Compiled, i, j int) bool {
	for a, b := c.Uses[i], c.Uses[j]; len(a) > 0 && len(b) > 0; {
		switch k := a[0].Resource; {
		case k < b[0].Resource:
			a = a[1:]
		case k > b[0].Resource:
			b = b[1:]
		case a[0].Amount+b[0].Amount > c.Capacity[k]:
			return true
		default:
			a, b = a[1:], b[1:]
		}
	}
	return false
}

// before returns σ[i,j], which it creates if need be.
func (m *model) before(i, j int) engine.Lit {
	pair := project.Pair{From: i, To: j}
	if l, named := m.sigma[pair]; named {
		return l
	}
	l := engine.False
	if m.mayPrecede(i, j) && !m.linked.Before(j, i) {
		l = m.s.NewGuard(m.finish[i], m.start[j], m.finishLag[i])
	}
	m.sigma[pair] = l
	if l == engine.False {
		m.recorder.neverBefore(i, j)
		return l
	}
	m.pairs = append(m.pairs, openPair{pair, l})
	for len(m.pairOf) < int(l.Var()-m.named) {
		m.pairOf = append(m.pairOf, project.Pair{})
	}
	m.pairOf = append(m.pairOf, pair)
	m.s.Direct(i, j, l)
	m.s.Branch(l.Var(), m.importance(i, j))
	m.hintPair(openPair{pair, l})
	if m.c.Dated.Strict(i, j, m.c.Duration) {
		m.s.AddClause(l.Not(), m.start[i].Last().AtMost(m.c.Release[j]-1))
	}
	if reverse, named := m.sigma[project.Pair{From: j, To: i}]; named {
		m.s.AddClause(l.Not(), reverse.Not())
	}
	return l
}

// pairAt returns the pair whose σ is x, or else the zero pair.
func (m *model) pairAt(x engine.Var) project.Pair {
	if at := int(x) - int(m.named); 0 <= at && at < len(m.pairOf) {
		return m.pairOf[at]
	}
	return project.Pair{}
}

// forbid requires some pair of the set to be in order. If the set is too much only in some modes,
// those are given for each member, and it will also do that one member has another.
func (m *model) forbid(set []int, modes []subset) {
	m.clause = m.clause[:0]
	for _, among := range modes {
		if m.s.IsFact(among.lit.Not()) {
			return
		}
		m.clause = append(m.clause, among.lit.Not())
	}
	for k, i := range set {
		for _, j := range set[:k] {
			m.clause = append(m.clause, m.before(i, j), m.before(j, i))
		}
	}
	m.recorder.forbidden(set, modes)
	m.s.AddClause(m.clause...)
}
