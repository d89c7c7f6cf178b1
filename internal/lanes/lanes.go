// Package lanes packs several resources side by side in one word, so that one
// subtraction tests or books a task's demands for all of them.
//
// Each resource has a lane with a guard bit on top. A word starts at the
// capacities with every guard set, and a guard is lost when its lane is overdrawn.
// Subtract one task at a time, and stop at the first overdraft.
//
// The trick is Lamport's, "Multiple byte processing with full-word instructions" (1975). With the
// capacities 5 and 3, the lanes are 1|101 and 1|11. A task that needs 1 and 2 leaves 1|100 and 1|01. A
// second such task leaves 1|011 and 0|11: the second resource is overdrawn.
package lanes

import (
	"math/bits"

	"github.com/anchorplan/anchorplan/project"
)

// A Layout is the packed form of a project's resources.
type Layout struct {
	Words []Word
	Needs [][]Need // by task

	word, shift []int // by resource
}

// A Word holds some consecutive resources.
type Word struct {
	Full   uint64 // all is free
	Guards uint64
	first  int
}

// A Need is a task's demand for the resources of one word.
type Need struct {
	Word   int
	Amount uint64
}

// New packs the resources of c.
func New(c *project.Compiled) Layout {
	l := Layout{Needs: make([][]Need, c.Len())}
	word, shift := make([]int, len(c.Capacity)), make([]int, len(c.Capacity))
	used := 64
	for k, capacity := range c.Capacity {
		width := bits.Len64(uint64(capacity)) + 1
		if used+width > 64 {
			l.Words = append(l.Words, Word{first: k})
			used = 0
		}
		word[k] = len(l.Words) - 1
		shift[k] = used
		used += width
		l.Words[word[k]].Guards |= 1 << (used - 1)
		l.Words[word[k]].Full |= 1<<(used-1) | uint64(capacity)<<shift[k]
	}
	l.word, l.shift = word, shift
	for j, uses := range c.Uses {
		l.Needs[j] = l.Pack(uses...)
	}
	return l
}

// Pack returns the needs for some uses, which are in order of resource.
func (l *Layout) Pack(uses ...project.Use) (needs []Need) {
	for _, use := range uses {
		if len(needs) == 0 || needs[len(needs)-1].Word != l.word[use.Resource] {
			needs = append(needs, Need{Word: l.word[use.Resource]})
		}
		needs[len(needs)-1].Amount |= uint64(use.Amount) << l.shift[use.Resource]
	}
	return needs
}

// Overdrawn returns the first resource whose guard is lost in a value of the word.
func (w Word) Overdrawn(value uint64) int {
	lost := w.Guards &^ value
	return w.first + bits.OnesCount64(w.Guards&(lost&-lost-1))
}
