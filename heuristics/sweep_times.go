package heuristics

import (
	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
	"github.com/anchorplan/anchorplan/project"
)

// Negating the times and reversing the layers makes a pass backwards look like one forwards, so the
// cut and its mending need no second version.
//
// Let a task start by 4 if no overrun is left to come, and by 3 if one is. Backwards, its end is (−4,
// −3). Turned over, that is the limit (3, 4): a holder must end by 3 with the overrun unspent, and by
// 4 with it spent.

// A timing is the arithmetic of a sweeper: the times of its tasks, in the direction that it faces.
type timing struct {
	c        *project.Compiled
	layers   int
	deadline int64
	facing   int
	pool     int32 // stands for the beginning and the end of time

	plain       [2][][]lead // by direction and task: the links into it that add a constant to a finish
	generalised []bool      // by task: it has a generalised link (any but a plain one), or a calendar

	// By task and layer. The limit is the end that the last pass gave, seen from the
	// other direction: the latest that the task lets another end. Only a pass forwards
	// sets starts.
	end, limit, start []int64
	key, limitKey     []int64 // their sums over the layers
	// unanchored holds the start that each task would have had without its anchor, and
	// unanchoredNow that of the task which has just run.
	unanchored, unanchoredNow []int64
}

type lead struct {
	task int32
	lag  int64
}

func newTiming(c *project.Compiled, budget int) timing {
	n := c.Len()
	layers := budget + 1
	t := timing{
		c: c, layers: layers, pool: int32(n), generalised: make([]bool, n), plain: [2][][]lead{make([][]lead, n), make([][]lead, n)},
		end: make([]int64, (n+1)*layers), limit: make([]int64, (n+1)*layers), start: make([]int64, n*layers),
		key: make([]int64, n+1), limitKey: make([]int64, n+1), unanchored: make([]int64, n*layers), unanchoredNow: make([]int64, layers),
	}
	for j, arcs := range c.In {
		t.generalised[j] = t.generalised[j] || c.Dated.Line(j) != nil
		for _, arc := range arcs {
			if !isPlain(arc) {
				t.generalised[j], t.generalised[arc.From] = true, true
				continue
			}
			t.plain[forwards][j] = append(t.plain[forwards][j], lead{int32(arc.From), arc.Lag})
			t.plain[backwards][arc.From] = append(t.plain[backwards][arc.From], lead{int32(j), arc.Lag})
		}
	}
	for g := range layers {
		t.row(t.end, t.pool)[g] = -2 * (c.Horizon + 1)
	}
	t.key[n] = sum(t.row(t.end, t.pool))
	t.turnOver(t.pool)
	return t
}

func isPlain(arc project.Arc) bool { return arc.FromFinish && arc.Shift == 0 }

func sum(times []int64) (total int64) {
	for _, time := range times {
		total += time
	}
	return total
}

func (t *timing) row(times []int64, j int32) []int64 { return times[int(j)*t.layers:][:t.layers] }

// keep notes that task j stays where it has just run.
func (t *timing) keep(j int32) { copy(t.row(t.unanchored, j), t.unanchoredNow) }

// turnOver makes the end of a placed task the limit that it sets in the next pass.
func (t *timing) turnOver(j int32) {
	end, limit := t.row(t.end, j), t.row(t.limit, j)
	for g, time := range end {
		limit[len(limit)-1-g] = -time
	}
	t.limitKey[j] = -t.key[j]
}

// fits reports whether a holder ends in time for a receiver, in every layer.
func (t *timing) fits(holder, receiver int32) bool {
	return t.key[holder] <= t.limitKey[receiver] && covers(t.row(t.limit, receiver), t.row(t.end, holder))
}

// slackAround returns the slack of the worst path through a task that has just run, and
// how much of it an anchor would use up: then the whole budget can strike on either side.
func (t *timing) slackAround(j int32) (slack, lost int64) {
	behind := t.unanchoredNow
	ahead := t.row(t.unanchored, j)
	last := t.layers - 1
	longest := behind[0] + ahead[last]
	for g, time := range behind {
		longest = max(longest, time+ahead[last-g])
	}
	return -longest, behind[last] + ahead[last] - longest
}

// ready sets begin to the earliest that the links and dates of task j allow.
func (t *timing) ready(j int32, begin []int64) {
	c := t.c
	floor := c.Release[j]
	if t.facing == backwards {
		floor = -t.latestFinish(j)
	}
	for g := range begin {
		begin[g] = floor
	}
	for _, link := range t.plain[t.facing][j] {
		worstcase.Raise(begin, t.row(t.end, link.task), link.lag)
	}
	if !t.generalised[j] {
		return
	}
	if t.facing == backwards {
		t.raiseByOutArcs(j, begin, true)
		return
	}
	for _, arc := range c.In[j] {
		if isPlain(arc) {
			continue
		}
		for g, time := range t.source(arc) {
			begin[g] = max(begin[g], c.Dated.Forward(arc.Shift, arc.Lag, time))
		}
	}
}

