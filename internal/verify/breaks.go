package verify

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// One number stands for the whole of a break. This file finds where in it each task ends, so that
// a task that waits for Monday is not taken to have ended on Friday.

func (c *checker) isFinishMilestone(j int) bool {
	t := &c.p.Tasks[j]
	return t.Duration+*t.Deviation == 0 && t.Calendar == "" && !t.Done
}

// readDeadline checks that the two forms of the deadline agree.
func (c *checker) readDeadline() error {
	plan := c.plan
	if plan.DeadlineDate == "" {
		return nil
	}
	if plan.Deadline == nil || plan.Problem != project.Anchor {
		return invalid("only an anchor plan with a deadline has a deadline_date")
	}
	if err := c.window(*plan.Deadline).check("deadline_date", plan.DeadlineDate); err != nil {
		return invalid("%w", err)
	}
	c.deadline = actual(plan.DeadlineDate).first
	return nil
}

func (c *checker) statedStart(j int) time.Time { return actual(c.planned[j].StartDate).first }

// placeMilestones finds the instant of each finish milestone in l, which is not before earliest(j).
func (c *checker) placeMilestones(l *layer, earliest func(j int) time.Time) {
	if c.axis == nil {
		return
	}
	l.stands = make([]time.Time, len(c.in))
	for _, j := range c.order {
		if c.isFinishMilestone(j) {
			l.stands[j] = worktime.Later(c.heldUntil(*l, j), earliest(j))
		}
	}
}

// heldUntil returns the last instant to which its release or an arc holds the finish milestone j.
func (c *checker) heldUntil(l layer, j int) time.Time {
	at := c.window(l.start[j])
	moment := worktime.Later(at.first, actual(c.p.Tasks[j].ReleaseDate).first)
	for k, a := range c.in[j] {
		i := int(a.from)
		switch {
		case c.allows(l, j, k) < l.start[j] || a.lag > 0 || c.p.Tasks[i].Done:
		case a.lag == 0 && (a.fromFinish || c.isFinishMilestone(i)):
			moment = worktime.Later(moment, c.finishInstant(l, i))
		default: // a start, or a time counted backwards
			return at.last
		}
	}
	return moment
}

// finishInstant returns when the open task j ends in l. It is the zero time without a calendar.
func (c *checker) finishInstant(l layer, j int) time.Time {
	switch {
	case c.axis == nil:
		return time.Time{}
	case c.isFinishMilestone(j):
		return l.stands[j]
	case l.finish[j] == l.start[j]: // it ends as it starts, when work goes on
		return c.window(l.finish[j]).last
	}
	return c.window(l.finish[j]).first
}

// lastInstant returns an open task that ends last in l, and when.
func (c *checker) lastInstant(l layer) (task int, last time.Time) {
	makespan := slices.Max(l.finish)
	for j, finish := range l.finish {
		if finish != makespan || c.p.Tasks[j].Done {
			continue
		}
		if moment := c.finishInstant(l, j); moment.After(last) {
			task, last = j, moment
		}
	}
	return task, last
}
