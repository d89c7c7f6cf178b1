package lp

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// Each row of the anchor bound is a knapsack on whole variables. This file proves a bound from any
// multipliers on such rows, and tightens the rows by cover inequalities (Balas, 1975; Wolsey, 1975).
//
// Let three buffers of 3 share a slack of 7. The row 3a + 3b + 3c ≤ 7 allows 7/3 anchors. All three
// exceed it, so they are a cover, and a + b + c ≤ 2.

// dualBits is the number of binary places that a multiplier is rounded to.
const dualBits = 96

// A multiple is a row with a multiplier.
type multiple struct {
	row
	times float64
}

// dualBound returns a proven upper bound on value·h over the whole vectors
// 0 ≤ h ≤ 1 that meet the rows, whose limits are not negative. Any multipliers x
// give one, in exact arithmetic:
//
//	value·h ≤ Σ x·limit + Σ max(0, value[j] − Σ x·row[j])
func dualBound(value []int64, rows []multiple) int64 {
	var trivial int64
	uncovered := make([]big.Int, len(value))
	for j, v := range value {
		trivial += v
		uncovered[j].Lsh(big.NewInt(v), dualBits)
	}
	var total, x, product big.Int
	for _, r := range rows {
		scaled := math.Ldexp(r.times, dualBits)
		if math.IsNaN(scaled) || math.IsInf(scaled, 0) || scaled <= 0 {
			continue
		}
		big.NewFloat(scaled).Int(&x)
		total.Add(&total, product.Mul(&x, big.NewInt(r.limit)))
		for _, t := range r.terms {
			uncovered[t.index].Sub(&uncovered[t.index], product.Mul(&x, big.NewInt(t.value)))
		}
	}
	for j := range uncovered {
		if uncovered[j].Sign() > 0 {
			total.Add(&total, &uncovered[j])
		}
	}
	if !total.Rsh(&total, dualBits).IsInt64() {
		return trivial
	}
	return min(total.Int64(), trivial)
}

// bestMultiplier returns the multiplier of r that lowers the dual bound most,
// and takes what it covers off the values.
func (r row) bestMultiplier(value []float64) float64 {
	worth := func(t term) float64 { return value[t.index] / float64(t.value) }
	terms := slices.Clone(r.terms)
	slices.SortFunc(terms, func(a, b term) int { return cmp.Or(cmp.Compare(worth(b), worth(a)), a.index-b.index) })
	count := overflowAt(terms, r.limit)
	if count == len(terms) {
		return 0
	}
	x := worth(terms[count])
	for _, t := range terms {
		value[t.index] = max(0, value[t.index]-x*float64(t.value))
	}
	return x
}

// overflowAt returns how many of the terms, from the first, fit the limit.
func overflowAt(terms []term, limit int64) int {
	for k, t := range terms {
		limit -= t.value
		if limit < 0 {
			return k
		}
	}
	return len(terms)
}

// cover returns a row that r implies for whole vectors and that h may violate.
// It takes a minimal set that exceeds the limit, of which one must be left out,
// and widens it by the terms that are no smaller than any of the set.
func (r row) cover(h []float64) row {
	price := func(t term) float64 { return (1 + violation - h[t.index]) / float64(t.value) }
	terms := slices.Clone(r.terms)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(price(a), price(b)) })
	count := overflowAt(terms, r.limit) + 1
	if count > len(terms) {
		return row{}
	}
	chosen := terms[:count]
	spare := -r.limit
	for _, t := range chosen {
		spare += t.value
	}
	slices.SortStableFunc(chosen, func(a, b term) int { return cmp.Compare(h[a.index], h[b.index]) })
	var set []int
	var largest int64
	for _, t := range chosen {
		if t.value < spare {
			spare -= t.value
		} else {
			set = append(set, t.index)
			largest = max(largest, t.value)
		}
	}
	limit := len(set) - 1
	for _, t := range terms[count:] {
		if t.value >= largest {
			set = append(set, t.index)
		}
	}
	return countRow(set, limit)
}

// headcount returns the row that h violates most among those that count how
// many of the largest terms of r can fit its limit.
func (r row) headcount(h []float64) row {
	terms := slices.Clone(r.terms)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.value, b.value) })
	var set []int
	var sum, worst float64
	var load int64
	size := 0
	limit := 0
	end := len(terms)
	for first, t := range slices.Backward(terms) {
		set = append(set, t.index)
		sum += h[t.index]
		load += t.value
		for ; load > r.limit; end-- { // terms[first:end] are the most that fit
			load -= terms[end-1].value
		}
		if excess := sum - float64(end-first); excess > worst {
			worst = excess
			size = len(set)
			limit = end - first
		}
	}
	return countRow(set[:size], limit)
}
