package bb

import (
	"cmp"
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/internal/tune"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// sequencing is the part of a model that deals with resources.
type sequencing struct {
	sigma      []engine.Lit // by from·n + to; 0 until a clause names the pair
	either     []engine.Lit
	pairs      []project.Pair // those that have a variable
	pairOf     []project.Pair // by variable, counted from model.named
	linked     *flow.Order    // what the links put in order
	guideOrder *flow.Order

	// The order that the current leaf's times allow.
	order  *flow.Order
	list   []int
	router *flow.Router

	times      []int64
	key        []int64
	preds      [][]int
	sets       [][]int
	clause     []engine.Lit
	Sets       int
	timetables []*timetable
}

// addResources states the forbidden sets of two tasks. It reports false if ctx ends first.
func (m *model) addResources(ctx context.Context) bool {
	c, n := m.c, m.c.Len()
	if len(c.Capacity) == 0 {
		return true
	}
	links, _ := layered.New(c, nil)
	m.sequencing = sequencing{
		sigma: make([]engine.Lit, n*n), either: make([]engine.Lit, n*n*pairVars), linked: flow.Closure(links), order: flow.NewOrder(n), router: flow.NewRouter(c),
		times: make([]int64, 2*n*(m.budget+1)), key: make([]int64, n), preds: make([][]int, n),
	}
	m.s.SetVertices(n)
	for j := range n {
		for _, arc := range c.In[j] {
			m.s.Direct(arc.From, j, engine.True)
		}
	}
	if m.style.timetable {
		m.addTimetables()
	}
	if m.style.bounds {
		for j := range n {
			for g := range m.budget + 1 {
				m.s.Branch(m.start[j].At(g))
				m.s.Branch(m.finish[j].At(g))
			}
		}
	}
	if !m.s.Settle() {
		return true
	}
	for j := range n {
		for i := range j {
			if !m.linked.Before(i, j) && !m.linked.Before(j, i) && clash(c, i, j) {
				m.forbid([]int{i, j})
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
	n := m.c.Len()
	if l := m.sigma[i*n+j]; l != 0 {
		return l
	}
	l := engine.False
	if m.mayPrecede(i, j) && !m.linked.Before(j, i) {
		l = m.s.NewGuard(m.finish[i], m.start[j], m.finishLag[i])
	}
	if m.sigma[i*n+j] = l; l == engine.False {
		return l
	}
	pair := project.Pair{From: i, To: j}
	m.pairs = append(m.pairs, pair)
	for len(m.pairOf) < int(l.Var()-m.named) {
		m.pairOf = append(m.pairOf, project.Pair{})
	}
	m.pairOf = append(m.pairOf, pair)
	m.s.Direct(i, j, l)
	m.s.Branch(l.Var())
	m.hintPair(pair)
	if reverse := m.sigma[j*n+i]; reverse != 0 {
		m.s.AddClause(l.Not(), reverse.Not())
	}
	return l
}

func (m *model) hintPair(p project.Pair) {
	x := m.sigma[p.From*m.c.Len()+p.To].Var()
	if m.when != nil {
		m.s.Hint(x, boolValue(m.when[p.From]+float64(m.c.Duration[p.From]) <= m.when[p.To]))
		m.s.Prefer(x, m.rng.Float64())
	}
	if m.guide == nil {
		return
	}
	switch m.style.hint & 3 {
	case 0:
		m.s.Hint(x, boolValue(m.guideOrder.Before(p.From, p.To)))
	case 1:
		m.s.Hint(x, 0)
	case 2:
		m.s.Hint(x, 1)
	case 3:
		m.s.Hint(x, boolValue(m.guide.times.Baseline(p.From) < m.guide.times.Baseline(p.To)))
	}
}

func (m *model) ordered(i, j int) engine.Lit {
	at := min(i, j)*m.c.Len() + max(i, j)
	if m.either[at] == 0 {
		a, b := m.before(i, j), m.before(j, i)
		switch {
		case a == engine.False:
			m.either[at] = b
		case b == engine.False:
			m.either[at] = a
		default:
			o := m.s.NewBool()
			for len(m.pairOf) < int(o.Var()-m.named) {
				m.pairOf = append(m.pairOf, project.Pair{})
			}
			m.pairOf = append(m.pairOf, project.Pair{From: -1 - i, To: j})
			m.either[at] = o
			m.s.AddClause(o.Not(), a, b)
			m.s.AddClause(o, a.Not())
			m.s.AddClause(o, b.Not())
			if pairVars > 1 {
				m.s.Branch(o.Var())
			}
		}
	}
	return m.either[at]
}

// forbid requires some pair of the set to be in order.
func (m *model) forbid(set []int) {
	m.Sets++
	m.clause = m.clause[:0]
	for k, i := range set {
		for _, j := range set[:k] {
			if pairVars > 0 {
				m.clause = append(m.clause, m.ordered(i, j))
				continue
			}
			m.clause = append(m.clause, m.before(i, j), m.before(j, i))
		}
	}
	m.s.AddClause(m.clause...)
}

var maxSets = tune.I("SETS", 4)
var leafBranch = tune.I("LEAFB", 1)

// fits reports whether the order that the leaf's times allow is sufficient. If
// not, it adds forbidden sets that the order breaks.
func (m *model) fits() bool {
	if m.router == nil {
		return true
	}
	if m.style.bounds && m.style.timetable && leafBranch > 0 && m.branchOnOverload() {
		return false
	}
	m.readOrder()
	m.sets = m.sets[:0]
	for k := range m.c.Capacity {
		limit := len(m.sets) + maxSets
		m.router.Route(m.order, m.list, k, func(set []int) bool {
			slices.Sort(set)
			if !slices.ContainsFunc(m.sets, func(other []int) bool { return slices.Equal(set, other) }) {
				m.sets = append(m.sets, set)
			}
			return len(m.sets) < limit
		})
	}
	for _, set := range m.sets {
		m.forbid(set)
	}
	return len(m.sets) == 0
}

// readOrder puts i before j when i finishes by the start of j in every layer.
// It keeps to one topological order of the links and the true σ, since times
// alone can contradict those where durations are zero or lags negative.
func (m *model) readOrder() {
	n, layers := m.c.Len(), m.budget+1
	starts, finishes := m.times[:n*layers], m.times[n*layers:]
	for j := range n {
		m.preds[j], m.key[j] = m.preds[j][:0], 0
		for _, arc := range m.c.In[j] {
			m.preds[j] = append(m.preds[j], arc.From)
		}
		for g := range layers {
			starts[j*layers+g], finishes[j*layers+g] = m.s.Min(m.start[j].At(g)), m.s.Min(m.finish[j].At(g))+m.finishLag[j]
			m.key[j] += starts[j*layers+g]
		}
	}
	for _, p := range m.pairs {
		if m.s.IsTrue(m.sigma[p.From*n+p.To]) {
			m.preds[p.To] = append(m.preds[p.To], p.From)
		}
	}
	m.list, _ = dag.Sort(n, func(j int) int { return len(m.preds[j]) }, func(j, k int) int { return m.preds[j][k] })
	for _, j := range m.list {
		for _, i := range m.preds[j] {
			m.key[j] = max(m.key[j], m.key[i])
		}
	}
	m.list = slices.DeleteFunc(m.list, func(j int) bool { return len(m.c.Uses[j]) == 0 })
	slices.SortStableFunc(m.list, func(i, j int) int {
		return cmp.Or(cmp.Compare(m.roleOf(i), m.roleOf(j)), cmp.Compare(m.key[i], m.key[j]))
	})
	m.order.Clear()
	for at, j := range m.list {
		start := starts[j*layers:][:layers]
		for _, i := range m.list[:at] {
			var early int64
			for g, finish := range finishes[i*layers:][:layers] {
				early |= start[g] - finish
			}
			if early >= 0 && m.mayPrecede(i, j) {
				m.order.Put(i, j)
			}
		}
	}
	m.s.Charge(n*n*(2+layers/2) + n*200*len(m.c.Capacity) + 5*len(m.pairs))
}

// handovers returns a flow of each resource at a leaf that fits.
func (m *model) handovers() [][]flow.Handover {
	flows := make([][]flow.Handover, len(m.c.Capacity))
	for k := range flows {
		m.router.Route(m.order, m.list, k, nil)
		flows[k] = m.router.Flow(nil)
	}
	return flows
}

// sequenceOf returns the distinct arcs along which resources flow.
func sequenceOf(flows [][]flow.Handover) []project.Pair {
	var keys []uint64
	for _, handovers := range flows {
		for _, h := range handovers {
			if h.From != flow.Pool {
				keys = append(keys, uint64(h.To)<<32|uint64(h.From))
			}
		}
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	sequence := make([]project.Pair, len(keys))
	for k, key := range keys {
		sequence[k] = project.Pair{From: int(uint32(key)), To: int(key >> 32)}
	}
	return sequence
}
