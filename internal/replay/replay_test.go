package replay_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

const one = project.One

// planned returns the network of a plan for p, or nil if there is none.
func planned(t *testing.T, p *project.Project, budget int) *replay.Network {
	t.Helper()
	plan, err := solver.Solve(t.Context(), p, solver.Options{Budget: &budget, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	if !plan.Found() {
		return nil
	}
	n, err := replay.New(p, plan)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func overloads(n *replay.Network, start, finish []int64) bool {
	return slices.ContainsFunc(n.Project.Resources, func(r project.Resource) bool {
		var holds []axis.Hold
		for j, task := range n.Project.Tasks {
			holds = append(holds, axis.Hold{Task: j, From: start[j], To: finish[j], Amount: task.Uses[r.ID]})
		}
		return axis.FirstOverload(holds, r.Capacity, n.Axis.Periods(r)) != nil
	})
}

// Whatever overruns, the schedule keeps every capacity unless a task is stranded. A task waits only if the arcs alone would overload.
func TestTasksWaitJustWhenAResourceIsShort(t *testing.T) {
	waited, stranded := 0, 0
	for seed := range uint64(200) {
		n := planned(t, []func(uint64, int) *project.Project{testkit.RandomDated, testkit.RandomEdges}[seed%2](seed, 5), 1)
		rng := rand.New(rand.NewPCG(seed, 1))
		for round := 0; n != nil && round < 10; round++ {
			overrun, start, finish := make([]int64, 5), make([]int64, 5), make([]int64, 5)
			for j := range overrun {
				overrun[j] = int64(rng.IntN(2)*rng.IntN(30)) * int64(one)
			}
			waits := n.RunInto(overrun, start, finish)
			isStranded := slices.ContainsFunc(waits, func(w replay.Wait) bool { return w.Stranded })
			if overloads(n, start, finish) != isStranded {
				t.Fatalf("seed %d: with the overruns %v, the waits are %+v", seed, overrun, waits)
			}
			if byArcs, until := replay.WithoutPeriods(n).Run(overrun); overloads(n, byArcs, until) != (len(waits) > 0) {
				t.Fatalf("seed %d: with the overruns %v, the waits %+v are not what is needed", seed, overrun, waits)
			}
			waited += min(len(waits), 1)
			if isStranded {
				stranded++
			}
		}
	}
	if waited < 50 || stranded == 0 {
		t.Errorf("only %d runs waited, and %d were stranded", waited, stranded)
	}
}

// The last milestone can be guaranteed for nothing by putting it at the guaranteed finish.
func TestClosingBufferIsFound(t *testing.T) {
	p := &project.Project{
		Tasks: []project.Task{{ID: "A", Duration: 4 * one}, {ID: "Handover"}, {ID: "Closed", Weight: new(int64)}},
		Links: []project.Link{{From: "A", To: "Handover"}, {From: "Handover", To: "Closed"}},
	}
	n := planned(t, p, 1)
	milestones, without := n.ClosingBuffers()
	if unbuffered, _ := n.Unbuffered(); !slices.Equal(milestones, []int{1}) || without != int64(4*one) || unbuffered != without {
		t.Errorf("the milestones are %v, and without their buffers it ends at %d", milestones, without)
	}
	p.Tasks[1].Weight = new(int64)
	if milestones, _ := planned(t, p, 1).ClosingBuffers(); milestones != nil {
		t.Errorf("with a weight of 0, the milestones are still %v", milestones)
	}
}
