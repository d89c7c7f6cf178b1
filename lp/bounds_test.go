package lp_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

const randomCases = 400

// A trial is a tiny project with a budget.
type trial struct {
	p      *project.Project
	c      *project.Compiled
	budget int
	opts   lp.Options
}

func newTrial(t *testing.T, seed uint64) trial {
	r := rand.New(rand.NewPCG(seed, 0))
	p := testkit.Random(seed, 2+r.IntN(4))
	if r.IntN(4) == 0 {
		inflate(p)
	}
	tr := trial{p: p, c: compile(t, p), budget: []int{0, 1, 1, 2, 2, 3, math.MaxInt32}[r.IntN(7)]}
	if r.IntN(5) == 0 {
		tr.opts.Effort = 1 + r.Int64N(100_000)
	}
	return tr
}

// inflate takes times and demands close to their limits, and spoils their common divisors.
func inflate(p *project.Project) {
	const times, amounts, thousandth = 1_000_000, 50_000_000, one / 1000
	for k := range p.Resources {
		p.Resources[k].Capacity *= amounts
	}
	for k := range p.Links {
		p.Links[k].Lag *= times
	}
	for j := range p.Tasks {
		task := &p.Tasks[j]
		offset := project.Decimal(j) * thousandth
		task.Duration = task.Duration*times + offset
		task.Release = task.Release * times
		if task.Deviation != nil {
			task.Deviation = new(*task.Deviation * times)
		}
		if task.Due != nil {
			task.Due = new(*task.Due * times)
		}
		for id, demand := range task.Uses {
			task.Uses[id] = max(0, demand*amounts-offset)
		}
	}
}

func (tr trial) outcomes(t *testing.T, budget int) testkit.Outcomes {
	return testkit.Enumerate(resolve(t, tr.p, project.Assumptions{}), min(budget, tr.c.Len()))
}

// heaviestSet returns the greatest weight of a set that may run together, by enumeration.
func heaviestSet(c *project.Compiled, weights []int64) (heaviest int64) {
	earlier := make([]int, c.Len())
	for _, j := range c.Order {
		for _, arc := range c.In[j] {
			if arc.Orders {
				earlier[j] |= earlier[arc.From] | 1<<arc.From
			}
		}
	}
	for set := range 1 << c.Len() {
		room := slices.Clone(c.Capacity)
		weight := int64(0)
		allowed := true
		for j, w := range weights {
			if set>>j&1 == 0 {
				continue
			}
			weight += w
			allowed = allowed && earlier[j]&set == 0
			for _, use := range c.Uses[j] {
				room[use.Resource] -= use.Amount
				allowed = allowed && room[use.Resource] >= 0
			}
		}
		if allowed {
			heaviest = max(heaviest, weight)
		}
	}
	return heaviest
}

func TestMakespanBoundKeepsTheOptimum(t *testing.T) {
	solved, exact := 0, 0
	for seed := range uint64(randomCases) {
		tr := newTrial(t, seed)
		bound := lp.MakespanBound(t.Context(), tr.c, tr.budget, tr.opts)
		if heaviest := heaviestSet(compile(t, tr.p), bound.Weights); heaviest > bound.Capacity {
			t.Errorf("seed %d: a set weighs %d in %+v", seed, heaviest, bound)
		}
		best, ok := tr.outcomes(t, tr.budget).Makespan(project.Adjustable)
		if !ok {
			continue
		}
		solved++
		if value := tr.c.Time(bound.Value); value > best {
			t.Errorf("seed %d: bound %v is above the optimum %v", seed, value, best)
		} else if value == best {
			exact++
		}
	}
	if 2*exact <= solved {
		t.Errorf("the bound is exact in only %d of %d cases", exact, solved)
	}
}

func TestMakespanBoundOfTheStaticCopy(t *testing.T) {
	for seed := range uint64(randomCases / 4) {
		tr := newTrial(t, seed)
		for j, d := range tr.c.Deviation {
			tr.c.Duration[j] += d
		}
		value := tr.c.Time(lp.MakespanBound(t.Context(), tr.c, 0, tr.opts).Value)
		if best, ok := tr.outcomes(t, 1).Makespan(project.Static); ok && value > best {
			t.Errorf("seed %d: bound %v is above the optimum %v", seed, value, best)
		}
	}
}

