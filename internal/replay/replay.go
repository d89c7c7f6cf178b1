// Package replay joins a project and a plan into the network that repairs the
// schedule when tasks overrun.
package replay

import (
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A Network is a plan's links, sequence and baseline, by task position.
//
// An overrun or a baseline start need not fall on the project's own ticks, so a
// tick here is the finest Decimal: int64 times and Decimals convert by a cast.
type Network struct {
	// Project is resolved under the plan's assumptions.
	Project  *project.Project
	Compiled *project.Compiled
	Sequence []project.Pair
	Graph    *layered.Graph
	Baseline []int64
	// Index gives the position of each task ID.
	Index map[string]int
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
	refine(c)
	n := &Network{Project: resolved, Compiled: c, Index: make(map[string]int, c.Len())}
	for j, t := range resolved.Tasks {
		n.Index[t.ID] = j
	}
	if err := errors.Join(n.readBaseline(plan), n.readSequence(plan)); err != nil {
		return nil, &project.Error{File: p.Source, Err: err}
	}
	return n, nil
}

// refine restates c in ticks of the finest Decimal. The limit on the horizon
// keeps every time below project.Never.
func refine(c *project.Compiled) {
	scale := int64(c.Tick)
	c.Tick, c.Horizon = 1, c.Horizon*scale
	for j := range c.Len() {
		c.Duration[j], c.Deviation[j], c.Release[j] = c.Duration[j]*scale, c.Deviation[j]*scale, c.Release[j]*scale
		for _, latest := range []*int64{&c.StartBy[j], &c.Due[j]} {
			if *latest != project.Never {
				*latest *= scale
			}
		}
		for _, arcs := range [][]project.Arc{c.In[j], c.Out[j]} {
			for k := range arcs {
				arcs[k].Lag *= scale
			}
		}
	}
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

// Run returns the repaired schedule when task j takes overrun[j] longer: each
// task starts as soon as its arcs allow, and never before its baseline start.
func (n *Network) Run(overrun []int64) (start, finish []int64) {
	start, finish = slices.Clone(n.Baseline), make([]int64, len(n.Baseline))
	for _, j := range n.Graph.Order() {
		for _, arc := range n.Graph.In(j) {
			end := start
			if arc.FromFinish {
				end = finish
			}
			start[j] = max(start[j], end[arc.From]+arc.Lag)
		}
		finish[j] = start[j] + n.Compiled.Duration[j] + overrun[j]
	}
	return start, finish
}
