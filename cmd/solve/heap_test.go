package main

import (
	"runtime/debug"
	"testing"
)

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
