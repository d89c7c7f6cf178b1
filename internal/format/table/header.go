package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// headerRows is how far down the header may stand, not counting empty rows.
const headerRows = 30

// A column is what a header cell says.
type column struct {
	title     string
	key       string
	stem      string // the key without a unit or a remark in brackets
	alias     string // Primavera's own name for it
	field     field  // the likely meaning, which another column may take
	rank      int    // the lower, the likelier
	unit      worktime.Unit
	elapsed   bool // the unit is time on the clock
	percent   bool
	overruled bool   // --column, or a better column, has made it needless
	recent    bool   // ReadAsEarlier does not know its title
	listed    bool   // --column says that it holds demands
	ignored   bool   // --column says that it is not to be read
	capacity  string // as in "Crane (capacity 2)"
}

// A header gives each field its column.
type header struct {
	index   int // in the sheet's rows
	columns []column
	of      map[field]int
	habits  habit
}

const (
	rankNamed    = -1   // by --column
	rankUnitOnly = 1000 // a header such as "Days"
)

func readColumn(title string) column {
	if len(title) > 300 {
		return column{title: title}
	}
	if at := strings.LastIndexAny(title, "(["); at > 0 {
		label, amount, _ := strings.Cut(strings.TrimRight(title[at+1:], ")]"), " ")
		if (isCapacityTitle(Key(label)) || among("max cap", Key(label))) && (isAmount(amount) || amount == byDate) {
			return column{title: trim(title[:at]), capacity: amount}
		}
	}
	plain := title
	if name, custom := strings.CutPrefix(title, "Custom field ("); custom { // Jira's
		plain = strings.TrimSuffix(name, ")")
	}
	before, _, _ := strings.Cut(strings.TrimPrefix(plain, "(*)"), "(")
	c := column{title: title, key: Key(title), stem: Key(before)}
	c.lookUp(Key(plain))
	if c.field != "" {
		return c
	}
	rest := slices.DeleteFunc(words(plain), func(word string) bool {
		if unit, elapsed := headerUnit(word); unit != 0 {
			c.unit, c.elapsed = unit, elapsed
			return true
		}
		c.percent = c.percent || among("% percent pct", word)
		return among("% percent pct", word) || fillerWords.has(word)
	})
	if at := slices.IndexFunc(rest, func(word string) bool { return elapsedWords.has(word) }); at >= 0 && c.unit != 0 {
		c.elapsed = true
		rest = slices.Delete(rest, at, at+1)
	}
	c.lookUp(strings.Join(rest, ""))
	if c.field == "" {
		c.lookUp(c.stem)
	}
	series := unnumbered(strings.Join(rest, ""))
	if f, _ := lookUp(series); c.field == "" && f.repeats() {
		c.lookUp(series)
	}
	switch {
	case len(rest) == 0 && c.elapsed && (c.unit > worktime.InDays || strings.HasSuffix(c.key, "day")):
		c.field = "" // "Calendar week" says when, not how long
	case len(rest) == 0 && c.unit != 0 && len(title) > 3:
		c.field, c.rank = fieldDuration, rankUnitOnly
	case c.unit != 0 && !among("duration deviation worst best of_risks lag release start_by due start finish remaining", string(c.field)):
		c.field = "" // "Crew hours" is no list of crews
	}
	if c.elapsed {
		c.rank++ // beside the same length in working time, it only informs
	}
	return c
}

func (c *column) lookUp(key string) {
	c.field, c.rank = lookUp(key)
	c.recent = spoken.recent[key]
}

func unnumbered(key string) string { return strings.TrimRight(key, "0123456789#") }

// repeats reports whether a table may have several columns of the field, as in
// "Predecessor 1" and "Predecessor 2".
func (f field) repeats() bool {
	return among("predecessors successors link_type lag resources quantity", string(f))
}

func readHeader(r row, named map[string]string) header {
	var columns []column
	for k := range r.cells {
		columns = append(columns, readColumn(r.text(k)))
	}
	return newHeader(columns, named)
}

func newHeader(columns []column, named map[string]string) header {
	h := header{columns: columns, of: map[field]int{}}
	for len(h.columns) > 0 && h.columns[len(h.columns)-1].title == "" {
		h.columns = h.columns[:len(h.columns)-1]
	}
	h.recognise()
	h.setAside(named)
	overruled := map[field]bool{}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		f := field(name)
		k := h.find(named[name])
		if k >= 0 && !f.isList() {
			if own := h.columns[k].field; own == fieldStart && f == fieldRelease || own == fieldFinish && f == fieldDue {
				h.of[own] = k // it still holds the stored dates
			}
			h.columns[k].field = f
			h.columns[k].rank = rankNamed
			h.of[f] = k
		}
		overruled[f] = overruled[f] || k >= 0 || named[name] == ""
		if k >= 0 && (f == fieldDeviation || f == fieldWorst) {
			overruled[fieldDeviation] = true
			overruled[fieldWorst] = true
		}
	}
	for k, c := range h.columns {
		if overruled[c.field] && c.rank != rankNamed {
			h.columns[k].overruled = true
		} else if taken, seen := h.of[c.field]; c.field != "" && (!seen || c.rank < h.columns[taken].rank) {
			h.of[c.field] = k
		}
	}
	if !h.has(fieldDuration) && h.has(fieldRemaining) && !overruled[fieldDuration] {
		h.of[fieldDuration] = h.at(fieldRemaining)
	}
	if !h.has(fieldPredecessors) && !overruled[fieldPredecessors] {
		h.linkByUniqueID(overruled[fieldID])
	}
	return h
}

