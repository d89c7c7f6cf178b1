package verify

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// maxTime is beyond every time of a plan within the limits. One task and one
// arc add far less than that, so no sum overflows before it is compared.
const maxTime project.Decimal = math.MaxInt64 / 4

// A layer holds the latest times of each task after some number of overruns.
type layer struct {
	start, finish []project.Decimal
	// stands holds the instant of each finish milestone, once [checker.placeMilestones] has run.
	stands []time.Time
}

func (c *checker) newLayer() layer {
	return layer{start: make([]project.Decimal, len(c.in)), finish: make([]project.Decimal, len(c.in))}
}

// end returns the time from which a counts.
func (l layer) end(a arc) project.Decimal {
	if a.fromFinish {
		return l.finish[a.from]
	}
	return l.start[a.from]
}

// allows returns the earliest start that the arc c.in[j][k] leaves task j.
func (c *checker) allows(l layer, j, k int) project.Decimal {
	a := c.in[j][k]
	if c.shifts == nil || k >= len(c.shifts[j]) {
		return l.end(a) + a.lag
	}
	s := &c.shifts[j][k]
	return s.lead.apply(s.lag.apply(l.end(a)))
}

// last returns a task that finishes last.
func (l layer) last() int { return slices.Index(l.finish, slices.Max(l.finish)) }

// baseline returns the layer without overruns, as the plan states it.
func (c *checker) baseline() layer {
	l := c.newLayer()
	for j, t := range c.planned {
		l.start[j], l.finish[j] = t.Start, t.Start+c.p.Tasks[j].Duration
		if c.moves != nil {
			l.finish[j] = c.moves[j].nominal.apply(t.Start)
		}
	}
	return l
}

func (c *checker) checkBaseline() error {
	for j, t := range c.planned {
		if release := c.p.Tasks[j].Release; t.Start < release {
			return c.reject(j, "it starts at %s, before its release at %s", c.startText(t.Start), c.startText(release))
		}
		if t.Start > maxTime {
			return c.reject(j, "its start %v is too large", t.Start)
		}
	}
	c.base = c.baseline()
	base := c.base
	for _, j := range c.order {
		if c.moves != nil && base.finish[j] > maxTime {
			return c.errBeyondDates(j)
		}
		if c.moves != nil && c.moves[j].resume.apply(base.start[j]) != base.start[j] {
			return c.reject(j, "it starts at %s, when its calendar does not work", c.startText(base.start[j]))
		}
		for k, a := range c.in[j] {
			if base.start[j] >= c.allows(base, j, k) {
				continue
			}
			kind := "link"
			if a.sequenced {
				kind = "sequence arc"
			}
			return c.reject(j, "it starts at %s, but the %s from %s holds it back until %s",
				c.startText(base.start[j]), kind, c.label(int(a.from)), c.startText(c.allows(base, j, k)))
		}
	}
	if j := base.last(); base.finish[j] != c.plan.BaselineMakespan {
		return invalid("the baseline makespan is given as %v, but the last task, %s, finishes at %v",
			c.plan.BaselineMakespan, c.label(j), base.finish[j])
	}
	return nil
}

func (c *checker) findWorstCase() (err error) {
	c.worst, err = c.worstCase()
	if err == nil {
		c.placeMilestones(&c.base, c.statedStart)
		c.placeMilestones(&c.worst, c.statedStart)
	}
	return err
}

// worstCase returns the latest times over all scenarios. It adds one overrun at
// a time and keeps two layers, unless the budget is one that no path can exceed:
// then every task overruns at once.
func (c *checker) worstCase() (layer, error) {
	below := c.baseline()
	if c.plan.Budget >= c.mostOverruns() {
		return below, c.overrun(below, below)
	}
	above := c.newLayer()
	for spent := range c.plan.Budget {
		if spent >= limits.LayeredTimes/len(c.in) {
			return layer{}, &project.Error{File: c.p.Source, Err: fmt.Errorf(
				"a budget of %d on %d tasks is past the limit of %d for tasks times budget", c.plan.Budget, len(c.in), limits.LayeredTimes)}
		}
		if err := c.overrun(below, above); err != nil {
			return layer{}, err
		}
		if slices.Equal(above.start, below.start) && slices.Equal(above.finish, below.finish) {
			break // so are all the layers above
		}
		below, above = above, below
	}
	return below, nil
}

