package engine

// Conflict analysis turns a dead end into a clause, so that the search does not meet it again under
// other decisions. It stops at the first unique implication point, as GRASP (Marques-Silva and
// Sakallah, 1999) and Chaff (Moskewicz and others, 2001) do. As is usual in lazy clause generation, it
// asks for a reason only when it needs one.
//
// Let the Boolean x enable two arcs, b ≥ a + 3 and c ≥ b + 2. The search decides a ≥ 4, then c ≤ 7,
// then x, which pushes b to 7 and c to 9. For the conflict c ≥ 8 is enough, which needs only b ≥ 6,
// and that only a ≥ 3. So it learns ¬x ∨ a ≤ 2 ∨ c ≥ 8.

// A mark is the state of an entry during conflict analysis.
type mark uint8

const (
	unmarked  mark = iota
	needed         // the nogood holds a bound that this entry established
	redundant      // the nogood implies this entry
	essential      // minimisation could not show that
)

// explain appends true literals, all set before the entry, that imply l. The
// entry is the one that first made l true, and is no decision.
func (s *Solver) explain(dst []Lit, l Lit, at int32) []Lit {
	e := &s.trail[at]
	switch e.cause {
	case 0:
		return append(dst, l-Lit(e.why))
	case byClause:
		for _, other := range s.lits(clauseRef(e.why))[1:] {
			dst = append(dst, other.Not())
		}
		return dst
	case byMisfit:
		return s.explainMisfit(dst, l.view()^1, Lit(e.why))
	case byPremises:
		return append(dst, s.premises[e.why>>32:][:uint32(e.why)]...)
	case byCurve:
		return s.explainCurve(dst, e.why, l)
	case bySum:
		return s.sums[e.why&sumMask].explain(s, dst, l, at, int64(e.why>>sumBits))
	}
	return append(dst, l-Lit(e.why), literal(view(e.cause), 1))
}

// need adds the true literal l to the nogood, where each view keeps only its
// strongest bound. It returns the change in the number of bounds from the entry
// at floor onwards.
func (s *Solver) need(l Lit, floor int32) int {
	v := l.view()
	if s.root[v] >= l || s.needs[v] >= l {
		return 0
	}
	change := 0
	if s.needs[v] == 0 {
		s.touched = append(s.touched, v)
		s.bump(l)
	} else if old := s.needAt[v]; old != noEntry {
		s.trail[old].mark = unmarked
		if old >= floor {
			change--
		}
	}
	at := s.find(l)
	s.needs[v] = l
	s.needAt[v] = at
	s.trail[at].mark = needed
	if at >= floor {
		change++
	}
	return change
}

// resolve replaces the bound that the nogood needs from an entry by its reason.
func (s *Solver) resolve(at, floor int32) int {
	e := &s.trail[at]
	v := e.lit.view()
	l := s.needs[v]
	e.mark = unmarked
	s.needs[v], s.needAt[v] = 1, noEntry // 1 is weaker than any bound, and says that v is listed in touched
	if e.cause == byClause {
		s.touch(clauseRef(e.why))
	}
	s.reason = s.explain(s.reason[:0], l, at)
	s.audit(s.reason, l, at)
	s.rely(at)
	s.work += int64(len(s.reason)) * workPerPremise
	change := -1
	for _, premise := range s.reason {
		change += s.need(premise, floor)
	}
	return change
}

// collect empties the nogood into a list, and clears the marks.
func (s *Solver) collect(dst []Lit) []Lit {
	for _, v := range s.touched {
		if at := s.needAt[v]; at != noEntry {
			if s.trail[at].mark == needed {
				dst = append(dst, s.needs[v].Not())
			}
			s.trail[at].mark = unmarked
		}
		s.needs[v], s.needAt[v] = 0, noEntry
	}
	s.touched = s.touched[:0]
	return dst
}

// learn turns the conflict into a clause with one literal from the conflict's
// level, jumps back, and asserts that literal. It returns false if the conflict
// holds at the root.
func (s *Solver) learn() bool {
	s.conflicts++
	s.audit(s.conflict, False, int32(len(s.trail)))
	level := 0
	for _, l := range s.conflict {
		level = max(level, s.levelOf(l))
	}
	if level == 0 {
		return false
	}
	floor := s.frames[level-1].trail
	open := 0
	for _, l := range s.conflict {
		open += s.need(l, floor)
	}
	at := int32(len(s.trail) - 1)
	for ; s.trail[at].mark != needed || open > 1; at-- {
		if s.trail[at].mark == needed {
			open += s.resolve(at, floor)
		}
	}
	s.minimize(at)
	s.bumpCauses()
	s.trail[at].mark = unmarked
	clause := s.collect(append(s.buffer[:0], s.needs[s.trail[at].lit.view()].Not()))
	s.buffer = clause
	if s.Log != nil {
		s.latest = s.Log.Learned(clause, s.derivation())
	}
	s.assert(clause)
	s.decayActivity()
	return true
}

// assert stores a learned clause and propagates its first literal.
func (s *Solver) assert(clause []Lit) {
	jump := 0
	glue := 1
	for k, l := range clause[1:] {
		level := s.levelOf(l.Not())
		if s.levelSeen[level] != s.conflicts {
			s.levelSeen[level] = s.conflicts
			glue++
		}
		if level > jump {
			jump = level
			clause[1], clause[k+1] = l, clause[1]
		}
	}
	if s.Learned != nil {
		s.Learned(clause, glue)
	}
	s.backtrack(jump)
	if len(clause) == 1 {
		s.set(clause[0], byDecision, 0)
		return
	}
	s.set(clause[0], byClause, uint64(s.store(clause, glue)))
}

// findCore records the assumptions that together make the given one false.
func (s *Solver) findCore(refuted Lit) {
	s.need(refuted.Not(), 0)
	s.core = append(s.core[:0], refuted)
	for at := int32(len(s.trail) - 1); at >= 0; at-- {
		switch e := &s.trail[at]; {
		case e.mark != needed:
		case e.cause == byDecision:
			s.core = append(s.core, e.lit)
			e.mark = unmarked
			s.needs[e.lit.view()] = 1
			s.needAt[e.lit.view()] = noEntry
		default:
			s.resolve(at, 0)
		}
	}
	s.collect(nil)
	if s.Log != nil {
		s.Log.Core(s.core, s.derivation())
	}
}

// audit passes an inference to the Audit hook, once it has checked that the
// premises were all true before the given entry.
func (s *Solver) audit(premises []Lit, conclusion Lit, at int32) {
	if s.Audit == nil {
		return
	}
	for _, l := range premises {
		if !s.IsFact(l) && (!s.IsTrue(l) || s.find(l) >= at) {
			panic("engine: a premise does not precede its conclusion")
		}
	}
	s.Audit(premises, conclusion)
}
