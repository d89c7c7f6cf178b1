package draft

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/selector"
	"github.com/anchorplan/anchorplan/project"
)

// A selection finds the tasks that a cell names.
type selection struct {
	tasks *selector.Tasks
	known map[string]bool
	// below gives the IDs of the tasks under each summary, by its ID.
	below map[string][]string
}

func selectionOf(p *project.Project) *selection {
	s := &selection{tasks: selector.Of(p), known: map[string]bool{}}
	for j := range p.Tasks {
		s.known[p.Tasks[j].ID] = true
	}
	return s
}

// selection knows the rows by what Build will make of their phases and resources.
func (d *Draft) selection() *selection {
	view := new(project.Project)
	below := map[string][]string{}
	rows := d.positions()
	for k, at := range rows {
		r := &d.Rows[k]
		if at.summary || at.leftOut {
			continue
		}
		t := project.Task{ID: r.ID, Name: r.Name, Phases: r.Phases, Uses: map[string]project.Decimal{}}
		for _, use := range r.Uses {
			t.Uses[d.Resources[use.Resource].Name] = 1
		}
		var above []string
		for parent := at.parent; parent >= 0 && len(above) < limits.Nesting; parent = rows[parent].parent {
			summary := &d.Rows[parent]
			above = append(above, cmp.Or(summary.Name, summary.ID))
			below[summary.ID] = append(below[summary.ID], r.ID)
		}
		slices.Reverse(above)
		if above != nil {
			t.Phases = above
		}
		for title, value := range r.cells {
			if t.Phases == nil && strings.EqualFold(title, PhaseTitle) {
				t.Phases = strings.SplitN(value, PhaseSeparator, limits.Nesting)
			}
		}
		view.Tasks = append(view.Tasks, t)
	}
	s := selectionOf(view)
	s.below = below
	return s
}

// find returns the IDs that a list of terms stands for. A name may itself hold a separator.
func (s *selection) find(cell string) ([]string, error) {
	if s.known[cell] {
		return []string{cell}, nil
	}
	var terms []string
	listed := splitTerms(cell)
	for _, term := range listed {
		terms = append(terms, s.expand(term)...)
	}
	ids, err := s.tasks.IDs(terms...)
	if err != nil && len(listed) > 1 || len(listed) == 0 {
		whole, errWhole := s.tasks.IDs(cell)
		if errWhole != nil {
			return nil, cmp.Or(err, errWhole)
		}
		return whole, nil
	}
	return ids, err
}

// expand replaces a summary's ID by those of its tasks, and splits IDs that only spaces set apart.
func (s *selection) expand(term string) []string {
	parts := strings.Fields(term)
	under := s.below[strings.TrimPrefix(term, "wbs:")]
	switch {
	case s.known[term]:
	case under != nil:
		return under
	case !slices.ContainsFunc(parts, func(id string) bool { return !s.known[id] }):
		return parts
	}
	return []string{term}
}

const separators = ";,|\n"

// splitTerms cuts a list at the separators that stand outside quotation marks.
func splitTerms(cell string) (terms []string) {
	for cell = strings.TrimSpace(cell); cell != ""; cell = strings.TrimSpace(cell) {
		term, rest, quoted := cutQuoted(cell)
		if !quoted {
			end := strings.IndexAny(cell+";", separators)
			term = strings.TrimSpace(cell[:end])
			rest = cell[min(end+1, len(cell)):]
		}
		if term != "" {
			terms = append(terms, term)
		}
		cell = rest
	}
	return terms
}

func cutQuoted(text string) (term, rest string, quoted bool) {
	for at := 1; text[0] == '"' && at < len(text); at++ {
		if strings.HasPrefix(text[at:], `""`) {
			at++
		} else if text[at] == '"' {
			return strings.ReplaceAll(text[1:at], `""`, `"`), text[at+1:], true
		}
	}
	return "", "", false
}

// Term writes an ID for a list of tasks.
func Term(id string) string {
	if !strings.ContainsAny(id, separators+`"`) {
		return id
	}
	return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
}

// NamesMany reports whether a cell has the signs of a list, a pattern, a branch or a resource.
func NamesMany(cell string) bool { return strings.ContainsAny(cell, separators+"*?:") }
