package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/project"
)

func registerProof(cmd *cobra.Command, path *string, usage string) {
	group(cmd, groupOutput, func(f *pflag.FlagSet) { f.Var(parsed(path, "", nonEmpty[string]), "proof", usage) })
}

// checkProofSize refuses a project that is too large for a certificate, so that no work is spent on it.
func (s *solver) checkProofSize(path string, resolved *project.Project) error {
	if s.proof == "" || s.confidence > 0 {
		return nil
	}
	if _, err := proof.Simplest(resolved, s.opts.Problem, s.budgetOrDefault()); err != nil {
		return fmt.Errorf("%s: --proof is refused: %w", displayName(path), err)
	}
	return nil
}

// solveAndCertify leaves a certificate half of the time that is left. It returns the plan
// whether or not the certificate is written, unless the attempt has shown its bound to be false.
func (s *solver) solveAndCertify(ctx context.Context, path string, p *project.Project, began time.Time) (*project.Plan, error) {
	if s.proof == "" {
		return s.solve(ctx, p, began)
	}
	plan, err := s.solve(ctx, p, began.Add(-max(s.options(began).TimeLimit/2, 0)))
	if err != nil {
		return nil, err
	}
	target := named(s.proof, path)
	select {
	case <-ctx.Done():
		s.console.Linef("solve: %s was not written, because the solve was interrupted", target)
		return plan, nil
	default:
	}
	s.meter.certifying()
	var certified *project.Plan
	var errCertify error
	err = s.files.Write(target, func(w io.Writer) error {
		certified, errCertify = anchorplan.Certify(ctx, p, plan, w, s.options(began))
		return errCertify
	})
	switch {
	case errors.Is(errCertify, anchorplan.ErrInvalidPlan):
		return nil, fmt.Errorf("internal error: the solver's plan fails its certificate: %s", errCertify.Error())
	case errors.Is(errCertify, anchorplan.ErrNoProof):
		s.console.Linef("solve: %s was not written: %v", target, errCertify)
	case err != nil:
		s.fail(err)
	default:
		s.noteWeakened(path, "bound", &plan.Bound, &certified.Bound)
		s.noteWeakened(path, "deadline bound", plan.DeadlineBound, certified.DeadlineBound)
		plan = certified
	}
	return plan, nil
}

func (s *solver) noteWeakened(path, what string, found, certified *project.Decimal) {
	if found != nil && *found != *certified {
		s.console.Linef("solve: %s: the search proved a %s of %v, but the plan states the %v that could be certified", displayName(path), what, *found, *certified)
	}
}
