package lp

import (
	"strconv"

	"github.com/anchorplan/anchorplan/project"
)

// A name is a word and up to three numbers, such as start_4_0. No text of the
// project gets into one, so it is valid in every format.
type name struct {
	kind    string
	count   int32
	numbers [3]int32
}

func named(kind string, numbers ...int) name {
	n := name{kind: kind, count: int32(len(numbers))}
	for k, number := range numbers {
		n.numbers[k] = int32(number)
	}
	return n
}

func (n name) String() string {
	text := append(make([]byte, 0, 32), n.kind...)
	for _, number := range n.numbers[:n.count] {
		text = strconv.AppendInt(append(text, '_'), int64(number), 10)
	}
	return string(text)
}

// A sense compares a row with its right-hand side. The values are MPS row types.
type sense string

const (
	atLeast sense = "G"
	atMost  sense = "L"
	exactly sense = "E"
)

// An entry is the coefficient of a column in a row.
type entry struct {
	column int
	factor project.Decimal
}

func plus(column int) entry  { return entry{column, project.One} }
func minus(column int) entry { return entry{column, -project.One} }

func whole(n int64) project.Decimal { return project.Decimal(n) * project.One }

// A rowFunc receives one row of a MIP. No column appears twice in it.
type rowFunc func(label name, s sense, side project.Decimal, entries ...entry)

// objective returns the entries of the objective, which only Anchor maximises.
func (m *MIP) objective() []entry {
	if m.problem != project.Anchor {
		return []entry{plus(makespanColumn)}
	}
	entries := make([]entry, m.c.Len())
	for j, weight := range m.c.Weight {
		entries[j] = entry{m.anchors + j, whole(weight)}
	}
	return entries
}

// rows generates every row, in the same order on each call.
func (m *MIP) rows(row rowFunc) {
	row(named("deadline"), atMost, m.c.Time(m.deadline), plus(makespanColumn))
	for j := range m.c.Len() {
		m.taskRows(row, j)
		m.anchorRows(row, j)
		m.linkRows(row, j)
	}
	m.orderRows(row)
	for _, net := range m.networks {
		net.rows(row)
	}
}

func (m *MIP) start(j, layer int) int  { return m.starts + j*m.layers + layer }
func (m *MIP) finish(j, layer int) int { return m.finishes + j*m.layers + layer }

// bigM is no less than the difference of any two times.
func (m *MIP) bigM() project.Decimal { return m.c.Time(max(m.deadline, 1)) }

func (m *MIP) taskRows(row rowFunc, j int) {
	c := m.c
	last := m.layers - 1
	if c.Release[j] > 0 {
		row(named("release", j+1), atLeast, c.Time(c.Release[j]), plus(m.start(j, 0)))
	}
	for g := range m.layers {
		row(named("run", j+1, g), atLeast, c.Time(c.Duration[j]), plus(m.finish(j, g)), minus(m.start(j, g)))
		if g > 0 {
			row(named("wait", j+1, g), atLeast, 0, plus(m.start(j, g)), minus(m.start(j, g-1)))
		}
		// Layer 0 is free of overruns, unless it is the only one.
		if m.budget > 0 && c.Deviation[j] > 0 && (g > 0 || last == 0) {
			row(named("overrun", j+1, g), atLeast, c.Time(c.Duration[j]+c.Deviation[j]), plus(m.finish(j, g)), minus(m.start(j, g-m.climb)))
		}
	}
	row(named("last", j+1), atLeast, 0, plus(makespanColumn), minus(m.finish(j, last)))
	if c.StartBy[j] < c.Horizon {
		row(named("startby", j+1), atMost, c.Time(c.StartBy[j]), plus(m.start(j, last)))
	}
	if c.Due[j] < c.Horizon {
		row(named("due", j+1), atMost, c.Time(c.Due[j]), plus(m.finish(j, last)))
	}
}

func (m *MIP) anchorRows(row rowFunc, j int) {
	baseline, worst := plus(m.start(j, 0)), minus(m.start(j, m.layers-1))
	switch {
	case m.problem == project.Anchor && m.layers == 1:
		row(named("anchor", j+1), exactly, project.One, plus(m.anchors+j))
	case m.layers == 1:
	case m.c.MustAnchor[j]:
		row(named("anchor", j+1), atLeast, 0, baseline, worst)
		if m.problem == project.Anchor {
			row(named("must", j+1), exactly, project.One, plus(m.anchors+j))
		}
	case m.problem == project.Anchor:
		row(named("anchor", j+1), atLeast, -m.bigM(), baseline, worst, entry{m.anchors + j, -m.bigM()})
	}
}

func (m *MIP) linkRows(row rowFunc, j int) {
	for k, arc := range m.c.In[j] {
		for g := range m.layers {
			from := m.start(arc.From, g)
			if arc.FromFinish {
				from = m.finish(arc.From, g)
			}
			row(named("link", j+1, k+1, g), atLeast, m.c.Time(arc.Lag), plus(m.start(j, g)), minus(from))
		}
		if m.ranks != 0 {
			row(named("linkrank", j+1, k+1), atLeast, project.One, plus(m.ranks+j), minus(m.ranks+arc.From))
		}
	}
}

func (m *MIP) orderRows(row rowFunc) {
	n := whole(int64(m.c.Len()))
	for _, o := range m.orders {
		i, j := o.From, o.To
		for g := range m.layers {
			row(named("order", i+1, j+1, g), atLeast, -m.bigM(), plus(m.start(j, g)), minus(m.finish(i, g)), entry{o.column, -m.bigM()})
		}
		if m.ranks != 0 {
			row(named("orderrank", i+1, j+1), atLeast, project.One-n, plus(m.ranks+j), minus(m.ranks+i), entry{o.column, -n})
		}
		if o.reverse != 0 {
			row(named("oneway", j+1, i+1), atMost, project.One, plus(o.reverse), plus(o.column))
		}
	}
}

func (net network) rows(row rowFunc) {
	k := net.resource + 1
	var stock []entry
	in, out := make([][]entry, len(net.terms)), make([][]entry, len(net.terms))
	for a := range net.terms {
		stock = append(stock, plus(net.draws+a))
		in[a] = append(in[a], plus(net.draws+a))
	}
	for _, p := range net.passes {
		in[p.to] = append(in[p.to], plus(p.column))
		out[p.from] = append(out[p.from], plus(p.column))
		if from, to := net.terms[p.from], net.terms[p.to]; p.order != 0 {
			row(named("pass", k, from.index+1, to.index+1), atMost, 0, plus(p.column), entry{p.order, -whole(min(from.value, to.value))})
		}
	}
	row(named("stock", k), atMost, whole(net.capacity), stock...)
	for a, user := range net.terms {
		row(named("take", k, user.index+1), exactly, whole(user.value), in[a]...)
		if len(out[a]) > 0 {
			row(named("give", k, user.index+1), atMost, whole(user.value), out[a]...)
		}
	}
}
