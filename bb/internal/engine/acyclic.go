package engine

import "math/bits"

const noVertex = -1

// A graph holds directed arcs, some of them guarded, that must form no cycle.
//
// Bounds alone cannot be left to find cycles: one of zero or negative length
// moves no bound, and a short one in a long horizon takes many laps to fail.
//
// With b ≥ a + 1 in force and values up to 1,000, the arc a ≥ b + 1 fails only after hundreds of laps.
// A breadth-first search from a finds b at once, and the two guards are the conflict.
type graph struct {
	words  int
	next   []uint64  // row u holds the heads of the arcs in force from u
	out    [][]guide // by tail
	seen   []uint64
	parent []int32
	queue  []int32
}

type guide struct {
	head  int32
	guard Lit
}

// SetVertices gives the solver a graph on n vertices that must stay acyclic.
func (s *Solver) SetVertices(n int) {
	words := (n + 63) / 64
	s.graph = graph{
		words:  words,
		next:   make([]uint64, n*words),
		out:    make([][]guide, n),
		seen:   make([]uint64, words),
		parent: make([]int32, n),
	}
}

// Direct adds an arc to the graph. The guard is True, for an arc that closes no
// cycle and comes before any guarded one, or is fresh from NewGuard. At most one
// guard may join the same tail to the same head.
func (s *Solver) Direct(tail, head int, guard Lit) {
	g := &s.graph
	if guard == True {
		g.next[tail*g.words+head>>6] |= 1 << (head & 63)
	} else if g.next[tail*g.words+head>>6]>>(head&63)&1 != 0 {
		return // the arc is there whatever the guard
	} else {
		a := &s.arcs[s.arcOf[guard.view()]]
		a.tail, a.head = int32(tail), int32(head)
	}
	g.out[tail] = append(g.out[tail], guide{int32(head), guard})
}

// add puts an arc in force, or fails with the guards of the shortest cycle that it closes.
func (g *graph) add(s *Solver, a *guardedArc) bool {
	clear(g.seen)
	queue := append(g.queue[:0], a.head)
	for at := 0; at < len(queue); at++ {
		u := queue[at]
		for w, row := range g.next[int(u)*g.words:][:g.words] {
			found := row &^ g.seen[w]
			g.seen[w] |= found
			for ; found != 0; found &= found - 1 {
				v := int32(w<<6 + bits.TrailingZeros64(found))
				g.parent[v] = u
				queue = append(queue, v)
			}
		}
		if g.seen[a.tail>>6]>>(a.tail&63)&1 != 0 {
			return s.Fail(g.cycle(a))
		}
	}
	g.queue = queue
	s.work += int64(len(queue) * (2 + g.words))
	g.next[int(a.tail)*g.words+int(a.head>>6)] |= 1 << (a.head & 63)
	return true
}

func (g *graph) remove(a *guardedArc) {
	g.next[int(a.tail)*g.words+int(a.head>>6)] &^= 1 << (a.head & 63)
}

func (g *graph) cycle(a *guardedArc) []Lit {
	guards := []Lit{literal(a.forward.guard, 1)}
	for v := a.tail; v != a.head; v = g.parent[v] {
		for _, arc := range g.out[g.parent[v]] {
			if arc.head == v {
				guards = append(guards, arc.guard)
				break
			}
		}
	}
	return guards
}
