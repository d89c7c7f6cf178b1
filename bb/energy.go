package bb

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
)

// Longest paths know nothing of the work that is not yet in order. This file counts it, in the manner
// of energetic reasoning (Erschler and Lopez, 1990), and explains what it finds for lazy clause
// generation.
//
// Let three tasks take 4 each, with room for two at a time, so that y = 1/2 for each. If none can
// start before 2, the paths give a makespan of 6. But the weighted work after time 2 is 3·4/2 = 6, so
// the makespan is at least 8.

// An energy propagator carries the simplex bound down the tree. Its weights y
// are an extra resource: whatever the sequence, some random chain holds each
// task with probability y. So the work that one layer leaves for after a time t,
// weighted by y, must fit between t and the makespan, together with the overruns
// that the layer has left. The mirror image holds before t.
type energy struct {
	m        *model
	capacity int64
	reach    int64        // the longest makespan for which it is worth running
	tasks    []energyTask // heaviest first
	steps    []int64      // the distinct deviations, rising

	heaviest int64 // the most work of one task

	premises []engine.Lit
}

type energyTask struct {
	task                        int
	weight, duration, deviation int64
	begin, end                  int64 // earliest times in the present layer and direction
}

// addEnergy needs the capacity times the horizon to leave room for a sum over all layers.
func (m *model) addEnergy(r *relaxation, reach int64) {
	e := &energy{m: m, capacity: r.Capacity, reach: reach}
	var triggers []engine.Lit
	for j, weight := range r.Weights {
		if weight == 0 {
			continue
		}
		e.tasks = append(e.tasks, energyTask{task: j, weight: weight, duration: r.c.Duration[j], deviation: r.c.Deviation[j]})
		e.steps = append(e.steps, r.c.Deviation[j])
		e.heaviest = max(e.heaviest, weight*r.c.Duration[j])
		for g := range m.budget + 1 {
			triggers = append(triggers, m.start[j].At(g).AtLeast(0), m.finish[j].At(g).AtMost(0))
		}
	}
	if len(e.tasks) == 0 {
		return
	}
	slices.SortStableFunc(e.tasks, func(a, b energyTask) int { return cmp.Compare(b.weight, a.weight) })
	slices.Sort(e.steps)
	e.steps = slices.Compact(e.steps)
	m.s.AddPropagator(e, triggers)
}

// overrun returns the expected total of the largest overruns, up to count, on a
// chain through the tasks that begin from the given time on.
func (e *energy) overrun(from int64, count int) int64 {
	var total, previous int64
	for _, step := range e.steps {
		left := count
		for k := 0; k < len(e.tasks) && left > 0; k++ {
			if t := &e.tasks[k]; t.deviation >= step && t.begin >= from {
				total += (step - previous) * t.weight
				left--
			}
		}
		previous = step
	}
	return total
}

// dilation is another bound on what count overruns add, which is the stronger on
// long chains. If a chain's worst case fits in a span H, then
//
//	Σ p / (H − count·d) ≤ 1
//
// over its tasks, with each d first lowered until count·(p + d) ≤ H. To see it,
// let θ be the least overrun that the chain suffers. Each term is at most
// (p + max(0, d − θ)) / (H − count·θ), and those numerators add up to the worst
// case less count·θ. So each task counts as if it were H / (H − count·d) times as long.
func (e *energy) dilation(from, span int64, count int) int64 {
	if count == 0 {
		return 0
	}
	var total int64
	longest := span / int64(count)
	for k := range e.tasks {
		if t := &e.tasks[k]; t.begin >= from && 0 < t.duration && t.duration < longest {
			lost := int64(count) * min(t.deviation, longest-t.duration)
			hi, lo := bits.Mul64(uint64(t.weight*t.duration), uint64(lost))
			extra, _ := bits.Div64(hi, lo, uint64(span-lost))
			total += int64(extra)
		}
	}
	return total
}

