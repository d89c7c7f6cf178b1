package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/periods"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// handoverUsers is the most tasks on one resource whose hand-overs are listed.
// The time to find a flow can grow faster than the square of that number.
const handoverUsers = 2500

// afterPeriod stands for the giver of units that come back when a period ends.
const afterPeriod = -2

// handovers returns from, to and amount for each resource, in order of the taker's
// start. From is flow.Pool for units that no task has used yet, or afterPeriod. The
// list of a resource with more than handoverUsers tasks is nil.
func handovers(s *schedule) ([][][3]any, error) {
	c, g, starts, err := withPeriods(s)
	if err != nil {
		return nil, err
	}
	byStart := slices.Clone(g.Order())
	slices.SortStableFunc(byStart, func(i, j int) int { return cmp.Compare(starts[i], starts[j]) })
	resources := s.Project.Resources
	tasks := len(s.bars)
	users := make([][]int, len(resources))
	unit := make([]int64, len(resources))
	for _, j := range byStart {
		for _, use := range c.Uses[j] {
			k := use.Resource
			users[k] = append(users[k], j)
			if j < tasks {
				unit[k] = int64(s.Project.Tasks[j].Uses[resources[k].ID]) / use.Amount
			}
		}
	}
	lists := make([][][3]any, len(resources))
	router := flow.NewRouter(c)
	var order *flow.Order // shared by the resources
	for k, r := range resources {
		if len(users[k]) == 0 || len(users[k]) > handoverUsers {
			continue
		}
		if order == nil {
			order = flow.Closure(g)
		}
		if !router.Route(order, users[k], k, nil) {
			return nil, fmt.Errorf("the plan's sequence lets tasks overload resource %s", r.ID)
		}
		for _, h := range router.Flow(nil) {
			if h.From >= tasks {
				h.From = afterPeriod
			}
			if h.To < tasks {
				lists[k] = append(lists[k], [3]any{h.From, h.To, exact(h.Amount * unit[k])})
			}
		}
	}
	return lists, nil
}

// withPeriods returns the order of work with a task for each period, and every start.
// The project and the graph serve only for flows.
func withPeriods(s *schedule) (*project.Compiled, *layered.Graph, []int64, error) {
	if len(s.Periods) == 0 {
		return s.Compiled, s.Graph, s.Baseline, nil
	}
	starts := slices.Clone(s.Baseline)
	for _, period := range s.Periods {
		starts = append(starts, period.From)
	}
	times := s.Graph.From(s.plan.Budget, s.Baseline)
	dates := periods.Of(s.Whole, periods.SpanIn(times), func(ticks int64) int64 { return int64(s.Whole.Time(ticks)) })
	g, err := dates.Graph(s.Sequence)
	return s.Whole, g, starts, err
}
