package draft_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestUpdatesPlanOnTheFirstRun(t *testing.T) {
	const header = "ID,Duration,% Complete,Predecessors,Crew (capacity 1)\n"
	for name, c := range map[string]struct {
		file     string
		assume   project.Assumptions
		makespan project.Decimal
	}{
		"finished-loop.csv":               {makespan: 4},
		"begun-work-assumed-capacity.csv": {makespan: 5},
		"finished after itself":           {file: header + "A,1,100%,A,\nB,2,0%,A,", makespan: 2},
		"a loop through open work":        {file: header + "A,1,100%,B,\nB,2,0%,A,", makespan: 2},
		"fitted capacities":               {header + "A,4,50%,,1\nB,6,50%,,1", project.Assumptions{FitCapacities: true}, 3},
	} {
		t.Run(name, func(t *testing.T) {
			if c.file == "" {
				c.file = readtest.Testdata(t, name)
			}
			plan := readtest.Nominal(t, readtest.Read(t, c.file, project.ReadOptions{}), c.assume)
			if plan.WorstCaseMakespan != c.makespan*project.One {
				t.Errorf("the makespan is %v", plan.WorstCaseMakespan)
			}
		})
	}
	readtest.Check(t, "plan.csv", []readtest.Case{
		{Name: "a loop of open work", File: header + "A,1,100%,,\nB,2,0%,A;C,\nC,2,0%,B,", Want: "error: the links form a cycle"},
	})
}

func checkLaterThanFile(t *testing.T, plan *project.Plan, parts ...string) {
	t.Helper()
	k := slices.IndexFunc(plan.Warnings, func(w project.Warning) bool { return w.Code == "later-than-file" })
	for _, part := range parts {
		if k < 0 || !strings.Contains(plan.Warnings[k].Message, part) {
			t.Errorf("no %q in %v", part, plan.Warnings)
		}
	}
}

func TestLaterThanFileNamesItsCause(t *testing.T) {
	p := readtest.Read(t, readtest.Testdata(t, "own-end-a-day-late.csv"),
		project.ReadOptions{StatusDate: "2027-03-01", Workdays: "mon-fri"})
	checkLaterThanFile(t, readtest.Nominal(t, p, project.Assumptions{}), "dates end on 2027-06-28", "the remaining duration of task A")

	file := readtest.Testdata(t, "replan-blames-file.csv")
	p = readtest.Read(t, file, project.ReadOptions{StatusDate: "2027-04-05"})
	checkLaterThanFile(t, readtest.Nominal(t, p, project.Assumptions{}), "the status date holds task A")

	p = readtest.Read(t, file, project.ReadOptions{})
	old := readtest.Solve(t, p,
		anchorplan.Options{Budget: new(1), Deadline: "50", Assumptions: project.Assumptions{Deviation: new(100 * project.One)}})
	plan, err := anchorplan.Replan(t.Context(), p, old, anchorplan.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	checkLaterThanFile(t, plan, "alone give 2027-04-02", "promise holds task B (Hand over) back until 2027-04-26")
}

func TestActualDatesEitherWayRound(t *testing.T) {
	const header = "ID,Duration,Actual Start,Actual Finish\nB,1,,\n"
	p := readtest.Read(t, readtest.Testdata(t, "progress-dmy.csv"), project.ReadOptions{})
	if got := p.Tasks[3].ActualStart; got != "2027-03-08T08:00" {
		t.Errorf("task 4 began on %q", got)
	}
	readtest.Check(t, "plan.csv", []readtest.Case{
		{
			Name: "by the duration", File: header + "A,3,3/1/2027,3/4/2027",
			Want: "day B:1 A:3,began2027-03-01T08:00,ended2027-03-04T17:00,done",
		},
		{
			Name: "by the status date", File: header + "A,1,5/3/2027,5/3/2027", Opts: project.ReadOptions{StatusDate: "2027-03-08"},
			Want: "day B:1 A:1,began2027-03-05T08:00,ended2027-03-05T17:00,done status2027-03-08",
		},
		{
			Name: "by nothing", File: header + "A,1,5/3/2027,5/3/2027",
			Want: `error: row 3: task A: column "Actual Start": "5/3/2027" could have the day or the month first`,
		},
	})
}
