package replay

import (
	"cmp"
	"slices"
	"sort"

	"github.com/anchorplan/anchorplan/project"
)

// A Period is a time in which a resource lacks units that its tasks could use.
type Period struct {
	From, To int64
	Missing  project.Use
}

// readPeriods takes the periods from the project as compiled. A task that the plan
// starts after one waits for its end as for a release.
func (n *Network) readPeriods() {
	c := n.Whole
	for j := len(n.Baseline); j < c.Len(); j++ {
		n.Periods = append(n.Periods, Period{int64(c.Time(c.Release[j])), int64(c.Time(c.Release[j] + c.Duration[j])), c.Uses[j][0]})
	}
	if n.Periods == nil {
		return
	}
	n.clearUntil = slices.Repeat([]int64{project.Never}, len(n.Baseline))
	for j, uses := range n.Compiled.Uses {
		finish := n.NominalFinish(j)
		for _, use := range uses {
			before, after := n.Around(use.Resource, n.Baseline[j], finish)
			if before >= 0 {
				n.Compiled.Release[j] = max(n.Compiled.Release[j], n.Periods[before].To)
			}
			if after >= 0 {
				n.clearUntil[j] = min(n.clearUntil[j], n.Periods[after].From)
			}
		}
	}
	n.orderByBaseline()
	n.readSupplies()
}

// orderByBaseline lets the tasks that are planned first have the first claim on a resource.
func (n *Network) orderByBaseline() {
	turn := slices.Clone(n.Baseline)
	for _, j := range n.Order {
		for _, arc := range n.Graph.In(j) {
			turn[j] = max(turn[j], turn[arc.From])
		}
	}
	n.Order = slices.SortedStableFunc(slices.Values(n.Order), func(i, j int) int { return cmp.Compare(turn[i], turn[j]) })
}

// Around returns the positions in Periods of the last period of a resource that lies
// before some work, and of the first that lies after it. Either is -1 if there is none.
func (n *Network) Around(resource int, start, finish int64) (before, after int) {
	first := func(holds func(Period) bool) int {
		return sort.Search(len(n.Periods), func(at int) bool {
			p := n.Periods[at]
			return p.Missing.Resource > resource || p.Missing.Resource == resource && holds(p)
		})
	}
	own := func(at int) int {
		if at < 0 || at == len(n.Periods) || n.Periods[at].Missing.Resource != resource {
			return -1
		}
		return at
	}
	before = first(func(p Period) bool { return p.To > start }) - 1
	after = first(func(p Period) bool { return p.To > start && p.From >= finish })
	return own(before), own(after)
}
