package replay

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/layered"
)

// WithoutBuffers returns the plan's order of work with the earliest baseline. Releases, promises and periods still hold.
func (n *Network) WithoutBuffers() *Network {
	early := *n
	early.settle(n.Compiled.Release)
	return &early
}

// settle makes the baseline the earliest that the arcs allow from some times on.
func (n *Network) settle(earliest []int64) {
	n.Baseline = earliest
	n.Baseline, _ = n.Run(make([]int64, len(earliest)))
}

// OfFile returns the schedule that the project's own file stores, and when that ends. It keeps the links and
// the stored starts, and knows no capacities. It is nil if the file stores no dates for open work.
func (n *Network) OfFile() (own *Network, finish time.Time) {
	if n.Axis == nil {
		return nil, finish
	}
	starts := make([]int64, len(n.Baseline))
	for j := range starts {
		t := &n.Project.Tasks[j]
		starts[j] = int64(t.Release)
		if !t.StoredStart.IsZero() {
			starts[j] = max(starts[j], int64(n.Axis.Position(t.StoredStart)))
		}
		finish = worktime.Later(finish, t.StoredFinish)
	}
	if finish.IsZero() {
		return nil, finish
	}
	own = new(*n)
	own.Graph = layered.Links(n.Compiled)
	own.Order = own.Graph.Order()
	own.Sequence, own.promises = nil, nil
	own.Periods, own.clearUntil = nil, nil
	own.settle(starts)
	return own, finish
}

// Ready returns when the arcs, its release and the periods let task j start if
// nothing overruns. The time from then to its baseline start is its buffer.
func (n *Network) Ready(j int) int64 {
	ready := n.Compiled.Release[j]
	for _, arc := range n.Graph.In(j) {
		end := n.Baseline[arc.From]
		if arc.FromFinish {
			end = n.NominalFinish(arc.From)
		}
		ready = max(ready, n.Allows(arc, end))
	}
	return n.Compiled.Dated.Line(j).Next(ready)
}

// NominalFinish returns the baseline finish of task j.
func (n *Network) NominalFinish(j int) int64 {
	return n.Compiled.Dated.Line(j).Add(n.Baseline[j], n.Compiled.Duration[j])
}

// ClosingBuffers returns the milestones that no work follows and whose buffers set the
// nominal finish, if there are such, and what that finish would be without those buffers.
func (n *Network) ClosingBuffers() (milestones []int, without int64) {
	leadsToWork, starts := make([]bool, len(n.Baseline)), slices.Clone(n.Baseline)
	for _, j := range slices.Backward(n.Order) {
		leadsToWork[j] = leadsToWork[j] || n.Compiled.Duration[j] > 0
		for _, arc := range n.Graph.In(j) {
			leadsToWork[arc.From] = leadsToWork[arc.From] || leadsToWork[j]
		}
		if !leadsToWork[j] {
			starts[j] = n.Compiled.Release[j]
		}
	}
	early := *n
	early.Baseline = starts
	_, finish := early.Run(make([]int64, len(starts)))
	without = slices.Max(finish)
	for _, j := range n.Order {
		if n.Baseline[j] > without && n.Baseline[j] > n.Ready(j) {
			milestones = append(milestones, j)
		}
	}
	return milestones, without
}
