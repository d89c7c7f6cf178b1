package breaks

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A task may be a finish milestone in only some of its modes. The walk takes it for one, which asks nothing
// more of the other modes: in those it starts before the break, and so all that leads to it comes before the break too.
//
// Say work that can be skipped must end by Saturday, at tick 5, and is tied to the start of B. If it is
// skipped, B starts by 4, or the milestone would wait for Monday. If it takes a day, it starts by 4, and so does B.
//
// That fails for a link to the task's finish, which can still come later than its start.

// IsMilestoneInSomeModes reports whether a resolved task is a finish milestone in some modes and not in others.
func IsMilestoneInSomeModes(t *project.Task) bool {
	return IsFinishMilestone(t) && slices.ContainsFunc(t.Variants, func(v project.Task) bool { return !IsFinishMilestone(&v) })
}

// checkModes refuses the links to the finish of such a task that could hold it past a break.
func checkModes(p *project.Project) error {
	if !p.HasModes() {
		return nil
	}
	tasks := make(map[string]*project.Task, len(p.Tasks))
	for j := range p.Tasks {
		t := &p.Tasks[j]
		tasks[t.ID] = t
		releasedByMode := slices.ContainsFunc(t.Variants, func(v project.Task) bool { return v.Release != t.Release })
		if releasedByMode && IsMilestoneInSomeModes(t) {
			return errLinkToFinish(p, t, "a link from work that has begun")
		}
	}
	for _, l := range p.Links {
		endsAsWork := l.Lag > 0 || l.Lag == 0 && l.Type == project.FF && tasks[l.From].Duration > 0
		toFinish := l.Type == project.FF || l.Type == project.SF
		if toFinish && !endsAsWork && IsMilestoneInSomeModes(tasks[l.To]) {
			return errLinkToFinish(p, tasks[l.To], fmt.Sprintf("the %s link from %s", l.Type, tasks[l.From].Label()))
		}
	}
	return nil
}

func errLinkToFinish(p *project.Project, t *project.Task, link string) error {
	return &project.Error{File: p.Source, Place: t.Place, Task: t.Label(), Err: fmt.Errorf(
		"it has no length in only some of its modes, and %s could hold its finish within a break, which cannot be planned; "+
			"give the task a calendar of its own, or settle its mode", link)}
}
