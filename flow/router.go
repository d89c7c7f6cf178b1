package flow

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// Trying every antichain of an order would take exponential time. One maximum flow for each resource
// does instead, as in the proof of Dilworth's theorem by Fulkerson (1956). Artigues, Michelon and
// Reusser (2003) use such flows to stand for schedules.
//
// Let A, B and C need 2, 2 and 1 of three units. If A is before B, then A takes two from the pool and
// hands them to B, and C takes the third. With no order B cannot be served, and {A, B} is a forbidden
// set.

// Pool is the giver of units that no task has used before.
const Pool = -1

// A Handover passes units of a resource from a finished task, or from the
// [Pool], to a task that starts.
type Handover struct {
	From, To int
	Amount   int64
}

// A Router finds resource flows. It reuses its memory from call to call.
type Router struct {
	c      *project.Compiled
	demand []int64
	spare  []int64      // units that a task has not passed on
	given  [][]Handover // by giver
	fresh  []int64      // units that a task took from the pool
	pool   int64

	served  []int    // the users seen so far
	holders []int    // those that may have spare units, oldest first
	drew    []int    // those that took from the pool
	users   []uint64 // served, as a set

	unseen  []uint64 // givers that the search has not reached
	queue   []int    // takers that it has
	takerOf []int    // by giver: the taker that reached it
	giverOf []int    // by taker: the giver that reached it, or unreached
}

const unreached = -2

// NewRouter returns a Router for the tasks of c.
func NewRouter(c *project.Compiled) *Router {
	n := c.Len()
	words := (c.Len() + 63) / 64
	r := &Router{
		c: c, demand: make([]int64, n), spare: make([]int64, n), given: make([][]Handover, n), fresh: make([]int64, n),
		users: make([]uint64, words), unseen: make([]uint64, words), takerOf: make([]int, n), giverOf: make([]int, n),
	}
	for j := range r.giverOf {
		r.giverOf[j] = unreached
	}
	return r
}

// Route reports whether the resource can flow through tasks, which must be
// listed so that none comes after a task that it is before.
//
// Each time a task cannot be served, Route passes a minimal forbidden set to
// forbidden, if that is not nil, and carries on if it returns true. The set is
// valid only during the call.
func (r *Router) Route(o *Order, tasks []int, resource int, forbidden func(set []int) bool) bool {
	r.served = r.served[:0]
	r.holders = r.holders[:0]
	r.drew = r.drew[:0]
	r.pool = r.c.Capacity[resource]
	clear(r.users)
	fits := true
	for _, j := range tasks {
		demand := r.demandOf(j, resource)
		if demand == 0 {
			continue
		}
		r.demand[j] = demand
		r.spare[j] = 0
		r.fresh[j] = 0
		r.given[j] = r.given[j][:0]
		wanted := r.takeDirectly(o, j, demand)
		for wanted > 0 {
			got := r.augment(o, j, wanted)
			if got == 0 {
				fits = false
				if forbidden == nil || !forbidden(r.forbiddenSet(resource)) {
					return false
				}
				break
			}
			wanted -= got
		}
		r.spare[j] = demand - wanted
		if r.fresh[j] > 0 {
			r.drew = append(r.drew, j)
		}
		r.served = append(r.served, j)
		r.holders = append(r.holders, j)
		r.users[j>>6] |= 1 << (j & 63)
	}
	return fits
}

// Flow appends to dst the flow of the last successful Route, in order of taker.
func (r *Router) Flow(dst []Handover) []Handover {
	first := len(dst)
	for rank, j := range r.served {
		r.takerOf[j] = rank
		if r.fresh[j] > 0 {
			dst = append(dst, Handover{Pool, j, r.fresh[j]})
		}
		for _, h := range r.given[j] {
			if h.Amount > 0 {
				dst = append(dst, h)
			}
		}
	}
	slices.SortStableFunc(dst[first:], func(a, b Handover) int { return r.takerOf[a.To] - r.takerOf[b.To] })
	return dst
}

func (r *Router) demandOf(j, resource int) int64 {
	for _, use := range r.c.Uses[j] {
		if use.Resource == resource {
			return use.Amount
		}
	}
	return 0
}

