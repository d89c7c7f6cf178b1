package bb

import (
	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// This file decides who does what. The figures come from the benchmarks.

const (
	// smallProject is the most tasks for which a proof is the expected outcome whatever
	// the gap, and for which σ alone gives it fastest.
	smallProject = 40
	// mediumProject is the most tasks for which time-tables, and breeding whole anchored
	// plans, keep up with the other methods.
	mediumProject = 400
	// hugeProject is the most tasks for which BestRule runs, and windows for anchors. Beyond it,
	// routing a plan that comes without flows takes too much memory, and a window is slow to cut out.
	hugeProject = 10_000
	// barelyAnchored says when a huge project is still bred: while less than one part in so many
	// of its weight is anchored. A fresh schedule with buffers then beats the few sweeps that fit.
	barelyAnchored = 30
	// maxWindowBudget is the budget beyond which even a window or a sweep has too many layers.
	maxWindowBudget = 100
	// maxHopelessTimes is the most users of resources times layers for which a tree runs on a
	// large project far from its bound. One dive there moves millions of bounds.
	maxHopelessTimes = 8_000
	// timesPerWorker is the tasks times layers that each worker brings room for. Larger trees pool it.
	// Each takes up to 2 kB, most of it to remember one dive.
	timesPerWorker = 16_000
)

// Below these gaps a descent may well end in a proof, on a project of medium or large size.
const (
	mediumGap = 0.06
	largeGap  = 0.02
)

// styleFor gives each worker its own way to search the tree.
func styleFor(b *board, id int) style {
	decays := [...]float64{0.97, 0.95, 0.98, 0.93, 0.99}
	units := [...]int64{200, 100, 500}
	st := style{Config: engine.Config{Decay: decays[id%len(decays)], RestartUnit: units[id%len(units)], SavePhase: id%4 == 3}}
	if n := b.c.Len(); n > smallProject {
		st.timed = crowded(b.c) || !b.anchoring && n <= mediumProject && id%2 == 0
		st.guided = b.anchoring || id%2 == 1
	}
	st.guided = st.guided || b.opts.Heuristic || id%6 == 2
	return st
}

// crowded reports whether some resource runs short only when very many tasks run
// at once. Forbidden sets alone are then hopeless.
func crowded(c *project.Compiled) bool {
	const many = 20
	demand, users := make([]int64, len(c.Capacity)), make([]int64, len(c.Capacity))
	for _, uses := range recast.GreatestUses(c) {
		for _, use := range uses {
			demand[use.Resource] += use.Amount
			users[use.Resource]++
		}
	}
	for k, capacity := range c.Capacity {
		if demand[k] > capacity && capacity*users[k] >= many*demand[k] {
			return true
		}
	}
	return false
}

// heuristicShare is full while a heuristic finds better solutions, and falls once it has
// spent longer in vain than a project of this size warrants. On a small project it starts
// low, since most proofs there are over before a heuristic can help.
func (w *worker) heuristicShare(a *activity) float64 {
	const (
		least                        = 0.01
		patiencePerCube, maxPatience = 300, 1e9 // work; the first is for each task cubed
		firstShare, rampWork         = 0.02, 4e9
	)
	if w.b.opts.Heuristic {
		return 1
	}
	n := float64(w.b.c.Len())
	share := max(least, 1/(1+float64(a.fruitless)/min(patiencePerCube*n*n*n, maxPatience)))
	if n <= smallProject {
		share *= min(1, firstShare+float64(w.spent)/rampWork)
	}
	return share
}

func (w *worker) geneticShare(a *activity) float64 {
	switch {
	case w.b.c.Len() <= smallProject:
		return w.heuristicShare(a)
	case w.b.anchoring && w.b.c.Len() <= mediumProject:
		return 3 * w.heuristicShare(a)
	case w.b.anchoring && w.b.c.Len() > hugeProject && -w.b.cost() < w.b.totalWeight/barelyAnchored:
		return 20 * w.heuristicShare(a)
	case w.b.anchoring && w.canImprove():
		return 0
	}
	return 2 * w.heuristicShare(a)
}

// canImprove reports whether there is a plan for windows and sweeps, and few enough layers.
func (w *worker) canImprove() bool { return w.layers <= maxWindowBudget+1 && w.b.best.Load() != nil }

// sweepShare does not fall once a project is larger than a window, since only the end of
// a long cycle bears fruit.
func (w *worker) sweepShare(a *activity) float64 {
	switch n := w.b.c.Len(); {
	case !w.b.anchoring || !w.canImprove() || n <= smallProject:
		return 0
	case n > mediumProject:
		return 20
	case n > maxWindow:
		return 10
	}
	return 4 * w.heuristicShare(a)
}

// staticShare is for a search for a plan that anchors everything, while the bound allows one.
func (w *worker) staticShare(a *activity) float64 {
	if -w.b.bound.Load() < w.b.totalWeight || !w.b.mayAnchorAll {
		return 0
	}
	return w.heuristicShare(a) / 4
}

func (w *worker) neighbourhoodShare(a *activity) float64 {
	switch n := w.b.c.Len(); {
	case !w.canImprove() || n > hugeProject && (w.b.anchoring || w.b.best.Load().flows == nil):
		return 0
	case !w.b.anchoring:
		return 0.2 * w.heuristicShare(a)
	case n > smallProject && (n <= mediumProject || w.b.gap() < mediumGap):
		return 6 * w.heuristicShare(a)
	}
	return 2 * w.heuristicShare(a)
}

// hasTree reports whether the worker with this number has room for a tree. The first always has.
func (w *worker) hasTree(id int) bool {
	return id == 0 || (id+1)*w.b.c.Len()*w.layers <= timesPerWorker*w.b.opts.Workers
}

// treeShare is what descending and climbing get together, in a worker that has a tree.
func (w *worker) treeShare() float64 {
	hopeless := w.b.c.Len() > mediumProject && w.b.best.Load() != nil && w.b.gap() > largeGap
	switch {
	case !w.tree.usable(), hopeless && w.b.users*w.layers > maxHopelessTimes:
		return 0
	case w.b.opts.Heuristic:
		return 0.3
	case hopeless:
		return 0.2
	}
	return 1
}

// expectsProof reports whether a descent is likely to end in a proof. The trees then divide
// it among them. Otherwise each searches the whole for better solutions, in its own style.
func (b *board) expectsProof() bool {
	return !b.opts.Heuristic && (b.c.Len() <= smallProject || b.gap() < mediumGap)
}

// climbing is the part of treeShare that goes to the bound. The wider the gap
// and the larger the project, the less likely is a descent to end in a proof.
func (w *worker) climbing() float64 {
	switch {
	case w.b.opts.Heuristic:
		return 0
	case w.b.enough >= w.b.bound.Load() && !w.b.anchoring:
		return 0.8
	case w.b.expectsProof():
		return 0.03
	case w.tree.style.guided && !w.b.anchoring:
		return 0.4
	}
	return 0.9
}

func (w *worker) descendShare(*activity) float64 { return w.treeShare() * (1 - w.climbing()) }
func (w *worker) climbShare(*activity) float64   { return w.treeShare() * w.climbing() }

// isFutile reports whether the search should end although it has no proof: it
// seeks none or can get none, and has long found nothing better; or its deadline
// is proven out of reach, and it has tried for a while to say by how much.
func (w *worker) isFutile() bool {
	const (
		workPastDeadline               = 1_500_000_000
		patiencePerSquare, maxPatience = 2e6, 120e9 // work; the first is for each task squared
	)
	b := w.b
	if b.enough >= 0 && b.bound.Load() > b.enough {
		return w.spent > workPastDeadline
	}
	n := float64(b.c.Len())
	noProof := b.opts.Heuristic || w.treeShare() == 0
	patience := min(patiencePerSquare*n*n, maxPatience) * float64(b.opts.Workers)
	return noProof && float64(b.fruitless.Load()) > patience
}
