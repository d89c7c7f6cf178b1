package heuristics

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/dag/worstcase"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A pass changes the order of the tasks without ever risking the deadline, so none is wasted on a plan
// that has to be thrown away.
//
// Let one crew do A (3 days) and then B (1 day), and let C (4 days, no crew) follow B, without
// overruns. With a deadline of 9, the pass backwards left A at 1, and the crew is reserved for it. B
// may go first, since it hands the crew on at 1: the plan then ends at 5 and not at 8. With a deadline
// of 8, A is at 0, and B has to wait for its turn.

// The two directions of time. Backwards, times are negated and the layers reversed, so
// that a task ends at its latest start, and layer g has g overruns left to come.
const (
	forwards = iota
	backwards
)

// A sweeper makes the passes of a [Sweep].
//
// During a pass, the tasks that it has placed are as early as they can be, and the others
// are still as late as the last pass left them. Every link between the two kinds fits, and
// so does every unit of a resource, which is reserved for a task that will need it. That
// proves that the pass can be finished.
//
// Tasks have their turn in the order of their limits. In its turn a task can always take
// the units reserved for it. It takes earlier ones, or jumps the queue, if the
// reservations that this breaks can be mended.
type sweeper struct {
	timing
	cut
	rng *rand.Rand

	// urgency blends a task's priority from its earliest start, at 0, to its latest, at 1.
	urgency, noise float64
	// wants says whether to anchor a task that has just run without an anchor.
	wants    func(j int32) bool
	anchored []bool
	weight   int64

	order   []int32 // in which the tasks were placed
	turns   []int32
	turnKey []int64
	waiting []int32 // by task: its links from tasks yet to be placed, or placed
	bias    []float64
	queue   []eligible // a heap

	linked, begin []int64 // of the task at hand: what its links allow, and its resources too
	work          int64
}

const placed = -1

// An eligible task has no link from a task that is yet to be placed, so it may go before its turn.
type eligible struct {
	priority float64
	task     int32
}

// The work of a pass, in rough nanoseconds.
const (
	workPerTurn        = 250
	workPerPlacement   = 60
	workPerLayer       = 12
	workPerClaim       = 250
	workPerHolder      = 3
	workPerReservation = 25
)

func newSweeper(c *project.Compiled, budget int, rng *rand.Rand) *sweeper {
	n := c.Len()
	return &sweeper{
		timing: newTiming(c, budget), cut: newCut(c), rng: rng, anchored: make([]bool, n),
		turnKey: make([]int64, n+1), waiting: make([]int32, n), bias: make([]float64, n),
		linked: make([]int64, budget+1), begin: make([]int64, budget+1),
	}
}

// load leaves the sweeper as if a pass forwards had found the plan.
func (s *sweeper) load(g *layered.Graph, flows [][]flow.Handover, anchored []bool) {
	s.facing = forwards
	s.weight = 0
	s.order = s.order[:0]
	s.loadFlows(flows)
	for _, task := range g.Order() {
		j := int32(task)
		s.ready(j, s.begin)
		for _, use := range s.uses(j) {
			for _, from := range s.givers(forwards, use.slot) {
				worstcase.Raise(s.begin, s.row(s.end, from.task), 0)
			}
		}
		s.anchored[j] = false
		s.mark(j, s.c.MustAnchor[j] || anchored != nil && anchored[j])
		s.run(j, s.begin, s.anchored[j])
		s.keep(j)
		s.turnOver(j)
		s.order = append(s.order, j)
	}
	s.work += int64(len(s.claims)+len(s.order)) * workPerPlacement
}

func (s *sweeper) mark(j int32, anchored bool) {
	switch {
	case anchored && !s.anchored[j]:
		s.weight += s.c.Weight[j]
	case !anchored && s.anchored[j]:
		s.weight -= s.c.Weight[j]
	}
	s.anchored[j] = anchored
}

// solution returns the plan of the last pass, which must have gone forwards.
func (s *sweeper) solution() *Found {
	flows := make([][]flow.Handover, len(s.holders))
	for _, j := range s.order {
		for _, use := range s.uses(j) {
			for _, from := range s.givers(forwards, use.slot) {
				if from.task == s.pool {
					from.task = flow.Pool
				}
				flows[use.resource] = append(flows[use.resource], flow.Handover{From: int(from.task), To: int(j), Amount: from.amount})
			}
		}
	}
	found := &Found{flow.Sequence(flows), slices.Clone(s.anchored), nil, flows}
	s.work += int64(len(found.Sequence)) * workPerPlacement
	return found
}

// followers returns the links that lead on from task j in the direction faced.
func (s *sweeper) followers(j int32) []project.Arc {
	if s.facing == forwards {
		return s.c.Out[j]
	}
	return s.c.In[j]
}

func otherEnd(arc project.Arc, j int32) int32 { return int32(arc.From+arc.To) - j }

