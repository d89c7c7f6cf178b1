package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// splitBody leaves in the body only the rows of tasks. It sets aside the row of
// capacities and the tables that stand below the tasks.
func (t *layout) splitBody() {
	rows := t.sheet.rows
	grouped := slices.ContainsFunc(t.body, t.repeatsHeader)
	t.body = nil
	t.readPreamble(rows[:t.index])
	rows = rows[t.index+1:]
	var group []row // the tasks since the last header or total
	subitems := false
	for k, r := range rows {
		subitems = Key(r.text(0)) == "subitems" || subitems && r.text(0) == ""
		switch {
		case !t.repeatsHeader(r) && !subitems && t.startsBlock(r):
			t.splitBlocks(rows[k:])
			return
		case t.isCapacities(r):
			t.capacities = r
		case t.repeatsHeader(r):
			group = nil
		case r.filled() == 1 && k+1 < len(rows) && t.repeatsHeader(rows[k+1]): // the title of a group
		case subitems:
			if r.text(0) == "" {
				t.leaveOut(r)
			}
		case t.isTotal(r, group, grouped):
			group = nil
			t.leaveOut(r)
		case t.has(fieldID) && isNote(r), t.isDeleted(r):
			t.leaveOut(r)
		default:
			t.body = append(t.body, r)
			group = append(group, r)
		}
	}
}

// readPreamble looks at the rows above the header. One without a value is a title.
func (t *layout) readPreamble(rows []row) {
	for k, r := range rows {
		switch {
		case t.startsBlock(r):
			t.splitBlocks(rows[k:])
			return
		case t.isCapacities(r):
			t.capacities = r
		case r.filled() > 1 && !t.labelled(r, func(key string) bool { return among(statusDateKeys, key) }) &&
			slices.ContainsFunc(r.cells, func(cell string) bool { return IsValue(trim(cell)) || t.isDate(cell) }):
			t.leaveOut(r)
		}
	}
}

func (t *layout) isCapacities(r row) bool {
	return !t.isTimed(r) && t.labelled(r, func(key string) bool { return isCapacityTitle(key) || among("resourcecapacity max limit", key) })
}

func (t *layout) leaveOut(r row) { t.note(draft.IgnoredRow, t.sheet.place(r.number)) }

func (t *layout) isTimed(r row) bool {
	_, timed := splitSpan(r.value(t.at(fieldDuration)))
	return timed
}

func (t *layout) labelled(r row, isLabel func(key string) bool) bool {
	return slices.ContainsFunc([]int{0, t.at(fieldID), t.at(fieldName)}, func(k int) bool {
		return len(r.raw(k)) < 30 && isLabel(Key(r.text(k)))
	})
}

func (t *layout) repeatsHeader(r row) bool {
	k := t.at(fieldDuration)
	if k < 0 {
		k = t.at(fieldStart)
	}
	return r.text(k) == t.columns[k].title && !t.isTimed(r)
}

// isNote reports whether a row is only a remark in its first cell.
func isNote(r row) bool {
	return (strings.Contains(r.text(0), " ") || strings.IndexAny(r.text(0), "#`*=-") == 0) && r.filled() == 1
}

// isTotal reports whether a row sums up the group above it: it is labelled so, or
// it has no name, and stands in a grouped board or holds the sum of the durations.
func (t *layout) isTotal(r row, group []row, grouped bool) bool {
	id := r.text(t.at(fieldID))
	if totalWords.has(Key(id)) && t.has(fieldName) && r.text(t.at(fieldName)) == "" { // it may sum up every column of numbers
		return true
	}
	if r.value(t.at(fieldPredecessors)) != "" && !grouped || id != "" && !totalWords.has(Key(id)) {
		return false
	}
	if t.labelled(r, totalWords.has) {
		return r.value(t.at(fieldPredecessors)) == ""
	}
	if !t.has(fieldName) || r.text(t.at(fieldName)) != "" {
		return false
	}
	if grouped || len(group) < 2 || !t.isTimed(r) || group[len(group)-1].text(t.at(fieldName)) == "" {
		return grouped
	}
	n := t.Notation // a total has no say in the project's unit
	length := func(r row) project.Decimal {
		s, _ := n.span(r.value(t.at(fieldDuration)), 0) // a fault is reported with its task
		return s.Amount
	}
	rest := length(r)
	for k := len(group) - 1; k >= 0 && rest >= 0; k-- {
		rest -= length(group[k])
	}
	return rest == 0
}

