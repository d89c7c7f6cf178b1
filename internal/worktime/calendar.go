// Package worktime converts between dates and working time, and reads the
// text forms of both. Dates are wall-clock readings, held in UTC.
package worktime

import (
	"maps"
	"slices"
	"sort"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// Working time is counted in millionths of a minute, so that a project.Decimal
// of minutes converts without loss.
const (
	Minute = 1_000_000
	tick   = time.Minute / Minute
)

// DayMinutes is the length of a day on the clock.
const DayMinutes = 24 * 60

// A Day is a date, counted from 1 January of the year 1, a Monday.
type Day int

const (
	unixDay Day = 719_162   // 1970-01-01
	lastDay Day = 3_652_058 // 9999-12-31
)

// DayOf returns the date of t.
func DayOf(t time.Time) Day { return Day((t.Unix() + int64(unixDay)*86400) / 86400) }

// Later returns the later of two moments.
func Later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// Time returns the midnight at which d begins.
func (d Day) Time() time.Time { return time.Unix(int64(d-unixDay)*86400, 0).UTC() }

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return time.Weekday((d + 1) % 7) }

func (d Day) String() string { return d.Time().Format(time.DateOnly) }

// A Calendar is a week with exceptions. It is read-only. Its memory grows with the number of
// exceptions and not with their length, and a query takes time logarithmic in that number.
type Calendar struct {
	week        Week
	eras        []era // in order, from day 0; the first and the last follow the week
	regularFrom Day

	// What FromRuns was given, with each night shift whole.
	shifts     Week
	exceptions []Run // in order and apart
}

// New returns the calendar that follows week except on the given days. A night
// shift belongs to the day on which it begins: a holiday cancels it whole, and
// leaves the one from the evening before.
func New(week Week, exceptions map[Day]Hours) (*Calendar, error) {
	var runs []Run
	for _, d := range slices.Sorted(maps.Keys(exceptions)) {
		runs = appendRun(runs, Run{d, d, exceptions[d]})
	}
	return FromRuns(week, runs)
}

// FromRuns is like [New] for ranges of days. Where they overlap, the later in the list holds.
func FromRuns(week Week, exceptions []Run) (*Calendar, error) {
	if week.Minutes() == 0 {
		return nil, errNoWork
	}
	exceptions = flatten(exceptions)
	borders := make([]Day, 0, 4*len(exceptions))
	days := 0
	for _, run := range exceptions {
		borders = append(borders, run.First, run.First+1, run.Last+1, run.Last+2)
		days += run.Days()
	}
	if days > MaxExceptions {
		return nil, errExceptions
	}
	shifts := func(d Day) Hours {
		k := sort.Search(len(exceptions), func(k int) bool { return exceptions[k].Last >= d })
		if k < len(exceptions) && exceptions[k].First <= d {
			return exceptions[k].Hours
		}
		return week[(d + 7).Weekday()]
	}
	var worked Week
	for d := range worked {
		worked[d] = week[d].after(week[(d+6)%7])
	}
	on := func(d Day) Hours {
		today, eve := shifts(d), shifts(d-1)
		if today.Equal(week[d.Weekday()]) && eve.Equal(week[(d+6).Weekday()]) {
			return worked[d.Weekday()]
		}
		return today.after(eve)
	}
	c, fits := tabulate(worked, borders, on, func(periods int) bool { return periods > limits.CalendarEntries })
	if !fits {
		return nil, errEntries
	}
	c.shifts = week
	c.exceptions = exceptions
	return c, nil
}

// LongestDay returns the most minutes in the shifts that begin on one day of the usual week.
func (c *Calendar) LongestDay() (minutes int) {
	for _, shifts := range c.shifts {
		minutes = max(minutes, shifts.Minutes())
	}
	return min(minutes, DayMinutes)
}

// WorksEveryDay reports whether a shift begins on each day of the usual week.
func (c *Calendar) WorksEveryDay() bool {
	return !slices.ContainsFunc(c.shifts[:], func(h Hours) bool { return len(h) == 0 })
}

// Shifts returns a week and exceptions from which [FromRuns] makes c, to derive another calendar.
func (c *Calendar) Shifts() (Week, []Run) {
	if c.exceptions == nil { // it may be joined from others
		return c.shifts, slices.Collect(c.Runs(0))
	}
	return c.shifts, slices.Clone(c.exceptions)
}

// RegularFrom returns the first day from which c has no more exceptions.
func (c *Calendar) RegularFrom() Day { return c.regularFrom }

// Week returns the usual week.
func (c *Calendar) Week() Week { return c.week }

// SameFrom reports whether both calendars have the same hours on every day from first on.
func (c *Calendar) SameFrom(other *Calendar, first Day) bool {
	return since(c, other, first, Hours.Equal) <= first
}

// SameSince returns the first day from which both calendars have the same hours, or else Never.
func (c *Calendar) SameSince(other *Calendar) Day { return since(c, other, 0, Hours.Equal) }

// On returns the hours of one day.
func (c *Calendar) On(d Day) Hours {
	if d < 0 {
		return c.week[(d%7 + 7).Weekday()]
	}
	return c.eras[c.eraOf(d)].cycle.on(d)
}

// before returns the working time up to the beginning of d.
func (c *Calendar) before(d Day) int64 { return c.eras[c.eraOf(d)].before(d) * Minute }

// dayOf returns the day on which the working time reaches a positive amount.
func (c *Calendar) dayOf(worked int64) Day {
	minutes := (worked + Minute - 1) / Minute
	e := c.eras[sort.Search(len(c.eras), func(k int) bool { return c.eras[k].worked >= minutes })-1]
	return e.cycle.dayOf(minutes - e.worked + e.cycle.before(e.first))
}

// Worked returns the working time from the year 1 up to t.
func (c *Calendar) Worked(t time.Time) int64 {
	d := max(DayOf(t), 0)
	e := &c.eras[c.eraOf(d)]
	return e.before(d)*Minute + e.cycle.day(d).worked(int64(t.Sub(d.Time())/tick))
}

// Start returns the last moment at which Worked is worked: the one at which
// work goes on. It is false outside the years 1 to 9999.
func (c *Calendar) Start(worked int64) (time.Time, bool) {
	t, ok := c.Finish(worked + 1)
	return t.Add(-tick), ok
}

// Finish returns the first moment at which Worked is worked: the one at which
// the work before it ends. It is false outside the years 1 to 9999.
func (c *Calendar) Finish(worked int64) (time.Time, bool) {
	if worked <= 0 || worked > c.before(lastDay) {
		return time.Time{}, false
	}
	d := c.dayOf(worked)
	e := &c.eras[c.eraOf(d)]
	clock := e.cycle.day(d).finish(worked - e.before(d)*Minute)
	return d.Time().Add(time.Duration(clock) * tick), true
}
