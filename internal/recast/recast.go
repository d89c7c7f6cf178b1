// Package recast derives a changed copy of a compiled project. It is the one place that lists
// what a task consists of, so a new field of [project.Compiled] is added here, and a test says so.
package recast

import (
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// Blank stands in a list of tasks for a new one: of no length or weight, and without limits.
const Blank = -1

// Empty returns a project with the scale, the resources and the link shifts of c, and no tasks.
func Empty(c *project.Compiled) *project.Compiled {
	empty := *c
	empty.Duration, empty.Deviation = nil, nil
	empty.Release, empty.StartBy, empty.Due = nil, nil, nil
	empty.Weight, empty.MustAnchor, empty.AnchorBy = nil, nil, nil
	empty.BaselineBy, empty.Uses = nil, nil
	empty.In, empty.Out, empty.Order = nil, nil, nil
	if c.Dated != nil {
		dated := *c.Dated
		dated.Lines, dated.Periods, dated.InBreak = nil, nil, nil
		empty.Dated = &dated
	}
	return &empty
}

// AppendTask adds task j of from, or a [Blank], to a project that began as Empty(from).
// It returns the task's new position. The task has no links, and is not yet in Order.
func AppendTask(to, from *project.Compiled, j int) int {
	to.Duration = appendFrom(to.Duration, from.Duration, j, 0)
	to.Deviation = appendFrom(to.Deviation, from.Deviation, j, 0)
	to.Release = appendFrom(to.Release, from.Release, j, 0)
	to.StartBy = appendFrom(to.StartBy, from.StartBy, j, project.Never)
	to.Due = appendFrom(to.Due, from.Due, j, project.Never)
	to.Weight = appendFrom(to.Weight, from.Weight, j, 0)
	to.MustAnchor = appendFrom(to.MustAnchor, from.MustAnchor, j, false)
	to.Uses = appendFrom(to.Uses, from.Uses, j, nil)
	to.In = append(to.In, nil)
	to.Out = append(to.Out, nil)
	if from.AnchorBy != nil {
		to.AnchorBy = appendFrom(to.AnchorBy, from.AnchorBy, j, project.Never)
	}
	if from.BaselineBy != nil {
		to.BaselineBy = appendFrom(to.BaselineBy, from.BaselineBy, j, project.Never)
	}
	if from.Dated != nil {
		to.Dated.Lines = appendFrom(to.Dated.Lines, from.Dated.Lines, j, nil)
		to.Dated.Periods = appendFrom(to.Dated.Periods, from.Dated.Periods, j, false)
		to.Dated.InBreak = appendFrom(to.Dated.InBreak, from.Dated.InBreak, j, false)
	}
	return to.Len() - 1
}

func appendFrom[T any](to, from []T, j int, blank T) []T {
	if j == Blank {
		return append(to, blank)
	}
	return append(to, from[j])
}

// Link adds an arc to c. The caller keeps Order true.
func Link(c *project.Compiled, arc project.Arc) {
	c.In[arc.To] = append(c.In[arc.To], arc)
	c.Out[arc.From] = append(c.Out[arc.From], arc)
}

// Pick returns the listed tasks of c, in that order, with the links among them. Blanks come last in
// its Order. The caller may change any of its lists, apart from Capacity, each task's Uses and Shifts.
func Pick(c *project.Compiled, tasks []int) *project.Compiled {
	const dropped = -1
	picked := Empty(c)
	position := slices.Repeat([]int{dropped}, c.Len())
	var blanks []int
	for _, j := range tasks {
		at := AppendTask(picked, c, j)
		if j == Blank {
			blanks = append(blanks, at)
		} else {
			position[j] = at
		}
	}
	renumbered := func(arcs []project.Arc) []project.Arc {
		kept := make([]project.Arc, 0, len(arcs))
		for _, arc := range arcs {
			arc.From, arc.To = position[arc.From], position[arc.To]
			if arc.From != dropped && arc.To != dropped {
				kept = append(kept, arc)
			}
		}
		return kept
	}
	for _, j := range c.Order {
		if at := position[j]; at != dropped {
			picked.In[at], picked.Out[at] = renumbered(c.In[j]), renumbered(c.Out[j])
			picked.Order = append(picked.Order, at)
		}
	}
	picked.Order = append(picked.Order, blanks...)
	return picked
}

// Range lists the tasks from one position up to another.
func Range(from, to int) []int {
	tasks := make([]int, to-from)
	for k := range tasks {
		tasks[k] = from + k
	}
	return tasks
}

// Clone is Pick for all the tasks.
func Clone(c *project.Compiled) *project.Compiled { return Pick(c, Range(0, c.Len())) }

// WithoutPeriods is Pick for the tasks that come before the periods.
func WithoutPeriods(c *project.Compiled) *project.Compiled {
	tasks := c.Len()
	for c.Dated.IsPeriod(tasks - 1) {
		tasks--
	}
	return Pick(c, Range(0, tasks))
}

// WithoutBaselineLimits returns c with only the limits that bind every scenario. It shares the lists of c.
func WithoutBaselineLimits(c *project.Compiled) *project.Compiled {
	free := *c
	free.BaselineBy = nil
	return &free
}
