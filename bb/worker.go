package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/project"
)

// No one search is best on every project, so each worker runs several in turn. It deals the turns by
// stride scheduling (Waldspurger and Weihl, 1995) on counted work, which makes a run repeatable.
//
// With shares of 1 and 0.25, a unit of work moves the first activity's turn on by 1 and the second's
// by 4. The lowest goes next, so the first gets four fifths of the work.

// A worker divides one goroutine's work among several activities.
type worker struct {
	b          *board
	tree       *tree
	activities []*activity
	rootJobs   []rootJob
	layers     int // of the heuristics' goal
	spent      int64
	// The effort and the result of the last bound on the anchored weight.
	effort, relaxed int64
}

// An activity is a search that can be paused.
type activity struct {
	// run spends about the given work, and returns what it did spend.
	run func(ctx context.Context, work int64) int64
	// share is the activity's present claim on the worker, against the others'.
	share func(a *activity) float64

	fruitless int64   // work since it last improved the incumbent
	turn      float64 // the activity with the lowest goes next
}

// A rootJob is done once, when the worker has spent some work on other things.
type rootJob struct {
	after int64
	run   func(ctx context.Context)
}

// The work between two looks at the context, and the most between two changes of activity.
const (
	step    = 500_000
	maxTurn = 50_000_000
)

func newWorker(b *board, id int) *worker {
	w := &worker{b: b, tree: &tree{b: b, style: styleFor(b, id)}}
	seed := b.opts.Seed<<16 + uint64(id)
	g := b.simplest(b.cost())
	w.layers = g.budget + 1
	if b.anchoring {
		w.add(w.genetic(func() *heuristics.Search { return heuristics.NewAnchorSearch(g.c, g.budget, g.deadline, seed) }, false), w.geneticShare)
		w.add(w.genetic(func() *heuristics.Search { return heuristics.NewSearch(g.c.Overrun(), 0, seed) }, true), w.staticShare)
	} else {
		w.add(w.genetic(func() *heuristics.Search { return heuristics.NewSearch(g.c, g.budget, seed) }, false), w.geneticShare)
	}
	if w.hasTree(id) {
		w.add(w.tree.descend, w.descendShare)
		w.add(w.tree.climb, w.climbShare)
	}
	w.add(newNeighbourhoods(b, g, seed).run, w.neighbourhoodShare)
	w.add((&sweeps{b: b, seed: seed}).run, w.sweepShare)
	if id == b.opts.Workers-1 {
		if n := b.c.Len(); n > promptBestRule && n <= hugeProject && !b.anchoring {
			w.rootJobs = append(w.rootJobs, rootJob{1, b.tryBestRule})
		}
		if !b.opts.NoLP {
			w.rootJobs = append(w.rootJobs, rootJob{relaxWork(b.c.Len()), w.relax})
		}
	}
	return w
}

func (w *worker) add(run func(context.Context, int64) int64, share func(*activity) float64) {
	w.activities = append(w.activities, &activity{run: run, share: share})
}

// genetic returns the run of a genetic search that is built on first use.
func (w *worker) genetic(build func() *heuristics.Search, anchorAll bool) func(context.Context, int64) int64 {
	var search *heuristics.Search
	return func(ctx context.Context, work int64) int64 {
		if search == nil {
			search = build()
		}
		found, spent := search.Run(ctx, work)
		if found == nil {
			return spent
		}
		solution := Solution{found.Sequence, found.Anchored, found.Modes, found.Flows}
		if anchorAll {
			solution.Anchored = w.b.everyTask()
		}
		w.b.offer(w.b.evaluate(solution))
		return spent + w.b.evaluationWork(solution)
	}
}

// run works until the search is over or has used up its nodes. In the latter case
// it still does the jobs that belong to the root.
func (w *worker) run(ctx context.Context) {
	for ctx.Err() == nil {
		switch outOfNodes := w.b.nodesLeft() <= 0; {
		case len(w.rootJobs) > 0 && (outOfNodes || w.spent >= w.rootJobs[0].after):
			next := w.rootJobs[0]
			w.rootJobs = w.rootJobs[1:]
			next.run(ctx)
		case outOfNodes:
			return
		case w.isFutile():
			w.b.stop(project.StopDone)
		default:
			w.takeTurn(ctx)
		}
	}
}

// takeTurn runs the activity that is furthest behind its share.
func (w *worker) takeTurn(ctx context.Context) {
	var next *activity
	for _, a := range w.activities {
		if a.share(a) > 0 && (next == nil || a.turn < next.turn) {
			next = a
		}
	}
	for _, a := range w.activities {
		a.turn = max(a.turn, next.turn) // an idle activity saves up no claim
	}
	share := next.share(next)
	cost := w.b.cost()
	var spent int64
	for length := min(step+w.spent/20, maxTurn); spent < length && ctx.Err() == nil && w.b.nodesLeft() > 0; {
		spent += max(next.run(ctx, step), step/10)
	}
	w.spent += spent
	next.fruitless += spent
	next.turn += float64(spent) / share
	w.b.fruitless.Add(spent)
	if w.b.cost() < cost {
		next.fruitless = 0
	}
}
