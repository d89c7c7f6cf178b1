package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/project"
)

var (
	sizes   = []int{30, 60, 90, 120}
	budgets = []int{3, 5, 7}
	// factors scale BestRule's deadline, in percent.
	factors = []project.Decimal{100, 105, 110, 120, 130}
)

// A study holds the settings of one run.
type study struct {
	runner                         *lab.Runner
	limit, anchorLimit, largeLimit time.Duration
	numbers                        lab.Numbers
	roundUp                        bool
}

// A record holds all that is measured on one instance with one budget.
type record struct {
	lab.Instance
	budget int

	// rules and plainRules hold each rule's makespan, with the budget and with none.
	rules, plainRules []float64
	bestRuleSeconds   float64
	sequence          lab.Result // BestRuleSequence

	// The exact solves are made for 30 tasks and for the easy classes.
	adjustable, anchor lab.Result
	plain              lab.Result   // budget 0, for 30 tasks
	byFactor           []lab.Result // for budget 3, RF 0.25 and RS 1
}

func (r record) easy() bool { return r.Tasks <= 90 && slices.Contains(lab.EasyClasses(), r.Class) }

func (r record) bestRule() float64 { return slices.Min(r.rules) }

func (s *study) measure(ctx context.Context) ([]record, error) {
	var all []record
	for _, tasks := range sizes {
		for _, instance := range lab.Instances(tasks, nil, s.numbers) {
			for _, budget := range budgets {
				r := record{Instance: instance, budget: budget}
				c := lab.Case{Instance: instance.String(), Problem: project.Adjustable, Budget: budget, RoundUp: s.roundUp}
				err := s.applyHeuristics(ctx, &r, c)
				if err == nil && (tasks == 30 || r.easy()) {
					err = s.solveExactly(ctx, &r, c)
				}
				if err != nil {
					return nil, fmt.Errorf("%v: %w", instance, err)
				}
				all = append(all, r)
			}
		}
	}
	return all, nil
}

func (s *study) applyHeuristics(ctx context.Context, r *record, c lab.Case) error {
	_, compiled, err := s.runner.Compile(c)
	if err != nil {
		return err
	}
	began := time.Now()
	best, err := heuristics.BestRule(ctx, compiled, c.Budget)
	if err != nil {
		return err
	}
	r.bestRuleSeconds = time.Since(began).Seconds()
	r.rules, err = ruleMakespans(ctx, compiled, c.Budget)
	if err != nil {
		return err
	}
	r.plainRules, err = ruleMakespans(ctx, compiled, 0)
	if err != nil {
		return err
	}
	c.Problem = project.Anchor
	c.Deadline = compiled.Time(best.Makespan)
	r.sequence, err = s.runner.SolveAfresh(ctx, c, anchorplan.BestRule, s.anchorLimit)
	return err
}

func ruleMakespans(ctx context.Context, c *project.Compiled, budget int) ([]float64, error) {
	var makespans []float64
	for _, rule := range heuristics.Rules() {
		result, err := heuristics.Apply(ctx, c, budget, rule)
		if err != nil {
			return nil, err
		}
		makespans = append(makespans, c.Time(result.Makespan).Float64())
	}
	return makespans, nil
}

func (s *study) solveExactly(ctx context.Context, r *record, c lab.Case) (err error) {
	solve := func(c lab.Case, limit time.Duration) (result lab.Result) {
		if r.Tasks > 30 {
			limit = s.largeLimit
		}
		if err == nil {
			result, err = s.runner.Solve(ctx, c, limit)
		}
		return result
	}
	r.adjustable = solve(c, s.limit)
	r.anchor = solve(r.sequence.Case, s.anchorLimit)
	c.Budget = 0
	if r.Tasks == 30 {
		r.plain = solve(c, s.limit)
	}
	if _, rf, rs := r.Parameters(); r.budget == 3 && rf == 0.25 && rs == 1 {
		for _, factor := range factors {
			scaled := r.sequence.Case
			scaled.Deadline = scaled.Deadline * factor / 100
			r.byFactor = append(r.byFactor, solve(scaled, s.anchorLimit))
		}
	}
	return err
}
