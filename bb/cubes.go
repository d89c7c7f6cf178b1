package bb

import (
	"context"
	"slices"
	"sync"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
)

// Trees that all search the whole problem repeat much of each other's proof. So they split it, as in
// cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011), but only when a tree is out of work.
//
// Let A, B and C compete for a resource. A second tree splits the first one's search at σ[A,B], and a
// third splits one half at σ[B,C]. The cubes are now
//
//	{¬σ[A,B]}     {σ[A,B], ¬σ[B,C]}     {σ[A,B], σ[B,C]}
//
// Refuting the last gives every tree the clause ¬σ[A,B] ∨ ¬σ[B,C], or a part of it if that was enough.

// workBeforeCubes is what a tree searches first, so that its activities suggest good splits.
const workBeforeCubes = 1_000_000

// A division shares the descent out among the trees. Each has a cube, a few literals that
// it assumes, and a tree without one steals half of the widest.
//
// It only steers, and no bound rests on it: a refuted cube becomes a clause like any other,
// and the proof is complete when those clauses refute a model without any assumption.
type division struct {
	mu    sync.Mutex
	cubes []*cube
}

// A cube belongs to one tree. Its literals only ever grow, under the lock of the division.
type cube struct{ lits []sharedLit }

// read returns the literals of a cube.
func (d *division) read(c *cube) []sharedLit {
	d.mu.Lock()
	defer d.mu.Unlock()
	return c.lits
}

// widest returns the cube with the fewest literals. If there is none, it returns a new one
// for the whole tree, which the caller then owns.
func (d *division) widest() (c *cube, lits []sharedLit, owned bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	owned = len(d.cubes) == 0
	if owned {
		d.cubes = append(d.cubes, new(cube))
	}
	c = slices.MinFunc(d.cubes, func(a, b *cube) int { return len(a.lits) - len(b.lits) })
	return c, c.lits, owned
}

// split narrows a cube of the given size by l, and returns its other half. It returns nil
// if the cube has changed.
func (d *division) split(c *cube, size int, l sharedLit) *cube {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(c.lits) != size || !slices.Contains(d.cubes, c) {
		return nil
	}
	half := &cube{append(slices.Clone(c.lits), sharedLit{l.lit.Not(), l.pair})}
	c.lits = append(slices.Clone(c.lits), l)
	d.cubes = append(d.cubes, half)
	return half
}

func (d *division) drop(c *cube) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.cubes = slices.DeleteFunc(d.cubes, func(other *cube) bool { return other == c })
}

// searchCube is search within the tree's cube, which it first finds if need be.
func (t *tree) searchCube(ctx context.Context, until int64) engine.Status {
	s := t.m.s
	x := t.exchange
	if t.cube == nil {
		t.steal()
	}
	if t.cube == nil {
		return t.search(ctx, min(until, s.Work()+step/10))
	}
	status := t.search(ctx, until, x.translate(t.b.division.read(t.cube))...)
	if status == engine.Refuted {
		clause := slices.Clone(s.Core())
		for k, l := range clause {
			clause[k] = l.Not()
		}
		s.AddClause(clause...)
		x.post(clause, 1)
		x.trade()
		t.b.division.drop(t.cube)
		t.cube = nil
	}
	return status
}

// steal splits the widest cube at the literal that this tree would decide first in it.
func (t *tree) steal() {
	victim, lits, owned := t.b.division.widest()
	if owned {
		t.cube = victim
		return
	}
	t.m.s.Assume(t.exchange.translate(lits)...)
	l, found := t.m.s.NextDecision()
	if found {
		t.cube = t.b.division.split(victim, len(lits), sharedLit{l, t.m.pairAt(l.Var())})
	}
}
