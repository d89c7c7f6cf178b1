package mspdi

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const (
	// defaultStart, a Monday, is time 0 of a project that has no calendar.
	defaultStart = "2030-01-07"
	dateLayout   = "2006-01-02T15:04:05"
	// noCurrency is the code that ISO 4217 keeps for none. The schema requires one.
	noCurrency = "XXX"
)

// A writer is the state of one new file. Its schedule always has a calendar.
type writer struct {
	*draft.Schedule
	doc       document
	origin    time.Time
	lengths   worktime.Lengths
	resources map[string]int
	calendars map[string]string // the UID by name
	into      [][]project.Link  // the given project's links by successor, with lags in minutes
	warnings  draft.Warnings
}

// Write writes the plan for MS Project: the sequence as added links, and baseline starts as
// start-no-earlier-than constraints. If p was read from an MS Project file, it writes a copy of that
// with these changes, and the warnings say what of the planner's had to give way. Otherwise it writes a
// new file, whose text fields keep what the format has no place for, so Read gives the same baseline back.
func Write(w io.Writer, p *project.Project, plan *project.Plan) ([]project.Warning, error) {
	text, _, err := textenc.Decode(p.Original, p.ReadWith.Encoding)
	if err == nil && bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) && p.Calendar != nil {
		return writeBack(w, text, p, plan)
	}
	dated := *p
	if p.Calendar == nil {
		dated.Unit = unitOf(p).String()
		dated.Calendar = &project.Calendar{Start: defaultStart}
		dated.StatusDate = defaultStart
	}
	s, err := draft.NewSchedule(&dated, plan)
	if err != nil {
		return nil, err
	}
	out := &writer{
		Schedule: s, origin: axis.Moment(dated.Calendar.Start), resources: map[string]int{}, calendars: map[string]string{"": uid(0)},
	}
	if err := out.fill(cmp.Or(s.Name, plan.Project)); err != nil {
		return nil, err
	}
	buffered := bufio.NewWriter(w)
	buffered.WriteString(xml.Header) //nolint:errcheck // Flush reports it
	encoder := xml.NewEncoder(buffered)
	encoder.Indent("", "\t")
	if err := encoder.Encode(&out.doc); err != nil {
		return nil, err
	}
	return out.warnings.List(), cmp.Or(buffered.WriteByte('\n'), buffered.Flush())
}

func (w *writer) fill(name string) (err error) {
	w.lengths, err = draft.Lengths(w.Given.Calendar)
	if err != nil {
		return err
	}
	start, _ := w.StartDate(0)
	w.doc = document{
		XMLName: xml.Name{Space: "http://schemas.microsoft.com/project", Local: "Project"}, SaveVersion: "14", Name: name, Title: name,
		ScheduleFromStart: "1", StartDate: formatDate(start), CurrencyCode: noCurrency, CalendarUID: uid(0),
		MinutesPerDay: strconv.Itoa(w.lengths.Day), MinutesPerWeek: strconv.Itoa(w.lengths.Week),
	}
	if slices.ContainsFunc(w.Tasks, func(t project.Task) bool { return t.Done || t.Remaining != nil }) {
		w.doc.SplitsInProgressTasks = "1"
		w.doc.StatusDate = formatDate(axis.Moment(w.Given.StatusDate))
	}
	deviation := "deviation (" + unitOf(w.Project).String() + "s)"
	for k, alias := range []string{ownID, deviation, "weight", "must_anchor", ownAnchored, ownWorst, ownExact} {
		w.doc.Fields = append(w.doc.Fields, field{FieldID: textField(k + 1), FieldName: "Text" + strconv.Itoa(k+1), Alias: ownPrefix + alias})
	}
	w.addCalendars()
	for k, r := range w.Resources {
		w.resources[r.ID] = k
		w.doc.Resources = append(w.doc.Resources, resource{
			UID: uid(k), ID: uid(k), Name: r.ID, Type: "1", MaxUnits: r.Capacity.String(), AvailabilityPeriods: availabilityOf(r),
		})
	}
	w.into = make([][]project.Link, len(w.Tasks))
	for _, l := range w.LinksWithoutLoops() {
		l.Type = cmp.Or(l.Type, project.FS)
		l.Lag = w.minutes(w.Given, l.Lag)
		w.into[w.Index[l.To]] = append(w.into[w.Index[l.To]], l)
	}
	for j := range w.Tasks {
		if !w.Tasks[j].Done && (w.Baseline.Finish[j].IsZero() || w.Worst.Start[j].IsZero()) {
			return errors.New("the plan runs past the year 9999, so it has no dates for MS Project; write .csv, or give the project a finer unit")
		}
		w.addTask(j)
	}
	return nil
}

