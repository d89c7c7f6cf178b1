package bb

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/anchorplan/anchorplan/project"
)

// A board is what the workers of one search share.
type board struct {
	goal
	opts Options

	best  atomic.Pointer[candidate]
	bound atomic.Int64 // on the cost
	nodes atomic.Int64
	pool  clausePool

	mu      sync.Mutex // guards what follows, and changes to best and bound
	stopped project.Stop
	cancel  context.CancelFunc

	// audit, which tests set, sees each model of the whole problem as it is built.
	audit func(*model)
}

// noCost is the cost of having no solution, and the bound that proves there is none.
const noCost = math.MaxInt64 / 2

func newBoard(g goal, opts Options) *board {
	g.budget = min(g.budget, g.c.Len())
	b := &board{goal: g, opts: opts}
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

// offer makes a candidate, which may be nil, the incumbent if it is better, and
// reports whether it did.
func (b *board) offer(c *candidate) bool {
	if c == nil || c.cost >= b.cost() {
		return false
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if c.cost >= b.cost() {
		return false
	}
	if c.cost < b.bound.Load() {
		panic("bb: a solution beats a proven bound")
	}
	b.best.Store(c)
	b.changed()
	return true
}

// prove records that no solution better than the incumbent costs less than bound.
func (b *board) prove(bound int64) {
	if bound <= b.bound.Load() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound = min(bound, b.cost()); bound > b.bound.Load() {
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
	case cost < noCost && float64(cost-bound) <= b.opts.Gap*float64(max(cost, -bound)):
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
	if best := b.best.Load(); best != nil {
		r.Found, r.Solution, r.Objective = true, best.Solution, b.objective(best.cost)
	}
	return r
}
