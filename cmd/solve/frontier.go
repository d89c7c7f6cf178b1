package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/job"
)

func (a *app) frontierCommand() *cobra.Command {
	var s search
	var out outputs[*job.Frontier]
	cmd := &cobra.Command{
		Use:   "frontier FILE",
		Short: "Show how many starts each later deadline guarantees",
		Long: `Show the trade-off between the deadline and the guaranteed starts, from the
earliest finish that can be guaranteed to the earliest that guarantees every
start. The time limit covers all points together.`,
		Example: `  solve frontier outage.json
  solve frontier outage.json --time-limit 2m -o frontier.html -o frontier.csv`,
		Args: operands(1, 1),
		Run: a.action(func(ctx context.Context, args []string) error {
			return a.frontier(ctx, args[0], &s, &out)
		}),
	}
	s.register(cmd)
	s.registerNominalDeadline(cmd)
	out.registerJSON(cmd, "print one line of JSON, with a plan for each point")
	out.register(cmd, job.FrontierWriters(), "also write the frontier to `FILE`")
	return cmd
}

func (a *app) frontier(ctx context.Context, path string, s *search, out *outputs[*job.Frontier]) error {
	if err := a.prepare(ctx, s, []string{path}); err != nil {
		return err
	}
	paths := out.paths(path)
	if err := a.checkOutputs(paths, s.inputs(path)); err != nil {
		return err
	}
	began := time.Now()
	in, err := a.loadInTime(ctx, path, s, began, nil)
	if err != nil {
		return err
	}
	meter, stop := a.startMeter()
	s.Solve.Progress = meter.update
	result, err := s.Frontier(ctx, in, began)
	stop()
	if err != nil {
		return blame(err, path, s.startPath)
	}
	first := result.Points[0]
	a.fail(a.warn(path, &s.shape, first.Warnings, in.Resolved.Warnings))
	a.reportStatus(path, first)
	safe := out.deliver(a, a.writable(paths, first), result, result, func() string {
		return view.Frontier(view.NewProject(in), result.Points)
	})
	if !safe && first.Found() {
		a.rescue(path, result)
	}
	return nil
}
