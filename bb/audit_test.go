package bb

import (
	"context"
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

func generated(t testing.TB, spec generate.Spec) *project.Compiled {
	t.Helper()
	p, err := generate.Project(spec)
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Compile(p)
}

// A witness is a known solution, as values for the variables of a model.
type witness struct {
	cost          int64
	order         *flow.Order
	anchored      []bool
	start, finish [][]int64
}

// newWitness returns nil if the solution is not feasible.
func newWitness(g goal, s Solution) *witness {
	graph, _ := layered.New(g.c, s.Sequence)
	times := graph.Earliest(g.budget, s.Anchored)
	if times.Makespan() > g.deadline || times.Lateness() > 0 {
		return nil
	}
	n := g.c.Len()
	w := &witness{cost: times.Makespan(), order: flow.Closure(graph), start: make([][]int64, n), finish: make([][]int64, n)}
	if g.anchoring {
		w.cost = -times.AnchoredWeight()
	}
	baseline := make([]int64, n)
	for j := range n {
		baseline[j] = times.Baseline(j)
		w.anchored = append(w.anchored, times.Anchored(j))
	}
	for overruns := range g.budget + 1 {
		layer := graph.From(overruns, baseline)
		for j := range n {
			w.start[j] = append(w.start[j], layer.WorstStart(j))
			w.finish[j] = append(w.finish[j], layer.WorstFinish(j))
		}
	}
	return w
}

// value returns the witness's value of x, and false for a variable that it does not fix.
func (w *witness) value(m *model, x engine.Var) (int64, bool) {
	switch pair := m.pairAt(x); {
	case x == engine.True.Var():
		return 1, true
	case x == m.value && m.anchoring:
		return -w.cost - m.sureWeight, true
	case x == m.value:
		return w.cost, true
	case x >= m.named:
		return boolValue(w.order.Before(pair.From, pair.To)), pair.From != pair.To
	}
	for j := range m.c.Len() {
		switch {
		case m.start[j].First <= x && x <= m.start[j].Last():
			return w.start[j][x-m.start[j].First], true
		case m.finish[j].First <= x && x <= m.finish[j].Last():
			return w.finish[j][x-m.finish[j].First], true
		case m.anchor[j] != 0 && m.anchor[j].Var() == x:
			return boolValue(w.anchored[j]), true
		}
	}
	return 0, false
}

// breaks reports whether every literal of the clause is false in the witness.
func (w *witness) breaks(m *model, clause []engine.Lit) bool {
	for _, l := range clause {
		if value, fixed := w.value(m, l.Var()); !fixed || l.Holds(value) {
			return false
		}
	}
	return true
}

// treesOnly returns a board on which nothing but trees will search, and that never
// collapses the layers. The energy propagator always runs.
func treesOnly(t *testing.T, g goal, workers int) (context.Context, *board) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	b := newBoard(g, Options{Workers: workers})
	b.cancel = cancel
	b.treeGoal = func() goal { return b.goal }
	b.prove(-b.totalWeight)
	if !g.anchoring {
		c := undated.Least(g.c)
		bound := lp.MakespanBound(ctx, c, b.budget, lp.Options{})
		bound.Value = g.c.Horizon
		b.relaxation.Store(&relaxation{bound, c})
	}
	return ctx, b
}

// An audit counts what auditedSearch has checked.
type audit struct{ clauses, energy, timetable, curve int }

// auditedSearch solves a goal with trees alone, in turns, and returns the optimum. It
// derives each deduction of a propagator or a curve again, and checks every explanation
// and learned clause against each witness better than the incumbent.
func auditedSearch(t *testing.T, counts *audit, g goal, witnesses []*witness, styles ...style) int64 {
	t.Helper()
	ctx, b := treesOnly(t, g, len(styles))
	var trees []*tree
	for _, st := range styles {
		tr := &tree{b: b, style: st}
		tr.build(ctx)
		check := func(kind string, clause []engine.Lit) {
			counts.clauses++
			for _, w := range witnesses {
				if w.cost < b.cost() && w.breaks(tr.m, clause) {
					t.Fatalf("%s cuts off a solution of cost %d", kind, w.cost)
				}
			}
		}
		tr.m.s.Deduced = deductionChecker(t, tr.m, b.relaxation.Load(), counts)
		tr.m.s.Audit = func(premises []engine.Lit, conclusion engine.Lit) {
			clause := []engine.Lit{conclusion}
			for _, l := range premises {
				clause = append(clause, l.Not())
			}
			check("an explanation", clause)
		}
		export := tr.m.s.Learned
		tr.m.s.Learned = func(clause []engine.Lit, glue int) {
			check("a learned clause", clause)
			if export != nil {
				export(clause, glue)
			}
		}
		trees = append(trees, tr)
	}
	for turn := 0; ctx.Err() == nil; turn++ {
		if tr := trees[turn%len(trees)]; turn/len(trees)%2 == 0 {
			tr.climb(ctx, 200_000)
		} else {
			tr.descend(ctx, 200_000)
		}
	}
	return b.cost()
}

