package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

var errDateOrder = errors.New("could have the day or the month first; write it as YYYY-MM-DD")

// actualDays returns the actual dates of a row in the given order. One that is missing or no date is zero.
func (t *layout) actualDays(r row, dayFirst bool) (start, finish time.Time) {
	trial := dateNotation{dayFirst: dayFirst, monthFirst: !dayFirst, serials: t.serials}
	start, _ = trial.date(r.value(t.at(fieldActualStart)), false)
	finish, _ = trial.date(r.value(t.at(fieldActualFinish)), false)
	return start, finish
}

// allowsActualDates reports whether, in the given order, no task ends before it began or has an actual date after the status date.
func (t *layout) allowsActualDates(dayFirst bool) bool {
	status, _, err := worktime.ParseMoment(t.opts.StatusDate)
	return !slices.ContainsFunc(t.body, func(r row) bool {
		start, finish := t.actualDays(r, dayFirst)
		backwards := !finish.IsZero() && worktime.DayOf(finish) < worktime.DayOf(start)
		return backwards || err == nil && worktime.DayOf(cmp.Or(finish, start)) > worktime.DayOf(status)
	})
}

// suitsActualDates reports whether, in the given order, no task took far longer than planned. In
// the wrong order each day becomes a month, and real overruns are well below that.
func (t *layout) suitsActualDates(dayFirst bool) bool {
	const timesPlanned, slackDays = 3, 14
	lengths := t.Notation // a trial has no say in the project's unit
	return !slices.ContainsFunc(t.body, func(r row) bool {
		start, finish := t.actualDays(r, dayFirst)
		duration, err := lengths.span(r.value(t.at(fieldDuration)), 0)
		days := int64(duration.Amount/project.One) / int64(worktime.StandardLengths().Day)
		return err == nil && !start.IsZero() && int64(worktime.DayOf(finish)-worktime.DayOf(start)) > timesPlanned*days+slackDays
	})
}

// checkActualDates refuses an actual date that could be read either way round. Without it, open work would go on from a wrong day.
func (t *layout) checkActualDates(r row) error {
	for _, f := range []field{fieldActualStart, fieldActualFinish} {
		if _, err := t.date(r.value(t.at(f)), false); errors.Is(err, errDateOrder) {
			return fmt.Errorf("column %q: %w; %w", t.columns[t.at(f)].title, err,
				advice.New("{} may also settle the order", advice.StatusDate))
		}
	}
	return nil
}
