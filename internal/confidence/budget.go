package confidence

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// A budgetChoice seeks the least budget that is enough. It counts up to 4, multiplies
// the budget until one is enough, and then halves the range.
type budgetChoice struct {
	*choice
	// short is the greatest budget known to fall short. ceiling is the least known to be enough
	// or to have no plan, and barrier is the plan that says the latter.
	short, ceiling int
	barrier        *project.Plan
	// enough holds the plans that reached the share, by falling budget.
	enough []*project.Plan
	// unfinished is the last plan whose search ran out of time, and one that was enough if any was.
	// The next trial goes on from it, since a poor order of work holds less often and would count against its budget.
	unfinished *project.Plan
}

// linearBudgets is the last budget that is tried by counting up.
const linearBudgets = 4

func newBudgetChoice(c *choice) *budgetChoice {
	return &budgetChoice{choice: c, short: -1, ceiling: math.MaxInt}
}

func (c *budgetChoice) choose(ctx context.Context) (*project.Plan, error) {
	for {
		for c.undecided(ctx) {
			if err := c.try(ctx, c.nextBudget()); err != nil {
				return nil, err
			}
		}
		if len(c.enough) == 0 {
			return c.giveUp(ctx)
		}
		last := len(c.enough) - 1
		plan, err := c.improve(ctx, c.enough[last])
		if err != nil {
			return nil, err
		}
		enough, err := c.confirm(ctx, plan)
		if err != nil {
			return nil, err
		}
		if enough {
			plan.Confidence.Least = plan.Budget <= c.short+1
			return plan, nil
		}
		c.noteShort(plan, Held(plan.Confidence))
		c.enough = c.enough[:last]
		c.ceiling = math.MaxInt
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
		return c.short < 0 || c.short < len(c.Project.Tasks) && c.mayGoOn(ctx)
	}
	return c.short+1 < c.ceiling && c.short < c.greatestBudget() && c.mayGoOn(ctx)
}

func (c *budgetChoice) nextBudget() int {
	switch {
	case c.ceiling < math.MaxInt:
		return min((c.short+c.ceiling)/2, c.greatestBudget())
	case c.short >= c.greatestBudget():
		return len(c.Project.Tasks)
	case c.short > 0 && c.nearestShare == 0:
		return min(4*c.short, c.greatestBudget())
	case c.short < linearBudgets:
		return c.short + 1
	}
	return min(2*c.short, c.greatestBudget())
}

// solve gives one budget a share of the time that is left.
func (c *budgetChoice) solve(ctx context.Context, budget int, share float64, start *project.Plan) (*project.Plan, error) {
	opts := c.Options
	opts.Budget = &budget
	return c.solveWithin(ctx, opts, time.Duration(share*float64(c.timeLeft())), start)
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
	measured, err := c.measure(ctx, plan, choosingStream)
	if err != nil {
		return err
	}
	share := Held(measured)
	if c.cutShort(plan) && (share >= c.Asked || len(c.enough) == 0) {
		c.unfinished = plan
	}
	if share < c.Asked {
		c.noteShort(plan, share)
		return nil
	}
	c.ceiling = budget
	c.enough = append(c.enough, plan)
	return nil
}

// cutShort reports whether more time might improve a plan, or the deadline that it was made for.
func (c *budgetChoice) cutShort(plan *project.Plan) bool {
	unproven := plan.DeadlineBound != nil && *plan.DeadlineBound < plan.WorstCaseMakespan
	return plan.Stopped == project.StopTime || unproven && c.Options.TimeLimit > 0 && c.Options.Method != solver.BestRule
}

func (c *budgetChoice) noteShort(plan *project.Plan, share float64) {
	c.short = plan.Budget
	c.noteNearest(plan, share)
}

// improve spends half of the time left on a plan that its trial did not prove. A tighter plan can
// hold less often, and then the first one stays.
func (c *budgetChoice) improve(ctx context.Context, plan *project.Plan) (*project.Plan, error) {
	if !c.cutShort(plan) || !c.mayGoOn(ctx) {
		return plan, nil
	}
	better, err := c.solve(ctx, plan.Budget, 0.5, plan)
	if err != nil || !better.Found() {
		return plan, err
	}
	measured, err := c.measure(ctx, better, choosingStream)
	if err != nil || Held(measured) < c.Asked {
		return plan, err
	}
	return better, nil
}

func (c *budgetChoice) giveUp(ctx context.Context) (*project.Plan, error) {
	switch {
	case c.nearest == nil:
		return c.barrier, nil
	case c.barrier != nil && c.barrier.Budget == c.short+1:
		return c.fallShort(ctx, fmt.Sprintf("for a budget of %d, %s", c.barrier.Budget, c.barrier.Message))
	case c.short >= len(c.Project.Tasks):
		return c.fallShort(ctx, "no budget covers overruns that pass the deviations")
	}
	return c.fallShort(ctx, outOfTime)
}
