package solver_test

import (
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// tinyCase is a random project with the outcomes of an exhaustive search.
type tinyCase struct {
	p        *project.Project
	opts     solver.Options
	outcomes testkit.Outcomes
}

func forTinyCases(t *testing.T, count uint64, check func(t *testing.T, c tinyCase)) {
	t.Helper()
	if testing.Short() {
		count /= 40
	}
	for seed := range count {
		p, budget := testkit.Random(seed, 2+int(seed%5)), []int{1, 2, 0, 1, 3, 2, solver.AllTasks}[seed%7]
		resolved, err := p.Resolve(project.Assumptions{})
		if err != nil {
			t.Fatal(err)
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			check(t, tinyCase{p, solver.Options{Budget: &budget, Workers: 1 + 2*int(seed%2)}, testkit.Enumerate(resolved, budget)})
		})
		if seed%3 == 0 {
			continue
		}
		dated := testkit.RandomDated(seed, 2+int(seed%4))
		t.Run(fmt.Sprint("dated", seed), func(t *testing.T) {
			check(t, tinyCase{dated, solver.Options{Budget: &budget, Workers: 1 + 2*int(seed%2)}, testkit.Enumerate(dated, budget)})
		})
	}
}

func mustSolve(t testing.TB, p *project.Project, opts solver.Options) *project.Plan {
	t.Helper()
	plan, err := solver.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func wantOptimum(t *testing.T, plan *project.Plan, optimum project.Decimal, feasible bool) {
	t.Helper()
	if !feasible && plan.Status != project.Infeasible {
		t.Errorf("%s: status %s, want infeasible", plan.Problem, plan.Status)
	}
	if feasible && (plan.Status != project.Optimal || plan.Objective != optimum) {
		t.Errorf("%s: %s %v (%s), want optimal %v", plan.Problem, plan.Status, plan.Objective, plan.Message, optimum)
	}
}

func TestMakespansMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 500, func(t *testing.T, c tinyCase) {
		for _, c.opts.Problem = range []project.Problem{project.Adjustable, project.Static} {
			optimum, feasible := c.outcomes.Makespan(c.opts.Problem)
			wantOptimum(t, mustSolve(t, c.p, c.opts), optimum, feasible)
		}
	})
}

func TestAnchoredWeightMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 500, func(t *testing.T, c tinyCase) {
		least, feasible := c.outcomes.Makespan(project.Adjustable)
		weight, _ := c.outcomes.Weight(least)
		wantOptimum(t, mustSolve(t, c.p, c.opts), project.Decimal(weight)*project.One, feasible)
		for _, deadline := range []project.Decimal{max(0, least-project.One/1000), least + project.One, least + 5*project.One/2} {
			c.opts.Deadline = solver.Deadline(deadline.String())
			weight, feasible := c.outcomes.Weight(deadline)
			wantOptimum(t, mustSolve(t, c.p, c.opts), project.Decimal(weight)*project.One, feasible)
		}
	})
}

func TestFrontierMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 300, func(t *testing.T, c tinyCase) {
		plans, err := solver.Frontier(t.Context(), c.p, c.opts)
		if err != nil {
			t.Fatal(err)
		}
		previous := int64(-1)
		for _, plan := range plans {
			if len(c.outcomes.All) == 0 {
				wantOptimum(t, plan, 0, false)
				return
			}
			weight, _ := c.outcomes.Weight(*plan.Deadline)
			wantOptimum(t, plan, project.Decimal(weight)*project.One, true)
			if sooner, found := c.outcomes.Weight(*plan.Deadline - 1); found && sooner != previous {
				t.Errorf("a weight of %d is possible before %v, but the point before has %d", sooner, *plan.Deadline, previous)
			}
			previous = weight
		}
		if most, _ := c.outcomes.Weight(1000 * project.One); previous != most {
			t.Errorf("the frontier ends at %d, want %d", previous, most)
		}
	})
}

func TestHeuristicsNeverOverclaim(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 200, func(t *testing.T, c tinyCase) {
		least, feasible := c.outcomes.Makespan(project.Adjustable)
		c.opts.NodeLimit = 200
		for _, c.opts.Method = range []solver.Method{solver.BestRule, solver.Heuristic} {
			plan := mustSolve(t, c.p, c.opts)
			if plan.Status == project.Infeasible && feasible {
				t.Errorf("%s calls a feasible project infeasible", c.opts.Method)
			}
			if !plan.Found() {
				continue
			}
			if weight, _ := c.outcomes.Weight(*plan.Deadline); plan.Bound < project.Decimal(weight)*project.One || *plan.DeadlineBound > least {
				t.Errorf("%s: bounds %v and %v cut off the optima %d and %v", c.opts.Method, plan.Bound, *plan.DeadlineBound, weight, least)
			}
		}
	})
}

// A plan names no period, so a solve that starts from it must find those arcs again.
func TestOptimalPlanStaysOptimalWithItsSequenceFixed(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 200, func(t *testing.T, c tinyCase) {
		first := mustSolve(t, c.p, c.opts)
		if !first.Found() {
			return
		}
		c.opts.Start, c.opts.Deadline = first, solver.Deadline(first.Deadline.String())
		for _, c.opts.FixSequence = range []bool{false, true} {
			wantOptimum(t, mustSolve(t, c.p, c.opts), first.Objective, true)
		}
	})
}
