// Package bb is the branch-and-bound over sequences and anchored sets.
//
// It branches on the Booleans σ[i,j], "task i is before task j", and h[j], "task
// j is anchored". Each node is bounded by longest paths in the layered graph of
// the choices made so far, and each pruned node leaves a learned clause.
// Resources enter as forbidden sets, generated when a node's times break one.
// This is lazy clause generation, which Schutt, Feydy, Stuckey and Wallace (2011)
// applied to projects without overruns.
//
// Where tasks have modes, it branches on those in the same tree.
//
// Several workers share an incumbent, a bound and their short clauses. Each
// divides its time among the tree search, a genetic algorithm, neighbourhood
// search and the simplex bounds. Time is measured in counted work and never by
// the clock, so that one worker always does the same.
//
// [Refute] serves only the solver's own packages: its supposition is of an internal type. For a
// certificate, call solver.Certify. The other names are for any caller.
package bb

import (
	"context"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/project"
)

// Options steer a search. The zero value uses one worker and no limits.
type Options struct {
	// Budget is the most tasks that overrun in one scenario.
	Budget  int
	Workers int
	Seed    uint64
	// NodeLimit, if positive, limits the branching decisions of all workers together.
	NodeLimit int64
	// Gap stops the search once objective and bound differ by at most this share of the larger.
	Gap float64
	// Heuristic seeks better solutions rather than a higher bound, and stops when
	// it has long found none.
	Heuristic bool
	// NoLP turns the simplex bounds off.
	NoLP bool
	// Starts are first incumbents. Their sequences must be sufficient. Any that
	// misses a due time or the deadline, lacks a mode or consumes too much is passed over.
	Starts []Solution
	// Bound, if not nil, is a bound on the objective that is already proven.
	Bound *int64
	// Progress, if not nil, is called, never concurrently, when the objective or the bound improves.
	Progress func(Result)
}

// A Solution is a choice of modes, a sequence that is sufficient for them, and a set of anchored tasks.
type Solution struct {
	// Sequence may list arcs that others imply.
	Sequence []project.Pair
	// Anchored is nil if only the tasks that must be anchored are asked for.
	Anchored []bool
	// Modes holds, for each task that has a choice, the index of its mode. It is nil if there is none.
	Modes []int

	// flows, if not nil, holds the flows along Sequence, by resource. They spare
	// a search that starts from here the routing, whose memory is quadratic.
	flows [][]flow.Handover
}

func solutionOf(flows [][]flow.Handover, anchored []bool, modes []int) Solution {
	return Solution{flow.Sequence(flows), anchored, modes, flows}
}

// A Result is the outcome of a search. Objective and Bound are in ticks or in weight.
type Result struct {
	Solution
	// Found says whether Solution and Objective hold anything.
	Found     bool
	Objective int64
	// Bound is proven. Without a solution, the stop StopProof means that there is none.
	Bound int64
	// Stopped is StopInterrupt whenever the context ended the search.
	Stopped project.Stop
	Nodes   int64
}

// MinMakespan solves the adjustable problem. The error reports a panic in a worker.
func MinMakespan(ctx context.Context, c *project.Compiled, opts Options) (Result, error) {
	return run(ctx, newBoard(goal{c: c, budget: opts.Budget, deadline: c.Horizon, enough: -1}, opts))
}

// MeetDeadline is MinMakespan, but it stops with StopDone once a solution meets
// the deadline, or the bound has passed the deadline and a little more search has
// not settled the least one possible.
func MeetDeadline(ctx context.Context, c *project.Compiled, deadline int64, opts Options) (Result, error) {
	opts.Gap = 0
	return run(ctx, newBoard(goal{c: c, budget: opts.Budget, deadline: c.Horizon, enough: min(deadline, c.Horizon)}, opts))
}

// MaxAnchored solves the anchor problem. It works best from a start that meets
// the deadline, such as [MeetDeadline] finds.
func MaxAnchored(ctx context.Context, c *project.Compiled, deadline int64, opts Options) (Result, error) {
	return run(ctx, newBoard(goal{c: c, budget: opts.Budget, deadline: min(deadline, c.Horizon), anchoring: true, enough: -1}, opts))
}
