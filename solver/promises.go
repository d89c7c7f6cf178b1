package solver

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A promise is one of the old plan, joined to the new project.
type promise struct {
	project.Promise
	task int // -1 if it was removed
	// lapsed says that the task cannot start on that date, whatever else happens.
	lapsed bool
	// limits keep a finish milestone from waiting past its promise within one break.
	limits []breaks.Limit
	// worth ranks the open promises: the task's weight, and more than all weights if it must be anchored.
	worth int64
}

// takePromises finds the promises of the old plan, and compiles the project anew with
// each as the release of its task. It also notes where the old plan started every open task.
func (r *replanner) takePromises(old *project.Plan) (err error) {
	held := *r.resolved
	held.Tasks = slices.Clone(held.Tasks)
	r.index, r.oldStart = make(map[string]int, len(held.Tasks)), make([]project.Decimal, len(held.Tasks))
	for j := range held.Tasks {
		r.index[held.Tasks[j].ID] = j
	}
	r.planned = make(map[string]bool, len(old.Tasks))
	dates := axis.Of(r.resolved)
	for _, planned := range old.Tasks {
		if r.planned[planned.ID] {
			return fmt.Errorf("%w: it lists task %.80q twice", ErrInvalidPlan, planned.ID)
		}
		r.planned[planned.ID] = true
		j, known := r.index[planned.ID]
		if planned.Done || known && (held.Tasks[j].Done || held.Tasks[j].Remaining != nil) {
			continue
		}
		p := promise{Promise: project.Promise{ID: planned.ID, State: project.Removed, Date: planned.StartDate}, task: -1}
		p.Start, p.Date, err = r.place(dates, planned)
		if err != nil {
			return fmt.Errorf("%w: task %.80s: %w", ErrInvalidPlan, planned.ID, err)
		}
		if known {
			p.task, r.oldStart[j] = j, p.Start
		}
		if !planned.Anchored {
			continue
		}
		if known {
			p.Reason = r.lapse(p)
			p.lapsed = p.Reason != ""
			r.release(&held.Tasks[j], p)
		}
		r.promises = append(r.promises, p)
	}
	if !slices.ContainsFunc(held.Tasks, func(t project.Task) bool { return r.planned[t.ID] }) {
		return fmt.Errorf("%w: none of its tasks is in the project, and tasks are matched by id", ErrInvalidPlan)
	}
	begun := func(t project.Task) bool { return t.Done || t.Remaining != nil }
	if dates == nil && slices.ContainsFunc(held.Tasks, begun) {
		remedy := advice.New("give both plans dates with {}", advice.StartDate)
		held.Warnings = append(slices.Clone(held.Warnings), project.Warning{
			Code: "undated-promises", Count: 1, Advice: remedy,
			Message: "without a calendar, promises are matched by time, and open work may go on from time 0; " + remedy.Error(),
		})
	}
	r.resolved = &held
	r.c, r.breaks, err = breaks.Compile(r.resolved)
	if err != nil {
		return err
	}
	r.searched = r.c
	for k := range r.promises {
		if p := &r.promises[k]; p.task >= 0 && p.Date != "" && breaks.IsFinishMilestone(&held.Tasks[p.task]) {
			if err := r.limitPromise(p); err != nil {
				return err
			}
		}
	}
	return nil
}

