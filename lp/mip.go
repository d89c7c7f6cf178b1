package lp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The MIP lets another solver confirm an optimum. It joins the layered graph to the resource flows of
// Artigues, Michelon and Reusser (2003).
//
// Let A and B each need the one unit of a crew. The stock can give it to only one of them, so it has
// to flow on from A to B or from B to A. That flow forces its order to 1, and the order puts the one's
// finish before the other's start in every layer.

const (
	// maxMIPRows is far beyond what a MIP solver can solve of this model.
	maxMIPRows = 5_000_000
	// maxReducedTasks caps the quadratic search for pairs that the links decide.
	maxReducedTasks = 5_000
)

// A MIP is the compact mixed-integer program of a problem: F_Adj or F_Anch of
// Pass-Lanneau, Bendotti and Brunod-Indrigo, extended to the whole project
// model. Its rows are generated as they are written. It is safe for concurrent use.
type MIP struct {
	p       *project.Project
	c       *project.Compiled
	problem project.Problem
	budget  int
	// layers is the number of copies of each time, and climb the number of
	// layers that an overrun moves up: 0 if the budget cannot run out.
	layers, climb int
	deadline      int64 // in ticks; the horizon if there is none

	columns []column
	// Each of these is the first column of a block that is indexed by task, and
	// then by layer for the times. A block that the model lacks is at 0.
	starts, finishes, anchors, ranks int
	orders                           []order
	networks                         []network
}

// makespanColumn is the column of the worst-case makespan.
const makespanColumn = 0

// A column is a variable. It is not negative.
type column struct {
	name   name
	binary bool
}

// An order is a binary column that puts one task before another.
type order struct {
	project.Pair
	column  int
	reverse int // the column of the opposite order if that comes earlier, or 0
}

// A network passes the units of one resource from task to task.
type network struct {
	weighting
	resource int
	draws    int // the first column of the units that users take from the stock
	passes   []pass
}

// A pass is a column for the units that one user hands to another.
type pass struct {
	from, to int // positions in the network's terms
	column   int
	order    int // the column that allows it, or 0 if the links do
}

// NewMIP returns the program for a project that comes from
// [project.Project.Resolve]. Only [project.Anchor] reads the deadline. A project
// whose program would have more than five million rows is refused with a
// [*project.Error], and so is one with several calendars or with periods that bind.
func NewMIP(resolved *project.Project, problem project.Problem, budget int, deadline project.Decimal) (*MIP, error) {
	if err := checkMIPArguments(resolved, problem, budget); err != nil {
		return nil, err
	}
	if resolved.HasModes() || len(resolved.Consumed) > 0 {
		return nil, &project.Error{File: resolved.Source, Err: errors.New("the MIP cannot state modes or consumed resources")}
	}
	c, _, err := breaks.Compile(resolved)
	if err != nil {
		return nil, err
	}
	if c.Dated != nil {
		reason := "its tasks or lags count on several calendars, so the time that they take depends on when they start"
		if c.Len() > len(resolved.Tasks) {
			reason = "a capacity changes by date, and the model's resource flows know no dates"
		}
		return nil, &project.Error{File: resolved.Source, Err: fmt.Errorf("the MIP cannot state this project exactly: %s", reason)}
	}
	g := layered.Links(c)
	m := &MIP{p: resolved, c: c, problem: problem, budget: min(budget, c.Len()), deadline: c.Horizon}
	if problem == project.Anchor {
		m.deadline = min(c.Horizon, int64(deadline/c.Tick))
		if deadline < 0 {
			m.deadline = -1
		}
	}
	m.chooseLayers()
	for k, w := range resourceWeightings(c) {
		if w.binds() {
			m.networks = append(m.networks, network{weighting: w, resource: k})
		}
	}
	if rows := m.mostRows(); rows > maxMIPRows {
		return nil, &project.Error{File: resolved.Source, Err: fmt.Errorf(
			"the MIP would have up to %d rows, more than the limit of %d; "+
				"it grows with the budget and with the square of the number of tasks that share a resource",
			rows, maxMIPRows)}
	}
	m.addTaskColumns()
	m.addFlowColumns(g)
	return m, nil
}

