package confidence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/anchorplan/anchorplan/project"
)

// A sizeChoice chooses the size of the unstated deviations together with the budget.
//
// Real overruns have a long tail, so their size matters more than their number: no budget covers one that passes
// the deviation. For each budget of a ladder it finds the least size that is enough, and it keeps the earliest finish.
// The size is the deviation of a median task in percent, and is tapered for the others as observed overruns are.
type sizeChoice struct {
	*choice
	// enough holds the trials that were, and best the one of them with the earliest finish. last is the last that had a plan.
	enough     []*trial
	best, last *trial
	// barrier is the last result without a plan.
	barrier *project.Plan
	// slowest is the longest that a trial after the first has taken.
	slowest time.Duration
}

// A trial is the outcome for one budget and size.
type trial struct {
	plan *project.Plan
	size float64
	// spare is how far its share is above the one needed, as a normal score. It is infinite without a plan.
	spare float64
	// tight says that a slightly smaller size fell short, or would.
	tight bool
}

const (
	firstSize, leastSize, mostSize = 100, 1, 3000
	// closeRatio and closeSpare end the search for a size: by the range that is left, or by a share within about a point.
	closeRatio = 1.04
	closeSpare = 0.04
	// sizePerScore is about how much the logarithm of the size must rise for the share to gain one normal score.
	sizePerScore = 1.8
	// ladderPatience is how many budgets in turn may fail to end sooner.
	ladderPatience = 2
	// sameFinish is the share by which two finishes may differ and count as one. The runs
	// and the steps of the search do not settle a finish more closely than that.
	sameFinish = 0.03
	// reservedTrials are kept back for a plan that its confirmation finds short.
	reservedTrials = 3

	// A trial's solve gets so long. The first gets more, to find the order of work that the others go on from.
	trialBase, trialPerTask = 100 * time.Millisecond, 200 * time.Microsecond
	firstTrialFactor        = 8
)

func (c *sizeChoice) choose(ctx context.Context) (*project.Plan, error) {
	tasks, misses := len(c.Project.Tasks), 0
	for budget := 1; misses < ladderPatience; budget += max(1, budget*2/3) {
		if budget > c.greatestBudget() {
			budget = tasks
		}
		before := c.best
		if err := c.fitSize(ctx, budget); err != nil {
			return nil, err
		}
		if c.best == before && (c.best != nil || c.barrier != nil) {
			misses++
		}
		if budget == tasks || !c.hasTimeFor(ctx, reservedTrials) {
			break
		}
	}
	return c.conclude(ctx)
}

func (c *sizeChoice) hasTimeFor(ctx context.Context, trials int) bool {
	return c.mayGoOn(ctx) && (c.Options.TimeLimit < 0 || c.best == nil || c.timeLeft() > time.Duration(trials)*c.slowest)
}

// fitSize narrows the range between a size that falls short and one that is enough or has no plan.
func (c *sizeChoice) fitSize(ctx context.Context, budget int) error {
	var low, high *trial
	size := float64(firstSize)
	if c.best != nil {
		size = max(leastSize, math.Round(0.85*c.best.size))
	}
	for {
		t, err := c.try(ctx, budget, size)
		if err != nil {
			return err
		}
		if t.spare < 0 {
			low = t
		} else {
			high = t
		}
		size = nextSize(low, high)
		hopeless := t == low && c.best != nil && !c.beats(t.plan, c.best.plan)
		if size == 0 && high != nil {
			high.tight = true
		}
		if size == 0 || hopeless || !c.hasTimeFor(ctx, reservedTrials) {
			return nil
		}
	}
}

// nextSize returns a whole number between two trials, of which one may be nil, or 0 if the search is over.
func nextSize(low, high *trial) float64 {
	switch {
	case high == nil && low.size >= mostSize, high != nil && (high.size <= leastSize || high.spare < closeSpare):
		return 0
	case high == nil:
		return min(mostSize, math.Ceil(low.size*stride(-low.spare)))
	case low == nil:
		return max(leastSize, math.Floor(high.size/stride(high.spare)))
	case high.size <= max(low.size*closeRatio, low.size+1):
		return 0
	}
	part := min(max(-low.spare/(high.spare-low.spare), 0.25), 0.75)
	if !high.plan.Found() {
		part = 0.5
	}
	return min(max(math.Round(low.size*math.Pow(high.size/low.size, part)), low.size+1), high.size-1)
}

// stride returns the factor by which to change a size whose share is off by a normal score.
func stride(score float64) float64 {
	return min(max(math.Exp(sizePerScore*score), closeRatio*closeRatio), 4)
}

// score turns a share into a normal score, on which it rises about evenly with the logarithm of the size.
func score(share float64) float64 { return distuv.UnitNormal.Quantile(min(max(share, 1e-4), 1-1e-4)) }

