package anchorplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// SolveWithConfidence is [Solve] with the least budget whose plan keeps its guaranteed finish
// in a share of simulated runs, from 0 to 1. opts must state no Budget, and its time limit
// covers the whole choice. The plan's Confidence records the share on runs that had no part in it.
//
// It counts the budget up to 4, multiplies it until one is enough, and then halves the range. Two plans
// for one budget can hold unequally often, so a smaller budget might do with another plan.
//
// If a limit comes first, or no plan with a greater budget meets the deadline and the due
// times, it returns the plan that came nearest, with a warning.
func SolveWithConfidence(ctx context.Context, p *project.Project, share float64, opts Options, runs SimulateOptions) (*project.Plan, error) {
	switch {
	case !(share > 0 && share <= 1):
		return nil, fmt.Errorf("%w: the confidence %v must be above 0 and at most 1", ErrOptions, share)
	case opts.Budget != nil:
		return nil, fmt.Errorf("%w: a confidence chooses the budget, so give only one of them", ErrOptions)
	case p == nil:
		return nil, errors.New("there is no project to solve")
	}
	if err := runs.check(); err != nil {
		return nil, err
	}
	opts.TimeLimit = cmp.Or(opts.TimeLimit, defaults.TimeLimit)
	c := &budgetChoice{p: p, asked: share, opts: opts, runs: simulate.Options(runs), began: time.Now(), short: -1, ceiling: math.MaxInt}
	plan, err := c.choose(ctx)
	if err != nil {
		return nil, err
	}
	if played := plan.Confidence; played != nil && played.Runs < runs.Runs {
		plan.Warnings = append(slices.Clip(plan.Warnings), project.Warning{Code: "fewer-runs", Count: 1, Message: fmt.Sprintf(
			"there was time for %d of the %d runs that were asked for", played.Runs, runs.Runs)})
	}
	plan.Seconds = time.Since(c.began).Round(time.Microsecond).Seconds()
	return plan, nil
}

// A budgetChoice holds one call of SolveWithConfidence.
type budgetChoice struct {
	p     *project.Project
	asked float64
	opts  Options
	runs  simulate.Options
	began time.Time
	// simulation is how long the last one took, and confirmations counts those on fresh runs.
	simulation    time.Duration
	confirmations uint64

	// short is the greatest budget known to fall short. ceiling is the least known to be enough
	// or to have no plan, and barrier is the plan that says the latter.
	short, ceiling int
	barrier        *project.Plan
	// enough holds the plans that reached the share, by falling budget. nearest is the best of the others.
	enough       []*project.Plan
	nearest      *project.Plan
	nearestShare float64
	// unfinished is the last plan whose search ran out of time, and one that was enough if any was.
	// The next trial goes on from it, since a poor order of work holds less often and would count against its budget.
	unfinished *project.Plan
}

const (
	// trialShare is the share of the time left that the solve for one budget gets.
	trialShare = 1.0 / 12
	// linearBudgets is the last budget that is tried by counting up.
	linearBudgets = 4
	// choosingStream holds the runs that choose the budget. Those that confirm it count up from
	// stream 0, which is that of Simulate.
	choosingStream = math.MaxUint64
)

func (c *budgetChoice) choose(ctx context.Context) (*project.Plan, error) {
	for {
		for c.undecided(ctx) {
			if err := c.try(ctx, c.nextBudget()); err != nil {
				return nil, err
			}
		}
		if len(c.enough) == 0 {
			return c.fallShort(ctx)
		}
		last := len(c.enough) - 1
		plan, err := c.improve(ctx, c.enough[last])
		if err == nil {
			err = c.confirm(ctx, plan)
		}
		if err != nil || plan.Confidence.Reached >= c.asked {
			return plan, err
		}
		c.noteShort(plan, plan.Confidence.Reached)
		c.enough, c.ceiling = c.enough[:last], math.MaxInt
		if last > 0 {
			c.ceiling = c.enough[last-1].Budget
		} else if c.barrier != nil {
			c.ceiling = c.barrier.Budget
		}
	}
}

// undecided reports whether another budget is to be tried. The first always is.
func (c *budgetChoice) undecided(ctx context.Context) bool {
	if c.ceiling == math.MaxInt {
		return c.short < 0 || c.short < len(c.p.Tasks) && c.mayGoOn(ctx)
	}
	return c.short+1 < c.ceiling && c.short < c.greatestBudget() && c.mayGoOn(ctx)
}

func (c *budgetChoice) nextBudget() int {
	switch tasks := len(c.p.Tasks); {
	case c.ceiling < math.MaxInt:
		return min((c.short+c.ceiling)/2, c.greatestBudget())
	case c.short >= c.greatestBudget():
		return tasks
	case c.short > 0 && c.nearestShare == 0:
		return min(4*c.short, c.greatestBudget())
	case c.short < linearBudgets:
		return c.short + 1
	}
	return min(2*c.short, c.greatestBudget())
}

// greatestBudget returns the greatest that the solver takes, short of one for all the tasks.
func (c *budgetChoice) greatestBudget() int {
	tasks := len(c.p.Tasks)
	return min(tasks-1, limits.LayeredTimes/(tasks+limits.Periods)-1)
}

// timeLeft keeps back the time for two simulations, one to judge a plan and one to confirm it.
func (c *budgetChoice) timeLeft() time.Duration {
	return c.opts.TimeLimit - time.Since(c.began) - 2*c.simulation
}

func (c *budgetChoice) mayGoOn(ctx context.Context) bool {
	return ctx.Err() == nil && (c.opts.TimeLimit < 0 || c.timeLeft() > 0)
}

