package flow_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// randomGraph adds random forward arcs to a random project.
func randomGraph(seed uint64) (*project.Compiled, *layered.Graph) {
	const tasks = 9
	c := testkit.Compile(testkit.Random(seed, tasks))
	rng := rand.New(rand.NewPCG(seed, 0))
	var sequence []project.Pair
	for range rng.IntN(50) {
		if a, b := rng.IntN(tasks), rng.IntN(tasks); a != b {
			sequence = append(sequence, project.Pair{From: c.Order[min(a, b)], To: c.Order[max(a, b)]})
		}
	}
	g, _ := layered.New(c, sequence)
	return c, g
}

// antichainLoad returns the demand of a set for a resource, or 0 if two of its tasks are in order.
func antichainLoad(c *project.Compiled, o *flow.Order, resource int, set []int) int64 {
	var load int64
	for _, j := range set {
		if slices.ContainsFunc(set, func(i int) bool { return o.Before(i, j) }) {
			return 0
		}
		for _, use := range c.Uses[j] {
			if use.Resource == resource {
				load += use.Amount
			}
		}
	}
	return load
}

func TestRouteAgreesWithEveryAntichain(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(1000) {
		c, g := randomGraph(seed)
		o := flow.Closure(g)
		for k, capacity := range c.Capacity {
			var heaviest int64
			for mask := range 1 << c.Len() {
				set := slices.DeleteFunc(slices.Clone(c.Order), func(j int) bool { return mask>>j&1 == 0 })
				heaviest = max(heaviest, antichainLoad(c, o, k, set))
			}
			fits := flow.NewRouter(c).Route(o, g.Order(), k, func(set []int) bool {
				if antichainLoad(c, o, k, set) <= capacity {
					t.Fatalf("seed %d: %v is not forbidden", seed, set)
				}
				for at := range set {
					if antichainLoad(c, o, k, slices.Delete(slices.Clone(set), at, at+1)) > capacity {
						t.Fatalf("seed %d: %v is not minimal", seed, set)
					}
				}
				return true
			})
			verdicts[fits]++
			if fits != (heaviest <= capacity) {
				t.Fatalf("seed %d: fits is %v, but the heaviest antichain is %d of %d", seed, fits, heaviest, capacity)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

func TestRouteReroutesALongSequence(t *testing.T) {
	p, err := generate.Project(generate.Spec{Tasks: 1500, RF: 1, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	c := testkit.Compile(p)
	r, err := heuristics.Apply(t.Context(), c, 0, heuristics.MTS)
	if err != nil {
		t.Fatal(err)
	}
	g, _ := layered.New(c, r.Sequence)
	o := flow.Closure(g)
	router := flow.NewRouter(c)
	if !router.Route(o, g.Order(), 0, nil) {
		t.Fatal("a sequence that was read off a flow has none")
	}
	balance := map[int]int64{flow.Pool: c.Capacity[0]}
	for _, h := range router.Flow(nil) {
		balance[h.To] += h.Amount
		balance[h.From] -= h.Amount
		if balance[h.From] < 0 || h.From != flow.Pool && !o.Before(h.From, h.To) {
			t.Fatalf("%v is not possible", h)
		}
	}
}

func TestReduceKeepsTheOrderWithNoArcToSpare(t *testing.T) {
	for seed := range uint64(300) {
		c, g := randomGraph(seed)
		closure := func(sequence []project.Pair) *flow.Order {
			reduced, _ := layered.New(c, sequence)
			return flow.Closure(reduced)
		}
		sequence := flow.Reduce(c, g)
		want := flow.Closure(g)
		got := closure(sequence)
		for k := range c.Len() * c.Len() {
			if i, j := k/c.Len(), k%c.Len(); got.Before(i, j) != want.Before(i, j) {
				t.Fatalf("seed %d: the order of %d and %d changed", seed, i, j)
			}
		}
		for at, pair := range sequence {
			if closure(slices.Delete(slices.Clone(sequence), at, at+1)).Before(pair.From, pair.To) {
				t.Fatalf("seed %d: %v is implied", seed, pair)
			}
		}
	}
}
