package heuristics

import (
	"context"
	"slices"

	"github.com/anchorplan/anchorplan/internal/lanes"
	"github.com/anchorplan/anchorplan/project"
)

// The serial schedule generation scheme (see Kolisch, 1996) turns a list into a schedule. Unlike the
// parallel scheme it can reach an optimum from some list, so the genetic search uses it. Justification
// (Valls, Ballestín and Quintanilla, 2005) then closes gaps at the cost of two more passes.
//
// Let there be two units, and the list A (2 days, one unit), B (3 days, both), C (4 days, one). They
// start at 0, 2 and 5, and end at 9. Shifted late, A moves beside C. Shifted early again, B starts at
// 0 and the others at 3, and they end at 7.

// A grid schedules tasks of fixed length by the serial scheme. Its schedules
// only suggest an order, which a chainer then prices exactly. So it may round
// time to coarse cells, and its speed does not depend on the unit.
//
// The cell is chosen so that all the tasks together take cellsPerTask each, and the
// lags and the latest release eight times that at most. So every time fits 32 bits.
type grid struct {
	c       *project.Compiled
	cell    int64 // in ticks
	length  []int32
	due     []int32 // negative if there is none
	hasDue  bool
	forward direction
	back    direction

	menu *menu // nil without modes

	lanes.Layout
	profile [][]uint64 // by word and cell: what is free

	start, key, count []int32
	sorted            []int32
	work              int64
}

// A direction is the project read forwards, or with time reversed.
type direction struct {
	before  [][]offset
	release []int32
	periods []booking
}

// A booking is the need of a period, from one cell up to another.
type booking struct {
	lanes.Need
	from, to int32
}

// An offset makes a task start at least gap cells after another starts.
type offset struct{ task, gap, lag int32 }

// cellsPerTask is the mean length, in cells, above which time is rounded.
const cellsPerTask = 12

// newGrid returns a grid for tasks of at most the given lengths, and for the periods
// of the exact project that c stands in for. Call setLengths next.
func newGrid(c, exact *project.Compiled, longest []int64) *grid {
	n := c.Len()
	var total int64
	for j, ticks := range longest {
		total += ticks
		for _, arc := range c.In[j] {
			total += max(arc.Lag, -arc.Lag) / 8 // few lags lie on one path
		}
	}
	g := &grid{
		c: c, cell: (total+slices.Max(c.Release)/8)/int64(cellsPerTask*n) + 1,
		length: make([]int32, n), due: make([]int32, n), start: make([]int32, n), key: make([]int32, n), sorted: make([]int32, n),
		forward: direction{before: make([][]offset, n), release: make([]int32, n)},
		back:    direction{before: make([][]offset, n), release: make([]int32, n)},
	}
	for j := range n {
		g.forward.release[j] = g.cells(c.Release[j])
		g.due[j] = -1
		if due := min(c.Due[j], c.StartBy[j]+c.Duration[j]); due < c.Horizon {
			g.due[j] = g.cells(due)
			g.hasDue = true
		}
		for _, arc := range c.In[j] {
			g.forward.before[j] = append(g.forward.before[j], offset{task: int32(arc.From), lag: g.cells(arc.Lag)})
		}
		for _, arc := range c.Out[j] {
			g.back.before[j] = append(g.back.before[j], offset{task: int32(arc.To), lag: g.cells(arc.Lag)})
		}
	}
	g.Layout = lanes.New(exact)
	far := int32(4 * cellsPerTask * n) // few schedules reach beyond it
	for j := n; j < exact.Len(); j++ {
		from, to := g.cells(exact.Release[j]), min(g.cells(exact.Release[j]+exact.Duration[j]), far)
		for _, need := range g.Needs[j] { // none where a sequence has become links
			g.forward.periods = append(g.forward.periods, booking{need, from, to})
		}
	}
	g.profile = make([][]uint64, len(g.Words))
	return g
}

func (g *grid) cells(ticks int64) int32 { return int32(min((ticks+g.cell/2)/g.cell, 1<<30)) }

// lengths rounds durations to cells. A task that holds a resource takes at least one.
func (g *grid) lengths(durations []int64) []int32 {
	lengths := make([]int32, len(durations))
	for j, ticks := range durations {
		lengths[j] = max(g.cells(ticks), int32(min(1, len(g.c.Uses[j]))))
	}
	return lengths
}

func (g *grid) setLengths(lengths []int32) {
	copy(g.length, lengths)
	for j := range lengths {
		g.setGaps(j)
	}
}

// setGaps derives the offsets that hold task j back from the lengths.
func (g *grid) setGaps(j int) {
	lengths, own := g.length, g.length[j]
	for k, arc := range g.c.In[j] {
		o := &g.forward.before[j][k]
		o.gap = o.lag
		if arc.FromFinish {
			o.gap += lengths[o.task]
		}
	}
	for k, arc := range g.c.Out[j] {
		o := &g.back.before[j][k]
		o.gap = o.lag + lengths[o.task]
		if !arc.FromFinish {
			o.gap -= own
		}
	}
}

