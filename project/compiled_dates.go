package project

import (
	"github.com/anchorplan/anchorplan/internal/timeline"
)

// A dateCompiler is the part of Compile that deals with calendars and periods.
type dateCompiler struct {
	p *Project
	// lines holds the calendars in use that work less than the project's. They count
	// in Decimals until addCalendars, and then in ticks.
	lines map[string]*timeline.Line
	gaps  []gap
}

// A gap is a period in which a resource has less than its capacity.
type gap struct {
	resource           int
	from, to, capacity Decimal
	endless            bool
}

func newDateCompiler(p *Project) *dateCompiler {
	d := &dateCompiler{p: p, lines: map[string]*timeline.Line{}}
	index := p.calendarIndex()
	if index == nil {
		return d
	}
	minutes, seen := index.lengths.Of(p.timeUnit()), map[string]bool{"": true}
	use := func(name string) {
		if seen[name] {
			return
		}
		seen[name] = true
		if line := timeline.New(index.Calendar, p.Calendars[name].days(), index.start); line != nil {
			d.lines[name] = line.Scaled(1, minutes)
		}
	}
	for j := range p.Tasks {
		if !p.Tasks[j].Done {
			use(p.Tasks[j].Calendar)
		}
	}
	for _, l := range p.Links {
		use(l.Calendar)
	}
	position := func(date string) Decimal { return Decimal((index.Worked(opening(date)) - index.origin) / minutes) }
	for k := range p.Resources {
		for _, period := range p.Resources[k].periods() {
			g := gap{resource: k, from: position(period.From), capacity: period.Capacity, endless: period.To == ""}
			if g.to = g.from; !g.endless {
				g.to = position(period.To)
			}
			d.gaps = append(d.gaps, g)
		}
	}
	return d
}

// step returns the common divisor of the times at which a calendar or a capacity changes.
func (d *dateCompiler) step() Decimal {
	var step Decimal
	for _, line := range d.lines {
		step = gcd(step, Decimal(line.Step()))
	}
	for _, g := range d.gaps {
		step = gcd(gcd(step, g.from), g.to)
	}
	return step
}

// horizon returns when the work would end at the latest if it began after every
// release, period and exception, and each task and lag waited for the one before.
func (d *dateCompiler) horizon() Decimal {
	var begin, total Decimal
	if len(d.lines)+len(d.gaps) == 0 {
		return 0
	}
	for _, line := range d.lines {
		begin = max(begin, Decimal(line.Settled()))
	}
	for _, g := range d.gaps {
		begin = max(begin, g.to)
	}
	add := func(calendar string, work Decimal) {
		if line := d.lines[calendar]; line != nil {
			weeks, length := line.Weeks(int64(work))
			work = Decimal(min(weeks, int64(ceiling)/length+1) * length)
		}
		total = min(total+work, ceiling)
	}
	for j := range d.p.Tasks {
		t := &d.p.Tasks[j]
		begin = max(begin, t.Release)
		add(t.Calendar, t.Duration+*t.Deviation)
	}
	for _, l := range d.p.Links {
		add(l.Calendar, max(l.Lag, -l.Lag))
	}
	return begin + total
}

func (d *dateCompiler) rules(c *Compiled) *timeline.Rules {
	if c.Dated == nil {
		c.Dated = &timeline.Rules{Lines: make([]*timeline.Line, c.Len()), Periods: make([]bool, c.Len()), Shifts: make([]timeline.Shift, 1)}
	}
	return c.Dated
}

func (d *dateCompiler) addCalendars(c *Compiled) {
	for name, line := range d.lines {
		d.lines[name] = line.Scaled(1, int64(c.Tick))
	}
	for j := range d.p.Tasks {
		if t := &d.p.Tasks[j]; !t.Done && d.lines[t.Calendar] != nil {
			d.rules(c).Lines[j] = d.lines[t.Calendar]
		}
	}
}

// addShift returns the Shift of the arc for a link into task j.
func (d *dateCompiler) addShift(c *Compiled, l Link, j int) int32 {
	shift := timeline.Shift{LagOn: d.lines[l.Calendar], Lag: int64(l.Lag / c.Tick)}
	if l.toFinish() && c.Duration[j] > 0 {
		shift.LeadOn, shift.Lead = c.Dated.Line(j), c.Duration[j]
	}
	if shift.LagOn == nil && shift.LeadOn == nil {
		return 0
	}
	rules := d.rules(c)
	rules.Shifts = append(rules.Shifts, shift)
	return int32(len(rules.Shifts) - 1)
}

// addPeriods adds a task for each gap that leaves too little for all the users of its
// resource at once. A gap without an end lasts beyond the horizon, by which the users
// are due; one that cannot run beside it is due when it begins.
func (d *dateCompiler) addPeriods(c *Compiled, unit []Decimal) {
	if len(d.gaps) == 0 {
		return
	}
	total, users := make([]int64, len(unit)), make([][]int, len(unit))
	for j, uses := range c.Uses {
		for _, use := range uses {
			total[use.Resource], users[use.Resource] = total[use.Resource]+use.Amount, append(users[use.Resource], j)
		}
	}
	for ordinal, g := range d.gaps {
		k := g.resource
		if unit[k] == 0 {
			continue
		}
		left := int64(g.capacity / unit[k])
		if left >= min(total[k], c.Capacity[k]) {
			continue
		}
		from, to := int64(g.from/c.Tick), int64(g.to/c.Tick)
		if g.endless {
			to = c.Horizon + 1
			for _, j := range users[k] {
				c.Due[j] = min(c.Due[j], c.Horizon)
				if int64(d.p.Tasks[j].Uses[d.p.Resources[k].ID]/unit[k]) > left {
					c.Due[j] = min(c.Due[j], from)
				}
			}
		}
		rules := d.rules(c)
		rules.Lines, rules.Periods, rules.Ordinals = append(rules.Lines, nil), append(rules.Periods, true), append(rules.Ordinals, ordinal)
		c.Duration, c.Deviation, c.Weight, c.MustAnchor = append(c.Duration, to-from), append(c.Deviation, 0), append(c.Weight, 0), append(c.MustAnchor, false)
		c.Release, c.StartBy, c.Due = append(c.Release, from), append(c.StartBy, from), append(c.Due, Never)
		c.Uses, c.In, c.Out = append(c.Uses, []Use{{k, c.Capacity[k] - left}}), append(c.In, nil), append(c.Out, nil)
	}
}
