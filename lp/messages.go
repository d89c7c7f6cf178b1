package lp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
)

// The simplex is too slow for the anchor bound of a large project. Message passing needs only passes
// over the hops, and has a valid bound after each.
//
// Let B start at 2, or at 3 if anchored, and C at 4, or at 5 if anchored. Apart, each picks its
// anchor, for a bound of 2. But a hop of length 2 and buffer 1 leads from B to C. Its message tells C
// that an anchor at 5 costs B its own, and the bound falls to 1.

// A mesh bounds the anchored weight of a project of any size by Lagrangian
// multipliers on the hops.
//
// Each task picks a baseline start from its window, and whether it is anchored there.
// A hop rules out some pairs of picks at its two ends. Its multipliers, a message, move
// worth between the picks of one end and the other. Whatever the messages are, the
// best pick of each task and each hop add up to a bound. They are improved by
// sequential tree-reweighted message passing (Kolmogorov, 2006), in whole numbers, so
// every pass proves its own bound.
//
// That solves each path exactly, where a path row only bounds it by a linear function.
type mesh struct {
	*anchorBounder
	nodes []node
	edges []edge
	scale int64 // of a weight

	// The chain rows are priced into the worth of being anchored.
	chains []row
	prices []float64
	worth  []int64 // by variable, scaled
	picked []bool  // by variable: whether its best pick was anchored

	unanchored, anchored, best, bestAnchored []int64 // scratch, by step of a window
}

// A node is a task. Its window is divided into steps of 1<<shift ticks, each of which
// stands for whichever of its times suits a hop best.
type node struct {
	first int64
	shift uint8
	steps int
	// The task may be anchored from step anchorFrom up to anchorTo.
	anchorFrom, anchorTo int
	in, out              []int32
}

// An edge is a hop with the message that was last sent along it. Forwards it holds one
// number for each step of the later task, and then one for each with an anchor.
// Backwards it holds one for each step of the earlier task.
type edge struct {
	from, to       int32
	length, buffer int64
	message        []int32
}

const (
	// weightUnits is about what the heaviest task is worth in a message.
	weightUnits = 1 << 14
	// leastMessage is where messages are cut off. Raising one keeps the bound.
	leastMessage = -1 << 30
	// maxMessageWords caps the memory, and the work of a pass, by coarser steps.
	maxMessageWords = 6 << 20
	maxSteps        = 512
	minSteps        = 8
	// The passes end when this many in a row have not gained a tenth of the heaviest task.
	stalePasses = 12
)

// minMeshTasks is the size up to which the tree gains more from the time.
const minMeshTasks = 40

func (b *anchorBounder) relaxByMessages(chains []multiple, maxWords int) {
	if into := b.findHops(maxHopLinks, maxHopTasks); into != nil {
		if w := b.newMesh(into, chains, maxWords); w != nil {
			w.improve()
		}
	}
}

// newMesh returns nil if there are too many hops even for the coarsest steps.
func (b *anchorBounder) newMesh(into [][]hop, chains []multiple, maxWords int) *mesh {
	w := &mesh{
		anchorBounder: b, nodes: make([]node, b.c.Len()), scale: max(1, weightUnits/slices.Max(b.value)),
		worth: make([]int64, len(b.value)), picked: make([]bool, len(b.value)),
		unanchored: make([]int64, maxSteps), anchored: make([]int64, maxSteps),
		best: make([]int64, maxSteps), bestAnchored: make([]int64, maxSteps),
	}
	for _, chain := range chains {
		w.chains = append(w.chains, chain.row)
		w.prices = append(w.prices, chain.times)
	}
	for j, hops := range into {
		for _, h := range hops {
			if b.c.MustAnchor[j] {
				h.length, h.buffer = h.length+h.buffer, 0
			}
			w.nodes[h.from].out = append(w.nodes[h.from].out, int32(len(w.edges)))
			w.nodes[j].in = append(w.nodes[j].in, int32(len(w.edges)))
			w.edges = append(w.edges, edge{from: int32(h.from), to: int32(j), length: h.length, buffer: h.buffer})
		}
	}
	// An anchored set that fits does so with its earliest baseline under the links alone,
	// which is no later than the starts when every task overruns.
	latest := layered.Links(b.exact.Overrun()).Earliest(0, nil)
	for steps := maxSteps; steps >= minSteps; steps /= 2 {
		for j := range w.nodes {
			w.divide(j, min(b.latest.Start(j, 0), latest.WorstStart(j)), steps)
		}
		if words := w.words(); words <= maxWords {
			store := make([]int32, words)
			for k := range w.edges {
				size := w.messageSize(&w.edges[k])
				w.edges[k].message, store = store[:size], store[size:]
			}
			return w
		}
	}
	return nil
}

