package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

type inference struct {
	premises   []Lit
	conclusion Lit
}

// derives reports whether the opposite of a clause leads to a contradiction, by the
// facts and the given inferences alone.
func derives(s *Solver, inferences []inference, clause []Lit) bool {
	var known []Lit
	for _, l := range clause {
		known = append(known, l.Not())
	}
	holds := func(l Lit) bool {
		return s.IsFact(l) || slices.ContainsFunc(known, func(k Lit) bool { return k.view() == l.view() && k >= l })
	}
	for grew := true; grew; {
		grew = false
		for _, in := range inferences {
			if !holds(in.conclusion) && !slices.ContainsFunc(in.premises, func(l Lit) bool { return !holds(l) }) {
				known = append(known, in.conclusion)
				grew = true
			}
		}
	}
	return holds(False)
}

// A stair is the curve that rounds up to a multiple.
type stair int64

func (c stair) Backward(limit int64) int64 { return limit - ((limit%int64(c))+int64(c))%int64(c) }
func (c stair) Forward(value int64) int64  { return -c.Backward(-value) }

// jobShop orders the operations of each machine within a horizon that is about the least
// possible. Some operations may start only at multiples of three.
func jobShop(rng *rand.Rand, jobs, machines int) *Solver {
	s := New(Config{Decay: 0.95, RestartUnit: 50})
	type operation struct {
		start  Block
		length int64
	}
	on := make([][]operation, machines)
	for range jobs {
		var previous operation
		for k, machine := range rng.Perm(machines) {
			op := operation{length: 1 + rng.Int64N(20)}
			op.start = s.NewBlock(1, 0, int64(8*(jobs+machines))-op.length)
			if k > 0 {
				s.AddArc(previous.start, op.start, previous.length)
			}
			if rng.IntN(4) == 0 {
				s.AddCurve(op.start, op.start, stair(3))
			}
			for _, other := range on[machine] {
				before, after := s.NewGuard(op.start, other.start, op.length), s.NewGuard(other.start, op.start, other.length)
				s.Branch(before.Var(), 1)
				s.Branch(after.Var(), 1)
				s.AddClause(before, after)
			}
			on[machine] = append(on[machine], op)
			previous = op
		}
	}
	return s
}

// Minimisation may drop a bound only if it has explained that very bound, and not just a weaker one.
func TestLearnedClausesFollowFromWhatWasExplained(t *testing.T) {
	var learned int
	for seed := range uint64(300) {
		s := jobShop(rand.New(rand.NewPCG(seed, 0)), 8, 6)
		var inferences []inference
		s.Audit = func(premises []Lit, conclusion Lit) {
			inferences = append(inferences, inference{slices.Clone(premises), conclusion})
		}
		s.Learned = func(clause []Lit, _ int) {
			if !derives(s, inferences, clause) {
				t.Fatalf("seed %d: clause %d does not follow", seed, s.conflicts)
			}
			inferences = inferences[:0]
			learned++
		}
		finish(s)
	}
	if learned < 2000 {
		t.Errorf("only %d clauses were checked", learned)
	}
}

func TestCurvesGiveTheWeakestPremise(t *testing.T) {
	s := New(Config{Decay: 0.95, RestartUnit: 100})
	from, to := s.NewBlock(2, 1, 100), s.NewBlock(2, 0, 50)
	s.AddCurve(from, to, stair(7))
	x, y := from.Last(), to.Last()
	if !s.Settle() || s.Min(y) != 7 || s.Max(x) != 49 {
		t.Fatalf("the bounds are %d and %d, want 7 and 49", s.Min(y), s.Max(x))
	}
	if got := s.curves[0].premise(to.Last().AtLeast(20)); got != from.Last().AtLeast(15) {
		t.Errorf("at least 20 rests on %d, want 15", got.value())
	}
	if got := s.curves[1].premise(from.Last().AtMost(30)); got != to.Last().AtMost(34) {
		t.Errorf("at most 30 rests on %d, want 34", -got.value())
	}
}

func TestNothingSpillsOutOfItsField(t *testing.T) {
	for name, build := range map[string]func(s *Solver, past int){
		"a domain": func(s *Solver, past int) { s.NewVar(0, maxValue+int64(past)) },
		"a block":  func(s *Solver, past int) { s.NewBlock(maxBlock+past, 0, 1) },
		"a weight": func(s *Solver, past int) { s.AddArc(s.NewBlock(1, 0, 1), s.NewBlock(1, 0, 1), -maxValue-int64(past)) },
		"a variable": func(s *Solver, past int) {
			s.choices = make([]choice, maxVars-1+past)
			s.NewVar(0, 1)
		},
		"a clause": func(s *Solver, past int) { s.store(slices.Repeat([]Lit{s.NewBool()}, 1<<sizeBits-1+past), 1) },
	} {
		for past := range 2 {
			func() {
				defer func() {
					if fault, _ := recover().(string); strings.HasPrefix(fault, "engine:") != (past == 1) {
						t.Errorf("%s, %d past the limit: the fault is %q", name, past, fault)
					}
				}()
				build(New(Config{}), past)
			}()
		}
	}
}

// Each case grows a solver by one unit of what it may hold only so much of.
func TestFullOnlyPastEachCap(t *testing.T) {
	var x Var
	for name, c := range map[string]struct {
		units int
		grow  func(s *Solver, k int)
	}{
		"variables": {fullVars - 2, func(s *Solver, _ int) { s.NewBool() }},
		"clauses":   {fullWords / 1024, func(s *Solver, _ int) { s.store(slices.Repeat([]Lit{x.AtLeast(1)}, 1023), permanent) }},
		"a dive":    {fullEntries, func(s *Solver, k int) { s.set(x.AtLeast(int64(k+1)), byDecision, 0) }},
	} {
		s := New(Config{})
		x = s.NewVar(0, 2*fullEntries)
		s.openLevel()
		for k := range c.units {
			c.grow(s, k)
		}
		if s.Full() {
			t.Errorf("%s: full at the cap", name)
		}
		c.grow(s, c.units)
		if !s.Full() {
			t.Errorf("%s: not full past the cap", name)
		}
		s.backtrack(0)
		if s.Min(x) != 0 {
			t.Errorf("%s: the bound %d has outlived its level", name, s.Min(x))
		}
	}
}
