package recast

import (
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// Open stands in a choice of modes for a task that keeps them all.
const Open = -1

// Fix returns c with each task in its chosen mode, and with what those leave of the Stock. The choice is by
// task, and is read only for those that have modes. If c has none, Fix returns c itself.
func Fix(c *project.Compiled, choice []int) *project.Compiled {
	if c.Modes == nil {
		return c
	}
	fixed := *c
	fixed.Duration, fixed.Deviation = slices.Clone(c.Duration), slices.Clone(c.Deviation)
	fixed.Release = slices.Clone(c.Release)
	fixed.StartBy = slices.Clone(c.StartBy)
	fixed.Due = slices.Clone(c.Due)
	fixed.BaselineBy, fixed.Uses = slices.Clone(c.BaselineBy), slices.Clone(c.Uses)
	fixed.Modes, fixed.Stock = nil, slices.Clone(c.Stock)
	if c.Dated != nil {
		dated := *c.Dated
		dated.Lines = slices.Clone(dated.Lines)
		fixed.Dated = &dated
	}
	fixed.In, fixed.Out = withOwnArcsByMode(c.In), withOwnArcsByMode(c.Out)
	for j, modes := range c.Modes {
		switch {
		case modes == nil:
		case choice[j] != Open:
			Choose(&fixed, c, j, choice[j])
			for _, use := range modes[choice[j]].Consumes {
				fixed.Stock[use.Resource] -= use.Amount
			}
		case fixed.Modes == nil:
			fixed.Modes = make([][]project.CompiledMode, c.Len())
			fallthrough
		default:
			fixed.Modes[j] = modes
		}
	}
	return &fixed
}

// withOwnArcsByMode copies those lists of arcs that a choice changes.
func withOwnArcsByMode(lists [][]project.Arc) [][]project.Arc {
	own := slices.Clone(lists)
	for j, arcs := range lists {
		if HasArcByMode(arcs) {
			own[j] = slices.Clone(arcs)
		}
	}
	return own
}

// HasArcByMode reports whether one of some arcs depends on a mode.
func HasArcByMode(arcs []project.Arc) bool {
	return slices.ContainsFunc(arcs, func(arc project.Arc) bool { return arc.ByMode })
}

// Choose puts task j in its k-th mode, in a project that came from Fix(c). It leaves the Stock as it is.
func Choose(fixed, c *project.Compiled, j, k int) {
	modes := c.Modes[j]
	m := &modes[k]
	fixed.Duration[j] = m.Duration
	fixed.Deviation[j] = m.Deviation
	fixed.Uses[j] = m.Uses
	fixed.Release[j] = max(c.Release[j], m.Release)
	fixed.StartBy[j], fixed.Due[j] = min(c.StartBy[j], m.StartBy), min(c.Due[j], m.Due)
	if c.BaselineBy != nil {
		fixed.BaselineBy[j] = min(c.BaselineBy[j], m.BaselineBy)
	}
	if c.Dated != nil {
		fixed.Dated.Lines[j] = m.Line
	}
	for at, arc := range c.In[j] {
		if !arc.ByMode {
			continue
		}
		fixed.In[j][at] = arc.In(modes, k)
		for twin, out := range c.Out[arc.From] {
			if out == arc {
				fixed.Out[arc.From][twin] = fixed.In[j][at]
			}
		}
	}
}

// Overdrawn reports whether c needs more of a consumed resource than there is, in whichever modes are left.
func Overdrawn(c *project.Compiled) bool {
	return slices.ContainsFunc(c.Stock, func(left int64) bool { return left < 0 })
}

// ChangeModes lets a function change each mode of task j, in a project whose list of Modes is the caller's own.
func ChangeModes(c *project.Compiled, j int, change func(*project.CompiledMode)) {
	if c.ModesOf(j) == nil {
		return
	}
	c.Modes[j] = slices.Clone(c.Modes[j])
	for k := range c.Modes[j] {
		change(&c.Modes[j][k])
	}
}

// GreatestUses returns, by task, the most of each resource that any of its modes uses.
func GreatestUses(c *project.Compiled) [][]project.Use {
	if c.Modes == nil {
		return c.Uses
	}
	greatest := slices.Clone(c.Uses)
	for j, modes := range c.Modes {
		if modes == nil {
			continue
		}
		var all []project.Use
		for k := range modes {
			all = append(all, modes[k].Uses...)
		}
		slices.SortFunc(all, func(a, b project.Use) int {
			if a.Resource != b.Resource {
				return a.Resource - b.Resource
			}
			return int(b.Amount - a.Amount)
		})
		greatest[j] = slices.CompactFunc(all, func(a, b project.Use) bool { return a.Resource == b.Resource })
	}
	return greatest
}

// Amount returns how much of a resource a list uses.
func Amount(uses []project.Use, resource int) int64 {
	for _, use := range uses {
		if use.Resource == resource {
			return use.Amount
		}
	}
	return 0
}
