package lp

import (
	"cmp"
	"math"
	"slices"
)

// A y proves nothing until the heaviest set of tasks that may run together is known. That is a
// knapsack problem with several capacities and with conflicts. This branch-and-bound prunes by a
// surrogate constraint (Glover, 1965), and by a colouring, as searches for cliques do.
//
// Let A, B and C weigh 5, 3 and 3, and need 3, 2 and 2 of four units. A is the densest, and nothing
// fits beside it. But A and half of B weigh more than 5, so the search goes on, and finds B and C with
// 6.

const (
	// surrogateSize is the capacity of the surrogate resource, roughly.
	surrogateSize = 1 << 24
	// priceRounds is the number of times that its shares are adjusted.
	priceRounds = 6
	// patience is the work after which a search settles for a set that is heavy enough.
	patience = 100_000
)

// A setSearch looks for heavy sets of tasks that may run together. Weights are
// below 2^25, so no product in it overflows.
type setSearch struct {
	*concurrency
	work   *meter
	weight []int64

	// The surrogate is a blend of the resources, and holds whatever they hold.
	prices    []float64
	size      []int64
	surrogate int64
	order     []int // the tasks with weight, densest in the surrogate first

	class []int   // tasks of one class exclude each other
	top   []int64 // scratch, by class

	levels  []level
	set     []int
	best    int64
	found   [][]int // sets of rising weight
	enough  int64
	spent   int
	stopped bool
}

// A level is the scratch space of one depth of the search.
type level struct {
	room       load
	candidates []int
	reach      []int64 // a bound on what the candidates from each on can add
}

func newSetSearch(t *concurrency, work *meter) *setSearch {
	s := &setSearch{
		concurrency: t, work: work, prices: make([]float64, len(t.resources)),
		size: make([]int64, t.n), class: make([]int, t.n), top: make([]int64, t.n), levels: make([]level, t.n+1),
	}
	for k := range s.prices {
		s.prices[k] = 1
	}
	return s
}

// weigh sets the weights.
func (s *setSearch) weigh(weight []int64) {
	s.weight = weight
	s.order = s.order[:0]
	for j, w := range weight {
		if w > 0 {
			s.order = append(s.order, j)
		}
	}
	s.blend()
	s.adjustPrices(1)
}

// adjustPrices raises the share of the resources that a greedy filling of the
// surrogate overloads.
func (s *setSearch) adjustPrices(rounds int) {
	taken := make([]float64, s.n)
	for round := 0; round < rounds && s.work.spend(0); round++ {
		clear(taken)
		left := s.surrogate
		for _, j := range s.order {
			taken[j] = min(1, float64(left+1)/float64(s.size[j]+1))
			left -= s.size[j]
			if left < 0 {
				break
			}
		}
		for k, r := range s.resources {
			var used float64
			for _, use := range r.terms {
				used += taken[use.index] * float64(use.value)
			}
			s.prices[k] *= math.Sqrt(min(max(used/float64(r.capacity), 0.5), 2))
		}
		s.blend()
	}
}

// blend builds the surrogate from the prices. Sizes are rounded down, so it is
// a relaxation whatever they are.
func (s *setSearch) blend() {
	var total float64
	for _, price := range s.prices {
		total += price
	}
	clear(s.size)
	s.surrogate = 0
	for k, r := range s.resources {
		s.prices[k] = max(s.prices[k]/total, 0.01/float64(len(s.prices)))
		share := int64(s.prices[k] * surrogateSize)
		s.surrogate += share
		for _, use := range r.terms {
			var product wide
			product.add(share, use.value)
			size, _ := product.divide(r.capacity)
			s.size[use.index] += size
		}
		s.work.spend(10 * len(r.terms))
	}
	slices.SortFunc(s.order, func(i, j int) int {
		if by := cmp.Compare(s.weight[j]*s.size[i], s.weight[i]*s.size[j]); by != 0 {
			return by
		}
		return i - j
	})
	s.work.spend(60 * len(s.order))
}

