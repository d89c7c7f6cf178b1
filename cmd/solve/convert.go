package main

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// A conversion holds the forms of a project that the outputs ask for.
type conversion struct {
	ctx     context.Context // ends the writing of a model, which can be huge
	project *project.Project
	model   *lp.MIP
}

func (a *app) convertCommand() *cobra.Command {
	var s search
	var out outputs[conversion]
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Write a project as project JSON, or as a MIP",
		Long: `Write any project that solve can read as project JSON, or as the compact
mixed-integer program in LP or MPS format. Without -o, project JSON goes to
standard output.

Project JSON takes in --soft-dates and the flags that change capacities. It states
every overrun if --deviation or --round-up is given. A MIP is refused where several
calendars or capacities by date would make it inexact. For the anchor model, a
deadline of best or bestrule is solved for first, under the search flags.
An anchor .lp maximises the guaranteed weight; an .mps minimises its negation.`,
		Example: `  solve convert outage.xlsx --start-date 2027-03-01 -o outage.json
  solve convert outage.json --problem adjustable --budget 2 -o model.lp
  solve convert outage.json --deadline best+5% -o model.mps`,
		Args: operands(1, 1),
		Run: a.action(func(ctx context.Context, args []string) error {
			return a.convert(ctx, args[0], &s, &out)
		}),
	}
	s.register(cmd)
	s.registerDeadline(cmd)
	s.Solve.Problem = project.Anchor
	problems := []string{string(project.Anchor), string(project.Adjustable)}
	group(cmd, groupQuestion, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Solve.Problem, "anchor", oneOf[project.Problem](problems...)), "problem", "the model `P`: anchor or adjustable")
	})
	suggest(cmd, "problem", problems...)
	out.register(cmd, formats[conversion]{
		"json": func(w io.Writer, c conversion) error { return anchorplan.WriteProject(w, c.project) },
		"lp":   func(w io.Writer, c conversion) error { return c.model.WriteLP(stoppable{c.ctx, w}) },
		"mps":  func(w io.Writer, c conversion) error { return c.model.WriteMPS(stoppable{c.ctx, w}) },
	}, "write to `FILE`")
	return cmd
}

func (a *app) convert(ctx context.Context, path string, s *search, out *outputs[conversion]) error {
	paths := out.paths(path)
	isModel := func(path string) bool { return extension(path) != "json" }
	models := len(slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !isModel(path) }))
	if err := checkModelFlags(s, models > 0); err != nil {
		return err
	}
	if err := a.prepare(ctx, s, []string{path}); err != nil {
		return err
	}
	if err := a.checkOutputs(paths, s.inputs(path)); err != nil {
		return err
	}
	p, err := a.readProject(ctx, path, &s.shape, nil)
	if err != nil {
		return err
	}
	result := conversion{ctx: ctx}
	var in job.Input
	var warnings []project.Warning
	if models > 0 {
		in, err = s.Resolve(p)
		if err != nil {
			return err
		}
		warnings = in.Resolved.Warnings
	}
	if models < len(paths) || len(paths) == 0 {
		result.project, err = s.Bake(p)
		if err != nil {
			return err
		}
		warnings = result.project.Warnings
	}
	if err := a.warn(path, &s.shape, warnings, nil); err != nil {
		return err
	}
	if len(paths) == 0 {
		return a.printProject(result.project)
	}
	if models > 0 {
		result.model, err = a.buildModel(ctx, path, s, in)
		if err != nil || result.model == nil {
			return err
		}
	}
	out.write(a, paths, result)
	return nil
}

// checkModelFlags refuses the flags that the outputs would ignore.
func checkModelFlags(s *search, model bool) error {
	for _, flag := range []string{"problem", "budget", "deadline"} {
		if !model && s.given(flag) {
			return usagef("--%s shapes a model, and project JSON has no place for it; add -o FILE.lp or -o FILE.mps", flag)
		}
	}
	if s.Solve.Problem != project.Anchor && s.given("deadline") {
		return usagef("--deadline is for --problem anchor")
	}
	return nil
}

// buildModel returns the MIP, or nil after reporting that it has no deadline.
func (a *app) buildModel(ctx context.Context, path string, s *search, in job.Input) (*lp.MIP, error) {
	var deadline job.ModelDeadline
	if s.Solve.Problem == project.Anchor {
		_, err := await(ctx, func() (struct{}, error) { return struct{}{}, job.CheckModel(in) })
		if err != nil {
			return nil, blame(err, path, s.startPath)
		}
		deadline, err = a.findDeadline(ctx, path, s, in)
		if err != nil || deadline.Plan != nil && !deadline.Plan.Found() {
			return nil, err
		}
	}
	model, err := await(ctx, func() (*lp.MIP, error) { return s.Model(in, deadline) })
	return model, blame(err, path, s.startPath)
}

// findDeadline settles --deadline, and reports what a search for it found.
func (a *app) findDeadline(ctx context.Context, path string, s *search, in job.Input) (job.ModelDeadline, error) {
	meter, stop := a.startMeter()
	s.Solve.Progress = meter.update
	deadline, err := s.FindDeadline(ctx, in)
	stop()
	switch {
	case err != nil:
		return deadline, blame(err, path, s.startPath)
	case ctx.Err() != nil:
		return deadline, errInterrupted
	case deadline.Plan == nil:
	case deadline.Plan.Found():
		a.note("solve: %s: the deadline %s is %v", displayName(path), strings.TrimSpace(string(s.Solve.Deadline)), deadline.Time)
	default:
		a.reportStatus(path, deadline.Plan)
	}
	return deadline, a.warn(path, &s.shape, deadline.Warnings, nil)
}
