package lp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// minPivot is the size below which an entry is taken for rounding noise.
	minPivot = 1e-9
	// penalty is the cost of the artificial variable that gives gonum its first basis.
	penalty = 1e4
)

// locate computes the vertex of the basis.
func (p *packing) locate() {
	sides := p.scratch[:p.n]
	for i, c := range p.basis {
		sides[i] = c.side
	}
	for j, line := range p.inverse {
		p.y[j] = floats.Dot(line, sides)
	}
	p.work.spend(p.n * p.n / 2)
}

// setObjective replaces the values, which are not negative. If the vertex is not
// optimal for its basis any more, one redundant constraint takes the place of
// the worst one, so that the rest of the basis can be kept.
func (p *packing) setObjective(values []float64) {
	p.unit = max(slices.Max(values), 1)
	clear(p.dual)
	for j, v := range values {
		p.value[j] = v/p.unit + jitter*p.random.Float64()
		floats.AddScaled(p.dual, p.value[j], p.inverse[j])
	}
	direction := make([]float64, p.n)
	side := 1.0
	for i, multiplier := range p.dual {
		if multiplier >= 0 {
			continue
		}
		if p.basis[i].terms == nil { // an earlier such constraint
			p.restart()
			return
		}
		// The new constraint is minus the sum of these. Only a bound y ≥ 0 can
		// add to its left side, and by at most 1.
		direction[i] = -1
		if p.basis[i].scale < 0 {
			side++
		}
	}
	if worst := floats.MinIdx(p.dual); p.dual[worst] < 0 {
		p.pivot(worst, &constraint{side: side}, direction)
		p.locate()
	}
}

// step finds the best vertex for the basis and the block together, and reports
// whether it could.
func (p *packing) step(block []cut) bool {
	leaving, entering := p.exchanges(block)
	if len(entering) == 0 || len(leaving) != len(entering) {
		return false
	}
	for len(entering) > 0 {
		a, b := largestEntry(block, entering, leaving)
		k, i := entering[a], leaving[b]
		if math.Abs(block[k].direction[i]) < minPivot {
			p.dual[i] = -1 // the basis is singular: make solve restart
			break
		}
		entering = slices.Delete(entering, a, a+1)
		leaving = slices.Delete(leaving, b, b+1)
		for _, other := range entering {
			eliminate(block[other].direction, i, block[k].direction)
		}
		p.pivot(i, block[k].constraint, block[k].direction)
	}
	return true
}

// express writes a constraint as a combination of those in the basis.
func (p *packing) express(c *constraint, direction []float64) {
	clear(direction)
	for _, t := range c.terms {
		floats.AddScaled(direction, float64(t.value)*c.scale, p.inverse[t.index])
	}
	p.work.spend(p.n * (2 + len(c.terms)) / 2)
}

// exchanges has gonum solve the program of the basis and the block, in the
// slacks u of the basis:
//
//	minimise dual·u subject to block[k].direction·u ≥ excess of block[k], u ≥ 0.
//
// It returns the positions in the basis that become slack and those in the
// block that become tight, or nothing if gonum fails.
func (p *packing) exchanges(block []cut) (leaving, entering []int) {
	var useful []int
	var cost []float64
	for i := range p.n {
		if slices.ContainsFunc(block, func(c cut) bool { return c.direction[i] > minPivot }) {
			useful = append(useful, i)
			cost = append(cost, max(p.dual[i], 0))
		}
	}
	// After u come a surplus for each row and one artificial variable for all.
	surplus, artificial := len(useful), len(useful)+len(block)
	cost = append(append(cost, make([]float64, len(block))...), penalty)
	a := make([]float64, len(block)*len(cost))
	b := make([]float64, len(block))
	first := make([]int, len(block))
	for k, c := range block {
		line := a[k*len(cost):]
		for at, i := range useful {
			if math.Abs(c.direction[i]) > minPivot {
				line[at] = c.direction[i]
			}
		}
		line[surplus+k] = -1
		line[artificial] = 1
		b[k] = c.by
		first[k] = surplus + k
	}
	first[floats.MaxIdx(b)] = artificial
	x, err := simplex(cost, a, b, first, p.work)
	if err != nil || x[artificial] != 0 {
		return nil, nil
	}
	for at, i := range useful {
		if x[at] != 0 {
			leaving = append(leaving, i)
		}
	}
	for k := range block {
		if x[surplus+k] == 0 {
			entering = append(entering, k)
		}
	}
	return leaving, entering
}

// largestEntry returns the positions in rows and columns of the best pivot.
func largestEntry(block []cut, rows, columns []int) (r, c int) {
	for a, k := range rows {
		for b, i := range columns {
			if math.Abs(block[k].direction[i]) > math.Abs(block[rows[r]].direction[columns[c]]) {
				r, c = a, b
			}
		}
	}
	return r, c
}

// pivot puts c, whose expression in the basis is direction, at position i.
func (p *packing) pivot(i int, c *constraint, direction []float64) {
	for _, line := range p.inverse {
		eliminate(line, i, direction)
	}
	eliminate(p.dual, i, direction)
	p.basis[i].basic = false
	c.basic = true
	p.basis[i] = c
	p.work.spend(p.n * p.n / 2)
}

// eliminate rewrites the combination v for a pivot at position i.
func eliminate(v []float64, i int, direction []float64) {
	if v[i] != 0 {
		share := v[i] / direction[i]
		floats.AddScaled(v, -share, direction)
		v[i] = share
	}
}
