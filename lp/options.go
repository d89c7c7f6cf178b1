package lp

import (
	"context"

	"github.com/anchorplan/anchorplan/layered"
)

// Options steer a bound. The zero value works.
type Options struct {
	// Target, if not 0, ends the work once the bound is at least this good.
	Target int64
	// Effort caps the work, in steps of a few machine instructions each. The
	// same effort always gives the same bound. If 0, it is 300 million.
	Effort int64
}

const (
	defaultEffort = 300_000_000
	// maxTasks is the size of the largest project that gets a linear program.
	maxTasks = 320
	// maxLayeredSteps caps one pass over the layered graph.
	maxLayeredSteps = 2_000_000
	// sortingSteps is the work, per task, of a bound that sorts them a few times.
	sortingSteps = 500
	// pollSteps is the work between two looks at the context.
	pollSteps = 50_000
)

// A meter counts work, and says when to stop.
type meter struct {
	ctx            context.Context
	left, nextPoll int64
	ended          bool // the context has
}

func newMeter(ctx context.Context, effort int64) *meter {
	if effort == 0 {
		effort = defaultEffort
	}
	return &meter{ctx: ctx, left: effort, nextPoll: effort}
}

// spend records work and reports whether more may follow.
func (m *meter) spend(steps int) bool {
	m.left -= int64(steps)
	if m.left <= m.nextPoll {
		m.nextPoll = m.left - pollSteps
		m.ended = m.ctx.Err() != nil
	}
	return m.left > 0 && !m.ended
}

// affordableBudget lowers the budget until a pass over the layered graph is
// quick. A plan for one budget is a plan for any lower one, so bounds stay valid.
func affordableBudget(g *layered.Graph, budget int) int {
	size := 1
	for _, j := range g.Order() {
		size += 1 + len(g.In(j))
	}
	return min(budget, max(1, maxLayeredSteps/size))
}
