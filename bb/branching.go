package bb

import (
	"math"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/recast"
)

// Better solutions tend to lie near good ones, so a guided search tries the incumbent's side of each
// decision first. Demirović, Chu and Stuckey (2018) call this solution-based phase saving.
//
// Let the incumbent run A from 0 to 2 and B from 3 to 5. Then σ[A,B] is tried true first, and σ[B,A]
// false first.

// A style is one way to run the tree search.
type style struct {
	engine.Config
	// timed adds time-table reasoning, and branches on times as well as on σ. It
	// pays where many tasks run at once, since forbidden sets are then large.
	timed bool
	// guided branches on σ towards a known solution, which finds better ones
	// sooner. Otherwise σ is tried true first: only that moves any bound, so proofs
	// are shorter.
	guided bool
}

// branching is what steers the decisions of a model.
type branching struct {
	style          style
	taskImportance []float64
	// The times of the solution that a guided search leans towards, if any.
	guideStart, guideFinish []int64
}

// weighTasks favours decisions on long and demanding tasks, but only a little:
// activity is the better guide. The mean importance is 1.
func (m *model) weighTasks() {
	var total float64
	m.taskImportance = make([]float64, m.c.Len())
	for j, uses := range recast.GreatestUses(m.c) {
		load := 0.1
		for _, use := range uses {
			load += float64(use.Amount) / float64(m.c.Capacity[use.Resource])
		}
		m.taskImportance[j] = math.Pow(float64(2*m.c.Duration[j]+m.c.Deviation[j])+0.2, 0.15) * math.Pow(load, 0.4)
		total += m.taskImportance[j]
	}
	for j := range m.taskImportance {
		m.taskImportance[j] *= float64(len(m.taskImportance)) / total
	}
}

// importance weighs a decision between two tasks. If they cannot overlap, both
// branches add an arc, which makes it worth more.
func (m *model) importance(i, j int) float64 {
	if clash(m.c, i, j) {
		return 1.3 * m.taskImportance[i] * m.taskImportance[j]
	}
	return m.taskImportance[i] * m.taskImportance[j]
}

func (m *model) hintPair(p openPair) {
	first := m.guideStart == nil || m.guideFinish[p.From] <= m.guideStart[p.To]
	m.s.Hint(p.sigma.Var(), boolValue(first))
}

// guide makes branching on σ lean towards tasks that start at the given times, and take the given ones.
func (m *model) guide(start func(j int) int64, durations []int64) {
	m.guideStart, m.guideFinish = m.guideStart[:0], m.guideFinish[:0]
	for j, duration := range durations {
		at := start(j)
		m.guideStart, m.guideFinish = append(m.guideStart, at), append(m.guideFinish, m.c.Dated.Line(j).Add(at, duration))
	}
	for _, p := range m.pairs {
		m.hintPair(p)
	}
}

// follow makes branching lean towards a solution, as far as the style does.
func (m *model) follow(c *candidate) {
	if m.style.guided {
		m.guide(c.times.WorstStart, c.graph.Project().Duration)
	}
	m.hintModes(func(j int) int { return c.Modes[j] })
	for j, h := range m.anchor {
		if h != 0 {
			m.s.Hint(h.Var(), boolValue(c.times.Anchored(j)))
		}
		for g := 0; m.style.timed && g <= m.budget; g++ {
			m.s.Hint(m.finish[j].At(g), c.times.Finish(j, g)-m.finishLag[j])
			m.s.Hint(m.start[j].At(g), c.times.Start(j, g))
		}
	}
}

func boolValue(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
