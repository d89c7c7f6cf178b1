// Package flow decides whether an order of work fits the resources.
//
// An order is sufficient when every antichain, a set of tasks with none before
// another, fits every capacity. By the weighted form of Dilworth's theorem that
// holds exactly when each resource can flow through its users: every task takes
// its units from the pool or from tasks before it. A [Router] finds that flow
// or, from the minimum cut, a forbidden set: an antichain that does not fit.
//
// [NewOrder], [Order.Put], [Order.Extend], [Order.Clear] and [Sequence] serve only the solver's own
// packages, which build orders and flows piece by piece. Other callers get an order from [Closure].
package flow

import (
	"github.com/anchorplan/anchorplan/layered"
)

// An Order is the relation "task i is before task j", held as a bit matrix.
type Order struct {
	words int
	bits  []uint64 // row j holds the tasks before j
}

// NewOrder returns an order on n tasks in which none is before another.
func NewOrder(n int) *Order {
	words := (n + 63) / 64
	return &Order{words: words, bits: make([]uint64, n*words)}
}

// Closure returns the order that the paths of g impose.
func Closure(g *layered.Graph) *Order {
	o := NewOrder(len(g.Order()))
	for _, j := range g.Order() {
		for _, arc := range g.In(j) {
			if arc.Orders {
				o.Extend(arc.From, j)
			}
		}
	}
	return o
}

// Before reports whether i is before j.
func (o *Order) Before(i, j int) bool { return o.bits[j*o.words+i>>6]>>(i&63)&1 != 0 }

// Put records that i is before j. The caller keeps the order transitive.
func (o *Order) Put(i, j int) { o.bits[j*o.words+i>>6] |= 1 << (i & 63) }

// Extend puts i, and all that is before i, before j.
func (o *Order) Extend(i, j int) {
	if !o.Before(i, j) {
		o.inherit(i, j)
		o.Put(i, j)
	}
}

// Clear makes the order empty again.
func (o *Order) Clear() { clear(o.bits) }

func (o *Order) row(j int) []uint64 { return o.bits[j*o.words:][:o.words] }

// inherit puts before j all that is before i.
func (o *Order) inherit(i, j int) {
	row := o.row(j)
	for w, bits := range o.row(i) {
		row[w] |= bits
	}
}
