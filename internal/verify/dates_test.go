package verify

import (
	"errors"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

// kiln returns a project in hours and a valid plan for it, worked out by hand. One
// calendar never stops, so the plan's numbers are the hours from Thursday 08:00.
//
//	Old   has finished
//	Load  has 4 hours left, and may overrun by 4
//	Fire  takes 24 hours round the clock, from 2 working hours after Load
//	Pack  takes 8 hours and may overrun by 2; the crane is away until Monday noon
//	Sign  ends with Pack, and End follows both
func kiln() (*project.Project, *project.Plan) {
	always := map[string][]string{}
	for _, day := range strings.Fields("mon tue wed thu fri sat sun") {
		always[day] = []string{"00:00-24:00"}
	}
	certain, crane := new(project.Decimal), map[string]project.Decimal{"crane": one}
	p := &project.Project{
		Unit: "hour", StatusDate: "2027-03-04T08:00",
		Calendar:  &project.Calendar{Start: "2027-03-04T08:00"},
		Calendars: map[string]*project.Calendar{"kiln": {Week: always}},
		Resources: []project.Resource{{ID: "crane", Capacity: one, Periods: &project.Periods{{From: "2027-03-05", To: "2027-03-08T12:00"}}}},
		Tasks: []project.Task{
			{ID: "Old", Duration: 8 * one, ActualStart: "2027-03-01", ActualFinish: "2027-03-02"},
			{ID: "Load", Duration: 9 * one, Remaining: new(4 * one), Deviation: new(4 * one), Uses: crane},
			{ID: "Fire", Duration: 24 * one, Deviation: certain, Calendar: "kiln"},
			{ID: "Pack", Duration: 8 * one, Deviation: new(2 * one), Uses: crane},
			{ID: "Sign", Duration: 5 * one, Deviation: certain},
			{ID: "End"},
		},
		Links: []project.Link{
			{From: "Old", To: "Load"}, {From: "Load", To: "Fire", Lag: 2 * one}, {From: "Fire", To: "Pack"},
			{From: "Pack", To: "Sign", Type: project.FF}, {From: "Pack", To: "End"}, {From: "Sign", To: "End"},
		},
	}
	task := func(id string, start, worst project.Decimal, from, to, latest string) project.PlannedTask {
		const march = "2027-03-"
		return project.PlannedTask{
			ID: id, Start: start * one, WorstStart: worst * one, Anchored: start == worst,
			StartDate: march + from, FinishDate: march + to, WorstStartDate: march + latest,
		}
	}
	return p, &project.Plan{
		Problem: project.Adjustable, Budget: 1, Status: project.Optimal, Objective: 127 * one, Bound: 127 * one, Reader: 1,
		WorstCaseMakespan: 127 * one, BaselineMakespan: 124 * one, WorstCaseFinish: "2027-03-09T15:00", BaselineFinish: "2027-03-09T12:00",
		Tasks: []project.PlannedTask{
			{ID: "Old", Done: true, StartDate: "2027-03-01T08:00", FinishDate: "2027-03-02T17:00"},
			task("Load", 0, 0, "04T08:00", "04T12:00", "04T08:00"),
			task("Fire", 7, 26, "04T15:00", "05T15:00", "05T10:00"),
			task("Pack", 101, 101, "08T13:00", "09T12:00", "08T13:00"),
			task("Sign", 104, 121, "08T16:00", "09T12:00", "09T09:00"),
			task("End", 124, 127, "09T12:00", "09T12:00", "09T15:00"),
		},
	}
}

func TestRejectsEachCorruptionOfADatedPlan(t *testing.T) {
	const old, load, fire, pack, sign, end = 0, 1, 2, 3, 4, 5
	if err := Plan(kiln()); err != nil {
		t.Fatal(err)
	}
	for want, corrupt := range map[string]func(proj, plan){
		"Pack: it starts at 100 (2027-03-08T12:00), when its calendar does not work": func(_ proj, l plan) { l.Tasks[pack].Start = 100 * one },
		"the link from Load holds it back until 7 (2027-03-04T15:00)":                func(_ proj, l plan) { l.Tasks[fire].Start = 6 * one },
		"the link from Pack holds it back until 104 (2027-03-08T16:00)":              func(_ proj, l plan) { l.Tasks[sign].Start = 103 * one },
		"Fire: its worst-case start is given as 26, but it is 11":                    func(p proj, _ plan) { p.Links[1].Calendar = "kiln" },
		"Sign: its worst-case start is given as 121, but it is 104": func(p proj, _ plan) {
			p.Tasks[pack].Deviation = new(project.Decimal)
		},
		"Pack: it can finish at 127 (2027-03-09T15:00), after its due time 126": func(p proj, _ plan) {
			p.Tasks[pack].DueDate = "2027-03-09T14:00"
		},

		"Pack: it can run from 101 (2027-03-08T13:00) to 127 (2027-03-09T15:00) and needs 1 of resource crane, " +
			"whose capacity is 0 in the period from 2027-03-05T00:00 to 2027-03-08T13:03": func(p proj, _ plan) {
			(*p.Resources[0].Periods)[0].To = "2027-03-08T13:03"
		},
		"Load: it can run from 0 (2027-03-04T08:00) to 9 (2027-03-04T17:00)": func(p proj, _ plan) {
			(*p.Resources[0].Periods)[0].From = "2027-03-04T16:00"
		},
		"from 2027-03-09T14:00 to the end": func(p proj, _ plan) {
			*p.Resources[0].Periods = project.Periods{{From: "2027-03-09T14:00"}}
		},

		"Old: it has finished, so it must be marked done": func(_ proj, l plan) { l.Tasks[old].Done, l.Tasks[old].Anchored = false, true },
		"must be marked done and not anchored":            func(_ proj, l plan) { l.Tasks[old].Anchored, l.Reader = true, 0 },
		"Old: it has finished, but the plan starts it":    func(_ proj, l plan) { l.Tasks[old].Start = one },
		"Load: it is marked done":                         func(_ proj, l plan) { l.Tasks[load].Done = true },
		`in the unit "minute"`:                            func(_ proj, l plan) { l.Unit = "minute" },
		`this project's plans are in "minute"`:            func(p proj, _ plan) { p.Tasks[sign].ReleaseDate = "2027-03-04T08:01" },

		"Old: finish_date is given as 2027-03-03T17:00, but it is 2027-03-02T17:00": func(_ proj, l plan) {
			l.Tasks[old].FinishDate = "2027-03-03T17:00"
		},
		"Pack: start_date is given as 2027-03-08T12:00": func(_ proj, l plan) {
			l.Tasks[pack].StartDate = "2027-03-08T12:00"
		},
		"Fire: finish_date is given as 2027-03-05T16:00": func(_ proj, l plan) {
			l.Tasks[fire].FinishDate = "2027-03-05T16:00"
		},
		"End: worst_start_date is given as 2027-03-09T12:00": func(_ proj, l plan) {
			l.Tasks[end].WorstStartDate = "2027-03-09T12:00"
		},
		`baseline_finish: "soon" is not a date`: func(_ proj, l plan) { l.BaselineFinish = "soon" },
		"worst_case_finish is given as 2027-03-09T12:00": func(_ proj, l plan) {
			l.WorstCaseFinish = l.BaselineFinish
		},
	} {
		p, l := kiln()
		corrupt(p, l)
		if err := Plan(p, l); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a rejection with %q", err, want)
		}
	}
}

