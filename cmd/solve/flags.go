package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// The headings of the help text.
const (
	groupQuestion = "The question"
	groupSearch   = "The search"
	groupChance   = "Random overruns"
	groupOutput   = "Output"
	groupAssume   = "Assumptions"
	groupRead     = "Reading a planner's file"
	groupStudy    = "Many files"
	groupOther    = "Flags"
)

// group adds to cmd the flags that define declares, under a heading.
func group(cmd *cobra.Command, heading string, define func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	flags.SortFlags = false
	cmd.Flags().SortFlags = false
	define(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{"group": {heading}}
		cmd.Flags().AddFlag(flag)
	})
}

func groupOf(flag *pflag.Flag) string {
	if heading := flag.Annotations["group"]; heading != nil {
		return heading[0]
	}
	return groupOther
}

// suggest gives the shell the usual values of a flag.
func suggest(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// A shape is the flags that decide what project a file stands for. It also has room for those of a [search].
type shape struct {
	job.Request
	strict bool
	// history holds the files and folders as given, and historyFiles what they stand for.
	history, historyFiles []string

	given func(flag string) bool
}

func (s *shape) register(cmd *cobra.Command) {
	s.given = cmd.Flags().Changed
	cmd.PreRunE = func(*cobra.Command, []string) error { return s.Check() }
	assume, read := &s.Solve.Assumptions, &s.Read
	group(cmd, groupAssume, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Solve.Budget, fmt.Sprint(defaults.Budget), optional(parseBudget)), "budget",
			"at most `N` tasks are late; all lets every task")
		f.Var(parsed(&assume.Deviation, "50%", optional(percentUpTo(10_000*project.One))), "deviation",
			"a task that states no overrun can run `P%` over")
		f.BoolVar(&assume.RoundUp, "round-up", false, "round those overruns up to whole units")
		f.Var(paired(&assume.Capacities, "NAME=N", strings.LastIndex, parseCapacity), "capacity",
			"set or override a capacity, as `NAME=N`; repeatable")
		f.StringArrayVar(&assume.IgnoreResources, "ignore-resource", nil, "take the resource `NAME` to be unlimited; repeatable")
		f.BoolVar(&assume.FitCapacities, "fit-capacities", false,
			"raise each capacity to the peak load of the file's own dates, or else to the largest demand")
		f.BoolVar(&assume.NoResources, "no-resources", false, "take every resource to be unlimited")
		f.BoolVar(&assume.SoftDates, "soft-dates", false, "do not enforce due dates and fixed starts")
	})
	group(cmd, groupRead, func(f *pflag.FlagSet) {
		f.StringVar(&read.Encoding, "encoding", "", "the text encoding's `NAME`, such as windows-1251 (default detected)")
		f.Var(paired(&read.Columns, "FIELD=NAME", strings.Index, nonEmpty[string]), "column",
			"the column or custom field that holds a field, as `FIELD=NAME`; repeatable")
		f.StringVar(&read.Project, "project", "", "the `NAME` of the project to read from a file that holds several")
		f.StringVar(&read.Risks, "risks", "", "a `FILE` with a risk register, or with overruns, weights and must-anchor marks")
		f.StringVar(&read.StartDate, "start-date", "", "the first `DATE` of the project, such as 2027-03-01")
		f.StringVar(&read.Workdays, "workdays", "", "the working `DAYS`, such as mon-sat")
		f.StringSliceVar(&read.Holidays, "holidays", nil, "the holidays, as `DATES` with commas between; repeatable")
		f.StringVar(&read.StatusDate, "status-date", "", "the `DATE` from which open work goes on (default the file's)")
		f.Var(paired(&read.Calendars, "NAME=WEEK", strings.Index, nonEmpty[string]), "calendar",
			"a calendar that a table names, as `NAME=WEEK`, such as 'site=mon-sat except 2027-05-01'; repeatable")
		f.BoolVar(&s.strict, "strict", false, "make every warning an error")
	})
	suggest(cmd, "budget", "0", "1", "2", "3", "5", "all")
}

// A search is the flags of a command that runs the solver.
type search struct {
	shape
	startPath string
}

func (s *search) register(cmd *cobra.Command) {
	s.shape.register(cmd)
	o := &s.Solve
	o.Method = anchorplan.Exact
	o.TimeLimit = defaults.TimeLimit
	o.Seed = defaults.Seed
	methods := []string{string(anchorplan.Exact), string(anchorplan.Heuristic), string(anchorplan.BestRule)}
	group(cmd, groupSearch, func(f *pflag.FlagSet) {
		f.Var(parsed(&o.Method, "exact", oneOf[anchorplan.Method](methods...)), "method",
			"`M` is exact, heuristic (no proof, the best plan in the time) or bestrule (priority rules only)")
		f.Var(parsed(&o.TimeLimit, fmt.Sprint(defaults.TimeLimit.Seconds(), "s"), parseTimeLimit), "time-limit",
			"stop after `T` for each file: 90s, 2m, or seconds; 0 for no limit")
		f.Var(parsed(&o.Workers, "", wholeNumber(0, limits.Workers)), "workers", "search on `N` threads (default all cores)")
		f.Var(parsed(&o.Seed, fmt.Sprint(defaults.Seed), parseSeed), "seed", "the seed `N` of every random choice")
		f.Var(parsed(&o.Gap, "", parseShare), "gap", "stop once the plan is within `P%` of the bound")
		f.Var(parsed(&o.NodeLimit, "", wholeNumber[int64](0, math.MaxInt64)), "node-limit", "stop after `N` branching decisions")
		f.Var(parsed(&s.startPath, "", nonEmpty[string]), "start", "start from `PLAN.json`, and take its budget and assumptions as defaults")
		f.BoolVar(&o.FixSequence, "fix-sequence", false, "keep the sequence of the --start plan")
		f.BoolVar(&o.NoLP, "no-lp", false, "do without the simplex bounds")
	})
	suggest(cmd, "method", methods...)
	s.registerChance(cmd)
}

func (s *search) registerDeadline(cmd *cobra.Command) {
	s.Solve.Deadline = "best"
	group(cmd, groupQuestion, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Solve.Deadline, "best", nonEmpty[anchorplan.Deadline]), "deadline",
			"the latest finish `D` to accept: a time, 90d, a date, best or bestrule, or with a margin best+5% or bestrule+3")
	})
	suggest(cmd, "deadline", "best", "best+5%", "best+10%", "bestrule")
}

func (s *search) registerNominalDeadline(cmd *cobra.Command) {
	group(cmd, groupQuestion, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Solve.NominalDeadline, "", nonEmpty[anchorplan.Deadline]), "nominal-deadline",
			"end by `D` when nothing overruns, buffers included: a time, 90d, a date, best (no buffers) or best+5%")
	})
	suggest(cmd, "nominal-deadline", "best", "best+5%")
}
