package verify

import (
	"errors"
	"go/build"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

const one = project.One

// pump returns a small project and a valid plan for it.
func pump() (*project.Project, *project.Plan) {
	p := &project.Project{
		Resources: []project.Resource{{ID: "crew", Capacity: 3 * one}},
		Tasks: []project.Task{
			{ID: "A", Name: "Drain", Duration: 4 * one, Deviation: new(3 * one / 2), Uses: map[string]project.Decimal{"crew": 2 * one}},
			{ID: "B", Duration: 2 * one, Uses: map[string]project.Decimal{"crew": 2 * one}, Weight: new(int64(3)), Due: new(12 * one)},
		},
		Links: []project.Link{{From: "A", To: "B", Type: project.SS, Lag: one}},
	}
	return p, &project.Plan{
		Problem: project.Anchor, Budget: 1, Status: project.Optimal, Objective: one, Bound: one,
		Deadline: new(15 * one / 2), WorstCaseMakespan: 15 * one / 2, BaselineMakespan: 6 * one,
		Tasks:    []project.PlannedTask{{ID: "A", Anchored: true}, {ID: "B", Start: 4 * one, WorstStart: 11 * one / 2}},
		Sequence: [][2]string{{"A", "B"}},
	}
}

type (
	proj = *project.Project
	plan = *project.Plan
)

func TestRejectsEachCorruption(t *testing.T) {
	for want, corrupt := range map[string]func(proj, plan){
		`status "infeasible" carries no plan`:     func(_ proj, l plan) { l.Status = project.Infeasible },
		`problem "robust" is not`:                 func(_ proj, l plan) { l.Problem = "robust" },
		"budget -1 is negative":                   func(_ proj, l plan) { l.Budget = -1 },
		"needs a deadline":                        func(_ proj, l plan) { l.Deadline = nil },
		`task "Z" is not in the project`:          func(_ proj, l plan) { l.Tasks[1].ID = "Z" },
		"task A (Drain): the plan lists it twice": func(_ proj, l plan) { l.Tasks[1].ID = "A" },
		"task B: the plan leaves it out":          func(_ proj, l plan) { l.Tasks = l.Tasks[:1] },

		`the sequence names task "Z"`:        func(_ proj, l plan) { l.Sequence[0][0] = "Z" },
		"cycle: A (Drain) -> B -> A (Drain)": func(_ proj, l plan) { l.Sequence[0] = [2]string{"B", "A"} },
		"cycle: B -> B":                      func(_ proj, l plan) { l.Sequence[0][0] = "B" },
		"tasks A (Drain), B can run at once": func(_ proj, l plan) { l.Sequence = nil },
		"need 4 of resource crew, whose capacity is 3": func(p proj, l plan) {
			l.Sequence, p.Links[0] = nil, project.Link{From: "A", To: "B", Lag: -one / 1000}
		},

		"task A (Drain): it starts at -1, before its release at 0": func(_ proj, l plan) { l.Tasks[0].Start = -one },
		"task B: it starts at 4, before its release at 5":          func(p proj, _ plan) { p.Tasks[1].Release = 5 * one },
		"task B: it starts at 3.999999, but the sequence arc":      func(_ proj, l plan) { l.Tasks[1].Start-- },
		"the link from A (Drain) holds it back until 5":            func(p proj, _ plan) { p.Links[0].Lag = 5 * one },
		"task B: its start 9223372036854.775807 is too large":      func(_ proj, l plan) { l.Tasks[1].Start = math.MaxInt64 },
		"task B: its worst finish is too large": func(_ proj, l plan) {
			l.Tasks[1].Start, l.BaselineMakespan = maxTime, maxTime+2*one
		},

		"task B: its worst-case start is given as 5, but it is 5.5": func(_ proj, l plan) { l.Tasks[1].WorstStart = 5 * one },
		"task B: its worst-case start is given as 5.5, but it is 4": func(_ proj, l plan) { l.Budget = 0 },
		"task B: it is marked anchored, but its start can slip":     func(_ proj, l plan) { l.Tasks[1].Anchored = true },
		"task A (Drain): it is not marked anchored":                 func(_ proj, l plan) { l.Tasks[0].Anchored = false },
		"task B: it must be anchored":                               func(p proj, _ plan) { p.Tasks[1].MustAnchor = true },
		"task B: a static plan anchors every task":                  func(_ proj, l plan) { l.Problem = project.Static },
		"task B: it can finish at 7.5, after its due time 7":        func(p proj, _ plan) { p.Tasks[1].Due = new(7 * one) },
		"task B: it can start at 5.5, after its start-by time 5":    func(p proj, _ plan) { p.Tasks[1].StartBy = new(5 * one) },
		"task B: it can finish at 7.5, after the deadline 7.499999": func(_ proj, l plan) { *l.Deadline-- },
		"the last task, B, can finish at 8.5":                       func(_ proj, l plan) { l.Budget = math.MaxInt },
		"the last task, B, can finish at 8":                         func(_ proj, l plan) { l.Assumptions.Deviation = new(100 * one) },
		"worst-case makespan is given as 8":                         func(_ proj, l plan) { l.WorstCaseMakespan = 8 * one },
		"baseline makespan is given as 5":                           func(_ proj, l plan) { l.BaselineMakespan = 5 * one },

		"the anchored weight is 1":           func(_ proj, l plan) { l.Objective, l.Bound = 4*one, 4*one },
		"but the worst-case makespan is 7.5": func(_ proj, l plan) { l.Problem = project.Adjustable },
		"the bound 0 is below":               func(_ proj, l plan) { l.Bound = 0 },
		"the deadline bound 8 is above":      func(_ proj, l plan) { l.DeadlineBound = new(8 * one) },
		"the bound 8 is above": func(_ proj, l plan) {
			l.Problem = project.Adjustable
			l.Objective = l.WorstCaseMakespan
			l.Bound = 8 * one
		},
		"the status is optimal with objective 1 and bound 2":  func(_ proj, l plan) { l.Bound = 2 * one },
		"the status is feasible with objective 1 and bound 1": func(_ proj, l plan) { l.Status = project.Feasible },

		`there is no resource "crane"`: func(_ proj, l plan) { l.Assumptions.IgnoreResources = []string{"crane"} },
		"whose capacity is 1":          func(_ proj, l plan) { l.Assumptions.Capacities = map[string]project.Decimal{"crew": one} },
	} {
		p, l := pump()
		corrupt(p, l)
		if err := Plan(p, l); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a rejection with %q", err, want)
		}
	}
}

