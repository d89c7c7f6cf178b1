package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

// A mode and a modalTask are the Mode and the Task of cpsat-modes.mjs.
type (
	mode struct {
		Duration  int64   `json:"duration"`
		Deviation int64   `json:"deviation"`
		Demand    []int64 `json:"demand"`
		Consumes  []int64 `json:"consumes"`
	}
	modalTask struct {
		Modes []mode `json:"modes"`
		Next  []int  `json:"next"`
	}
)

func modalTasksOf(c *project.Compiled) []modalTask {
	dense := func(uses []project.Use, resources int) []int64 {
		amounts := make([]int64, resources)
		for _, use := range uses {
			amounts[use.Resource] = use.Amount
		}
		return amounts
	}
	tasks := make([]modalTask, c.Len())
	for j, plain := range tasksOf(c) {
		tasks[j].Next = plain.Next
		for _, m := range c.ModesOf(j) {
			demand, consumes := dense(m.Uses, len(c.Capacity)), dense(m.Consumes, len(c.Stock))
			tasks[j].Modes = append(tasks[j].Modes, mode{m.Duration, m.Deviation, demand, consumes})
		}
		if tasks[j].Modes == nil {
			tasks[j].Modes = []mode{{plain.Duration, plain.Deviation, plain.Demand, make([]int64, len(c.Stock))}}
		}
	}
	return tasks
}

// runModes compares with CP-SAT on the first instance of some classes of the multi-mode j20, with budgets of 0 and 5.
func (c *contest) runModes(ctx context.Context, w io.Writer) (err error) {
	c.node, err = startNode(ctx, filepath.Join(filepath.Dir(c.script), "cpsat-modes.mjs"))
	if err != nil {
		return err
	}
	defer c.node.stop()
	fmt.Fprint(w, "| Instance | Budget | anchorplan | Seconds | CP-SAT | Seconds |\n|---|--:|--:|--:|--:|--:|\n")
	for _, budget := range []int{0, 5} {
		for _, class := range []int{10, 13, 21, 38, 53} {
			q := lab.ModeCase{Set: "j20", Instance: fmt.Sprintf("j20%d_1", class), Budget: budget, Stock: true}
			ours, theirs, err := c.playModes(ctx, q)
			if err != nil {
				return fmt.Errorf("%v: %w", q, err)
			}
			fmt.Fprintf(w, "| %s | %d | %v | %.3f | %v | %.3f |\n",
				q.Instance, budget, ours.Range(), ours.Seconds, theirs.Range(), theirs.Seconds)
			if !ours.Range().Agrees(theirs.Range()) {
				return fmt.Errorf("%v: the solvers disagree", q)
			}
		}
	}
	return nil
}

func (c *contest) playModes(ctx context.Context, q lab.ModeCase) (ours, theirs lab.Result, err error) {
	p, err := q.Read(filepath.Join(c.runner.PSPLIB, ".."))
	if err != nil {
		return ours, theirs, err
	}
	opts := q.Ask(anchorplan.Options{Workers: c.runner.Workers, TimeLimit: c.limit})
	plan, err := anchorplan.Solve(ctx, p, opts)
	if err != nil {
		return ours, theirs, err
	}
	resolved, err := p.Resolve(opts.Assumptions)
	if err != nil {
		return ours, theirs, err
	}
	compiled, err := project.Compile(resolved)
	if err != nil {
		return ours, theirs, err
	}
	err = c.node.ask(map[string]any{
		"tasks": modalTasksOf(compiled), "capacity": compiled.Capacity, "stock": compiled.Stock, "budget": q.Budget,
		"horizon": compiled.Horizon, "seconds": c.limit.Seconds(), "workers": opts.Workers,
	}, &theirs, c.limit+2*time.Minute)
	unit := compiled.Tick.Float64()
	theirs.Objective, theirs.Bound = math.Round(theirs.Objective)*unit, math.Round(theirs.Bound)*unit
	return lab.ResultOf(lab.Case{}, c.limit.Seconds(), plan), theirs, err
}
