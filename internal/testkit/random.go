// Package testkit makes small random projects and solves them by exhaustive
// search, as an oracle for tests. It shares no code with the solver.
package testkit

import (
	"fmt"
	"math/rand/v2"

	"github.com/anchorplan/anchorplan/project"
)

// Random returns a project that may use every feature of the model. Each seed
// turns on its own mix of them, so plain projects occur too.
func Random(seed uint64, tasks int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 7))
	feature := func(chance float64) func() bool {
		on := rng.IntN(2) == 0
		return func() bool { return on && rng.Float64() < chance }
	}
	zero, release, due, must, weight, odd := feature(0.3), feature(0.3), feature(0.25), feature(0.2), feature(0.6), feature(0.7)
	unit := []project.Decimal{project.One, project.One, project.One / 2, 1003 * project.One / 1000}[rng.IntN(4)]
	amount := func(lo, hi int) project.Decimal { return project.Decimal(lo+rng.IntN(hi-lo+1)) * unit }

	p := &project.Project{Name: fmt.Sprint("random ", seed)}
	for k := range 1 + rng.IntN(2) {
		p.Resources = append(p.Resources, project.Resource{ID: fmt.Sprint("R", k), Capacity: project.Decimal(2+rng.IntN(4)) * project.One / 2})
	}
	for j := range tasks {
		t := project.Task{ID: fmt.Sprint("T", j), Duration: amount(1, 6), Uses: map[string]project.Decimal{}, MustAnchor: must()}
		if zero() {
			t.Duration = 0
		}
		if rng.IntN(3) > 0 {
			t.Deviation = new(amount(0, 4))
		}
		if release() {
			t.Release = amount(0, 6)
		}
		if due() {
			if latest := amount(4, 4*tasks+4); j%3 == 2 {
				t.StartBy = new(latest - 4*unit)
			} else {
				t.Due = &latest
			}
		}
		if weight() {
			t.Weight = new(rng.Int64N(6))
		}
		for _, r := range p.Resources {
			t.Uses[r.ID] = project.Decimal(rng.Int64N(min(3, int64(2*r.Capacity/project.One))+1)) * project.One / 2
		}
		p.Tasks = append(p.Tasks, t)
	}
	order := rng.Perm(tasks)
	for range rng.IntN(tasks + 1) {
		a, b := rng.IntN(tasks), rng.IntN(tasks)
		link := project.Link{From: p.Tasks[order[min(a, b)]].ID, To: p.Tasks[order[max(a, b)]].ID}
		if odd() {
			link.Type, link.Lag = []project.LinkType{project.FS, project.SS, project.FF, project.SF}[rng.IntN(4)], amount(-6, 3)
		}
		if a != b {
			p.Links = append(p.Links, link)
		}
	}
	return p
}
