package engine

import "slices"

// A checker could confirm a learned clause by assuming its negation and propagating every clause
// (Goldberg and Novikov, 2003). Naming the clauses to use, as the LRAT format does (Cruz-Filipe and
// others, 2017), spares it the watch lists.
//
// If clause 1 is ¬x ∨ y and clause 2 is ¬x ∨ ¬y, then ¬x is logged as following by 1 and 2.

// A Log hears how each clause and each fact comes about, so that a checker which knows only
// the arcs can follow. It must not keep a slice.
//
// Each by lists the clauses and sums to apply, in order, with the arcs propagated before and
// after each. A clause goes by the number that Clause gave it, and the k-th sum by ^k. What a
// [Propagator] of the caller's implies is not accounted for.
type Log interface {
	// Learned gets a clause whose negation conflicts.
	Learned(clause []Lit, by []int32) (number int32)
	// Added gets what is left at the root of a clause that the caller adds.
	Added(clause []Lit) (number int32)
	// Core gets assumptions that conflict.
	Core(assumptions []Lit, by []int32)
	// Facts gets what has propagated at the root.
	Facts(by []int32)
	// Deleted gets a number that no list will hold again.
	Deleted(number int32)
}

// logging is what a solver keeps for its Log. Without one it stays empty.
type logging struct {
	numbers []int32 // by clauseRef
	latest  int32   // the number of the clause that is about to be stored
	relied  []int32 // the entries that the present analysis has explained
	clashed []int32 // the clause or sum of the last conflict, if it has one
	by      []int32
}

// appendCause appends the number of the clause or the sum that set an entry, if one did.
func (s *Solver) appendCause(by []int32, e *entry) []int32 {
	switch e.cause {
	case byClause:
		return append(by, s.numbers[e.why])
	case bySum:
		return append(by, ^int32(e.why&sumMask))
	}
	return by
}

func (s *Solver) rely(at int32) {
	if s.Log != nil {
		s.relied = append(s.relied, at)
	}
}

// derivation returns the causes of the entries that were relied on, and then that of the conflict.
// It must come before the trail is undone.
func (s *Solver) derivation() []int32 {
	slices.Sort(s.relied)
	s.by = s.by[:0]
	for _, at := range slices.Compact(s.relied) {
		s.by = s.appendCause(s.by, &s.trail[at])
	}
	s.by = append(s.by, s.clashed...)
	s.relied = s.relied[:0]
	s.clashed = s.clashed[:0]
	return s.by
}

// logFacts must come before the trail of the root is forgotten, and when the root conflicts.
func (s *Solver) logFacts() {
	if s.Log == nil {
		return
	}
	for at := range s.trail {
		s.rely(int32(at))
	}
	by := s.derivation()
	if len(by) > 0 {
		s.Log.Facts(by)
	}
}

func (s *Solver) logStored(c clauseRef) {
	if s.Log != nil {
		s.numbers = append(s.numbers, make([]int32, max(0, int(c)+1-len(s.numbers)))...)
		s.numbers[c] = s.latest
	}
}