func (t *timing) latestFinish(j int32) int64 {
	if t.c.Dated.IsPeriod(int(j)) {
		return t.c.StartBy[j] + t.c.Duration[j]
	}
	return min(t.deadline, t.c.Due[j])
}

// source returns the times at which an arc leaves a task that was placed forwards.
func (t *timing) source(arc project.Arc) []int64 {
	if arc.FromFinish {
		return t.row(t.end, int32(arc.From))
	}
	return t.row(t.start, int32(arc.From))
}

// raiseByOutArcs applies, backwards, the generalised links that leave the finish or the start of task j.
func (t *timing) raiseByOutArcs(j int32, times []int64, fromFinish bool) {
	for _, arc := range t.c.Out[j] {
		if isPlain(arc) || arc.FromFinish != fromFinish {
			continue
		}
		for g, time := range t.row(t.end, int32(arc.To)) {
			times[g] = max(times[g], -t.c.Dated.Backward(arc.Shift, arc.Lag, -time))
		}
	}
}

// run computes the end of task j from its beginning, which it moves to where the task
// really begins.
func (t *timing) run(j int32, begin []int64, anchored bool) {
	c := t.c
	end := t.row(t.end, j)
	last := t.layers - 1
	p, d := c.Duration[j], c.Deviation[j]
	line := c.Dated.Line(int(j))
	if t.facing == forwards {
		for g := 0; line != nil && g <= last; g++ {
			begin[g] = line.Next(begin[g])
		}
		copy(t.unanchoredNow, begin)
		for g := 0; anchored && g < last; g++ {
			begin[g] = begin[last]
		}
		if line == nil {
			worstcase.Finish(end, begin, p, d, 1)
		} else {
			worstcase.FinishOn(line, end, begin, p, d, 1)
		}
		copy(t.row(t.start, j), begin)
	} else {
		end[0] = max(-line.Undo(-begin[0], p), -c.StartBy[j])
		for g := 1; g <= last; g++ {
			end[g] = max(end[0], -line.Undo(-begin[g], p), -line.Undo(-begin[g-1], p+d))
		}
		end[last] = max(end[last], -c.BaselineLimit(int(j)))
		if t.generalised[j] {
			t.raiseByOutArcs(j, end, false)
			for g, time := range end {
				end[g] = -line.Previous(-time)
			}
		}
		copy(t.unanchoredNow, end)
		if anchored {
			latest := -line.Previous(min(-end[last], c.AnchorLimit(int(j))))
			for g := range end {
				end[g] = latest
			}
		}
	}
	t.key[j] = sum(end)
}

// relax raises begin as far as that leaves the end of task j where it is, so that the task
// can take later holders. It leaves a task alone whose start matters.
func (t *timing) relax(j int32, begin []int64, anchored bool) {
	if t.generalised[j] || t.facing == forwards && (anchored || t.c.StartBy[j] != project.Never) {
		return
	}
	end := t.row(t.end, j)
	p, d := t.c.Duration[j], t.c.Deviation[j]
	for g := range begin {
		begin[g] = end[g] - p
		if g+1 < len(end) {
			begin[g] = min(end[g], end[g+1]-d) - p
		}
	}
}

// keepsLinks reports whether task j, which has just run, keeps its dates and fits
// the tasks that its links lead to.
func (t *timing) keepsLinks(j int32, anchored bool) bool {
	c := t.c
	end := t.row(t.end, j)
	last := t.layers - 1
	if t.facing == forwards {
		start := t.row(t.start, j)[last]
		if end[last] > t.latestFinish(j) || start > c.StartBy[j] || anchored && start > c.AnchorLimit(int(j)) {
			return false
		}
		if t.row(t.start, j)[0] > c.BaselineLimit(int(j)) {
			return false
		}
	} else if end[last] > -c.Release[j] {
		return false
	}
	for _, link := range t.plain[1-t.facing][j] {
		for g, limit := range t.row(t.limit, link.task) {
			if end[g]+link.lag > limit {
				return false
			}
		}
	}
	return !t.generalised[j] || t.keepsGeneralisedLinks(j)
}

func (t *timing) keepsGeneralisedLinks(j int32) bool {
	arcs := t.c.Out[j]
	if t.facing == backwards {
		arcs = t.c.In[j]
	}
	for _, arc := range arcs {
		if isPlain(arc) {
			continue
		}
		for g, time := range t.source(arc) {
			latest := t.row(t.limit, int32(arc.To))[g]
			if t.facing == backwards {
				latest = -t.row(t.end, j)[t.layers-1-g]
			}
			if t.c.Dated.Forward(arc.Shift, arc.Lag, time) > latest {
				return false
			}
		}
	}
	return true
}
