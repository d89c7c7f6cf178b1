package mspdi

import (
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// The aliases of the text fields that Write adds are ownPrefix and a name.
const (
	ownPrefix   = "anchorplan "
	ownID       = "id"
	ownExact    = "exact minutes"
	ownAnchored = "anchored"
	ownWorst    = "worst-case start"
)

const (
	firstField = 188743731 // Text1
	text11     = 188743997
	textFields = 30
)

// textField returns the ID of Text1 to Text30. The first five alternate with dates.
func textField(number int) string {
	if number > 10 {
		return strconv.Itoa(text11 + number - 11)
	}
	return strconv.Itoa(firstField + min(3*(number-1), number+9))
}

// standardName names a custom field that the file uses without defining it.
func standardName(id string) string {
	for number := 1; number <= 10; number++ {
		switch suffix := strconv.Itoa(number); {
		case id == textField(number):
			return "Text" + suffix
		case id == strconv.Itoa(firstField+20+number):
			return "Flag" + suffix
		case id == strconv.Itoa(firstField+35+number) && number <= 5:
			return "Number" + suffix
		case id == strconv.Itoa(firstField+51+number) && number <= 3:
			return "Duration" + suffix
		}
	}
	return id
}

func (r *reader) ownValue(t *task, name string) string {
	id, found := r.own[name]
	if k := slices.IndexFunc(t.Fields, func(f field) bool { return found && strings.TrimSpace(f.FieldID) == id }); k >= 0 {
		return t.Fields[k].Value
	}
	return ""
}

// restoreIDs gives the tasks of a file that Write made their own ids again. A
// row that the planner has since added or copied is named by its UID.
func (r *reader) restoreIDs() {
	if _, found := r.own[ownID]; !found {
		return
	}
	taken := map[string]bool{"": true}
	for k, t := range r.tasks {
		id := r.ownValue(t, ownID)
		if taken[id] {
			id = "UID" + t.UID
		}
		r.Rows[k].ID = id
		taken[id] = true
	}
}

// exactTimes holds a task's times that are not whole minutes, which MS Project
// cannot store. Write keeps them in a text field as "start=0.48 duration=2.4".
type exactTimes map[string]project.Decimal

// The endings of the keys that give a converted lag's calendar, by UID, and its minutes there.
const onCalendar, ownMinutes = "/calendar", "/own"

func lagKey(l link) string {
	return "lag" + strings.TrimSpace(l.PredecessorUID) + "/" + strings.TrimSpace(l.Type)
}

func (r *reader) exactTimes(t *task) exactTimes {
	value := r.ownValue(t, ownExact)
	if value == "" {
		return nil
	}
	times := exactTimes{}
	for pair := range strings.FieldsSeq(value) {
		key, text, _ := strings.Cut(pair, "=")
		if value, err := project.ParseDecimal(text); err == nil {
			times[key] = value
		}
	}
	return times
}

// restore returns the exact time, unless the planner has changed the stored one.
func (times exactTimes) restore(key string, stored project.Decimal) project.Decimal {
	if exact, found := times[key]; found && exact-stored < project.One && stored-exact < project.One {
		return exact
	}
	return stored
}

// restoreDates gives the constraints of row k their exact times, which count from the project's start.
func (r *reader) restoreDates(k int) {
	times := r.exactTimes(r.tasks[k])
	if times == nil {
		return
	}
	for at := range r.Rows[k].Constraints {
		c := &r.Rows[k].Constraints[at]
		key := map[draft.Bound]string{draft.StartFrom: "start", draft.FinishBy: "due"}[c.Bound]
		stored := r.Calendar.Between(r.Start, c.Date)
		if minutes := times.restore(key, stored); minutes != stored {
			if date, ok := r.Calendar.Start(r.Calendar.Worked(r.Start) + int64(minutes)); ok {
				c.Date = date
			}
		}
	}
}

// restoreLag puts a lag back on its own calendar, unless the planner has changed it. Write had to
// convert it to the successor's.
func (r *reader) restoreLag(out *draft.Link, times exactTimes, l link) (err error) {
	key := lagKey(l)
	if calendarUID, found := times[key+onCalendar]; found && times[key] == out.Lag.Amount && !out.Lag.Elapsed && !out.Lag.Percent {
		out.Lag.Amount = times[key+ownMinutes]
		out.Calendar, err = r.calendar(calendarUID.String(), 0)
	}
	return err
}
