package heuristics

import (
	"cmp"
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// The parallel schedule generation scheme (see Kolisch, 1996) never leaves a resource idle that some
// task could use. BestRule is defined by it. Noting who hands units to whom, as Artigues, Michelon and
// Reusser (2003) do, turns its schedule into a sequence.
//
// Let there be two units, and the list A (2 days, one unit), B (3 days, both), C (4 days, one). At 0,
// A starts, B does not fit, and C starts. B starts at 4 with the units of both, so the sequence is A→B
// and C→B, and the makespan 7.

// A holding is the units of a resource that a task has not yet handed over.
type holding struct {
	task   int
	amount int64
}

// An event is a time at which a task finishes, or becomes ready to start.
type event struct {
	time   int64
	serial int // events of one time keep the order in which they arose
	task   int
	finish bool
}

// parallel is the state of the parallel schedule generation scheme.
type parallel struct {
	c        *project.Compiled
	list     []int
	rank     []int
	waiting  []int   // links whose source has not started
	ready    []int64 // the earliest start that the started tasks allow
	events   []event // latest first
	serial   int
	eligible []int // ranks, in order
	free     []int64
	idle     [][]holding // by resource, earliest finisher first
	sequence []project.Pair
	started  []int32
}

// generateParallel moves through time and starts, in the order of list, every
// task that its links and the free resources allow. Each takes its units from
// the tasks that finished earliest. It returns the arcs of that flow, and the tasks in
// order of start.
func generateParallel(ctx context.Context, c *project.Compiled, list []int) ([]project.Pair, []int32, error) {
	n := c.Len()
	p := &parallel{
		c: c, list: list, rank: make([]int, n), waiting: make([]int, n), ready: slices.Clone(c.Release),
		free: slices.Clone(c.Capacity), idle: make([][]holding, len(c.Capacity)),
	}
	for k, capacity := range c.Capacity {
		p.idle[k] = []holding{{-1, capacity}}
	}
	for rank, j := range list {
		p.rank[j] = rank
		p.waiting[j] = len(c.In[j])
		if p.waiting[j] == 0 {
			p.events = append(p.events, event{time: p.ready[j], task: j})
		}
	}
	slices.SortFunc(p.events, laterFirst)
	for len(p.events) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		p.startEligible(p.advance())
	}
	return p.sequence, p.started, nil
}

func laterFirst(a, b event) int {
	return cmp.Or(cmp.Compare(b.time, a.time), cmp.Compare(b.serial, a.serial))
}

func (p *parallel) schedule(e event) {
	p.serial++
	e.serial = p.serial
	at, _ := slices.BinarySearchFunc(p.events, e, laterFirst)
	p.events = slices.Insert(p.events, at, e)
}

// advance handles all the events of the next time, which it returns.
func (p *parallel) advance() int64 {
	now := p.events[len(p.events)-1].time
	for len(p.events) > 0 && p.events[len(p.events)-1].time == now {
		e := p.events[len(p.events)-1]
		p.events = p.events[:len(p.events)-1]
		if !e.finish {
			at, _ := slices.BinarySearch(p.eligible, p.rank[e.task])
			p.eligible = slices.Insert(p.eligible, at, p.rank[e.task])
			continue
		}
		for _, use := range p.c.Uses[e.task] {
			p.free[use.Resource] += use.Amount
			p.idle[use.Resource] = append(p.idle[use.Resource], holding{e.task, use.Amount})
		}
	}
	return now
}

func (p *parallel) startEligible(now int64) {
	p.eligible = slices.DeleteFunc(p.eligible, func(rank int) bool {
		j := p.list[rank]
		for _, use := range p.c.Uses[j] {
			if use.Amount > p.free[use.Resource] {
				return false
			}
		}
		p.start(j, now)
		return true
	})
}

func (p *parallel) start(j int, now int64) {
	first := len(p.sequence)
	p.started = append(p.started, int32(j))
	for _, use := range p.c.Uses[j] {
		p.free[use.Resource] -= use.Amount
		idle := p.idle[use.Resource]
		for wanted := use.Amount; wanted > 0; {
			giver := &idle[0]
			amount := min(wanted, giver.amount)
			if pair := (project.Pair{From: giver.task, To: j}); giver.task >= 0 && !slices.Contains(p.sequence[first:], pair) {
				p.sequence = append(p.sequence, pair)
			}
			wanted -= amount
			giver.amount -= amount
			if giver.amount == 0 {
				idle = idle[1:]
			}
		}
		p.idle[use.Resource] = idle
	}
	finish := now + p.c.Duration[j]
	p.schedule(event{time: finish, task: j, finish: true})
	for _, arc := range p.c.Out[j] {
		from := now
		if arc.FromFinish {
			from = finish
		}
		p.ready[arc.To] = max(p.ready[arc.To], from+arc.Lag, now)
		p.waiting[arc.To]--
		if p.waiting[arc.To] == 0 {
			p.schedule(event{time: p.ready[arc.To], task: arc.To})
		}
	}
}
