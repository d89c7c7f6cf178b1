package bb

import (
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A role is the part that a task plays in a window. They sort in this order.
type role int8

const (
	source role = iota - 1 // an earlier task that still holds units when the window opens
	inside
	sink // a later task that needs units from the window or from before it
)

func (m *model) roleOf(j int) role {
	if m.roles == nil {
		return inside
	}
	return m.roles[j]
}

func (m *model) mayPrecede(i, j int) bool {
	return m.roles == nil || m.roles[i] != sink && m.roles[j] != source
}

// A window is a stretch of a solution, cut out as a small problem of its own.
//
// The cut follows the resource flow. Earlier tasks appear only with the units
// that they pass across it, fixed at their earliest times; later tasks likewise,
// at their latest. Whatever solves the window thus fits back into the whole, and
// its size does not depend on the size of the project.
type window struct {
	// whole has the modes of the solution, but for those that the window may change.
	whole *goal
	part  []role // by task of the whole: source for all earlier tasks, sink for all later ones
	local []int  // by task of the whole, or -1

	c     project.Compiled
	tasks []int // by local task: the task of the whole
	roles []role
}

// cutWindow cuts out list[from:to]. The list is a topological order of the solution with these flows.
func cutWindow(whole *goal, flows [][]flow.Handover, list []int, from, to int) *window {
	c := whole.c
	w := &window{whole: whole, part: make([]role, c.Len()), local: slices.Repeat([]int{-1}, c.Len()), c: *recast.Empty(c)}
	for _, j := range list[:from] {
		w.part[j] = source
	}
	for _, j := range list[to:] {
		w.part[j] = sink
	}
	for _, j := range list[from:to] {
		at := w.add(j)
		for _, arc := range c.In[j] {
			if w.part[arc.From] == inside {
				arc.From, arc.To = w.local[arc.From], at
				recast.Link(&w.c, arc)
			}
		}
	}
	crossing := make([]int64, c.Len())
	for k, handovers := range flows {
		w.addBorder(k, handovers, crossing)
	}
	return w
}

// addBorder adds the sources and sinks of one resource. It leaves crossing zero, as it finds it.
func (w *window) addBorder(resource int, handovers []flow.Handover, crossing []int64) {
	for _, h := range handovers {
		crossing[h.To] += h.Amount
		switch {
		case !w.keeps(h):
		case w.part[h.To] == sink:
			crossing[h.To] -= h.Amount
		case h.From != flow.Pool:
			crossing[h.From] -= h.Amount
		}
	}
	for _, h := range handovers {
		if j := h.To; w.part[j] != inside && crossing[j] > 0 {
			at := w.add(j)
			w.c.Uses[at] = append(w.c.Uses[at], project.Use{Resource: resource, Amount: crossing[j]})
		}
		crossing[h.To] = 0
	}
}

// keeps reports whether a handover lies wholly before or wholly after the window.
func (w *window) keeps(h flow.Handover) bool {
	return w.part[h.To] == source || h.From != flow.Pool && w.part[h.From] == sink
}

// add returns the local number of a task, which it adds if need be. A task outside the window comes
// without its demands and weight, and only a period keeps its dates.
func (w *window) add(j int) int {
	if w.local[j] >= 0 {
		return w.local[j]
	}
	c := &w.c
	at := recast.AppendTask(c, w.whole.c, j)
	c.Order = append(c.Order, at)
	w.local[j] = at
	w.tasks = append(w.tasks, j)
	w.roles = append(w.roles, w.part[j])
	if w.part[j] == inside {
		return at
	}
	c.Uses[at] = nil
	c.Weight[at], c.MustAnchor[at] = 0, false
	if c.BaselineBy != nil {
		c.BaselineBy[at] = project.Never
	}
	if !c.Dated.IsPeriod(at) {
		c.Release[at] = 0
		c.StartBy[at] = project.Never
		c.Due[at] = project.Never
	}
	return at
}

// freeze keeps the order of a solution among the inside tasks that are not free.
func (w *window) freeze(g *layered.Graph, free []bool) {
	order := flow.NewOrder(len(free))
	implied := make([]bool, len(free))
	for j := range free {
		for _, arc := range g.In(w.tasks[j]) {
			if i := w.local[arc.From]; arc.Orders && w.part[arc.From] == inside {
				order.Extend(i, j)
			}
		}
		clear(implied)
		for i := j - 1; i >= 0 && !free[j]; i-- {
			if free[i] || !order.Before(i, j) {
				continue
			}
			for _, arc := range w.c.In[i] {
				implied[arc.From] = implied[arc.From] || arc.Orders && !free[arc.From]
			}
			if !implied[i] {
				recast.Link(&w.c, project.Arc{From: i, To: j, FromFinish: true, Orders: true})
			}
		}
	}
}

// paste returns the flows of the whole with those of the window put back in.
func (w *window) paste(flows, inner [][]flow.Handover) [][]flow.Handover {
	pasted := make([][]flow.Handover, len(flows))
	for k, handovers := range flows {
		pasted[k] = make([]flow.Handover, 0, len(handovers)+8)
		for _, h := range handovers {
			if w.keeps(h) {
				pasted[k] = append(pasted[k], h)
			}
		}
		for _, h := range inner[k] {
			if w.roles[h.To] == source {
				continue // it has these units already
			}
			h.To = w.tasks[h.To]
			if h.From != flow.Pool {
				h.From = w.tasks[h.From]
			}
			pasted[k] = append(pasted[k], h)
		}
	}
	return pasted
}
