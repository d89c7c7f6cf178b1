package verify

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A window holds the instants that a date of the plan may state.
type window struct{ first, last time.Time }

// at returns every instant of time t: more than one where the axis has a break.
func (a *axis) at(t project.Decimal) window {
	first, _ := a.finish(t)
	last, _ := a.start(t)
	return window{first.Round(time.Second), last.Round(time.Second)}
}

func (w window) opening() window { return window{w.first, w.first} }
func (w window) closing() window { return window{w.last, w.last} }

// check passes an empty date, since a plan need not give its instants.
func (w window) check(key, date string) error {
	if date == "" {
		return nil
	}
	moment, _, err := worktime.ParseMoment(date)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", key, err)
	case w.last.IsZero():
		return fmt.Errorf("%s is given as %s, but that time has no date", key, date)
	case !moment.Before(w.first) && !moment.After(w.last):
		return nil
	case w.first.Equal(w.last):
		return fmt.Errorf("%s is given as %s, but it is %s", key, date, worktime.FormatMoment(w.first))
	}
	return fmt.Errorf("%s is given as %s, but it lies from %s to %s", key, date, worktime.FormatMoment(w.first), worktime.FormatMoment(w.last))
}

func (c *checker) window(t project.Decimal) window {
	if c.axis == nil {
		return window{}
	}
	return c.axis.at(t)
}

// checkInstants runs once the numbers are known to be right.
func (c *checker) checkInstants() error {
	for _, j := range c.order {
		if planned := c.planned[j]; cmp.Or(planned.StartDate, planned.FinishDate, planned.WorstStartDate) == "" {
			continue
		}
		if err := c.checkDatesOf(j); err != nil {
			return c.reject(j, "%w", err)
		}
	}
	if err := cmp.Or(c.lastFinish(c.base).check("baseline_finish", c.plan.BaselineFinish),
		c.lastFinish(c.worst).check("worst_case_finish", c.plan.WorstCaseFinish)); err != nil {
		return invalid("%w", err)
	}
	return nil
}

func (c *checker) checkDatesOf(j int) error {
	t, planned := &c.p.Tasks[j], c.planned[j]
	if t.Done {
		start, finish := actual(t.ActualStart), actual(t.ActualFinish)
		return cmp.Or(start.check("start_date", planned.StartDate), finish.check("finish_date", planned.FinishDate),
			start.check("worst_start_date", planned.WorstStartDate))
	}
	start, worst, finish := c.window(planned.Start), c.window(planned.WorstStart), c.window(c.base.finish[j]).opening()
	if c.isFinishMilestone(j) && c.axis != nil {
		start.first, worst.first = c.heldUntil(c.base, j), c.heldUntil(c.worst, j)
		if planned.Anchored {
			start.first = worst.first
		}
	} else {
		start, worst = start.closing(), worst.closing()
	}
	if t.Duration == 0 {
		finish = stated(planned.StartDate, start)
	}
	if planned.Anchored {
		worst = stated(planned.StartDate, start)
	}
	return cmp.Or(start.check("start_date", planned.StartDate), finish.check("finish_date", planned.FinishDate),
		worst.check("worst_start_date", planned.WorstStartDate))
}

func actual(date string) window { return stated(date, window{}) }

// stated returns the one instant of a date, or else the given window.
func stated(date string, otherwise window) window {
	if moment, _, err := worktime.ParseMoment(date); err == nil {
		return window{moment, moment}
	}
	return otherwise
}

// lastFinish returns the instants that the makespan of l may stand for. Only a task
// without duration can put it later than the end of the work. A project with no open
// work ended on its last actual date.
func (c *checker) lastFinish(l layer) window {
	if c.axis == nil {
		return window{}
	}
	if !slices.ContainsFunc(c.p.Tasks, func(t project.Task) bool { return !t.Done }) {
		return actual(slices.MaxFunc(c.p.Tasks, func(a, b project.Task) int { return cmp.Compare(a.ActualFinish, b.ActualFinish) }).ActualFinish)
	}
	makespan := slices.Max(l.finish)
	_, last := c.lastInstant(l)
	for j, finish := range l.finish {
		if finish == makespan && c.p.Tasks[j].Duration == 0 {
			return window{last, c.axis.at(makespan).last}
		}
	}
	return window{last, last}
}

// startText writes a time for a message, with its instant if it has one.
func (c *checker) startText(t project.Decimal) string { return timeText(t, c.window(t).last) }

func (c *checker) finishText(t project.Decimal) string { return timeText(t, c.window(t).first) }

func timeText(t project.Decimal, moment time.Time) string {
	if moment.IsZero() {
		return t.String()
	}
	return fmt.Sprintf("%v (%s)", t, worktime.FormatMoment(moment))
}
