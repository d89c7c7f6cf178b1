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
	// chained, if not nil, marks the terms that can be false only if the one before is.
	chained []bool
}

// An openTerm is one that is not false, with the weight that would be lost if it were.
type openTerm struct {
	term
	atStake int64
}

func (t term) not() term { return term{t.view ^ 1, t.weight, 1 - t.value} }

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

// An arc joins two runs of variables, with an edge in each direction.
type arc struct {
	from, to          view
	layers            int
	forward, backward edge
}

// A limit is a lower bound on a view, and on its like in the following layers.
type limit struct {
	first  view
	layers int
	value  int64
}

// rules hold together: always, or once a Boolean has some value.
type rules struct {
	arcs   []arc
	limits []limit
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
	rules            []*rules // in force once the view has been raised
	awake            []bool

	after [][]int // by task: the heads of its links and of its true guards

	// What has changed since the last commit.
	moved, gainedEdge []view
	gainedHead        []int32

	queue, spare []view
	open         []openTerm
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
		b.rules = append(b.rules, nil, nil)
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

// impose puts some rules in force. It leaves the consequences to propagate.
func (b *bounds) impose(r rules) {
	for _, l := range r.limits {
		b.work += int64(l.layers)
		for k := range view(l.layers) {
			b.raise(l.first+2*k, l.value)
		}
	}
	for _, a := range r.arcs {
		b.addArcs(a.from, a.to, a.layers, a.forward, a.backward)
	}
}

// switchOn is impose in mid-search, where the ends of the arcs are not yet awake.
func (b *bounds) switchOn(r *rules) {
	b.impose(*r)
	for _, a := range r.arcs {
		for k := view(0); k < view(2*a.layers); k += 2 {
			b.wake(a.from + k)
			b.wake(a.to + k + 1)
		}
	}
}

// misfits reports whether the bounds leave no room for an arc of some rules that adds a constant.
func (b *bounds) misfits(r *rules) bool {
	for _, a := range r.arcs {
		b.work += int64(a.layers)
		for k := view(0); k < view(2*a.layers) && a.forward.curve == nil; k += 2 {
			if b.bound[a.from+k]+a.forward.lag > -b.bound[a.to+k+1] {
				return true
			}
		}
	}
	return false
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
			if r := b.rules[v]; r != nil {
				b.switchOn(r)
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
	if r := b.rules[t.view]; r != nil && t.value > b.bound[t.view] && b.misfits(r) {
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
	var atStake int64
	for k, t := range c.terms {
		if c.chained == nil || !c.chained[k] {
			atStake = 0
		}
		if !b.isFalse(t) {
			possible += int64(t.weight)
			atStake += int64(t.weight)
			b.open = append(b.open, openTerm{t, atStake})
		}
	}
	b.raise(c.result^1, -possible)
	for _, t := range b.open {
		if possible-t.atStake < b.bound[c.result] {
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
	b.moved = b.moved[:0]
	b.gainedEdge = b.gainedEdge[:0]
	b.gainedHead = b.gainedHead[:0]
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
