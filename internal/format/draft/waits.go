package draft

import (
	"cmp"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Floor is the date from which a planner's tool schedules open work. It may be earlier than
// the plan's: MS Project moves nothing to the status date, and neither tool knows of a flag.
type Floor struct {
	Date time.Time
	// HoldsLinked says that it also holds a task that has a predecessor.
	HoldsLinked bool
}

// A waitFinder follows the tool through the copy, in the order of the links.
type waitFinder struct {
	*Copy
	floor Floor
	now   project.Decimal // the least release of open work
	into  [][]*Link       // by row
	// unlike marks the rows whose links the tool follows in another way than the plan.
	unlike []bool
	// early marks the tasks that the tool starts before their baseline, since no constraint can hold them.
	early []bool
}

// FindWaits sets Waits, once After is final, and warns of the tasks that no constraint brings to their
// baseline. A task waits unless a link or a date that the tool knows is sure to start it there.
func (c *Copy) FindWaits(floor Floor) {
	f := c.newWaitFinder(floor)
	c.Waits = make([]bool, len(c.Tasks))
	otherDays := c.ReadWith.Workdays != "" || len(c.ReadWith.Holidays) > 0
	for _, j := range c.network.Graph.Order() {
		t := &c.Tasks[j]
		if t.Done {
			continue
		}
		c.Waits[j] = !f.heldByArc(j) && !f.heldByDate(j)
		if c.Planned[j].Overrun > 0 {
			c.Warn(KeptDuration, "task %s", t.Label())
		}
		switch k := c.Row[j]; {
		case k < 0:
			f.early[j] = c.Waits[j]
		case t.Remaining != nil && c.Waits[j]:
			f.early[j] = true
			c.Warn(EarlyRemainder, "task %s", t.Label())
		case t.Remaining != nil:
		case c.draft.Rows[k].Manual && !c.Meets(j, Constraint{Bound: StartOn, Date: c.draft.Rows[k].Start}):
			f.early[j] = true
			c.Warn(StillManual, "task %s", t.Label())
		case otherDays:
			c.Waits[j] = true
		}
	}
}

func (c *Copy) newWaitFinder(floor Floor) *waitFinder {
	d := c.draft
	f := &waitFinder{
		Copy: c, floor: floor, now: huge,
		into: make([][]*Link, len(d.Rows)), unlike: make([]bool, len(d.Rows)), early: make([]bool, len(c.Tasks)),
	}
	for j := range c.Tasks {
		if !c.Tasks[j].Done {
			f.now = min(f.now, c.Tasks[j].Release)
		}
	}
	rows := d.positions()
	for at := range d.Links {
		l := &d.Links[at]
		f.into[l.To] = append(f.into[l.To], l)
		kind := cmp.Or(l.Type, project.FS)
		if rows[l.From].summary && (d.Rows[l.From].Manual || !fromFinish(kind)) || rows[l.To].summary && toFinish(kind) {
			f.unlike[l.To] = true
		}
	}
	evidence{d, rows}.inherit(f.unlike)
	return f
}

// heldByArc reports whether a link or an added arc starts task j at its baseline, from a task that keeps its own.
func (f *waitFinder) heldByArc(j int) bool {
	holds := func(arc project.Arc) bool {
		if f.early[arc.From] || arc.FromFinish && f.Planned[arc.From].Overrun > 0 || f.waitFrom(max(f.allows(arc), 0), j) > 0 {
			return false
		}
		end := f.Baseline.Start[arc.From]
		if arc.FromFinish {
			end = f.Baseline.Finish[arc.From]
		}
		inBreak := f.network.IsFinishMilestone(j) && arc.Lag == 0 && end.Before(f.Baseline.Start[j])
		return f.allows(arc) >= 0 && !inBreak
	}
	trusted := f.Row[j] < 0 || !f.unlike[f.Row[j]]
	return trusted && slices.ContainsFunc(f.network.Compiled.In[j], holds) ||
		slices.ContainsFunc(f.After[j], func(i int) bool { return holds(project.Arc{From: i, To: j, FromFinish: true}) })
}

// heldByDate reports whether task j starts at its release, and the tool has that date too. It has
// every date but the one from which open work goes on.
func (f *waitFinder) heldByDate(j int) bool {
	switch {
	case f.waitFrom(f.Tasks[j].Release, j) > 0:
		return false
	case f.network.IsFinishMilestone(j) && f.Planned[j].Start > 0 && f.Baseline.Start[j].After(axis.Moment(f.Tasks[j].ReleaseDate)):
		return false // it waits within a break
	case f.Row[j] < 0 || f.waitFrom(f.now, j) > 0:
		return true
	}
	row := &f.draft.Rows[f.Row[j]]
	dates := slices.Concat(row.Constraints, []Constraint{{Bound: StartFrom, Date: f.earliestInTool(f.Row[j])}})
	return slices.ContainsFunc(dates, func(c Constraint) bool {
		switch c.Bound {
		case StartFrom, StartOn:
			return f.Meets(j, Constraint{Bound: StartOn, Date: c.Date})
		case FinishFrom, FinishOn:
			return f.Meets(j, Constraint{Bound: FinishOn, Date: c.Date})
		}
		return false
	})
}

// earliestInTool returns the date to which the floor, a resume date and the links from finished tasks hold row k.
func (f *waitFinder) earliestInTool(k int) (date time.Time) {
	d := f.draft
	if f.floor.HoldsLinked || len(f.into[k]) == 0 || d.Rows[k].Progress == Started {
		date = f.floor.Date
	}
	for _, l := range f.into[k] {
		from := &d.Rows[l.From]
		if from.Progress == Finished && cmp.Or(l.Type, project.FS) == project.FS && l.Lag.Amount == 0 {
			date = worktime.Later(date, from.Finish)
		}
	}
	return worktime.Later(date, d.Rows[k].Resume)
}
