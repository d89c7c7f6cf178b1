package bb

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func TestAnchorLimitsMatchExhaustiveSearch(t *testing.T) {
	for seed := range uint64(200) {
		p := testkit.Random(seed, 3+int(seed%4))
		budget := int(seed % 3)
		rng := rand.New(rand.NewPCG(seed, 1))
		c := testkit.Compile(p)
		outcomes := testkit.Enumerate(testkit.Resolve(p), budget).All
		if len(outcomes) == 0 {
			continue
		}
		c.AnchorBy = slices.Repeat([]int64{project.Never}, c.Len())
		for j := range c.Len() {
			if !c.MustAnchor[j] && rng.IntN(4) > 0 {
				c.AnchorBy[j] = int64(outcomes[rng.IntN(len(outcomes))].WorstStart[j] / c.Tick)
			}
		}
		deadline := outcomes[rng.IntN(len(outcomes))].Makespan
		want := int64(0)
		for _, out := range outcomes {
			var weight int64
			for j := range c.Len() {
				if out.Makespan <= deadline && out.Anchored>>j&1 == 1 && int64(out.WorstStart[j]/c.Tick) <= c.AnchorBy[j] {
					weight += c.Weight[j]
				}
			}
			want = max(want, weight)
		}
		r, err := MaxAnchored(t.Context(), c, int64(deadline/c.Tick), Options{Budget: budget, Workers: 1 + int(seed%2)})
		if err != nil || r.Stopped != project.StopProof || r.Objective != want {
			t.Errorf("seed %d: weight %d, stopped on %s, error %v; want %d", seed, r.Objective, r.Stopped, err, want)
		}
	}
}
