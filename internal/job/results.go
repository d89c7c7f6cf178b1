package job

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/format/planfile"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// PlanFormats lists the formats in which a plan can be written, by extension without the dot.
func PlanFormats() []string { return planfile.Formats() }

// Odds says how often the guaranteed finish of a new plan holds. It is nil if there is no plan, or if ctx ends first.
func (r *Request) Odds(ctx context.Context, in Input, plan *project.Plan) (*anchorplan.Simulation, error) {
	if !plan.Found() {
		return nil, nil
	}
	runs := r.RunsBeside(in.Project)
	if plan.Confidence != nil { // it records its odds, whatever the number of runs
		ctx = context.WithoutCancel(ctx)
		runs.Runs = min(runs.Runs, plan.Confidence.Runs)
	}
	odds, err := anchorplan.Odds(ctx, in.Project, plan, runs)
	if ended(ctx) {
		return nil, nil
	}
	return odds, err
}

// A Frontier is the trade-off between deadline and guaranteed starts. It marshals to frontier JSON.
type Frontier struct {
	Format  string          `json:"format"`
	Project string          `json:"project"`
	Points  []*project.Plan `json:"points"`

	in   Input
	runs anchorplan.SimulateOptions
}

// Frontier finds one within the time limit, which counts from began.
func (r *Request) Frontier(ctx context.Context, in Input, began time.Time) (*Frontier, error) {
	points, err := anchorplan.Frontier(ctx, in.Project, r.optionsSince(began))
	if err != nil {
		return nil, err
	}
	return &Frontier{"anchorplan/frontier/1", points[0].Project, points, in, r.RunsBeside(in.Project)}, nil
}

// FrontierWriters returns the writer of each format, by extension without the dot.
func FrontierWriters() map[string]func(io.Writer, *Frontier) error {
	return map[string]func(io.Writer, *Frontier) error{
		"json": func(w io.Writer, f *Frontier) error { return json.NewEncoder(w).Encode(f) },
		"csv":  writeFrontierCSV,
		"html": func(w io.Writer, f *Frontier) error {
			return report.Options{Runs: simulate.Options(f.runs)}.WriteFrontier(w, f.in.Project, f.Points)
		},
	}
}

// writeFrontierCSV writes one row for each point. The date is empty without a calendar.
func writeFrontierCSV(w io.Writer, f *Frontier) error {
	rows := [][]string{{"deadline", "date", "anchored", "objective", "bound", "status", "worst_case_makespan", "baseline_makespan"}}
	for _, plan := range f.Points {
		c := claims.Of(f.in.Project, f.in.Resolved, plan)
		deadline, date := c.DeadlineTime(), ""
		if f.in.Project.Calendar != nil {
			date = c.DeadlineDate()
		}
		rows = append(rows, []string{
			deadline.String(), date, strconv.Itoa(c.Guaranteed()), plan.Objective.String(),
			plan.Bound.String(), string(plan.Status), plan.WorstCaseMakespan.String(), plan.BaselineMakespan.String(),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
