package verify

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// checkResources checks that the sequence is sufficient.
func (c *checker) checkResources() error {
	total := make(map[string]project.Decimal, len(c.p.Resources))
	for j := range c.p.Tasks {
		for id, amount := range c.p.Tasks[j].Uses {
			total[id] = min(total[id]+amount, maxTime)
		}
	}
	scarce := slices.DeleteFunc(slices.Clone(c.p.Resources), func(r project.Resource) bool { return total[r.ID] <= r.Capacity && r.Periods == nil })
	if len(scarce) == 0 {
		return nil
	}
	order := c.newPrecedence()
	demands := make(map[string][]demand, len(scarce))
	for _, j := range order.byStart {
		for id, amount := range c.p.Tasks[j].Uses {
			demands[id] = append(demands[id], demand{order.number[j], amount})
		}
	}
	flow := newHandOver(order.before)
	for _, r := range scarce {
		for _, s := range c.stretches(r) {
			inside := demands[r.ID]
			if r.Periods != nil {
				inside = c.within(s, inside, order)
			}
			if clash := flow.clash(inside, s.capacity); clash != nil {
				return c.rejectClash(r.ID, s, clash, order)
			}
		}
	}
	return nil
}

// rejectClash names as few of the unordered tasks as exceed the capacity.
func (c *checker) rejectClash(resource string, s stretch, clash []demand, order *precedence) error {
	slices.SortStableFunc(clash, func(a, b demand) int { return cmp.Compare(b.amount, a.amount) })
	var tasks []int
	var need project.Decimal
	for _, d := range clash {
		tasks = append(tasks, order.task[d.task])
		if need += d.amount; need > s.capacity {
			break
		}
	}
	if len(tasks) == 1 {
		j := tasks[0]
		return c.reject(j, "it can run from %s to %s and needs %v of resource %s, whose capacity is %v",
			c.startText(c.base.start[j]), c.finishText(c.worst.finish[j]), need, resource, s)
	}
	slices.Sort(tasks)
	var labels []string
	for _, j := range tasks {
		labels = append(labels, c.label(j))
	}
	return invalid("tasks %s can run at once, since none is before another, and then need %v of resource %s, whose capacity is %v",
		phrase.SomeOf(labels, ", "), need, resource, s)
}