// takeDirectly serves j from the most recent holders before it, which leaves
// the older ones to tasks with less choice, and then from the pool. It returns
// what is still wanted.
func (r *Router) takeDirectly(o *Order, j int, wanted int64) int64 {
	for at := len(r.holders) - 1; at >= 0 && wanted > 0; at-- {
		i := r.holders[at]
		if r.spare[i] > 0 && o.Before(i, j) {
			amount := min(wanted, r.spare[i])
			r.spare[i] -= amount
			wanted -= amount
			r.given[i] = append(r.given[i], Handover{i, j, amount})
		}
		if r.spare[i] == 0 {
			r.holders = slices.Delete(r.holders, at, at+1)
		}
	}
	r.fresh[j] = min(wanted, r.pool)
	r.pool -= r.fresh[j]
	return wanted - r.fresh[j]
}

// augment finds more units for root by rerouting earlier handovers along one
// alternating path, and returns how many. The pool is empty by now. Such paths
// nearly always keep to the latest tasks, so it looks among those first.
func (r *Router) augment(o *Order, root int, wanted int64) int64 {
	for recent := 128; recent < len(r.served); recent *= 8 {
		clear(r.unseen)
		for _, j := range r.served[len(r.served)-recent:] {
			r.unseen[j>>6] |= 1 << (j & 63)
		}
		if got := r.search(o, root, wanted); got > 0 {
			return got
		}
	}
	copy(r.unseen, r.users)
	return r.search(o, root, wanted)
}

// search is augment among the unseen givers, breadth first.
func (r *Router) search(o *Order, root int, wanted int64) int64 {
	for _, j := range r.queue {
		r.giverOf[j] = unreached
	}
	r.queue = append(r.queue[:0], root)
	r.giverOf[root] = Pool
	// Tasks that drew on the pool can give those units up if they find others.
	for _, j := range r.drew {
		if r.fresh[j] > 0 {
			r.queue = append(r.queue, j)
			r.giverOf[j] = Pool
		}
	}
	for head := 0; head < len(r.queue); head++ {
		j := r.queue[head]
		for w, row := range o.row(j) {
			found := row & r.unseen[w]
			r.unseen[w] &^= found
			for ; found != 0; found &= found - 1 {
				i := w<<6 + bits.TrailingZeros64(found)
				r.takerOf[i] = j
				if r.spare[i] > 0 {
					return r.shift(i, root, wanted)
				}
				for _, h := range r.given[i] {
					if h.Amount > 0 && r.giverOf[h.To] == unreached {
						r.queue = append(r.queue, h.To)
						r.giverOf[h.To] = i
					}
				}
			}
		}
	}
	return 0
}

// shift moves as much as it can along the path from the giver source to root.
func (r *Router) shift(source, root int, wanted int64) int64 {
	amount := min(wanted, r.spare[source])
	for j := r.takerOf[source]; j != root; j = r.takerOf[r.giverOf[j]] {
		if r.giverOf[j] == Pool {
			amount = min(amount, r.fresh[j])
			break
		}
		amount = min(amount, r.handover(r.giverOf[j], j).Amount)
	}
	r.spare[source] -= amount
	for i := source; ; {
		j := r.takerOf[i]
		r.handover(i, j).Amount += amount
		i = r.giverOf[j]
		if i == Pool {
			r.fresh[j] -= amount
			r.fresh[root] += amount
			return amount
		}
		r.handover(i, j).Amount -= amount
	}
}

func (r *Router) handover(i, j int) *Handover {
	at := slices.IndexFunc(r.given[i], func(h Handover) bool { return h.To == j })
	if at < 0 {
		at = len(r.given[i])
		r.given[i] = append(r.given[i], Handover{From: i, To: j})
	}
	return &r.given[i][at]
}

// forbiddenSet reads the cut of a failed search: the takers that it reached,
// but not as givers, form an antichain above capacity. The largest demands
// among them are a minimal forbidden set.
func (r *Router) forbiddenSet(resource int) []int {
	var set []int
	for at, j := range r.queue {
		if at == 0 || r.unseen[j>>6]>>(j&63)&1 != 0 {
			set = append(set, j)
		}
	}
	slices.SortStableFunc(set, func(i, j int) int { return cmp.Compare(r.demand[j], r.demand[i]) })
	size := 0
	for room := r.c.Capacity[resource]; room >= 0; size++ {
		room -= r.demand[set[size]]
	}
	return set[:size]
}
