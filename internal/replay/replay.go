// Package replay joins a project and a plan into the network that repairs the
// schedule when tasks overrun.
package replay

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/timeline"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A Network is a plan's links, sequence and baseline, by task position.
//
// An overrun or a baseline start need not fall on the project's own ticks, so a
// tick here is the finest Decimal: int64 times and Decimals convert by a cast.
type Network struct {
	// Project is resolved under the plan's assumptions, and Stated is as it was read.
	Project, Stated *project.Project
	// Axis is nil without a calendar.
	Axis *axis.Axis
	// Compiled has no tasks for the periods. Those are in Periods, by resource and then by time.
	Compiled *project.Compiled
	Periods  []Period
	// Whole is the project as it was compiled, in its own ticks and with its periods.
	Whole    *project.Compiled
	Sequence []project.Pair
	Graph    *layered.Graph
	Baseline []int64
	// Order is that in which the tasks are placed. Every arc points forward in it.
	Order []int
	// Index gives the position of each task ID.
	Index map[string]int

	// promises are those of a plan that keeps an earlier one's.
	promises []project.Promise
	// nominalDeadline is zero unless the plan gives it as an instant.
	nominalDeadline time.Time
	// limitedBeforeWork is [Network.hasLimitBeforeWork].
	limitedBeforeWork bool
	// own is the project's own calendar, on which a finish milestone overruns.
	own *timeline.Line
	// With periods, clearUntil holds the start of the next after each task, and supplies is by resource.
	clearUntil []int64
	supplies   []supply
}

// New builds the network of a plan for p, the project as read. It checks that
// the two fit together, not that the plan keeps its promises.
func New(p *project.Project, plan *project.Plan) (*Network, error) {
	resolved, err := p.Resolve(plan.Assumptions)
	if err != nil {
		return nil, err
	}
	c, err := project.Compile(resolved)
	if err != nil {
		return nil, err
	}
	return Join(p, resolved, c, plan)
}

// Join is like New, for a caller that has resolved and compiled p. It leaves c unchanged.
func Join(p, resolved *project.Project, c *project.Compiled, plan *project.Plan) (*Network, error) {
	if unit := cmp.Or(plan.Unit, p.Unit); unit != resolved.Unit {
		return nil, &project.Error{File: p.Source, Err: fmt.Errorf("the plan's times are in the unit %.40q, not in %.40q", unit, resolved.Unit)}
	}
	n := &Network{Project: resolved, Stated: p, Axis: axis.Of(resolved), Compiled: refined(c), Whole: c, Index: make(map[string]int, c.Len())}
	if resolved.Calendar != p.Calendar {
		n.own = timeline.New(n.Axis.Calendar, axis.Days(p.Calendar), n.Axis.Origin).Scaled(1, n.Axis.UnitMinutes)
	}
	for j, t := range resolved.Tasks {
		n.Index[t.ID] = j
	}
	if err := errors.Join(n.readBaseline(plan), n.readSequence(plan)); err != nil {
		return nil, &project.Error{File: p.Source, Err: err}
	}
	n.takeOverruns(plan)
	n.Order = n.Graph.Order()
	n.readPeriods()
	n.promises = plan.Promises
	n.nominalDeadline = axis.Moment(plan.NominalDeadlineDate)
	n.limitedBeforeWork = n.hasLimitBeforeWork(plan)
	for _, p := range plan.Promises {
		if j, known := n.Index[p.ID]; known {
			n.Compiled.Release[j] = max(n.Compiled.Release[j], min(int64(p.Start), n.Baseline[j]))
		}
	}
	return n, nil
}

// refined returns c without its periods, in ticks of the finest Decimal. The limit on
// the horizon keeps every time below project.Never.
func refined(c *project.Compiled) *project.Compiled {
	scale := int64(c.Tick)
	fine := recast.WithoutPeriods(c)
	fine.Tick = 1
	fine.Horizon *= scale
	fine.Dated = fine.Dated.Scaled(scale)
	for _, times := range [][]int64{fine.Duration, fine.Deviation, fine.Release, fine.StartBy, fine.Due, fine.BaselineBy} {
		for j := range times {
			if times[j] != project.Never {
				times[j] *= scale
			}
		}
	}
	for _, arcs := range slices.Concat(fine.In, fine.Out) {
		for k := range arcs {
			arcs[k].Lag *= scale
		}
	}
	return fine
}

func (n *Network) readBaseline(plan *project.Plan) error {
	n.Baseline = make([]int64, len(n.Index))
	seen := make([]bool, len(n.Index))
	for _, t := range plan.Tasks {
		j, known := n.Index[t.ID]
		if !known || seen[j] {
			return fmt.Errorf("the plan's task %q is repeated or is not in the project", t.ID)
		}
		n.Baseline[j], seen[j] = int64(t.Start), true
	}
	if j := slices.Index(seen, false); j >= 0 {
		return fmt.Errorf("the plan has no start for task %s", n.Project.Tasks[j].Label())
	}
	return nil
}

func (n *Network) readSequence(plan *project.Plan) (err error) {
	for _, arc := range plan.Sequence {
		from, knownFrom := n.Index[arc[0]]
		to, knownTo := n.Index[arc[1]]
		if !knownFrom || !knownTo {
			return fmt.Errorf("the plan's sequence arc %q -> %q names a task that is not in the project", arc[0], arc[1])
		}
		n.Sequence = append(n.Sequence, project.Pair{From: from, To: to})
	}
	n.Graph, err = layered.New(n.Compiled, n.Sequence)
	return err
}

// Run returns the repaired schedule when task j takes overrun[j] longer: each task starts as soon
// as its arcs allow and its resources are there, and never before its baseline start.
func (n *Network) Run(overrun []int64) (start, finish []int64) {
	start, finish = make([]int64, len(n.Baseline)), make([]int64, len(n.Baseline))
	n.RunInto(overrun, start, finish)
	return start, finish
}

// RunInto is Run into the caller's slices, and says which tasks waited. It is safe for concurrent use.
func (n *Network) RunInto(overrun, start, finish []int64) []Wait {
	copy(start, n.Baseline)
	for _, j := range n.Order {
		n.place(j, overrun, start, finish)
	}
	if n.leavesPlan(finish) {
		return n.runWaiting(overrun, start, finish)
	}
	return nil
}

// place puts off the start of task j until its arcs and its calendar allow it, and finds its finish.
func (n *Network) place(j int, overrun, start, finish []int64) {
	ready, arcs := start[j], n.Graph.In(j)
	for k := range arcs {
		arc := &arcs[k]
		end := start[arc.From]
		if arc.FromFinish {
			end = finish[arc.From]
		}
		ready = max(ready, n.Compiled.Dated.Forward(arc.Shift, arc.Lag, end))
	}
	line := n.Compiled.Dated.Line(j)
	if overrun[j] > 0 && n.Compiled.Duration[j] == 0 && n.IsFinishMilestone(j) {
		line = n.own
	}
	start[j] = line.Next(ready)
	finish[j] = line.Add(start[j], n.Compiled.Duration[j]+overrun[j])
}

// Allows returns the bound that an arc puts on its task, given the time of the end it leaves.
func (n *Network) Allows(arc project.Arc, t int64) int64 {
	return n.Compiled.Dated.Forward(arc.Shift, arc.Lag, t)
}
