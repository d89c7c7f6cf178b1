package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const (
	weekKeys    = "workdays workingdays workweek workingweek"
	daysOffKeys = "daysoff holidays holiday dayoff nonworkingdays"
	// ownNames stand for the project's calendar.
	ownNames = "project default standard projectcalendar"
)

var errCalendars = fmt.Errorf("there are more calendars than the limit of %d", limits.Calendars)

// A definition is a calendar as a sheet or a flag words it.
type definition struct {
	name, place string
	week        string              // as --workdays takes it; empty for the project's
	daysOff     []string            // dates and ranges
	exceptions  map[string][]string // the same, to their hours
}

// flagged returns the calendar under further flags.
func (d definition) flagged(opts project.ReadOptions) (*draft.Calendar, error) {
	days, err := draft.FlaggedDays(&project.Calendar{}, project.ReadOptions{Workdays: d.week})
	if err == nil {
		shifts, _ := days.Shifts()
		week := map[string][]string{}
		for day, hours := range shifts {
			week[worktime.WeekdayName(time.Weekday(day))] = hours.Strings()
		}
		days, err = draft.FlaggedDays(&project.Calendar{Week: week, Exceptions: d.exceptions},
			project.ReadOptions{Workdays: opts.Workdays, Holidays: slices.Concat(d.daysOff, opts.Holidays)})
	}
	if err != nil && opts.Workdays == "" && d.place != "" {
		err = &project.Error{Place: d.place, Err: fmt.Errorf("calendar %s: %w", d.name, advice.Cause(err))}
	}
	return &draft.Calendar{Name: d.name, Calendar: days}, err
}

// parseDefinition reads a week, and after "except" the days off.
func parseDefinition(name, text string) definition {
	week, daysOff, _ := strings.Cut(text, "except")
	return definition{name: name, week: trim(week), daysOff: strings.Fields(daysOff)}
}

// CheckCalendars returns the first fault in the values of --calendar.
func CheckCalendars(flags map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		if _, err := parseDefinition(name, flags[name]).flagged(project.ReadOptions{}); err != nil {
			return advice.Fault(advice.Calendar.For(name, ""), advice.Cause(err))
		}
	}
	return nil
}

func calendarKey(name string) string {
	if among(ownNames, Key(name)) {
		return ""
	}
	return foldName(name)
}

// definitions holds calendars by key, and the days off that name no calendar.
type definitions struct {
	byKey  map[string]*definition
	common []string
}

func (all *definitions) named(name, place string) *definition {
	key := calendarKey(name)
	if all.byKey[key] == nil {
		all.byKey[key] = &definition{name: cmp.Or(name, "Standard"), place: place, exceptions: map[string][]string{}}
	}
	return all.byKey[key]
}

// defineCalendars reads the calendars of the sheets and the flags.
func (t *taskReader) defineCalendars() error {
	all := &definitions{byKey: map[string]*definition{}}
	if err := cmp.Or(
		CheckCalendars(t.opts.Calendars),
		t.each(roleCalendars, func(b block) (bool, error) { return t.readCalendarSheet(b, all) }),
		t.each(roleAgenda, func(b block) (bool, error) { return true, t.readAgenda(b, all.named("", b.name())) }),
	); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(t.opts.Calendars)) {
		d := all.named(name, advice.Flag(advice.Calendar.To("")))
		flag := parseDefinition(name, t.opts.Calendars[name])
		d.week = cmp.Or(flag.week, d.week)
		d.daysOff = append(d.daysOff, flag.daysOff...)
	}
	t.definesCalendars = len(all.byKey) > 0 || len(all.common) > 0
	t.commonDaysOff = all.common
	if name := t.usualCalendar(); all.byKey[calendarKey(name)] == nil && all.byKey[""] == nil && (len(all.byKey) == 0 || t.tool == primavera) {
		t.ownName = name
	}
	t.own = *all.named("", "")
	t.own.name = cmp.Or(t.ownName, t.own.name)
	t.own.daysOff = append(t.own.daysOff, all.common...)
	own, err := t.own.flagged(t.opts)
	if err != nil {
		return err
	}
	t.calendars[""] = own
	t.calendars[foldName(t.ownName)] = own
	for _, key := range slices.Sorted(maps.Keys(all.byKey)) {
		if key != "" {
			t.calendars[key], err = t.secondCalendar(*all.byKey[key])
			if err != nil {
				return err
			}
		}
	}
	t.Draft.Lengths = own.Lengths(0)
	day, err := draft.ParseNumber(t.settings["minutesperday"])
	if err == nil && day >= project.One && day <= worktime.DayMinutes*project.One && t.Solved {
		t.Draft.Lengths.Day = int(day / project.One)
	}
	t.Notation.Lengths = t.Draft.Lengths
	return nil
}

