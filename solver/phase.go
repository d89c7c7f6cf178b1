package solver

import (
	"context"
	"errors"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The shares that a phase gets of what is left of the limits.
const (
	allThatIsLeft     = 1.0
	bestDeadlineShare = 0.5 // the first phase under the deadline "best"
	frontierEndShare  = 0.2 // each of the two makespans between which a frontier lies

	// A frontier divides the limits among plannedSteps solves at first, and
	// never among fewer than reservedSteps, since more may follow.
	plannedSteps  = 12
	reservedSteps = 4
	// It starts no solve with less than one part in shortestStep of the time limit.
	shortestStep = 200
)

// The time to build and verify one plan, which the search leaves free.
const (
	perUse       = 5 * time.Microsecond  // for each task, and each resource that it uses
	perLayerTime = 150 * time.Nanosecond // for each task, times the budget
	datedFactor  = 4                     // how much longer both take on several calendars
	perPair      = time.Nanosecond       // for each two tasks, whose order the verifier needs for resources
)

// A search is one of the entry points of package bb.
type search func(ctx context.Context, opts bb.Options) (bb.Result, error)

// phase runs a search within a share of what is left of the limits, and charges
// its nodes to the solve. A search that runs out of its share stops on "time".
func (s *solver) phase(ctx context.Context, problem project.Problem, share float64, run search) (bb.Result, error) {
	limited := ctx
	if s.opts.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Duration(share*float64(s.timeLeft(problem))))
		defer cancel()
	}
	opts := bb.Options{
		Budget: s.budget, Workers: s.opts.Workers, Seed: s.opts.Seed, Gap: s.opts.Gap,
		Heuristic: s.opts.Method == Heuristic, NoLP: s.opts.NoLP, Starts: s.starts,
	}
	if s.opts.NodeLimit > 0 {
		opts.NodeLimit = max(1, int64(share*float64(s.opts.NodeLimit-s.nodes)))
	}
	if s.opts.Progress != nil {
		opts.Progress = func(r bb.Result) {
			s.opts.Progress(Progress{problem, r.Found, s.value(problem, r.Objective), s.value(problem, r.Bound), time.Since(s.began)})
		}
	}
	r, err := run(limited, opts)
	s.nodes += r.Nodes
	if r.Stopped == project.StopInterrupt {
		r.Stopped = whyEnded(ctx)
	}
	return r, err
}

// whyEnded tells a cancelled context from one whose time, or a phase's, ran out.
func whyEnded(ctx context.Context) project.Stop {
	if errors.Is(ctx.Err(), context.Canceled) {
		return project.StopInterrupt
	}
	return project.StopTime
}

func (s *solver) timeLeft(problem project.Problem) time.Duration {
	return s.opts.TimeLimit - s.reserve(problem) - time.Since(s.began)
}

// reserve returns the time that a search leaves for building and verifying the plans. That is
// at most half of the limit, so that it can find a first plan. Anchoring starts from one, and
// always leaves the time for it.
func (s *solver) reserve(problem project.Problem) time.Duration {
	one := s.allowance()
	all := min(time.Duration(1+s.owed)*one, s.opts.TimeLimit/2)
	if problem == project.Anchor {
		return max(all, one)
	}
	return all
}

// allowance estimates the time to build and verify one plan.
func (s *solver) allowance() (allowance time.Duration) {
	for _, uses := range s.c.Uses {
		allowance += time.Duration(1+len(uses)) * perUse
	}
	if n := s.c.Len(); s.budget < n {
		allowance += time.Duration(n*s.budget) * perLayerTime
	}
	if s.c.Dated != nil {
		allowance *= datedFactor
	}
	if n := time.Duration(s.c.Len()); len(s.c.Capacity) > 0 {
		allowance += n * n / 2 * perPair
	}
	return allowance
}

// value converts an objective or a bound to the project's terms.
func (s *solver) value(problem project.Problem, amount int64) project.Decimal {
	if problem == project.Anchor {
		return project.Decimal(amount) * project.One
	}
	return s.c.Time(amount)
}

// minMakespan solves the adjustable or the static problem.
func (s *solver) minMakespan(ctx context.Context, problem project.Problem, share float64) (attempt, error) {
	return s.attempt(ctx, problem, share, s.searched, noGoal,
		func(ctx context.Context, c *project.Compiled, opts bb.Options) (bb.Result, error) {
			if problem == project.Static && opts.Budget > 0 {
				c, opts.Budget = c.Overrun(), 0
			}
			if s.opts.Method == BestRule {
				return bestRule(ctx, c, opts.Budget), nil
			}
			return bb.MinMakespan(ctx, c, opts)
		})
}

// bestRule runs the paper's heuristic, with the links alone as its bound.
func bestRule(ctx context.Context, c *project.Compiled, budget int) bb.Result {
	links := layered.Links(c)
	times := links.Earliest(budget, nil)
	r := bb.Result{Bound: times.Makespan(), Stopped: project.StopDone}
	if times.Lateness() > 0 || recast.Overdrawn(c) {
		r.Stopped = project.StopProof
		return r
	}
	rule, err := heuristics.BestRule(ctx, c, budget)
	if err != nil {
		r.Stopped = project.StopInterrupt
	} else if rule.Lateness == 0 {
		r.Found = true
		r.Sequence = rule.Sequence
		r.Objective = rule.Makespan
	}
	return r
}
