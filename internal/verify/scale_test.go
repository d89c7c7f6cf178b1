package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// tight returns a project and a valid plan in which every unit of every resource
// is in use from the start: each task takes its units from the tasks that free
// them first, which is the opposite of the verifier's greedy guess.
func tight(t testing.TB, tasks, resources, capacity, budget int) (proj, plan) {
	type holder struct{ task, units, until int }
	random, p := rand.New(rand.NewPCG(7, 8)), &project.Project{}
	holders := make([][]holder, resources)
	for k := range holders {
		p.Resources = append(p.Resources, project.Resource{ID: "R" + strconv.Itoa(k), Capacity: project.Decimal(capacity) * one})
		holders[k] = []holder{{task: -1, units: capacity}}
	}
	var sequence []project.Pair
	for j := range tasks {
		used, units, givers, start := random.Perm(resources)[:(resources+1)/2], make([]int, resources), []int(nil), 0
		uses := map[string]project.Decimal{}
		for _, k := range used {
			units[k] = 1 + random.IntN(10)
			uses[p.Resources[k].ID] = project.Decimal(units[k]) * one
			for need := units[k]; need > 0; {
				h := &holders[k][0]
				taken := min(need, h.units)
				need = need - taken
				givers = append(givers, h.task)
				start = max(start, h.until)
				h.units -= taken
				if h.units == 0 {
					holders[k] = holders[k][1:]
				}
			}
		}
		duration := 1 + random.IntN(10)
		for _, k := range used {
			at, _ := slices.BinarySearchFunc(holders[k], start+duration, func(h holder, until int) int { return cmp.Compare(h.until, until) })
			holders[k] = slices.Insert(holders[k], at, holder{j, units[k], start + duration})
		}
		slices.Sort(givers)
		for _, i := range slices.Compact(givers) {
			if i >= 0 {
				sequence = append(sequence, project.Pair{From: i, To: j})
			}
		}
		p.Tasks = append(p.Tasks, project.Task{ID: strconv.Itoa(j), Duration: project.Decimal(duration) * one, Uses: uses})
	}
	return p, earliestPlan(t, p, sequence, budget)
}

// earliestPlan takes its times from the solver's layered graph.
func earliestPlan(t testing.TB, p proj, sequence []project.Pair, budget int) plan {
	resolved, err := p.Resolve(project.Assumptions{})
	if err != nil {
		t.Fatal(err)
	}
	c, err := project.Compile(resolved)
	if err != nil {
		t.Fatal(err)
	}
	g, err := layered.New(c, sequence)
	if err != nil {
		t.Fatal(err)
	}
	times := g.Earliest(budget, nil)
	l := &project.Plan{Problem: project.Adjustable, Status: project.Feasible, Budget: budget}
	l.Objective, l.WorstCaseMakespan = c.Time(times.Makespan()), c.Time(times.Makespan())
	for j, task := range p.Tasks {
		start := c.Time(times.Baseline(j))
		l.Tasks = append(l.Tasks, project.PlannedTask{
			ID: task.ID, Start: start, WorstStart: c.Time(times.WorstStart(j)), Anchored: times.Anchored(j),
		})
		l.BaselineMakespan = max(l.BaselineMakespan, start+task.Duration)
	}
	for _, pair := range sequence {
		l.Sequence = append(l.Sequence, [2]string{p.Tasks[pair.From].ID, p.Tasks[pair.To].ID})
	}
	return l
}

func TestTightPlans(t *testing.T) {
	for _, capacity := range []int{15, 100, 500} {
		p, l := tight(t, 1000, 3, capacity, 3)
		if err := Plan(p, l); err != nil {
			t.Errorf("capacity %d: %v", capacity, err)
		}
		for k := range p.Resources {
			p.Resources[k].Capacity = p.Resources[k].Capacity * 7 / 10
		}
		if err := Plan(p, l); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "can run at once") {
			t.Errorf("70%% of capacity %d: got %v", capacity, err)
		}
	}
}

// A chain of 20,000 tasks would pass the limit on layers if the budget for all were spent one by one.
func TestLargeBudgets(t *testing.T) {
	const tasks = 20_000
	p, sequence := &project.Project{}, []project.Pair(nil)
	for j := range tasks {
		p.Tasks = append(p.Tasks, project.Task{ID: strconv.Itoa(j), Duration: one})
		if j > 0 {
			sequence = append(sequence, project.Pair{From: j - 1, To: j})
		}
	}
	l := earliestPlan(t, p, sequence, tasks)
	if err := Plan(p, l); err != nil {
		t.Error(err)
	}
	l.Budget = tasks / 2
	if err := Plan(p, l); err == nil || errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "past the limit") {
		t.Errorf("got %v, want a refusal that is no rejection", err)
	}
}

func BenchmarkTight(b *testing.B) {
	for _, size := range [][3]int{{30, 4, 15}, {1000, 20, 100}, {10_000, 20, 15}, {10_000, 20, 100}, {10_000, 20, 500}, {10_000, 20, 3000}} {
		b.Run(fmt.Sprintf("tasks=%d/resources=%d/capacity=%d", size[0], size[1], size[2]), func(b *testing.B) {
			p, l := tight(b, size[0], size[1], size[2], 3)
			b.ReportAllocs()
			for b.Loop() {
				if err := Plan(p, l); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(l.Sequence)), "arcs")
		})
	}
}
