package bench

import (
	"fmt"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// BenchmarkSimulate plays 10,000 runs of 2,000 tasks, with the check of the plan that comes first.
func BenchmarkSimulate(b *testing.B) {
	for _, calendars := range []string{"1", "2"} {
		b.Run("calendars="+calendars, func(b *testing.B) {
			p, err := generate.Project(generate.Spec{Tasks: 2000, NC: 1.5, RF: 0.5, RS: 0.2, Seed: 1})
			check(b, err)
			p.Calendar = &project.Calendar{Start: "2027-03-01"}
			if calendars == "2" {
				p.Calendars = map[string]*project.Calendar{"weekend": {Week: map[string][]string{"fri": {"08:00-16:00"}, "sat": {"08:00-16:00"}}}}
				for j := 0; j < len(p.Tasks); j += 10 {
					p.Tasks[j].Calendar = "weekend"
				}
			}
			plan, err := anchorplan.Solve(b.Context(), p, anchorplan.Options{Problem: project.Adjustable, Method: anchorplan.BestRule})
			check(b, err)
			for b.Loop() {
				_, err := anchorplan.Simulate(b.Context(), p, plan, anchorplan.SimulateOptions{})
				check(b, err)
			}
		})
	}
}

// BenchmarkSimulateRisks is the same with observed overruns, and 50 risks that each delay 40 tasks.
func BenchmarkSimulateRisks(b *testing.B) {
	p, err := generate.Project(generate.Spec{Tasks: 2000, NC: 1.5, RF: 0.5, RS: 0.2, Seed: 1})
	check(b, err)
	delay := project.Delay{Least: 10 * project.One, Likeliest: 20 * project.One, Greatest: 50 * project.One, Percent: true}
	for k, tasks := range slices.Collect(slices.Chunk(p.Tasks, 40))[:50] {
		risk := project.Risk{ID: fmt.Sprint(k), Chance: 0.2, Delay: delay}
		for _, t := range tasks {
			risk.Tasks = append(risk.Tasks, t.ID)
		}
		p.Risks = append(p.Risks, risk)
	}
	plan, err := anchorplan.Solve(b.Context(), p, anchorplan.Options{Problem: project.Adjustable, Method: anchorplan.BestRule})
	check(b, err)
	for b.Loop() {
		_, err := anchorplan.Simulate(b.Context(), p, plan, anchorplan.SimulateOptions{Distribution: project.Observed})
		check(b, err)
	}
}
