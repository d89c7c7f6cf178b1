package bench

import (
	"flag"
	"os"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

var (
	limit   = flag.Duration("limit", time.Second, "time limit of each solve")
	workers = flag.Int("workers", 2, "workers, in the studies that do not vary them")
	numbers = lab.Numbers{1}

	psplib = os.Getenv("ANCHORPLAN_PSPLIB")
	// mixedClasses has every NC, RF and RS of the sets with up to 90 tasks.
	mixedClasses = lab.Numbers{1, 6, 11, 16, 21, 26, 35, 41}
)

func init() {
	flag.Var(&numbers, "instances", "the `numbers` of the instances of each class, such as 1-3")
}

// source names the origin of the samples, as a part of a benchmark's name.
func source() string {
	if psplib == "" {
		return "set=generated"
	}
	return "set=psplib"
}

// load returns a PSPLIB instance or, without PSPLIB, a generated project with its parameters.
func load(b *testing.B, i lab.Instance) (p *project.Project) {
	b.Helper()
	var err error
	if nc, rf, rs := i.Parameters(); psplib == "" {
		p, err = generate.Project(generate.Spec{Tasks: i.Tasks, NC: nc, RF: rf, RS: rs, Seed: uint64(100*i.Class + i.Number)})
	} else {
		p, err = lab.Read(psplib, i.String())
	}
	check(b, err)
	return p
}

func sample(b *testing.B, tasks int, classes lab.Numbers) (projects []*project.Project) {
	b.Helper()
	for _, i := range lab.Instances(tasks, classes, numbers) {
		projects = append(projects, load(b, i))
	}
	return projects
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// options returns the settings that the studies share.
func options(problem project.Problem, budget int) anchorplan.Options {
	opts := anchorplan.Options{
		Problem: problem, Budget: &budget, Assumptions: project.Assumptions{RoundUp: true}, TimeLimit: *limit, Workers: *workers,
	}
	if problem == project.Anchor {
		opts.Deadline = "bestrule"
	}
	return opts
}

// study solves all the projects in each iteration, and reports means over the solves.
func study(b *testing.B, projects []*project.Project, opts anchorplan.Options) {
	b.Helper()
	var results []lab.Result
	for b.Loop() {
		for _, p := range projects {
			plan, err := anchorplan.Solve(b.Context(), p, opts)
			check(b, err)
			if !plan.Found() {
				b.Fatalf("%s: no plan: %s", p.Name, plan.Message)
			}
			results = append(results, lab.ResultOf(lab.Case{}, 0, plan))
		}
	}
	solves := float64(len(results))
	b.ReportMetric(float64(b.Elapsed())/solves, "ns/op")
	b.ReportMetric(stats.MeanOf(results, func(r lab.Result) float64 { return float64(r.Nodes) }), "nodes/op")
	b.ReportMetric(stats.MeanOf(results, lab.Result.Value), "objective")
	b.ReportMetric(stats.MeanOf(results, func(r lab.Result) float64 { return r.Bound }), "bound")
	b.ReportMetric(100*stats.MeanOf(results, lab.Result.Gap), "gap-%")
	b.ReportMetric(100*float64(len(stats.Where(results, lab.Result.Proven)))/solves, "proven-%")
}
