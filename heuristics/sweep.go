package heuristics

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Breeding and windows stall on hundreds of tasks: the one starts afresh with each child, and the
// other cannot move slack across a window's edges. A sweep improves the whole plan in each pass. It
// adapts the forward-backward scheduling of Li and Willis (1992), and prices each anchor by the slack
// that it uses up.
//
// Let A, B and C follow each other and take 2 each, and let one of them overrun by 1. The worst case
// is 7, so a deadline of 8 leaves a slack of 1. Anchoring A uses none of it. Anchoring B uses it all,
// since B then waits for an overrun of A and another can still follow.

// A Sweep seeks the greatest anchored weight within a deadline, on a project of any size.
// It places all the tasks of a plan anew, forwards and backwards in turn. That is
// forward-backward improvement in the layered graph, done on the flow of the resources, so
// no pass ever misses the deadline or a due time.
//
// Passes come in cycles of growing length. A cycle first gives up costly anchors and takes
// only cheap ones, and in the end takes all that fit.
type Sweep struct {
	*sweeper
	loaded bool

	// scale is a typical overrun.
	scale float64
	// unitCost is, by task, the price of each tick of slack that its anchor uses up. It rises with the
	// task's demands and falls with its weight. An average task pays 1 for a typical overrun.
	unitCost []float64

	maxUrgency float64

	passes, length int // of the present cycle
	next           int // the length of the one after it
	// An anchor is taken below about this price, and the costliest are given up with this chance.
	threshold, shedding float64
	// bufferShare is the part of a price that counts the anchor's whole buffer, and not just
	// the slack lost. It favours unbroken runs of anchors, which need time to grow.
	bufferShare float64

	reported   int64 // the weight of the best plan so far
	unreported int   // passes since then
}

// The settings of a pass come from the benchmarks. Times are in typical overruns.
const (
	// A low urgency packs scarce resources best, and a higher one serves tight links.
	packingUrgency, pressingUrgency = 0.25, 0.6
	maxNoise                        = 0.5
	// A cycle's greediness is greedinessScale·√(tasks / passes). Its threshold starts at that, and its
	// chance of giving an anchor up at sheddingScale times that, each within the limits below.
	greedinessScale            = 0.3
	sheddingScale              = 0.7
	minThreshold, maxThreshold = 0.3, 2
	minShedding, maxShedding   = 0.2, 0.8
	thresholdRise              = 8
	maxBufferShare             = 0.5
	// loadShare is the part of an anchor's price that grows with the task's demands.
	loadShare = 0.3
	// ampleSlack is the slack that halves a price.
	ampleSlack = 4
	// lastPasses is the share of a cycle in which every anchor that fits is taken.
	lastPasses = 0.03
	// reportEvery is the passes between two plans, which cost the caller about one each.
	reportEvery = 8
	firstCycle  = 2 // cycles are even, so that each ends with a pass forwards
)

// NewSweep returns a Sweep whose memory, and the time of a pass, grow with the budget. The
// project must have no Modes. The same seed and the same calls give the same results. Odd and even seeds differ in style,
// and end their cycles at different times.
func NewSweep(c *project.Compiled, budget int, deadline int64, seed uint64) *Sweep {
	s := &Sweep{sweeper: newSweeper(c, budget, rand.New(rand.NewPCG(seed, 3))), length: firstCycle, next: (2 + int(seed%2)) * firstCycle}
	s.deadline = min(deadline, c.Horizon)
	s.wants = s.wantsAnchor
	s.unitCost = make([]float64, c.Len())
	s.maxUrgency = [...]float64{packingUrgency, pressingUrgency}[seed%2]
	var uncertain float64
	for j, deviation := range c.Deviation {
		if deviation > 0 {
			uncertain++
			s.scale += float64(c.Dated.Line(j).Typical(deviation))
		}
	}
	s.scale = max(s.scale/max(uncertain, 1), 1)
	var tasks, load, logWeight float64
	for j, weight := range c.Weight {
		for _, use := range c.Uses[j] {
			s.unitCost[j] += float64(use.Amount) / float64(c.Capacity[use.Resource])
		}
		if weight > 0 {
			tasks++
			load += s.unitCost[j]
			logWeight += math.Log(float64(weight))
		}
	}
	for j, weight := range c.Weight {
		demands := 1 - loadShare + loadShare*s.unitCost[j]*tasks/max(load, 1e-9)
		s.unitCost[j] = demands * math.Exp(logWeight/max(tasks, 1)) / float64(max(weight, 1)) / s.scale
	}
	return s
}

