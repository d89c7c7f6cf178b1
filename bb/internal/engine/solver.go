package engine

import (
	"math/bits"
	"slices"
)

// Config sets the style of a search.
type Config struct {
	// Decay is the share of its activity that a variable keeps at each conflict.
	Decay float64
	// RestartUnit is the number of conflicts that the Luby sequence counts in.
	RestartUnit int64
	// SavePhase makes a Boolean's last value its hint.
	SavePhase bool
}

// A Solver holds variables, constraints and the state of one search.
type Solver struct {
	// Learned, if set, sees each learned clause. It must not keep the slice.
	Learned func(clause []Lit, glue int)
	// Audit, if set, sees each inference that learning relies on.
	Audit func(premises []Lit, conclusion Lit)
	// Deduced, if set, sees each inference of a [Propagator] or a [Curve], which is by.
	// A conflict concludes False.
	Deduced func(by any, premises []Lit, conclusion Lit)

	// Log, if set before any clause is added, hears all that a certificate needs.
	Log Log

	config Config
	unsat  bool

	// By view.
	bound, root []Lit
	at          []int32 // the latest entry
	sideOf      []int32
	arcOf       []int32 // the arc that a guard enables
	watches     []watchList

	// The trail.
	trail    []entry
	frames   []frame
	head     int // the first entry that scanTrail has not seen
	premises []Lit
	conflict []Lit

	// Constraints.
	arena                               []Lit
	learned, permanentWords, reductions int
	sides                               []side
	arcs                                []guardedArc
	curves                              []curvedEdge
	curvesOf                            [][]int32 // by side; it may be short
	enabled                             []int32
	graph                               graph
	sums                                []*sum
	propagators                         []Propagator
	listeners                           [][]int32 // lists of propagators; the first is empty

	// What is left to propagate.
	moved            []uint64 // a heap of sides, keyed by a bound
	unchecked, woken []int32
	wokenHead        int
	implied          int // calls of Imply in this propagation
	running          Propagator
	stalled          bool
	awake            []bool

	// Branching.
	choices      []choice
	heap, parked []Var
	increment    float64
	assumptions  []Lit
	core         []Lit

	analysis
	scratch, buffer []Lit

	work, decisions, conflicts, restarts, restartAt int64

	logging
}

// analysis is the working memory of learning.
type analysis struct {
	needs, shown    []Lit // by view: the nogood's bound, and the one last shown to follow from the nogood
	needAt, shownAt []int32
	touched         []view
	visited         []int32
	reason, stack   []Lit
	levelSeen       []int64
}

const noArc = 0

// The sizes at which a solver is Full.
const (
	fullVars    = 250_000
	fullWords   = 4 << 20
	fullEntries = 3 << 20
)

// Work is counted in units of roughly a nanosecond, without reading a clock.
const (
	workPerEntry   = 30
	workPerWatcher = 12
	workPerPremise = 20
	workPerChoice  = 60
	workPerCurve   = 25
)

// New returns an empty solver.
func New(config Config) *Solver {
	s := &Solver{
		config:    config,
		increment: 1,
		sides:     make([]side, 1),
		arcs:      make([]guardedArc, 1),
		listeners: make([][]int32, 1),
		restartAt: config.RestartUnit,
	}
	s.NewVar(1, 1)
	return s
}

// Reserve makes room for so many more variables. Growing to that size step by step
// would leave four times as much garbage.
func (s *Solver) Reserve(vars int) {
	views := 2 * vars
	s.bound = slices.Grow(s.bound, views)
	s.root = slices.Grow(s.root, views)
	s.at = slices.Grow(s.at, views)
	s.sideOf = slices.Grow(s.sideOf, views)
	s.arcOf = slices.Grow(s.arcOf, views)
	s.needs = slices.Grow(s.needs, views)
	s.shown = slices.Grow(s.shown, views)
	s.needAt = slices.Grow(s.needAt, views)
	s.shownAt = slices.Grow(s.shownAt, views)
	s.watches = slices.Grow(s.watches, views)
	s.choices = slices.Grow(s.choices, vars)
}

// NewVar adds a variable from lo to hi.
func (s *Solver) NewVar(lo, hi int64) Var {
	x := Var(len(s.choices))
	if x >= maxVars {
		panic("engine: too many variables")
	}
	checkValue(lo)
	checkValue(hi)
	s.unsat = s.unsat || lo > hi
	s.bound = append(s.bound, x.AtLeast(lo), x.AtMost(hi))
	s.root = append(s.root, x.AtLeast(lo), x.AtMost(hi))
	s.at = append(s.at, noEntry, noEntry)
	s.sideOf = append(s.sideOf, noSide, noSide)
	s.arcOf = append(s.arcOf, noArc, noArc)
	s.needs = append(s.needs, 0, 0)
	s.shown = append(s.shown, 0, 0)
	s.needAt = append(s.needAt, noEntry, noEntry)
	s.shownAt = append(s.shownAt, noEntry, noEntry)
	s.watches = append(s.watches, watchList{}, watchList{})
	s.choices = append(s.choices, choice{slot: never})
	return x
}

