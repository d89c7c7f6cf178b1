package bb

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The tests here put a hard core behind trivial tasks, so that a project of any size
// has a known optimum, and try both sides of each size at which the search changes.

// padded puts tasks that need nothing and are worth nothing before those of p.
func padded(p *project.Project, tasks int) *project.Compiled {
	grown := *p
	grown.Tasks = nil
	for j := range tasks - len(p.Tasks) {
		grown.Tasks = append(grown.Tasks, project.Task{
			ID: fmt.Sprint("pad", j), Duration: project.One, Deviation: new(project.One), Weight: new(int64),
		})
	}
	grown.Tasks = append(grown.Tasks, p.Tasks...)
	return testkit.Compile(&grown)
}

// A core is a small project with its optima, which audited trees have proven.
type core struct {
	p                       *project.Project
	budget                  int
	least, deadline, weight int64
}

func newCore(t *testing.T, p *project.Project, budget int) core {
	c := padded(p, len(p.Tasks)+1)
	k := core{p: p, budget: budget}
	k.least = auditedSearch(t, new(audit), goal{c: c, budget: budget, deadline: c.Horizon, enough: -1}, nil, auditStyles()[0])
	k.deadline = k.least + 2
	anchoring := goal{c: c, budget: budget, deadline: k.deadline, anchoring: true, enough: -1}
	k.weight = -auditedSearch(t, new(audit), anchoring, nil, auditStyles()[0])
	return k
}

// checkResult fails unless r brackets the optimum with a sufficient sequence, and proves it if it should.
func checkResult(t *testing.T, c *project.Compiled, r Result, err error, optimum int64, proof bool) {
	t.Helper()
	if err != nil || !r.Found {
		t.Fatalf("no solution: stopped on %q, error %v", r.Stopped, err)
	}
	if min(r.Bound, r.Objective) > optimum || max(r.Bound, r.Objective) < optimum || proof && r.Bound != r.Objective {
		t.Errorf("objective %d and bound %d after %q, but the optimum is %d", r.Objective, r.Bound, r.Stopped, optimum)
	}
	g, err := layered.New(c, r.Sequence)
	if err != nil {
		t.Fatal(err)
	}
	order := flow.Closure(g)
	router := flow.NewRouter(c)
	for k := range c.Capacity {
		if !router.Route(order, g.Order(), k, nil) {
			t.Errorf("the sequence overloads resource %d", k)
		}
	}
}

// check solves both problems. Where no tree can prove the optimum, it stops on finding it,
// or when anchoring a moment after the first plan.
func (k core) check(t *testing.T, tasks, workers int) {
	t.Helper()
	c := padded(k.p, tasks)
	proof := fitsEngine(c, k.budget+1)
	opts := Options{Budget: k.budget, Workers: workers}
	until := func(optimum int64) context.Context {
		ctx, cancel := context.WithCancel(t.Context())
		t.Cleanup(cancel)
		opts.Progress = func(r Result) {
			switch {
			case proof || !r.Found:
			case r.Objective == optimum:
				cancel()
			case opts.Starts != nil:
				time.AfterFunc(300*time.Millisecond, cancel)
			}
		}
		return ctx
	}
	ctx := until(k.least)
	least, err := MinMakespan(ctx, c, opts)
	checkResult(t, c, least, err, k.least, proof)
	ctx = until(k.weight)
	opts.Starts = []Solution{least.Solution}
	most, err := MaxAnchored(ctx, c, k.deadline, opts)
	checkResult(t, c, most, err, k.weight, proof)
}

func TestOptimaOnBothSidesOfEachSize(t *testing.T) {
	const (
		maxLPTasks   = 320   // of package lp
		wrappedPairs = 1_500 // from here on, the number of a pair does not fit a literal
	)
	// maxEnergyTasks is also the size of a window.
	sizes := []int{smallProject, maxEnergyTasks, maxLPTasks, mediumProject, promptBestRule, wrappedPairs, maxTreeSequenced, hugeProject}
	if testing.Short() {
		sizes = sizes[:3]
	}
	for at, size := range sizes {
		k := newCore(t, testkit.Contested(uint64(at), 9), 2)
		for _, tasks := range []int{size, size + 1} {
			for _, workers := range []int{1, 4} {
				t.Run(fmt.Sprint(tasks, " tasks, ", workers, " workers"), func(t *testing.T) {
					k.check(t, tasks, workers)
				})
			}
		}
	}
}

func TestOptimaOnBothSidesOfEachBudget(t *testing.T) {
	const maxChainBudget = 31 // of package heuristics
	p := testkit.Contested(1, 7)
	k := newCore(t, p, len(p.Tasks))
	for _, size := range []struct{ tasks, budget int }{
		{60, maxChainBudget}, {60, maxChainBudget + 1}, {110, maxWindowBudget}, {110, maxWindowBudget + 1},
		{maxTreeTimes / 125, 124}, {maxTreeTimes/125 + 1, 124},
	} {
		for _, workers := range []int{1, 3} {
			t.Run(fmt.Sprint(size, workers), func(t *testing.T) {
				k.budget = size.budget
				k.check(t, size.tasks, workers)
			})
		}
	}
}

