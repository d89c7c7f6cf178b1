package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// RandomEdges is like [RandomDated] for the edges of calendars. Its times are whole shifts, so that work often
// ends at a break. It has many tasks of no length, limits that fall in breaks, and up to three
// periods of one resource, with leads that reach across them. It may have up to five tasks.
func RandomEdges(seed uint64, tasks int) *project.Project {
	g := edgeMaker{rand.New(rand.NewPCG(seed, 10))}
	office := func(days ...string) *project.Calendar {
		c := &project.Calendar{Week: map[string][]string{}}
		for _, day := range days {
			c.Week[day] = []string{"08:00-12:00", "13:00-17:00"}
		}
		return c
	}
	p := &project.Project{Name: fmt.Sprint("edges ", seed), Unit: "hour", Calendar: office("mon", "tue", "wed", "thu", "fri")}
	p.Calendar.Start = edgeStart.Format(momentLayout)
	p.Calendars = map[string]*project.Calendar{"same": office("mon", "tue", "wed", "thu", "fri"), "other": office("mon", "wed", "thu", "sat")}
	p.Resources = []project.Resource{{ID: "R0", Capacity: g.between(2, 5)}}
	calendars := []string{"", "", "same", "other"}[:3+g.IntN(2)]
	for j := range tasks {
		p.Tasks = append(p.Tasks, g.task(j, p.Resources[0], calendars[g.IntN(len(calendars))]))
	}
	for range g.IntN(tasks + 2) {
		if i, j := g.IntN(tasks), g.IntN(tasks); i < j {
			p.Links = append(p.Links, g.link(p.Tasks[i].ID, p.Tasks[j].ID, calendars[g.IntN(len(calendars))]))
		}
	}
	var periods project.Periods
	for day := g.IntN(3); len(periods) < int(seed%4); day += 2 + g.IntN(3) {
		capacity := g.between(0, int(p.Resources[0].Capacity/project.One)-1)
		periods = append(periods, project.Period{From: g.moment(day, day), To: g.moment(day+1, day+1), Capacity: capacity})
	}
	if periods != nil {
		p.Resources[0].Periods = &periods
	}
	return p
}

// edgeStart is a Wednesday, so that a weekend comes soon.
var edgeStart = time.Date(2027, 3, 3, 8, 0, 0, 0, time.UTC)

type edgeMaker struct{ *rand.Rand }

func (g edgeMaker) between(low, high int) project.Decimal {
	return project.Decimal(low+g.IntN(high-low+1)) * project.One
}

func (g edgeMaker) shifts(low, high int) project.Decimal { return 4 * g.between(low, high) }

// moment returns one at or within a break, on some day after the start.
func (g edgeMaker) moment(firstDay, lastDay int) string {
	day, hour := firstDay+g.IntN(lastDay-firstDay+1), []int{0, 4, 5, 9, 12}[g.IntN(5)]
	return edgeStart.Add(time.Duration(24*day+hour) * time.Hour).Format(momentLayout)
}

func (g edgeMaker) task(j int, r project.Resource, calendar string) project.Task {
	t := project.Task{
		ID: fmt.Sprint("T", j), Calendar: calendar, Duration: g.shifts(1, 4), Deviation: new(g.shifts(0, 2)), Weight: new(g.Int64N(3)),
		Uses: map[string]project.Decimal{r.ID: g.between(0, int(r.Capacity/project.One))}, MustAnchor: g.IntN(8) == 0,
	}
	if g.IntN(2) == 0 {
		t.Duration = 0
	}
	if t.Duration == 0 && g.IntN(2) == 0 {
		t.Deviation = new(project.Decimal)
	}
	switch g.IntN(10) {
	case 0, 1:
		t.ReleaseDate = g.moment(0, 6)
	case 2:
		t.DueDate = g.moment(1, 7)
	case 3:
		t.StartByDate = g.moment(1, 6)
	}
	return t
}

func (g edgeMaker) link(from, to, calendar string) project.Link {
	types := []project.LinkType{project.FS, project.FS, project.SS, project.FF, project.SF}
	l := project.Link{From: from, To: to, Type: types[g.IntN(len(types))], Calendar: calendar}
	switch g.IntN(4) {
	case 0:
		l.Lag = g.shifts(-2, 1)
	case 1:
		l.Lag = g.shifts(-12, -3)
	}
	return l
}

// InDays returns a project from [RandomEdges] in days of eight hours, so that its times are fractions.
func InDays(p *project.Project) *project.Project {
	days := *p
	days.Unit = "day"
	days.Tasks, days.Links = slices.Clone(p.Tasks), slices.Clone(p.Links)
	for j := range days.Tasks {
		t := &days.Tasks[j]
		t.Duration, t.Deviation = t.Duration/8, new(*t.Deviation/8)
	}
	for k := range days.Links {
		days.Links[k].Lag /= 8
	}
	return &days
}
