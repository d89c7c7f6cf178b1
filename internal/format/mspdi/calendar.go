package mspdi

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// calendar returns the calendar with the given UID, or nil if there is none.
func (r *reader) calendar(uid string, depth int) (*draft.Calendar, error) {
	uid = strings.TrimSpace(uid)
	c, defined := r.definitions[uid]
	if built, known := r.calendars[uid]; known || !defined {
		return built, nil
	}
	if depth > limits.Nesting {
		return nil, &project.Error{Place: place(c.Line), Err: errors.New("the calendars are based on each other in a circle")}
	}
	var base *draft.Calendar
	var err error
	if strings.TrimSpace(c.BaseCalendarUID) != uid && !isSet(c.IsBaseCalendar) {
		base, err = r.calendar(c.BaseCalendarUID, depth+1)
		if err != nil {
			return nil, err
		}
	}
	s := sketch{Sketch: r.Sketch(base)}
	if base == nil && len(c.WeekDays) > 0 {
		s.Week = worktime.StandardWeek() // for the days that it does not list
	}
	s.read(c)
	if s.err == nil {
		r.calendars[uid], s.err = s.Calendar(c.Name)
	}
	if s.err != nil {
		return nil, &project.Error{Place: place(c.Line), Err: fmt.Errorf("calendar %s: %w", c.Name, s.err)}
	}
	return r.calendars[uid], nil
}

// calendarOf returns the calendar that a task or a resource names. It warns of one that a file with calendars lacks.
func (r *reader) calendarOf(uid, owner string, line int) (*draft.Calendar, error) {
	uid = strings.TrimSpace(uid)
	if _, defined := r.definitions[uid]; !defined && len(r.definitions) > 0 && !slices.Contains([]string{"", "0", "-1"}, uid) {
		r.Warn(draft.UnknownCalendar, "%s, calendar %.40s of %s", place(line), uid, owner)
	}
	return r.calendar(uid, 0)
}

type sketch struct {
	*draft.Sketch
	values
}

// read applies the week, then the special weeks, then the exceptions. Newer
// files list each exception twice, the second time with its recurrence.
func (s *sketch) read(c *calendar) {
	for weekday, hours := range s.weekdays(c.WeekDays) {
		s.Week[weekday] = hours
	}
	if c.WorkWeeks != nil {
		for _, week := range c.WorkWeeks.WorkWeek {
			days := s.weekdays(append(week.Days, week.BareDays...))
			s.except(week.TimePeriod, func(_, d worktime.Day) (worktime.Hours, bool) {
				hours, listed := days[d.Weekday()]
				return hours, listed
			})
		}
	}
	if c.Exceptions != nil && len(c.Exceptions.Exception) > 0 {
		weakerFirst := func(a, b exception) int { return s.strength(a) - s.strength(b) }
		for _, e := range slices.SortedStableFunc(slices.Values(c.Exceptions.Exception), weakerFirst) {
			hours := s.hours(e.DayWorking, e.WorkingTimes)
			recurs := s.recurrence(e)
			s.except(e.TimePeriod, func(first, d worktime.Day) (worktime.Hours, bool) { return hours, recurs(first, d) })
		}
		return
	}
	for _, d := range c.WeekDays {
		if s.whole("DayType", d.DayType) == 0 && d.TimePeriod != nil {
			hours := s.hours(d.DayWorking, d.WorkingTimes)
			s.except(*d.TimePeriod, func(_, _ worktime.Day) (worktime.Hours, bool) { return hours, true })
		}
	}
}

func (s *sketch) weekdays(days []day) map[time.Weekday]worktime.Hours {
	week := map[time.Weekday]worktime.Hours{}
	for _, d := range days {
		if code := s.whole("DayType", d.DayType); code >= 1 && code <= 7 {
			week[time.Weekday(code-1)] = s.hours(d.DayWorking, d.WorkingTimes)
		}
	}
	return week
}

