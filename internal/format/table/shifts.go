package table

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// The clock times of a shift table show its working hours. Three tasks from 06:00 to 24:00, from 00:00 to
// 06:00 and from 06:00 to 06:00, with 18, 6 and 24 hours of work, fit only a calendar that never stops. The
// hours must be known before any length is read, since they say how long a day is.

const roundTheClock = "00:00-24:00"

// A stay is the stored time of a task that has not begun, with a clock time at both ends.
type stay struct {
	start, finish time.Time
	duration      string // empty if the row states none
}

// A shift is the working time that some stays show.
type shift struct {
	week string // as --workdays takes it
	day  int    // the minutes that the table calls a day
}

// staysByCalendar returns the stays by the key of their calendar. ownName stands for the project's.
func (t *layout) staysByCalendar(ownName string) map[string][]stay {
	stays := map[string][]stay{}
	for _, r := range t.body {
		start, finish := r.value(t.at(fieldStart)), r.value(t.at(fieldFinish))
		if !strings.Contains(start, ":") || !strings.Contains(finish, ":") || t.mayHaveBegun(r) {
			continue
		}
		s := stay{duration: strings.TrimSuffix(r.value(t.at(fieldDuration)), "*")}
		var errStart, errFinish error
		s.start, errStart = t.date(start, false)
		s.finish, errFinish = t.date(finish, true)
		terms, isSpan := splitSpan(s.duration)
		working := s.duration == "" || isSpan && !terms[0].Elapsed
		if errStart == nil && errFinish == nil && s.finish.After(s.start) && working {
			key := calendarKey(r.value(t.at(fieldCalendar)))
			if key == foldName(ownName) {
				key = ""
			}
			stays[key] = append(stays[key], s)
		}
	}
	return stays
}

// A shiftFinder tries working times against the stays of one calendar.
type shiftFinder struct {
	notation Notation
	stays    []stay
	weeks    []string // the likeliest first
	// ownDay and standardDay say whether a day of the table may be the calendar's, and whether it may be eight hours.
	ownDay, standardDay bool
}

// find returns the shift that explains the stays, unless a day of eight hours does so.
func (f shiftFinder) find() (best shift, found bool) {
	const mostStays = 400 // enough to tell, and each is tried some fifty times
	if len(f.stays) > mostStays {
		step := len(f.stays)/mostStays + 1
		var sample []stay
		for k := 0; k < len(f.stays); k += step {
			sample = append(sample, f.stays[k])
		}
		f.stays = sample
	}
	timed := slices.ContainsFunc(f.stays, func(s stay) bool { return s.duration != "" })
	needed := len(f.stays)
	if timed {
		needed = (3*len(f.stays) + 4) / 5
	}
	if _, fits := f.bestOf([]string{"", strings.TrimSpace(officeHours(f.stays))}); fits >= needed {
		return best, false
	}
	if !f.showHours() { // only lengths in hours can then tell work round the clock from days of work
		f.ownDay = false
		f.standardDay = true
		best, fits := f.bestOf([]string{roundTheClock})
		best.day = worktime.DayMinutes
		return best, timed && fits == len(f.stays) && f.count(best) == fits
	}
	best, fits := f.bestOf(f.candidates(timed))
	return best, fits >= needed
}

// showHours reports whether the clock times say more than that a day begins or ends.
func (f shiftFinder) showHours() bool {
	first := minuteOf(f.stays[0].start)
	varied := slices.ContainsFunc(f.stays, func(s stay) bool { return minuteOf(s.start) != first || minuteOf(s.finish) != first })
	return varied && slices.ContainsFunc(f.stays, func(s stay) bool { return !isDayEnd(s.start) || !isDayEnd(s.finish) })
}

