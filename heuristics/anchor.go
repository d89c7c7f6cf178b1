package heuristics

import (
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Choosing the heaviest anchored set is NP-hard even for a fixed sequence (Bendotti, Chrétienne,
// Fouilhoux and Pass-Lanneau, "The Anchor-Robust Project Scheduling Problem"). Every solution that the
// search meets needs one, so it is chosen greedily.
//
// Let A, B and C follow each other and take 2 each, and let one of them overrun by 1. A is anchored at
// no cost. A deadline of 8 has room to anchor B at 3 or C at 5, but not both. The pass forwards takes
// B, and the pass backwards C.

// Anchor returns the times of a baseline for the sequence of g in which no
// further task can be anchored within the deadline. It starts from the tasks
// marked in keep, which may be nil; g must meet the deadline with those anchored.
//
// It tries a greedy pass from each end, and returns the heavier result.
func Anchor(c *project.Compiled, g *layered.Graph, budget int, deadline int64, keep []bool) *layered.Times {
	anchored := make([]bool, c.Len())
	copy(anchored, keep)
	late := g.Latest(budget, deadline, func(j int, _ int64) bool { return anchored[j] })
	forward := g.Greedy(budget, func(j int, worstStart int64) bool { return anchored[j] || worstStart <= late.Start(j, 0) })

	early := g.Earliest(budget, anchored)
	g.Latest(budget, deadline, func(j int, latestBaseline int64) bool {
		anchored[j] = anchored[j] || early.WorstStart(j) <= latestBaseline
		return anchored[j]
	})
	if backward := g.Earliest(budget, anchored); backward.AnchoredWeight() > forward.AnchoredWeight() {
		return backward
	}
	return forward
}
