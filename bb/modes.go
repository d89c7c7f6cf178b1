package bb

import (
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/timeline"
	"github.com/anchorplan/anchorplan/project"
)

// A task with modes enters the model with the least that any of them asks. The rest hangs on Booleans that
// say "its mode is one of these". Each constraint takes the set of all the modes that are as bad, a level,
// so that what is learned of one mode holds for the others too.
//
// Let a task take 2, 3 or 6 days. Then F ≥ S + 2 always holds. The level {second, third} guards F ≥ S + 3,
// and {third} guards F ≥ S + 6. A conflict that needs only 3 days thus rules out two modes at once.

// A modeSet has bit k set for the k-th mode of a task.
type modeSet uint32

// A choice holds the variables of a task that has modes.
type choice struct {
	all   modeSet
	picks []engine.Lit // by mode
	// subsets holds one entry for each variable. Its negation stands for the other modes.
	subsets []subset
	demands []demand
}

// A subset is true when the chosen mode is among its modes.
type subset struct {
	modes modeSet
	lit   engine.Lit
}

// A level is the subset of the modes in which some quantity is at least value.
type level struct {
	subset
	value int64
}

// A demand holds the rising levels of a task's use of a resource, from the least.
type demand struct {
	resource int
	levels   []level
}

// levelsOf returns the levels of a quantity, without their literals. The first holds every mode.
func levelsOf(modes []project.CompiledMode, quantity func(*project.CompiledMode) int64) []level {
	values := make([]int64, len(modes))
	for k := range modes {
		values[k] = quantity(&modes[k])
	}
	var levels []level
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		l := level{value: value}
		for k, own := range values {
			if own >= value {
				l.modes |= 1 << k
			}
		}
		levels = append(levels, l)
	}
	return levels
}

// addModes states the choices. All models of a goal make the same variables here.
func (m *model) addModes() {
	if m.c.Modes == nil {
		return
	}
	m.choices = make([]choice, m.c.Len())
	greatest := recast.GreatestUses(m.c)
	for j, modes := range m.c.Modes {
		if modes == nil {
			continue
		}
		ch := &m.choices[j]
		ch.all = 1<<len(modes) - 1
		m.addLengths(j)
		m.addLinksByMode(j)
		for k := range modes {
			ch.picks = append(ch.picks, m.among(j, 1<<k))
			m.limitMode(j, ch.picks[k], &modes[k])
		}
		for _, use := range greatest[j] {
			amount := func(mode *project.CompiledMode) int64 { return recast.Amount(mode.Uses, use.Resource) }
			ch.demands = append(ch.demands, demand{use.Resource, m.levels(j, amount)})
		}
	}
	m.addStocks()
	m.addWorkloads()
	for j := range m.choices {
		m.tie(j)
	}
	m.named = engine.Var(m.s.Vars())
}

// levels is levelsOf for task j, with the literals.
func (m *model) levels(j int, quantity func(*project.CompiledMode) int64) []level {
	levels := levelsOf(m.c.Modes[j], quantity)
	for k := range levels {
		levels[k].lit = m.among(j, levels[k].modes)
	}
	return levels
}

// among returns the literal for a subset of the modes of task j, which it creates if need be.
func (m *model) among(j int, modes modeSet) engine.Lit {
	ch := &m.choices[j]
	if modes == ch.all {
		return engine.True
	}
	for _, known := range ch.subsets {
		switch known.modes {
		case modes:
			return known.lit
		case ch.all &^ modes:
			return known.lit.Not()
		}
	}
	l := m.s.NewBool()
	m.enlist(j, subset{modes, l})
	return l
}

// modeImportance puts modes before the order of work, whose mean is 1. That halves the hard proofs.
const modeImportance = 3

func (m *model) enlist(j int, sub subset) {
	ch := &m.choices[j]
	ch.subsets = append(ch.subsets, sub)
	m.recorder.nameSubset(j, sub)
	m.s.Branch(sub.lit.Var(), modeImportance)
}

// addArcAmong requires to ≥ from + lag in some modes of task j.
func (m *model) addArcAmong(j int, modes modeSet, from, to engine.Block, lag int64) {
	guard := m.s.NewGuard(from, to, lag)
	if guard == engine.False {
		m.s.AddClause(m.among(j, modes).Not())
		return
	}
	m.enlist(j, subset{modes, guard})
}

// addLengths adds the work beyond the least: within each layer, and with the overrun from one to the next.
func (m *model) addLengths(j int) {
	start, finish, last := m.start[j], m.finish[j], m.budget
	m.addWorkLevels(j, start, finish, func(mode *project.CompiledMode) int64 { return mode.Duration })
	if last > 0 {
		longest := func(mode *project.CompiledMode) int64 { return mode.Duration + mode.Deviation }
		m.addWorkLevels(j, start.Slice(0, last), finish.Slice(1, last+1), longest)
	}
	var moved modeSet // on to working time, which a finish milestone is not
	for k, mode := range m.c.Modes[j] {
		if mode.Line != nil {
			moved |= 1 << k
		}
	}
	if moved != 0 && m.c.Dated.Line(j) == nil {
		m.s.AddCurveIf(m.among(j, moved), start, start, startCurve{m.firstMode(j, moved).Line})
	}
}

