package view

import (
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// changesLimit is the widest that a list of changes is shown. The CSV and the report have them all.
const changesLimit = 100

// modeCell is the cell of task j in the column Option: its mode, and what it consumes.
func modeCell(p Project, plan *project.Plan, j int) string {
	mode, consumes := plan.Tasks[j].Mode, strings.Join(p.claims(plan).Consumes(j), ", ")
	if mode == "" || consumes == "" {
		return mode + consumes
	}
	return mode + " (" + consumes + ")"
}

// Spending tabulates the points of a frontier of a consumed resource. It is empty if there is no plan.
func Spending(p Project, resource string, points []*project.Plan) string {
	first := points[0]
	if !first.Found() {
		return ""
	}
	var text page
	text.linef("%s: guaranteed finish by %s spent, %s", first.Project, resource, p.condition(first.Budget))
	shared := *first
	shared.Assumptions.Capacities = maps.Clone(first.Assumptions.Capacities)
	delete(shared.Assumptions.Capacities, resource)
	text.linef("Assumed: %s", Assumptions(p, &shared))
	var rows [][]string
	var previous *project.Plan
	for _, plan := range points {
		c, date := p.claims(plan), ""
		if p.Calendar != nil {
			date = c.DeadlineDate()
		}
		sooner := strings.TrimPrefix(p.laterBy(plan.WorstCaseMakespan, first.WorstCaseMakespan), "+")
		rows = append(rows, []string{
			plan.Consumed[resource].String(), when(p.plain, plan.WorstCaseMakespan.String()), date, when(previous != nil, sooner),
			string(plan.Status), strings.Join(c.Changes(previous), "; "),
		})
		previous = plan
	}
	text.WriteString("\n" + console.Table([]console.Column{
		{Title: "Spent", Right: true}, {Title: "Finish", Right: true}, {Title: "Date"}, {Title: "Sooner by", Right: true},
		{Title: "Status"}, {Title: "What changes from the row above", Limit: changesLimit},
	}, rows))
	if slices.ContainsFunc(points, func(plan *project.Plan) bool { return plan.Status != project.Optimal }) {
		text.WriteString("\nNot every point is proven best. A longer --time-limit may improve them, and find more between.")
	}
	text.WriteString("\n'solve --capacity " + phrase.ShellWord(resource+"=N") + "' gives the plan for one of these amounts.\n")
	return text.String()
}
