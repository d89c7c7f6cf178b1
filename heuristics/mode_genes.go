package heuristics

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/project"
)

// With modes, an individual also holds one for each task, as in Hartmann (2001). A child takes a task's
// mode from the parent that gave it the task. It is repaired if it overdraws a stock, and then scheduled
// as the project that its modes fix.
//
// Let the mother speed up A and the father B, with money for one of them. A child that gets A from
// the mother and B from the father is overdrawn, so one of the two goes back to its cheaper mode.

const (
	maxModeNoise   = 0.6 // the most by which a first child misjudges a cost, as a share
	maxModeChanges = 2   // of one mutation
	// modeDistance is the places in a list that another mode counts as, when children are compared.
	modeDistance = 5
)

// A wardrobe puts the projects of a [Search] into the modes of one child after another.
type wardrobe struct {
	*market
	// open has the choices that the search's exact project is without, and typical those of its stand-in.
	open, typical *project.Compiled
	worn          []int
	first         []int // the choice to begin with, until it is used
	// theta is the part of each overrun that the grid leaves out; see [pad].
	theta int64
}

// newWardrobe returns nil if c has no modes.
func newWardrobe(c *project.Compiled) *wardrobe {
	if c.Modes == nil {
		return nil
	}
	typical := undated.Typical(c)
	w := &wardrobe{market: newMarket(typical), open: c, typical: typical}
	w.first = w.firstChoice()
	w.worn = slices.Clone(w.first)
	return w
}

// projects returns a project for the search to price in, and its stand-in without dates.
func (w *wardrobe) projects() (exact, typical *project.Compiled) {
	exact = recast.Fix(w.open, w.worn)
	if w.typical == w.open {
		return exact, exact
	}
	return exact, recast.Fix(w.typical, w.worn)
}

func (w *wardrobe) padded(mode *project.CompiledMode) int64 {
	return mode.Duration + max(0, mode.Deviation-w.theta)
}

// longest returns the given lengths, with the most that each task with modes can take.
func (w *wardrobe) longest(lengths []int64) []int64 {
	lengths = slices.Clone(lengths)
	for _, j := range w.tasks {
		for _, mode := range w.typical.Modes[j] {
			lengths[j] = max(lengths[j], mode.Duration+mode.Deviation)
		}
	}
	return lengths
}

// sampleModes gives the child the cheapest modes, the first time exactly and later for a random taste and with noise.
func (s *Search) sampleModes() {
	w := s.wardrobe
	s.child.modes, w.first = w.first, nil
	if s.child.modes != nil {
		return
	}
	s.child.modes = make([]int, s.c.Len())
	t := taste{2 * usualTaste.length * s.rng.Float64(), 2 * usualTaste.work * s.rng.Float64()}
	noise := maxModeNoise * s.rng.Float64()
	w.cheapest(s.child.modes, t, func() float64 { return 1 + noise*s.rng.Float64() })
}

func (s *Search) mutateModes() {
	w := s.wardrobe
	for range s.rng.IntN(maxModeChanges + 1) {
		j := w.tasks[s.rng.IntN(len(w.tasks))]
		s.child.modes[j] = s.rng.IntN(len(w.open.Modes[j]))
	}
}

// offerModes repairs the child's modes and hands them to the grid, which may improve them. It reports whether they fit the stocks.
func (s *Search) offerModes() bool {
	w, menu := s.wardrobe, s.grid.menu
	menu.left = w.left(s.child.modes, menu.left)
	shortfall := w.repair(s.child.modes, menu.left, s.rng)
	s.work += 15*w.steps + 20*int64(len(w.tasks))
	w.steps = 0
	s.child.fitness = fitness{shortfall: shortfall}
	s.grid.order(s.child.modes, s.child.buffered)
	return shortfall == 0
}

// wearModes puts the projects into the child's modes.
func (s *Search) wearModes() {
	w := s.wardrobe
	for _, j := range w.tasks {
		k := s.child.modes[j]
		if k == w.worn[j] {
			continue
		}
		w.worn[j] = k
		recast.Choose(s.exact, w.open, j, k)
		if s.c != s.exact {
			recast.Choose(s.c, w.typical, j, k)
		}
		if s.budget > maxChainBudget && s.c == s.exact {
			s.chain.duration[j] = w.padded(&w.open.Modes[j][k])
		} else if s.budget > maxChainBudget {
			s.chain.duration[j] = s.exact.Duration[j] + s.exact.Deviation[j]
		}
		s.work += 40
	}
}
