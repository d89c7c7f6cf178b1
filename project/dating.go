package project

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A dating is the step of Resolve that turns dates and progress into numbers on one
// axis: the time in which any calendar in use works. Positions on the axis count
// millionths of a minute from the origin.
type dating struct {
	p           *Project
	own, axis   *worktime.Calendar
	origin, now time.Time
	unit        int64 // the minutes in the project's unit
	// inexact says that some position is no Decimal in that unit.
	inexact bool

	// By task.
	earliest     []int64
	held         []time.Time // the instant of earliest, before any move to working time
	startBy, due []*int64
	waits        []bool // for work that is still open
}

var errBeyondDates = errors.New("its times reach outside the years 1 to 9999")

// resolveDates needs the deviations settled, and finished work taken off the tasks.
func (p *Project) resolveDates() error {
	if !p.usesDates() && !p.hasProgress() {
		return nil
	}
	if p.Calendar == nil {
		return p.resolveProgress()
	}
	index := p.calendarIndex()
	d := newDating(p, index.Calendar, index.start, index.lengths.Of(p.timeUnit()))
	d.chooseAxis()
	if err := d.place(); err != nil {
		return err
	}
	d.nameCalendars()
	return d.restate()
}

// resolveProgress is resolveDates without a calendar. It borrows one that never stops.
func (p *Project) resolveProgress() error {
	d := newDating(p, worktime.NonStop(), time.Date(5000, 1, 1, 0, 0, 0, 0, time.UTC), 1)
	if err := d.place(); err != nil {
		return err
	}
	return d.restate()
}

func newDating(p *Project, own *worktime.Calendar, origin time.Time, unit int64) *dating {
	n := len(p.Tasks)
	return &dating{
		p: p, own: own, axis: own, origin: origin, now: origin, unit: unit,
		earliest: make([]int64, n), held: make([]time.Time, n), startBy: make([]*int64, n), due: make([]*int64, n), waits: make([]bool, n),
	}
}

func (d *dating) calendar(name string) *worktime.Calendar {
	if name == "" {
		return d.own
	}
	return d.p.Calendars[name].days()
}

func (d *dating) position(moment time.Time) int64 {
	return d.axis.Worked(moment) - d.axis.Worked(d.origin)
}

// mustState notes a position that the resolved project has to state exactly.
func (d *dating) mustState(position int64) { d.inexact = d.inexact || position%d.unit != 0 }

// add moves a moment by an amount of work on a calendar.
func (d *dating) add(calendar string, moment time.Time, amount Decimal) (time.Time, error) {
	work, fits := scaled(amount, d.unit)
	moved, ok := d.calendar(calendar).Add(moment, int64(work))
	if !fits || !ok {
		return moment, errBeyondDates
	}
	return moved, nil
}

// chooseAxis joins the project's calendar and those that open work counts on.
func (d *dating) chooseAxis() {
	p, first := d.p, worktime.DayOf(d.origin)
	others := unlike(p.calendarsInUse(), d.own, first)
	if len(others) == 0 {
		return
	}
	all := slices.Insert(others, 0, d.own)
	if union := worktime.Union(all...); !union.SameFrom(d.own, first) {
		d.axis = union
		d.inexact = p.timeUnit() > worktime.InDays // a week of the axis is no week of the project
	}
	d.mustState(int64(d.origin.Sub(first.Time()) / (time.Minute / worktime.Minute)))
	for _, c := range all {
		d.mustStateHours(c)
	}
}

func (d *dating) mustStateHours(c *worktime.Calendar) {
	state := func(hours worktime.Hours) {
		for _, p := range hours {
			d.mustState(int64(p.From) * worktime.Minute)
			d.mustState(int64(p.To) * worktime.Minute)
		}
	}
	for _, hours := range c.Week() {
		state(hours)
	}
	for day, hours := range c.Exceptions {
		if day >= worktime.DayOf(d.origin) {
			state(hours)
		}
	}
}

