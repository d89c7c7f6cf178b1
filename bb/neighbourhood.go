package bb

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/tune"
	"github.com/anchorplan/anchorplan/project"
)

// A neighbourhoods is a large-neighbourhood search: it frees part of a solution
// and solves that part again with the engine. It also takes solutions that are
// only as good, so as to wander across plateaus.
type neighbourhoods struct {
	b    *board
	goal goal
	rng  *rand.Rand

	current *candidate
	flows   [][]flow.Handover
	// size is how many tasks each kind of neighbourhood frees. It grows while the
	// engine finishes within its allowance, and shrinks while it does not.
	size     [kinds]float64
	work     int64
	Stats    [kinds][3]int
	followed *candidate
}

// The kinds of neighbourhood.
const (
	wholeWindow = iota // every task of a short stretch
	scattered          // random tasks of a longer one
	oneResource        // the users of one resource in a longer one
	kinds
)

var allowance = int64(tune.I("ALLOW", 3_000_000))
var lnsTT = tune.I("LTT", 0)
var kindMask = tune.I("KINDS", 7)
var maxWindow = tune.I("MAXW", 150)
var sideways = tune.F("SIDE", 0.5)
var worse = tune.F("WORSE", 0)

func newNeighbourhoods(b *board, g goal, seed uint64) *neighbourhoods {
	return &neighbourhoods{b: b, goal: g, rng: rand.New(rand.NewPCG(seed, 2)), size: [kinds]float64{14, 12, 14}}
}

func (nb *neighbourhoods) run(ctx context.Context, work int64) int64 {
	best := nb.b.best.Load()
	if best == nil {
		return work
	}
	before := nb.work
	if nb.current == nil || best != nb.followed && best.cost < nb.current.cost {
		nb.adopt(ctx, best)
	}
	nb.followed = best
	for nb.work-before < work && ctx.Err() == nil && nb.b.nodesLeft() > 0 {
		nb.try(ctx)
	}
	return nb.work - before
}

// adopt moves to another worker's solution.
func (nb *neighbourhoods) adopt(ctx context.Context, c *candidate) {
	nb.current, nb.flows = nb.goal.evaluate(c.Solution), make([][]flow.Handover, len(nb.goal.c.Capacity))
	if len(nb.flows) > 0 {
		order, router, list := flow.Closure(c.graph), flow.NewRouter(nb.goal.c), nb.list(nb.current.times.Baseline)
		for k := 0; k < len(nb.flows) && ctx.Err() == nil; k++ {
			router.Route(order, list, k, nil)
			nb.flows[k] = router.Flow(nil)
		}
	}
	nb.work += 5 * nb.goal.evaluationWork(c.Solution)
}

// list returns a topological order of the current solution that follows a time.
func (nb *neighbourhoods) list(time func(j int) int64) []int {
	g := nb.current.graph
	key := make([]int64, nb.goal.c.Len())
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
	cur, kind := nb.current, nb.rng.IntN(kinds)
	for kindMask>>kind&1 == 0 {
		kind = nb.rng.IntN(kinds)
	}
	deadline, level := nb.goal.deadline, nb.rng.Float64() < sideways
	if !nb.goal.anchoring {
		if deadline = cur.cost; !level {
			deadline -= 1 + nb.rng.Int64N(1+cur.cost/int64(4*nb.goal.c.Len()))
		}
	}
	late := cur.graph.Latest(nb.goal.budget, deadline, func(j int, _ int64) bool { return cur.Anchored != nil && cur.Anchored[j] })
	share := nb.rng.Int64N(5)
	w := nb.choose(kind, nb.list(func(j int) int64 { return share*cur.times.WorstStart(j) + (4-share)*late.Start(j, 0) }))
	st := style{Config: engine.Config{Decay: 0.95, RestartUnit: 100, SavePhase: true}, timetable: lnsTT > 0 || nb.goal.budget == 0, bounds: lnsTT > 1}
	m := w.model(ctx, st, deadline, cur.times, late)
	if m == nil {
		return
	}
	m.rng = nb.rng
	inner, anchored, finished := nb.solve(w, m, level)
	if finished {
		nb.size[kind] = min(nb.size[kind]*1.02, float64(maxWindow))
	} else {
		nb.size[kind] = max(nb.size[kind]/1.04, 4)
	}
	nb.b.nodes.Add(m.s.Decisions())
	nb.work += m.s.Work() + int64(m.s.Vars())*400 + nb.goal.evaluationWork(cur.Solution)
	nb.Stats[kind][0]++
	if inner == nil {
		return
	}
	flows := w.paste(nb.flows, inner)
	solution := Solution{sequenceOf(flows), anchored}
	nb.work += 2 * nb.goal.evaluationWork(solution)
	if next := nb.goal.evaluate(solution); next != nil && next.cost <= cur.cost+int64(worse*100) {
		nb.Stats[kind][1]++
		if nb.current, nb.flows = next, flows; next.cost < nb.b.cost() {
			nb.Stats[kind][2]++
			nb.b.offer(nb.b.evaluate(solution))
		}
	}
}

