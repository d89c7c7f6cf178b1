package bb

import (
	"context"
	"testing"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// checkFlows fails unless every user gets exactly its demand from tasks before
// it, and nobody gives more than it has.
func checkFlows(t *testing.T, c *project.Compiled, cur *candidate, flows [][]flow.Handover) {
	t.Helper()
	order := flow.Closure(cur.graph)
	for k, handovers := range flows {
		taken, given := map[int]int64{}, map[int]int64{}
		for _, h := range handovers {
			taken[h.To] += h.Amount
			given[h.From] += h.Amount
			if h.From != flow.Pool && !order.Before(h.From, h.To) {
				t.Fatalf("%d gives to %d, but is not before it", h.From, h.To)
			}
		}
		for j, uses := range c.Uses {
			var demand int64
			for _, use := range uses {
				demand += use.Amount * boolValue(use.Resource == k)
			}
			if taken[j] != demand || given[j] > demand {
				t.Fatalf("task %d needs %d of resource %d, takes %d and gives %d", j, demand, k, taken[j], given[j])
			}
		}
		if given[flow.Pool] > c.Capacity[k] {
			t.Fatalf("resource %d: %d units of %d are in use", k, given[flow.Pool], c.Capacity[k])
		}
	}
}

func TestWindowsFitBackIntoTheWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long, and starts no goroutine")
	}
	var improved int
	for seed := range uint64(120) {
		random := []func(uint64, int) *project.Project{testkit.Random, testkit.RandomDated}[seed/60]
		c := testkit.Compile(random(seed, 40))
		g := goal{c: c, budget: int(seed % 4), deadline: c.Horizon, enough: -1}
		ctx, cancel := context.WithCancel(t.Context())
		b := newBoard(g, Options{})
		b.cancel = cancel
		b.seed(ctx)
		if b.best.Load() != nil && seed%3 > 0 {
			g.deadline = b.cost()
			g.anchoring = true
			b = newBoard(g, Options{})
			b.cancel = cancel
			b.seed(ctx)
		}
		nb := newNeighbourhoods(b, g, seed)
		first := b.cost()
		nb.size = [kinds]float64{6, 5, 5}
		for turn := 0; turn < 12 && first < noCost && ctx.Err() == nil; turn++ {
			nb.run(ctx, 100_000)
			checkFlows(t, c, nb.current, nb.flows)
		}
		improved += int(boolValue(b.cost() < first))
		cancel()
	}
	if improved < 30 {
		t.Errorf("neighbourhood search improved only %d of 120 first solutions", improved)
	}
}
