package project_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

func amount(n float64) project.Decimal { return project.Decimal(n * float64(project.One)) }

// works returns a project in hours from Monday 1 March 2027, with the standard week, a
// kiln that never stops and a night shift.
func works(tasks []project.Task, links ...project.Link) *project.Project {
	always, nights := map[string][]string{}, map[string][]string{}
	for k, day := range []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"} {
		always[day] = []string{"00:00-24:00"}
		if k < 5 {
			nights[day] = []string{"20:00-06:00"}
		}
	}
	return &project.Project{
		Unit: "hour", Calendar: &project.Calendar{Start: "2027-03-01T08:00"}, Tasks: tasks, Links: links,
		Calendars: map[string]*project.Calendar{"kiln": {Week: always}, "night": {Week: nights, Holidays: []string{"2027-03-02"}}},
	}
}

// earliest returns the earliest start and finish of the last task, when nothing overruns.
func earliest(t *testing.T, p *project.Project, a project.Assumptions) (dates string, late bool) {
	t.Helper()
	resolved, err := p.Resolve(a)
	if err != nil {
		t.Fatal(err)
	}
	c, err := project.Compile(resolved)
	if err != nil {
		t.Fatal(err)
	}
	times, last := layered.Links(c).Earliest(0, nil), len(p.Tasks)-1
	start, _ := resolved.StartDate(c.Time(times.Baseline(last)))
	finish, _ := resolved.FinishDate(c.Time(times.Finish(last, 0)))
	return start.Format("Mon 2 15:04") + " to " + finish.Format("Mon 2 15:04"), times.Lateness() > 0
}

func TestDatesUnderCalendarsAndProgress(t *testing.T) {
	type tasks = []project.Task
	with := func(p *project.Project, change func(*project.Project)) *project.Project { change(p); return p }
	status := func(p *project.Project) { p.StatusDate = "2027-03-10" }
	a, b := project.Task{ID: "a", Duration: amount(40)}, project.Task{ID: "b", Duration: amount(8)}
	done := project.Task{ID: "a", Duration: amount(40), ActualStart: "2027-02-22", ActualFinish: "2027-03-05"}
	begun := project.Task{ID: "a", Duration: amount(80), ActualStart: "2027-03-08", Remaining: new(amount(16))}
	for name, c := range map[string]struct {
		p    *project.Project
		want string
	}{
		"a kiln runs through the weekend": {
			works(tasks{a, {ID: "b", Duration: amount(30), Calendar: "kiln"}}, project.Link{From: "a", To: "b"}), "Fri 5 17:00 to Sat 6 23:00",
		},
		"an elapsed lag": {
			works(tasks{a, b}, project.Link{From: "a", To: "b", Lag: amount(66), Calendar: "kiln"}), "Mon 8 11:00 to Tue 9 11:00",
		},
		"a finish link": {
			works(tasks{a, {ID: "b", Duration: amount(12), Calendar: "kiln"}}, project.Link{From: "a", To: "b", Type: project.FF, Lag: amount(1)}),
			"Sun 7 21:00 to Mon 8 09:00",
		},
		"a holiday cancels its own night": {works(tasks{{ID: "b", Duration: amount(11), Calendar: "night"}}), "Mon 1 20:00 to Wed 3 21:00"},
		"a number is the project's time": {
			works(tasks{{ID: "b", Duration: amount(1), Calendar: "kiln", Release: amount(16)}}), "Tue 2 17:00 to Tue 2 18:00",
		},
		"a date that hours cannot state": {
			works(tasks{{ID: "b", Duration: amount(1), ReleaseDate: "2027-03-02T08:20"}}), "Tue 2 08:20 to Tue 2 09:20",
		},
		"a week of several calendars": {
			with(works(tasks{{ID: "b", Duration: amount(1), Calendar: "kiln"}}), func(p *project.Project) { p.Unit = "week" }),
			"Mon 1 08:00 to Wed 3 00:00",
		},
		"a lag from an actual finish": {
			with(works(tasks{done, b}, project.Link{From: "a", To: "b", Lag: amount(24)}), status), "Thu 11 08:00 to Thu 11 17:00",
		},
		"a lag that has run out": {
			with(works(tasks{done, b}, project.Link{From: "a", To: "b", Type: project.SS, Lag: amount(80)}), status), "Wed 10 08:00 to Wed 10 17:00",
		},
		"a finish link from the past": {
			with(works(tasks{done, b}, project.Link{From: "a", To: "b", Type: project.FF, Lag: amount(40)}), status), "Fri 12 08:00 to Fri 12 17:00",
		},
		"a lag from an actual start": {
			with(works(tasks{begun, b}, project.Link{From: "a", To: "b", Type: project.SS, Lag: amount(24)}), status),
			"Thu 11 08:00 to Thu 11 17:00",
		},
		"what remains": {with(works(tasks{begun}), status), "Wed 10 08:00 to Thu 11 17:00"},
		"the rest waits for open work": {
			with(works(tasks{b, begun}, project.Link{From: "b", To: "a"}), status), "Thu 11 08:00 to Fri 12 17:00",
		},
		"no status date": {works(tasks{done, b}), "Mon 8 08:00 to Mon 8 17:00"},
	} {
		if got, late := earliest(t, c.p, project.Assumptions{}); got != c.want || late {
			t.Errorf("%s: %s, late %v; want %s", name, got, late, c.want)
		}
	}
}

