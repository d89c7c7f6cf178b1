package view

import (
	"slices"
	"strconv"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// Frontier tabulates the points of a frontier. It is empty if there is no plan.
func Frontier(p Project, points []*project.Plan) string {
	first := points[0]
	if !first.Found() {
		return ""
	}
	var text page
	text.linef("%s: guaranteed starts of %s by deadline, %s", first.Project, phrase.Count(p.open, "task"), p.condition(first.Budget))
	text.linef("Assumed: %s", Assumptions(p, first))
	showWeight := p.claims(first).Weighted()
	rows := make([][]string, len(points))
	for k, plan := range points {
		c, date := p.claims(plan), ""
		if p.Calendar != nil {
			date = c.DeadlineDate()
		}
		rows[k] = []string{
			when(p.plain, c.DeadlineTime().String()), date, p.laterBy(p.claims(first).DeadlineTime(), c.DeadlineTime()),
			strconv.Itoa(c.Guaranteed()), when(showWeight, plan.Objective.String()),
			when(plan.Status != project.Optimal, plan.Bound.String()), string(plan.Status),
		}
	}
	text.WriteString("\n" + console.Table([]console.Column{
		{Title: "Deadline", Right: true}, {Title: "Date"}, {Title: "Later by", Right: true}, {Title: "Guaranteed starts", Right: true},
		{Title: "Weight", Right: true}, {Title: "At most", Right: true}, {Title: "Status"},
	}, rows))
	if slices.ContainsFunc(points, func(plan *project.Plan) bool { return plan.Status != project.Optimal }) {
		text.WriteString("\nNot every point is proven best. A longer --time-limit may raise them, and find more between.")
	}
	text.WriteString("\n'solve --deadline D' gives the plan for one of these deadlines.\n")
	return text.String()
}

// laterBy words the distance between two finishes, on the clock where numbers mean nothing.
func (p Project) laterBy(first, second project.Decimal) string {
	if p.plain {
		return "+" + (second - first).String()
	}
	from, _ := p.resolved.FinishDate(first)
	to, _ := p.resolved.FinishDate(second)
	return "+" + phrase.Elapsed(from, to)
}
