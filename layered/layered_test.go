package layered_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// forOutcomes calls check with a sample of the outcomes that playing every scenario gives.
func forOutcomes(t *testing.T, check func(c *project.Compiled, g *layered.Graph, budget int, anchored []bool, makespan int64)) {
	t.Helper()
	for seed := range uint64(200) {
		p := testkit.Random(seed, 5)
		budget := int(seed % 6)
		c := testkit.Compile(p)
		all := testkit.Enumerate(testkit.Resolve(p), budget).All
		for k := 0; k < len(all) && !t.Failed(); k += 1 + len(all)/23 {
			g, err := layered.New(c, all[k].Sequence)
			if err != nil {
				t.Fatal(err)
			}
			anchored := make([]bool, c.Len())
			for j := range anchored {
				anchored[j] = all[k].Anchored>>j&1 == 1
			}
			check(c, g, budget, anchored, int64(all[k].Makespan/c.Tick))
		}
	}
}

func TestEarliestMatchesEveryScenario(t *testing.T) {
	forOutcomes(t, func(_ *project.Compiled, g *layered.Graph, budget int, anchored []bool, makespan int64) {
		if times := g.Earliest(budget, anchored); times.Makespan() != makespan || times.Lateness() != 0 {
			t.Errorf("makespan %d and lateness %d, want %d and 0", times.Makespan(), times.Lateness(), makespan)
		}
	})
}

func TestScenariosReachTheWorstCase(t *testing.T) {
	forOutcomes(t, func(c *project.Compiled, g *layered.Graph, budget int, anchored []bool, makespan int64) {
		times := g.Earliest(budget, anchored)
		play := func(s layered.Scenario) (start, finish []int64) {
			if len(s.Late) > budget {
				t.Errorf("%v exceeds the budget %d", s.Late, budget)
			}
			start, finish = make([]int64, c.Len()), make([]int64, c.Len())
			for _, j := range g.Order() {
				start[j] = times.Baseline(j)
				for _, arc := range g.In(j) {
					start[j] = max(start[j], map[bool][]int64{false: start, true: finish}[arc.FromFinish][arc.From]+arc.Lag)
				}
				finish[j] = start[j] + c.Duration[j]
				if slices.Contains(s.Late, j) {
					finish[j] += c.Deviation[j]
				}
			}
			return start, finish
		}
		if _, finish := play(times.Worst()); slices.Max(finish) != makespan {
			t.Errorf("the worst scenario ends at %d, want %d", slices.Max(finish), makespan)
		}
		for j := range c.Len() {
			if start, _ := play(times.Moving(j)); start[j] != times.WorstStart(j) {
				t.Errorf("task %d starts at %d in its scenario, want %d", j, start[j], times.WorstStart(j))
			}
		}
	})
}

func TestLatestSaysExactlyWhatCanBeAnchored(t *testing.T) {
	forOutcomes(t, func(c *project.Compiled, g *layered.Graph, budget int, anchored []bool, makespan int64) {
		early := g.Earliest(budget, anchored)
		late := g.Latest(budget, makespan, func(j int, _ int64) bool { return anchored[j] })
		for j := range c.Len() {
			more := slices.Clone(anchored)
			more[j] = true
			times := g.Earliest(budget, more)
			if fits := times.Makespan() <= makespan && times.Lateness() == 0; fits != (early.WorstStart(j) <= late.Start(j, 0)) {
				t.Errorf("task %d: anchoring fits is %v, with worst start %d and latest baseline %d", j, fits, early.WorstStart(j), late.Start(j, 0))
			}
		}
	})
}

func TestCycleIsReported(t *testing.T) {
	_, err := layered.New(testkit.Overhaul(), []project.Pair{{From: 2, To: 0}, {From: 0, To: 1}})
	if cycle, ok := errors.AsType[*layered.CycleError](err); !ok || !slices.Equal(cycle.Tasks, []int{0, 1, 2}) {
		t.Errorf("the error is %v, want the cycle 0, 1, 2", err)
	}
}
