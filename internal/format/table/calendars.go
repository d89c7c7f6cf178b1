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

// A calendarSet holds the calendars that the table and the options define, and those that cells
// turn out to name.
type calendarSet struct {
	opts    project.ReadOptions
	own     *draft.Calendar            // the project's
	byKey   map[string]*draft.Calendar // by calendarKey, with the project's
	lengths worktime.Lengths           // of the project's day and week
	tally   worktime.Tally

	ownDefinition definition
	ownName       string            // an undefined name that stands for the project's
	undefined     []*draft.Calendar // the others that are named and not defined
	shifts        map[string]shift  // by key: what the clock times show of those, and of the project's
	commonDaysOff []string
	stated        bool // a table or an option defines some calendar or day off
	anyName       bool // a name needs no definition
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

// defineCalendars reads the calendars of the further tables and the options.
func defineCalendars(t *layout) (*calendarSet, error) {
	all, err := readDefinitions(t)
	if err != nil {
		return nil, err
	}
	s := &calendarSet{opts: t.opts, commonDaysOff: all.common, stated: len(all.byKey) > 0 || len(all.common) > 0}
	s.anyName = t.does(namesCalendars)
	usual := usualCalendar(t)
	if all.byKey[calendarKey(usual)] == nil && all.byKey[""] == nil && (len(all.byKey) == 0 || s.anyName) {
		s.ownName = usual
	}
	s.ownDefinition = *all.named("", "")
	s.ownDefinition.name = cmp.Or(s.ownName, s.ownDefinition.name)
	s.ownDefinition.daysOff = append(s.ownDefinition.daysOff, all.common...)
	s.shifts = map[string]shift{}
	s.findShifts(t, all)
	own := s.ownDefinition
	own.week = cmp.Or(own.week, s.shifts[""].week)
	s.own, err = own.flagged(t.opts)
	if err != nil {
		return nil, err
	}
	s.byKey = map[string]*draft.Calendar{"": s.own, foldName(s.ownName): s.own}
	for _, key := range slices.Sorted(maps.Keys(all.byKey)) {
		if key == "" {
			continue
		}
		s.byKey[key], err = s.second(*all.byKey[key])
		if err != nil {
			return nil, err
		}
	}
	s.lengths = s.own.Lengths(s.shifts[""].day)
	day, err := draft.ParseNumber(t.settings["minutesperday"])
	if err == nil && day >= project.One && day <= worktime.DayMinutes*project.One && t.solved() {
		s.lengths.Day = int(day / project.One)
	}
	return s, nil
}

func readDefinitions(t *layout) (*definitions, error) {
	all := &definitions{byKey: map[string]*definition{}}
	if err := cmp.Or(
		CheckCalendars(t.opts.Calendars),
		t.each(roleCalendars, func(b block) (bool, error) { return all.readSheet(t, b) }),
		t.each(roleAgenda, func(b block) (bool, error) { return true, all.named("", b.name()).readAgenda(b, t.dateNotation) }),
	); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(t.opts.Calendars)) {
		d := all.named(name, advice.Flag(advice.Calendar.To("")))
		flag := parseDefinition(name, t.opts.Calendars[name])
		d.week = cmp.Or(flag.week, d.week)
		d.daysOff = append(d.daysOff, flag.daysOff...)
	}
	return all, nil
}

// usualCalendar returns the name that most tasks have in their column of calendars,
// unless some task has the project's.
func usualCalendar(t *layout) (usual string) {
	counts := map[string]int{}
	for _, r := range t.body {
		name := r.value(t.at(fieldCalendar))
		if t.solved() || calendarKey(name) == "" && (t.isTimed(r) || !t.has(fieldDuration)) && (!t.does(namesCalendars) || name != "") {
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

// second completes a calendar other than the project's. The days off that
// name no calendar are its too, unless it works every day, as a process does.
func (s *calendarSet) second(d definition) (*draft.Calendar, error) {
	d.week = cmp.Or(d.week, s.opts.Workdays, s.ownDefinition.week)
	c, err := d.flagged(project.ReadOptions{})
	if err != nil {
		return nil, err
	}
	if !c.WorksEveryDay() {
		c, err = d.flagged(project.ReadOptions{Holidays: slices.Concat(s.commonDaysOff, s.opts.Holidays)})
	}
	if err != nil {
		return nil, err
	}
	err = s.tally.Add(c.Calendar)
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

// named returns the calendar that a cell names. One that nothing defines is
// added to those whose weeks are to be found from the stored dates.
func (s *calendarSet) named(name string, dated bool) (c *draft.Calendar, err error) {
	key := calendarKey(name)
	if c := s.byKey[key]; c != nil {
		return c, nil
	}
	week, spelt := weekOf(name)
	switch {
	case len(s.byKey) > limits.Calendars:
		return nil, errCalendars
	case spelt:
		c, err = s.second(parseDefinition(name, week))
	case s.anyName || !s.stated && (dated || weekInName(name) != ""):
		c, err = s.second(definition{name: name, week: cmp.Or(s.shifts[key].week, weekInName(name))})
		s.undefined = append(s.undefined, c)
	default:
		return nil, fmt.Errorf("the calendar %.40q is not defined; %w", name, adviseDefining(name))
	}
	s.byKey[key] = c
	return c, err
}
