package draft

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const (
	// fewestForLinks is the size from which a plan is expected to have links.
	fewestForLinks = 10
	// usualWaitDays is a wait after the last link that days off may explain.
	usualWaitDays = 2
)

// CheckEvidence warns where the file itself speaks against the way it was read:
// stored dates that durations or links contradict, and a lack of links. It looks
// only at work that has not begun, and changes nothing but the warnings.
//
// A difference of up to one day is none, since a date without a clock time may
// be the last day of the work or the day after it.
func (d *Draft) CheckEvidence() {
	if d.Solved {
		return
	}
	e := evidence{d, d.positions()}
	e.checkLinkCount()
	if d.Calendar != nil {
		e.checkDurations()
		e.checkStarts(e.checkLinks())
	}
}

type evidence struct {
	*Draft
	rows []position
}

func (e evidence) isOpenTask(k int) bool {
	return !e.rows[k].summary && !e.rows[k].leftOut && e.Rows[k].Progress == NotStarted
}

// inherit marks every row below a marked one.
func (e evidence) inherit(marked []bool) {
	for k, row := range e.rows {
		marked[k] = marked[k] || row.parent >= 0 && marked[row.parent]
	}
}

func (e evidence) checkLinkCount() {
	tied := make([]bool, len(e.Rows))
	for k, r := range e.Rows {
		tied[k] = len(r.Constraints) > 0
	}
	for _, l := range e.Links {
		tied[l.From], tied[l.To] = true, true
	}
	e.inherit(tied)
	tasks, loose := 0, 0
	for k := range e.Rows {
		if e.isOpenTask(k) {
			tasks++
			if !tied[k] {
				loose++
			}
		}
	}
	if tasks >= fewestForLinks && 2*loose > tasks {
		e.Warn(FewLinks, "%d of %d tasks", loose, tasks)
	}
}

// Between returns the minutes of work from one date to another.
func (c *Calendar) Between(from, to time.Time) project.Decimal {
	return project.Decimal(c.Worked(to) - c.Worked(from))
}

func (c *Calendar) day() project.Decimal { return project.Decimal(c.LongestDay()) * project.One }

func clockMinutes(from, to time.Time) project.Decimal {
	return project.Decimal((to.Unix()-from.Unix())/60) * project.One
}

// followsResource reports whether a resource's own calendar may shape the row's dates.
func (e evidence) followsResource(r *Row) bool {
	return !r.KeepsCalendar && slices.ContainsFunc(r.Uses, func(use Use) bool {
		c := e.Resources[use.Resource].Calendar
		return c != nil && !c.SameFrom(cmp.Or(r.Calendar, e.Calendar).Calendar, worktime.DayOf(r.Start))
	})
}

func (e evidence) checkDurations() {
	for k := range e.Rows {
		r := &e.Rows[k]
		if !e.isOpenTask(k) || r.Start.IsZero() || r.Finish.IsZero() || r.Duration.Elapsed || e.followsResource(r) {
			continue
		}
		c := cmp.Or(r.Calendar, e.Calendar)
		stored, stated := c.Between(r.Start, r.Finish), r.Duration.Amount
		if near(stored, stated, c.day()) || r.Split && stored > stated {
			continue
		}
		cause := "it may be split, or have days off that the calendar lacks"
		switch days := Scale(stated, int64(project.One), int64(c.day())); {
		case near(Scale(days, worktime.DayMinutes, 1), clockMinutes(r.Start, r.Finish), worktime.DayMinutes*project.One):
			cause = "the duration seems to count calendar days"
		case near(Scale(days, 60, 1), stored, c.day()) && stated > 4*stored:
			cause = "the duration seems to be in hours"
		case stored < stated:
			cause = "it may work more days or hours than the calendar has"
		}
		e.Warn(DatesDisagree, "task %s, with %s between its dates and %s of work: %s", r.Label(), inDays(stored, c), inDays(stated, c), cause)
	}
}

func near(a, b, tolerance project.Decimal) bool { return max(a-b, b-a) <= tolerance }

func inDays(minutes project.Decimal, c *Calendar) string {
	return fmt.Sprintf("%vd", rounded(Scale(minutes, int64(project.One), int64(c.day()))))
}

// checkLinks warns of links that the dates break. It returns the rows whose
// start a link explains, or may explain, since a date is missing.
func (e evidence) checkLinks() (explained []bool) {
	explained = make([]bool, len(e.Rows))
	for _, l := range e.Links {
		kind := cmp.Or(l.Type, project.FS)
		from := &e.Rows[l.From]
		to := &e.Rows[l.To]
		source := cmp.Or(from.date(fromFinish(kind)), from.date(!fromFinish(kind)))
		target := cmp.Or(to.date(toFinish(kind)), to.date(!toFinish(kind)))
		if source.IsZero() || target.IsZero() || l.Lag.Percent || l.Lag.Elapsed || e.rows[l.From].leftOut {
			explained[l.To] = true
			continue
		}
		c := cmp.Or(l.Calendar, e.Calendar)
		wait := c.Between(source, target) - l.Lag.Amount
		if wait <= usualWaitDays*c.day() || len(to.Uses) > 0 || to.Calendar != from.Calendar { // it may wait for a resource, or for its week
			explained[l.To] = true
		}
		if bound, ok := c.Add(source, int64(l.Lag.Amount)); ok && toFinish(kind) { // a finish may be as early as its own calendar allows
			wait = max(wait, cmp.Or(to.Calendar, e.Calendar).Between(bound, target))
		}
		if wait < -c.day() && from.Progress != Finished && e.isOpenTask(l.To) {
			e.Warn(DatesBreakLink, "%s to %s, by %s", from.Label(), to.Label(), inDays(-wait, c))
		}
	}
	return explained
}

func (e evidence) checkStarts(explained []bool) {
	var first time.Time
	for k, r := range e.Rows {
		explained[k] = explained[k] || len(r.Constraints) > 0 || r.Delayed
		if e.isOpenTask(k) && !r.Start.IsZero() && (first.IsZero() || r.Start.Before(first)) {
			first = r.Start
		}
	}
	e.inherit(explained)
	for k := range e.Rows {
		r := &e.Rows[k]
		if c := cmp.Or(r.Calendar, e.Calendar); e.isOpenTask(k) && !explained[k] && !e.followsResource(r) &&
			r.Start.After(e.Start) && min(c.Between(first, r.Start), c.Between(e.Start, r.Start)) >= c.day() {
			e.WarnOf(StoredDates, r)
		}
	}
}
