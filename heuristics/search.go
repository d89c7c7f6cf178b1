package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The genetic search finds good sequences where a tree is too slow to. It follows the activity-list
// algorithm of Hartmann (1998), but judges a list by its worst case, which the nominal makespan does
// not predict.
//
// Let A and B take 4 each and be able to overrun by 3 and by 0, on two machines, and let C take 2 on
// either. Whichever C follows, the nominal makespan is 6. With one overrun, the worst case is 9 if it
// follows A and 7 if it follows B.

// A Search is a steady-state genetic algorithm over orders of the tasks.
//
// Each child is scheduled serially with padded durations, tightened by a
// backward and a forward pass, and then chained into a sequence, whose worst case
// is its fitness. When the population stops improving, a larger one replaces it.
type Search struct {
	// Lists and the grid deal with c, which has no calendars or periods. It stands in
	// for exact, in which sequences are priced.
	c, exact *project.Compiled
	budget   int
	aim      *anchorAim // nil unless the search is for anchored weight
	grid     *grid
	chain    *chainer
	rng      *rand.Rand
	work     int64

	// urgency orders the first lists, and spread is the noise added to it.
	urgency []float64
	spread  float64

	population []individual
	size       int // of a full population
	leader     fitness
	stale      int // children since the leader improved

	child    individual
	placed   []bool
	position []int32

	best  fitness
	found *Found // since the last Run
}

// Found is a solution that keeps the due times, and the deadline if there is one.
type Found struct {
	// Sequence may list arcs that others imply.
	Sequence []project.Pair
	// Anchored is nil in a search for the least makespan.
	Anchored []bool
	// Flows holds the handovers of each resource.
	Flows [][]flow.Handover
}

type individual struct {
	list     []int32 // a topological order of the links
	buffered []bool
	fitness
}

type fitness struct {
	lateness, weight, makespan int64
	padded                     int32 // the makespan on the grid breaks ties
}

// compare is negative if f is the better.
func (f fitness) compare(other fitness) int {
	switch {
	case f.lateness != other.lateness:
		return cmp.Compare(f.lateness, other.lateness)
	case f.weight != other.weight:
		return cmp.Compare(other.weight, f.weight)
	case f.makespan != other.makespan:
		return cmp.Compare(f.makespan, other.makespan)
	}
	return cmp.Compare(f.padded, other.padded)
}

const (
	firstPopulation    = 36
	populationGrowth   = 3
	maxPopulationTasks = 1 << 20
	// patience is the number of children for each individual that may pass without progress.
	patience  = 60
	maxShifts = 3
)

// NewSearch starts a search for the least worst-case makespan. The same seed and
// the same calls give the same results.
func NewSearch(c *project.Compiled, budget int, seed uint64) *Search {
	return newSearch(c, budget, seed, false)
}

// newSearch makes room on the grid for whole overruns, if tasks are to get buffers.
func newSearch(exact *project.Compiled, budget int, seed uint64, buffers bool) *Search {
	c := undated.Typical(exact)
	links := layered.Links(c)
	span := links.Earliest(0, nil).Makespan()
	n := c.Len()
	padded := pad(c, span, budget)
	unfit := fitness{lateness: math.MaxInt64}
	longest := padded
	if buffers {
		longest = c.Overrun().Duration
	}
	s := &Search{
		c: c, exact: exact, budget: budget, rng: rand.New(rand.NewPCG(seed, 1)),
		grid: newGrid(c, exact, longest), chain: newChainer(exact, budget, padded),
		urgency: make([]float64, n), spread: float64(span) * min(0.6, 100/float64(n)),
		size: min(firstPopulation, 4+20_000/n), leader: unfit, best: unfit, placed: make([]bool, n), position: make([]int32, n),
	}
	s.grid.setLengths(s.grid.lengths(padded))
	// Resources stretch the project beyond its links, so a task with a due time
	// that binds must go ahead of all that have none.
	late := links.Latest(0, 2*c.Horizon, nil)
	for j := range n {
		s.urgency[j] = float64(late.Start(j, 0)) + float64(c.Duration[j])/2
	}
	return s
}

