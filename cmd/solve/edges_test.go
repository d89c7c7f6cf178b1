package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// edgeWorkspace moves the test to a copy of testdata/edges. The plans and certificates there were written by a release.
func edgeWorkspace(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", os.DirFS(filepath.Join(moduleRoot, "testdata", "edges"))); err != nil {
		t.Fatal(err)
	}
}

func TestClaimsAtTheEdgesOfCalendars(t *testing.T) {
	edgeWorkspace(t)
	for _, c := range []struct {
		command string
		status  int
		says    string
	}{
		{"break-deadline.json --budget 1 --deadline 2027-03-05", exitRefuted, "the least possible deadline is 5 (2027-03-08)"},
		{"break-deadline.json --budget 1 --deadline 2027-03-08T08:00", exitOK, "2027-03-08"},
		{"break-deadline.json --budget 1 --deadline 5", exitOK, "2027-03-08"},
		{"adjustable break-optimal.json --budget 1 --workers 1 --json", exitOK, `"worst_case_finish":"2027-03-05T17:00"`},
		{"adjustable break-period.json --budget 0 --json", exitOK, `"worst_case_makespan":40,`},
		{"adjustable two-periods.json --budget 0 --json", exitOK, `"worst_case_makespan":15,`},
		{"round-a-period.json", exitRefuted, "no plan exists"},
		{"verify round-a-period.json round-a-period.plan.json", exitRefuted, "I -> K -> J -> the period from 2027-03-04"},
		{"verify two-periods.json two-periods.worse.json --proof two-periods.proof", exitRefuted, "a better plan exists"},
		{"verify break-optimal.json break-optimal.plan.json --proof break-optimal.proof", exitRefuted, "a better plan exists"},
		{"verify handover.json handover.plan.json --proof handover.proof", exitOK, "no plan guarantees a finish before 2027-03-08"},
		{"verify assumed.json assumed.plan.json --proof assumed.gz", exitOK, "deviation 300% of the duration; crew has capacity 1"},
		{"verify slow-proof.json slow-proof.plan.json --proof slow-proof.gz", exitRefuted, "more work than the limit allows"},
		{"replan rounding.updated.json rounding.plan.json", exitOK, "4 of 4 kept"},
		{"replan firm.updated.csv firm.plan.json --status-date 2027-03-03 --json", exitOK, `"id":"4","state":"kept"`},
	} {
		got := solve(t, c.status, c.command)
		wantText(t, got.out+got.err, c.says)
	}
}

func TestDeadlineInABreakIsVerifiedAndCertified(t *testing.T) {
	edgeWorkspace(t)
	solve(t, exitOK, "break-optimal.json --budget 1 --deadline 2027-03-05 -o plan.json --proof plan.gz")
	wantEqual(t, "deadline_date", decode[project.Plan](t, get(t, "plan.json")).DeadlineDate, "2027-03-06T00:00")
	solve(t, exitOK, "verify break-optimal.json plan.json --proof plan.gz")

	solve(t, exitRefuted, "break-deadline.json --budget 1 --deadline 2027-03-05 -o none.json --proof none.gz")
	wantText(t, solve(t, exitOK, "verify break-deadline.json none.json --proof none.gz").out, "no plan meets the deadline 2027-03-05")
	put(t, "none.json", strings.Replace(get(t, "none.json"), "2027-03-06T00:00", "2027-03-08T08:00", 1))
	solve(t, exitRefuted, "verify break-deadline.json none.json --proof none.gz")

	solve(t, exitOK, "break-deadline.json --budget 1 --deadline 5 -o late.json")
	put(t, "late.json", strings.Replace(get(t, "late.json"), `"deadline"`, `"deadline_date": "2027-03-06T00:00", "deadline"`, 1))
	wantText(t, solve(t, exitRefuted, "verify break-deadline.json late.json").err, "Handover", "after the deadline 2027-03-06T00:00")
}

func TestModelKeepsADeadlineInABreak(t *testing.T) {
	edgeWorkspace(t)
	solve(t, exitOK, "convert break-optimal.json --budget 1 --deadline 5 -o number.lp")
	solve(t, exitOK, "convert break-optimal.json --budget 1 --deadline 2027-03-08T08:00 -o monday.lp")
	solve(t, exitOK, "convert break-optimal.json --budget 1 --deadline 2027-03-05 -o friday.lp")
	if get(t, "monday.lp") != get(t, "number.lp") || get(t, "friday.lp") == get(t, "number.lp") {
		t.Error("only a deadline before Monday should limit the start of the milestone")
	}
}

func TestVerifyChecksTheFinishWithoutBuffers(t *testing.T) {
	edgeWorkspace(t)
	plan := solve(t, exitOK, "handover.json --budget 1 --json").out
	for key, wrong := range map[string]string{
		`"unbuffered_makespan":4`: `"unbuffered_makespan":3`, `"unbuffered_finish":"2027-03-05T08:00"`: `"unbuffered_finish":"2027-03-04T17:00"`,
	} {
		wantText(t, plan, key)
		put(t, "plan.json", strings.Replace(plan, key, wrong, 1))
		wantText(t, solve(t, exitRefuted, "verify handover.json plan.json").err, "unbuffered")
	}
}

// Five lifts of two days just fit before the crane leaves, so a run is on time only if none overruns.
func TestRunsWaitForAnAbsentResource(t *testing.T) {
	edgeWorkspace(t)
	solve(t, exitOK, "confidence-period.json --budget 0 -o plan.json")
	figures := decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate confidence-period.json plan.json --json").out)
	const noOverrun = 0.8 * 0.8 * 0.8 * 0.8 * 0.8
	if miss := figures.OnTime - noOverrun; max(miss, -miss) > 0.02 || figures.IntoPeriod+figures.OnTime < 0.9999 || figures.Stranded != 0 {
		t.Errorf("on time %v, into a period %v, stranded %v", figures.OnTime, figures.IntoPeriod, figures.Stranded)
	}
	wantText(t, figures.PercentileDates["80"], "2027-07-0")
	if chosen := decode[project.Plan](t, solve(t, exitOK, "confidence-period.json --confidence 95% --json").out); chosen.Budget == 0 {
		t.Errorf("a budget of 0 is said to hold in %v", chosen.Confidence.Reached)
	}

	put(t, "gone.json", strings.Replace(get(t, "confidence-period.json"), `"to":"2027-06-30",`, "", 1))
	figures = decode[anchorplan.Simulation](t, solve(t, exitOK, "simulate gone.json plan.json --json").out)
	if figures.OnTime > 0.35 || figures.Stranded != figures.IntoPeriod {
		t.Errorf("with the crane gone for good: on time %v, stranded %v", figures.OnTime, figures.Stranded)
	}
	wantText(t, solve(t, exitOK, "replay gone.json plan.json --late A").out, "cannot be kept")
}
