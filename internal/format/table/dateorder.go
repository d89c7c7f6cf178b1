package table

import (
	"cmp"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// learnDateOrder finds out whether dates such as 3/1/27 have the day first: from one that can be
// read in only one way, or else from the first test that only one order passes.
func (t *layout) learnDateOrder(clocks []clockColumn) {
	for k, c := range t.columns {
		givesDay := slices.ContainsFunc(clocks, func(clock clockColumn) bool { return clock.day == k })
		if !c.field.isDate() && !among("created updated", c.key) && !givesDay {
			continue
		}
		for _, r := range t.body {
			if d, ok := scanDate(r.value(k)); ok && d.known && d.either {
				t.dayFirst, t.monthFirst = t.dayFirst || d.dayFirst, t.monthFirst || !d.dayFirst
			}
		}
	}
	if t.dayFirst || t.monthFirst {
		return
	}
	if format := t.settings["dateformat"]; format != "" {
		t.dayFirst, t.monthFirst = format[0] == 'd', format[0] == 'm'
		return
	}
	tests := []func(dateNotation) bool{t.suitsDurations, t.allowsActualDates, t.suitsActualDates}
	if t.earlier {
		tests = tests[:1]
	}
	for k, suits := range tests {
		day := suits(dateNotation{dayFirst: true, serials: t.serials})
		month := suits(dateNotation{monthFirst: true, serials: t.serials})
		if day != month {
			t.dayFirst, t.monthFirst = day, month
			t.revised = t.revised || k > 0
			return
		}
	}
}

// suitsDurations reports whether, in the given order, each task's dates are about
// as far apart as its duration is long. In the wrong order days become months.
func (t *layout) suitsDurations(trial dateNotation) bool {
	lengths := t.Notation // a trial has no say in the project's unit
	for _, r := range t.body {
		start, errStart := trial.date(r.value(t.at(fieldStart)), false)
		finish, errFinish := trial.date(r.value(t.at(fieldFinish)), true)
		duration, err := lengths.span(r.value(t.at(fieldDuration)), 0)
		if cmp.Or(errStart, errFinish, err) != nil {
			continue
		}
		const slackDays = 7
		days := int64(duration.Amount/project.One) / int64(worktime.StandardLengths().Day)
		if apart := (finish.Unix() - start.Unix()) / 86400; apart < 0 || apart > 2*days+slackDays {
			return false
		}
	}
	return true
}

// actualDays returns the actual dates of a row in the given order. One that is missing or no date is zero.
func (t *layout) actualDays(r row, trial dateNotation) (start, finish time.Time) {
	start, _ = trial.date(r.value(t.at(fieldActualStart)), false)
	finish, _ = trial.date(r.value(t.at(fieldActualFinish)), false)
	return start, finish
}

// allowsActualDates reports whether, in the given order, no task ends before it began or has an actual date after the status date.
func (t *layout) allowsActualDates(trial dateNotation) bool {
	status, err := trial.date(cmp.Or(t.opts.StatusDate, t.settings["statusdate"], t.settings["datadate"]), false)
	return !slices.ContainsFunc(t.body, func(r row) bool {
		start, finish := t.actualDays(r, trial)
		backwards := !finish.IsZero() && worktime.DayOf(finish) < worktime.DayOf(start)
		return backwards || err == nil && worktime.DayOf(cmp.Or(finish, start)) > worktime.DayOf(status)
	})
}

// suitsActualDates reports whether, in the given order, no task took far longer than planned. In
// the wrong order each day becomes a month, and real overruns are well below that.
func (t *layout) suitsActualDates(trial dateNotation) bool {
	const timesPlanned, slackDays = 3, 14
	lengths := t.Notation // a trial has no say in the project's unit
	return !slices.ContainsFunc(t.body, func(r row) bool {
		start, finish := t.actualDays(r, trial)
		duration, err := lengths.span(r.value(t.at(fieldDuration)), 0)
		days := int64(duration.Amount/project.One) / int64(worktime.StandardLengths().Day)
		return err == nil && !start.IsZero() && int64(worktime.DayOf(finish)-worktime.DayOf(start)) > timesPlanned*days+slackDays
	})
}
