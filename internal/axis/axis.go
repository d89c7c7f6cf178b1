// Package axis relates the numbers of a plan to dates. They count the working time of
// the resolved project's calendar, which works whenever any calendar in use does.
package axis

import (
	"cmp"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// An Axis is the calendar of a project, with the place of time 0 on it.
type Axis struct {
	*worktime.Calendar
	Origin time.Time
	// UnitMinutes and DayMinutes are the working time in the project's unit and in a day.
	UnitMinutes, DayMinutes int64
}

// Of returns the axis of a valid project, or nil if it has no calendar.
func Of(p *project.Project) *Axis {
	if p.Calendar == nil {
		return nil
	}
	days := Days(p.Calendar)
	origin, _, _ := worktime.ParseMoment(p.Calendar.Start)
	lengths := days.Lengths(p.Calendar.MinutesPerDay)
	return &Axis{days, origin, lengths.Of(worktime.ParseUnit(cmp.Or(p.Unit, "day"))), int64(lengths.Day)}
}

// Days returns the working time of a calendar of a valid project.
func Days(c *project.Calendar) *worktime.Calendar {
	days, _ := worktime.Spec{Week: c.Week, Holidays: c.Holidays, Exceptions: c.Exceptions}.Calendar()
	return days
}

// Position returns the time of a moment, rounded towards 0.
func (a *Axis) Position(moment time.Time) project.Decimal {
	return project.Decimal((a.Worked(moment) - a.Worked(a.Origin)) / a.UnitMinutes)
}

// Recover returns the time of a moment that another plan has rounded to the second, and has also given
// as a number in some unit. Two axes differ by whole minutes, so that number still has the exact
// part of the minute. If it does not fit the moment, the moment alone counts. The result is rounded up.
func (a *Axis) Recover(moment time.Time, number project.Decimal, unit string) project.Decimal {
	const second = worktime.Minute / 60
	worked := a.Worked(moment) - a.Worked(a.Origin)
	minutes := a.Lengths(int(a.DayMinutes)).Of(worktime.ParseUnit(cmp.Or(unit, "day")))
	exact := int64(number) % worktime.Minute * minutes
	correction := ((exact-worked)%worktime.Minute+3*worktime.Minute/2)%worktime.Minute - worktime.Minute/2
	// Without the number, steps are about a thousandth of a minute, since finer ones would shorten the longest possible project.
	step := max(1, worktime.Minute/1000/a.UnitMinutes)
	if max(correction, -correction) <= second/2+1 {
		worked += correction
		step = 1
	}
	size := step * a.UnitMinutes
	return project.Decimal((worked + size - 1) / size * step)
}

// Plain reports whether the numbers of a plan mean what a reader of p takes them to:
// working time on its own calendar, in its own unit. If not, only dates are fit to show.
func Plain(p, resolved *project.Project) bool {
	return resolved.Calendar == p.Calendar && resolved.Unit == p.Unit
}

// Moment reads an instant of a plan. It returns the zero time for none.
func Moment(date string) time.Time {
	moment, _, _ := worktime.ParseMoment(date)
	return moment
}

// Closing returns the instant at which a date ends: the next midnight, unless it has a clock time.
// It returns the zero time for what is no date.
func Closing(date string) time.Time {
	moment, hasClock, err := worktime.ParseMoment(date)
	if err != nil || hasClock {
		return moment
	}
	return moment.AddDate(0, 0, 1)
}

// Date writes an instant as a plan does, to the nearest second. The zero time gives "".
func Date(moment time.Time) string {
	if moment.IsZero() {
		return ""
	}
	return worktime.FormatMoment(moment.Round(time.Second))
}

const clockLayout = "2006-01-02 15:04"

// StartText writes an instant for a person. The date stands alone where the work of a
// day begins, or else where it ends. The zero time gives "".
func (a *Axis) StartText(moment time.Time) string {
	return cmp.Or(a.opens(moment), a.FinishText(moment))
}

// FinishText is like StartText, but takes a midnight at which work goes on for the end of a day.
func (a *Axis) FinishText(moment time.Time) string {
	if moment.IsZero() {
		return ""
	}
	return cmp.Or(a.closes(moment), a.opens(moment), moment.Round(time.Second).Format(clockLayout))
}

// LimitText is like FinishText for the last instant that a limit allows. A midnight is the end of the day before.
func (a *Axis) LimitText(moment time.Time) string {
	if day := worktime.DayOf(moment); moment.Equal(day.Time()) {
		return (day - 1).String()
	}
	return cmp.Or(a.closes(moment), moment.Round(time.Second).Format(clockLayout))
}

// opens returns the day whose work begins at the moment, if there is one.
func (a *Axis) opens(moment time.Time) string {
	day := worktime.DayOf(moment)
	if first, ok := a.Start(a.Worked(day.Time())); ok && !moment.IsZero() && first.Equal(moment) {
		return day.String()
	}
	return ""
}

// closes returns the day whose work ends at the moment, if there is one.
func (a *Axis) closes(moment time.Time) string {
	day := worktime.DayOf(moment.Add(-1))
	if last, ok := a.Finish(a.Worked((day + 1).Time())); ok && last.Equal(moment) && !moment.Equal(a.Origin) {
		return day.String()
	}
	return ""
}
