package engine

// An entry records one tightened bound.
type entry struct {
	lit, prev Lit    // the view's bound after and before
	why       uint64 // depends on cause
	prevAt    int32  // the view's previous entry, or noEntry
	level     int32
	cause     cause
	mark      mark // scratch for conflict analysis
}

const noEntry = -1

// A cause says how to explain an entry. A value that is not negative is the
// view of an arc's guard, and why is then the arc's shift.
type cause int32

const (
	byDecision cause = -1 - iota // also a fact at the root
	byClause                     // why is the clause
	byMisfit                     // a guard whose arc cannot fit; why is the bound on the arc's source
	byPremises                   // why is an offset and a length in Solver.premises
	bySum                        // why is the sum's index and, for a term, the total that was demanded
	byCurve                      // why is the index of the curved edge
)

// A frame holds the sizes to return to when a decision level is undone.
type frame struct {
	trail, premises, enabled, parked int32
}

func (s *Solver) level() int { return len(s.frames) }

// IsTrue reports whether the current bounds imply l.
func (s *Solver) IsTrue(l Lit) bool { return s.bound[l.view()] >= l }

// IsFalse reports whether the current bounds exclude l.
func (s *Solver) IsFalse(l Lit) bool { return s.IsTrue(l.Not()) }

// IsFact reports whether l is known to hold in every solution.
func (s *Solver) IsFact(l Lit) bool { return s.root[l.view()] >= l }

// Min returns the current lower bound of x.
func (s *Solver) Min(x Var) int64 { return s.bound[2*x].value() }

// Max returns the current upper bound of x.
func (s *Solver) Max(x Var) int64 { return -s.bound[2*x+1].value() }

// RootMin returns the lower bound of x that holds in every solution.
func (s *Solver) RootMin(x Var) int64 { return s.root[2*x].value() }

// RootMax returns the upper bound of x that holds in every solution.
func (s *Solver) RootMax(x Var) int64 { return -s.root[2*x+1].value() }

// set makes l true, which it must not be yet. If l is false, it records the
// conflict instead and returns false.
func (s *Solver) set(l Lit, c cause, why uint64) bool {
	v := l.view()
	at := int32(len(s.trail))
	if len(s.trail) == cap(s.trail) {
		s.growTrail()
	}
	s.trail = s.trail[:at+1]
	prev := s.bound[v]
	e := &s.trail[at] // filled in place: copying a whole entry stalls the processor
	e.lit = l
	e.prev = prev
	e.why = why
	e.prevAt = s.at[v]
	e.level = int32(len(s.frames))
	e.cause = c
	e.mark = unmarked
	if s.bound[v^1] >= l.Not() {
		return s.clash(l, at)
	}
	s.bound[v], s.at[v] = l, at
	if id := s.sideOf[v]; s.sides[id].since == clean {
		s.sides[id].since = at
		s.enqueue(id)
	}
	return true
}

// Entries and premises are counted in 32 bits, far above these caps.
const (
	maxEntries  = 1 << 30
	maxPremises = 1 << 24
)

// entriesPerVar is about what a dive through a large model takes. A trail that starts
// at that size leaves little garbage.
const entriesPerVar = 8

func (s *Solver) growTrail() {
	if len(s.trail) > maxEntries {
		panic("engine: the trail is too long")
	}
	s.trail = append(make([]entry, 0, max(entriesPerVar*cap(s.choices), len(s.trail)*3/2)), s.trail...)
}

// clash turns the last entry, whose literal l is false, into a conflict.
func (s *Solver) clash(l Lit, at int32) bool {
	e := &s.trail[at]
	switch {
	case e.cause == byClause:
		s.touch(clauseRef(e.why))
	case e.cause == bySum || e.cause == byCurve || e.cause >= 0:
		l = s.bound[l.view()^1].Not() // explain only the weakest bound that clashes
	}
	if e.cause != byDecision {
		s.conflict = append(s.explain(s.conflict[:0], l, at), l.Not())
	}
	if s.Log != nil {
		s.clashed = s.appendCause(s.clashed[:0], e)
	}
	s.trail = s.trail[:at]
	return false
}

// Imply makes l true because all the premises are, unless the solver has
// [Solver.Stalled]. It returns false on a conflict.
//
// The premises must be true, and must imply l by themselves: learning replaces l
// by them in other parts of the tree, where nothing else that holds now need hold.
func (s *Solver) Imply(l Lit, premises []Lit) bool {
	if s.IsTrue(l) || s.stalled {
		return true
	}
	if s.Deduced != nil {
		s.Deduced(s.running, premises, l)
	}
	s.implied++
	s.stalled = s.implied > 1000+10*len(s.choices) || len(s.premises) > maxPremises
	why := uint64(len(s.premises))<<32 | uint64(len(premises))
	s.premises = append(s.premises, premises...)
	return s.set(l, byPremises, why)
}

// Fail reports that the premises, which are all true, cannot hold together. It
// returns false.
func (s *Solver) Fail(premises []Lit) bool {
	if s.Deduced != nil && s.running != nil {
		s.Deduced(s.running, premises, False)
	}
	s.conflict = append(s.conflict[:0], premises...)
	return false
}

// find returns the entry that first made l true. It must be true and no fact.
func (s *Solver) find(l Lit) int32 {
	at := s.at[l.view()]
	for s.trail[at].prev >= l {
		at = s.trail[at].prevAt
	}
	return at
}

// levelOf returns the level at which the true literal l became so.
func (s *Solver) levelOf(l Lit) int {
	if s.IsFact(l) {
		return 0
	}
	return int(s.trail[s.find(l)].level)
}

func (s *Solver) openLevel() {
	s.frames = append(s.frames, frame{int32(len(s.trail)), int32(len(s.premises)), int32(len(s.enabled)), int32(len(s.parked))})
}

// backtrack undoes every level above the given one.
func (s *Solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	f := s.frames[level]
	s.frames = s.frames[:level]
	undone := s.trail[f.trail:]
	s.work += int64(len(undone)) * workPerEntry
	for k := len(undone) - 1; k >= 0; k-- {
		e := &undone[k]
		v := e.prev.view()
		s.bound[v], s.at[v] = e.prev, e.prevAt
	}
	s.trail = s.trail[:f.trail]
	s.premises = s.premises[:f.premises]
	s.head = int(f.trail)
	s.disableArcs(int(f.enabled))
	s.unpark(int(f.parked))
	s.clearQueues()
}

// settleRoot turns the propagated trail of level 0 into facts.
func (s *Solver) settleRoot() {
	s.logFacts()
	for _, e := range s.trail {
		v := e.lit.view()
		s.root[v], s.at[v] = e.lit, noEntry
	}
	s.work += int64(len(s.trail)) * workPerEntry
	s.trail = s.trail[:0]
	s.premises = s.premises[:0]
	s.head = 0
}
