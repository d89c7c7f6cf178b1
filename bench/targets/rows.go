package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/project"
)

// A row is a piece of work with one or more measurements.
type row struct {
	name    string
	limit   time.Duration
	measure func(*survey, context.Context) error
}

func rows() []row {
	const s = time.Second
	return []row{
		{"process", 10 * s, (*survey).process}, // first, because a child's peak memory starts from its parent's
		{"adjustable-j30", 20 * s, (*survey).adjustableJ30},
		{"anchor-j30", 30 * s, (*survey).anchorJ30},
		{"deterministic-j30", 10 * s, (*survey).deterministicJ30},
		{"budget-15", 10 * s, (*survey).budget15},
		{"adjustable-j60", 10 * s, adjustableLarge(60)},
		{"adjustable-j90", 10 * s, adjustableLarge(90)},
		{"adjustable-j120", 10 * s, (*survey).adjustableJ120},
		{"deterministic-j120", 10 * s, (*survey).deterministicJ120},
		{"anchor-easy", s, (*survey).anchorEasy},
		{"anchor-j120", 10 * s, (*survey).anchorJ120},
		{"first-plan", 2 * s, (*survey).firstPlan},
		{"huge", 10 * s, (*survey).huge},
		{"finer", 20 * s, (*survey).finer},
		{"workers", 20 * s, (*survey).workers},
	}
}

func (s *survey) adjustableJ30(ctx context.Context) error {
	const work = "adjustable, j30"
	references, results, err := s.solveTable(ctx, "adjustable-j30", nil)
	if err != nil {
		return err
	}
	closed := 0
	optima := []string{"instance,budget,value,bound,status"}
	for k, r := range results {
		if known := references[k].Known; r.Proven() && known.Lower < known.Upper {
			closed++
		}
		optima = append(optima, fmt.Sprintf("%s,%d,%g,%g,%s", r.Instance, r.Budget, r.Objective, r.Bound, r.Status))
	}
	s.report(work, fmt.Sprintf("%s; %d of them are open in the published results", proven(results), closed))
	times := stats.Of(results, lab.Result.Time)
	s.report(work, fmt.Sprintf("%s in all; median %s, slowest %s",
		present.Seconds(stats.Sum(times)), present.Seconds(stats.Median(times)), present.Seconds(stats.Max(times))))
	s.reportWithin(work, results, 5*time.Second)
	s.plot(work, results)
	return s.write("j30-optima.csv", strings.Join(optima, "\n")+"\n")
}

func (s *survey) anchorJ30(ctx context.Context) error {
	const work = "anchor, j30"
	_, results, err := s.solveTable(ctx, "anchor-j30", nil)
	if err != nil {
		return err
	}
	s.report(work, fmt.Sprintf("%s; %.2f anchored on average; %s in all",
		proven(results), stats.MeanOf(results, lab.Result.Value), present.Seconds(totalTime(results))))
	s.reportWithin(work, results, 5*time.Second)
	s.plot(work, results)
	return nil
}

func (s *survey) deterministicJ30(ctx context.Context) error {
	_, results, err := s.solveTable(ctx, "deterministic", func(i lab.Instance, _ lab.Reference) bool { return i.Tasks <= 30 })
	if err != nil {
		return err
	}
	s.report("budget 0, j30 and Patterson", proven(results))
	return nil
}

// budget15 has no table of its own. Its optima are at least those of budget 7.
func (s *survey) budget15(ctx context.Context) error {
	references, err := s.references("adjustable-j30", func(_ lab.Instance, r lab.Reference) bool { return r.Budget == 7 })
	if err != nil {
		return err
	}
	for k := range references {
		references[k].Budget = 15
		references[k].Known.Upper = math.Inf(1)
	}
	results, err := s.solve(ctx, references)
	if err != nil {
		return err
	}
	s.report("adjustable, j30, budget 15", proven(results)+"; "+present.Seconds(totalTime(results))+" in all")
	return nil
}

func withTasks(tasks int) func(lab.Instance, lab.Reference) bool {
	return func(i lab.Instance, _ lab.Reference) bool { return i.Tasks == tasks }
}

func adjustableLarge(tasks int) func(*survey, context.Context) error {
	return func(s *survey, ctx context.Context) error {
		_, results, err := s.solveTable(ctx, "adjustable-large", withTasks(tasks))
		if err != nil {
			return err
		}
		work := fmt.Sprint("adjustable, j", tasks)
		gap := stats.MeanOf(results, lab.Result.Gap)
		s.report(work, proven(results))
		s.report(work, "mean gap "+present.Percent(gap))
		return nil
	}
}

// excess returns the share by which each objective exceeds a figure of its reference.
func excess(references []lab.Reference, results []lab.Result, figure func(lab.Reference) float64) []float64 {
	shares := stats.Of(references, figure)
	for k, r := range results {
		shares[k] = r.Objective/shares[k] - 1
	}
	return shares
}

