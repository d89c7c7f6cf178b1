package confidence_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/confidence"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func observed() anchorplan.SimulateOptions {
	return anchorplan.SimulateOptions{Distribution: project.Observed, Runs: 4000}
}

// open returns a project in days that states no deviations.
func open(seed uint64) *project.Project {
	p := testkit.Contested(seed, 6)
	p.Unit, p.Calendar = "day", &project.Calendar{Start: "2027-03-01"}
	for j := range p.Tasks {
		p.Tasks[j].Deviation = nil
	}
	return p
}

func choose(t *testing.T, p *project.Project, share float64, opts anchorplan.Options) *project.Plan {
	t.Helper()
	opts.Workers, opts.TimeLimit = 1, anchorplan.NoTimeLimit
	plan, err := anchorplan.SolveWithConfidence(t.Context(), p, share, opts, observed())
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func hasWarning(plan *project.Plan, code string) bool {
	return slices.ContainsFunc(plan.Warnings, func(w project.Warning) bool { return w.Code == code })
}

// wantCovered plays other runs than those that chose the plan, and allows three standard errors.
func wantCovered(t *testing.T, p *project.Project, plan *project.Plan, share float64) {
	t.Helper()
	s, err := anchorplan.Simulate(t.Context(), p, plan, anchorplan.SimulateOptions{Seed: 7})
	if err != nil || s.Distribution != project.Observed {
		t.Fatalf("the runs are %+v: %v", s, err)
	}
	weakest := s.OnTime
	for j, task := range plan.Tasks {
		if task.Anchored {
			weakest = min(weakest, s.Tasks[j].OnTime)
		}
	}
	if held := confidence.Held(plan.Confidence); held < share || weakest < share-0.02 || weakest > share+0.04 {
		t.Errorf("%v was asked for: the plan records %v, and its weakest guarantee holds in %v", share, held, weakest)
	}
}

func TestFinishAndEachStartComeCloseToWhatWasAsked(t *testing.T) {
	for seed := range uint64(3) {
		p := open(seed)
		lower, higher := choose(t, p, 0.8, anchorplan.Options{}), choose(t, p, 0.95, anchorplan.Options{})
		wantCovered(t, p, lower, 0.8)
		wantCovered(t, p, higher, 0.95)
		if !lower.Assumptions.Taper || lower.WorstCaseMakespan >= higher.WorstCaseMakespan {
			t.Errorf("seed %d: 80%% ends at %v under %+v, and 95%% at %v",
				seed, lower.WorstCaseMakespan, lower.Assumptions, higher.WorstCaseMakespan)
		}
	}
}

func TestStatedDeviationLeavesOnlyTheBudgetToChoose(t *testing.T) {
	opts := anchorplan.Options{Assumptions: project.Assumptions{Deviation: new(10 * project.One)}}
	plan := choose(t, open(1), 0.9, opts)
	if plan.Assumptions.Taper || plan.Assumptions.DeviationPercent() != 10*project.One || !hasWarning(plan, "confidence-not-reached") {
		t.Errorf("the plan assumes %+v, with the warnings %v", plan.Assumptions, plan.Warnings)
	}
}

func TestDeadlineThatAllowsTooLittleIsNamed(t *testing.T) {
	p := open(1)
	enough := choose(t, p, 0.8, anchorplan.Options{})
	plan := choose(t, p, 0.99, anchorplan.Options{Deadline: anchorplan.Deadline(enough.WorstCaseMakespan.String())})
	if !plan.Found() || !hasWarning(plan, "confidence-not-reached") || confidence.Held(plan.Confidence) < 0.6 {
		t.Errorf("the plan is %s, with %+v and the warnings %v", plan.Status, plan.Confidence, plan.Warnings)
	}
	if plan := choose(t, p, 0.9, anchorplan.Options{Deadline: "1"}); plan.Status != project.Infeasible {
		t.Errorf("with a deadline of 1 the plan is %s", plan.Status)
	}
}

func TestReplanTakesAConfidence(t *testing.T) {
	p := open(2)
	old := choose(t, p, 0.8, anchorplan.Options{})
	p.Tasks = append(p.Tasks, project.Task{ID: "new", Duration: 9 * project.One})
	opts := anchorplan.Options{Workers: 1, TimeLimit: anchorplan.NoTimeLimit}
	plan, err := anchorplan.ReplanWithConfidence(t.Context(), p, old, 0.9, opts, anchorplan.SimulateOptions{Runs: 4000})
	if err != nil || len(plan.Promises) == 0 {
		t.Fatalf("got %+v, %v", plan, err)
	}
	wantCovered(t, p, plan, 0.9)
}

func TestManyRunsAreCutToTheTimeLimit(t *testing.T) {
	p := new(project.Project)
	for j := range 500 {
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: project.One})
	}
	const asked = 10_000_000
	opts := anchorplan.Options{TimeLimit: 300 * time.Millisecond}
	plan, err := anchorplan.SolveWithConfidence(t.Context(), p, 0.9, opts, anchorplan.SimulateOptions{Runs: asked})
	if err != nil || plan.Found() && (plan.Confidence.Runs >= asked || !hasWarning(plan, "fewer-runs")) {
		t.Errorf("got %+v, %v", plan, err)
	}
}