// divide gives task j a window up to the last time, in at most so many steps.
func (w *mesh) divide(j int, last int64, steps int) {
	v := &w.nodes[j]
	v.first = w.earliest.Baseline(j)
	width := max(0, last-v.first)
	v.shift = uint8(bits.Len64(uint64(width / int64(steps))))
	v.steps = int(width>>v.shift) + 1
	v.anchorFrom = 0
	v.anchorTo = 0
	if w.variable[j] >= 0 {
		v.anchorFrom, v.anchorTo = v.stepOf(w.earliest.WorstStart(j)), v.stepOf(w.c.AnchorLimit(j))+1
	}
}

// stepOf returns the step that holds a time, or the nearest.
func (v *node) stepOf(time int64) int {
	return int(min(max(time-v.first, 0)>>v.shift, int64(v.steps-1)))
}

func (w *mesh) messageSize(e *edge) int {
	to := &w.nodes[e.to]
	return max(w.nodes[e.from].steps, to.steps+to.anchorTo-to.anchorFrom)
}

func (w *mesh) words() (words int) {
	for k := range w.edges {
		words += w.messageSize(&w.edges[k])
	}
	return words
}

// improve passes messages to and fro for as long as the bound falls.
func (w *mesh) improve() {
	gain := slices.Max(w.value) * w.scale / 10
	lowest := int64(math.MaxInt64)
	for round, stale := 0, 0; stale < stalePasses && !w.done(); round++ {
		credit := w.price()
		forwards, ok := w.pass(true)
		backwards, finished := w.pass(false)
		if !ok || !finished {
			return
		}
		total := credit + min(forwards, backwards)
		w.bound = min(w.bound, w.fixed+max(0, total)/w.scale)
		stale++
		if total < lowest-gain {
			lowest = total
			stale = 0
		}
		w.adjustPrices(round)
	}
}

// price sets the worth of each anchor, less what it takes of the chain rows, and returns
// what their limits are worth. It rounds so that the two together lose nothing.
func (w *mesh) price() (credit int64) {
	const fraction = 40 // binary places of a price
	for v, weight := range w.value {
		w.worth[v] = weight * w.scale
	}
	for k, chain := range w.chains {
		scaled := math.Ldexp(w.prices[k]*float64(w.scale), fraction)
		if !(scaled > 0 && scaled < 1<<62) {
			continue
		}
		var limit wide
		limit.add(int64(scaled), chain.limit)
		if limit.hi >= 1<<(fraction-14) { // beyond 2⁵⁰, which is more than all tasks are worth
			continue
		}
		_, worth := limit.divide(1 << fraction)
		credit += worth
		for _, t := range chain.terms {
			var cost wide
			cost.add(int64(scaled), min(t.value, chain.limit))
			lost, _ := cost.divide(1 << fraction)
			w.worth[t.index] = max(0, w.worth[t.index]-lost)
		}
	}
	return credit
}

// adjustPrices makes a subgradient step: a row that the best picks break rises in price.
func (w *mesh) adjustPrices(round int) {
	for k, chain := range w.chains {
		var used float64
		for _, t := range chain.terms {
			if w.picked[t.index] {
				used += float64(t.value)
			}
		}
		excess := used/float64(chain.limit+1) - 1
		w.prices[k] *= math.Exp(min(max(2*excess, -0.5), 0.5) / (1 + float64(round)/20))
	}
}

// pass visits the tasks in one direction, and sends a message along each hop that leads
// on. It returns the bound that this proves, and false if the work ran out.
func (w *mesh) pass(forwards bool) (total int64, ok bool) {
	order := w.c.Order
	for at := range order {
		j := order[at]
		if !forwards {
			j = order[len(order)-1-at]
		}
		v := &w.nodes[j]
		total += w.gather(j)
		onward := v.out
		if forwards {
			w.mergePicks(v)
		} else {
			onward = v.in
		}
		for _, k := range onward {
			if forwards {
				total += w.sendForwards(&w.edges[k])
			} else {
				total += w.sendBackwards(&w.edges[k])
			}
		}
		if !w.work.spend((2 + len(v.in) + len(v.out)) * (10 + 2*v.steps)) {
			return 0, false
		}
	}
	return total, true
}

