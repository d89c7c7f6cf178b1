package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

// solveDirectly gives gonum the whole program at once.
func solveDirectly(t *testing.T, value []float64, rows []row) (objective float64) {
	t.Helper()
	n := len(value)
	for j := range n {
		rows = append(rows, countRow([]int{j}, 1))
	}
	width := n + len(rows)
	cost := make([]float64, width)
	a := make([]float64, len(rows)*width)
	b := make([]float64, len(rows))
	basis := make([]int, len(rows))
	for j, v := range value {
		cost[j] = -v
	}
	for k, r := range rows {
		for _, term := range r.terms {
			a[k*width+term.index] = float64(term.value)
		}
		a[k*width+n+k] = 1
		b[k] = float64(r.limit)
		basis[k] = n + k
	}
	x, err := simplex(cost, a, b, basis, newMeter(t.Context(), 0))
	if err != nil {
		t.Fatal(err)
	}
	for j, v := range value {
		objective += v * x[j]
	}
	return objective
}

func TestPackingAgreesWithOneSolve(t *testing.T) {
	const n = 8
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := newPacking(n, newMeter(t.Context(), 0))
		var rows []row
		for range 3 {
			value := make([]float64, n)
			exact := make([]int64, n)
			for j := range value {
				exact[j] = random.Int64N(50)
				value[j] = float64(exact[j])
			}
			p.setObjective(value)
			for range 6 {
				r := row{limit: 1 + random.Int64N(20)}
				for j := random.IntN(3); j < n; j += 1 + random.IntN(3) {
					r.terms = append(r.terms, term{j, 1 + random.Int64N(9)})
				}
				if p.add(r) {
					rows = append(rows, r)
				}
			}
			want := solveDirectly(t, value, rows)
			if !p.solve() || math.Abs(p.objective()-want) > 1e-3 {
				t.Fatalf("seed %d: objective %v, want %v", seed, p.objective(), want)
			}
			if bound := float64(dualBound(exact, p.multipliers())); bound < math.Floor(want-1e-9) || bound > want+1e-3 {
				t.Fatalf("seed %d: dual bound %v for the optimum %v", seed, bound, want)
			}
		}
	}
}

func TestSimplexSurvivesPanics(t *testing.T) {
	// The basis is not feasible, which makes gonum panic.
	if _, err := simplex([]float64{1, 1}, []float64{1, -1}, []float64{1}, []int{1}, newMeter(t.Context(), 0)); err == nil {
		t.Error("no error")
	}
}

func TestAnyMultiplierGivesABound(t *testing.T) {
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -3, 0, 1e-300, 2.999999, 4, 1e30, 1e300} {
		if got := dualBound([]int64{3, 5}, []multiple{{countRow([]int{0, 1}, 1), x}}); got < 5 || got > 8 {
			t.Errorf("multiplier %v gives %d, want 5 to 8", x, got)
		}
	}
}

func TestCountingRowsKeepEveryWholePoint(t *testing.T) {
	const n = 7
	holds := func(r row, set int) bool {
		for _, term := range r.terms {
			r.limit -= term.value * int64(set>>term.index&1)
		}
		return r.limit >= 0
	}
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		r := row{limit: random.Int64N(30)}
		h := make([]float64, n)
		for j := range h {
			r.terms = append(r.terms, term{j, 1 + random.Int64N(12)})
			h[j] = float64(random.IntN(4)) / 3
		}
		for _, implied := range []row{r.cover(h), r.headcount(h)} {
			for set := range 1 << n {
				if holds(r, set) && !holds(implied, set) {
					t.Fatalf("%v does not imply %v", r, implied)
				}
			}
		}
	}
}