// solve gives one budget a share of the time that is left.
func (c *budgetChoice) solve(ctx context.Context, budget int, share float64, start *project.Plan) (*project.Plan, error) {
	opts := c.opts
	opts.Budget, opts.Start = &budget, cmp.Or(start, opts.Start)
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(time.Nanosecond, time.Duration(share*float64(c.timeLeft())))
	}
	return Solve(ctx, c.p, opts)
}

// try solves for one budget, and narrows the range by the outcome.
func (c *budgetChoice) try(ctx context.Context, budget int) error {
	plan, err := c.solve(ctx, budget, trialShare, c.unfinished)
	if err == nil && plan.Status == project.Unknown && plan.Stopped == project.StopTime && c.mayGoOn(ctx) {
		plan, err = c.solve(ctx, budget, 0.5, c.unfinished)
	}
	if err != nil {
		return err
	}
	if !plan.Found() {
		c.ceiling, c.barrier = budget, plan
		return nil
	}
	r, err := c.simulate(ctx, plan, choosingStream)
	if err != nil {
		return err
	}
	share := r.By(int64(plan.WorstCaseMakespan))
	if c.outOfTime(plan) && (share >= c.asked || len(c.enough) == 0) {
		c.unfinished = plan
	}
	if share < c.asked {
		c.noteShort(plan, share)
	} else {
		c.ceiling, c.enough = budget, append(c.enough, plan)
	}
	return nil
}

// outOfTime reports whether more time might improve a plan, or the deadline that it was made for.
func (c *budgetChoice) outOfTime(plan *project.Plan) bool {
	unproven := plan.DeadlineBound != nil && *plan.DeadlineBound < plan.WorstCaseMakespan
	return plan.Stopped == project.StopTime || unproven && c.opts.TimeLimit > 0 && c.opts.Method != BestRule
}

func (c *budgetChoice) noteShort(plan *project.Plan, share float64) {
	c.short = plan.Budget
	if c.nearest == nil || share >= c.nearestShare {
		c.nearest, c.nearestShare = plan, share
	}
}

// simulate plays fewer runs than were asked for if they would take more than their share of
// the time limit, or if ctx ends: even an interrupted solve reports its share.
func (c *budgetChoice) simulate(ctx context.Context, plan *project.Plan, stream uint64) (*simulate.Result, error) {
	defer func(began time.Time) { c.simulation = time.Since(began) }(time.Now())
	network, err := replay.New(c.p, plan)
	if err != nil {
		return nil, err
	}
	runs := c.runs.Brief(network, 1)
	if runs.Runs <= (simulate.Options{}).Brief(network, 1).Runs { // so few take a fraction of a second
		ctx = context.WithoutCancel(ctx)
	} else if c.opts.TimeLimit > 0 {
		limit := time.Duration(trialShare * float64(c.opts.TimeLimit))
		if stream != choosingStream {
			limit = max(limit, (c.opts.TimeLimit-time.Since(c.began))/2)
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	return simulate.RunUntil(ctx, network, plan.Budget, runs, stream)
}

// improve spends half of the time left on a plan that its trial did not prove. A tighter plan can
// hold less often, and then the first one stays.
func (c *budgetChoice) improve(ctx context.Context, plan *project.Plan) (*project.Plan, error) {
	if !c.outOfTime(plan) || !c.mayGoOn(ctx) {
		return plan, nil
	}
	better, err := c.solve(ctx, plan.Budget, 0.5, plan)
	if err != nil || !better.Found() {
		return plan, err
	}
	r, err := c.simulate(ctx, better, choosingStream)
	if err != nil || r.By(int64(better.WorstCaseMakespan)) < c.asked {
		return plan, err
	}
	return better, nil
}

// confirm measures the share of a plan on runs that nothing has seen, and records it.
func (c *budgetChoice) confirm(ctx context.Context, plan *project.Plan) error {
	r, err := c.simulate(ctx, plan, c.confirmations)
	if err != nil {
		return err
	}
	c.confirmations++
	plan.Confidence = &project.Confidence{Asked: c.asked, Reached: r.By(int64(plan.WorstCaseMakespan)), Runs: r.Runs, Distribution: r.Distribution, Chance: r.Chance}
	plan.Confidence.Least = plan.Confidence.Reached >= c.asked && plan.Budget <= c.short+1
	return nil
}

// fallShort returns the plan that came nearest, and says what ended the search.
func (c *budgetChoice) fallShort(ctx context.Context) (*project.Plan, error) {
	plan := c.nearest
	if plan == nil {
		return c.barrier, nil
	}
	if plan.Confidence == nil {
		if err := c.confirm(ctx, plan); err != nil || plan.Confidence.Reached >= c.asked {
			return plan, err
		}
	}
	warning := project.Warning{Code: "confidence-not-reached", Count: 1}
	cause := "the time limit came first"
	if errors.Is(ctx.Err(), context.Canceled) {
		cause = "the search was interrupted"
	} else if c.barrier != nil && c.barrier.Budget == c.short+1 {
		cause = fmt.Sprintf("for a budget of %d, %s", c.barrier.Budget, c.barrier.Message)
		warning.Advice = c.barrier.Advice
	}
	warning.Message = fmt.Sprintf("a confidence of %.6g%% was not reached: this plan, for a budget of %d, holds in %s, and %s",
		100*c.asked, plan.Budget, simulate.OfRuns(plan.Confidence.Reached, plan.Confidence.Runs), cause)
	plan.Warnings = append(slices.Clip(plan.Warnings), warning)
	return plan, nil
}
