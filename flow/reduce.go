package flow

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A flow has many arcs that say nothing new, and a planner should not have to read them. This is
// transitive reduction (Aho, Garey and Ullman, 1972), except that links always stay.
//
// If a link puts A before B, and the sequence has B→C and A→C, only B→C is kept.

// bandWords is the width of the rows that Reduce keeps, so that its memory is linear.
const bandWords = 16

// Reduce returns the sequence of g without the arcs that a path already implies.
func Reduce(c *project.Compiled, g *layered.Graph) []project.Pair { return reduce(c, g, 64*bandWords) }

// reduce settles the arcs out of one band of tasks at a time. Tasks go by depth, so that
// a band's paths need seldom be followed far.
func reduce(c *project.Compiled, g *layered.Graph, width int) []project.Pair {
	n := c.Len()
	depth, rank := make([]int, n), make([]int, n)
	for _, j := range g.Order() {
		for _, arc := range g.In(j) {
			depth[j] = max(depth[j], depth[arc.From]+1)
		}
	}
	tasks := slices.SortedStableFunc(slices.Values(g.Order()), func(i, j int) int { return cmp.Compare(depth[i], depth[j]) })
	end := make([]int, n/width+1) // by band: the rank after the last task that the sequence leads to
	for at, j := range tasks {
		rank[j] = at
		for _, arc := range g.In(j)[len(c.In[j]):] {
			end[rank[arc.From]/width] = at + 1
		}
	}
	words := (min(width, n) + 63) / 64
	o := &Order{words: words, bits: make([]uint64, n*words)} // row by rank, and bit by rank within the band
	var kept []project.Pair
	for band, last := range end {
		first := band * width
		for at := first; at < last; at++ {
			j := tasks[at]
			clear(o.row(at))
			for _, arc := range g.In(j) {
				if from := rank[arc.From]; arc.Orders && from >= first {
					o.inherit(from, at)
				}
			}
			for k, arc := range g.In(j) { // the links come first
				if bit := rank[arc.From] - first; arc.Orders && 0 <= bit && bit < width && !o.Before(bit, at) {
					o.Put(bit, at)
					if k >= len(c.In[j]) {
						kept = append(kept, project.Pair{From: arc.From, To: j})
					}
				}
			}
		}
	}
	return kept
}
