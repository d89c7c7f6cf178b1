package bb

import (
	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// Where a task can use one resource or another, its least demand for each is 0, and the simplex bound sees
// no work at all. So each resource's work, duration times demand, is summed over the chosen modes. It must
// fit into the capacity times the makespan.
//
// Let four tasks each need 3 days of one of two machines. A makespan of 5 gives each machine room
// for one of them, so after two choices the other tasks have no mode left.

// A workload ties the work of one resource to the makespan.
type workload struct {
	makespan engine.Var
	// saved is at most by how much the work falls short of most.
	saved          engine.Var
	most, capacity int64
}

// maxWorkload keeps the sums within the range of the engine.
const maxWorkload = 1 << 38

// addWorkloads states one for each resource. A certificate has no rule for them, and a window has no use.
func (m *model) addWorkloads() {
	if m.recorder != nil || m.roles != nil {
		return
	}
	for k, capacity := range m.c.Capacity {
		if m.c.Horizon+1 < maxWorkload/max(capacity, 1) && capacity > 0 {
			m.addWorkload(k)
		}
	}
}

func (m *model) addWorkload(resource int) {
	terms, most := m.savings(func(mode *project.CompiledMode) int64 { return mode.Duration * recast.Amount(mode.Uses, resource) })
	for j, uses := range m.c.Uses {
		if m.c.Modes[j] == nil && !m.c.Dated.IsPeriod(j) {
			most += m.c.Duration[j] * recast.Amount(uses, resource)
		}
	}
	capacity := m.c.Capacity[resource]
	saved := m.s.NewSumFrom(max(0, most-capacity*m.deadline), terms)
	if !m.anchoring {
		m.s.AddPropagator(&workload{m.value, saved, most, capacity}, []engine.Lit{m.value.AtMost(0), saved.AtMost(0)})
	}
}

// Propagate keeps most − saved ≤ capacity × makespan.
func (w *workload) Propagate(s *engine.Solver) bool {
	longest := s.Max(w.makespan)
	if !s.Imply(w.saved.AtLeast(w.most-w.capacity*longest), []engine.Lit{w.makespan.AtMost(longest)}) {
		return false
	}
	if w.most <= s.Max(w.saved) {
		return true
	}
	tooShort := (w.most - s.Max(w.saved) - 1) / w.capacity
	return s.Imply(w.makespan.AtLeast(tooShort+1), []engine.Lit{w.saved.AtMost(w.most - w.capacity*tooShort - 1)})
}
