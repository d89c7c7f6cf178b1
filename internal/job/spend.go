package job

import (
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/project"
)

func (r *Request) spendFrontier(ctx context.Context, in Input, began time.Time) (*Frontier, error) {
	points, err := anchorplan.SpendFrontier(ctx, in.Project, r.Spend, r.optionsSince(began))
	if err != nil {
		return nil, err
	}
	stocks := in.Resolved.Consumed
	at := slices.IndexFunc(stocks, func(stock project.Resource) bool { return stock.ID == r.Spend })
	if at < 0 {
		at = slices.IndexFunc(stocks, func(stock project.Resource) bool { return strings.EqualFold(stock.ID, r.Spend) })
	}
	return &Frontier{"anchorplan/frontier/1", points[0].Project, stocks[at].ID, points, in, r.RunsBeside(in.Project)}, nil
}

// writeSpendCSV writes one row for each point, with the modes in which it differs from the one before.
func writeSpendCSV(w io.Writer, f *Frontier) error {
	rows := [][]string{{"spend", "worst_case_makespan", "date", "bound", "status", "changes"}}
	var previous *project.Plan
	for _, plan := range f.Points {
		c, date := claims.Of(f.in.Project, f.in.Resolved, plan), ""
		if f.in.Project.Calendar != nil {
			date = c.DeadlineDate()
		}
		changes := strings.Join(c.Changes(previous), "; ")
		if changes != "" && strings.ContainsAny(changes[:1], "=+-@\t\r") { // a spreadsheet would take it for a formula
			changes = "'" + changes
		}
		rows = append(rows, []string{
			plan.Consumed[f.Spend].String(), plan.WorstCaseMakespan.String(), date, plan.Bound.String(), string(plan.Status), changes,
		})
		previous = plan
	}
	return csv.NewWriter(w).WriteAll(rows)
}
