package draft

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// calendarNames is what a builder knows of the calendars that it has met.
type calendarNames struct {
	clock    *Calendar    // for elapsed time
	first    worktime.Day // the first day on which a calendar matters
	holidays []string     // from --holidays
	second   map[*Calendar]bool
	names    map[*Calendar]string
	flagged  map[*Calendar]*Calendar
	joiner   worktime.Joiner
	derived  worktime.Tally // the calendars of crews, and those that take --holidays
	err      error          // the first fault in adding the holidays
}

// setCalendar gives the project the draft's calendar and status date, under the flags.
func (b *builder) setCalendar(opts project.ReadOptions) error {
	b.days = cmp.Or(b.Calendar, StandardCalendar())
	b.calendarNames = calendarNames{
		clock: &Calendar{Name: "Elapsed", Calendar: worktime.NonStop()}, holidays: opts.Holidays,
		second: map[*Calendar]bool{}, names: map[*Calendar]string{}, flagged: map[*Calendar]*Calendar{},
	}
	status, err := statusFlag(opts)
	switch {
	case err != nil:
		return err
	case opts.StartDate != "":
		b.origin, _, err = worktime.ParseMoment(opts.StartDate)
		if err != nil {
			return advice.Fault(advice.StartDate, err)
		}
	case !status.IsZero() && (b.Calendar == nil || b.Start.Equal(b.StatusDate)):
		b.origin = status
	case b.Calendar != nil:
		b.origin = b.Start
	case opts.Workdays != "" || len(opts.Holidays) > 0:
		return errNoStart
	default:
		return nil
	}
	days, err := flagged(b.days.Calendar, opts)
	if err != nil {
		return err
	}
	b.days = &Calendar{Name: b.days.Name, Calendar: days}
	b.first = b.firstDay()
	b.project.Calendar = calendarOf(days, b.first)
	b.project.Calendar.Start = formatStart(b.origin)
	b.project.Calendar.MinutesPerDay = b.Lengths.Day
	begun := slices.ContainsFunc(b.Rows, func(r Row) bool { return r.Progress != NotStarted })
	b.project.StatusDate = opts.StatusDate
	if status.IsZero() && !b.StatusDate.IsZero() && begun {
		status = b.StatusDate
		b.project.StatusDate = worktime.FormatMoment(b.StatusDate)
	}
	b.now = worktime.Later(b.origin, status)
	return nil
}

// firstDay returns the day of time 0, or that of an earlier actual date from which a lag may count.
func (b *builder) firstDay() worktime.Day {
	first := b.origin
	if slices.ContainsFunc(b.Links, func(l Link) bool { return l.Lag.Amount != 0 }) {
		for k := range b.Rows {
			r := &b.Rows[k]
			if date := cmp.Or(r.Start, r.Finish); r.Progress != NotStarted && !date.IsZero() && date.Before(first) {
				first = date
			}
		}
	}
	return worktime.DayOf(first)
}

// differs reports whether c is a second calendar. One that is like the file's own
// is none, so that it follows the flags.
func (b *builder) differs(c *Calendar) bool {
	if c == nil || c == b.days {
		return false
	}
	differs, known := b.second[c]
	if !known {
		likeOwn := c != b.clock && b.Calendar != nil && c.SameFrom(b.Calendar.Calendar, b.first)
		differs = !likeOwn && !c.SameFrom(b.days.Calendar, b.first)
		b.second[c] = differs
	}
	return differs
}

// inForce returns what the flags make of a calendar of the draft, which may be nil.
func (b *builder) inForce(c *Calendar) *Calendar {
	if !b.differs(c) {
		return b.days
	}
	if b.flagged[c] == nil {
		b.flagged[c] = &Calendar{Name: c.Name, Calendar: b.withHolidays(c)}
	}
	return b.flagged[c]
}

// withHolidays returns the working time of c under --holidays. After a fault it returns that of c.
func (b *builder) withHolidays(c *Calendar) *worktime.Calendar {
	if b.err != nil {
		return c.Calendar
	}
	days, err := withHolidays(c.Calendar, b.holidays)
	if err == nil && days != c.Calendar {
		err = b.derived.Add(days)
	}
	b.err = err
	return cmp.Or(days, c.Calendar)
}

// nameOf returns the name by which a task or a link counts on a calendar in force.
// It is empty for the project's own, and in a project without dates.
func (b *builder) nameOf(c *Calendar) string {
	if b.project.Calendar == nil || !b.differs(c) {
		return ""
	}
	return b.register(c)
}

// register adds c to the project's named calendars, once.
func (b *builder) register(c *Calendar) string {
	if name, known := b.names[c]; known {
		return name
	}
	if b.project.Calendars == nil {
		b.project.Calendars = map[string]*project.Calendar{}
	}
	written := calendarOf(c.Calendar, b.first)
	name := cmp.Or(c.Name, "Calendar")
	for k := 2; b.project.Calendars[name] != nil && !b.project.Calendars[name].Equal(written); k++ {
		name = fmt.Sprintf("%s #%d", cmp.Or(c.Name, "Calendar"), k)
	}
	b.names[c] = name
	b.project.Calendars[name] = written
	return name
}

// nameStartMilestones gives each start milestone a calendar, which makes it wait for
// working time. One that nothing holds back needs none, if it is on the project's.
func (b *builder) nameStartMilestones() {
	held := map[string]bool{}
	for _, l := range b.project.Links {
		held[l.To] = true
	}
	for j, k := range b.rowOf {
		t := &b.project.Tasks[j]
		r := &b.Rows[k]
		if b.project.Calendar == nil || !r.StartMilestone || r.Progress == Finished || b.takesTime(t) {
			continue
		}
		if held[t.ID] || t.Release > 0 || t.ReleaseDate != "" || b.now.After(b.origin) || b.differs(b.works[j]) {
			t.Calendar = b.register(b.works[j])
		}
	}
}

// counted returns some minutes of work on c as the project counts them. Without dates
// it has one calendar, so work on another keeps its length in days.
func (b *builder) counted(minutes project.Decimal, c *Calendar) project.Decimal {
	switch {
	case b.project.Calendar != nil || !b.differs(c):
		return minutes
	case c.NeverStops():
		return b.days.mostWithin(minutes)
	}
	return Scale(minutes, int64(b.days.LongestDay()), int64(c.LongestDay()))
}

// Around reports whether c works in the minute before a date, and in the one after it.
func (c *Calendar) Around(date time.Time) (before, after bool) {
	return c.Between(date.Add(-time.Minute), date) > 0, c.Between(date, date.Add(time.Minute)) > 0
}

// mostWithin returns the most working time that some minutes on the clock cover from
// the start of a working period, so that a wait is long enough wherever it falls.
func (c *Calendar) mostWithin(minutes project.Decimal) project.Decimal {
	const week = 7 * worktime.DayMinutes * project.One
	usual, _ := worktime.New(c.Week(), nil) // the week of a calendar has working time
	most := -huge
	for day := range worktime.Day(7) {
		for _, period := range usual.On(day) {
			start := (day + 7).Time().Add(time.Duration(period.From) * time.Minute)
			end := start.Add(time.Duration(minutes%week) * (time.Minute / worktime.Minute))
			most = max(most, project.Decimal(usual.Worked(end)-usual.Worked(start)))
		}
	}
	return minutes/week*project.Decimal(usual.Week().Minutes())*project.One + most
}