func TestLimitsTellBothSidesOfABreakApart(t *testing.T) {
	for _, c := range []struct {
		task project.Task // it can start on Monday 8 March
		late bool
	}{
		{project.Task{Duration: amount(8), StartByDate: "2027-03-05"}, true},
		{project.Task{Duration: amount(8), StartByDate: "2027-03-08T07:00"}, true},
		{project.Task{Duration: amount(8), StartByDate: "2027-03-08T08:00"}, false},
		{project.Task{Duration: amount(8), StartBy: new(amount(40))}, false},
		{project.Task{Duration: amount(8), DueDate: "2027-03-08"}, false},
		{project.Task{Duration: amount(8), DueDate: "2027-03-08T16:59"}, true},
		{project.Task{DueDate: "2027-03-05"}, false},
		{project.Task{DueDate: "2027-03-05", Calendar: "same"}, true},
	} {
		c.task.ID = "b"
		p := works([]project.Task{{ID: "a", Duration: amount(40)}, c.task}, project.Link{From: "a", To: "b"})
		p.Calendars["same"] = &project.Calendar{}
		if _, late := earliest(t, p, project.Assumptions{}); late != c.late {
			t.Errorf("%+v: late is %v", c.task, late)
		}
		if _, late := earliest(t, p, project.Assumptions{SoftDates: true}); late {
			t.Errorf("%+v: late with soft dates", c.task)
		}
	}
}

