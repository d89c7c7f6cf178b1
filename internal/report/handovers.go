package report

import (
	"fmt"

	"github.com/anchorplan/anchorplan/flow"
)

// handoverUsers is the most tasks on one resource whose hand-overs are listed.
// The time to find a flow can grow faster than the square of that number.
const handoverUsers = 2500

// handovers returns from, to and amount for each resource, in order of the
// taker's start. From is -1 for units that no task has used yet. The list of a
// resource with more than handoverUsers tasks is nil.
func handovers(s *schedule) ([][][3]any, error) {
	resources := s.Project.Resources
	users, unit := make([][]int, len(resources)), make([]int64, len(resources))
	for _, j := range s.byStart() {
		for _, use := range s.Compiled.Uses[j] {
			k := use.Resource
			users[k], unit[k] = append(users[k], j), int64(s.Project.Tasks[j].Uses[resources[k].ID])/use.Amount
		}
	}
	lists := make([][][3]any, len(resources))
	router := flow.NewRouter(s.Compiled)
	var order *flow.Order // shared by the resources
	for k, r := range resources {
		if len(users[k]) == 0 || len(users[k]) > handoverUsers {
			continue
		}
		if order == nil {
			order = flow.Closure(s.Graph)
		}
		if !router.Route(order, users[k], k, nil) {
			return nil, fmt.Errorf("the plan's sequence lets tasks overload resource %s", r.ID)
		}
		for _, h := range router.Flow(nil) {
			lists[k] = append(lists[k], [3]any{h.From, h.To, exact(h.Amount * unit[k])})
		}
	}
	return lists, nil
}
