package main

import (
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/anchorplan/anchorplan/project"
)

func TestProblemsAndFlags(t *testing.T) {
	workspace(t)
	for line, want := range map[string]string{
		"pump.json --budget 1":                                  "anchor 1 7.5",
		"--budget 1 anchor pump.json --deadline best+1":         "anchor 4 8.5",
		"anchor --deadline 8.5 --budget=1 pump.json":            "anchor 4 8.5",
		"pump.json --budget 1 --deadline bestrule+20%":          "anchor 4 8.5",
		"adjustable pump.json --budget 0 --time-limit 0":        "adjustable 6 6",
		"--quiet adjustable pump.json --budget all --no-lp":     "adjustable 8.5 8.5",
		"adjustable pump.json --deviation 10% --time-limit 2m":  "adjustable 7.7 7.7",
		"adjustable pump.json --deviation 10% --round-up":       "adjustable 8.5 8.5",
		"adjustable pump.json --capacity crew=4 --workers 1":    "adjustable 5.5 5.5",
		"adjustable pump.json --ignore-resource crew --gap 0":   "adjustable 5.5 5.5",
		"adjustable pump.json --method bestrule --seed 4":       "adjustable 8.5 8.5",
		"static pump.json --budget 1 --node-limit 1000 --gap 0": "static 8.5 8.5",
	} {
		plan := planOf(t, line)
		wantEqual(t, line, string(plan.Problem)+" "+plan.Objective.String()+" "+plan.WorstCaseMakespan.String(), want)
	}
}

func TestOutputForAPerson(t *testing.T) {
	workspace(t)
	got := solve(t, exitOK, "pump.json --budget 1")
	wantText(t, got.out, "Guaranteed finish: 7.5 days, if at most 1 task overruns", "Guaranteed starts: 1 of 2", "proven best",
		"budget 1", "50% of the duration", "A     Drain      0       4  yes\n", "5.5\n", "--deadline best+5%")
	wantEqual(t, "standard error", got.err, "")

	// 2027-03-01 is a Monday, so with the holiday the sixth working day is the 9th.
	dated := solve(t, exitOK, "pump.json --budget 0 --start-date 2027-03-01 --workdays mon-fri --holidays 2027-03-03,2027-12-24")
	wantText(t, dated.out, "Guaranteed finish: 2027-03-09 (6 days), if no task overruns", "2027-03-01  2027-03-05")
}

func TestStandardInput(t *testing.T) {
	workspace(t)
	plan := solveWith(t.Context(), t, pump, exitOK, "-", "--json").out
	wantText(t, solveWith(t.Context(), t, plan, exitOK, "verify", "pump.json", "-").out, "valid")
}

func TestUsageErrors(t *testing.T) {
	workspace(t)
	for _, line := range []string{"", "anchor", "verify pump.json", "frontier a b", "generate x", "adjustabel pump.json", "- -", "verify - -",
		"adjustable pump.json --deadline 9", "convert pump.json --budget 1", "convert pump.json --problem x -o a.lp",
		"convert pump.json --deadline soon -o a.lp", "generate --tasks 0", "generate --rf 2", "generate --rf 0", "generate --rs NaN"} {
		wantText(t, solve(t, exitUsage, line).err, "solve: ")
	}
	for _, flags := range []string{"--nonsense", "--budget", "--budget -1", "--budget 1.5", "--deviation 0.5", "--deviation -5%",
		"--deviation 1e9%", "--deadline soon", "--deadline best+", "--deadline=", "--deadline 2027-03-01", "--method magic",
		"--time-limit -1", "--time-limit NaN", "--time-limit soon", "--workers -1", "--seed x", "--gap 101%", "--node-limit -1",
		"--capacity crew", "--capacity crew=-1", "--capacity crew=0.0001", "--capacity =1", "--column duration", "--fix-sequence",
		"--shard 0/2", "--shard 3/2", "-o plan.pdf", "-o a.json -o ./a.json", "pump.json -o a.json",
		"--start-date soon", "--start-date 2027-03-01 --workdays never",
		"--start-date 2027-03-01 --holidays soon", "--encoding klingon", "--column colour=x"} {
		got := solve(t, exitUsage, "pump.json "+flags)
		wantText(t, got.err, "solve: ")
		wantEqual(t, flags+": standard output", got.out, "")
	}
}

