package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// checkResources checks that the sequence is sufficient.
func (c *checker) checkResources() error {
	if len(c.periods) == 0 {
		return c.checkCapacities(c.in, c.order)
	}
	in := c.withPeriods(c.periodPairs(false))
	order, cycle := sorted(in)
	if cycle == nil {
		return c.checkCapacities(in, order)
	}
	order, _ = sorted(ordersOnly(in)) // these arcs go forward in time
	if err := c.checkCapacities(in, order); err != nil {
		return err
	}
	work := len(c.in) * len(c.periods)
	if work <= limits.Untangling && c.untangle(c.periodPairs(true), nil, &work) {
		return nil
	}
	if work > limits.Untangling {
		return &project.Error{File: c.p.Source, Err: fmt.Errorf(
			"links with leads go round its periods in too many ways to check within the limit of %d steps, as in %s",
			limits.Untangling, c.cycleText(cycle))}
	}
	return invalid("links, sequence and periods form a cycle, and the capacities need it: %s", c.cycleText(cycle))
}

// checkCapacities takes the arcs into each task and period, and an order in which those that order tasks point forward.
func (c *checker) checkCapacities(in [][]arc, order []int) error {
	total := make(map[string]project.Decimal, len(c.p.Resources))
	for j := range in {
		for id, amount := range c.uses(j) {
			total[id] = min(total[id]+amount, maxTime)
		}
	}
	scarce := slices.DeleteFunc(slices.Clone(c.p.Resources), func(r project.Resource) bool { return total[r.ID] <= r.Capacity })
	if len(scarce) == 0 {
		return nil
	}
	base := layer{start: slices.Clip(c.base.start), finish: slices.Clip(c.base.finish)}
	for _, p := range c.periods {
		base.start = append(base.start, p.from)
		base.finish = append(base.finish, p.to)
	}
	before := newPrecedence(in, order, base)
	demands := make(map[string][]demand, len(scarce))
	for _, j := range before.byStart {
		for id, amount := range c.uses(j) {
			demands[id] = append(demands[id], demand{before.number[j], amount})
		}
	}
	flow := newHandOver(before.before)
	for _, r := range scarce {
		if clash := flow.clash(demands[r.ID], r.Capacity); clash != nil {
			return c.rejectClash(r, clash, before)
		}
	}
	return nil
}

func (c *checker) uses(j int) map[string]project.Decimal {
	switch p := c.period(j); {
	case p == nil:
		return c.p.Tasks[j].Uses
	case p.missing > 0:
		return map[string]project.Decimal{p.resource: p.missing}
	}
	return nil
}

// rejectClash names as few of the unordered tasks as exceed the capacity.
func (c *checker) rejectClash(r project.Resource, clash []demand, order *precedence) error {
	slices.SortStableFunc(clash, func(a, b demand) int { return cmp.Compare(b.amount, a.amount) })
	capacity, when := r.Capacity, ""
	for _, d := range clash {
		if p := c.period(order.task[d.task]); p != nil {
			capacity, when = p.Capacity, " in "+p.String()
		}
	}
	var tasks []int
	var need project.Decimal
	for _, d := range clash {
		if j := order.task[d.task]; need <= capacity && c.period(j) == nil {
			tasks = append(tasks, j)
			need += d.amount
		}
	}
	if len(tasks) == 1 {
		j := tasks[0]
		return c.reject(j, "it can run from %s to %s and needs %v of resource %s, whose capacity is %v%s",
			c.startText(c.base.start[j]), timeText(c.worst.finish[j], c.finishInstant(c.worst, j)), need, r.ID, capacity, when)
	}
	slices.Sort(tasks)
	var labels []string
	for _, j := range tasks {
		labels = append(labels, c.label(j))
	}
	return invalid("tasks %s can run at once, since none is before another, and then need %v of resource %s, whose capacity is %v%s",
		phrase.SomeOf(labels, ", "), need, r.ID, capacity, when)
}