func (m *model) addWorkLevels(j int, start, finish engine.Block, work func(*project.CompiledMode) int64) {
	for _, l := range levelsOf(m.c.Modes[j], work)[1:] {
		if line := m.firstMode(j, l.modes).Line; line != nil { // all modes that have a length share it
			m.s.AddCurveIf(m.among(j, l.modes), start, finish, &timeline.Shift{LagOn: line, Lag: l.value})
		} else {
			m.addArcAmong(j, l.modes, start, finish, l.value)
		}
	}
}

func (s modeSet) first() int { return bits.TrailingZeros32(uint32(s)) }

func (m *model) firstMode(j int, modes modeSet) *project.CompiledMode {
	return &m.c.Modes[j][modes.first()]
}

// addLinksByMode adds what a link to the finish of task j asks of its shorter modes.
func (m *model) addLinksByMode(j int) {
	modes := m.c.Modes[j]
	for _, loosest := range m.c.In[j] {
		if !loosest.ByMode {
			continue
		}
		from, lag := m.source(loosest)
		for _, l := range levelsOf(modes, func(mode *project.CompiledMode) int64 { return mode.Shorter })[1:] {
			arc := loosest.In(modes, slices.IndexFunc(modes, func(mode project.CompiledMode) bool { return mode.Shorter == l.value }))
			if arc.Shift == 0 {
				m.addArcAmong(j, l.modes, from, m.start[j], lag+arc.Lag)
			} else {
				m.s.AddCurveIf(m.among(j, l.modes), from, m.start[j], linkCurve{lag, &m.c.Dated.Shifts[arc.Shift]})
			}
		}
	}
}

// limitMode adds the dates that bind task j only in one mode.
func (m *model) limitMode(j int, picked engine.Lit, mode *project.CompiledMode) {
	c, start := m.c, m.start[j]
	if mode.Release > c.Release[j] {
		m.s.AddClause(picked.Not(), start.First.AtLeast(mode.Release))
	}
	if mode.StartBy < min(c.StartBy[j], m.deadline) {
		m.s.AddClause(picked.Not(), start.Last().AtMost(mode.StartBy))
	}
	if mode.Due < min(c.Due[j], m.deadline) {
		m.s.AddClause(picked.Not(), m.finish[j].Last().AtMost(mode.Due))
	}
	if mode.BaselineBy < min(c.BaselineLimit(j), m.deadline) {
		m.s.AddClause(picked.Not(), start.First.AtMost(mode.BaselineBy))
	}
}

// tie requires one mode of task j, and makes each subset agree with it.
func (m *model) tie(j int) {
	ch := &m.choices[j]
	if ch.all == 0 {
		return
	}
	if len(ch.picks) > 2 {
		m.addModeClause(ch.picks...)
		for k, pick := range ch.picks {
			for _, other := range ch.picks[:k] {
				m.addModeClause(pick.Not(), other.Not())
			}
		}
	}
	for _, sub := range ch.subsets {
		switch first := m.among(j, sub.modes); {
		case first != sub.lit: // each guard has a variable of its own
			m.addModeClause(first.Not(), sub.lit)
			m.addModeClause(first, sub.lit.Not())
		case !slices.Contains(ch.picks, sub.lit) && !slices.Contains(ch.picks, sub.lit.Not()):
			m.define(ch, sub)
			m.define(ch, subset{ch.all &^ sub.modes, sub.lit.Not()})
		}
	}
}

// define makes a subset true exactly if one of its modes is picked.
func (m *model) define(ch *choice, sub subset) {
	some := []engine.Lit{sub.lit.Not()}
	for k, pick := range ch.picks {
		if sub.modes>>k&1 == 1 {
			m.addModeClause(pick.Not(), sub.lit)
			some = append(some, pick)
		}
	}
	m.addModeClause(some...)
}

// addModeClause adds a clause on the subsets of one task that every mode satisfies.
func (m *model) addModeClause(clause ...engine.Lit) {
	m.recorder.tautology(clause)
	m.s.AddClause(clause...)
}

// chosenModes returns the modes of the current leaf, or nil if there is no choice.
func (m *model) chosenModes() []int {
	if m.choices == nil {
		return nil
	}
	chosen := make([]int, len(m.choices))
	for j := range m.choices {
		chosen[j] = max(0, slices.IndexFunc(m.choices[j].picks, m.s.IsTrue))
	}
	return chosen
}

// hintModes makes branching lean towards the given mode of each task.
func (m *model) hintModes(mode func(j int) int) {
	for j := range m.choices {
		for _, sub := range m.choices[j].subsets {
			m.s.Hint(sub.lit.Var(), int64(sub.modes>>mode(j)&1))
		}
	}
}

// demandLevels returns the levels of task j's use of a resource. One that has no choice has one level.
func (m *model) demandLevels(j, resource int) []level {
	always := subset{lit: engine.True}
	if m.c.ModesOf(j) != nil {
		always.modes = m.choices[j].all
		for _, d := range m.choices[j].demands {
			if d.resource == resource {
				return d.levels
			}
		}
	}
	return []level{{always, recast.Amount(m.c.Uses[j], resource)}}
}

// reached returns the index of the highest level that is known to hold.
func reached(s *engine.Solver, levels []level) int {
	at := len(levels) - 1
	for !s.IsTrue(levels[at].lit) {
		at--
	}
	return at
}