func TestProgressWithoutACalendar(t *testing.T) {
	p := &project.Project{
		Tasks: []project.Task{
			{ID: "done", Duration: amount(9), Done: true}, {ID: "begun", Duration: amount(9), Remaining: new(amount(4))},
			{ID: "open", Duration: amount(2)},
		},
		Links: []project.Link{{From: "done", To: "open", Type: project.FF, Lag: amount(4.5)}, {From: "open", To: "done", Type: project.SS}},
	}
	if _, err := p.Resolve(project.Assumptions{}); err == nil {
		t.Error("a cycle through finished work passed")
	}
	p.Links[1].From = "begun"
	p.Links[1].Type = project.FS
	r, err := p.Resolve(project.Assumptions{SoftDates: true})
	if err != nil {
		t.Fatal(err)
	}
	done, begun, open := r.Tasks[0], r.Tasks[1], r.Tasks[2]
	got := fmt.Sprint(done.Duration, *done.Weight, begun.Duration, *begun.Deviation,
		*begun.StartBy, begun.MustAnchor, open.Release, len(r.Links), r.Warnings[0].Code)
	if want := "0 0 4 2 0 true 2.5 0out-of-sequence"; got != want || p.Version() != 2 {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestResolvedPeriodsAreTheLowerOnes(t *testing.T) {
	p := works([]project.Task{{ID: "lift", Duration: amount(4), Uses: map[string]project.Decimal{"crane": amount(2)}}})
	p.Resources = []project.Resource{{ID: "crane", Periods: &project.Periods{
		{From: "2027-03-15", To: "2027-03-16T12:00", Capacity: amount(1)},
		{From: "2027-03-08", To: "2027-03-14", Capacity: amount(2)}, {To: "2027-02-01", Capacity: amount(9)},
	}}}
	r, err := p.Resolve(project.Assumptions{})
	if err != nil {
		t.Fatal(err)
	}
	const want = "2 [{2027-03-01T08:00 2027-03-08T00:00 0} {2027-03-15T00:00 2027-03-16T12:00 1} {2027-03-16T12:00  0}]"
	if got := fmt.Sprint(r.Resources[0].Capacity, *r.Resources[0].Periods); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFitCapacities(t *testing.T) {
	day := func(d int) time.Time { return time.Date(2027, 3, d, 0, 0, 0, 0, time.UTC) }
	uses := func(crew, van float64) map[string]project.Decimal {
		return map[string]project.Decimal{"crew": amount(crew), "van": amount(van), "set": amount(1)}
	}
	p := works([]project.Task{
		{ID: "a", Duration: amount(8), Uses: uses(2, 0), StoredStart: day(1), StoredFinish: day(3)},
		{ID: "b", Duration: amount(8), Uses: uses(3, 0), StoredStart: day(2), StoredFinish: day(4)},
		{ID: "c", Duration: amount(8), Uses: uses(4, 0), StoredStart: day(4), StoredFinish: day(5)},
		{ID: "d", Duration: amount(8), Uses: uses(0, 2)},
		{ID: "done", Duration: amount(8), Uses: uses(9, 9), Done: true},
	})
	p.Resources = []project.Resource{{ID: "crew", Capacity: amount(1)}, {ID: "van"}, {ID: "set"}}
	if _, err := p.Resolve(project.Assumptions{}); err == nil || !strings.Contains(err.Error(), "--fit-capacities") {
		t.Errorf("the error is %v, want advice", err)
	}
	r, err := p.Resolve(project.Assumptions{FitCapacities: true, Capacities: map[string]project.Decimal{"set": amount(1)}})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.Resources[0].Capacity, r.Resources[1].Capacity, r.Resources[2].Capacity); got != "5 2 1" {
		t.Errorf("the capacities are %s, want 5 2 1", got)
	}
	r, err = p.Resolve(project.Assumptions{NoResources: true})
	if err != nil || len(r.Resources)+len(r.Tasks[0].Uses) > 0 {
		t.Errorf("resources are left, or the error %v", err)
	}
}

func TestBadDatesAreNamed(t *testing.T) {
	for want, change := range map[string]func(p *project.Project){
		`calendar "kiln": the week has no working time`:           func(p *project.Project) { p.Calendars["kiln"].Week = map[string][]string{} },
		`calendar "kiln": only the project's own`:                 func(p *project.Project) { p.Calendars["kiln"].Start = "2027-03-01" },
		`task a: unknown calendar "oven"; the calendars are: kil`: func(p *project.Project) { p.Tasks[0].Calendar = "oven" },
		`link from a to b: unknown calendar "oven"`:               func(p *project.Project) { p.Links[0].Calendar = "oven" },
		`task a: due: "soon" is not a date`:                       func(p *project.Project) { p.Tasks[0].DueDate = "soon" },
		`task a: it is due on 2027-02-01, before the project`:     func(p *project.Project) { p.Tasks[0].DueDate = "2027-02-01" },
		`task a: it has an actual start, so it needs`:             func(p *project.Project) { p.Tasks[0].ActualStart = "2027-02-01" },
		`task a: it finished on 2027-02-01, before it started`: func(p *project.Project) {
			p.Tasks[0].ActualStart, p.Tasks[0].ActualFinish = "2027-02-03", "2027-02-01"
		},
		`the status date is 2027-03-01, but the project has no`: func(p *project.Project) {
			p.StatusDate = "2027-03-01"
			p.Calendar = nil
			p.Calendars = nil
		},
		`resource r: the period from 2027-03-09 to 2027-03-08 does not end after`: func(p *project.Project) {
			p.Resources[0].Periods = &project.Periods{{From: "2027-03-09", To: "2027-03-08"}}
		},
		`resource r: the period from 2027-03-09 to the end overlaps the period from the start`: func(p *project.Project) {
			p.Resources[0].Periods = &project.Periods{{From: "2027-03-09"}, {To: "2027-03-09"}}
		},
		`calendars: 5 calendars with exceptions up to 9000-01-01`: func(p *project.Project) {
			for k := range 4 {
				name := fmt.Sprint("far", k)
				p.Calendars[name] = &project.Calendar{Holidays: []string{"9000-01-01"}}
				p.Tasks = append(p.Tasks, project.Task{ID: name, Calendar: name})
			}
		},
	} {
		p := works([]project.Task{{ID: "a"}, {ID: "b"}}, project.Link{From: "a", To: "b"})
		p.Resources = []project.Resource{{ID: "r"}}
		change(p)
		if _, err := p.Resolve(project.Assumptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