func (s *survey) adjustableJ120(ctx context.Context) error {
	references, results, err := s.solveTable(ctx, "adjustable-large", withTasks(120))
	if err != nil {
		return err
	}
	shares := excess(references, results, func(r lab.Reference) float64 { return r.BestRule })
	below := -stats.Mean(shares)
	above := len(stats.Where(shares, func(share float64) bool { return share > 0 }))
	s.report("adjustable, j120", fmt.Sprintf("%s below BestRule on average, above it in %d cases; %s",
		present.Percent(below), above, proven(results)))
	return nil
}

func (s *survey) deterministicJ120(ctx context.Context) error {
	references, results, err := s.solveTable(ctx, "deterministic", func(i lab.Instance, _ lab.Reference) bool {
		return i.Tasks == 120 && i.Number == 1
	})
	if err != nil {
		return err
	}
	above := stats.Mean(excess(references, results, func(r lab.Reference) float64 { return r.Known.Upper }))
	s.report("budget 0, j120, first instances", present.Percent(above)+" above the best known on average; "+proven(results))
	return nil
}

// anchorEasy runs the reference table's cases, and then all ten instances of each
// class, as the paper does.
func (s *survey) anchorEasy(ctx context.Context) error {
	const work = "anchor, j60 and j90, classes 4, 8, 20, 24, 36, 40"
	references, results, err := s.solveTable(ctx, "anchor-large", func(i lab.Instance, _ lab.Reference) bool {
		return i.Tasks <= 90 && slices.Contains(lab.EasyClasses(), i.Class)
	})
	if err != nil {
		return err
	}
	s.report(work+", first instances", proven(results))
	results = nil
	for _, first := range references {
		i, _ := lab.ParseInstance(first.Instance)
		for _, other := range lab.Instances(i.Tasks, lab.Numbers{i.Class}, s.numbers) {
			c := lab.Case{Instance: other.String(), Problem: project.Anchor, Budget: first.Budget, RoundUp: first.RoundUp}
			c, err := s.runner.AnchorCase(ctx, c)
			if err != nil {
				return err
			}
			result, err := s.runner.Solve(ctx, c, s.limit())
			if err != nil {
				return err
			}
			results = append(results, result)
		}
	}
	s.report(work+", all instances", proven(results))
	return nil
}

func (s *survey) anchorJ120(ctx context.Context) error {
	_, results, err := s.solveTable(ctx, "anchor-large", withTasks(120))
	if err != nil {
		return err
	}
	anchored := stats.MeanOf(results, lab.Result.Value) / 120
	s.report("anchor, j120, budget 3", present.Percent(anchored)+" of the tasks anchored on average; "+proven(results))
	return nil
}

// compare solves the chosen adjustable j30 cases as they are and after a change.
// It describes the changed times over the plain ones, in all and in geometric mean.
func (s *survey) compare(
	ctx context.Context, test func(lab.Instance, lab.Reference) bool, change func(*lab.Reference),
) (string, error) {
	references, plain, err := s.solveTable(ctx, "adjustable-j30", test)
	if err != nil {
		return "", err
	}
	for k := range references {
		change(&references[k])
	}
	changed, err := s.solve(ctx, references)
	if err != nil {
		return "", err
	}
	ratios := make([]float64, len(plain))
	for k := range ratios {
		ratios[k] = changed[k].Time() / plain[k].Time()
	}
	open := func(results []lab.Result) int { return len(results) - len(stats.Where(results, lab.Result.Proven)) }
	ratio := totalTime(changed) / totalTime(plain)
	mean := stats.GeometricMean(ratios)
	return fmt.Sprintf(
		"%.2f times as long in all (%s against %s), %.2f in geometric mean; %d cases; %d against %d time-outs, counted at the limit",
		ratio, present.Seconds(totalTime(changed)), present.Seconds(totalTime(plain)), mean,
		len(plain), open(changed), open(plain)), nil
}

func (s *survey) finer(ctx context.Context) error {
	text, err := s.compare(ctx,
		func(i lab.Instance, r lab.Reference) bool { return i.Number == 1 && r.Budget == 3 },
		func(r *lab.Reference) {
			r.Finer = true
			r.Known.Upper += 0.018 * 30 // each task gains at most 0.018
		})
	if err == nil {
		s.report("adjustable, j30, first instances, budget 3, times 1,000 times finer", text)
	}
	return err
}

func (s *survey) workers(ctx context.Context) error {
	text, err := s.compare(ctx,
		func(i lab.Instance, r lab.Reference) bool {
			return slices.Contains(lab.HardClasses(), i.Class) && i.Number <= 4 && r.Budget == 5
		},
		func(r *lab.Reference) { r.Workers = 1 })
	if err == nil {
		s.report("adjustable, j30 classes 9, 13, 25, 29, 45, instances 1 to 4, budget 5, one worker", text)
	}
	return err
}
