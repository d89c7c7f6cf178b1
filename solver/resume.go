package solver

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/periods"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

const (
	// resumeShare is the share of the time limit after which the old order of work is given up.
	resumeShare = 0.2
	// resumeRounds caps the passes that mend it.
	resumeRounds = 200
)

// resume returns the old order of work as a start, mended to fit the project as it is now.
// If nothing but progress has changed it needs no mending, and so it keeps every promise that
// the old plan still can. New tasks give two starts: with them as early as they can be, and
// last, where they disturb no promise. There is none if mending fails or takes too long.
func (r *replanner) resume(ctx context.Context, old *project.Plan) []bb.Solution {
	if r.opts.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(resumeShare*float64(r.opts.TimeLimit)))
		defer cancel()
	}
	var sequence []project.Pair
	for _, arc := range old.Sequence {
		from, knownFrom := r.index[arc[0]]
		to, knownTo := r.index[arc[1]]
		if knownFrom && knownTo && !r.resolved.Tasks[from].Done && !r.resolved.Tasks[to].Done && !goesOn(&r.resolved.Tasks[to]) {
			sequence = append(sequence, project.Pair{From: from, To: to})
		}
	}
	early := slices.Clone(r.c.Release)
	for j, start := range r.oldStart {
		early[j] = max(early[j], min(int64(start/r.c.Tick), r.c.Horizon))
	}
	late, end := slices.Clone(early), slices.Max(early[:len(r.resolved.Tasks)])+1
	for j := range r.resolved.Tasks {
		if t := &r.resolved.Tasks[j]; !r.planned[t.ID] && !t.Done && t.Remaining == nil {
			late[j] = end
		}
	}
	starts := r.mend(ctx, slices.Clone(sequence), late)
	if !slices.Equal(early, late) {
		starts = append(starts, r.mend(ctx, sequence, early)...)
	}
	return starts
}

// mend makes a sequence sufficient by ordering tasks as a baseline does. It returns one start or none.
func (r *replanner) mend(ctx context.Context, sequence []project.Pair, baseline []int64) []bb.Solution {
	g, sequence := r.withoutCycles(ctx, sequence)
	if g != nil && r.hasPeriods() {
		times := g.From(r.budget, baseline)
		dates := periods.Of(r.c, periods.SpanIn(times), func(ticks int64) int64 { return ticks })
		g, sequence = r.withoutCycles(ctx, append(sequence, dates.Nearest()...))
	}
	for round := 0; g != nil && round < resumeRounds; round++ {
		missing := r.missingArcs(g, g.From(r.budget, baseline))
		if missing == nil {
			return []bb.Solution{{Sequence: r.alongFlows(g)}}
		}
		g, sequence = r.withoutCycles(ctx, append(sequence, missing...))
	}
	return nil
}

// withoutCycles drops arcs from a sequence until it forms no cycle with the links. The graph
// is nil if ctx ends first.
func (r *replanner) withoutCycles(ctx context.Context, sequence []project.Pair) (*layered.Graph, []project.Pair) {
	for {
		g, err := layered.New(r.c, sequence)
		cycle, found := errors.AsType[*layered.CycleError](err)
		if ctx.Err() != nil {
			return nil, nil
		} else if !found {
			return g, sequence
		}
		next := map[int]int{}
		for at, j := range cycle.Tasks {
			next[j] = cycle.Tasks[(at+1)%len(cycle.Tasks)]
		}
		at := slices.IndexFunc(sequence, func(arc project.Pair) bool {
			to, onCycle := next[arc.From]
			return onCycle && to == arc.To
		})
		sequence = slices.Delete(sequence, at, at+1) // the links alone have no cycle
	}
}

// missingArcs returns an arc for each forbidden set that one pass finds in g: from the task
// that ends first to the one that starts last. A period cannot wait, and neither can work under way.
func (r *replanner) missingArcs(g *layered.Graph, times *layered.Times) (arcs []project.Pair) {
	start := func(j int) int64 {
		if r.c.Dated.IsPeriod(j) || goesOn(&r.resolved.Tasks[j]) {
			return -1
		}
		return times.Baseline(j)
	}
	order, router := flow.Closure(g), flow.NewRouter(r.c)
	for k := range r.c.Capacity {
		router.Route(order, g.Order(), k, func(set []int) bool {
			set = slices.Clone(set)
			slices.SortFunc(set, func(i, j int) int { return cmp.Or(cmp.Compare(start(j), start(i)), j-i) })
			first := slices.MinFunc(set[1:], func(i, j int) int { return cmp.Compare(times.WorstFinish(i), times.WorstFinish(j)) })
			arcs = append(arcs, project.Pair{From: first, To: set[0]})
			return true
		})
	}
	return arcs
}

// alongFlows returns the arcs along which the resources flow in g, whose order is sufficient.
func (s *solver) alongFlows(g *layered.Graph) (sequence []project.Pair) {
	order, router := flow.Closure(g), flow.NewRouter(s.c)
	for k := range s.c.Capacity {
		router.Route(order, g.Order(), k, nil)
		for _, h := range router.Flow(nil) {
			if h.From != flow.Pool {
				sequence = append(sequence, project.Pair{From: h.From, To: h.To})
			}
		}
	}
	return sequence
}
