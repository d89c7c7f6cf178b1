package lp

import (
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A load holds an amount of each resource, packed into words. Each field has a
// guard bit on top, so one subtraction compares all the fields of a word.
type load []uint64

// A concurrency says which sets of tasks may run together: those that fit every
// capacity, and in which no task is before another.
type concurrency struct {
	n          int
	compatible relation // the pairs that may
	resources  []weighting
	guards     load
	capacity   load // with the guards set
	demand     []load
}

// newConcurrency returns nil if the work runs out.
func newConcurrency(c *project.Compiled, g *layered.Graph, resources []weighting, work *meter) *concurrency {
	n := c.Len()
	t := &concurrency{n: n, compatible: newRelation(n), demand: make([]load, n)}
	t.resources = slices.DeleteFunc(slices.Clone(resources), func(w weighting) bool { return !w.binds() })
	t.pack()
	after := ancestors(g, true)
	room := make(load, len(t.capacity))
	for i := range n {
		if !work.spend(i * (4 + len(room))) {
			return nil
		}
		t.take(room, t.capacity, i)
		for j := range i {
			if !after.has(i, j) && !after.has(j, i) && t.fits(room, j) {
				t.compatible.set(i, j)
				t.compatible.set(j, i)
			}
		}
	}
	return t
}

func (t *concurrency) pack() {
	used := 64
	for _, w := range t.resources {
		width := bits.Len64(uint64(w.capacity))
		if used+width >= 64 {
			used, t.guards, t.capacity = 0, append(t.guards, 0), append(t.capacity, 0)
			for j := range t.demand {
				t.demand[j] = append(t.demand[j], 0)
			}
		}
		word := len(t.guards) - 1
		t.guards[word] |= 1 << (used + width)
		t.capacity[word] |= (1<<width | uint64(w.capacity)) << used
		for _, use := range w.terms {
			t.demand[use.index][word] |= uint64(use.value) << used
		}
		used += width + 1
	}
}

// fits reports whether there is room for task j.
func (t *concurrency) fits(room load, j int) bool {
	for k, amount := range t.demand[j] {
		if guards := t.guards[k]; (room[k]-amount)&guards != guards {
			return false
		}
	}
	return true
}

// take sets rest to what task j leaves of the room, in which it fits.
func (t *concurrency) take(rest, room load, j int) {
	for k, amount := range t.demand[j] {
		rest[k] = room[k] - amount
	}
}

// extend adds to a set that may run together each task, in the given order,
// that may join it.
func (t *concurrency) extend(set, order []int) []int {
	var allowed [(maxTasks + 63) / 64]uint64
	for w := range allowed {
		allowed[w] = ^uint64(0)
	}
	room := slices.Clone(t.capacity)
	admit := func(j int) {
		t.take(room, room, j)
		for w, word := range t.compatible.row(j) {
			allowed[w] &= word
		}
	}
	for _, j := range set {
		admit(j)
	}
	for _, j := range order {
		if allowed[j>>6]>>(j&63)&1 != 0 && t.fits(room, j) {
			admit(j)
			set = append(set, j)
		}
	}
	return set
}
