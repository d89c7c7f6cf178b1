package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A period is a task that is fixed in time and holds the units that a resource lacks.
// The periods are numbered after the tasks, by resource and then by time.
//
// A plan names no arc to or from one. It is valid if some of the arcs that its dates allow
// make the sequence sufficient, and close no cycle.
type period struct {
	project.Period
	resource          string
	from, to, missing project.Decimal
	// inBreak says that it begins before work goes on at from.
	inBreak bool
}

func (p *period) String() string {
	return fmt.Sprintf("the period from %s to %s", p.From, cmp.Or(p.To, "the end"))
}

func (c *checker) readPeriods() error {
	for _, r := range c.p.Resources {
		if r.Periods == nil {
			continue
		}
		most := c.greatestLoad(r)
		for _, stated := range *r.Periods {
			begins := actual(stated.From).first
			p := period{Period: stated, resource: r.ID, from: c.axis.position(begins), to: maxTime, missing: r.Capacity - stated.Capacity}
			if end, _, err := worktime.ParseMoment(stated.To); err == nil {
				p.to = c.axis.position(end)
			}
			if stated.Capacity >= most {
				p.missing = 0 // it takes nothing that could be used
			}
			p.inBreak = c.window(p.from).last.After(begins)
			c.periods = append(c.periods, p)
		}
	}
	return nil
}

// greatestLoad bounds what the tasks can use of r at once. Every load is a multiple of their common divisor.
func (c *checker) greatestLoad(r project.Resource) project.Decimal {
	var total, divisor project.Decimal
	add := func(t *project.Task) {
		amount := t.Uses[r.ID]
		total = min(total+amount, maxTime)
		for amount > 0 {
			divisor, amount = amount, divisor%amount
		}
	}
	for j := range c.p.Tasks {
		add(&c.p.Tasks[j])
		for k := range c.p.Tasks[j].Variants {
			add(&c.p.Tasks[j].Variants[k])
		}
	}
	return min(total, r.Capacity-r.Capacity%max(divisor, 1))
}

// period returns the period with number j, or nil if that is a task.
func (c *checker) period(j int) *period {
	if j < len(c.in) {
		return nil
	}
	return &c.periods[j-len(c.in)]
}

// datesAllow reports whether i can be put before j, one of which is a period, without moving either.
func (c *checker) datesAllow(i, j int) bool {
	first, second := c.period(i), c.period(j)
	switch {
	case second == nil:
		return first.to <= c.base.start[j]
	case first != nil:
		return first.to <= second.from
	}
	waitsInto := second.inBreak && c.worst.start[i] >= second.from
	return c.worst.finish[i] <= second.from && !waitsInto
}

// A pair is an arc to or from a period.
type pair struct{ from, to int }

// periodPairs returns arcs that the dates allow between each period and the other holders of its
// resource: all of them, or only those to the nearest periods, which imply the rest.
func (c *checker) periodPairs(all bool) (pairs []pair) {
	own := map[string][]int{}
	join := func(j int, periods []int) {
		passed, _ := slices.BinarySearchFunc(periods, 0, func(p, _ int) int { return falseFirst(!c.datesAllow(p, j)) })
		ahead, _ := slices.BinarySearchFunc(periods, 0, func(p, _ int) int { return falseFirst(c.datesAllow(j, p)) })
		before, after := periods[:passed], periods[ahead:]
		if !all && c.period(j) != nil {
			after = nil
		} else if !all {
			after = after[:min(len(after), 1)]
		}
		if !all {
			before = before[max(len(before)-1, 0):]
		}
		for _, p := range before {
			pairs = append(pairs, pair{p, j})
		}
		for _, p := range after {
			pairs = append(pairs, pair{j, p})
		}
	}
	for k, p := range c.periods {
		if p.missing > 0 {
			join(len(c.in)+k, own[p.resource])
			own[p.resource] = append(own[p.resource], len(c.in)+k)
		}
	}
	for _, r := range c.p.Resources {
		for j := 0; len(own[r.ID]) > 0 && j < len(c.in); j++ {
			if c.p.Tasks[j].Uses[r.ID] > 0 {
				join(j, own[r.ID])
			}
		}
	}
	return pairs
}

func falseFirst(holds bool) int {
	if holds {
		return 1
	}
	return -1
}

// withPeriods returns the arcs into each task and period.
func (c *checker) withPeriods(pairs []pair) [][]arc {
	in := make([][]arc, len(c.in)+len(c.periods))
	for j, arcs := range c.in {
		in[j] = slices.Clip(arcs)
	}
	for _, p := range pairs {
		in[p.to] = append(in[p.to], arc{from: int32(p.from), fromFinish: true, orders: true})
	}
	return in
}

// untangle is for dates that close a cycle through a period: a link with a lead can go from
// a task after it to one before it. Some arc of that cycle must then be one that the capacities
// do not need. It tries each in turn, apart from the firm ones, and reports whether one will do.
func (c *checker) untangle(pairs, firm []pair, work *int) bool {
	in := c.withPeriods(pairs)
	*work += len(in) + len(pairs) + len(c.p.Links) + len(c.plan.Sequence)
	if *work > limits.Untangling {
		return false
	}
	if order, cycle := sorted(ordersOnly(in)); cycle == nil && c.checkCapacities(in, order) != nil {
		return false
	}
	_, cycle := sorted(in)
	for at, j := range cycle {
		next := pair{j, cycle[(at+1)%len(cycle)]}
		if !slices.Contains(pairs, next) || slices.Contains(firm, next) {
			continue
		}
		if c.untangle(slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p == next }), firm, work) {
			return true
		}
		firm = append(slices.Clip(firm), next)
	}
	return cycle == nil
}

func ordersOnly(in [][]arc) [][]arc {
	orders := make([][]arc, len(in))
	for j, arcs := range in {
		orders[j] = slices.DeleteFunc(slices.Clone(arcs), func(a arc) bool { return !a.orders })
	}
	return orders
}
