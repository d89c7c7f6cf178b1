package solver_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/internal/breaks"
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
		opts := solver.Options{Budget: &budget, Workers: 1 + 2*int(seed%2)}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			check(t, tinyCase{p, opts, testkit.Enumerate(resolved, budget)})
		})
		for name, dated := range map[string]*project.Project{
			"dated": testkit.RandomDated(seed, 2+int(seed%4)), "edges": testkit.RandomEdges(seed, 2+int(seed%3)),
		} {
			if name == "dated" && seed%2 == 0 {
				continue
			}
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				check(t, tinyCase{dated, opts, testkit.Enumerate(dated, budget)})
			})
		}
		if modal := randomWithModes(seed / modesEvery); seed%modesEvery == 0 && modal != nil {
			opts.Workers = 1 + 2*int(seed/modesEvery%2)
			t.Run(fmt.Sprint("modes", seed/modesEvery), func(t *testing.T) {
				check(t, tinyCase{modal, opts, testkit.EnumerateModes(modal, budget, nil)})
			})
		}
	}
}

// modesEvery is the number of seeds for each project with modes, whose exhaustive search takes longer.
const modesEvery = 8

// randomWithModes returns nil for a project that is refused for a link to the finish of a task that may have no length.
func randomWithModes(seed uint64) *project.Project {
	random := []func(uint64, int) *project.Project{
		testkit.Random, testkit.RandomEdges, testkit.Random, testkit.RandomDated, testkit.RandomEdges,
	}
	p := testkit.WithModes(seed, random[seed%5](seed, 2+int(seed%3)))
	if _, _, err := breaks.Compile(testkit.Resolve(p)); err != nil {
		return nil
	}
	return p
}

// weightWithin returns the optimum for the deadline of a plan.
func (c tinyCase) weightWithin(plan *project.Plan) int64 {
	weight, _ := c.outcomes.Weight(*plan.Deadline)
	if plan.DeadlineDate != "" {
		weight, _ = c.outcomes.WeightBy(testkit.HourOf(c.p, plan.DeadlineDate))
	}
	return weight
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
			optimum, feasible := c.outcomes.Least(c.opts.Problem)
			plan := mustSolve(t, c.p, c.opts)
			wantOptimum(t, plan, optimum.Makespan, feasible)
			if feasible && plan.WorstCaseMakespan > 0 && testkit.FinishOf(c.p, plan) != optimum.Finish {
				t.Errorf("%s: it ends on %s, want %s", plan.Problem, plan.WorstCaseFinish, testkit.DateOf(c.p, optimum.Finish))
			}
		}
	})
}

func TestAnchoredWeightMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 500, func(t *testing.T, c tinyCase) {
		best, feasible := c.outcomes.Least(project.Adjustable)
		least := best.Makespan
		weight, _ := c.outcomes.WeightBy(best.Finish)
		wantOptimum(t, mustSolve(t, c.p, c.opts), project.Decimal(weight)*project.One, feasible)
		for _, deadline := range []project.Decimal{max(0, least-project.One/1000), least + project.One, least + 5*project.One/2} {
			c.opts.Deadline = solver.Deadline(deadline.String())
			weight, feasible := c.outcomes.Weight(deadline)
			wantOptimum(t, mustSolve(t, c.p, c.opts), project.Decimal(weight)*project.One, feasible)
		}
		for _, by := range c.datesAround(best.Finish) {
			c.opts.Deadline = solver.Deadline(testkit.DateOf(c.p, by))
			weight, feasible := c.outcomes.WeightBy(by)
			wantOptimum(t, mustSolve(t, c.p, c.opts), project.Decimal(weight)*project.One, feasible)
		}
	})
}

// datesAround returns some hours near a finish to try as deadlines, if the project has a calendar.
func (c tinyCase) datesAround(finish project.Decimal) []project.Decimal {
	if c.p.Calendar == nil || finish == 0 {
		return nil
	}
	return []project.Decimal{finish - project.One, finish, finish + 7*project.One}
}

func TestFractionsOfADayGiveTheSameDates(t *testing.T) {
	t.Parallel()
	for seed := range uint64(300) {
		p, opts := testkit.RandomEdges(seed, 2+int(seed%4)), solver.Options{Budget: new(int(seed % 3)), Workers: 1}
		hours, days := mustSolve(t, p, opts), mustSolve(t, testkit.InDays(p), opts)
		if days.Status != hours.Status || days.Objective != hours.Objective || days.WorstCaseFinish != hours.WorstCaseFinish {
			t.Errorf("seed %d: in days it is %s, %v by %s; in hours %s, %v by %s",
				seed, days.Status, days.Objective, days.WorstCaseFinish, hours.Status, hours.Objective, hours.WorstCaseFinish)
		}
	}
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
			weight := c.weightWithin(plan)
			wantOptimum(t, plan, project.Decimal(weight)*project.One, true)
			if sooner, found := c.outcomes.WeightBy(testkit.FinishOf(c.p, plan) - 1); found && sooner != previous {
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
			if c.opts.Method == solver.BestRule && c.p.HasModes() {
				continue
			}
			plan := mustSolve(t, c.p, c.opts)
			if plan.Status == project.Infeasible && feasible {
				t.Errorf("%s calls a feasible project infeasible", c.opts.Method)
			}
			if !plan.Found() {
				continue
			}
			if weight := c.weightWithin(plan); plan.Bound < project.Decimal(weight)*project.One || *plan.DeadlineBound > least {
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
		c.opts.Start, c.opts.Deadline = first, solver.Deadline(cmp.Or(first.DeadlineDate, first.Deadline.String()))
		for _, c.opts.FixSequence = range []bool{false, true} {
			wantOptimum(t, mustSolve(t, c.p, c.opts), first.Objective, true)
		}
	})
}
