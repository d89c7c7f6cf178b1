package proof

// A view is a variable if it is even, and that variable negated if it is odd. So every
// bound is a lower bound on a view.
type view int32

// A term is the literal "view ≥ value", with a positive weight.
type term struct {
	view   view
	weight int32
	value  int64
}

// A constraint says that result is at most the weight of the true terms. In a clause, the result is 1.
type constraint struct {
	result view
	terms  []term
}

// An edge says that to ≥ curve(x) or, without a curve, x + lag, for the view x that it leaves.
type edge struct {
	to    view
	lag   int64
	curve func(int64) int64
}

// A guard is the meaning of a Boolean: to ≥ from in some layers, and task tail is before task head.
type guard struct {
	from, to           view
	layers, tail, head int32
}

const noTask = -1

// slowWork is the work that counts for a look-up by name, a new variable or a question to a calendar.
const slowWork = 64

// bounds holds the variables and their arcs, and draws consequences by propagation alone.
type bounds struct {
	// failed says that the bounds contradict each other. Nothing else means anything then.
	failed bool

	// work counts the literals and arcs visited.
	work int64

	// By view.
	bound, committed []int64
	edges            [][]edge
	guards           []guard
	awake            []bool

	after [][]int // by task: the heads of its links and of its true guards

	// What has changed since the last commit.
	moved, gainedEdge []view
	gainedHead        []int32

	queue, spare []view
	open         []term
	seen         []bool
}

// variables adds some from lo to hi, and returns the first.
func (b *bounds) variables(count int, lo, hi int64) view {
	b.failed = b.failed || lo > hi
	b.work += slowWork * int64(count)
	for range count {
		b.bound = append(b.bound, lo, -hi)
		b.committed = append(b.committed, lo, -hi)
		b.edges = append(b.edges, nil, nil)
		b.guards = append(b.guards, guard{}, guard{})
		b.awake = append(b.awake, false, false)
	}
	return view(len(b.bound) - 2*count)
}

func (b *bounds) boolean(g guard) view {
	v := b.variables(1, 0, 1)
	b.guards[v] = g
	return v
}

// addArcs joins two runs of variables. Lower bounds go forwards, and upper bounds backwards.
func (b *bounds) addArcs(from, to view, layers int, forward, backward edge) {
	b.work += slowWork * int64(layers) / 8
	for k := view(0); k < view(2*layers); k += 2 {
		forward.to, backward.to = to+k, from+k+1
		b.edges[from+k] = append(b.edges[from+k], forward)
		b.edges[to+k+1] = append(b.edges[to+k+1], backward)
		b.gainedEdge = append(b.gainedEdge, from+k, to+k+1)
	}
}

// raise makes v ≥ value hold. It leaves the consequences to propagate.
func (b *bounds) raise(v view, value int64) {
	switch {
	case value <= b.bound[v]:
	case value > -b.bound[v^1]:
		b.failed = true
	default:
		if b.bound[v] == b.committed[v] {
			b.moved = append(b.moved, v)
		}
		b.bound[v] = value
		b.wake(v)
	}
}

func (b *bounds) wake(v view) {
	if !b.awake[v] {
		b.awake[v] = true
		b.queue = append(b.queue, v)
	}
}

// propagate carries bounds along the arcs until none moves. It ends, since tasks form no cycle.
func (b *bounds) propagate() {
	for len(b.queue) > 0 {
		pass := b.queue
		b.queue, b.spare = b.spare[:0], pass
		for _, v := range pass {
			b.awake[v] = false
			if b.failed {
				continue
			}
			if b.guards[v].layers > 0 {
				b.enforce(b.guards[v])
			}
			b.work += int64(1 + len(b.edges[v]))
			for _, e := range b.edges[v] {
				if e.curve != nil {
					b.raise(e.to, e.curve(b.bound[v]))
				} else if value := b.bound[v] + e.lag; value > b.bound[e.to] {
					b.raise(e.to, value)
				}
			}
		}
	}
}

// enforce adds the arcs of a Boolean that has become true, unless they close a cycle of tasks.
func (b *bounds) enforce(g guard) {
	if g.tail != noTask {
		b.seen = append(b.seen[:0], make([]bool, len(b.after))...)
		b.work += int64(len(b.seen) / 32)
		b.failed = b.leads(int(g.head), int(g.tail))
		if b.failed {
			return
		}
		b.after[g.tail] = append(b.after[g.tail], int(g.head))
		b.gainedHead = append(b.gainedHead, g.tail)
	}
	b.addArcs(g.from, g.to, int(g.layers), edge{}, edge{})
	for k := view(0); k < view(2*g.layers); k += 2 {
		b.raise(g.to+k, b.bound[g.from+k])
		b.raise(g.from+k+1, b.bound[g.to+k+1])
	}
}

func (b *bounds) leads(from, to int) bool {
	b.seen[from] = true
	b.work += int64(1 + len(b.after[from]))
	for _, next := range b.after[from] {
		if !b.seen[next] && b.leads(next, to) {
			return true
		}
	}
	return from == to
}

// isFalse reports whether the bounds exclude a literal, or leave no room for the arcs that it asks for.
func (b *bounds) isFalse(t term) bool {
	if t.value > -b.bound[t.view^1] {
		return true
	}
	g := &b.guards[t.view]
	b.work += int64(g.layers)
	for k := view(0); k < view(2*g.layers) && t.value > 0; k += 2 {
		if b.bound[g.from+k] > -b.bound[g.to+k+1] {
			return true
		}
	}
	return false
}

// apply lowers the result of c to the weight that is still possible, makes true each term that
// the result cannot do without, and propagates.
func (b *bounds) apply(c constraint) {
	var possible int64
	b.open = b.open[:0]
	b.work += int64(1 + 2*len(c.terms))
	for _, t := range c.terms {
		if !b.isFalse(t) {
			possible += int64(t.weight)
			b.open = append(b.open, t)
		}
	}
	b.raise(c.result^1, -possible)
	for _, t := range b.open {
		if possible-int64(t.weight) < b.bound[c.result] {
			b.raise(t.view, t.value)
		}
	}
	b.propagate()
}

// commit makes the present state the one that undo returns to.
func (b *bounds) commit() {
	for _, v := range b.moved {
		b.committed[v] = b.bound[v]
	}
	b.moved, b.gainedEdge, b.gainedHead = b.moved[:0], b.gainedEdge[:0], b.gainedHead[:0]
}

// undo needs the committed state not to have failed.
func (b *bounds) undo() {
	for _, v := range b.moved {
		b.bound[v] = b.committed[v]
	}
	for _, v := range b.gainedEdge {
		b.edges[v] = b.edges[v][:len(b.edges[v])-1]
	}
	for _, j := range b.gainedHead {
		b.after[j] = b.after[j][:len(b.after[j])-1]
	}
	b.failed = false
	b.commit()
}