// limitPromise finds the limits that keep a finish milestone to its promised instant.
func (r *replanner) limitPromise(p *promise) error {
	promised := axis.Moment(p.Date)
	p.limits = r.breaks.Limits(r.c, breaks.Due{Task: p.task, By: promised})
	resumes, _ := r.resolved.StartDate(p.Start)
	if resumes.After(promised) && breaks.IsMilestoneInSomeModes(&r.resolved.Tasks[p.task]) {
		// In any other mode it would start after the break, and some scenario would end it later still.
		p.limits = append(p.limits, breaks.Limit{Task: p.task, OfFinish: true, Last: r.ticks(*p)})
		p.limits = slices.DeleteFunc(p.limits, func(l breaks.Limit) bool { return l.UnlessMilestone && l.Task == p.task && r.budget > 0 })
	}
	at := slices.IndexFunc(p.limits, func(l breaks.Limit) bool { return l.UnlessMilestone })
	if at < 0 {
		return nil
	}
	t := &r.resolved.Tasks[p.limits[at].Task]
	return &project.Error{File: r.given.Source, Place: t.Place, Task: t.Label(), Err: fmt.Errorf(
		"it has no length in only some of its modes, and its start could hold %s past a promise within a break, which cannot be "+
			"re-planned; settle its mode", r.label(p.task))}
}

// release keeps a task from starting before its promise. That of a finish milestone may lie within a break.
func (r *replanner) release(t *project.Task, p promise) {
	t.Release = max(t.Release, p.Start)
	t.Variants = slices.Clone(t.Variants)
	for k := range t.Variants {
		r.release(&t.Variants[k], p)
	}
	promised := axis.Moment(p.Date)
	inBreak := promised.After(axis.Moment(instant(r.resolved.FinishDate(p.Start)))) || p.Start == 0
	if breaks.IsFinishMilestone(t) && inBreak && promised.After(axis.Moment(t.ReleaseDate)) {
		t.ReleaseDate = p.Date
	}
}

// place returns the old start of a task in the numbers of the new plan, and its instant.
// A plan without dates is taken to count from the same time 0 as the project.
func (r *replanner) place(dates *axis.Axis, planned project.PlannedTask) (project.Decimal, string, error) {
	number := func(p *project.Project) (project.Decimal, error) {
		if r.oldUnit != p.Unit {
			return p.ParseSpan(planned.Start.String() + cmp.Or(r.oldUnit, "day"))
		}
		return planned.Start, nil
	}
	date := planned.StartDate
	switch {
	case planned.Start < 0:
		return 0, "", fmt.Errorf("its start %v is negative", planned.Start)
	case dates == nil && date != "":
		remedy := advice.New("give it one with {}", advice.StartDate)
		return 0, "", fmt.Errorf("it starts on %.40s, but the project has no calendar; %w", date, remedy)
	case date == "":
		start, err := number(r.given)
		if dates == nil || err != nil {
			return start, "", err
		}
		date = instant(r.given.StartDate(start))
	}
	moment := axis.Moment(date)
	if moment.IsZero() {
		return 0, "", fmt.Errorf("its start date %.40q is not an instant such as 2027-03-01T08:00", date)
	}
	return max(0, dates.Recover(moment, planned.Start, r.oldUnit)), date, nil
}

func instant(moment time.Time, known bool) string {
	if !known {
		return ""
	}
	return axis.Date(moment)
}

// lapse says why a task cannot start on its promised date even if nothing holds it back, or returns "".
func (r *replanner) lapse(p promise) string {
	t, promised := &r.resolved.Tasks[p.task], axis.Moment(p.Date)
	resumes, _ := r.resolved.StartDate(p.Start)
	onTime := p.Date == "" || resumes.Sub(promised).Abs() < time.Second // a date is rounded to that
	if breaks.IsFinishMilestone(t) {                                    // a finish milestone may stand anywhere in a break
		onTime = p.Date == "" || !promised.Before(axis.Moment(cmp.Or(t.ReleaseDate, r.resolved.Calendar.Start)))
	}
	switch {
	case onTime && t.Release <= p.Start:
		return ""
	case p.Date != "" && promised.Before(axis.Moment(cmp.Or(r.resolved.StatusDate, r.resolved.Calendar.Start))):
		return "its date has passed and it has not begun"
	case t.Release > p.Start:
		return "its own dates, or work that has already begun, hold it until " + r.resolved.FormatStart(t.Release)
	}
	return notWorkingTime
}

const notWorkingTime = "its calendar no longer works at that time"

