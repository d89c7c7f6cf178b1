package verify

import (
	"errors"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Reading is the project that a plan speaks of, with its calendars on real instants.
// The checker of certificates builds on it.
type Reading struct {
	// Project is resolved under the plan's assumptions.
	Project *project.Project
	c       *checker
}

// Read checks only what the plan says of its question, so the plan need have no tasks.
func Read(p *project.Project, plan *project.Plan) (*Reading, error) {
	c, err := newChecker(p, plan)
	if err != nil {
		return nil, err
	}
	return &Reading{c.p, c}, c.readQuestion()
}

func newChecker(p *project.Project, plan *project.Plan) (*checker, error) {
	switch {
	case p == nil:
		return nil, &project.Error{Err: errors.New("there is no project")}
	case plan == nil:
		return nil, invalid("there is no plan")
	}
	p = p.AsReadFor(plan)
	resolved, err := p.Resolve(plan.Assumptions)
	if err != nil {
		if fault := p.Validate(); fault != nil {
			return nil, fault
		}
		return nil, explainEarlierReading(invalid("the project cannot be carried out under the plan's assumptions: %w", err), p, plan)
	}
	return &checker{p: resolved, stated: p, plan: plan}, nil
}

// Plain reports whether work on a calendar just adds to a time.
func (r *Reading) Plain(calendar string) bool {
	c := r.c.calendars[calendar]
	return c == nil || c.SameFrom(r.c.axis.calendar, r.c.axis.firstDay)
}

// Add returns the map that moves a time by some work on a calendar.
func (r *Reading) Add(calendar string, work project.Decimal) func(project.Decimal) project.Decimal {
	m := r.c.move(calendar, work)
	if r.Plain(calendar) { // it may still differ before the project starts
		m.calendar = nil
	}
	return m.apply
}

// Resume returns the map that moves a time on to the next at which a calendar works.
func (r *Reading) Resume(calendar string) func(project.Decimal) project.Decimal {
	m := r.c.move(calendar, 0)
	m.resumes = true
	return m.apply
}

// Span bounds the time that it takes to wait for a calendar and do some work on it. The bound
// is a number of whole weeks, and holds from the time regular on, when all weeks are alike.
func (r *Reading) Span(calendar string, work project.Decimal) (span, regular project.Decimal) {
	if r.Plain(calendar) {
		return work, 0
	}
	a, c := r.c.axis, r.c.calendars[calendar]
	weeks := a.work(work)/(int64(c.Week().Minutes())*worktime.Minute) + 1
	length := (int64(a.calendar.Week().Minutes())*worktime.Minute + a.minutes - 1) / a.minutes
	return project.Decimal(min(weeks, int64(maxTime)/length) * length), a.position(max(c.RegularFrom(), a.calendar.RegularFrom()).Time())
}

// A Period is a task that is fixed in time, and holds the units that a resource lacks.
type Period struct {
	Resource string
	// One without an end lasts until project.Never, which is beyond every time of a plan.
	From, To          project.Decimal
	Capacity, Missing project.Decimal
	// InBreak says that it begins before work goes on at From.
	InBreak bool
}

// Periods returns them by resource, and then by time.
func (r *Reading) Periods() (periods []Period) {
	for _, p := range r.c.periods {
		periods = append(periods, Period{p.resource, p.from, p.to, p.Capacity, p.missing, p.inBreak})
	}
	return periods
}

// IsFinishMilestone reports whether task j is one that is not moved to working time.
func (r *Reading) IsFinishMilestone(j int) bool { return r.c.isFinishMilestone(j) }

// Position returns the time of a moment, rounded down, and whether
// work goes on at that time only later. The project must have a calendar.
func (r *Reading) Position(moment time.Time) (t project.Decimal, inBreak bool) {
	t = r.c.axis.position(moment)
	resumes, _ := r.c.axis.start(t)
	return t, resumes.After(moment)
}

// Deadline returns the plan's deadline if it is given as an instant, and otherwise the zero time.
func (r *Reading) Deadline() time.Time { return r.c.deadline }

// NominalDeadline returns that of the plan, or nil, and its instant as [Reading.Deadline] does.
func (r *Reading) NominalDeadline() (*project.Decimal, time.Time) {
	return r.c.plan.NominalDeadline, r.c.nominalDeadline
}

// LateFinish returns the worst-case finish of the plan if that is later than the work up to its makespan
// ends, and otherwise the zero time. A bound on the makespan does not rule out an earlier one.
func (r *Reading) LateFinish() (time.Time, error) {
	c := r.c
	hasNoLength := func(t project.Task) bool { return t.Duration == 0 && !t.Done }
	if c.axis == nil || !c.plan.Found() || c.plan.WorstCaseMakespan == 0 || !slices.ContainsFunc(c.p.Tasks, hasNoLength) {
		return time.Time{}, nil
	}
	if err := c.findTimes(); err != nil {
		return time.Time{}, err
	}
	if _, last := c.lastInstant(c.worst); last.After(c.window(c.plan.WorstCaseMakespan).first) {
		return last, nil
	}
	return time.Time{}, nil
}
