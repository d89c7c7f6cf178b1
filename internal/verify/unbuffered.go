package verify

import (
	"slices"
	"time"
)

// checkUnbuffered checks the finish of the plan's order of work when nothing overruns and no
// task waits for its baseline start. Releases, promises and the periods before a task still hold it.
func (c *checker) checkUnbuffered() error {
	plan := c.plan
	if plan.UnbufferedMakespan == nil {
		if plan.UnbufferedFinish != "" {
			return invalid("it has an unbuffered_finish, but no unbuffered_makespan")
		}
		return nil
	}
	l, promised := c.newLayer(), make([]time.Time, len(c.in))
	for j := range c.in {
		l.start[j] = c.p.Tasks[j].Release
	}
	for _, p := range plan.Promises {
		if j, known := c.index[p.ID]; known {
			l.start[j] = max(l.start[j], min(p.Start, c.base.start[j]))
			promised[j] = actual(p.Date).first
		}
	}
	for _, p := range c.periodPairs(false) {
		if c.period(p.to) == nil {
			l.start[p.to] = max(l.start[p.to], c.period(p.from).to)
		}
	}
	for _, j := range c.order {
		c.runEarliest(l, j)
	}
	if makespan := slices.Max(l.finish); makespan != *plan.UnbufferedMakespan {
		return invalid("the unbuffered makespan is given as %v, but without buffers the last task, %s, finishes at %v",
			*plan.UnbufferedMakespan, c.label(l.last()), makespan)
	}
	c.placeMilestones(&l, func(j int) time.Time { return promised[j] })
	if err := c.lastFinish(l).check("unbuffered_finish", plan.UnbufferedFinish); err != nil {
		return invalid("%w", err)
	}
	return nil
}

// runEarliest starts task j as soon as its arcs allow, and gives it its duration.
func (c *checker) runEarliest(l layer, j int) {
	for k := range c.in[j] {
		l.start[j] = max(l.start[j], c.allows(l, j, k))
	}
	l.finish[j] = l.start[j] + c.p.Tasks[j].Duration
	if c.moves != nil {
		l.start[j] = c.moves[j].resume.apply(l.start[j])
		l.finish[j] = c.moves[j].nominal.apply(l.start[j])
	}
}
