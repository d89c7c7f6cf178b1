package draft

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/layered"
)

// earliestOnly gives what is left of each bound that has a latest date, without that.
var earliestOnly = map[Bound]Bound{StartOn: StartFrom, FinishOn: FinishFrom, StartBy: 0, FinishBy: 0}

func (c Constraint) mayYield() bool {
	_, hasLatest := earliestOnly[c.Bound]
	return c.Yields && hasLatest
}

// yieldToLinks takes from d, which b has built, the latest dates that yield and that the links
// alone pass. It reports whether there were any. A date that the links can meet stays a limit.
func (b *builder) yieldToLinks(d *Draft) (changed bool) {
	yields := func(r Row) bool { return slices.ContainsFunc(r.Constraints, Constraint.mayYield) }
	if b.project.Calendar == nil || !slices.ContainsFunc(d.Rows, yields) {
		return false
	}
	resolved, compiled, times := byLinks(b.project)
	if times == nil {
		return false
	}
	positions := axis.Of(resolved)
	for k := range d.Rows {
		r := &d.Rows[k]
		for at, c := range r.Constraints {
			if c.mayYield() && compiled.Time(b.earliestEnd(k, c.Bound >= FinishOn, times)) > max(positions.Position(c.Date), 0) {
				r.Constraints[at].Bound = earliestOnly[c.Bound]
				d.WarnOf(LinksWin, r)
				changed = true
			}
		}
	}
	return changed
}

// earliestEnd returns the start or the finish of a row, or 0 if that lies in the past.
func (b *builder) earliestEnd(row int, finish bool, times *layered.Times) (tick int64) {
	n := b.nodes[row]
	if !finish && n.tasks() > 0 && b.progress(n.first) == NotStarted {
		return times.Baseline(n.first)
	}
	for j := n.first; finish && j < n.last; j++ {
		last := j
		if gate, found := b.finishGates[j]; found {
			last = gate
		}
		tick = max(tick, times.Finish(last, 0))
	}
	return tick
}
