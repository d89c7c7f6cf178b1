package bb

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"

	"golang.org/x/sync/errgroup"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/tune"
	"github.com/anchorplan/anchorplan/project"
)

// run seeds the board and lets the workers loose on it.
func run(parent context.Context, b *board) (Result, error) {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	b.cancel = cancel
	err := guarded(func() { b.seed(ctx) })
	if err == nil && ctx.Err() == nil {
		group, ctx := errgroup.WithContext(ctx)
		g := b.goal
		if !g.anchoring {
			g.deadline = min(g.deadline, b.cost())
		}
		g = g.simplest(g.deadline)
		for id := range max(1, b.opts.Workers) {
			group.Go(func() error { return guarded(func() { newWorker(b, g, id).run(ctx) }) })
		}
		err = group.Wait()
	}
	b.stop(project.StopInterrupt)
	return b.snapshot(), err
}

// guarded turns a panic into an error.
func guarded(f func()) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the search failed: %v\n%s", fault, debug.Stack())
		}
	}()
	f()
	return nil
}

func (b *board) seed(ctx context.Context) {
	bound, feasible := b.linkBound()
	if !feasible {
		bound = noCost
	}
	if b.opts.Bound != nil {
		bound = max(bound, b.objective(*b.opts.Bound))
	}
	b.prove(bound)
	for _, start := range b.opts.Starts {
		b.offer(b.evaluate(start))
	}
	if r, err := heuristics.BestRule(ctx, b.c, b.budget); err == nil {
		b.offer(b.evaluate(Solution{Sequence: r.Sequence}))
	}
}

type activity struct {
	name  string
	run   func(ctx context.Context, work int64) int64
	share float64
	spent int64
}

type worker struct {
	b          *board
	activities []*activity
	tree       *tree
	nb         *neighbourhoods
}

func newWorker(b *board, g goal, id int) *worker {
	k := func(name string, def float64) float64 { return tune.F(fmt.Sprint(name, id), tune.F(name, def)) }
	seed := b.opts.Seed<<16 + uint64(id)
	t := &tree{b: b, goal: g, style: style{Config: engine.Config{Decay: k("DECAY", 0.97), RestartUnit: int64(k("RU", 200)), SavePhase: k("SAVE", 0) > 0},
		timetable: k("TT", 0) > 0 || g.budget == 0, bounds: k("BB", 0) > 0 || g.budget == 0, hint: int(k("HINT", 0))}}
	var ga *heuristics.Search
	genetic := func(ctx context.Context, work int64) int64 {
		if ga == nil {
			ga = heuristics.NewSearch(g.c, g.budget, seed)
		}
		sequence, found, spent := ga.Run(ctx, work)
		if found {
			b.offer(b.evaluate(Solution{Sequence: sequence}))
		}
		return spent
	}
	nb := newNeighbourhoods(b, g, seed)
	return &worker{b: b, tree: t, nb: nb, activities: []*activity{
		{name: "ga", run: genetic, share: k("GA", 0.03)},
		{name: "descend", run: t.descend, share: k("DESC", 1)},
		{name: "climb", run: t.climb, share: k("CLIMB", 0)},
		{name: "lns", run: nb.run, share: k("LNS", 0)},
	}}
}

func (w *worker) run(ctx context.Context) {
	var total int64
	for ctx.Err() == nil {
		var next *activity
		for _, a := range w.activities {
			if a.share > 0 && (next == nil || float64(a.spent)/a.share < float64(next.spent)/next.share) {
				next = a
			}
		}
		for spent, goal := int64(0), min(1_000_000+total/20, 50_000_000); spent < goal && ctx.Err() == nil; {
			d := 1000 + next.run(ctx, 1_000_000)
			spent += d
			next.spent += d
			total += d
		}
		if w.b.nodesLeft() <= 0 {
			w.b.stop(project.StopNodes)
		}
	}
	if tune.I("V", 0) > 0 {
		for _, a := range w.activities {
			fmt.Fprintf(os.Stderr, "%s %.2fs ", a.name, float64(a.spent)/1e9)
		}
		if m := w.tree.m; m != nil {
			c := max(1, m.s.Conflicts())
			fmt.Fprintf(os.Stderr, "conflicts %d decisions %d sets %d sigma %d len %d glue %d ", c, m.s.Decisions(), m.Sets, len(m.pairs), m.s.LitSum/c, m.s.GlueSum/c)
		}
		fmt.Fprintf(os.Stderr, "%.0f %v\n", w.nb.size, w.nb.Stats)
	}
}
