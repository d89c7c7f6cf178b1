// Package testkit makes small random projects and solves them by exhaustive
// search, as an oracle for tests. It shares no code with the solver.
package testkit

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// Random returns a project that may use every feature of the model. Each seed
// turns on its own mix of them, so plain projects occur too.
func Random(seed uint64, tasks int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 7))
	feature := func(chance float64) func() bool {
		on := rng.IntN(2) == 0
		return func() bool { return on && rng.Float64() < chance }
	}
	zero, release, due, must, weight, odd := feature(0.3), feature(0.3), feature(0.25), feature(0.2), feature(0.6), feature(0.7)
	unit := []project.Decimal{project.One, project.One, project.One / 2, 1003 * project.One / 1000}[rng.IntN(4)]
	amount := func(lo, hi int) project.Decimal { return project.Decimal(lo+rng.IntN(hi-lo+1)) * unit }

	p := &project.Project{Name: fmt.Sprint("random ", seed)}
	for k := range 1 + rng.IntN(2) {
		p.Resources = append(p.Resources, project.Resource{ID: fmt.Sprint("R", k), Capacity: project.Decimal(2+rng.IntN(4)) * project.One / 2})
	}
	for j := range tasks {
		t := project.Task{ID: fmt.Sprint("T", j), Duration: amount(1, 6), Uses: map[string]project.Decimal{}, MustAnchor: must()}
		if zero() {
			t.Duration = 0
		}
		if rng.IntN(3) > 0 {
			t.Deviation = new(amount(0, 4))
		}
		if release() {
			t.Release = amount(0, 6)
		}
		if due() {
			if latest := amount(4, 4*tasks+4); j%3 == 2 {
				t.StartBy = new(latest - 4*unit)
			} else {
				t.Due = &latest
			}
		}
		if weight() {
			t.Weight = new(rng.Int64N(6))
		}
		for _, r := range p.Resources {
			t.Uses[r.ID] = project.Decimal(rng.Int64N(min(3, int64(2*r.Capacity/project.One))+1)) * project.One / 2
		}
		p.Tasks = append(p.Tasks, t)
	}
	order := rng.Perm(tasks)
	for range rng.IntN(tasks + 1) {
		a, b := rng.IntN(tasks), rng.IntN(tasks)
		link := project.Link{From: p.Tasks[order[min(a, b)]].ID, To: p.Tasks[order[max(a, b)]].ID}
		if odd() {
			link.Type, link.Lag = []project.LinkType{project.FS, project.SS, project.FF, project.SF}[rng.IntN(4)], amount(-6, 3)
		}
		if a != b {
			p.Links = append(p.Links, link)
		}
	}
	return p
}

// RandomDated is like Random for a project in whole hours with several calendars, dates
// and up to two stretches of lower capacity. It states every default, so [Enumerate] can
// take it as it is and share nothing with Resolve.
func RandomDated(seed uint64, tasks int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 8))
	start := time.Date(2027, 3, 1+rng.IntN(7), rng.IntN(24), 0, 0, 0, time.UTC)
	hours := func(lo, hi int) project.Decimal { return project.Decimal(lo+rng.IntN(hi-lo+1)) * project.One }
	date := func(lo, hi int, layouts ...string) string {
		return start.Add(time.Duration(lo+rng.IntN(hi-lo+1)) * time.Hour).Format(layouts[rng.IntN(len(layouts))])
	}
	calendar := func() *project.Calendar {
		shifts := [][]string{{"08:00-12:00", "13:00-17:00"}, {"06:00-16:00"}, {"20:00-06:00"}, {"00:00-24:00"}, {"09:00-13:00"}}
		c, usual := &project.Calendar{Week: map[string][]string{}}, shifts[rng.IntN(len(shifts))]
		for _, day := range []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"}[:4+rng.IntN(4)] {
			c.Week[day] = usual
		}
		if rng.IntN(2) == 0 {
			c.Holidays = []string{date(-24, 200, dateLayout)}
			c.Exceptions = map[string][]string{date(-24, 200, dateLayout): shifts[rng.IntN(len(shifts))]}
		}
		return c
	}
	p := Random(seed, tasks)
	p.Unit = "hour"
	p.Calendar = calendar()
	p.Calendars = map[string]*project.Calendar{"a": calendar(), "b": calendar()}
	p.Calendar.Start = start.Format(momentLayout)
	names := []string{"", "a", "b"}[:1+min(rng.IntN(6), 2)]
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Calendar = names[rng.IntN(len(names))]
		t.Deviation = new(hours(0, 7))
		t.Weight = cmp.Or(t.Weight, new(int64(1)))
		if t.Duration > 0 {
			t.Duration = hours(1, 14)
		} else if rng.IntN(2) == 0 {
			t.Deviation = new(project.Decimal)
		}
		if t.Release > 0 {
			t.Release = hours(0, 12)
			if rng.IntN(2) == 0 {
				t.Release, t.ReleaseDate = 0, date(-10, 90, dateLayout, momentLayout)
			}
		}
		limited := t.Due != nil || t.StartBy != nil
		t.Due, t.StartBy = nil, nil
		switch kind := rng.IntN(3); {
		case !limited || t.Duration == 0:
		case kind == 0:
			t.Due = new(hours(15, 15*tasks+15))
		case kind == 1:
			t.DueDate = date(60, 70*tasks+60, dateLayout, momentLayout)
		default:
			t.StartByDate = date(150, 70*tasks+150, momentLayout)
		}
	}
	for k := range p.Links {
		l := &p.Links[k]
		l.Type, l.Calendar = cmp.Or(l.Type, project.FS), names[rng.IntN(len(names))]
		if l.Lag != 0 || rng.IntN(3) == 0 {
			l.Lag = hours(-10, 10)
		}
	}
	r, less := &p.Resources[0], project.Decimal(rng.IntN(3))*project.One/2
	switch from, to := date(-20, 100, dateLayout, momentLayout), date(125, 220, dateLayout, momentLayout); rng.IntN(6) {
	case 0:
		r.Periods = &project.Periods{{From: from, To: to, Capacity: less}}
	case 1:
		r.Periods = &project.Periods{{To: to, Capacity: less}}
	case 2:
		r.Periods = &project.Periods{
			{From: date(250, 400, dateLayout), Capacity: less}, {From: date(30, 50, momentLayout), To: date(51, 70, momentLayout)},
		}
	case 3: // a hire
		r.Periods, r.Capacity = &project.Periods{{From: from, To: date(300, 500, dateLayout), Capacity: r.Capacity}}, less
	}
	return p
}

// Contested returns a project whose optimum takes a search to prove: its tasks have few
// links and uneven overruns, and about three of them fit the two resources at once.
func Contested(seed uint64, tasks int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 9))
	amount := func(lo, hi int) project.Decimal { return project.Decimal(lo+rng.IntN(hi-lo+1)) * project.One }
	p := &project.Project{Resources: []project.Resource{{ID: "R0", Capacity: amount(7, 10)}, {ID: "R1", Capacity: amount(7, 10)}}}
	for j := range tasks {
		uses := map[string]project.Decimal{"R0": amount(1, 6), "R1": amount(1, 6)}
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint("T", j), Duration: amount(1, 10), Deviation: new(amount(0, 8)), Uses: uses})
		if j > 2 && rng.IntN(3) > 0 {
			p.Links = append(p.Links, project.Link{From: p.Tasks[rng.IntN(j)].ID, To: p.Tasks[j].ID})
		}
	}
	return p
}
