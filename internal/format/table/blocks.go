package table

import (
	"slices"
	"strings"
)

// A block is one table: a header and the rows below it. A sheet may hold several.
type block struct {
	header
	sheet  *Sheet
	body   []row
	role   role
	inline bool // it shares its sheet with the tasks
	read   bool
	remark string // a clause that says more of how it was read, or why it was not
}

// A role is what a block beside the tasks is for, in the words of the output.
type role string

const (
	roleLinks       role = "links"
	roleResources   role = "resources"
	roleAssignments role = "assignments"
	roleRisks       role = "overruns"
	roleRegister    role = "the risk register"
	roleOdds        role = "our own figures"
	roleCalendars   role = "calendars"
	roleAgenda      role = "the calendar"
	roleSettings    role = "settings"
)

func blockOf(s *Sheet, named map[string]string) block {
	b := block{header: findHeader(s, named), sheet: s}
	if len(s.rows) > 0 {
		b.body = s.rows[b.index+1:]
	}
	return b
}

// name says where the block is.
func (b block) name() string {
	if b.inline {
		return "the table at " + b.sheet.place(b.sheet.rows[b.index].number)
	}
	return "sheet " + b.sheet.Name
}

// rank orders the candidates for the table of tasks. A sheet of risks or of
// progress may name more fields than the schedule does, but it has no links.
func (b block) rank() []int {
	is := func(yes bool) int {
		if yes {
			return 1
		}
		return 0
	}
	timed := b.has(fieldDuration) || b.hasDates()
	return []int{
		is(!b.holdsCalendars(Key(b.sheet.Name)) && !b.isNamedRegister()),
		is(timed && (among("tasktable baselineschedule", Key(b.sheet.Name)) || b.sheet.Name == "TASK")),
		is(b.has(fieldDuration)), is(timed), is(b.has(fieldPredecessors, fieldSuccessors)),
		is(!strings.Contains(Key(b.sheet.Name), "risk")), b.score(),
	}
}

// findRole judges a block by its header, and by the key of its sheet's name.
func (h header) findRole(name string) role {
	untimed := !h.has(fieldDuration)
	switch {
	case len(h.columns) == 0:
		return ""
	case among("userdata summary settings", name) && untimed && len(h.columns) <= 2:
		return roleSettings
	case name == "agenda" && h.keyed("workinghours") >= 0:
		return roleAgenda
	case (untimed || h.columns[h.at(fieldDuration)].key == "workdays") && (h.has(fieldCapacity) || h.does(people)) &&
		h.keyed(taskReferences) < 0:
		return roleResources
	case h.keyed(taskReferences) >= 0 && h.keyed(resourceReferences) >= 0 &&
		(untimed && !h.has(fieldPredecessors) || among("taskrsrc assignments assignmenttable", name)):
		return roleAssignments
	case resourceSheets.has(name) && untimed:
		return roleResources
	case h.holdsCalendars(name):
		return roleCalendars
	case untimed && h.linkColumns().subject >= 0:
		return roleLinks
	case h.holdsRisks() && (untimed || strings.Contains(name, "risk")):
		return roleRisks
	}
	return ""
}

// holdsCalendars tells the Workdays and Hours of a calendar from those that are a task's duration.
func (h header) holdsCalendars(name string) bool {
	named := calendarSheets.has(name)
	if h.has(fieldDuration) {
		return h.columns[h.at(fieldDuration)].rank == rankUnitOnly && (named || h.has(fieldCalendar) && !h.has(fieldID, fieldName))
	}
	return !h.has(fieldPredecessors) && (named || h.keyed(weekKeys+" "+daysOffKeys) >= 0)
}

// hasDecimalPoints reports whether a duration has a point at all.
func (b block) hasDecimalPoints() bool {
	return slices.ContainsFunc(b.body, func(r row) bool {
		return strings.Contains(strings.TrimRight(r.text(b.at(fieldDuration)), "."), ".")
	})
}

// holdsOnly reports whether a column has values, and all pass the test.
func (b block) holdsOnly(column int, test func(string) bool) (some bool) {
	for _, first := range b.body {
		for _, r := range first.all() {
			if text := r.value(column); text != "" && !test(text) {
				return false
			} else if text != "" {
				some = true
			}
		}
	}
	return some
}

// isNumeric reports whether at least half of a column's values are numbers.
func (b block) isNumeric(column int) bool {
	filled, numbers := 0, 0
	for _, r := range b.body {
		if text := r.value(column); text != "" {
			filled++
			if isAmount(text) {
				numbers++
			}
		}
	}
	return numbers > 0 && 2*numbers >= filled
}
