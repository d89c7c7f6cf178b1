package solver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// Solve returns the best plan for p that it finds within the limits of opts,
// with a proven bound. Every plan has passed the verifier.
//
// Reaching a limit is no error, and neither is the end of ctx: the plan says why
// it stopped. If there is no plan, the status is Infeasible or Unknown and the
// Message explains it. An error means bad input or bad options.
func Solve(ctx context.Context, p *project.Project, opts Options) (*project.Plan, error) {
	s, err := newSolver(p, opts)
	if err != nil {
		return nil, err
	}
	if s.opts.Problem == project.Anchor {
		return s.solveAnchor(ctx)
	}
	return s.solveMakespan(ctx)
}

// solveMakespan solves the adjustable or the static problem.
func (s *solver) solveMakespan(ctx context.Context) (*project.Plan, error) {
	problem, share := s.opts.Problem, bestDeadlineShare
	if problem == project.Adjustable {
		share = allThatIsLeft
	}
	refusal, err := s.limitBaseline(ctx, share)
	if refusal != nil || err != nil {
		return refusal, err
	}
	if s.shortest != nil && problem == project.Adjustable {
		return s.plan(problem, s.shortest.Result, nil)
	}
	r, err := s.minMakespan(ctx, problem, allThatIsLeft)
	if err != nil {
		return nil, err
	}
	return s.plan(problem, r.Result, nil)
}

// A solver holds one call of Solve, Frontier or Replan.
type solver struct {
	opts  Options
	began time.Time
	owed  int   // solutions that are found but not yet built into plans
	nodes int64 // spent in the phases so far

	given    *project.Project
	resolved *project.Project
	c        *project.Compiled
	breaks   *breaks.Breaks
	// searched is c, or c with the fixed sequence as links.
	searched *project.Compiled
	budget   int

	// nominal is the nominal deadline, once c and searched have its limits.
	nominal *deadline
	// shortest is the result of the adjustable problem, if a nominal deadline rests on it.
	shortest *attempt

	starts []bb.Solution
	fixed  []project.Pair
}

// newSolver checks the options, compiles p and takes in the start plan. It leaves p unchanged.
func newSolver(p *project.Project, opts Options) (*solver, error) {
	s := &solver{began: time.Now(), given: p}
	if p == nil {
		return nil, errors.New("there is no project to solve")
	}
	var err error
	s.opts, err = opts.withDefaults()
	if err != nil {
		return nil, err
	}
	if opts.FixSequence { // it is sufficient only for the modes that it came with
		p = p.WithModes(opts.Start)
	}
	s.resolved, err = p.Resolve(opts.Assumptions)
	if err != nil {
		return nil, err
	}
	s.c, s.breaks, err = breaks.Compile(s.resolved)
	if err != nil {
		return nil, err
	}
	if err := s.checkModes(); err != nil {
		return nil, err
	}
	n := s.c.Len()
	s.searched, s.budget = s.c, min(*s.opts.Budget, n)
	if s.budget < n && n*(s.budget+1) > limits.LayeredTimes {
		return nil, &project.Error{File: p.Source, Err: fmt.Errorf("with %d tasks the budget must be below %d, or all", n, limits.LayeredTimes/n)}
	}
	if opts.Start != nil {
		err = s.takeStart(opts.Start)
	}
	return s, err
}
