package lab

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// Large returns the generated project of the studies of scale. It has 20 resources.
func Large(tasks int) (*project.Project, error) {
	return generate.Project(generate.Spec{Tasks: tasks, Resources: 20, NC: 1.8, RF: 0.5, RS: 0.2, Seed: 1})
}

// Finer returns a copy of p, whose times must be whole, with ticks of a
// thousandth: each duration and each deviation under a gains up to 0.009.
func Finer(p *project.Project, a project.Assumptions) (*project.Project, error) {
	const thousandth = project.One / 1000
	resolved, err := p.Resolve(a)
	if err != nil {
		return nil, err
	}
	finer := *p
	finer.Tasks = slices.Clone(p.Tasks)
	random := rand.New(rand.NewPCG(1, 1))
	for j, t := range resolved.Tasks {
		extra := project.Decimal(random.IntN(10))
		if j == 0 {
			extra = 1 // leaves no common divisor
		}
		finer.Tasks[j].Duration += extra * thousandth
		finer.Tasks[j].Deviation = new(*t.Deviation + project.Decimal(random.IntN(10))*thousandth)
	}
	return &finer, nil
}

// A Trace is the course of one solve.
type Trace struct {
	Plan    *project.Plan
	Seconds float64
	// Makespans lists the worst-case makespans of the incumbents in turn.
	Makespans []float64
	// PeakMB is the most memory that the Go runtime held, in the whole process.
	PeakMB float64
}

// FirstPlan interrupts a solve at its first incumbent, so the trace's time is
// that to the first verified plan.
func FirstPlan(ctx context.Context, p *project.Project, opts anchorplan.Options) (Trace, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	opts.Progress = func(state anchorplan.Progress) {
		if state.Found {
			cancel()
		}
	}
	return Follow(ctx, p, opts)
}

// Follow solves p and returns its trace. Finding no plan is an error.
func Follow(ctx context.Context, p *project.Project, opts anchorplan.Options) (t Trace, err error) {
	next := opts.Progress
	opts.Progress = func(state anchorplan.Progress) {
		if value := state.Objective.Float64(); state.Found && state.Problem != project.Anchor && !slices.Contains(t.Makespans, value) {
			t.Makespans = append(t.Makespans, value)
		}
		if next != nil {
			next(state)
		}
	}
	peak := watchMemory()
	began := time.Now()
	t.Plan, err = anchorplan.Solve(ctx, p, opts)
	t.Seconds = time.Since(began).Seconds()
	t.PeakMB = peak()
	if err == nil && !t.Plan.Found() {
		err = fmt.Errorf("%s: no plan (%s): %s", p.Name, t.Plan.Status, t.Plan.Message)
	}
	return t, err
}

// watchMemory samples the runtime's memory until the returned function is called.
func watchMemory() (peakMB func() float64) {
	debug.FreeOSMemory()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	held := func() float64 {
		metrics.Read(samples)
		return float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) / 1e6
	}
	stop := make(chan struct{})
	answer := make(chan float64)
	go func() {
		for peak := 0.0; ; peak = max(peak, held()) {
			select {
			case <-stop:
				answer <- max(peak, held())
				return
			case <-time.After(20 * time.Millisecond):
			}
		}
	}()
	return func() float64 {
		close(stop)
		return <-answer
	}
}
