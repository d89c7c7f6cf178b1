package draft

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
)

// MarkTitle is the title of the text field that holds a task's Mark. A long one goes on
// in fields whose titles end in 2, 3 and so on.
const MarkTitle = "anchorplan changes"

// fieldLength is the most text that MS Project and P6 keep in a field.
const fieldLength = 255

// A Mark says what was changed on a task when a plan was written back into a planner's
// file, so that the next reading can set it aside. It names tasks by the ids that last
// when the tool opens and saves the file.
type Mark struct {
	Guaranteed bool     // for the planner to see
	After      []string // the predecessors that were added
	Set, Was   Setting  // the constraint that was written, and the one that it replaced
	// Replaced lists the links that gave way to added ones, in the format's own notation.
	Replaced []string
	// Cleared is the levelling delay or the expected finish that was taken away, as the file wrote it.
	Cleared string
}

// A Setting is a constraint as a file writes it. The zero value is none.
type Setting struct{ Type, Date string }

// Fields returns the text of m, in ASCII and cut to the length of a field.
func (m Mark) Fields() (fields []string) {
	var parts []string
	add := func(key string, values ...string) {
		if strings.Join(values, "") == "" {
			return
		}
		escaped := make([]string, len(values))
		for k, value := range values {
			escaped[k] = url.PathEscape(value)
		}
		parts = append(parts, key+"="+strings.Join(escaped, ","))
	}
	if m.Guaranteed {
		parts = append(parts, "guaranteed")
	}
	add("set", m.Set.Type, m.Set.Date)
	add("was", m.Was.Type, m.Was.Date)
	add("after", m.After...)
	add("replaced", m.Replaced...)
	add("cleared", m.Cleared)
	for field := range slices.Chunk([]byte(strings.Join(parts, ";")), fieldLength) {
		fields = append(fields, string(field))
	}
	return fields
}

// ParseMark reads the text of a mark's fields, in order. It skips what it does not know.
func ParseMark(fields []string) (m Mark) {
	for part := range strings.SplitSeq(strings.Join(fields, ""), ";") {
		key, list, _ := strings.Cut(part, "=")
		values := strings.Split(list, ",")
		for k, value := range values {
			values[k], _ = url.PathUnescape(value) // a damaged value names nothing
		}
		switch {
		case key == "guaranteed":
			m.Guaranteed = true
		case key == "after":
			m.After = values
		case key == "replaced":
			m.Replaced = values
		case key == "cleared":
			m.Cleared = values[0]
		case key == "set" && len(values) == 2:
			m.Set = Setting{values[0], values[1]}
		case key == "was" && len(values) == 2:
			m.Was = Setting{values[0], values[1]}
		}
	}
	return m
}

// TakeAfter reports whether the link from a task was added, and strikes it off, so that
// a second link between the two counts as the planner's.
func (m *Mark) TakeAfter(id string) bool {
	k := slices.Index(m.After, id)
	if k >= 0 {
		m.After = slices.Delete(m.After, k, k+1)
	}
	return k >= 0
}

// MarkField returns the title of the field for part k of a mark, counted from 0.
func MarkField(k int) string {
	if k == 0 {
		return MarkTitle
	}
	return MarkTitle + " " + strconv.Itoa(k+1)
}

// SetAside notes that the links and constraints of an earlier plan were not read. The file's
// stored dates may be that plan's, so they are no evidence.
func (d *Draft) SetAside(links, constraints int) {
	if links+constraints > 0 {
		d.Solved = true
		d.Sources = append(d.Sources,
			"it without the "+phrase.Count(links, "link")+" and "+phrase.Count(constraints, "constraint")+" of an earlier plan")
	}
}
