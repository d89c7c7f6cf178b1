// Command odds plays plans against the actual durations of finished projects, to see whether the odds that they claim come true.
//
//	go run ./bench/odds -history DIR
//
// DIR holds NAME.json for each project, and NAME.actual.csv with the id, the planned and the actual duration of each
// task. Each project is planned with a history that is fitted to the others alone. Starts are those of tasks with a predecessor.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/internal/history"
	"github.com/anchorplan/anchorplan/project"
)

func main() {
	folder := flag.String("history", "", "the `DIR` of finished projects")
	limit := flag.Duration("time-limit", time.Minute, "the time for each plan")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *folder, *limit); err != nil {
		fmt.Fprintln(os.Stderr, "odds:", err)
		os.Exit(1)
	}
}

// A way is one way to plan.
type way struct {
	name       string
	confidence float64
	observed   bool
}

func run(ctx context.Context, w io.Writer, folder string, limit time.Duration) error {
	all, err := readFinished(folder)
	if err != nil {
		return err
	}
	fit := fitTo(all)
	fmt.Fprintf(w, "%d projects, %d tasks, %d late: late %.3f, median %.3f, spread %.3f\n\n",
		len(all), fit.Tasks, fit.LateTasks, fit.Late, fit.Median, fit.Spread)
	if err := printPercentiles(ctx, w, all); err != nil {
		return err
	}
	fmt.Fprintln(w, "\n| Plan | Odds that it claims | Finishes kept | Starts guaranteed | Of those, kept | Median finish past nominal |")
	fmt.Fprintln(w, "|---|---|---|---|---|---|")
	for _, how := range []way{
		{"defaults", 0, false}, {"`--confidence 90%`", 0.9, false},
		{"`--confidence 80% --distribution observed`", 0.8, true}, {"`--confidence 90% --distribution observed`", 0.9, true},
	} {
		var total tally
		for k := range all {
			if err := total.add(ctx, all[k], how, leftOut(all, k), limit); err != nil {
				return fmt.Errorf("%s: %w", all[k].Name, err)
			}
		}
		fmt.Fprintf(w, "| %s | %.0f%% | %d of %d | %.1f%% | %.1f%% | %.1f%% |\n",
			how.name, 100*stats.Median(total.claims), total.finishes, len(all),
			percent(total.guaranteed, total.starts), percent(total.kept, total.guaranteed), 100*stats.Median(total.margins))
	}
	return nil
}

func printPercentiles(ctx context.Context, w io.Writer, all []finished) error {
	fmt.Fprintln(w, "| Distribution | P80 starts met | P90 starts met |\n|---|---|---|")
	for _, distribution := range []project.Distribution{project.TwoPoint, project.Observed} {
		var starts, p80, p90 int
		for k := range all {
			opts := anchorplan.SimulateOptions{Distribution: distribution}
			if distribution == project.Observed {
				opts.History = leftOut(all, k)
			}
			shares, err := all[k].startRanks(ctx, opts)
			if err != nil {
				return fmt.Errorf("%s: %w", all[k].Name, err)
			}
			starts += len(shares)
			p80 += countBelow(shares, 0.8)
			p90 += countBelow(shares, 0.9)
		}
		fmt.Fprintf(w, "| `%s` | %.1f%% | %.1f%% |\n", distribution, percent(p80, starts), percent(p90, starts))
	}
	return nil
}

func fitTo(all []finished) project.History {
	var work [][]history.Work
	for _, f := range all {
		work = append(work, f.work)
	}
	return history.FitAlone(work...)
}

func leftOut(all []finished, k int) *project.History {
	return new(fitTo(slices.Delete(slices.Clone(all), k, k+1)))
}

func countBelow(shares []float64, limit float64) int {
	return len(slices.DeleteFunc(slices.Clone(shares), func(share float64) bool { return share >= limit }))
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }
