package heuristics

import (
	"math"

	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
)

// This file chooses the holders that a task waits for, and those that it takes from. It is chaining,
// as in chain.go, but no one holder is the earliest in every layer.
//
// Let A end at 2, or at 6 after an overrun, and B at 4 or 5. By the sum of its layers A is the
// earlier. But an anchored C waits for the worst case, so it starts at 5 after B and at 6 after A.

// waitForEarliest raises begin until the earliest holders have enough of each resource for task j.
func (s *sweeper) waitForEarliest(j int32, begin []int64) {
	for _, use := range s.uses(j) {
		s.waitInOrder(s.holders[use.resource], use.amount, begin)
	}
}

func (s *sweeper) waitInOrder(holders []holder, wanted int64, begin []int64) {
	for at := 0; wanted > 0; at++ {
		worstcase.Raise(begin, s.row(s.end, holders[at].task), 0)
		wanted -= holders[at].amount
	}
}

// A task chooses among the earliest holders that have this many times what it needs, and
// among no more than fit the bits of a word.
const (
	choiceFactor = 5
	maxChoices   = 64
)

// waitLeast is like waitForEarliest, but it chooses the holders that delay the task least.
// Their order by key does not tell that: an anchored task waits for a holder's worst case
// alone, and another for whichever layers are later than its own.
func (s *sweeper) waitLeast(j int32, begin []int64, anchored bool) {
	for _, use := range s.uses(j) {
		holders := s.holders[use.resource]
		count := 0
		for offered := int64(0); count < min(len(holders), maxChoices) && offered < choiceFactor*use.amount; count++ {
			offered += holders[count].amount
		}
		var chosen uint64
		wanted := use.amount
		for wanted > 0 && chosen != 1<<count-1 {
			best, least := 0, int64(math.MaxInt64)
			for at := 0; at < count && least > 0; at++ {
				if chosen>>at&1 != 0 {
					continue
				}
				if delay := s.delay(j, begin, s.row(s.end, holders[at].task), anchored); delay < least {
					best, least = at, delay
				}
				s.work += int64(s.layers)
			}
			worstcase.Raise(begin, s.row(s.end, holders[best].task), 0)
			chosen |= 1 << best
			wanted -= holders[best].amount
		}
		s.waitInOrder(holders[count:], wanted, begin)
	}
}

// delay measures how much longer task j waits for a holder with the given end.
func (t *timing) delay(j int32, begin, end []int64, anchored bool) (delay int64) {
	last := len(begin) - 1
	switch {
	case !anchored:
		for g, time := range end[:len(begin)] {
			delay += max(0, time-begin[g])
		}
		return delay
	case t.facing == forwards || last == 0:
		return end[last] - begin[last]
	}
	d := t.c.Deviation[j]
	return max(end[last], end[last-1]+d) - max(begin[last], begin[last-1]+d)
}

// waitForReserved raises begin to the holders whose units are reserved for task j.
func (s *sweeper) waitForReserved(j int32, begin []int64) {
	for _, use := range s.uses(j) {
		for _, slot := range s.sources[use.slot] {
			worstcase.Raise(begin, s.row(s.end, s.claims[slot].task), 0)
		}
	}
}

// A taking says how far a task has come when it takes its units.
type taking int

const (
	// early is before its turn. It stays a receiver until then.
	early taking = iota
	// inTurn frees the units that were reserved for it.
	inTurn
	// asReserved takes just those. It cannot fail.
	asReserved
)

// take gives task j, which has run from begin, the latest holders that do not delay
// it, and mends the reservations that this breaks. If it cannot, nothing changes.
func (s *sweeper) take(j int32, begin []int64, how taking) bool {
	taken := &s.taken[s.facing]
	beginKey := sum(begin)
	before := len(*taken)
	s.changes = s.changes[:0]
	for _, use := range s.uses(j) {
		s.work += workPerClaim
		s.free = s.free[:0]
		s.owed = s.owed[:0]
		if how != early {
			s.release(use)
		}
		first := len(*taken)
		if how == asReserved {
			*taken = append(*taken, s.free...)
			s.free = s.free[:0]
		} else {
			s.choose(use, begin, beginKey)
		}
		s.spans[s.facing][use.slot] = span{uint32(first), uint32(len(*taken))}
		if !s.mend(use) {
			s.undo()
			*taken = (*taken)[:before]
			return false
		}
	}
	for _, use := range s.uses(j) {
		s.handOver(use)
		if how != early {
			retire(&s.sources[use.slot], &s.spareSources)
		}
	}
	return true
}

// release frees the units that are reserved for a claim, and owes its old receivers theirs.
func (s *sweeper) release(use claim) {
	for at := len(s.sources[use.slot]) - 1; at >= 0; at-- {
		slot := s.sources[use.slot][at]
		amount := s.reserved(slot, use.slot)
		s.free = append(s.free, share{s.claims[slot].task, slot, amount})
		s.try(slot, share{task: use.task, slot: use.slot}, -amount)
	}
	s.owed = append(s.owed, s.givers(1-s.facing, use.slot)...)
}

// choose picks the holders for a claim. Those that it has waited for have enough.
func (s *sweeper) choose(use claim, begin []int64, beginKey int64) {
	holders := s.holders[use.resource]
	at := 0
	for at < len(holders) && holders[at].key <= beginKey {
		at++
	}
	s.work += int64(at)
	for wanted := use.amount; wanted > 0; {
		at--
		if h := holders[at]; covers(begin, s.row(s.end, h.task)) {
			amount := min(wanted, h.amount)
			wanted -= amount
			s.taken[s.facing] = append(s.taken[s.facing], share{h.task, h.slot, amount})
			s.draw(h.slot, amount)
		}
	}
}

// draw takes units from a holder: first any that are free, and then those of its latest
// receivers, which are the easiest to serve again.
func (s *sweeper) draw(slot int32, amount int64) {
	for at := range s.free {
		if free := &s.free[at]; free.slot == slot {
			part := min(amount, free.amount)
			amount -= part
			free.amount -= part
		}
	}
	for amount > 0 {
		loser := s.reservations[slot][0]
		for _, to := range s.reservations[slot][1:] {
			if s.limitKey[to.task] > s.limitKey[loser.task] {
				loser = to
			}
		}
		s.work += int64(len(s.reservations[slot]))
		loser.amount = min(loser.amount, amount)
		s.try(slot, loser, -loser.amount)
		amount -= loser.amount
		s.owed = append(s.owed, loser)
	}
}
