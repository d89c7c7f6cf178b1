package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// BenchmarkModes solves the first instance of some classes of PSPLIB's multi-mode sets. Command modes has all of them.
func BenchmarkModes(b *testing.B) {
	psplib := os.Getenv("ANCHORPLAN_PSPLIB")
	if psplib == "" {
		b.Skip("set ANCHORPLAN_PSPLIB; the folder modes lies beside that one")
	}
	for _, set := range []string{"j20", "j30"} {
		for _, stock := range []bool{true, false} {
			c := lab.ModeCase{Set: set, Budget: 5, Stock: stock}
			var projects []*project.Project
			for _, class := range []int{10, 13, 21, 29, 38, 45, 53, 61} {
				c.Instance = fmt.Sprintf("%s%d_1", set, class)
				p, err := c.Read(filepath.Dir(psplib))
				check(b, err)
				projects = append(projects, p)
			}
			opts := options(project.Adjustable, c.Budget)
			b.Run(fmt.Sprintf("set=%s/stock=%t", set, stock), func(b *testing.B) { study(b, projects, c.Ask(opts)) })
		}
	}
}

// BenchmarkOptions plans 2,000 tasks, of which 200 have options, for ten times the limit: once with the
// choice, and once with every task in its first mode.
func BenchmarkOptions(b *testing.B) {
	for _, rs := range []float64{0.2, 0.5} {
		open, err := lab.WithOptions(generate.Spec{Tasks: 2000, RS: rs, Seed: 11}, 10)
		check(b, err)
		first := *open
		first.Tasks = slices.Clone(open.Tasks)
		for j := 0; j < len(first.Tasks); j += 10 {
			first.Tasks[j].Mode = first.Tasks[j].Modes[0].ID
		}
		b.Run(fmt.Sprintf("rs=%v/modes=chosen", rs), func(b *testing.B) { timeFirstPlan(b, open) })
		b.Run(fmt.Sprintf("rs=%v/modes=first", rs), func(b *testing.B) { timeFirstPlan(b, &first) })
	}
}

// timeFirstPlan reports when the search first had a plan, and the objective at its end.
func timeFirstPlan(b *testing.B, p *project.Project) {
	opts := options(project.Adjustable, 3)
	opts.TimeLimit *= 10
	for b.Loop() {
		var first time.Duration
		opts.Progress = func(now anchorplan.Progress) {
			if now.Found && first == 0 {
				first = now.Elapsed
			}
		}
		plan, err := anchorplan.Solve(b.Context(), p, opts)
		check(b, err)
		b.ReportMetric(first.Seconds(), "first-plan-s")
		b.ReportMetric(plan.Objective.Float64(), "objective")
		b.ReportMetric(plan.Bound.Float64(), "bound")
	}
}