// schedule starts each task of the list as early as the ones before it allow,
// and returns the makespan. If ctx ends, the remaining starts mean nothing.
func (g *grid) schedule(ctx context.Context, d *direction, list []int32, changeModes bool) int32 {
	for w := range g.profile {
		g.profile[w] = g.profile[w][:0]
	}
	for _, period := range d.periods {
		if period.from < period.to {
			g.book(period.Need, period.from, period.to)
			g.work += int64(period.to - period.from)
		}
	}
	var makespan int32
	for at, j := range list {
		if at%256 == 255 && ctx.Err() != nil {
			break
		}
		if changeModes {
			g.reconsider(d, int(j))
		}
		earliest := g.earliest(d, j)
		start := g.fit(g.Needs[j], earliest, g.length[j])
		for _, n := range g.Needs[j] {
			g.book(n, start, start+g.length[j])
		}
		g.start[j] = start
		makespan = max(makespan, g.start[j]+g.length[j])
		g.work += int64(50 + len(g.Needs[j])*20 + int(g.start[j]-earliest)/2)
	}
	return makespan
}

// earliest returns the start that the links and the release of task j allow.
func (g *grid) earliest(d *direction, j int32) int32 {
	earliest := d.release[j]
	for _, o := range d.before[j] {
		earliest = max(earliest, g.start[o.task]+o.gap)
	}
	return earliest
}

// fit returns the first start from earliest on where the needs fit.
func (g *grid) fit(needs []lanes.Need, earliest, length int32) int32 {
	start := earliest
	for k, agreed := 0, 0; agreed < len(needs); k++ {
		if k == len(needs) {
			k = 0
		}
		free := g.profile[needs[k].Word]
		amount := needs[k].Amount
		guards := g.Words[needs[k].Word].Guards
		before := start
		// Look from the far end of the window, so that a clash skips all of it.
		for at, unknown := start+length-1, start; at >= unknown; at-- {
			if int(at) < len(free) && (free[at]-amount)&guards != guards {
				unknown = start + length
				start = at + 1
				at += length + 1
			}
		}
		agreed++
		if start != before {
			agreed = 1
		}
	}
	return start
}

func (g *grid) book(n lanes.Need, from, to int32) {
	free := g.profile[n.Word]
	for len(free) < int(to) {
		free = append(free, g.Words[n.Word].Full)
	}
	g.profile[n.Word] = free
	window := free[from:to]
	for at := range window {
		window[at] -= n.Amount
	}
}

// turn rewrites the list that was just scheduled for the opposite direction d:
// latest finish first.
func (g *grid) turn(d *direction, list []int32, makespan int32) {
	slices.Reverse(list)
	for _, j := range list {
		g.start[j] = makespan - g.start[j] - g.length[j]
	}
	g.sort(d, list, makespan)
}

// sort orders the list by start, as far as the links of d allow.
func (g *grid) sort(d *direction, list []int32, makespan int32) {
	g.count = append(g.count[:0], make([]int32, makespan+2)...)
	for _, j := range list {
		key := g.start[j]
		for _, o := range d.before[j] {
			key = max(key, g.key[o.task])
		}
		g.key[j] = key
		g.count[key+1]++
	}
	for at := range makespan {
		g.count[at+1] += g.count[at]
	}
	for _, j := range list {
		g.sorted[g.count[g.key[j]]] = j
		g.count[g.key[j]]++
	}
	copy(list, g.sorted)
}

// justify schedules the list, then shifts every task late and early again, which
// closes gaps and never lengthens the schedule, unless modes change.
// It leaves the list in order of
// start and returns the makespan. If ctx ends, it reports false.
func (g *grid) justify(ctx context.Context, list []int32) (int32, bool) {
	makespan := g.schedule(ctx, &g.forward, list, false)
	for j := 0; g.hasDue && j < len(g.due); j++ {
		if g.due[j] >= 0 {
			g.back.release[j] = max(0, makespan-g.due[j])
		}
	}
	g.back.periods = g.back.periods[:0]
	for _, period := range g.forward.periods {
		g.back.periods = append(g.back.periods, booking{period.Need, max(0, makespan-period.to), makespan - period.from})
	}
	for _, d := range [...]*direction{&g.back, &g.forward} {
		if ctx.Err() != nil {
			return 0, false
		}
		g.turn(d, list, makespan)
		makespan = g.schedule(ctx, d, list, g.menu != nil)
	}
	if ctx.Err() != nil {
		return 0, false
	}
	g.sort(&g.forward, list, makespan)
	return makespan, true
}