// Switch moves to the same project in other modes, between two cycles. Start must follow.
func (s *Sweep) Switch(c *project.Compiled) {
	deadline := s.deadline
	s.sweeper = newSweeper(c, s.layers-1, s.rng)
	s.deadline = deadline
	s.wants = s.wantsAnchor
	s.loaded = false
}

// Start moves to a plan that keeps the due times and the deadline. Its flows, by
// resource, must run forwards in g. A nil slice anchors only what must be.
func (s *Sweep) Start(g *layered.Graph, flows [][]flow.Handover, anchored []bool) {
	s.load(g, flows, anchored)
	s.loaded = true
	s.passes = 0
	s.reported = s.weight
}

// Settled reports whether the sweep is between two cycles, where Start loses nothing.
func (s *Sweep) Settled() bool { return s.passes == 0 }

// Run makes one pass, after Start. It returns a solution if it has one that is better than
// all since then, and the work spent, in rough nanoseconds. Once ctx has ended a pass,
// only Start can go on.
func (s *Sweep) Run(ctx context.Context) (*Found, int64) {
	if !s.loaded {
		return nil, 0
	}
	s.prepare()
	s.loaded = s.sweep(ctx)
	s.passes++
	s.unreported++
	if s.passes == s.length {
		s.passes = 0
		s.length = s.next
		s.next = 2 * s.next
	}
	var found *Found
	due := s.passes == 0 || s.unreported >= reportEvery
	if s.loaded && due && s.facing == forwards && s.weight > s.reported {
		found = s.solution()
		s.reported = s.weight
		s.unreported = 0
	}
	spent := s.work
	s.work = 0
	return found, spent
}

// prepare sets the priorities and the prices of the next pass. A long cycle has many
// chances at each anchor, so it is choosier. A large project must be greedier: the slack
// that a pass leaves unused seldom survives the rest of it.
func (s *Sweep) prepare() {
	s.urgency = s.maxUrgency * s.rng.Float64()
	s.noise = maxNoise * s.rng.Float64() * s.scale * float64(s.layers)

	progress := float64(s.passes+1) / float64(s.length)
	greediness := greedinessScale * math.Sqrt(float64(s.pool)/float64(s.length))
	s.threshold = min(max(greediness, minThreshold), maxThreshold) * (1 + thresholdRise*progress*progress*progress)
	s.shedding = min(max(sheddingScale*greediness, minShedding), maxShedding) * (1 - progress)
	s.bufferShare = maxBufferShare * min(max(2*(1-greediness/minThreshold), 0), 1)
	if progress > 1-lastPasses {
		s.threshold = math.Inf(1)
		s.shedding = 0
	}
}

// wantsAnchor decides on the anchor of a task that has just run without one.
func (s *Sweep) wantsAnchor(j int32) bool {
	slack, lost := s.slackAround(j)
	buffer := s.unanchoredNow[s.layers-1] - s.unanchoredNow[0]
	price := (float64(lost) + s.bufferShare*float64(buffer-lost)) * s.unitCost[j] * 2 / (1 + float64(max(slack, 0))/s.scale/ampleSlack)
	switch {
	case price == 0:
		return true
	case s.anchored[j]:
		chance := s.rng.Float64()
		return chance >= s.shedding || chance >= s.shedding*(1-math.Exp(-price*price/4))
	}
	return price <= s.threshold*(1+s.rng.ExpFloat64())/2
}
