package table_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

var onTheTwentySecond = project.ReadOptions{StartDate: "2027-03-01", StatusDate: "2027-03-22"}

// files are small exports that were once misread. finish is the shortest finish without
// overruns: a date if the project has a calendar, else a number; empty if there is no plan.
var files = []struct {
	name       string
	opts       project.ReadOptions
	capacities map[string]project.Decimal
	finish     string
	warnings   string
}{
	{name: "actual-dates.csv", opts: onTheTwentySecond, finish: "2027-04-07", warnings: "worst-case-passed"},
	{name: "actual-dates.csv", opts: fromMarch, finish: "2027-03-31", warnings: "no-status-date"},
	{name: "calendar-days.csv", finish: "2027-03-28", warnings: "assumed-week"},
	{name: "capacity-table-below.csv", finish: "2"},
	{name: "date-with-weekday.xlsx", opts: fromMarch},
	{name: "dates-only.csv", finish: "2027-03-10"},
	{name: "elapsed-hours.xlsx", opts: fromMarch, finish: "2027-03-05 12:00"},
	{name: "ganttproject.csv", finish: "2027-03-16"},
	{name: "ghent-workbook.xlsx", finish: "8"},
	{name: "grouped-board.xlsx", finish: "10", warnings: "ignored-column ignored-row"},
	{name: "id-as-resource.csv", finish: "2"},
	{name: "ids-with-two-decimals.xlsx", finish: "6"},
	{name: "jira.csv", finish: "24", warnings: "assumed-capacity"},
	{name: "lag-after-finished.csv", opts: onTheTwentySecond, finish: "2027-03-22"},
	{name: "merged-cells.xlsx", capacities: map[string]project.Decimal{"Crane": project.One}, finish: "6"},
	{name: "milestone-due-friday.csv", opts: fromMarch, finish: "2027-03-05"},
	{name: "night-shift.csv", opts: project.ReadOptions{StartDate: "2027-03-05T20:00", Workdays: "mon-fri 20:00-06:00"}, finish: "2027-03-06"},
	{name: "p6-at-completion.csv", finish: "8"},
	{name: "p6-constraint-without-date.csv", finish: "2027-03-17", warnings: "undated-constraint"},
	{name: "p6-links-sheet.xlsx", finish: "20"},
	{name: "p6-status.csv", finish: "7"},
	{name: "p6-successor-details.csv", finish: "12"},
	{name: "p6-wbs-code.csv", finish: "40"},
	{name: "percent-complete.csv", finish: "9.67"},
	{name: "predecessor-columns.csv", finish: "12"},
	{name: "resource-and-quantity.csv", capacities: map[string]project.Decimal{"welders": 4 * project.One}, finish: "4"},
	{name: "risk-table.sm", finish: "5", warnings: "ignored-table"},
	{name: "row-per-link.csv", finish: "8"},
	{name: "status-column.csv", finish: "10"},
	{name: "stray-indent.csv", finish: "5", warnings: "possible-summary"},
	{
		name: "summary-with-duration.csv", capacities: map[string]project.Decimal{"Crew": project.One}, finish: "14", warnings: "assumed-outline",
	},
	{name: "wbs-id.csv", finish: "8"},
	{name: "craft-and-crew.csv", finish: "8", warnings: "assumed-capacity"},
	{name: "estimate-column.csv", finish: "6", warnings: "ignored-column"},
	{name: "hours-round-the-clock.csv", finish: "2027-03-03 06:00", warnings: "assumed-week"},
	{name: "maximum.csv", finish: "4"},
	{name: "night-work-dates.csv", finish: "2027-03-03 06:00", warnings: "assumed-week"},
	{name: "plural-header.csv", finish: "7", warnings: "ignored-column"},
	{name: "portuguese.csv", finish: "10"},
	{name: "probability.csv", finish: "3", warnings: ""},
	{name: "progress-dmy.csv", finish: "2027-03-19", warnings: "assumed-capacity no-status-date"},
	{name: "task-repeated-per-link.csv", finish: "5", warnings: "ignored-column"},
	{name: "tilde-zero.csv", finish: "2"},
	{name: "time-columns.csv", opts: project.ReadOptions{Workdays: "all 00:00-24:00"}, finish: "2027-03-02 06:00"},
}

func nominalPlan(t *testing.T, p *project.Project, capacities map[string]project.Decimal) (*project.Project, *project.Plan) {
	t.Helper()
	assume := project.Assumptions{Capacities: capacities}
	plan, err := anchorplan.Solve(t.Context(), p,
		anchorplan.Options{Problem: project.Adjustable, Budget: new(0), Workers: 1, Assumptions: assume})
	if err != nil {
		t.Fatal(err)
	}
	resolved, err := p.Resolve(assume)
	if err != nil {
		t.Fatal(err)
	}
	return resolved, plan
}

