package engine

import "slices"

// Learned clauses slow propagation down, and most never help again. They are ranked by age and by
// glue, the number of decision levels in a clause when it was learned (the LBD of Audemard and Simon,
// 2009).
//
// A clause of glue 2 that last helped 900 conflicts ago scores (900 + 100)·2² = 4,000. One of glue 7
// that has just helped scores 100·7² = 4,900, and goes first.

// The learned clauses are halved whenever they reach a number that grows with each reduction.
const (
	firstReduction = 6000
	reductionStep  = 300
)

// Whatever the length of a search, the learned clauses stay within these limits.
const (
	maxLearned      = 60_000
	maxLearnedWords = 8 << 20
)

func (s *Solver) reductionDue() bool {
	return s.learned >= min(firstReduction+s.reductions*reductionStep, maxLearned) || len(s.arena)-s.permanentWords >= maxLearnedWords
}

// reduce deletes the less useful half of the learned clauses, and all that
// the facts satisfy. It needs a settled root, where no clause is a reason.
func (s *Solver) reduce() {
	s.reductions++
	staleness := func(c clauseRef) uint64 {
		const grace = 100 // conflicts
		glue := uint64(s.glue(c))
		return (uint64(uint32(s.conflicts)-s.lastUse(c)) + grace) * glue * glue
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
	s.learned = 0
	s.permanentWords = 0
	end := clauseRef(0)
	for c, next := clauseRef(0), clauseRef(0); int(c) < len(s.arena); c = next {
		lits := s.lits(c)
		next = c + clauseRef(1+len(lits))
		if s.glue(c) != permanent && staleness(c) >= cutoff || slices.ContainsFunc(lits, s.IsFact) {
			if s.Log != nil {
				s.Log.Deleted(s.numbers[c])
			}
			continue
		}
		if s.Log != nil {
			s.numbers[end] = s.numbers[c]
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
	s.enlist(to)
	return end
}

// shrunk empties a bucket, and lets go of its memory if most was unused.
func shrunk(bucket []watcher) []watcher {
	if cap(bucket) > 64+8*len(bucket) {
		return nil
	}
	return bucket[:0]
}
