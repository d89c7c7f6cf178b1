package report

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

const (
	gainsShown = 8
	// gainWork caps the layered times computed in the search for gains.
	gainWork = 200_000_000
)

// A gain is how much earlier the guaranteed finish is if a task cannot overrun.
type gain struct {
	task   int
	amount int64
}

// gains returns the tasks whose overrun costs the most, the dearest first.
//
// The sequence and the anchored set stay, and the baseline is worked out anew,
// so a buffer that only the removed overrun needed closes up. Each amount is
// exact. Candidates are tried from the largest deviation down, which bounds
// their gain; unchecked counts those that gainWork left untried.
func gains(s *schedule) (best []gain, unchecked int) {
	c := *s.Compiled
	c.Deviation, c.Due = slices.Clone(c.Deviation), slices.Repeat([]int64{project.Never}, c.Len())
	graph, err := layered.New(&c, s.Sequence)
	if err != nil {
		return nil, 0 // the same sequence already made s.Graph
	}
	budget := s.plan.Budget
	anchored := make([]bool, c.Len())
	for j, b := range s.bars {
		anchored[j] = b.anchored()
	}
	times := graph.Earliest(budget, anchored)
	finish := times.Makespan()
	candidates := critical(&c, budget, times, graph.Latest(budget, finish, func(j int, _ int64) bool { return anchored[j] }))
	trials := max(1, gainWork/s.passCost())
	for at, j := range candidates {
		deviation := c.Deviation[j]
		if len(best) == gainsShown && best[gainsShown-1].amount >= deviation {
			break
		}
		if at == trials {
			return best, len(candidates) - at
		}
		c.Deviation[j] = 0
		amount := finish - graph.Earliest(budget, anchored).Makespan()
		c.Deviation[j] = deviation
		if amount > 0 {
			best = append(best, gain{j, amount})
			slices.SortStableFunc(best, func(a, b gain) int { return cmp.Compare(b.amount, a.amount) })
			best = best[:min(len(best), gainsShown)]
		}
	}
	return best, 0
}

// critical lists, by falling deviation, the tasks whose overrun lies on some
// longest path. Removing any other overrun gains nothing.
func critical(c *project.Compiled, budget int, times *layered.Times, latest *layered.Latest) []int {
	var tasks []int
	for j, deviation := range c.Deviation {
		for spent := 0; spent < budget && deviation > 0; spent++ {
			start := times.Start(j, spent)
			if start+c.Duration[j]+deviation >= latest.Finish(j, spent+1) {
				tasks = append(tasks, j)
				break
			}
			if start == times.WorstStart(j) {
				break // higher layers start no later, and may finish later
			}
		}
	}
	slices.SortStableFunc(tasks, func(i, j int) int { return cmp.Compare(c.Deviation[j], c.Deviation[i]) })
	return tasks
}

// passCost bounds the steps of one pass over the plan's layered graph.
func (s *schedule) passCost() int {
	layers := s.plan.Budget + 1
	if s.plan.Budget >= len(s.bars) {
		layers = 2
	}
	return (layers + 2) * (2*len(s.bars) + len(s.Project.Links) + len(s.Sequence))
}