func TestWeightsFormAResource(t *testing.T) {
	for seed := range uint64(40) {
		p := tight(t, 12)
		p.Links = p.Links[:seed%8]
		for k := range p.Resources {
			p.Resources[k].Capacity += project.Decimal(seed/8) * one
		}
		c := compile(t, p)
		bound := lp.MakespanBound(t.Context(), c, 2, lp.Options{})
		if heaviest := heaviestSet(c, bound.Weights); heaviest == 0 || heaviest > bound.Capacity {
			t.Errorf("seed %d: the heaviest set weighs %d in %+v", seed, heaviest, bound)
		}
	}
}

// The work can run out at any point of the search that proves the weights.
func TestWeightsFormAResourceAtAnyEffort(t *testing.T) {
	for seed := range uint64(12) {
		p := testkit.Contested(seed, 14)
		for k := range p.Resources {
			p.Resources[k].Capacity += 5 * one
		}
		c := compile(t, p)
		checked := map[string]bool{}
		for effort := int64(20_000); effort < 400_000; effort += effort / 60 {
			bound := lp.MakespanBound(t.Context(), c, 2, lp.Options{Effort: effort})
			if key := fmt.Sprint(bound.Weights, bound.Capacity); !checked[key] {
				checked[key] = true
				if heaviest := heaviestSet(c, bound.Weights); heaviest > bound.Capacity {
					t.Fatalf("seed %d, effort %d: the heaviest set weighs %d in %+v", seed, effort, heaviest, bound)
				}
			}
		}
	}
}

// Each size is the last with a linear program or a whole pass of the layers, or the first without.
func TestBoundsHoldOnBothSidesOfEachSize(t *testing.T) {
	for _, size := range []struct{ tasks, budget int }{{320, 2}, {321, 2}, {1999, 1000}, {2000, 1000}} {
		p := testkit.Contested(5, 5)
		outcomes := testkit.Enumerate(resolve(t, p, project.Assumptions{}), size.budget)
		least, _ := outcomes.Makespan(project.Adjustable)
		weight, _ := outcomes.Weight(least)
		for len(p.Tasks) < size.tasks {
			p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(len(p.Tasks)), Duration: one, Deviation: new(one), Weight: new(int64)})
		}
		c := compile(t, p)
		if bound := lp.MakespanBound(t.Context(), c, size.budget, lp.Options{}); bound.Value == 0 || c.Time(bound.Value) > least {
			t.Errorf("%v: the makespan bound is %d, and the optimum %v", size, bound.Value, least)
		}
		if bound := lp.AnchorBound(t.Context(), c, size.budget, int64(least/c.Tick), lp.Options{}); bound < weight {
			t.Errorf("%v: the anchor bound is %d, and the optimum %d", size, bound, weight)
		}
	}
}

func TestBoundsKeepTheOptimumUnderCalendars(t *testing.T) {
	for seed := range uint64(150) {
		p := testkit.RandomDated(seed, 4)
		budget := int(seed % 3)
		c := compile(t, p)
		outcomes := testkit.Enumerate(p, budget)
		least, feasible := outcomes.Makespan(project.Adjustable)
		if !feasible {
			continue
		}
		if bound := lp.MakespanBound(t.Context(), c, budget, lp.Options{}); c.Time(bound.Value) > least {
			t.Errorf("seed %d: the makespan bound is %d, and the optimum %v", seed, bound.Value, least)
		}
		if weight, _ := outcomes.Weight(least); lp.AnchorBound(t.Context(), c, budget, int64(least/c.Tick), lp.Options{}) < weight {
			t.Errorf("seed %d: the anchor bound cuts off the optimum %d", seed, weight)
		}
	}
}

func TestAnchorBoundKeepsTheOptimum(t *testing.T) {
	solved, exact := 0, 0
	for seed := range uint64(randomCases) {
		tr := newTrial(t, seed)
		outcomes := tr.outcomes(t, tr.budget)
		least, ok := outcomes.Makespan(project.Adjustable)
		if !ok {
			continue
		}
		deadline := int64(least/tr.c.Tick) + int64(seed%3)
		best, _ := outcomes.Weight(tr.c.Time(deadline))
		solved++
		if bound := lp.AnchorBound(t.Context(), tr.c, tr.budget, deadline, tr.opts); bound < best {
			t.Errorf("seed %d: bound %v is below the optimum %v", seed, bound, best)
		} else if bound == best {
			exact++
		}
	}
	if 2*exact <= solved {
		t.Errorf("the bound is exact in only %d of %d cases", exact, solved)
	}
}

