package bb

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// The objective says nothing of what a plan consumes, so a search may end on one that pays for a second
// shift which gains nothing. A last pass gives back what it can without changing the order of work.
//
// Let A and B run side by side, and let A take 5 days. If B was sped up from 4 days to 2, it is slowed down again.

// thriftWork caps that pass.
const thriftWork = 200_000_000

// economize replaces the incumbent by one that costs no more, and consumes less. The workers must have ended.
func (b *board) economize() {
	best := b.best.Load()
	if best == nil || len(b.c.Stock) == 0 {
		return
	}
	tries := thriftWork / (2 * b.evaluationWork(best.Solution))
	for j, modes := range b.c.Modes {
		for k := 0; k < len(modes) && tries > 0; k++ {
			if !isThriftier(&modes[k], &modes[best.Modes[j]]) {
				continue
			}
			tries--
			cheaper := Solution{Sequence: best.Sequence, Anchored: best.Anchored, Modes: slices.Clone(best.Modes)}
			cheaper.Modes[j] = k
			if next := b.evaluate(cheaper); next != nil && next.cost == best.cost {
				best = next
			}
		}
	}
	b.best.Store(best)
}

// isThriftier reports whether a mode consumes less than the present one, and can take its place in any sequence.
func isThriftier(mode, present *project.CompiledMode) bool {
	keepsItsLength := mode.Duration > 0 || len(present.Uses) == 0 // a sequence arc could hold a task of no length past a break
	return keepsItsLength && within(mode.Uses, present.Uses) &&
		within(mode.Consumes, present.Consumes) && !within(present.Consumes, mode.Consumes)
}

func within(uses, limits []project.Use) bool {
	return !slices.ContainsFunc(uses, func(use project.Use) bool { return use.Amount > recast.Amount(limits, use.Resource) })
}
