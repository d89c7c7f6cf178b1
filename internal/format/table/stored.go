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

// readStoredDates reads the table's own starts and finishes, finds from them the
// weeks that nothing defines, and gives a duration to each task that has only dates.
func (t *taskReader) readStoredDates() error {
	needed := !t.has(fieldDuration)
	for _, f := range []field{fieldStart, fieldFinish} {
		if err := t.readDateColumn(f); err != nil && needed {
			return err
		}
	}
	if err := t.findWeeks(); err != nil {
		return err
	}
	for k, r := range t.body {
		task := &t.Rows[k]
		isTask := needed || t.has(fieldID) && task.ID != "" || r.value(t.at(fieldPredecessors)) != ""
		if needed && t.tool == primavera && task.Start.IsZero() != task.Finish.IsZero() { // a milestone has only one of the two
			t.timed[k] = true
			task.StartMilestone = task.Finish.IsZero()
		}
		if t.timed[k] || !isTask || task.Start.IsZero() || task.Finish.IsZero() || t.isMilestone(r) {
			continue
		}
		if task.Finish.Before(task.Start) {
			return task.Errorf("it finishes before it starts")
		}
		task.Duration.Amount = cmp.Or(task.Calendar, t.calendars[""]).Between(task.Start, task.Finish)
		t.timed[k] = true
	}
	return nil
}

// readDateColumn takes a column of stored dates only if every one of them is clear.
func (t *taskReader) readDateColumn(f field) error {
	column := t.at(f)
	dates := make([]time.Time, len(t.body))
	for k, r := range t.body {
		text := r.value(column)
		if text == "" {
			continue
		}
		var err error
		dates[k], err = t.date(text, f == fieldFinish)
		if err == nil {
			continue
		}
		switch {
		case t.Solved || t.columns[column].field != f: // times in a plan without dates, or a column that is read as limits
		case f == fieldStart && t.opts.StartDate == "" && !IsValue(text):
			t.Warn(draft.NoStartDate, "%q at %s", text, t.Rows[k].Place)
		default:
			t.doubts[column] = fmt.Sprintf("holds %.40q and not only clear dates", text)
		}
		return t.Rows[k].Errorf("column %q: %w", t.columns[column].title, err)
	}
	for k, date := range dates {
		if f == fieldStart {
			t.Rows[k].Start = date
		} else {
			t.Rows[k].Finish = date
		}
	}
	return nil
}

// setStart settles time 0 and the status date, and so whether the project has dates.
func (t *taskReader) setStart() error {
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
		t.Calendar = t.calendars[""]
		t.keepWeeks()
		t.endAsStored(worktime.Later(t.Start, now))
		return t.setPeriods()
	}
	switch {
	case slices.ContainsFunc(t.Rows, func(r draft.Row) bool { return r.Calendar != nil }), len(t.periods) > 0,
		slices.ContainsFunc(t.Resources, func(r draft.Resource) bool { return r.Calendar != nil }):
		return fmt.Errorf("its calendars and dated capacities need a first day; %w", advice.New("give it with {}", advice.StartDate))
	case t.definesCalendars:
		t.Warn(draft.NoStartDate, "its calendar needs one")
	}
	return nil
}

// endAsStored gives started work the time that is left until its stored finish, where
// no column says what remains and that finish is a forecast or all there is to go by.
func (t *taskReader) endAsStored(now time.Time) {
	if t.has(fieldRemaining, fieldComplete) || t.has(fieldDuration) && t.tool != primavera {
		return
	}
	for k := range t.Rows {
		if r := &t.Rows[k]; r.Progress == draft.Started && r.Finish.After(now) && !r.Duration.Elapsed {
			r.Remaining = cmp.Or(r.Calendar, t.Calendar).Between(now, r.Finish)
		}
	}
}

// ownStart returns the start that a workbook of ours records.
func (t *taskReader) ownStart() string {
	if _, _, err := worktime.ParseMoment(t.settings["startdate"]); err != nil || !t.Solved {
		return ""
	}
	return t.settings["startdate"]
}

// firstOpenDate returns when the stored dates have the open work go on, or else
// the last actual date. A tool has scheduled nothing before its status date.
func (t *taskReader) firstOpenDate() time.Time {
	var open, past []time.Time
	for k, r := range t.Rows {
		switch {
		case r.LeftOut != "" || t.isSummary(k) || r.Heading:
		case r.Progress == draft.NotStarted:
			open = append(open, r.Start)
		case r.Progress == draft.Finished:
			past = append(past, r.Start, r.Finish)
		case !r.Finish.IsZero() && t.has(fieldRemaining):
			resume, _ := cmp.Or(r.Calendar, t.calendars[""]).Add(r.Finish, -int64(r.Remaining))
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
