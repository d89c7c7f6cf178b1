package table

import (
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/project"
)

func (c column) describes() bool {
	parts := c.titleWords()
	return c.field == "" && len(parts) > 0 && describingWords.has(parts[len(parts)-1])
}

// carryColumns passes on the unread columns that describe the tasks: those that say so by
// their title, and those of text whose title means nothing to us.
func (t *taskRows) carryColumns() {
	var titles []string
	for k, c := range t.columns {
		unknown := c.field == "" && c.title != "" && !c.isHarmless() && !t.isNumeric(k) && !t.holdsOnly(k, t.isDate)
		settled := t.rolesOf(k) != nil || c.ignored || c.overruled || t.doubts[k] != ""
		if settled || !c.describes() && !unknown || slices.Contains(titles, c.title) {
			continue
		}
		titles = append(titles, c.title)
		if t.solved() || c.describes() { // any other may have been meant to count, so it keeps its warning
			t.use(k, reading.Carried)
		}
		for at, r := range t.body {
			t.Carry(&t.Rows[at], c.title, r.value(k))
		}
	}
}

// carriedColumns returns the phases and the carried columns. A title that would be read back as
// something else gains a word that makes it harmless.
func (l *Layout) carriedColumns() (columns []Column) {
	p := l.read
	add := func(title string, value func(j int) string) {
		numbers, filled := 0, 0
		for j := range p.Tasks {
			if text := value(j); text != "" {
				filled++
				if _, isTask := l.s.Index[text]; isTask || isAmount(text) {
					numbers++
				}
			}
		}
		c := readColumn(title)
		if !c.describes() && (c.field != "" || c.capacity != "" || c.isHarmless() || numbers > 0) ||
			slices.ContainsFunc(l.s.Resources, namedAs(title)) {
			title = strings.NewReplacer("(", "", ")", "", "[", "", "]", "").Replace(title) + " label"
		}
		for slices.ContainsFunc(columns, func(c Column) bool { return c.Title == title }) {
			title += " label"
		}
		if filled > 0 {
			columns = append(columns, Column{title, func(j int) Cell { return Cell{Text, value(j)} }})
		}
	}
	add(draft.PhaseTitle, func(j int) string { return strings.Join(p.Tasks[j].Phases, draft.PhaseSeparator) })
	for _, c := range p.Carried {
		add(c.Title, func(j int) string { return c.Values[p.Tasks[j].ID] })
	}
	return columns
}

func namedAs(title string) func(project.Resource) bool {
	return func(r project.Resource) bool { return foldName(r.ID) == foldName(title) }
}
