package verify

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A precedence is the relation "before" among the tasks, as bit sets.
//
// Tasks are numbered from 1 by baseline finish, so each has only lower numbers
// before it. Number 0 is the store, which holds each resource at the outset and
// is before every task.
type precedence struct {
	task    []int   // by number
	number  []int32 // by task
	before  []row   // by number
	byStart []int   // the tasks, by baseline start
}

// newPrecedence needs a baseline that respects the arcs.
func newPrecedence(in [][]arc, order []int, base layer) *precedence {
	n := len(in)
	by := func(times []project.Decimal) []int {
		tasks := slices.Clone(order)
		slices.SortStableFunc(tasks, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
		return tasks
	}
	r := &precedence{
		task: append([]int{-1}, by(base.finish)...), byStart: by(base.start),
		number: make([]int32, n), before: make([]row, 1, n+1),
	}
	var tails []int32
	for _, j := range r.task[1:] {
		tails = tails[:0]
		for _, a := range in[j] {
			if a.orders {
				tails = append(tails, r.number[a.from])
			}
		}
		r.number[j] = int32(len(r.before))
		r.before = append(r.before, nextRow(r.before, tails))
	}
	return r
}

// A row is the bit set of the numbers before one task. It leaves out the words at its
// beginning that are full, which in a long plan are nearly all.
type row struct {
	full int
	rest []uint64
}

const fullWord = ^uint64(0)

func bit(i int32) uint64 { return 1 << (uint32(i) % 64) }

func (r row) words() int { return r.full + len(r.rest) }

func (r row) word(w int) uint64 {
	switch {
	case w < r.full:
		return fullWord
	case w < r.words():
		return r.rest[w-r.full]
	}
	return 0
}

// nextRow returns that of the next number: the store, the tails of its arcs, and all before those.
func nextRow(before []row, tails []int32) (r row) {
	for _, i := range tails {
		r.full = max(r.full, before[i].full)
	}
	r.rest = make([]uint64, (len(before)-1)/64+1-r.full)
	if r.full == 0 {
		r.rest[0] = 1
	}
	for _, i := range tails {
		if r.word(int(i/64))&bit(i) != 0 {
			continue // it is before another tail
		}
		r.rest[int(i/64)-r.full] |= bit(i)
		for w := r.full; w < before[i].words(); w++ {
			r.rest[w-r.full] |= before[i].word(w)
		}
	}
	for len(r.rest) > 0 && r.rest[0] == fullWord {
		r.full, r.rest = r.full+1, r.rest[1:]
	}
	return r
}
