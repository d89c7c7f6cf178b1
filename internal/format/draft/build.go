package draft

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// MaxRows limits the rows of a draft, which may have a summary for each task.
const MaxRows = 2 * limits.Tasks

// CheckSize refuses a draft that has outgrown the limits. Readers call it as they go.
func (d *Draft) CheckSize() error {
	switch {
	case len(d.Rows) > MaxRows:
		return fmt.Errorf("there are more tasks than the limit of %d", limits.Tasks)
	case len(d.Links) > limits.Links:
		return errTooManyLinks()
	}
	return nil
}

func errTooManyLinks() error {
	return fmt.Errorf("there are more links than the limit of %d", limits.Links)
}

// A builder is the state of one Build. Its project counts in minutes until the end.
type builder struct {
	*Draft
	project *project.Project

	days   *Calendar // the project's, or the standard one if it has none
	origin time.Time
	now    time.Time // the status date, or the origin if that is later
	calendarNames
	crews map[string]*crew // by the calendars in them

	nodes []node          // by row
	rowOf []int           // by task, for the tasks that come from rows
	works []*Calendar     // by task, for the same: the calendar that it works on
	ids   map[string]bool // those in use

	delayed map[string]bool // the tasks to which a risk adds a length, by ID

	// finishGates gives the milestone at which a started task counts as finished, if it has one.
	finishGates map[int]int
	// waits marks the tasks that have a link from open work.
	waits map[int]bool
	// gatedMilestones says that some finish milestone waits for working time by way of an added one.
	gatedMilestones bool
}

// Build returns the valid project that d describes, under the calendar flags of
// opts. Whatever it cannot model exactly is in the project's warnings.
func (d *Draft) Build(opts project.ReadOptions) (*project.Project, error) {
	b, err := d.build(opts)
	if err == nil && b.yieldToLinks(d) {
		b, err = d.build(opts)
	}
	if err != nil {
		return nil, err
	}
	if b.readsAnew() {
		b.project.EarlierReading = func() *project.Project { return d.buildAsEarlier(opts) }
	}
	return b.project, nil
}

// build leaves the warnings of d as they are, so it can be repeated.
func (d *Draft) build(opts project.ReadOptions) (*builder, error) {
	own := *d
	own.Warnings = d.copyOfWarnings()
	b := &builder{
		Draft: &own, project: &project.Project{Name: d.Name}, ids: map[string]bool{}, crews: map[string]*crew{},
		finishGates: map[int]int{}, waits: map[int]bool{},
	}
	if err := b.setCalendar(opts); err != nil {
		return nil, err
	}
	for _, step := range []func() error{d.CheckSize, b.readOutline, b.addRegister, b.addTasks, b.addLinks, b.addDates} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.nameStartMilestones()
	b.addResources()
	b.settleRisks()
	b.chooseUnit()
	b.noteEncoding()
	b.project.Warnings = b.List()
	b.describe()
	if err := cmp.Or(b.err, b.project.Validate()); err != nil {
		return nil, err
	}
	markClosing(b.project, b.delayed)
	return b, nil
}

func (b *builder) addTasks() error {
	for _, k := range b.rowOf {
		r := &b.Rows[k]
		if r.Duration.Amount < 0 || r.Remaining < 0 {
			return r.Errorf("the duration is negative")
		}
		t := project.Task{ID: r.ID, Name: r.Name, Place: r.Place, Duration: r.Duration.Amount}
		calendar := cmp.Or(r.Calendar, b.days)
		if r.Progress != Finished {
			var err error
			calendar, err = b.setWork(&t, r)
			if err != nil {
				return r.Errorf("%w", err)
			}
		}
		b.setProgress(&t, r)
		b.project.Tasks = append(b.project.Tasks, t)
		b.works = append(b.works, calendar)
	}
	if len(b.rowOf) == 0 {
		return errors.New("the file has no tasks to schedule")
	}
	return nil
}

