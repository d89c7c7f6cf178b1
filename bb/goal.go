package bb

import (
	"slices"

	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A goal is a problem in the form that the search minimises: its cost is the
// worst-case makespan or, when anchoring, the negated anchored weight.
type goal struct {
	c         *project.Compiled
	budget    int
	deadline  int64
	anchoring bool
	enough    int64 // a makespan that ends the search, or -1
}

// A candidate is a feasible solution with its times. It is never changed. The first
// incumbent of a refutation has nothing but a cost.
type candidate struct {
	Solution
	graph *layered.Graph
	times *layered.Times
	cost  int64
}

// evaluate prices a solution and, when anchoring, anchors whatever else fits.
// It returns nil if the solution is not feasible.
func (g *goal) evaluate(s Solution) *candidate {
	graph, err := layered.New(g.c, s.Sequence)
	if err != nil {
		return nil
	}
	if !g.anchoring {
		s.Anchored = nil
	}
	times := graph.Earliest(g.budget, s.Anchored)
	if times.Makespan() > g.deadline || times.Lateness() > 0 {
		return nil
	}
	if !g.anchoring {
		return &candidate{s, graph, times, times.Makespan()}
	}
	times = heuristics.Anchor(g.c, graph, g.budget, g.deadline, s.Anchored)
	s.Anchored = make([]bool, g.c.Len())
	for j := range s.Anchored {
		s.Anchored[j] = times.Anchored(j)
	}
	return &candidate{s, graph, times, -times.AnchoredWeight()}
}

// evaluationWork estimates the work of evaluate.
func (g *goal) evaluationWork(s Solution) int64 {
	work := int64(4*g.c.Len()+len(s.Sequence)) * int64(20+3*min(g.budget, 100))
	if g.anchoring {
		work *= 3
	}
	return work
}

// objective converts a cost to what the caller measures, and back.
func (g *goal) objective(cost int64) int64 {
	if g.anchoring {
		return -cost
	}
	return cost
}

// linkBound returns a bound on the cost from the links alone, and false if even
// they cannot meet the deadline and the due times.
func (g *goal) linkBound() (int64, bool) {
	links := layered.Links(g.c)
	early := links.Earliest(g.budget, nil)
	feasible := early.Lateness() == 0 && early.Makespan() <= g.deadline
	if !g.anchoring {
		return early.Makespan(), feasible
	}
	return -links.Anchorable(g.budget, g.deadline), feasible
}

// simplest returns a goal with the same solutions up to the given cost. It has a
// single layer if no path that short can exhaust the budget, and no limit needs the baseline.
func (g goal) simplest(cost int64) goal {
	if g.anchoring {
		return g
	}
	g.deadline = min(g.deadline, cost)
	if g.budget > 0 && g.c.BaselineBy == nil && !canExhaust(g.c, g.budget, g.deadline) {
		g.c = g.c.Overrun()
		g.budget = 0
	}
	return g
}

// longestWorkFits reports whether each resource could do its work by the deadline if every
// task overran. It only steers the search, so it may round.
func (g *goal) longestWorkFits() bool {
	work := make([]float64, len(g.c.Capacity))
	for j, uses := range g.c.Uses {
		for _, use := range uses {
			if !g.c.Dated.IsPeriod(j) {
				work[use.Resource] += float64(g.c.Duration[j]+g.c.Deviation[j]) * float64(use.Amount) / float64(g.c.Capacity[use.Resource])
			}
		}
	}
	return g.budget == 0 || !slices.ContainsFunc(work, func(time float64) bool { return time > float64(g.deadline+1) })
}

func (g *goal) everyTask() []bool { return slices.Repeat([]bool{true}, g.c.Len()) }

// canExhaust reports whether a path with a worst case of at most makespan might
// hold more tasks that can overrun than the budget covers.
func canExhaust(c *project.Compiled, budget int, makespan int64) bool {
	var lengths []int64
	shortest := project.Never
	unknownLead := false
	for j, deviation := range c.Deviation {
		if deviation > 0 {
			lengths = append(lengths, c.Duration[j]+deviation)
			shortest = min(shortest, c.Duration[j])
		}
		var lead int64
		for _, arc := range c.In[j] {
			lead = max(lead, -arc.Lag)
			if arc.Shift != 0 { // work counted backwards on a calendar spans more than it is
				shift := &c.Dated.Shifts[arc.Shift]
				unknownLead = unknownLead || shift.Lag < 0 || shift.Lead > 0
			}
		}
		makespan += lead
	}
	if len(lengths) <= budget {
		return false
	}
	slices.Sort(lengths)
	for _, length := range lengths[:budget] {
		makespan -= length
	}
	return unknownLead || shortest <= makespan
}
