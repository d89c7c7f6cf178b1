package draft

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// P6 leaves a finish milestone at the end of what it follows, unless that is within a break of the
// milestone's calendar: after work that ends on Friday evening it stays there, and after work that
// ends on Saturday it moves to Monday morning. The model has only milestones that never wait for
// working time, and those that always do. So the first kind follows one of the second, a gate, whose
// links are a moment shorter. On Friday the gate is just before the end, and holds nothing back.

// gateMilestones returns the arcs, and those of a gate for each FinishMilestone that a link could put into a break.
func (b *builder) gateMilestones(arcs []arc) []arc {
	if b.project.Calendar == nil {
		return arcs
	}
	gates := map[int]int{}
	all := slices.Clip(arcs)
	for _, a := range arcs {
		if !b.isOpenFinishMilestone(a.to) || b.fromPast(a) {
			continue
		}
		milestone := a.to
		early, on := b.shortened(a)
		if on == nil || b.works[milestone].Covers(on.Calendar, worktime.DayOf(b.now)) {
			continue
		}
		if _, found := gates[milestone]; !found {
			gates[milestone] = b.addGate(milestone, "working-time")
			b.project.Tasks[gates[milestone]].Calendar = b.register(b.works[milestone])
			all = append(all, arc{from: gates[milestone], to: milestone, kind: project.FS, place: a.place})
		}
		early.to = gates[milestone]
		all = append(all, early)
	}
	b.gatedMilestones = len(gates) > 0
	return all
}

func (b *builder) isOpenFinishMilestone(j int) bool {
	return j < len(b.rowOf) && b.Rows[b.rowOf[j]].FinishMilestone && b.progress(j) == NotStarted && !b.takesTime(&b.project.Tasks[j])
}

// shortened returns the calendar on whose working time the bound of an arc falls, or nil if none is known.
// If the bound is an end of work and not a beginning, the arc that it returns is a moment shorter.
func (b *builder) shortened(a arc) (arc, *Calendar) {
	moment := project.Decimal(b.Lengths.Day) * thousandth // it keeps the project's unit
	switch {
	case a.lag > moment:
		a.lag -= moment
	case a.lag != 0:
	case a.from >= len(b.rowOf):
		return a, nil
	default:
		a.calendar = b.works[a.from]
		if b.isOpenFinishMilestone(a.from) || fromFinish(a.kind) && b.takesTime(&b.project.Tasks[a.from]) {
			a.lag = -moment
		}
	}
	return a, a.calendar
}

// readsAnew reports whether earlier releases placed some finish milestone by another rule.
func (b *builder) readsAnew() bool {
	return b.gatedMilestones || slices.ContainsFunc(b.Rows, func(r Row) bool { return r.WasStartMilestone })
}

// buildAsEarlier returns the project of those releases, in which the stored date decided, or nil if there was none.
func (d *Draft) buildAsEarlier(opts project.ReadOptions) *project.Project {
	earlier := *d
	earlier.Rows = slices.Clone(d.Rows)
	for k := range earlier.Rows {
		r := &earlier.Rows[k]
		r.StartMilestone = r.StartMilestone || r.WasStartMilestone
		r.FinishMilestone = false
	}
	b, err := earlier.build(opts)
	if err != nil {
		return nil
	}
	return b.project
}
