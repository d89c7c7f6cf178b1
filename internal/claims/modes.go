package claims

import (
	"fmt"
	"maps"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// Consumption says how much the plan uses of each consumed resource, as in "cost 30 of 50".
func (c Claims) Consumption() (list []string) {
	for _, r := range c.resolved.Consumed {
		if amount, given := c.plan.Consumed[r.ID]; given {
			list = append(list, fmt.Sprintf("%s %v of %v", r.ID, amount, r.Capacity))
		}
	}
	return list
}

// Consumes says what task j uses of the consumed resources, as in "cost 30". The resolved project must be in the plan's modes.
func (c Claims) Consumes(j int) (list []string) {
	amounts := c.resolved.Tasks[j].Consumes
	for _, id := range slices.Sorted(maps.Keys(amounts)) {
		list = append(list, fmt.Sprintf("%s %v", id, amounts[id]))
	}
	return list
}

// Changes lists the modes in which the plan differs from another of the same project, as in "B4: second shift".
// If the other is nil, it lists those that are not their task's first.
func (c Claims) Changes(other *project.Plan) (list []string) {
	before := map[string]string{}
	for _, t := range c.stated.Tasks {
		if len(t.Modes) > 0 {
			before[t.ID] = t.Modes[0].ID
		}
	}
	if other != nil {
		for _, t := range other.Tasks {
			before[t.ID] = t.Mode
		}
	}
	for _, t := range c.plan.Tasks {
		if t.Mode != before[t.ID] {
			list = append(list, t.ID+": "+t.Mode)
		}
	}
	return list
}