// setWork gives an open task its lengths and its risks, and returns the calendar that it works on.
func (b *builder) setWork(t *project.Task, r *Row) (*Calendar, error) {
	calendar, left, err := b.workOf(r)
	if err != nil {
		return nil, err
	}
	left = b.fitToExpected(r, calendar, b.evenOut(r, calendar, left))
	t.Weight = r.Weight
	t.MustAnchor = r.MustAnchor != nil && *r.MustAnchor
	planned, left := b.counted(r.Duration.Amount, calendar), b.counted(left, calendar)
	t.Duration = left
	if r.Progress == Started {
		t.Duration = planned
		t.Remaining = &left
	}
	inexact := r.Duration.Elapsed && left > 0 && b.project.Calendar == nil
	working := func(s Span) project.Decimal {
		switch {
		case s.Elapsed == r.Duration.Elapsed || calendar.NeverStops() && s.Elapsed:
			return b.counted(s.Amount, calendar)
		case s.Elapsed:
			inexact = true
			return b.counted(calendar.mostWithin(s.Amount), calendar)
		}
		return b.counted(Scale(s.Amount, worktime.DayMinutes, int64(b.Lengths.Day)), calendar) // a day for a day
	}
	t.Deviation, err = r.deviation(planned, left, working)
	if err == nil {
		b.spendOverrun(t, r, calendar)
		err = b.setOdds(t, r, working)
	}
	switch {
	case inexact:
		b.WarnOf(ElapsedDuration, r)
	case b.project.Calendar == nil && !r.Duration.Elapsed && b.differs(calendar):
		b.Warn(SecondCalendar, "task %s on calendar %s", r.Label(), calendar.Name)
	}
	if b.takesTime(t) || r.Progress == Started {
		t.Calendar = b.nameOf(calendar)
	}
	return calendar, err
}

// takesTime reports whether an open task has work left, or can overrun.
func takesTime(t *project.Task) bool {
	return *cmp.Or(t.Remaining, &t.Duration) > 0 || t.Deviation != nil && *t.Deviation > 0
}

// addMilestone adds a task of no length and no weight, which the model needs
// and the file lacks, and returns its index.
func (b *builder) addMilestone(id, name, place string) int {
	for b.ids[id] {
		id += "_"
	}
	b.ids[id] = true
	b.project.Tasks = append(b.project.Tasks,
		project.Task{ID: id, Name: name, Place: place, Deviation: new(project.Decimal), Weight: new(int64)})
	return len(b.project.Tasks) - 1
}

// IsAdded reports whether a task has all the signs of a milestone that a reader added: no length, no weight,
// and an ID and a name that end in the same word.
func IsAdded(t *project.Task) bool {
	dot := strings.LastIndex(t.ID, ".")
	weightless := t.Weight != nil && *t.Weight == 0
	return dot >= 0 && t.Duration == 0 && weightless && strings.HasSuffix(t.Name, ": "+strings.TrimRight(t.ID[dot+1:], "_"))
}

// chooseUnit converts the project from minutes to the coarsest unit in which
// every time has at most three decimal places. The planned duration of work that
// has begun binds nothing, so it has no say.
func (b *builder) chooseUnit() {
	var times, spent []*project.Decimal
	add := func(value *project.Decimal, id string) {
		if value == nil {
			return
		}
		if exact := *value; rounded(exact) != exact {
			*value = rounded(exact)
			b.Warn(RoundedTime, "%v minutes at task %s", exact, id)
		}
		times = append(times, value)
	}
	for j := range b.project.Tasks {
		t := &b.project.Tasks[j]
		if t.Done || t.Remaining != nil {
			spent = append(spent, &t.Duration)
		} else {
			add(&t.Duration, t.ID)
		}
		for _, value := range []*project.Decimal{t.Remaining, t.Deviation, &t.Release, t.StartBy, t.Due} {
			add(value, t.ID)
		}
		if t.Best != nil { // nor has a best case
			spent = append(spent, t.Best)
		}
	}
	for k := range b.project.Risks {
		for _, length := range lengthsOf(&b.project.Risks[k].Delay) {
			add(length, b.project.Risks[k].Tasks[0])
		}
	}
	for k := range b.project.Links {
		add(&b.project.Links[k].Lag, b.project.Links[k].To)
	}
	fitting := func(unit worktime.Unit) worktime.Unit {
		unit = min(unit, worktime.InDays)
		for slices.ContainsFunc(times, func(t *project.Decimal) bool { return *t%(project.Decimal(b.Lengths.Of(unit))*thousandth) != 0 }) {
			unit--
		}
		return unit
	}
	unit := fitting(cmp.Or(b.Coarsest, worktime.InDays))
	if earlier := fitting(cmp.Or(b.EarlierCoarsest, unit)); earlier != unit {
		b.project.EarlierUnit = earlier.String()
	}
	for _, t := range times {
		*t /= project.Decimal(b.Lengths.Of(unit))
	}
	for _, t := range spent {
		*t = rounded(*t / project.Decimal(b.Lengths.Of(unit)))
	}
	b.project.Unit = unit.String()
}

// noteEncoding warns of a guessed code page if it shaped any name.
func (b *builder) noteEncoding() {
	if b.GuessedEncoding == "" {
		return
	}
	note := func(name string) {
		if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
			b.Warn(AssumedEncoding, "%s in %q", b.GuessedEncoding, name)
		}
	}
	for j := range b.project.Tasks {
		note(b.project.Tasks[j].Label())
	}
	for _, r := range b.project.Resources {
		note(r.ID)
	}
}
