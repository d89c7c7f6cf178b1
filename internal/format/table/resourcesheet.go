package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A resourceSheetReader fills a pool from the tables of resources.
type resourceSheetReader struct {
	*layout
	calendars *calendarSet
	pool      *resourcePool
}

// resourceColumns are those of a sheet of resources. One that is missing is -1.
type resourceColumns struct{ name, id, kind, capacity, from, to, calendar, daysOff int }

// A period is a capacity that a row gives for some dates. A zero end is open.
type period struct {
	from, to time.Time
	capacity project.Decimal
	place    string
}

func (h header) resourceColumns() resourceColumns {
	c := resourceColumns{
		name: h.keyed(resourceNameTitles.keys()), id: h.keyed("resourceid"),
		kind: h.keyed(resourceKindTitles.keys()), capacity: h.at(fieldCapacity),
		from:     h.keyed("from availablefrom effectivedate start startdate"),
		to:       h.keyed("to until availableto availableuntil end enddate finish"),
		calendar: h.keyed("calendar basecalendar calendarname " + weekKeys), daysOff: h.keyed(daysOffKeys + " leave vacation"),
	}
	if c.id < 0 {
		c.id = h.at(fieldID)
	}
	for _, k := range []int{h.at(fieldName), h.at(fieldResources), c.id, 0} {
		if c.name < 0 {
			c.name = k
		}
	}
	if c.capacity < 0 {
		c.capacity = h.keyed("units count quantity qty amount size limit max")
	}
	return c
}

func (t resourceSheetReader) readResourceSheet(b block) (read bool, err error) {
	c := b.resourceColumns()
	if c.capacity < 0 && c.id < 0 && c.calendar < 0 && c.daysOff < 0 {
		return false, nil
	}
	for _, r := range b.body {
		name := cmp.Or(r.text(c.name), r.text(c.id))
		id := r.text(c.id)
		k := notRenewable
		if name == "" || b.isDeleted(r) || totalWords.has(Key(name)) || totalWords.has(Key(id)) {
			t.note(draft.IgnoredRow, b.sheet.place(r.number))
			continue
		}
		if _, taken := t.pool.index[foldName(name)]; taken && t.does(pooledResources) && id != "" {
			if _, same := t.pool.index[foldName(id)]; !same { // there only the id is unique
				name += " (" + id + ")"
			}
		}
		if materialWords.has(Key(r.text(c.kind))) {
			t.pool.index[foldName(name)] = k
		} else {
			k, err = t.pool.resource(name, b.sheet.place(r.number))
		}
		if err == nil && k != notRenewable {
			err = cmp.Or(t.readCapacity(k, b, c, r), t.readResourceCalendar(&t.pool.list[k], r.value(c.calendar), r.value(c.daysOff)))
		}
		if err != nil {
			return true, b.sheet.errorf(r.number, "%w", err)
		}
		if _, taken := t.pool.index[foldName(id)]; id != "" && !taken {
			t.pool.index[foldName(id)] = k
		}
	}
	t.account(b, c.name, c.id, c.kind, c.capacity, c.from, c.to, c.calendar, c.daysOff, b.keyed("assignedto"))
	return true, nil
}

func (t resourceSheetReader) readCapacity(k int, b block, c resourceColumns, r row) error {
	text, from, to := r.value(c.capacity), r.value(c.from), r.value(c.to)
	if text == "" && from+to != "" {
		return fmt.Errorf("the dates of %s have no capacity; it is 0 for a time without the resource", t.pool.list[k].Name)
	} else if text == "" {
		return nil
	}
	capacity, err := t.rate(text, b.columns[c.capacity].title)
	switch {
	case err != nil:
		return fmt.Errorf("the capacity of %s: %w", t.pool.list[k].Name, err)
	case from+to == "" && capacity == 0 && t.does(pooledResources): // no limit was entered
		return nil
	case from+to == "":
		return t.pool.stateCapacity(k, capacity)
	}
	p := period{capacity: capacity, place: b.sheet.place(r.number)}
	if from != "" {
		p.from, err = t.date(from, false)
	}
	if to != "" && err == nil {
		p.to, err = t.date(to, true)
		if err == nil && !p.to.After(p.from) {
			err = fmt.Errorf("the period of %s ends before it starts", t.pool.list[k].Name)
		}
	}
	t.pool.periods[k] = append(t.pool.periods[k], p)
	return err
}

// readResourceCalendar gives a resource a named calendar, less its own days off.
// With days off alone, it is there at every other time.
func (t resourceSheetReader) readResourceCalendar(r *draft.Resource, name, daysOff string) (err error) {
	if calendarKey(name) != "" && !t.does(pooledResources) { // where it binds only resource-dependent activities
		r.Calendar, err = t.calendars.named(name, false)
		if err != nil {
			return err
		}
	}
	days, err := t.dayList(daysOff)
	if err != nil || days == nil {
		return err
	}
	weekless := r.Calendar == nil || t.pool.weekless[r.Calendar]
	if r.Calendar == nil {
		r.Calendar = &draft.Calendar{Calendar: worktime.NonStop()}
	}
	spec := r.Calendar.Spec(0)
	own, err := draft.FlaggedDays(&project.Calendar{Week: spec.Week, Holidays: spec.Holidays, Exceptions: spec.Exceptions},
		project.ReadOptions{Holidays: days})
	if err != nil {
		return advice.Cause(err)
	}
	r.Calendar = &draft.Calendar{Name: r.Name, Calendar: own}
	t.pool.weekless[r.Calendar] = weekless
	return t.calendars.tally.Add(own)
}

// keepWeeks stops a resource that has only days off from lending its week, which
// has no breaks, to the tasks on the project's calendar.
func (pool *resourcePool) keepWeeks(d *draft.Draft) {
	isWeekless := func(use draft.Use) bool { return pool.weekless[pool.list[use.Resource].Calendar] }
	for k := range d.Rows {
		r := &d.Rows[k]
		if r.Calendar == nil && slices.ContainsFunc(r.Uses, isWeekless) {
			r.Calendar = d.Calendar
		}
	}
}

// setPeriods gives the resources their capacities by date. Outside its periods a
// resource has the capacity of its row without dates, or else none. A period without
// an end lasts until the next one begins.
func (pool *resourcePool) setPeriods(start time.Time) error {
	for _, k := range slices.Sorted(maps.Keys(pool.periods)) {
		r := &pool.list[k]
		periods := pool.periods[k]
		slices.SortStableFunc(periods, func(a, b period) int { return a.from.Compare(b.from) })
		usual := *cmp.Or(r.Capacity, new(project.Decimal))
		rates := []draft.Rate{{Capacity: usual}}
		for at, p := range periods {
			if at > 0 && (periods[at-1].to.After(p.from) || periods[at-1].from.Equal(p.from)) {
				return &project.Error{Place: p.place, Err: fmt.Errorf("the period of %s overlaps that at %s", r.Name, periods[at-1].place)}
			}
			if rates[len(rates)-1].From.Equal(p.from) {
				rates = rates[:len(rates)-1]
			}
			rates = append(rates, draft.Rate{From: p.from, Capacity: p.capacity})
			if !p.to.IsZero() {
				rates = append(rates, draft.Rate{From: p.to, Capacity: usual})
			}
		}
		r.Capacity = nil
		r.SetRates(rates, start)
	}
	return nil
}
