package bb

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// A board is what the workers of one search share.
type board struct {
	goal
	opts Options

	best     atomic.Pointer[candidate]
	bound    atomic.Int64 // on the cost
	nodes    atomic.Int64
	pool     clausePool
	division division
	// fruitless is the work of all workers since the incumbent last improved.
	fruitless  atomic.Int64
	relaxation atomic.Pointer[relaxation]
	// treeGoal returns the one form of the goal that all trees search.
	treeGoal    func() goal
	totalWeight int64
	users       int // the tasks that need a scarce resource
	// mayAnchorAll is false if a plan that anchors every task is out of the question.
	mayAnchorAll bool

	mu      sync.Mutex // guards what follows, and changes to best and bound
	stopped project.Stop
	cancel  context.CancelFunc
}

// noCost is the cost of having no solution, and the bound that proves there is none.
const noCost = math.MaxInt64 / 2

const beatenBound = "bb: a solution beats a proven bound"

func newBoard(g goal, opts Options) *board {
	g.c = withScarceResources(g.c)
	g.budget = min(g.budget, g.c.Len())
	opts.Workers = max(1, opts.Workers)
	b := &board{goal: g, opts: opts, totalWeight: g.c.TotalWeight()}
	b.treeGoal = sync.OnceValue(func() goal { return g.simplest(b.cost()) })
	for _, uses := range recast.GreatestUses(g.c) {
		b.users += min(len(uses), 1)
	}
	b.bound.Store(-noCost)
	return b
}

// cost returns the cost of the incumbent.
func (b *board) cost() int64 {
	if best := b.best.Load(); best != nil {
		return best.cost
	}
	return noCost
}

// gap returns the distance from incumbent to bound, as a share of the larger.
func (b *board) gap() float64 {
	cost, bound := b.cost(), b.bound.Load()
	return float64(cost-bound) / float64(max(cost, -bound, 1))
}

// offer makes a candidate, which may be nil, the incumbent if it is better.
func (b *board) offer(c *candidate) {
	if c == nil || c.cost >= b.cost() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if c.cost >= b.cost() {
		return
	}
	if c.cost < b.bound.Load() {
		panic(beatenBound)
	}
	b.best.Store(c)
	b.fruitless.Store(0)
	b.changed()
}

// prove records that no solution at all costs less than bound. A search that leaves
// out the solutions from some cost on must lower its bound to that cost first. A bound
// above the incumbent is then a fault, and never passes for a proof.
func (b *board) prove(bound int64) {
	if bound <= b.bound.Load() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound > b.cost() {
		panic(beatenBound)
	}
	if bound > b.bound.Load() {
		b.bound.Store(bound)
		b.changed()
	}
}

// changed reports progress and stops the search if it has reached its end.
func (b *board) changed() {
	cost, bound := b.cost(), b.bound.Load()
	if b.opts.Progress != nil && bound < noCost {
		b.opts.Progress(b.snapshot())
	}
	switch {
	case bound >= cost:
		b.stopped = project.StopProof
		b.cancel()
	case !b.anchoring && cost <= b.enough:
		b.stopLocked(project.StopDone)
	case cost < noCost && b.gap() <= b.opts.Gap:
		b.stopLocked(project.StopGap)
	}
}

func (b *board) stop(why project.Stop) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.stopLocked(why)
}

func (b *board) stopLocked(why project.Stop) {
	if b.stopped == "" {
		b.stopped = why
	}
	b.cancel()
}

// nodesLeft returns how many more decisions the node limit allows.
func (b *board) nodesLeft() int64 {
	if b.opts.NodeLimit <= 0 {
		return math.MaxInt64 / 2
	}
	return b.opts.NodeLimit - b.nodes.Load()
}

func (b *board) snapshot() Result {
	r := Result{Bound: b.objective(b.bound.Load()), Stopped: b.stopped, Nodes: b.nodes.Load()}
	if best := b.best.Load(); best != nil && best.times != nil {
		r.Found = true
		r.Solution = best.Solution
		r.Objective = b.objective(best.cost)
	}
	return r
}
