package draft

import (
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// markClosing gives the weight 0 to each closing milestone that states none. The guaranteed
// finish is its promise already, and to guarantee its start too would hold it back until then.
//
// A milestone closes the project if only others of its kind follow it, and the links put it at
// the very end. One that ends a branch earlier keeps its weight. p must be valid, and delayed marks the
// tasks to which a risk adds a length.
func markClosing(p *project.Project, delayed map[string]bool) {
	follows := make(map[string]bool, len(p.Tasks))
	for _, l := range p.Links {
		follows[l.To] = true
	}
	isCandidate := func(t project.Task) bool {
		return !t.Done && t.Remaining == nil && !takesTime(&t) && !delayed[t.ID] && follows[t.ID]
	}
	if !slices.ContainsFunc(p.Tasks, func(t project.Task) bool { return isCandidate(t) && t.Weight == nil }) {
		return
	}
	_, c, times := byLinks(p)
	if times == nil {
		return
	}
	closes := make([]bool, c.Len())
	end := times.Makespan()
	for _, j := range slices.Backward(c.Order) {
		if c.Dated.IsPeriod(j) || !isCandidate(p.Tasks[j]) ||
			slices.ContainsFunc(c.Out[j], func(arc project.Arc) bool { return !closes[arc.To] }) {
			continue
		}
		closes[j] = times.Baseline(j) == end
		if t := &p.Tasks[j]; closes[j] && t.Weight == nil && !t.MustAnchor {
			t.Weight = new(int64)
			t.Closing = true
		}
	}
}

// byLinks returns the earliest times of a valid project by its links and releases alone. They
// are nil if it has a fault, which the solve reports.
func byLinks(p *project.Project) (resolved *project.Project, c *project.Compiled, times *layered.Times) {
	resolved, err := p.Resolve(project.Assumptions{Deviation: new(project.Decimal), NoResources: true, SoftDates: true})
	if err != nil {
		return nil, nil, nil
	}
	c, err = project.Compile(resolved)
	if err != nil {
		return nil, nil, nil
	}
	return resolved, c, layered.Links(c).Earliest(0, nil)
}