// usualCalendar returns the name that most tasks have in their column of calendars,
// unless some task has the project's.
func (t *taskReader) usualCalendar() (usual string) {
	counts := map[string]int{}
	for _, r := range t.body {
		name := r.value(t.at(fieldCalendar))
		if t.Solved || calendarKey(name) == "" && (t.isTimed(r) || !t.has(fieldDuration)) && (t.tool != primavera || name != "") {
			return ""
		}
		if _, isWeek := weekOf(name); isWeek {
			continue
		}
		counts[name]++
		if name != "" && (usual == "" || counts[name] > counts[usual]) {
			usual = name
		}
	}
	return usual
}

// secondCalendar completes a calendar other than the project's. The days off that
// name no calendar are its too, unless it works every day, as a process does.
func (t *taskReader) secondCalendar(d definition) (*draft.Calendar, error) {
	d.week = cmp.Or(d.week, t.opts.Workdays, t.own.week)
	c, err := d.flagged(project.ReadOptions{})
	if err != nil {
		return nil, err
	}
	if !c.WorksEveryDay() {
		c, err = d.flagged(project.ReadOptions{Holidays: slices.Concat(t.commonDaysOff, t.opts.Holidays)})
	}
	if err != nil {
		return nil, err
	}
	err = t.Defined.Add(c.Calendar)
	if err != nil && d.place != "" {
		return nil, &project.Error{Place: d.place, Err: fmt.Errorf("calendar %s: %w", d.name, err)}
	}
	return c, err
}

// weekOf returns the week that a name spells out, or that MS Project gives it.
func weekOf(name string) (week string, ok bool) {
	switch key := Key(name); {
	case among("24hours 24hour 24h 247 24x7 elapsed", key):
		return "all 00:00-24:00", true
	case key == "nightshift":
		return "mon-fri 23:00-03:00, tue-sat 04:00-08:00", true
	}
	parsed, err := worktime.ParseWeek(parseDefinition("", name).week, worktime.StandardHours())
	return name, err == nil && parsed.Minutes() > 0
}

// calendarNamed returns the calendar that a cell names. One that nothing defines is
// added to those whose weeks are to be found from the stored dates.
func (t *taskReader) calendarNamed(name string, dated bool) (c *draft.Calendar, err error) {
	key := calendarKey(name)
	if c := t.calendars[key]; c != nil {
		return c, nil
	}
	week, spelt := weekOf(name)
	switch {
	case len(t.calendars) > limits.Calendars:
		return nil, errCalendars
	case spelt:
		c, err = t.secondCalendar(parseDefinition(name, week))
	case t.tool == primavera || !t.definesCalendars && (dated || weekInName(name) != ""):
		c, err = t.secondCalendar(definition{name: name, week: weekInName(name)})
		t.undefined = append(t.undefined, c)
	default:
		return nil, fmt.Errorf("the calendar %.40q is not defined; %w", name, adviseDefining(name))
	}
	t.calendars[key] = c
	return c, err
}

// useCalendar puts a task on the calendar that its row names.
func (t *taskReader) useCalendar(task *draft.Row, r row) error {
	c, err := t.calendarNamed(r.value(t.at(fieldCalendar)), t.hasDates())
	if err == nil && c != t.calendars[""] {
		task.Calendar = c
		task.StartMilestone = t.Solved // in a project, a milestone with a calendar waits for it
	}
	t.setLengths(task)
	return err
}

// setLengths makes a day as long as the task's calendar has it. MS Project, and a
// plan that we wrote, count the project's day on every calendar.
func (t *taskReader) setLengths(task *draft.Row) {
	t.Notation.Lengths = t.Draft.Lengths
	if c := task.Calendar; c != nil && !t.Solved && t.keyed("taskcalendar") < 0 {
		t.Notation.Lengths = c.Lengths(0)
	}
}

// onLagCalendar counts a lag where the table's tool does: Primavera on the
// predecessor's calendar, MS Project on the successor's, and others on the project's.
func (t *taskReader) onLagCalendar(l draft.Link) draft.Link {
	switch from := t.Rows[l.From].Calendar; {
	case l.Calendar == t.calendars[""]:
		l.Calendar = nil
	case l.Calendar != nil:
	case t.tool == primavera && from != nil:
		l.Calendar = from
		if t.Bare == worktime.InDays && !l.Lag.Percent && !l.Lag.Elapsed {
			l.Lag.Amount = draft.Scale(l.Lag.Amount, int64(from.LongestDay()), int64(t.Draft.Lengths.Day))
		}
	case t.keyed("taskcalendar") >= 0:
		l.Calendar = t.Rows[l.To].Calendar
	}
	return l
}
