package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan/project"
)

// version is set by the release script. Without it, the build's own record is used.
var version string

const rootHelp = `Solve finds a project schedule that holds when some tasks overrun.

It orders the work for the earliest finish that can be guaranteed, then
guarantees as many start dates as that finish allows. "solve FILE" is short for
"solve anchor FILE". "solve serve" does the same work in a web browser.

FILE is project JSON, a task table (CSV, TSV, XLSX), MS Project XML, Primavera
XER or P6 XML, or a PSPLIB .sm or .mm or Patterson .rcp file. It may be a folder
of them, or - for standard input. The first Ctrl-C stops and writes the best
plan so far. The second quits at once.

Exit status: 0 a plan, 1 bad input or I/O, 2 bad usage, 3 proven infeasible or
a rejected plan, 4 no plan within the limit, 130 interrupted.`

func (a *app) rootCommand() *cobra.Command {
	root := a.solveCommand(project.Anchor)
	root.Use = "solve FILE..."
	root.Long = rootHelp
	root.Version = versionText()
	root.Example = `  solve outage.json
  solve outage.xlsx --confidence 90% -o plan.json -o plan.html -o plan.xlsx
  solve replan week2.xlsx plan.json --status-date 2027-03-08
  solve adjustable j30/ --time-limit 10 --results j30.jsonl`
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SuggestionsMinimumDistance = 2
	root.Args = cobra.MatchAll(notMistyped, root.Args)
	root.SetOut(a)
	root.SetUsageFunc(printUsage)
	root.SetVersionTemplate("solve {{.Version}}\n")

	everywhere := root.PersistentFlags()
	everywhere.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress; warnings and errors still go to standard error")
	everywhere.StringVar(&a.cpuProfile, "cpuprofile", "", "write a CPU profile to `FILE`")
	everywhere.Lookup("cpuprofile").Hidden = true

	root.AddCommand(a.solveCommand(project.Anchor), a.solveCommand(project.Adjustable), a.solveCommand(project.Static),
		a.frontierCommand(), a.replanCommand(), a.simulateCommand(), a.verifyCommand(),
		a.replayCommand(), a.convertCommand(), a.generateCommand())
	root.AddCommand(a.serveCommand())
	return root
}

// action adapts the body of a command to cobra. It reports the body's error
// itself, so every error that cobra returns is one of usage.
func (a *app) action(body func(ctx context.Context, args []string) error) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		if a.cpuProfile != "" {
			var profile bytes.Buffer
			a.fail(pprof.StartCPUProfile(&profile))
			defer func() {
				pprof.StopCPUProfile()
				a.fail(a.files.Write(a.cpuProfile, func(w io.Writer) error {
					_, err := profile.WriteTo(w)
					return err
				}))
			}()
		}
		a.fail(body(cmd.Context(), args))
	}
}

// operands checks the number of arguments. A negative most sets no limit.
func operands(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		_, wanted, _ := strings.Cut(cmd.Use, " ")
		switch {
		case len(args) < least:
			return fmt.Errorf("a file is missing: %s %s", cmd.CommandPath(), wanted)
		case most >= 0 && len(args) > most:
			return fmt.Errorf("unexpected argument %q: %s %s", args[most], cmd.CommandPath(), wanted)
		}
		return nil
	}
}

// notMistyped keeps a misspelt command from being taken for a file, which would
// solve the wrong problem on the files after it.
func notMistyped(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || len(args[0]) < 2 || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, missing := os.Lstat(args[0]); missing != nil {
		if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
			return fmt.Errorf("there is no command or file %q; did you mean %q?", args[0], near[0])
		}
		if len(args) > 1 {
			return fmt.Errorf("there is no command or file %q", args[0])
		}
	}
	return nil
}

func versionText() string {
	text := version
	if info, ok := debug.ReadBuildInfo(); text == "" && ok {
		text = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", text, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// printUsage is cobra's usage text, with the flags under the headings that
// group gave them.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	}
	if cmd.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-11s %s\n", sub.Name(), sub.Short)
			}
		}
	}
	for _, heading := range []string{groupQuestion, groupSearch, groupChance, groupOutput, groupAssume, groupRead, groupStudy, groupOther} {
		flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
		flags.SortFlags = false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if groupOf(flag) == heading {
				flags.AddFlag(flag)
			}
		})
		if flags.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", heading, flags.FlagUsagesWrapped(100))
		}
	}
	_, err := io.WriteString(cmd.OutOrStderr(), text.String())
	return err
}
