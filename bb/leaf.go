package bb

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/project"
)

// Most pairs have no σ, so the decisions of a leaf do not make a whole order. The rest is read off the
// earliest times: any arc that delays nothing is free. Package flow then says whether that order is
// sufficient.
//
// Let A finish at 2, or at 3 after one overrun. If B starts at 3 in both layers, A is before B. If C
// starts at 2 in both, A is not before C, although they do not overlap in the baseline.

// A leaf holds the order that the earliest times allow when no decision is left.
type leaf struct {
	// chosen is the project with the uses of the modes at the leaf.
	chosen *project.Compiled
	order  *flow.Order
	list   []int
	router *flow.Router

	times, key []int64
	preds      [][]int
	sets       []overload
}

// An overload is a forbidden set, with the modes in which it is one. Those are read at the leaf, since a new clause backtracks.
type overload struct {
	tasks []int
	modes []subset
}

const (
	// setsPerResource caps the forbidden sets that one leaf adds for each resource.
	setsPerResource = 4
	// maxForbidden caps the size of a set, whose clause needs a variable for each pair.
	maxForbidden = 150
)

func newLeaf(c *project.Compiled, layers int) leaf {
	n := c.Len()
	chosen := *c
	chosen.Uses = slices.Clone(c.Uses)
	return leaf{
		chosen: &chosen,
		order:  flow.NewOrder(n),
		router: flow.NewRouter(&chosen),
		times:  make([]int64, 2*n*layers),
		key:    make([]int64, n),
		preds:  make([][]int, n),
	}
}

// fits reports whether the order that the leaf's times allow is sufficient. If
// not, it branches on an overload or adds forbidden sets that the order breaks.
func (m *model) fits() bool {
	if m.router == nil {
		return true
	}
	if m.branchOnOverload() {
		return false
	}
	for j, k := range m.chosenModes() {
		if modes := m.c.Modes[j]; modes != nil {
			m.chosen.Uses[j] = modes[k].Uses
		}
	}
	m.readOrder()
	m.sets = m.sets[:0]
	for k := range m.c.Capacity {
		limit := len(m.sets) + setsPerResource
		m.router.Route(m.order, m.list, k, func(set []int) bool {
			slices.Sort(set)
			if !slices.ContainsFunc(m.sets, func(other overload) bool { return slices.Equal(set, other.tasks) }) {
				m.sets = append(m.sets, overload{set, m.levelsBehind(set, k)})
			}
			return len(m.sets) < limit
		})
	}
	for _, set := range m.sets {
		m.overgrown = m.overgrown || len(set.tasks) > maxForbidden || m.s.Full()
		if !m.overgrown {
			m.forbid(set.tasks, set.modes)
		}
	}
	return len(m.sets) == 0
}

// listTasks lists the users of resources by start, in a topological order of the
// links and the true σ. Times alone can contradict those where durations are zero
// or lags negative.
func (m *model) listTasks() {
	n := m.c.Len()
	for j := range n {
		m.preds[j] = m.preds[j][:0]
		m.key[j] = 0
		for _, arc := range m.c.In[j] {
			m.preds[j] = append(m.preds[j], arc.From)
		}
		for g := range m.budget + 1 {
			m.key[j] += m.s.Min(m.start[j].At(g))
		}
	}
	for _, p := range m.pairs {
		if m.s.IsTrue(p.sigma) {
			m.preds[p.To] = append(m.preds[p.To], p.From)
		}
	}
	m.list, _ = dag.Sort(n, func(j int) int { return len(m.preds[j]) }, func(j, k int) int { return m.preds[j][k] })
	for _, j := range m.list {
		for _, i := range m.preds[j] {
			m.key[j] = max(m.key[j], m.key[i])
		}
	}
	m.list = slices.DeleteFunc(m.list, func(j int) bool { return len(m.chosen.Uses[j]) == 0 })
	slices.SortStableFunc(m.list, func(i, j int) int {
		return cmp.Or(cmp.Compare(m.roleOf(i), m.roleOf(j)), cmp.Compare(m.key[i], m.key[j]))
	})
}

// readOrder puts i before j when it is listed earlier, and finishes by the start of j in every layer.
func (m *model) readOrder() {
	m.listTasks()
	n := m.c.Len()
	layers := m.budget + 1
	starts, finishes := m.times[:n*layers], m.times[n*layers:]
	for _, j := range m.list {
		for g := range layers {
			starts[j*layers+g], finishes[j*layers+g] = m.s.Min(m.start[j].At(g)), m.s.Min(m.finish[j].At(g))+m.finishLag[j]
		}
	}
	m.order.Clear()
	for at, j := range m.list {
		start := starts[j*layers:][:layers]
		for _, i := range m.list[:at] {
			var early int64
			for g, finish := range finishes[i*layers:][:layers] {
				early |= start[g] - finish
			}
			if m.c.Dated.Strict(i, j, m.c.Duration) {
				early |= start[0] - 1 - starts[(i+1)*layers-1]
			}
			if early >= 0 && m.mayPrecede(i, j) {
				m.order.Put(i, j)
			}
		}
	}
	m.s.Charge(len(m.list)*len(m.list)*(2+layers/2) + n*200*len(m.c.Capacity) + 5*len(m.pairs))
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