// classify splits the tasks into classes of which a set holds at most one each.
func (s *setSearch) classify() {
	var classes [][]int
	byWeight := slices.Clone(s.order)
	slices.SortStableFunc(byWeight, func(i, j int) int { return cmp.Compare(s.weight[j], s.weight[i]) })
	for _, j := range byWeight {
		k := slices.IndexFunc(classes, func(class []int) bool {
			return !slices.ContainsFunc(class, func(i int) bool { return s.compatible[i].has(j) })
		})
		if k < 0 {
			k = len(classes)
			classes = append(classes, nil)
		}
		s.class[j] = k
		classes[k] = append(classes[k], j)
	}
	s.work.spend(len(s.order) * (60 + 2*len(classes)))
}

// heaviest searches for sets that weigh more than floor. If it completes, no set
// weighs more than the limit it returns. It gives up when the work runs out, or
// soon after it has found a set that weighs more than enough.
func (s *setSearch) heaviest(floor, enough int64) (found [][]int, limit int64, complete bool) {
	s.adjustPrices(priceRounds)
	s.classify()
	s.best = floor
	s.found = nil
	s.enough = enough
	s.spent = 0
	s.stopped = false
	s.levels[0].room = s.capacity
	s.levels[0].candidates = s.order
	s.branch(0, s.surrogate)
	return s.found, s.best, !s.stopped
}

// branch tries every way to extend s.set, which has the given weight and leaves
// the given space in the surrogate, with the candidates of its level.
func (s *setSearch) branch(weight, space int64) {
	if weight > s.best {
		s.best = weight
		s.found = append(s.found, slices.Clone(s.set))
	}
	here := &s.levels[len(s.set)]
	if len(here.candidates) == 0 || weight+s.knapsack(here.candidates, space) <= s.best {
		return
	}
	s.boundByClass(here)
	next := &s.levels[len(s.set)+1]
	if next.room == nil {
		next.room = make(load, len(s.capacity))
	}
	for at, j := range here.candidates {
		if s.stopped || weight+here.reach[at] <= s.best || weight+s.knapsack(here.candidates[at:], space) <= s.best {
			return
		}
		s.take(next.room, here.room, j)
		next.candidates = next.candidates[:0]
		for _, i := range here.candidates[at+1:] {
			if s.compatible[j].has(i) && s.fits(next.room, i) {
				next.candidates = append(next.candidates, i)
			}
		}
		s.charge(30 + (len(here.candidates)-at)*(3+len(s.capacity)))
		s.set = append(s.set, j)
		s.branch(weight+s.weight[j], space-s.size[j])
		s.set = s.set[:len(s.set)-1]
	}
}

func (s *setSearch) charge(steps int) {
	s.spent += steps
	s.stopped = !s.work.spend(steps) || s.spent > patience && s.best > s.enough
}

// knapsack bounds the weight of the candidates that fit the space, if the last
// may be taken in part.
func (s *setSearch) knapsack(candidates []int, space int64) (weight int64) {
	for _, j := range candidates {
		if s.size[j] > space {
			return weight + s.weight[j]*space/s.size[j]
		}
		weight += s.weight[j]
		space -= s.size[j]
	}
	return weight
}

// boundByClass fills l.reach with the sums of the heaviest task of each class.
func (s *setSearch) boundByClass(l *level) {
	l.reach = slices.Grow(l.reach[:0], len(l.candidates))[:len(l.candidates)]
	var sum int64
	for at, j := range slices.Backward(l.candidates) {
		if more := s.weight[j] - s.top[s.class[j]]; more > 0 {
			sum += more
			s.top[s.class[j]] = s.weight[j]
		}
		l.reach[at] = sum
	}
	for _, j := range l.candidates {
		s.top[s.class[j]] = 0
	}
}
