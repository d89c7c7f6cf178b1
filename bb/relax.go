package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// A relaxation is the simplex bound on the makespan, with the project that it was
// found for: the goal's, with constant times in place of any calendars.
type relaxation struct {
	lp.Bound
	c *project.Compiled
}

// relax proves the simplex bound at the root. It rests on no cutoff: the trees' goal
// has the same optimum as the board's.
func (w *worker) relax(ctx context.Context) {
	b := w.b
	g := w.b.treeGoal()
	if g.anchoring {
		w.relaxAnchors(ctx)
		return
	}
	c := undated.Least(g.c)
	bound := lp.MakespanBound(ctx, c, g.budget, lp.Options{Target: min(b.cost(), g.deadline)})
	b.prove(bound.Value)
	b.relaxation.Store(&relaxation{bound, c})
}

// relaxAnchors proves the bound on the anchored weight. On a large project more effort
// gives a better one, so it comes back with more for as long as that is so: sooner, the
// nearer the bound is to the incumbent.
func (w *worker) relaxAnchors(ctx context.Context) {
	const (
		firstEffort = 150_000_000
		growth      = 6
		patience    = 8 // other work for each unit of effort, at a gap of 1
	)
	b := w.b
	before := w.relaxed
	w.effort = max(firstEffort, growth*w.effort)
	w.relaxed = lp.AnchorBound(ctx, b.c, b.budget, b.deadline, lp.Options{Target: max(0, -b.cost()), Effort: w.effort})
	b.prove(-w.relaxed)
	if b.c.Len() > smallProject && (w.effort == firstEffort || w.relaxed < before) && b.nodesLeft() > 0 {
		wait := patience * growth * float64(w.effort) * min(b.gap(), 1)
		w.rootJobs = append(w.rootJobs, rootJob{w.spent + int64(wait), w.relax})
	}
}

// relaxWork estimates the work of relax. A worker first spends as much on other
// things, so an easy case is over before it pays for the simplex.
func relaxWork(tasks int) int64 {
	n := int64(min(tasks, 150))
	return 60 * n * n * n
}

// maxEnergyTasks is the most tasks for which the energy propagator runs. It is quadratic.
const maxEnergyTasks = 150

// addRelaxation carries the simplex bound down the tree, for makespans so near
// it that it prunes. Further off, it costs more than it saves.
func (t *tree) addRelaxation() {
	const (
		reachPercent = 8
		maxProduct   = 1 << 52 // so that no sum of weighted times overflows
	)
	bound := t.b.relaxation.Load()
	if t.relaxed || bound == nil || bound.Weights == nil {
		return
	}
	reach := bound.Value + bound.Value*reachPercent/100
	if reach < t.b.bound.Load() {
		return
	}
	t.relaxed = true
	if t.m.c.Len() <= maxEnergyTasks && bound.Capacity <= maxProduct/(t.m.c.Horizon+1) {
		t.m.addEnergy(bound, reach)
	}
}
