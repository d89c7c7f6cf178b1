package bb

import (
	"context"
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// optimaByChoice solves each choice of modes that fits the stocks as a project of its own.
func optimaByChoice(t *testing.T, g goal) (witnesses []*witness, best int64) {
	t.Helper()
	best = noCost
	choice := make([]int, g.c.Len())
	for {
		if fixed := recast.Fix(g.c, choice); !recast.Overdrawn(fixed) {
			r, err := run(t.Context(), newBoard(goal{c: fixed, budget: g.budget, deadline: g.deadline, anchoring: g.anchoring, enough: -1},
				Options{NoLP: true}))
			if err != nil {
				t.Fatal(err)
			}
			if r.Found {
				r.Modes = append([]int(nil), choice...)
				witnesses = append(witnesses, newWitness(g, r.Solution))
				best = min(best, g.objective(r.Objective))
			}
		}
		j := 0
		for ; j < len(choice) && choice[j]+1 >= len(g.c.Modes[j]); j++ {
			choice[j] = 0
		}
		if j == len(choice) {
			return witnesses, best
		}
		choice[j]++
	}
}

// These projects are large enough for a leaf to break several sets at once, and for time-tables to rule out modes.
func TestModesEqualTheBestOfEveryChoice(t *testing.T) {
	t.Parallel()
	var counts audit
	for seed := range uint64(24) {
		c := testkit.Compile(testkit.ContestedModes(seed, 9, 4))
		budget := int(seed % 3)
		shortest := goal{c: c, budget: budget, deadline: c.Horizon, enough: -1}
		witnesses, least := optimaByChoice(t, shortest)
		if got := auditedSearch(t, &counts, shortest, witnesses, auditStyles()[seed%2:]...); got != least {
			t.Fatalf("seed %d: the makespan is %d, want %d", seed, got, least)
		}
		if least == noCost || seed%4 != 1 {
			continue
		}
		anchoring := goal{c: c, budget: budget, deadline: least + 2, anchoring: true, enough: -1}
		witnesses, most := optimaByChoice(t, anchoring)
		if got := auditedSearch(t, &counts, anchoring, witnesses, auditStyles()...); got != most {
			t.Fatalf("seed %d: the weight is %d, want %d", seed, -got, -most)
		}
	}
	if min(counts.clauses, counts.timetable, counts.workload) < 100 {
		t.Errorf("too few inferences were checked: %+v", counts)
	}
}

func TestMoneyThatGainsNothingIsNotSpent(t *testing.T) {
	one := project.One
	fast := project.Mode{ID: "fast", Duration: 2 * one, Uses: map[string]project.Decimal{"money": one}}
	c := testkit.Compile(&project.Project{
		Resources: []project.Resource{{ID: "money", Capacity: one, Consumed: true}},
		Tasks:     []project.Task{{ID: "A", Duration: 5 * one}, {ID: "B", Modes: []project.Mode{fast, {ID: "slow", Duration: 4 * one}}}},
	})
	r, err := MinMakespan(t.Context(), c, Options{Starts: []Solution{{Modes: []int{0, 0}}, {}, {Modes: []int{0, 7}}}})
	if err != nil || r.Modes[1] != 1 {
		t.Errorf("got the modes %v, %v", r.Modes, err)
	}
}

func TestTooManyModesForATree(t *testing.T) {
	for tasks, fits := range map[int]bool{maxTreeModes / 10: true, maxTreeModes/10 + 1: false} {
		p := &project.Project{Resources: []project.Resource{{ID: "money", Capacity: 9 * project.One, Consumed: true}}}
		for j := range tasks {
			task := project.Task{ID: fmt.Sprint(j)}
			for k := range project.Decimal(10) {
				uses := map[string]project.Decimal{"money": k * project.One}
				task.Modes = append(task.Modes, project.Mode{ID: fmt.Sprint(k), Duration: (10 - k) * project.One, Uses: uses})
			}
			p.Tasks = append(p.Tasks, task)
		}
		for k := range p.Tasks[0].Modes {
			p.Tasks[0].Modes[k].Duration += 5 * project.One
		}
		c := testkit.Compile(p)
		ctx, cancel := context.WithCancel(t.Context())
		r, err := MinMakespan(ctx, c, Options{Progress: func(r Result) {
			if r.Found {
				cancel()
			}
		}})
		cancel()
		if err != nil || !r.Found || c.Time(r.Bound) > 10*project.One || c.Time(r.Objective) < 10*project.One || fitsEngine(c, 1) != fits {
			t.Errorf("%d tasks: a makespan of %d with the bound %d, and %v; the optimum is 10", tasks, r.Objective, r.Bound, err)
		}
	}
}
