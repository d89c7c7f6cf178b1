package solver_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

const day = project.One

// site returns a project in days from Monday 1 March 2027, with two cranes and a
// calendar "daily" that has the usual hours on all seven days.
func site(tasks []project.Task, links ...project.Link) *project.Project {
	week := map[string][]string{}
	for _, name := range strings.Fields("mon tue wed thu fri sat sun") {
		week[name] = []string{"08:00-12:00", "13:00-17:00"}
	}
	return &project.Project{
		Calendar: &project.Calendar{Start: "2027-03-01"}, Calendars: map[string]*project.Calendar{"daily": {Week: week}},
		Resources: []project.Resource{{ID: "crane", Capacity: 2 * day}}, Tasks: tasks, Links: links,
	}
}

func cranes(count project.Decimal) map[string]project.Decimal {
	return map[string]project.Decimal{"crane": count * project.One}
}

func TestMilestoneStandsWhereItIsHeld(t *testing.T) {
	const friday, monday = "2027-03-05T17:00", "2027-03-08T08:00"
	for name, c := range map[string]struct {
		milestone project.Task
		link      project.Link
		want      string
	}{
		"after a finish":          {link: project.Link{From: "A"}, want: friday},
		"after a lag":             {link: project.Link{From: "A", Type: project.SS, Lag: 5 * day}, want: friday},
		"with a start":            {link: project.Link{From: "B", Type: project.SS}, want: monday},
		"before a finish":         {link: project.Link{From: "B", Lag: -day}, want: monday},
		"on its own calendar":     {project.Task{Calendar: "usual"}, project.Link{From: "A"}, monday},
		"released on Saturday":    {project.Task{ReleaseDate: "2027-03-06T10:00"}, project.Link{From: "A"}, "2027-03-06T10:00"},
		"released on a whole day": {project.Task{ReleaseDate: "2027-03-08"}, project.Link{From: "A"}, monday},
		"at the start":            {link: project.Link{From: "A", Type: project.SS}, want: "2027-03-01T08:00"},
	} {
		c.milestone.ID, c.link.To = "M", "M"
		p := site([]project.Task{{ID: "A", Duration: 5 * day}, {ID: "B", Duration: day}, c.milestone}, project.Link{From: "A", To: "B"}, c.link)
		p.Calendars["usual"] = &project.Calendar{}
		plan := mustSolve(t, p, solver.Options{Budget: new(0)})
		if m := plan.Tasks[2]; m.StartDate != c.want || m.FinishDate != c.want || m.WorstStartDate != c.want {
			t.Errorf("%s: got %+v, want %s", name, m, c.want)
		}
		if plan.Tasks[0].FinishDate != friday || plan.Tasks[1].StartDate != monday || plan.WorstCaseFinish != "2027-03-08T17:00" {
			t.Errorf("%s: got %+v", name, plan)
		}
	}
}

// A guaranteed milestone stands where the worst case puts it, though that is the same time of the axis.
func TestGuaranteedMilestoneHasOneInstant(t *testing.T) {
	p := site([]project.Task{
		{ID: "A", Duration: 4 * day, Deviation: new(day)}, {ID: "B", Duration: day, Deviation: new(0 * day)}, {ID: "M", Release: 5 * day},
	},
		project.Link{From: "A", To: "B"}, project.Link{From: "B", To: "M", Type: project.SS})
	m := mustSolve(t, p, solver.Options{Problem: project.Adjustable, Budget: new(1)}).Tasks[2]
	if !m.Anchored || m.StartDate != "2027-03-08T08:00" || m.WorstStartDate != m.StartDate {
		t.Errorf("got %+v", m)
	}
}

