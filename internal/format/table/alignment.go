package table

import (
	"fmt"
	"slices"
	"strings"
)

// checkAlignment refuses rows whose cells do not stand under their headers,
// because a cell holds the delimiter without quotation marks. The message is
// about the first row whose cause is known, and lists the others.
func (t fieldFinder) checkAlignment() error {
	if t.sheet.delimiter == 0 {
		return nil
	}
	widths := map[int]int{}
	for _, r := range t.body {
		widths[len(r.cells)]++
	}
	var shifted []int
	first := -1
	cause := ""
	for k, r := range t.body {
		beyond := len(r.cells) > len(t.columns) && trim(strings.Join(r.cells[len(t.columns):], "")) != ""
		wide := len(r.cells) > len(t.sheet.rows[t.index].cells) && widths[len(r.cells)] < len(t.body)
		switch next := t.strayPredecessor(r, beyond || wide); {
		case next != "" && first < 0:
			first = k
			cause = fmt.Sprintf(`%q seems to be a further predecessor; put the list in quotation marks, as in "%s%c%s"`,
				next, r.text(t.at(fieldPredecessors)), t.sheet.delimiter, next)
		case next != "" || beyond:
			shifted = append(shifted, k)
		}
	}
	if first < 0 && len(shifted) == 0 {
		return nil
	}
	if first < 0 {
		first, shifted = shifted[0], shifted[1:]
		cause = fmt.Sprintf("the row has %d cells and the header %d; put any cell that holds %q in quotation marks",
			len(t.body[first].cells), len(t.columns), t.sheet.delimiter)
	}
	var others []string
	for _, k := range shifted[:min(len(shifted), 8)] {
		others = append(others, fmt.Sprintf("%s (task %s)", t.rows[k].Place, t.rows[k].ID))
	}
	if len(others) > 0 {
		cause += "; also check " + strings.Join(others, ", ")
	}
	return t.rows[first].Errorf("the columns are shifted: %s", cause)
}

// strayPredecessor returns the cell after the predecessors if it is an id, and
// the row is too wide or the cell is no value for its own column.
func (t fieldFinder) strayPredecessor(r row, tooWide bool) string {
	links := t.at(fieldPredecessors)
	next := r.text(links + 1)
	if r.value(links) == "" || !t.ids.has(next) || slices.Contains(t.every(fieldPredecessors), links+1) {
		return ""
	}
	_, isTime := splitSpan(next)
	if tooWide || !isTime && links+1 < len(t.columns) && among("duration deviation worst best", string(t.columns[links+1].field)) {
		return next
	}
	return ""
}