// NewBool adds a Boolean, and returns the literal that says it is true.
func (s *Solver) NewBool() Lit {
	l := s.NewVar(0, 1).AtLeast(1)
	s.choices[l.Var()].split = l
	return l
}

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.choices) }

// Full reports whether the problem, or the present dive, has grown as large as the solver should hold.
func (s *Solver) Full() bool {
	return len(s.choices) > fullVars || s.permanentWords > fullWords || len(s.trail) > fullEntries
}

// Work returns a repeatable estimate of the nanoseconds spent so far.
func (s *Solver) Work() int64 { return s.work }

// Charge adds to Work on behalf of a propagator or the caller.
func (s *Solver) Charge(work int) { s.work += int64(work) }

// Decisions returns the number of branching decisions so far.
func (s *Solver) Decisions() int64 { return s.decisions }

// A Status is the outcome of [Solver.Solve].
type Status string

// The statuses.
const (
	Leaf      Status = "leaf"      // all is propagated, and no decision is left
	Unsat     Status = "unsat"     // there is no solution
	Refuted   Status = "refuted"   // there is none under the assumptions; see Core
	Restarted Status = "restarted" // the search is at the root: a good time to add clauses
	Paused    Status = "paused"    // a limit was reached
)

// Limits holds the values of Work and Decisions at which Solve pauses.
type Limits struct{ Work, Decisions int64 }

// Assume makes the following searches take these literals as their first decisions.
func (s *Solver) Assume(lits ...Lit) {
	if !slices.Equal(lits, s.assumptions) {
		s.backtrack(0)
		s.assumptions = append(s.assumptions[:0], lits...)
	}
}

// Core returns assumptions that cannot all hold, after Solve returned Refuted.
func (s *Solver) Core() []Lit { return s.core }

// Settle returns to the root and propagates. It reports false if there is no solution.
func (s *Solver) Settle() bool {
	s.backtrack(0)
	s.unsat = s.unsat || !s.propagate()
	if !s.unsat {
		s.settleRoot()
	}
	return !s.unsat
}

// Solve carries the search on from where it stands.
func (s *Solver) Solve(limits Limits) Status {
	for {
		if s.level() == 0 && !s.Settle() || s.unsat {
			s.logFacts()
			return Unsat
		}
		switch {
		case !s.propagate():
			for len(s.levelSeen) <= s.level() {
				s.levelSeen = append(s.levelSeen, 0)
			}
			s.unsat = !s.learn()
		case s.work >= limits.Work || s.decisions >= limits.Decisions:
			return Paused
		case s.conflicts >= s.restartAt || s.reductionDue():
			s.restart()
			return Restarted
		case s.level() < len(s.assumptions):
			if !s.assumeNext() {
				return Refuted
			}
		default:
			l, open := s.pick()
			if !open {
				return Leaf
			}
			s.Decide(l)
		}
	}
}

// NextDecision returns the decision that would follow the assumptions. It finds none if
// they conflict or leave none open.
func (s *Solver) NextDecision() (l Lit, found bool) {
	if !s.Settle() {
		return 0, false
	}
	found = true
	for found && s.level() < len(s.assumptions) {
		found = s.assumeNext() && s.propagate()
	}
	if found {
		l, found = s.pick()
	}
	s.backtrack(0)
	return l, found
}

func (s *Solver) assumeNext() bool {
	l := s.assumptions[s.level()]
	if s.IsFalse(l) {
		s.findCore(l)
		return false
	}
	s.openLevel()
	if !s.IsTrue(l) {
		s.set(l, byDecision, 0)
	}
	return true
}

func (s *Solver) restart() {
	if s.conflicts >= s.restartAt {
		s.restarts++
		s.restartAt = s.conflicts + s.config.RestartUnit*luby(s.restarts+1)
	}
	if s.Settle() && s.reductionDue() {
		s.reduce()
	}
	s.unpark(0)
}

// luby returns term k, from 1, of the sequence 1 1 2 1 1 2 4 ...
// Restarts at these intervals (Luby, Sinclair and Zuckerman, 1993) undo bad early decisions, whatever
// length of run the problem needs.
func luby(k int64) int64 {
	for {
		size := bits.Len64(uint64(k))
		if k == 1<<size-1 {
			return 1 << (size - 1)
		}
		k -= 1<<(size-1) - 1
	}
}
