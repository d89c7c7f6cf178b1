package lp

import "github.com/anchorplan/anchorplan/layered"

// A relation is a square matrix of bits.
type relation struct {
	words int
	bits  []uint64
}

func newRelation(n int) relation {
	words := (n + 63) / 64
	return relation{words: words, bits: make([]uint64, n*words)}
}

func (r relation) row(i int) []uint64 { return r.bits[i*r.words : (i+1)*r.words] }
func (r relation) has(i, j int) bool  { return r.bits[i*r.words+j>>6]>>(j&63)&1 != 0 }
func (r relation) set(i, j int)       { r.bits[i*r.words+j>>6] |= 1 << (j & 63) }

// ancestors returns the relation that has (j, i) when a path leads from i to j.
// With ordering set, only arcs that put one task before another count.
func ancestors(g *layered.Graph, ordering bool) relation {
	r := newRelation(len(g.Order()))
	for _, j := range g.Order() {
		row := r.row(j)
		for _, arc := range g.In(j) {
			if ordering && !arc.Orders || r.has(j, arc.From) {
				continue
			}
			r.set(j, arc.From)
			for w, word := range r.row(arc.From) {
				row[w] |= word
			}
		}
	}
	return r
}
