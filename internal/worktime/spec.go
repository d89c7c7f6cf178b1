package worktime

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// A Spec is a calendar as text, in the form that project JSON holds.
type Spec struct {
	Week       map[string][]string // day name to periods; nil for the standard week
	Holidays   []string            // dates and ranges
	Exceptions map[string][]string // date or range to periods; these override Holidays
}

// Calendar reads the spec.
func (s Spec) Calendar() (*Calendar, error) {
	week := StandardWeek()
	if s.Week != nil {
		week = Week{}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Week)) {
		d, err := ParseWeekday(name)
		if err == nil {
			week[d], err = ParseHours(s.Week[name])
		}
		if err != nil {
			return nil, fmt.Errorf("week: %w", err)
		}
	}
	var exceptions []Run
	set := func(days string, periods []string) error {
		first, last, err := ParseDays(days)
		if err != nil {
			return err
		}
		hours, err := ParseHours(periods)
		exceptions = append(exceptions, Run{first, last, hours})
		return err
	}
	for _, days := range s.Holidays {
		if err := set(days, nil); err != nil {
			return nil, fmt.Errorf("holidays: %w", err)
		}
	}
	for _, days := range slices.Sorted(maps.Keys(s.Exceptions)) {
		if err := set(days, s.Exceptions[days]); err != nil {
			return nil, fmt.Errorf("exceptions: %w", err)
		}
	}
	return FromRuns(week, exceptions)
}

// Spec returns the text of c, without the exceptions before first.
func (c *Calendar) Spec(first Day) Spec {
	s := Spec{Week: map[string][]string{}}
	for d, hours := range c.week {
		if len(hours) > 0 {
			s.Week[WeekdayName(time.Weekday(d))] = hours.Strings()
		}
	}
	for run := range c.Runs(first) {
		days := run.First.String()
		if run.Last > run.First {
			days += ".." + run.Last.String()
		}
		if len(run.Hours) == 0 {
			s.Holidays = append(s.Holidays, days)
			continue
		}
		if s.Exceptions == nil {
			s.Exceptions = map[string][]string{}
		}
		s.Exceptions[days] = run.Hours.Strings()
	}
	return s
}
