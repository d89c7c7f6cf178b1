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
func Frontier(p *project.Project, points []*project.Plan) string {
	first := points[0]
	if !first.Found() {
		return ""
	}
	var text page
	text.linef("%s: guaranteed starts of %s by deadline, %s", first.Project, phrase.Count(len(p.Tasks), "task"), phrase.Condition(first.Budget, len(p.Tasks)))
	text.linef("Assumed: %s", assumptions(p, first))
	showWeight := weighted(p)
	rows := make([][]string, len(points))
	for k, plan := range points {
		deadline := deadlineOf(plan)
		rows[k] = []string{
			deadline.String(), when(p.Calendar != nil, p.FormatFinish(deadline)), "+" + (deadline - deadlineOf(first)).String(),
			strconv.Itoa(anchored(plan)), when(showWeight, plan.Objective.String()),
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

// WriteFrontierCSV writes one row for each point. The date is empty without a calendar.
func WriteFrontierCSV(w io.Writer, p *project.Project, points []*project.Plan) error {
	rows := [][]string{{"deadline", "date", "anchored", "objective", "bound", "status", "worst_case_makespan", "baseline_makespan"}}
	for _, plan := range points {
		deadline := deadlineOf(plan)
		rows = append(rows, []string{
			deadline.String(), when(p.Calendar != nil, p.FormatFinish(deadline)), strconv.Itoa(anchored(plan)), plan.Objective.String(),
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
