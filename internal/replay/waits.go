package replay

import (
	"slices"
	"sort"

	"github.com/anchorplan/anchorplan/project"
)

// Overruns beyond the guarantee can push a task into a period that it was to end before. Work is
// never split, so the task then waits until its resources are there for the whole of it.

// A Wait says that a task could not start when its arcs allowed, for want of a resource.
type Wait struct {
	Task, Resource int
	// At is when the resource first fell short.
	At int64
	// Stranded says that it never comes back. The task then runs as if it were there.
	Stranded bool
}

// A supply is what is free of one resource, in steps that go on to the next. It counts half ticks: a period
// lasts from 2·from to 2·to+1, and work from 2·start+1 to 2·finish. So work across a period of no length meets it.
type supply []step

type step struct {
	from int64
	free project.Decimal
}

// readSupplies gives a supply to each resource that has periods.
func (n *Network) readSupplies() {
	n.supplies = make([]supply, len(n.Project.Resources))
	for k, r := range n.Project.Resources {
		if r.Periods == nil {
			continue
		}
		s := supply{{0, r.Capacity}}
		for _, p := range n.Axis.Periods(r) {
			end := 2*p.To + 1
			s.change(2*p.From, end, func(free project.Decimal) project.Decimal { return min(free, p.Capacity) })
		}
		n.supplies[k] = s
	}
}

// at returns the position of the step that holds a half tick.
func (s supply) at(half int64) int {
	return sort.Search(len(s), func(k int) bool { return s[k].from > half }) - 1
}

// split makes a step begin at a half tick, and returns its position.
func (s *supply) split(half int64) int {
	k := s.at(half)
	if (*s)[k].from == half {
		return k
	}
	*s = slices.Insert(*s, k+1, step{half, (*s)[k].free})
	return k + 1
}

func (s *supply) change(from, to int64, changed func(project.Decimal) project.Decimal) {
	first := s.split(from)
	last := s.split(to)
	for k := first; k < last; k++ {
		(*s)[k].free = changed((*s)[k].free)
	}
}

// shortage returns the first stretch of time in which less than an amount is free for some work.
func (s supply) shortage(start, finish int64, amount project.Decimal) (from, to int64, found bool) {
	for k := s.at(2*start + 1); k < len(s) && s[k].from < 2*finish; k++ {
		if s[k].free < amount {
			return max(start, s[k].from/2), s[k+1].from / 2, true // the last step has the full capacity
		}
	}
	return 0, 0, false
}

// leavesPlan reports whether a task ends too late to be sure of its resources.
func (n *Network) leavesPlan(finish []int64) bool {
	for j, until := range n.clearUntil {
		if finish[j] > until {
			return true
		}
	}
	return false
}

// runWaiting is RunInto for overruns that may meet an absent resource.
func (n *Network) runWaiting(overrun, start, finish []int64) (waits []Wait) {
	supplies := make([]supply, len(n.supplies))
	for k, s := range n.supplies {
		supplies[k] = slices.Clone(s)
	}
	copy(start, n.Baseline)
	for _, j := range n.Order {
		n.place(j, overrun, start, finish)
		if wait, waited := n.await(j, supplies, overrun, start, finish); waited {
			waits = append(waits, wait)
		}
		for _, use := range n.Compiled.Uses[j] {
			if s := &supplies[use.Resource]; *s != nil && start[j] < finish[j] {
				amount := n.demand(j, use.Resource)
				s.change(2*start[j]+1, 2*finish[j], func(free project.Decimal) project.Decimal { return free - amount })
			}
		}
	}
	return waits
}

func (n *Network) demand(j, resource int) project.Decimal {
	return n.Project.Tasks[j].Uses[n.Project.Resources[resource].ID]
}

// await puts off task j until all that it needs is free throughout.
func (n *Network) await(j int, supplies []supply, overrun, start, finish []int64) (first Wait, waited bool) {
	planned := start[j]
	for k := 0; k < len(n.Compiled.Uses[j]) && start[j] < finish[j]; k++ {
		resource := n.Compiled.Uses[j][k].Resource
		if supplies[resource] == nil {
			continue
		}
		from, to, short := supplies[resource].shortage(start[j], finish[j], n.demand(j, resource))
		if !short {
			continue
		}
		if to >= project.Never {
			start[j] = planned
			n.place(j, overrun, start, finish)
			return Wait{j, resource, from, true}, true
		}
		if !waited {
			first, waited = Wait{j, resource, from, false}, true
		}
		start[j] = to
		n.place(j, overrun, start, finish)
		k = -1 // every resource is asked again
	}
	return first, waited
}
