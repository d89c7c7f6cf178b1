package worktime

import (
	"math"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// Add moves t by some working time: forwards to the first moment by which it has
// been worked, or backwards to the last from which that much remains until t. It
// is false outside the years 1 to 9999.
func (c *Calendar) Add(t time.Time, work int64) (time.Time, bool) {
	switch {
	case work > 0:
		return c.Finish(c.Worked(t) + work)
	case work < 0:
		return c.Start(c.Worked(t) + work)
	}
	return t, true
}

// NonStop returns the calendar on which working time is time on the clock.
func NonStop() *Calendar {
	all := Hours{{0, DayMinutes}}
	c, _ := New(Week{all, all, all, all, all, all, all}, nil) // that week has working time
	return c
}

// NeverStops reports whether c is like [NonStop].
func (c *Calendar) NeverStops() bool { return c.regularFrom == 0 && c.week.Minutes() == 7*DayMinutes }

// Union returns the calendar that works whenever one of the given ones does. It takes
// whatever time that needs, so a [Joiner] should have tried those that come from a file.
func Union(calendars ...*Calendar) *Calendar {
	unlimited := Joiner{compared: math.MinInt}
	union, _ := unlimited.Union(calendars...)
	return union
}

// A Joiner joins calendars, and fails once that has taken more than [limits.JoinedShifts]
// in all. Its zero value is ready for use.
type Joiner struct{ compared int }

// Union returns the calendar that works whenever one of the given ones does.
func (j *Joiner) Union(calendars ...*Calendar) (*Calendar, error) {
	return j.combine(calendars, Hours.union)
}

// Intersection returns the calendar that works when all the given ones do, or nil
// if their weeks share no working time.
func (j *Joiner) Intersection(calendars ...*Calendar) (*Calendar, error) {
	shared, err := j.combine(calendars, Hours.intersection)
	if err != nil || shared.week.Minutes() == 0 {
		return nil, err
	}
	return shared, nil
}

// combine joins the hours of one or more calendars, day by day. It joins halves, so that
// an exception is looked at a logarithmic number of times.
func (j *Joiner) combine(calendars []*Calendar, join func(a, b Hours) Hours) (*Calendar, error) {
	if len(calendars) == 1 {
		alone := calendars[0]
		return &Calendar{week: alone.week, eras: alone.eras, regularFrom: alone.regularFrom, shifts: alone.week}, nil
	}
	a, err := j.combine(calendars[:len(calendars)/2], join)
	if err != nil {
		return nil, err
	}
	b, err := j.combine(calendars[len(calendars)/2:], join)
	if err != nil {
		return nil, err
	}
	return j.pair(a, b, join)
}

func (j *Joiner) pair(a, b *Calendar, join func(a, b Hours) Hours) (*Calendar, error) {
	var week Week
	for d := range week {
		week[d] = join(a.week[d], b.week[d])
	}
	var borders []Day
	for _, eras := range [][]era{a.eras, b.eras} {
		for _, e := range eras[1:] {
			borders = append(borders, e.first)
		}
	}
	on := func(d Day) Hours {
		ofA := a.On(d)
		ofB := b.On(d)
		j.compared++
		if ofA.Equal(a.week[d.Weekday()]) && ofB.Equal(b.week[d.Weekday()]) {
			return week[d.Weekday()]
		}
		j.compared += len(ofA) + len(ofB)
		return join(ofA, ofB)
	}
	j.compared += a.week.size() + b.week.size()
	spent := func(int) bool { return j.compared > limits.JoinedShifts }
	joint, fits := tabulate(week, borders, on, spent)
	if !fits || spent(0) {
		return nil, errJoined
	}
	joint.shifts = week
	return joint, nil
}

// CoversSince returns the first day from which c works whenever other does, or else Never.
func (c *Calendar) CoversSince(other *Calendar) Day { return since(c, other, 0, Hours.covers) }
