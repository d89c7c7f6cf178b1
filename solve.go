package anchorplan

import (
	"context"
	"errors"

	"github.com/anchorplan/anchorplan/project"
)

// Solve returns the best plan for p that it finds within the limits of opts,
// with a proven bound. Every plan has passed [Verify].
//
// Reaching a limit is no error, and neither is the end of ctx: the plan says why
// it stopped. If there is no plan, the status is Infeasible or Unknown and the
// Message explains it. An error means bad input or bad options.
func Solve(ctx context.Context, p *project.Project, opts Options) (*project.Plan, error) {
	return nil, errors.ErrUnsupported
}

// Frontier returns the trade-off between deadline and anchored weight: anchor
// plans in rising order of both, from the least worst-case makespan to the
// least one that anchors every task. The limits of opts cover the whole call.
// If the project has no plan, the one point returned says so.
func Frontier(ctx context.Context, p *project.Project, opts Options) ([]*project.Plan, error) {
	return nil, errors.ErrUnsupported
}
