// Package breaks holds the search to limits that fall in a break.
//
// The search counts working time, in which Friday 17:00 and Monday 08:00 are one number. That does no
// harm while a finish is the end of some work, for that is on Friday. But a task of no length can wait
// for Monday: it is moved to working time itself, or it is a finish milestone that is tied to a start.
// For such a task, "by Saturday" means that the start in question comes at least a tick before the break.
//
// Say A ends on Friday, at tick 5, and a handover on the office calendar follows. The handover is at
// tick 5 too, but on Monday. A deadline of Saturday gives it a latest start of 4, which it misses.
package breaks

import (
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// Breaks knows the breaks of a resolved project. It is nil if there is no calendar.
type Breaks struct {
	p    *project.Project
	axis *axis.Axis
}

// Of returns the breaks of a resolved project.
func Of(resolved *project.Project) *Breaks {
	if resolved.Calendar == nil {
		return nil
	}
	return &Breaks{resolved, axis.Of(resolved)}
}

// Compile is [project.Compile], with the due dates of finish milestones held to the instant.
func Compile(resolved *project.Project) (*project.Compiled, *Breaks, error) {
	c, err := project.Compile(resolved)
	if err != nil || resolved.Calendar == nil {
		return c, nil, err
	}
	b := Of(resolved)
	var dues []Due
	for j := range resolved.Tasks {
		if date := resolved.Tasks[j].DueDate; date != "" {
			dues = append(dues, Due{j, axis.Moment(date)})
		}
	}
	return Apply(c, b.Limits(c, dues...)), b, nil
}

// IsFinishMilestone reports whether a resolved task is one that is not moved to working time.
func IsFinishMilestone(t *project.Task) bool {
	return t.Duration == 0 && *t.Deviation == 0 && t.Calendar == "" && !t.Done
}

// A Due is an instant by which a task must finish.
type Due struct {
	Task int
	By   time.Time
}

// A Limit is the last tick for the start of a task, or for its finish, in any scenario.
type Limit struct {
	Task     int
	OfFinish bool
	Last     int64
}

// Of returns the limited one of two times of the task.
func (l Limit) Of(start, finish int64) int64 {
	if l.OfFinish {
		return finish
	}
	return start
}

// Apply returns c with some more limits.
func Apply(c *project.Compiled, limits []Limit) *project.Compiled {
	if len(limits) == 0 {
		return c
	}
	limited := recast.Clone(c)
	for _, l := range limits {
		latest := limited.StartBy
		if l.OfFinish {
			latest = limited.Due
		}
		latest[l.Task] = min(latest[l.Task], l.Last)
	}
	return limited
}

// ApplyToBaseline is Apply for limits that bind only while nothing overruns.
func ApplyToBaseline(c *project.Compiled, limits []Limit) *project.Compiled {
	limited := recast.Clone(c)
	if c.BaselineBy == nil {
		limited.BaselineBy = slices.Repeat([]int64{project.Never}, c.Len())
	}
	for _, l := range limits {
		last := l.Last
		if l.OfFinish {
			last = c.Dated.Line(l.Task).Undo(last, c.Duration[l.Task])
		}
		limited.BaselineBy[l.Task] = min(limited.BaselineBy[l.Task], last)
	}
	return limited
}

// Limits returns what makes some tasks finish by their instants, given that each finishes by the tick of its own.
func (b *Breaks) Limits(c *project.Compiled, dues ...Due) []Limit {
	w := &walk{Breaks: b, c: c, seen: map[int]bool{}}
	for _, due := range slices.SortedStableFunc(slices.Values(dues), func(x, y Due) int { return x.By.Compare(y.By) }) {
		w.finishBy(due.Task, due.By)
	}
	return w.limits
}

// LimitsOfAll is Limits for one instant and every task.
func (b *Breaks) LimitsOfAll(c *project.Compiled, by time.Time) []Limit {
	var dues []Due
	for j := range b.p.Tasks {
		if b.p.Tasks[j].Duration == 0 {
			dues = append(dues, Due{j, by})
		}
	}
	return b.Limits(c, dues...)
}

// A walk goes back from tasks to those from which they take their instants. It is
// given the earliest instant first, so it need not come to a task twice.
type walk struct {
	*Breaks
	c      *project.Compiled
	seen   map[int]bool
	limits []Limit
}

func (w *walk) finishBy(j int, moment time.Time) {
	t := &w.p.Tasks[j]
	if w.seen[j] || t.Done || t.Duration > 0 {
		return
	}
	w.seen[j] = true
	if !IsFinishMilestone(t) {
		w.resumeBy(project.Arc{From: j}, moment)
		return
	}
	if axis.Moment(t.ReleaseDate).After(moment) {
		w.limits = append(w.limits, Limit{Task: j, Last: w.c.Release[j] - 1})
	}
	for _, arc := range w.c.In[j] {
		switch {
		case arc.Lag > 0: // a lag ends as work does
		case arc.Lag == 0 && (arc.FromFinish || IsFinishMilestone(&w.p.Tasks[arc.From])):
			w.finishBy(arc.From, moment)
		default: // a start, or a time counted backwards, lies at the end of a break
			w.resumeBy(arc, moment)
		}
	}
}

// resumeBy requires that work can go on by a moment at the time to which an arc leads.
func (w *walk) resumeBy(arc project.Arc, moment time.Time) {
	t := w.axis.Position(moment)
	if resumes, _ := w.p.StartDate(t); !resumes.After(moment) {
		return
	}
	before := int64((t+w.c.Tick-1)/w.c.Tick) - 1
	w.limits = append(w.limits, Limit{arc.From, arc.FromFinish, w.c.Dated.Backward(arc.Shift, arc.Lag, before)})
}

// Soonest returns the first instant at which a plan can end if its makespan is t: when
// the work up to t has ended, or later in that break if a finish milestone is released then.
func (b *Breaks) Soonest(t project.Decimal) time.Time {
	var soonest time.Time
	if t > 0 {
		soonest, _ = b.p.FinishDate(t)
	}
	for j := range b.p.Tasks {
		if task := &b.p.Tasks[j]; task.Release == t {
			soonest = worktime.Later(soonest, axis.Moment(task.ReleaseDate))
		}
	}
	return soonest
}
