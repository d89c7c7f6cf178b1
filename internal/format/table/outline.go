package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// An outliner gives each row its level.
type outliner struct{ *taskRows }

// readOutline takes the levels from a column that states them, or else from the
// first thing that suggests an outline, as far as the rows bear it out.
func (t outliner) readOutline() error {
	stated := t.has(fieldLevel) && t.readLevels()
	if stated {
		return nil
	}
	if t.has(fieldParent) {
		return t.readParents()
	}
	hints := []struct {
		levels func() []int
		trust  trust
	}{
		{t.levelsByWBS, byCode},
		{func() []int { return t.levelsByCode(t.at(fieldID)) }, byID},
		{func() []int { return t.levelsBySpaces(t.at(fieldName)) }, bySpaces},
		{func() []int { return t.levelsBy(func(r row) int { return r.Group }) }, byLook},
		{func() []int { return t.levelsBy(func(r row) int { return r.Indents[t.at(fieldName)] }) }, byLook},
		{func() []int { return t.levelsBySpaces(t.at(fieldID)) }, byLook},
		{func() []int { return t.levelsBy(func(r row) int { return r.Indents[t.at(fieldID)] }) }, byLook},
		{t.levelsByMark, bySpaces},
	}
	for _, hint := range hints {
		levels := hint.levels()
		if slices.Max(append(levels, 0)) <= 0 {
			continue
		}
		settled := t.settleOutline(levels, hint.trust)
		if settled {
			t.freeBandIDs()
			return nil
		}
	}
	t.findFlatSummaries()
	return nil
}

// readLevels reports whether the column holds an outline. Under "Level" a
// builder may list floors, so there each summary must lack a duration.
func (t outliner) readLevels() bool {
	column := t.at(fieldLevel)
	levels := make([]int, len(t.body))
	vague := t.columns[column].key == "level" && t.columns[column].rank != rankNamed
	for k, r := range t.body {
		level, err := draft.ParseNumber(r.value(column))
		levels[k] = int(level / project.One)
		if err != nil || vague && k > 0 && levels[k] > levels[k-1] && t.timed[k-1] {
			t.doubts[column] = "is no outline"
			return false
		}
	}
	for k, level := range levels {
		t.Rows[k].Level = level
	}
	return true
}

// readParents puts each row below its parent, wherever it stands.
func (t outliner) readParents() error {
	children := make([][]int, len(t.Rows)+1) // the last is for the top
	aliases := t.aliases()
	for k, r := range t.body {
		parent := len(t.Rows)
		name := ""
		for _, column := range t.every(fieldParent) {
			name = cmp.Or(name, r.value(column))
		}
		if name != "" && (name != "0" || t.ids.has("0")) {
			if row, known := t.findTask(name, aliases); known {
				parent = row
			} else if !t.does(looseParents) { // its epic need not be in the export
				return t.Rows[k].Errorf("its parent %q is no task, or several; %w", name, adviseIgnoring(fieldParent))
			}
		}
		children[parent] = append(children[parent], k)
	}
	var order []int
	var visit func(parent, level int)
	visit = func(parent, level int) {
		for _, k := range children[parent] {
			t.Rows[k].Level = level
			order = append(order, k)
			visit(k, level+1)
		}
	}
	visit(len(t.Rows), 0)
	if len(order) < len(t.Rows) {
		slices.Sort(order)
		k := 0
		for k < len(order) && order[k] == k {
			k++
		}
		return t.Rows[k].Errorf("its parents form a cycle")
	}
	t.reorder(order)
	for k := range t.Rows {
		if t.does(looseParents) && t.isSummary(k) && t.timed[k] {
			t.note(draft.AssumedOutline, "task "+t.Rows[k].Label())
		}
	}
	return nil
}

