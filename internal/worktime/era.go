package worktime

import (
	"math"
	"slices"
	"sort"
)

// A cycle is hours that repeat. It has one entry, which holds on every day, or seven, from Monday on.
type cycle []cycleDay

type cycleDay struct {
	hours   Hours
	earlier []int16 // for each period, the minutes of the day's work before it
	through int64   // the minutes of the cycle up to the end of this day
}

// worked returns the working time from midnight up to a time on the clock.
func (d *cycleDay) worked(clock int64) int64 {
	k := sort.Search(len(d.hours), func(k int) bool { return int64(d.hours[k].From)*Minute > clock }) - 1
	if k < 0 {
		return 0
	}
	return int64(d.earlier[k])*Minute + min(clock, int64(d.hours[k].To)*Minute) - int64(d.hours[k].From)*Minute
}

// finish returns the first time on the clock by which a positive part of the day's work is done.
func (d *cycleDay) finish(work int64) int64 {
	k := sort.Search(len(d.earlier), func(k int) bool { return int64(d.earlier[k])*Minute >= work }) - 1
	return int64(d.hours[k].From)*Minute + work - int64(d.earlier[k])*Minute
}

func newCycle(days ...Hours) cycle {
	c := make(cycle, len(days))
	var through int64
	for k, hours := range days {
		earlier := make([]int16, len(hours))
		for i := 1; i < len(hours); i++ {
			earlier[i] = earlier[i-1] + int16(hours[i-1].To-hours[i-1].From)
		}
		through += int64(hours.Minutes())
		c[k] = cycleDay{hours, earlier, through}
	}
	return c
}

// weeklyCycle samples the seven days from first on.
func weeklyCycle(first Day, on func(Day) Hours) cycle {
	var days [7]Hours
	for d := first; d < first+7; d++ {
		days[d%7] = on(d)
	}
	if !slices.ContainsFunc(days[1:], func(h Hours) bool { return !h.Equal(days[0]) }) {
		return newCycle(days[0])
	}
	return newCycle(days[:]...)
}

func (c cycle) day(d Day) *cycleDay { return &c[int(d)%len(c)] }

func (c cycle) on(d Day) Hours { return c.day(d).hours }

func (c cycle) equal(other cycle) bool {
	return slices.EqualFunc(c, other, func(a, b cycleDay) bool { return a.hours.Equal(b.hours) })
}

// before returns the minutes that c works from day 0 up to the beginning of d.
func (c cycle) before(d Day) int64 {
	minutes := int64(int(d)/len(c)) * c[len(c)-1].through
	if k := int(d) % len(c); k > 0 {
		minutes += c[k-1].through
	}
	return minutes
}

// dayOf returns the day on which c reaches a positive number of minutes.
func (c cycle) dayOf(minutes int64) Day {
	length := c[len(c)-1].through
	whole := (minutes - 1) / length
	k := slices.IndexFunc(c, func(day cycleDay) bool { return whole*length+day.through >= minutes })
	return Day(int(whole)*len(c) + k)
}

// An era is the days from first up to the next era, which all follow one cycle.
type era struct {
	first  Day
	cycle  cycle
	worked int64 // the minutes before first
}

func (e *era) before(d Day) int64 { return e.worked + e.cycle.before(d) - e.cycle.before(e.first) }

// endOfTime is after every day, and after the morning that follows a night shift on the last.
const endOfTime = lastDay + 3

// eraOf returns the index of the era that holds d, which is not negative.
func (c *Calendar) eraOf(d Day) int {
	return sort.Search(len(c.eras), func(k int) bool { return c.eras[k].first > d }) - 1
}

// end returns the day after era k.
func (c *Calendar) end(k int) Day {
	if k+1 < len(c.eras) {
		return c.eras[k+1].first
	}
	return endOfTime
}

// tabulate returns the calendar with the given week whose hours are those of on. They must repeat weekly
// from each border to the next, and be those of the week before the first and from the last on.
// It is false as soon as enough, which is told the number of periods in the eras so far, is true.
func tabulate(week Week, borders []Day, on func(Day) Hours, enough func(periods int) bool) (*Calendar, bool) {
	usual := weeklyCycle(0, func(d Day) Hours { return week[d.Weekday()] })
	c := &Calendar{week: week, eras: []era{{cycle: usual}}}
	periods := 0
	begin := func(first Day, next cycle) {
		last := &c.eras[len(c.eras)-1]
		if last.cycle.equal(next) {
			return
		}
		c.eras = append(c.eras, era{first, next, last.before(first)})
		if !next.equal(usual) {
			for _, day := range next {
				periods += len(day.hours)
			}
		}
	}
	slices.Sort(borders)
	borders = slices.Compact(borders)
	for k, first := range borders {
		switch {
		case enough(periods):
			return nil, false
		case k+1 == len(borders):
			begin(first, usual)
		case borders[k+1]-first > 7:
			next := weeklyCycle(first, on)
			if next.equal(usual) {
				next = usual // to share it
			}
			begin(first, next)
		default:
			for d := first; d < borders[k+1]; d++ {
				if hours := on(d); hours.Equal(usual.on(d)) {
					begin(d, usual)
				} else {
					begin(d, newCycle(hours))
				}
			}
		}
	}
	c.regularFrom = c.eras[len(c.eras)-1].first
	for c.regularFrom > 0 && c.On(c.regularFrom-1).Equal(usual.on(c.regularFrom-1)) {
		c.regularFrom--
	}
	return c, true
}

// Never is later than any day.
const Never = Day(math.MaxInt32)

// since returns the first day from which the hours of two calendars always pass a test, or else Never.
// It looks back no further than floor.
func since(a, b *Calendar, floor Day, test func(a, b Hours) bool) Day {
	if a == b {
		return floor
	}
	if !slices.EqualFunc(a.week[:], b.week[:], test) {
		return Never
	}
	for end := max(a.regularFrom, b.regularFrom); end > max(floor, 0); {
		i := a.eraOf(end - 1)
		j := b.eraOf(end - 1)
		first := max(a.eras[i].first, b.eras[j].first, floor)
		bothUsual := a.isUsual(i) && b.isUsual(j)
		for d := end - 1; d >= max(first, end-7) && !bothUsual; d-- {
			if !test(a.eras[i].cycle.on(d), b.eras[j].cycle.on(d)) {
				return d + 1
			}
		}
		end = first
	}
	return floor
}

// isUsual reports whether era k follows the week.
func (c *Calendar) isUsual(k int) bool { return c.eras[k].cycle.equal(c.eras[0].cycle) }