// candidates returns hours to try, the likeliest first: the span of the clock times by day or by night,
// and all hours. Stated durations can also bear out the usual start and finish, and a break at noon.
func (f shiftFinder) candidates(timed bool) (hours []string) {
	const noon = 12 * 60
	for _, offset := range []int{0, noon} {
		var starts, finishes []int
		for _, s := range f.stays {
			starts = append(starts, (minuteOf(s.start)+offset)%worktime.DayMinutes)
			finishes = append(finishes, (minuteOf(s.finish)+offset+worktime.DayMinutes-1)%worktime.DayMinutes+1)
		}
		spans := []worktime.Period{{From: slices.Min(starts), To: slices.Max(finishes)}}
		if timed {
			spans = append(spans, worktime.Period{From: commonest(starts), To: commonest(finishes)})
		} else if slices.Max(starts) >= spans[0].To || slices.Min(finishes) <= spans[0].From {
			continue // work would begin as the shift ends
		}
		for _, span := range spans {
			if span.To <= span.From || span.To-span.From == worktime.DayMinutes {
				continue
			}
			from := (span.From + offset) % worktime.DayMinutes
			to := (span.To+offset-1)%worktime.DayMinutes + 1
			hours = append(hours, worktime.Period{From: from, To: to}.String())
			if timed && from < noon && to > noon+60 {
				for _, pause := range []int{60, 30} {
					hours = append(hours, strings.Join(worktime.Hours{{From: from, To: noon}, {From: noon + pause, To: to}}.Strings(), " "))
				}
			}
		}
	}
	return append(hours, roundTheClock)
}

// bestOf returns the first shift with some of the hours that fits the most stays. Empty hours are the standard ones.
func (f shiftFinder) bestOf(candidates []string) (best shift, most int) {
	for _, hours := range candidates {
		weeks := f.weeks
		if hours == roundTheClock {
			weeks = append([]string{"all"}, weeks...)
		}
		for _, week := range weeks {
			trial := shift{week: trim(week + " " + hours)}
			var days []int
			if f.ownDay {
				days = append(days, calendarOfWeek(trial.week).LongestDay())
			}
			if f.standardDay {
				days = append(days, worktime.StandardLengths().Day)
			}
			for _, trial.day = range slices.Compact(days) {
				if fits := f.count(trial); fits > most {
					best, most = trial, fits
				}
			}
			if most == len(f.stays) {
				return best, most
			}
		}
	}
	return best, most
}

// count returns how many stays begin and end in the hours of a shift, and hold as much work as their durations.
func (f shiftFinder) count(trial shift) (fits int) {
	const tolerance = 8 * project.One // minutes, since a duration in days is rounded
	c := calendarOfWeek(trial.week)
	f.notation.Lengths = c.Lengths(trial.day)
	for _, s := range f.stays {
		length, err := f.notation.span(s.duration, 0)
		gap := c.Between(s.start, s.finish) - length.Amount
		if touches(c, s.start) && touches(c, s.finish) && (s.duration == "" || err == nil && max(gap, -gap) <= tolerance) {
			fits++
		}
	}
	return fits
}

// touches reports whether work goes on, begins or ends at a moment.
func touches(c *draft.Calendar, moment time.Time) bool {
	return c.Between(moment.Add(-time.Minute), moment.Add(time.Minute)) > 0
}

func minuteOf(moment time.Time) int { return 60*moment.Hour() + moment.Minute() }

func isDayEnd(moment time.Time) bool {
	return minuteOf(moment) == 0 || minuteOf(moment) == worktime.DayMinutes-1
}

func commonest(values []int) (value int) {
	counts := map[int]int{}
	for _, v := range values {
		counts[v]++
		if counts[v] > counts[value] {
			value = v
		}
	}
	return value
}

// findShifts finds the working time of each calendar that nothing defines and whose clock times show one.
func (s *calendarSet) findShifts(t *layout, all *definitions) {
	if t.earlier || t.solved() {
		return
	}
	stays := t.staysByCalendar(s.ownName)
	for key := range stays {
		name := cmp.Or(key, s.ownName)
		_, spelt := weekOf(name)
		defined := all.byKey[key] != nil && (key != "" || all.byKey[key].week != "") || key == "" && t.opts.Workdays != ""
		if spelt || defined || len(stays) > limits.Calendars {
			continue
		}
		f := shiftFinder{
			notation: t.Notation, stays: stays[key], weeks: append([]string{cmp.Or(weekInName(name), standardWeek)}, usualWeeks[:]...),
			ownDay: key == "" || !t.does(projectDays), standardDay: key == "" || t.does(projectDays),
		}
		if found, ok := f.find(); ok {
			s.shifts[key] = found
			t.revised = true
		}
	}
}
