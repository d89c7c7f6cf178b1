package solver

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// solveAnchor settles the deadline, finds a sequence that meets it, and then
// anchors as much as it can.
func (s *solver) solveAnchor(ctx context.Context) (*project.Plan, error) {
	rule, err := s.opts.Deadline.parse("deadline", s.given, s.resolved)
	if err != nil {
		return nil, err
	}
	refusal, err := s.limitBaseline(ctx, bestDeadlineShare)
	if refusal != nil || err != nil {
		return refusal, err
	}
	first, deadline, err := s.firstPhase(ctx, rule)
	if err != nil {
		return nil, err
	}
	if deadline == nil || !first.meets(deadline.end) {
		return s.missed(first, deadline), nil
	}
	r, err := s.maxAnchored(ctx, deadline.end, allThatIsLeft, nil, first.Solution)
	if err != nil {
		return nil, err
	}
	plan, err := s.plan(project.Anchor, r, deadline)
	if err == nil && rule.base == fromBest {
		plan.DeadlineBound = new(s.c.Time(first.Bound))
	}
	return plan, err
}

// firstPhase returns the deadline and the best attempt to meet it. The deadline
// is nil if the makespan that it rests on was not found.
func (s *solver) firstPhase(ctx context.Context, rule deadlineRule) (attempt, *deadline, error) {
	if rule.base == fromBest {
		first, err := s.leastDeadline(ctx, bestDeadlineShare)
		if !first.Found {
			return first, nil, err
		}
		return first, s.settle(rule, first.reached), err
	}
	var base end
	if rule.base == fromBestRule {
		r, _ := s.phase(ctx, project.Adjustable, allThatIsLeft, s.bestRuleDeadline)
		if !r.Found {
			return attempt{Result: r}, nil, nil
		}
		g, _ := layered.New(s.c, r.Sequence) // such a sequence has no cycle
		base = s.endOf(g.Earliest(s.budget, nil))
		if !s.opts.FixSequence {
			s.starts = append(s.starts, r.Solution)
		}
	}
	deadline := s.settle(rule, base)
	first, err := s.meet(ctx, deadline.end)
	return first, deadline, err
}

// bestRuleDeadline finds the makespan of BestRule, whether or not it keeps the due times.
func (s *solver) bestRuleDeadline(ctx context.Context, opts bb.Options) (bb.Result, error) {
	if rule, err := heuristics.BestRule(ctx, s.c, opts.Budget); err == nil {
		return bb.Result{Found: true, Solution: bb.Solution{Sequence: rule.Sequence}, Objective: rule.Makespan}, nil
	}
	return bb.Result{Stopped: project.StopInterrupt}, nil
}

// leastDeadline solves the adjustable problem within a share of the limits. If
// that yields no plan at all, it looks on for any.
func (s *solver) leastDeadline(ctx context.Context, share float64) (attempt, error) {
	if s.shortest != nil {
		return *s.shortest, nil
	}
	r, err := s.minMakespan(ctx, project.Adjustable, share)
	if err != nil || r.Found || r.Stopped != project.StopTime && r.Stopped != project.StopNodes {
		return r, err
	}
	return s.meet(ctx, lateAt(s.c.Horizon))
}

// meet looks for a sequence that ends by the deadline in the worst case.
func (s *solver) meet(ctx context.Context, deadline end) (attempt, error) {
	run := func(ctx context.Context, c *project.Compiled, opts bb.Options) (bb.Result, error) {
		if s.opts.Method == BestRule {
			return bestRule(ctx, c, opts.Budget), nil
		}
		return bb.MeetDeadline(ctx, c, deadline.ticks(), opts)
	}
	return s.attempt(ctx, project.Adjustable, allThatIsLeft, s.searched, deadline, run)
}

// maxAnchored solves the anchor problem from a start that meets the deadline.
// The start must keep the capacities and the due times, so the result always has
// a solution. A bound, if given, must be proven for this deadline or a later one.
func (s *solver) maxAnchored(ctx context.Context, deadline end, share float64, bound *int64, start bb.Solution) (bb.Result, error) {
	c := s.within(s.searched, deadline)
	return s.phase(ctx, project.Anchor, share, func(ctx context.Context, opts bb.Options) (bb.Result, error) {
		if s.opts.Method == BestRule {
			return s.bestRuleSequence(ctx, c, deadline.ticks(), start, opts)
		}
		opts.Bound = bound
		opts.Starts = append(slices.Clone(opts.Starts), start)
		return bb.MaxAnchored(ctx, c, deadline.ticks(), opts)
	})
}

// bestRuleSequence anchors the most that one sequence allows. Other sequences may
// allow more, so the bound comes from the links alone.
func (s *solver) bestRuleSequence(ctx context.Context, c *project.Compiled, deadline int64, start bb.Solution,
	opts bb.Options,
) (bb.Result, error) {
	opts.Starts, opts.Progress = []bb.Solution{{Anchored: start.Anchored}}, nil
	r, err := bb.MaxAnchored(ctx, c.Sequenced(start.Sequence), deadline, opts)
	if s.opts.FixSequence {
		return r, err
	}
	links := layered.Links(s.c)
	r.Sequence = start.Sequence
	r.Bound = links.Anchorable(s.budget, deadline)
	if r.Stopped == project.StopProof {
		r.Stopped = project.StopDone
	}
	return r, err
}
