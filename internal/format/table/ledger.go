//nolint:misspell // the headers are in four languages
package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// A ledger keeps account of what became of each part of the file.
type ledger struct {
	used   map[int]bool            // the columns of the tasks that are read, besides those of the header's fields
	doubts map[int]string          // why a column is not what it may seem
	cases  map[draft.Code][]string // for the warnings that name every case
	noted  map[string]bool
}

func newLedger() ledger {
	return ledger{map[int]bool{}, map[int]string{}, map[draft.Code][]string{}, map[string]bool{}}
}

// note adds a case to a warning, unless it has that one.
func (l *ledger) note(code draft.Code, example string) {
	if key := string(code) + " " + example; !l.noted[key] {
		l.noted[key] = true
		l.cases[code] = append(l.cases[code], example)
	}
}

const (
	// harmlessWords end the title of a column that cannot change a schedule: money,
	// effort, remarks, labels, and what a tool computes from the schedule.
	harmlessWords = "cost costs price budget rate amount value total cout couts kosten costo coste precio work effort travail arbeit " +
		"trabajo slack float marge puffer demora holgura priority priorite prioritat prioridad note notes comment comments remark remarks " +
		"notizen notas variance id uid wbs index unnamed order year phase area zone floor buffer anchored critical summary probability es " +
		"ef ls lf description name title color colour url mail email phone label labels tag tags category group section column location " +
		"discipline created updated reporter creator watchers votes sprint resolution attachment attachments components version versions " +
		"environment key points viewed spent ratio indicators initials role coordinator subitems files contractor subcontractor supplier " +
		"vendor company"
	// harmlessKeys are whole titles of that kind.
	harmlessKeys = "weblink taskmode estimated project projecttype projectlead rank deletethisrow durationtype percentcompletetype " +
		"longestpath latestart latefinish worstcasestart %workcomplete costuse costunit costhour unitofmeasure unit uom materiallabel " +
		"accrueat defaultunitstime primaryresource actualunits atcompletionunits statuscategorychanged createdat lastmodified logwork " +
		"fixversions affectsversions σoriginalestimate σremainingestimate inwardissuelinkrelates outwardissuelinkrelates " +
		"inwardissuelinkcloners outwardissuelinkcloners inwardissuelinkduplicate outwardissuelinkduplicate promisekept"
	// scheduleWords end the title of a column that is no demand, but may matter.
	scheduleWords = "start finish end fin ende date baseline actual remaining duration status percent min max"
)

// titleWords returns the words of a title, without numbers and a remark in brackets.
func (c column) titleWords() []string {
	title := strings.TrimPrefix(strings.TrimPrefix(c.title, "(*)"), "Custom field (")
	title, _, _ = strings.Cut(title, "(")
	parts := words(title)
	for k := range parts {
		parts[k] = unnumbered(parts[k])
	}
	return slices.DeleteFunc(parts, func(word string) bool { return word == "" })
}

// isHarmless reports whether a column is known not to matter.
func (c column) isHarmless() bool {
	parts := c.titleWords()
	if c.overruled || among(harmlessKeys, c.stem) || among(harmlessKeys, c.key) || strings.Contains(c.alias, "__") {
		return true
	}
	if c.field != "" { // it has lost to a better column, or its field is only looked at
		return among("id name best start finish wbs parent type", string(c.field))
	}
	return len(parts) > 0 && (among(harmlessWords, parts[len(parts)-1]) || among("baseline bl", parts[0]))
}

// account names each column of a block that holds something, is not among those
// that were read, and is not known to be harmless.
func (t *taskReader) account(b block, read ...int) {
	filled := map[int]bool{}
	for _, first := range b.body {
		for _, r := range first.all() {
			for k := range r.cells {
				if !filled[k] && r.value(k) != "" {
					filled[k] = true
				}
			}
		}
	}
	for _, k := range read {
		delete(filled, k)
	}
	for _, k := range slices.Sorted(maps.Keys(filled)) {
		var c column
		if k < len(b.columns) {
			c = b.columns[k]
		}
		name := fmt.Sprintf("%q", c.title)
		doubt := ""
		if b.role == "" {
			doubt = t.doubts[k]
		}
		if c.title == "" {
			name = fmt.Sprintf("column %d, without a header", k+1)
		}
		switch {
		case doubt != "":
			t.note(draft.IgnoredColumn, name+", which "+doubt)
		case c.isHarmless(), b.repeatsColumn(k):
			continue
		case b.role != "":
			t.note(draft.IgnoredColumn, name+" of "+b.name())
		default:
			t.note(draft.IgnoredColumn, name)
		}
		if b.role == "" && c.title != "" {
			t.Offer(draft.IgnoredColumn, advice.Column.To(c.title))
		}
	}
}

// repeatsColumn reports whether a column says the same as the one that has its field.
func (b block) repeatsColumn(k int) bool {
	if k >= len(b.columns) || !b.has(b.columns[k].field) || b.at(b.columns[k].field) == k {
		return false
	}
	return !slices.ContainsFunc(b.body, func(r row) bool { return r.value(k) != r.value(b.at(b.columns[k].field)) })
}

// closeLedger says what was read, and warns of all that was not.
func (t *taskReader) closeLedger() {
	meanings := map[int]field{}
	for _, f := range slices.Sorted(maps.Keys(t.of)) {
		if k := t.at(f); f != fieldBest && f != fieldCapacity && (!f.repeats() || t.used[k]) && t.doubts[k] == "" {
			t.used[k] = true
			meanings[k] = f
		}
	}
	var columns, demands []string
	for k, c := range t.columns {
		title := fmt.Sprintf("%q", c.title)
		switch f := meanings[k]; {
		case slices.ContainsFunc(t.demands, func(d demandColumn) bool { return d.column == k }):
			demands = append(demands, title)
		case f != "" && !strings.Contains(c.key, Key(strings.TrimSuffix(string(f), "s"))):
			columns = append(columns, title+" as "+string(f))
		case t.used[k]:
			columns = append(columns, title)
		}
	}
	t.Sources = []string{"the columns " + strings.Join(columns, ", ")}
	if t.sheet.Name != "" {
		t.Sources[0] += " of " + t.name()
	}
	if demands != nil {
		t.Sources = append(t.Sources, strings.Join(demands, ", ")+" as demands")
	}
	if len(t.materials) > 0 {
		t.Sources = append(t.Sources, strings.Join(slices.Sorted(maps.Keys(t.materials)), ", ")+" as materials, which limit nothing")
	}
	t.carryColumns()
	t.account(t.block, slices.Collect(maps.Keys(t.used))...)
	for _, b := range t.others {
		switch {
		case b.read:
			t.Sources = append(t.Sources, b.name()+" as "+string(b.role))
		case b.sheet.Hidden:
			t.note(draft.IgnoredSheet, b.name()+", which is hidden")
		case t.opts.Project == "" || b.role != "" || !b.has(fieldDuration): // else it is a plan that was not chosen
			t.note(draft.IgnoredSheet, b.name())
			if !b.inline {
				t.Offer(draft.IgnoredSheet, advice.Project.To(b.sheet.Name))
			}
		}
	}
	for _, code := range slices.Sorted(maps.Keys(t.cases)) {
		t.WarnAll(code, t.cases[code])
	}
	for _, k := range slices.Sorted(maps.Keys(t.doubts)) {
		if remark := readAsLinks(t.columns[k].title); strings.Contains(t.doubts[k], remark.Error()) {
			t.Remark(draft.IgnoredColumn, remark)
		}
	}
}
