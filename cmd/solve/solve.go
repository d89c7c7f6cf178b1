package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/study"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

var problemHelp = map[project.Problem]struct{ short, long, example string }{
	project.Anchor: {
		"Guarantee as many starts as a deadline allows (the default)",
		`Find the plan with the greatest weight of guaranteed starts that finishes by the
deadline in every scenario. No overrun within the budget moves a guaranteed
start. The default deadline is the earliest that can be guaranteed.`,
		`  solve anchor outage.json --deadline best+5%
  solve anchor outage.xlsx --start-date 2027-03-01 --deadline 2027-06-30 -o plan.html
  solve anchor outage.json --deadline best+10% --start plan.json --fix-sequence`,
	},
	project.Adjustable: {
		"Find the earliest finish that can be guaranteed",
		`Find the order of work with the earliest guaranteed finish. Start dates are free
to move when tasks overrun.`,
		`  solve adjustable outage.json --budget 5 --deviation 30%
  solve adjustable j30/ --round-up --time-limit 10 --results j30.jsonl`,
	},
	project.Static: {
		"Find the earliest finish with every start guaranteed",
		`Find the plan with the earliest guaranteed finish in which no overrun within
the budget moves any start.`,
		`  solve static outage.json -o plan.csv`,
	},
}

// A solved is a plan with the project it is for.
type solved struct {
	project *project.Project
	plan    *project.Plan
	// changed gains what the writers had to change in a planner's own file.
	changed *[]project.Warning
	runs    anchorplan.SimulateOptions
	repair  *anchorplan.Repair // nil except for replay
}

// planFormats maps the extension of each plan format to the library's writer.
func planFormats() formats[solved] {
	all := formats[solved]{}
	for _, format := range job.PlanFormats() {
		all[format] = func(w io.Writer, s solved) error {
			opts := anchorplan.WriteOptions{Format: format, Warnings: s.changed, Simulate: s.runs, Repair: s.repair}
			return anchorplan.WritePlan(w, s.project, s.plan, opts)
		}
	}
	return all
}

// A solver is a run of anchor, adjustable, static or replan.
type solver struct {
	*app
	search
	out outputs[solved]
	// proof is the path of the certificate, with a placeholder as in -o, or empty.
	proof string

	shard       study.Shard
	resultsPath string
	results     *study.Log    // nil without --results
	resultsErr  error         // a failure to append, which ends the study
	fingerprint []byte        // of the options, for the keys of results
	summary     *view.Summary // nil for a single file
	meter       *meter
}

func (a *app) solveCommand(problem project.Problem) *cobra.Command {
	return (&solver{app: a}).command(problem)
}

