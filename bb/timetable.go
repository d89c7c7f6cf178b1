package bb

import (
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/tune"
)

// A timetable reasons about resources in one layer. Tasks that overlap there are
// in no order, so they must fit together. A task surely runs from its latest
// start to its earliest finish, and those compulsory parts keep other tasks out.
type timetable struct {
	spans    []span
	users    [][]user // by resource
	capacity []int64

	points   []int64 // segment k runs from points[k] to points[k+1]
	load     []int64
	premises []engine.Lit
}

// A span is a task in one layer.
type span struct {
	start, finish engine.Var
	lag           int64 // the task finishes at finish + lag

	minStart, maxStart, minFinish, maxFinish int64
	first, end                               int // the segments of its compulsory part
}

type user struct {
	span   *span
	amount int64
}

var ttStep = tune.I("TTSTEP", 1)

func (m *model) addTimetables() {
	for g := range m.budget + 1 {
		if (g+ttStep/2)%ttStep != 0 && m.budget > 0 {
			continue
		}
		t := &timetable{spans: make([]span, 0, m.c.Len()), users: make([][]user, len(m.c.Capacity)), capacity: m.c.Capacity}
		var triggers []engine.Lit
		for j, uses := range m.c.Uses {
			if len(uses) == 0 {
				continue
			}
			sp := span{start: m.start[j].At(g), finish: m.finish[j].At(g), lag: m.finishLag[j]}
			t.spans, triggers = append(t.spans, sp), append(triggers, sp.start.AtMost(0), sp.finish.AtLeast(0))
			for _, use := range uses {
				t.users[use.Resource] = append(t.users[use.Resource], user{&t.spans[len(t.spans)-1], use.Amount})
			}
		}
		for _, users := range t.users {
			slices.SortStableFunc(users, func(a, b user) int { return int(min(max(b.amount-a.amount, -1), 1)) })
		}
		m.s.AddPropagator(t, triggers)
		m.timetables = append(m.timetables, t)
	}
}

// Propagate builds the load of the compulsory parts, and moves tasks out of the
// segments that have no room for them.
func (t *timetable) Propagate(s *engine.Solver) bool {
	t.cut(s)
	s.Charge(40*len(t.spans) + 30*len(t.points))
	if len(t.points) == 0 {
		return true
	}
	for k, users := range t.users {
		peak, at := t.stack(users)
		if peak > t.capacity[k] {
			middle := (t.points[at] + t.points[at+1] - 1) / 2
			return s.Fail(t.blame(t.premises[:0], users, at, t.capacity[k], middle, middle+1))
		}
		for _, u := range users {
			room := t.capacity[k] - u.amount
			if room >= peak {
				break
			}
			if u.span.minStart < u.span.maxStart && (!t.delay(s, users, u.span, room) || !t.advance(s, users, u.span, room)) {
				return false
			}
		}
	}
	return true
}

// cut reads the bounds and divides time at the ends of the compulsory parts.
func (t *timetable) cut(s *engine.Solver) {
	t.points = t.points[:0]
	for k := range t.spans {
		sp := &t.spans[k]
		sp.minStart, sp.maxStart, sp.minFinish, sp.maxFinish = s.Min(sp.start), s.Max(sp.start), s.Min(sp.finish)+sp.lag, s.Max(sp.finish)+sp.lag
		if sp.first, sp.end = 0, 0; sp.maxStart < sp.minFinish {
			t.points = append(t.points, sp.maxStart, sp.minFinish)
		}
	}
	slices.Sort(t.points)
	t.points = slices.Compact(t.points)
	for k := range t.spans {
		if sp := &t.spans[k]; sp.maxStart < sp.minFinish {
			sp.first = t.segment(sp.maxStart)
			for sp.end = sp.first + 1; t.points[sp.end] < sp.minFinish; {
				sp.end++
			}
		}
	}
}

// segment returns the last segment that starts by the given time, or -1.
func (t *timetable) segment(time int64) int {
	lo, size := -1, len(t.points)+1
	for size > 1 {
		half := size / 2
		if t.points[lo+half] <= time {
			lo += half
		}
		size -= half
	}
	return lo
}

