package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// An idIndex finds the row that a reference means.
type idIndex struct {
	exact   map[string]int
	loose   map[string]int // by id in another case or form, or by name; ambiguous if several
	dotless map[string]int // 112 for 1.1.2
	longest int
}

const ambiguous = -1

func isWhole(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// looseID folds case, and the 07 and 7.0 that programs make of 7.
func looseID(id string) string {
	if number, zeros, _ := strings.Cut(id, "."); isWhole(number) && strings.Trim(zeros, "0") == "" {
		return cmp.Or(strings.TrimLeft(number, "0"), "0")
	}
	return strings.ToLower(id)
}

func indexIDs(rows []draft.Row) idIndex {
	x := idIndex{exact: map[string]int{}, loose: map[string]int{}, dotless: map[string]int{}}
	add := func(index map[string]int, key string, k int) {
		if other, seen := index[key]; seen && other != k {
			k = ambiguous
		}
		if key != "" {
			index[key] = k
			x.longest = max(x.longest, len(key))
		}
	}
	for k, r := range rows {
		if _, seen := x.exact[r.ID]; !seen { // Build reports the repeat
			add(x.exact, r.ID, k)
		}
		add(x.loose, looseID(r.ID), k)
		add(x.loose, strings.ToLower(r.Name), k)
		add(x.dotless, strings.ReplaceAll(r.ID, ".", ""), k)
	}
	return x
}

func (x idIndex) has(id string) bool {
	_, known := x.exact[id]
	return known
}

func (x idIndex) find(reference string) (row int, known bool) {
	row, known = x.exact[reference]
	if known {
		return row, true
	}
	row, known = x.loose[looseID(reference)]
	return row, known && row != ambiguous
}

// assignIDs starts a row of the draft for each row of the body.
func (t fieldFinder) assignIDs() {
	if !t.has(fieldID) {
		t.findIDColumn()
	}
	t.listRows()
	if !t.has(fieldID) {
		t.adoptIDColumn()
	}
}

func (t fieldFinder) listRows() {
	t.rows = t.rows[:0]
	for k, r := range t.body {
		id := strconv.Itoa(k + 1)
		if t.has(fieldID) {
			id = r.text(t.at(fieldID))
		}
		t.rows = append(t.rows, draft.Row{ID: id, Name: r.text(t.at(fieldName)), Place: t.sheet.place(r.number)})
	}
	t.ids = indexIDs(t.rows)
	for k, r := range t.rows {
		// A workbook may hold the id 1.10 and the link to it as one number, in two formats.
		if short := strings.TrimRight(r.ID, "0"); t.sheet.delimiter == 0 && strings.Count(short, ".") == 1 && isAmount(short) {
			if _, taken := t.ids.loose[short]; !taken {
				t.ids.loose[short] = k
			}
		}
	}
}

// findIDColumn looks for ids under another header: short codes under "Task",
// or WBS codes that the predecessors refer to.
func (t fieldFinder) findIDColumn() {
	for k, c := range t.columns {
		if !vagueTitles.has(c.key) || c.rank == rankNamed || c.ignored {
			continue
		}
		seen := map[string]bool{}
		if !slices.ContainsFunc(t.body, func(r row) bool {
			code := r.text(k)
			repeated := seen[code]
			seen[code] = true
			return repeated || code == "" || strings.Contains(code, " ") || len(code) > 2 && !strings.ContainsFunc(code, unicode.IsDigit)
		}) {
			t.of[fieldID] = k
			return
		}
	}
	linksByCode := func(r row) bool {
		first, _, _ := strings.Cut(strings.ReplaceAll(r.value(t.at(fieldPredecessors)), "-", "+"), "+")
		return strings.Contains(first, ".")
	}
	wbs := t.at(fieldWBS)
	if t.has(fieldWBS) && (t.columns[wbs].key == "wbsid" && t.holdsCodes(wbs) || slices.ContainsFunc(t.body, linksByCode)) {
		t.of[fieldID] = t.at(fieldWBS)
	}
}

// holdsCodes reports whether each row has a word of its own in the column.
func (t fieldFinder) holdsCodes(column int) bool {
	seen := map[string]bool{"": true}
	for _, r := range t.body {
		code := r.text(column)
		if seen[code] || strings.Contains(code, " ") {
			return false
		}
		seen[code] = true
	}
	return true
}

// looksLikeIDs reports whether a column of numbers rather names the rows than
// measures them: each has its own, and the title, the place or the order says so.
func (t fieldFinder) looksLikeIDs(column int) bool {
	const longRun = 5 // as demands, so many in rising order would be a rare chance
	previous := -1
	rising := true
	for _, r := range t.body {
		number, err := strconv.Atoi(r.text(column))
		if err != nil {
			return false
		}
		rising = rising && number > previous
		previous = number
	}
	c := t.columns[column]
	parts := words(c.title)
	titled := strings.HasSuffix(c.key, "id") ||
		len(parts) > 0 && among("nr num seq sequence step item line pos position ref key code #", parts[len(parts)-1])
	first := column == 0 && !t.has(fieldID) && len(t.body) > 1
	return titled && t.holdsCodes(column) || rising && (first || len(t.body) >= longRun)
}

// adoptIDColumn takes the ids from a column with an unknown title, if the links
// refer to it and not to row numbers, or if it comes first and looks like ids.
func (t fieldFinder) adoptIDColumn() {
	const mostTrials = 4
	resolve := func() bool {
		return !slices.ContainsFunc(slices.Concat(t.every(fieldPredecessors), t.every(fieldSuccessors)), func(k int) bool {
			return !t.surveyLinks(k).valid
		})
	}
	byRow := resolve()
	trials := 0
	for k, c := range t.columns {
		spare := c.field == "" && c.capacity == "" && !isAmount(t.capacities.value(k)) || c.field == fieldWBS
		if !spare || c.ignored || !t.holdsCodes(k) || byRow && (k > 0 || c.field != "" || !t.looksLikeIDs(k)) {
			continue
		}
		trials++
		if trials > mostTrials {
			return
		}
		t.of[fieldID] = k
		t.listRows()
		if resolve() {
			return
		}
		delete(t.of, fieldID)
		t.listRows()
	}
}

// aliases returns the rows by their other ids, such as Jira's "Issue id".
func (t *fields) aliases() map[string]int {
	rows := map[string]int{}
	for _, column := range t.every(fieldID) {
		for k, r := range t.body {
			if id := r.value(column); id != "" && column != t.at(fieldID) {
				rows[id] = k
			}
		}
	}
	return rows
}

// findTask returns the row that a cell of another sheet means.
func (t *fields) findTask(reference string, aliases map[string]int) (int, bool) {
	if k, known := t.ids.find(reference); known {
		return k, true
	}
	k, known := aliases[reference]
	return k, known
}
