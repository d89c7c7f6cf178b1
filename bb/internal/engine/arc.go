package engine

// Arcs are difference constraints. Nearly all of a scheduling model is made of them, so they have one
// propagator between them, as Feydy, Schutt and Stuckey (2008) advise, and a reason takes no more room
// than the arc's shift.
//
// Let the guard g enforce b ≥ a + 3, and let a ≥ 4. If g is true, then b ≥ 7. If instead g is open and
// b falls to at most 5, the arc does not fit and g becomes false. The reason is a ≥ 4 ∧ b ≤ 6, the
// weakest bound on b that will do.

// A Block is a run of consecutive variables that arcs treat as one vector.
type Block struct {
	First Var
	Len   int
}

// At returns the k-th variable of b.
func (b Block) At(k int) Var { return b.First + Var(k) }

// Last returns the last variable of b.
func (b Block) Last() Var { return b.At(b.Len - 1) }

// Slice returns the variables of b from index lo up to hi.
func (b Block) Slice(lo, hi int) Block { return Block{b.At(lo), hi - lo} }

// A side is the lower bounds of a block, or its upper bounds.
type side struct {
	first, end view
	since      int32  // the first entry not yet pushed along the edges, or clean
	unchecked  int32  // the first entry not yet tried against the optional edges, or clean
	edges      []edge // those in force; the ones that guards enabled come last
	optional   []edge
}

const (
	clean  = -1
	noSide = 0 // stands for the views outside every block, and is never clean
)

// An edge carries bounds along an arc: lower bounds forwards, or upper bounds
// backwards. A bound on a view from lo to lo+span implies that bound plus shift.
type edge struct {
	shift    Lit
	guard    view
	lo, span uint16 // relative to the side's first view
}

// A guardedArc is what a guard enables.
type guardedArc struct {
	forward, backward edge
	from, to          int32 // the sides that the two edges leave
	tail, head        int32 // its ends in the acyclic graph, or noVertex
}

// maxBlock is the most variables whose views an edge can count.
const maxBlock = 1 << 15

// NewBlock adds size variables, each from lo to hi.
func (s *Solver) NewBlock(size int, lo, hi int64) Block {
	if size > maxBlock {
		panic("engine: the block is too large")
	}
	b := Block{Var(len(s.bound) / 2), size}
	for range size {
		x := s.NewVar(lo, hi)
		s.sideOf[2*x] = int32(len(s.sides))
		s.sideOf[2*x+1] = int32(len(s.sides) + 1)
	}
	if size > len(s.scratch) {
		s.scratch = make([]Lit, size)
	}
	first, end := view(2*b.First), view(2*b.At(size))
	s.sides = append(s.sides,
		side{first: first, end: end, since: clean, unchecked: clean},
		side{first: first + 1, end: end, since: clean, unchecked: clean})
	return b
}

func (s *Solver) newArc(from, to Block, weight int64, guard Lit) guardedArc {
	checkValue(weight)
	half := func(source, target view) (edge, int32) {
		id := s.sideOf[source]
		return edge{
			shift: Lit(target-source)<<valueBits + Lit(weight), guard: guard.view(),
			lo: uint16(source - s.sides[id].first), span: uint16(2 * (from.Len - 1)),
		}, id
	}
	a := guardedArc{tail: noVertex, head: noVertex}
	a.forward, a.from = half(view(2*from.First), view(2*to.First))
	a.backward, a.to = half(view(2*to.First+1), view(2*from.First+1))
	return a
}

// AddArc requires to.At(k) ≥ from.At(k) + weight for every k. The two must have
// the same length, and each must lie within one block. It returns to the root.
func (s *Solver) AddArc(from, to Block, weight int64) {
	s.backtrack(0)
	if from.Len == 0 || s.unsat {
		return
	}
	a := s.newArc(from, to, weight, True)
	s.unsat = !s.install(&a)
}

// NewGuard returns a new Boolean that, when true, enforces an arc as in AddArc.
// It becomes false once the bounds leave no room for the arc. If they never do,
// the result is False.
func (s *Solver) NewGuard(from, to Block, weight int64) Lit {
	for k := range from.Len {
		if s.RootMin(from.At(k))+weight > s.RootMax(to.At(k)) {
			return False
		}
	}
	guard := s.NewBool()
	a := s.newArc(from, to, weight, guard)
	s.arcOf[guard.view()] = int32(len(s.arcs))
	s.arcs = append(s.arcs, a)
	s.sides[a.from].optional = append(s.sides[a.from].optional, a.forward)
	s.sides[a.to].optional = append(s.sides[a.to].optional, a.backward)
	s.refute(a.forward, &s.sides[a.from], s.bounds(&s.sides[a.from], noEntry))
	return guard
}

