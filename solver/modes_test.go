package solver_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

type amounts = map[string]project.Decimal

// twoShifts is the project of docs/modes.md.
func twoShifts() *project.Project {
	return &project.Project{
		Resources: []project.Resource{{ID: "crew", Capacity: 4 * day}, {ID: "money", Capacity: 50 * day, Consumed: true}},
		Tasks: []project.Task{
			{ID: "A", Modes: []project.Mode{
				{ID: "days", Duration: 6 * day, Deviation: new(3 * day), Uses: amounts{"crew": 2 * day}},
				{ID: "two shifts", Duration: 3 * day, Deviation: new(day), Uses: amounts{"crew": 4 * day, "money": 30 * day}},
			}},
			{ID: "B", Duration: 2 * day, Uses: amounts{"crew": 2 * day, "money": 10 * day}},
		},
	}
}

func withCapacity(id string, capacity project.Decimal) project.Assumptions {
	return project.Assumptions{Capacities: amounts{id: capacity * project.One}}
}

func TestVerifierChecksTheModes(t *testing.T) {
	for says, spoil := range map[string]func(*project.Project, *project.Plan){
		"gives it no mode":       func(_ *project.Project, plan *project.Plan) { plan.Tasks[0].Mode = "" },
		`no mode "nights"`:       func(_ *project.Project, plan *project.Plan) { plan.Tasks[0].Mode = "nights" },
		"but it has no modes":    func(_ *project.Project, plan *project.Plan) { plan.Tasks[1].Mode = "days" },
		`settled on "days"`:      func(p *project.Project, _ *project.Plan) { p.Tasks[0].Mode = "days" },
		"consume 40 of resource": func(p *project.Project, _ *project.Plan) { p.Resources[1].Capacity = 39 * day },
		"said to consume 10":     func(_ *project.Project, plan *project.Plan) { plan.Consumed["money"] = 10 * day },
		"invalid plan":           func(_ *project.Project, plan *project.Plan) { plan.Tasks[0].Mode, plan.Consumed = "days", nil },
	} {
		p := twoShifts()
		plan := mustSolve(t, p, solver.Options{Problem: project.Adjustable, Budget: new(1)})
		wantOptimum(t, plan, 6*day, true)
		spoil(p, plan)
		wantWords(t, says, fmt.Sprint(verify.Plan(p, plan)), says, "")
	}
}

func TestModeThatNeverFitsIsNamed(t *testing.T) {
	for id, capacity := range (amounts{"crew": 3, "money": 20}) {
		plan := mustSolve(t, twoShifts(), solver.Options{Assumptions: withCapacity(id, capacity)})
		wantWords(t, id, fmt.Sprint(plan.Tasks[0].Mode, plan.Warnings), `days[|mode "two shifts" of task A|`+id, "")
	}
}

func TestTooLittleToConsume(t *testing.T) {
	plan := mustSolve(t, twoShifts(), solver.Options{Assumptions: withCapacity("money", 9)})
	wantOptimum(t, plan, 0, false)
	wantWords(t, "one resource", plan.Message, "at least 10 of resource money, whose capacity is 9", "")

	p := &project.Project{Resources: []project.Resource{
		{ID: "cash", Capacity: 5 * day, Consumed: true}, {ID: "credit", Capacity: 5 * day, Consumed: true},
	}}
	for _, id := range []string{"A", "B", "C"} {
		p.Tasks = append(p.Tasks, project.Task{ID: id, Modes: []project.Mode{
			{ID: "buy", Duration: day, Uses: amounts{"cash": 4 * day}}, {ID: "borrow", Duration: day, Uses: amounts{"credit": 4 * day}},
		}})
	}
	plan, _ = certify(t, p, mustSolve(t, p, solver.Options{}), solver.Options{})
	wantOptimum(t, plan, 0, false)
	wantWords(t, "two resources", plan.Message, "cash (5), credit (5) together", "")
}

func TestWhatCannotChooseModesSaysSo(t *testing.T) {
	for _, opts := range []solver.Options{{Method: solver.BestRule}, {Deadline: "bestrule+1"}} {
		if _, err := solver.Solve(t.Context(), twoShifts(), opts); !errors.Is(err, solver.ErrOptions) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
}

func TestLimitOnModes(t *testing.T) {
	p := &project.Project{Tasks: []project.Task{{ID: "A"}}}
	for k := range limits.Modes {
		p.Tasks[0].Modes = append(p.Tasks[0].Modes, project.Mode{ID: fmt.Sprint(k), Duration: project.Decimal(30-k) * day})
	}
	plan, _ := certify(t, p, mustSolve(t, p, solver.Options{Problem: project.Adjustable, Budget: new(0)}), solver.Options{})
	wantOptimum(t, plan, (31-limits.Modes)*day, true)
	p.Tasks[0].Modes = append(p.Tasks[0].Modes, project.Mode{ID: "more"})
	_, err := solver.Solve(t.Context(), p, solver.Options{})
	wantWords(t, "one more", fmt.Sprint(err), "task A|21 modes are more than the limit of 20", "")
}

func TestBegunWorkKeepsItsMode(t *testing.T) {
	p := twoShifts()
	old := mustSolve(t, p, solver.Options{Assumptions: withCapacity("money", 35)})
	p.Tasks[0].Remaining = new(5 * day)
	_, err := solver.Solve(t.Context(), p, solver.Options{})
	wantWords(t, "without a plan", fmt.Sprint(err), "task A|keeps its mode", "")
	plan := mustReplan(t, p, old, solver.Options{Assumptions: withCapacity("money", 50)})
	if plan.Tasks[0].Mode != "days" || plan.WorstCaseMakespan != 8*day || verify.Plan(p, plan) != nil {
		t.Errorf("got %+v", plan)
	}
	p.Tasks[0].Remaining, p.Tasks[0].Done, p.Tasks[0].Mode = nil, true, "two shifts"
	if plan := mustSolve(t, p, solver.Options{}); plan.Consumed["money"] != 40*day {
		t.Errorf("finished work and B consume %v, want 40", plan.Consumed)
	}
}

// A link from finished work to a task's finish is a release that depends on the mode.
func TestReleaseByMode(t *testing.T) {
	p := twoShifts()
	p.Tasks = append(p.Tasks, project.Task{ID: "C", Duration: day, Done: true})
	p.Links = []project.Link{{From: "C", To: "A", Type: project.FF, Lag: 9 * day}}
	plan, _ := certify(t, p, mustSolve(t, p, solver.Options{Problem: project.Adjustable, Budget: new(1)}), solver.Options{})
	if plan.Objective != 10*day || plan.Tasks[0].Start != 6*day {
		t.Errorf("got %+v", plan)
	}
}

// The blend of two stocks, and sets of several tasks, need more than a tiny project.
func TestCertificatesOfContestedModes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(9) {
		p := testkit.ContestedModes(seed, 10, 10)
		problem := []project.Problem{project.Adjustable, project.Anchor, project.Static}[seed%3]
		plan := mustSolve(t, p, solver.Options{Problem: problem, Budget: new(1 + int(seed%2)), Workers: 2})
		if certified, _ := certify(t, p, plan, solver.Options{}); certified != plan || plan.Stopped != project.StopProof {
			t.Errorf("seed %d: it is not proven", seed)
		}
		if plan.Found() {
			wantNoProofOfMore(t, p, *plan)
		}
	}
}

