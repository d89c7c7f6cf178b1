package bb

import (
	"context"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// A cubeLog lets a certificate follow a search by cubes: it justifies the clause that comes after a core by that core.
type cubeLog struct {
	*recorder
	kept []engine.Lit // the clause added since the last core
}

func (l *cubeLog) Core(assumptions []engine.Lit, by []int32) {
	l.recorder.Core(assumptions, by)
	l.because(coreSlot)
	l.kept = nil
}

func (l *cubeLog) Added(clause []engine.Lit) int32 {
	l.kept = slices.Clone(clause)
	return l.recorder.Added(clause)
}

// lastPosted returns the newest clause of the pool.
func lastPosted(x *exchange) []engine.Lit {
	b := x.pool.batches[(x.pool.posted-1)%len(x.pool.batches)]
	first := 0
	if len(b.ends) > 1 {
		first = b.ends[len(b.ends)-2].offset
	}
	return x.translate(b.lits[first:])
}

// refuteByCubes splits the search of a tree into cubes and refutes each in turn. It fails if the other
// workers would get a stronger clause than the tree keeps, and returns how many had several literals.
func refuteByCubes(t *testing.T, tr *tree, cubes int) (long int) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	tr.b.cancel = cancel
	tr.exchange = newExchange(&tr.b.pool, tr.m)
	log := &cubeLog{recorder: tr.recorder}
	tr.m.s.Log = log
	for range cubes {
		tr.steal()
	}
	for _, c := range slices.Clone(tr.b.division.cubes) {
		tr.cube = c
		for tr.cube != nil && ctx.Err() == nil {
			tr.searchCube(ctx, tr.m.s.Work()+step)
		}
		if tr.cube != nil {
			break // the proof needs no more cubes
		}
		posted := lastPosted(tr.exchange)
		if slices.ContainsFunc(log.kept, func(l engine.Lit) bool { return !slices.Contains(posted, l) }) {
			t.Errorf("the tree keeps the clause %v, but posts %v", log.kept, posted)
		}
		if len(log.kept) > 1 {
			long++
		}
	}
	for ctx.Err() == nil {
		tr.search(ctx, tr.m.s.Work()+step)
	}
	return long
}

// A clause that is too strong seldom changes an optimum: by the time that cubes are refuted, there is
// usually no better solution left to cut off. So the checker of certificates derives each one again.
func TestClausesOfRefutedCubesFollow(t *testing.T) {
	var long int
	for seed := range uint64(6) {
		k := newCore(t, testkit.Contested(seed, 9), 2)
		for _, s := range []proof.Supposition{
			{Budget: 2, Makespan: k.least - 1},
			{Budget: 2, Makespan: k.deadline, Weight: k.weight + 1},
		} {
			r, _, err := certified(t, k.p, s, func(tr *tree) { long += refuteByCubes(t, tr, 16) })
			if r.Stopped != project.StopProof || r.Found || err != nil {
				t.Errorf("seed %d, %v: it stopped on %s, and the checker says %v", seed, s, r.Stopped, err)
			}
		}
	}
	if long < 50 {
		t.Errorf("only %d cubes left a clause of several literals", long)
	}
}
