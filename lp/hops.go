package lp

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
	"github.com/anchorplan/anchorplan/project"
)

// Hops state the layered graph in baselines alone, so that the anchor bound needs no variable for each
// layer.
//
// Let A, B and C follow each other, take 2 each and be able to overrun by 1. With a budget of 2, the
// hop from B to C has the length 2 and the buffer 1. That from A to C has the length 4 and the buffer
// 2, since both A and B can overrun.

// A hop leads from the start of one task to the start of a later one. The
// baselines differ by at least length, and by buffer more if the later task is anchored.
type hop struct {
	from           int // -1 for time 0
	length, buffer int64
}

// How far back hops reach in a project that is too large for all of them. Longer ones
// add little, since a buffer covers only the budget's largest overruns.
const (
	maxHopLinks = 3
	maxHopTasks = 40
)

// A hopFinder measures the paths into one task at a time.
type hopFinder struct {
	*anchorBounder
	layers   int
	position []int // in the order of the links
	local    []int // by task: its index in near, or -1

	// The tasks near the target, and for each its number of links from there.
	near, links []int
	expanded    []bool
	// By index in near and number of overruns: the longest path from its start to the target's.
	distance []int64
	through  []int64 // scratch: the same, by way of one arc
}

// findHops returns the hops into each task, without those that can never bind or that
// others imply. Leaving any out only weakens a bound. It returns nil if the work runs out.
func (b *anchorBounder) findHops(maxLinks, maxTasks int) [][]hop {
	n := b.c.Len()
	f := &hopFinder{anchorBounder: b, layers: 1 + min(b.budget, maxLinks, n), position: make([]int, n), local: slices.Repeat([]int{-1}, n)}
	f.through = make([]int64, f.layers)
	for at, j := range b.c.Order {
		f.position[j] = at
	}
	into := make([][]hop, n)
	for j := range n {
		f.gather(j, maxLinks, maxTasks)
		into[j] = f.measure(j)
		for _, i := range f.near {
			f.local[i] = -1
		}
		if !b.work.spend(len(f.near) * (60 + 8*f.layers)) {
			return nil
		}
	}
	return into
}

// gather lists task j and the tasks that lead to it, latest first.
func (f *hopFinder) gather(j, maxLinks, maxTasks int) {
	f.near = append(f.near[:0], j)
	f.links = append(f.links[:0], 0)
	f.expanded = f.expanded[:0]
	f.local[j] = 0
	if f.variable[j] < 0 && !f.c.MustAnchor[j] {
		maxLinks = 1
	}
	for at := 0; at < len(f.near); at++ {
		arcs := f.c.In[f.near[at]]
		f.expanded = append(f.expanded, at == 0 || f.links[at] < maxLinks && len(f.near)+len(arcs) <= maxTasks)
		for k := 0; f.expanded[at] && k < len(arcs); k++ {
			if i := arcs[k].From; f.local[i] < 0 {
				f.local[i] = len(f.near)
				f.near = append(f.near, i)
				f.links = append(f.links, f.links[at]+1)
			}
		}
	}
	slices.SortFunc(f.near, func(a, b int) int { return f.position[b] - f.position[a] })
}

func (f *hopFinder) row(task int) []int64 { return f.distance[f.local[task]*f.layers:][:f.layers] }

// lengths returns an arc's length from the start of its source, and what an overrun adds to it.
func (f *hopFinder) lengths(arc project.Arc) (nominal, overrun int64) {
	if arc.FromFinish {
		return f.c.Duration[arc.From] + arc.Lag, f.c.Deviation[arc.From]
	}
	return arc.Lag, 0
}

// eachArc visits the arcs into the expanded tasks, from the target backwards.
func (f *hopFinder) eachArc(visit func(arc project.Arc, from, to []int64)) {
	for _, k := range f.near {
		if f.expanded[f.local[k]] {
			for _, arc := range f.c.In[k] {
				visit(arc, f.row(arc.From), f.row(k))
			}
		}
	}
}

func (f *hopFinder) measure(j int) (hops []hop) {
	last := f.layers - 1
	f.distance = f.distance[:0]
	for range len(f.near) * f.layers {
		f.distance = append(f.distance, -project.Never)
	}
	clear(f.row(j))
	f.eachArc(func(arc project.Arc, from, to []int64) {
		nominal, overrun := f.lengths(arc)
		worstcase.Finish(f.through, to, nominal, overrun, 1) // a path is as long from either end
		worstcase.Raise(from, f.through, 0)
	})
	implied := make([]bool, len(f.near))
	f.eachArc(func(arc project.Arc, from, to []int64) {
		if nominal, _ := f.lengths(arc); arc.To != j && to[0]+nominal == from[0] && to[last]+nominal == from[last] {
			implied[f.local[arc.From]] = true
		}
	})
	for _, i := range f.near[1:] {
		distance := f.row(i)
		latest := f.latest.Start(i, 0)
		if !implied[f.local[i]] && (latest+distance[0] > f.earliest.Baseline(j) || latest+distance[last] > f.earliest.WorstStart(j)) {
			hops = append(hops, hop{i, distance[0], distance[last] - distance[0]})
		}
	}
	return hops
}
