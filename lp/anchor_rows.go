package lp

import (
	"cmp"
	"math"
	"slices"
)

// The rows of the anchor bound are generated as h breaks them. Paths give those where links decide,
// and random chains those where resources do.
//
// Let A, B and C have no links but share a crew, take 2 each, and let one of them overrun by 1. In any
// order, each anchored task brings an overrun of its own. So a deadline of 8 gives the row
// 6 + h[A] + h[B] + h[C] ≤ 8.

// subticks is the number of parts of a tick in which a chain's row counts.
const subticks = 1024

// paths holds the hops into each task, with one from time 0.
type paths struct {
	*anchorBounder
	into [][]hop
	hops int
}

func (b *anchorBounder) newPaths(into [][]hop) *paths {
	p := &paths{anchorBounder: b, into: make([][]hop, len(into))}
	for j, hops := range into {
		baseline := b.earliest.Baseline(j)
		p.into[j] = append([]hop{{-1, baseline, b.earliest.WorstStart(j) - baseline}}, hops...)
		p.hops += len(p.into[j])
	}
	return p
}

// rows returns rows over tasks that h, or h rounded up, violates: the hops to a
// task must not pass its latest baseline start.
func (p *paths) rows(h []float64) []row {
	rows := p.longest(h)
	rounded := make([]float64, len(h))
	for _, threshold := range []float64{0.3, 0.6, 0.9} {
		for j, share := range h {
			rounded[j] = 0
			if share > threshold {
				rounded[j] = 1
			}
		}
		rows = append(rows, p.longest(rounded)...)
	}
	return rows
}

// longest returns the row of the longest path to each task that is late under h.
func (p *paths) longest(h []float64) (rows []row) {
	if !p.work.spend(3 * p.hops) {
		return nil
	}
	start := make([]float64, len(h)+1) // start[0] is time 0
	last := make([]hop, len(h))
	for _, j := range p.g.Order() {
		start[j+1] = math.Inf(-1)
		for _, step := range p.into[j] {
			if time := start[step.from+1] + float64(step.length) + float64(step.buffer)*h[j]; time > start[j+1] {
				start[j+1] = time
				last[j] = step
			}
		}
		r := row{limit: p.latest.Start(j, 0)}
		if h[j] == 0 || start[j+1] <= float64(r.limit) {
			continue
		}
		for i := j; i >= 0; i = last[i].from {
			r.terms = append(r.terms, term{i, last[i].buffer})
			r.limit -= last[i].length
		}
		rows = append(rows, r)
	}
	return rows
}

// chainRow returns the row over tasks that the random chain of w gives, chosen
// to be tight at h. Each anchored task starts a fresh budget, so all the anchored
// tasks of a chain can overrun, and budget−1 of the others.
func (b *anchorBounder) chainRow(w weighting, h []float64) row {
	links := w.chain(b.c)
	unanchored := func(l link) float64 { return float64(l.weight) * (1 - h[l.task]) }
	slices.SortStableFunc(links, func(k, l link) int { return cmp.Compare(unanchored(l), unanchored(k)) })
	buffer := func(l link) int64 { return b.c.Duration[l.task] + b.c.Deviation[l.task] - l.length }

	shareOverruns(b.c, links, b.budget-1)
	stretched := slices.Clone(links)
	for k, l := range links {
		stretched[k].length += int64(h[l.task] * float64(buffer(l)))
	}
	_, at := b.bestWindow(stretched, w.capacity)
	links = b.within(at, links)
	if len(links) == 0 {
		return row{}
	}
	shareOverruns(b.c, links, b.budget-1)

	var r row
	var expected wide
	for _, l := range links {
		expected.add(l.weight, subticks*l.length)
		var product wide
		product.add(l.weight, subticks*buffer(l))
		value, _ := product.divide(w.capacity)
		r.terms = append(r.terms, term{l.task, value})
	}
	_, length := expected.divide(w.capacity)
	r.limit = subticks*(b.deadline-at.head-at.tail) - length
	return r
}

// A chainSource finds weightings beyond the resources.
type chainSource struct {
	*anchorBounder
	relaxation *relaxation
	solves     int
}

// extend looks for a weighting whose chain is too long under h. It appends what
// it finds to the weightings, and reports whether it found one.
func (s *chainSource) extend(h []float64) bool {
	s.solves++
	if s.solves > maxWeightings || !slices.ContainsFunc(s.weightings, weighting.binds) {
		return false
	}
	if s.relaxation == nil {
		t := newConcurrency(s.c, s.g, s.weightings, s.work)
		if t == nil {
			return false
		}
		s.relaxation = newRelaxation(t, s.work)
	}
	length := make([]float64, len(h))
	for j := range length {
		length[j] = float64(s.c.Duration[j]) + float64(s.c.Deviation[j])*h[j]
	}
	others := float64(min(s.budget-1, len(h))) * float64(slices.Max(s.c.Deviation))
	w, ok := s.relaxation.maximise(length, float64(s.deadline)-others)
	if ok {
		s.weightings = append(s.weightings, w)
	}
	return ok
}
