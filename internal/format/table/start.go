package table

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A startFinder puts the tasks on the calendar.
type startFinder struct {
	*taskRows
	calendars *calendarSet
	pool      *resourcePool
}

// setStart settles time 0 and the status date, and so whether the project has dates.
func (t startFinder) setStart() error {
	status := t.opts.StatusDate
	if text := cmp.Or(t.settings["statusdate"], t.settings["datadate"]); status == "" && text != "" {
		date, err := t.date(text, false)
		if err != nil {
			return fmt.Errorf("the status date: %w; %w", err, advice.New("{} sets another", advice.StatusDate))
		}
		t.StatusDate = date
		status = worktime.FormatMoment(date)
	}
	t.Start = t.firstOpenDate()
	now, _, _ := worktime.ParseMoment(status) // Build reports a fault in a flag
	if text := cmp.Or(t.opts.StartDate, t.ownStart()); text != "" {
		t.Start, _, _ = worktime.ParseMoment(text)
	} else if now.After(t.Start) ||
		status != "" && slices.ContainsFunc(t.Rows, func(r draft.Row) bool { return r.Progress != draft.NotStarted }) {
		t.Start = now
	}
	if !t.Start.IsZero() || t.opts.StartDate != "" || status != "" {
		t.Calendar = t.calendars.own
		t.pool.keepWeeks(t.Draft)
		t.endAsStored(worktime.Later(t.Start, now))
		return t.pool.setPeriods(t.Start)
	}
	switch {
	case slices.ContainsFunc(t.Rows, func(r draft.Row) bool { return r.Calendar != nil }), len(t.pool.periods) > 0,
		slices.ContainsFunc(t.pool.list, func(r draft.Resource) bool { return r.Calendar != nil }):
		return fmt.Errorf("its calendars and dated capacities need a first day; %w", advice.New("give it with {}", advice.StartDate))
	case t.calendars.stated:
		t.Warn(draft.NoStartDate, "its calendar needs one")
	}
	return nil
}

// endAsStored gives started work the time that is left until its stored finish, where
// no column says what remains and that finish is a forecast or all there is to go by.
func (t startFinder) endAsStored(now time.Time) {
	if t.has(fieldRemaining, fieldComplete) || t.has(fieldDuration) && !t.does(forecastsFinish) {
		return
	}
	for k := range t.Rows {
		if r := &t.Rows[k]; r.Progress == draft.Started && r.Finish.After(now) && !r.Duration.Elapsed {
			r.Remaining = cmp.Or(r.Calendar, t.Calendar).Between(now, r.Finish)
		}
	}
}

// ownStart returns the start that a workbook of ours records.
func (t startFinder) ownStart() string {
	if _, _, err := worktime.ParseMoment(t.settings["startdate"]); err != nil || !t.solved() {
		return ""
	}
	return t.settings["startdate"]
}

// firstOpenDate returns when the stored dates have the open work go on, or else
// the last actual date. A tool has scheduled nothing before its status date.
func (t startFinder) firstOpenDate() time.Time {
	var open, past []time.Time
	for k, r := range t.Rows {
		switch {
		case r.LeftOut != "" || t.isSummary(k) || r.Heading:
		case r.Progress == draft.NotStarted:
			open = append(open, r.Start)
		case r.Progress == draft.Finished:
			past = append(past, r.Start, r.Finish)
		case !r.Finish.IsZero() && t.has(fieldRemaining):
			resume, _ := cmp.Or(r.Calendar, t.calendars.own).Add(r.Finish, -int64(r.Remaining))
			open = append(open, resume)
			fallthrough
		default:
			past = append(past, r.Start)
		}
	}
	open = slices.DeleteFunc(open, time.Time.IsZero)
	if len(open) > 0 {
		return slices.MinFunc(open, time.Time.Compare)
	}
	return slices.MaxFunc(append(past, time.Time{}), time.Time.Compare)
}
