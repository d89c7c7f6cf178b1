package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// forFeasible calls check with random projects too large for exhaustive search.
func forFeasible(t *testing.T, check func(t *testing.T, seed uint64, p *project.Project)) {
	t.Helper()
	for seed := range uint64(40) {
		p := testkit.Random(seed, 9)
		for j := range p.Tasks {
			p.Tasks[j].StartBy, p.Tasks[j].Due = nil, nil
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { check(t, seed, p) })
	}
}

func optimum(t *testing.T, p *project.Project, opts solver.Options) *project.Plan {
	t.Helper()
	plan := mustSolve(t, p, opts)
	if plan.Status != project.Optimal {
		t.Fatalf("the status is %s", plan.Status)
	}
	return plan
}

func TestOrderNamesAndScaleKeepTheOptimum(t *testing.T) {
	const scale = 997
	forFeasible(t, func(t *testing.T, seed uint64, p *project.Project) {
		want := optimum(t, p, solver.Options{Budget: new(2)})
		rng := rand.New(rand.NewPCG(seed, 0))
		rng.Shuffle(len(p.Tasks), func(i, j int) { p.Tasks[i], p.Tasks[j] = p.Tasks[j], p.Tasks[i] })
		slices.Reverse(p.Links)
		slices.Reverse(p.Resources)
		for j := range p.Tasks {
			task := &p.Tasks[j]
			task.ID = "other " + task.ID
			task.Duration = scale * task.Duration
			task.Release = scale * task.Release
			if task.Deviation != nil {
				*task.Deviation *= scale
			}
		}
		for k, l := range p.Links {
			p.Links[k] = project.Link{From: "other " + l.From, To: "other " + l.To, Type: l.Type, Lag: scale * l.Lag}
		}
		if got := optimum(t, p, solver.Options{Budget: new(2)}); got.Objective != want.Objective || *got.Deadline != scale**want.Deadline {
			t.Errorf("%v within %v, want %v within %v", got.Objective, got.Deadline, want.Objective, scale**want.Deadline)
		}
	})
}

func TestMoreBudgetNeverHelps(t *testing.T) {
	forFeasible(t, func(t *testing.T, _ uint64, p *project.Project) {
		var makespans, weights []project.Decimal
		for _, budget := range []int{0, 1, 2, 4, solver.AllTasks} {
			makespans = append(makespans, optimum(t, p, solver.Options{Problem: project.Adjustable, Budget: &budget}).Objective)
		}
		for _, budget := range []int{2, 1, 0} {
			weights = append(weights, optimum(t, p, solver.Options{Budget: &budget, Deadline: solver.Deadline(makespans[2].String())}).Objective)
		}
		if !slices.IsSorted(makespans) || !slices.IsSorted(weights) {
			t.Errorf("makespans by rising budget %v, weights by falling budget %v", makespans, weights)
		}
	})
}

func TestLaterDeadlineNeverAnchorsLess(t *testing.T) {
	forFeasible(t, func(t *testing.T, _ uint64, p *project.Project) {
		var weights []project.Decimal
		for _, deadline := range []solver.Deadline{"best", "best+5%", "best+12.5%", "best+1000%"} {
			weights = append(weights, optimum(t, p, solver.Options{Budget: new(2), Deadline: deadline}).Objective)
		}
		if !slices.IsSorted(weights) {
			t.Errorf("weights by deadline: %v", weights)
		}
	})
}

func TestStaticIsDeterministicWithLongestDurations(t *testing.T) {
	forFeasible(t, func(t *testing.T, _ uint64, p *project.Project) {
		for k := range p.Links {
			p.Links[k].Type, p.Links[k].Lag = project.FS, 0
		}
		roundUp := project.Assumptions{RoundUp: true}
		want := optimum(t, p, solver.Options{Problem: project.Static, Assumptions: roundUp}).Objective
		longest, err := p.Resolve(roundUp)
		if err != nil {
			t.Fatal(err)
		}
		for j, task := range longest.Tasks {
			longest.Tasks[j].Duration += *task.Deviation
		}
		if got := optimum(t, longest, solver.Options{Problem: project.Adjustable, Budget: new(0)}).Objective; got != want {
			t.Errorf("deterministic %v, static %v", got, want)
		}
	})
}
