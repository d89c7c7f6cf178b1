package anchorplan

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/anchorplan/anchorplan/internal/limits"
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
// A certificate in the format proof/1 cannot tell Friday evening from Monday morning, and may take two periods to
// be in order. Where the claim turns on that, a search of up to a minute supplies new steps for the checker.
//
// A rejected certificate satisfies errors.Is(err, [ErrInvalidProof]) and names the line that fails.
func VerifyProof(ctx context.Context, p *project.Project, plan *project.Plan, certificate io.Reader) error {
	if plan == nil || plan.Status != project.Infeasible && plan.Status != project.Unknown {
		if err := verify.Plan(p, plan); err != nil {
			return err
		}
	}
	proven, err := proof.Read(ctx, p, plan, certificate)
	if errors.Is(err, proof.ErrOutdated) {
		return proveAfresh(ctx, p, plan, err)
	}
	if err != nil {
		return err
	}
	err = proven.Covers(plan)
	if errors.Is(err, proof.ErrOutdated) {
		finishOnly := *plan
		if plan.Problem == project.Anchor { // its weight is proven already
			finishOnly.Bound = limits.Tasks * limits.Weight * project.One
		}
		return proveAfresh(ctx, p, &finishOnly, err)
	}
	return err
}

// proveAfresh tries to prove what an outdated certificate left open. If it cannot, the rejection stands.
func proveAfresh(ctx context.Context, p *project.Project, plan *project.Plan, rejection error) error {
	certified, err := solver.Certify(ctx, p, plan, io.Discard, Options{})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrInvalidPlan):
		return fmt.Errorf("%w, and a better plan exists", rejection)
	case err != nil || certified != plan:
		return fmt.Errorf("%w; solve again for a new certificate", rejection)
	}
	return nil
}
