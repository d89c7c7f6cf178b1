package draft

import "github.com/anchorplan/anchorplan/internal/limits"

// A node is the position of a row in the outline.
type node struct {
	parent int // -1 at the top
	end    int // the first row that is not below it
	// first and last bound its tasks: the row itself, or all that lie below it.
	first, last int
	summary     bool
	leftOut     bool
}

func (n node) tasks() int { return n.last - n.first }

func (b *builder) readOutline() error {
	b.nodes = make([]node, len(b.Rows))
	places := make(map[string]string, len(b.Rows))
	var open []int
	closeDown := func(k int) {
		for len(open) > 0 && (k == len(b.Rows) || b.Rows[open[len(open)-1]].Level >= b.Rows[k].Level) {
			n := &b.nodes[open[len(open)-1]]
			n.end = k
			n.last = len(b.rowOf)
			open = open[:len(open)-1]
		}
	}
	for k := range b.Rows {
		r := &b.Rows[k]
		closeDown(k)
		n := node{parent: -1, first: len(b.rowOf), summary: r.Heading || k+1 < len(b.Rows) && b.Rows[k+1].Level > r.Level}
		if len(open) > 0 {
			n.parent = open[len(open)-1]
			n.leftOut = b.nodes[n.parent].leftOut
		}
		open = append(open, k)
		if len(open) > limits.Nesting {
			return r.Errorf("the outline is deeper than the limit of %d levels", limits.Nesting)
		}
		if first, seen := places[r.ID]; seen && r.ID != "" {
			return r.Errorf("the id is repeated (first at %s)", first)
		}
		places[r.ID] = r.Place
		b.ids[r.ID] = true
		switch {
		case r.LeftOut != "":
			n.leftOut = true
			b.WarnOf(r.LeftOut, r)
		case n.leftOut:
		case !n.summary:
			b.rowOf = append(b.rowOf, k)
		case len(r.Uses) > 0 || r.stated():
			b.WarnOf(SummaryData, r)
		}
		b.nodes[k] = n
	}
	closeDown(len(b.Rows))
	return nil
}

// holds reports whether row k is the given row or lies below it.
func (b *builder) holds(row, k int) bool { return row <= k && k < b.nodes[row].end }

// firstTask returns the task of a summary that starts first, and whether the
// links within the summary make that certain. into lists the links by successor.
func (b *builder) firstTask(summary int, into [][]*Link) (task int, certain bool) {
	task = -1
	certain = true
	for k := summary + 1; k < b.nodes[summary].end; k++ {
		n := b.nodes[k]
		switch {
		case b.followsWithin(summary, into[k]):
			k = n.end - 1
		case n.summary || n.leftOut:
		case task < 0:
			task = n.first
		default:
			certain = false
			if b.Rows[k].Start.Before(b.Rows[b.rowOf[task]].Start) {
				task = n.first
			}
		}
	}
	return max(task, b.nodes[summary].first), certain
}

// followsWithin reports whether one of the links keeps its successor from
// starting before another task of the summary.
func (b *builder) followsWithin(summary int, links []*Link) bool {
	for _, l := range links {
		if b.holds(summary, l.From) && b.nodes[l.From].tasks() > 0 && !toFinish(l.Type) && l.Lag.Amount >= 0 {
			return true
		}
	}
	return false
}