// linkByUniqueID takes the links from MS Project's "Unique ID Predecessors".
// They count in the column "Unique ID", so that one gives the ids, unless
// --column has fixed another.
func (h header) linkByUniqueID(idFixed bool) {
	ids, links := h.find("Unique ID"), h.find("Unique ID Predecessors")
	if ids < 0 || links < 0 || h.columns[links].field != "" || idFixed && h.at(fieldID) != ids {
		return
	}
	h.columns[ids].rank = rankNamed
	h.of[fieldID] = ids
	h.columns[links].field = fieldPredecessors
	h.of[fieldPredecessors] = links
}

// find returns the column with the given title, or -1.
func (h header) find(title string) int {
	key := Key(title)
	if k := slices.IndexFunc(h.columns, func(c column) bool { return c.title == title || c.alias == title }); title != "" && k >= 0 {
		return k
	}
	return slices.IndexFunc(h.columns, func(c column) bool { return key != "" && c.key == key })
}

// keyed returns the column with the likeliest of some stems, or -1.
func (h header) keyed(stems string) int {
	for stem := range strings.FieldsSeq(stems) {
		if k := slices.IndexFunc(h.columns, func(c column) bool { return c.stem == stem }); k >= 0 {
			return k
		}
	}
	return -1
}

// every returns the columns that may hold a field.
func (h header) every(f field) (columns []int) {
	for k, c := range h.columns {
		if c.field == f && !c.overruled {
			columns = append(columns, k)
		}
	}
	return columns
}

// companion returns the column of field f that qualifies column k, as "Lag 2"
// does "Predecessor 2": the only one, or else the one at the same place in its series.
func (h header) companion(k int, series []int, f field) int {
	companions := h.every(f)
	number := func(k int) string { return h.columns[k].stem[len(unnumbered(h.columns[k].stem)):] }
	if at := slices.IndexFunc(companions, func(c int) bool { return number(c) != "" && number(c) == number(k) }); at >= 0 {
		return companions[at]
	}
	switch at := slices.Index(series, k); {
	case len(companions) == len(series) && at >= 0:
		return companions[at]
	case h.has(f) && number(h.at(f)) == "":
		return h.at(f)
	}
	return -1
}

// at returns the column of a field, or -1.
func (h header) at(f field) int {
	if k, found := h.of[f]; found {
		return k
	}
	return -1
}

func (h header) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return h.at(f) >= 0 })
}

func (h header) score() int {
	if h.has(fieldDuration) {
		return len(h.of) + 1
	}
	return len(h.of)
}

// hasDates reports whether the columns give a start and a finish.
func (h header) hasDates() bool { return h.has(fieldStart) && h.has(fieldFinish, fieldDue) }

// titles lists the columns for a message.
func (h header) titles() string {
	var titles []string
	for _, c := range h.columns[:min(len(h.columns), 20)] {
		titles = append(titles, fmt.Sprintf("%.40q", c.title))
	}
	return strings.Join(titles, ", ")
}

// findHeader returns the row near the top that names the most fields.
func findHeader(s *Sheet, named map[string]string) header {
	var best header
	for k, r := range s.rows[:min(len(s.rows), headerRows)] {
		if h, ok := readPrimaveraHeader(s, k, named); ok {
			return h
		}
		if h := readHeader(r, named); k == 0 || h.score() > best.score() {
			best = h
			best.index = k
		}
	}
	// Titles that are merged downwards share the header with the finer ones beside them.
	next := best.index + 1
	if next < len(s.rows) && best.has(fieldDuration) && slices.Contains(s.rows[next].Continued, best.at(fieldDuration)) {
		titles := row{cells: make([]string, max(len(s.rows[next].cells), len(best.columns)))}
		for k := range titles.cells {
			titles.cells[k] = cmp.Or(s.rows[next].text(k), s.rows[next-1].text(k))
		}
		best = readHeader(titles, named)
		best.index = next
	}
	return best
}

// checkRepeats refuses two columns with an equal claim to one field.
func (h header) checkRepeats() error {
	for k, c := range h.columns {
		informs := among("status type finish calendar", string(c.field)) // the second is warned of
		if taken := h.at(c.field); taken >= 0 && taken != k && c.rank == h.columns[taken].rank && !c.field.repeats() && !informs {
			choice := naming(c.field).Among([]string{h.columns[taken].title, c.title})
			return fmt.Errorf("the columns %q and %q both look like the %s; %w", h.columns[taken].title, c.title, c.field,
				advice.New("rename one, or choose with {}", choice))
		}
	}
	return nil
}

// setAside takes their fields from the columns that --column lists as ignored or as demands.
func (h header) setAside(named map[string]string) {
	for _, list := range []field{fieldDemands, fieldIgnored} {
		for title := range strings.SplitSeq(named[string(list)], ",") {
			if k := h.find(trim(title)); k >= 0 {
				h.columns[k].field = ""
				h.columns[k].ignored = list == fieldIgnored
				h.columns[k].listed = list == fieldDemands
			}
		}
	}
}

func (h *header) forgetRecentTitles(named map[string]string) {
	for k := range h.columns {
		if c := &h.columns[k]; c.recent {
			c.field = ""
		}
	}
	h.of = newHeader(h.columns, named).of
}
