// Package undated restates a compiled project without its calendars and periods, for
// the methods that need every duration and lag to be a constant.
package undated

import (
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/timeline"
	"github.com/anchorplan/anchorplan/project"
)

// maxSteps caps the search for least spans.
const maxSteps = 20_000_000

// Least returns a relaxation of c, in which work spans the least that it can on its
// calendar. Under any sequence and anchored set, no time in it is later than in c. Its Modes are only estimates.
func Least(c *project.Compiled) *project.Compiled { return least(c, maxSteps) }

func least(c *project.Compiled, steps int) *project.Compiled {
	type question struct {
		line *timeline.Line
		work int64
	}
	known := map[question]int64{}
	return restate(c, func(line *timeline.Line, work int64) int64 {
		if line == nil {
			return work
		}
		span, found := known[question{line, work}]
		switch {
		case found:
			return span
		case steps >= line.Stretches():
			steps, span = steps-line.Stretches(), line.Least(work)
		case work >= 0:
			span = work
		default:
			span = -c.Horizon
		}
		known[question{line, work}] = span
		return span
	})
}

// Typical returns an estimate of c, in which work spans what it does on average.
func Typical(c *project.Compiled) *project.Compiled { return restate(c, (*timeline.Line).Typical) }

// restate returns c itself if it has no dates. Otherwise the tasks keep their positions,
// and the periods, which come last, are left out with the arcs that a sequence gave them.
func restate(c *project.Compiled, span func(line *timeline.Line, work int64) int64) *project.Compiled {
	if c.Dated == nil {
		return c
	}
	plain := recast.WithoutPeriods(c)
	plain.Dated = nil
	clear(plain.Out)
	for j := range plain.Len() {
		line := c.Dated.Line(j)
		longest := span(line, c.Duration[j]+c.Deviation[j])
		plain.Duration[j] = min(span(line, c.Duration[j]), longest)
		plain.Deviation[j] = longest - plain.Duration[j]
		recast.ChangeModes(plain, j, func(m *project.CompiledMode) {
			longest := span(m.Line, m.Duration+m.Deviation)
			m.Duration = min(span(m.Line, m.Duration), longest)
			m.Deviation = longest - m.Duration
			m.Shorter, m.Line = m.Line.Typical(m.Shorter), nil
		})
		for k := range plain.In[j] {
			arc := &plain.In[j][k]
			if arc.Shift != 0 {
				shift := &c.Dated.Shifts[arc.Shift]
				arc.Lag = span(shift.LagOn, shift.Lag) + span(shift.LeadOn, -shift.Lead)
				arc.Shift = 0
			}
			plain.Out[arc.From] = append(plain.Out[arc.From], *arc)
		}
	}
	return plain
}
