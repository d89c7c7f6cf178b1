package report

import (
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/project"
)

// A warningView is a warning in short sentences, with its cases apart.
type warningView struct{ Text, Cases string }

func warningViews(lists ...[]project.Warning) (views []warningView) {
	for _, w := range distinct(lists...) {
		cases := strings.TrimPrefix(w.String(), w.Message)
		views = append(views, warningView{claims.Sentence(clauses(w.Message)...), strings.TrimSpace(cases)})
	}
	return views
}

// clauses cuts a message at each semicolon and before each ", so", outside parentheses and quotes.
func clauses(message string) (list []string) {
	var from, depth int
	quoted := false
	for at, r := range message {
		joint := strings.HasPrefix(message[at:], "; ") || strings.HasPrefix(message[at:], ", so ")
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case r == '(':
			depth++
		case r == ')':
			depth--
		case joint && depth == 0:
			list = append(list, message[from:at])
			from = at + len("; ")
		}
	}
	return append(list, strings.TrimSuffix(message[from:], "."))
}

// distinct joins lists of warnings and keeps each warning once. It leaves out their advice,
// which is for the planner, who has seen it, and not for the readers of a page.
func distinct(lists ...[]project.Warning) []project.Warning {
	var all []project.Warning
	place := map[project.Warning]int{}
	for _, w := range slices.Concat(lists...) {
		advice := w.Advice
		w.Advice = project.Advice{} // a plan from an earlier release has the same words without it
		if _, seen := place[w]; !seen {
			place[w] = len(all)
			all = append(all, w)
		}
		shown := &all[place[w]]
		shown.Message = advice.Omit(shown.Message)
		shown.Example = advice.Omit(shown.Example)
	}
	return all
}
