package engine

import "math/bits"

// A clause can imply nothing while two of its literals are not false, so only two are watched
// (Moskewicz and others, 2001), and backtracking need not touch them. A bound moves many times before
// it makes a literal false, so the watchers are also sorted by the value that they wait for.
//
// With x from 0 to 50, the clause x ≤ 4 ∨ y ≥ 7 waits for x ≥ 5. Raising x to 3 does not visit it.
// Raising x on to 6 does, and implies y ≥ 7.

// A watcher wakes a clause when one of its first two literals becomes false.
type watcher struct {
	blocker Lit // another literal of the clause; if it is true, there is nothing to do
	clause  clauseRef
}

// A watchList holds the watchers of one view, in at most 64 buckets by the bound
// that wakes them, so that a move visits only the clauses that it can affect.
type watchList struct {
	filled   uint64 // which buckets may hold watchers
	base     Lit    // the weakest bound that can wake one
	shift    uint8
	audience int32 // the view's place in Solver.listeners
	buckets  [][]watcher
}

func (w *watchList) bucket(l Lit) uint { return uint(l-w.base) >> (w.shift & 63) }

// watch makes a clause wait for l to become false. It must not be false at the root.
func (s *Solver) watch(l Lit, w watcher) {
	trigger := l.Not()
	v := trigger.view()
	list := &s.watches[v]
	if list.buckets == nil {
		list.base = s.root[v] + 1
		width := uint64(max(s.root[v^1].Not()-1, list.base) - list.base)
		list.shift = uint8(max(0, bits.Len64(width)-6))
		list.buckets = make([][]watcher, width>>list.shift+1)
	}
	b := min(list.bucket(trigger), uint(len(list.buckets)-1))
	list.filled |= 1 << (b & 63)
	list.buckets[b] = append(list.buckets[b], w)
}

// wakeClauses visits the clauses that watch a literal made false by the move of
// a view from prev to now.
func (s *Solver) wakeClauses(prev, now Lit) bool {
	list := &s.watches[now.view()]
	lo, hi := list.bucket(prev+1), list.bucket(now)
	for due := list.filled >> (lo & 63) << (lo & 63) & (2<<(hi&63) - 1); due != 0; due &= due - 1 {
		b := bits.TrailingZeros64(due)
		kept, ok := s.visit(list.buckets[b], now.view()^1)
		list.buckets[b] = kept
		if len(kept) == 0 {
			list.filled &^= 1 << b
		}
		if !ok {
			return false
		}
	}
	return true
}

// visit moves or fires the watchers of one bucket, whose literals are on the
// given view, and returns those that stay.
func (s *Solver) visit(watchers []watcher, on view) ([]watcher, bool) {
	bound := s.bound
	kept := 0
	s.work += int64(len(watchers)) * workPerWatcher
next:
	for at, w := range watchers {
		if bound[w.blocker.view()] >= w.blocker {
			watchers[kept] = w
			kept++
			continue
		}
		lits := s.lits(w.clause)
		watched, other := lits[1], lits[0]
		if other.view() == on {
			watched, other = other, watched
		}
		w.blocker = other
		if bound[other.view()] >= other || bound[on^1] < watched.Not() { // the latter only in a wide bucket
			watchers[kept] = w
			kept++
			continue
		}
		lits[0] = other
		for k := 2; k < len(lits); k++ {
			if l := lits[k]; bound[l.view()^1] < l.Not() {
				lits[1], lits[k] = l, watched
				s.watch(l, w)
				continue next
			}
		}
		lits[1] = watched
		watchers[kept] = w
		kept++
		if !s.set(other, byClause, uint64(w.clause)) {
			return watchers[:kept+copy(watchers[kept:], watchers[at+1:])], false
		}
	}
	return watchers[:kept], true
}
