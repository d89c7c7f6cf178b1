package lp

import (
	"cmp"
	"container/heap"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// This file turns a y into a bound. The hard part is the overruns, since which of them a random chain
// suffers depends on the chain. Their total is submodular, so the greedy rule of Edmonds (1970) gives
// each task a share that holds for every chain.
//
// Let A have y = 1 and the deviation 1, and B have y = 1/2 and the deviation 3, with a budget of 1.
// The share of A is 1, and that of B the 2 that it adds. So overruns add 1 + 2/2 = 2: half the chains
// suffer 1, and the others 3.

// A wide is a sum of products that may not fit 64 bits.
type wide struct{ hi, lo uint64 }

// add adds a·b. Neither is negative.
func (w *wide) add(a, b int64) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	var carry uint64
	w.lo, carry = bits.Add64(w.lo, lo, 0)
	w.hi += hi + carry
}

// divide returns the quotient, which must fit, rounded down and rounded up.
func (w wide) divide(by int64) (floor, ceiling int64) {
	quotient, remainder := bits.Div64(w.hi, w.lo, uint64(by))
	return int64(quotient), int64(quotient + min(remainder, 1))
}

// A minHeap is a heap.Interface.
type minHeap []int64

func (h minHeap) Len() int           { return len(h) }
func (h minHeap) Less(i, j int) bool { return h[i] < h[j] }
func (h minHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *minHeap) Push(x any)        { *h = append(*h, x.(int64)) }
func (h *minHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// A link is a task of a random chain: the chain holds it with a probability of
// weight/capacity, and then grows by at least length.
type link struct {
	task           int
	weight, length int64
}

// shareOverruns sets the length of each link to its duration plus what it adds
// to the sum of the largest deviations, at most budget of them, among the links
// up to it. In whatever order the links come, these shares add up, over any set
// of them, to no more than that set can overrun. Heaviest first gives the most.
func shareOverruns(c *project.Compiled, links []link, budget int) {
	var largest minHeap
	for k := range links {
		d := c.Deviation[links[k].task]
		share := int64(0)
		if len(largest) < budget {
			share = d
			heap.Push(&largest, d)
		} else if budget > 0 && d > largest[0] {
			share = d - largest[0]
			largest[0] = d
			heap.Fix(&largest, 0)
		}
		links[k].length = c.Duration[links[k].task] + share
	}
}

// chain returns the links of w, heaviest first, without lengths.
func (w weighting) chain(c *project.Compiled) []link {
	links := make([]link, len(w.terms))
	for k, t := range w.terms {
		links[k] = link{task: t.index, weight: t.value}
	}
	slices.SortFunc(links, func(a, b link) int {
		if a.weight != b.weight {
			return cmp.Compare(b.weight, a.weight)
		}
		return cmp.Or(cmp.Compare(c.Deviation[b.task], c.Deviation[a.task]), a.task-b.task)
	})
	return links
}

// margins holds the time that must pass before each task starts and after it
// finishes, when nothing overruns.
type margins struct{ head, tail []int64 }

func newMargins(c *project.Compiled, g *layered.Graph) margins {
	n := c.Len()
	m := margins{head: make([]int64, n), tail: make([]int64, n)}
	times := g.From(0, c.Release)
	fromStart := make([]int64, n)
	for _, j := range slices.Backward(g.Order()) {
		m.head[j] = times.Baseline(j)
		fromStart[j] = max(fromStart[j], c.Duration[j]+m.tail[j])
		for _, arc := range g.In(j) {
			after := fromStart
			if arc.FromFinish {
				after = m.tail
			}
			after[arc.From] = max(after[arc.From], arc.Lag+fromStart[j])
		}
	}
	return m
}

// A window is the set of tasks whose head and tail are at least these.
type window struct{ head, tail int64 }

func (m margins) holds(w window, j int) bool { return m.head[j] >= w.head && m.tail[j] >= w.tail }

// within removes the links outside a window.
func (m margins) within(w window, links []link) []link {
	return slices.DeleteFunc(links, func(l link) bool { return !m.holds(w, l.task) })
}

// bestWindow returns a lower bound on the worst-case makespan: the margins of a
// window plus the expected length of the chain within it, rounded up. It tries
// every head, then every tail with the best head. It reorders the links.
func (m margins) bestWindow(links []link, capacity int64) (best int64, at window) {
	for _, margin := range [][]int64{m.head, m.tail} {
		slices.SortFunc(links, func(a, b link) int { return cmp.Or(cmp.Compare(margin[b.task], margin[a.task]), a.task-b.task) })
		var sum wide
		w := window{project.Never, project.Never}
		kept := len(links)
		for k, l := range links {
			sum.add(l.weight, l.length)
			w = window{min(w.head, m.head[l.task]), min(w.tail, m.tail[l.task])}
			if _, length := sum.divide(capacity); w.head+length+w.tail >= best {
				best = w.head + length + w.tail
				at = w
				kept = k + 1
			}
		}
		links = links[:kept]
	}
	return best, at
}
