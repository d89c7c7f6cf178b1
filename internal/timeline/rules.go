package timeline

// A Shift is what a link does to a time: it adds Lag on one calendar, and then takes
// off Lead on another. Lead is the successor's duration for a link to its finish.
type Shift struct {
	LagOn, LeadOn *Line
	Lag, Lead     int64
}

// Forward returns the bound that the time t of the link's source puts on its target.
func (s *Shift) Forward(t int64) int64 { return s.LeadOn.Add(s.LagOn.Add(t, s.Lag), -s.Lead) }

// Backward returns the last time that Forward takes to limit or before.
func (s *Shift) Backward(limit int64) int64 {
	return s.LagOn.Undo(s.LeadOn.Undo(limit, -s.Lead), s.Lag)
}

// Rules holds what ties a compiled project to dates. A nil *Rules stands for a project
// on one calendar and with constant capacities, in which every map adds a constant.
type Rules struct {
	// Lines holds each task's calendar.
	Lines []*Line
	// Periods marks the tasks that stand for a period of lower capacity. Such a task
	// is fixed in time, has no links, and does not count towards the makespan.
	Periods []bool
	// InBreak marks those periods that begin while no calendar works. See [Rules.Strict].
	InBreak []bool
	// Ordinals holds for each of those tasks, in order, its place among all the periods of the project.
	Ordinals []int
	// Shifts holds the maps of the links that add no constant, from index 1 on.
	Shifts []Shift
}

// Line returns the calendar of task j.
func (r *Rules) Line(j int) *Line {
	if r == nil {
		return nil
	}
	return r.Lines[j]
}

// IsPeriod reports whether task j stands for a period.
func (r *Rules) IsPeriod(j int) bool { return r != nil && r.Periods[j] }

// Strict reports whether task i is before task j only if it also starts at least a tick earlier.
// That is so when j is a period that begins in a break, say on Saturday, and i may take no time:
// at the period's own tick, i would be waiting for Monday.
func (r *Rules) Strict(i, j int, duration []int64) bool {
	return r != nil && r.InBreak[j] && duration[i] == 0 && !r.Periods[i]
}

// Forward carries a time along an arc that has the given index in Shifts, or else
// the index 0 and a constant lag.
func (r *Rules) Forward(shift int32, lag, t int64) int64 {
	if shift == 0 {
		return t + lag
	}
	return r.Shifts[shift].Forward(t)
}

// Backward returns the last time that Forward takes to limit or before.
func (r *Rules) Backward(shift int32, lag, limit int64) int64 {
	if shift == 0 {
		return limit - lag
	}
	return r.Shifts[shift].Backward(limit)
}

// Scaled returns the rules for ticks that are some times finer.
func (r *Rules) Scaled(times int64) *Rules {
	if r == nil {
		return nil
	}
	known := map[*Line]*Line{}
	scaled := func(l *Line) *Line {
		if known[l] == nil {
			known[l] = l.Scaled(times, 1)
		}
		return known[l]
	}
	finer := &Rules{Periods: r.Periods, InBreak: r.InBreak, Ordinals: r.Ordinals}
	for _, l := range r.Lines {
		finer.Lines = append(finer.Lines, scaled(l))
	}
	for _, s := range r.Shifts {
		finer.Shifts = append(finer.Shifts, Shift{scaled(s.LagOn), scaled(s.LeadOn), s.Lag * times, s.Lead * times})
	}
	return finer
}