// install puts an arc in force.
func (s *Solver) install(a *guardedArc) bool {
	from, to := &s.sides[a.from], &s.sides[a.to]
	from.edges = append(from.edges, a.forward)
	to.edges = append(to.edges, a.backward)
	return s.pushAll(a.forward, from) && s.pushAll(a.backward, to)
}

// enable puts in force the arc of a guard that has become true.
func (s *Solver) enable(index int32) bool {
	a := &s.arcs[index]
	if a.tail != noVertex && !s.graph.add(s, a) {
		return false
	}
	if s.level() > 0 {
		s.enabled = append(s.enabled, index)
	}
	return s.install(a)
}

func (s *Solver) disableArcs(keep int) {
	for _, index := range s.enabled[keep:] {
		a := &s.arcs[index]
		from, to := &s.sides[a.from], &s.sides[a.to]
		from.edges = from.edges[:len(from.edges)-1]
		to.edges = to.edges[:len(to.edges)-1]
		if a.tail != noVertex {
			s.graph.remove(a)
		}
	}
	s.enabled = s.enabled[:keep]
}

func (s *Solver) pushAll(e edge, from *side) bool {
	lo := from.first + view(e.lo)
	for v := lo; v <= lo+view(e.span); v += 2 {
		if l := s.bound[v] + e.shift; !s.IsTrue(l) && !s.set(l, cause(e.guard), uint64(e.shift)) {
			return false
		}
	}
	return true
}

// bounds returns the bounds of a side that have moved since the given entry.
// The result is valid until the next call.
func (s *Solver) bounds(of *side, since int32) []Lit {
	moved := s.scratch
	count := 0
	for v := of.first; v < of.end; v += 2 {
		moved[count] = s.bound[v]
		if s.at[v] >= since {
			count++
		}
	}
	return moved[:count]
}

// push carries the moved bounds of a side along its edges.
func (s *Solver) push(id int32) bool {
	from := &s.sides[id]
	moved := s.bounds(from, from.since)
	if from.unchecked == clean && len(from.optional) > 0 {
		from.unchecked = from.since
		s.unchecked = append(s.unchecked, id)
	}
	from.since = clean
	s.work += int64(len(from.edges) * len(moved))
	bound := s.bound
	for _, e := range from.edges {
		lo, span := from.first+view(e.lo), view(e.span)
		for _, source := range moved {
			if l := source + e.shift; source.view()-lo <= span && bound[l.view()] < l && !s.set(l, cause(e.guard), uint64(e.shift)) {
				return false
			}
		}
	}
	return int(id) >= len(s.curvesOf) || s.pushCurves(id, moved)
}

// check makes false the open guards whose arcs no longer fit a side's bounds.
func (s *Solver) check(id int32) {
	from := &s.sides[id]
	moved := s.bounds(from, from.unchecked)
	from.unchecked = clean
	s.work += int64(len(from.optional) * (2 + len(moved)/2))
	bound := s.bound
	for _, e := range from.optional {
		if (bound[e.guard]^bound[e.guard^1])&1 != 0 { // the bounds of a Boolean differ in parity while it is open
			s.refute(e, from, moved)
		}
	}
}

// refute makes the open guard of e false if e would take one of the given
// bounds across its target's opposite bound. Of several, it blames the one that
// overshoots most, which gives the weakest premises.
func (s *Solver) refute(e edge, from *side, sources []Lit) {
	lo, span := from.first+view(e.lo), view(e.span)
	most, blamed := int64(-1), Lit(0)
	for _, source := range sources {
		if source.view()-lo > span {
			continue
		}
		l := source + e.shift
		if excess := int64(l - s.bound[l.view()^1].Not()); excess > most {
			most, blamed = excess, source
		}
	}
	if most >= 0 {
		s.set(literal(e.guard, 1).Not(), byMisfit, uint64(blamed-Lit(most)))
	}
}

// explainMisfit appends the two bounds between which the arc of a guard does not fit.
func (s *Solver) explainMisfit(dst []Lit, guard view, source Lit) []Lit {
	a := &s.arcs[s.arcOf[guard]]
	shift := a.forward.shift
	if source.view()&1 != 0 {
		shift = a.backward.shift
	}
	return append(dst, source, (source + shift).Not())
}
