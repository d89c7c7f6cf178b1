package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
)

// verdict is the JSON output of verify.
type verdict struct {
	Valid bool `json:"valid"`
	// Proven says that a certificate proves the plan's bounds.
	Proven bool   `json:"proven,omitempty"`
	Reason string `json:"reason,omitempty"`
	// Assumed words the budget and the assumptions under which a valid plan was checked.
	Assumed string `json:"assumed,omitempty"`
}

func (a *app) verifyCommand() *cobra.Command {
	var s shape
	var out outputs[verdict]
	var proofPath string
	cmd := &cobra.Command{
		Use:   "verify FILE PLAN.json",
		Short: "Check a plan without the solver's code",
		Long: `Check that a plan keeps every link, capacity and date in every scenario, and that
its figures are right. The budget, assumptions and reading options come from the
plan, unless flags override them. With --proof, also check that a certificate
proves the plan's bound, or that no plan exists. A rejected plan or certificate
gives exit status 3.`,
		Example: `  solve verify outage.json plan.json
  solve verify outage.json plan.json --proof plan.proof.gz
  solve outage.json --json | solve verify outage.json -`,
		Args: operands(2, 2),
		Run: a.action(func(ctx context.Context, args []string) error {
			return a.verify(ctx, args[0], args[1], proofPath, &s, out.json)
		}),
	}
	s.register(cmd)
	defaultsFromPlan(cmd)
	out.registerJSON(cmd, "print the verdict as JSON")
	registerProof(cmd, &proofPath, "also check the certificate in `FILE`")
	return cmd
}

// defaultsFromPlan corrects the help of a command that reads a plan.
func defaultsFromPlan(cmd *cobra.Command) {
	for _, flag := range []string{"budget", "deviation"} {
		cmd.Flags().Lookup(flag).DefValue = "the plan's"
	}
}

func (a *app) verify(ctx context.Context, path, planPath, proofPath string, s *shape, asJSON bool) error {
	if err := oneStdin(path, planPath, proofPath); err != nil {
		return err
	}
	in, plan, err := a.readPair(ctx, path, planPath, s)
	if err != nil {
		return err
	}
	if proofPath == "" {
		_, err = await(ctx, func() (struct{}, error) { return struct{}{}, anchorplan.Verify(in.Project, plan) })
	} else {
		_, err = readInput(ctx, a.stdin, proofPath, func(r io.Reader, _ string) (struct{}, error) {
			return struct{}{}, anchorplan.VerifyProof(context.WithoutCancel(ctx), in.Project, plan, r)
		})
	}
	rejected := planPath
	if errors.Is(err, anchorplan.ErrInvalidProof) {
		rejected = proofPath
	}
	switch {
	case errors.Is(err, anchorplan.ErrInvalidPlan) || errors.Is(err, anchorplan.ErrInvalidProof):
		a.raise(exitRefuted)
		if asJSON {
			a.printJSON(verdict{Reason: err.Error()})
		}
		return fmt.Errorf("%s: %w", displayName(rejected), err)
	case err != nil:
		return err
	}
	shown := view.NewProject(in)
	if asJSON {
		a.printJSON(verdict{Valid: true, Proven: proofPath != "", Assumed: view.Assumptions(shown, plan)})
		return nil
	}
	if plan.Found() {
		a.print(view.Verified(shown, plan))
	}
	if proofPath != "" {
		a.print(view.Certified(shown, plan))
	}
	a.print(view.Assumed(shown, plan))
	return nil
}