// pad returns the durations for the grid. The worst case of a path is at most
// budget·θ plus its length with durations p + max(0, d − θ), for any θ, and
// equals it when θ is the smallest overrun that the path suffers. So θ is
// estimated from the share of a typical path that the budget covers.
func pad(c *project.Compiled, span int64, budget int) []int64 {
	padded := slices.Clone(c.Duration)
	if budget == 0 {
		return padded
	}
	length := float64(span)
	total := 1.0
	load := make([]float64, len(c.Capacity))
	for j, uses := range c.Uses {
		total += float64(c.Duration[j])
		for _, use := range uses {
			load[use.Resource] += float64(c.Duration[j]) * float64(use.Amount) / float64(c.Capacity[use.Resource])
			length = max(length, load[use.Resource])
		}
	}
	n := float64(c.Len())
	var theta int64
	if spared := 1 - float64(budget)/max(1, length/total*n); spared > 0 {
		theta = slices.Sorted(slices.Values(c.Deviation))[min(int(spared*n), c.Len()-1)]
	}
	for j, d := range c.Deviation {
		padded[j] += max(0, d-theta)
	}
	return padded
}

// Run breeds children until it has spent the given work, in rough nanoseconds, or
// ctx ends. It returns a solution if it found one better than all before, and the
// work spent.
func (s *Search) Run(ctx context.Context, work int64) (*Found, int64) {
	before := s.spent()
	s.found = nil
	for s.spent()-before < work && ctx.Err() == nil {
		s.breed(ctx)
	}
	return s.found, s.spent() - before
}

func (s *Search) spent() int64 { return s.work + s.grid.work + s.chain.work }

func (s *Search) breed(ctx context.Context) {
	if len(s.population) < s.size {
		s.sample()
	} else {
		s.cross(s.tournament(), s.tournament())
		s.mutate()
	}
	if s.aim != nil {
		s.applyBuffers()
	}
	var scheduled bool
	s.child.padded, scheduled = s.grid.justify(ctx, s.child.list)
	if !scheduled {
		return
	}
	s.evaluate(ctx)
	s.admit()
	s.stale++
	if s.stale > patience*s.size {
		s.population = s.population[:0]
		s.stale = 0
		s.leader = fitness{lateness: math.MaxInt64}
		s.size = max(s.size, min(s.size*populationGrowth, maxPopulationTasks/s.c.Len(), 1000))
	}
}

// evaluate prices the child. Reporting it takes as long again, so once ctx has ended that is done
// only for a first makespan.
func (s *Search) evaluate(ctx context.Context) {
	child := &s.child
	var anchored []bool
	limited := s.grid.hasDue || s.exact != s.c || s.c.BaselineBy != nil
	switch {
	case s.aim != nil:
		anchored = s.priceAnchors()
	case s.budget > maxChainBudget && limited: // padded durations cannot tell whether due times hold
		times := s.graph(s.chain.arcs(child.list, nil)).Earliest(s.budget, nil)
		child.makespan = times.Makespan()
		child.lateness = times.Lateness()
	default:
		child.makespan, child.lateness = s.chain.price(child.list, nil)
	}
	if child.compare(s.leader) < 0 {
		s.leader = child.fitness
		s.stale = 0
	}
	if child.lateness == 0 && child.compare(s.best) < 0 && (ctx.Err() == nil || s.aim == nil && s.best.lateness > 0) {
		flows := s.chain.flows(child.list, child.buffered)
		s.best = child.fitness
		s.found = &Found{flow.Sequence(flows), anchored, flows}
	}
}

// graph returns the graph of a chained sequence, and counts the work of using it.
func (s *Search) graph(sequence []project.Pair) *layered.Graph {
	s.work += int64(len(sequence)+3*s.c.Len()) * int64(40+8*min(s.budget, 1000))
	g, _ := layered.New(s.exact, sequence) // every arc follows the list
	return g
}
