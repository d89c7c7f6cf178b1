package anchorplan

import (
	"context"

	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// The types of a solve, which package [solver] defines and documents.
type (
	// Options steer a solve. The zero value is the command's default.
	Options = solver.Options
	// A Method is a way to solve.
	Method = solver.Method
	// A Deadline is written as for the command's --deadline flag.
	Deadline = solver.Deadline
	// Progress is the state of a running solve.
	Progress = solver.Progress
)

// The methods.
const (
	Exact     = solver.Exact
	Heuristic = solver.Heuristic
	BestRule  = solver.BestRule
)

// AllTasks is the budget that lets every task overrun.
const AllTasks = solver.AllTasks

// NoTimeLimit is the time limit of a solve that only a proof, another limit or
// its context ends.
const NoTimeLimit = solver.NoTimeLimit

// ErrOptions is wrapped by every error that blames the options and not the project.
var ErrOptions = solver.ErrOptions

// Solve returns the best plan for p that it finds within the limits of opts,
// with a proven bound. It is [solver.Solve].
func Solve(ctx context.Context, p *project.Project, opts Options) (*project.Plan, error) {
	return solver.Solve(ctx, p, opts)
}

// Frontier returns the trade-off between deadline and anchored weight. It is [solver.Frontier].
func Frontier(ctx context.Context, p *project.Project, opts Options) ([]*project.Plan, error) {
	return solver.Frontier(ctx, p, opts)
}

// SpendFrontier returns the trade-off between a consumed resource and the finish. It is [solver.SpendFrontier].
func SpendFrontier(ctx context.Context, p *project.Project, resource string, opts Options) ([]*project.Plan, error) {
	return solver.SpendFrontier(ctx, p, resource, opts)
}

// Replan returns a new plan for p, as it stands now, that keeps the promises of an old
// plan. It is [solver.Replan].
func Replan(ctx context.Context, p *project.Project, old *project.Plan, opts Options) (*project.Plan, error) {
	return solver.Replan(ctx, p, old, opts)
}
