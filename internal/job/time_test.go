package job

import (
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/project"
)

func TestOutputsGetTheirShareOfTheLimit(t *testing.T) {
	for _, c := range []struct {
		tasks       int
		outputs     Outputs
		limit, want time.Duration
	}{
		{1000, Outputs{}, time.Minute, 1000 * otherPerUse},
		{1000, Outputs{Odds: true}, time.Minute, 1000 * (otherPerUse + oddsPerUse)},
		{9000, Outputs{Odds: true}, time.Minute, 9000*otherPerUse + maxOdds},
		{1000, Outputs{Formats: []string{"html"}}, time.Minute, 1000 * (pagePerUse + otherPerUse + oddsPerUse*3/2)},
		{1000, Outputs{Formats: []string{"xlsx", "csv"}}, time.Minute, 1000 * (markupPerTask + 3*otherPerUse + oddsPerUse*3/2)},
		{1000, Outputs{Formats: []string{"html"}}, 2 * time.Millisecond, time.Millisecond},
		{1000, Outputs{Formats: []string{"html"}}, -1, 0},
	} {
		var r Request
		r.Solve.TimeLimit = c.limit
		if got := r.outputTime(&project.Project{Tasks: make([]project.Task, c.tasks)}, c.outputs); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestRunsBesideASolveFitItsLimit(t *testing.T) {
	p := &project.Project{Tasks: make([]project.Task, 1000)}
	const asked = 1_000_000
	for limit, want := range map[time.Duration]int{time.Second: defaults.Runs, 10 * time.Second: 50_000, time.Hour: asked, -1: asked} {
		var r Request
		r.Solve.TimeLimit, r.Runs.Runs = limit, asked
		if got := r.RunsBeside(p).Runs; got != want {
			t.Errorf("within %v: %d runs, want %d", limit, got, want)
		}
	}
}
