package main

import (
	"fmt"
	"strings"
	"testing"
)

// folder fills set/ with projects named p1 to pN.
func folder(t *testing.T, n int) {
	t.Helper()
	for k := 1; k <= n; k++ {
		put(t, fmt.Sprintf("set/p%d.json", k), strings.Replace(pump, `"name": "Pump overhaul",`, "", 1))
	}
}

// names lists the projects of the plans in text.
func names(t *testing.T, text string) string {
	t.Helper()
	var all []string
	for _, plan := range plans(t, text) {
		all = append(all, plan.Project)
	}
	return strings.Join(all, " ")
}

func TestFolderInNaturalOrderAndShards(t *testing.T) {
	workspace(t)
	folder(t, 11)
	put(t, "set/notes.txt", "")
	got := solve(t, exitOK, "set --json")
	wantEqual(t, "order", names(t, got.out), "p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11")
	wantText(t, got.err, "notes.txt", "11 files: 11 optimal")
	wantEqual(t, "shard", names(t, solve(t, exitOK, "set --json --shard 2/4").out), "p2 p6 p10")
	wantEqual(t, "empty shard", solve(t, exitOK, "set --json --shard 12/12 --quiet"), outcome{})
}

func TestOneFailureDoesNotStopTheOthers(t *testing.T) {
	workspace(t)
	put(t, "due.json", strings.Replace(pump, `"weight": 3`, `"due": 6`, 1))
	got := solve(t, exitRefuted, "due.json missing.json pump.json")
	wantText(t, got.out, "due.json      infeasible", "missing.json  failed",
		"pump.json     optimal", "3 files: 1 optimal, 1 infeasible, 1 failed")
	wantEqual(t, "plans", len(plans(t, solve(t, exitFault, "missing.json pump.json --json").out)), 1)
}

func TestOutputsOfAStudy(t *testing.T) {
	workspace(t)
	folder(t, 2)
	for range 2 { // the plans of the first run are not taken for projects
		wantText(t, solve(t, exitOK, "set -o set/{name}.plan.json").out, "2 files")
	}
	wantEqual(t, "plan", names(t, get(t, "set/p2.plan.json")), "p2")
	put(t, "p1.json", pump)
	wantText(t, solve(t, exitUsage, "set p1.json -o {name}.csv").err, "p1.csv would be written twice")
}

func TestResultsResume(t *testing.T) {
	workspace(t)
	folder(t, 3)
	const run = "set --results r.jsonl "
	solve(t, exitOK, run)
	first := get(t, "r.jsonl")
	wantEqual(t, "results", names(t, first), "p1 p2 p3")

	wantText(t, solve(t, exitOK, run+"--budget 3 --deviation 50% --time-limit 1m -o {name}.csv").out, "3 done earlier")
	wantText(t, get(t, "p3.csv"), "Drain")
	wantEqual(t, "printed", names(t, solve(t, exitOK, "./set/p2.json --results r.jsonl --json").out), "p2")
	wantEqual(t, "results after a rerun", get(t, "r.jsonl"), first)

	put(t, "r.jsonl", first[:len(first)-40])
	put(t, "set/p1.json", get(t, "set/p1.json")+"\n")
	solve(t, exitOK, run)
	wantEqual(t, "after a torn line and an edit", names(t, get(t, "r.jsonl")), "p1 p2 p1 p3")

	line, _, _ := strings.Cut(first, "\n")
	solveWith(t.Context(), t, line, exitOK, "verify", "set/p1.json", "-")
}

func TestOtherOptionsAreOtherResults(t *testing.T) {
	workspace(t)
	for k, flags := range []string{"", "adjustable", "--budget 1", "--deviation 10%", "--round-up", "--deadline 20", "--method bestrule",
		"--time-limit 5", "--seed 2", "--workers 1", "--gap 1%", "--node-limit 999", "--no-lp", "--capacity crew=4",
		"--start-date 2027-03-01", "--risks risks.csv", "--risks risks.csv"} {
		put(t, "risks.csv", fmt.Sprintf("id,deviation\nA,%d\n", k))
		solve(t, exitOK, flags+" pump.json --results r.jsonl")
		wantEqual(t, "results after "+flags, len(plans(t, get(t, "r.jsonl"))), k+1)
	}
}
