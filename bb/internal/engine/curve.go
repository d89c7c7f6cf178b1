package engine

// A curve is an arc whose length depends on where it begins, as work on a calendar does. Any function
// that never falls will do, since its inverse then carries upper bounds back and gives the weakest
// reason.
//
// Let y ≥ f(x), where f adds two days of work and days 5 and 6 are off: f(3) = 5, but f(4) = 8. So
// x ≥ 4 implies y ≥ 8, and y ≤ 7 implies x ≤ 3.

// A Curve is a function that never falls. For the values of a variable, it and its
// inverse must stay within what a literal has room for.
type Curve interface {
	Forward(value int64) int64
	// Backward returns the greatest value that Forward takes to limit or below.
	Backward(limit int64) int64
}

// A curvedEdge carries bounds along a curve: lower bounds forwards, or upper bounds
// backwards. It leads from each view from source to source+span to its like from target on.
type curvedEdge struct {
	curve                Curve
	source, target, span view
	guard                Lit
}

// apply returns what a bound on one of the edge's sources implies.
func (e *curvedEdge) apply(l Lit) Lit {
	v := l.view() - e.source + e.target
	if v&1 == 0 {
		return literal(v, e.curve.Forward(l.value()))
	}
	return literal(v, -e.curve.Backward(-l.value()))
}

// premise returns the weakest bound from which apply gives l or more.
func (e *curvedEdge) premise(l Lit) Lit {
	v := l.view() - e.target + e.source
	if v&1 == 0 {
		return literal(v, e.curve.Backward(l.value()-1)+1)
	}
	return literal(v, 1-e.curve.Forward(1-l.value()))
}

// AddCurve is AddArc for to.At(k) ≥ curve.Forward(from.At(k)). The two may be the same
// variables, if the curve leaves its own results where they are.
func (s *Solver) AddCurve(from, to Block, curve Curve) { s.AddCurveIf(True, from, to, curve) }

// AddCurveIf is AddCurve for a curve that holds only while a literal does.
func (s *Solver) AddCurveIf(guard Lit, from, to Block, curve Curve) {
	s.backtrack(0)
	if from.Len == 0 {
		return
	}
	if guard != True {
		s.AddPropagator(curveSwitch(len(s.curves)), []Lit{guard})
	}
	source := view(2 * from.First)
	target := view(2 * to.First)
	span := view(2 * (from.Len - 1))
	for _, e := range []curvedEdge{{curve, source, target, span, guard}, {curve, target + 1, source + 1, span, guard}} {
		id := s.sideOf[e.source]
		index := int32(len(s.curves))
		for len(s.curvesOf) <= int(id) {
			s.curvesOf = append(s.curvesOf, nil)
		}
		s.curves = append(s.curves, e)
		s.curvesOf[id] = append(s.curvesOf[id], index)
		s.unsat = s.unsat || !s.pushCurve(index, s.bounds(&s.sides[id], noEntry))
	}
}

// A curveSwitch is the index of the first of a curve's two edges. It pushes both once their guard holds.
type curveSwitch int32

func (c curveSwitch) Propagate(s *Solver) bool {
	for _, index := range []int32{int32(c), int32(c) + 1} {
		if !s.pushCurve(index, s.bounds(&s.sides[s.sideOf[s.curves[index].source]], noEntry)) {
			return false
		}
	}
	return true
}

// pushCurves carries the moved bounds of a side along its curves.
func (s *Solver) pushCurves(id int32, moved []Lit) bool {
	s.work += int64(len(s.curvesOf[id])*len(moved)) * workPerCurve
	for _, index := range s.curvesOf[id] {
		if !s.pushCurve(index, moved) {
			return false
		}
	}
	return true
}

func (s *Solver) pushCurve(index int32, moved []Lit) bool {
	e := &s.curves[index]
	if !s.IsTrue(e.guard) {
		return true
	}
	for _, source := range moved {
		if source.view()-e.source > e.span {
			continue
		}
		l := e.apply(source)
		if s.IsTrue(l) {
			continue
		}
		if s.Deduced != nil {
			s.Deduced(e.curve, []Lit{source}, l)
		}
		if !s.set(l, byCurve, uint64(index)) {
			return false
		}
	}
	return true
}

func (s *Solver) explainCurve(dst []Lit, index uint64, l Lit) []Lit {
	e := &s.curves[index]
	premise := e.premise(l)
	if s.Deduced != nil {
		s.Deduced(e.curve, []Lit{premise}, l)
	}
	if e.guard != True {
		dst = append(dst, e.guard)
	}
	return append(dst, premise)
}

// beforeCurves follows the causes of an entry back for as long as they are curves.
func (s *Solver) beforeCurves(e *entry) *entry {
	for e.cause == byCurve {
		source := s.curves[e.why].premise(e.lit)
		if s.IsFact(source) {
			break
		}
		e = &s.trail[s.find(source)]
	}
	return e
}