// week returns tasks of the given days that each need one of two cranes, on one calendar
// from Monday 1 March, and the plan without overruns that starts them on the given days.
func week(periods project.Periods, startsAndDurations ...project.Decimal) (*project.Project, *project.Plan) {
	p := &project.Project{
		Calendar: &project.Calendar{Start: "2027-03-01"}, Resources: []project.Resource{{ID: "crane", Capacity: 2 * one, Periods: &periods}},
	}
	l := &project.Plan{Problem: project.Static, Status: project.Feasible}
	for k := 0; k < len(startsAndDurations); k += 2 {
		id, start, duration := string(rune('A'+k/2)), startsAndDurations[k]*one, startsAndDurations[k+1]*one
		p.Tasks = append(p.Tasks, project.Task{ID: id, Duration: duration, Uses: map[string]project.Decimal{"crane": one}})
		l.Tasks = append(l.Tasks, project.PlannedTask{ID: id, Start: start, WorstStart: start, Anchored: true})
		l.Objective = max(l.Objective, start+duration)
	}
	l.WorstCaseMakespan, l.BaselineMakespan = l.Objective, l.Objective
	return p, l
}

func TestPeriodsOrderTheirTasks(t *testing.T) {
	weekend, wednesday := project.Periods{{From: "2027-03-06", To: "2027-03-07"}},
		project.Periods{{From: "2027-03-03", To: "2027-03-03", Capacity: one}}
	hire := project.Periods{{From: "2027-03-02", To: "2027-03-03", Capacity: 3 * one}}
	for name, c := range map[string]struct {
		periods project.Periods
		tasks   []project.Decimal
		want    string
	}{
		"two on either side of a weekend": {weekend, []project.Decimal{0, 5, 3, 2, 5, 1, 5, 2}, ""},
		"across a weekend":                {weekend, []project.Decimal{4, 2}, "task A: it can run from 4"},
		"three unordered before it":       {weekend, []project.Decimal{0, 1, 1, 1, 2, 1}, "tasks A, B, C can run at once"},
		"three unordered after it":        {weekend, []project.Decimal{0, 1, 5, 1, 6, 1, 7, 1}, "tasks B, C, D can run at once"},
		"one within what is left":         {wednesday, []project.Decimal{0, 5, 0, 2, 3, 2}, ""},
		"two within what is left": {
			wednesday, []project.Decimal{0, 5, 1, 2}, "need 2 of resource crane, whose capacity is 1 in the period",
		},
		"three during a hire": {hire, []project.Decimal{0, 4, 0, 4, 1, 2}, ""},
		"three beyond a hire": {
			hire, []project.Decimal{0, 4, 0, 4, 1, 3}, "whose capacity is 2 in the period from 2027-03-04T00:00 to the end",
		},
	} {
		err := Plan(week(c.periods, c.tasks...))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestStartedWorkIsNotSuspended(t *testing.T) {
	p, l := week(nil, 1, 2)
	p.Tasks[0].Remaining, l.Assumptions.SoftDates = new(2*one), true
	if err := Plan(p, l); err == nil || !strings.Contains(err.Error(), "it has begun and goes on at 0 (2027-03-01T08:00)") {
		t.Errorf("got %v", err)
	}
}

func TestInstantsAtABreak(t *testing.T) {
	const friday, saturday, monday = "2027-03-05T17:00", "2027-03-06T09:00", "2027-03-08T08:00"
	for _, c := range []struct {
		finish, start, milestone string
		link                     project.Link
		valid                    bool
	}{
		{friday, monday, friday, project.Link{From: "A", To: "C"}, true},
		{friday, monday, monday, project.Link{From: "B", To: "C", Type: project.SS}, true},
		{friday, monday, saturday, project.Link{From: "B", To: "C", Type: project.SS}, false},
		{monday, monday, monday, project.Link{From: "A", To: "C"}, false},
		{friday, friday, friday, project.Link{From: "A", To: "C"}, false},
	} {
		p, l := week(nil, 0, 5, 5, 1, 5, 0)
		p.Links = []project.Link{c.link}
		l.Tasks[0].FinishDate, l.Tasks[1].StartDate, l.Tasks[2].StartDate = c.finish, c.start, c.milestone
		if err := Plan(p, l); (err == nil) != c.valid {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	p, l := pump()
	l.Tasks[0].StartDate = monday
	if err := Plan(p, l); err == nil || !strings.Contains(err.Error(), "has no date") {
		t.Errorf("a date without a calendar: got %v", err)
	}
}

func TestPlanOfTheFirstRelease(t *testing.T) {
	p, l := week(nil, 0, 0, 0, 2)
	p.Tasks[0].Done = true
	l.Format = project.PlanFormat
	l.Assumptions.Deviation = new(50 * one)
	if err := Plan(p, l); err != nil {
		t.Errorf("a finished task that is marked anchored: %v", err)
	}
	p, l = kiln()
	l.Reader = 0
	l.Format = project.PlanFormat
	l.Assumptions.Deviation = new(50 * one)
	const why = "reads the file more exactly (its several calendars, its capacities by date, its progress)"
	if err := Plan(p, l); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "other dates") || !strings.Contains(err.Error(), why) {
		t.Errorf("times that fit by chance: got %v, want the reason", err)
	}

	p, l = pump()
	l.Format = project.PlanFormat
	l.Assumptions.Deviation = new(50 * one)
	l.Sequence = nil
	for _, c := range []struct {
		reading string
		reader  int
		blamed  bool
	}{{"", 0, false}, {"2 tasks", 0, true}, {"2 tasks", 2, true}, {"2 tasks", 3, false}} {
		p.Reading, l.Reader = c.reading, c.reader
		if err := Plan(p, l); err == nil || strings.Contains(err.Error(), "earlier release") != c.blamed {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestCalendarsEndInTheYear9999(t *testing.T) {
	p, l := kiln()
	p.Tasks[4].Duration = 100_000_000 * one
	if fault, ok := errors.AsType[*project.Error](Plan(p, l)); !ok || !strings.Contains(fault.Error(), "9999") {
		t.Errorf("got %v, want a fault of the project", fault)
	}
}
