package bb

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/format/projectjson"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// Each checker here derives a deduction again. It assumes the premises and the opposite
// of the conclusion, and must find a contradiction in those bounds alone. It sees
// neither the engine's present bounds nor the propagator's state.

// assumed holds the bounds that a checker may use.
type assumed struct{ lower, upper map[engine.Var]int64 }

const unbounded = 1 << 50

func assume(premises []engine.Lit, conclusion engine.Lit) assumed {
	a := assumed{map[engine.Var]int64{}, map[engine.Var]int64{}}
	for _, l := range append(slices.Clone(premises), conclusion.Not()) {
		if limit, upper := l.Bound(); upper {
			a.upper[l.Var()] = min(limit, a.max(l.Var()))
		} else {
			a.lower[l.Var()] = max(limit, a.min(l.Var()))
		}
	}
	return a
}

func (a assumed) min(x engine.Var) int64 {
	if limit, known := a.lower[x]; known {
		return limit
	}
	return -unbounded
}

func (a assumed) max(x engine.Var) int64 {
	if limit, known := a.upper[x]; known {
		return limit
	}
	return unbounded
}

func deductionChecker(t *testing.T, m *model, r *relaxation, counts *audit) func(any, []engine.Lit, engine.Lit) {
	return func(by any, premises []engine.Lit, conclusion engine.Lit) {
		if slices.ContainsFunc(premises, func(l engine.Lit) bool { return !m.s.IsTrue(l) }) {
			t.Fatalf("%T rests on a premise that is not true", by)
		}
		a := assume(premises, conclusion)
		follows := false
		switch by := by.(type) {
		case *timetable:
			counts.timetable++
			follows = a.overloads(m)
		case *energy:
			counts.energy++
			follows = a.exceedsEnergy(m, r)
		case *workload:
			counts.workload++
			follows = a.exceedsWorkload(by)
		case engine.Curve:
			counts.curve++
			follows = a.breaksCurve(by)
		}
		if !follows {
			t.Fatalf("a deduction of %T does not follow from its premises: at least %v, at most %v", by, a.lower, a.upper)
		}
	}
}

// breaksCurve expects a lower bound on the curve's source and an upper one on its target.
func (a assumed) breaksCurve(curve engine.Curve) bool {
	for _, from := range a.lower {
		for _, to := range a.upper {
			return len(a.lower) == 1 && len(a.upper) == 1 && curve.Forward(from) > to
		}
	}
	return false
}

// overloads reports whether, in some layer, no task that the bounds speak of can finish
// before another of them starts, although together they exceed a capacity.
func (a assumed) overloads(m *model) bool {
	for g := range m.budget + 1 {
		var set []int
		for j := range m.c.Len() {
			if a.max(m.start[j].At(g)) < unbounded && a.min(m.finish[j].At(g)) > -unbounded {
				set = append(set, j)
			}
		}
		unordered := true
		room := slices.Clone(m.c.Capacity)
		for _, i := range set {
			for _, j := range set {
				unordered = unordered && (i == j || a.min(m.finish[i].At(g))+m.finishLag[i] > a.max(m.start[j].At(g)))
			}
			for k := range room {
				room[k] -= a.leastDemand(m, i, k)
			}
		}
		if unordered && slices.Min(room) < 0 {
			return true
		}
	}
	return false
}

// leastDemand returns the least that task j uses of a resource in the modes that the bounds allow.
func (a assumed) leastDemand(m *model, j, resource int) int64 {
	if m.c.ModesOf(j) == nil {
		return recast.Amount(m.c.Uses[j], resource)
	}
	least := int64(unbounded)
	for k, mode := range m.c.Modes[j] {
		excluded := slices.ContainsFunc(m.choices[j].subsets, func(sub subset) bool {
			value := int64(sub.modes >> k & 1)
			return value < a.min(sub.lit.Var()) || value > a.max(sub.lit.Var())
		})
		if !excluded {
			least = min(least, recast.Amount(mode.Uses, resource))
		}
	}
	return least
}

// exceedsWorkload reports whether the work that is not saved is more than the resource can do within the makespan.
func (a assumed) exceedsWorkload(w *workload) bool {
	return a.max(w.makespan) < unbounded && w.most-a.max(w.saved) > w.capacity*a.max(w.makespan)
}

// A piece is what the bounds say of a task, in one layer and one direction of time.
type piece struct{ begin, end, weight, duration, deviation int64 }

// exceedsEnergy reports whether, in some layer and direction and after some time, the
// random chain is expected to be longer than the time that is left.
func (a assumed) exceedsEnergy(m *model, r *relaxation) bool {
	for g := range m.budget + 1 {
		var forwards, backwards []piece
		for j, weight := range r.Weights {
			start := m.start[j].At(g)
			finish := m.finish[j].At(g)
			lag := m.finishLag[j]
			p, d := r.c.Duration[j], r.c.Deviation[j]
			forwards = append(forwards, piece{a.min(start), a.min(finish) + lag, weight, p, d})
			backwards = append(backwards, piece{-a.max(finish) - lag, -a.max(start), weight, p, d})
		}
		if overflows(forwards, r.Capacity, a.max(m.value), m.budget-g) || overflows(backwards, r.Capacity, 0, g) {
			return true
		}
	}
	return false
}

// overflows tries each time at which the work that must come later changes its slope.
func overflows(pieces []piece, capacity, end int64, overruns int) bool {
	for _, at := range pieces {
		for _, from := range []int64{at.begin, at.end - at.duration} {
			if from < -unbounded/2 || end == unbounded {
				continue
			}
			var work int64
			var whole []piece
			for _, t := range pieces {
				if t.begin >= from {
					work += t.weight * t.duration
					whole = append(whole, t)
				} else {
					work += t.weight * min(max(t.end-from, 0), t.duration)
				}
			}
			room := (end-from)*capacity - work
			if room < 0 && (work > 0 || whole != nil) || expectedOverrun(whole, overruns) > room && whole != nil ||
				dilatedWork(whole, end-from, overruns).Cmp(big.NewRat(max(room, 0), 1)) > 0 {
				return true
			}
		}
	}
	return false
}

// expectedOverrun is the least that the largest overruns can add on average, times the
// capacity. It is reached when the chains are nested, the heaviest tasks in most.
func expectedOverrun(pieces []piece, overruns int) int64 {
	pieces = slices.SortedFunc(slices.Values(pieces), func(a, b piece) int { return int(b.weight - a.weight) })
	var total, before int64
	var deviations []int64
	for _, t := range pieces {
		deviations = append(deviations, t.deviation)
		slices.Sort(deviations)
		var largest int64
		for _, d := range deviations[max(0, len(deviations)-overruns):] {
			largest += d
		}
		total += t.weight * (largest - before)
		before = largest
	}
	return total
}

// dilatedWork is what the tasks gain if each counts span / (span − overruns·d) times.
func dilatedWork(pieces []piece, span int64, overruns int) *big.Rat {
	gain := new(big.Rat)
	for _, t := range pieces {
		if overruns == 0 || t.duration == 0 {
			continue
		}
		if d := min(t.deviation, span/int64(overruns)-t.duration); d > 0 {
			lost := int64(overruns) * d
			gain.Add(gain, new(big.Rat).Mul(big.NewRat(t.weight*t.duration, 1), big.NewRat(lost, span-lost)))
		}
	}
	return gain
}

// The checkers would be worthless if they passed a deduction with a premise missing.
func TestCheckersMissALostPremise(t *testing.T) {
	c := testkit.Compile(testkit.Contested(3, 10))
	ctx, b := treesOnly(t, goal{c: c, budget: 2, deadline: c.Horizon, enough: -1}, 1)
	tr := &tree{b: b, style: auditStyles()[1]}
	tr.build(ctx)
	seen, rejected := map[string]int{}, map[string]int{}
	tr.m.s.Deduced = func(by any, premises []engine.Lit, conclusion engine.Lit) {
		a := assume(premises[:len(premises)-1], conclusion)
		kind := fmt.Sprintf("%T", by)
		seen[kind]++
		if !a.overloads(tr.m) && !a.exceedsEnergy(tr.m, b.relaxation.Load()) {
			rejected[kind]++
		}
	}
	for ctx.Err() == nil {
		tr.descend(ctx, 200_000)
	}
	for _, kind := range []string{"*bb.energy", "*bb.timetable"} {
		if rejected[kind] <= seen[kind]/3 {
			t.Errorf("%s: only %d of %d maimed deductions were rejected", kind, rejected[kind], seen[kind])
		}
	}
}

// checkDeductions runs the checkers on a search of the least makespan by trees alone,
// and compares the optimum with that of a search which has no propagator.
func checkDeductions(t *testing.T, counts *audit, c *project.Compiled, budget int) {
	t.Helper()
	want, err := MinMakespan(context.Background(), c, Options{Budget: budget, NoLP: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, st := range auditStyles() {
		if got := auditedSearch(t, counts, goal{c: c, budget: budget, deadline: c.Horizon, enough: -1}, nil, st); got != want.Objective {
			t.Fatalf("budget %d: the trees prove %d, want %d", budget, got, want.Objective)
		}
	}
}

func TestDeductionsFollowFromTheirPremises(t *testing.T) {
	var counts audit
	for seed := range uint64(90) {
		checkDeductions(t, &counts, testkit.Compile(testkit.Contested(seed, 7+int(seed%3))), 1+int(seed/3%3))
	}
	t.Logf("%+v", counts)
	if min(counts.energy, counts.timetable) < 1000 {
		t.Errorf("too few deductions were checked: %+v", counts)
	}
}

func TestEnergyDeductionsOnTheKnownFault(t *testing.T) {
	text, err := os.ReadFile("testdata/energy-budget-2.json")
	if err != nil {
		t.Fatal(err)
	}
	p, err := projectjson.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	checkDeductions(t, new(audit), testkit.Compile(p), 2)
}