// place finds the positions of the periods and of each task's limits.
func (d *dating) place() error {
	p := d.p
	d.setNow()
	for k := range p.Resources {
		d.placePeriods(&p.Resources[k])
	}
	if err := d.settlePastLinks(); err != nil {
		return err
	}
	for j := range p.Tasks {
		if p.Tasks[j].Done {
			continue
		}
		if err := errors.Join(d.placeRelease(j), d.placeLimits(j)); err != nil {
			return p.taskError(j, err)
		}
	}
	return nil
}

// placeRelease also fixes work that has begun at the moment when it goes on, unless
// a link makes the rest of it wait for open work.
func (d *dating) placeRelease(j int) error {
	t := &d.p.Tasks[j]
	moment, err := d.add("", d.origin, t.Release)
	if t.ReleaseDate != "" {
		moment = worktime.Later(moment, wholeMinuteFrom(opening(t.ReleaseDate)))
	}
	d.hold(j, worktime.Later(moment, d.now))
	if t.Remaining != nil && !d.waits[j] {
		if start, ok := d.axis.Start(d.axis.Worked(d.origin) + d.earliest[j]); ok && !t.isFinishMilestone() {
			own := d.calendar(t.Calendar)
			start, _ = own.Start(own.Worked(start))
			d.earliest[j] = max(d.earliest[j], d.position(start))
		}
		t.MustAnchor, d.startBy[j] = true, &d.earliest[j]
	}
	d.mustState(d.earliest[j])
	return err
}

// hold keeps task j from starting before a moment.
func (d *dating) hold(j int, moment time.Time) {
	d.earliest[j], d.held[j] = max(d.earliest[j], d.position(moment)), worktime.Later(d.held[j], moment)
}

// isFinishMilestone reports whether a resolved task is not moved to working time.
func (t *Task) isFinishMilestone() bool {
	return t.Duration == 0 && *t.Deviation == 0 && t.Calendar == ""
}

func (d *dating) placeLimits(j int) error {
	t := &d.p.Tasks[j]
	lower := func(limit **int64, position int64) {
		if *limit == nil || position < **limit {
			*limit = &position
		}
	}
	// A number counts the working time of the project's own calendar. One that is
	// beyond every date limits nothing.
	if t.Due != nil {
		if moment, err := d.add("", d.origin, *t.Due); err == nil {
			lower(&d.due[j], d.position(moment))
		}
	}
	if t.StartBy != nil {
		if moment, err := d.add("", d.origin, *t.StartBy); err == nil {
			moment, _ = d.own.Start(d.own.Worked(moment))
			lower(&d.startBy[j], d.position(moment))
		}
	}
	if t.DueDate != "" {
		if closing(t.DueDate).Before(d.origin) {
			return fmt.Errorf("it is due on %s, before the project starts; %w", t.DueDate, softening("due dates"))
		}
		lower(&d.due[j], d.position(closing(t.DueDate)))
		if t.Duration == 0 && !t.isFinishMilestone() { // it finishes when it starts
			position := d.lastStart(t, t.DueDate)
			if position < 0 {
				return fmt.Errorf("it is due on %s, before any work can start; %w", t.DueDate, softening("due dates"))
			}
			lower(&d.startBy[j], position)
		}
	}
	if t.StartByDate != "" {
		position := d.lastStart(t, t.StartByDate)
		if position < 0 || closing(t.StartByDate).Before(d.origin) {
			return fmt.Errorf("it must start by %s, before any work can; %w", t.StartByDate, softening("latest starts"))
		}
		lower(&d.startBy[j], position)
	}
	return nil
}

// lastStart returns the last position at which t starts by a date. The axis has one
// position for the whole of a break, but work starts only at its end.
func (d *dating) lastStart(t *Task, date string) int64 {
	limit := closing(date)
	start, _ := d.axis.Start(d.axis.Worked(limit))
	if wholeDay := limit != opening(date); !t.isFinishMilestone() && (start.After(limit) || wholeDay) {
		return d.position(limit) - 1
	}
	return d.position(limit)
}

