package heuristics

import (
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A chainer turns an order of tasks into a sequence, and prices it in the
// layered graph as it goes.
//
// Each task first waits for the holders that finish earliest, until they have
// enough of every resource. It then takes its units from the latest holders that
// it does not have to wait any longer for, and so leaves the early ones to others.
type chainer struct {
	c        *project.Compiled
	duration []int64
	layers   int

	start, finish []int64     // task-major; the last task stands for the pool
	key           []int64     // the sum of a task's finishes
	holders       [][]holding // by resource, in order of key

	record   bool
	sequence []project.Pair
	takenBy  []int // by giver, the last taker recorded
	work     int64
}

// maxChainBudget is the budget above which a chainer works with one layer of
// padded durations instead.
const maxChainBudget = 31

func newChainer(c *project.Compiled, budget int, padded []int64) *chainer {
	ch := &chainer{c: c, duration: c.Duration, layers: budget + 1, holders: make([][]holding, len(c.Capacity))}
	if budget > maxChainBudget {
		ch.duration, ch.layers = padded, 1
	}
	size := c.Len() + 1
	ch.start, ch.finish, ch.key, ch.takenBy = make([]int64, size*ch.layers), make([]int64, size*ch.layers), make([]int64, size), make([]int, size)
	return ch
}

func (ch *chainer) row(times []int64, j int) []int64 { return times[j*ch.layers:][:ch.layers] }

// arcs returns the sequence for a list. It is valid until the next call.
func (ch *chainer) arcs(list []int32, anchored []bool) []project.Pair {
	for j := range ch.takenBy {
		ch.takenBy[j] = -1
	}
	ch.record, ch.sequence = true, ch.sequence[:0]
	ch.price(list, anchored)
	ch.record = false
	return ch.sequence
}

// price returns the worst-case makespan and lateness of the sequence for a
// list, with the marked tasks anchored. A nil slice marks none.
func (ch *chainer) price(list []int32, anchored []bool) (makespan, lateness int64) {
	c := ch.c
	for k, capacity := range c.Capacity {
		ch.holders[k] = append(ch.holders[k][:0], holding{c.Len(), capacity})
	}
	for _, task := range list {
		j := int(task)
		start, finish := ch.wait(j, anchored != nil && anchored[j]), ch.row(ch.finish, j)
		finish[0] = start[0] + ch.duration[j]
		startKey, key := start[0], finish[0]
		for g := 1; g < len(start); g++ {
			finish[g] = max(start[g], start[g-1]+c.Deviation[j]) + ch.duration[j]
			startKey, key = startKey+start[g], key+finish[g]
		}
		ch.key[j] = key
		for _, use := range c.Uses[j] {
			ch.take(j, use, start, startKey)
		}
		worst := finish[len(finish)-1]
		makespan, lateness = max(makespan, worst), lateness+max(0, worst-c.Due[j], start[len(start)-1]-c.StartBy[j])
		ch.work += int64((1 + len(c.Uses[j])) * (30 + 6*ch.layers))
	}
	return makespan, lateness
}

// wait computes the starts of task j.
func (ch *chainer) wait(j int, anchored bool) []int64 {
	start := ch.row(ch.start, j)
	for g := range start {
		start[g] = ch.c.Release[j]
	}
	for _, arc := range ch.c.In[j] {
		from := ch.start
		if arc.FromFinish {
			from = ch.finish
		}
		raise(start, ch.row(from, arc.From), arc.Lag)
	}
	for _, use := range ch.c.Uses[j] {
		holders := ch.holders[use.Resource]
		for at, wanted := 0, use.Amount; wanted > 0; at++ {
			raise(start, ch.row(ch.finish, holders[at].task), 0)
			wanted -= holders[at].amount
		}
	}
	if anchored || ch.c.MustAnchor[j] {
		for g := range start {
			start[g] = start[len(start)-1]
		}
	}
	return start
}

// take hands task j its units of one resource, and makes it a holder.
func (ch *chainer) take(j int, use project.Use, start []int64, startKey int64) {
	holders := ch.holders[use.Resource]
	at := len(holders)
	for ch.key[holders[at-1].task] > ch.key[j] {
		at--
	}
	holders = append(holders, holding{})
	copy(holders[at+1:], holders[at:])
	holders[at] = holding{j, use.Amount}
	for wanted := use.Amount; wanted > 0; {
		at--
		giver := &holders[at]
		if ch.key[giver.task] > startKey || !covers(start, ch.row(ch.finish, giver.task)) {
			continue
		}
		if ch.record && giver.task < ch.c.Len() && ch.takenBy[giver.task] != j {
			ch.takenBy[giver.task] = j
			ch.sequence = append(ch.sequence, project.Pair{From: giver.task, To: j})
		}
		amount := min(wanted, giver.amount)
		if wanted, giver.amount = wanted-amount, giver.amount-amount; giver.amount == 0 {
			holders = slices.Delete(holders, at, at+1)
		}
	}
	ch.holders[use.Resource] = holders
}

func raise(times, to []int64, lag int64) {
	for g, time := range to[:len(times)] {
		times[g] = max(times[g], time+lag)
	}
}

// covers reports whether start is no earlier than finish in any layer.
func covers(start, finish []int64) bool {
	var early int64
	for g, time := range finish[:len(start)] {
		early |= start[g] - time
	}
	return early >= 0
}
