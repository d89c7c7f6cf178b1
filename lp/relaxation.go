package lp

import (
	"cmp"
	"math"
	"slices"
)

// There is a row for each set of tasks that may run together, far too many to write down. So rows are
// generated as y breaks them, which is column generation (Gilmore and Gomory, 1961) seen from the
// dual.
//
// Let any two of A, B and C, which take 4 each, be able to run together. The first y is 1 for all,
// worth 12. Each pair then weighs 2 and becomes a row, and the optimum is y = 1/2 for all, worth 6.

const (
	// fullWeight stands for y = 1. Every small denominator divides it.
	fullWeight = 720720 * 16
	// overweight is the weight above which a set becomes a row. Lighter sets
	// cost the bound at most 0.2%.
	overweight = fullWeight + fullWeight/500
	// reserveShare is the part of the work that is kept for proving the last y.
	reserveShare = 8
)

// A relaxation finds the y that maximises length·y, such that y adds up to at
// most 1 over each set of tasks that may run together. It keeps its rows from
// one objective to the next.
type relaxation struct {
	lp     *packing
	search *setSearch
	work   *meter
	weight []int64
}

func newRelaxation(t *concurrency, work *meter) *relaxation {
	return &relaxation{lp: newPacking(t.n, work), search: newSetSearch(t, work), work: work, weight: make([]int64, t.n)}
}

// maximise returns a proven weighting, near the optimum if the work allows. It
// reports false if the optimum is at most floor, or if none could be proven.
func (r *relaxation) maximise(length []float64, floor float64) (weighting, bool) {
	r.lp.setObjective(length)
	longestFirst := make([]int, len(length))
	for j := range longestFirst {
		longestFirst[j] = j
	}
	slices.SortStableFunc(longestFirst, func(i, j int) int { return cmp.Compare(length[j], length[i]) })

	reserve := max(0, r.work.left/reserveShare)
	for r.work.left > reserve && r.lp.solve() {
		if r.lp.objective() <= floor*(1+10*violation) {
			return weighting{}, false
		}
		r.round(length)
		if r.work.left <= reserve || r.addGreedyRows(longestFirst) > 0 {
			continue
		}
		w, sets, proven := r.certify(overweight)
		if proven {
			return w, true
		}
		for _, set := range sets {
			r.addRow(r.search.extend(set, longestFirst))
		}
	}
	if !r.work.spend(0) {
		return weighting{}, false
	}
	r.round(length)
	w, _, proven := r.certify(math.MaxInt64)
	return w, proven
}

// certify makes the weights a weighting, whose capacity is the weight of the heaviest
// set. Only a search that ran to its end knows that. If it did not, or if that weight is
// above most, certify returns the heavy sets that it met instead.
func (r *relaxation) certify(most int64) (w weighting, sets [][]int, proven bool) {
	sets, limit, complete := r.search.heaviest(fullWeight, most)
	if !complete || limit > most {
		return weighting{}, sets, false
	}
	return newWeighting(r.weight, limit), nil, true
}

// round turns y into whole weights from 0 to fullWeight, whatever it holds.
func (r *relaxation) round(length []float64) {
	for j, y := range r.lp.y {
		r.weight[j] = 0
		if y > violation && length[j] > 0 {
			r.weight[j] = int64(math.Round(min(y, 1) * fullWeight))
		}
	}
	r.search.weigh(r.weight)
}

// addGreedyRows grows a set around each task, and adds those that are too heavy.
func (r *relaxation) addGreedyRows(filler []int) (added int) {
	densest := r.search.order
	heaviest := slices.Clone(densest)
	slices.SortStableFunc(heaviest, func(i, j int) int { return cmp.Compare(r.weight[j], r.weight[i]) })
	var set []int
	for _, order := range [][]int{densest, heaviest} {
		for _, j := range order {
			if !r.work.spend(50 + len(order)*(2+len(r.search.capacity))) {
				return added
			}
			set = r.search.extend(append(set[:0], j), order)
			var weight int64
			for _, i := range set {
				weight += r.weight[i]
			}
			if weight > overweight {
				added += r.addRow(r.search.extend(set, filler))
			}
		}
	}
	return added
}

// addRow returns the number of rows that the set adds, 0 or 1.
func (r *relaxation) addRow(set []int) int {
	r.work.spend(300 + 3*r.lp.n)
	if r.lp.add(countRow(set, 1)) {
		return 1
	}
	return 0
}

// countRow returns the row that allows limit of the variables, which it sorts.
func countRow(set []int, limit int) row {
	slices.Sort(set)
	r := row{terms: make([]term, len(set)), limit: int64(limit)}
	for k, j := range set {
		r.terms[k] = term{j, 1}
	}
	return r
}

// newWeighting returns the positive weights and the capacity in lowest terms.
func newWeighting(weights []int64, capacity int64) weighting {
	divisor := capacity
	for _, w := range weights {
		for w != 0 {
			divisor, w = w, divisor%w
		}
	}
	result := weighting{capacity: capacity / divisor}
	for j, w := range weights {
		if w > 0 {
			result.terms = append(result.terms, term{j, w / divisor})
		}
	}
	return result
}
