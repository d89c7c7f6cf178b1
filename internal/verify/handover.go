package verify

import (
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A demand is what one task, by its number in a precedence, needs of a resource.
type demand struct {
	task   int32
	amount project.Decimal
}

// A gift is an amount that a task hands on to a later one.
type gift struct {
	taker  int32
	amount project.Decimal
}

// A handOver decides whether one resource suffices. By Dilworth's theorem with
// weights, every set of unordered tasks fits the capacity exactly when each task
// can get its units from the store or from tasks before it, none of which gives
// more than it holds.
//
// That is a maximum flow from givers to takers. A greedy pass finds nearly all
// of it, and Dinic's method the rest. The arcs are never listed: the givers of
// a task are its row of the precedence, masked by the givers still of interest.
type handOver struct {
	before []row

	spare, lack []project.Decimal // by task: yet to give, yet to get
	gifts       [][]gift          // by giver

	// The state of one phase.
	open       []uint64 // givers that have spare units, or that the search has not reached
	found      []uint64 // scratch: the givers of the level being built
	levels     [][]word // the givers first reached at each level, less those that lead nowhere
	takerLevel []int32  // unreached for a taker that is not reached, or leads nowhere
	nextGift   []int32  // by giver: the gifts before it lead nowhere
}

// A word is 64 members of a sparse bit set.
type word struct {
	at   int
	bits uint64
}

const unreached = -1

func newHandOver(before []row) *handOver {
	n := len(before)
	return &handOver{
		before: before, spare: make([]project.Decimal, n), lack: make([]project.Decimal, n), gifts: make([][]gift, n),
		open: make([]uint64, n/64+1), found: make([]uint64, n/64+1), takerLevel: make([]int32, n), nextGift: make([]int32, n),
	}
}

// clash returns the heaviest set of unordered tasks if it exceeds the capacity,
// and otherwise nil. The demands are in order of baseline start.
func (h *handOver) clash(demands []demand, capacity project.Decimal) []demand {
	h.openAll(demands)
	h.spare[0], h.gifts[0] = capacity, h.gifts[0][:0]
	for _, d := range demands {
		h.spare[d.task] = d.amount
		h.lack[d.task] = d.amount
		h.gifts[d.task] = h.gifts[d.task][:0]
	}
	var short []int32
	for _, d := range demands {
		h.takeLatest(d.task)
		if h.lack[d.task] > 0 {
			short = append(short, d.task)
		}
	}
	for len(short) > 0 {
		if !h.buildLevels(demands, short) {
			// The takers reached have drained every task before them. Those that
			// are before none of the others outweigh the store by what is lacking.
			return slices.DeleteFunc(slices.Clone(demands), func(d demand) bool {
				return h.takerLevel[d.task] == unreached || h.open[d.task/64]&bit(d.task) == 0
			})
		}
		short = slices.DeleteFunc(short, func(j int32) bool {
			h.lack[j] -= h.take(j, h.lack[j])
			return h.lack[j] == 0
		})
	}
	return nil
}

func (h *handOver) openAll(demands []demand) {
	clear(h.open)
	h.open[0] = 1
	for _, d := range demands {
		h.open[d.task/64] |= bit(d.task)
	}
}

// takeLatest serves j from the spare units of the tasks that finish last before
// it, which leaves the earlier ones, that more tasks can use.
func (h *handOver) takeLatest(j int32) {
	row := h.before[j]
	for w := row.words() - 1; w >= 0; w-- {
		for givers := row.word(w); givers&h.open[w] != 0; {
			i := int32(w*64 + bits.Len64(givers&h.open[w]) - 1)
			amount := min(h.lack[j], h.spare[i])
			h.give(i, j, amount)
			h.spare[i] -= amount
			if h.spare[i] == 0 {
				h.open[w] &^= bit(i)
			}
			h.lack[j] -= amount
			if h.lack[j] == 0 {
				return
			}
		}
	}
}

func (h *handOver) give(i, j int32, amount project.Decimal) {
	h.gifts[i] = append(h.gifts[i], gift{j, amount})
}

// buildLevels searches breadth first from the tasks that are short: from a taker
// to the givers before it, and from a giver to its takers, who could be served
// elsewhere. It reports whether it reached any spare unit.
func (h *handOver) buildLevels(demands []demand, short []int32) (spare bool) {
	h.openAll(demands)
	for _, d := range demands {
		h.takerLevel[d.task] = unreached
	}
	takers := slices.Clone(short)
	for _, j := range takers {
		h.takerLevel[j] = 0
	}
	h.levels = h.levels[:0]
	for first := 0; len(takers) > 0; {
		for first < len(h.open) && h.open[first] == 0 {
			first++
		}
		level := h.reach(takers, first)
		h.levels = append(h.levels, level)
		takers = takers[:0]
		for _, w := range level {
			for rest := w.bits; rest != 0; rest &= rest - 1 {
				i := w.at*64 + bits.TrailingZeros64(rest)
				spare, h.nextGift[i] = spare || h.spare[i] > 0, 0
				for _, g := range h.gifts[i] {
					if g.amount > 0 && h.takerLevel[g.taker] == unreached {
						h.takerLevel[g.taker] = int32(len(h.levels))
						takers = append(takers, g.taker)
					}
				}
			}
		}
	}
	return spare
}

// reach closes and returns the open givers before any of the takers. No giver
// below the word first is open.
func (h *handOver) reach(takers []int32, first int) (level []word) {
	full, end := 0, first
	for _, j := range takers {
		row := h.before[j]
		full, end = max(full, row.full), max(end, row.words())
		for w := max(first, full); w < row.words(); w++ {
			h.found[w] |= row.word(w)
		}
	}
	for w := first; w < end; w++ {
		if w < full {
			h.found[w] = fullWord
		}
		if fresh := h.found[w] & h.open[w]; fresh != 0 {
			level = append(level, word{w, fresh})
			h.open[w] &^= fresh
		}
		h.found[w] = 0
	}
	return level
}

// take gets j up to want more units from the givers of its level, and returns how many.
func (h *handOver) take(j int32, want project.Decimal) (got project.Decimal) {
	row, level := h.before[j], h.levels[h.takerLevel[j]]
	for k := range level {
		w := &level[k]
		for givers := row.word(w.at); w.bits&givers != 0; {
			i := int32(w.at*64 + bits.TrailingZeros64(w.bits&givers))
			if amount := h.free(i, h.takerLevel[j]+1, want-got); amount > 0 {
				h.give(i, j, amount)
				got += amount
			}
			if got == want {
				return got
			}
			w.bits &^= bit(i)
		}
	}
	h.takerLevel[j] = unreached
	return got
}

// free makes up to want units of giver i available, and returns how many: its
// spare ones, then those that its takers of the given level can get elsewhere.
func (h *handOver) free(i, level int32, want project.Decimal) project.Decimal {
	got := min(want, h.spare[i])
	h.spare[i] -= got
	for got < want && int(h.nextGift[i]) < len(h.gifts[i]) {
		// Deeper calls change only givers of deeper levels, so g stays valid.
		if g := &h.gifts[i][h.nextGift[i]]; g.amount > 0 && h.takerLevel[g.taker] == level {
			amount := h.take(g.taker, min(want-got, g.amount))
			g.amount -= amount
			got += amount
		}
		if got < want {
			h.nextGift[i]++
		}
	}
	return got
}
