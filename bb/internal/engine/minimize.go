package engine

// A shorter clause prunes more and costs less to watch. This is the recursive minimisation of MiniSat
// (Sörensson and Biere, 2009), on bounds.
//
// Let a nogood hold x, a ≥ 3 and b ≥ 6, where the arc b ≥ a + 3 set the last. That bound follows from
// the second, so x and a ≥ 3 are a nogood by themselves.

const maxMinimizeDepth = 40

// minimize marks as redundant the bounds of the nogood that its other bounds imply.
func (s *Solver) minimize(uip int32) {
	var levels uint64
	for _, v := range s.touched {
		if at := s.needAt[v]; at != noEntry && at != uip {
			levels |= 1 << (s.trail[at].level & 63)
		}
	}
	for _, v := range s.touched {
		if at := s.needAt[v]; at != noEntry && at != uip && s.follows(s.needs[v], at, levels, 0) {
			s.trail[at].mark = redundant
		}
	}
	for _, at := range s.visited {
		s.trail[at].mark = unmarked
	}
	s.visited = s.visited[:0]
}

// follows reports whether l, which the given entry established, is implied by
// bounds of the nogood from earlier entries. Looking only backwards keeps two
// bounds from each being dropped for the other's sake.
func (s *Solver) follows(l Lit, at int32, levels uint64, depth int) bool {
	if s.trail[at].cause == byDecision || depth > maxMinimizeDepth {
		return false
	}
	first := len(s.stack)
	s.stack = s.explain(s.stack, l, at)
	premises := s.stack[first:]
	s.audit(premises, l, at)
	s.work += workPerPremise
	ok := true
	for _, premise := range premises {
		v := premise.view()
		if s.root[v] >= premise || s.needs[v] >= premise && s.needAt[v] < at {
			continue
		}
		ok = s.derivable(premise, levels, depth+1)
		if !ok {
			break
		}
	}
	s.stack = s.stack[:first]
	if ok {
		s.rely(at)
	}
	return ok
}

// derivable is follows for a bound outside the nogood, with a memory of answers.
func (s *Solver) derivable(l Lit, levels uint64, depth int) bool {
	at := s.find(l)
	e := &s.trail[at]
	switch {
	case e.mark == essential || levels>>(e.level&63)&1 == 0:
		return false
	case s.needAt[l.view()] == at: // the nogood has a weaker bound from the same entry
		return s.follows(l, at, levels, depth)
	case e.mark == redundant && s.shown[l.view()] >= l && s.shownAt[l.view()] == at:
		return true
	}
	ok := s.follows(l, at, levels, depth)
	s.visited = append(s.visited, at)
	e.mark = essential
	if ok {
		e.mark = redundant
		s.shown[l.view()] = l
		s.shownAt[l.view()] = at
	}
	return ok
}
