package heuristics

import (
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
	"github.com/anchorplan/anchorplan/project"
)

// A schedule holds for one set of durations, and a sequence for all. Chaining (Policella, Smith, Cesta
// and Oddi, 2004) makes the second from the first, by giving each task its units from particular
// earlier tasks. That choice decides how far an overrun spreads.
//
// Let A and B hold one unit each and finish at 2 and 5, and let C need one. If its links let C start
// at 1, it waits for A. If they hold it until 6, it takes the unit of B, and that of A is left for a
// task that can start sooner.

// A chainer turns an order of tasks into a sequence, and prices it in the
// layered graph as it goes.
//
// Each task first waits for the holders that finish earliest, until they have
// enough of every resource. It then takes its units from the latest holders that
// it does not have to wait any longer for, and so leaves the early ones to others.
//
// A list holds no periods. The chainer gives each its turn just before the first task
// that would leave it too few units, so that none is ever late.
type chainer struct {
	c        *project.Compiled
	duration []int64
	layers   int

	start, finish []int64     // task-major; the last task stands for the pool
	key           []int64     // the sum of a task's finishes
	holders       [][]holding // by resource, in order of key

	periods [][]int // by resource, in order of time; nil if there are none
	served  []int   // by resource: how many of its periods have their units

	handovers [][]flow.Handover // nil unless they are recorded too
	record    bool
	sequence  []project.Pair
	takenBy   []int // by giver, the last taker recorded
	work      int64
}

// maxChainBudget is the budget above which a chainer works with one layer of
// padded durations instead.
const maxChainBudget = 31

func newChainer(c *project.Compiled, budget int, padded []int64) *chainer {
	ch := &chainer{c: c, duration: c.Duration, layers: budget + 1, holders: make([][]holding, len(c.Capacity))}
	if budget > maxChainBudget {
		ch.duration = padded
		ch.layers = 1
		if c.Dated != nil { // only the longest durations are sure to end before a period
			ch.duration = c.Overrun().Duration
		}
	}
	size := c.Len() + 1
	ch.start = make([]int64, size*ch.layers)
	ch.finish = make([]int64, size*ch.layers)
	ch.key = make([]int64, size)
	ch.takenBy = make([]int, size)
	for j := range c.Len() {
		if c.Dated.IsPeriod(j) {
			ch.addPeriod(j)
		}
	}
	return ch
}

// addPeriod fixes the times of a period and queues it for its resource. Where a sequence
// has become links, it has no resource, and those links read its times.
func (ch *chainer) addPeriod(j int) {
	start, finish := ch.row(ch.start, j), ch.row(ch.finish, j)
	for g := range start {
		start[g], finish[g] = ch.c.Release[j], ch.c.Release[j]+ch.duration[j]
	}
	for _, use := range ch.c.Uses[j] {
		if ch.periods == nil {
			ch.periods = make([][]int, len(ch.c.Capacity))
			ch.served = make([]int, len(ch.c.Capacity))
		}
		ch.periods[use.Resource] = append(ch.periods[use.Resource], j)
	}
}

func (ch *chainer) row(times []int64, j int) []int64 { return times[j*ch.layers:][:ch.layers] }

// arcs returns the sequence for a list. It is valid until the next call.
func (ch *chainer) arcs(list []int32, anchored []bool) []project.Pair {
	for j := range ch.takenBy {
		ch.takenBy[j] = -1
	}
	ch.record = true
	ch.sequence = ch.sequence[:0]
	ch.price(list, anchored)
	ch.record = false
	return ch.sequence
}

// flows returns the flows that arcs follows.
func (ch *chainer) flows(list []int32, anchored []bool) [][]flow.Handover {
	flows := make([][]flow.Handover, len(ch.c.Capacity))
	ch.handovers = flows
	ch.arcs(list, anchored)
	ch.handovers = nil
	return flows
}

// price returns the worst-case makespan and lateness of the sequence for a
// list, with the marked tasks anchored. A nil slice marks none.
func (ch *chainer) price(list []int32, anchored []bool) (makespan, lateness int64) {
	c := ch.c
	for k, capacity := range c.Capacity {
		ch.holders[k] = append(ch.holders[k][:0], holding{c.Len(), capacity})
	}
	clear(ch.served)
	for _, task := range list {
		j := int(task)
		start, finish := ch.run(j, anchored != nil && anchored[j])
		for ch.periods != nil && ch.yield(j, start[0]) {
			ch.run(j, anchored != nil && anchored[j])
		}
		ch.takeAll(j, start, finish)
		worst := finish[len(finish)-1]
		makespan = max(makespan, worst)
		lateness += max(0, worst-c.Due[j], start[len(start)-1]-c.StartBy[j], start[0]-c.BaselineLimit(j))
	}
	for k := 0; ch.record && k < len(ch.periods); k++ {
		for ch.served[k] < len(ch.periods[k]) {
			ch.serve(k)
		}
	}
	return makespan, lateness
}

