package lp

import "github.com/anchorplan/anchorplan/project"

// A weighting gives tasks whole, positive weights, such that no set of tasks
// that may run together weighs more than the capacity. A resource is one.
type weighting struct {
	terms    []term
	capacity int64
}

// A term is a number that belongs to a task or a variable.
type term struct {
	index int
	value int64
}

// resourceWeightings returns the demands for each resource, in task order.
func resourceWeightings(c *project.Compiled) []weighting {
	all := make([]weighting, len(c.Capacity))
	for k, capacity := range c.Capacity {
		all[k].capacity = capacity
	}
	for j, uses := range c.Uses {
		for _, use := range uses {
			all[use.Resource].terms = append(all[use.Resource].terms, term{j, use.Amount})
		}
	}
	return all
}

// binds reports whether all the tasks together exceed the capacity.
func (w weighting) binds() bool {
	var total int64
	for _, t := range w.terms {
		total += t.value
	}
	return total > w.capacity
}