func TestMakespanBoundValues(t *testing.T) {
	const huge = 1_000_000_000 * one
	released := crew(4, 2*one, 0, one, one)
	for j := 1; j < 4; j++ {
		released.Tasks[j].Release = 10 * one
	}
	overflowing := crew(3, 100_000_000*one+one/1000, 50_000_000*one, huge-one/1000, huge)
	overflowing.Tasks[0].Uses["crew"] = huge
	for name, test := range map[string]struct {
		p      *project.Project
		budget int
		want   project.Decimal
	}{
		"no two fit":          {crew(5, 4*one, one, 2*one, 3*one), 2, 22 * one},
		"rounded up":          {crew(5, one, 0, one, 2*one), 0, 3 * one},
		"a common head":       {released, 0, 16 * one},
		"nothing takes time":  {crew(3, 0, 0, one, one), 1, 0},
		"only overruns":       {crew(3, 0, one, 2*one, 3*one), 2, 2 * one},
		"products of 77 bits": {overflowing, 1, 350_000_000*one + 3*one/1000},
		"thousands of tasks":  {crew(5000, 2*one, one, one, 2*one), 4, 5002 * one},
	} {
		c := compile(t, test.p)
		if got := c.Time(lp.MakespanBound(t.Context(), c, test.budget, lp.Options{}).Value); got != test.want {
			t.Errorf("%s: bound %v, want %v", name, got, test.want)
		}
	}
}

func TestAnchorBoundValues(t *testing.T) {
	serial := crew(6, 2*one, one, 0, one)
	for j := range 5 {
		serial.Links = append(serial.Links, project.Link{From: serial.Tasks[j].ID, To: serial.Tasks[j+1].ID})
	}
	for name, test := range map[string]struct {
		p        *project.Project
		deadline int64
		want     int64
	}{
		"a path":              {serial, 15, 3},
		"no plan":             {serial, 12, 0},
		"a negative deadline": {serial, math.MinInt64, 0},
		"no deadline":         {serial, math.MaxInt64, 6},
		"no two fit":          {crew(6, 2*one, one, 2*one, 3*one), 15, 3},
		"thousands of tasks":  {crew(5000, 2*one, one, one, one), 10_100, 100},
	} {
		if got := lp.AnchorBound(t.Context(), compile(t, test.p), 1, test.deadline, lp.Options{}); got != test.want {
			t.Errorf("%s: bound %d, want %d", name, got, test.want)
		}
	}
}

func TestMakespanBoundRepeatsAndObeysLimits(t *testing.T) {
	c := compile(t, tight(t, 30))
	full := lp.MakespanBound(t.Context(), c, 3, lp.Options{})
	if again := lp.MakespanBound(t.Context(), c, 3, lp.Options{}); full.Rows == 0 || !reflect.DeepEqual(full, again) {
		t.Errorf("first %+v, then %+v", full, again)
	}
	for _, opts := range []lp.Options{{Effort: 1}, {Target: 1}} {
		if got := lp.MakespanBound(t.Context(), c, 3, opts); got.Rows != 0 || got.Value < 1 || got.Value > full.Value {
			t.Errorf("%+v gives %+v", opts, got)
		}
	}
}

func TestBoundsEndWithTheirContext(t *testing.T) {
	c := compile(t, tight(t, 300))
	plain := lp.MakespanBound(t.Context(), c, 3, lp.Options{Effort: 1}).Value
	endless := lp.Options{Effort: math.MaxInt64}
	for name, bound := range map[string]func(context.Context){
		"makespan": func(ctx context.Context) { lp.MakespanBound(ctx, c, 3, endless) },
		"anchor":   func(ctx context.Context) { lp.AnchorBound(ctx, c, 3, plain*11/10, endless) },
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		start := time.Now()
		bound(ctx)
		cancel()
		if took := time.Since(start); took > time.Second { // generous, for a busy machine
			t.Errorf("the %s bound took %v", name, took)
		}
	}
}
