package solver_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// tight returns a project with scarce resources. From 60 tasks up, no test outlasts its proof.
func tight(t *testing.T, tasks int) *project.Project {
	t.Helper()
	p, err := generate.Project(generate.Spec{Tasks: tasks, NC: 1.5, RF: 1, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEachLimitEndsWithAPlanAndItsReason(t *testing.T) {
	p := tight(t, 90)
	for want, opts := range map[project.Stop]solver.Options{
		project.StopTime:  {TimeLimit: 500 * time.Millisecond},
		project.StopNodes: {NodeLimit: 50},
		project.StopGap:   {Problem: project.Adjustable, Gap: 0.5},
		project.StopDone:  {Method: solver.BestRule},
	} {
		if plan := mustSolve(t, p, opts); plan.Status != project.Feasible || plan.Stopped != want {
			t.Errorf("%s, stopped on %s; want feasible, on %s", plan.Status, plan.Stopped, want)
		}
	}
}

func TestCancellingInEitherPhaseKeepsThePlan(t *testing.T) {
	for _, phase := range []project.Problem{project.Adjustable, project.Anchor} {
		ctx, cancel := context.WithCancel(t.Context())
		opts := solver.Options{TimeLimit: solver.NoTimeLimit, Progress: func(p solver.Progress) {
			if p.Found && p.Problem == phase {
				cancel()
			}
		}}
		if phase == project.Anchor {
			opts.Deadline = "bestrule"
		}
		plan, err := solver.Solve(ctx, tight(t, 90), opts)
		cancel()
		if err != nil || plan.Status != project.Feasible || plan.Stopped != project.StopInterrupt {
			t.Errorf("cancelled in the %s phase: %+v, %v", phase, plan, err)
		}
	}
}

func TestALimitIsNeverCalledInfeasible(t *testing.T) {
	p := tight(t, 90)
	root := mustSolve(t, p, solver.Options{Problem: project.Adjustable, NodeLimit: 1})
	plan := mustSolve(t, p, solver.Options{Deadline: solver.Deadline((root.Bound + 3*project.One).String()), NodeLimit: 1})
	if plan.Status != project.Unknown || plan.Stopped != project.StopNodes || !strings.Contains(plan.Message, "lies between") {
		t.Errorf("%s, stopped on %s: %s", plan.Status, plan.Stopped, plan.Message)
	}
}

func TestImpossibleDueTimesNameTheTasks(t *testing.T) {
	p := pump()
	p.Tasks[0].Due = new(5 * project.One)
	if plan := mustSolve(t, p, solver.Options{}); plan.Status != project.Infeasible ||
		!strings.Contains(plan.Message, "task drain is due at 5 but can finish as late as 5.5") {
		t.Errorf("%s: %s", plan.Status, plan.Message)
	}
	p.Tasks[1].StartBy = new(project.One / 2)
	if plan := mustSolve(t, p, solver.Options{}); !strings.Contains(plan.Message, "task strip must start by 0.5 but can be held up until 1") {
		t.Errorf("%s: %s", plan.Status, plan.Message)
	}
	if plan := mustSolve(t, p, solver.Options{Assumptions: project.Assumptions{SoftDates: true}}); plan.Status != project.Optimal ||
		len(plan.Warnings) != 1 {
		t.Errorf("with soft dates: %s, warnings %v", plan.Status, plan.Warnings)
	}
}

func TestOneWorkerRepeatsItself(t *testing.T) {
	p, opts := tight(t, 60), solver.Options{Workers: 1, Seed: 5, TimeLimit: solver.NoTimeLimit, NodeLimit: 3000}
	first, second := mustSolve(t, p, opts), mustSolve(t, p, opts)
	second.Seconds = first.Seconds
	if diff := cmp.Diff(first, second); diff != "" {
		t.Error(diff)
	}
}

func TestConcurrentSolvesShareAProjectAndLeakNothing(t *testing.T) {
	p, before := tight(t, 14), runtime.NumGoroutine()
	objectives := make([]project.Decimal, 4)
	var group sync.WaitGroup
	for k := range objectives {
		group.Go(func() {
			if plan, err := solver.Solve(t.Context(), p, solver.Options{Workers: 1 + 2*k}); err == nil && plan.Status == project.Optimal {
				objectives[k] = plan.Objective
			}
		})
	}
	group.Wait()
	if objectives[0] == 0 || slices.Min(objectives) != slices.Max(objectives) {
		t.Errorf("the optima are %v", objectives)
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		time.Sleep(10 * time.Millisecond)
		if wait == 500 {
			t.Fatalf("%d goroutines are left of %d", runtime.NumGoroutine(), before)
		}
	}
}

func TestStartPlanIsTheFirstIncumbent(t *testing.T) {
	p := tight(t, 60)
	start := mustSolve(t, p, solver.Options{Problem: project.Adjustable, NodeLimit: 2000})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan, err := solver.Solve(ctx, p, solver.Options{Problem: project.Adjustable, Start: start})
	if err != nil || plan.Objective != start.Objective {
		t.Errorf("got %+v, %v; want the start's %v", plan, err, start.Objective)
	}
}

func TestFixedSequenceIsKeptAndMatchesBestRuleSequence(t *testing.T) {
	p := tight(t, 60)
	start := mustSolve(t, p, solver.Options{Problem: project.Adjustable, Method: solver.BestRule})
	fixed := mustSolve(t, p, solver.Options{Start: start, FixSequence: true, Deadline: "best+3%"})
	rule := mustSolve(t, p, solver.Options{Method: solver.BestRule, Deadline: "bestrule+3%"})
	if !slices.Equal(fixed.Sequence, start.Sequence) || fixed.Status != project.Optimal || !fixed.FixedSequence {
		t.Errorf("the fixed sequence is %s, and kept: %v", fixed.Status, slices.Equal(fixed.Sequence, start.Sequence))
	}
	if rule.Objective != fixed.Objective || rule.Status != project.Feasible {
		t.Errorf("BestRuleSequence is %s at %v, want feasible at %v", rule.Status, rule.Objective, fixed.Objective)
	}
}

func TestUnfitStartPlansAreRefused(t *testing.T) {
	roomy := project.Assumptions{Capacities: map[string]project.Decimal{"crew": 4 * project.One}}
	broken := mustSolve(t, pump(), solver.Options{})
	broken.Sequence = nil
	for name, start := range map[string]*project.Plan{
		"invalid": broken, "other capacities": mustSolve(t, pump(), solver.Options{Assumptions: roomy}),
	} {
		if _, err := solver.Solve(t.Context(), pump(), solver.Options{Start: start}); !errors.Is(err, solver.ErrInvalidPlan) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestDeadlineForms(t *testing.T) {
	for deadline, want := range map[solver.Deadline]string{
		"": "7.5", "best+10%": "8.25", "best+0.5": "8", "bestrule+3": "10.5", "9.125": "9.125", "1000000000": "1000000000",
	} {
		if plan := mustSolve(t, pump(), solver.Options{Budget: new(1), Deadline: deadline}); plan.Deadline.String() != want {
			t.Errorf("%q gives %v, want %s", deadline, plan.Deadline, want)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, opts := range []solver.Options{
		{Problem: "fast"}, {Method: "magic"}, {Budget: new(-1)}, {Workers: -1}, {NodeLimit: -1}, {Gap: 2}, {FixSequence: true},
		{Problem: project.Static, Deadline: "9"}, {Deadline: "soon"}, {Deadline: "-1"},
		{Deadline: "best+"}, {Deadline: "best+-5%"}, {Deadline: "best-5%"},
	} {
		if _, err := solver.Solve(t.Context(), pump(), opts); !errors.Is(err, solver.ErrOptions) {
			t.Errorf("%+v: the error is %v", opts, err)
		}
	}
}

func TestProjectsTooLargeForTheTreeStillGetAPlan(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long, and has one worker")
	}
	plan := mustSolve(t, tight(t, 3500), solver.Options{NodeLimit: 2, Workers: 1})
	if plan.Status != project.Feasible || plan.Objective == 0 || *plan.DeadlineBound == 0 {
		t.Errorf("%s, with %v anchored and a deadline of at least %v", plan.Status, plan.Objective, plan.DeadlineBound)
	}
}
