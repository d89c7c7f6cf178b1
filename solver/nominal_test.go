package solver_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// underNominalDeadlines returns the case under some nominal deadlines, at and just before the ends of its baselines.
func (c tinyCase) underNominalDeadlines() (cases []tinyCase) {
	if len(c.outcomes.All) == 0 {
		return nil
	}
	sorted := slices.Clone(c.outcomes.All)
	slices.SortStableFunc(sorted, func(a, b testkit.Outcome) int { return int(a.NominalFinish - b.NominalFinish) })
	add := func(deadline string, keep func(testkit.Outcome) bool) {
		next := c
		next.opts.NominalDeadline, next.outcomes = solver.Deadline(deadline), c.outcomes.Where(keep)
		cases = append(cases, next)
	}
	for k, at := range []testkit.Outcome{sorted[0], sorted[len(sorted)/2], sorted[len(sorted)-1]} {
		latest := max(0, at.NominalMakespan-project.Decimal(k/2)*project.One/1000)
		latest -= latest % (project.One / 1000)
		add(latest.String(), func(out testkit.Outcome) bool { return out.NominalMakespan <= latest })
		if by := at.NominalFinish - project.Decimal(min(k, 1))*project.One; c.p.Calendar != nil && by > 0 {
			add(testkit.DateOf(c.p, by), func(out testkit.Outcome) bool { return out.NominalFinish <= by })
		}
	}
	return cases
}

// hasSlippingMilestone reports whether a start moves within one break, which can leave a plan unproven.
func hasSlippingMilestone(plan *project.Plan) bool {
	return slices.ContainsFunc(plan.Tasks, func(t project.PlannedTask) bool { return !t.Anchored && !t.Done && t.Start == t.WorstStart })
}

func (c tinyCase) checkAllProblems(t *testing.T) {
	t.Helper()
	for _, c.opts.Problem = range []project.Problem{project.Adjustable, project.Static} {
		optimum, feasible := c.outcomes.Least(c.opts.Problem)
		plan, _ := certify(t, c.p, mustSolve(t, c.p, c.opts), c.opts)
		wantOptimum(t, plan, optimum.Makespan, feasible)
		if feasible && plan.WorstCaseMakespan > 0 && testkit.FinishOf(c.p, plan) != optimum.Finish {
			t.Errorf("%s: it ends on %s, want %s", plan.Problem, plan.WorstCaseFinish, testkit.DateOf(c.p, optimum.Finish))
		}
	}
	c.opts.Problem = project.Anchor
	for _, c.opts.Deadline = range []solver.Deadline{"best", "best+40%"} {
		plan, _ := certify(t, c.p, mustSolve(t, c.p, c.opts), c.opts)
		if !plan.Found() {
			wantOptimum(t, plan, 0, len(c.outcomes.All) > 0)
			continue
		}
		weight := project.Decimal(c.weightWithin(plan)) * project.One
		if !hasSlippingMilestone(plan) || plan.Bound < weight || plan.Objective > weight {
			wantOptimum(t, plan, weight, true)
		}
	}
}

func TestNominalDeadlineMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 20, func(t *testing.T, c tinyCase) {
		for _, limited := range c.underNominalDeadlines() {
			limited.checkAllProblems(t)
			if t.Failed() {
				t.Fatalf("with the nominal deadline %s", limited.opts.NominalDeadline)
			}
		}
	})
}

func TestBestNominalDeadlineAndItsFrontier(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 40, func(t *testing.T, c tinyCase) {
		c.opts.NominalDeadline = "best"
		plans, err := solver.Frontier(t.Context(), c.p, c.opts)
		if err != nil {
			t.Fatal(err)
		}
		first, last := plans[0], plans[len(plans)-1]
		least, feasible := c.outcomes.Makespan(project.Adjustable)
		if first.Found() != feasible || first.WorstCaseMakespan != least {
			t.Fatalf("the first point is %s with a makespan of %v, want %v", first.Status, first.WorstCaseMakespan, least)
		}
		if !feasible || slices.ContainsFunc(plans, hasSlippingMilestone) {
			return
		}
		c.outcomes = c.outcomes.Where(func(out testkit.Outcome) bool {
			if first.NominalDeadlineDate != "" {
				return out.NominalFinish <= testkit.HourOf(c.p, first.NominalDeadlineDate)
			}
			return out.NominalMakespan <= *first.NominalDeadline
		})
		for _, plan := range plans {
			wantOptimum(t, plan, project.Decimal(c.weightWithin(plan))*project.One, true)
		}
		most, _ := c.outcomes.Weight(1000 * project.One)
		wantOptimum(t, last, project.Decimal(most)*project.One, true)
	})
}

func twoInARow() *project.Project {
	return &project.Project{
		Tasks: []project.Task{{ID: "A", Duration: 4 * day}, {ID: "B", Duration: 2 * day}}, Links: []project.Link{{From: "A", To: "B"}},
	}
}

func TestNominalDeadlineIsRecordedAndVerified(t *testing.T) {
	p := twoInARow()
	plan := mustSolve(t, p, solver.Options{Deadline: "20", NominalDeadline: "8"})
	if plan.Objective != 2*project.One || *plan.NominalDeadline != 8*day || plan.Format != "anchorplan/plan/3" {
		t.Fatalf("got %+v", plan)
	}
	plan.NominalDeadline = new(7 * day)
	if err := verify.Plan(p, plan); !errors.Is(err, verify.ErrInvalid) {
		t.Errorf("a baseline past the nominal deadline gives %v", err)
	}
	again, err := solver.Replan(t.Context(), p, plan, solver.Options{NominalDeadline: "7"})
	if err != nil {
		t.Fatal(err)
	}
	wantWords(t, "replan", again.Message, "nominal deadline 7 cannot be met|earliest finish is at 8|promise", "")
}

func TestNominalDeadlineThatCannotBeMet(t *testing.T) {
	for says, opts := range map[string]solver.Options{
		"the nominal deadline 5 cannot be met|earliest finish is at 6": {NominalDeadline: "5"},
		"nominal deadline 7|before every task|baseline at 8":           {NominalDeadline: "best+1", Problem: project.Static},
	} {
		plan := mustSolve(t, twoInARow(), opts)
		wantOptimum(t, plan, 0, false)
		wantWords(t, "message", plan.Message, says, "")
	}
	for _, deadline := range []solver.Deadline{"bestrule", "-1", "soon"} {
		if _, err := solver.Solve(t.Context(), twoInARow(), solver.Options{NominalDeadline: deadline}); !errors.Is(err, solver.ErrOptions) {
			t.Errorf("%s: got %v", deadline, err)
		}
	}
}

// Sweeps and windows run only on larger projects. They panic, or the verifier objects, if they lose the limit.
func TestNominalDeadlineOnALargerProject(t *testing.T) {
	t.Parallel()
	p, err := generate.Project(generate.Spec{Tasks: 160, RS: 0.4, Seed: 3})
	if err != nil {
		t.Fatal(err)
	}
	for _, calendar := range []string{"", "daily"} {
		if calendar != "" {
			dated := site(nil)
			p.Calendar, p.Calendars = dated.Calendar, dated.Calendars
			for j := 0; j < len(p.Tasks); j += 3 {
				p.Tasks[j].Calendar = calendar
			}
		}
		plan := mustSolve(t, p, solver.Options{Deadline: "best+30%", NominalDeadline: "best+3%", Workers: 1, NodeLimit: 1000})
		if !plan.Found() || plan.BaselineMakespan > *plan.NominalDeadline {
			t.Errorf("got the status %s and a baseline of %v", plan.Status, plan.BaselineMakespan)
		}
	}
}
