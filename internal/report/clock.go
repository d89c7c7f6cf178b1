package report

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A clock puts times into words: dates if the project has a calendar, and
// numbers otherwise. assets/clock.js does the same for the what-if.
type clock struct {
	p *project.Project // resolved
	// unit is singular, or empty. If known, it takes an "s" in the plural.
	unit  string
	known bool

	// plain says that the difference of two times means something to a reader.
	plain bool

	// The rest is set only with a calendar.
	axis  *axis.Axis
	named map[string]*worktime.Calendar
	own   string // the name of the project's own calendar, if that is not the axis
}

// A moment is a point in time.
type moment struct {
	Text string
	// ISO is set if Text is a date, and then Elapsed if the clock is plain.
	ISO, Elapsed string
}

func newClock(p, resolved *project.Project) clock {
	// Spans are put into days and hours, so a unit of the plan's own does no harm.
	c := clock{p: resolved, unit: resolved.Unit, plain: resolved.Calendar == p.Calendar, axis: axis.Of(resolved)}
	if c.axis != nil {
		c.unit = cmp.Or(c.unit, "day")
	}
	names := map[worktime.Unit]string{
		worktime.InMinutes: "minute", worktime.InHours: "hour", worktime.InDays: "day",
		worktime.InWeeks: "week", worktime.InMonths: "month",
	}
	if name, known := names[worktime.ParseUnit(c.unit)]; known {
		c.unit = name
		c.known = true
	}
	c.named, c.own = namedCalendars(p, resolved)
	return c
}

func (c clock) start(t int64) moment  { return c.moment(t, c.p.FormatStart(project.Decimal(t))) }
func (c clock) finish(t int64) moment { return c.moment(t, c.p.FormatFinish(project.Decimal(t))) }

// instant words the time t at the given instant, which may lie anywhere in a break.
func (c clock) instant(t int64, at time.Time) moment {
	ended, _ := c.p.FinishDate(project.Decimal(t))
	resumes, _ := c.p.StartDate(project.Decimal(t))
	switch {
	case at.IsZero() || at.Equal(ended):
		return c.finish(t)
	case at.Equal(resumes):
		return c.start(t)
	}
	return c.moment(t, c.axis.FinishText(at))
}

// estimate is instant for a time that is only as good as a simulation. Far ahead, it gives the day alone.
func (c clock) estimate(t int64, at time.Time) string {
	const farAhead = 90 * 24 * time.Hour
	m := c.instant(t, at)
	if m.ISO == "" || at.Sub(c.axis.Origin) < farAhead {
		return m.Text
	}
	return c.moment(t, m.ISO[:len(time.DateOnly)]).Text
}

// TimeTexts returns how the report of a plan for p words the start of each task, and the
// finish, when task j overruns by overrun[j]. The scripts of the page must give the same text.
func TimeTexts(p *project.Project, plan *project.Plan, overrun []int64) (starts []string, finish string, err error) {
	s, err := newSchedule(p, plan)
	if err != nil {
		return nil, "", err
	}
	from, to := s.Run(overrun)
	dates := s.RunDates(s.dates, from, to)
	for j := range from {
		starts = append(starts, s.startText(j, from[j], to[j], dates.Start[j]))
	}
	return starts, s.clock.instant(slices.Max(to), dates.Last).Text, nil
}

// moment rewrites the project's own text for time t, if that is a date.
func (c clock) moment(t int64, text string) moment {
	for _, layouts := range [][2]string{{time.DateOnly, "Mon 2 Jan 2006"}, {"2006-01-02 15:04", "Mon 2 Jan 2006, 15:04"}} {
		if date, err := time.Parse(layouts[0], text); err == nil {
			m := moment{Text: date.Format(layouts[1]), ISO: text}
			if c.plain {
				m.Elapsed = c.span(t)
			}
			return m
		}
	}
	if c.known {
		return moment{Text: c.unit + " " + text}
	}
	return moment{Text: strings.TrimSpace(text + " " + c.unit)}
}

// by words a latest finish: "by Fri 26 Mar 2027", "by day 42" or "by time 42".
func (c clock) by(t int64) string { return "by " + c.noun(c.finish(t)) }

func (c clock) noun(m moment) string {
	if c.unit == "" {
		return "time " + m.Text
	}
	return m.Text
}

// betweenStarts words the distance between two starts. Unless the clock is plain, that
// is the time that passes.
func (c clock) betweenStarts(from, to int64) string { return c.between(from, to, c.p.StartDate) }

func (c clock) betweenFinishes(from, to int64) string { return c.between(from, to, c.p.FinishDate) }

func (c clock) between(from, to int64, date func(project.Decimal) (time.Time, bool)) string {
	first, _ := date(project.Decimal(from))
	second, dated := date(project.Decimal(to))
	if c.plain || !dated {
		return c.span(to - from)
	}
	return phrase.Elapsed(first, second)
}

// oddDays reports whether the days of a named calendar have another length than the project's.
func (c clock) oddDays(calendar string) bool {
	days := c.named[calendar]
	return days != nil && calendar != c.own && int64(days.LongestDay()) != c.axis.DayMinutes
}

// span words a length of the project's working time.
func (c clock) span(t int64) string { return c.work(t, "") }

// work words an amount of work on a calendar. Hours and minutes add up to working
// days, if those are as long as the project's.
func (c clock) work(t int64, calendar string) string {
	if c.axis == nil || c.axis.UnitMinutes > 60 || t <= 0 || t > project.Never/60 {
		if c.known {
			return phrase.Count(project.Decimal(t), c.unit)
		}
		return strings.TrimSpace(project.Decimal(t).String() + " " + c.unit)
	}
	const hour = 60 * project.One
	minutes := project.Decimal(t * c.axis.UnitMinutes)
	day := project.Decimal(c.axis.DayMinutes) * project.One
	if c.oddDays(calendar) {
		day = minutes + 1
	}
	var parts []string
	if minutes >= day {
		parts = append(parts, phrase.Count(int(minutes/day), "day"))
	}
	minutes %= day
	if minutes >= hour {
		parts = append(parts, (minutes/hour*project.One).String()+" h")
	}
	minutes %= hour
	if minutes > 0 {
		parts = append(parts, minutes.String()+" min")
	}
	return strings.Join(parts, " ")
}