// startsBlock reports whether a row is the header of another table. Such a row
// holds no value, and two or more titles of which the first is one that we know.
func (t *layout) startsBlock(r row) bool {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return trim(cell) != "" })
	if t.isTimed(r) || r.filled() < 2 || len(r.raw(first)) > 30 || slices.ContainsFunc(r.cells, IsValue) {
		return false
	}
	key := Key(r.text(first))
	f, _ := lookUp(key)
	return (f != "" || among("from resourceid "+daysOffKeys, key)) && readHeader(r, t.sideColumns()).findRole("") != ""
}

func (t *layout) splitBlocks(rows []row) {
	for len(rows) > 0 {
		end := 1
		for end < len(rows) && !t.startsBlock(rows[end]) {
			end++
		}
		sheet := &Sheet{Name: t.sheet.Name, delimiter: t.sheet.delimiter, rows: rows[:end]}
		b := block{header: readHeader(rows[0], t.sideColumns()), sheet: sheet, body: rows[1:end], inline: true}
		b.role = b.findRole("")
		t.others = append(t.others, b)
		rows = rows[end:]
	}
}

// joinRows makes one task of the rows that each give it a link or a resource.
func (t *layout) joinRows() {
	var tasks []row
	byID := map[string]int{}
	for _, r := range t.body {
		id := r.text(t.at(fieldID))
		k, known := byID[id]
		if !known && id == "" && len(tasks) > 0 {
			k = len(tasks) - 1
			known = t.followsOn(tasks[len(tasks)-1], r)
		}
		if known && t.onlyAddsTo(tasks[k], r) {
			tasks[k].more = append(tasks[k].more, r)
			continue
		}
		if id != "" {
			byID[id] = len(tasks)
		}
		tasks = append(tasks, r)
	}
	t.body = tasks
}

// followsOn reports whether a row without an id belongs to the task above: it has
// no name and no length, or shares the task's cell, or repeats the name by which links call it.
func (t *layout) followsOn(task, r row) bool {
	column := t.at(fieldName)
	name := r.text(column)
	link := cmp.Or(r.value(t.at(fieldPredecessors)), r.value(t.at(fieldSuccessors)))
	bare := name == "" && r.value(t.at(fieldDuration)) == "" && r.value(t.at(fieldStart)) == ""
	ownGate := t.isGate(r) && !t.isGate(task)
	sharesCell := slices.Contains(r.Continued, column)
	repeatsName := name != "" && name == task.text(column)
	linksByName := link != "" && link != name && strings.IndexAny(link, "0123456789") != 0
	return bare && !ownGate || sharesCell || repeatsName && linksByName
}

// onlyAddsTo reports whether a row differs from the first of its task in its links
// or resources, and in nothing else that is read.
func (t *layout) onlyAddsTo(task, r row) bool {
	adds := len(r.Continued) > 0
	for k, c := range t.columns {
		text := r.value(k)
		switch {
		case text == "" || text == task.value(k), c.field == fieldName && Key(text) == Key(task.value(k)):
		case c.field == fieldResources && isAmount(text):
			return false
		case c.field.repeats() || c.field == fieldType:
			adds = true
		case t.at(c.field) == k || c.field == "" && isAmount(text) && !c.isHarmless():
			return false
		}
	}
	return adds
}

// isGate reports whether a column that gives the kind of each row calls this one a milestone.
func (t *layout) isGate(r row) bool {
	for k, c := range t.columns {
		if (kindTitles.has(c.stem) || c.field == fieldType) && milestoneWords.has(Key(r.text(k))) {
			return true
		}
	}
	return false
}