// sweep turns round and places every task. If ctx ends, it reports false and leaves no plan.
func (s *sweeper) sweep(ctx context.Context) bool {
	s.facing = 1 - s.facing
	s.turnCut()
	s.lineUp()
	for at, j := range s.turns {
		if at%64 == 63 && ctx.Err() != nil {
			return false
		}
		s.takeTurn(j)
		s.turnOver(j)
	}
	return true
}

func (s *sweeper) takeTurn(j int32) {
	for s.waiting[j] != placed {
		if !s.jump(j) {
			s.place(j, inTurn)
			return
		}
	}
	s.bypass(j)
}

// lineUp gives the tasks turns in order of their limits, as far as the links and the old
// flow allow. Times alone can contradict those where durations are zero or lags negative.
func (s *sweeper) lineUp() {
	s.turns, s.order = s.order, s.turns[:0]
	s.queue = s.queue[:0]
	slices.Reverse(s.turns)
	copy(s.turnKey, s.limitKey)
	clear(s.waiting)
	for _, j := range s.turns {
		s.bias[j] = s.noise * s.rng.Float64()
		if s.waiting[j] == 0 {
			s.push(eligible{s.priority(j), j})
		}
		for _, arc := range s.followers(j) {
			k := otherEnd(arc, j)
			s.turnKey[k] = max(s.turnKey[k], s.turnKey[j])
			s.waiting[k]++
		}
		for _, use := range s.uses(j) {
			for _, to := range s.givers(1-s.facing, use.slot) {
				s.turnKey[to.task] = max(s.turnKey[to.task], s.turnKey[j])
			}
		}
	}
	slices.SortStableFunc(s.turns, func(i, j int32) int { return cmp.Compare(s.turnKey[i], s.turnKey[j]) })
	s.work += int64(len(s.turns)) * workPerTurn
}

// priority returns that of task j, lowest first, and sets s.linked and s.begin for it.
func (s *sweeper) priority(j int32) float64 {
	s.ready(j, s.linked)
	copy(s.begin, s.linked)
	s.waitForEarliest(j, s.begin)
	s.work += int64((1 + len(s.uses(j))) * s.layers * workPerLayer / 2)
	return (1-s.urgency)*float64(sum(s.begin)) + s.urgency*float64(s.limitKey[j]) + s.bias[j]
}

// jump places one task ahead of the one whose turn it is, if one has a lower priority
// and the reservations allow. If none does, s.linked and s.begin are those of the turn.
func (s *sweeper) jump(turn int32) bool {
	priority := s.priority(turn)
	tried := false
	for len(s.queue) > 0 && s.queue[0].task != turn && s.queue[0].priority < priority {
		next := s.pop()
		if s.waiting[next.task] == placed {
			continue
		}
		tried = true
		if now := s.priority(next.task); now > next.priority {
			s.push(eligible{now, next.task})
		} else if s.place(next.task, early) {
			return true
		}
	}
	if tried {
		s.priority(turn)
	}
	return false
}

// place tries to place the task at hand. It cannot fail in the task's turn, and it keeps
// an anchor that is still wanted.
func (s *sweeper) place(j int32, how taking) bool {
	wanted := s.c.MustAnchor[j]
	if !wanted && s.c.Weight[j] > 0 {
		s.run(j, s.begin, false)
		wanted = s.wants(j)
	}
	kept := wanted && s.anchored[j]
	switch {
	case wanted && s.attempt(j, true, how), !kept && s.attempt(j, false, how):
		return true
	case how == early:
		return false
	case !s.attempt(j, kept, asReserved):
		panic("heuristics: a reservation does not hold")
	}
	return true
}

func (s *sweeper) attempt(j int32, anchored bool, how taking) bool {
	s.work += int64(workPerPlacement + s.layers*workPerLayer)
	copy(s.begin, s.linked)
	if how == asReserved {
		s.waitForReserved(j, s.begin)
	} else {
		s.waitLeast(j, s.begin, anchored)
	}
	s.run(j, s.begin, anchored)
	if !s.keepsLinks(j, anchored) {
		return false
	}
	s.relax(j, s.begin, anchored)
	if !s.take(j, s.begin, how) {
		return false
	}
	s.keep(j)
	s.mark(j, anchored)
	s.order = append(s.order, j)
	s.waiting[j] = placed
	for _, arc := range s.followers(j) {
		k := otherEnd(arc, j)
		s.waiting[k]--
		if s.waiting[k] == 0 {
			s.push(eligible{s.priority(k), k})
		}
	}
	return true
}

func (s *sweeper) push(next eligible) {
	at := len(s.queue)
	s.queue = append(s.queue, next)
	for ; at > 0 && s.queue[(at-1)/2].priority > next.priority; at = (at - 1) / 2 {
		s.queue[at] = s.queue[(at-1)/2]
	}
	s.queue[at] = next
}

func (s *sweeper) pop() eligible {
	heap := s.queue
	size := len(s.queue) - 1
	top := heap[0]
	last := heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if heap[child+1].priority < heap[child].priority {
			child++
		}
		if heap[child].priority >= last.priority {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = last
	s.queue = heap[:size]
	return top
}
