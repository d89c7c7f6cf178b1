package p6

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// calendar returns the calendar with the given id, or nil if there is none.
func (r *reader) calendar(id string, depth int) (*draft.Calendar, error) {
	c, defined := r.definitions[id]
	if built, known := r.calendars[id]; known || !defined || id == "" {
		return built, nil
	}
	if depth > limits.Nesting {
		return nil, LineError(c.Line, errors.New("the calendars are based on each other in a circle"))
	}
	base, err := r.calendar(c.get("base_clndr_id"), depth+1)
	if err != nil {
		return nil, err
	}
	s := r.Sketch(base)
	name := cmp.Or(c.get("clndr_name"), id)
	err = r.ReadHours(s, c.get("clndr_data"))
	if err == nil {
		r.calendars[id], err = s.Calendar(name)
	}
	if err != nil {
		return nil, LineError(c.Line, fmt.Errorf("calendar %s: %w", name, err))
	}
	return r.calendars[id], nil
}

// calendarOf returns the calendar that a record names. It warns of one that a file with calendars lacks.
func (r *reader) calendarOf(record *row, fallback, owner string) (*draft.Calendar, error) {
	id := cmp.Or(record.get("clndr_id"), fallback)
	if _, defined := r.definitions[id]; !defined && id != fallback && len(r.definitions) > 0 {
		r.Warn(draft.UnknownCalendar, "%s, calendar %.40s of %s", record.place(), id, owner)
	}
	return r.calendar(id, 0)
}

// chooseCalendar takes the project's default calendar, which in P6 only seeds
// new activities, unless another has more than twice as many of them.
func (r *reader) chooseCalendar() (err error) {
	id := r.project.get("clndr_id")
	uses := map[string]int{}
	for _, t := range r.tasks {
		uses[cmp.Or(t.get("clndr_id"), id)]++
	}
	most := 2 * uses[id]
	for _, record := range r.Tables["CALENDAR"] {
		c := record.row()
		own := c.get("clndr_id")
		r.definitions[own] = c
		if uses[own] > most || id == "" && c.get("default_flag") == "Y" {
			id, most = own, uses[own]
		}
	}
	r.Calendar, err = r.calendar(id, 0)
	if err != nil {
		return err
	}
	var day project.Decimal
	if r.Calendar == nil {
		r.Calendar = draft.StandardCalendar()
		r.Warn(draft.AssumedCalendar, "calendar %s", cmp.Or(id, "of the project"))
	} else {
		day = r.definitions[id].minutes("day_hr_cnt")
	}
	r.Lengths = worktime.Lengths{Day: int(day / project.One), Week: r.Calendar.Week().Minutes()}
	if r.Lengths.Day <= 0 || r.Lengths.Day > worktime.DayMinutes {
		r.Lengths.Day = r.Calendar.LongestDay()
	}
	return nil
}
