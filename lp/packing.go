package lp

import (
	"cmp"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Row generation solves nearly the same program many times, and gonum's simplex hands back no basis to
// go on from. So this file and basis.go keep one, and restore feasibility after new rows as the dual
// simplex method does (Lemke, 1954).
//
// To maximise 3a + 2b, it starts at a = b = 1. The new row a + b ≤ 1 takes the place of b ≤ 1 in the
// basis, which moves the vertex to a = 1 and b = 0, worth 3.

const (
	// violation is how far a scaled row must be exceeded to count.
	violation = 1e-6
	// jitter perturbs limits and values, so that no vertex is degenerate.
	jitter = 1e-7
	// rowsPerVariable caps the rows that are kept.
	rowsPerVariable = 12
	// maxRestarts is the number of numerical failures that a program survives.
	maxRestarts = 3
	// A step hands gonum blockRows constraints, chosen from a shortlist.
	blockRows, shortlist = 3, 16
)

// A row says that the sum of value·y[index] over its terms is at most limit.
// Its values are positive, and its terms are in order of index.
type row struct {
	terms []term
	limit int64
}

// A constraint is a row or a bound of a packing, scaled so that its largest
// coefficient has size 1, and perturbed.
type constraint struct {
	row
	scale, side float64
	basic       bool
}

func (c *constraint) excess(y []float64) float64 {
	var sum float64
	for _, t := range c.terms {
		sum += float64(t.value) * y[t.index]
	}
	return sum*c.scale - c.side
}

// A packing is the linear program
//
//	maximise value·y subject to its rows and 0 ≤ y ≤ 1.
//
// It keeps a vertex that is optimal for the n constraints that define it, the
// basis. Each step hands gonum only a few violated constraints, rewritten in
// the slacks of the basis, since gonum's cost per pivot is cubic in the rows.
type packing struct {
	n      int
	work   *meter
	random *rand.Rand

	constraints []*constraint // y ≤ 1, then y ≥ 0, then the rows
	known       map[string]bool
	added       int

	value []float64 // divided by unit
	unit  float64

	basis    []*constraint
	inverse  [][]float64 // y[j] = Σ inverse[j][i] · basis[i].side
	dual     []float64   // the multiplier of each constraint of the basis
	y        []float64
	restarts int
	scratch  []float64
}

func newPacking(n int, work *meter) *packing {
	p := &packing{
		n: n, work: work, random: rand.New(rand.NewPCG(1, 2)), known: map[string]bool{},
		value: make([]float64, n), dual: make([]float64, n), y: make([]float64, n), inverse: make([][]float64, n),
		scratch: make([]float64, shortlist*n),
	}
	for j := range n {
		p.inverse[j] = make([]float64, n)
		p.push(row{terms: []term{{j, 1}}, limit: 1}, 1)
	}
	for j := range n {
		p.push(row{terms: []term{{j, 1}}}, -1)
	}
	p.restart()
	return p
}

func (p *packing) push(r row, scale float64) {
	p.constraints = append(p.constraints, &constraint{row: r, scale: scale, side: float64(r.limit)*scale + jitter*p.random.Float64()})
}

// restart goes back to the vertex y = 1.
func (p *packing) restart() {
	for k, c := range p.constraints {
		c.basic = k < p.n
	}
	p.basis = slices.Clone(p.constraints[:p.n])
	for j, line := range p.inverse {
		clear(line)
		line[j] = 1
	}
	copy(p.dual, p.value)
	p.locate()
}

// add adds a row that y violates and that is not there yet, and reports whether it did.
func (p *packing) add(r row) bool {
	var largest int64
	for _, t := range r.terms {
		largest = max(largest, t.value)
	}
	c := constraint{row: r, scale: 1 / float64(max(largest, 1))}
	c.side = float64(r.limit) * c.scale
	if c.excess(p.y) <= violation+jitter {
		return false
	}
	key := r.key()
	if p.known[key] {
		return false
	}
	p.known[key] = true
	p.added++
	p.push(r, c.scale)
	return true
}

func (r row) key() string {
	key := binary.AppendVarint(make([]byte, 0, 64), r.limit)
	for _, t := range r.terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.index)), t.value)
	}
	return string(key)
}

// dropSlackRows halves the rows if there are too many, keeping the tightest.
func (p *packing) dropSlackRows() {
	rows := p.constraints[2*p.n:]
	if len(rows) <= rowsPerVariable*p.n {
		return
	}
	excesses := make([]float64, len(rows))
	for k, c := range rows {
		excesses[k] = c.excess(p.y)
	}
	slices.Sort(excesses)
	median := excesses[len(rows)/2]
	p.work.spend(100 * len(rows))
	kept := slices.DeleteFunc(rows, func(c *constraint) bool {
		drop := !c.basic && c.excess(p.y) < median
		if drop {
			delete(p.known, c.key())
		}
		return drop
	})
	p.constraints = p.constraints[:2*p.n+len(kept)]
}

// objective returns value·y. Up to rounding, no feasible point is worth more.
func (p *packing) objective() float64 {
	var sum float64
	for i, c := range p.basis {
		sum += p.dual[i] * c.side
	}
	return sum * p.unit
}

// multipliers returns the dual solution: the rows of the basis, each with the
// value of one unit of its limit.
func (p *packing) multipliers() []multiple {
	var all []multiple
	for i, c := range p.basis {
		if c.scale > 0 {
			all = append(all, multiple{c.row, p.dual[i] * c.scale * p.unit})
		}
	}
	return all
}

// solve moves y to the optimum. It reports false if the work ran out first, or
// the arithmetic kept failing.
func (p *packing) solve() bool {
	for p.work.spend(0) {
		block := p.nextBlock()
		if len(block) == 0 {
			p.dropSlackRows()
			return true
		}
		if p.step(block) || p.step(block[:1]) {
			p.locate()
			if slices.Min(p.dual) > -violation {
				continue
			}
		}
		p.restarts++
		if p.restarts > maxRestarts {
			break
		}
		p.restart()
	}
	return false
}

// A cut is a constraint that the vertex violates.
type cut struct {
	*constraint
	by        float64
	direction []float64 // the constraint as a combination of those in the basis
	steepness float64
}

// nextBlock returns the cuts for the next step: of those that are violated
// most, the ones with the steepest edges.
func (p *packing) nextBlock() []cut {
	worst := make([]cut, 0, shortlist+1)
	steps := 0
	for _, c := range p.constraints {
		if c.basic {
			continue
		}
		steps += 4 + len(c.terms)
		by := c.excess(p.y)
		if by <= violation || len(worst) == shortlist && by <= worst[shortlist-1].by {
			continue
		}
		at, _ := slices.BinarySearchFunc(worst, by, func(c cut, by float64) int { return cmp.Compare(by, c.by) })
		worst = slices.Insert(worst, at, cut{constraint: c, by: by})
		worst = worst[:min(len(worst), shortlist)]
	}
	p.work.spend(steps)
	for k := range worst {
		c := &worst[k]
		c.direction = p.scratch[k*p.n : (k+1)*p.n]
		p.express(c.constraint, c.direction)
		c.steepness = c.by * c.by / (1 + floats.Dot(c.direction, c.direction))
	}
	slices.SortStableFunc(worst, func(a, b cut) int { return cmp.Compare(b.steepness, a.steepness) })
	return worst[:min(len(worst), blockRows)]
}
