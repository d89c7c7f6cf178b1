package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
)

// kilnWorkspace holds kiln.json: several calendars, periods and progress, in hours
// whose plans count minutes.
func kilnWorkspace(t *testing.T) {
	t.Helper()
	workspace(t)
	put(t, "kiln.json", get(t, filepath.Join(moduleRoot, "testdata/format2/project.json")))
}

func TestTextSpeaksInDates(t *testing.T) {
	kilnWorkspace(t)
	text := solve(t, exitOK, "kiln.json --budget 1 -o plan.json -o plan.svg -o plan.html").out
	wantText(t, strings.Join(strings.Fields(text), " "), "8 tasks (2 finished)", "Guaranteed finish: 2027-03-11 17:00, if", "starts: 6 of 6",
		"Cool down 2027-03-01 08:00 2027-03-02 15:00 finished", "Dry out 2027-03-05 10:00 2027-03-06 10:00 yes")
	wantText(t, solve(t, exitOK, "verify kiln.json plan.json").out, "by 2027-03-11 17:00 and 6 of 6")
	wantText(t, get(t, "plan.svg"), "6 of 6 starts", "Cool (Cool down): Finished Tue 2 Mar 2027, 15:00", `class="off"`, "Status date")
	wantText(t, get(t, "plan.html"), "Not counted: 2 finished", "because crane has a capacity of 0 from 2027-03-05")

	for _, amount := range []string{"5", "5h", "300m"} {
		repair := decode[anchorplan.Repair](t, solve(t, exitOK, "replay kiln.json plan.json --json --late Load="+amount).out)
		wantEqual(t, "the finish after "+amount, repair.Tasks[2].FinishDate, "2027-03-09T14:00")
	}
	wantText(t, solve(t, exitOK, "replay kiln.json plan.json --late Load=5").out, "runs into a period",
		"short of crane", "from 2027-03-05 10:00")
	wantText(t, solve(t, exitOK, "frontier kiln.json --budget 1 -o frontier.csv").out, "of 6 tasks", "2027-03-11 17:00")
	wantText(t, get(t, "frontier.csv"), "14940,2027-03-11 17:00,6")
}

func TestPlanRemembersTheNewFlags(t *testing.T) {
	kilnWorkspace(t)
	for flags, start := range map[string]string{
		"--no-resources": "2027-03-08T08:00", "--fit-capacities": "2027-03-08T08:00", "--status-date 2027-03-09 --soft-dates": "2027-03-11T08:00",
	} {
		plan := planOf(t, "adjustable kiln.json --budget 0 -o plan.json "+flags)
		wantEqual(t, flags, plan.Tasks[4].StartDate, start)
		solve(t, exitOK, "verify kiln.json plan.json")
		wantEqual(t, flags+" from the start plan", planOf(t, "adjustable kiln.json --start plan.json").Tasks[4].StartDate, start)
	}
	wantText(t, solve(t, exitUsage, "kiln.json --status-date today").err, "--status-date")
}

func TestConvertKeepsDatesAndProgress(t *testing.T) {
	kilnWorkspace(t)
	for _, flags := range []string{
		"--deviation 25%", "--soft-dates", "--fit-capacities", "--no-resources", "--capacity CRANE=3", "--ignore-resource Crane --round-up",
	} {
		solve(t, exitOK, "convert kiln.json -o baked.json "+flags)
		wantText(t, get(t, "baked.json"), `"hour"`, "2027-03-02T15:00", "20:00-06:00")
		want, got := planOf(t, "static kiln.json "+flags), planOf(t, "static baked.json")
		for j, task := range want.Tasks {
			wantEqual(t, flags, got.Tasks[j], task)
		}
		wantEqual(t, flags+" keeps the due date", strings.Contains(get(t, "baked.json"), `"due"`), flags != "--soft-dates")
	}
	wantText(t, solve(t, exitFault, "convert kiln.json -o model.lp").err,
		"kiln.json: the MIP cannot state this project exactly: a capacity changes by date")
	wantText(t, solve(t, exitFault, "convert kiln.json --no-resources --problem adjustable -o model.mps").err, "several calendars")
}

func TestStudyResumesVersion2Results(t *testing.T) {
	kilnWorkspace(t)
	const line = "kiln.json pump.json --results all.jsonl"
	solve(t, exitOK, line)
	out := solve(t, exitOK, line)
	wantText(t, out.out+out.err, "2 done earlier")
	// The first release read the one file as it is read now, but not the other.
	put(t, "all.jsonl", strings.ReplaceAll(get(t, "all.jsonl"), `,"reader":3`, ""))
	out = solve(t, exitOK, line)
	wantText(t, out.out+out.err, "1 done earlier")
}

func TestPlanOfTheFirstReleaseSaysWhyItNoLongerFits(t *testing.T) {
	workspace(t)
	put(t, "tasks.csv", "ID,Duration,Status,Predecessors\nA,4,Completed,\nB,2,Completed,A\nC,1,Not Started,B\n")
	put(t, "old.json", `{"format": "anchorplan/plan/1", "problem": "adjustable", "budget": 0, "status": "optimal", "objective": 7, "bound": 7,
	 "worst_case_makespan": 7, "baseline_makespan": 7, "sequence": [], "assumptions": {"deviation_percent": 50},
	 "tasks": [{"id": "A", "start": 0, "worst_start": 0, "anchored": true}, {"id": "B", "start": 4, "worst_start": 4, "anchored": true},
	  {"id": "C", "start": 6, "worst_start": 6, "anchored": true}]}`)
	for line, status := range map[string]int{
		"verify tasks.csv old.json": exitRefuted, "replay tasks.csv old.json --late C": exitFault, "tasks.csv --start old.json": exitFault,
	} {
		wantText(t, solve(t, status, line).err, "old.json", "reads the file more exactly (its progress)")
	}
}
