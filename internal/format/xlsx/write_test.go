package xlsx_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/project"
)

const kilnProject = `{"format": "anchorplan/project/2", "unit": "day", "status_date": "2027-03-09",
 "calendar": {"start": "2027-03-01", "holidays": ["2027-03-11", "2027-03-22..2027-03-23"], "exceptions": {"2027-03-13": ["08:00-12:00"]}},
 "calendars": {"kiln; east": {"week": {"mon": ["00:00-24:00"], "tue": ["00:00-24:00"], "sat": ["00:00-24:00"]}},
  "Standard": {"week": {"mon": ["20:00-06:00"], "fri": ["20:00-06:00"]}, "holidays": ["2027-03-15"],
			"exceptions": {"2027-03-17": ["08:00-12:00", "13:00-17:00"]}}},
 "resources": [{"id": "crane", "capacity": 1, "periods": [{"from": "2027-03-16", "to": "2027-03-19", "capacity": 0},
		{"from": "2027-04-05T13:00", "capacity": 2}]}],
 "tasks": [{"id": "A", "name": "Strip", "duration": 3, "actual_start": "2027-03-01", "actual_finish": "2027-03-03T15:00"},
  {"id": "B", "name": "Weld", "duration": 4, "remaining": 1.5, "actual_start": "2027-03-04", "uses": {"crane": 1}},
  {"id": "C", "duration": 5, "calendar": "kiln; east", "due": "2027-06-01T00:00"},
  {"id": "D", "duration": 2, "calendar": "Standard", "uses": {"crane": 1}, "release": "2027-03-12", "start_by": "2027-05-20"},
  {"id": "E", "duration": 2, "uses": {"crane": 2}, "release": 3},
  {"id": "F", "duration": 0, "calendar": "Standard"}, {"id": "G", "duration": 0}],
 "links": [{"from": "A", "to": "C", "lag": 7}, {"from": "B", "to": "C"}, {"from": "C", "to": "D", "lag": 2, "calendar": "kiln; east"},
  {"from": "C", "to": "F"}, {"from": "E", "to": "G"}]}`

func solved(t *testing.T, p *project.Project, assume project.Assumptions) *project.Plan {
	t.Helper()
	plan, err := anchorplan.Solve(t.Context(), p,
		anchorplan.Options{Problem: project.Adjustable, Budget: new(1), Workers: 1, NodeLimit: 2000, Assumptions: assume})
	if err != nil || !plan.Found() {
		t.Fatalf("no plan: %v, %v", err, plan)
	}
	return plan
}

func checkReadsBack(t *testing.T, p *project.Project, assume project.Assumptions) {
	t.Helper()
	plan := solved(t, p, assume)
	var book bytes.Buffer
	opts := anchorplan.WriteOptions{Format: "xlsx", Simulate: anchorplan.SimulateOptions{Runs: 50}}
	if err := anchorplan.WritePlan(&book, p, plan, opts); err != nil {
		t.Fatal(err)
	}
	back, err := anchorplan.Read(&book, "plan.xlsx", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(back.Warnings) > 0 || len(back.Tasks) != len(p.Tasks) {
		t.Fatalf("%d tasks of %d came back, with the warnings %v", len(back.Tasks), len(p.Tasks), back.Warnings)
	}
	again := solved(t, back, project.Assumptions{})
	dates := func(t project.PlannedTask) [3]string { return [3]string{t.StartDate, t.FinishDate, t.WorstStartDate} }
	for j, want := range plan.Tasks {
		if got := again.Tasks[j]; dates(got) != dates(want) || got.Done != want.Done {
			t.Fatalf("task %v came back as %v", want, got)
		}
	}
	if again.WorstCaseFinish != plan.WorstCaseFinish {
		t.Errorf("the finish %s came back as %s", plan.WorstCaseFinish, again.WorstCaseFinish)
	}
}

func TestWorkbookReadsBackToTheSameDates(t *testing.T) {
	checkReadsBack(t, readtest.Read(t, kilnProject, project.ReadOptions{}), project.Assumptions{})
	for _, workdays := range []string{"mon-sat 07:00-17:00", "mon-fri 20:00-06:00"} {
		opts := project.ReadOptions{StartDate: "2027-03-05T13:00", Workdays: workdays, Holidays: []string{"2027-03-09"}}
		checkReadsBack(t, readtest.Read(t, "id,duration,predecessors,release,Crew\n1,3,,1,1\n2,1 week,1SS+1,,1\n3,0,2", opts),
			project.Assumptions{})
	}
}

func TestPublicPlansReadBack(t *testing.T) {
	const folder = "../../../../shared/planner-files"
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("%s is absent", folder)
	}
	for name, part := range map[string]string{
		"table/p6-housing.csv": "", "xer/hotel.xer": "HBTF-2", "xer/ozb-multiproject.xer": "OZB-14 2nd Update", "mspdi/mpxj-sample.xml": "",
		"mspdi/mpxj-durations.xml": "",
	} {
		t.Run(name, func(t *testing.T) {
			p, err := anchorplan.ReadFile(filepath.Join(folder, name), project.ReadOptions{Project: part})
			if err != nil {
				t.Fatal(err)
			}
			checkReadsBack(t, p, project.Assumptions{NoResources: true, SoftDates: true})
		})
	}
}

func TestTableShowsProgressAndMilestones(t *testing.T) {
	p := readtest.Read(t, "id,duration,deviation,predecessors,actual start,actual finish,remaining,due\n"+
		"1,2,,,2027-02-25,2027-02-26,,\n2,6,0,1,2027-02-26,,5,\n3,0,0,2,,,,2027-03-05", project.ReadOptions{StatusDate: "2027-03-01"})
	var text bytes.Buffer
	if err := table.WriteCSV(&text, p, solved(t, p, project.Assumptions{})); err != nil {
		t.Fatal(err)
	}
	want := "ID,Name,Start,Finish,Worst-case start,Anchored,Buffer (days),Duration (days),Deviation (days),Predecessors,Sequenced after," +
		`Status,Actual start,Actual finish,Remaining (days),Status date,Weight,Due (days)
1,,2027-02-25,2027-02-26,,,,2,,,,finished,2027-02-25 08:00,2027-02-26 17:00,,2027-03-01,,
2,,2027-03-01,2027-03-05,2027-03-01,yes,0,6,0,1,,started,2027-02-26 08:00,,5,2027-03-01,,
3,,2027-03-05,2027-03-05,2027-03-05,yes,0,0,0,2,,,,,,2027-03-01,0,2027-03-05 17:00
`
	if text.String() != want {
		t.Errorf("got\n%swant\n%s", &text, want)
	}
}