func TestPlanStatesItsVersionUnitAndProgress(t *testing.T) {
	p := site([]project.Task{
		{ID: "A", Duration: day, ActualStart: "2027-03-01", ActualFinish: "2027-03-02"},
		{ID: "B", Duration: day, ReleaseDate: "2027-03-04T08:01"},
	})
	plan := mustSolve(t, p, solver.Options{Problem: project.Static, Budget: new(solver.AllTasks)})
	done := project.PlannedTask{
		ID: "A", Done: true, StartDate: "2027-03-01T08:00", FinishDate: "2027-03-02T17:00", WorstStartDate: "2027-03-01T08:00",
	}
	if plan.Format != "anchorplan/plan/2" || plan.Unit != "minute" || plan.Budget != 2 ||
		plan.Tasks[0] != done || plan.WorstCaseFinish != "2027-03-05T13:01" {
		t.Errorf("got %+v", plan)
	}
	p.Calendars, p.Tasks = nil, []project.Task{{ID: "A", Duration: day}}
	if plan := mustSolve(t, p, solver.Options{}); plan.Format != project.PlanFormat ||
		plan.Unit != "" || plan.BaselineFinish != "2027-03-01T17:00" {
		t.Errorf("a project that needs nothing new: got %+v", plan)
	}
}

func TestFinishedProjectEndsOnItsLastActualDate(t *testing.T) {
	p := site([]project.Task{{ID: "A", Duration: day, ActualFinish: "2027-03-09"}, {ID: "B", Duration: day, Done: true}})
	for _, problem := range []project.Problem{project.Anchor, project.Adjustable, project.Static} {
		if plan := mustSolve(t, p, solver.Options{Problem: problem}); plan.Objective != 0 || plan.WorstCaseFinish != "2027-03-09T17:00" {
			t.Errorf("got %+v", plan)
		}
	}
}

func TestDeadlinesOnSeveralCalendars(t *testing.T) {
	p := site([]project.Task{{ID: "A", Duration: 4 * day, Calendar: "daily"}})
	check := func(unit project.Decimal) {
		for deadline, want := range map[solver.Deadline]project.Decimal{
			"2027-03-09": 9 * day, "2027-03-09T12:00": 17 * day / 2, "9": 9 * day, "7d": 9 * day, "5d": 5 * day, "1w4h": 15 * day / 2,
			"best+3": 7 * day, "best+3d": 9 * day, "best+0d": 4 * day, "best+50%": 6 * day,
		} {
			if got := *mustSolve(t, p, solver.Options{Budget: new(0), Deadline: deadline}).Deadline; got != want*unit {
				t.Errorf("%s is %v, want %v", deadline, got, want*unit)
			}
		}
	}
	check(1)
	p.Tasks = append(p.Tasks, project.Task{ID: "B", ReleaseDate: "2027-03-01T08:01"}) // now the plan counts minutes
	check(480)
	for _, deadline := range []solver.Deadline{"-1d", "best+-1d", "2027-02-01", "soon"} {
		if _, err := solver.Solve(t.Context(), p, solver.Options{Deadline: deadline}); !errors.Is(err, solver.ErrOptions) {
			t.Errorf("%s: got %v", deadline, err)
		}
	}
}