// searchByTrees is a solve without heuristics, whose incumbents could hide a wrong cut.
func searchByTrees(t *testing.T, g goal, workers int) (Result, error) {
	ctx, b := treesOnly(t, g, workers)
	if g.c.Len() > maxEnergyTasks {
		b.relaxation.Store(nil)
	}
	group, ctx := errgroup.WithContext(ctx)
	for id := range workers {
		tr := &tree{b: b, style: styleFor(b, id)}
		tr.style.RestartUnit = 4 // so that they trade often
		group.Go(func() error {
			return guarded(func() {
				for ctx.Err() == nil {
					tr.descend(ctx, step)
					tr.climb(ctx, step/4)
				}
			})
		})
	}
	err := group.Wait()
	return b.snapshot(), err
}

func TestTreesAloneFindTheOptimaAtEverySize(t *testing.T) {
	sizes := []int{12, smallProject + 1, maxEnergyTasks, mediumProject + 1, 1_500, 2_200, maxTreeSequenced}
	if testing.Short() {
		sizes = sizes[:3]
	}
	for at, tasks := range sizes {
		k := newCore(t, testkit.Contested(uint64(10+at), 10), 1+at%3)
		c := padded(k.p, tasks)
		for _, workers := range []int{1, 3} {
			t.Run(fmt.Sprint(tasks, " tasks, ", workers, " workers"), func(t *testing.T) {
				r, err := searchByTrees(t, goal{c: c, budget: k.budget, deadline: c.Horizon, enough: -1}, workers)
				checkResult(t, c, r, err, k.least, true)
				r, err = searchByTrees(t, goal{c: c, budget: k.budget, deadline: k.deadline, anchoring: true, enough: -1}, workers)
				checkResult(t, c, r, err, k.weight, true)
			})
		}
	}
}

func TestSharedClausesKeepTheirPairs(t *testing.T) {
	c := padded(testkit.Contested(1, 8), maxTreeSequenced)
	ctx, b := treesOnly(t, goal{c: c, budget: 1, deadline: c.Horizon, enough: -1}, 2)
	from, to := &tree{b: b, style: auditStyles()[0]}, &tree{b: b, style: auditStyles()[0]}
	from.build(ctx)
	to.build(ctx)
	i, j := c.Len()-8, c.Len()-7 // these two have no link
	to.m.before(j, i)
	from.exchange.export([]engine.Lit{from.m.before(i, j)}, 1)
	from.exchange.trade()
	to.exchange.trade()
	if !to.m.s.IsTrue(to.m.before(i, j)) {
		t.Error("the clause did not arrive")
	}
}

// equalTasks returns a project of tasks that all need one unit of the same resource.
func equalTasks(tasks, capacity int) *project.Compiled {
	p := &project.Project{Resources: []project.Resource{{ID: "crew", Capacity: project.Decimal(capacity) * project.One}}}
	for j := range tasks {
		uses := map[string]project.Decimal{"crew": project.One}
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: 2 * project.One, Uses: uses})
	}
	return testkit.Compile(p)
}

// A tree that leaves a constraint out must find it later or give up, and never take a leaf that breaks it.
func TestTreesNearTheirCapsClaimNothingFalse(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long, and starts no goroutine")
	}
	for _, size := range []struct {
		tasks, capacity, budget int
		timed, givesUp          bool
	}{
		{tasks: maxForbidden, capacity: maxForbidden - 1},
		{tasks: maxForbidden + 1, capacity: maxForbidden, givesUp: true},
		{tasks: 200, capacity: 1}, // just within maxRootPairs
		{tasks: 204, capacity: 1},
		{tasks: 250, capacity: 125, budget: maxSpans/250 - 1, timed: true},
		{tasks: 250, capacity: 249, budget: maxSpans / 250, timed: true, givesUp: true},
	} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			c := equalTasks(size.tasks, size.capacity)
			ctx, b := treesOnly(t, goal{c: c, budget: size.budget, deadline: c.Horizon, enough: -1}, 1)
			b.relaxation.Store(nil)
			tr := &tree{b: b, style: style{Config: engine.Config{Decay: 0.95, RestartUnit: 100}, timed: size.timed}}
			tr.ready(ctx)
			if size.timed {
				if (len(tr.m.timetables) == 0) != size.givesUp {
					t.Fatalf("there are %d time-tables", len(tr.m.timetables))
				} else if !size.givesUp {
					return
				}
			}
			for tr.usable() && b.best.Load() == nil {
				tr.search(ctx, tr.m.s.Work()+step)
			}
			rounds := int64((size.tasks + size.capacity - 1) / size.capacity)
			if optimum := 2*rounds + min(rounds, int64(size.budget)); !size.givesUp {
				checkResult(t, c, b.snapshot(), nil, optimum, false)
			} else if r := b.snapshot(); r.Found || r.Bound > optimum || r.Stopped != "" {
				t.Errorf("a tree that gave up left %+v", r)
			}
		})
	}
}