func TestFilesGiveTheRightFinish(t *testing.T) {
	for _, f := range files {
		t.Run(f.name, func(t *testing.T) {
			p, err := anchorplan.ReadFile(filepath.Join("testdata", f.name), f.opts)
			if err != nil {
				t.Fatal(err)
			}
			resolved, plan := nominalPlan(t, p, f.capacities)
			finish := ""
			if plan.Found() {
				finish = resolved.FormatFinish(plan.WorstCaseMakespan)
			}
			var codes []string
			for _, w := range resolved.Warnings {
				codes = append(codes, w.Code)
			}
			if warnings := strings.Join(codes, " "); finish != f.finish || warnings != f.warnings {
				t.Errorf("finish %q with warnings %q, want %q and %q\n%s", finish, warnings, f.finish, f.warnings, readtest.Describe(p))
			}
		})
	}
}

func TestFilesInDetail(t *testing.T) {
	readtest.Check(t, "plan", []readtest.Case{
		{
			Name: "cut list", File: readtest.Testdata(t, "p6-cut-list.csv"),
			Want: `error: row 32: task CAP (Pile cap): column "Predecessors": the export has cut the list after 256 characters`,
		},
		{Name: "Ghent", File: readtest.Testdata(t, "ghent-workbook.xlsx"), Want: "day 1:5+5,crew*2 2:3+0.6,crew*1 1>2 crew=4"},
		{Name: "GanttProject", File: readtest.Testdata(t, "ganttproject.csv"), Want: "day 1:5,Crew*0.5 2:3,Crew*1 3:2 1>2/FS2 1>3 2>3 Crew=1"},
		{
			Name: "Jira", File: readtest.Testdata(t, "jira.csv"),
			Want: "hour APP-1:8,Dev One*1 APP-2:16,Dev One*1 APP-3:4,Dev Two*1 APP-1>APP-2 APP-1>APP-3 Dev One=1 Dev Two=1 !assumed-capacity",
		},
		{Name: "format 60", File: readtest.Testdata(t, "sheetjs-overrun.xlsx"), Want: "day A:10+5"},
		{Name: "maximum", File: readtest.Testdata(t, "maximum.csv"), Want: "day 1:2+2 2:3+2 3:1+1 1>3 2>3"},
		{
			Name: "midnight", File: readtest.Testdata(t, "midnight-actual.xlsx"), Opts: project.ReadOptions{Workdays: "all 00:00-24:00"},
			Want: "hour 1:4,began2027-04-15T20:00,ended2027-04-16T00:00,done 2:8+0 1>2/FS12",
		},
		{
			Name: "worst case used up", File: readtest.Testdata(t, "worst-case-used-up.csv"),
			Opts: project.ReadOptions{StatusDate: "2027-03-08"},
			Want: "day 1:5+0,began2027-03-01T08:00,left3 2:2+0 1>2 status2027-03-08",
		},
		{Name: "hours", File: readtest.Testdata(t, "elapsed-hours.xlsx"), Want: "hour 1:36 2:36 3:36"},
	})
}

func TestPublicPrimaveraTable(t *testing.T) {
	const path = "../../../../shared/planner-files/table/p6-housing.csv"
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent", path)
	}
	// The stored dates show eight holidays. These two lie within too few tasks for that.
	p, err := anchorplan.ReadFile(path, project.ReadOptions{StatusDate: "2025-04-17", Holidays: []string{"2026-05-25", "2026-07-03"}})
	if err != nil {
		t.Fatal(err)
	}
	if want := "1175 tasks (115 finished, 54 started), 2516 links, 0 resources, 2 calendars\n"; !strings.HasPrefix(p.Reading, want) {
		t.Errorf("it read %s", p.Reading)
	}
	resolved, plan := nominalPlan(t, p, nil)
	open, same := 0, 0
	for j, task := range resolved.Tasks {
		if start, _ := resolved.StartDate(plan.Tasks[j].Start); !task.Done && task.Remaining == nil && !task.StoredStart.IsZero() {
			open++
			if start.Equal(task.StoredStart) {
				same++
			}
		}
	}
	finish := resolved.FormatFinish(plan.WorstCaseMakespan)
	t.Logf("%d of %d open tasks start as stored; the finish is %s", same, open, finish)
	if finish != "2026-07-13" || 10*same < 9*open {
		t.Error("want the stored finish, 2026-07-13, and nine starts in ten")
	}
}
