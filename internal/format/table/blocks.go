package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
)

// A block is one table: a header and the rows below it. A sheet may hold several.
type block struct {
	header
	sheet  *Sheet
	body   []row
	role   role
	inline bool // it shares its sheet with the tasks
	read   bool
}

// A role is what a block beside the tasks is for, in the words of the output.
type role string

const (
	roleLinks       role = "links"
	roleResources   role = "resources"
	roleAssignments role = "assignments"
	roleRisks       role = "overruns"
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
		is(!b.holdsCalendars(Key(b.sheet.Name))),
		is(timed && (among("tasktable baselineschedule", Key(b.sheet.Name)) || b.sheet.Name == "TASK")),
		is(b.has(fieldDuration)), is(timed), is(b.has(fieldPredecessors, fieldSuccessors)), is(!strings.Contains(Key(b.sheet.Name), "risk")),
		b.score(),
	}
}

func (t *taskReader) chooseSheet(sheets []*Sheet) error {
	var names []string
	for _, s := range sheets {
		if s.Hidden {
			continue
		}
		names = append(names, s.Name)
		if len(s.rows) == 0 || t.opts.Project != "" && !strings.EqualFold(s.Name, t.opts.Project) {
			continue
		}
		if b := blockOf(s, t.opts.Columns); t.sheet == nil || slices.Compare(b.rank(), t.rank()) > 0 {
			t.block = b
		}
	}
	switch {
	case t.sheet == nil && t.opts.Project != "" && len(names) > 0 && names[0] != "":
		return fmt.Errorf("there is no sheet %q with any rows; %w", t.opts.Project,
			advice.New("the sheets are: {}", strings.Join(names, ", ")).Offering(advice.Project.To("").Among(names)))
	case t.sheet == nil && t.opts.Project != "":
		return advice.New("{} does not apply: a text table holds one project", advice.Project)
	case t.sheet == nil, t.score() == 0 && len(t.columns) < 2:
		return ErrNoTable
	}
	for _, s := range sheets {
		if s != t.sheet && (s.Hidden || len(s.rows) > 0) {
			b := blockOf(s, t.sideColumns())
			b.role = b.findRole(Key(s.Name))
			t.others = append(t.others, b)
		}
	}
	return nil
}

// sideColumns returns the --column settings that apply beside the tasks.
func (t *taskReader) sideColumns() map[string]string {
	if title, set := t.opts.Columns[string(fieldCapacity)]; set {
		return map[string]string{string(fieldCapacity): title}
	}
	return nil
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
	case (untimed || h.columns[h.at(fieldDuration)].key == "workdays") && (h.has(fieldCapacity) || h.namesPeople()) &&
		h.keyed(taskReferences) < 0:
		return roleResources
	case h.keyed(taskReferences) >= 0 && h.keyed(resourceReferences) >= 0 &&
		(untimed && !h.has(fieldPredecessors) || among("taskrsrc assignments assignmenttable", name)):
		return roleAssignments
	case among("resources resource resourcetable rsrc ressources ressourcen recursos capacities capacity", name) && untimed:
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
	named := among("calendar calendars holidays daysoff nonworkingdays feiertage joursferies festivos", name)
	if h.has(fieldDuration) {
		return h.columns[h.at(fieldDuration)].rank == rankUnitOnly && (named || h.has(fieldCalendar) && !h.has(fieldID, fieldName))
	}
	return !h.has(fieldPredecessors) && (named || h.keyed(weekKeys+" "+daysOffKeys) >= 0)
}

// namesPeople reports whether the header is that of GanttProject's resources.
func (h header) namesPeople() bool { return h.has(fieldName) && h.keyed("defaultrole") >= 0 }

// each reads the blocks that have a role. One that turns out not to fit stays unread.
func (t *taskReader) each(wanted role, read func(block) (bool, error)) (err error) {
	for k := range t.others {
		if b := &t.others[k]; b.role == wanted {
			b.read, err = read(*b)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *taskReader) hasRole(wanted role) bool {
	return slices.ContainsFunc(t.others, func(b block) bool { return b.role == wanted && len(b.body) > 0 })
}

func (t *taskReader) readRiskSheets() error { return t.each(roleRisks, t.readRiskSheet) }

// readSettings gathers labelled values such as "Status date", from above the
// header and from a sheet of settings.
func (t *taskReader) readSettings() {
	gather := func(rows []row) {
		for _, r := range rows {
			for k := range r.cells {
				label, value, _ := strings.Cut(r.text(k), ":")
				value = trim(value)
				if value == "" {
					value = r.text(k + 1)
				}
				if len(label) < 30 && value != "" {
					t.settings[Key(label)] = value
				}
				for word := range strings.FieldsSeq(r.text(k)) { // Primavera has them all in one cell
					if key, value, found := strings.Cut(word, "="); found {
						t.settings[Key(key)] = value
					}
				}
			}
		}
	}
	gather(t.sheet.rows[:t.index])
	if k := t.keyed("statusdate datadate"); k >= 0 && len(t.body) > 0 {
		if first := t.body[0].value(k); t.holdsOnly(k, func(text string) bool { return text == first }) { // else each row has its own
			t.settings["statusdate"] = first
			t.used[k] = true
		}
	}
	for k := range t.others {
		if b := &t.others[k]; b.role == roleSettings && (t.Solved || Key(b.sheet.Name) != "summary") {
			gather(b.sheet.rows)
			b.read = t.Solved || t.tool == primavera
		}
	}
}
