package anchorplan

import (
	"context"
	"io"

	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// ErrInvalidPlan is what [Verify] wraps when a claim of a plan does not hold.
var ErrInvalidPlan = verify.ErrInvalid

// ErrInvalidProof is what [VerifyProof] wraps when a certificate does not prove the bounds of a plan.
var ErrInvalidProof = proof.ErrInvalid

// ErrNoProof is what [Certify] wraps when a limit comes before a certificate.
var ErrNoProof = solver.ErrNoProof

// Verify checks a plan against p, under the assumptions that the plan records,
// with none of the solver's code.
//
// It checks that the sequence has no cycle and keeps every capacity, that the
// baseline respects it, the links and the release times, that the worst-case
// starts, anchored marks, makespans and objective are exactly right, and that due
// times and the deadline hold in every scenario. It follows calendars, periods and
// progress, and checks the instants that the plan gives. Of the bound it checks only that
// it agrees with the objective and the status; [VerifyProof] checks that it is true.
//
// A rejection satisfies errors.Is(err, [ErrInvalidPlan]) and names the task. Any
// other error is a [*project.Error] about p itself, or a limit.
func Verify(p *project.Project, plan *project.Plan) error { return verify.Plan(p, plan) }

// Certify writes to w a certificate of the bounds of a plan for p, and returns the plan
// that it proves. It is [solver.Certify].
func Certify(ctx context.Context, p *project.Project, plan *project.Plan, w io.Writer, opts Options) (*project.Plan, error) {
	return solver.Certify(ctx, p, plan, w, opts)
}

// VerifyProof is [Verify], and also checks that a certificate proves the plan's Bound and
// DeadlineBound for its problem, budget and deadline. The plan may be one without tasks, such as
// an infeasible one. The checker trusts nothing in the certificate, and its memory is capped.
//
// A rejected certificate satisfies errors.Is(err, [ErrInvalidProof]) and names the line that fails.
func VerifyProof(ctx context.Context, p *project.Project, plan *project.Plan, certificate io.Reader) error {
	if plan == nil || plan.Status != project.Infeasible && plan.Status != project.Unknown {
		if err := verify.Plan(p, plan); err != nil {
			return err
		}
	}
	proven, err := proof.Read(ctx, p, plan, certificate)
	if err != nil {
		return err
	}
	return proven.Covers(plan)
}
