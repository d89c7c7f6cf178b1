package heuristics

import (
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A grid schedules tasks of fixed length by the serial scheme. Its schedules
// only suggest an order, which a chainer then prices exactly. So it may round
// time to coarse cells, and its speed does not depend on the unit.
type grid struct {
	length  []int32
	due     []int32 // negative if there is none
	hasDue  bool
	forward direction
	back    direction

	// Resources are packed side by side in words, each under a guard bit that
	// stays set as long as the resource is not overdrawn.
	needs   [][]need
	full    []uint64   // by word
	guards  []uint64   // by word
	profile [][]uint64 // by word and cell: what is free

	start, key, count []int32
	sorted            []int32
	work              int64
}

// A direction is the project read forwards, or with time reversed.
type direction struct {
	before  [][]offset
	release []int32
}

// An offset makes a task start at least gap cells after another starts.
type offset struct{ task, gap int32 }

type need struct {
	word   int
	amount uint64
}

// cellsPerTask is the mean length, in cells, above which time is rounded.
const cellsPerTask = 12

func newGrid(c *project.Compiled, length []int64) *grid {
	n := c.Len()
	var total int64
	for j, ticks := range length {
		total += ticks
		for _, arc := range c.In[j] {
			total += max(arc.Lag, -arc.Lag) / 8 // few lags lie on one path
		}
	}
	cell := (total+slices.Max(c.Release)/8)/int64(cellsPerTask*n) + 1
	cells := func(ticks int64) int32 { return int32((ticks + cell/2) / cell) }
	g := &grid{
		length: make([]int32, n), due: make([]int32, n), start: make([]int32, n), key: make([]int32, n), sorted: make([]int32, n),
		forward: direction{make([][]offset, n), make([]int32, n)}, back: direction{make([][]offset, n), make([]int32, n)},
	}
	for j, ticks := range length {
		g.length[j], g.forward.release[j], g.due[j] = max(cells(ticks), int32(min(1, len(c.Uses[j])))), cells(c.Release[j]), -1
		if c.Due[j] < c.Horizon {
			g.due[j], g.hasDue = cells(c.Due[j]), true
		}
	}
	for j := range n {
		for _, arc := range c.In[j] {
			gap := cells(arc.Lag)
			if arc.FromFinish {
				gap += g.length[arc.From]
			}
			g.forward.before[j] = append(g.forward.before[j], offset{int32(arc.From), gap})
			g.back.before[arc.From] = append(g.back.before[arc.From], offset{int32(j), gap + g.length[j] - g.length[arc.From]})
		}
	}
	g.packResources(c)
	return g
}

func (g *grid) packResources(c *project.Compiled) {
	word, shift := make([]int, len(c.Capacity)), make([]int, len(c.Capacity))
	used := 64
	for k, capacity := range c.Capacity {
		width := bits.Len64(uint64(capacity)) + 1
		if used+width > 64 {
			g.full, g.guards, used = append(g.full, 0), append(g.guards, 0), 0
		}
		word[k], shift[k], used = len(g.full)-1, used, used+width
		g.guards[word[k]] |= 1 << (used - 1)
		g.full[word[k]] |= 1<<(used-1) | uint64(capacity)<<shift[k]
	}
	g.profile, g.needs = make([][]uint64, len(g.full)), make([][]need, c.Len())
	for j, uses := range c.Uses {
		for _, use := range uses {
			if last := len(g.needs[j]) - 1; last < 0 || g.needs[j][last].word != word[use.Resource] {
				g.needs[j] = append(g.needs[j], need{word: word[use.Resource]})
			}
			g.needs[j][len(g.needs[j])-1].amount |= uint64(use.Amount) << shift[use.Resource]
		}
	}
}

// schedule starts each task of the list as early as the ones before it allow,
// and returns the makespan.
func (g *grid) schedule(d *direction, list []int32) int32 {
	for w := range g.profile {
		g.profile[w] = g.profile[w][:0]
	}
	var makespan int32
	for _, j := range list {
		earliest := d.release[j]
		for _, o := range d.before[j] {
			earliest = max(earliest, g.start[o.task]+o.gap)
		}
		g.start[j] = g.place(g.needs[j], earliest, g.length[j])
		makespan = max(makespan, g.start[j]+g.length[j])
		g.work += int64(50 + len(g.needs[j])*20 + int(g.start[j]-earliest)/2)
	}
	return makespan
}

// place books the needs at the first start from earliest on where they fit.
func (g *grid) place(needs []need, earliest, length int32) int32 {
	start := earliest
	for k, agreed := 0, 0; agreed < len(needs); k++ {
		if k == len(needs) {
			k = 0
		}
		free, amount, guards := g.profile[needs[k].word], needs[k].amount, g.guards[needs[k].word]
		before := start
		// Look from the far end of the window, so that a clash skips all of it.
		for at, clear := start+length-1, start; at >= clear; at-- {
			if int(at) < len(free) && (free[at]-amount)&guards != guards {
				clear, start = start+length, at+1
				at += length + 1
			}
		}
		if agreed++; start != before {
			agreed = 1
		}
	}
	for _, n := range needs {
		free := g.profile[n.word]
		for len(free) < int(start+length) {
			free = append(free, g.full[n.word])
		}
		g.profile[n.word] = free
		window := free[start : start+length]
		for at := range window {
			window[at] -= n.amount
		}
	}
	return start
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
// closes gaps and never lengthens the schedule. It leaves the list in order of
// start and returns the makespan.
func (g *grid) justify(list []int32) int32 {
	makespan := g.schedule(&g.forward, list)
	if g.hasDue {
		for j, due := range g.due {
			if due >= 0 {
				g.back.release[j] = max(0, makespan-due)
			}
		}
	}
	g.turn(&g.back, list, makespan)
	g.turn(&g.forward, list, g.schedule(&g.back, list))
	makespan = g.schedule(&g.forward, list)
	g.sort(&g.forward, list, makespan)
	return makespan
}
