package bb

import (
	"cmp"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/lanes"
	"github.com/anchorplan/anchorplan/internal/recast"
)

// Time-tabling prunes by resources before any order is chosen, which matters where forbidden sets are
// large. Its explanations for lazy clause generation are the pointwise ones of Schutt, Feydy, Stuckey
// and Wallace, "Explaining the cumulative propagator" (2011).
//
// Let A and B share a crew of one. A takes 4 and starts at 1 or 2, so it surely runs from 2 to 5. B
// takes 3 and could start at 0, but would still be running at 2. So it starts at 3 or later and, by
// the same step at time 4, at 5 or later.

// A timetable reasons about one word of resources in one layer. Tasks that
// overlap there are in no order, so they must fit together. A task surely runs
// from its latest start to its earliest finish, and those compulsory parts keep
// other tasks out.
type timetable struct {
	word     lanes.Word
	spans    []span
	users    [][]user // by resource, largest demand first
	capacity []int64
	varying  []*span // those whose need depends on their mode

	// Both stay nearly sorted from one call to the next.
	byMaxStart, byMinFinish []moment

	spared   *span // blame passes over it
	segments []segment
	premises []engine.Lit
}

// A span is a task in one layer.
type span struct {
	task          int
	start, finish engine.Var
	lag           int64 // the task finishes at finish + lag
	need          uint64
	lanes         []lane // nil unless the task has modes

	minStart, maxStart, minFinish, maxFinish int64
	// The segments that hold the latest start, and the moment before the earliest finish.
	atMaxStart, atMinFinish int
}

type moment struct {
	time int64
	span *span
}

type user struct {
	task   int
	amount int64 // its greatest
}

// A segment lasts until the next one begins. Some are empty.
type segment struct {
	begin int64
	free  uint64
}

// maxSpans caps the tasks times the time-tables. Beyond it there are none.
const maxSpans = 50_000

func (m *model) addTimetables() {
	layout := lanes.New(m.c)
	users := make([][]user, len(m.c.Capacity))
	if m.c.Len()*(m.budget+1)*len(layout.Words) > maxSpans {
		return
	}
	greatest := recast.GreatestUses(m.c)
	for j, uses := range greatest {
		for _, use := range uses {
			users[use.Resource] = append(users[use.Resource], user{j, use.Amount})
		}
	}
	for k := range users {
		slices.SortStableFunc(users[k], func(a, b user) int { return cmp.Compare(b.amount, a.amount) })
	}
	for g := range m.budget + 1 {
		for w, word := range layout.Words {
			t := &timetable{word: word, spans: make([]span, m.c.Len()), users: users, capacity: m.c.Capacity}
			var triggers []engine.Lit
			for j, uses := range greatest {
				needs := layout.Pack(uses...)
				if at := slices.IndexFunc(needs, func(n lanes.Need) bool { return n.Word == w }); at >= 0 {
					sp := &t.spans[j]
					*sp = span{task: j, start: m.start[j].At(g), finish: m.finish[j].At(g), lag: m.finishLag[j], need: needs[at].Amount}
					t.byMaxStart = append(t.byMaxStart, moment{span: sp})
					t.byMinFinish = append(t.byMinFinish, moment{span: sp})
					triggers = append(triggers, sp.start.AtMost(0), sp.finish.AtLeast(0))
					if m.c.ModesOf(j) != nil {
						triggers = append(triggers, t.vary(sp, m.choices[j].demands, &layout, w)...)
					}
					m.s.Branch(sp.start, m.importance(j, j))
					m.s.Branch(sp.finish, m.importance(j, j))
				}
			}
			m.s.AddPropagator(t, triggers)
			m.timetables = append(m.timetables, t)
		}
	}
}

// Propagate stacks the compulsory parts, and moves tasks out of the segments that
// have no room for them.
func (t *timetable) Propagate(s *engine.Solver) bool {
	s.Charge(35 * len(t.byMaxStart))
	t.read(s)
	at, fits := t.stack()
	if !fits {
		k := t.word.Overdrawn(t.segments[len(t.segments)-1].free)
		return s.Fail(t.blame(t.premises[:0], k, t.capacity[k], at, at+1))
	}
	for _, m := range t.byMaxStart {
		if sp := m.span; sp.minStart < sp.maxStart && (!t.delay(s, sp) || !t.advance(s, sp)) {
			return false
		}
	}
	return t.capDemands(s)
}

func (t *timetable) read(s *engine.Solver) {
	t.readDemands(s)
	for k := range t.byMaxStart {
		sp := t.byMaxStart[k].span
		sp.minStart = s.Min(sp.start)
		sp.maxStart = s.Max(sp.start)
		sp.minFinish = s.Min(sp.finish) + sp.lag
		sp.maxFinish = s.Max(sp.finish) + sp.lag
		insertSorted(t.byMaxStart, k, moment{sp.maxStart, sp})
	}
	for k, m := range t.byMinFinish {
		insertSorted(t.byMinFinish, k, moment{m.span.minFinish, m.span})
	}
}

// insertSorted is one step of insertion sort: it replaces moments[at] and moves it down into place.
func insertSorted(moments []moment, at int, m moment) {
	if at == 0 || moments[at-1].time <= m.time {
		moments[at].time = m.time
		return
	}
	for ; at > 0 && moments[at-1].time > m.time; at-- {
		moments[at] = moments[at-1]
	}
	moments[at] = m
}

