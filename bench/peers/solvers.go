package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// A task is the Task of cpsat.mjs.
type task struct {
	Duration  int64   `json:"duration"`
	Deviation int64   `json:"deviation"`
	Demand    []int64 `json:"demand"`
	Next      []int   `json:"next"`
}

// tasksOf returns the tasks of a PSPLIB instance, whose links are all plain.
func tasksOf(c *project.Compiled) []task {
	tasks := make([]task, c.Len())
	for j := range tasks {
		tasks[j] = task{c.Duration[j], c.Deviation[j], make([]int64, len(c.Capacity)), []int{}}
		for _, use := range c.Uses[j] {
			tasks[j].Demand[use.Resource] = use.Amount
		}
		for _, arc := range c.Out[j] {
			tasks[j].Next = append(tasks[j].Next, arc.To)
		}
	}
	return tasks
}

func (c *contest) solveCPSAT(ctx context.Context, q lab.Case) (r lab.Result, err error) {
	_, compiled, err := c.runner.Compile(q)
	if err != nil {
		return r, err
	}
	horizon := compiled.Horizon
	unit := compiled.Tick.Float64()
	if q.Problem == project.Anchor {
		horizon = int64(q.Deadline / compiled.Tick)
		unit = 1
	}
	if c.node == nil {
		c.node, err = startNode(ctx, c.script)
		if err != nil {
			return r, err
		}
	}
	err = c.node.ask(map[string]any{
		"tasks": tasksOf(compiled), "capacity": compiled.Capacity, "budget": q.Budget, "anchor": q.Problem == project.Anchor,
		"horizon": horizon, "seconds": c.limit.Seconds(), "workers": q.Workers,
	}, &r, c.limit+2*time.Minute)
	if err != nil {
		return r, err
	}
	switch {
	case r.Status == project.Unknown:
		return nothingKnown(q, r.Seconds), nil
	case !r.Found() && r.Status != project.Infeasible:
		return r, fmt.Errorf("the status is %s", r.Status)
	}
	r.Objective, r.Bound = math.Round(r.Objective)*unit, math.Round(r.Bound)*unit
	return r, nil
}

// nothingKnown returns a result with no plan and the trivial bound.
func nothingKnown(q lab.Case, seconds float64) lab.Result {
	r := lab.Result{Case: q, Status: project.Unknown, Seconds: seconds}
	if instance, _ := lab.ParseInstance(q.Instance); q.Problem == project.Anchor {
		r.Bound = float64(instance.Tasks)
	}
	return r
}

func (c *contest) solveCBC(ctx context.Context, q lab.Case) (r lab.Result, err error) {
	const grace = 2 * time.Second // CBC looks at its clock only now and then
	folder, err := os.MkdirTemp("", "peers")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(folder)
	model := filepath.Join(folder, "model.lp")
	if err := c.writeMIP(model, q); err != nil {
		return r, err
	}
	limited, cancel := context.WithTimeout(ctx, c.limit+grace)
	defer cancel()
	began := time.Now()
	output, err := exec.CommandContext(limited, "cbc", model, "timeMode", "elapsed", "sec", fmt.Sprint(c.limit.Seconds()),
		"threads", fmt.Sprint(q.Workers), "solve").CombinedOutput()
	seconds := time.Since(began).Seconds()
	switch {
	case errors.Is(limited.Err(), context.DeadlineExceeded):
		return nothingKnown(q, seconds), nil
	case err != nil:
		return r, fmt.Errorf("%w\n%s", err, output)
	}
	return parseCBC(string(output), q, seconds, seconds >= c.limit.Seconds())
}

func (c *contest) writeMIP(path string, q lab.Case) error {
	resolved, _, err := c.runner.Compile(q)
	if err != nil {
		return err
	}
	mip, err := lp.NewMIP(resolved, q.Problem, q.Budget, q.Deadline)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := mip.WriteLP(&text); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o600)
}

// parseCBC reads CBC's log for a case whose optimum is a whole number. When its
// time runs out in preprocessing, CBC calls the model infeasible, so that word
// counts only if it is not late.
func parseCBC(output string, q lab.Case, seconds float64, late bool) (lab.Result, error) {
	const tolerance = 0.01
	figure := func(label string) (float64, bool) {
		parts := regexp.MustCompile(`(?m)^` + label + `: +(\S+)`).FindStringSubmatch(output)
		if parts == nil {
			return 0, false
		}
		value, err := strconv.ParseFloat(parts[1], 64)
		return value, err == nil
	}
	r := nothingKnown(q, seconds)
	objective, found := figure("Objective value")
	r.Objective = math.Round(objective)
	switch {
	case strings.Contains(output, "Result - Optimal solution found") && found:
		r.Status = project.Optimal
		r.Bound = r.Objective
	case strings.Contains(output, "Result - Stopped on time"):
		if found {
			r.Status = project.Feasible
		}
		if lower, ok := figure("Lower bound"); ok && q.Problem != project.Anchor {
			r.Bound = max(r.Bound, math.Ceil(lower-tolerance))
		} else if upper, ok := figure("Upper bound"); ok {
			r.Bound = min(r.Bound, math.Floor(upper+tolerance))
		}
	case !strings.Contains(output, "infeasible"):
		return r, fmt.Errorf("cannot read the log:\n%s", output)
	case !late:
		r.Status = project.Infeasible
	}
	return r, nil
}
