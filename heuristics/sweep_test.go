package heuristics_test

import (
	"context"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// sweepFrom makes some passes from a solution, and checks each one found against the
// layered graph. It returns the times of the last.
func sweepFrom(
	t *testing.T, s *heuristics.Sweep, c *project.Compiled, budget int, start *heuristics.Found, deadline int64, passes int,
) *layered.Times {
	t.Helper()
	g := sufficient(t, c, start.Sequence)
	times := g.Earliest(budget, nil)
	s.Start(g, start.Flows, nil)
	for range passes {
		found, work := s.Run(t.Context())
		if work <= 0 {
			t.Fatal("a pass counts no work")
		}
		if found == nil {
			continue
		}
		times = sufficient(t, c, found.Sequence).Earliest(budget, found.Anchored)
		if times.Makespan() > deadline || times.Lateness() > 0 {
			t.Fatalf("the makespan is %d for the deadline %d, and the lateness %d", times.Makespan(), deadline, times.Lateness())
		}
		for j, anchored := range found.Anchored {
			if anchored && !times.Anchored(j) {
				t.Fatalf("task %d is marked anchored, but is not", j)
			}
		}
	}
	return times
}

func TestSweepsKeepEveryRuleOfTheModel(t *testing.T) {
	var swept, anchored int
	for seed := range uint64(600) {
		random := []func(uint64, int) *project.Project{testkit.Random, testkit.RandomDated}[seed%2]
		c := testkit.Compile(random(seed, 1+int(seed%45)))
		budget := []int{0, 1, 2, 3, 9}[seed/2%5]
		start, _ := heuristics.NewSearch(c, budget, seed).Run(t.Context(), 1)
		if start == nil {
			continue // due times rule out what it tried
		}
		first := sufficient(t, c, start.Sequence).Earliest(budget, nil)
		if seed%3 == 0 {
			c.AnchorBy = slices.Repeat([]int64{project.Never}, c.Len())
			for j := 0; j < c.Len(); j += 2 {
				if !c.MustAnchor[j] {
					c.AnchorBy[j] = first.WorstStart(j)
				}
			}
		}
		for j := 0; seed%7 < 3 && j < c.Len(); j++ {
			c.BaselineBy = append(c.BaselineBy, first.Baseline(j)+int64(j%4*j))
		}
		deadline := first.Makespan()
		swept++
		swept := sweepFrom(t, heuristics.NewSweep(c, budget, deadline, seed), c, budget, start, deadline, 60)
		if swept.AnchoredWeight() > first.AnchoredWeight() {
			anchored++
		}
	}
	if swept < 300 || anchored < swept/3 {
		t.Errorf("of %d plans, %d gained anchors", swept, anchored)
	}
}

// Each case has more holders at once than a task chooses among, or fewer.
func TestSweepsAnchorMoreThanAGreedyPass(t *testing.T) {
	for _, capacity := range []project.Decimal{40, 200} {
		p, err := generate.Project(generate.Spec{Tasks: 500, Resources: 1, RF: 1, RS: 0.5, Seed: 2})
		if err != nil {
			t.Fatal(err)
		}
		p.Resources[0].Capacity = capacity * project.One
		for j := range p.Tasks {
			p.Tasks[j].Uses["R1"] = project.One * (1 + project.Decimal(j%4/3)*capacity/2)
		}
		p.Links = p.Links[:200]
		c := testkit.Compile(p)
		start, _ := heuristics.NewSearch(c, 3, 1).Run(t.Context(), 1)
		g := sufficient(t, c, start.Sequence)
		deadline := g.Earliest(3, nil).Makespan()
		greedy := heuristics.Anchor(c, g, 3, deadline, nil).AnchoredWeight()
		if got := sweepFrom(t, heuristics.NewSweep(c, 3, deadline, 0), c, 3, start, deadline, 28).AnchoredWeight(); got < greedy+10 {
			t.Errorf("capacity %v: %d anchored, against %d by a greedy pass", capacity, got, greedy)
		}
	}
}

func TestSweepEndsWithItsContext(t *testing.T) {
	c := testkit.Compile(testkit.Contested(1, 200))
	start, _ := heuristics.NewSearch(c, 2, 1).Run(t.Context(), 1)
	g := sufficient(t, c, start.Sequence)
	s := heuristics.NewSweep(c, 2, c.Horizon, 1)
	s.Start(g, start.Flows, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s.Run(ctx)
	if found, work := s.Run(t.Context()); found != nil || work != 0 {
		t.Error("a pass that was cut short was carried on")
	}
	sweepFrom(t, s, c, 2, start, c.Horizon, 8)
}
