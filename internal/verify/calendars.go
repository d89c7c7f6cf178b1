package verify

import (
	"cmp"
	"errors"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// An axis converts between a plan's numbers and instants. The numbers count the
// working time of the resolved project's calendar.
type axis struct {
	calendar *worktime.Calendar
	origin   int64 // the working time up to the project's start
	minutes  int64 // in one unit
	firstDay worktime.Day
}

func readCalendar(c *project.Calendar) (*worktime.Calendar, error) {
	return worktime.Spec{Week: c.Week, Holidays: c.Holidays, Exceptions: c.Exceptions}.Calendar()
}

// readAxis leaves the axis nil for a project without a calendar.
func (c *checker) readAxis() error {
	if c.p.Calendar == nil {
		return nil
	}
	calendar, errCalendar := readCalendar(c.p.Calendar)
	start, _, errStart := worktime.ParseMoment(c.p.Calendar.Start)
	if err := cmp.Or(errCalendar, errStart); err != nil {
		return &project.Error{File: c.p.Source, Place: "calendar", Err: err}
	}
	lengths := worktime.Lengths{Day: cmp.Or(c.p.Calendar.MinutesPerDay, calendar.LongestDay()), Week: calendar.Week().Minutes()}
	c.axis = &axis{calendar, calendar.Worked(start), lengths.Of(worktime.ParseUnit(cmp.Or(c.p.Unit, "day"))), worktime.DayOf(start)}
	return nil
}

// work converts a number to working time. What is too large for that stays beyond every date.
func (a *axis) work(t project.Decimal) int64 {
	limit := int64(maxTime) / a.minutes
	return max(-limit, min(int64(t), limit)) * a.minutes
}

func (a *axis) position(moment time.Time) project.Decimal {
	return project.Decimal((a.calendar.Worked(moment) - a.origin) / a.minutes)
}

// start returns the instant at which work goes on at time t.
func (a *axis) start(t project.Decimal) (time.Time, bool) {
	return a.calendar.Start(a.origin + a.work(t))
}

// finish returns the instant at which the work up to time t ended.
func (a *axis) finish(t project.Decimal) (time.Time, bool) {
	return a.calendar.Finish(a.origin + a.work(t))
}

// A move takes a time along one calendar. It remembers its last answer, since
// most times are the same from one layer to the next.
type move struct {
	axis     *axis
	calendar *worktime.Calendar // nil for the axis's own
	work     project.Decimal
	// resumes makes it go to the first working instant, in place of adding work.
	resumes bool

	known    bool
	from, to project.Decimal
}

// apply returns a time beyond maxTime for an instant after the year 9999.
func (m *move) apply(t project.Decimal) project.Decimal {
	if m.calendar == nil || m.work == 0 && !m.resumes {
		return t + m.work
	}
	if m.known && m.from == t {
		return m.to
	}
	// Every instant at one time of the axis has the same work before it on any calendar in use.
	moment, dated := m.axis.start(t)
	ok := dated
	if dated && m.resumes {
		moment, ok = m.calendar.Start(m.calendar.Worked(moment))
	} else if dated {
		moment, ok = m.calendar.Add(moment, m.axis.work(m.work))
	}
	m.known, m.from = true, t
	switch {
	case ok:
		m.to = m.axis.position(moment)
	case dated && m.work < 0 || !dated && t < 0:
		m.to = -maxTime
	default:
		m.to = maxTime + 1
	}
	return m.to
}

// A shift is a link that counts on calendars: its lag, and then back by the
// successor's duration if it leads to the finish.
type shift struct{ lag, lead move }

// A taskMoves holds what its calendar does to one task.
type taskMoves struct{ resume, nominal, longest move }

// readCalendars prepares the moves, if any task or link names a calendar.
func (c *checker) readCalendars() error {
	if len(c.p.Calendars) == 0 {
		return nil
	}
	c.calendars = make(map[string]*worktime.Calendar, len(c.p.Calendars))
	for name, stated := range c.p.Calendars {
		calendar, err := readCalendar(stated)
		if err != nil {
			return &project.Error{File: c.p.Source, Place: "calendar " + name, Err: err}
		}
		if calendar.SameFrom(c.axis.calendar, 0) {
			calendar = c.axis.calendar // which makes comparing them free
		}
		c.calendars[name] = calendar
	}
	c.moves, c.shifts = make([]taskMoves, len(c.p.Tasks)), make([][]shift, len(c.p.Tasks))
	for j := range c.p.Tasks {
		if t := &c.p.Tasks[j]; !t.Done {
			c.moves[j] = taskMoves{c.move(t.Calendar, 0), c.move(t.Calendar, t.Duration), c.move(t.Calendar, t.Duration+*t.Deviation)}
			c.moves[j].resume.resumes = true
		}
	}
	return nil
}

func (c *checker) move(calendar string, work project.Decimal) move {
	return move{axis: c.axis, calendar: c.calendars[calendar], work: work}
}

func (c *checker) errBeyondDates(j int) error {
	return &project.Error{File: c.p.Source, Place: c.p.Tasks[j].Place, Task: c.label(j), Err: errors.New("it can finish after the year 9999")}
}