// run computes the starts and finishes of task j.
func (ch *chainer) run(j int, anchored bool) (start, finish []int64) {
	start, finish = ch.wait(j, anchored), ch.row(ch.finish, j)
	p, d := ch.duration[j], ch.c.Deviation[j]
	ch.work += int64((1 + len(ch.c.Uses[j])) * (30 + 6*ch.layers))
	if line := ch.c.Dated.Line(j); line != nil {
		worstcase.FinishOn(line, finish, start, p, d, 1)
		ch.work += int64(60 * ch.layers)
		return start, finish
	}
	worstcase.Finish(finish, start, p, d, 1)
	return start, finish
}

// takeAll hands task j its units of every resource.
func (ch *chainer) takeAll(j int, start, finish []int64) {
	var startKey, key int64
	for g, time := range start {
		startKey += time
		key += finish[g]
	}
	ch.key[j] = key
	for _, use := range ch.c.Uses[j] {
		ch.take(j, use, start, startKey)
	}
}

// yield serves a period that has to go before task j, and reports whether there was
// one. Every period that is still to be served keeps enough holders that end before it.
func (ch *chainer) yield(j int, start int64) bool {
	for _, use := range ch.c.Uses[j] {
		k := use.Resource
		for _, period := range ch.periods[k][ch.served[k]:] {
			from := ch.c.Release[period]
			if ch.endsBefore(j, period) {
				break
			}
			spare := -ch.c.Uses[period][0].Amount
			for _, h := range ch.holders[k] {
				if ch.endsBefore(h.task, period) {
					spare += h.amount
				}
			}
			if spare < use.Amount || from+ch.duration[period] <= start {
				ch.serve(k)
				return true
			}
		}
	}
	return false
}

// endsBefore reports whether a holder, which may be the pool, is out of the way of a period in every scenario.
func (ch *chainer) endsBefore(holder, period int) bool {
	return ch.row(ch.finish, holder)[ch.layers-1] <= ch.c.Release[period] && !ch.waitsInto(holder, period)
}

// waitsInto reports whether a holder that takes no time can start at the very tick of a period j, and so inside it.
func (ch *chainer) waitsInto(holder, j int) bool {
	c := ch.c
	return holder < c.Len() && c.Dated.Strict(holder, j, c.Duration) && ch.row(ch.start, holder)[ch.layers-1] >= c.Release[j]
}

// serve hands the next period of a resource its units.
func (ch *chainer) serve(resource int) {
	period := ch.periods[resource][ch.served[resource]]
	ch.served[resource]++
	ch.takeAll(period, ch.row(ch.start, period), ch.row(ch.finish, period))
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
		if arc.Shift == 0 {
			worstcase.Raise(start, ch.row(from, arc.From), arc.Lag)
		} else {
			worstcase.RaiseAlong(start, ch.row(from, arc.From), &ch.c.Dated.Shifts[arc.Shift])
		}
	}
	for _, use := range ch.c.Uses[j] {
		holders := ch.holders[use.Resource]
		for at, wanted := 0, use.Amount; wanted > 0; at++ {
			worstcase.Raise(start, ch.row(ch.finish, holders[at].task), 0)
			wanted -= holders[at].amount
		}
	}
	if line := ch.c.Dated.Line(j); line != nil {
		for g, time := range start {
			start[g] = line.Next(time)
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
		if ch.key[giver.task] > startKey || !covers(start, ch.row(ch.finish, giver.task)) || ch.waitsInto(giver.task, j) {
			continue
		}
		if ch.record && giver.task < ch.c.Len() && ch.takenBy[giver.task] != j {
			ch.takenBy[giver.task] = j
			ch.sequence = append(ch.sequence, project.Pair{From: giver.task, To: j})
		}
		amount := min(wanted, giver.amount)
		if ch.handovers != nil {
			h := flow.Handover{From: giver.task, To: j, Amount: amount}
			if giver.task == ch.c.Len() {
				h.From = flow.Pool
			}
			ch.handovers[use.Resource] = append(ch.handovers[use.Resource], h)
		}
		wanted -= amount
		giver.amount -= amount
		if giver.amount == 0 {
			holders = slices.Delete(holders, at, at+1)
		}
	}
	ch.holders[use.Resource] = holders
}

// covers reports whether start is no earlier than finish in any layer.
func covers(start, finish []int64) bool {
	var early int64
	for g, time := range finish[:len(start)] {
		early |= start[g] - time
	}
	return early >= 0
}
