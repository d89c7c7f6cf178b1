package solver

import (
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/periods"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// ErrInvalidPlan is wrapped by the error for a start plan that does not hold.
var ErrInvalidPlan = verify.ErrInvalid

// takeStart checks a start plan, first as it stands and then under the present
// capacities, and makes it the first incumbent.
func (s *solver) takeStart(start *project.Plan) error {
	if err := verify.Plan(s.given, start); errors.Is(err, ErrInvalidPlan) && start.Found() {
		return fmt.Errorf("the start plan: %w. If the project has changed since, 'solve replan' keeps the plan's promises", err)
	} else if err != nil {
		return fmt.Errorf("the start plan: %w", err)
	}
	index := make(map[string]int, s.c.Len())
	for j, t := range s.resolved.Tasks {
		index[t.ID] = j
	}
	modes, complete := s.modesOf(start)
	if !complete {
		return fmt.Errorf("the start plan: %w: one of its modes needs more than a capacity now has", ErrInvalidPlan)
	}
	fixed := s.inModes(modes)
	if s.opts.FixSequence && recast.Overdrawn(fixed.c) {
		return fmt.Errorf("the start plan: %w: %s", ErrInvalidPlan, fixed.explainStocks())
	}
	solution := bb.Solution{Anchored: make([]bool, s.c.Len()), Modes: modes}
	for _, arc := range start.Sequence {
		solution.Sequence = append(solution.Sequence, project.Pair{From: index[arc[0]], To: index[arc[1]]})
	}
	for _, t := range start.Tasks {
		solution.Anchored[index[t.ID]] = t.Anchored
	}
	g, err := fixed.startGraph(start, solution.Sequence)
	if err != nil {
		return fmt.Errorf("the start plan: %w", err)
	}
	if s.hasPeriods() { // the search needs the arcs to and from those too
		solution.Sequence = append(solution.Sequence, fixed.alongFlows(g)...)
	}
	if s.opts.FixSequence {
		s.fixed = solution.Sequence
		s.searched = s.c.Sequenced(s.fixed)
		solution.Sequence = nil
	}
	// The anchored set may not fit this deadline although the sequence does.
	s.starts = []bb.Solution{solution, {Sequence: solution.Sequence, Modes: modes}}
	return nil
}

// startGraph returns the order of work of a start plan, with the periods in it. It fails if the
// capacities or overruns of this solve rule out a sequence that was valid under those of its own.
func (s *solver) startGraph(start *project.Plan, sequence []project.Pair) (*layered.Graph, error) {
	g, err := layered.New(s.c, sequence)
	if err == nil && s.hasPeriods() {
		var dates periods.Dates
		dates, err = s.datesOf(start)
		if err == nil {
			g, err = dates.Graph(sequence)
		}
	}
	if cycle, found := errors.AsType[*layered.CycleError](err); found {
		return nil, fmt.Errorf("%w: its links, sequence and dates form a cycle through %s", ErrInvalidPlan, s.labels(cycle.Tasks))
	}
	if err != nil {
		return nil, err
	}
	order, router := flow.Closure(g), flow.NewRouter(s.c)
	for k, r := range s.resolved.Resources {
		var together string
		name := func(set []int) bool {
			together = s.labels(set)
			return false
		}
		if !router.Route(order, g.Order(), k, name) {
			return nil, fmt.Errorf("%w: it lets %s run together, above the capacity %v of resource %s", ErrInvalidPlan, together, r.Capacity, r.ID)
		}
	}
	return g, nil
}
