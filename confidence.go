package anchorplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/anchorplan/anchorplan/internal/confidence"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// SolveWithConfidence is [Solve] with the least budget whose plan keeps its guaranteed finish
// in a share of simulated runs, from 0 to 1. opts must state no Budget, and its time limit
// covers the whole choice. The plan's Confidence records the share on runs that had no part in it.
// Two plans for one budget can hold unequally often, so a smaller budget might do with another plan.
//
// Under [project.Observed] each guaranteed start has to hold in that share too. Unless the
// Assumptions state a Deviation, it is then chosen with the budget, for the earliest guaranteed finish.
//
// If a limit comes first, or no plan that allows for more meets the deadline and the due
// times, it returns the plan that came nearest, with a warning.
func SolveWithConfidence(ctx context.Context, p *project.Project, share float64, opts Options,
	runs SimulateOptions,
) (*project.Plan, error) {
	return choose(ctx, confidence.Question{Project: p, Asked: share, Options: opts, Runs: simulate.Options(runs)})
}

// ReplanWithConfidence is [Replan] with the choice of [SolveWithConfidence]. What runs leaves open is as for the old plan.
func ReplanWithConfidence(ctx context.Context, p *project.Project, old *project.Plan, share float64, opts Options,
	runs SimulateOptions,
) (*project.Plan, error) {
	if old == nil {
		return Replan(ctx, p, old, opts) // which refuses it
	}
	q := confidence.Question{Project: p, Old: old, Asked: share, Options: opts, Runs: simulate.Options(runs).For(old)}
	if reflect.ValueOf(opts.Assumptions).IsZero() {
		q.Options.Assumptions = old.Assumptions
		if q.Runs.IsObserved() {
			q.Options.Assumptions.Deviation = nil
		}
	}
	return choose(ctx, q)
}

func choose(ctx context.Context, q confidence.Question) (*project.Plan, error) {
	switch {
	case !(q.Asked > 0 && q.Asked <= 1):
		return nil, fmt.Errorf("%w: the confidence %v must be above 0 and at most 1", ErrOptions, q.Asked)
	case q.Options.Budget != nil:
		return nil, fmt.Errorf("%w: a confidence chooses the budget, so give only one of them", ErrOptions)
	case q.Project == nil:
		return nil, errors.New("there is no project to solve")
	}
	if err := SimulateOptions(q.Runs).check(); err != nil {
		return nil, err
	}
	q.Options.TimeLimit = cmp.Or(q.Options.TimeLimit, defaults.TimeLimit)
	return confidence.Choose(ctx, q)
}
