package main

import (
	"runtime/debug"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

func TestOutputsGetTheirShareOfTheLimit(t *testing.T) {
	p := &project.Project{Tasks: make([]project.Task, 1000)}
	for _, c := range []struct {
		paths       []string
		limit, want time.Duration
	}{
		{nil, time.Minute, 1000 * otherPerUse},
		{[]string{"a.html"}, time.Minute, 1000 * (pagePerUse + otherPerUse)},
		{[]string{"a.xlsx", "a.csv"}, time.Minute, 1000 * (markupPerTask + 3*otherPerUse)},
		{[]string{"a.html"}, 2 * time.Millisecond, time.Millisecond},
	} {
		if got := outputTime(p, c.paths, c.limit); got != c.want {
			t.Errorf("%v: %v, want %v", c.paths, got, c.want)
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