func uid(index int) string { return strconv.Itoa(index + 1) }

func unitOf(p *project.Project) worktime.Unit {
	return cmp.Or(worktime.ParseUnit(p.Unit), worktime.InDays)
}

// minutes converts a time of the given project or of the resolved one.
func (w *writer) minutes(p *project.Project, t project.Decimal) project.Decimal {
	return draft.Scale(t, w.lengths.Of(unitOf(p)), 1)
}

// formatDate drops the seconds, so that no constraint lies after the start that it stands for. The zero time gives "".
func formatDate(date time.Time) string {
	if date.IsZero() {
		return ""
	}
	return date.Truncate(time.Minute).Format(dateLayout)
}

func (w *writer) addCalendars() {
	own := "Standard"
	for w.Given.Calendars[own] != nil {
		own += "_"
	}
	w.doc.Calendars = []calendar{calendarElement(uid(0), own, w.CalendarOf("").Calendar)}
	for _, name := range slices.Sorted(maps.Keys(w.Given.Calendars)) {
		w.calendars[name] = uid(len(w.doc.Calendars))
		w.doc.Calendars = append(w.doc.Calendars, calendarElement(w.calendars[name], name, w.CalendarOf(name).Calendar))
	}
}

func calendarElement(id, name string, days *worktime.Calendar) calendar {
	dayOf := func(code int, hours worktime.Hours) day {
		d := day{DayType: strconv.Itoa(code), DayWorking: "0"}
		if len(hours) > 0 {
			d.DayWorking = "1"
			d.WorkingTimes = &shifts{}
		}
		for _, period := range hours.Strings() {
			from, to, _ := strings.Cut(strings.Replace(period, "24:00", "00:00", 1), "-")
			d.WorkingTimes.WorkingTime = append(d.WorkingTimes.WorkingTime, shift{from + ":00", to + ":00"})
		}
		return d
	}
	c := calendar{UID: id, Name: name, IsBaseCalendar: "1", BaseCalendarUID: "-1"}
	for weekday, hours := range days.Week() {
		c.WeekDays = append(c.WeekDays, dayOf(weekday+1, hours))
	}
	for run := range days.Runs(0) {
		d := dayOf(0, run.Hours)
		d.TimePeriod = &timePeriod{run.First.String() + "T00:00:00", run.Last.String() + "T23:59:00"}
		c.WeekDays = append(c.WeekDays, d)
	}
	return c
}

// availabilityOf returns periods that cover all time, for a resolved resource that has any.
func availabilityOf(r project.Resource) *availabilities {
	if r.Periods == nil {
		return nil
	}
	var all availabilities
	from, last := time.Date(1984, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(noEnd+1, 1, 1, 0, 0, 0, 0, time.UTC)
	add := func(to time.Time, capacity project.Decimal) {
		if to.After(from) {
			all.AvailabilityPeriod = append(all.AvailabilityPeriod,
				availability{formatDate(from), formatDate(to.Add(-time.Minute)), capacity.String()})
			from = to
		}
	}
	for _, period := range *r.Periods {
		add(axis.Moment(period.From), r.Capacity)
		add(cmp.Or(axis.Moment(period.To), last), period.Capacity)
	}
	add(last, r.Capacity)
	return &all
}
