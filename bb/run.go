package bb

import (
	"context"
	"fmt"
	"runtime/debug"

	"golang.org/x/sync/errgroup"

	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/project"
)

// run seeds the board and runs the workers on it.
func run(parent context.Context, b *board) (Result, error) {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	b.cancel = cancel
	err := guarded(func() { b.seed(ctx) })
	if err == nil && ctx.Err() == nil {
		group, ctx := errgroup.WithContext(ctx)
		for id := range b.opts.Workers {
			group.Go(func() error { return guarded(func() { newWorker(b, id).run(ctx) }) })
		}
		err = group.Wait()
	}
	if ctx.Err() == nil && b.nodesLeft() <= 0 {
		b.stop(project.StopNodes)
	}
	b.stop(project.StopInterrupt)
	if err == nil {
		err = guarded(b.economize)
	}
	return b.snapshot(), err
}

// guarded turns a panic into an error.
func guarded(f func()) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error in the search: %v\n%s", fault, debug.Stack())
		}
	}()
	f()
	return nil
}

// promptBestRule is the most tasks for which BestRule runs before the workers
// start. On more, one serial schedule gives a first plan sooner.
const promptBestRule = 500

// seed gives the board its first bound and incumbents.
func (b *board) seed(ctx context.Context) {
	bound, feasible := b.linkBound()
	if !feasible {
		bound = noCost
	}
	if b.opts.Bound != nil {
		bound = max(bound, b.objective(*b.opts.Bound))
	}
	b.prove(bound)
	b.mayAnchorAll = b.anchoring && b.longestWorkFits()
	for _, start := range b.opts.Starts {
		if !isChoiceFor(b.c, start.Modes) {
			continue
		}
		if !start.hasFlowsFor(recast.Fix(b.c, start.Modes)) {
			start.flows = nil
		}
		b.offer(b.evaluate(start))
	}
	if b.c.Len() <= promptBestRule {
		b.tryBestRule(ctx)
	}
}

func (b *board) tryBestRule(ctx context.Context) {
	modes := heuristics.FirstModes(b.c)
	if r, err := heuristics.BestRule(ctx, recast.Fix(b.c, modes), b.budget); err == nil {
		b.offer(b.evaluate(Solution{Sequence: r.Sequence, Modes: modes}))
	}
}

// isChoiceFor reports whether each task of c that has modes is given one of them.
func isChoiceFor(c *project.Compiled, choice []int) bool {
	for j, modes := range c.Modes {
		if modes != nil && (j >= len(choice) || choice[j] < 0 || choice[j] >= len(modes)) {
			return false
		}
	}
	return true
}
