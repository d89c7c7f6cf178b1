package draft

import (
	"iter"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A window holds the earliest start, the latest start and the latest finish of a task, in
// minutes of work on its own calendar from time 0.
type window struct {
	release      project.Decimal
	startBy, due *project.Decimal
}

// addDates needs the calendars of all tasks and links named. With one calendar it states
// each limit as a number, and otherwise as a date.
func (b *builder) addDates() error {
	dated := len(b.project.Calendars) > 0
	for j, k := range b.rowOf {
		t := &b.project.Tasks[j]
		if t.Done {
			continue
		}
		on := b.days
		if dated {
			on = b.works[j]
			if !b.takesTime(t) && !b.Rows[k].StartMilestone {
				on = b.clock
			}
		}
		w, err := b.windowOf(j, on)
		if err != nil {
			return err
		}
		t.Release, t.StartBy, t.Due = w.release, w.startBy, w.due
		if dated {
			b.stateAsDates(t, on)
		}
		if gate, found := b.finishGates[j]; found {
			b.dateFinishGate(&b.project.Tasks[gate], j, dated)
		}
	}
	return nil
}

// dateFinishGate gives the milestone at which started task j counts as finished the limits on that finish.
func (b *builder) dateFinishGate(gate *project.Task, j int, dated bool) {
	t := &b.project.Tasks[j]
	gate.DueDate = t.DueDate
	if t.Due != nil {
		gate.Due = new(*t.Due)
	}
	if !dated {
		gate.Release = b.heldFinish(j, b.days)
	} else if minutes := b.heldFinish(j, b.clock); minutes > 0 {
		gate.ReleaseDate = worktime.FormatMoment(b.dateAt(b.clock, minutes, false))
	}
}

// heldFinish returns the minutes on a calendar until which a constraint keeps started task j from
// finishing. It is 0 if the work that is left takes that long anyway.
func (b *builder) heldFinish(j int, on *Calendar) (minutes project.Decimal) {
	r := &b.Rows[b.rowOf[j]]
	left := *b.project.Tasks[j].Remaining
	for _, c := range b.constraintsOn(j) {
		switch {
		case c.Bound != FinishFrom && c.Bound != FinishOn:
		case b.project.Calendar != nil:
			date := c.Date
			if date.IsZero() {
				date = b.dateAt(b.days, c.Minutes, false)
			}
			if b.works[j].Between(worktime.Later(b.now, r.Resume), date) > left {
				minutes = max(minutes, on.Between(b.origin, date))
			}
		case c.Minutes > left:
			minutes = max(minutes, c.Minutes)
		}
	}
	return minutes
}

// constraintsOn yields the constraints of task j and of the summaries above it, each with the row that states it.
func (b *builder) constraintsOn(j int) iter.Seq2[*Row, Constraint] {
	return func(yield func(*Row, Constraint) bool) {
		for above := b.rowOf[j]; above >= 0; above = b.nodes[above].parent {
			for _, c := range b.Rows[above].Constraints {
				if above != b.rowOf[j] {
					c.Bound = b.inherited(c.Bound, above, j)
				}
				if !yield(&b.Rows[above], c) {
					return
				}
			}
		}
	}
}

// windowOf gathers the resume date of task j, its own constraints and those of the summaries above it.
func (b *builder) windowOf(j int, on *Calendar) (w window, err error) {
	r := &b.Rows[b.rowOf[j]]
	if r.Progress == Started && !r.Resume.IsZero() && b.project.Calendar != nil {
		w.release = max(0, on.Between(b.origin, r.Resume))
	}
	for owner, c := range b.constraintsOn(j) {
		switch {
		case !c.Date.IsZero() && b.project.Calendar == nil:
			return w, owner.Errorf("it has a date, but the project has no calendar; %w",
				advice.New("give it one with {}", advice.StartDate))
		case !c.Date.IsZero():
			c.Minutes = on.Between(b.origin, c.Date)
		case on != b.days:
			c.Minutes = on.Between(b.origin, b.dateAt(b.days, c.Minutes, c.Bound < FinishOn))
		}
		if r.Progress == NotStarted || c.Bound == FinishBy || c.Bound == FinishOn {
			b.constrain(&w, j, c)
		}
	}
	return w, nil
}

// inherited returns what a bound on a summary means for its task j. A bound on
// the summary's earliest start or latest finish falls on its first or last row.
func (b *builder) inherited(bound Bound, summary, j int) Bound {
	first, last := j == b.nodes[summary].first, j == b.nodes[summary].last-1
	switch {
	case bound == StartOn && !first:
		return StartFrom
	case bound == FinishOn && !last:
		return FinishBy
	case bound == StartBy && !first, bound == FinishFrom && !last:
		return 0
	}
	return bound
}

func (b *builder) constrain(w *window, j int, c Constraint) {
	t := &b.project.Tasks[j]
	switch {
	case c.Bound == StartOn || c.Bound == StartFrom:
		w.release = max(w.release, c.Minutes)
	case (c.Bound == FinishOn || c.Bound == FinishFrom) && t.Remaining == nil:
		w.release = max(w.release, c.Minutes-t.Duration)
	}
	if c.Bound == 0 || c.Bound == StartFrom || c.Bound == FinishFrom {
		return
	}
	if c.Minutes < 0 {
		b.Warn(PastDate, "task %s", t.Label())
	}
	latest := max(c.Minutes, 0)
	t.MustAnchor = t.MustAnchor || c.Bound == StartOn || c.Bound == FinishOn
	if c.Bound == FinishOn || c.Bound == FinishBy {
		w.due = earlier(w.due, latest)
	} else {
		w.startBy = earlier(w.startBy, latest)
	}
}

// earlier returns the earlier of a limit, which may be nil, and a time.
func earlier(limit *project.Decimal, time project.Decimal) *project.Decimal {
	if limit != nil && *limit < time {
		return limit
	}
	return &time
}

// stateAsDates turns the limits of t, which count on a calendar, into dates.
func (b *builder) stateAsDates(t *project.Task, on *Calendar) {
	if t.Release > 0 {
		t.ReleaseDate = worktime.FormatMoment(b.dateAt(on, t.Release, true))
	}
	if t.StartBy != nil {
		t.StartByDate = worktime.FormatMoment(b.dateAt(on, *t.StartBy, true))
	}
	if t.Due != nil {
		t.DueDate = worktime.FormatMoment(b.dateAt(on, *t.Due, !b.takesTime(t)))
	}
	t.Release, t.StartBy, t.Due = 0, nil, nil
}

// dateAt returns the moment at which work starts, or else finishes, some minutes after time 0.
// Beyond the last date it returns that.
func (b *builder) dateAt(on *Calendar, minutes project.Decimal, start bool) time.Time {
	at := on.Finish
	if start {
		at = on.Start
	}
	date, ok := at(on.Worked(b.origin) + int64(max(minutes, 0)))
	if !ok {
		return time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)
	}
	return worktime.Later(b.origin, date)
}
