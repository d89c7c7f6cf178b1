package solver

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/project"
)

// without returns the plan that reports a search with no solution.
func (s *solver) without(problem project.Problem, r bb.Result, deadline *deadline) *project.Plan {
	plan := s.header(problem, r.Stopped, deadline)
	if r.Stopped == project.StopProof {
		cause, remedy := s.explainInfeasible(problem)
		plan.Status = project.Infeasible
		plan.Message = cause + "; " + remedy.Error()
		plan.Advice = remedy
		return plan
	}
	plan.Status, plan.Bound = project.Unknown, s.value(problem, r.Bound)
	plan.Message = "no plan" + s.stockObstacle() + " was found " + before(r.Stopped) + "; one may still exist"
	if s.nominal != nil {
		plan.Message += ". The nominal deadline " + s.deadlineText(s.nominal) + " may be hard to meet"
	}
	if obstacles, remedy := s.obstacles(); obstacles != "" {
		plan.Message += ". It may be hard to serve " + obstacles + "; " + remedy.Error()
		plan.Advice = remedy
	}
	return plan
}

// missed returns the anchor plan that reports a first phase which did not meet the deadline.
func (s *solver) missed(first attempt, deadline *deadline) *project.Plan {
	plan := s.without(project.Anchor, bb.Result{Stopped: first.Stopped, Bound: s.c.TotalWeight()}, deadline)
	if deadline == nil || !first.Found && first.Stopped == project.StopProof {
		return plan
	}
	known := "is at least " + s.endText(first.least)
	if first.Found && first.reached == first.least {
		known = "is " + s.endText(first.least)
	} else if first.Found {
		known = fmt.Sprintf("lies between %s and %s", s.endText(first.least), s.endText(first.reached))
	}
	verdict := fmt.Sprintf("no plan that meets the deadline %s was found %s", s.deadlineText(deadline), before(first.Stopped))
	if first.least > deadline.end {
		plan.Status = project.Infeasible
		plan.Stopped = project.StopProof
		plan.Bound = 0
		verdict = fmt.Sprintf("the deadline %s cannot be met%s%s", s.deadlineText(deadline), s.conditions(), s.stockObstacle())
	}
	plan.DeadlineBound = new(s.c.Time(first.least.ticks()))
	plan.Message = verdict + ": the least possible deadline " + known + s.awaitedPeriod(first.Result)
	plan.Advice = project.Advice{}
	return plan
}

func before(stopped project.Stop) string {
	switch stopped {
	case project.StopTime:
		return "within the time limit"
	case project.StopNodes:
		return "within the node limit"
	case project.StopInterrupt:
		return "before the interrupt"
	}
	return "by the heuristic"
}

// conditions states what an infeasibility rests on.
func (s *solver) conditions() string {
	text := fmt.Sprintf(" with a budget of %d", s.statedBudget())
	if s.nominal != nil {
		text += " and the nominal deadline " + s.deadlineText(s.nominal)
	}
	if s.opts.FixSequence {
		text += " and the fixed sequence"
	}
	return text
}

func (s *solver) startText(t project.Decimal) string  { return s.dated(t, s.resolved.FormatStart(t)) }
func (s *solver) finishText(t project.Decimal) string { return s.dated(t, s.resolved.FormatFinish(t)) }

// dated writes a time with its date, or only the one that means something to a reader.
func (s *solver) dated(t project.Decimal, date string) string {
	if date == t.String() || !axis.Plain(s.given, s.resolved) {
		return date
	}
	return fmt.Sprintf("%v (%s)", t, date)
}

// awaitedPeriod returns a clause on the period for whose end the worst case of a solution waits, if any.
func (s *solver) awaitedPeriod(r bb.Result) string {
	if !r.Found || !s.hasPeriods() {
		return ""
	}
	g := graphOf(s.searched, r.Solution)
	for _, j := range slices.Backward(g.Earliest(s.budget, nil).Worst().Path) {
		if s.c.Dated.IsPeriod(j) {
			text, _ := s.periodText(axis.Of(s.resolved), j)
			return "; the best plan found waits because " + text
		}
	}
	return ""
}