// Breeding, windows and sweeps do the work here. They panic, or the verifier objects, if they lose track of a mode.
func TestModesOnALargerProject(t *testing.T) {
	t.Parallel()
	for seed, budget := range []int{2, 40} {
		p := testkit.ContestedModes(uint64(seed), 70, 50)
		if seed == 0 {
			dated := site(nil)
			p.Calendar, p.Calendars = dated.Calendar, dated.Calendars
			p.Resources[0].Periods = &project.Periods{{From: "2027-03-15", To: "2027-03-19", Capacity: 3 * day}}
			for j := 0; j < len(p.Tasks); j += 3 {
				p.Tasks[j].Calendar, p.Links[j/2].Type = "daily", project.FF
			}
		}
		opts := solver.Options{Budget: &budget, Deadline: "best+10%", Method: solver.Heuristic, Workers: 1, NodeLimit: 4000}
		plan := mustSolve(t, p, opts)
		if !plan.Found() {
			t.Errorf("seed %d: %s", seed, plan.Message)
		}
	}
}

func TestSpendFrontierMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range uint64(50) {
		p, budget := randomWithModes(seed), int(seed%4)
		if p == nil || !slices.ContainsFunc(p.Resources, func(r project.Resource) bool { return r.ID == "N0" }) {
			continue
		}
		plans, err := solver.SpendFrontier(t.Context(), p, "n0", solver.Options{Budget: &budget, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, plan := range plans {
			if plan.Status == project.Optimal {
				certify(t, p, plan, solver.Options{})
				got = append(got, fmt.Sprint(plan.Consumed["N0"], plan.WorstCaseMakespan))
			}
		}
		if want := stepsOfSpending(p, budget); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %q, want %q", seed, got, want)
		}
	}
}

// stepsOfSpending tries every amount of N0, and lists those at which the finish falls.
func stepsOfSpending(p *project.Project, budget int) (steps []string) {
	poorer := *p
	poorer.Resources = slices.Clone(p.Resources)
	stock := &poorer.Resources[slices.IndexFunc(p.Resources, func(r project.Resource) bool { return r.ID == "N0" })]
	best, choices, most := project.Decimal(project.Never), 0, stock.Capacity
	for stock.Capacity = 0; stock.Capacity <= most; stock.Capacity += project.One / 2 {
		if len(testkit.Choices(&poorer)) == choices {
			continue
		}
		choices = len(testkit.Choices(&poorer))
		if least, found := testkit.EnumerateModes(&poorer, budget, nil).Least(project.Adjustable); found && least.Finish < best {
			best = least.Finish
			steps = append(steps, fmt.Sprint(stock.Capacity, least.Makespan))
		}
	}
	return steps
}

func TestReplanWithModesMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	refused := 0
	for seed := range uint64(60) {
		p := randomWithModes(seed)
		if p == nil {
			continue
		}
		old := mustSolve(t, p, solver.Options{Budget: new(int(seed % 2)), Deadline: "best+2", Workers: 1})
		c := change{p: p, old: old, opts: solver.Options{Budget: new(1 + int(seed%4)/2), Workers: 1}, promised: map[int]project.Decimal{}}
		for j, planned := range old.Tasks {
			for k := range p.Tasks[j].Modes {
				if m := &p.Tasks[j].Modes[k]; m.Duration > 0 && (j+k)%2 == 0 {
					m.Duration += 4 * project.One
				}
			}
			if planned.Anchored && p.Calendar != nil {
				c.promised[j] = testkit.HourOf(p, planned.StartDate)
			} else if planned.Anchored {
				c.promised[j] = planned.Start
			}
		}
		if !old.Found() {
			continue
		}
		c.outcomes = testkit.EnumerateModes(p, *c.opts.Budget, c.promised)
		_, err := solver.Replan(t.Context(), p, old, c.opts)
		if err != nil && strings.Contains(err.Error(), "no length in only some of its modes") {
			refused++
			continue
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { c.wantBest(t, nil) })
	}
	if refused != 1 {
		t.Errorf("%d re-plans were refused, want one", refused)
	}
}