func TestInfeasibleNamesItsCause(t *testing.T) {
	begun := func(id string, count project.Decimal) project.Task {
		return project.Task{ID: id, Duration: 9 * day, Remaining: new(2 * day), Uses: cranes(count)}
	}
	lift := func(id, due string) project.Task {
		return project.Task{ID: id, Duration: 3 * day, Uses: cranes(2), DueDate: due}
	}
	stored := func(t project.Task) project.Task {
		t.StoredStart, t.StoredFinish = march(1), march(3)
		return t
	}
	away, gone := project.Periods{{From: "2027-03-03", To: "2027-03-09"}}, project.Periods{{From: "2027-03-08", Capacity: day}}
	for name, c := range map[string]struct {
		tasks       []project.Task
		periods     project.Periods
		deadline    solver.Deadline
		says, omits string
	}{
		"begun work": {
			tasks: []project.Task{begun("A", 2), begun("B", 1)}, omits: "--soft-dates",
			says: "work that has begun cannot wait, and A, B can need 3 of resource crane, whose capacity is 2|" +
				"--ignore-resource crane|--fit-capacities",
		},
		"begun work with stored dates": {
			tasks: []project.Task{stored(begun("A", 2)), stored(begun("B", 1))}, says: "--fit-capacities", omits: "--soft-dates",
		},
		"begun work and a period": {
			tasks: []project.Task{begun("A", 1)}, periods: away, says: "capacity is 0 from 2027-03-03 to 2027-03-09", omits: "--soft-dates",
		},
		"begun work and a due date": {
			tasks: []project.Task{begun("A", 1), lift("B", "2027-03-05")}, says: "the dates of B while the begun work of A goes on|--soft-dates",
		},
		"a period and a due date": {
			tasks: []project.Task{lift("A", "2027-03-10")}, periods: away,
			says: "crane has a capacity of 0 from 2027-03-03 to 2027-03-09|--soft-dates",
		},
		"a period and a deadline": {
			tasks: []project.Task{lift("A", "")}, periods: away, deadline: "5", says: "waits because resource crane has a capacity of 0",
		},
		"two tasks in a hire": {
			tasks: []project.Task{lift("A", ""), lift("B", "")}, periods: gone, says: "1 from 2027-03-08 on|--no-resources", omits: "--soft-dates",
		},
		"a task beyond a hire": {
			tasks: []project.Task{{ID: "A", Duration: 4 * day, Uses: cranes(2)}}, periods: gone, omits: "--soft-dates|unlimited",
			says: "task A needs 2 of resource crane and can finish as late as 6 (2027-03-08), but the capacity is 1 from 2027-03-08 on",
		},
		"a due date alone": {
			tasks: []project.Task{lift("A", "2027-03-02")}, periods: away, says: "even with unlimited resources|--soft-dates",
			omits: "crane|--no-resources",
		},
	} {
		p := site(c.tasks)
		p.Resources[0].Periods = &c.periods
		plan, err := solver.Solve(t.Context(), p, solver.Options{Deadline: c.deadline})
		if err != nil || plan.Status != project.Infeasible {
			t.Fatalf("%s: got %+v, %v", name, plan, err)
		}
		wantWords(t, name, plan.Message, c.says, c.omits)
	}
}

// wantWords takes two lists with "|" between their entries.
func wantWords(t *testing.T, name, text, says, omits string) {
	t.Helper()
	for part := range strings.SplitSeq(says, "|") {
		if !strings.Contains(text, part) {
			t.Errorf("%s: %q lacks %q", name, text, part)
		}
	}
	for part := range strings.SplitSeq(omits, "|") {
		if part != "" && strings.Contains(text, part) {
			t.Errorf("%s: %q has %q", name, text, part)
		}
	}
}

func march(date int) time.Time { return time.Date(2027, 3, date, 8, 0, 0, 0, time.UTC) }

func TestFarLaterThanTheFile(t *testing.T) {
	for name, c := range map[string]struct {
		change      func(*project.Project)
		says, omits string
	}{
		"as stored": {func(*project.Project) {}, "", "own dates"},
		"a little":  {func(p *project.Project) { p.Tasks[0].Duration += 2 * day }, "", "own dates"},
		"a resource": {func(p *project.Project) { p.Resources[0].Capacity = day },
			"ends on 2027-04-09, but the file's own dates end on 2027-03-12|" +
				"alone give 2027-03-12|most of all for crane (2 tasks on the longest chain), whose capacity is 1|--fit-capacities", "crew"},
		"a resource that the file does not overload": {func(p *project.Project) {
			p.Resources[0].Capacity = day
			for j := range p.Tasks {
				p.Tasks[j].StoredStart = time.Time{}
			}
		}, "crane|--no-resources", "--fit-capacities"},
		"a period": {func(p *project.Project) {
			p.Resources[0].Periods = &project.Periods{{From: "2027-03-03", To: "2027-03-31"}}
		}, "crane has a capacity of 0 from 2027-03-03 to 2027-03-31", "crew"},
		"a link": {
			func(p *project.Project) { p.Links = []project.Link{{From: "A", To: "B"}} },
			"14 days of the difference arise where the FS link from A holds task B back", "crane",
		},
		"a duration": {func(p *project.Project) { p.Tasks[1].Duration *= 3 }, "task B takes longer on its calendar", "crane"},
		"a release": {
			func(p *project.Project) { p.Tasks[2].ReleaseDate = "2027-04-01" }, "its release date|task C back until 2027-04-01", "crane",
		},
		"the status date": {func(p *project.Project) { p.StatusDate = "2027-04-01" }, "the status date holds task A back", "crane"},
	} {
		p := site(nil)
		p.Resources = []project.Resource{{ID: "crane", Capacity: 3 * day}, {ID: "crew", Capacity: 9 * day}}
		for _, id := range []string{"A", "B", "C"} {
			uses := map[string]project.Decimal{"crane": day, "crew": day}
			p.Tasks = append(p.Tasks, project.Task{
				ID: id, Duration: 10 * day, Uses: uses, StoredStart: march(1), StoredFinish: march(12).Add(9 * time.Hour),
			})
		}
		c.change(p)
		var text string
		for _, w := range mustSolve(t, p, solver.Options{}).Warnings {
			text += w.String()
		}
		wantWords(t, name, text, c.says, c.omits)
	}
}

