package heuristics

import (
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/project"
)

// The cut is the part of a resource flow (Artigues, Michelon and Reusser, 2003) that a pass needs in
// order to know that it can finish. Only it changes when a task is placed.
//
// Let A be placed, hold two units and end at 3, and let B and C need one each by 4 and by 6. One unit
// is reserved for each. Placing B makes it a holder beside A, and the units of A and B then have to
// serve C and the pool.

// A cut is where the resources cross from the placed tasks of a pass to the others. Each
// unit that a placed task holds is reserved for a task on the far side that it fits.
type cut struct {
	// The slots number the claims of all the tasks. The first ones are the pool's, by resource.
	claims    []claim
	firstSlot []int32 // by task

	holders      [][]holder // by resource, in order of key
	reservations [][]share  // by holder's slot: the receivers of its units
	// sources lists, by receiver's slot, the slots that have reserved units for it. The
	// pool, which never has a turn, has no list.
	sources [][]int32
	// Few slots are at the cut at once, so they pass the memory of their lists on.
	spareReservations [][]share
	spareSources      [][]int32

	// taken holds, by direction, where the claims got their units in the last such pass.
	taken [2][]share
	spans [2][]span // by slot

	mender
}

// A claim is a task's demand for a resource.
type claim struct {
	task, resource, slot int32
	amount               int64
}

type holder struct {
	key, amount int64
	task, slot  int32
}

// A share is some units, and the task and slot that give or get them.
type share struct {
	task, slot int32
	amount     int64
}

// A span is a range of indexes. They fit 32 bits, since a pass ends for want of memory long before.
type span struct{ from, to uint32 }

func newCut(c *project.Compiled) cut {
	k := cut{holders: make([][]holder, len(c.Capacity))}
	for resource, capacity := range c.Capacity {
		k.claims = append(k.claims, claim{int32(c.Len()), int32(resource), int32(resource), capacity})
	}
	for j, uses := range c.Uses {
		k.firstSlot = append(k.firstSlot, int32(len(k.claims)))
		for _, use := range uses {
			k.claims = append(k.claims, claim{int32(j), int32(use.Resource), int32(len(k.claims)), use.Amount})
		}
	}
	slots := len(k.claims)
	k.firstSlot = append(k.firstSlot, int32(slots))
	k.reservations = make([][]share, slots)
	k.sources = make([][]int32, slots)
	k.spans = [2][]span{make([]span, slots), make([]span, slots)}
	k.reached = make([][2]int64, slots)
	return k
}

func (k *cut) uses(j int32) []claim { return k.claims[k.firstSlot[j]:k.firstSlot[j+1]] }

// givers returns where a claim got its units in one direction. They are its receivers in the other.
func (k *cut) givers(direction int, slot int32) []share {
	at := k.spans[direction][slot]
	return k.taken[direction][at.from:at.to]
}

func (k *cut) slotOf(j, resource int) int32 {
	if j == flow.Pool {
		return int32(resource)
	}
	uses := k.uses(int32(j))
	return uses[slices.IndexFunc(uses, func(use claim) bool { return int(use.resource) == resource })].slot
}

// loadFlows leaves the cut as if a pass forwards had made the flows.
func (k *cut) loadFlows(flows [][]flow.Handover) {
	clear(k.reservations)
	clear(k.sources)
	spans := k.spans[forwards]
	count := uint32(0)
	clear(spans)
	for resource, handovers := range flows {
		for _, h := range handovers {
			spans[k.slotOf(h.To, resource)].to++
		}
	}
	for slot, at := range spans {
		spans[slot] = span{count, count}
		count += at.to
	}
	taken := slices.Grow(k.taken[forwards][:0], int(count))[:count]
	left := make([]int64, len(k.claims))
	for resource, handovers := range flows {
		k.holders[resource] = k.holders[resource][:0]
		for _, h := range handovers {
			from := k.slotOf(h.From, resource)
			at := &spans[k.slotOf(h.To, resource)]
			taken[at.to] = share{k.claims[from].task, from, h.Amount}
			left[from] -= h.Amount
			at.to++
		}
	}
	k.taken[forwards] = taken
	for slot, use := range k.claims {
		if amount := use.amount + left[slot]; amount > 0 {
			k.holders[use.resource] = append(k.holders[use.resource], holder{amount: amount, task: use.task, slot: use.slot})
		}
	}
}

