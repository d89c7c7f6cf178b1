package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// registerChance adds the flags that say how random overruns are drawn.
func (s *shape) registerChance(cmd *cobra.Command) {
	o := &s.Runs
	distributions := []string{string(project.TwoPoint), string(project.Triangular), string(project.Observed)}
	group(cmd, groupChance, func(f *pflag.FlagSet) {
		f.Var(parsed(&o.Distribution, distributions[0], oneOf[project.Distribution](distributions...)), "distribution",
			"`D` is two-point (as --chance says), triangular (from best to worst case) or observed (as tasks of past projects overran)")
		f.Var(parsed(&o.Chance, fmt.Sprint(100*defaults.Chance, "%"), optional(parseShare)), "chance",
			"each task overruns by its full deviation with the probability `P%`")
		f.Var(parsed(&o.Correlation, "", optional(parseShare)), "correlation",
			"all tasks of a run share `P%` of the variation (default 30% for observed, else 0%)")
		f.StringArrayVar(&s.history, "history", nil,
			"fit observed to the finished tasks of `FILE`: a plan, a table of planned and actual durations, or a folder; repeatable")
		f.Var(parsed(&o.By, "", nonEmpty[string]), "by", "also give the odds of ending by `D`, a time or a date")
		f.Var(parsed(&o.Runs, fmt.Sprint(defaults.Runs), wholeNumber(1, limits.Runs)), "runs", "simulate `N` runs")
	})
	suggest(cmd, "distribution", distributions...)
}

func (a *app) simulateCommand() *cobra.Command {
	var s shape
	opts := &s.Runs
	var out outputs[*anchorplan.Simulation]
	cmd := &cobra.Command{
		Use:   "simulate FILE PLAN.json",
		Short: "Say how often a plan holds when overruns are random",
		Long: `Carry out a plan many times under random overruns, which know no budget. Show how
often it meets its guaranteed finish, when it is likely to end, and how often each
task starts as planned. The assumptions and reading options come from the plan,
unless flags override them.`,
		Example: `  solve simulate outage.json plan.json
  solve simulate outage.json plan.json --chance 35% --runs 100000 --json`,
		Args: operands(2, 2),
		Run: a.action(func(ctx context.Context, args []string) error {
			return a.simulate(ctx, args[0], args[1], &s, &out)
		}),
	}
	s.register(cmd)
	defaultsFromPlan(cmd)
	s.registerChance(cmd)
	group(cmd, groupChance, func(f *pflag.FlagSet) {
		f.Var(parsed(&opts.Seed, fmt.Sprint(defaults.Seed), parseSeed), "seed",
			"the seed `N`, which gives the same figures on any number of workers")
		f.Var(parsed(&opts.Workers, "", wholeNumber(0, limits.Workers)), "workers", "simulate on `N` threads (default all cores)")
	})
	out.registerJSON(cmd, "print the figures as JSON")
	out.register(cmd, formats[*anchorplan.Simulation]{
		"json": func(w io.Writer, s *anchorplan.Simulation) error { return writeJSON(w, s) },
	}, "also write the figures to `FILE`")
	return cmd
}

func (a *app) simulate(ctx context.Context, path, planPath string, s *shape, out *outputs[*anchorplan.Simulation]) error {
	if err := a.learn(ctx, s); err != nil {
		return err
	}
	in, plan, err := a.readPair(ctx, path, planPath, s)
	if err != nil {
		return err
	}
	paths := out.paths(path)
	if err := a.checkOutputs(paths, append([]string{path, planPath, s.Read.Risks}, s.historyFiles...)); err != nil {
		return err
	}
	figures, err := await(ctx, func() (*anchorplan.Simulation, error) { return anchorplan.Simulate(ctx, in.Project, plan, s.Runs) })
	if err != nil && ctx.Err() != nil {
		return errInterrupted
	} else if err != nil {
		return blame(err, path, planPath)
	}
	out.deliver(a, paths, figures, figures, func() string { return view.Simulation(view.NewProject(in), plan, figures) })
	return nil
}
