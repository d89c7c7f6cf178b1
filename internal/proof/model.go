package proof

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
)

// A model holds what is true of any plan that fits a supposition. Each time is counted in
// whole steps, rounded down. Every rule is monotone, so it still holds whatever the step is.
type model struct {
	Supposition
	bounds
	*verify.Reading
	periods []verify.Period  // they are numbered after the tasks
	links   [][]project.Link // by successor
	index   map[string]int

	start, finish         []view          // in layer 0; the other layers follow
	cleared               map[int]view    // see [model.addBreaks]
	unlessMilestone       map[int][]limit // by task: what binds only its other modes
	one, makespan, weight view
	names                 map[string]view
	slots                 []constraint
	counters              int
	stocks                []stock
	subsets               map[view]subset // the meaning of each variable on modes
	cells                 int             // the memory that the steps hold
	// stop says why the steps must not go on, if they must not.
	stop    func() error
	answers map[question]int64
}

func newModel(r *verify.Reading, s Supposition) *model {
	tasks := r.Project.Tasks
	m := &model{
		Supposition: s, Reading: r, periods: r.Periods(), links: make([][]project.Link, len(tasks)),
		index: map[string]int{}, cleared: map[int]view{}, unlessMilestone: map[int][]limit{},
		answers: map[question]int64{}, subsets: map[view]subset{},
	}
	m.variables(1, 0, 0) // so that an empty slot says 0 ≤ 0
	m.one = m.variables(1, 1, 1)
	m.makespan = m.variables(1, 0, s.Makespan)
	m.weight = m.variables(1, s.Weight, project.Never)
	m.names = map[string]view{"m": m.makespan, "w": m.weight}
	objective := constraint{result: m.weight}
	for j := range tasks {
		m.index[tasks[j].ID] = j
		h := m.addTask(j)
		if w := *tasks[j].Weight; w > 0 {
			objective.terms = append(objective.terms, term{h, int32(w), 1})
		}
	}
	for _, p := range m.periods {
		from, to := m.steps(p.From), m.steps(p.To)
		m.start = append(m.start, m.variables(s.Budget+1, from, from))
		m.finish = append(m.finish, m.variables(s.Budget+1, to, to))
	}
	m.after = make([][]int, len(m.start))
	for _, l := range r.Project.Links {
		m.addLink(l, m.index[l.From], m.index[l.To])
	}
	m.addBreaks()
	m.addNominalDeadline()
	m.addStocks()
	// In this order, which matters only for speed, one pass carries the bounds along the links.
	lastFirst, _ := dag.Sort(len(m.after), func(j int) int { return len(m.after[j]) }, func(j, k int) int { return m.after[j][k] })
	for k, j := range lastFirst {
		for v := range view(2 * (s.Budget + 1)) {
			m.wake(m.start[lastFirst[len(lastFirst)-1-k]] + 2*v)
			m.wake(m.finish[j] + 2*(view(s.Budget)-v) + 1)
		}
	}
	m.propagate()
	m.slots = []constraint{objective, {result: m.weight, terms: slices.Clone(objective.terms)}}
	m.cells = 2 * len(objective.terms)
	m.apply(objective)
	m.commit()
	return m
}

// steps rounds a time down.
func (m *model) steps(t project.Decimal) int64 {
	if t < 0 {
		t -= m.Step - 1
	}
	return int64(t / m.Step)
}

// addTask adds the times of a task, and returns the Boolean that says it is anchored.
func (m *model) addTask(j int) view {
	last := view(2 * m.Budget)
	start, finish := m.variables(m.Budget+1, 0, m.Makespan), m.variables(m.Budget+1, 0, m.Makespan)
	m.start = append(m.start, start)
	m.finish = append(m.finish, finish)
	m.impose(m.taskRules(j, m.variants(j)))
	m.addArcs(start, start+2, m.Budget, edge{}, edge{})
	m.addArcs(finish+last, m.makespan, 1, edge{}, edge{})
	h := m.boolean(guard{from: start + last, to: start, layers: 1, tail: noTask})
	m.names[name('h', j)] = h
	if m.Project.Tasks[j].MustAnchor || m.Static {
		m.addArcs(start+last, start, 1, edge{}, edge{})
	}
	return h
}

