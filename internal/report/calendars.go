package report

import (
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// clockData is a clock for the scripts.
type clockData struct {
	Unit     string    `json:"unit"`
	Known    bool      `json:"known"`
	Plain    bool      `json:"plain"`
	Calendar *axisData `json:"calendar,omitempty"`
}

type axisData struct {
	calendarData
	FirstDay int64 `json:"firstDay"`
	// Origin is the working time of the first day that lies before time 0, in minutes.
	Origin      exact `json:"origin"`
	UnitMinutes int64 `json:"unitMinutes"`
	DayMinutes  int64 `json:"dayMinutes"`
}

// calendarData counts days from 1970, and periods in minutes after midnight.
type calendarData struct {
	Week       [7][][2]int        `json:"week"` // from Sunday
	Exceptions map[int64][][2]int `json:"exceptions"`
	// OddDays says that its days have another length than the project's.
	OddDays bool `json:"oddDays,omitempty"`
}

func epochDay(day worktime.Day) int64 { return int64(day - worktime.DayOf(time.Unix(0, 0).UTC())) }

func (c clock) data() clockData {
	d := clockData{Unit: c.unit, Known: c.known, Plain: c.plain}
	if a := c.axis; a != nil {
		first := worktime.DayOf(a.Origin)
		origin := exact(a.Worked(a.Origin) - a.Worked(first.Time()))
		d.Calendar = &axisData{c.calendarData(a.Calendar), epochDay(first), origin, a.UnitMinutes, a.DayMinutes}
	}
	return d
}

// namedData returns the calendars that tasks and links can name.
func (c clock) namedData() map[string]calendarData {
	all := make(map[string]calendarData, len(c.named))
	for name, days := range c.named {
		d := c.calendarData(days)
		d.OddDays = c.oddDays(name)
		all[name] = d
	}
	return all
}

func (c clock) calendarData(days *worktime.Calendar) calendarData {
	d := calendarData{Exceptions: map[int64][][2]int{}}
	for weekday, hours := range days.Week() {
		d.Week[weekday] = shiftData(hours)
	}
	for day, hours := range days.Exceptions {
		if day >= worktime.DayOf(c.axis.Origin) {
			d.Exceptions[epochDay(day)] = shiftData(hours)
		}
	}
	return d
}

func shiftData(hours worktime.Hours) [][2]int {
	list := make([][2]int, len(hours))
	for k, p := range hours {
		list[k] = [2]int{p.From, p.To}
	}
	return list
}

// namedCalendars returns the calendars that open work counts on. own is the name that
// the project's own calendar has among them, if it is not the axis.
func namedCalendars(p, resolved *project.Project) (named map[string]*worktime.Calendar, own string) {
	named = map[string]*worktime.Calendar{}
	use := func(name string) {
		if name != "" && named[name] == nil {
			named[name] = axis.Days(resolved.Calendars[name])
		}
	}
	for name, calendar := range resolved.Calendars {
		if calendar == p.Calendar && calendar != resolved.Calendar {
			own = max(own, name)
		}
	}
	use(own)
	for j := range resolved.Tasks {
		if t := &resolved.Tasks[j]; !t.Done {
			use(t.Calendar)
		}
	}
	for _, l := range resolved.Links {
		use(l.Calendar)
	}
	return named, own
}

// idleDays is the most days over which the days off are marked. Past it they are too thin to see.
const idleDays = 4000

// daysOff returns the stretches of the axis, up to end, that fall on days without work in
// the project's own calendar. They have a length only if another calendar works then.
func (c clock) daysOff(end int64) [][2]exact {
	stretches := [][2]exact{}
	own := c.named[c.own]
	if own == nil {
		return stretches
	}
	first := worktime.DayOf(c.axis.Origin)
	for day := first; day < first+idleDays; day++ {
		from := exact(max(0, c.axis.Position(day.Time())))
		to := min(exact(c.axis.Position((day + 1).Time())), exact(end))
		switch last := len(stretches) - 1; {
		case from >= to || len(own.On(day)) > 0:
		case last >= 0 && stretches[last][1] == from:
			stretches[last][1] = to
		default:
			stretches = append(stretches, [2]exact{from, to})
		}
	}
	return stretches
}
