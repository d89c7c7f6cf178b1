package draft

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// StandardCalendar returns Monday to Friday, eight hours a day.
func StandardCalendar() *Calendar {
	days, _ := worktime.New(worktime.StandardWeek(), nil) // that week has working time
	return &Calendar{Name: "Standard", Calendar: days}
}

// Days returns the working time of c.
func Days(c *project.Calendar) (*worktime.Calendar, error) {
	return worktime.Spec{Week: c.Week, Holidays: c.Holidays, Exceptions: c.Exceptions}.Calendar()
}

// Lengths returns the working time in a day and a week of c, which may be nil.
func Lengths(c *project.Calendar) (worktime.Lengths, error) {
	if c == nil {
		return worktime.StandardLengths(), nil
	}
	days, err := Days(c)
	if err != nil {
		return worktime.Lengths{}, err
	}
	return days.Lengths(max(c.MinutesPerDay, 0)), nil
}

// WithFlags returns c, which may be nil, with the start and the week that opts
// give and with their holidays added.
func WithFlags(c *project.Calendar, opts project.ReadOptions) (*project.Calendar, error) {
	if _, err := statusFlag(opts); err != nil || opts.StartDate == "" && opts.Workdays == "" && len(opts.Holidays) == 0 {
		return c, err
	}
	if c == nil && opts.StartDate == "" {
		return nil, errNoStart
	}
	c = cmp.Or(c, &project.Calendar{})
	start, _, err := worktime.ParseMoment(cmp.Or(opts.StartDate, c.Start))
	if err != nil {
		return nil, advice.Fault(advice.StartDate, err)
	}
	days, err := FlaggedDays(c, opts)
	if err != nil {
		return nil, err
	}
	flagged := calendarOf(days, 0)
	flagged.Start = formatStart(start)
	flagged.MinutesPerDay = c.MinutesPerDay
	if split, err := Days(flagged); err == nil && c.MinutesPerDay == 0 && split.LongestDay() != days.LongestDay() {
		flagged.MinutesPerDay = days.LongestDay() // a night shift is one day's work, though it is written as two
	}
	return flagged, nil
}

var errNoStart = advice.New("{} and {} need {}, since the file has no dates", advice.Workdays, advice.Holidays, advice.StartDate)

// ApplyFlags applies the calendar flags and --status-date to a project that was not built from a draft.
func ApplyFlags(p *project.Project, opts project.ReadOptions) (err error) {
	p.Calendar, err = WithFlags(p.Calendar, opts)
	if err != nil {
		return err
	}
	p.StatusDate = cmp.Or(opts.StatusDate, p.StatusDate)
	var tally worktime.Tally
	for _, name := range slices.Sorted(maps.Keys(p.Calendars)) {
		c := p.Calendars[name]
		if c == nil || len(opts.Holidays) == 0 {
			continue
		}
		days, invalid := Days(c)
		if invalid != nil {
			continue // Validate names it
		}
		days, err = withHolidays(days, opts.Holidays)
		if err != nil {
			return err
		}
		if err := tally.Add(days); err != nil {
			return &project.Error{Place: fmt.Sprintf("calendar %.80q", name), Err: err}
		}
		p.Calendars[name] = calendarOf(days, 0)
		p.Calendars[name].Start = c.Start
		p.Calendars[name].MinutesPerDay = c.MinutesPerDay
	}
	return nil
}

// statusFlag returns --status-date, or zero.
func statusFlag(opts project.ReadOptions) (time.Time, error) {
	if opts.StatusDate == "" {
		return time.Time{}, nil
	}
	date, _, err := worktime.ParseMoment(opts.StatusDate)
	if err != nil {
		return date, advice.Fault(advice.StatusDate, err)
	}
	return date, nil
}

// FlaggedDays returns the working time of c under --workdays and --holidays.
func FlaggedDays(c *project.Calendar, opts project.ReadOptions) (*worktime.Calendar, error) {
	days, err := Days(c)
	if err != nil {
		return nil, err
	}
	return flagged(days, opts)
}

func flagged(days *worktime.Calendar, opts project.ReadOptions) (_ *worktime.Calendar, err error) {
	week, exceptions := days.Shifts()
	if opts.Workdays != "" {
		usual := slices.MaxFunc(week[:], func(a, b worktime.Hours) int { return a.Minutes() - b.Minutes() })
		week, err = worktime.ParseWeek(opts.Workdays, usual)
		if err != nil {
			return nil, advice.Fault(advice.Workdays, err)
		}
	}
	for _, text := range strings.FieldsFunc(strings.Join(opts.Holidays, ","), func(r rune) bool { return strings.ContainsRune(",; ", r) }) {
		first, last, err := worktime.ParseDays(text)
		if err != nil {
			return nil, advice.Fault(advice.Holidays, err)
		}
		exceptions = append(exceptions, worktime.Run{First: first, Last: last})
	}
	days, err = worktime.FromRuns(week, exceptions)
	switch {
	case err == nil:
		return days, nil
	case week.Minutes() == 0 || len(opts.Holidays) == 0:
		return nil, advice.Fault(advice.Workdays, err)
	}
	return nil, advice.Fault(advice.Holidays, err)
}

// withHolidays applies --holidays to a calendar other than the project's. One that
// works every day of the week is for a process, such as curing, and takes none.
func withHolidays(days *worktime.Calendar, holidays []string) (*worktime.Calendar, error) {
	if len(holidays) == 0 || days.WorksEveryDay() {
		return days, nil
	}
	return flagged(days, project.ReadOptions{Holidays: holidays})
}

// calendarOf returns days without the exceptions before first.
func calendarOf(days *worktime.Calendar, first worktime.Day) *project.Calendar {
	spec := days.Spec(first)
	return &project.Calendar{Week: spec.Week, Holidays: spec.Holidays, Exceptions: spec.Exceptions}
}

func formatStart(start time.Time) string {
	return strings.TrimSuffix(worktime.FormatMoment(start), "T00:00")
}

// comparisons remembers the day from which a relation holds between two calendars.
// Each row may ask, and the answer takes time in proportion to their exceptions.
type comparisons map[[2]*worktime.Calendar]worktime.Day

func (known *comparisons) since(a, b *worktime.Calendar, compare func(a, b *worktime.Calendar) worktime.Day) worktime.Day {
	if *known == nil {
		*known = comparisons{}
	}
	pair := [2]*worktime.Calendar{a, b}
	day, found := (*known)[pair]
	if !found {
		day = compare(a, b)
		(*known)[pair] = day
	}
	return day
}

// SameFrom reports whether both calendars have the same hours on every day from first on.
func (c *Calendar) SameFrom(other *worktime.Calendar, first worktime.Day) bool {
	return c.same.since(c.Calendar, other, (*worktime.Calendar).SameSince) <= max(first, 0)
}

// Covers reports whether c works whenever other does, on every day from first on.
func (c *Calendar) Covers(other *worktime.Calendar, first worktime.Day) bool {
	return c.covers.since(c.Calendar, other, (*worktime.Calendar).CoversSince) <= max(first, 0)
}
