package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/lp"
)

// relax proves the simplex bound at the root.
func (b *board) relax(ctx context.Context) {
	g := b.treeGoal()
	if g.anchoring {
		b.prove(-lp.AnchorBound(ctx, g.c, g.budget, g.deadline, lp.Options{Target: max(0, -b.cost())}))
		return
	}
	bound := lp.MakespanBound(ctx, g.c, g.budget, lp.Options{Target: min(b.cost(), g.deadline)})
	b.prove(bound.Value)
	b.relaxation.Store(&bound)
}

// relaxWork estimates the work of relax. A worker first spends as much on other
// things, so an easy case is over before it pays for the simplex.
func relaxWork(tasks int) int64 {
	n := int64(min(tasks, 150))
	return 60 * n * n * n
}

// addRelaxation carries the simplex bound down the tree, for makespans so near
// it that it prunes. Further off, it costs more than it saves.
func (t *tree) addRelaxation() {
	const (
		reachPercent = 8
		maxTasks     = 150     // the propagator is quadratic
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
	if t.relaxed = true; t.m.c.Len() <= maxTasks && bound.Capacity <= maxProduct/(t.m.c.Horizon+1) {
		t.m.addEnergy(bound.Weights, bound.Capacity, reach)
	}
}