func (s *solver) command(problem project.Problem) *cobra.Command {
	help := problemHelp[problem]
	s.Solve.Problem = problem
	cmd := &cobra.Command{
		Use: string(problem) + " FILE...", Short: help.short, Long: help.long, Example: help.example,
		Args: operands(1, -1), Run: s.action(s.solveAll),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	s.register(cmd)
	if problem == project.Anchor {
		s.registerDeadline(cmd)
	}
	s.registerNominalDeadline(cmd)
	s.registerConfidence(cmd)
	s.registerOutputs(cmd)
	s.registerStudy(cmd)
	return cmd
}

func (s *solver) registerConfidence(cmd *cobra.Command) {
	group(cmd, groupChance, func(f *pflag.FlagSet) {
		f.Var(parsed(&s.Confidence, "", parseConfidence), "confidence",
			"choose how many tasks may be late, and with --distribution observed by how much, for the plan to hold in `P%` of the runs")
	})
	suggest(cmd, "confidence", "80%", "90%", "95%")
}

func (s *solver) checkConfidence() error {
	if s.Confidence > 0 && s.given("budget") {
		return usagef("--confidence chooses the budget, so give only one of --confidence and --budget")
	}
	return nil
}

func (s *solver) registerOutputs(cmd *cobra.Command) {
	s.out.registerJSON(cmd, "print the plan as JSON, one line for each file")
	s.out.register(cmd, planFormats(), "also write the plan to `FILE`, in which "+namePlaceholder+" stands for the input's name")
	registerProof(cmd, &s.proof,
		"also write to `FILE` a certificate that no plan is better, for 'solve verify'; it gets half of the time limit")
}

// watch shows the progress of the solves until stop is called.
func (s *solver) watch() (stop func()) {
	s.meter, stop = s.startMeter()
	s.Solve.Progress = s.meter.update
	return stop
}

// checkFormats fails if p cannot be written to one of the paths, so that no work is spent on it.
func checkFormats(paths []string, p *project.Project) error {
	for _, output := range paths {
		if err := job.CheckFormat(extension(output), p); err != nil {
			return fmt.Errorf("cannot write %s: %w", output, err)
		}
	}
	return nil
}

// warnOfChanges prints what the writers had to change in a copy of the planner's file at path.
func (a *app) warnOfChanges(path string, changed []project.Warning) {
	for _, w := range changed {
		if w.Code == "added" {
			a.note("solve: %s: in the copy that was written, %v", displayName(path), w)
			continue
		}
		a.console.Linef("solve: %s: warning: in the copy that was written, %v", displayName(path), w)
	}
}

// solveFile takes one file from reading to its last output.
func (s *solver) solveFile(ctx context.Context, path string) error {
	began := time.Now()
	var digest hash.Hash
	if s.results != nil {
		digest = sha256.New()
	}
	in, err := s.loadInTime(ctx, path, &s.search, began, digest)
	if err != nil {
		return err
	}
	if err := s.checkPossible(path, in); err != nil {
		return err
	}
	var key string
	if s.results != nil {
		key = s.key(path, digest)
	}
	plan := s.lookUp(path, key, in.Project)
	earlier := plan != nil
	if !earlier {
		plan, err = s.plan(ctx, path, in, began)
		if err != nil {
			return blame(err, path, s.startPath)
		}
	}
	s.fail(s.warn(path, &s.shape, plan.Warnings, in.Resolved.Warnings))
	s.reportStatus(path, plan)

	logged := earlier || s.record(path, key, plan)
	var changed []project.Warning
	result := solved{in.Project, plan, &changed, s.RunsBeside(in.Project), nil}
	safe := s.out.deliver(s.app, s.writable(s.out.paths(path), plan), result, plan, func() string {
		if s.summary != nil {
			return s.summary.Row(displayName(path), plan, earlier)
		}
		odds, err := s.Odds(ctx, in, plan)
		s.fail(err)
		ownDeadline := s.given("deadline") && (s.Solve.Deadline != "best" || plan.Promises != nil)
		return view.Plan(view.NewProject(in.InModes(plan)), plan, odds, ownDeadline)
	})
	s.warnOfChanges(path, changed)
	if s.summary != nil {
		s.summary.Count(plan, earlier)
	}
	if plan.Found() && !logged && (!safe || s.resultsErr != nil) {
		s.rescue(path, plan)
	}
	return nil
}

// checkPossible refuses an output that the project cannot have, so that no work is spent on it.
func (s *solver) checkPossible(path string, in job.Input) error {
	if err := checkFormats(s.out.paths(path), in.Project); err != nil || s.proof == "" {
		return err
	}
	if err := s.CheckCertificate(in); err != nil {
		return fmt.Errorf("%s: --proof is refused: %w", displayName(path), err)
	}
	return nil
}

// lookUp returns the plan that --results holds under a key, if that can stand for a new one.
func (s *solver) lookUp(path, key string, p *project.Project) *project.Plan {
	if s.results == nil || s.proof != "" && !exists(named(s.proof, path)) {
		return nil
	}
	if plan := s.results.Lookup(key); plan != nil && job.StillHolds(plan, p) {
		return plan
	}
	return nil
}

func (s *solver) plan(ctx context.Context, path string, in job.Input, began time.Time) (*project.Plan, error) {
	limitHeap(len(in.Project.Tasks), s.Budget())
	outputs := job.Outputs{Odds: !s.out.json && s.summary == nil, Certificate: s.certificate(path)}
	for _, output := range s.out.paths(path) {
		outputs.Formats = append(outputs.Formats, extension(output))
	}
	out, err := s.Plan(ctx, in, began, outputs)
	if err != nil {
		return nil, err
	}
	s.reportCertificate(path, out)
	return out.Plan, nil
}

// reportStatus raises the exit status for plan, and says why it has no tasks.
func (a *app) reportStatus(path string, plan *project.Plan) {
	a.raise(planStatus(plan))
	if !plan.Found() {
		a.console.Linef("solve: %s: %s: %s", displayName(path), plan.Status, plan.Message)
	}
}

// writable drops the outputs that need tasks from those of a plan that has none.
// After an interrupt it drops all, so that an earlier plan is not replaced by nothing.
func (a *app) writable(paths []string, plan *project.Plan) []string {
	return slices.DeleteFunc(paths, func(path string) bool {
		skip := !plan.Found() && (extension(path) != "json" || plan.Stopped == project.StopInterrupt)
		if skip {
			a.console.Linef("solve: %s was not written, because there is no plan", path)
		}
		return skip
	})
}

// reportFailure accounts for a file that gave no plan at all.
func (s *solver) reportFailure(path string, err error) {
	s.fail(err)
	stopped := project.StopTime
	if errors.Is(err, errInterrupted) {
		stopped = project.StopInterrupt
	}
	if s.out.json && (stopped == project.StopInterrupt || errors.Is(err, errOutOfTime)) {
		// Nothing is known of the project, not even a bound.
		s.printJSON(map[string]any{
			"format": project.PlanFormat, "project": stem(path), "problem": s.Solve.Problem,
			"status": project.Unknown, "stopped": stopped, "message": err.Error(), "sequence": []string{},
		})
	}
	if s.summary != nil {
		s.summary.Count(nil, false)
		if !s.out.json {
			s.print(s.summary.Row(displayName(path), nil, false))
		}
	}
}
