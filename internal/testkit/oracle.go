package testkit

import (
	"math/bits"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// An Outcome is one feasible choice of sequence and anchored set.
type Outcome struct {
	// Sequence numbers the stretches of lower capacity after the tasks.
	Sequence []project.Pair
	// Anchored has bit j set if task j is anchored.
	Anchored uint
	// Finish is the makespan too, but with calendars it counts hours on the clock.
	Makespan, Finish project.Decimal
	Weight           int64
	// NominalMakespan and NominalFinish are those of the baseline.
	NominalMakespan, NominalFinish project.Decimal
	// WorstStart is by task. With calendars it counts hours on the clock.
	WorstStart [maxTasks]project.Decimal
}

// Outcomes is every outcome of a project that matters for an optimum.
type Outcomes struct {
	All []Outcome
	// Nodes counts the tasks and the stretches of lower capacity.
	Nodes int
	tasks int
}

// Enumerate tries every minimal sufficient sequence with every anchored set, and plays
// out every scenario for each. The project is resolved, or else from [RandomDated].
func Enumerate(p *project.Project, budget int) Outcomes { return EnumerateFrom(p, budget, nil) }

// EnumerateFrom is Enumerate with further releases, by task, which count as WorstStart does.
func EnumerateFrom(p *project.Project, budget int, releases map[int]project.Decimal) Outcomes {
	e := &enumeration{
		p: p, tasks: len(p.Tasks), clock: newClock(p), releases: releases,
		budget: budget, index: map[string]int{}, seen: map[[maxTasks]uint8]bool{},
	}
	for j, t := range p.Tasks {
		e.index[t.ID] = j
	}
	if e.clock != nil {
		e.p = e.clock.inHours()
	}
	e.extend(nil)
	numbers := map[project.Decimal]project.Decimal{}
	number := func(finish project.Decimal) project.Decimal {
		if _, known := numbers[finish]; !known {
			numbers[finish] = e.clock.number(finish)
		}
		return numbers[finish]
	}
	for k := range e.outcomes {
		out := &e.outcomes[k]
		out.Makespan, out.NominalMakespan = number(out.Finish), number(out.NominalFinish)
	}
	return Outcomes{e.outcomes, len(e.p.Tasks), len(p.Tasks)}
}

// Where returns the outcomes that pass a test.
func (o Outcomes) Where(keep func(Outcome) bool) Outcomes {
	o.All = slices.DeleteFunc(slices.Clone(o.All), func(out Outcome) bool { return !keep(out) })
	return o
}

// Least returns an optimum of the adjustable or the static problem, if there is one.
func (o Outcomes) Least(problem project.Problem) (best Outcome, found bool) {
	for _, out := range o.All {
		if (problem != project.Static || bits.OnesCount(out.Anchored) == o.tasks) && (!found || out.Finish < best.Finish) {
			best, found = out, true
		}
	}
	return best, found
}

// Makespan returns that of [Outcomes.Least].
func (o Outcomes) Makespan(problem project.Problem) (project.Decimal, bool) {
	best, found := o.Least(problem)
	return best.Makespan, found
}

// Weight returns the optimum of the anchor problem, if there is one.
func (o Outcomes) Weight(deadline project.Decimal) (best int64, found bool) {
	return o.heaviest(func(out Outcome) bool { return out.Makespan <= deadline })
}

// WeightBy is Weight for a deadline that counts as Finish does.
func (o Outcomes) WeightBy(finish project.Decimal) (best int64, found bool) {
	return o.heaviest(func(out Outcome) bool { return out.Finish <= finish })
}

func (o Outcomes) heaviest(allowed func(Outcome) bool) (best int64, found bool) {
	for _, out := range o.All {
		if allowed(out) {
			best, found = max(best, out.Weight), true
		}
	}
	return best, found
}

// FinishOf returns the worst-case finish of a plan for p as [Outcome.Finish] counts it.
func FinishOf(p *project.Project, plan *project.Plan) project.Decimal {
	if p.Calendar == nil {
		return plan.WorstCaseMakespan
	}
	return HourOf(p, plan.WorstCaseFinish)
}

// HourOf returns the hours on the clock from the start of p to an instant.
func HourOf(p *project.Project, instant string) project.Decimal {
	return (&clock{start: startOf(p)}).hour(instant, false)
}

// DateOf is the inverse of HourOf.
func DateOf(p *project.Project, hours project.Decimal) string {
	return startOf(p).Add(time.Duration(hours/project.One) * time.Hour).Format(momentLayout)
}

const maxTasks = 8

type enumeration struct {
	p        *project.Project
	tasks    int // those of p that are no periods
	clock    *clock
	releases map[int]project.Decimal
	budget   int
	index    map[string]int
	seen     map[[maxTasks]uint8]bool
	outcomes []Outcome
}

// An arc holds the start or finish of a task back until lag after the start or finish of another.
type arc struct {
	from                 int
	fromFinish, toFinish bool
	lag                  project.Decimal
	calendar             string
}

// extend orders, in every way, a pair of the first overloaded set that a sequence leaves.
func (e *enumeration) extend(sequence []project.Pair) {
	into, order, before := e.graph(sequence)
	if len(order) < len(into) || e.seen[before] {
		return
	}
	e.seen[before] = true
	set := e.overloaded(before)
	if set == 0 {
		for anchored := range uint(1) << e.tasks {
			e.play(sequence, into, order, anchored)
		}
	}
	for i := range into {
		for j := range into {
			if i != j && (set>>i)&(set>>j)&1 == 1 {
				e.extend(append(slices.Clone(sequence), project.Pair{From: i, To: j}))
			}
		}
	}
}

// graph returns the arcs into each task, a topological order that is short if
// there is a cycle, and the tasks before each.
func (e *enumeration) graph(sequence []project.Pair) (into [][]arc, order []int, before [maxTasks]uint8) {
	into = make([][]arc, len(e.p.Tasks))
	var direct [maxTasks]uint8
	for _, l := range e.p.Links {
		i, j := e.index[l.From], e.index[l.To]
		into[j] = append(into[j], arc{i, l.Type[0] == 'F', l.Type[1] == 'F', l.Lag, l.Calendar})
		if l.Type == project.FS && l.Lag >= 0 {
			direct[j] |= 1 << i
		}
	}
	for _, pair := range sequence {
		into[pair.To] = append(into[pair.To], arc{from: pair.From, fromFinish: true})
		direct[pair.To] |= 1 << pair.From
	}
	for range into {
		for j, arcs := range into {
			if slices.Contains(order, j) || slices.ContainsFunc(arcs, func(a arc) bool { return !slices.Contains(order, a.from) }) {
				continue
			}
			order = append(order, j)
			before[j] = direct[j]
			for i := range into {
				before[j] |= before[i] * (direct[j] >> i & 1)
			}
		}
	}
	return into, order, before
}

// overloaded returns the first set of unordered tasks that exceeds a capacity, or 0.
func (e *enumeration) overloaded(before [maxTasks]uint8) uint {
	for set := range uint(1) << len(e.p.Tasks) {
		for _, r := range e.p.Resources {
			load, unordered := project.Decimal(0), true
			for j, t := range e.p.Tasks {
				if set>>j&1 == 1 {
					load, unordered = load+t.Uses[r.ID], unordered && uint(before[j])&set == 0
				}
			}
			if unordered && load > r.Capacity {
				return set
			}
		}
	}
	return 0
}

// play finds the earliest baseline for an anchored set by running every scenario,
// and records the outcome if it is feasible.
func (e *enumeration) play(sequence []project.Pair, into [][]arc, order []int, anchored uint) {
	scenarios := []uint{0} // the baseline comes first
	for late := range uint(1) << e.tasks {
		if bits.OnesCount(late) == min(e.budget, e.tasks) {
			scenarios = append(scenarios, late)
		}
	}
	start, finish := make([][maxTasks]project.Decimal, len(scenarios)), make([][maxTasks]project.Decimal, len(scenarios))
	out := Outcome{Sequence: sequence, Anchored: anchored}
	for _, j := range order {
		t, worst, isAnchored := e.p.Tasks[j], project.Decimal(0), anchored>>j&1 == 1
		if t.MustAnchor && !isAnchored {
			return
		}
		for k := range scenarios {
			start[k][j] = max(t.Release, e.releases[j])
			for _, a := range into[j] {
				from := start[k][a.from]
				if a.fromFinish {
					from = finish[k][a.from]
				}
				if e.clock != nil && from >= hoursAfter*project.One { // it waits for a period that never ends
					return
				}
				from = e.clock.add(a.calendar, from, a.lag)
				if a.toFinish {
					from = e.clock.add(t.Calendar, from, -t.Duration)
				}
				start[k][j] = max(start[k][j], from)
			}
			if j < e.tasks {
				start[k][j] = e.clock.begin(&t, start[k][j])
			}
			worst = max(worst, start[k][j])
		}
		if j >= e.tasks {
			if worst > t.Release {
				return
			}
			for k := range scenarios {
				finish[k][j] = t.Release + t.Duration
			}
			continue
		}
		for k, late := range scenarios {
			if isAnchored {
				start[k][j] = worst
			}
			finish[k][j] = e.clock.add(t.Calendar, start[k][j], t.Duration+*t.Deviation*project.Decimal(late>>j&1))
			out.Finish = max(out.Finish, finish[k][j])
			if t.Due != nil && finish[k][j] > *t.Due || t.StartBy != nil && worst > *t.StartBy {
				return
			}
		}
		out.WorstStart[j] = worst
		out.NominalFinish = max(out.NominalFinish, finish[0][j])
		if isAnchored {
			out.Weight += *t.Weight
		}
	}
	e.outcomes = append(e.outcomes, out)
}