// ticks returns the promised time of a task that is still in the project, rounded down.
// It is exact unless the promise has lapsed.
func (r *replanner) ticks(p promise) int64 { return int64(p.Start / r.c.Tick) }

// holds reports whether no scenario starts a task after its promise. Since the promise is
// its release, the task is then anchored there.
func (r *replanner) holds(p promise, times *layered.Times) bool {
	return p.task >= 0 && !p.lapsed && times.WorstStart(p.task) <= r.ticks(p) && keeps(times, p.limits)
}

// judge gives each promise its state under the times of a plan.
func (r *replanner) judge(g *layered.Graph, times *layered.Times) []project.Promise {
	judged := make([]project.Promise, len(r.promises))
	for k, p := range r.promises {
		switch {
		case p.task < 0:
			p.Reason = "the project no longer has this task"
		case r.holds(p, times):
			p.State = project.Kept
		case p.lapsed:
			p.State = project.Moved
		case times.WorstStart(p.task) <= r.ticks(p):
			p.State, p.Reason = project.Moved, "what it follows now waits for work to go on after the break"
		case times.Baseline(p.task) > r.ticks(p):
			p.State, p.Reason = project.Moved, r.holdUp(p, g, times)
		default:
			p.State, p.Reason = project.AtRisk, r.holdUp(p, g, times)
		}
		judged[k] = p.Promise
	}
	return judged
}

// holdUp names what takes a task past its promise: in the baseline if anything does
// there, and otherwise in the worst case. A link goes before the order of work, which
// may only have put a task last because its promise was lost anyway.
func (r *replanner) holdUp(p promise, g *layered.Graph, times *layered.Times) string {
	j, arcs := p.task, g.In(p.task)
	if r.c.Dated.Line(j).Next(r.ticks(p)) > r.ticks(p) {
		return notWorkingTime
	}
	for _, overruns := range []int{0, r.budget} {
		end := func(arc project.Arc) int64 {
			if arc.FromFinish {
				return times.Finish(arc.From, overruns)
			}
			return times.Start(arc.From, overruns)
		}
		latest, holder := r.ticks(p), -1
		for k, arc := range arcs {
			if holder >= 0 && holder < len(r.c.In[j]) && k >= len(r.c.In[j]) {
				break
			}
			if allows := r.c.Dated.Forward(arc.Shift, arc.Lag, end(arc)); allows > latest {
				latest, holder = allows, k
			}
		}
		if holder >= 0 {
			return r.describeWait(arcs[holder], holder >= len(r.c.In[j]), overruns > 0, r.c.Time(end(arcs[holder])))
		}
	}
	return ""
}

func (r *replanner) describeWait(arc project.Arc, sequenced, worst bool, end project.Decimal) string {
	if r.c.Dated.IsPeriod(arc.From) {
		text, _ := r.periodText(axis.Of(r.resolved), arc.From)
		return "it waits because " + text
	}
	wait := "it follows " + r.label(arc.From)
	if sequenced {
		wait = "the order of work puts it after " + r.label(arc.From)
		if k := busiestShared(r.c.Uses[arc.From], r.c.Uses[arc.To], make([]float64, len(r.c.Capacity))); k >= 0 {
			wait = fmt.Sprintf("it needs %s after %s", r.resolved.Resources[k].ID, r.label(arc.From))
		}
	}
	verb, verbs, when := "start", "starts", r.resolved.FormatStart(end)
	if arc.FromFinish {
		verb = "finish"
		verbs = "finishes"
		when = r.resolved.FormatFinish(end)
	}
	switch {
	case worst:
		return fmt.Sprintf("%s, which can %s as late as %s", wait, verb, when)
	case r.resolved.Calendar == nil:
		return fmt.Sprintf("%s, which now %s at %s", wait, verbs, when)
	}
	return fmt.Sprintf("%s, which now %s on %s", wait, verbs, when)
}