// stack builds the segments. If the compulsory parts overdraw a resource, it
// stops at that segment and returns its time.
func (t *timetable) stack() (int64, bool) {
	free := t.word.Full
	segments := append(t.segments[:0], segment{math.MinInt64, free})
	starts := t.byMaxStart
	for _, end := range t.byMinFinish {
		for ; len(starts) > 0 && starts[0].time < end.time; starts = starts[1:] {
			sp := starts[0].span
			if sp.maxStart < sp.minFinish {
				free -= sp.need
				segments = append(segments, segment{sp.maxStart, free})
				if free&t.word.Guards != t.word.Guards {
					t.segments = segments
					return sp.maxStart, false
				}
			}
			sp.atMaxStart = len(segments) - 1
		}
		sp := end.span
		sp.atMinFinish = len(segments) - 1
		if sp.maxStart < sp.minFinish {
			free += sp.need
			segments = append(segments, segment{end.time, free})
		}
	}
	for _, start := range starts {
		start.span.atMaxStart = len(segments) - 1
	}
	t.segments = append(segments, segment{math.MaxInt64, free})
	return 0, true
}

// lacks reports whether a segment is not empty and has no room for a task.
func (t *timetable) lacks(at int, sp *span) bool {
	return (t.segments[at].free-sp.need)&t.word.Guards != t.word.Guards && t.segments[at].begin < t.segments[at+1].begin
}

// pointwiseSteps is how many of its own lengths a task is moved through a segment
// one explanation at a time. Those explanations are more general than one for the
// whole segment, but must not grow in number with its length.
const pointwiseSteps = 3

// delay starts a task after the last full segment that its earliest run would touch.
func (t *timetable) delay(s *engine.Solver, sp *span) bool {
	at := sp.atMinFinish
	if sp.maxStart < sp.minFinish {
		at = sp.atMaxStart - 1
	}
	for ; at > 0 && t.segments[at+1].begin > sp.minStart; at-- {
		if !t.lacks(at, sp) || t.segments[at].begin >= sp.minFinish {
			continue
		}
		end := t.segments[at+1].begin
		point := min(end, sp.minFinish) - 1
		if end-sp.minFinish <= pointwiseSteps*(sp.minFinish-sp.minStart) {
			end = point + 1
		}
		return s.Imply(sp.start.AtLeast(end), t.exclude(sp.finish.AtLeast(point+1-sp.lag), sp, at, point, end))
	}
	return true
}

// advance is the mirror image of delay.
func (t *timetable) advance(s *engine.Solver, sp *span) bool {
	at := sp.atMaxStart
	if sp.maxStart < sp.minFinish {
		at = sp.atMinFinish + 1
	}
	for ; t.segments[at].begin < sp.maxFinish; at++ {
		if !t.lacks(at, sp) || t.segments[at+1].begin <= sp.maxStart {
			continue
		}
		begin := t.segments[at].begin
		point := max(begin, sp.maxStart)
		if sp.maxStart-begin <= pointwiseSteps*(sp.maxFinish-sp.maxStart) {
			begin = point
		}
		return s.Imply(sp.finish.AtMost(begin-sp.lag), t.exclude(sp.start.AtMost(point), sp, at, begin, point+1))
	}
	return true
}

// exclude returns a task's own bound, and those that leave it no room in a segment from begin to end.
func (t *timetable) exclude(own engine.Lit, sp *span, at int, begin, end int64) []engine.Lit {
	k := t.word.Overdrawn(t.segments[at].free - sp.need)
	users := t.users[k]
	self := users[slices.IndexFunc(users, func(u user) bool { return u.task == sp.task })]
	premises, amount := sp.demand(append(t.premises[:0], own), k, self)
	return t.blame(premises, k, t.capacity[k]-amount, begin, end)
}

// blame appends the bounds that make users of a resource run from begin to end,
// taking the largest demands until they exceed the room.
func (t *timetable) blame(premises []engine.Lit, resource int, room, begin, end int64) []engine.Lit {
	for users := t.users[resource]; room >= 0; users = users[1:] {
		sp := &t.spans[users[0].task]
		if sp.maxStart > begin || end > sp.minFinish || sp == t.spared {
			continue
		}
		var amount int64
		premises, amount = sp.demand(premises, resource, users[0])
		if amount > 0 {
			premises = append(premises, sp.start.AtMost(begin), sp.finish.AtLeast(end-sp.lag))
			room -= amount
		}
	}
	t.premises = premises
	return premises
}

// branchOnOverload looks for the first time at which the earliest runs exceed a
// capacity, and decides that the most urgent task running then starts by then.
func (m *model) branchOnOverload() bool {
	if m.s.Stalled() {
		return false
	}
	for _, t := range m.timetables {
		if l, found := t.overload(m.s); found {
			m.s.Decide(l)
			return true
		}
	}
	return false
}

func (t *timetable) overload(s *engine.Solver) (decision engine.Lit, found bool) {
	s.Charge(40 * len(t.byMaxStart))
	t.read(s)
	for k, m := range t.byMaxStart {
		m.span.maxStart = m.span.minStart
		insertSorted(t.byMaxStart, k, moment{m.span.minStart, m.span})
	}
	at, fits := t.stack()
	if fits {
		return 0, false
	}
	var urgent *span
	resource := t.word.Overdrawn(t.segments[len(t.segments)-1].free)
	for _, u := range t.users[resource] {
		sp := &t.spans[u.task]
		_, amount := sp.demand(t.premises[:0], resource, u)
		running := amount > 0 && sp.minStart <= at && at < sp.minFinish
		if running && s.Max(sp.start) > at && (urgent == nil || s.Max(sp.start) < s.Max(urgent.start)) {
			urgent = sp
		}
	}
	return urgent.start.AtMost(at), true
}