// gather adds up the worth of each pick of task j, and returns the best. It leaves in
// unanchored and anchored each hop's share of what the picks fall short of that, rounded up.
//
// Before the first pass, all messages are 0 and so may be read in either direction.
func (w *mesh) gather(j int) int64 {
	v := &w.nodes[j]
	unanchored, anchored := w.unanchored[:v.steps], w.anchored[v.anchorFrom:v.anchorTo]
	clear(unanchored)
	for _, k := range v.out {
		add(unanchored, w.edges[k].message)
	}
	for at := range anchored {
		anchored[at] = unanchored[v.anchorFrom+at] + w.worth[w.variable[j]]
	}
	for _, k := range v.in {
		add(unanchored, w.edges[k].message)
		add(anchored, w.edges[k].message[v.steps:])
	}
	best := slices.Max(unanchored)
	if len(anchored) > 0 {
		withAnchor := slices.Max(anchored)
		w.picked[w.variable[j]] = withAnchor > best
		best = max(best, withAnchor)
	}
	const places = 20
	share := int64(1<<places) / int64(max(len(v.in), len(v.out), 1))
	for _, picks := range [...][]int64{unanchored, anchored} {
		for at, worth := range picks {
			picks[at] = -(min(best-worth, 1<<40) * share >> places)
		}
	}
	return best
}

// mergePicks leaves in anchored the better of the two picks at each step, which is all that
// the hops out of a task depend on.
func (w *mesh) mergePicks(v *node) {
	for at, worth := range w.unanchored[:v.steps] {
		if v.anchorFrom <= at && at < v.anchorTo {
			worth = max(worth, w.anchored[at])
		}
		w.anchored[at] = worth
	}
}

func add(sums []int64, message []int32) {
	for at, worth := range message[:len(sums)] {
		sums[at] += int64(worth)
	}
}

// sendForwards tells the later task of a hop the most that each of its picks leaves the
// earlier one. It takes the greatest of those out of the message, and returns it.
func (w *mesh) sendForwards(e *edge) int64 {
	from, to := &w.nodes[e.from], &w.nodes[e.to]
	best := w.best[:from.steps]
	most := int64(math.MinInt64)
	message := e.message[:len(best)]
	either := w.anchored[:len(best)]
	for at := range best {
		most = max(most, either[at]-int64(message[at]))
		best[at] = most
	}
	end := to.first + 1<<to.shift - 1 - e.length // of the first step, less the hop
	most = best[from.stepOf(end+int64(to.steps-1)<<to.shift)]
	from.sample(e.message[:to.steps], best, end, to.shift, most)
	from.sample(e.message[to.steps:][:to.anchorTo-to.anchorFrom], best, end+int64(to.anchorFrom)<<to.shift-e.buffer, to.shift, most)
	return most
}

// sample fills a message with what some worths, by step of v, are at a time and at every
// 1<<shift ticks after it, less the greatest.
func (v *node) sample(message []int32, worths []int64, time int64, shift uint8, greatest int64) {
	offset := time - v.first
	step := int64(1) << shift
	last := int64(len(worths) - 1)
	for at := range message {
		message[at] = int32(max(worths[min(max(offset>>(v.shift&63), 0), last)]-greatest, leastMessage))
		offset += step
	}
}

// sendBackwards is the mirror image of sendForwards.
func (w *mesh) sendBackwards(e *edge) int64 {
	from, to := &w.nodes[e.from], &w.nodes[e.to]
	unanchored, anchored := w.best[:to.steps], w.bestAnchored[:to.anchorTo]
	most := int64(math.MinInt64)
	message := e.message[:len(unanchored)]
	picks := w.unanchored[:len(unanchored)]
	for at := len(unanchored) - 1; at >= 0; at-- {
		most = max(most, picks[at]-int64(message[at]))
		unanchored[at] = most
	}
	most = math.MinInt64
	for at := len(anchored) - 1; at >= 0; at-- {
		if at >= to.anchorFrom {
			most = max(most, w.anchored[at]-int64(e.message[to.steps+at-to.anchorFrom]))
		}
		anchored[at] = most
	}
	offset := from.first + e.length - to.first
	step := int64(1) << from.shift
	last := int64(len(unanchored) - 1)
	for at := range e.message[:from.steps] {
		worth := unanchored[min(max(offset>>(to.shift&63), 0), last)]
		if buffered := max((offset+e.buffer)>>(to.shift&63), 0); buffered < int64(len(anchored)) {
			worth = max(worth, anchored[buffered])
		}
		if at == 0 {
			most = worth
		}
		e.message[at] = int32(max(worth-most, leastMessage))
		offset += step
	}
	return most
}
