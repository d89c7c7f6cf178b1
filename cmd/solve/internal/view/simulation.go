package view

import (
	"fmt"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// Simulation describes how a plan fares under random overruns: its finish, and then its open
// tasks in the order of their starts.
func Simulation(p Project, plan *project.Plan, s *anchorplan.Simulation) string {
	var text page
	text.linef("%s: %s", s.Project, phrase.Count(s.Runs, "run"))
	text.WriteString("\n")
	text.factf("Guaranteed finish", "%s, %s", p.finish(s.WorstCaseMakespan, s.WorstCaseFinish), p.condition(s.Budget))
	text.odds(s, p)
	for _, percent := range []string{"50", "80", "95"} {
		finish := p.finish(estimate(s.Percentiles[percent]), s.PercentileDates[percent])
		if ends := s.PercentileIntervals[percent]; ends[0] != ends[1] {
			finish += fmt.Sprintf(", between %s and %s", p.finishDate(estimate(ends[0]), ""), p.finishDate(estimate(ends[1]), ""))
		}
		text.factf(percent+"% finish by", "%s", finish)
	}
	if s.IntoPeriod > 0 {
		text.factf("Periods", "%s", claims.IntoPeriod(s.IntoPeriod))
	}
	if s.Stranded > 0 {
		text.factf("Stranded", "%s", claims.Stranded(s.Stranded))
	}
	text.factf("Sampling error", "ranges are at 95%% confidence; each share below is within %.1f points", simulate.Points(s.TaskMargin))
	text.WriteString(schedules(p, s) + savings(p, s))
	if hint := bufferHint(p, s); hint != "" {
		text.WriteString("\n" + hint + "\n")
	}

	planned := make(map[string]project.PlannedTask, len(plan.Tasks))
	for _, t := range plan.Tasks {
		planned[t.ID] = t
	}
	var rows [][]string
	for _, j := range p.byStart(func(j int) project.Decimal { return planned[p.Tasks[j].ID].Start }) {
		if figures, t := s.Tasks[j], planned[p.Tasks[j].ID]; !figures.Done {
			rows = append(rows, []string{
				t.ID, p.Tasks[j].Name, p.startDate(t.Start, t.StartDate), p.state(j, t.Anchored),
				simulate.Percent(figures.OnTime), simulate.Percent(figures.Critical),
			})
		}
	}
	text.WriteString("\n" + console.Table(append(taskColumns(p)[:3],
		console.Column{Title: "Guaranteed"}, console.Column{Title: "Starts on time", Right: true}, console.Column{Title: "Critical", Right: true},
	), rows))
	return text.String()
}
