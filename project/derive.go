package project

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag"
)

// Overrun returns the certain project in which every task takes its longest.
// With any budget but 0, its schedules are those of c that anchor every task.
func (c *Compiled) Overrun() *Compiled {
	longest := *c
	longest.Duration, longest.Deviation = slices.Clone(c.Duration), make([]int64, c.Len())
	for j, deviation := range c.Deviation {
		longest.Duration[j] += deviation
	}
	longest.Modes = slices.Clone(c.Modes)
	for j := range longest.Modes {
		longest.Modes[j] = slices.Clone(c.Modes[j])
		for k := range longest.Modes[j] {
			m := &longest.Modes[j][k]
			m.Duration, m.Deviation = m.Duration+m.Deviation, 0
		}
	}
	return &longest
}

// Sequenced returns the project in which a sufficient sequence has become links,
// so that no resource is left to plan. It returns nil if they close a cycle. c must have no Modes.
func (c *Compiled) Sequenced(sequence []Pair) *Compiled {
	n := c.Len()
	fixed := *c
	fixed.Capacity = nil
	fixed.Uses = make([][]Use, n)
	fixed.In = make([][]Arc, n)
	fixed.Out = make([][]Arc, n)
	for j := range n {
		fixed.In[j], fixed.Out[j] = slices.Clone(c.In[j]), slices.Clone(c.Out[j])
	}
	link := func(arc Arc) {
		fixed.In[arc.To] = append(fixed.In[arc.To], arc)
		fixed.Out[arc.From] = append(fixed.Out[arc.From], arc)
	}
	for _, pair := range sequence {
		link(Arc{From: pair.From, To: pair.To, FromFinish: true, Orders: true})
		if c.Dated.Strict(pair.From, pair.To, c.Duration) {
			link(Arc{From: pair.From, To: pair.To, Lag: 1})
		}
	}
	fixed.sortTasks()
	if fixed.Order == nil {
		return nil
	}
	return &fixed
}

func (c *Compiled) sortTasks() {
	c.Order, _ = dag.Sort(c.Len(), func(j int) int { return len(c.In[j]) }, func(j, k int) int { return c.In[j][k].From })
}
