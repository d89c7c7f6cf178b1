package lp

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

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

// busiestFirst returns the resources that are in use, by falling work over capacity.
func busiestFirst(c *project.Compiled) []weighting {
	all := resourceWeightings(c)
	var used []int
	busy := make([]float64, len(all))
	for k, w := range all {
		for _, t := range w.terms {
			busy[k] += float64(c.Duration[t.index]) * float64(t.value) / float64(w.capacity)
		}
		if len(w.terms) > 0 {
			used = append(used, k)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(busy[b], busy[a]) })
	sorted := make([]weighting, len(used))
	for at, k := range used {
		sorted[at] = all[k]
	}
	return sorted
}

// binds reports whether all the tasks together exceed the capacity.
func (w weighting) binds() bool {
	var total int64
	for _, t := range w.terms {
		total += t.value
	}
	return total > w.capacity
}
