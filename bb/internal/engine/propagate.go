package engine

// A Propagator enforces a constraint through [Solver.Imply] and [Solver.Fail].
type Propagator interface {
	// Propagate returns false on a conflict.
	Propagate(s *Solver) bool
}

// AddPropagator runs p now and whenever a variable moves in the direction of
// one of the triggers. It returns to the root.
func (s *Solver) AddPropagator(p Propagator, triggers []Lit) {
	s.backtrack(0)
	id := int32(len(s.propagators))
	s.propagators = append(s.propagators, p)
	s.awake = append(s.awake, true)
	s.woken = append(s.woken, id)
	for _, l := range triggers {
		list := &s.watches[l.view()]
		if list.audience == 0 {
			list.audience = int32(len(s.listeners))
			s.listeners = append(s.listeners, nil)
		}
		s.listeners[list.audience] = append(s.listeners[list.audience], id)
	}
}

// Stalled reports whether propagators were caught pushing bounds round a cycle,
// which with a fine unit can take without end, or have filled the store of premises.
// From then on they may only fail. A model must be complete without their implications.
func (s *Solver) Stalled() bool { return s.stalled }

// propagate draws every consequence of the trail, the cheapest kinds first. It
// returns false on a conflict.
func (s *Solver) propagate() bool {
	s.implied = 0
	for {
		switch {
		case s.head < len(s.trail):
			if !s.scanTrail() {
				return false
			}
		case len(s.moved) > 0:
			if !s.push(s.dequeue()) {
				return false
			}
		case len(s.unchecked) > 0:
			for _, id := range s.unchecked {
				s.check(id)
			}
			s.unchecked = s.unchecked[:0]
		case s.wokenHead < len(s.woken):
			id := s.woken[s.wokenHead]
			s.wokenHead++
			s.awake[id] = false
			s.running = s.propagators[id]
			consistent := s.running.Propagate(s)
			s.running = nil
			if !consistent {
				return false
			}
		default:
			s.clearQueues()
			return true
		}
	}
}

// scanTrail hands each new entry to the arc, clauses and propagators that wait for it.
func (s *Solver) scanTrail() bool {
	for s.head < len(s.trail) {
		e := &s.trail[s.head]
		s.head++
		prev, now := e.prev, e.lit
		v := now.view()
		if s.config.SavePhase && s.sideOf[v] == noSide {
			s.choices[v>>1].hint = int64(^v & 1)
		}
		if s.watches[v].filled != 0 && !s.wakeClauses(prev, now) {
			return false
		}
		if index := s.arcOf[v]; index != noArc && !s.enable(index) {
			return false
		}
		for _, id := range s.listeners[s.watches[v].audience] {
			if !s.awake[id] {
				s.awake[id] = true
				s.woken = append(s.woken, id)
			}
		}
	}
	return true
}

func (s *Solver) clearQueues() {
	for _, key := range s.moved {
		s.sides[key&sideMask].since = clean
	}
	for _, id := range s.unchecked {
		s.sides[id].unchecked = clean
	}
	for _, id := range s.woken[s.wokenHead:] {
		s.awake[id] = false
	}
	s.moved = s.moved[:0]
	s.unchecked = s.unchecked[:0]
	s.woken = s.woken[:0]
	s.wokenHead = 0
}
