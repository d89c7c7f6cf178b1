package main

import (
	"os"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

func TestVerify(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "pump.json --budget 1 --deviation 10% --capacity crew=4 -o plan.json")
	wantText(t, solve(t, exitOK, "verify pump.json plan.json").out, "valid", "at most 1 task")
	wantEqual(t, "verdict", decode[verdict](t, solve(t, exitOK, "verify pump.json plan.json --json").out),
		verdict{
			Valid: true, Assumed: "up to 1 late task (budget 1); deviations as stated, or for 1 task 10% of the duration; crew has capacity 4",
		})

	got := solve(t, exitRefuted, "verify pump.json plan.json --capacity crew=3 --json")
	wantText(t, got.err, "plan.json", "crew")
	wantText(t, got.out, `"valid":false`)
	solve(t, exitRefuted, "verify pump.json plan.json --budget 0")
	solve(t, exitFault, "verify pump.json pump.json")
	solve(t, exitFault, "verify missing.json plan.json")
}

func TestPlanRemembersHowTheFileWasRead(t *testing.T) {
	workspace(t)
	put(t, "site/tasks.csv", "id,How_long,predecessors\nA,4,\nB,2,A\n")
	put(t, "site/risks.csv", "id,deviation\nA,3\n")
	t.Chdir("site")
	plan := planOf(t, "adjustable tasks.csv --risks risks.csv --start-date 2027-03-01 -o plan.json --column duration=How_long")
	wantEqual(t, "objective", plan.Objective, 10*project.One)
	t.Chdir("..")
	wantText(t, solve(t, exitOK, "verify site/tasks.csv site/plan.json").out, "2027-03-12")
	wantText(t, solve(t, exitOK, "verify site/tasks.csv site/plan.json --start-date 2027-03-08").out, "2027-03-19")
	wantEqual(t, "objective", planOf(t, "adjustable site/tasks.csv --start site/plan.json").Objective, plan.Objective)
}

func TestStart(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "pump.json --budget 1 --deviation 10% -o plan.json")
	plan := planOf(t, "pump.json --start plan.json --fix-sequence --deadline 20")
	wantEqual(t, "budget", plan.Budget, 1)
	wantEqual(t, "deviation", plan.Assumptions.DeviationPercent(), 10*project.One)
	wantEqual(t, "fixed", plan.FixedSequence, true)
	wantEqual(t, "objective", plan.Objective, 4*project.One)
	wantEqual(t, "budget", planOf(t, "pump.json --start plan.json --budget 2").Budget, 2)

	put(t, "bad.json", strings.Replace(get(t, "plan.json"), `[["A","B"]]`, `[]`, 1))
	wantText(t, solve(t, exitFault, "pump.json --start bad.json").err, "bad.json")
}

func TestReplay(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "pump.json --budget 1 -o plan.json")
	for late, want := range map[string]struct {
		startB, makespan string
		covered          bool
	}{
		"":                   {"4", "6", true},
		"--late A":           {"5.5", "7.5", true},
		"--late A=4h":        {"4.5", "6.5", true},
		"--late A=3":         {"7", "9", false},
		"--late A --late B":  {"5.5", "8.5", false},
		"--late A B=0.5":     {"5.5", "8", false},
		"--late A=0.5,B=0.5": {"4.5", "7", false},
	} {
		got := decode[anchorplan.Repair](t, solve(t, exitOK, "replay pump.json plan.json --json "+late).out)
		wantEqual(t, late+": start of B", got.Tasks[1].Start.String(), want.startB)
		wantEqual(t, late+": makespan", got.Makespan.String(), want.makespan)
		wantEqual(t, late+": covered", got.Covered, want.covered)
	}
	wantText(t, solve(t, exitOK, "replay pump.json plan.json --late A").out, "7.5 days", "covers this scenario", "+1.5")
	wantText(t, solve(t, exitOK, "replay pump.json plan.json --late A,B -o repair.json").out, "does NOT cover", "the budget is 1")
	wantText(t, get(t, "repair.json"), `"covered":false`)
	wantText(t, solve(t, exitFault, "replay pump.json plan.json --late Z").err, `"Z"`)
	for _, late := range []string{"A=x", "A=-1", "A=", "A --late A=1"} {
		solve(t, exitUsage, "replay pump.json plan.json --late "+late)
	}
}

