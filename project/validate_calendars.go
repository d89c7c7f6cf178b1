package project

import (
	"fmt"
	"maps"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// validateCalendarsInUse bounds the work that later stages do day by day. They join the calendars in
// use into an axis, walk through the exceptions of each, and list the shifts of each that works less
// than the axis, from the start to the last exception of any. It needs the calendars indexed.
func (p *Project) validateCalendarsInUse() error {
	if p.Calendar == nil {
		return nil
	}
	inUse := p.calendarsInUse()
	if err := checkExceptionShifts(inUse); err != nil {
		return err
	}
	own := inUse[0]
	first := worktime.DayOf(p.calendarIndex().start)
	others := unlike(inUse, own, first)
	if len(others) == 0 {
		return nil
	}
	axis, err := new(worktime.Joiner).Union(slices.Insert(others, 0, own)...)
	if err != nil {
		return err
	}
	if err := new(worktime.Tally).Add(axis); err != nil {
		return fmt.Errorf("the time in which any of them works: %w", err)
	}
	if err := checkExceptionShifts([]*worktime.Calendar{axis}); err != nil {
		return err
	}
	regular := first
	for _, c := range inUse {
		regular = max(regular, c.RegularFrom())
	}
	lesser := unlike(inUse, axis, first)
	count := max(1+len(others), len(lesser))
	if days := count * int(regular-first); days > limits.CalendarDays {
		return fmt.Errorf("%d calendars with exceptions up to %v make %d days, more than the limit of %d",
			count, regular-1, days, limits.CalendarDays)
	}
	shifts := 0
	for _, c := range lesser {
		shifts += c.ShiftsBetween(first, max(first, axis.RegularFrom(), c.RegularFrom()))
	}
	if shifts > limits.CalendarShifts {
		return fmt.Errorf("they have %d shifts from the start to their last exception, on %v, more than the limit of %d",
			shifts, regular-1, limits.CalendarShifts)
	}
	return nil
}

// calendarsInUse returns the project's calendar, and then the known ones of open tasks and of lags into them.
func (p *Project) calendarsInUse() []*worktime.Calendar {
	all := []*worktime.Calendar{p.Calendar.days()}
	if len(p.Calendars) == 0 {
		return all
	}
	used := map[string]bool{}
	done := map[string]bool{}
	for j := range p.Tasks {
		if t := &p.Tasks[j]; t.Done || t.ActualFinish != "" {
			done[t.ID] = true
		} else {
			used[t.Calendar] = true
		}
	}
	for _, l := range p.Links {
		if l.Lag != 0 && !done[l.To] {
			used[l.Calendar] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if c := p.Calendars[name]; c != nil {
			all = append(all, c.days())
		}
	}
	return all
}

// unlike returns those of the calendars that differ from c on some day from first on.
func unlike(calendars []*worktime.Calendar, c *worktime.Calendar, first worktime.Day) []*worktime.Calendar {
	return slices.DeleteFunc(slices.Clone(calendars), func(other *worktime.Calendar) bool { return other.SameFrom(c, first) })
}

func checkExceptionShifts(calendars []*worktime.Calendar) error {
	shifts := 0
	for _, c := range calendars {
		shifts += c.ExceptionShifts()
	}
	if shifts > limits.ExceptionShifts {
		return fmt.Errorf("the exceptions of those in use make %d shifts and holidays, day by day, more than the limit of %d",
			shifts, limits.ExceptionShifts)
	}
	return nil
}
