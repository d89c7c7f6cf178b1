package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

func (a *app) replayCommand() *cobra.Command {
	var s shape
	var late []string
	var out outputs[solved]
	cmd := &cobra.Command{
		Use:   "replay FILE PLAN.json --late ID[=AMOUNT]...",
		Short: "Repair a plan's schedule for the tasks that overran",
		Long: `Show the schedule that follows from a plan when the given tasks overrun, and
whether its guarantee still covers them. The order of work stays as planned. The
budget, assumptions and reading options come from the plan, unless flags override
them.`,
		Example: `  solve replay outage.json plan.json --late B4
  solve replay outage.json plan.json --late B4=2 --late T5=4h -o repaired.xlsx -o repaired.html`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(late) > 0 {
				return operands(2, -1)(cmd, args) // --late A B
			}
			return operands(2, 2)(cmd, args)
		},
		Run: a.action(func(ctx context.Context, args []string) error {
			return a.replay(ctx, args[0], args[1], slices.Concat(late, args[2:]), &s, &out)
		}),
	}
	group(cmd, groupQuestion, func(f *pflag.FlagSet) {
		f.StringArrayVar(&late, "late", nil,
			"a task that overruns, as `ID[=AMOUNT]`: by a time such as 2 or 4h, or else by its full deviation; repeatable")
	})
	s.register(cmd)
	defaultsFromPlan(cmd)
	out.registerJSON(cmd, "print the repaired schedule as JSON")
	out.register(cmd, planFormats(), "also write the repaired schedule to `FILE`")
	return cmd
}

func (a *app) replay(ctx context.Context, path, planPath string, lateFlags []string, s *shape, out *outputs[solved]) error {
	in, plan, err := a.readPair(ctx, path, planPath, s)
	if err != nil {
		return err
	}
	paths := out.paths(path)
	if err := cmp.Or(a.checkOutputs(paths, []string{path, planPath, s.Read.Risks}), checkFormats(paths, in.Project)); err != nil {
		return err
	}
	late, err := parseLate(in, lateFlags)
	if err != nil {
		return err
	}
	repair, err := await(ctx, func() (*anchorplan.Repair, error) { return anchorplan.Replay(in.Project, plan, late) })
	if err != nil {
		return blame(err, path, planPath)
	}
	var changed []project.Warning
	out.deliver(a, paths, solved{project: in.Project, plan: plan, changed: &changed, repair: repair}, repair, func() string {
		return view.Repair(view.NewProject(in), repair)
	})
	a.warnOfChanges(path, changed)
	return nil
}

// parseLate reads the --late flags. Each is ID or ID=AMOUNT, or a list of those
// with commas between. An ID that itself holds "=" or "," is taken whole.
// The amounts come back in the plan's unit.
func parseLate(in job.Input, flags []string) (map[string]*project.Decimal, error) {
	known := make(map[string]bool, len(in.Project.Tasks))
	for _, t := range in.Project.Tasks {
		known[t.ID] = true
	}
	split := func(item string) (id, amount string, stated bool) {
		if at := strings.LastIndex(item, "="); at >= 0 && !known[item] {
			return item[:at], item[at+1:], true
		}
		return item, "", false
	}
	late := map[string]*project.Decimal{}
	for _, flag := range flags {
		items := strings.Split(flag, ",")
		if id, _, _ := split(flag); known[id] && (len(items) == 1 || strings.Contains(id, ",")) {
			items = []string{flag}
		}
		for _, item := range items {
			id, text, stated := split(item)
			if _, repeated := late[id]; repeated {
				return nil, usagef("--late names task %s twice", id)
			}
			late[id] = nil
			if !stated {
				continue
			}
			amount, err := in.ParseOverrun(text)
			if err != nil {
				return nil, usagef("--late %s: %w", item, err)
			}
			late[id] = &amount
		}
	}
	return late, nil
}
