package bb

import (
	"context"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func hardProject(t *testing.T) *project.Compiled {
	return generated(t, generate.Spec{Tasks: 60, NC: 1.5, RF: 1, RS: 0.2, Seed: 1})
}

func TestPanicInAWorkerIsAnError(t *testing.T) {
	calls := 0
	_, err := MinMakespan(t.Context(), hardProject(t), Options{Budget: 3, Workers: 3, Progress: func(Result) {
		calls++
		if calls > 3 { // the first calls come before the workers start
			panic("boom")
		}
	}})
	if err == nil || !strings.Contains(err.Error(), "boom") {
		t.Errorf("the error is %v, want the panic", err)
	}
}

func TestOneNodeReportsTheSimplexBound(t *testing.T) {
	c := hardProject(t)
	with, err := MinMakespan(t.Context(), c, Options{Budget: 3, Workers: 2, NodeLimit: 1})
	if err != nil {
		t.Fatal(err)
	}
	without, err := MinMakespan(t.Context(), c, Options{Budget: 3, Workers: 2, NodeLimit: 1, NoLP: true})
	if err != nil {
		t.Fatal(err)
	}
	if with.Stopped != project.StopNodes || with.Bound <= without.Bound {
		t.Errorf("stopped on %s with the bound %d, against %d without the simplex", with.Stopped, with.Bound, without.Bound)
	}
}

func TestEndedContextStillReturnsTheStart(t *testing.T) {
	c := hardProject(t)
	first, err := MinMakespan(t.Context(), c, Options{Budget: 3, NodeLimit: 1})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := MinMakespan(ctx, c, Options{Budget: 3, Starts: []Solution{first.Solution}})
	if err != nil || r.Stopped != project.StopInterrupt || r.Objective != first.Objective {
		t.Errorf("got %d, stopped on %s, error %v; want %d after an interrupt", r.Objective, r.Stopped, err, first.Objective)
	}
}

func TestOneLayerIsUsedOnlyWhenItIsExact(t *testing.T) {
	var collapsed int
	for seed := range uint64(400) {
		p := testkit.Random(seed, 5)
		resolved := testkit.Resolve(p)
		c := testkit.Compile(p)
		budget := 2 + int(seed%3)
		for _, out := range testkit.Enumerate(resolved, budget).All {
			g := goal{c: c, budget: budget, deadline: c.Horizon}
			exact := g.evaluate(Solution{Sequence: out.Sequence})
			g = g.simplest(exact.cost)
			if g.budget > 0 {
				continue
			}
			collapsed++
			if flat := g.evaluate(exact.Solution); flat == nil || flat.cost != exact.cost {
				t.Fatalf("seed %d: one layer loses a solution of cost %d", seed, exact.cost)
			}
		}
	}
	if collapsed == 0 {
		t.Error("no goal was simplified")
	}
}

// Two long tasks share a crew. A negative lag drags the second after the first,
// whose compulsory part pushes the other on by a tick, round and round.
func TestTimetablesDoNotCreepRoundACycle(t *testing.T) {
	const long = 100_000 * project.One
	crew := map[string]project.Decimal{"crew": project.One}
	certain := new(project.Decimal(0))
	c := testkit.Compile(&project.Project{
		Resources: []project.Resource{{ID: "crew", Capacity: 2 * project.One}},
		Tasks: []project.Task{
			{ID: "a", Duration: long, Deviation: certain, Uses: crew},
			{ID: "b", Duration: long, Deviation: certain, Uses: crew, Due: new(2*long - project.One)},
			{ID: "all along", Duration: 4 * long, Deviation: certain, Uses: crew, Due: new(4 * long)},
		},
		Links: []project.Link{{From: "a", To: "b", Type: project.SS, Lag: -long + project.One/1000}},
	})
	m := newModel(t.Context(), goal{c: c, deadline: c.Horizon}, style{Config: auditStyles()[0].Config, timed: true}, nil)
	m.s.AddClause(m.start[0].First.AtLeast(int64(long / c.Tick / 2)))
	m.addResources(t.Context())
	status := engine.Restarted
	for status == engine.Restarted {
		status = m.solve(engine.Limits{Work: 1e8, Decisions: 1e6})
	}
	if !m.s.Stalled() || status != engine.Unsat {
		t.Errorf("stalled is %v and the status %s, want a stall and then a refutation", m.s.Stalled(), status)
	}
}

func TestStartLosesFlowsThatNoLongerFit(t *testing.T) {
	c := testkit.Compile(testkit.Contested(1, 10))
	r, err := searchByTrees(t, goal{c: c, budget: 1, deadline: c.Horizon, enough: -1}, 1)
	if err != nil || !r.hasFlowsFor(c) {
		t.Fatalf("the flows of a result do not fit it; error %v", err)
	}
	shorter := r.Solution
	smaller := *c
	other := testkit.Compile(testkit.Contested(2, 10))
	shorter.Sequence = r.Sequence[1:]
	smaller.Capacity = []int64{1, 1}
	if shorter.hasFlowsFor(c) || r.hasFlowsFor(&smaller) || r.hasFlowsFor(other) {
		t.Error("flows pass for another sequence, other capacities or other demands")
	}
}

// The trees take turns, so the same cubes arise in every run.
func TestTreesDivideAProofAmongThem(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long, and starts no goroutine")
	}
	var splits int
	for seed := range uint64(6) {
		k := newCore(t, testkit.Contested(seed, 13), 2)
		c := padded(k.p, len(k.p.Tasks)+1)
		for g, optimum := range map[goal]int64{
			{c: c, budget: 2, deadline: c.Horizon, enough: -1}:                   k.least,
			{c: c, budget: 2, deadline: k.deadline, anchoring: true, enough: -1}: k.weight,
		} {
			ctx, b := treesOnly(t, g, 5)
			var trees []*tree
			for id := range b.opts.Workers {
				trees = append(trees, &tree{b: b, style: styleFor(b, id)})
			}
			for turn := 0; ctx.Err() == nil; turn++ {
				tr := trees[turn%len(trees)]
				if tr == trees[0] && seed%2 == 1 && tr.cube != nil {
					continue // a tree that stops must not hold the others up
				}
				tr.descend(ctx, step/10)
				if tr.cube != nil && len(tr.cube.lits) > 1 {
					splits++
				}
			}
			checkResult(t, c, b.snapshot(), nil, optimum, true)
		}
	}
	if splits < 100 {
		t.Errorf("a tree had a cube of several literals only %d times", splits)
	}
}
