package view

import (
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// brokenPromises lists those that are not kept, with the reason for each.
func brokenPromises(p Project, plan *project.Plan) string {
	index := make(map[string]int, len(plan.Tasks))
	for j, t := range plan.Tasks {
		index[t.ID] = j
	}
	var rows [][]string
	for _, promise := range plan.Promises {
		if promise.State == project.Kept {
			continue
		}
		row := []string{promise.ID, "", replay.StateText(promise.State), p.startDate(promise.Start, promise.Date), "", promise.Reason}
		if j, known := index[promise.ID]; known {
			row[1], row[4] = p.Tasks[j].Name, p.startDate(plan.Tasks[j].Start, plan.Tasks[j].StartDate)
		}
		rows = append(rows, row)
	}
	if rows == nil {
		return ""
	}
	numbers := p.Calendar == nil
	return "\n" + console.Table(append(taskColumns(p)[:2],
		console.Column{Title: "Promise"}, console.Column{Title: "Promised", Right: numbers},
		console.Column{Title: "Now", Right: numbers}, console.Column{Title: "Why"},
	), rows)
}
