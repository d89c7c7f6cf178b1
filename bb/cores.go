package bb

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
)

// A descent says nothing of the bound until it ends. Core-guided search improves the bound step by
// step, from small conflicts among the anchors. OLL is due to Andres, Kaufmann, Matheis and Schaub
// (2012); Morgado, Dodaro and Marques-Silva (2014) brought it to MaxSAT.
//
// Let A, B and C weigh 1 each, and let no two of them be anchored together. The bound starts at 3. The
// core {A, B} lowers it to 2, and "one of A and B" takes their place. That and C are the next core,
// which lowers it to 1.

// A coreSearch lowers the bound on the anchored weight from above, by the OLL
// algorithm of core-guided MaxSAT.
//
// It assumes that all its soft literals hold, at first that every task is anchored.
// When that fails, the engine names a core: some of them, of which one at least must be
// given up. The bound drops by their least weight, and that much of each is replaced by
// one soft literal, that no second of them is given up. At all times the weight of a
// solution is at most bound, less the weight of each soft literal that it breaks.
type coreSearch struct {
	softs []soft
	bound int64
	// heavy is the least weight of the soft literals that are assumed.
	heavy       int64
	assumptions []engine.Lit
}

type soft struct {
	lit    engine.Lit
	weight int64
	count  int64 // for a soft on a sum, the number of terms that it asks for
}

func newCoreSearch(m *model) *coreSearch {
	cs := &coreSearch{bound: m.sureWeight}
	for j, h := range m.anchor {
		if h != 0 {
			weight := m.c.Weight[j]
			cs.softs = append(cs.softs, soft{lit: h, weight: weight})
			cs.bound += weight
			cs.heavy = max(cs.heavy, weight)
		}
	}
	return cs
}

// findCore searches until it has a core or a solution, or reaches the given work.
func (t *tree) findCore(ctx context.Context, until int64) engine.Status {
	if t.cores == nil {
		t.cores = newCoreSearch(t.m)
	}
	cs := t.cores
	s := t.m.s
	cs.assumptions = cs.assumptions[:0]
	for _, w := range cs.softs {
		if w.weight >= cs.heavy {
			cs.assumptions = append(cs.assumptions, w.lit)
		}
	}
	status := t.search(ctx, until, cs.assumptions...)
	switch status {
	case engine.Leaf:
		cs.heavy /= 4
	case engine.Refuted:
		cs.relax(t.m, t.shrink(ctx, slices.Clone(s.Core())))
		t.prove(-cs.bound)
	}
	s.Charge(20 * len(cs.softs))
	cs.harden(t.m, -t.cutoff)
	return status
}

// shrinkWork is the work spent on trying to drop one literal from a core.
const shrinkWork = 300_000

// shrink drops from a core each literal that a short search shows it can do without.
func (t *tree) shrink(ctx context.Context, lits []engine.Lit) []engine.Lit {
	s := t.m.s
	limit := s.Work() + 30*shrinkWork
	for at := len(lits) - 1; at >= 0 && len(lits) > 1 && s.Work() < limit && ctx.Err() == nil; at-- {
		rest := slices.Delete(slices.Clone(lits), at, at+1)
		if t.search(ctx, s.Work()+shrinkWork, rest...) == engine.Refuted {
			lits = slices.DeleteFunc(rest, func(l engine.Lit) bool { return !slices.Contains(s.Core(), l) })
			at = min(at, len(lits))
		}
	}
	return lits
}

// relax accounts for a core, which must be the last that the engine found.
func (cs *coreSearch) relax(m *model, lits []engine.Lit) {
	inCore := func(w soft) bool { return slices.Contains(lits, w.lit) }
	least := int64(noCost)
	for _, w := range cs.softs {
		if inCore(w) {
			least = min(least, w.weight)
		}
	}
	cs.bound -= least
	for k, w := range slices.Clone(cs.softs) {
		if inCore(w) {
			cs.softs[k].weight -= least
			if w.count > 1 {
				cs.add(soft{w.lit.Var().AtLeast(w.count - 1), least, w.count - 1})
			}
		}
	}
	cs.softs = slices.DeleteFunc(cs.softs, func(w soft) bool { return w.weight == 0 })
	clause := make([]engine.Lit, len(lits))
	terms := make([]engine.Term, len(lits))
	for k, l := range lits {
		clause[k] = l.Not()
		terms[k] = engine.Term{Lit: l, Weight: 1}
	}
	m.recorder.because(coreSlot)
	m.s.AddClause(clause...)
	if len(lits) > 1 {
		sum := m.s.NewSum(terms)
		count := int64(len(lits) - 1)
		m.recorder.counted(sum, least, lits)
		m.s.AddClause(sum.AtMost(count))
		cs.add(soft{sum.AtLeast(count), least, count})
	}
}

func (cs *coreSearch) add(w soft) {
	if at := slices.IndexFunc(cs.softs, func(other soft) bool { return other.lit == w.lit }); at >= 0 {
		cs.softs[at].weight += w.weight
		return
	}
	cs.softs = append(cs.softs, w)
}

// harden requires each soft literal that no solution heavier than the incumbent can break.
func (cs *coreSearch) harden(m *model, incumbent int64) {
	for _, w := range cs.softs {
		if cs.bound-w.weight <= incumbent && !m.s.IsFact(w.lit) {
			m.recorder.because(rewrittenSlot)
			m.s.AddClause(w.lit)
		}
	}
}