func FuzzLate(f *testing.F) {
	for _, seed := range []string{"A", "A=1", "x=y", "x=y=2d", "a,b", "a,b=1", "A=1,x=y", "=", ",", "A=-1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, flag string) {
		// Whatever an ID looks like, it can be named, with an amount or without.
		p := &project.Project{Tasks: []project.Task{{ID: flag}}}
		bare, errBare := parseLate(job.Input{Project: p, Resolved: p}, []string{flag})
		timed, errTimed := parseLate(job.Input{Project: p, Resolved: p}, []string{flag + "=2"})
		if amount, named := bare[flag]; errBare != nil || errTimed != nil || !named ||
			amount != nil || timed[flag] == nil || *timed[flag] != 2*project.One {
			t.Errorf("%q gave %v (%v) and %v (%v)", flag, bare, errBare, timed, errTimed)
		}
	})
}

func TestFrontier(t *testing.T) {
	workspace(t)
	got := solve(t, exitOK, "frontier pump.json --budget 1 -o f.csv -o f.json -o f.html")
	wantText(t, got.out, "Deadline", "7.5", "8.5", "optimal")
	wantText(t, get(t, "f.csv"), "deadline,date,anchored,objective,bound,status", "\n7.5,,1,1,1,optimal,7.5,6\n8.5,,2,4,4,optimal,8.5,7.5\n")
	wantText(t, get(t, "f.html"), "</html>")
	wantEqual(t, "points in the file", len(decode[job.Frontier](t, get(t, "f.json")).Points), 2)
	wantEqual(t, "points printed", len(decode[job.Frontier](t, solve(t, exitOK, "frontier pump.json --budget 1 --json").out).Points), 2)

	put(t, "due.json", strings.Replace(pump, `"weight": 3`, `"due": 6`, 1))
	wantText(t, solve(t, exitRefuted, "frontier due.json --json").out, "infeasible")
}

func TestEveryOutputFormat(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "pump.json -o p.json -o p.CSV -o p.xlsx -o p.xml -o p.html -o p.svg -o {name}.out.json")
	for path, want := range map[string]string{
		"p.json": project.PlanFormat, "p.CSV": "Drain", "p.xlsx": "PK", "p.xml": "<Project", "p.html": "</html>", "p.svg": "</svg>",
		"pump.out.json": project.PlanFormat,
	} {
		wantText(t, get(t, path), want)
	}
}

func TestInputsAreNeverReplaced(t *testing.T) {
	workspace(t)
	put(t, "risks.csv", "id,deviation\nA,3\n")
	solve(t, exitOK, "pump.json -o plan.json")
	lines := []string{
		"pump.json -o pump.json", "pump.json -o ./{name}.json", "pump.json --results pump.json", "convert pump.json -o pump.json",
		"frontier pump.json -o pump.json", "pump.json --risks risks.csv -o risks.csv", "pump.json --start plan.json -o plan.json",
		"replay pump.json plan.json -o plan.json",
	}
	if os.Symlink("pump.json", "soft.json") == nil && os.Link("pump.json", "hard.json") == nil {
		lines = append(lines, "pump.json -o soft.json", "soft.json -o pump.json", "pump.json -o hard.json")
	}
	for _, line := range lines {
		wantText(t, solve(t, exitFault, line).err, "it is the input")
	}
	wantEqual(t, "the input", get(t, "pump.json"), pump)
}

func TestBadOutputPathComesBeforeTheSolve(t *testing.T) {
	workspace(t)
	put(t, "folder.json/x", "")
	for _, flags := range []string{"-o nowhere/plan.json", "-o folder.json", "-o pump.json/plan.json", "--results nowhere/r.jsonl"} {
		got := solve(t, exitFault, "pump.json -o good.json "+flags)
		wantText(t, got.err, "cannot write")
		if got.out != "" || exists("good.json") {
			t.Errorf("%s: the solve ran", flags)
		}
	}
}
