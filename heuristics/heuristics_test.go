package heuristics_test

import (
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// sufficient returns the graph of a sequence, and fails unless every resource can flow along it.
func sufficient(t *testing.T, c *project.Compiled, sequence []project.Pair) *layered.Graph {
	t.Helper()
	g, err := layered.New(c, sequence)
	if err != nil {
		t.Fatal(err)
	}
	for k := range c.Capacity {
		if !flow.NewRouter(c).Route(flow.Closure(g), g.Order(), k, nil) {
			t.Fatalf("the sequence overloads resource %d", k)
		}
	}
	return g
}

func TestEveryHeuristicGivesASufficientSequence(t *testing.T) {
	for seed := range uint64(400) {
		random := []func(uint64, int) *project.Project{testkit.Random, testkit.RandomDated}[seed/200]
		c := testkit.Compile(random(seed, 1+int(seed%40)))
		budget := []int{0, 1, 3, 31, 32}[seed/2%5]
		for _, rule := range heuristics.Rules() {
			r, err := heuristics.Apply(t.Context(), c, budget, rule)
			if err != nil {
				t.Fatal(err)
			}
			times := sufficient(t, c, r.Sequence).Earliest(budget, nil)
			for j := range c.Len() {
				if c.Dated.IsPeriod(j) && times.WorstStart(j) != c.Release[j] {
					t.Fatalf("seed %d: work runs into a period", seed)
				}
			}
		}
		found, _ := heuristics.NewSearch(c, budget, seed).Run(t.Context(), 500_000)
		if found == nil {
			continue // due times rule out what it tried
		}
		deadline := sufficient(t, c, found.Sequence).Earliest(budget, nil).Makespan()
		found, _ = heuristics.NewAnchorSearch(c, budget, deadline, seed).Run(t.Context(), 500_000)
		if found != nil {
			if times := sufficient(t, c, found.Sequence).Earliest(budget, found.Anchored); times.Makespan() > deadline || times.Lateness() > 0 {
				t.Errorf("seed %d: the anchored set does not fit the deadline", seed)
			}
		}
	}
}

func TestEachRuleStartsItsOwnTaskFirst(t *testing.T) {
	// Five tasks wait for one crew. Others, which need none, follow them.
	p := &project.Project{Resources: []project.Resource{{ID: "crew", Capacity: project.One}}}
	for j, days := range []project.Decimal{3, 1, 4, 6, 2, 1, 1, 1, 7, 9, 6, 6} {
		p.Tasks = append(p.Tasks, project.Task{ID: string(rune('a' + j)), Duration: days * project.One})
		if j < 5 {
			p.Tasks[j].Uses = map[string]project.Decimal{"crew": project.One}
		}
	}
	for _, link := range []string{"cf", "fg", "gh", "di", "bj", "ek", "el"} {
		p.Links = append(p.Links, project.Link{From: link[:1], To: link[1:]})
	}
	c := testkit.Compile(p)
	for rule, want := range map[heuristics.Rule]int{
		heuristics.ID: 0, heuristics.SPT: 1, heuristics.MTS: 2, heuristics.LFT: 0, heuristics.LST: 0, heuristics.MSLK: 3, heuristics.GRPW: 4,
	} {
		r, err := heuristics.Apply(t.Context(), c, 0, rule)
		if err != nil || r.Sequence[0].From != want {
			t.Errorf("%s gives %v, %v; want task %d first", rule, r.Sequence, err, want)
		}
	}
	if _, err := heuristics.Apply(t.Context(), c, 0, "FIFO"); err == nil {
		t.Error("an unknown rule is accepted")
	}
}

func TestSearchBeatsBestRule(t *testing.T) {
	p, err := generate.Project(generate.Spec{Tasks: 90, RF: 0.75, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	c := testkit.Compile(p)
	rule, err := heuristics.BestRule(t.Context(), c, 3)
	if err != nil {
		t.Fatal(err)
	}
	found, _ := heuristics.NewSearch(c, 3, 1).Run(t.Context(), 50_000_000)
	if got := sufficient(t, c, found.Sequence).Earliest(3, nil).Makespan(); got > rule.Makespan*96/100 {
		t.Errorf("the search reaches %d, and BestRule %d", got, rule.Makespan)
	}
}

func TestAnchorLeavesNothingThatFits(t *testing.T) {
	for seed := range uint64(200) {
		c := testkit.Compile(testkit.Random(seed, 12))
		r, err := heuristics.BestRule(t.Context(), c, 2)
		if err != nil || r.Lateness > 0 {
			continue
		}
		g := sufficient(t, c, r.Sequence)
		deadline := r.Makespan + int64(seed%3)
		times := heuristics.Anchor(c, g, 2, deadline, nil)
		anchored := make([]bool, c.Len())
		for j := range anchored {
			anchored[j] = times.Anchored(j)
		}
		for j := range anchored {
			more := slices.Clone(anchored)
			more[j] = true
			if with := g.Earliest(2, more); (with.Makespan() <= deadline && with.Lateness() == 0) != anchored[j] {
				t.Fatalf("seed %d: task %d is wrongly anchored or left out", seed, j)
			}
		}
	}
}

func TestHugeOverrunsDoNotWidenTheGrid(t *testing.T) {
	p := testkit.Random(1, 60)
	for j := range p.Tasks {
		p.Tasks[j].Deviation = new(1_000_000 * project.One)
		p.Tasks[j].StartBy = nil
		p.Tasks[j].Due = nil
	}
	c := testkit.Compile(p)
	if found, spent := heuristics.NewAnchorSearch(c, 1, c.Horizon, 1).Run(t.Context(), 1); found == nil || spent > 1_000_000 {
		t.Errorf("one child took %d work, and gave %v", spent, found)
	}
}
