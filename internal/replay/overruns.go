package replay

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// takeOverruns makes the overruns that a plan from [After] carries part of the durations, and
// takes them off the deviations. The links keep the nominal durations, as they do in Run.
func (n *Network) takeOverruns(plan *project.Plan) {
	if !slices.ContainsFunc(plan.Tasks, func(t project.PlannedTask) bool { return t.Overrun > 0 }) {
		return
	}
	longer := *n.Project
	longer.Tasks = slices.Clone(longer.Tasks)
	for _, planned := range plan.Tasks {
		j := n.Index[planned.ID]
		if planned.Overrun > 0 && n.own != nil && n.IsFinishMilestone(j) {
			n.Compiled.Dated.Lines[j] = n.own
		}
		t := &longer.Tasks[j]
		t.Duration, t.Deviation = t.Duration+planned.Overrun, new(max(0, *t.Deviation-planned.Overrun))
		n.Compiled.Duration[j], n.Compiled.Deviation[j] = int64(t.Duration), int64(*t.Deviation)
	}
	n.Project = &longer
}

// After returns what is left of a plan once tasks have overrun, for the writers: the repaired
// schedule is its baseline, and its worst case is that of the rest of the budget.
func After(p *project.Project, plan *project.Plan, overruns map[string]project.Decimal) (*project.Plan, error) {
	n, err := New(p, plan)
	if err != nil {
		return nil, err
	}
	left, overrun := *plan, make([]int64, len(n.Baseline))
	for id, amount := range overruns {
		j, known := n.Index[id]
		if !known {
			return nil, fmt.Errorf("the late task %q is not in the project", id)
		}
		overrun[j], left.Budget = int64(amount), max(0, left.Budget-1)
	}
	start, _ := n.Run(overrun)
	left.Tasks = make([]project.PlannedTask, len(start))
	for j, t := range n.Project.Tasks {
		left.Tasks[j] = project.PlannedTask{ID: t.ID, Start: project.Decimal(start[j]), Done: t.Done, Overrun: project.Decimal(overrun[j])}
	}
	n.Baseline = start
	n.takeOverruns(&left)
	times := n.Graph.From(left.Budget, start)
	left.Project = fmt.Sprintf("%s, after %s", plan.Project, phrase.Count(len(overruns), "overrun"))
	left.Status = project.Feasible
	left.Promises = nil
	left.Confidence = nil
	left.WorstCaseMakespan, left.BaselineMakespan = project.Decimal(times.Makespan()), 0
	for j := range left.Tasks {
		t := &left.Tasks[j]
		t.WorstStart, t.Anchored = project.Decimal(times.WorstStart(j)), times.Anchored(j) && !t.Done
		left.BaselineMakespan = max(left.BaselineMakespan, project.Decimal(times.Finish(j, 0)))
	}
	n.Stamp(&left)
	return &left, nil
}
