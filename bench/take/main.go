// Take adds plans that the solve command wrote to the benchmarks' cache, so that
// long runs need not be made twice.
//
//	go run ./bench/take -psplib DIR -limit 20s -workers 2 PLANS.jsonl...
//
// A plan records neither its limit nor its workers, so the flags must state them.
// The plans must come from the exact method with no other limit.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

func main() {
	log.SetFlags(0)
	runner := &lab.Runner{Log: os.Stderr}
	runner.Flags(flag.CommandLine)
	flag.StringVar(&runner.PSPLIB, "psplib", "", "the `folder` that holds j30, j60, j90 and j120")
	limit := flag.Duration("limit", 0, "the time limit that the plans were made with")
	flag.Parse()
	if *limit <= 0 || flag.NArg() == 0 {
		log.Fatal("usage: take -psplib DIR -limit T [-workers N] [-cache FILE] PLANS.jsonl...")
	}
	if err := runner.Open(); err != nil {
		log.Fatal(err)
	}
	for _, path := range flag.Args() {
		if err := takeFile(runner, path, *limit); err != nil {
			log.Fatal(err)
		}
	}
}

func takeFile(runner *lab.Runner, path string, limit time.Duration) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	lines, added := 0, 0
	for line := range bytes.Lines(text) {
		lines++
		result, err := resultOf(runner.PSPLIB, line, limit.Seconds())
		if err == nil {
			_, err = runner.Cached(result.Case, limit, func(lab.Case) (lab.Result, error) {
				added++
				return result, nil
			})
		}
		if err != nil {
			return fmt.Errorf("%s: line %d: %w", path, lines, err)
		}
	}
	fmt.Printf("%s: %d plans added, %d in the cache already\n", path, added, lines-added)
	return nil
}

// resultOf verifies a line of plan JSON, and returns its figures.
func resultOf(psplib string, line []byte, limit float64) (lab.Result, error) {
	var plan project.Plan
	if err := json.Unmarshal(line, &plan); err != nil {
		return lab.Result{}, err
	}
	if err := checkSettings(&plan, limit); err != nil {
		return lab.Result{}, err
	}
	p, err := lab.Read(psplib, plan.Project)
	if err != nil {
		return lab.Result{}, err
	}
	c := lab.Case{Instance: plan.Project, Problem: plan.Problem, Budget: plan.Budget, RoundUp: plan.Assumptions.RoundUp}
	if plan.Deadline != nil {
		c.Deadline = *plan.Deadline
	}
	return lab.ResultOf(c, limit, &plan), anchorplan.Verify(p, &plan)
}

// checkSettings refuses a plan that shows signs of other settings than the benchmarks'.
func checkSettings(plan *project.Plan, limit float64) error {
	const slack = 0.3 // seconds by which a solve may end before or after its limit
	a := plan.Assumptions
	switch {
	case plan.Stopped != project.StopProof && plan.Stopped != project.StopTime:
		return fmt.Errorf("the solve was stopped by %q, not by a proof or the time limit", plan.Stopped)
	case plan.Seconds > limit+slack || plan.Stopped == project.StopTime && plan.Seconds < limit-slack:
		return fmt.Errorf("the solve ended after %.1f s, which does not fit a limit of %g s", plan.Seconds, limit)
	case a.DeviationPercent() != 50*project.One || len(a.Capacities)+len(a.IgnoreResources) > 0,
		plan.FixedSequence || plan.DeadlineBound != nil:
		return errors.New("the benchmarks need deviations of 50%, the instance's capacities, a free sequence and a stated deadline")
	}
	return nil
}