// choose cuts a random window from the list, and frees some of its tasks.
func (nb *neighbourhoods) choose(kind int, list []int) *window {
	count := min(int(nb.size[kind]), len(list))
	length := count
	if kind != wholeWindow {
		length = min(count*(2+nb.rng.IntN(5)), maxWindow, len(list))
	}
	from := min(max(nb.rng.IntN(len(list))-length/2, 0), len(list)-length)
	w := cutWindow(&nb.goal, nb.flows, list, from, from+length)
	picks := nb.rng.Perm(length)
	if kind == oneResource && len(nb.flows) > 0 {
		resource := nb.rng.IntN(len(nb.flows))
		amount := func(j int) int64 {
			if at := slices.IndexFunc(w.c.Uses[j], func(u project.Use) bool { return u.Resource == resource }); at >= 0 {
				return w.c.Uses[j][at].Amount
			}
			return 0
		}
		slices.SortStableFunc(picks, func(i, j int) int { return cmp.Compare(amount(j), amount(i)) })
	}
	free := make([]bool, length)
	for _, j := range picks[:count] {
		free[j] = true
	}
	w.freeze(nb.current.graph, free)
	return w
}

// solve returns the flows of the best solution of a window that it finds, or nil,
// and the anchored set of the whole. With level set, one as good as the present
// will do. It also reports whether the search came to its end.
func (nb *neighbourhoods) solve(w *window, m *model, level bool) (inner [][]flow.Handover, anchored []bool, finished bool) {
	anchored = slices.Clone(nb.current.Anchored)
	weight := func() (total int64) {
		for at, j := range w.tasks {
			total += w.c.Weight[at] * boolValue(anchored[j])
		}
		return total
	}
	if m.anchoring {
		give := boolValue(level)
		if level && nb.rng.Float64() < worse && nb.current.cost <= nb.b.cost() {
			give++
		}
		m.s.AddClause(m.costAtMost(-weight() - 1 + give))
	}
	m.lean(w, nb.current)
	limits := engine.Limits{Work: m.s.Work() + allowance*int64(4+m.budget)/7, Decisions: nb.b.nodesLeft()}
	for {
		switch m.solve(limits) {
		case engine.Restarted:
		case engine.Leaf:
			if inner = m.handovers(); !m.anchoring {
				return inner, nil, true
			}
			for at, is := range m.anchored() {
				if w.roles[at] == inside {
					anchored[w.tasks[at]] = is
				}
			}
			m.s.AddClause(m.costAtMost(-weight() - 1))
		case engine.Unsat:
			return inner, anchored, true
		default:
			return inner, anchored, false
		}
	}
}

var noise = tune.F("NOISEL", 1)

// lean makes the search of a window start near the solution that it was cut from.
func (m *model) lean(w *window, c *candidate) {
	m.when = make([]float64, len(w.tasks))
	scale := m.rng.Float64() * noise * 2
	for at, j := range w.tasks {
		m.when[at] = float64(c.times.Start(j, m.budget/2)) + scale*m.rng.NormFloat64()*float64(m.c.Duration[at])
		if h := m.anchor[at]; h != 0 {
			m.s.Prefer(h.Var(), m.rng.Float64()*tune.F("HPREF", 1))
		}
	}
	for _, p := range m.pairs {
		m.hintPair(p)
	}
}