// taskRules returns the lengths and dates that hold for task j in each of some variants.
func (m *model) taskRules(j int, variants []project.Task) (r rules) {
	latest := func(limit *project.Decimal) int64 {
		if limit == nil {
			return m.Makespan
		}
		return min(m.Makespan, m.steps(*limit))
	}
	release, startBy, due := project.Never, int64(-1), int64(-1)
	shortest, longest, calendar := never, never, variants[0].Calendar
	for k := range variants {
		t := &variants[k]
		ownDue := latest(t.Due)
		for _, p := range m.periods {
			if p.To >= never && t.Uses[p.Resource] > p.Capacity { // it fits neither beside the period nor after it
				ownDue = min(ownDue, latest(&p.From))
			}
		}
		release = min(release, m.steps(t.Release))
		startBy = max(startBy, latest(t.StartBy))
		due = max(due, ownDue)
		shortest, longest = min(shortest, t.Duration), min(longest, t.Duration+*t.Deviation)
		if t.Calendar == "" || t.Done { // variants differ in their calendar only where one is a finish milestone
			calendar = ""
		}
	}
	start, finish, layers := m.start[j], m.finish[j], m.Budget+1
	r.limits = []limit{{start, layers, release}, {start + 1, layers, -startBy}, {finish + 1, layers, -due}}
	plain := m.Plain(calendar)
	r.arcs = []arc{
		m.arc(start, finish, layers, plain, m.Add(calendar, shortest)),
		m.arc(start, finish+2, m.Budget, plain, m.Add(calendar, longest)),
	}
	if !plain {
		r.arcs = append(r.arcs, m.arc(start, start, layers, false, m.Resume(calendar)))
	}
	return r
}

func (m *model) addLink(l project.Link, i, j int) {
	m.impose(rules{arcs: []arc{m.linkArc(l, m.variants(j))}})
	m.after[i] = append(m.after[i], j)
	m.links[j] = append(m.links[j], l)
}

// linkArc returns the arc that holds for a link in each of some variants of its successor.
func (m *model) linkArc(l project.Link, successors []project.Task) arc {
	i, j := m.index[l.From], m.index[l.To]
	from := m.start[i]
	if l.Type == project.FS || l.Type == project.FF {
		from = m.finish[i]
	}
	lag, plain := m.Add(l.Calendar, l.Lag), m.Plain(l.Calendar)
	if !leadsToFinish(l) {
		return m.arc(from, m.start[j], m.Budget+1, plain, lag)
	}
	longest := slices.MaxFunc(successors, func(a, b project.Task) int { return cmp.Compare(a.Duration, b.Duration) })
	lead := m.Add(longest.Calendar, -longest.Duration)
	rule := func(t project.Decimal) project.Decimal { return lead(lag(t)) }
	return m.arc(from, m.start[j], m.Budget+1, plain && m.Plain(longest.Calendar), rule)
}

func leadsToFinish(l project.Link) bool { return l.Type == project.FF || l.Type == project.SF }

// arc says that to ≥ rule(from) in some layers. The rule never falls, and a plain one adds a constant.
func (m *model) arc(from, to view, layers int, plain bool, rule func(project.Decimal) project.Decimal) arc {
	forward := func(x int64) int64 { return m.steps(rule(project.Decimal(x) * m.Step)) }
	if plain {
		return arc{from, to, layers, edge{lag: forward(0)}, edge{lag: forward(0)}}
	}
	backward := func(negatedLimit int64) int64 { return -m.lastAllowed(forward, -negatedLimit) }
	return arc{from, to, layers, edge{curve: m.remembered(&forward)}, edge{curve: m.remembered(&backward)}}
}

// lastAllowed returns the last time up to the makespan that a rule keeps within a limit, or -1.
func (m *model) lastAllowed(rule func(int64) int64, limit int64) int64 {
	fits, fails := int64(-1), m.Makespan+1
	for fails-fits > 1 {
		m.work += slowWork
		if x := (fits + fails) / 2; rule(x) <= limit {
			fits = x
		} else {
			fails = x
		}
	}
	return fits
}

// A question is a call of a curve. Calendars are slow, and the same times recur.
type question struct {
	curve *func(int64) int64
	x     int64
}

func (m *model) remembered(curve *func(int64) int64) func(int64) int64 {
	const maxAnswers = 1 << 18
	return func(x int64) int64 {
		y, known := m.answers[question{curve, x}]
		if !known {
			if len(m.answers) >= maxAnswers {
				clear(m.answers)
			}
			m.work += slowWork
			y = (*curve)(x)
			m.answers[question{curve, x}] = y
		}
		return y
	}
}

// forbidden reports whether distinct tasks and periods cannot all run at once.
// A period holds the units that it takes away, like any task. A task holds the least of its given modes.
func (m *model) forbidden(set []subset) bool {
	tasks := m.Project.Tasks
	load := map[string]project.Decimal{}
	for _, member := range set {
		j := member.task
		if j >= len(tasks) {
			p := m.periods[j-len(tasks)]
			load[p.Resource] += p.Missing
			continue
		}
		variants := m.variantsIn(member)
		m.work += slowWork / 4 * int64(len(variants[0].Uses)*len(variants))
		for resource, demand := range variants[0].Uses {
			for k := range variants {
				demand = min(demand, variants[k].Uses[resource])
			}
			load[resource] += demand
		}
	}
	m.work += slowWork / 8 * int64(len(m.Project.Resources))
	return slices.ContainsFunc(m.Project.Resources, func(r project.Resource) bool { return load[r.ID] > r.Capacity })
}
