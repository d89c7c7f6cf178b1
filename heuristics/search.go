package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/internal/tune"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A Search looks for the sequence with the least worst-case makespan by a
// steady-state genetic algorithm over orders of the tasks.
//
// Each child is scheduled serially with padded durations, tightened by a
// backward and a forward pass, and then chained into a sequence whose worst case
// is its fitness. When the population stops improving, a larger one replaces it.
type Search struct {
	c     *project.Compiled
	links *layered.Graph
	grid  *grid
	chain *chainer
	rng   *rand.Rand

	population []individual
	size       int // of a full population
	stale      int // children since the population's best improved
	leader     fitness
	child      individual
	placed     []bool
	position   []int32

	best     individual
	improved bool
	work     int64
}

type individual struct {
	list []int32
	fitness
	hash uint64
}

type fitness struct {
	lateness, makespan int64
	padded             int32 // the makespan on the grid breaks ties
}

func (f fitness) compare(other fitness) int {
	return cmp.Or(cmp.Compare(f.lateness, other.lateness), cmp.Compare(f.makespan, other.makespan), cmp.Compare(f.padded, other.padded))
}

var (
	firstPopulation = tune.I("POP", 24)
	growth          = tune.F("GROW", 3)
	patience        = tune.I("PAT", 60)
	mutations       = tune.I("MUT", 3)
	padMode         = tune.I("PAD", 0)
	crowd           = tune.I("CROWD", 0)
)

const maxPopulationCells = 4 << 20

var unfit = fitness{lateness: math.MaxInt64}

// NewSearch starts a search. The same seed and the same calls give the same results.
func NewSearch(c *project.Compiled, budget int, seed uint64) *Search {
	links, _ := layered.New(c, nil) // the links of a compiled project have no cycle
	padded := pad(c, links, budget)
	return &Search{
		c: c, links: links, grid: newGrid(c, padded), chain: newChainer(c, budget, padded), rng: rand.New(rand.NewPCG(seed, 1)),
		size: firstPopulation, leader: unfit, best: individual{fitness: unfit}, placed: make([]bool, c.Len()), position: make([]int32, c.Len()),
	}
}

// pad returns the durations for the grid. The worst case of a path is at most
// budget·θ plus its length with durations p + max(0, d − θ), for any θ, and
// equals it when θ is the smallest overrun that the path suffers. So θ is
// estimated from the share of a typical path that the budget covers.
func pad(c *project.Compiled, links *layered.Graph, budget int) []int64 {
	padded := slices.Clone(c.Duration)
	if budget == 0 {
		return padded
	}
	span, energy := float64(links.Earliest(0, nil).Makespan()), make([]float64, len(c.Capacity))
	total := 1.0
	for j, uses := range c.Uses {
		total += float64(c.Duration[j])
		for _, use := range uses {
			energy[use.Resource] += float64(c.Duration[j]) * float64(use.Amount) / float64(c.Capacity[use.Resource])
			span = max(span, energy[use.Resource])
		}
	}
	pathTasks := max(1, span/total*float64(c.Len()))
	sorted := slices.Sorted(slices.Values(c.Deviation))
	spared := 1 - tune.F("PADF", 1)*float64(budget)/pathTasks
	var theta int64
	if spared > 0 {
		theta = sorted[min(int(spared*float64(c.Len())), c.Len()-1)]
	}
	for j, d := range c.Deviation {
		padded[j] += max(0, d-theta)
	}
	return padded
}

// Run breeds at least one child, and goes on until it has spent the given work,
// in rough nanoseconds, or ctx ends. It returns the work spent, and a sequence if
// it found one better than all before. That sequence may still miss due times.
func (s *Search) Run(ctx context.Context, work int64) (sequence []project.Pair, found bool, spent int64) {
	before := s.spent()
	for s.breed(); s.spent()-before < work && ctx.Err() == nil; {
		s.breed()
	}
	if found, s.improved = s.improved, false; found {
		sequence = s.chain.arcs(s.best.list)
	}
	return sequence, found, s.spent() - before
}

func (s *Search) spent() int64 { return s.work + s.grid.work + s.chain.work }

func (s *Search) breed() {
	if len(s.population) < s.size {
		s.sample()
	} else {
		s.cross(s.tournament().list, s.tournament().list)
		for range s.rng.IntN(mutations + 1) {
			s.shift(s.child.list)
		}
	}
	s.evaluate()
	s.admit()
	if s.stale++; s.stale > patience*s.size {
		s.population, s.stale, s.leader = s.population[:0], 0, unfit
		s.size = min(int(float64(s.size)*growth), max(firstPopulation, maxPopulationCells/s.c.Len()))
	}
}

