package draft

import "slices"

// dropPastLoops returns the arcs without those that lie on a loop and lead to an end in the past.
// Such work has happened in some order, whatever the links say. A loop of open work stays an error.
func (b *builder) dropPastLoops(arcs []arc) []arc {
	intoPast := func(a arc) bool {
		return b.progress(a.to) == Finished || b.progress(a.to) == Started && !toFinish(a.kind)
	}
	if !slices.ContainsFunc(arcs, intoPast) {
		return arcs
	}
	// An arc from open work into started work is left out or goes to its finish gate, unless the remainder waits.
	diverted := func(a arc) bool {
		return b.progress(a.to) == Started && !b.fromPast(a) && (toFinish(a.kind) || b.Logic == ProgressOverrides)
	}
	next := make([][]int, len(b.project.Tasks))
	for _, a := range arcs {
		if !diverted(a) {
			next[a.from] = append(next[a.from], a.to)
		}
	}
	component := strongComponents(next)
	return slices.DeleteFunc(arcs, func(a arc) bool {
		looped := component[a.from] == component[a.to] && intoPast(a) && !diverted(a)
		if looped {
			b.Warn(PastLoop, "%s to %s", b.project.Tasks[a.from].Label(), b.project.Tasks[a.to].Label())
		}
		return looped
	})
}

// strongComponents gives two nodes the same number if each leads to the other (Tarjan's algorithm).
func strongComponents(next [][]int) []int {
	component := make([]int, len(next)) // 0 while the node is open
	reached := make([]int, len(next))   // its place in the order of visits, from 1
	var open []int
	count := 0
	var visit func(v int) int
	visit = func(v int) (lowest int) {
		count++
		reached[v] = count
		lowest = count
		depth := len(open)
		open = append(open, v)
		for _, w := range next[v] {
			if reached[w] == 0 {
				lowest = min(lowest, visit(w))
			} else if component[w] == 0 {
				lowest = min(lowest, reached[w])
			}
		}
		if lowest == reached[v] {
			for _, w := range open[depth:] {
				component[w] = lowest
			}
			open = open[:depth]
		}
		return lowest
	}
	for v := range next {
		if reached[v] == 0 {
			visit(v)
		}
	}
	return component
}
