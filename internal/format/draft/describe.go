package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// The title of the column that holds each task's phases, and what stands between them.
const (
	PhaseTitle     = "Phase"
	PhaseSeparator = " > "
)

// carriedLength is the most characters of a carried value. The rest gives way to an ellipsis.
const carriedLength = 1000

// Carry notes what a column that only describes the tasks says of a row.
func (d *Draft) Carry(r *Row, title, value string) {
	value = strings.TrimSpace(value)
	if value == "" {
		return
	}
	if short := fmt.Sprintf("%.*s", carriedLength, value); len(short) < len(value) {
		value = short + "…"
	}
	if !slices.Contains(d.carried, title) {
		d.carried = append(d.carried, title)
	}
	if r.cells == nil {
		r.cells = map[string]string{}
	}
	r.cells[title] = value
}

// describe gives the project its carried columns, and each task its phases. A summary passes
// its values down to the rows that have none. Without an outline, a column of phases stands in.
func (b *builder) describe() {
	outlined := false
	for k := range b.Rows {
		r := &b.Rows[k]
		if parent := b.nodes[k].parent; parent >= 0 {
			above := &b.Rows[parent]
			r.Phases = append(slices.Clip(above.Phases), cmp.Or(above.Name, above.ID))
			for title, value := range above.cells {
				b.Carry(r, title, cmp.Or(r.cells[title], value))
			}
		}
		outlined = outlined || r.Phases != nil
	}
	for j, k := range b.rowOf {
		b.project.Tasks[j].Phases = b.Rows[k].Phases
	}
	for _, title := range b.carried {
		column := project.Column{Title: title, Values: map[string]string{}}
		for j, k := range b.rowOf {
			if value := b.Rows[k].cells[title]; value != "" && !outlined && strings.EqualFold(title, PhaseTitle) {
				b.project.Tasks[j].Phases = strings.SplitN(value, PhaseSeparator, limits.Nesting)
			} else if value != "" {
				column.Values[b.Rows[k].ID] = value
			}
		}
		if len(column.Values) > 0 {
			b.project.Carried = append(b.project.Carried, column)
		}
	}
}