func TestWindowTooLargeForTheEngineIsPassedOver(t *testing.T) {
	for _, tasks := range []int{maxTreeSequenced, maxTreeSequenced + 1} {
		c := equalTasks(tasks, tasks) // every task holds its unit across any window
		g := goal{c: c, budget: 1, deadline: c.Horizon}
		var handovers []flow.Handover
		for j := range tasks {
			handovers = append(handovers, flow.Handover{From: flow.Pool, To: j, Amount: 1})
		}
		links := layered.Links(c)
		w := cutWindow(&g, [][]flow.Handover{handovers}, slices.Clone(c.Order), 10, 14)
		m := w.model(t.Context(), g.deadline, links.Earliest(1, nil), links.Latest(1, g.deadline, nil))
		if (m == nil) != (tasks > maxTreeSequenced) {
			t.Errorf("a window of %d tasks: a model is %v", w.c.Len(), m != nil)
		}
	}
}

func TestBoundThatPassesASolutionIsAnError(t *testing.T) {
	c := testkit.Overhaul()
	least, err := MinMakespan(t.Context(), c, Options{Budget: 1})
	if err != nil {
		t.Fatal(err)
	}
	_, b := treesOnly(t, goal{c: c, budget: 1, deadline: c.Horizon, enough: -1}, 1)
	b.offer(b.evaluate(least.Solution))
	late := guarded(func() { b.prove(least.Objective + 1) })
	_, early := MinMakespan(t.Context(), c, Options{Budget: 1, Bound: new(least.Objective + 1), Starts: []Solution{least.Solution}})
	for _, err := range []error{late, early} {
		if err == nil || !strings.Contains(err.Error(), beatenBound) {
			t.Errorf("the error is %v, want %q", err, beatenBound)
		}
	}
	if b.bound.Load() >= least.Objective {
		t.Error("the faulty bound became a proof")
	}
}

// Times near the limit on the horizon must give the optimum of the same project in small numbers.
func TestLargestTimesAndWeights(t *testing.T) {
	k := newCore(t, testkit.Contested(2, 8), 2)
	c := padded(k.p, 9)
	scale := limits.Horizon / c.Horizon
	c.Horizon *= scale
	for j := range c.Len() {
		c.Duration[j] = c.Duration[j] * scale
		c.Deviation[j] = c.Deviation[j] * scale
		c.Weight[j] = c.Weight[j] * limits.Weight
		for u := range c.Uses[j] {
			c.Uses[j][u].Amount *= 100 * limits.Number
		}
	}
	for r := range c.Capacity {
		c.Capacity[r] *= 100 * limits.Number
	}
	for _, workers := range []int{1, 3} {
		least, err := MinMakespan(t.Context(), c, Options{Budget: 2, Workers: workers})
		checkResult(t, c, least, err, k.least*scale, true)
		most, err := MaxAnchored(t.Context(), c, k.deadline*scale, Options{Budget: 2, Workers: workers})
		checkResult(t, c, most, err, k.weight*limits.Weight, true)
	}
}

func TestHugeProjectsChangeWhoWorks(t *testing.T) {
	const few, enough = hugeProject/barelyAnchored - 1, hugeProject / barelyAnchored
	for _, c := range []struct {
		tasks, anchored   int // none stands for a makespan
		routed            bool
		windows, breeding bool
	}{
		{tasks: hugeProject, windows: true, breeding: true},
		{tasks: hugeProject + 1, breeding: true},
		{tasks: hugeProject + 1, routed: true, windows: true, breeding: true},
		{tasks: hugeProject, anchored: few, routed: true, windows: true},
		{tasks: hugeProject + 1, anchored: few, routed: true, breeding: true},
		{tasks: hugeProject + 1, anchored: enough, routed: true},
	} {
		compiled := equalTasks(c.tasks, 1)
		b := newBoard(goal{c: compiled, budget: 1, deadline: compiled.Horizon, anchoring: c.anchored > 0, enough: -1}, Options{Workers: 1})
		incumbent := &candidate{cost: compiled.Horizon}
		if b.anchoring {
			incumbent.cost = -int64(c.anchored)
		}
		if c.routed {
			incumbent.flows = make([][]flow.Handover, 1)
		}
		b.best.Store(incumbent)
		w := newWorker(b, 0)
		windows := w.neighbourhoodShare(new(activity)) > 0
		breeding := w.geneticShare(new(activity)) > 0
		if windows != c.windows || breeding != c.breeding {
			t.Errorf("%+v: windows are %v and breeding is %v", c, windows, breeding)
		}
	}
}
