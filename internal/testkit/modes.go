package testkit

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// WithModes gives up to three tasks of a random project further modes, with other lengths and demands. Some have no
// length, and some need more than there is. It adds up to two consumed resources, of which there may be too little.
func WithModes(seed uint64, p *project.Project) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 11))
	step := project.One
	if p.Calendar != nil {
		step *= 4 // a shift
	}
	amount := func(most int) project.Decimal { return project.Decimal(rng.IntN(most + 1)) }
	q := *p
	q.Tasks, q.Resources = slices.Clone(p.Tasks), slices.Clone(p.Resources)
	stocks := []string{"N0", "N1"}[:rng.IntN(3)]
	for _, id := range stocks {
		q.Resources = append(q.Resources, project.Resource{ID: id, Consumed: true, Capacity: (3 + amount(10)) * project.One / 2})
	}
	consuming := func(uses map[string]project.Decimal, most int) map[string]project.Decimal {
		uses = maps.Clone(uses)
		for _, id := range stocks {
			uses[id] = amount(most) * project.One / 2
		}
		return uses
	}
	for rank, j := range rng.Perm(len(q.Tasks)) {
		t := &q.Tasks[j]
		if rank >= 3 {
			t.Uses = consuming(t.Uses, 1)
			continue
		}
		t.Modes = []project.Mode{{ID: "m0", Duration: t.Duration, Deviation: t.Deviation, Uses: consuming(t.Uses, 5)}}
		for range 1 + rng.IntN(4-rank)%3 {
			m := project.Mode{ID: fmt.Sprint("m", len(t.Modes)), Duration: amount(4) * step, Deviation: new(amount(2) * step)}
			m.Uses = consuming(t.Uses, 5)
			if m.Duration == 0 && rng.IntN(2) == 0 {
				*m.Deviation = 0
			}
			for _, r := range p.Resources {
				m.Uses[r.ID] = amount(int(2*r.Capacity/project.One)+1) * project.One / 2
			}
			t.Modes = append(t.Modes, m)
		}
		t.Duration, t.Deviation, t.Uses = 0, nil, nil
	}
	return &q
}

// Choices returns p in each choice of modes that fits its consumed resources, as a project that has neither.
func Choices(p *project.Project) (fixed []*project.Project) {
	j := slices.IndexFunc(p.Tasks, func(t project.Task) bool { return t.Modes != nil })
	if j < 0 {
		return withoutStocks(p)
	}
	for _, m := range p.Tasks[j].Modes {
		q := *p
		q.Tasks = slices.Clone(p.Tasks)
		t := &q.Tasks[j]
		t.Modes = nil
		t.Duration = m.Duration
		t.Deviation = m.Deviation
		t.Uses = m.Uses
		fixed = append(fixed, Choices(&q)...)
	}
	return fixed
}

// withoutStocks returns p without its consumed resources, or nothing if it overdraws one.
func withoutStocks(p *project.Project) []*project.Project {
	q := *p
	q.Tasks, q.Resources = slices.Clone(p.Tasks), nil
	for _, r := range p.Resources {
		if !r.Consumed {
			q.Resources = append(q.Resources, r)
			continue
		}
		for j := range q.Tasks {
			t := &q.Tasks[j]
			r.Capacity -= t.Uses[r.ID]
			t.Uses = maps.Clone(t.Uses)
			delete(t.Uses, r.ID)
		}
		if r.Capacity < 0 {
			return nil
		}
	}
	return []*project.Project{&q}
}

// EnumerateModes is [EnumerateFrom] over all the [Choices] of p, which need not be resolved.
func EnumerateModes(p *project.Project, budget int, releases map[int]project.Decimal) Outcomes {
	all := Outcomes{tasks: len(p.Tasks)}
	for _, fixed := range Choices(p) {
		if fixed.Calendar == nil {
			var err error
			fixed, err = fixed.Resolve(project.Assumptions{})
			if err != nil { // a demand is above its capacity
				continue
			}
		}
		all.All = append(all.All, EnumerateFrom(fixed, budget, releases).All...)
	}
	return all
}

// ContestedModes is [Contested], with three or four modes for the first so many tasks and two consumed resources that are scarce.
func ContestedModes(seed uint64, tasks, withModes int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 12))
	amount := func(lo, hi int) project.Decimal { return project.Decimal(lo+rng.IntN(hi-lo+1)) * project.One }
	p := Contested(seed, tasks)
	for _, id := range []string{"N0", "N1"} {
		p.Resources = append(p.Resources, project.Resource{ID: id, Consumed: true, Capacity: amount(4*withModes, 5*withModes)})
	}
	for j := range withModes {
		t := &p.Tasks[j]
		for k := range 3 + int(seed)%8/7 {
			uses := map[string]project.Decimal{"R0": amount(0, 7), "R1": amount(1, 7), "N0": amount(0, 9), "N1": amount(0, 9)}
			mode := project.Mode{ID: fmt.Sprint("m", k), Duration: amount(1, 10), Deviation: new(amount(0, 6)), Uses: uses}
			t.Modes = append(t.Modes, mode)
		}
		t.Duration, t.Deviation, t.Uses = 0, nil, nil
	}
	return p
}