// A fixed sequence leaves the periods without resources, and the search must still run.
func TestFixedSequenceAroundAPeriod(t *testing.T) {
	for seed := range uint64(10) {
		p := testkit.Contested(seed, 15)
		p.Calendar, p.Resources[0].Periods = &project.Calendar{Start: "2027-03-01"},
			&project.Periods{{From: "2027-03-08", To: "2027-03-09", Capacity: 6 * day}}
		rule := mustSolve(t, p, solver.Options{Method: solver.BestRule, Deadline: "bestrule+10%", Workers: 1})
		fixed := mustSolve(t, p, solver.Options{Start: rule, FixSequence: true, Deadline: solver.Deadline(rule.Deadline.String()), Workers: 1})
		if !fixed.Found() {
			t.Errorf("seed %d: got %+v", seed, fixed)
		}
	}
}

// A follows the period and B precedes it, although a link leads from A to B.
func TestStartWithANegativeLagAcrossAPeriod(t *testing.T) {
	for _, uses := range [][2]project.Decimal{{1, 2}, {2, 1}} {
		p := site([]project.Task{
			{ID: "A", Duration: day, Uses: cranes(uses[0]), Release: 7 * day}, {ID: "B", Duration: day, Uses: cranes(uses[1])},
			{ID: "C", Duration: day, Uses: cranes(1), Release: 20 * day},
		},
			project.Link{From: "A", To: "B", Type: project.SS, Lag: -7 * day})
		p.Resources[0].Capacity, p.Resources[0].Periods = 3*day, &project.Periods{{From: "2027-03-04", To: "2027-03-09", Capacity: day}}
		p.Links = append(p.Links, project.Link{From: "A", To: "C"}, project.Link{From: "B", To: "C"})
		p.Tasks[1].Due = new(2 * day)
		first := mustSolve(t, p, solver.Options{Problem: project.Adjustable})
		if again := mustSolve(t, p, solver.Options{Problem: project.Adjustable, Start: first}); again.Objective != first.Objective {
			t.Errorf("got %+v, want the makespan of %+v", again, first)
		}
	}
}

// These are large enough for sweeps and windows, whose own arithmetic knows nothing of breaks.
func TestLargerProjectsAtTheEdgesOfCalendarsGetPlans(t *testing.T) {
	t.Parallel()
	for _, seed := range []uint64{35, 131, 167} {
		p := testkit.RandomEdges(seed, 150)
		for j := range p.Tasks {
			p.Tasks[j].DueDate, p.Tasks[j].StartByDate = "", ""
		}
		opts := solver.Options{Budget: new(2), Workers: 1, NodeLimit: 3000}
		opts.Start = mustSolve(t, p, opts)
		if again := mustSolve(t, p, opts); !again.Found() || again.WorstCaseFinish > opts.Start.WorstCaseFinish {
			t.Errorf("seed %d: from a plan that ends on %s, the next is %s, %s",
				seed, opts.Start.WorstCaseFinish, again.Status, again.WorstCaseFinish)
		}
	}
}
