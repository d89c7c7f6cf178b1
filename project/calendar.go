package project

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A Calendar gives a date to each working time. Dates are readings of the clock
// on site: they have no zone, and a time.Time holds them as UTC.
//
// A calendar is indexed when it is first used. After changing one, call
// [Project.Validate].
type Calendar struct {
	// Start is the date of time 0, such as "2027-03-01" or "2027-03-01T13:00".
	Start string `json:"start,omitempty"`
	// Week gives the working periods, such as "08:00-12:00", of "mon" to "sun".
	// A night shift, such as "20:00-06:00", runs into the next morning. If nil,
	// Monday to Friday are worked from 08:00 to 12:00 and 13:00 to 17:00.
	Week map[string][]string `json:"week,omitempty"`
	// MinutesPerDay is the working time in the unit "day". If 0, it is that of
	// the longest day in Week.
	MinutesPerDay int `json:"minutes_per_day,omitempty"`
	// Holidays lists the dates without work: "2027-04-02" or "2027-12-24..2027-12-31".
	Holidays []string `json:"holidays,omitempty"`
	// Exceptions gives dates, written like Holidays, their own working periods.
	Exceptions map[string][]string `json:"exceptions,omitempty"`

	index atomic.Value // of *calendarIndex
}

// A calendarIndex is a Calendar in the form that answers queries.
type calendarIndex struct {
	*worktime.Calendar
	start   time.Time
	origin  int64 // the working time up to start
	lengths worktime.Lengths
}

// Equal reports whether both calendars have the same fields.
func (c *Calendar) Equal(other *Calendar) bool {
	if c == nil || other == nil {
		return c == other
	}
	return c.Start == other.Start && c.MinutesPerDay == other.MinutesPerDay && slices.Equal(c.Holidays, other.Holidays) &&
		maps.EqualFunc(c.Week, other.Week, slices.Equal) && maps.EqualFunc(c.Exceptions, other.Exceptions, slices.Equal)
}

func (p *Project) validateCalendar() error {
	if p.Calendar == nil {
		return nil
	}
	if p.timeUnit() == 0 {
		return fmt.Errorf("dates need the unit minute, hour, day or week, not %.40q", p.Unit)
	}
	index, err := p.Calendar.reindex()
	if err != nil {
		return err
	}
	return new(worktime.Tally).Add(index.Calendar)
}

func (c *Calendar) reindex() (*calendarIndex, error) {
	start, _, err := worktime.ParseMoment(c.Start)
	if err != nil {
		return nil, fmt.Errorf("start: %w", err)
	}
	if c.MinutesPerDay < 0 || c.MinutesPerDay > worktime.DayMinutes {
		return nil, fmt.Errorf("minutes_per_day %d is outside 1 to %d", c.MinutesPerDay, worktime.DayMinutes)
	}
	days, err := c.read()
	if err != nil {
		return nil, err
	}
	lengths := days.Lengths(c.MinutesPerDay)
	index := &calendarIndex{days, start, days.Worked(start), lengths}
	c.index.Store(index)
	return index, nil
}

func (c *Calendar) read() (*worktime.Calendar, error) {
	return worktime.Spec{Week: c.Week, Holidays: c.Holidays, Exceptions: c.Exceptions}.Calendar()
}

// days returns the working time of a calendar of a valid project.
func (c *Calendar) days() *worktime.Calendar { return c.index.Load().(*calendarIndex).Calendar }

// calendarIndex returns nil if p has no valid calendar.
func (p *Project) calendarIndex() *calendarIndex {
	if p.Calendar == nil || p.timeUnit() == 0 {
		return nil
	}
	index, _ := p.Calendar.index.Load().(*calendarIndex)
	if index == nil {
		index, _ = p.Calendar.reindex() // Validate reports the fault
	}
	return index
}

// timeUnit returns the meaning of Unit, which is days if empty, or 0 if it has none.
func (p *Project) timeUnit() worktime.Unit { return worktime.ParseUnit(cmp.Or(p.Unit, "day")) }