// overrun fills above with the times after one more overrun than below has. If
// the two are the same layer, there is no end to the overruns.
func (c *checker) overrun(below, above layer) error {
	if c.moves != nil {
		return c.overrunOnCalendars(below, above)
	}
	for _, j := range c.order {
		start := below.start[j]
		for _, a := range c.in[j] {
			start = max(start, above.end(a)+a.lag)
		}
		t := &c.p.Tasks[j]
		above.start[j] = start
		above.finish[j] = max(start, below.start[j]+*t.Deviation) + t.Duration
		if above.finish[j] > maxTime {
			return c.reject(j, "its worst finish is too large to count")
		}
	}
	return nil
}

func (c *checker) overrunOnCalendars(below, above layer) error {
	for _, j := range c.order {
		start, moves := below.start[j], &c.moves[j]
		for k := range c.in[j] {
			start = max(start, c.allows(above, j, k))
		}
		above.start[j] = moves.resume.apply(start)
		above.finish[j] = max(moves.nominal.apply(above.start[j]), moves.longest.apply(below.start[j]))
		if above.finish[j] > maxTime {
			return c.errBeyondDates(j)
		}
	}
	return nil
}

// mostOverruns returns the most tasks that can overrun on one path.
func (c *checker) mostOverruns() int {
	count := make([]int, len(c.in))
	for _, j := range c.order {
		for _, a := range c.in[j] {
			count[j] = max(count[j], count[a.from])
		}
		if *c.p.Tasks[j].Deviation > 0 {
			count[j]++
		}
	}
	return slices.Max(count)
}

func (c *checker) checkWorstCase() error {
	worst := c.worst
	for _, j := range c.order {
		if err := c.checkTask(j, worst.start[j], worst.finish[j]); err != nil {
			return err
		}
	}
	j := worst.last()
	switch makespan := worst.finish[j]; {
	case makespan != c.plan.WorstCaseMakespan:
		return invalid("the worst-case makespan is given as %v, but the last task, %s, can finish at %v",
			c.plan.WorstCaseMakespan, c.label(j), makespan)
	case c.plan.Problem == project.Anchor && makespan > *c.plan.Deadline:
		return c.reject(j, "it can finish at %s, after the deadline %s", c.finishText(makespan), c.finishText(*c.plan.Deadline))
	}
	if j, last := c.lastInstant(worst); !c.deadline.IsZero() && last.After(c.deadline) {
		return c.reject(j, "it can finish at %s, after the deadline %s", timeText(worst.finish[j], last), c.plan.DeadlineDate)
	}
	return nil
}

func (c *checker) checkTask(j int, worstStart, worstFinish project.Decimal) error {
	t, planned := &c.p.Tasks[j], c.planned[j]
	moves := worstStart != planned.Start || !planned.Anchored && c.slipsPastNominalDeadline(j)
	switch {
	case t.Done && !moves:
		return nil
	case planned.Anchored && moves:
		return c.reject(j, "it is marked anchored, but its start can slip from %v to %v", planned.Start, worstStart)
	case planned.WorstStart != worstStart:
		return c.reject(j, "its worst-case start is given as %v, but it is %v", planned.WorstStart, worstStart)
	case !planned.Anchored && !moves:
		return c.reject(j, "it is not marked anchored, but no scenario moves its start")
	case t.Remaining != nil && t.StartBy != nil && worstStart > *t.StartBy:
		return c.reject(j, "it has begun and goes on at %s, but the plan can suspend it until %s",
			c.startText(*t.StartBy), c.startText(worstStart))
	case t.MustAnchor && moves:
		return c.reject(j, "it must be anchored, but its start can slip from %v to %v", planned.Start, worstStart)
	case c.plan.Problem == project.Static && moves:
		return c.reject(j, "a static plan anchors every task, but its start can slip from %v to %v", planned.Start, worstStart)
	case t.StartBy != nil && worstStart > *t.StartBy:
		return c.reject(j, "it can start at %s, after its start-by time %s", c.startText(worstStart), c.startText(*t.StartBy))
	case t.Due != nil && worstFinish > *t.Due:
		return c.reject(j, "it can finish at %s, after its due time %s", c.finishText(worstFinish), c.finishText(*t.Due))
	case t.DueDate != "" && c.finishInstant(c.worst, j).After(actual(t.DueDate).first):
		return c.reject(j, "it can be held until %s, after its latest date %s", timeText(worstFinish, c.finishInstant(c.worst, j)), t.DueDate)
	}
	return nil
}
