package worktime

import (
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// MaxExceptions limits the days on which a calendar departs from its week.
const MaxExceptions = 200_000

var (
	errNoWork     = errors.New("the week has no working time")
	errExceptions = fmt.Errorf("its exceptions cover more than the limit of %d days", MaxExceptions)
	errEntries    = fmt.Errorf("the calendars have more shifts and holidays than the limit of %d", limits.CalendarEntries)
	errJoined     = fmt.Errorf("joining the calendars compares more shifts than the limit of %d", limits.JoinedShifts)
)

// A Tally holds some calendars to [limits.CalendarEntries]. A few bytes can stand for
// many entries, as a recurring holiday does, or one that many calendars inherit.
type Tally struct{ entries int }

// Count adds a number of entries, and fails past the limit.
func (t *Tally) Count(entries int) error {
	t.entries += entries
	if t.entries > limits.CalendarEntries {
		return errEntries
	}
	return nil
}

// Add counts the entries in the [Spec] of c: the periods of its week and of each run, and one for
// each run without work. It also fails if that could not be read back, as when c is joined from others.
func (t *Tally) Add(c *Calendar) error {
	days := 0
	for run := range c.Runs(0) {
		days += run.Days()
		if days > MaxExceptions {
			return errExceptions
		}
		if err := t.Count(max(1, len(run.Hours))); err != nil {
			return err
		}
	}
	return t.Count(c.week.size())
}

// ExceptionShifts returns the number of periods on the days that differ from the week. A holiday counts as one.
func (c *Calendar) ExceptionShifts() (periods int) {
	for run := range c.Runs(0) {
		periods += run.Days() * max(1, len(run.Hours))
	}
	return periods
}

// ShiftsBetween returns the number of periods on the days from first up to, but without, end.
func (c *Calendar) ShiftsBetween(first, end Day) (periods int) {
	for k := c.eraOf(first); k < len(c.eras) && c.eras[k].first < end; k++ {
		from, to := max(first, c.eras[k].first), min(end, c.end(k))
		for d := from; d < min(from+7, to); d++ {
			periods += len(c.eras[k].cycle.on(d)) * int((to-d+6)/7)
		}
	}
	return periods
}
