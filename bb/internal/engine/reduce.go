package engine

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/tune"
)

var (
	firstReduction = tune.I("RED0", 4000)
	reductionStep  = tune.I("REDS", 300)
	gluePower      = tune.I("GP", 1)
)

// Whatever the length of a search, the learned clauses stay within these limits.
const (
	maxLearned      = 60_000
	maxLearnedWords = 8 << 20
)

func (s *Solver) reductionDue() bool {
	return s.learned >= min(firstReduction+s.reductions*reductionStep, maxLearned) || len(s.arena)-s.permanentWords >= maxLearnedWords
}

// reduce deletes the less promising half of the learned clauses, and all that
// the facts satisfy. It needs a settled root, where no clause is a reason.
func (s *Solver) reduce() {
	s.reductions++
	staleness := func(c clauseRef) uint64 {
		g := uint64(s.glue(c))
		switch gluePower {
		case 0:
			g = 1
		case 2:
			g *= g
		case 3:
			g = g * g * g
		case 4:
			g = g * uint64(len(s.lits(c)))
		}
		return (uint64(uint32(s.conflicts)-s.lastUse(c)) + 100) * g
	}
	scores := make([]uint64, 0, s.learned)
	for c := clauseRef(0); int(c) < len(s.arena); c += clauseRef(1 + len(s.lits(c))) {
		if s.glue(c) != permanent {
			scores = append(scores, staleness(c))
		}
	}
	slices.Sort(scores)
	var cutoff uint64
	if len(scores) > 0 {
		cutoff = scores[len(scores)/2]
	}
	for v := range s.watches {
		list := &s.watches[v]
		for b := range list.buckets {
			list.buckets[b] = shrunk(list.buckets[b])
		}
		list.filled = 0
	}
	s.work += int64(len(s.arena)) * 4
	s.learned, s.permanentWords = 0, 0
	end := clauseRef(0)
	for c, next := clauseRef(0), clauseRef(0); int(c) < len(s.arena); c = next {
		lits := s.lits(c)
		next = c + clauseRef(1+len(lits))
		if s.glue(c) != permanent && staleness(c) >= cutoff || slices.ContainsFunc(lits, s.IsFact) {
			continue
		}
		end = s.relocate(c, end)
	}
	s.arena = s.arena[:end]
}

// relocate moves a clause down the arena without its false literals, watches
// it again, and returns the offset after it. Two literals are left, or the
// root would have propagated it.
func (s *Solver) relocate(from, to clauseRef) clauseRef {
	header := s.arena[from] &^ (1<<sizeBits - 1)
	end := to + 1
	for _, l := range s.lits(from) {
		if !s.IsFact(l.Not()) {
			s.arena[end] = l
			end++
		}
	}
	s.arena[to] = header | Lit(end-to-1)
	lits := s.lits(to)
	s.watch(lits[0], watcher{lits[1], to})
	s.watch(lits[1], watcher{lits[0], to})
	if s.glue(to) == permanent {
		s.permanentWords += int(end - to)
	} else {
		s.learned++
	}
	return end
}

// shrunk empties a bucket, and lets go of its memory if most was unused.
func shrunk(bucket []watcher) []watcher {
	if cap(bucket) > 64+8*len(bucket) {
		return nil
	}
	return bucket[:0]
}