// stack computes the load of each segment, and returns the highest.
func (t *timetable) stack(users []user) (peak int64, at int) {
	t.load = append(t.load[:0], make([]int64, len(t.points))...)
	for _, u := range users {
		t.load[u.span.first] += u.amount
		t.load[u.span.end] -= u.amount
	}
	var load int64
	for k, change := range t.load {
		if load += change; load > peak {
			peak, at = load, k
		}
		t.load[k] = load
	}
	return peak, at
}

// pointwiseSteps is how many of its own lengths a task is moved through a segment
// one explanation at a time. Those explanations are more general than one for the
// whole segment, but must not grow in number with its length.
const pointwiseSteps = 3

// delay starts a task after the last full segment that its earliest run would touch.
func (t *timetable) delay(s *engine.Solver, users []user, sp *span, room int64) bool {
	for at := t.segment(min(sp.minFinish, sp.maxStart) - 1); at >= 0 && (at+1 == len(t.points) || t.points[at+1] > sp.minStart); at-- {
		if t.load[at] <= room {
			continue
		}
		end := t.points[at+1]
		point := min(end, sp.minFinish) - 1
		if end-sp.minFinish <= pointwiseSteps*(sp.minFinish-sp.minStart) {
			end = point + 1
		}
		sp.minStart = end
		return s.Imply(sp.start.AtLeast(end), t.blame(append(t.premises[:0], sp.finish.AtLeast(point+1-sp.lag)), users, at, room, point, end))
	}
	return true
}

// advance is the mirror image of delay.
func (t *timetable) advance(s *engine.Solver, users []user, sp *span, room int64) bool {
	for at := max(0, t.segment(max(sp.maxStart, sp.minFinish))); at < len(t.points) && t.points[at] < sp.maxFinish; at++ {
		if t.load[at] <= room {
			continue
		}
		begin := t.points[at]
		point := max(begin, sp.maxStart)
		if sp.maxStart-begin <= pointwiseSteps*(sp.maxFinish-sp.maxStart) {
			begin = point
		}
		sp.maxFinish = begin
		return s.Imply(sp.finish.AtMost(begin-sp.lag), t.blame(append(t.premises[:0], sp.start.AtMost(point)), users, at, room, begin, point+1))
	}
	return true
}

// blame appends the bounds that make tasks of one segment run from begin to end,
// taking the largest demands until they exceed the room.
func (t *timetable) blame(premises []engine.Lit, users []user, at int, room, begin, end int64) []engine.Lit {
	for k := 0; room >= 0; k++ {
		if sp := users[k].span; sp.first <= at && at < sp.end {
			premises, room = append(premises, sp.start.AtMost(begin), sp.finish.AtLeast(end-sp.lag)), room-users[k].amount
		}
	}
	t.premises = premises
	return premises
}

// branchOnOverload looks for the first time at which the earliest runs exceed a
// capacity, and decides that the most urgent task running then stays where it is.
func (m *model) branchOnOverload() bool {
	for _, t := range m.timetables {
		if l, found := t.overload(m.s); found {
			m.s.Decide(l)
			return true
		}
	}
	return false
}

func (t *timetable) overload(s *engine.Solver) (decision engine.Lit, found bool) {
	t.points = t.points[:0]
	for k := range t.spans {
		sp := &t.spans[k]
		sp.minStart, sp.maxStart, sp.minFinish = s.Min(sp.start), s.Max(sp.start), s.Min(sp.finish)+sp.lag
		t.points = append(t.points, sp.minStart, sp.minFinish)
	}
	slices.Sort(t.points)
	t.points = slices.Compact(t.points)
	for k := range t.spans {
		sp := &t.spans[k]
		sp.first, sp.end = t.segment(sp.minStart), t.segment(sp.minFinish)
	}
	s.Charge(150 * len(t.spans))
	first := len(t.points)
	for k, users := range t.users {
		t.stack(users)
		at := slices.IndexFunc(t.load[:first], func(load int64) bool { return load > t.capacity[k] })
		if at < 0 {
			continue
		}
		var urgent *span
		for _, u := range users {
			if sp := u.span; sp.first <= at && at < sp.end && sp.maxStart > t.points[at] && (urgent == nil || sp.maxStart < urgent.maxStart) {
				urgent = sp
			}
		}
		first, decision, found = at, urgent.start.AtMost(t.points[at]), true
	}
	return decision, found
}
