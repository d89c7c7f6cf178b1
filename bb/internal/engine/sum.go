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
	// Chained says that it can be false only if the term before it is. The caller's clauses must see to
	// that. Losing it then costs the weight of that one too.
	Chained bool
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
func (s *Solver) NewSum(terms []Term) Var { return s.NewSumFrom(0, terms) }

// NewSumFrom is NewSum for a variable with a lower bound.
func (s *Solver) NewSumFrom(least int64, terms []Term) Var {
	s.backtrack(0)
	c := &sum{index: uint64(len(s.sums)), terms: slices.Clone(terms)}
	triggers := make([]Lit, 0, len(terms)+1)
	for _, t := range terms {
		c.total += t.Weight
		triggers = append(triggers, t.Lit.Not())
	}
	c.result = s.NewVar(least, c.total)
	s.sums = append(s.sums, c)
	s.AddPropagator(c, append(triggers, c.result.AtLeast(0)))
	return c.result
}

// Propagate lowers the result to the weight still possible, and makes true each
// term that the result cannot do without.
func (c *sum) Propagate(s *Solver) bool {
	s.work += int64(len(c.terms)) * 3
	possible := c.total
	var heaviest, stake int64
	for _, t := range c.terms {
		if !t.Chained {
			stake = 0
		}
		if s.IsFalse(t.Lit) {
			possible -= t.Weight
		} else {
			stake += t.Weight
			heaviest = max(heaviest, stake)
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
		if !t.Chained {
			stake = 0
		}
		if s.IsFalse(t.Lit) {
			continue
		}
		stake += t.Weight
		if possible-stake < demanded && !s.IsTrue(t.Lit) {
			s.set(t.Lit, bySum, uint64(demanded)<<sumBits|c.index)
		}
	}
	return true
}

// explain blames l on the earliest false terms that are enough for it, without those that it can then spare.
func (c *sum) explain(s *Solver, dst []Lit, l Lit, at int32, demanded int64) []Lit {
	excess := c.total + l.value() // the weight that must be lost for l to follow
	if l.Var() != c.result {
		dst = append(dst, c.result.AtLeast(demanded))
		excess = c.total - demanded + 1
	}
	c.lost = c.lost[:0]
	var atStake bool // the term is l, or is lost with it
	for _, t := range slices.Backward(c.terms) {
		atStake = atStake || t.Lit == s.trail[at].lit
		switch not := t.Lit.Not(); {
		case s.IsFact(not) || atStake:
			excess -= t.Weight
		case s.IsTrue(not):
			if since := s.find(not); since < at {
				c.lost = append(c.lost, lostTerm{t, since})
			}
		}
		atStake = atStake && t.Chained
	}
	slices.SortFunc(c.lost, func(a, b lostTerm) int { return cmp.Compare(a.at, b.at) })
	count := 0
	for ; excess > 0; count++ {
		excess -= c.lost[count].Weight
	}
	first := len(dst)
	for _, t := range slices.Backward(c.lost[:count]) {
		if excess+t.Weight <= 0 {
			excess += t.Weight
		} else {
			dst = append(dst, t.Lit.Not())
		}
	}
	slices.Reverse(dst[first:])
	return dst
}