// Propagate checks every layer in both directions.
func (e *energy) Propagate(s *engine.Solver) bool {
	if s.Max(e.m.value) > e.reach {
		return true
	}
	for g := range e.m.budget + 1 {
		if !e.sweep(s, g, false) || !e.sweep(s, g, true) {
			return false
		}
	}
	return true
}

// begins returns the literal "the task begins at or after time", where a mirrored
// task begins at its negated finish.
func (e *energy) begins(j, g int, mirrored bool, time int64) engine.Lit {
	if mirrored {
		return e.m.finish[j].At(g).AtMost(-time - e.m.finishLag[j])
	}
	return e.m.start[j].At(g).AtLeast(time)
}

func (e *energy) ends(j, g int, mirrored bool, time int64) engine.Lit {
	if mirrored {
		return e.m.start[j].At(g).AtMost(-time)
	}
	return e.m.finish[j].At(g).AtLeast(time - e.m.finishLag[j])
}

// sweep finds the time after which a layer has least room to spare. It fails if
// that is less than none, and otherwise keeps further work from coming after it.
//
// The arcs need not have propagated: an earlier sweep may just have moved a task's
// beginning and not yet its end.
func (e *energy) sweep(s *engine.Solver, g int, mirrored bool) bool {
	m := e.m
	horizon, left := s.Max(e.m.value), m.budget-g
	if mirrored {
		horizon, left = 0, g
	}
	for k := range e.tasks {
		t := &e.tasks[k]
		start, finish := m.start[t.task].At(g), m.finish[t.task].At(g)
		t.begin, t.end = s.Min(start), s.Min(finish)+m.finishLag[t.task]
		if mirrored {
			t.begin, t.end = -s.Max(finish)-m.finishLag[t.task], -s.Max(start)
		}
	}
	s.Charge(len(e.tasks) * len(e.tasks))
	least, at := e.heaviest, int64(0)
	for k := range e.tasks {
		from := e.tasks[k].begin
		spare := (horizon - from) * e.capacity
		for i := range e.tasks {
			spare -= e.tasks[i].weight * e.tasks[i].after(from)
		}
		if spare-e.capacity*int64(left)*e.steps[len(e.steps)-1] < least {
			spare -= max(e.overrun(from, left), e.dilation(from, horizon-from, left))
			if spare < least {
				least, at = spare, from
			}
		}
	}
	if least < 0 {
		return s.Fail(e.blame(g, mirrored, at, -1))
	}
	return e.squeeze(s, g, mirrored, at, least)
}

// after returns how much of its duration the task surely runs after a time.
func (t *energyTask) after(time int64) int64 {
	if t.begin >= time {
		return t.duration
	}
	return min(max(t.end-time, 0), t.duration)
}

// squeeze makes each task end before it would take more than the spare room after a
// time. Such a task begins before that time, or all its work would be counted
// already. So the spare room owes nothing to its overrun, and none of its own bounds
// is a premise.
func (e *energy) squeeze(s *engine.Solver, g int, mirrored bool, from, spare int64) bool {
	for k := range e.tasks {
		t := &e.tasks[k]
		part := t.after(from)
		if t.weight*(t.duration-part) > spare {
			if l := e.ends(t.task, g, mirrored, from+part+spare/t.weight+1).Not(); !s.IsTrue(l) && !s.Imply(l, e.blame(g, mirrored, from, k)) {
				return false
			}
		}
	}
	return true
}

// blame returns the bounds that put work after a time, but for one task's.
func (e *energy) blame(g int, mirrored bool, from int64, skip int) []engine.Lit {
	e.premises = e.premises[:0]
	if !mirrored {
		e.premises = append(e.premises, e.m.value.AtMost(e.m.s.Max(e.m.value)))
	}
	for k := range e.tasks {
		switch t := &e.tasks[k]; {
		case k == skip:
		case t.begin >= from:
			e.premises = append(e.premises, e.begins(t.task, g, mirrored, from))
		case t.end > from:
			e.premises = append(e.premises, e.ends(t.task, g, mirrored, min(t.end, from+t.duration)))
		}
	}
	return e.premises
}
