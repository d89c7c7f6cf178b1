package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var unlimited = Limits{Work: math.MaxInt64, Decisions: math.MaxInt64}

func finish(s *Solver) Status {
	for {
		if status := s.Solve(unlimited); status != Restarted {
			return status
		}
	}
}

func TestLiterals(t *testing.T) {
	x := Var(5)
	for _, bound := range []int64{-1 << 40, -3, 0, 1, 1 << 40} {
		if x.AtLeast(bound).Not() != x.AtMost(bound-1) {
			t.Errorf("literals at %d do not negate", bound)
		}
		if !x.AtLeast(bound).Holds(bound) || x.AtLeast(bound).Holds(bound-1) || !x.AtMost(bound).Holds(bound) || x.AtMost(bound).Holds(bound+1) {
			t.Errorf("literals at %d hold for the wrong values", bound)
		}
	}
}

func TestLuby(t *testing.T) {
	for k, want := range []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8} {
		if got := luby(int64(k + 1)); got != want {
			t.Errorf("term %d is %d, want %d", k+1, got, want)
		}
	}
}

// A puzzle is a random problem, stated to a solver and also as plain predicates.
type puzzle struct {
	s     *Solver
	vars  []Var
	rules []func(value []int64) bool
}

// newPuzzle has three integers of four values each, scale apart, and five guards.
func newPuzzle(rng *rand.Rand, scale int64) *puzzle {
	p := &puzzle{s: New(Config{Decay: 0.9, RestartUnit: 1})}
	var blocks []Block
	for range 3 {
		blocks = append(blocks, p.s.NewBlock(1, 0, 3*scale))
		p.vars = append(p.vars, blocks[len(blocks)-1].First)
	}
	var terms []Term
	for range 5 {
		at := rng.Perm(3)
		weight := (rng.Int64N(5) - 1) * scale
		from, to := blocks[at[0]], blocks[at[1]]
		guard := p.s.NewGuard(from, to, weight)
		p.s.Branch(guard.Var(), 1)
		p.vars = append(p.vars, guard.Var())
		terms = append(terms, Term{Lit: guard, Weight: 1 + rng.Int64N(3)})
		p.rules = append(p.rules, func(v []int64) bool { return v[guard.Var()] == 0 || v[to.First] >= v[from.First]+weight })
	}
	least := rng.Int64N(6)
	p.s.AddClause(p.s.NewSum(terms).AtLeast(least))
	p.rules = append(p.rules, func(v []int64) bool {
		var total int64
		for _, term := range terms {
			total += term.Weight * v[term.Lit.Var()]
		}
		return total >= least
	})
	return p
}

func (p *puzzle) addRandomClause(rng *rand.Rand, scale int64) {
	var clause []Lit
	for k := range 2 + rng.IntN(2) {
		l := p.vars[3+rng.IntN(5)].AtLeast(1)
		if k == 0 { // one integer at most, so that deciding the Booleans decides the clause
			l = p.vars[rng.IntN(3)].AtLeast((1 + rng.Int64N(3)) * scale)
		}
		if rng.IntN(2) == 0 {
			l = l.Not()
		}
		clause = append(clause, l)
	}
	p.s.AddClause(clause...)
	p.rules = append(p.rules, func(v []int64) bool {
		return slices.ContainsFunc(clause, func(l Lit) bool { return l.Holds(v[l.Var()]) })
	})
}

func (p *puzzle) satisfiedBy(value []int64) bool {
	return !slices.ContainsFunc(p.rules, func(rule func([]int64) bool) bool { return !rule(value) })
}

func (p *puzzle) solvable(scale int64) bool {
	value := make([]int64, p.s.Vars())
	for code := range int64(1 << 11) {
		for k, x := range p.vars {
			value[x] = code >> (3 + k) & 1
			if k < 3 {
				value[x] = code >> (2 * k) & 3 * scale
			}
		}
		if p.satisfiedBy(value) {
			return true
		}
	}
	return false
}

// Clauses arrive at leaves, as they do when constraints are generated lazily.
func TestRandomProblemsMatchBruteForce(t *testing.T) {
	verdicts := map[Status]int{}
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		scale := []int64{1, 1_000_003}[seed%2]
		p := newPuzzle(rng, scale)
		p.s.Audit = func([]Lit, Lit) {}
		status := finish(p.s)
		for round := 0; round < 12 && status == Leaf; round++ {
			p.addRandomClause(rng, scale)
			status = finish(p.s)
		}
		value := make([]int64, p.s.Vars())
		for _, x := range p.vars {
			value[x] = p.s.Min(x)
		}
		verdicts[status]++
		if status == Leaf && !p.satisfiedBy(value) || status == Unsat && p.solvable(scale) {
			t.Fatalf("seed %d: the status %s is wrong", seed, status)
		}
	}
	if min(verdicts[Leaf], verdicts[Unsat]) < 200 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

// pigeons puts each of n pigeons in one of n-1 holes, which takes many conflicts to refute.
func pigeons(n int) *Solver {
	s := New(Config{Decay: 0.95, RestartUnit: 100})
	holes := make([][]Lit, n-1)
	for range n {
		var somewhere []Lit
		for h := range holes {
			l := s.NewBool()
			s.Branch(l.Var(), 1)
			for _, other := range holes[h] {
				s.AddClause(l.Not(), other.Not())
			}
			holes[h] = append(holes[h], l)
			somewhere = append(somewhere, l)
		}
		s.AddClause(somewhere...)
	}
	return s
}

func TestLearnedClausesStayBounded(t *testing.T) {
	for _, size := range []int{3, 400} {
		s := New(Config{Decay: 0.95, RestartUnit: 100})
		rng := rand.New(rand.NewPCG(1, 0))
		s.reductions = 1 << 20 // as after a very long search
		lits := make([]Lit, 2*size)
		for k := range lits {
			lits[k] = s.NewBool()
		}
		for range min(3*maxLearned, 3*maxLearnedWords/size/2) {
			s.AddLearned(lits[rng.IntN(size):][:size], 1+rng.IntN(9))
			s.Solve(unlimited)
			if s.learned >= maxLearned || len(s.arena) >= maxLearnedWords {
				t.Fatalf("%d clauses in %d words are kept", s.learned, len(s.arena))
			}
		}
	}
}

func TestRefutationSurvivesReductions(t *testing.T) {
	s := pigeons(9)
	if finish(s) != Unsat || s.reductions == 0 {
		t.Errorf("unsat is %v after %d reductions", s.unsat, s.reductions)
	}
}

func TestCycleIsFoundWithoutClimbing(t *testing.T) {
	for _, weight := range []int64{-1, 0, 1} {
		s := New(Config{Decay: 0.95, RestartUnit: 100})
		s.SetVertices(3)
		blocks := []Block{s.NewBlock(1, 0, 1<<39), s.NewBlock(1, 0, 1<<39), s.NewBlock(1, 0, 1<<39)}
		guards := []Lit{s.NewBool()} // one that has no part in the cycle
		for k := range blocks {
			guards = append(guards, s.NewGuard(blocks[k], blocks[(k+1)%3], weight))
			s.Direct(k, (k+1)%3, guards[k+1])
		}
		s.Assume(guards...)
		if status := finish(s); status != Refuted || !slices.Equal(slices.Sorted(slices.Values(s.Core())), guards[1:]) {
			t.Errorf("weight %d: %s with the core %v, want the three guards", weight, status, s.Core())
		}
	}
}
