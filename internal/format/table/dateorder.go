package table

import (
	"cmp"
	"slices"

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
	tests := []func(dateNotation) bool{
		func(n dateNotation) bool { return t.suitsDurations(n, fieldStart, fieldFinish) },
		func(n dateNotation) bool { return t.suitsDurations(n, fieldActualStart, fieldActualFinish) },
		t.suitsStatusDate,
	}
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
func (t *layout) suitsDurations(trial dateNotation, from, to field) bool {
	lengths := t.Notation // a trial has no say in the project's unit
	for _, r := range t.body {
		start, errStart := trial.date(r.value(t.at(from)), false)
		finish, errFinish := trial.date(r.value(t.at(to)), true)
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

// suitsStatusDate reports whether, in the given order, no actual date lies after the status date.
func (t *layout) suitsStatusDate(trial dateNotation) bool {
	now, err := trial.date(cmp.Or(t.opts.StatusDate, t.settings["statusdate"], t.settings["datadate"]), true)
	return err != nil || !slices.ContainsFunc(t.body, func(r row) bool {
		start, _ := trial.date(r.value(t.at(fieldActualStart)), false) // zero if there is none
		finish, _ := trial.date(r.value(t.at(fieldActualFinish)), false)
		return start.After(now) || finish.After(now)
	})
}
