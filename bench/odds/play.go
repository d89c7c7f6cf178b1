package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/history"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// A finished project has its plan's numbers, and what happened.
type finished struct {
	*project.Project
	work []history.Work
	// overrun is by task, and negative for one that ended early. follows marks those with a predecessor.
	overrun []int64
	follows []bool
}

func readFinished(folder string) (all []finished, err error) {
	tables, _ := filepath.Glob(filepath.Join(folder, "*.actual.csv"))
	if len(tables) < 2 {
		return nil, fmt.Errorf("-history %q must hold at least two files NAME.actual.csv", folder)
	}
	for _, table := range tables {
		p, err := anchorplan.ReadFile(strings.TrimSuffix(table, ".actual.csv")+".json", project.ReadOptions{})
		if err != nil {
			return nil, err
		}
		f, err := withActuals(p, table)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", table, err)
		}
		all = append(all, f)
	}
	return all, nil
}

func withActuals(p *project.Project, table string) (finished, error) {
	f := finished{Project: p}
	text, err := os.ReadFile(table)
	if err != nil {
		return f, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return f, err
	}
	for _, t := range p.Tasks {
		at := slices.IndexFunc(rows, func(row []string) bool { return row[0] == t.ID && len(row) == 3 })
		if at < 0 {
			return f, errors.New("it has no row for task " + t.ID)
		}
		actual, err := project.ParseDecimal(rows[at][2])
		if err != nil {
			return f, err
		}
		f.work = append(f.work, history.Work{Planned: float64(t.Duration), Actual: float64(actual)})
		f.overrun = append(f.overrun, int64(actual-t.Duration))
		f.follows = append(f.follows, slices.ContainsFunc(p.Links, func(l project.Link) bool { return l.To == t.ID }))
	}
	return f, nil
}

// startRanks returns, for each task with a predecessor, the share of the runs in which it starts
// sooner than it really did. No task waits for a baseline. It met its P80 if that share is below 0.8.
func (f finished) startRanks(ctx context.Context, opts anchorplan.SimulateOptions) ([]float64, error) {
	plan, err := anchorplan.Solve(ctx, f.Project, anchorplan.Options{Problem: project.Adjustable, Budget: new(0)})
	if err != nil {
		return nil, err
	}
	n, err := replay.New(f.Project, plan)
	if err != nil {
		return nil, err
	}
	n.Baseline = n.Compiled.Release
	actual, _ := n.Run(f.overrun)
	sooner, runs := make([]int, len(actual)), 0
	err = simulate.EachRun(n, simulate.Options(opts), func(start []int64) {
		runs++
		for j := range start {
			if start[j] < actual[j] {
				sooner[j]++
			}
		}
	})
	var shares []float64
	for j, count := range sooner {
		if f.follows[j] {
			shares = append(shares, float64(count)/float64(runs))
		}
	}
	return shares, err
}

// A tally adds up how the plans of one kind fared.
type tally struct {
	finishes, starts, guaranteed, kept int
	// By project: the odds that its plan claims, and how far its guaranteed finish lies past the one without buffers.
	claims, margins []float64
}

func (t *tally) add(ctx context.Context, f finished, how way, others *project.History, limit time.Duration) error {
	opts, runs := anchorplan.Options{TimeLimit: limit, Workers: 1}, anchorplan.SimulateOptions{}
	if how.observed {
		runs.History = others
	}
	plan, err := f.plan(ctx, how.confidence, opts, runs)
	if err != nil {
		return err
	}
	odds, err := anchorplan.Odds(ctx, f.Project, plan, runs)
	if err != nil {
		return err
	}
	n, err := replay.New(f.Project, plan)
	if err != nil {
		return err
	}
	start, finish := n.Run(f.overrun)
	if slices.Max(finish) <= int64(plan.WorstCaseMakespan) {
		t.finishes++
	}
	for j, planned := range plan.Tasks {
		t.starts += count(f.follows[j])
		t.guaranteed += count(f.follows[j] && planned.Anchored)
		t.kept += count(f.follows[j] && planned.Anchored && start[j] == int64(planned.Start))
	}
	t.claims = append(t.claims, odds.OnTime)
	t.margins = append(t.margins, float64(plan.WorstCaseMakespan)/float64(*plan.UnbufferedMakespan)-1)
	return nil
}

func (f finished) plan(ctx context.Context, confidence float64, opts anchorplan.Options,
	runs anchorplan.SimulateOptions,
) (*project.Plan, error) {
	if confidence == 0 {
		return anchorplan.Solve(ctx, f.Project, opts)
	}
	return anchorplan.SolveWithConfidence(ctx, f.Project, confidence, opts, runs)
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