// sample makes the child a list by latest finish, the first time exactly and
// later with noise.
func (s *Search) sample() {
	makespan := s.links.Earliest(0, nil).Makespan()
	late := s.links.Latest(0, makespan, nil)
	noise := 0.0
	if s.best.list != nil {
		noise = s.rng.Float64() * float64(makespan) * min(tune.F("NOISE", 0.6), 100/float64(s.c.Len()))
	}
	key, list := make([]float64, s.c.Len()), s.child.list[:0]
	for _, j := range s.c.Order {
		key[j] = float64(late.Start(j, 0)) + float64(s.c.Duration[j])/2 + noise*s.rng.Float64()
		for _, arc := range s.c.In[j] {
			key[j] = max(key[j], key[arc.From])
		}
		list = append(list, int32(j))
	}
	slices.SortStableFunc(list, func(i, j int32) int { return cmp.Compare(key[i], key[j]) })
	s.child.list = list
	s.work += int64(len(list)) * 200
}

func (s *Search) tournament() *individual {
	a, b := &s.population[s.rng.IntN(len(s.population))], &s.population[s.rng.IntN(len(s.population))]
	if b.compare(a.fitness) < 0 {
		return b
	}
	return a
}

// cross makes the child follow the mother, but the father between two random points.
func (s *Search) cross(mother, father []int32) {
	n := len(mother)
	a, b := s.rng.IntN(n+1), s.rng.IntN(n+1)
	clear(s.placed)
	list := s.child.list[:0]
	for _, part := range []struct {
		parent []int32
		until  int
	}{{mother, min(a, b)}, {father, max(a, b)}, {mother, n}} {
		for at := 0; len(list) < part.until; at++ {
			if j := part.parent[at]; !s.placed[j] {
				s.placed[j], list = true, append(list, j)
			}
		}
	}
	s.child.list = list
}

// shift moves a random task to a random place that its links allow.
func (s *Search) shift(list []int32) {
	for at, j := range list {
		s.position[j] = int32(at)
	}
	from := s.rng.IntN(len(list))
	j := list[from]
	lo, hi := 0, len(list)-1
	for _, arc := range s.c.In[j] {
		lo = max(lo, int(s.position[arc.From])+1)
	}
	for _, arc := range s.c.Out[j] {
		hi = min(hi, int(s.position[arc.To])-1)
	}
	to := lo + s.rng.IntN(hi-lo+1)
	if to < from {
		copy(list[to+1:], list[to:from])
	} else {
		copy(list[from:], list[from+1:to+1])
	}
	list[to] = j
}

func (s *Search) evaluate() {
	child := &s.child
	child.padded, child.hash = s.grid.justify(child.list), 0
	for _, start := range s.grid.start {
		child.hash = (child.hash + uint64(start)) * 0x9e3779b97f4a7c15
	}
	child.makespan, child.lateness = s.chain.price(child.list)
	if child.compare(s.leader) < 0 {
		s.leader, s.stale = child.fitness, 0
	}
	if child.compare(s.best.fitness) < 0 {
		s.best, s.improved = individual{list: append(s.best.list[:0], child.list...), fitness: child.fitness}, true
	}
}

// admit lets the child replace the worst individual, unless it repeats one.
func (s *Search) admit() {
	if len(s.population) < s.size {
		s.population, s.child = append(s.population, s.child), individual{}
		return
	}
	s.work += int64(len(s.population)) * 4
	worst := &s.population[0]
	if crowd > 0 {
		for at, j := range s.child.list {
			s.position[j] = int32(at)
		}
		for k := range s.population {
			if s.population[k].compare(worst.fitness) > 0 {
				worst = &s.population[k]
			}
		}
		if s.child.compare(worst.fitness) > 0 {
			return
		}
		near := int32(crowd * len(s.position) / 10)
		for k := range s.population {
			other := &s.population[k]
			var d int32
			for at, j := range other.list {
				x := s.position[j] - int32(at)
				if d += max(x, -x); d > near {
					break
				}
			}
			if d <= near {
				near, worst = d, other
			}
		}
		s.work += int64(len(s.population)) * 100
	} else {
		for k := range s.population {
			other := &s.population[k]
			if other.hash == s.child.hash {
				worst = other
				break
			}
			if other.compare(worst.fitness) > 0 {
				worst = other
			}
		}
	}
	if s.child.compare(worst.fitness) <= 0 {
		*worst, s.child = s.child, *worst
	}
}
