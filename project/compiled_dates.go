package project

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/timeline"
)

// A dateCompiler is the part of Compile that deals with calendars and periods.
type dateCompiler struct {
	p *Project
	// lines holds the calendars in use that work less than the project's. They count
	// in Decimals until addCalendars, and then in ticks.
	lines map[string]*timeline.Line
	// binding holds those of the gaps that can hold a task back.
	gaps, binding []gap
}

// A gap is a period in which a resource has less than its capacity.
type gap struct {
	resource, ordinal  int // the latter counts all the periods of the project
	from, to, capacity Decimal
	endless            bool
	inBreak            bool // it begins before work goes on at from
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
		for _, t := range p.variants(j) {
			if !t.Done {
				use(t.Calendar)
			}
		}
	}
	for _, l := range p.Links {
		use(l.Calendar)
	}
	position := func(date string) Decimal { return Decimal((index.Worked(opening(date)) - index.origin) / minutes) }
	for k := range p.Resources {
		for _, period := range p.Resources[k].periods() {
			g := gap{resource: k, ordinal: len(d.gaps), from: position(period.From), capacity: period.Capacity, endless: period.To == ""}
			resumes, _ := p.StartDate(g.from)
			g.inBreak = resumes.After(opening(period.From))
			g.to = g.from
			if !g.endless {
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
	span := func(calendar string, work Decimal) Decimal {
		if line := d.lines[calendar]; line != nil {
			weeks, length := line.Weeks(int64(work))
			work = Decimal(min(weeks, int64(ceiling)/length+1) * length)
		}
		return work
	}
	for j := range d.p.Tasks {
		var length Decimal
		for _, t := range d.p.variants(j) {
			begin = max(begin, t.Release)
			length = max(length, span(t.Calendar, t.Duration+*t.Deviation))
		}
		total = min(total+length, ceiling)
	}
	for _, l := range d.p.Links {
		total = min(total+span(l.Calendar, max(l.Lag, -l.Lag)), ceiling)
	}
	return begin + total
}

func (d *dateCompiler) rules(c *Compiled) *timeline.Rules {
	if c.Dated == nil {
		n := c.Len()
		c.Dated = &timeline.Rules{
			Lines: make([]*timeline.Line, n), Periods: make([]bool, n), InBreak: make([]bool, n), Shifts: make([]timeline.Shift, 1),
		}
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

// addShifts returns the Shift of the arc for a link. If that depends on the mode, one for each follows it.
func (d *dateCompiler) addShifts(c *Compiled, l Link, arc Arc) int32 {
	into := func(t *Task) timeline.Shift {
		shift := timeline.Shift{LagOn: d.lines[l.Calendar], Lag: int64(l.Lag / c.Tick)}
		if l.toFinish() && t.Duration > 0 {
			shift.LeadOn, shift.Lead = d.lines[t.Calendar], int64(t.Duration/c.Tick)
		}
		return shift
	}
	variants := d.p.variants(arc.To)
	shift := into(longest(variants))
	if shift.LagOn == nil && shift.LeadOn == nil {
		return 0
	}
	rules := d.rules(c)
	first := len(rules.Shifts)
	rules.Shifts = append(rules.Shifts, shift)
	for k := 0; arc.ByMode && k < len(variants); k++ {
		rules.Shifts = append(rules.Shifts, into(&variants[k]))
	}
	return int32(first)
}

// keepBindingGaps drops the gaps that leave enough for all the users of their resource at once. Two
// gaps can be in one set of unordered tasks, where their remainders add up, so then it refines the unit.
func (d *dateCompiler) keepBindingGaps(unit []Decimal) {
	if len(d.gaps) == 0 {
		return
	}
	index, total := resourceIndex(d.p.Resources), make([]Decimal, len(unit))
	for j := range d.p.Tasks {
		for _, t := range d.p.variants(j) {
			for id, demand := range t.Uses {
				k := index[id]
				total[k] = min(total[k]+demand, d.p.Resources[k].Capacity)
			}
		}
	}
	d.binding = slices.DeleteFunc(slices.Clone(d.gaps), func(g gap) bool {
		k := g.resource
		return unit[k] == 0 || g.capacity/unit[k] >= total[k]/unit[k]
	})
	for at := 1; at < len(d.binding); at++ {
		if first, second := d.binding[at-1], d.binding[at]; first.resource == second.resource {
			k := first.resource
			unit[k] = gcd(gcd(unit[k], d.p.Resources[k].Capacity), gcd(first.capacity, second.capacity))
		}
	}
}

// addPeriods adds a task for each binding gap. One without an end lasts beyond the horizon, by
// which the users are due; one that cannot run beside it is due when it begins.
func (d *dateCompiler) addPeriods(c *Compiled, unit []Decimal) {
	if len(d.binding) == 0 {
		return
	}
	type user struct {
		due    *int64
		amount int64
	}
	users := make([][]user, len(unit))
	enlist := func(uses []Use, due *int64) {
		for _, use := range uses {
			users[use.Resource] = append(users[use.Resource], user{due, use.Amount})
		}
	}
	c.Due = slices.Grow(c.Due, len(d.binding)) // so that the pointers stay good
	for j, uses := range c.Uses {
		enlist(uses, &c.Due[j])
		for k := range c.ModesOf(j) {
			enlist(c.Modes[j][k].Uses, &c.Modes[j][k].Due)
		}
	}
	for _, g := range d.binding {
		k := g.resource
		left := int64(g.capacity / unit[k])
		from, to := int64(g.from/c.Tick), int64(g.to/c.Tick)
		if g.endless {
			to = c.Horizon + 1
			for _, u := range users[k] {
				*u.due = min(*u.due, c.Horizon)
				if u.amount > left {
					*u.due = min(*u.due, from)
				}
			}
		}
		d.appendPeriod(c, from, to, Use{k, c.Capacity[k] - left})
		c.Dated.InBreak = append(c.Dated.InBreak, g.inBreak)
		c.Dated.Ordinals = append(c.Dated.Ordinals, g.ordinal)
	}
}

// appendPeriod adds a task that is fixed in time.
func (d *dateCompiler) appendPeriod(c *Compiled, from, to int64, missing Use) {
	rules := d.rules(c)
	rules.Lines = append(rules.Lines, nil)
	rules.Periods = append(rules.Periods, true)
	c.Duration = append(c.Duration, to-from)
	c.Deviation = append(c.Deviation, 0)
	c.Weight = append(c.Weight, 0)
	c.MustAnchor = append(c.MustAnchor, false)
	c.Release = append(c.Release, from)
	c.StartBy = append(c.StartBy, from)
	c.Due = append(c.Due, Never)
	c.Uses = append(c.Uses, []Use{missing})
	c.In = append(c.In, nil)
	c.Out = append(c.Out, nil)
	if c.Modes != nil {
		c.Modes = append(c.Modes, nil)
	}
}