// turnCut begins a pass. The pool holds everything, and reserves it for the last holders
// of the pass before.
func (s *sweeper) turnCut() {
	s.taken[s.facing] = s.taken[s.facing][:0]
	for resource, last := range s.holders {
		pool := s.claims[resource]
		for _, h := range last {
			s.reservations[h.slot] = nil
		}
		for _, h := range last {
			s.open(pool.slot, share{h.task, h.slot, h.amount})
		}
		s.holders[resource] = append(last[:0], holder{s.key[s.pool], pool.amount, s.pool, pool.slot})
	}
}

// reserve adds to, or takes from, what a holder's slot has reserved for a receiver.
func (k *cut) reserve(slot int32, to share) {
	list := k.reservations[slot]
	for at := range list {
		if list[at].slot != to.slot {
			continue
		}
		list[at].amount += to.amount
		if list[at].amount == 0 {
			list[at] = list[len(list)-1]
			k.reservations[slot] = list[:len(list)-1]
			k.forget(slot, to.slot)
		}
		return
	}
	k.open(slot, to)
}

// open is reserve for a receiver that has no reservation with the holder yet.
func (k *cut) open(slot int32, to share) {
	k.reservations[slot] = append(reuse(k.reservations[slot], &k.spareReservations), to)
	if int(to.slot) >= len(k.holders) {
		k.sources[to.slot] = append(reuse(k.sources[to.slot], &k.spareSources), slot)
	}
}

func (k *cut) forget(slot, receiver int32) {
	sources := k.sources[receiver]
	for at := len(sources) - 1; at >= 0; at-- {
		if sources[at] == slot {
			sources[at] = sources[len(sources)-1]
			k.sources[receiver] = sources[:len(sources)-1]
			return
		}
	}
}

// reuse returns the list or, if it has no memory yet, a spare one.
func reuse[T any](list []T, spares *[][]T) []T {
	if last := len(*spares) - 1; list == nil && last >= 0 {
		list = (*spares)[last]
		*spares = (*spares)[:last]
	}
	return list
}

// retire makes an empty list a spare.
func retire[T any](list *[]T, spares *[][]T) {
	if *list != nil {
		*spares = append(*spares, *list)
		*list = nil
	}
}

func (k *cut) reserved(slot, receiver int32) int64 {
	for _, to := range k.reservations[slot] {
		if to.slot == receiver {
			return to.amount
		}
	}
	return 0
}

// handOver makes a claim a holder in place of those that it takes from.
func (s *sweeper) handOver(use claim) {
	holders := s.holders[use.resource]
	for _, from := range s.givers(s.facing, use.slot) {
		at := 0
		for holders[at].slot != from.slot {
			at++
		}
		holders[at].amount -= from.amount
		if holders[at].amount == 0 {
			holders = append(holders[:at], holders[at+1:]...)
			retire(&s.reservations[from.slot], &s.spareReservations)
		}
	}
	at := len(holders)
	key := s.key[use.task]
	holders = append(holders, holder{})
	for ; at > 0 && holders[at-1].key > key; at-- {
		holders[at] = holders[at-1]
	}
	holders[at] = holder{key, use.amount, use.task, use.slot}
	s.holders[use.resource] = holders
	s.work += int64(len(holders))
}

// bypass passes the units reserved for a task that was placed early on to its old receivers.
func (s *sweeper) bypass(j int32) {
	for _, use := range s.uses(j) {
		receivers := s.givers(1-s.facing, use.slot)
		for _, slot := range slices.Backward(s.sources[use.slot]) {
			amount := s.reserved(slot, use.slot)
			s.reserve(slot, share{j, use.slot, -amount})
			for amount > 0 {
				to := receivers[0]
				to.amount = min(amount, to.amount)
				s.reserve(slot, to)
				amount -= to.amount
				receivers[0].amount -= to.amount
				if receivers[0].amount == 0 {
					receivers = receivers[1:]
				}
				s.work += 2 * workPerReservation
			}
		}
		retire(&s.sources[use.slot], &s.spareSources)
	}
}
