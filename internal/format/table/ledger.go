package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
)

// A ledger keeps account of what became of each part of the file.
type ledger struct {
	// These are by column of the tasks. Those that hold a field of the header need no entry in roles.
	roles  map[int]reading.Role
	doubts map[int]string // why it is not what it may seem
	warned map[int]bool
	// listsKnown says that roles has every list of links or of resources.
	listsKnown bool

	cases map[draft.Code][]string // for the warnings that name every case
	noted map[string]bool
}

func newLedger() ledger {
	return ledger{
		roles: map[int]reading.Role{}, doubts: map[int]string{}, warned: map[int]bool{},
		cases: map[draft.Code][]string{}, noted: map[string]bool{},
	}
}

// use enters a column of the tasks as read. It may be -1 for none.
func (l *ledger) use(column int, role reading.Role) { l.roles[column] = role }

func (l *ledger) isUsed(column int) bool { return l.roles[column] != "" }

// note adds a case to a warning, unless it has that one.
func (l *ledger) note(code draft.Code, example string) {
	if key := string(code) + " " + example; !l.noted[key] {
		l.noted[key] = true
		l.cases[code] = append(l.cases[code], example)
	}
}

const (
	// harmlessKeys are whole titles of that kind.
	harmlessKeys = "weblink taskmode estimated project projecttype projectlead rank deletethisrow durationtype percentcompletetype " +
		"longestpath latestart latefinish worstcasestart %workcomplete costuse costunit costhour unitofmeasure unit uom materiallabel " +
		"accrueat defaultunitstime primaryresource actualunits atcompletionunits statuscategorychanged createdat lastmodified logwork " +
		"fixversions affectsversions σoriginalestimate σremainingestimate inwardissuelinkrelates outwardissuelinkrelates " +
		"inwardissuelinkcloners outwardissuelinkcloners inwardissuelinkduplicate outwardissuelinkduplicate promisekept " +
		"startsontime"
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
	if c.overruled || c.ignored || among(harmlessKeys, c.stem) || among(harmlessKeys, c.key) || strings.Contains(c.alias, "__") {
		return true
	}
	if c.field != "" { // it has lost to a better column, or its field is only looked at
		return among("id name best start finish wbs parent type", string(c.field))
	}
	return len(parts) > 0 && (harmlessWords.has(parts[len(parts)-1]) || among("baseline bl", parts[0]))
}

// account names each column of a block that holds something, is not among those
// that were read, and is not known to be harmless.
func (t *layout) account(b block, read ...int) {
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
		if b.role == "" {
			t.warned[k] = true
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
