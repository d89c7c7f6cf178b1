package bb

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
)

// On a large project a tree never gets back to its early decisions. Large-neighbourhood search (Shaw,
// 1998) keeps most of a solution and solves the rest exactly, many times over.
//
// Let one crew do A, B and C in that order, in 2, 3 and 1 days, and let C be followed by 4 days of
// curing: 10 days without overruns. A neighbourhood that frees B and C finds the order A, C, B, which
// takes 7.

// A neighbourhoods is a large-neighbourhood search: it frees part of a solution
// and solves that part again with the engine. It also takes solutions that are
// only as good, and now and then a little worse, so as to wander across plateaus.
type neighbourhoods struct {
	b    *board
	goal goal
	rng  *rand.Rand

	current  *candidate
	flows    [][]flow.Handover
	followed *candidate // the incumbent when last seen
	// size is how many tasks each kind of neighbourhood frees. It grows while the
	// engine finishes within its allowance, and shrinks while it does not.
	size [kinds]float64
	work int64
}

// The kinds of neighbourhood.
const (
	wholeWindow = iota // every task of a short stretch
	scattered          // random tasks of a longer one
	oneResource        // the heaviest users of one resource in a longer one
	kinds
)

const (
	minFreed  = 4
	maxWindow = 150
)

func newNeighbourhoods(b *board, g goal, seed uint64) *neighbourhoods {
	return &neighbourhoods{b: b, goal: g, rng: rand.New(rand.NewPCG(seed, 2)), size: [kinds]float64{16, 12, 12}}
}

// run needs an incumbent.
func (nb *neighbourhoods) run(ctx context.Context, work int64) int64 {
	before := nb.work
	if best := nb.b.best.Load(); best != nb.followed {
		nb.followed = best
		if nb.current == nil || best.cost < nb.current.cost {
			nb.adopt(ctx, best)
		}
	}
	for nb.work-before < work && ctx.Err() == nil && nb.b.nodesLeft() > 0 {
		nb.try(ctx)
	}
	return nb.work - before
}

// adopt moves to a solution found elsewhere.
func (nb *neighbourhoods) adopt(ctx context.Context, c *candidate) {
	nb.current = c
	nb.flows = nb.goal.route(ctx, c)
	if nb.goal.c != nb.b.c {
		nb.current = nb.goal.evaluate(c.Solution)
	}
	nb.work += nb.goal.routingWork(c)
}

// inOrderOf returns a topological order of g that follows a time.
func inOrderOf(g *layered.Graph, time func(j int) int64) []int {
	key := make([]int64, len(g.Order()))
	for _, j := range g.Order() {
		key[j] = time(j)
		for _, arc := range g.In(j) {
			key[j] = max(key[j], key[arc.From])
		}
	}
	list := slices.Clone(g.Order())
	slices.SortStableFunc(list, func(i, j int) int { return cmp.Compare(key[i], key[j]) })
	return list
}

// try solves one neighbourhood.
func (nb *neighbourhoods) try(ctx context.Context) {
	cur := nb.current
	kind := nb.rng.IntN(kinds)
	deadline, concession := nb.aim()
	late := cur.graph.Latest(nb.goal.budget, deadline, func(j int, _ int64) bool { return cur.Anchored != nil && cur.Anchored[j] })
	earliness := nb.rng.Int64N(5)
	w := nb.choose(kind, inOrderOf(cur.graph, func(j int) int64 { return earliness*cur.times.WorstStart(j) + (4-earliness)*late.Start(j, 0) }))
	m := w.model(ctx, deadline, cur.times, late)
	if m == nil {
		nb.work += nb.goal.evaluationWork(cur.Solution)
		return
	}
	w.lean(m, cur, nb.rng)
	found, finished := w.solve(m, cur.Solution, concession, nb.b.nodesLeft())
	if finished {
		nb.size[kind] = min(nb.size[kind]*1.02, maxWindow)
	} else {
		nb.size[kind] = max(nb.size[kind]/1.04, minFreed)
	}
	nb.b.nodes.Add(m.s.Decisions())
	nb.work += 2*m.s.Work() + int64(m.s.Vars())*400 + nb.goal.evaluationWork(cur.Solution)
	if found.flows != nil {
		nb.move(solutionOf(w.paste(nb.flows, found.flows), found.Anchored, found.Modes))
	}
}

// aim picks the deadline of a neighbourhood, and by how much its anchored weight
// may fall short of an improvement.
func (nb *neighbourhoods) aim() (deadline, concession int64) {
	cost := nb.current.cost
	level := nb.rng.IntN(2) == 0
	switch {
	case !nb.goal.anchoring && level:
		return cost, 0
	case !nb.goal.anchoring:
		return cost - 1 - nb.rng.Int64N(1+cost/int64(4*nb.goal.c.Len())), 0
	case level && cost <= nb.b.cost() && nb.rng.IntN(4) == 0:
		return nb.goal.deadline, 2
	}
	return nb.goal.deadline, boolValue(level)
}

func (nb *neighbourhoods) move(solution Solution) {
	nb.work += 2 * nb.goal.evaluationWork(solution)
	next := nb.goal.evaluate(solution)
	if next == nil || next.cost > nb.current.cost+boolValue(nb.goal.anchoring && nb.current.cost <= nb.b.cost()) {
		return
	}
	nb.current = next
	nb.flows = solution.flows
	if next.cost < nb.b.cost() {
		if nb.goal.c != nb.b.c {
			next = nb.b.evaluate(solution)
		}
		nb.b.offer(next)
	}
}

// choose cuts a random window from the list, and frees some of its tasks.
func (nb *neighbourhoods) choose(kind int, list []int) *window {
	count := min(int(nb.size[kind]), len(list))
	length := count
	if kind != wholeWindow {
		length = min(count*(2+nb.rng.IntN(5)), maxWindow, len(list))
	}
	from := min(max(nb.centre(list)-length/2, 0), len(list)-length)
	inside := list[from : from+length]
	picks := nb.rng.Perm(length)
	if kind == oneResource && len(nb.flows) > 0 {
		resource, uses := nb.rng.IntN(len(nb.flows)), nb.current.graph.Project().Uses
		amount := func(at int) int64 { return recast.Amount(uses[inside[at]], resource) }
		slices.SortStableFunc(picks, func(i, j int) int { return cmp.Compare(amount(j), amount(i)) })
	}
	free, modes := make([]bool, length), slices.Clone(nb.current.Modes)
	for _, at := range picks[:count] {
		free[at] = true
		if j := inside[at]; nb.goal.c.ModesOf(j) != nil && !recast.HasArcByMode(nb.goal.c.In[j]) { // such an arc may come from outside
			modes[j] = recast.Open
		}
	}
	whole := nb.goal
	whole.c = recast.Fix(whole.c, modes)
	w := cutWindow(&whole, nb.flows, list, from, from+length)
	w.freeze(nb.current.graph, free)
	return w
}

// centre picks the middle of a window. Anchors grow most easily beside others, so
// it often picks a place where the list changes between anchored and not.
func (nb *neighbourhoods) centre(list []int) int {
	at := nb.rng.IntN(len(list))
	anchored := nb.current.Anchored
	if anchored == nil || nb.rng.IntN(3) == 0 {
		return at
	}
	for range len(list) {
		if at > 0 && anchored[list[at]] != anchored[list[at-1]] {
			break
		}
		at = nb.rng.IntN(len(list))
	}
	return at
}
