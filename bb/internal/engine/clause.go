package engine

import (
	"math"
	"slices"
)

// A clauseRef is the offset of a clause in the arena: one header word, then the
// literals, no two on the same view. The first two are watched, and a clause
// that is a reason has the implied literal first.
type clauseRef uint32

// The header packs the size, the glue and the conflict at which the clause last helped.
// The glue saturates, and the conflict wraps; both only rank clauses for deletion.
const (
	sizeBits = 22
	glueBits = 10
	maxGlue  = 1<<glueBits - 1
	// permanent is the glue of a clause that is part of the problem.
	permanent = 0
)

func (s *Solver) lits(c clauseRef) []Lit {
	size := clauseRef(s.arena[c] & (1<<sizeBits - 1))
	return s.arena[c+1 : c+1+size]
}

func (s *Solver) glue(c clauseRef) int       { return int(s.arena[c] >> sizeBits & maxGlue) }
func (s *Solver) lastUse(c clauseRef) uint32 { return uint32(s.arena[c] >> 32) }

func (s *Solver) touch(c clauseRef) {
	s.arena[c] = s.arena[c]&(1<<32-1) | Lit(s.conflicts)<<32
}

// store adds a clause of two or more literals and watches the first two.
func (s *Solver) store(lits []Lit, glue int) clauseRef {
	if len(lits) >= 1<<sizeBits || int64(len(s.arena)+len(lits)) >= math.MaxUint32 {
		panic("engine: the clauses are too large")
	}
	c := clauseRef(len(s.arena))
	s.arena = append(s.arena, Lit(s.conflicts)<<32|Lit(min(glue, maxGlue))<<sizeBits|Lit(len(lits)))
	s.arena = append(s.arena, lits...)
	s.enlist(c)
	s.logStored(c)
	return c
}

// enlist watches and counts a clause of the arena.
func (s *Solver) enlist(c clauseRef) {
	lits := s.lits(c)
	s.watch(lits[0], watcher{lits[1], c})
	s.watch(lits[1], watcher{lits[0], c})
	if s.glue(c) == permanent {
		s.permanentWords += 1 + len(lits)
	} else {
		s.learned++
	}
}

// AddClause requires one of the literals to hold. It backtracks as far as the
// clause demands.
func (s *Solver) AddClause(lits ...Lit) { s.AddLearned(lits, permanent) }

// AddLearned is like AddClause for a clause that the constraints imply, such as
// one that another solver learned. It may be deleted again; the lower its glue,
// the later.
func (s *Solver) AddLearned(lits []Lit, glue int) {
	clause, satisfied := s.simplify(append(s.buffer[:0], lits...))
	s.buffer = clause
	if satisfied || s.unsat {
		return
	}
	if s.Log != nil {
		s.latest = s.Log.Added(clause)
	}
	switch len(clause) {
	case 0:
		s.unsat = true
	case 1:
		s.backtrack(0)
		s.unsat = !s.IsTrue(clause[0]) && !s.set(clause[0], byDecision, 0)
	default:
		s.attach(clause, glue)
	}
}

// simplify drops the literals that are false at the root, and of several on one
// view all but the weakest.
func (s *Solver) simplify(lits []Lit) (kept []Lit, satisfied bool) {
	if slices.ContainsFunc(lits, s.IsFact) {
		return lits, true
	}
	lits = slices.DeleteFunc(lits, func(l Lit) bool { return s.IsFact(l.Not()) })
	slices.Sort(lits)
	return slices.CompactFunc(lits, func(a, b Lit) bool { return a.view() == b.view() }), false
}

// attach stores a clause in mid-search, watching the two literals that
// backtracking frees first.
func (s *Solver) attach(clause []Lit, glue int) {
	const open = 1 << 30
	var levels [2]int
	for k := range levels {
		levels[k] = -1
		for at := k; at < len(clause) && levels[k] != open; at++ {
			level := open
			if s.IsFalse(clause[at]) {
				level = s.levelOf(clause[at].Not())
			}
			if level > levels[k] {
				levels[k] = level
				clause[k], clause[at] = clause[at], clause[k]
			}
		}
	}
	switch {
	case levels[0] == 0:
		s.unsat = true
		s.clashed = append(s.clashed[:0], s.latest)
	case levels[1] == open:
		s.store(clause, glue)
	case levels[0] == levels[1]:
		s.backtrack(levels[0] - 1)
		s.store(clause, glue)
	default:
		s.backtrack(levels[1])
		c := s.store(clause, glue)
		if !s.IsTrue(clause[0]) {
			s.set(clause[0], byClause, uint64(c))
		}
	}
}
