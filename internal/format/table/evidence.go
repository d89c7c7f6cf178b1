package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
)

// giveEvidence says in the draft what was read, and warns of all that was not.
func giveEvidence(t *taskRows, pool *resourcePool) {
	t.Sources = t.columnSources()
	if len(pool.materials) > 0 {
		t.Sources = append(t.Sources, strings.Join(slices.Sorted(maps.Keys(pool.materials)), ", ")+" as materials, which limit nothing")
	}
	t.carryColumns()
	var read []int
	for k := range t.columns {
		if t.rolesOf(k) != nil {
			read = append(read, k)
		}
	}
	t.account(t.block, read...)
	t.accountForOthers()
	for _, code := range slices.Sorted(maps.Keys(t.cases)) {
		t.WarnAll(code, t.cases[code])
	}
	for k, c := range t.columns {
		if !t.warned[k] || c.title == "" {
			continue
		}
		t.Offer(draft.IgnoredColumn, advice.Column.To(c.title))
		if remark := readAsLinks(c.title); strings.Contains(t.doubts[k], remark.Error()) {
			t.Remark(draft.IgnoredColumn, remark)
		}
	}
}

// rolesOf returns what a column of the tasks is read as.
func (t *layout) rolesOf(k int) (roles []reading.Role) {
	for f, column := range t.of {
		unread := f == fieldCapacity || f.repeats() && t.listsKnown || t.doubts[k] != ""
		if column == k && !unread && t.roles[k] != reading.Role(f) {
			roles = append(roles, reading.Role(f))
		}
	}
	if t.isUsed(k) {
		roles = append(roles, t.roles[k])
	}
	slices.Sort(roles)
	return roles
}

// columnSources lists the columns that are read, each with its field unless the title says it.
func (t *layout) columnSources() []string {
	var columns, demands []string
	for k, c := range t.columns {
		roles := t.rolesOf(k)
		if roles == nil {
			continue
		}
		title := fmt.Sprintf("%q", c.title)
		switch f := field(roles[len(roles)-1]); {
		case t.roles[k] == reading.Demands:
			demands = append(demands, title)
		case t.at(f) == k && !strings.Contains(c.key, Key(strings.TrimSuffix(string(f), "s"))):
			columns = append(columns, title+" as "+string(f))
		default:
			columns = append(columns, title)
		}
	}
	sources := []string{"the columns " + strings.Join(columns, ", ")}
	if t.sheet.Name != "" {
		sources[0] += " of " + t.name()
	}
	if demands != nil {
		sources = append(sources, strings.Join(demands, ", ")+" as demands")
	}
	return sources
}

func (t *taskRows) accountForOthers() {
	for _, b := range t.others {
		switch {
		case b.role == roleOdds:
		case b.read:
			t.Sources = append(t.Sources, b.name()+" as "+string(b.role)+b.remark)
		case b.sheet.Hidden:
			t.note(draft.IgnoredSheet, b.name()+", which is hidden")
		case t.opts.Project == "" || b.role != "" || !b.has(fieldDuration): // else it is a plan that was not chosen
			t.note(draft.IgnoredSheet, b.name()+b.remark)
			if !b.inline {
				t.Offer(draft.IgnoredSheet, advice.Project.To(b.sheet.Name))
			}
		}
	}
}

// describe returns the reading so far.
func (t *layout) describe() *reading.Table {
	table := &reading.Table{Sheet: t.sheet.Name, Sheets: t.sheets, HeaderRow: t.sheet.rows[t.index].number}
	for k, c := range t.columns {
		doubt := t.doubts[k]
		if doubt != "" {
			doubt = readAsLinks(c.title).Omit(doubt)
		}
		table.Columns = append(table.Columns,
			reading.Column{Title: c.title, Roles: t.rolesOf(k), Warned: t.warned[k], Doubt: doubt, Samples: t.samples(k)})
	}
	for _, b := range t.others {
		other := reading.Other{Place: b.name()}
		if b.read || b.role == roleOdds {
			other.Holds = string(b.role)
		}
		table.Others = append(table.Others, other)
	}
	for _, f := range settableFields {
		if f != fieldCapacity {
			table.Roles = append(table.Roles, reading.Role(f))
		}
	}
	return table
}

func (b block) samples(column int) (samples []string) {
	const most, mostRows = 3, 200
	for _, r := range b.body[:min(len(b.body), mostRows)] {
		if text := r.value(column); text != "" && len(samples) < most {
			samples = append(samples, fmt.Sprintf("%.60s", text))
		}
	}
	return samples
}
