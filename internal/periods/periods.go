// Package periods finds the arcs to and from the periods of a plan. A plan names none: its dates
// show which tasks can be before a period, and which after.
//
// A period is a task like any other, so it lies on no cycle. Usually every arc that the dates allow
// can be had at once. But say I starts after a period, J ends before it, and a link with a lead goes
// from I to J. Then the two arcs close a cycle, and the plan must do without one of them.
package periods

import (
	"errors"
	"slices"
	"sort"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A Span holds the times of a task or a period, on any scale that keeps their order.
type Span struct{ Start, WorstStart, WorstFinish int64 }

// SpanIn returns the span of each task under some times.
func SpanIn(times *layered.Times) func(j int) Span {
	return func(j int) Span { return Span{times.Baseline(j), times.WorstStart(j), times.WorstFinish(j)} }
}

// Dates are the spans of all the tasks of a compiled project, its periods included.
type Dates struct {
	c     *project.Compiled
	spans []Span
}

// Of returns the dates of a plan. task gives the span of each task that is no period, and scale puts a tick of c on the same scale.
func Of(c *project.Compiled, task func(j int) Span, scale func(ticks int64) int64) Dates {
	spans := make([]Span, c.Len())
	for j := range spans {
		if c.Dated.IsPeriod(j) {
			from := scale(c.Release[j])
			spans[j] = Span{from, from, scale(c.Release[j] + c.Duration[j])}
		} else {
			spans[j] = task(j)
		}
	}
	return Dates{c, spans}
}

// allow reports whether i can be put before j without moving either.
func (d Dates) allow(i, j int) bool {
	start := d.spans[j].Start
	return d.spans[i].WorstFinish <= start && (d.spans[i].WorstStart < start || !d.c.Dated.Strict(i, j, d.c.Duration))
}

// Nearest returns the arcs between each holder of a resource and the nearest periods that
// its dates keep clear of. They imply all the others, but they may close a cycle.
func (d Dates) Nearest() []project.Pair { return d.arcs(1) }

// arcs is Nearest for so many periods on either side.
func (d Dates) arcs(reach int) (arcs []project.Pair) {
	own := make([][]int, len(d.c.Capacity))
	join := func(j int, periods []int) {
		passed := sort.Search(len(periods), func(k int) bool { return !d.allow(periods[k], j) })
		for _, p := range periods[max(0, passed-reach):passed] {
			arcs = append(arcs, project.Pair{From: p, To: j})
		}
		if d.c.Dated.IsPeriod(j) && reach == 1 {
			return // two periods of no length in one break could go either way round
		}
		ahead := periods[sort.Search(len(periods), func(k int) bool { return d.allow(j, periods[k]) }):]
		for _, p := range ahead[:min(reach, len(ahead))] {
			arcs = append(arcs, project.Pair{From: j, To: p})
		}
	}
	for j, uses := range d.c.Uses {
		if d.c.Dated.IsPeriod(j) {
			k := uses[0].Resource
			join(j, own[k])
			own[k] = append(own[k], j)
		}
	}
	for j, uses := range d.c.Uses {
		for _, use := range uses {
			if !d.c.Dated.IsPeriod(j) {
				join(j, own[use.Resource])
			}
		}
	}
	return arcs
}

// Graph returns the graph of a sequence together with arcs that the dates allow. If any choice of
// those is sufficient and has no cycle, this one is. The error is a [*layered.CycleError].
func (d Dates) Graph(sequence []project.Pair) (*layered.Graph, error) {
	g, err := layered.New(d.c, slices.Concat(sequence, d.Nearest()))
	if err == nil {
		return g, nil
	}
	u := &untangler{c: d.c, orders: recast.Clone(d.c), sequence: sequence}
	for j, arcs := range u.orders.In {
		u.orders.In[j] = slices.DeleteFunc(arcs, func(arc project.Arc) bool { return !arc.Orders })
	}
	if d.c.Len()*len(d.c.Dated.Ordinals) <= limits.Untangling {
		if g := u.untangle(d.arcs(d.c.Len()), nil); g != nil {
			return g, nil
		}
	}
	return nil, err
}

type untangler struct {
	// orders is c with only the links that put tasks in order. Those go forward in time.
	c, orders *project.Compiled
	sequence  []project.Pair
	work      int
}

// untangle leaves out each arc of a cycle in turn, apart from the firm ones,
// for as long as the rest are sufficient. It returns nil if no choice will do.
func (u *untangler) untangle(arcs, firm []project.Pair) *layered.Graph {
	all := slices.Concat(u.sequence, arcs)
	u.work += u.c.Len() + len(all)
	if u.work > limits.Untangling || u.overloads(all) {
		return nil
	}
	g, err := layered.New(u.c, all)
	cycle, found := errors.AsType[*layered.CycleError](err)
	if !found {
		return g
	}
	for at, j := range cycle.Tasks {
		arc := project.Pair{From: j, To: cycle.Tasks[(at+1)%len(cycle.Tasks)]}
		k := slices.Index(arcs, arc)
		if k < 0 || slices.Contains(firm, arc) {
			continue
		}
		if g := u.untangle(slices.Delete(slices.Clone(arcs), k, k+1), firm); g != nil {
			return g
		}
		firm = append(slices.Clip(firm), arc)
	}
	return nil
}

func (u *untangler) overloads(sequence []project.Pair) bool {
	g, err := layered.New(u.orders, sequence)
	if err != nil {
		return false // it is too early to say
	}
	order, router := flow.Closure(g), flow.NewRouter(u.c)
	for k := range u.c.Capacity {
		if !router.Route(order, g.Order(), k, nil) {
			return true
		}
	}
	return false
}
