package solver

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// An end is a worst-case finish, or a limit on one, that tells Friday evening from Monday morning.
// It is twice the tick, plus one if a task waits there for the end of a break; see package breaks.
type end int64

func earlyAt(ticks int64) end { return end(2 * ticks) }
func lateAt(ticks int64) end  { return end(2*ticks + 1) }

func (e end) ticks() int64 { return int64(e >> 1) }
func (e end) isLate() bool { return e&1 == 1 }

// earlyLimits returns the limits that keep a plan of that makespan from waiting for the
// end of a break, without those that the makespan and the links imply.
func (s *solver) earlyLimits(ticks int64) []breaks.Limit {
	if s.breaks == nil || ticks < 0 || ticks > s.c.Horizon {
		return nil
	}
	soonest := s.breaks.Soonest(s.c.Time(ticks))
	if soonest.IsZero() {
		return nil
	}
	limits := s.breaks.LimitsOfAll(s.c, soonest)
	if len(limits) == 0 {
		return nil
	}
	latest := layered.Links(recast.WithoutBaselineLimits(s.c)).Latest(0, ticks, nil)
	return slices.DeleteFunc(limits, func(l breaks.Limit) bool { return l.Of(latest.Start(l.Task, 0), latest.Finish(l.Task, 0)) <= l.Last })
}

// within returns c with what a limit asks beyond its tick.
func (s *solver) within(c *project.Compiled, limit end) *project.Compiled {
	if limit.isLate() {
		return c
	}
	return breaks.Apply(c, s.earlyLimits(limit.ticks()))
}

// widest returns the last limit that allows no more plans than the given one.
func (s *solver) widest(limit end) end {
	if limit.isLate() || len(s.earlyLimits(limit.ticks())) > 0 {
		return limit
	}
	return limit + 1
}

// endOf returns the end of a plan with these times.
func (s *solver) endOf(times *layered.Times) end {
	makespan := times.Makespan()
	if keeps(times, s.earlyLimits(makespan)) {
		return earlyAt(makespan)
	}
	return lateAt(makespan)
}

func keeps(times *layered.Times, limits []breaks.Limit) bool {
	return !slices.ContainsFunc(limits, func(l breaks.Limit) bool { return l.Of(times.WorstStart(l.Task), times.WorstFinish(l.Task)) > l.Last })
}

// endText words an end for a message.
func (s *solver) endText(e end) string {
	t := s.c.Time(e.ticks())
	if e.isLate() {
		return s.startText(t)
	}
	if ended, known := s.resolved.FinishDate(t); known && s.breaks.Soonest(t).After(ended) {
		return s.dated(t, axis.Of(s.resolved).StartText(s.breaks.Soonest(t)))
	}
	return s.finishText(t)
}

// An attempt is the result of a search for a short makespan.
type attempt struct {
	bb.Result
	// reached is the end of the solution, if there is one, and least a proven bound on every end.
	reached, least end
}

func (a attempt) meets(limit end) bool { return a.Found && a.reached <= limit }

// A makespanSearch looks for a short makespan of a project.
type makespanSearch func(ctx context.Context, c *project.Compiled, opts bb.Options) (bb.Result, error)

// noGoal stands for the goal of a search that wants the least end.
const noGoal end = -2

// attempt runs a search on c. If the solution waits for Monday where Friday would be the optimum,
// or would meet the goal, it searches once more among the plans that do not wait.
func (s *solver) attempt(ctx context.Context, problem project.Problem, share float64, c *project.Compiled, goal end,
	run makespanSearch,
) (attempt, error) {
	r, err := s.phase(ctx, problem, share, func(ctx context.Context, opts bb.Options) (bb.Result, error) { return run(ctx, c, opts) })
	a := attempt{Result: r, reached: earlyAt(r.Objective), least: earlyAt(r.Bound)}
	if err != nil || !r.Found || s.breaks == nil {
		return a, err
	}
	_, times, err := s.baseline(problem, r)
	if err != nil {
		return a, err
	}
	a.reached = s.endOf(times)
	if a.reached.isLate() && (a.reached == goal+1 || a.reached == a.least+1 && !a.meets(goal)) {
		err = s.attemptEarly(ctx, problem, share, c, run, &a)
	}
	a.Bound = boundBeside(a.least, a.reached)
	return a, err
}

// boundBeside returns the tick to state as a bound next to an end. Equal numbers claim
// an optimum, so it is one less where the bound is Friday and the end is Monday.
func boundBeside(least, reached end) int64 {
	if least < reached && least.ticks() == reached.ticks() {
		return least.ticks() - 1
	}
	return least.ticks()
}

// attemptEarly improves on an attempt that ends late in its break, or proves that nothing does.
func (s *solver) attemptEarly(ctx context.Context, problem project.Problem, share float64, c *project.Compiled,
	run makespanSearch, a *attempt,
) error {
	limits := s.earlyLimits(a.Objective)
	for j := range s.resolved.Tasks {
		limits = append(limits, breaks.Limit{Task: j, OfFinish: true, Last: a.Objective})
	}
	early := breaks.Apply(c, limits)
	r, err := s.phase(ctx, problem, share, func(ctx context.Context, opts bb.Options) (bb.Result, error) {
		opts.Progress = nil // its bounds are not those of the problem
		return run(ctx, early, opts)
	})
	switch {
	case err != nil:
		return err
	case r.Found:
		a.Solution, a.Objective = r.Solution, r.Objective
		_, times, err := s.baseline(problem, r)
		if err != nil {
			return err
		}
		a.reached = s.endOf(times)
	case r.Stopped == project.StopProof:
		a.least = a.reached
	default:
		a.Stopped = r.Stopped
	}
	return nil
}
