package project

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// Version returns the version of the JSON formats that p and its plans need. It is 3 for a project
// with risks, best cases or chances. Otherwise it is 2 for one with further calendars, night shifts,
// periods, dates on its tasks or progress, and 1 for any other.
func (p *Project) Version() int {
	if p.hasOdds() {
		return 3
	}
	if p.usesDates() || p.hasProgress() || p.Calendar.hasNightShift() {
		return 2
	}
	return 1
}

// usesDates reports whether a time of p depends on a date, or on a second calendar.
func (p *Project) usesDates() bool {
	return len(p.Calendars) > 0 || p.StatusDate != "" ||
		slices.ContainsFunc(p.Resources, func(r Resource) bool { return len(r.periods()) > 0 }) ||
		slices.ContainsFunc(p.Tasks, func(t Task) bool {
			return cmp.Or(t.ReleaseDate, t.StartByDate, t.DueDate, t.ActualStart, t.ActualFinish) != ""
		})
}

func (c *Calendar) hasNightShift() bool {
	if c == nil {
		return false
	}
	for _, periods := range slices.Concat(slices.Collect(maps.Values(c.Week)), slices.Collect(maps.Values(c.Exceptions))) {
		if hours, _ := worktime.ParseHours(periods); len(hours) > 0 && hours[len(hours)-1].To > worktime.DayMinutes {
			return true
		}
	}
	return false
}

var errNoCalendar = fmt.Errorf("the project has no calendar; %w", advice.New("give it one with {}", advice.StartDate))

func (p *Project) validateNamedCalendars() error {
	var tally worktime.Tally
	for _, name := range slices.Sorted(maps.Keys(p.Calendars)) {
		err := p.validateNamed(name, p.Calendars[name])
		if err == nil {
			err = tally.Add(p.Calendars[name].days())
		}
		if err != nil {
			return &Error{File: p.Source, Place: fmt.Sprintf("calendar %.80q", name), Err: err}
		}
	}
	return nil
}

func (p *Project) validateNamed(name string, c *Calendar) error {
	switch {
	case name == "":
		return errors.New("it has no name")
	case c == nil:
		return errors.New("it is empty")
	case p.Calendar == nil:
		return errNoCalendar
	case c == p.Calendar:
		return nil
	case c.Start != "" || c.MinutesPerDay != 0:
		return errors.New("only the project's own calendar has a start and minutes_per_day, and they hold for all")
	}
	days, err := c.read()
	if err == nil {
		c.index.Store(&calendarIndex{Calendar: days})
	}
	return err
}

func (p *Project) checkCalendarName(name string) error {
	if _, known := p.Calendars[name]; name != "" && !known {
		return fmt.Errorf("unknown calendar %.80q; the calendars are: %s", name, phrase.SomeOf(slices.Sorted(maps.Keys(p.Calendars)), ", "))
	}
	return nil
}

// checkDate passes an empty text.
func (p *Project) checkDate(name, text string) error {
	if text == "" {
		return nil
	}
	if _, _, err := worktime.ParseMoment(text); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if p.Calendar == nil {
		return fmt.Errorf("%s is %s, but %w", name, text, errNoCalendar)
	}
	return nil
}

// opening returns the first moment of a valid date.
func opening(date string) time.Time {
	moment, _, _ := worktime.ParseMoment(date)
	return moment
}

// closing returns the moment at which a valid date ends: the next midnight, unless it has a clock time.
func closing(date string) time.Time {
	moment, hasClock, _ := worktime.ParseMoment(date)
	if hasClock {
		return moment
	}
	return moment.AddDate(0, 0, 1)
}

func (p *Project) validateDates(t *Task) error {
	if err := cmp.Or(
		p.checkCalendarName(t.Calendar), p.checkDate("release", t.ReleaseDate), p.checkDate("start_by", t.StartByDate),
		p.checkDate("due", t.DueDate), p.checkDate("actual_start", t.ActualStart), p.checkDate("actual_finish", t.ActualFinish),
	); err != nil {
		return err
	}
	if t.ActualStart != "" && t.ActualFinish != "" && closing(t.ActualFinish).Before(opening(t.ActualStart)) {
		return fmt.Errorf("it finished on %s, before it started on %s", t.ActualFinish, t.ActualStart)
	}
	return nil
}
