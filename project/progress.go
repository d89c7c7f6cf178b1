package project

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

func (t *Task) finished() bool { return t.Done || t.ActualFinish != "" }

// begun reports whether the start of t lies in the past.
func (t *Task) begun() bool { return t.finished() || t.Remaining != nil }

func (p *Project) hasProgress() bool {
	return slices.ContainsFunc(p.Tasks, func(t Task) bool { return t.begun() })
}

func (t *Task) validateProgress() error {
	switch {
	case t.finished() && t.Remaining != nil && *t.Remaining > 0:
		return fmt.Errorf("it is finished, but has %v remaining", *t.Remaining)
	case t.ActualStart != "" && !t.begun():
		return errors.New(`it has an actual start, so it needs "remaining" or "done"`)
	}
	return nil
}

// keepOpenWork cuts t down to what is left of it.
func (t *Task) keepOpenWork() {
	switch {
	case t.finished():
		*t = Task{
			ID: t.ID, Name: t.Name, Place: t.Place, Calendar: t.Calendar, Deviation: new(Decimal), Weight: new(int64),
			Done: true, ActualStart: t.ActualStart, ActualFinish: t.ActualFinish, Mode: t.Mode, Consumes: t.Consumes,
		}
	case t.Remaining != nil:
		t.Duration = *t.Remaining
		t.StartBy = nil
		t.StartByDate = ""
		t.MustAnchor = false
	}
}

// setNow settles the moment from which open work goes on.
func (d *dating) setNow() {
	p := d.p
	var latest time.Time // of the actual dates
	after := Warning{Code: "actual-after-status", Message: "an actual date lies after the status date; links count from it all the same"}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		d.placeActualDates(t)
		if date := cmp.Or(t.ActualFinish, t.ActualStart); date != "" {
			latest = worktime.Later(latest, opening(date))
			if p.StatusDate != "" && opening(date).After(closing(p.StatusDate)) {
				after.count("task " + t.Label())
			}
		}
	}
	switch {
	case p.StatusDate != "":
		d.now = worktime.Later(d.origin, wholeMinuteFrom(opening(p.StatusDate)))
		p.warn(after)
	case p.Calendar != nil && p.hasProgress():
		d.now = worktime.Later(d.origin, latest)
		p.warn(Warning{
			Code: "no-status-date", Count: 1, Example: worktime.FormatMoment(d.now),
			Message: "work has begun but no status date is given, so open work goes on from the start or the last actual date",
		}.advised("; ", advice.New("give today's with {}", advice.StatusDate)))
	}
}

// placeActualDates gives the actual dates of t a clock time: that at which its
// calendar starts or ends the day, if it works then.
func (d *dating) placeActualDates(t *Task) {
	place := func(date *string, finish bool) {
		if *date == "" {
			return
		}
		moment, hasClock, _ := worktime.ParseMoment(*date)
		minutes := 0
		switch hours := d.calendar(t.Calendar).On(worktime.DayOf(moment)); {
		case hasClock:
		case len(hours) == 0 && finish:
			minutes = worktime.DayMinutes - 1
		case finish:
			minutes = hours[len(hours)-1].To
		case len(hours) > 0:
			minutes = hours[0].From
		}
		*date = worktime.FormatMoment(wholeMinuteFrom(moment.Add(time.Duration(minutes) * time.Minute)))
	}
	place(&t.ActualStart, false)
	place(&t.ActualFinish, true)
}

// settlePastLinks removes the links that have an end in the past. One from there
// becomes a release, and one into there can hold nothing back.
func (d *dating) settlePastLinks() error {
	p := d.p
	index := make(map[string]int, len(p.Tasks))
	furtherModes := map[string][]int{}
	for j := range p.Tasks {
		id := p.Tasks[j].ID
		if _, seen := index[id]; seen {
			furtherModes[id] = append(furtherModes[id], j)
		} else {
			index[id] = j
		}
	}
	overtaken := Warning{Code: "out-of-sequence", Message: "a link from unfinished work into finished work is left out"}
	open := p.Links[:0]
	for _, l := range p.Links {
		from, to := &p.Tasks[index[l.From]], &p.Tasks[index[l.To]]
		fromPast := l.fromPast(from)
		successors := append([]int{index[l.To]}, furtherModes[l.To]...)
		switch {
		case to.Done && !fromPast:
			overtaken.count(from.Label() + " to " + to.Label())
		case !fromPast:
			open = append(open, l)
			for _, j := range successors {
				d.waits[j] = true
			}
		case !to.begun() || !to.Done && l.toFinish():
			for _, j := range successors {
				if err := d.release(j, from, l); err != nil {
					return p.taskError(j, err)
				}
			}
		}
	}
	p.Links = open
	p.warn(overtaken)
	return nil
}

// fromPast reports whether l leaves its predecessor at an end that lies in the past.
func (l *Link) fromPast(from *Task) bool { return from.finished() || from.begun() && !l.fromFinish() }

func (l *Link) fromFinish() bool { return l.Type == FS || l.Type == FF }
func (l *Link) toFinish() bool   { return l.Type == FF || l.Type == SF }

// release holds task j back by a link from an end that lies in the past. If the date
// of that end is not known, it is taken to be now.
func (d *dating) release(j int, from *Task, l Link) error {
	date, moment := from.ActualStart, d.now
	if l.fromFinish() || date == "" {
		date = from.ActualFinish
	}
	if date != "" {
		moment = opening(date)
	}
	moment, err := d.add(l.Calendar, moment, l.Lag)
	if to := &d.p.Tasks[j]; err == nil && l.toFinish() {
		moment, err = d.add(to.Calendar, moment, -to.Duration)
	}
	d.hold(j, moment)
	return err
}
