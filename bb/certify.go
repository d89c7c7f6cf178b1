package bb

import (
	"context"
	"fmt"
	"io"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/project"
)

// The search that finds an optimum uses inferences that a small checker cannot follow: time-tables,
// the simplex, other workers' clauses. So a certificate comes from a second search without them.
//
// Let A and B share a crew and take 2 and 3 without overruns. Suppose a makespan of 4. Neither order
// fits, so the clause of the forbidden set {A, B} is empty, and 5 is proven.

// Refute serves solver.Certify. It searches for a plan that fits a supposition, with one tree
// and only the inferences that a certificate has rules for, and writes that part of the
// certificate to w, whose errors it ignores. Of opts it heeds the node limit, and takes
// Heuristic to mean that a weaker bound is of use too.
//
// The result stops on StopProof if there is no such plan, and has Found set if there is one. It
// stops on StopDone if the tree grows too large. Wherever it stops, the steps so far hold.
func Refute(ctx context.Context, c *project.Compiled, s proof.Supposition, opts Options, w io.Writer) (Result, error) {
	t := newRefutation(c, s, opts, w)
	err := guarded(func() { t.refute(ctx) })
	return t.b.snapshot(), err
}

// newRefutation returns a tree whose incumbent is no solution, but the least cost that the supposition leaves out.
func newRefutation(c *project.Compiled, s proof.Supposition, opts Options, w io.Writer) *tree {
	g := goal{c: c, budget: s.Budget, deadline: s.Makespan, anchoring: s.Weight > 0, enough: -1}
	cost := s.Makespan + 1
	if g.anchoring {
		cost = 1 - s.Weight
	}
	if s.Static && s.Budget > 0 {
		g.c = c.Overrun()
		g.budget = 0
	}
	b := newBoard(g, Options{NodeLimit: opts.NodeLimit, Heuristic: opts.Heuristic})
	b.treeGoal = func() goal { return b.goal }
	b.best.Store(&candidate{cost: cost})
	fmt.Fprintln(w, s)
	return &tree{b: b, style: style{Config: engine.Config{Decay: 0.97, RestartUnit: 200}}, recorder: &recorder{w: w, top: s.Budget}}
}

func (t *tree) refute(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	b := t.b
	b.cancel = cancel
	b.opts.Progress = func(r Result) {
		if r.Found { // from here on, the tree would rest on a cutoff that was not supposed
			cancel()
		}
	}
	bound, feasible := b.linkBound() // a checker finds as much before the first step
	if !feasible {
		bound = noCost
	}
	b.prove(min(bound, b.cost()))
	var climbed, descended float64
	for ctx.Err() == nil {
		switch {
		case !t.usable() || t.m != nil && t.recorder.full():
			b.stop(project.StopDone)
		case b.nodesLeft() <= 0:
			b.stop(project.StopNodes)
		case climbed < b.climbingToRefute()*(climbed+descended):
			climbed += float64(t.climb(ctx, step+min(int64(climbed/20), maxTurn)))
		default:
			descended += float64(t.descend(ctx, step+min(int64(descended/20), maxTurn)))
		}
	}
	if t.cores != nil {
		t.recorder.Facts([]int32{rewrittenSlot})
	}
	b.stop(project.StopInterrupt)
}

// climbingToRefute is the share of a refutation's work that goes to raising the bound.
func (b *board) climbingToRefute() float64 {
	if b.opts.Heuristic || b.anchoring && b.c.Len() > smallProject {
		return 0.5
	}
	return 0.03
}
