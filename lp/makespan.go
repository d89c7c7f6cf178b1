package lp

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Longest paths are weak where resources are tight, and so is the work on any one resource. This bound
// looks at which tasks can run together. Without overruns its program is the dual of a preemptive
// relaxation by Mingozzi, Maniezzo, Ricciardelli and Bianco (1998).
//
// Let three tasks take 4 each and need two of three units, and let one overrun by 2. The longest path
// is 6. The resource gives y = 2/3 and (12 + 2)·2/3, which rounds up to 10. But no two can run
// together, so y = 1 is feasible, and the bound is 14.

// maxAdaptations caps the solves that adapt y to the budget.
const maxAdaptations = 3

// A Bound is a lower bound on the worst-case makespan.
type Bound struct {
	// Value is the bound, in ticks. It is 0 if there is none.
	Value int64
	// Weights and Capacity are the best y that was found, as an extra resource:
	// no set of tasks that may run together, given the links, weighs more
	// than Capacity. Weights is indexed by task.
	// It is nil, and Capacity is 0, if no y was found.
	Weights  []int64
	Capacity int64
	// Rows is the number of rows that were generated.
	Rows int
}

// MakespanBound returns a proven lower bound on the worst-case makespan of every
// plan in which at most budget tasks overrun. It solves
//
//	maximise Σ p·y subject to y ≥ 0 and Σ y ≤ 1 over each set of tasks that may run together.
//
// Every sufficient sequence has a random chain that holds each task with
// probability y, and the bound is that chain's expected length with its
// overruns. Further solves adapt y to the budget.
//
// Above 320 tasks the only y that are tried are the demands for one resource
// over its capacity. The result is deterministic unless ctx ends; then it is the
// best bound proven so far.
func MakespanBound(ctx context.Context, c *project.Compiled, budget int, opts Options) Bound {
	work := newMeter(ctx, opts.Effort)
	if ctx.Err() != nil {
		return Bound{}
	}
	size := c.Len()
	c = undated.Least(c)
	g := layered.Links(c)
	b := &makespanBounder{c: c, budget: max(budget, 0), target: opts.Target, margins: newMargins(c, g)}
	b.value = g.Earliest(affordableBudget(g, b.budget), nil).Makespan()
	resources := busiestFirst(c)
	for _, w := range resources {
		b.consider(w)
		if !work.spend(sortingSteps * len(w.terms)) {
			break
		}
	}
	if c.Len() <= maxTasks && !b.reached() && slices.ContainsFunc(resources, weighting.binds) {
		if t := newConcurrency(c, g, resources, work); t != nil {
			r := newRelaxation(t, work)
			b.improve(r)
			b.rows = r.lp.added
		}
	}
	return b.result(size)
}

// A makespanBounder keeps the best weighting that it has been shown.
type makespanBounder struct {
	c      *project.Compiled
	budget int
	target int64
	margins

	value     int64 // the best bound, which a path may give
	best      weighting
	bestValue int64
	rows      int
}

func (b *makespanBounder) reached() bool { return b.target != 0 && b.value >= b.target }

// consider derives the bound of a weighting, and reports whether it is the best yet.
func (b *makespanBounder) consider(w weighting) bool {
	links := w.chain(b.c)
	shareOverruns(b.c, links, b.budget)
	value, _ := b.bestWindow(links, w.capacity)
	if value <= b.bestValue {
		return false
	}
	b.best = w
	b.bestValue = value
	b.value = max(b.value, value)
	return true
}

// improve solves with the budget spread evenly over the tasks, then adapts y for
// as long as that helps.
func (b *makespanBounder) improve(r *relaxation) {
	n := b.c.Len()
	spread := min(b.budget, n)
	length := make([]float64, n)
	for j := range length {
		length[j] = float64(b.c.Duration[j]) + float64(b.c.Deviation[j])*float64(spread)/float64(n)
	}
	var overruns int64 // the most that they can add to any chain
	for _, d := range slices.Sorted(slices.Values(b.c.Deviation))[n-spread:] {
		overruns += d
	}
	w, ok := r.maximise(length, float64(b.value-overruns))
	if !ok {
		return
	}
	b.consider(w)
	for round := 0; round < maxAdaptations && !b.reached(); round++ {
		at := b.adapt(length, w)
		w, ok = r.maximise(length, float64(b.value-at.head-at.tail))
		if !ok || !b.consider(w) {
			return
		}
	}
}

// adapt sets the lengths that give w its bound: those of its best window, with
// the overruns as it shares them out.
func (b *makespanBounder) adapt(length []float64, w weighting) window {
	links := w.chain(b.c)
	shareOverruns(b.c, links, b.budget)
	_, at := b.bestWindow(slices.Clone(links), w.capacity)
	links = b.within(at, links)
	shareOverruns(b.c, links, b.budget)
	clear(length)
	for j, p := range b.c.Duration {
		if b.holds(at, j) {
			length[j] = float64(p)
		}
	}
	for _, l := range links {
		length[l.task] = float64(l.length)
	}
	return at
}

func (b *makespanBounder) result(tasks int) Bound {
	bound := Bound{Value: b.value, Capacity: b.best.capacity, Rows: b.rows}
	if bound.Capacity > 0 {
		bound.Weights = make([]int64, tasks)
		for _, t := range b.best.terms {
			bound.Weights[t.index] = t.value
		}
	}
	return bound
}
