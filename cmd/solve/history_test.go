package main

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
)

func TestHistory(t *testing.T) {
	workspace(t)
	put(t, "past/a.csv", "Planned,Actual\n2,5\n3,3\n")
	put(t, "past/b.csv", "ID,Duration\nA,1\n")
	put(t, "more.csv", "Planned,Actual\n4,9\n")
	solve(t, exitOK, "pump.json -o plan.json")
	for _, command := range []string{"pump.json", "frontier pump.json", "replan pump.json plan.json", "simulate pump.json plan.json"} {
		got := solve(t, exitOK, command+" --runs 100 --history past --history more.csv")
		wantText(t, got.err, "in 2 files, 2 of 3 finished tasks were late", "warning: a file teaches nothing", "b.csv")
	}
	figures := decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate pump.json plan.json --runs 100 --history past --json").out)
	wantEqual(t, "distribution", figures.Distribution, "observed")
	wantEqual(t, "tasks", figures.History.Tasks, 2)

	wantText(t, solve(t, exitUsage, "pump.json --history past --distribution triangular").err, "a history applies only to")
	wantText(t, solve(t, exitFault, "pump.json --history past/b.csv").err, "no history to learn from")
	wantText(t, solve(t, exitFault, "pump.json --history past -o past/a.csv").err, "it is the input")

	for _, history := range []string{"past", "past", "more.csv"} {
		solve(t, exitOK, "pump.json --json --results log.jsonl --history "+history)
	}
	wantEqual(t, "results", strings.Count(get(t, "log.jsonl"), "\n"), 2)
}

func TestConvertCountsNoRiskTwice(t *testing.T) {
	workspace(t)
	put(t, "tasks.csv", "ID,Duration\nA,10\n")
	put(t, "risks.csv", "Risk,Probability,Delay,Tasks\nrain,30%,2,A\n")
	got := solve(t, exitOK, "convert tasks.csv --risks risks.csv --deviation 30%")
	wantText(t, got.out, "anchorplan/project/3", `"deviation":3}`, `"delay":2}`)
}
