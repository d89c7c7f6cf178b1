package layered

import "slices"

// Latest times say how much slack a task has, and so whether it can be anchored, without a pass
// forwards for each task. This is the backward pass of the critical path method, in layers.
//
// Let A (p = 2, d = 1) come before B (p = 4, d = 2), with a budget of 1 and a deadline of 9. B must
// start by 3 while the overrun is unspent, and by 5 once it is spent. For A that gives 1 and 3. The
// worst start of B is 3, so B can just be anchored.

// Latest holds the latest times that still meet a deadline, the due times and the limits
// on the baseline, in ticks. They mirror [Times].
type Latest struct {
	layers        int
	start, finish []int64 // task-major
}

// Latest walks the graph backwards from a deadline. It asks whether to anchor
// each task once the latest baseline start that the task could have is known.
// Tasks that must be anchored always are, and a nil function anchors no other.
func (g *Graph) Latest(budget int, deadline int64, anchor func(task int, latestBaseline int64) bool) *Latest {
	layers, climb := g.layers(budget)
	size := g.c.Len() * layers
	both := make([]int64, 2*size)
	fill(both, deadline)
	l := &Latest{layers: layers, start: both[:size], finish: both[size:]}
	if g.c.Dated != nil {
		l.backwardDated(g, climb, anchor)
		return l
	}
	for at := len(g.order) - 1; at >= 0; at-- {
		j := g.order[at]
		start, finish := l.start[j*layers:][:layers], l.finish[j*layers:][:layers]
		p, d := g.c.Duration[j], g.c.Deviation[j]
		for k := layers - 1; k >= 0; k-- {
			finish[k] = min(finish[k], g.c.Due[j])
			start[k] = min(start[k], finish[k]-p, g.c.StartBy[j])
			if k+1 < layers {
				start[k] = min(start[k], start[k+1])
			}
			if k > 0 {
				start[k-climb] = min(start[k-climb], finish[k]-p-d)
			}
		}
		start[0] = min(start[0], g.c.BaselineLimit(j))
		if latest := min(start[0], g.c.AnchorLimit(j)); g.c.MustAnchor[j] || anchor != nil && anchor(j, latest) {
			fill(start, latest)
		}
		for _, arc := range g.In(j) {
			ends := l.start
			if arc.FromFinish {
				ends = l.finish
			}
			row := ends[arc.From*layers:][:layers]
			for k, time := range start {
				row[k] = min(row[k], time-arc.Lag)
			}
		}
	}
	return l
}

// backwardDated is the loop of Latest with the inverse of a map in place of each constant shift.
// One loop for both takes twice as long on a project without calendars.
func (l *Latest) backwardDated(g *Graph, climb int, anchor func(int, int64) bool) {
	c := g.c
	layers := l.layers
	for j, isPeriod := range c.Dated.Periods {
		if isPeriod { // the deadline does not bind it
			fill(l.start[j*layers:][:layers], c.StartBy[j])
			fill(l.finish[j*layers:][:layers], c.StartBy[j]+c.Duration[j])
		}
	}
	for _, j := range slices.Backward(g.order) {
		start := l.start[j*layers:][:layers]
		finish := l.finish[j*layers:][:layers]
		line := c.Dated.Line(j)
		p, d := c.Duration[j], c.Deviation[j]
		for k := layers - 1; k >= 0; k-- {
			finish[k] = min(finish[k], c.Due[j])
			if k+1 < layers {
				start[k] = min(start[k], start[k+1])
			}
			start[k] = min(start[k], line.Undo(finish[k], p), c.StartBy[j])
			if k > 0 {
				start[k-climb] = min(start[k-climb], line.Undo(finish[k], p+d))
			}
			start[k] = line.Previous(start[k])
		}
		if c.BaselineLimit(j) < start[0] {
			start[0] = line.Previous(c.BaselineLimit(j))
		}
		if latest := min(start[0], c.AnchorLimit(j)); c.MustAnchor[j] || anchor != nil && anchor(j, latest) {
			fill(start, line.Previous(latest))
		}
		for _, arc := range g.In(j) {
			ends := l.start
			if arc.FromFinish {
				ends = l.finish
			}
			row := ends[arc.From*layers:][:layers]
			for k, time := range start {
				row[k] = min(row[k], c.Dated.Backward(arc.Shift, arc.Lag, time))
			}
		}
	}
}

// Start returns the latest that task j may start once the given number of
// overruns has been spent. With none spent, that is its latest baseline start.
// [Times.Start] says when the layers between are exact.
func (l *Latest) Start(j, overruns int) int64 { return l.start[j*l.layers+min(overruns, l.layers-1)] }

// Finish is like Start, for the finish of task j.
func (l *Latest) Finish(j, overruns int) int64 {
	return l.finish[j*l.layers+min(overruns, l.layers-1)]
}

// Anchorable returns the total weight of the tasks that could each be anchored
// within the deadline, were it the only one. No plan that contains the graph's
// arcs anchors more.
func (g *Graph) Anchorable(budget int, deadline int64) int64 {
	early, late := g.Earliest(budget, nil), g.Latest(budget, deadline, nil)
	var total int64
	for j, weight := range g.c.Weight {
		if early.WorstStart(j) <= min(late.Start(j, 0), g.c.AnchorLimit(j)) {
			total += weight
		}
	}
	return total
}
