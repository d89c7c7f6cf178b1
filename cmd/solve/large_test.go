package main

import (
	"runtime/debug"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

func TestOutputsGetTheirShareOfTheLimit(t *testing.T) {
	for _, c := range []struct {
		tasks       int
		paths       []string
		printsOdds  bool
		limit, want time.Duration
	}{
		{1000, nil, false, time.Minute, 1000 * otherPerUse},
		{1000, nil, true, time.Minute, 1000 * (otherPerUse + oddsPerUse)},
		{9000, nil, true, time.Minute, 9000*otherPerUse + maxOdds},
		{1000, []string{"a.html"}, false, time.Minute, 1000 * (pagePerUse + otherPerUse + oddsPerUse)},
		{1000, []string{"a.xlsx", "a.csv"}, false, time.Minute, 1000 * (markupPerTask + 3*otherPerUse)},
		{1000, []string{"a.html"}, false, 2 * time.Millisecond, time.Millisecond},
	} {
		p := &project.Project{Tasks: make([]project.Task, c.tasks)}
		if got := outputTime(p, c.paths, c.printsOdds, c.limit); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestHeapIsLimitedOnlyForLargeProjects(t *testing.T) {
	const usual = 100
	defer debug.SetGCPercent(debug.SetGCPercent(usual))
	for _, c := range []struct {
		tasks, budget, want int
		setting             string
	}{
		{frugalTasks, 0, usual, ""}, {frugalTasks + 1, 0, frugalPercent, ""}, {frugalTasks + 1, 0, usual, "100"},
		{1000, frugalTimes/1000 - 1, usual, ""}, {1000, frugalTimes / 1000, frugalPercent, ""}, {1000, 1000, usual, ""},
	} {
		t.Setenv("GOGC", c.setting)
		limitHeap(c.tasks, c.budget)
		if got := debug.SetGCPercent(usual); got != c.want {
			t.Errorf("%+v: the percentage is %d", c, got)
		}
	}
}