// try solves and simulates. A share is enough only with a standard error to spare, so that fresh runs will mostly confirm it.
func (c *sizeChoice) try(ctx context.Context, budget int, size float64) (*trial, error) {
	began := time.Now()
	plan, err := c.solve(ctx, budget, size)
	if err != nil {
		return nil, err
	}
	t := &trial{plan: plan, size: size, spare: math.Inf(1)}
	if !plan.Found() {
		c.barrier = plan
		return t, nil
	}
	measured, err := c.measure(ctx, plan, choosingStream)
	if err != nil {
		return nil, err
	}
	needed := min(1, c.Asked+math.Sqrt(c.Asked*(1-c.Asked)/float64(measured.Runs)))
	t.spare = score(Held(measured)) - score(needed)
	if t.spare < 0 {
		c.noteNearest(plan, Held(measured))
	} else {
		c.enough = append(c.enough, t)
	}
	if t.spare >= 0 && (c.best == nil || c.beats(plan, c.best.plan)) {
		c.best = t
	}
	if c.last != nil {
		c.slowest = max(c.slowest, time.Since(began))
	}
	c.last = t
	return t, nil
}

func (c *sizeChoice) solve(ctx context.Context, budget int, size float64) (*project.Plan, error) {
	opts := c.Options
	opts.Budget = &budget
	opts.Assumptions.Deviation = new(project.Decimal(size) * project.One)
	opts.Assumptions.Taper = true
	needed := trialBase + time.Duration(len(c.Project.Tasks))*trialPerTask
	limit := min(firstTrialFactor*needed, c.timeLeft()/6)
	var start *project.Plan
	if c.last != nil {
		limit, start = min(needed, time.Duration(trialShare*float64(c.Options.TimeLimit)), c.timeLeft()), c.last.plan
	}
	plan, err := c.solveWithin(ctx, opts, limit, start)
	if err == nil && plan.Status == project.Unknown && plan.Stopped == project.StopTime && c.mayGoOn(ctx) {
		return c.solveWithin(ctx, opts, min(firstTrialFactor*limit, c.timeLeft()/2), start)
	}
	return plan, err
}

// beats compares two plans by their finish, and then by what they guarantee. Under a stated deadline that comes first.
func (c *sizeChoice) beats(a, b *project.Plan) bool {
	sooner, more := cmp.Compare(b.WorstCaseMakespan, a.WorstCaseMakespan), cmp.Compare(a.Objective, b.Objective)
	deadline := strings.ToLower(strings.TrimSpace(string(c.Options.Deadline)))
	switch {
	case a.PromiseWeight != nil && *a.PromiseWeight != *b.PromiseWeight:
		return *a.PromiseWeight > *b.PromiseWeight
	case deadline != "" && !strings.HasPrefix(deadline, "best"):
		return cmp.Or(more, sooner) > 0
	}
	return cmp.Or(sooner, more) > 0
}

// pick returns the trial that guarantees the most, of those that end as early as the best.
func (c *sizeChoice) pick() *trial {
	chosen, latest := c.best, float64(c.best.plan.WorstCaseMakespan)*(1+sameFinish)
	for _, t := range c.enough {
		keepsAsMany := t.plan.PromiseWeight == nil || *t.plan.PromiseWeight >= *chosen.plan.PromiseWeight
		guaranteesMore := t.plan.Problem == project.Anchor && t.plan.Objective > chosen.plan.Objective
		if float64(t.plan.WorstCaseMakespan) <= latest && guaranteesMore && keepsAsMany {
			chosen = t
		}
	}
	return chosen
}

// conclude confirms a plan. If fresh runs find it short, it goes on with larger deviations.
func (c *sizeChoice) conclude(ctx context.Context) (*project.Plan, error) {
	for c.best != nil {
		chosen := c.pick()
		enough, err := c.confirm(ctx, chosen.plan)
		if err != nil {
			return nil, err
		}
		if enough {
			chosen.plan.Confidence.Least = chosen.tight
			return chosen.plan, nil
		}
		c.noteNearest(chosen.plan, Held(chosen.plan.Confidence))
		c.best, c.enough = nil, nil
		if err := c.enlarge(ctx, chosen); err != nil {
			return nil, err
		}
	}
	switch {
	case c.nearest == nil:
		return c.barrier, nil
	case c.barrier != nil:
		return c.fallShort(ctx, fmt.Sprintf("with a deviation of %v%%, %s", c.barrier.Assumptions.DeviationPercent(), c.barrier.Message))
	case c.mayGoOn(ctx):
		return c.fallShort(ctx, fmt.Sprintf("no deviation up to %d%% is enough", mostSize))
	}
	return c.fallShort(ctx, outOfTime)
}

// enlarge raises the size of a trial in small steps, until one is enough or has no plan.
func (c *sizeChoice) enlarge(ctx context.Context, t *trial) (err error) {
	for c.best == nil && t.plan.Found() && t.size < mostSize && c.mayGoOn(ctx) {
		t, err = c.try(ctx, t.plan.Budget, math.Ceil(t.size*closeRatio))
		if err != nil {
			return err
		}
		t.tight = true
	}
	return nil
}
