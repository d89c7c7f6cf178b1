package main

import (
	"bytes"
	"context"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

func (a *app) generateCommand() *cobra.Command {
	spec := generate.Spec{Tasks: 30, Resources: 4, NC: 1.8, RF: 0.5, Seed: 1}
	var out outputs[*project.Project]
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Make a seeded random project",
		Long: `Make a random project, with parameters that mean what they do in PSPLIB. The same
flags always give the same project. Without -o it goes to standard output.`,
		Example: `  solve generate --tasks 60 --nc 1.8 --rf 0.75 --rs 0.3 --seed 7 -o random.json
  solve generate | solve -`,
		Args: operands(0, 0), ValidArgsFunction: cobra.NoFileCompletions,
		Run: a.action(func(ctx context.Context, _ []string) error { return a.generate(ctx, spec, &out) }),
	}
	group(cmd, groupOther, func(f *pflag.FlagSet) {
		f.Var(parsed(&spec.Tasks, "30", wholeNumber(1, limits.Tasks)), "tasks", "make `N` tasks")
		f.Var(parsed(&spec.Resources, "4", wholeNumber(1, limits.Resources)), "resources", "make `N` resources")
		f.Var(parsed(&spec.NC, "1.8", parsePositive), "nc", "network complexity: `X` links for each task, counting a dummy start and end")
		f.Var(parsed(&spec.RF, "0.5", parsePositive), "rf", "resource factor: a task uses the share `X` of the resources, at most 1")
		f.Float64Var(&spec.RS, "rs", 0.5, "resource strength `X`: 0 is the scarcest that can work, and at 1 no task waits")
		f.Var(parsed(&spec.Seed, "1", parseSeed), "seed", "the seed `N`")
	})
	out.register(cmd, formats[*project.Project]{"json": anchorplan.WriteProject}, "write the project to `FILE`")
	return cmd
}

func (a *app) generate(ctx context.Context, spec generate.Spec, out *outputs[*project.Project]) error {
	if err := a.checkOutputs(out.patterns, nil); err != nil {
		return err
	}
	p, err := await(ctx, func() (*project.Project, error) { return generate.Project(spec) })
	switch {
	case errors.Is(err, errInterrupted):
		return err
	case err != nil:
		return usageError{err} // the flags are its only input
	case len(out.patterns) == 0:
		return a.printProject(p)
	}
	out.write(a, out.patterns, p)
	return nil
}

func (a *app) printProject(p *project.Project) error {
	var text bytes.Buffer
	if err := anchorplan.WriteProject(&text, p); err != nil {
		return err
	}
	a.print(string(console.CleanJSON(text.Bytes())))
	return nil
}
