package lp

import (
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/lanes"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A load holds what is free of every resource, in the words of a [lanes.Layout].
type load []uint64

// A taskSet has room for the tasks of any project that gets a linear program.
type taskSet [(maxTasks + 63) / 64]uint64

func (s *taskSet) has(j int) bool { return s[j>>6]>>(j&63)&1 != 0 }
func (s *taskSet) add(j int)      { s[j>>6] |= 1 << (j & 63) }

// A concurrency says which sets of tasks may run together: those that fit every
// capacity, and in which no task is before another.
type concurrency struct {
	n          int
	compatible []taskSet // by task: those that may run with it
	resources  []weighting
	layout     lanes.Layout
	capacity   load
}

// newConcurrency needs at most maxTasks tasks. It returns nil if the work runs out.
func newConcurrency(c *project.Compiled, g *layered.Graph, resources []weighting, work *meter) *concurrency {
	n := c.Len()
	t := &concurrency{n: n, compatible: make([]taskSet, n), layout: lanes.New(c)}
	t.resources = slices.DeleteFunc(slices.Clone(resources), func(w weighting) bool { return !w.binds() })
	for _, word := range t.layout.Words {
		t.capacity = append(t.capacity, word.Full)
	}
	order := flow.Closure(g)
	room := make(load, len(t.capacity))
	for i := range n {
		if !work.spend(i * (4 + len(room))) {
			return nil
		}
		t.take(room, t.capacity, i)
		for j := range i {
			if !order.Before(i, j) && !order.Before(j, i) && t.fits(room, j) {
				t.compatible[i].add(j)
				t.compatible[j].add(i)
			}
		}
	}
	return t
}

// fits reports whether there is room for task j.
func (t *concurrency) fits(room load, j int) bool {
	for _, need := range t.layout.Needs[j] {
		if guards := t.layout.Words[need.Word].Guards; (room[need.Word]-need.Amount)&guards != guards {
			return false
		}
	}
	return true
}

// take sets rest to what task j leaves of the room, in which it fits.
func (t *concurrency) take(rest, room load, j int) {
	copy(rest, room)
	for _, need := range t.layout.Needs[j] {
		rest[need.Word] -= need.Amount
	}
}

// extend adds to a set that may run together each task, in the given order,
// that may join it.
func (t *concurrency) extend(set, order []int) []int {
	var allowed taskSet
	for w := range allowed {
		allowed[w] = ^uint64(0)
	}
	room := slices.Clone(t.capacity)
	admit := func(j int) {
		t.take(room, room, j)
		for w, word := range t.compatible[j] {
			allowed[w] &= word
		}
	}
	for _, j := range set {
		admit(j)
	}
	for _, j := range order {
		if allowed.has(j) && t.fits(room, j) {
			admit(j)
			set = append(set, j)
		}
	}
	return set
}
