package flow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

func TestBandsKeepTheSameArcs(t *testing.T) {
	for seed := range uint64(100) {
		c := testkit.Compile(testkit.Random(seed, 90))
		rng := rand.New(rand.NewPCG(seed, 0))
		var sequence []project.Pair
		for range 400 {
			if a, b := rng.IntN(90), rng.IntN(90); a < b {
				sequence = append(sequence, project.Pair{From: c.Order[a], To: c.Order[b]})
			}
		}
		g, _ := layered.New(c, sequence)
		sorted := func(width int) []project.Pair {
			return slices.SortedFunc(slices.Values(reduce(c, g, width)), func(a, b project.Pair) int { return (a.From-b.From)*100 + a.To - b.To })
		}
		for _, width := range []int{1, 7, 89} {
			if !slices.Equal(sorted(width), sorted(90)) {
				t.Fatalf("seed %d: bands of %d keep other arcs than one band", seed, width)
			}
		}
	}
}

func TestSequenceListsEachArcOnce(t *testing.T) {
	got := Sequence([][]Handover{{{Pool, 2, 1}, {2, 0, 1}, {0, 3, 1}, {2, 3, 1}}, {{Pool, 1, 2}, {0, 3, 2}, {1, 0, 1}}})
	if want := []project.Pair{{From: 2, To: 0}, {From: 1, To: 0}, {From: 0, To: 3}, {From: 2, To: 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
