package engine

// Branching on what took part in recent conflicts keeps the search on the hard part of a problem. This
// is the VSIDS of Chaff (Moskewicz and others, 2001) in MiniSat's form (Eén and Sörensson, 2003): the
// reward grows, in place of all activities decaying.
//
// With a decay of 0.5, three conflicts are worth 1, 2 and 4. A variable in the first two has the
// activity 3, so one in the third alone goes before it.

// A choice is what branching knows of one variable.
type choice struct {
	activity   float64
	split      Lit   // the bound to branch on, or 0
	hint       int64 // the value to branch towards
	importance float64
	slot       int32 // its place in the heap, or one of the states below
}

const (
	never  = -1 // the search does not branch on it
	parked = -2 // it is out of the heap until the search backtracks
)

// Branch lets the search branch on x. For an integer, it splits at the bound
// that took part in a conflict last. The importance scales what x gains from each conflict.
func (s *Solver) Branch(x Var, importance float64) {
	s.choices[x].importance = importance
	if s.choices[x].slot == never {
		s.insert(x)
	}
}

// Hint makes branching on x try the side with this value first.
func (s *Solver) Hint(x Var, value int64) { s.choices[x].hint = value }

// Prefer raises the activity of x by the given number of conflicts' worth.
func (s *Solver) Prefer(x Var, amount float64) {
	c := &s.choices[x]
	c.activity += amount * s.increment
	if c.slot >= 0 {
		s.siftUp(x, c.slot)
	}
}

// Decide opens a level at which l, which must be open, is true.
func (s *Solver) Decide(l Lit) {
	s.decisions++
	s.openLevel()
	s.set(l, byDecision, 0)
}

func (s *Solver) bump(l Lit) {
	c := &s.choices[l.Var()]
	if c.slot == never {
		return
	}
	c.split = l
	c.activity += s.increment * c.importance
	if c.slot >= 0 {
		s.siftUp(l.Var(), c.slot)
	}
}

// bumpCauses bumps the guards of the last arcs that led to the nogood's bounds.
// A bound stands for a whole path, whose Booleans would otherwise get no credit.
func (s *Solver) bumpCauses() {
	const arcsBack = 2
	for _, v := range s.touched {
		at := s.needAt[v]
		if at == noEntry || s.trail[at].mark != needed {
			continue
		}
		for range arcsBack {
			e := s.beforeCurves(&s.trail[at])
			if e.cause < 0 {
				break
			}
			if guard := view(e.cause); s.needs[guard] == 0 {
				s.bump(literal(guard, 1))
			}
			source := e.lit - Lit(e.why)
			if s.IsFact(source) {
				break
			}
			at = s.find(source)
		}
	}
}

func (s *Solver) decayActivity() {
	const ceiling = 1e100
	s.increment /= s.config.Decay
	if s.increment > ceiling {
		for x := range s.choices {
			s.choices[x].activity /= ceiling
		}
		s.increment /= ceiling
	}
}

// pick returns the most active open bound, on the side of its hint.
func (s *Solver) pick() (Lit, bool) {
	for len(s.heap) > 0 {
		x := s.heap[0]
		c := &s.choices[x]
		if l := c.split; l != 0 && !s.IsTrue(l) && !s.IsFalse(l) {
			if l.Holds(c.hint) {
				return l, true
			}
			return l.Not(), true
		}
		s.removeTop()
		c.slot = parked
		if s.level() > 0 || s.Min(x) < s.Max(x) {
			s.parked = append(s.parked, x)
		}
	}
	return 0, false
}

func (s *Solver) unpark(keep int) {
	for _, x := range s.parked[keep:] {
		s.insert(x)
	}
	s.work += int64(len(s.parked)-keep) * workPerChoice
	s.parked = s.parked[:keep]
}

func (s *Solver) insert(x Var) {
	s.heap = append(s.heap, x)
	s.siftUp(x, int32(len(s.heap)-1))
}

func (s *Solver) siftUp(x Var, slot int32) {
	activity := s.choices[x].activity
	for slot > 0 {
		parent := s.heap[(slot-1)/2]
		if s.choices[parent].activity >= activity {
			break
		}
		s.heap[slot], s.choices[parent].slot = parent, slot
		slot = (slot - 1) / 2
	}
	s.heap[slot], s.choices[x].slot = x, slot
}

func (s *Solver) removeTop() {
	size := int32(len(s.heap) - 1)
	x := s.heap[size]
	slot := int32(0)
	activity := s.choices[x].activity
	for child := int32(1); child < size; child = 2*slot + 1 {
		if child+1 < size && s.choices[s.heap[child+1]].activity > s.choices[s.heap[child]].activity {
			child++
		}
		if s.choices[s.heap[child]].activity <= activity {
			break
		}
		s.heap[slot], s.choices[s.heap[child]].slot = s.heap[child], slot
		slot = child
	}
	s.heap[slot], s.choices[x].slot = x, slot
	s.heap = s.heap[:size]
}