// reorder puts the rows in the given order.
func (t outliner) reorder(order []int) {
	rows := slices.Clone(t.Rows)
	body := slices.Clone(t.body)
	timed := slices.Clone(t.timed)
	moved := make([]int, len(order))
	for to, from := range order {
		t.Rows[to] = rows[from]
		t.body[to] = body[from]
		t.timed[to] = timed[from]
		moved[from] = to
	}
	for k := range t.Links {
		l := &t.Links[k]
		l.From, l.To = moved[l.From], moved[l.To]
	}
	t.ids = indexIDs(t.Rows)
}

// levelsByWBS nests the rows by a column of codes. Where rows share a code, as they
// do in Primavera, it says which branch a task is in, and only an untimed row is a branch.
func (t outliner) levelsByWBS() []int {
	column := t.at(fieldWBS)
	seen := map[string]bool{}
	shared := t.does(sharedWBS)
	for _, r := range t.body {
		code := r.text(column)
		shared = shared || code != "" && seen[code]
		seen[code] = true
	}
	if shared {
		return t.nestCodes(column, func(k int) bool { return !t.timed[k] && !t.isMilestone(t.body[k]) })
	}
	return t.levelsByCode(column)
}

// levelsByCode puts 1.2 below 1, or below 1.0.
func (t outliner) levelsByCode(column int) []int {
	return t.nestCodes(column, func(int) bool { return true })
}

func (t outliner) nestCodes(column int, mayHold func(k int) bool) []int {
	var open []string
	levels := make([]int, len(t.body))
	for k, r := range t.body {
		code := strings.TrimSuffix(strings.TrimSuffix(strings.ReplaceAll(tidy(r.text(column)), ",", "."), "."), ".0")
		for len(open) > 0 && !strings.HasPrefix(code, open[len(open)-1]) {
			open = open[:len(open)-1]
		}
		levels[k] = len(open)
		if mayHold(k) {
			open = append(open, code+".")
		}
	}
	return levels
}

// levelsBySpaces counts two spaces or a tab as a level, so a stray space is none.
func (t outliner) levelsBySpaces(column int) []int {
	return t.nestIndents(2, func(r row) int {
		text := strings.ReplaceAll(r.raw(column), "\t", "  ")
		return len([]rune(text)) - len([]rune(strings.TrimLeftFunc(text, unicode.IsSpace)))
	})
}

func (t outliner) levelsBy(indent func(row) int) []int { return t.nestIndents(1, indent) }

func (t outliner) nestIndents(step int, indentOf func(row) int) []int {
	var open []int
	levels := make([]int, len(t.body))
	for k, r := range t.body {
		indent := indentOf(r)
		for len(open) > 0 && indent < open[len(open)-1]+step {
			open = open[:len(open)-1]
		}
		levels[k] = len(open)
		open = append(open, indent)
	}
	return levels
}

// levelsByMark nests the rows below those that a column marks as summaries, for as
// long as they lie within its dates, or without dates up to the next summary.
func (t outliner) levelsByMark() []int {
	column := t.keyed("summary")
	levels := make([]int, len(t.body))
	marked := func(k int) bool {
		yes, _ := parseYesNo(t.body[k].value(column))
		return yes && !t.does(looseParents) || among("summary summarytask phase", Key(t.body[k].text(t.at(fieldType))))
	}
	var open []int
	for k := range t.body {
		for len(open) > 0 {
			top := open[len(open)-1]
			dated := !t.Rows[top].Finish.IsZero() && !t.Rows[k].Finish.IsZero()
			if top == k-1 || dated && t.liesWithin(k, top) || !dated && !marked(k) {
				break
			}
			open = open[:len(open)-1]
		}
		levels[k] = len(open)
		if marked(k) {
			open = append(open, k)
		}
	}
	return levels
}

// freeBandIDs turns the titles of bands into names, since they need not be unique.
func (t outliner) freeBandIDs() {
	for k := range t.Rows {
		if r := &t.Rows[k]; t.isSummary(k) && t.isBand(k) {
			r.ID, r.Name = "", r.ID
		}
	}
}
