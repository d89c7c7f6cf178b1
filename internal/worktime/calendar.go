// Package worktime converts between dates and working time, and reads the
// text forms of both. Dates are wall-clock readings, held in UTC.
package worktime

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"time"
)

// Working time is counted in millionths of a minute, so that a project.Decimal
// of minutes converts without loss.
const (
	Minute = 1_000_000
	tick   = time.Minute / Minute
)

// DayMinutes is the length of a day on the clock.
const DayMinutes = 24 * 60

// MaxExceptions limits the days on which a calendar departs from its week.
const MaxExceptions = 200_000

// A Day is a date, counted from 1 January of the year 1, a Monday.
type Day int

const (
	unixDay Day = 719_162   // 1970-01-01
	lastDay Day = 3_652_058 // 9999-12-31
)

// DayOf returns the date of t.
func DayOf(t time.Time) Day { return Day((t.Unix() + int64(unixDay)*86400) / 86400) }

// Time returns the midnight at which d begins.
func (d Day) Time() time.Time { return time.Unix(int64(d-unixDay)*86400, 0).UTC() }

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return time.Weekday((d + 1) % 7) }

func (d Day) String() string { return d.Time().Format(time.DateOnly) }

// A Period is a stretch of work within a day, in minutes after midnight.
type Period struct{ From, To int }

func (p Period) String() string {
	return fmt.Sprintf("%02d:%02d-%02d:%02d", p.From/60, p.From%60, p.To/60, p.To%60)
}

// Hours are the periods of one day, in order and apart.
type Hours []Period

// StandardHours returns the eight hours from 08:00 to 17:00, with a break at noon.
func StandardHours() Hours { return Hours{{8 * 60, 12 * 60}, {13 * 60, 17 * 60}} }

// With returns h with one more period. An end that is not after the start, as
// in 22:00-06:00 or 00:00-00:00, runs over midnight and so adds the early hours too.
func (h Hours) With(p Period) Hours {
	all := append(slices.Clone(h), p)
	if p.To <= p.From {
		all = append(all[:len(h)], Period{0, p.To}, Period{p.From, DayMinutes})
	}
	slices.SortFunc(all, func(a, b Period) int { return a.From - b.From })
	var merged Hours
	for _, next := range all {
		if n := len(merged); n > 0 && next.From <= merged[n-1].To {
			merged[n-1].To = max(merged[n-1].To, next.To)
		} else if next.From < next.To {
			merged = append(merged, next)
		}
	}
	return merged
}

// Minutes returns the working time of the day.
func (h Hours) Minutes() int {
	total := 0
	for _, p := range h {
		total += p.To - p.From
	}
	return total
}

// A Week holds the hours of each time.Weekday.
type Week [7]Hours

// StandardWeek returns StandardHours from Monday to Friday.
func StandardWeek() Week {
	h := StandardHours()
	return Week{nil, h, h, h, h, h, nil}
}

// Minutes returns the working time of the week.
func (w Week) Minutes() int {
	total := 0
	for _, h := range w {
		total += h.Minutes()
	}
	return total
}

// LongestDay returns the most minutes worked on one day.
func (w Week) LongestDay() int {
	longest := 0
	for _, h := range w {
		longest = max(longest, h.Minutes())
	}
	return longest
}

// A Calendar is a week with exceptions. It is read-only, and each query takes
// logarithmic time.
type Calendar struct {
	week   Week
	inWeek [8]int64 // minutes worked in the first k days from a Monday
	days   []Day    // the exceptions, in order
	hours  []Hours  // their hours
	gained []int64  // minutes that the first k of them add to the week's
}

// New returns the calendar that follows week except on the given days.
func New(week Week, exceptions map[Day]Hours) (*Calendar, error) {
	if week.Minutes() == 0 {
		return nil, errors.New("the week has no working time")
	}
	c := &Calendar{week: week, gained: []int64{0}}
	for k := range Day(7) {
		c.inWeek[k+1] = c.inWeek[k] + int64(week[k.Weekday()].Minutes())
	}
	for _, d := range slices.Sorted(maps.Keys(exceptions)) {
		if h, usual := exceptions[d], week[d.Weekday()]; !slices.Equal(h, usual) {
			c.gained = append(c.gained, c.gained[len(c.days)]+int64(h.Minutes()-usual.Minutes()))
			c.days, c.hours = append(c.days, d), append(c.hours, h)
		}
	}
	return c, nil
}

// Week returns the usual week.
func (c *Calendar) Week() Week { return c.week }

// Exceptions yields the days that differ from the week, in order.
func (c *Calendar) Exceptions(yield func(Day, Hours) bool) {
	for k, d := range c.days {
		if !yield(d, c.hours[k]) {
			return
		}
	}
}

// SameFrom reports whether both calendars have the same hours on every day from first on.
func (c *Calendar) SameFrom(other *Calendar, first Day) bool {
	i, _ := slices.BinarySearch(c.days, first)
	j, _ := slices.BinarySearch(other.days, first)
	return c == other || slices.EqualFunc(c.week[:], other.week[:], slices.Equal) &&
		slices.Equal(c.days[i:], other.days[j:]) && slices.EqualFunc(c.hours[i:], other.hours[j:], slices.Equal)
}

// On returns the hours of one day.
func (c *Calendar) On(d Day) Hours {
	if k, found := slices.BinarySearch(c.days, d); found {
		return c.hours[k]
	}
	return c.week[d.Weekday()]
}

// before returns the working time up to the beginning of d.
func (c *Calendar) before(d Day) int64 {
	k, _ := slices.BinarySearch(c.days, d)
	return (int64(d/7)*c.inWeek[7] + c.inWeek[d%7] + c.gained[k]) * Minute
}

// Worked returns the working time from the year 1 up to t.
func (c *Calendar) Worked(t time.Time) int64 {
	d := max(DayOf(t), 0)
	clock, total := int64(t.Sub(d.Time())/tick), c.before(d)
	for _, p := range c.On(d) {
		total += max(0, min(clock, int64(p.To)*Minute)-int64(p.From)*Minute)
	}
	return total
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
	d := Day(sort.Search(int(lastDay), func(d int) bool { return c.before(Day(d+1)) >= worked }))
	left := worked - c.before(d)
	for _, p := range c.On(d) {
		length := int64(p.To-p.From) * Minute
		if left <= length {
			return d.Time().Add(time.Duration(int64(p.From)*Minute+left) * tick), true
		}
		left -= length
	}
	return time.Time{}, false
}