func TestBadInput(t *testing.T) {
	workspace(t)
	put(t, "cut.json", pump[:100])
	for line, want := range map[string]string{
		"missing.json":                "missing.json",
		"cut.json":                    "cut.json",
		"pump.json --capacity crew=1": "--capacity crew=2",
		"pump.json --capacity cru=1":  `no resource "cru"`,
		"pump.json --start cut.json":  "cut.json",
	} {
		got := solve(t, exitFault, line+" --json")
		wantText(t, got.err, want)
		wantEqual(t, line+": lines printed", strings.Count(got.out+got.err, "\n"), 1)
	}
}

func TestInfeasible(t *testing.T) {
	workspace(t)
	got := solve(t, exitRefuted, "pump.json --budget 1 --deadline 7 --json -o plan.json -o plan.csv")
	wantEqual(t, "status", decode[project.Plan](t, got.out).Status, project.Infeasible)
	wantText(t, got.err, "infeasible", "7.5", "plan.csv was not written")
	wantEqual(t, "plan.json", get(t, "plan.json"), got.out)
}

func TestWarningsAndStrict(t *testing.T) {
	workspace(t)
	put(t, "due.json", strings.Replace(pump, `"weight": 3`, `"due": 6`, 1))
	solve(t, exitRefuted, "due.json")
	got := solve(t, exitOK, "due.json --soft-dates --quiet")
	wantEqual(t, "warnings", strings.Count(got.err, "warning"), 1)

	got = solve(t, exitFault, "due.json --soft-dates --strict -o plan.json")
	wantText(t, got.err, "not enforced", "--strict")
	if got.out != "" || exists("plan.json") {
		t.Error("--strict let the solve run")
	}
	solve(t, exitOK, "pump.json --strict")
}

func TestGivenCapacitiesAreNotWarnedOf(t *testing.T) {
	workspace(t)
	put(t, "tasks.csv", "id,duration,resources\nA,2,Crane\nB,3,Welder\n")
	wantText(t, solve(t, exitOK, "tasks.csv").err, "2 cases")
	wantText(t, solve(t, exitOK, "tasks.csv --capacity Crane=2").err, "(Welder=1)")
	wantEqual(t, "warnings", len(planOf(t, "tasks.csv --capacity Crane=2 --ignore-resource Welder --strict").Warnings), 0)
}

func TestControlCharactersStayOffTheTerminal(t *testing.T) {
	workspace(t)
	const nasty = `\u001b[2J\u009b\u0007\r`
	put(t, "nasty.json", strings.NewReplacer("Drain", nasty, "Pump", nasty, `"B"`, `"B`+nasty+`"`, "day", nasty).Replace(pump))
	solve(t, exitOK, "nasty.json -o plan.json")
	for line, status := range map[string]int{
		"nasty.json": exitOK, "nasty.json --json": exitOK, "nasty.json --capacity crew=1": exitFault, "frontier nasty.json": exitOK,
		"verify nasty.json plan.json": exitOK, "replay nasty.json plan.json --late A=9": exitOK, "convert nasty.json": exitOK,
	} {
		got := solve(t, status, line)
		if strings.ContainsFunc(got.out+got.err, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("%s printed %q", line, got)
		}
	}
}

func TestTimeLimitAndProgress(t *testing.T) {
	workspace(t)
	solve(t, exitOK, hard+"hard.json")
	began := time.Now()
	got := solve(t, exitOK, "adjustable hard.json --time-limit 1.5 --workers 1")
	if took := time.Since(began); took > 5*time.Second {
		t.Errorf("the run took %v", took)
	}
	wantText(t, got.out, "not proven best (time limit reached")
	wantText(t, got.err, "0:01  guaranteed finish", "bound", "gap")
}

func TestHelpVersionAndCompletion(t *testing.T) {
	for _, command := range []string{"", "anchor", "adjustable", "static", "frontier", "verify", "replay", "convert", "generate"} {
		wantText(t, solve(t, exitOK, command+" --help").out, "Examples:\n  solve "+command, "--quiet")
	}
	wantText(t, solve(t, exitOK, "--version").out, "solve ", "go1.")
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		wantText(t, solve(t, exitOK, "completion "+shell).out, "solve")
	}
	wantText(t, solve(t, exitOK, "__complete anchor --method h").out, "heuristic")
}

func FuzzTimeLimit(f *testing.F) {
	for _, seed := range []string{"0", "0s", "90s", "2m", "1.5", "1e-20", "1e400", "Inf", "NaN", "-1", "2562047h"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if limit, err := parseTimeLimit(text); err == nil && limit != -1 && (limit <= 0 || limit+readGrace <= 0) {
			t.Errorf("%q gave %v", text, limit)
		}
	})
}
