// Package confidence chooses what a plan is to allow for, so that it holds in a share of simulated runs.
//
// It solves and simulates by turns. Runs that had no part in the choice then confirm it, since
// the best of many plans looks better on the runs that picked it than it is.
package confidence

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// A Question is what is to be chosen for.
type Question struct {
	Project *project.Project
	// Old, if not nil, is a plan whose promises are to be kept.
	Old *project.Plan
	// Asked is the share of the runs, above 0 and at most 1.
	Asked float64
	// Options have no budget, and a time limit that is not 0. Runs have been checked.
	Options solver.Options
	Runs    simulate.Options
}

// Choose returns the plan, or with a warning the one that came nearest.
func Choose(ctx context.Context, q Question) (*project.Plan, error) {
	c := &choice{Question: q, began: time.Now(), observed: q.Runs.IsObserved()}
	choose := newBudgetChoice(c).choose
	if c.observed && q.Options.Assumptions.Deviation == nil && simulate.LeavesOverrunsOpen(q.Project) {
		choose = (&sizeChoice{choice: c}).choose
	}
	plan, err := choose(ctx)
	if err != nil {
		return nil, err
	}
	if played := plan.Confidence; played != nil && played.Runs < q.Runs.Runs {
		warn(plan, "fewer-runs", "there was time for %d of the %d runs that were asked for", played.Runs, q.Runs.Runs)
	}
	plan.Seconds = time.Since(c.began).Round(time.Microsecond).Seconds()
	return plan, nil
}

func warn(plan *project.Plan, code, format string, args ...any) {
	plan.Warnings = append(slices.Clip(plan.Warnings), project.Warning{Code: code, Count: 1, Message: fmt.Sprintf(format, args...)})
}

// A choice holds what both ways to choose have in common.
type choice struct {
	Question
	// observed says that each guaranteed start has to hold as often as the finish.
	observed bool
	began    time.Time
	// simulation is how long the last one took, and confirmations counts those on fresh runs.
	simulation    time.Duration
	confirmations uint64

	// nearest is the best of the plans that fell short.
	nearest      *project.Plan
	nearestShare float64
}

const (
	// trialShare is the most of the time that one trial gets.
	trialShare = 1.0 / 12
	// choosingStream holds the runs that choose. Those that confirm count up from stream 0, which is that of Simulate.
	choosingStream = math.MaxUint64
)

// timeLeft keeps back the time for two simulations, one to judge a plan and one to confirm it.
func (c *choice) timeLeft() time.Duration {
	return c.Options.TimeLimit - time.Since(c.began) - 2*c.simulation
}

func (c *choice) mayGoOn(ctx context.Context) bool {
	return ctx.Err() == nil && (c.Options.TimeLimit < 0 || c.timeLeft() > 0)
}

// greatestBudget returns the greatest that the solver takes, short of one for all the tasks.
func (c *choice) greatestBudget() int {
	tasks := len(c.Project.Tasks)
	return min(tasks-1, limits.LayeredTimes/(tasks+limits.Periods)-1)
}

// solveWithin takes the time that it is given, if there is a limit at all. It goes on from start, unless that is nil.
func (c *choice) solveWithin(ctx context.Context, opts solver.Options, limit time.Duration, start *project.Plan) (*project.Plan, error) {
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(time.Nanosecond, limit)
	}
	if c.Old != nil {
		return solver.Replan(ctx, c.Project, c.Old, opts)
	}
	if start == nil || opts.FixSequence {
		return solver.Solve(ctx, c.Project, opts)
	}
	resumed := opts
	resumed.Start = start
	plan, err := solver.Solve(ctx, c.Project, resumed)
	if errors.Is(err, solver.ErrInvalidPlan) { // its order of work does not fit the periods under these overruns
		return solver.Solve(ctx, c.Project, opts)
	}
	return plan, err
}

// measure simulates a plan. It plays fewer runs than were asked for if they would take more than
// their share of the time limit, or if ctx ends: even an interrupted solve reports its share.
func (c *choice) measure(ctx context.Context, plan *project.Plan, stream uint64) (*project.Confidence, error) {
	defer func(began time.Time) { c.simulation = time.Since(began) }(time.Now())
	network, err := replay.New(c.Project, plan)
	if err != nil {
		return nil, err
	}
	runs := c.Runs.Brief(network, 1)
	if runs.Runs <= (simulate.Options{}).Brief(network, 1).Runs { // so few take a fraction of a second
		ctx = context.WithoutCancel(ctx)
	} else if whole := c.Options.TimeLimit; whole > 0 {
		limit := time.Duration(trialShare * float64(whole))
		if stream != choosingStream {
			limit = max(limit, (whole-time.Since(c.began))/2)
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	r, err := simulate.RunUntil(ctx, network, plan.Budget, runs, stream)
	if err != nil {
		return nil, err
	}
	measured := &project.Confidence{
		Asked: c.Asked, Reached: r.By(int64(plan.WorstCaseMakespan)), Runs: r.Runs,
		Distribution: r.Distribution, Chance: r.Chance, Correlation: r.Correlation, History: r.History,
	}
	if c.observed {
		_, weakest := r.Starts(network, plan)
		measured.Starts = &weakest
	}
	return measured, nil
}

// confirm measures a plan on runs that nothing has seen, records that, and reports whether it is enough.
func (c *choice) confirm(ctx context.Context, plan *project.Plan) (enough bool, err error) {
	plan.Confidence, err = c.measure(ctx, plan, c.confirmations)
	if err != nil {
		return false, err
	}
	c.confirmations++
	return Held(plan.Confidence) >= c.Asked, nil
}

// Held returns the least of the shares that were to reach the one asked for.
func Held(c *project.Confidence) float64 {
	if c.Starts == nil {
		return c.Reached
	}
	return min(c.Reached, *c.Starts)
}

func (c *choice) noteNearest(plan *project.Plan, share float64) {
	if c.nearest == nil || share >= c.nearestShare {
		c.nearest, c.nearestShare = plan, share
	}
}

// fallShort returns the plan that came nearest, and says what ended the search: an interrupt, or else the cause.
func (c *choice) fallShort(ctx context.Context, cause string) (*project.Plan, error) {
	plan := c.nearest
	if plan.Confidence == nil {
		enough, err := c.confirm(ctx, plan)
		if err != nil || enough {
			return plan, err
		}
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		cause = "the search was interrupted"
	}
	held := simulate.OfRuns(plan.Confidence.Reached, plan.Confidence.Runs)
	if starts := plan.Confidence.Starts; starts != nil {
		held += ", its weakest guaranteed start in " + simulate.Percent(*starts)
	}
	warn(plan, "confidence-not-reached", "a confidence of %.6g%% was not reached: this plan, for a budget of %d, holds in %s, and %s",
		100*c.Asked, plan.Budget, held, cause)
	return plan, nil
}

const outOfTime = "the time limit came first"
