package bb

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// withScarceResources returns c without the resources that suffice for all their users at once.
func withScarceResources(c *project.Compiled) *project.Compiled {
	demand := make([]int64, len(c.Capacity))
	for _, uses := range recast.GreatestUses(c) {
		for _, use := range uses {
			demand[use.Resource] += use.Amount
		}
	}
	scarce := *c
	index := make([]int, len(c.Capacity))
	scarce.Capacity = nil
	for k, capacity := range c.Capacity {
		index[k] = len(scarce.Capacity)
		if demand[k] > capacity {
			scarce.Capacity = append(scarce.Capacity, capacity)
		}
	}
	if len(scarce.Capacity) == len(c.Capacity) {
		return c
	}
	narrowed := func(uses []project.Use) (kept []project.Use) {
		for _, use := range uses {
			if demand[use.Resource] > c.Capacity[use.Resource] {
				kept = append(kept, project.Use{Resource: index[use.Resource], Amount: use.Amount})
			}
		}
		return kept
	}
	scarce.Uses, scarce.Modes = make([][]project.Use, c.Len()), slices.Clone(c.Modes)
	for j, uses := range c.Uses {
		scarce.Uses[j] = narrowed(uses)
		recast.ChangeModes(&scarce, j, func(mode *project.CompiledMode) { mode.Uses = narrowed(mode.Uses) })
	}
	return &scarce
}

// hasFlowsFor reports whether the flows that came with a start still follow its sequence
// and serve the tasks of c. The caller may have changed either.
func (s *Solution) hasFlowsFor(c *project.Compiled) bool {
	if s.flows == nil || len(s.flows) != len(c.Capacity) || !slices.Equal(flow.Sequence(s.flows), s.Sequence) {
		return false
	}
	demands := make([][]int64, len(c.Capacity)) // by resource: each user, then its demand
	for j, uses := range c.Uses {
		for _, use := range uses {
			demands[use.Resource] = append(demands[use.Resource], int64(j), use.Amount)
		}
	}
	taken := make([]int64, c.Len())
	for k, handovers := range s.flows {
		clear(taken)
		var total int64
		pool := c.Capacity[k]
		for _, h := range handovers {
			if h.To >= c.Len() {
				return false
			}
			if h.From == flow.Pool {
				pool -= h.Amount
			}
			taken[h.To] += h.Amount
			total += h.Amount
		}
		for demand := range slices.Chunk(demands[k], 2) {
			total -= demand[1]
			if taken[demand[0]] != demand[1] {
				return false
			}
		}
		if total != 0 || pool < 0 {
			return false
		}
	}
	return true
}

// route returns the flows of a candidate. If ctx ends, some are missing.
func (g *goal) route(ctx context.Context, c *candidate) [][]flow.Handover {
	if c.flows != nil || len(g.c.Capacity) == 0 {
		return c.flows
	}
	flows := make([][]flow.Handover, len(g.c.Capacity))
	order := flow.Closure(c.graph)
	router := flow.NewRouter(c.graph.Project())
	list := inOrderOf(c.graph, c.times.WorstStart)
	for k := 0; k < len(flows) && ctx.Err() == nil; k++ {
		router.Route(order, list, k, nil)
		flows[k] = router.Flow(nil)
	}
	return flows
}

// routingWork estimates the work of route, and of taking over its result.
func (g *goal) routingWork(c *candidate) int64 {
	const evaluations = 10
	if c.flows != nil {
		return g.evaluationWork(c.Solution) / 2
	}
	return evaluations * g.evaluationWork(c.Solution)
}
