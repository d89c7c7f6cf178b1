package view

import (
	"encoding/csv"
	"io"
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
	showWeight := p.weighted()
	rows := make([][]string, len(points))
	for k, plan := range points {
		deadline := deadlineOf(plan)
		rows[k] = []string{
			when(p.plain, deadline.String()), when(p.Calendar != nil, p.resolved.FormatFinish(deadline)), p.laterBy(deadlineOf(first), deadline),
			strconv.Itoa(p.guaranteed(plan)), when(showWeight, plan.Objective.String()),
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

// WriteFrontierCSV writes one row for each point. The date is empty without a calendar.
func WriteFrontierCSV(w io.Writer, p Project, points []*project.Plan) error {
	rows := [][]string{{"deadline", "date", "anchored", "objective", "bound", "status", "worst_case_makespan", "baseline_makespan"}}
	for _, plan := range points {
		deadline := deadlineOf(plan)
		rows = append(rows, []string{
			deadline.String(), when(p.Calendar != nil, p.resolved.FormatFinish(deadline)), strconv.Itoa(p.guaranteed(plan)), plan.Objective.String(),
			plan.Bound.String(), string(plan.Status), plan.WorstCaseMakespan.String(), plan.BaselineMakespan.String(),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func deadlineOf(plan *project.Plan) project.Decimal {
	if plan.Deadline == nil {
		return plan.WorstCaseMakespan
	}
	return *plan.Deadline
}