func (s *sketch) hours(working string, times *shifts) worktime.Hours {
	if times == nil || len(times.WorkingTime) == 0 || isUnset(working) {
		if isSet(working) {
			return worktime.StandardHours()
		}
		return nil
	}
	var periods []worktime.Period
	for _, t := range times.WorkingTime {
		from, okFrom := worktime.ParseClock(t.FromTime)
		to, okTo := worktime.ParseClock(t.ToTime)
		if okFrom && okTo {
			periods = append(periods, worktime.Period{From: from, To: to})
		} else if t != (shift{}) {
			s.fail("WorkingTime", t.FromTime+" to "+t.ToTime, "a period of the day")
		}
	}
	return worktime.NewHours(periods)
}

func (s *sketch) except(period timePeriod, on func(first, d worktime.Day) (worktime.Hours, bool)) {
	from, _, errFrom := worktime.ParseMoment(period.FromDate)
	to, _, errTo := worktime.ParseMoment(period.ToDate)
	if (errFrom != nil || errTo != nil) && period != (timePeriod{}) {
		s.fail("TimePeriod", period.FromDate+" to "+period.ToDate, "a range of dates")
	}
	if errFrom == nil && worktime.DayOf(to) < worktime.DayOf(from) {
		s.fail("TimePeriod", period.FromDate+" to "+period.ToDate, "a range of dates: it ends before it starts")
	}
	if first := worktime.DayOf(from); s.err == nil && errFrom == nil {
		s.err = s.Except(first, worktime.DayOf(to), func(d worktime.Day) (worktime.Hours, bool) { return on(first, d) })
	}
}

// The values of an exception's Type.
const daily, yearlyByDay, yearlyByPosition, monthlyByDay, monthlyByPosition, weekly, everyFewDays, weekdays = 1, 2, 3, 4, 5, 6, 7, 8

// strength orders the exceptions that fall on one day. The strongest holds, whatever their order in the file.
func (s *sketch) strength(e exception) int {
	switch kind := s.whole("Type", e.Type); {
	case kind == weekly, kind == weekdays:
		return 0
	case kind == monthlyByDay, kind == monthlyByPosition:
		return 1
	case kind == yearlyByDay, kind == yearlyByPosition:
		return 2
	case s.whole("Period", e.Period) > 1:
		return 3
	}
	return 4
}

// recurrence returns the test of whether an exception that begins on first falls on d.
func (s *sketch) recurrence(e exception) func(first, d worktime.Day) bool {
	kind := s.whole("Type", e.Type)
	period := max(s.whole("Period", e.Period), 1)
	mask := s.whole("DaysOfWeek", e.DaysOfWeek)
	month := time.Month(s.whole("Month", e.Month) + 1)
	monthDay := s.whole("MonthDay", e.MonthDay)
	item, position := s.whole("MonthItem", e.MonthItem), s.whole("MonthPosition", e.MonthPosition)
	return func(first, d worktime.Day) bool {
		date := d.Time()
		begin := first.Time()
		months := (date.Year()-begin.Year())*12 + int(date.Month()-begin.Month())
		onDay := date.Day() == monthDay || date.Day() < monthDay && (d+1).Time().Day() == 1
		switch kind {
		case yearlyByDay:
			return date.Month() == month && onDay
		case yearlyByPosition:
			return date.Month() == month && atPosition(d, item, position)
		case monthlyByDay:
			return months%period == 0 && onDay
		case monthlyByPosition:
			return months%period == 0 && atPosition(d, item, position)
		case weekly:
			return (int(d-first)+int(first.Weekday()))/7%period == 0 && mask>>d.Weekday()&1 == 1
		case daily, everyFewDays:
			return int(d-first)%period == 0
		case weekdays:
			return isItem(d, 1)
		}
		return true
	}
}

// isItem tests a MonthItem: any day, a weekday, a weekend day, or Sunday to Saturday.
func isItem(d worktime.Day, item int) bool {
	weekend := d.Weekday() == time.Saturday || d.Weekday() == time.Sunday
	return item == 0 || item == 1 && !weekend || item == 2 && weekend || item == int(d.Weekday())+3
}

// atPosition reports whether d is the first (0) to fourth or the last (4) such item of its month.
func atPosition(d worktime.Day, item, position int) bool {
	step := worktime.Day(-1)
	month := d.Time().Month()
	if position == 4 {
		step = 1
		position = 0
	}
	for other := d + step; isItem(d, item) && other.Time().Month() == month; other += step {
		if isItem(other, item) {
			position--
		}
	}
	return isItem(d, item) && position == 0
}