// auditStyles restart often, so that they trade clauses even on tiny problems.
func auditStyles() []style {
	config := engine.Config{Decay: 0.95, RestartUnit: 2}
	return []style{{Config: config}, {Config: config, timed: true, guided: true}}
}

func TestInferencesHoldInEverySolution(t *testing.T) {
	var counts audit
	if testing.Short() {
		t.Skip("this takes long, and starts no goroutine")
	}
	for seed := range uint64(350) {
		p := testkit.Random(seed, 5+int(seed%2))
		stated := testkit.Resolve(p)
		budget := int(seed % 3)
		if seed >= 250 {
			p = testkit.RandomDated(seed, 5)
			stated = p
		}
		c := testkit.Compile(p)
		outcomes := testkit.Enumerate(stated, budget)
		least, feasible := outcomes.Makespan(project.Adjustable)
		for _, g := range []goal{
			{c: c, budget: budget, deadline: c.Horizon, enough: -1},
			{c: c, budget: budget, deadline: min(int64(least/c.Tick)+int64(seed%4), c.Horizon), anchoring: true, enough: -1},
		} {
			var witnesses []*witness
			want := int64(noCost)
			for k, out := range outcomes.All {
				if c.Len() != outcomes.Nodes { // a period that cannot matter has no task here
					continue
				}
				s := Solution{Sequence: out.Sequence, Anchored: make([]bool, c.Len())}
				for j := range s.Anchored {
					s.Anchored[j] = out.Anchored>>j&1 == 1
				}
				if w := newWitness(g, s); w != nil && (w.cost < want || k%(1+len(outcomes.All)/200) == 0) {
					witnesses = append(witnesses, w)
					want = min(want, w.cost)
				}
			}
			if weight, found := outcomes.Weight(c.Time(g.deadline)); found && g.anchoring {
				want = -weight
			} else if found {
				want = int64(least / c.Tick)
			}
			got := auditedSearch(t, &counts, g, witnesses, auditStyles()[seed%2:]...)
			if got != want || feasible != (got < noCost) {
				t.Fatalf("seed %d, anchoring %v: cost %d, want %d", seed, g.anchoring, got, want)
			}
		}
	}
	if min(counts.clauses, counts.energy, counts.timetable, counts.curve) < 200 {
		t.Errorf("too few inferences were checked: %+v", counts)
	}
}

func TestNoClauseCutsOffAKnownOptimum(t *testing.T) {
	for seed := range uint64(8) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			c := generated(t, generate.Spec{Tasks: 14, NC: 1.3, RF: 0.75, RS: 0.25, Seed: seed})
			budget := int(seed % 4)
			least, err := MinMakespan(t.Context(), c, Options{Budget: budget})
			if err != nil {
				t.Fatal(err)
			}
			deadline := least.Objective * 21 / 20
			most, err := MaxAnchored(t.Context(), c, deadline, Options{Budget: budget, Starts: []Solution{least.Solution}})
			if err != nil {
				t.Fatal(err)
			}
			for g, r := range map[goal]Result{
				{c: c, budget: budget, deadline: c.Horizon, enough: -1}:                 least,
				{c: c, budget: budget, deadline: deadline, anchoring: true, enough: -1}: most,
			} {
				optimum := newWitness(g, r.Solution)
				if got := auditedSearch(t, new(audit), g, []*witness{optimum}, auditStyles()...); got != optimum.cost {
					t.Errorf("anchoring %v: cost %d, but the full search proved %d", g.anchoring, got, optimum.cost)
				}
			}
		})
	}
}
