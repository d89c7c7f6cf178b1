package engine

import (
	"cmp"
	"slices"
)

// A sum is a pseudo-Boolean constraint, propagated by its slack. It stands in for the many clauses
// that would say the same, and makes the one that a conflict needs on demand.
//
// Let three terms weigh 3, 2 and 2, and let the sum be at least 4. Once the first is false only 4 is
// possible, so both others become true.

// A Term is a literal with a positive weight.
type Term struct {
	Lit    Lit
	Weight int64
}

// A sum keeps a variable at or below the weight of the true terms.
type sum struct {
	index  uint64
	result Var
	terms  []Term
	total  int64
	lost   []lostTerm // scratch
}

type lostTerm struct {
	Term
	at int32
}

// An entry packs a sum's index below a total. There are fewer sums than variables,
// and the total is a bound on one.
const (
	sumBits = 22
	sumMask = 1<<sumBits - 1
)

// NewSum returns a variable that is at most the total weight of the terms that
// hold, so that a lower bound on it demands that much. It returns to the root.
func (s *Solver) NewSum(terms []Term) Var {
	s.backtrack(0)
	c := &sum{index: uint64(len(s.sums)), terms: slices.Clone(terms)}
	triggers := make([]Lit, 0, len(terms)+1)
	for _, t := range terms {
		c.total += t.Weight
		triggers = append(triggers, t.Lit.Not())
	}
	c.result = s.NewVar(0, c.total)
	s.sums = append(s.sums, c)
	s.AddPropagator(c, append(triggers, c.result.AtLeast(0)))
	return c.result
}

// Propagate lowers the result to the weight still possible, and makes true each
// term that the result cannot do without.
func (c *sum) Propagate(s *Solver) bool {
	s.work += int64(len(c.terms)) * 3
	possible := c.total
	heaviest := int64(0)
	for _, t := range c.terms {
		if s.IsFalse(t.Lit) {
			possible -= t.Weight
		} else {
			heaviest = max(heaviest, t.Weight)
		}
	}
	if possible < s.Max(c.result) && !s.set(c.result.AtMost(possible), bySum, c.index) {
		return false
	}
	demanded := s.Min(c.result)
	if possible-heaviest >= demanded {
		return true
	}
	for _, t := range c.terms {
		if possible-t.Weight < demanded && !s.IsTrue(t.Lit) && !s.IsFalse(t.Lit) {
			s.set(t.Lit, bySum, uint64(demanded)<<sumBits|c.index)
		}
	}
	return true
}

// explain blames l on the earliest false terms that are enough for it.
func (c *sum) explain(s *Solver, dst []Lit, l Lit, at int32, demanded int64) []Lit {
	excess := c.total + l.value() // the weight that must be lost for l to follow
	if l.Var() != c.result {
		dst = append(dst, c.result.AtLeast(demanded))
		excess = c.total - demanded + 1
	}
	c.lost = c.lost[:0]
	for _, t := range c.terms {
		switch not := t.Lit.Not(); {
		case s.IsFact(not) || t.Lit == s.trail[at].lit:
			excess -= t.Weight
		case s.IsTrue(not):
			if since := s.find(not); since < at {
				c.lost = append(c.lost, lostTerm{t, since})
			}
		}
	}
	slices.SortFunc(c.lost, func(a, b lostTerm) int { return cmp.Compare(a.at, b.at) })
	for k := 0; excess > 0; k++ {
		dst = append(dst, c.lost[k].Lit.Not())
		excess -= c.lost[k].Weight
	}
	return dst
}
