package solver

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// header returns a plan with all that does not depend on the solution.
func (s *solver) header(problem project.Problem, stopped project.Stop, deadline *deadline) *project.Plan {
	a := s.opts.Assumptions
	a.Deviation = new(a.DeviationPercent())
	a.Capacities = maps.Clone(a.Capacities)
	a.IgnoreResources = slices.Clone(a.IgnoreResources)
	plan := &project.Plan{
		Format: fmt.Sprint("anchorplan/plan/", s.given.Version()), Project: s.given.Name, ProjectUnit: s.given.Unit,
		Problem: problem, Budget: s.statedBudget(), Stopped: stopped,
		Seconds: s.seconds(), Nodes: s.nodes, Sequence: [][2]string{}, FixedSequence: s.opts.FixSequence,
		Assumptions: a, ReadWith: s.given.ReadWith, Reader: defaults.Reader, Warnings: s.resolved.Warnings,
	}
	if deadline != nil {
		plan.Deadline, plan.DeadlineDate = new(deadline.time), axis.Date(deadline.date)
	}
	if s.nominal != nil {
		plan.Format = nominalFormat
		plan.NominalDeadline, plan.NominalDeadlineDate = new(s.nominal.time), axis.Date(s.nominal.date)
	}
	if s.resolved.Unit != s.given.Unit {
		plan.Unit = s.resolved.Unit
	}
	return plan
}

// statedBudget returns the budget as it was asked for, with the task count for all.
func (s *solver) statedBudget() int {
	if *s.opts.Budget >= AllTasks {
		return len(s.resolved.Tasks)
	}
	return *s.opts.Budget
}

func (s *solver) seconds() float64 { return math.Round(time.Since(s.began).Seconds()*1e6) / 1e6 }

// plan turns the result of a search into a verified plan. The bound of r must be
// proven: the verifier checks every claim but that one.
func (s *solver) plan(problem project.Problem, r bb.Result, deadline *deadline) (*project.Plan, error) {
	if !r.Found {
		return s.without(problem, r, deadline), nil
	}
	s = s.inModes(r.Modes)
	g, times, err := s.baseline(problem, r)
	if err != nil {
		return nil, err
	}
	return s.verified(s.draft(problem, r, deadline, g, times), g)
}

// baseline returns the graph and the times of a solution.
func (s *solver) baseline(problem project.Problem, r bb.Result) (*layered.Graph, *layered.Times, error) {
	g, err := layered.New(recast.Fix(s.c, r.Modes), slices.Concat(s.fixed, r.Sequence))
	if err != nil {
		return nil, nil, fmt.Errorf("internal error: %w", err)
	}
	closes := closing(g.Project())
	return g, g.Greedy(s.budget, func(j int, _ int64) bool {
		return problem == project.Static || problem == project.Anchor && r.Anchored[j] && !closes[j]
	}), nil
}

// closing marks the milestones of no weight that only others of their kind follow. A buffer
// before one would gain nothing, and only put off the finish.
func closing(c *project.Compiled) []bool {
	closes := make([]bool, c.Len())
	for _, j := range slices.Backward(c.Order) {
		closes[j] = c.Weight[j]+c.Duration[j]+c.Deviation[j] == 0 &&
			!slices.ContainsFunc(c.Out[j], func(arc project.Arc) bool { return !closes[arc.To] })
	}
	return closes
}

// draft returns the plan of a solution, without its instants. The solver must be in its modes.
func (s *solver) draft(problem project.Problem, r bb.Result, deadline *deadline, g *layered.Graph, times *layered.Times) *project.Plan {
	plan := s.header(problem, r.Stopped, deadline)
	plan.Status = project.Feasible
	plan.Objective = s.value(problem, r.Objective)
	plan.Bound = s.value(problem, r.Bound)
	if r.Objective == r.Bound {
		plan.Status, plan.Stopped = project.Optimal, project.StopProof
	}
	plan.WorstCaseMakespan, plan.Tasks = s.c.Time(times.Makespan()), make([]project.PlannedTask, len(s.resolved.Tasks))
	for j, t := range s.resolved.Tasks {
		plan.Tasks[j] = project.PlannedTask{
			ID: t.ID, Mode: t.Mode, Start: s.c.Time(times.Baseline(j)), WorstStart: s.c.Time(times.WorstStart(j)),
			Anchored: times.Anchored(j) && !t.Done, Done: t.Done,
		}
	}
	plan.BaselineMakespan = s.baselineMakespan(times)
	if len(s.resolved.Consumed) > 0 {
		plan.Consumed = map[string]project.Decimal{}
	}
	for _, stock := range s.resolved.Consumed {
		plan.Consumed[stock.ID] = s.leastUse(stock.ID)
	}
	sequence := flow.Reduce(s.c, s.withoutPeriods(g))
	slices.SortFunc(sequence, func(a, b project.Pair) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	for _, pair := range sequence {
		plan.Sequence = append(plan.Sequence, [2]string{plan.Tasks[pair.From].ID, plan.Tasks[pair.To].ID})
	}
	return plan
}

// verified completes a draft and checks it.
func (s *solver) verified(plan *project.Plan, g *layered.Graph) (*project.Plan, error) {
	if s.resolved.Calendar == nil {
		plan.UnbufferedMakespan = new(s.c.Time(g.From(0, s.c.Release).Makespan()))
	} else {
		network, err := replay.Join(s.given, s.resolved, s.c, plan)
		if err != nil {
			return nil, fmt.Errorf("internal error: %w", err)
		}
		network.Stamp(plan)
		s.unanchorLateMilestones(plan)
		plan.Warnings = slices.Concat(plan.Warnings, s.compareWithFile(g))
	}
	if err := verify.Plan(s.given, plan); errors.Is(err, verify.ErrInvalid) {
		return nil, fmt.Errorf("internal error: the verifier rejects the solver's plan: %s", err.Error())
	} else if err != nil {
		return nil, err
	}
	plan.Seconds = s.seconds()
	return plan, nil
}
