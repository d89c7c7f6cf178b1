package heuristics

import (
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A schedule that is packed for the least makespan leaves no room for anchors. So the genetic search
// for anchors also breeds buffers, and packs around them.
//
// Let A, B and C follow each other, take 2 each and be able to overrun by 1. With all three buffered,
// the grid starts them at 0, 3 and 6. Those are the baselines that anchor them all.

// An anchorAim turns a [Search] to the anchor problem. An individual then also
// says which tasks get a buffer for their whole overrun on the grid. Anchors are
// cheapest in a run from either end of the project, since one in the middle lets
// the whole budget strike on both sides of it. So buffers start out there.
type anchorAim struct {
	deadline     int64
	padded, full []int32 // lengths on the grid, without a buffer and with one
	lengths      []int32
}

// NewAnchorSearch starts a search for the greatest anchored weight within a deadline.
func NewAnchorSearch(c *project.Compiled, budget int, deadline int64, seed uint64) *Search {
	s := newSearch(c, budget, seed, true)
	s.aim = &anchorAim{
		deadline: deadline,
		padded:   slices.Clone(s.grid.length),
		full:     s.grid.lengths(s.c.Overrun().Duration),
		lengths:  make([]int32, s.c.Len()),
	}
	return s
}

// sampleBuffers buffers a run at the start of the child's list, and perhaps one at its end.
func (s *Search) sampleBuffers() {
	n := s.c.Len()
	share := s.rng.Float64()
	count := min(n, int(1.3*share*share*float64(n)))
	head := count
	if s.rng.IntN(3) == 0 {
		head = s.rng.IntN(count + 1)
	}
	s.child.buffered = make([]bool, n)
	for at, j := range s.child.list {
		s.child.buffered[j] = at < head || at >= n-(count-head)
	}
}

// mutateBuffers flips some buffers where the list changes from buffered to not.
func (s *Search) mutateBuffers() {
	const reach = 3 // places, within which two tasks count as neighbours
	list := s.child.list
	buffered := s.child.buffered
	for s.rng.IntN(2) == 0 {
		at := s.rng.IntN(len(list))
		for range len(list) / 4 {
			if other := min(max(at+s.rng.IntN(2*reach+1)-reach, 0), len(list)-1); buffered[list[other]] != buffered[list[at]] {
				break
			}
			at = s.rng.IntN(len(list))
		}
		buffered[list[at]] = !buffered[list[at]]
	}
}

// applyBuffers gives the grid the child's lengths.
func (s *Search) applyBuffers() {
	for j, buffered := range s.child.buffered {
		s.aim.lengths[j] = s.aim.padded[j]
		if buffered {
			s.aim.lengths[j] = s.aim.full[j]
		}
	}
	s.grid.setLengths(s.aim.lengths)
}

// priceAnchors chains the child and anchors what its sequence allows: first the
// buffered tasks, from the start, and then any, from the end. It returns those anchors.
func (s *Search) priceAnchors() []bool {
	child := &s.child
	aim := s.aim
	g := s.graph(s.chain.arcs(child.list, child.buffered))
	late := g.Latest(s.budget, aim.deadline, nil)
	anchored := make([]bool, s.exact.Len())
	times := g.Greedy(s.budget, func(j int, worst int64) bool {
		anchored[j] = j < len(child.buffered) && child.buffered[j] && worst <= late.Start(j, 0)
		return anchored[j]
	})
	child.makespan = times.Makespan()
	child.weight = 0
	child.lateness = times.Lateness() + max(0, child.makespan-aim.deadline)
	if child.lateness > 0 {
		return nil
	}
	g.Latest(s.budget, aim.deadline, func(j int, latest int64) bool {
		anchored[j] = anchored[j] || times.WorstStart(j) <= latest
		return anchored[j]
	})
	for j, weight := range s.c.Weight {
		if anchored[j] || s.c.MustAnchor[j] {
			child.weight += weight
		}
	}
	return anchored
}
