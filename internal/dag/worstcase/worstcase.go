// Package worstcase holds the steps of a longest path through the layered graph, which package
// layered describes. A row has one time for each layer.
//
// It serves those that walk the graph while they build it, or in an order of their own, as well as
// package layered itself. The verifier and the checker of certificates must not import it.
package worstcase

import "github.com/anchorplan/anchorplan/internal/timeline"

// Raise makes each of the times at least lag after its like in from: the step along an arc.
func Raise(times, from []int64, lag int64) {
	for g, time := range from[:len(times)] {
		times[g] = max(times[g], time+lag)
	}
}

// RaiseAlong is Raise for an arc whose lag is counted on a calendar.
func RaiseAlong(times, from []int64, shift *timeline.Shift) {
	for g, time := range from[:len(times)] {
		times[g] = max(times[g], shift.Forward(time))
	}
}

// Finish sets the finishes of a task with duration p and deviation d from its starts. In each layer
// but the first, the task either runs on time, or overruns from its start climb layers below.
// The climb is 1, or 0 where an overrun costs no budget.
//
// With the starts 0, 3, 3, p = 2, d = 1 and a climb of 1, the finishes are 2, 5, 6.
func Finish(finish, start []int64, p, d int64, climb int) {
	finish[0] = start[0] + p
	for g := 1; g < len(start); g++ {
		finish[g] = max(start[g], start[g-climb]+d) + p
	}
}

// FinishOn is Finish for a task that works on a calendar.
func FinishOn(line *timeline.Line, finish, start []int64, p, d int64, climb int) {
	finish[0] = line.Add(start[0], p)
	for g := 1; g < len(start); g++ {
		finish[g] = max(line.Add(start[g], p), line.Add(start[g-climb], p+d))
	}
}
