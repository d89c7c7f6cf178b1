package testkit

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// A clock does the arithmetic of the oracle. For a project from [RandomDated] it steps
// through the hours on the wall clock, counted from the start. A nil clock just adds.
type clock struct {
	p     *project.Project
	start time.Time
	works map[string][]bool // by calendar and hour, from hoursBefore on
}

// The clock covers this many hours before the start and after it. No test project needs more.
const (
	hoursBefore = 24 * 7 * 8
	hoursAfter  = 24 * 7 * 60
)

const (
	dateLayout   = "2006-01-02"
	momentLayout = "2006-01-02T15:04"
)

func newClock(p *project.Project) *clock {
	if p.Calendar == nil {
		return nil
	}
	c := &clock{p: p, start: startOf(p), works: map[string][]bool{}}
	c.works[""] = c.hoursOf(p.Calendar)
	for name, calendar := range p.Calendars {
		c.works[name] = c.hoursOf(calendar)
	}
	return c
}

func startOf(p *project.Project) time.Time {
	start, _ := time.Parse(momentLayout, p.Calendar.Start)
	return start
}

func (c *clock) hoursOf(calendar *project.Calendar) []bool {
	works := make([]bool, hoursBefore+hoursAfter+48)
	for midnight := 24 - c.start.Hour(); midnight < hoursBefore+hoursAfter; midnight += 24 {
		day := c.start.Add(time.Duration(midnight-hoursBefore) * time.Hour)
		shifts, isException := calendar.Exceptions[day.Format(dateLayout)]
		if !isException && !slices.Contains(calendar.Holidays, day.Format(dateLayout)) {
			shifts = calendar.Week[strings.ToLower(day.Weekday().String()[:3])]
		}
		for _, shift := range shifts {
			var from, to int
			if _, err := fmt.Sscanf(shift, "%d:00-%d:00", &from, &to); err != nil {
				panic(err)
			}
			if to <= from {
				to += 24
			}
			for hour := from; hour < to; hour++ {
				works[midnight+hour] = true
			}
		}
	}
	return works
}

// add moves t by some work on a calendar.
func (c *clock) add(calendar string, t, work project.Decimal) project.Decimal {
	if c == nil {
		return t + work
	}
	works, hour := c.works[calendar], hoursBefore+t/project.One
	for ; work > 0; hour++ {
		if works[hour] {
			work -= project.One
		}
	}
	for work < 0 {
		hour--
		if works[hour] {
			work += project.One
		}
	}
	return (hour - hoursBefore) * project.One
}

// begin returns when a task starts that is free to from t on.
func (c *clock) begin(task *project.Task, t project.Decimal) project.Decimal {
	if c == nil || task.Duration+*task.Deviation == 0 && task.Calendar == "" {
		return t
	}
	return c.add(task.Calendar, t, project.One) - project.One
}

// hour returns the hour at which a date begins or, for end, at which it ends.
func (c *clock) hour(date string, end bool) project.Decimal {
	moment, err := time.Parse(momentLayout, date)
	if err != nil {
		moment, _ = time.Parse(dateLayout, date)
		if end {
			moment = moment.AddDate(0, 0, 1)
		}
	}
	return project.Decimal(moment.Sub(c.start)/time.Hour) * project.One
}

// anyWorks reports whether any calendar in use works in the hour from t.
func (c *clock) anyWorks(t project.Decimal) bool {
	works := func(calendar string) bool { return c.works[calendar][hoursBefore+t/project.One] }
	return works("") ||
		slices.ContainsFunc(c.p.Tasks, func(task project.Task) bool { return works(task.Calendar) }) ||
		slices.ContainsFunc(c.p.Links, func(l project.Link) bool { return l.Lag != 0 && works(l.Calendar) })
}

// number returns what a plan calls t: the hours up to it in which any calendar in use works.
func (c *clock) number(t project.Decimal) project.Decimal {
	if c == nil {
		return t
	}
	var count project.Decimal
	for at := project.Decimal(0); at < t; at += project.One {
		if c.anyWorks(at) {
			count += project.One
		}
	}
	return count
}

// released returns the hour that a release at t stands for. A midnight is the beginning of that
// day's work, unless the work of the day before ends on it.
func (c *clock) released(t project.Decimal) project.Decimal {
	if (c.start.Hour()+int(t/project.One))%24 != 0 || c.number(t) > 0 && c.anyWorks(t-project.One) {
		return t
	}
	for hour := t; hour < t+24*project.One; hour += project.One {
		if c.anyWorks(hour) {
			return hour
		}
	}
	return t
}

// inHours returns the project with hours in place of its dates, and with a task for
// each stretch in which a resource has less than its most. Such a task has no Weight.
func (c *clock) inHours() *project.Project {
	p := *c.p
	p.Tasks, p.Resources = slices.Clone(p.Tasks), slices.Clone(p.Resources)
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Release = c.add("", 0, t.Release)
		if t.ReleaseDate != "" {
			t.Release = max(0, c.hour(t.ReleaseDate, false))
		}
		t.Release = c.released(t.Release)
		if t.Due != nil {
			t.Due = new(c.add("", 0, *t.Due))
		} else if t.DueDate != "" {
			t.Due = new(c.hour(t.DueDate, true))
		}
		if t.StartByDate != "" {
			t.StartBy = new(c.hour(t.StartByDate, false))
		}
		if t.Duration+*t.Deviation == 0 {
			t.Uses = nil
		}
	}
	for k, r := range p.Resources {
		if r.Periods == nil {
			continue
		}
		capacity := slices.Repeat([]project.Decimal{r.Capacity}, hoursAfter)
		for _, period := range *r.Periods {
			from, to := c.hour(period.From, false), c.hour(period.To, true)
			for hour := range capacity {
				at := project.Decimal(hour) * project.One
				if (period.From == "" || at >= from) && (period.To == "" || at < to) {
					capacity[hour] = period.Capacity
				}
			}
		}
		most := slices.Max(capacity)
		p.Resources[k].Capacity = most
		for from, to := 0, 0; from < hoursAfter; from = to {
			for to < hoursAfter && capacity[to] == capacity[from] {
				to++
			}
			if capacity[from] < most {
				p.Tasks = append(p.Tasks, project.Task{
					Release: project.Decimal(from) * project.One, Duration: project.Decimal(to-from) * project.One,
					Uses: map[string]project.Decimal{r.ID: most - capacity[from]},
				})
			}
		}
	}
	return &p
}
