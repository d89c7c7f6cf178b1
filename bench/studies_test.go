package bench

import (
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// run runs a sub-benchmark on a sample, under a name made of key=value parts.
func run(b *testing.B, name string, tasks int, classes lab.Numbers, opts anchorplan.Options) {
	b.Run(fmt.Sprintf("%s/tasks=%d/%s", source(), tasks, name), func(b *testing.B) { study(b, sample(b, tasks, classes), opts) })
}

func BenchmarkSolve(b *testing.B) {
	for _, tasks := range []int{30, 60} {
		for _, problem := range []project.Problem{project.Adjustable, project.Anchor, project.Static} {
			run(b, "problem="+string(problem), tasks, mixedClasses, options(problem, 3))
		}
	}
}

// j120Classes has every NC, RF and RS of the set with 120 tasks.
var j120Classes = lab.Numbers{1, 12, 23, 34, 45, 56, 7, 58}

func BenchmarkBestRule(b *testing.B) {
	for _, budget := range []int{3, 7} {
		b.Run(fmt.Sprintf("%s/tasks=120/budget=%d", source(), budget), func(b *testing.B) {
			var compiled []*project.Compiled
			for _, p := range sample(b, 120, j120Classes) {
				resolved, err := p.Resolve(project.Assumptions{RoundUp: true})
				check(b, err)
				c, err := project.Compile(resolved)
				check(b, err)
				compiled = append(compiled, c)
			}
			var makespans []float64
			for b.Loop() {
				for _, c := range compiled {
					best, err := heuristics.BestRule(b.Context(), c, budget)
					check(b, err)
					makespans = append(makespans, c.Time(best.Makespan).Float64())
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(len(makespans)), "ns/op")
			b.ReportMetric(stats.Mean(makespans), "objective")
		})
	}
}

func BenchmarkBestRuleSequence(b *testing.B) {
	for _, budget := range []int{3, 7} {
		opts := options(project.Anchor, budget)
		opts.Method = anchorplan.BestRule
		run(b, fmt.Sprint("budget=", budget), 120, j120Classes, opts)
	}
}

// withAndWithoutLP calls f for both settings, with the name of each.
func withAndWithoutLP(opts anchorplan.Options, f func(name string, opts anchorplan.Options)) {
	f("lp=on", opts)
	opts.NoLP = true
	f("lp=off", opts)
}

// BenchmarkRootBound stops at the first node, so its figure of interest is the bound.
func BenchmarkRootBound(b *testing.B) {
	for _, problem := range []project.Problem{project.Adjustable, project.Anchor} {
		for _, name := range []string{"j3045_2", "j309_2", "j3029_3", "j3013_5", "j6013_1"} {
			opts := options(problem, 3)
			opts.NodeLimit = 1
			opts.TimeLimit = anchorplan.NoTimeLimit
			opts.Workers = 1
			withAndWithoutLP(opts, func(setting string, opts anchorplan.Options) {
				b.Run(fmt.Sprintf("%s/problem=%s/instance=%s/%s", source(), problem, name, setting), func(b *testing.B) {
					instance, _ := lab.ParseInstance(name)
					study(b, []*project.Project{load(b, instance)}, opts)
				})
			})
		}
	}
}

func BenchmarkLP(b *testing.B) {
	for _, problem := range []project.Problem{project.Adjustable, project.Anchor} {
		withAndWithoutLP(options(problem, 3), func(setting string, opts anchorplan.Options) {
			run(b, fmt.Sprintf("problem=%s/classes=easy/%s", problem, setting), 30, lab.EasyClasses(), opts)
			run(b, fmt.Sprintf("problem=%s/classes=hard/%s", problem, setting), 30, lab.HardClasses(), opts)
		})
	}
}

func BenchmarkBudget(b *testing.B) {
	for _, tasks := range []int{30, 60} {
		for _, budget := range []int{7, tasks / 2} {
			run(b, fmt.Sprint("budget=", budget), tasks, mixedClasses, options(project.Adjustable, budget))
		}
		run(b, "budget=all", tasks, mixedClasses, options(project.Adjustable, anchorplan.AllTasks))
	}
}

// BenchmarkWorkers allows three times the limit, since a time-out hides a speed-up.
func BenchmarkWorkers(b *testing.B) {
	opts := options(project.Adjustable, 3)
	opts.TimeLimit *= 3
	for _, opts.Workers = range []int{1, 2} {
		run(b, fmt.Sprint("workers=", opts.Workers), 30, lab.HardClasses(), opts)
	}
}

// BenchmarkFiner solves the same projects in whole units and in thousandths.
func BenchmarkFiner(b *testing.B) {
	opts := options(project.Adjustable, 3)
	run(b, "tick=1", 30, mixedClasses, opts)
	b.Run(source()+"/tasks=30/tick=0.001", func(b *testing.B) {
		projects := sample(b, 30, mixedClasses)
		for k := range projects {
			projects[k] = finer(b, projects[k])
		}
		study(b, projects, opts)
	})
}

func finer(b *testing.B, p *project.Project) *project.Project {
	p, err := lab.Finer(p, project.Assumptions{RoundUp: true})
	check(b, err)
	return p
}

// BenchmarkFirstPlan measures the default solve up to its first verified plan.
func BenchmarkFirstPlan(b *testing.B) {
	opts := anchorplan.Options{Assumptions: project.Assumptions{RoundUp: true}, Workers: *workers}
	for _, tasks := range []int{300, 1000, 10_000} {
		for _, tick := range []string{"1", "0.001"} {
			b.Run(fmt.Sprintf("set=generated/tasks=%d/tick=%s", tasks, tick), func(b *testing.B) {
				p, err := lab.Large(tasks)
				check(b, err)
				if tick != "1" {
					p = finer(b, p)
				}
				var seconds, memory []float64
				for b.Loop() {
					trace, err := lab.FirstPlan(b.Context(), p, opts)
					check(b, err)
					seconds = append(seconds, trace.Seconds)
					memory = append(memory, trace.PeakMB)
				}
				b.ReportMetric(1e9*stats.Mean(seconds), "ns/op")
				b.ReportMetric(stats.Max(memory), "peak-MB")
			})
		}
	}
}

// BenchmarkLarge anchors generated projects of 300 to 5,000 tasks. A deadline is the least
// worst-case makespan that is known, or a tenth more.
func BenchmarkLarge(b *testing.B) {
	for _, c := range []struct {
		tasks    int
		rf, rs   float64 // an rf of 0 stands for no resources
		deadline anchorplan.Deadline
	}{
		{300, 0.25, 0.5, "235.5"}, {300, 0.75, 0.7, "235.5"}, {300, 0.5, 0.2, "312.4"},
		{1000, 0.25, 0.5, "411"}, {1000, 0.25, 0.5, "452.1"}, {1000, 0.75, 0.7, "411"}, {1000, 0.75, 0.7, "452.1"}, {1000, 0.5, 0.2, "687.5"},
		{5000, 0.25, 0.5, "875"}, {5000, 0.25, 0.5, "962.5"}, {5000, 0.75, 0.7, "875"}, {5000, 0.75, 0.7, "962.5"}, {5000, 0.5, 0.2, "1873.3"},
		{1000, 0, 0, "411"}, {5000, 0, 0, "875"},
	} {
		b.Run(fmt.Sprintf("set=generated/tasks=%d/rf=%v/rs=%v/deadline=%s", c.tasks, c.rf, c.rs, c.deadline), func(b *testing.B) {
			p, err := generate.Project(generate.Spec{Tasks: c.tasks, RF: c.rf, RS: c.rs, Seed: 11})
			check(b, err)
			opts := options(project.Anchor, 3)
			opts.Deadline = c.deadline
			opts.Assumptions = project.Assumptions{NoResources: c.rf == 0}
			study(b, []*project.Project{p}, opts)
		})
	}
}
