package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

func (a *app) replanCommand() *cobra.Command { return (&solver{app: a}).replanCommand() }

func (s *solver) replanCommand() *cobra.Command {
	s.Solve.Problem = project.Anchor
	cmd := &cobra.Command{
		Use:   "replan FILE PLAN.json",
		Short: "Plan an updated project and keep the old plan's promises",
		Long: `Make a new plan for a project whose progress, tasks, links or capacities have
changed. A promise is a start that PLAN.json guaranteed, of a task that has not
begun, and no task starts before its promise. The new plan keeps the most
promises guaranteed at their dates, then finishes as early as it can, and then
guarantees the most other starts.

The budget, assumptions and reading options come from the old plan, unless flags
override them. Its status date does not.`,
		Example: `  solve replan week2.xlsx plan.json --status-date 2027-03-08 -o plan2.json -o plan2.html
  solve replan week2.xlsx plan.json --status-date 2027-03-08 --budget 2 --deadline 2027-04-30`,
		Args: operands(2, 2),
		Run:  s.action(func(ctx context.Context, args []string) error { return s.replan(ctx, args[0], args[1]) }),
	}
	s.register(cmd)
	defaultsFromPlan(cmd)
	cmd.Flags().Lookup("method").Usage = "`M` is exact, or heuristic (no proof, the best plan in the time)"
	group(cmd, groupQuestion, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Solve.Deadline, "", nonEmpty[anchorplan.Deadline]), "deadline",
			"put the finish before the promises: `D` is a time, 90d, a date, best, or best+5% (default promises first)")
	})
	s.registerConfidence(cmd)
	s.registerNominalDeadline(cmd)
	s.registerOutputs(cmd)
	for _, flag := range []string{"start", "fix-sequence", "proof"} {
		cmd.Flags().Lookup(flag).Hidden = true
	}
	return cmd
}

func (s *solver) replan(ctx context.Context, path, planPath string) error {
	if s.startPath != "" || s.Solve.FixSequence {
		return usagef("replan starts from %s, so it takes neither --start nor --fix-sequence", displayName(planPath))
	}
	if s.proof != "" {
		return usagef("no certificate covers the promises of a re-plan, so replan takes no --proof")
	}
	if err := cmp.Or(s.checkConfidence(), oneStdin(path, planPath)); err != nil {
		return err
	}
	if err := s.learn(ctx, &s.shape); err != nil {
		return err
	}
	if _, err := s.readPlan(ctx, planPath, &s.shape, s.Keep); err != nil {
		return err
	}
	s.startPath = planPath
	if err := s.checkOutputs(s.out.paths(path), s.inputs(path)); err != nil {
		return err
	}
	defer s.watch()()
	if err := s.solveFile(ctx, path); err != nil {
		s.reportFailure(path, err)
	}
	return nil
}
