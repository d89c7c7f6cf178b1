package view

import (
	"strings"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// Repair describes a repaired schedule: its finish, whether the guarantee covers
// it, and then its tasks in the order of their starts.
func Repair(p *project.Project, r *anchorplan.Repair) string {
	moved, broken := 0, 0
	for _, t := range r.Tasks {
		if t.Delay > 0 {
			if moved++; t.Anchored {
				broken++
			}
		}
	}
	var text page
	text.linef("%s: %s late", r.Project, phrase.Count(r.Late, "task"))
	text.WriteString("\n")
	text.factf("Finish", "%s", finish(p, r.Makespan))
	text.factf("Guaranteed finish", "%s, %s", finish(p, r.WorstCaseMakespan), phrase.Condition(r.Budget, len(r.Tasks)))
	if r.Covered {
		text.factf("Guarantee", "covers this scenario")
	} else {
		text.factf("Guarantee", "does NOT cover this scenario: %s", r.Reason)
	}
	text.factf("Starts moved", "%d of %d, including %s", moved, len(r.Tasks), phrase.Count(broken, "guaranteed start"))

	order := sortedBy(len(r.Tasks), func(j int) project.Decimal { return r.Tasks[j].Start })
	rows := make([][]string, len(order))
	for k, j := range order {
		t := r.Tasks[j]
		start, end := dates(p, t.Start, t.Finish-t.Start)
		rows[k] = []string{
			t.ID, p.Tasks[j].Name, start, end, when(t.Overrun > 0, "+"+t.Overrun.String()), when(t.Delay > 0, "+"+t.Delay.String()),
			when(t.Anchored, "yes"), strings.TrimSpace(when(t.Anchored && t.Delay > 0, "guaranteed start missed") + when(t.Overdue, "  overdue")),
		}
	}
	text.WriteString("\n" + console.Table(append(taskColumns(p),
		console.Column{Title: "Overrun", Right: true}, console.Column{Title: "Moved", Right: true},
		console.Column{Title: "Guaranteed"}, console.Column{Title: "Note"},
	), rows))
	return text.String()
}
