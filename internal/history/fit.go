// Package history learns from finished work how tasks overrun; see [project.History].
package history

import (
	"fmt"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// Work is one finished task: how long it was to take, and how long it took, in one unit.
type Work struct{ Planned, Actual float64 }

// The defaults count as so many tasks, and so many late ones, beside the user's. The tasks of one
// project are much alike, so a few dozen of them should move the figures but not settle them.
const (
	priorTasks = 50
	priorLate  = 10
)

// lateFrom is the least overrun, as a share of the planned length, that is no rounding.
const lateFrom = 0.005

// Fit returns how the tasks of some projects overran, leaning on the defaults while they are few.
// A task that was to take no time says nothing.
func Fit(projects ...[]Work) project.History { return fit(projects, priorTasks, priorLate) }

// FitAlone is Fit without the defaults. Some task must be late.
func FitAlone(projects ...[]Work) project.History { return fit(projects, 0, 0) }

func fit(projects [][]Work, tasksBefore, lateBefore float64) project.History {
	var h project.History
	var sizes []float64 // the logarithm of each overrun, against ∛(p²·m)
	for _, all := range projects {
		all = slices.DeleteFunc(slices.Clone(all), func(w Work) bool { return w.Planned <= 0 })
		median := medianPlanned(all)
		h.Tasks += len(all)
		for _, w := range all {
			if overrun := w.Actual - w.Planned; overrun > lateFrom*w.Planned {
				sizes = append(sizes, math.Log(overrun/math.Cbrt(w.Planned*w.Planned*median)))
			}
		}
	}
	h.LateTasks = len(sizes)
	weight, sum := lateBefore+float64(len(sizes)), lateBefore*math.Log(defaults.Median)
	for _, size := range sizes {
		sum += size
	}
	mean := sum / weight
	shift := math.Log(defaults.Median) - mean
	squares := lateBefore * (defaults.Spread*defaults.Spread + shift*shift)
	for _, size := range sizes {
		squares += (size - mean) * (size - mean)
	}
	h.Late = rounded((float64(h.LateTasks) + tasksBefore*defaults.Late) / (float64(h.Tasks) + tasksBefore))
	h.Median = rounded(math.Exp(mean))
	h.Spread = rounded(math.Sqrt(squares / weight))
	return h
}

func medianPlanned(all []Work) float64 {
	if len(all) == 0 {
		return 0
	}
	planned := make([]float64, len(all))
	for k, w := range all {
		planned[k] = w.Planned
	}
	slices.Sort(planned)
	return planned[len(planned)/2]
}

func rounded(x float64) float64 { return math.Round(x*1e4) / 1e4 }

// Learned says what was fitted, and from how much.
func Learned(h *project.History) string {
	const ninetieth = 1.2816 // the normal score of 90%
	return fmt.Sprintf("%d of %s were late. With the defaults counting as %d more, %.0f%% of tasks run late; "+
		"one of median length then overruns by %.0f%% typically, and by over %.0f%% one time in ten",
		h.LateTasks, phrase.Count(h.Tasks, "finished task"), priorTasks, 100*h.Late, 100*h.Median, 100*h.Median*math.Exp(ninetieth*h.Spread))
}
