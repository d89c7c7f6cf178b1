package project

import (
	"cmp"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/timeline"
)

// A CompiledMode is one of the Variants of a task, in the terms of [Compiled].
type CompiledMode struct {
	Duration, Deviation int64
	// These limits hold besides those of the task.
	Release, StartBy, Due, BaselineBy int64
	// Uses are in full. Consumes is what it takes from each Stock.
	Uses, Consumes []Use
	// Shorter is by how much its nominal duration falls short of the longest mode's.
	Shorter int64
	// Line is its calendar, or nil. That of a finish milestone is always nil.
	Line *timeline.Line
}

// ModesOf returns the modes among which task j has a choice, or nil.
func (c *Compiled) ModesOf(j int) []CompiledMode {
	if c.Modes == nil {
		return nil
	}
	return c.Modes[j]
}

// In returns the arc as it is when its task To runs in the k-th of the given modes.
func (a Arc) In(modes []CompiledMode, k int) Arc {
	if !a.ByMode {
		return a
	}
	a.ByMode = false
	a.Lag += modes[k].Shorter
	if a.Shift != 0 {
		a.Shift += int32(1 + k)
	}
	return a
}

// longest returns the variant with the greatest duration.
func longest(variants []Task) *Task {
	t := &variants[0]
	for k := range variants {
		if variants[k].Duration > t.Duration {
			t = &variants[k]
		}
	}
	return t
}

// compileModes takes the unit of each renewable resource.
func (c *Compiled) compileModes(p *Project, unit []Decimal, dates *dateCompiler) error {
	stockUnit, err := c.compileStock(p)
	if err != nil || !p.HasModes() {
		return err
	}
	c.Modes = make([][]CompiledMode, len(p.Tasks))
	resources, stocks := resourceIndex(p.Resources), resourceIndex(p.Consumed)
	for j := range p.Tasks {
		t := &p.Tasks[j]
		for k := range t.Variants {
			v := &t.Variants[k]
			m := CompiledMode{
				Duration: int64(v.Duration / c.Tick), Deviation: int64(*v.Deviation / c.Tick),
				Release: int64(v.Release / c.Tick), StartBy: c.limit(v.StartBy), Due: c.limit(v.Due), BaselineBy: Never,
				Uses: compileUses(v.Uses, resources, unit), Consumes: compileUses(extra(t, v), stocks, stockUnit),
				Shorter: int64((longest(t.Variants).Duration - v.Duration) / c.Tick),
			}
			if !v.Done && dates.lines[v.Calendar] != nil {
				m.Line = dates.lines[v.Calendar]
				dates.rules(c)
			}
			c.Modes[j] = append(c.Modes[j], m)
		}
	}
	return nil
}

// extra returns what a variant consumes beyond the least that its task can.
func extra(t, variant *Task) map[string]Decimal {
	beyond := map[string]Decimal{}
	for id, amount := range variant.Consumes {
		if amount > t.Consumes[id] {
			beyond[id] = amount - t.Consumes[id]
		}
	}
	return beyond
}

// compileStock returns the unit of each consumed resource. The sums are in thousandths, so that none overflows.
func (c *Compiled) compileStock(p *Project) ([]Decimal, error) {
	if len(p.Consumed) == 0 {
		return nil, nil
	}
	index := resourceIndex(p.Consumed)
	unit, least, most := make([]Decimal, len(index)), make([]Decimal, len(index)), make([]Decimal, len(index))
	for j := range p.Tasks {
		t := &p.Tasks[j]
		for id, amount := range t.Consumes {
			least[index[id]] += amount / thousandth
		}
		greatest := map[string]Decimal{}
		for k := range t.Variants {
			for id, amount := range extra(t, &t.Variants[k]) {
				unit[index[id]] = gcd(unit[index[id]], amount)
				greatest[id] = max(greatest[id], amount)
			}
		}
		for id, amount := range greatest {
			most[index[id]] += amount / thousandth
		}
	}
	c.Stock = make([]int64, len(index))
	for k, r := range p.Consumed {
		step, left := cmp.Or(unit[k]/thousandth, 1), r.Capacity/thousandth-least[k]
		if most[k]/step > limits.Consumption {
			return nil, fmt.Errorf("resource %s: its uses differ by more than %d steps of %v; use fewer decimal places",
				r.ID, int64(limits.Consumption), unit[k])
		}
		c.Stock[k] = int64(min(left, most[k]) / step)
		if left < 0 {
			c.Stock[k] = -1
		}
	}
	return unit, nil
}
