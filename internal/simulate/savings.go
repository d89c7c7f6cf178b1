package simulate

import (
	"cmp"
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// A Saving is how much sooner the project would end, on average, if one risk never happened or one task never overran.
type Saving struct {
	// Risk is its position among the risks, or -1 for a task, and the other way round.
	Risk, Task int
	// Mean is in [Outlook.SavingUnit].
	Mean float64
}

const (
	// savingsTried is how many causes are played again without. A cause saves at most the delay that it
	// adds to the path that sets the finish, so those with the most of that are tried.
	savingsTried = 20
	savingsShown = 12
)

// savings plays some of the runs of r again, each without one cause at a time.
func savings(ctx context.Context, n *replay.Network, r *Result, runs int) []Saving {
	causes := slices.DeleteFunc(recast.Range(0, len(r.suspects)), func(cause int) bool { return r.suspects[cause] == 0 })
	slices.SortStableFunc(causes, func(a, b int) int { return cmp.Compare(r.suspects[b], r.suspects[a]) })
	causes = causes[:min(len(causes), savingsTried)]
	m, players := newModel(n, r.Options), make([]*player, min(r.Workers, runs))
	for k := range players {
		players[k] = newPlayer(n, m, nil)
	}
	distance, _ := savingScale(n)
	saved := make([][savingsTried]float64, runs)
	shareOut(ctx, len(players), runs, 0, func(worker, run int) {
		p := players[worker]
		p.next(r.Seed, 0, uint64(run))
		with := p.makespan()
		p.markPath(with)
		for k, cause := range causes {
			saved[run][k] = distance(p.without(cause, with), with)
		}
	})
	var all []Saving
	for k, cause := range causes {
		s := Saving{Risk: -1, Task: cause}
		if cause >= len(n.Baseline) {
			s = Saving{Risk: cause - len(n.Baseline), Task: -1}
		}
		for run := range saved {
			s.Mean += saved[run][k] / float64(runs)
		}
		if s.Mean > 0 {
			all = append(all, s)
		}
	}
	slices.SortStableFunc(all, func(a, b Saving) int { return cmp.Compare(b.Mean, a.Mean) })
	return all[:min(len(all), savingsShown)]
}

func (p *player) makespan() int64 {
	p.RunInto(p.overrun, p.start, p.finish)
	return slices.Max(p.finish)
}

// without returns the finish of the present run without one cause. with is its finish as drawn, whose
// path is marked. A cause off that path can matter only by pushing work into a period.
func (p *player) without(cause int, with int64) int64 {
	matters := func(j int) bool { return p.onPath[j] || p.Periods != nil }
	if cause < len(p.own) {
		own := p.own[cause]
		if own <= 0 || !matters(cause) {
			return with
		}
		p.overrun[cause] -= own
		finish := p.makespan()
		p.overrun[cause] += own
		return finish
	}
	k := cause - len(p.own)
	if p.delay[k] == 0 || !slices.ContainsFunc(p.risks[k].hits, func(h hit) bool { return matters(h.task) }) {
		return with
	}
	p.addRisk(k, -1)
	finish := p.makespan()
	p.addRisk(k, 1)
	return finish
}

// Distance returns how far apart two finishes are, in the unit of the savings.
func Distance(n *replay.Network, from, to int64) (amount float64, unit string) {
	distance, unit := savingScale(n)
	return distance(from, to), unit
}

// savingScale returns how to measure the distance between two finishes, and in what. With several calendars
// a plan's numbers mean nothing to a reader, so it is the days that pass.
func savingScale(n *replay.Network) (distance func(from, to int64) float64, unit string) {
	perUnit := 1 / float64(project.One)
	switch {
	case n.Axis == nil:
		unit = n.Project.Unit
	case n.Project.Calendar == n.Stated.Calendar:
		perUnit, unit = perUnit*float64(n.Axis.UnitMinutes)/float64(n.Axis.DayMinutes), "working day"
	default:
		return func(from, to int64) float64 { return daysBetween(n.Project, from, to) }, "day"
	}
	return func(from, to int64) float64 { return float64(to-from) * perUnit }, unit
}

func daysBetween(p *project.Project, from, to int64) float64 {
	if from == to {
		return 0
	}
	first, firstKnown := p.FinishDate(project.Decimal(from))
	second, secondKnown := p.FinishDate(project.Decimal(to))
	if !firstKnown || !secondKnown {
		return 0
	}
	const day = 24 * 60 * 60
	return float64(second.Unix()-first.Unix()) / day
}
