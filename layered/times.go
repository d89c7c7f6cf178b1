package layered

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
	"github.com/anchorplan/anchorplan/project"
)

// Times holds the baseline and the worst case of every task, in ticks.
type Times struct {
	g             *Graph
	layers, climb int
	start, finish []int64 // task-major
}

// Earliest returns the times of the earliest baseline that anchors the marked
// tasks and those that must be anchored. A nil slice marks none.
func (g *Graph) Earliest(budget int, anchored []bool) *Times {
	return g.Greedy(budget, func(j int, _ int64) bool { return anchored != nil && anchored[j] })
}

// Greedy is like Earliest, but it asks whether to anchor each task, in the
// graph's order, once the task's worst start is known. It passes over a task that
// would start after its [project.Compiled.AnchorLimit].
func (g *Graph) Greedy(budget int, anchor func(task int, worstStart int64) bool) *Times {
	return g.forward(budget, g.c.Release, func(j int, worst int64) bool {
		return g.c.MustAnchor[j] || worst <= g.c.AnchorLimit(j) && anchor(j, worst)
	})
}

// From returns the times when no task starts before the given baseline.
func (g *Graph) From(budget int, baseline []int64) *Times {
	return g.forward(budget, baseline, func(int, int64) bool { return false })
}

func (g *Graph) forward(budget int, earliest []int64, anchor func(int, int64) bool) *Times {
	layers, climb := g.layers(budget)
	size := g.c.Len() * layers
	both := make([]int64, 2*size)
	t := &Times{g: g, layers: layers, climb: climb, start: both[:size], finish: both[size:]}
	for _, j := range g.order {
		start, finish := t.row(t.start, j), t.row(t.finish, j)
		fill(start, earliest[j])
		for _, arc := range g.In(j) {
			from := t.row(t.end(arc.FromFinish), arc.From)
			if arc.Shift == 0 {
				worstcase.Raise(start, from, arc.Lag)
			} else {
				worstcase.RaiseAlong(start, from, &g.c.Dated.Shifts[arc.Shift])
			}
		}
		line := g.c.Dated.Line(j)
		if line != nil {
			for k, time := range start {
				start[k] = line.Next(time)
			}
		}
		if worst := start[layers-1]; anchor(j, worst) {
			fill(start, worst)
		}
		if line == nil {
			worstcase.Finish(finish, start, g.c.Duration[j], g.c.Deviation[j], climb)
		} else {
			worstcase.FinishOn(line, finish, start, g.c.Duration[j], g.c.Deviation[j], climb)
		}
	}
	return t
}

func (t *Times) row(times []int64, j int) []int64 { return times[j*t.layers : (j+1)*t.layers] }

func (t *Times) end(finish bool) []int64 {
	if finish {
		return t.finish
	}
	return t.start
}

func fill(row []int64, value int64) {
	for k := range row {
		row[k] = value
	}
}

// Baseline returns the start of task j when nothing overruns.
func (t *Times) Baseline(j int) int64 { return t.start[j*t.layers] }

// WorstStart returns the latest start of task j over all scenarios.
func (t *Times) WorstStart(j int) int64 { return t.start[(j+1)*t.layers-1] }

// WorstFinish returns the latest finish of task j over all scenarios.
func (t *Times) WorstFinish(j int) int64 { return t.finish[(j+1)*t.layers-1] }

// Start returns the latest start of task j after at most the given number of
// overruns. Below the full budget, the result is exact only when the budget is
// one that some path can exceed; otherwise it is an upper bound.
func (t *Times) Start(j, overruns int) int64 { return t.start[j*t.layers+min(overruns, t.layers-1)] }

// Finish is like Start, for the finish of task j.
func (t *Times) Finish(j, overruns int) int64 { return t.finish[j*t.layers+min(overruns, t.layers-1)] }

// Anchored reports whether no scenario moves the start of task j, and that start is
// within its [project.Compiled.AnchorLimit].
func (t *Times) Anchored(j int) bool {
	return t.Baseline(j) == t.WorstStart(j) && t.Baseline(j) <= t.g.c.AnchorLimit(j)
}

// AnchoredWeight returns the total weight of the anchored tasks.
func (t *Times) AnchoredWeight() int64 {
	var total int64
	for j, weight := range t.g.c.Weight {
		if t.Anchored(j) {
			total += weight
		}
	}
	return total
}

// Makespan returns the worst-case makespan.
func (t *Times) Makespan() int64 { return t.WorstFinish(t.last()) }

// last returns a task with the latest worst finish. Task 0 is never a period.
func (t *Times) last() int {
	last := 0
	for j := range t.g.c.Len() {
		if t.WorstFinish(j) > t.WorstFinish(last) && !t.g.c.Dated.IsPeriod(j) {
			last = j
		}
	}
	return last
}

// Lateness returns the sum of the amounts by which tasks can miss their due times
// or latest starts, or do miss the limits on their baseline starts.
func (t *Times) Lateness() int64 {
	var total int64
	for j, due := range t.g.c.Due {
		late := max(0, t.WorstFinish(j)-due, t.WorstStart(j)-t.g.c.StartBy[j], t.Baseline(j)-t.g.c.BaselineLimit(j))
		total = min(total+late, project.Never)
	}
	return total
}

// A Scenario is a set of overruns and the path along which they act.
type Scenario struct {
	Path []int // from a task that starts on its baseline, in order
	Late []int // the tasks of Path that overrun in full
}

// Worst returns a scenario that reaches the worst-case makespan.
func (t *Times) Worst() Scenario { return t.trace(t.last(), true) }

// Moving returns a scenario in which task j has its worst start.
func (t *Times) Moving(j int) Scenario { return t.trace(j, false) }

// trace follows tight arcs back from the worst start or finish of task j.
func (t *Times) trace(j int, atFinish bool) Scenario {
	var s Scenario
	dated := t.g.c.Dated
	for layer := t.layers - 1; ; {
		s.Path = append(s.Path, j)
		line := dated.Line(j)
		if atFinish && t.Finish(j, layer) > line.Add(t.Start(j, layer), t.g.c.Duration[j]) {
			s.Late = append(s.Late, j)
			layer -= t.climb
		}
		start := t.Start(j, layer)
		if start == t.Baseline(j) {
			layer = 0 // no earlier overrun is needed
		}
		found := false
		for _, arc := range t.g.In(j) {
			if line.Next(dated.Forward(arc.Shift, arc.Lag, t.row(t.end(arc.FromFinish), arc.From)[layer])) == start {
				j = arc.From
				atFinish = arc.FromFinish
				found = true
				break
			}
		}
		if !found {
			slices.Reverse(s.Path)
			slices.Reverse(s.Late)
			return s
		}
	}
}