func TestAcceptsValidVariants(t *testing.T) {
	for name, change := range map[string]func(proj, plan){
		"as it is":             func(proj, plan) {},
		"tasks in other order": func(_ proj, l plan) { slices.Reverse(l.Tasks) },
		"an implied arc":       func(p proj, _ plan) { p.Links[0] = project.Link{From: "A", To: "B"} },
		"a repeated arc":       func(_ proj, l plan) { l.Sequence = append(l.Sequence, l.Sequence[0]) },
		"a later baseline":     func(_ proj, l plan) { l.Tasks[1].Start, l.BaselineMakespan = 9*one/2, 13*one/2 },
		"an open gap":          func(_ proj, l plan) { l.Status, l.Bound = project.Feasible, 4*one },
		"soft dates":           func(p proj, l plan) { p.Tasks[1].MustAnchor, l.Assumptions.SoftDates = true, true },
		"a raised capacity": func(p proj, l plan) {
			p.Resources[0].Capacity, l.Assumptions.Capacities = one, map[string]project.Decimal{"crew": 2 * one}
		},
	} {
		p, l := pump()
		change(p, l)
		if err := Plan(p, l); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestFaultyProjectIsNoRejection(t *testing.T) {
	p, l := pump()
	if err := Plan(p, nil); !errors.Is(err, ErrInvalid) {
		t.Errorf("no plan: got %v", err)
	}
	p.Tasks[0].Duration = -one
	for _, p := range []proj{p, nil} {
		err := Plan(p, l)
		if _, ok := errors.AsType[*project.Error](err); !ok || errors.Is(err, ErrInvalid) {
			t.Errorf("got %v, want a fault of the project", err)
		}
	}
}

func TestSharesNoCodeWithTheSolver(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/anchorplan/anchorplan/"
	allowed := []string{"project", "internal/limits", "internal/phrase", "internal/worktime"}
	for _, path := range pkg.Imports {
		if strings.Contains(path, ".") && !slices.Contains(allowed, strings.TrimPrefix(path, module)) {
			t.Errorf("the verifier imports %s", path)
		}
	}
	for _, name := range pkg.GoFiles {
		if text, err := os.ReadFile(name); err != nil || strings.Contains(string(text), "project.Compile") {
			t.Errorf("%s is unreadable or uses the compiled form: %v", name, err)
		}
	}
}
