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
func Repair(p Project, r *anchorplan.Repair) string {
	moved, broken := 0, 0
	for _, t := range r.Tasks {
		if t.Delay > 0 {
			moved++
			if t.Anchored {
				broken++
			}
		}
	}
	var text page
	text.linef("%s: %s late", r.Project, phrase.Count(r.Late, "task"))
	text.WriteString("\n")
	text.factf("Finish", "%s", p.finish(r.Makespan, r.Finish))
	text.factf("Guaranteed finish", "%s, %s", p.finish(r.WorstCaseMakespan, r.WorstCaseFinish), p.condition(r.Budget))
	if r.Covered {
		text.factf("Guarantee", "covers this scenario")
	} else {
		text.factf("Guarantee", "does NOT cover this scenario: %s", r.Reason)
	}
	text.factf("Starts moved", "%d of %d, including %s", moved, p.open, phrase.Count(broken, "guaranteed start"))

	order := p.byStart(func(j int) project.Decimal { return r.Tasks[j].Start })
	rows := make([][]string, len(order))
	for k, j := range order {
		t := r.Tasks[j]
		start, end := p.dates(j, t.Start, t.Finish, t.StartDate, t.FinishDate)
		delay := "+" + t.Delay.String()
		if !p.plain {
			delay = "from " + p.startDate(t.Start-t.Delay, "")
		}
		note := when(t.Anchored && t.Delay > 0, "guaranteed start missed") +
			when(t.Overdue, "  overdue") + when(t.ShortOf != "", "  short of "+t.ShortOf)
		rows[k] = []string{
			t.ID, p.Tasks[j].Name, start, end, when(t.Overrun > 0, "+"+p.work(t.Overrun)), when(t.Delay > 0, delay),
			p.state(j, t.Anchored), strings.TrimSpace(note),
		}
	}
	text.WriteString("\n" + console.Table(append(taskColumns(p),
		console.Column{Title: "Overrun", Right: true}, console.Column{Title: "Moved", Right: true},
		console.Column{Title: "Guaranteed"}, console.Column{Title: "Note"},
	), rows))
	return text.String()
}
