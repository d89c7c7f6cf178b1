package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A summary is the top of a report, in plain words.
type summary struct {
	// Condition is the assumption, as in "if at most 3 tasks overrun".
	Condition           string
	Nominal, Guaranteed moment
	// Unbuffered is the nominal finish without the buffers, if that is earlier.
	Unbuffered string
	// Promise says when the project finishes, as in "by Fri 26 Mar 2027".
	Promise string
	// Tasks counts those that have not finished.
	Anchored, Tasks, Finished int
	Buffered                  bool   // some task waits behind a buffer
	Weight                    string // the anchored weight, if tasks have weights
	Proven                    bool
	Proof                     string
	Assumptions               []string
}

// A failure stands in for the summary when there is no plan.
type failure struct{ Headline, Message string }

func newFailure(plan *project.Plan) *failure {
	if plan.Status == project.Infeasible {
		return &failure{"No plan exists under these assumptions.", plan.Advice.Omit(plan.Message)}
	}
	return &failure{"The search stopped before it found a plan. One may still exist.", plan.Advice.Omit(plan.Message)}
}

func summarize(s *schedule) summary {
	guaranteed := s.clock.instant(s.guaranteed, s.worstDates.Last)
	sum := summary{
		Condition: phrase.Condition(s.plan.Budget, s.open),
		Nominal:   s.clock.instant(s.nominal, s.dates.Last), Guaranteed: guaranteed, Promise: "by " + s.clock.noun(guaranteed),
		Anchored: s.anchored, Tasks: s.open, Finished: len(s.bars) - s.open,
		Buffered: slices.ContainsFunc(s.bars, func(b bar) bool { return b.ready < b.start }),
		Proven:   s.plan.Status == project.Optimal, Proof: proof(s), Assumptions: assumptions(s),
	}
	if finish, last := s.Unbuffered(); finish < s.nominal {
		sum.Unbuffered = s.clock.noun(s.clock.instant(finish, last))
	}
	if weight, weighted := s.weights(); weighted {
		sum.Weight = strconv.FormatInt(weight, 10)
	}
	return sum
}

// proof says what the plan's status and bound mean.
func proof(s *schedule) string {
	plan, rival := s.plan, "plan"
	if plan.FixedSequence {
		rival = "plan with this order of work"
	}
	if plan.PromiseWeight != nil && plan.PromiseBound != nil {
		return stopReason(plan) + replanProof(s)
	}
	if plan.Problem == project.Anchor {
		return stopReason(plan) + anchorProof(s, rival)
	}
	if plan.Problem == project.Static {
		rival += " that guarantees every start"
	}
	if plan.Status == project.Optimal {
		return fmt.Sprintf("No %s can promise an earlier finish.", rival)
	}
	return stopReason(plan) + fmt.Sprintf("No %s can promise to finish %s.", rival, s.clock.before(int64(plan.Bound)))
}

func anchorProof(s *schedule, rival string) string {
	plan := s.plan
	_, weighted := s.weights()
	var more string
	switch optimal := plan.Status == project.Optimal; {
	case optimal && weighted:
		more = "starts of more weight"
	case optimal:
		more = "more starts"
	case weighted:
		more = fmt.Sprintf("starts of weight above %v", plan.Bound)
	default:
		more = "more than " + phrase.Count(plan.Bound, "start")
	}
	text := fmt.Sprintf("No %s that finishes %s guarantees %s.", rival, s.clock.by(s.deadline()), more)
	if plan.Status != project.Optimal && plan.Bound >= s.totalWeight() { // such a bound says nothing
		text = fmt.Sprintf("A %s that finishes %s may guarantee more.", rival, s.clock.by(s.deadline()))
	}
	switch bound := plan.DeadlineBound; {
	case bound == nil:
		return text
	case int64(*bound) >= s.guaranteed:
		return text + " No plan can promise an earlier finish."
	default:
		return text + fmt.Sprintf(" An earlier finish may be possible, but not %s.", s.clock.before(int64(*bound)))
	}
}

// stopReason is a sentence on why a plan is not proven best, or empty if it is.
func stopReason(plan *project.Plan) string {
	if plan.Status == project.Optimal {
		return ""
	}
	switch plan.Stopped {
	case project.StopTime:
		return "The search reached its time limit. "
	case project.StopNodes:
		return "The search reached its node limit. "
	case project.StopGap:
		return "The search came as close as was asked. "
	case project.StopInterrupt:
		return "The search was interrupted. "
	}
	return "The search ended without a proof. "
}

// assumptions lists what the guarantee rests on.
func assumptions(s *schedule) []string {
	var list []string
	if budget := s.plan.Budget; budget > 0 && budget < s.open {
		list = append(list, fmt.Sprintf("Any %s of the %d may overrun. That is a count of tasks, and says nothing of how likely an overrun is.",
			phrase.Count(budget, "task"), s.open))
	}
	if s.plan.Budget > 0 {
		list = append(list, overrunSource(s))
	}
	list = append(list, "Work keeps the order shown here, and no task starts before its planned start.")
	if date := s.Project.StatusDate; date != "" {
		list = append(list, fmt.Sprintf("Open work goes on from %s.", s.clock.moment(0, strings.Replace(date, "T", " ", 1)).Text))
	}
	a := s.plan.Assumptions
	for _, name := range slices.Sorted(maps.Keys(a.Capacities)) {
		list = append(list, fmt.Sprintf("The capacity of %s was set to %v.", name, a.Capacities[name]))
	}
	if a.NoResources {
		list = append(list, "Every resource is taken to be unlimited.")
	} else if a.FitCapacities {
		list = append(list, "Capacities were raised to the peak load of the file's own dates, or else to the largest demand.")
	}
	for _, id := range a.IgnoreResources {
		list = append(list, fmt.Sprintf("Resource %s is taken to be unlimited.", id))
	}
	return list
}

// overrunSource says where the size of the overruns comes from.
func overrunSource(s *schedule) string {
	share := fmt.Sprintf("%v%% of its duration", s.plan.Assumptions.DeviationPercent())
	if s.plan.Assumptions.RoundUp {
		share += ", rounded up"
	}
	switch s.assumed {
	case 0:
		return "A task overruns by no more than the project states for it."
	case s.open:
		return "A task overruns by no more than " + share + ". The project itself states no overruns."
	}
	return fmt.Sprintf("A task overruns by no more than the project states for it or, for the %s without a figure, %s.", phrase.Count(s.assumed, "task"), share)
}
