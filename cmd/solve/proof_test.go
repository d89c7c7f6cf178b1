package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

// wantFiles fails unless the folder holds just these, so no draft either.
func wantFiles(t *testing.T, names string) {
	t.Helper()
	all, err := filepath.Glob("*")
	check(t, err)
	wantEqual(t, "files", strings.Join(all, " "), names)
}

func TestProofOfEachProblem(t *testing.T) {
	workspace(t)
	for flags, c := range map[string]struct {
		status int
		says   []string
	}{
		"adjustable --budget 1": {exitOK, []string{"The plan is valid", "no plan guarantees a finish before 7.5 days, so the plan is optimal"}},
		"static":                {exitOK, []string{"before 8.5 days, so the plan is optimal"}},
		"--budget 1": {
			exitOK, []string{"a weight above 1, so the plan is optimal", "also proves that no plan guarantees a finish before 7.5"},
		},
		"--confidence 90%":        {exitOK, []string{"so the plan is optimal"}},
		"--method bestrule":       {exitOK, []string{"The certificate is valid"}},
		"--budget 1 --deadline 7": {exitRefuted, []string{"no plan meets the deadline 7 days"}},
	} {
		solve(t, c.status, flags+" pump.json -o plan.json --proof p.gz")
		wantText(t, solve(t, exitOK, "verify pump.json plan.json --proof p.gz").out, c.says...)
	}
	put(t, "due.json", strings.NewReplacer(`"weight": 3`, `"due": 8`).Replace(pump))
	solve(t, exitRefuted, "due.json -o plan.json --proof p.gz")
	wantText(t, solve(t, exitOK, "verify due.json plan.json --proof p.gz").out, "no plan exists")
	got := solveWith(t.Context(), t, get(t, "p.gz"), exitOK, strings.Fields("verify due.json plan.json --proof - --json")...)
	wantText(t, got.out, `{"valid":true,"proven":true,"assumed":"up to 3 late tasks`)
	wantText(t, solve(t, exitRefuted, "verify pump.json plan.json --proof p.gz").err, "p.gz: invalid certificate")
}

func TestProofOfTheExamples(t *testing.T) {
	workspace(t)
	for file, flags := range map[string]string{
		"outage.json":           "",
		"shutdown-progress.csv": " --capacity Fitter=3 --capacity Crane=1 --status-date 2027-03-15 --deadline best+5%",
	} {
		path := filepath.Join(moduleRoot, "examples", file)
		solve(t, exitOK, path+flags+" -o plan.json --proof p.gz --time-limit 0")
		wantText(t, solve(t, exitOK, "verify "+path+" plan.json --proof p.gz").out, "so the plan is optimal", "It also proves")
	}
}

func TestVerifyRejectsAProofOfSomethingElse(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "adjustable pump.json --budget 1 -o one.json --proof one.gz")
	solve(t, exitOK, "adjustable pump.json --budget 2 -o two.json --proof two.gz")
	wantText(t, solve(t, exitRefuted, "verify pump.json one.json --proof two.gz").err, "two.gz: invalid certificate: line 2")
	got := solve(t, exitRefuted, "verify pump.json two.json --proof one.gz --json")
	wantText(t, got.out, `"valid":false`, "a bound of 7.5")
	put(t, "cut.gz", get(t, "one.gz")[:60])
	wantText(t, solve(t, exitRefuted, "verify pump.json one.json --proof cut.gz").err, "cut short")
	put(t, "wrong.json", strings.Replace(get(t, "one.json"), `"start":4`, `"start":3`, 1))
	wantText(t, solve(t, exitRefuted, "verify pump.json wrong.json --proof one.gz").err, "wrong.json: invalid plan")
	wantText(t, solve(t, exitFault, "verify pump.json one.json --proof none.gz").err, "none.gz")
	solve(t, exitFault, "verify pump.json one.json --proof .")
}

func TestProofIsRefusedBeforeTheSolve(t *testing.T) {
	workspace(t)
	solve(t, exitOK, "pump.json -o plan.json")
	solve(t, exitOK, "generate --tasks 3000 -o large.json")
	for line, c := range map[string]struct {
		status int
		says   string
	}{
		"pump.json --start plan.json --fix-sequence --proof p.gz": {exitUsage, "fixed sequence"},
		"replan pump.json plan.json --proof p.gz":                 {exitUsage, "promises"},
		"pump.json large.json --proof p.gz":                       {exitUsage, "--proof needs {name}"},
		"pump.json -o p.json --proof p.json":                      {exitUsage, "written twice"},
		"pump.json --proof pump.json":                             {exitFault, "it is the input"},
		"pump.json --proof missing/p.gz":                          {exitFault, "folder does not exist"},
		"large.json --budget 900 --proof p.gz --time-limit 0":     {exitFault, "needs a budget below"},
	} {
		got := solve(t, c.status, line)
		wantText(t, got.err, c.says)
		wantEqual(t, line, got.out, "")
	}
	wantFiles(t, "large.json plan.json pump.json")
}

func TestProofUnderALimit(t *testing.T) {
	workspace(t)
	solve(t, exitOK, hard+"hard.json")
	got := solve(t, exitOK, "adjustable hard.json --node-limit 200 --workers 1 -o plan.json --proof p.gz")
	wantText(t, got.err, "that could be certified")
	solve(t, exitOK, "verify hard.json plan.json --proof p.gz")

	// The simplex proves at once what the rules of a certificate cannot: these tasks must run one after another.
	put(t, "queue.csv", "ID,Duration,Resources\n"+strings.Join(strings.Split("abcdefghijklmnopqrstuvwxyz", ""), ",2,Crane\n")+",2,Crane\n")
	for _, limit := range []string{"--node-limit 500", "--time-limit 2"} {
		got = solve(t, exitOK, "adjustable queue.csv --capacity Crane=1 -o plan.json --proof q.gz "+limit)
		wantText(t, got.err, "q.gz was not written: there is no certificate")
		wantEqual(t, "status", decode[project.Plan](t, get(t, "plan.json")).Status, project.Optimal)
		wantFiles(t, "hard.json p.gz plan.json pump.json queue.csv")
	}
}

func TestProofOnAFullDisk(t *testing.T) {
	if !exists("/dev/full") {
		t.Skip("there is no /dev/full")
	}
	workspace(t)
	wantText(t, solve(t, exitFault, "pump.json -o plan.json --proof /dev/full").err, "cannot write /dev/full")
	solve(t, exitOK, "verify pump.json plan.json")
}

func TestStudyMakesTheProofsThatAreMissing(t *testing.T) {
	workspace(t)
	put(t, "other.json", pump)
	const line = "pump.json other.json --results all.jsonl -o {name}.plan.json --proof {name}.gz"
	solve(t, exitOK, line)
	check(t, os.Remove("other.gz"))
	solve(t, exitOK, line)
	wantEqual(t, "solves", strings.Count(get(t, "all.jsonl"), "\n"), 3)
	solve(t, exitOK, "verify other.json other.plan.json --proof other.gz")
}
