package bb

import (
	"runtime"
	"testing"

	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func TestLargeTreesRunOnFewerWorkers(t *testing.T) {
	const tasks = 1000
	c := equalTasks(tasks, 1)
	for _, size := range []struct{ layers, workers, trees int }{
		{timesPerWorker / tasks, 2, 2},
		{timesPerWorker/tasks + 1, 2, 1},
		{timesPerWorker / tasks, 8, 8},
		{2 * timesPerWorker / tasks, 8, 4},
		{maxTreeTimes / tasks, 1, 1},
	} {
		b := newBoard(goal{c: c, budget: size.layers - 1, deadline: c.Horizon, enough: -1}, Options{Workers: size.workers})
		b.fruitless.Store(noCost)
		var trees int
		for id := range size.workers {
			w := newWorker(b, id)
			if w.hasTree(id) {
				trees++
			}
			if w.isFutile() {
				t.Errorf("%+v: worker %d would end the search while a tree runs", size, id)
			}
		}
		if trees != size.trees {
			t.Errorf("%+v: there are %d trees", size, trees)
		}
	}
}

func TestOptimaWithOneTreeAndWithTwo(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long")
	}
	const layers = 6
	k := newCore(t, testkit.Contested(4, 10), layers-1)
	for _, tasks := range []int{timesPerWorker / layers, timesPerWorker/layers + 1} {
		k.check(t, tasks, 2)
	}
}

// Garbage counts too, since the heap keeps the room that it took.
func TestLargeTreeAllocatesLittle(t *testing.T) {
	const tasks, layers, bytesPerTime = 1000, 31, 2_500
	p, err := generate.Project(generate.Spec{Tasks: tasks, Resources: 4, NC: 1.8, RF: 0.5, RS: 0.5, Seed: 3})
	if err != nil {
		t.Fatal(err)
	}
	for j := range p.Tasks {
		p.Tasks[j].Deviation = new(project.One)
	}
	c := testkit.Compile(p)
	b := newBoard(goal{c: c, budget: layers - 1, deadline: c.Horizon, enough: -1}, Options{Workers: 1})
	b.cancel = func() {}
	b.tryBestRule(t.Context())

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	tr := &tree{b: b, style: styleFor(b, 0)}
	tr.descend(t.Context(), 100*step)
	runtime.ReadMemStats(&after)
	if tr.m.s.Decisions() == 0 {
		t.Error("the tree has not begun to dive")
	}
	if got := (after.TotalAlloc - before.TotalAlloc) / (tasks * layers); got > bytesPerTime {
		t.Errorf("%d bytes for each task and layer, want at most %d", got, bytesPerTime)
	}
}
