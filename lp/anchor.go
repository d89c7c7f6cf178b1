package lp

import (
	"context"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Asking of each task alone whether it can be anchored overlooks that anchors compete for the same
// slack. This relaxation shares the slack out.
//
// Let A, B and C follow each other and take 2 each, and let one of them overrun by 1. With a deadline
// of 8, each could be anchored alone, which bounds the count by 3. But the baseline of C must be at
// most 5, and is at least 4 + h[B] + h[C]. So the bound is 2.

const (
	// maxCutRounds caps the rounds of row generation.
	maxCutRounds = 100
	// maxWeightings caps the solves of the makespan relaxation for new rows.
	maxWeightings = 3
)

// AnchorBound returns a proven upper bound on the anchored weight of every plan
// whose worst-case makespan is at most the deadline, in ticks. It solves
//
//	maximise Σ weight·h subject to 0 ≤ h ≤ 1
//
// with generated rows: each anchored task needs a buffer, and the buffers along
// a path, or along a random chain of [MakespanBound], must fit the deadline.
//
// Above 320 tasks there is no simplex. Above 40, Lagrangian multipliers on the paths and
// on each resource's row give a bound as well. The result is deterministic unless ctx ends;
// then it is the best bound proven so far. It is 0 if no plan turns out to exist.
func AnchorBound(ctx context.Context, c *project.Compiled, budget int, deadline int64, opts Options) int64 {
	if ctx.Err() != nil || budget <= 0 {
		return c.TotalWeight()
	}
	b := newAnchorBounder(ctx, c, budget, deadline, opts)
	if b.done() {
		return b.bound
	}
	chains := b.relaxRowByRow()
	if c.Len() <= maxTasks && !b.done() {
		b.relaxTogether()
	}
	if c.Len() > minMeshTasks && !b.done() {
		b.relaxByMessages(chains, maxMessageWords)
	}
	return b.bound
}

// An anchorBounder holds the relaxation of one anchor problem. Its variables are
// the tasks that have weight and may or may not be anchored.
type anchorBounder struct {
	// c has constant times in place of the calendars of exact, and g is its links.
	c, exact         *project.Compiled
	g                *layered.Graph
	budget           int
	deadline, target int64
	work             *meter

	earliest *layered.Times
	latest   *layered.Latest
	margins
	weightings []weighting

	variable []int   // by task; -1 for none
	value    []int64 // by variable
	fixed    int64   // the weight that must be anchored
	bound    int64
}

func newAnchorBounder(ctx context.Context, exact *project.Compiled, budget int, deadline int64, opts Options) *anchorBounder {
	c := undated.Least(exact)
	b := &anchorBounder{
		c: c, exact: exact, g: layered.Links(c), budget: budget, target: opts.Target, work: newMeter(ctx, opts.Effort), bound: c.TotalWeight(),
		deadline: min(max(deadline, -1), limits.Horizon), // no earliest schedule ends later, and the cap keeps sums in range
	}
	b.chooseVariables()
	if !b.done() {
		b.margins = newMargins(c, b.g)
		b.weightings = busiestFirst(c)
	}
	return b
}

func (b *anchorBounder) done() bool { return b.bound <= max(b.target, b.fixed) || !b.work.spend(0) }

// chooseVariables leaves out the tasks that cannot be anchored even alone.
func (b *anchorBounder) chooseVariables() {
	budget := affordableBudget(b.g, b.budget)
	links := layered.Links(b.exact)
	b.earliest = links.Earliest(budget, nil)
	if b.earliest.Makespan() > b.deadline || b.earliest.Lateness() > 0 {
		b.bound = 0
		return
	}
	b.latest = links.Latest(budget, b.deadline, nil)
	b.variable = slices.Repeat([]int{-1}, b.c.Len())
	for j, weight := range b.c.Weight {
		switch {
		case b.c.MustAnchor[j]:
			b.fixed += weight
		case b.earliest.WorstStart(j) > min(b.latest.Start(j, 0), b.c.AnchorLimit(j)):
			b.bound -= weight
		case weight > 0:
			b.variable[j] = len(b.value)
			b.value = append(b.value, weight)
		}
	}
}

// restrict turns a row over tasks, whose values may be 0 and whose terms may be
// in any order, into one over variables. If the tasks that must be anchored
// break it, there is no plan.
func (b *anchorBounder) restrict(overTasks row) row {
	r := row{limit: overTasks.limit}
	for _, t := range overTasks.terms {
		if b.c.MustAnchor[t.index] {
			r.limit -= t.value
		} else if v := b.variable[t.index]; v >= 0 && t.value > 0 {
			r.terms = append(r.terms, term{v, t.value})
		}
	}
	if r.limit < 0 {
		b.bound = 0
		return row{}
	}
	slices.SortFunc(r.terms, func(s, t term) int { return s.index - t.index })
	return r
}

// byTask spreads the values of the variables over the tasks.
func (b *anchorBounder) byTask(y []float64) []float64 {
	h := make([]float64, b.c.Len())
	for j, v := range b.variable {
		if b.c.MustAnchor[j] {
			h[j] = 1
		} else if v >= 0 && y[v] > violation {
			h[j] = min(y[v], 1)
		}
	}
	return h
}

func (b *anchorBounder) certify(rows []multiple) {
	b.bound = min(b.bound, b.fixed+dualBound(b.value, rows))
}

func (b *anchorBounder) floatValues() []float64 {
	values := make([]float64, len(b.value))
	for v, weight := range b.value {
		values[v] = float64(weight)
	}
	return values
}

// relaxRowByRow takes the best multiplier of each resource's row in turn, which
// needs no simplex. It returns the rows that bind.
func (b *anchorBounder) relaxRowByRow() []multiple {
	uncovered := b.floatValues()
	nothing := make([]float64, b.c.Len())
	var rows []multiple
	for _, w := range b.weightings {
		if !b.work.spend(2 * sortingSteps * len(w.terms)) {
			break
		}
		r := b.restrict(b.chainRow(w, nothing))
		if x := r.bestMultiplier(uncovered); x > 0 {
			rows = append(rows, multiple{r, x})
		}
	}
	if !b.work.ended {
		b.certify(rows)
	}
	return rows
}

// relaxTogether solves the linear program, generating rows until none is violated.
func (b *anchorBounder) relaxTogether() {
	into := b.findHops(b.c.Len(), math.MaxInt)
	if into == nil {
		return
	}
	paths := b.newPaths(into)
	lp := newPacking(len(b.value), b.work)
	lp.setObjective(b.floatValues())
	chains := chainSource{anchorBounder: b}
	for round := 0; round < maxCutRounds && !b.done() && lp.solve(); round++ {
		if int64(lp.objective()-violation)+b.fixed < b.bound {
			b.certify(lp.multipliers())
			b.work.spend(2000 * lp.n)
		}
		h := b.byTask(lp.y)
		before := lp.added
		for _, r := range paths.rows(h) {
			b.addCuts(lp, r)
		}
		for _, w := range b.weightings {
			if b.work.spend(sortingSteps * len(w.terms)) {
				b.addCuts(lp, b.chainRow(w, h))
			}
		}
		if lp.added == before && !b.done() && chains.extend(h) {
			b.addCuts(lp, b.chainRow(b.weightings[len(b.weightings)-1], h))
		}
		if lp.added == before {
			return
		}
	}
}

// addCuts adds a row over tasks and the counting rows that it implies, as far as
// they are violated.
func (b *anchorBounder) addCuts(lp *packing, overTasks row) {
	r := b.restrict(overTasks)
	if b.work.spend(200+150*len(r.terms)) && overflowAt(r.terms, r.limit) < len(r.terms) {
		lp.add(r)
		lp.add(r.cover(lp.y))
		lp.add(r.headcount(lp.y))
	}
}
