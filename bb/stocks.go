package bb

import (
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/project"
)

// A consumed resource is a sum over the levels that tasks stay under. Each sum alone misses that a task must
// draw on one resource or on another, so a blend of them is stated too: a surrogate constraint (Glover, 1968).
//
// Let three tasks each need 4 of cash or 4 of credit, and let there be 5 of each. Either sum is content
// if all three use the other. Their blend has 10 for a need of 12, which ends the search at the root.

// addStocks states the consumed resources that can run out.
func (m *model) addStocks() {
	binding := make([]bool, len(m.c.Stock))
	for k := range m.c.Stock {
		alone := make([]int64, len(m.c.Stock))
		alone[k] = 1
		binding[k] = m.addStock(alone)
	}
	if blend := heuristics.BlendStocks(m.c, binding); blend != nil {
		m.addStock(blend)
	}
}

// addStock states a blend of the consumed resources, given as a factor for each. It reports whether that can run out.
func (m *model) addStock(factors []int64) bool {
	var left int64
	for k, factor := range factors {
		left += factor * m.c.Stock[k]
	}
	consumed := func(mode *project.CompiledMode) (total int64) {
		for _, use := range mode.Consumes {
			total += factors[use.Resource] * use.Amount
		}
		return total
	}
	terms, most := m.savings(consumed)
	if most <= left {
		return false
	}
	m.recorder.stock(factors, len(terms))
	m.s.NewSumFrom(most-left, terms)
	return true
}

// savings returns the total of a quantity if each task that has modes takes its most, and
// a term for each level, which saves a part of that if the task stays under it.
func (m *model) savings(quantity func(*project.CompiledMode) int64) (terms []engine.Term, most int64) {
	for j, modes := range m.c.Modes {
		if !slices.ContainsFunc(modes, func(mode project.CompiledMode) bool { return quantity(&mode) > 0 }) {
			continue
		}
		levels := m.levels(j, quantity)
		most += levels[len(levels)-1].value
		for k := 1; k < len(levels); k++ {
			terms = append(terms, engine.Term{Lit: levels[k].lit.Not(), Weight: levels[k].value - levels[k-1].value, Chained: k > 1})
		}
	}
	return terms, most
}