func checkMIPArguments(p *project.Project, problem project.Problem, budget int) error {
	switch {
	case problem != project.Anchor && problem != project.Adjustable && problem != project.Static:
		return fmt.Errorf("problem %q is not anchor, adjustable or static", problem)
	case budget < 0:
		return fmt.Errorf("budget %d is negative", budget)
	case len(p.Tasks) == 0 || slices.ContainsFunc(p.Tasks, func(t project.Task) bool { return t.Deviation == nil || t.Weight == nil }):
		return &project.Error{File: p.Source, Err: errors.New("the project is not resolved: pass the result of Resolve")}
	}
	return nil
}

// chooseLayers uses as few layers as the budget allows.
func (m *MIP) chooseLayers() {
	uncertain := 0
	for _, d := range m.c.Deviation {
		if d > 0 {
			uncertain++
		}
	}
	switch {
	case m.budget == 0:
		m.layers, m.climb = 1, 1
	case m.problem == project.Static || uncertain == 0:
		m.layers, m.climb = 1, 0
	case m.budget >= uncertain:
		m.layers, m.climb = 2, 0
	default:
		m.layers, m.climb = m.budget+1, 1
	}
}

// mostRows bounds the number of rows from above, in linear time.
func (m *MIP) mostRows() int64 {
	n := int64(m.c.Len())
	layers := int64(m.layers)
	var passes, users int64
	for _, net := range m.networks {
		count := int64(len(net.terms))
		passes += count * (count - 1)
		users += count
	}
	pairs := min(passes, n*(n-1))
	return 1 + n*(3*layers+4) + int64(len(m.p.Links))*(layers+1) + pairs*(layers+2) + passes + 3*users
}

func (m *MIP) addColumn(label name, binary bool) int {
	m.columns = append(m.columns, column{label, binary})
	return len(m.columns) - 1
}

func (m *MIP) addTaskColumns() {
	m.addColumn(named("makespan"), false)
	m.starts, m.finishes = m.addTimeColumns("start"), m.addTimeColumns("finish")
	if m.problem == project.Anchor {
		m.anchors = len(m.columns)
		for j := range m.c.Len() {
			m.addColumn(named("h", j+1), true)
		}
	}
	if len(m.networks) > 0 && !m.timesExcludeCycles() {
		m.ranks = len(m.columns)
		for j := range m.c.Len() {
			m.addColumn(named("rank", j+1), false)
		}
	}
}

func (m *MIP) addTimeColumns(kind string) (first int) {
	first = len(m.columns)
	for j := range m.c.Len() {
		for g := range m.layers {
			m.addColumn(named(kind, j+1, g), false)
		}
	}
	return first
}

// timesExcludeCycles reports whether every link and every possible sequence arc
// leads to a strictly later start.
func (m *MIP) timesExcludeCycles() bool {
	for j, p := range m.c.Duration {
		if p == 0 && len(m.c.Uses[j]) > 0 {
			return false
		}
		for _, arc := range m.c.Out[j] {
			if arc.FromFinish && p+arc.Lag <= 0 || !arc.FromFinish && arc.Lag <= 0 {
				return false
			}
		}
	}
	return true
}

// addFlowColumns adds a flow for each pair of users of a resource, unless the
// links rule the pair out, and an order unless the links imply it.
func (m *MIP) addFlowColumns(g *layered.Graph) {
	reduce := m.c.Len() <= maxReducedTasks
	var leads, ordered *flow.Order // by any links, and by those that put one task before another
	if reduce {
		leads = flow.NewOrder(m.c.Len())
		ordered = flow.Closure(g)
		for _, j := range g.Order() {
			for _, arc := range g.In(j) {
				leads.Extend(arc.From, j)
			}
		}
	}
	known := map[project.Pair]int{}
	orderColumn := func(i, j int) int {
		pair := project.Pair{From: i, To: j}
		if known[pair] == 0 && (!reduce || !ordered.Before(i, j)) {
			known[pair] = m.addColumn(named("sigma", i+1, j+1), true)
			m.orders = append(m.orders, order{pair, known[pair], known[project.Pair{From: j, To: i}]})
		}
		return known[pair]
	}
	for k := range m.networks {
		net := &m.networks[k]
		net.draws = len(m.columns)
		for _, user := range net.terms {
			m.addColumn(named("flow", net.resource+1, 0, user.index+1), false)
		}
		for a, from := range net.terms {
			for b, to := range net.terms {
				if i, j := from.index, to.index; i != j && (!reduce || !leads.Before(j, i)) {
					column := m.addColumn(named("flow", net.resource+1, i+1, j+1), false)
					net.passes = append(net.passes, pass{from: a, to: b, column: column, order: orderColumn(i, j)})
				}
			}
		}
	}
}
