// Package layered computes worst-case times as longest paths in the layered
// graph of a project and a sequence.
//
// Layer g holds the latest start S and finish F of each task after at most g
// overruns. With duration p and deviation d,
//
//	S[j,g] = max(baseline of j, S or F[i,g] + lag over the arcs i→j)
//	F[j,g] = max(S[j,g] + p, S[j,g−1] + p + d)
//
// so layer 0 is the baseline, and the last layer is the worst case. Anchoring a
// task raises its baseline to its worst start.
//
// With several calendars each sum is a monotone map, which adds work on a calendar,
// and a start then moves on to its task's next working time. The worst case is still
// the greatest over the paths, so the layers stay exact.
//
// The graph spares trying every set of overruns. It is that of Bendotti, Chrétienne, Fouilhoux and
// Pass-Lanneau, "The Anchor-Robust Project Scheduling Problem", with the layers numbered the other way
// round.
//
// Let A (p = 2, d = 1) come before B (p = 4, d = 2), with a budget of 1. In layers 0 and 1, A finishes
// at 2 and 3, and B at 6 and max(3 + 4, 2 + 4 + 2) = 8. Anchored, B starts at 3 in both, and finishes
// at 7 and 9.
//
// [Graph.Project], [Times.Project], [Graph.In],
// [Graph.Greedy], [Graph.Anchorable], [Times.Start], [Times.Finish] and [Latest.Finish]
// serve only the solver's own packages, which build their searches and bounds on them. The other names
// are for any caller.
package layered

import (
	"fmt"

	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/project"
)

// A Graph is a project's links together with a sequence. It is safe for
// concurrent use.
type Graph struct {
	c     *project.Compiled
	first []int // arcs[first[j]:first[j+1]] enter task j
	arcs  []project.Arc
	order []int
	depth int // the most tasks that can overrun on one path
}

// A CycleError reports that a sequence closes a cycle.
type CycleError struct {
	Tasks []int // in order; the last leads back to the first
}

// Error lists the cycle by task index.
func (e *CycleError) Error() string {
	return fmt.Sprintf("links and sequence form a cycle through the tasks at %v", e.Tasks)
}

// New joins the links of c and a sequence. The error is a [*CycleError].
func New(c *project.Compiled, sequence []project.Pair) (*Graph, error) {
	n := c.Len()
	g := &Graph{c: c, first: make([]int, n+1)}
	for _, pair := range sequence {
		g.first[pair.To+1]++
		if c.Dated.Strict(pair.From, pair.To, c.Duration) {
			g.first[pair.To+1]++
		}
	}
	for j := range n {
		g.first[j+1] += g.first[j] + len(c.In[j])
	}
	g.arcs = make([]project.Arc, g.first[n])
	next := make([]int, n)
	for j := range n {
		next[j] = g.first[j] + copy(g.arcs[g.first[j]:], c.In[j])
	}
	for _, pair := range sequence {
		g.arcs[next[pair.To]] = project.Arc{From: pair.From, To: pair.To, FromFinish: true, Orders: true}
		next[pair.To]++
		if c.Dated.Strict(pair.From, pair.To, c.Duration) {
			g.arcs[next[pair.To]] = project.Arc{From: pair.From, To: pair.To, Lag: 1}
			next[pair.To]++
		}
	}
	order, cycle := dag.Sort(n, func(j int) int { return len(g.In(j)) }, func(j, k int) int { return g.In(j)[k].From })
	if cycle != nil {
		return nil, &CycleError{Tasks: cycle}
	}
	g.order = order
	count := next
	for _, j := range order {
		count[j] = 0
		for _, arc := range g.In(j) {
			count[j] = max(count[j], count[arc.From])
		}
		if c.Deviation[j] > 0 {
			count[j]++
		}
		g.depth = max(g.depth, count[j])
	}
	return g, nil
}

// Links returns the graph of the links of c alone. Those form no cycle, or the
// project would not have compiled.
func Links(c *project.Compiled) *Graph {
	g, _ := New(c, nil)
	return g
}

// Project returns the project that the graph is of.
func (g *Graph) Project() *project.Compiled { return g.c }

// In returns the links and sequence arcs that enter task j. Do not change them.
func (g *Graph) In(j int) []project.Arc { return g.arcs[g.first[j]:g.first[j+1]] }

// Order lists the tasks so that every arc points forward. Do not change it.
func (g *Graph) Order() []int { return g.order }

// layers returns how many layers a budget needs and how many a path climbs when
// a task overruns. A budget that no path can exhaust needs only the baseline
// and one more layer, in which every task overruns at no cost.
func (g *Graph) layers(budget int) (count, climb int) {
	if budget > 0 && budget >= g.depth {
		return 2, 0
	}
	return budget + 1, 1
}
