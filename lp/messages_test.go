package lp_test

import (
	"math/rand/v2"
	"testing"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// deep returns a random project with long paths, and with resources only for some seeds.
// Its last task has more links into it than a hop looks through.
func deep(seed uint64) *project.Project {
	const tasks = 44
	p := testkit.Random(seed, tasks)
	rng := rand.New(rand.NewPCG(seed, 0))
	if seed%4 == 0 {
		p = testkit.RandomDated(seed, tasks)
	}
	generalised := p.Links
	p.Links = nil
	for j := range p.Tasks {
		task := &p.Tasks[j]
		task.Due = nil
		task.DueDate = ""
		task.StartBy = nil
		task.StartByDate = ""
		if seed%3 > 0 || j%6 > 0 {
			task.Uses = nil
		}
		for range min(j, 1+rng.IntN(2)) {
			link := project.Link{}
			if len(generalised) > 0 && rng.IntN(4) == 0 {
				link, generalised = generalised[0], generalised[1:]
			}
			link.From, link.To = p.Tasks[j-1-rng.IntN(min(j, 6))].ID, task.ID
			p.Links = append(p.Links, link)
		}
		if j < tasks-2 {
			p.Links = append(p.Links, project.Link{From: task.ID, To: p.Tasks[tasks-2].ID})
		}
	}
	return p
}

// The optima come from the tree alone, which shares nothing with the messages.
func TestMessagesKeepTheOptimum(t *testing.T) {
	var lowered, exact [3]int
	for seed := range uint64(150) {
		c := compile(t, deep(seed))
		opts := bb.Options{Budget: 1 + int(seed%5), NoLP: true, NodeLimit: 20_000}
		least, err := bb.MinMakespan(t.Context(), c, opts)
		if err != nil || !least.Found {
			continue // a period leaves no room
		}
		deadline := least.Objective + least.Objective*int64(seed%3)/50
		opts.Starts = []bb.Solution{least.Solution}
		most, err := bb.MaxAnchored(t.Context(), c, deadline, opts)
		if err != nil {
			t.Fatal(err)
		}
		for k, words := range []int{1 << 30, 1500, 0} { // fine steps, coarse ones, and none
			before, after := lp.MessageBound(c, opts.Budget, deadline, words)
			if after < most.Objective {
				t.Fatalf("seed %d, %d words: the bound %d cuts off a weight of %d", seed, words, after, most.Objective)
			}
			if after < before {
				lowered[k]++
			}
			if after < before && after == most.Objective {
				exact[k]++
			}
		}
	}
	if lowered[0] < 40 || exact[0] < 20 || lowered[1] < 10 || lowered[2] > 0 {
		t.Errorf("%v bounds were lowered, %v of them to the optimum", lowered, exact)
	}
}
