package solver

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// maxTotalWeight is the most that the engine can add up.
const maxTotalWeight = 1<<40 - 1

// A promiseModel is an anchor problem that rewards tasks for starting by a time.
//
// A task has one weight, which counts only up to its anchor limit. So a task that is worth
// something at a later start too, or must be anchored, leaves the reward to a marker: a task
// of no length that follows it. So does one whose promise has limits within a break.
type promiseModel struct {
	c        *project.Compiled
	deadline int64
	tasks    int // those of c that are no periods
	markers  []marker
}

// A marker earns its weight if its arcs do not hold it past a tick.
type marker struct {
	by, weight int64
	arcs       []project.Arc
}

// newPromiseModel starts from c, with other weights.
func (r *replanner) newPromiseModel(c *project.Compiled, deadline end, weights []int64) *promiseModel {
	c = recast.Clone(r.within(c, deadline))
	c.Weight = weights
	c.AnchorBy = slices.Repeat([]int64{project.Never}, c.Len())
	return &promiseModel{c: c, deadline: deadline.ticks(), tasks: len(r.resolved.Tasks)}
}

// reward adds a weight that counts if a promise is kept. Its tick
// must be the task's release, so that anchoring it there delays nothing.
func (m *promiseModel) reward(p promise, by, weight int64) {
	c, j := m.c, p.task
	if weight == 0 {
		return
	}
	if c.Weight[j] == 0 && !c.MustAnchor[j] && len(p.limits) == 0 {
		c.Weight[j], c.AnchorBy[j] = weight, by
		return
	}
	limits := append([]breaks.Limit{{Task: j, Last: by}}, p.limits...)
	next := marker{by: by, weight: weight}
	for _, l := range limits {
		next.by = min(next.by, l.Last) // so no lag is positive, and no marker adds to the makespan
	}
	for _, l := range limits {
		next.arcs = append(next.arcs, project.Arc{From: l.Task, FromFinish: l.OfFinish, Lag: next.by - l.Last})
	}
	m.markers = append(m.markers, next)
}

// compile returns the project with its markers, which come between the tasks and the periods.
func (m *promiseModel) compile() *project.Compiled {
	blanks := slices.Repeat([]int{recast.Blank}, len(m.markers))
	c := recast.Pick(m.c, slices.Insert(recast.Range(0, m.c.Len()), m.tasks, blanks...))
	for k, marker := range m.markers {
		at := m.tasks + k
		c.Release[at], c.AnchorBy[at] = marker.by, marker.by
		c.Weight[at] = marker.weight
		for _, arc := range marker.arcs {
			arc.To = at
			recast.Link(c, arc)
		}
	}
	c.Order = slices.Clone(layered.Links(c).Order())
	return c
}

// shift renumbers the periods of a sequence. Markers hold nothing, so no sequence names one.
func (m *promiseModel) shift(sequence []project.Pair, by int) []project.Pair {
	shifted := slices.Clone(sequence)
	for k := range shifted {
		for _, j := range []*int{&shifted[k].From, &shifted[k].To} {
			if *j >= m.tasks {
				*j += by
			}
		}
	}
	return shifted
}

// maximize solves a promiseModel from a sequence that meets the deadline, so the result always
// has a solution. The bound must be proven. shown converts a weight for the progress reports.
func (r *replanner) maximize(ctx context.Context, m *promiseModel, share float64, bound int64, start bb.Solution,
	shown func(int64) int64,
) (bb.Result, error) {
	c, markers := m.compile(), len(m.markers)
	result, err := r.phase(ctx, project.Anchor, share, func(ctx context.Context, opts bb.Options) (bb.Result, error) {
		starts := append([]bb.Solution{start}, opts.Starts...)
		for k := range starts {
			sequence := m.shift(starts[k].Sequence, markers)
			g, err := layered.New(recast.Fix(c, starts[k].Modes), sequence)
			if err != nil {
				return bb.Result{}, err
			}
			times, rewarded := g.Earliest(r.budget, nil), make([]bool, c.Len())
			for j := range rewarded {
				rewarded[j] = c.AnchorBy[j] < project.Never && times.Anchored(j)
			}
			starts[k] = bb.Solution{Sequence: sequence, Anchored: rewarded, Modes: starts[k].Modes}
		}
		opts.Starts, opts.Bound = starts, &bound
		opts.NoLP = opts.NoLP || slices.Max(c.Weight) > limits.Weight // the most that the simplex bounds are made for
		if report := opts.Progress; report != nil {
			opts.Progress = func(now bb.Result) {
				now.Objective, now.Bound = shown(now.Objective), shown(now.Bound)
				report(now)
			}
		}
		return bb.MaxAnchored(ctx, c, m.deadline, opts)
	})
	if result.Found {
		result.Sequence = m.shift(result.Sequence, -markers)
		result.Anchored = slices.Delete(slices.Clone(result.Anchored), m.tasks, m.tasks+markers)
	}
	return result, err
}

// anchorRest is the third stage. Its weights rank three things: the kept promises if they
// are contested, then the anchored tasks, then the kept promises of no worth. The bound of the
// result is on the anchored weight of the plans that keep as much as its solution does.
func (r *replanner) anchorRest(ctx context.Context) (bb.Result, error) {
	total, perTask := r.c.TotalWeight(), int64(1)
	for _, p := range r.open {
		if p.worth == 0 {
			perTask++
		}
	}
	if perTask > maxTotalWeight/(total+1) {
		perTask = 1 // the last rank goes
	}
	perPromise := (total + 1) * perTask
	contested := r.contested()
	ranked := contested && perPromise <= maxTotalWeight/(worth(r.open)+1)
	c, bound := r.c, perPromise-1
	if ranked {
		bound += r.keptBound * perPromise
	} else {
		c = r.bind(r.keptNow())
	}
	weights := make([]int64, c.Len())
	for j, weight := range c.Weight {
		weights[j] = weight * perTask
	}
	m := r.newPromiseModel(c, r.deadline, weights)
	for _, p := range r.open {
		if p.worth == 0 {
			m.reward(p, r.ticks(p), min(perTask-1, 1))
		} else if ranked {
			m.reward(p, r.ticks(p), p.worth*perPromise)
		}
	}
	anchoredWeight := func(value int64) int64 { return value % perPromise / perTask }
	result, err := r.maximize(ctx, m, allThatIsLeft, bound, r.best, anchoredWeight)
	if err != nil {
		return result, err
	}
	if result.Bound/perPromise > result.Objective/perPromise {
		result.Bound = perPromise - 1
	}
	result.Bound = anchoredWeight(result.Bound)
	if contested && !ranked { // another set of promises, as heavy, might have left room for more
		result.Bound = layered.Links(r.c).Anchorable(r.budget, min(r.deadline.ticks(), r.c.Horizon))
	}
	return result, nil
}