// nameCalendars makes the axis the project's calendar. The one that it replaces gets
// a name, which goes on each task and link that counts on it.
func (d *dating) nameCalendars() {
	p := d.p
	for k := range p.Links {
		if p.Links[k].Lag == 0 {
			p.Links[k].Calendar = ""
		}
	}
	if d.axis == d.own {
		return
	}
	name := "project"
	for p.Calendars[name] != nil {
		name += "_"
	}
	p.Calendars = maps.Clone(p.Calendars)
	p.Calendars[name] = p.Calendar
	for j := range p.Tasks {
		if t := &p.Tasks[j]; t.Calendar == "" && !t.isFinishMilestone() {
			t.Calendar = name
		}
	}
	for k := range p.Links {
		if l := &p.Links[k]; l.Calendar == "" && l.Lag != 0 {
			l.Calendar = name
		}
	}
	lengths, spec := p.calendarIndex().lengths, d.axis.Spec(0)
	p.Calendar = &Calendar{
		Start: p.Calendar.Start, MinutesPerDay: lengths.Day, Week: spec.Week, Holidays: spec.Holidays, Exceptions: spec.Exceptions,
	}
	p.Calendar.index.Store(&calendarIndex{d.axis, d.origin, d.axis.Worked(d.origin), lengths})
}

// restate writes the positions into the project, in minutes if its unit cannot hold them.
func (d *dating) restate() error {
	p := d.p
	if d.inexact {
		if err := p.convertToMinutes(d.unit); err != nil {
			return err
		}
		d.unit = 1
	}
	// No time falls between two Decimals, so a limit loses nothing by rounding down.
	limit := func(position *int64) *Decimal {
		if position == nil {
			return nil
		}
		return new(Decimal(*position / d.unit))
	}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Release = Decimal(d.earliest[j] / d.unit)
		t.StartBy = limit(d.startBy[j])
		t.Due = limit(d.due[j])
		due := firstClosing(t.StartByDate, t.DueDate)
		t.ReleaseDate, t.StartByDate, t.DueDate = "", "", ""
		if p.Calendar != nil && !t.Done && t.isFinishMilestone() {
			t.ReleaseDate, t.DueDate = worktime.FormatMoment(d.releaseInstant(j)), due
		}
	}
	return nil
}

// firstClosing returns the instant at which the first of some dates ends, or "" if none does before the year 10000.
func firstClosing(dates ...string) string {
	first := time.Date(10_000, 1, 1, 0, 0, 0, 0, time.UTC)
	var text string
	for _, date := range dates {
		if date != "" && closing(date).Before(first) {
			first = closing(date)
			text = worktime.FormatMoment(first)
		}
	}
	return text
}

// releaseInstant returns the first instant for the finish milestone j. A midnight stands for
// the beginning of that day's work, unless the work of the day before ends on it.
func (d *dating) releaseInstant(j int) time.Time {
	held := d.held[j]
	day, worked := worktime.DayOf(held), d.axis.Worked(held)
	resumes, _ := d.axis.Start(worked)
	ended, _ := d.axis.Finish(worked)
	if held.Equal(day.Time()) && worktime.DayOf(resumes) == day && (d.earliest[j] == 0 || !ended.Equal(held)) {
		return resumes
	}
	return held
}

func (p *Project) convertToMinutes(minutes int64) error {
	fits := true
	convert := func(value Decimal) Decimal {
		value, ok := scaled(value, minutes)
		fits = fits && ok
		return value
	}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Duration, t.Deviation = convert(t.Duration), new(convert(*t.Deviation))
		if t.Remaining != nil {
			t.Remaining = new(t.Duration)
		}
	}
	for k := range p.Links {
		p.Links[k].Lag = convert(p.Links[k].Lag)
	}
	p.convertOdds(convert)
	p.Unit = worktime.InMinutes.String()
	if !fits {
		return &Error{File: p.Source, Err: errHorizon(One)}
	}
	return nil
}

func softening(limits string) Advice {
	return advice.New("{} plans without {}", advice.SoftDates, limits)
}
