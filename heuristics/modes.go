package heuristics

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// A mode costs time, room on the crews, and stock. A price for each consumed resource puts the three on one
// scale, as in Lagrangian relaxation: it rises until the cheapest modes together need about what there is.
//
// Let there be 10 to spend. A can gain 4 days for 10, and B 1 day for 5. At a price of 0.3 days for
// each unit, A buys and B does not.

// A market holds the costs of the modes of a project, in ticks.
type market struct {
	c     *project.Compiled
	tasks []int // those that have modes
	// By task and mode: its length, its work on the crews as a time, and the price of what it consumes.
	length, work, outlay [][]float64
	// spread is by consumed resource: what the dearest modes take together.
	spread []float64
	steps  int64 // counts the modes looked at
}

func newMarket(c *project.Compiled) *market {
	n := c.Len()
	m := &market{
		c: c, length: make([][]float64, n), work: make([][]float64, n), outlay: make([][]float64, n), spread: make([]float64, len(c.Stock)),
	}
	greatest := make([]float64, len(c.Stock))
	for j, modes := range c.Modes {
		if modes == nil {
			continue
		}
		m.tasks = append(m.tasks, j)
		m.outlay[j] = make([]float64, len(modes))
		clear(greatest)
		for _, mode := range modes {
			length, load := float64(mode.Duration)+float64(mode.Deviation)/2, 0.0
			for _, use := range mode.Uses {
				load += float64(use.Amount) / float64(c.Capacity[use.Resource])
			}
			m.length[j] = append(m.length[j], length)
			m.work[j] = append(m.work[j], length*load)
			for _, use := range mode.Consumes {
				m.spread[use.Resource] += max(0, float64(use.Amount)-greatest[use.Resource])
				greatest[use.Resource] = max(greatest[use.Resource], float64(use.Amount))
			}
		}
	}
	return m
}

// A taste weighs the length and the work of a mode against its outlay.
type taste struct{ length, work float64 }

// usualTaste takes one task in three to lie on the longest path.
var usualTaste = taste{1.0 / 3, 1}

func (m *market) cost(t taste, j, k int) float64 {
	return t.length*m.length[j][k] + t.work*m.work[j][k] + m.outlay[j][k]
}

// cheapest gives each task its cheapest mode. Noise, if not nil, scales each cost.
func (m *market) cheapest(choice []int, t taste, noise func() float64) {
	for _, j := range m.tasks {
		least := math.Inf(1)
		for k := range m.outlay[j] {
			cost := m.cost(t, j, k)
			if noise != nil {
				cost *= noise()
			}
			if cost < least {
				least, choice[j] = cost, k
			}
		}
		m.steps += int64(len(m.outlay[j]))
	}
}

func (m *market) setPrices(prices []float64) {
	for _, j := range m.tasks {
		for k, mode := range m.c.Modes[j] {
			m.outlay[j][k] = 0
			for _, use := range mode.Consumes {
				m.outlay[j][k] += prices[use.Resource] * float64(use.Amount)
			}
		}
	}
}

// left returns what a choice leaves of each stock, in the given slice.
func (m *market) left(choice []int, left []int64) []int64 {
	left = append(left[:0], m.c.Stock...)
	for _, j := range m.tasks {
		spend(left, m.c.Modes[j][choice[j]].Consumes, 1)
	}
	return left
}

func spend(left []int64, consumes []project.Use, times int64) {
	for _, use := range consumes {
		left[use.Resource] -= times * use.Amount
	}
}

// priceRounds is how often prices are adjusted, by ever smaller steps.
const priceRounds = 40

// settle finds the prices for a taste.
func (m *market) settle(t taste) {
	if len(m.spread) == 0 {
		return
	}
	stake := 1.0
	for _, j := range m.tasks {
		stake += t.length*slices.Max(m.length[j]) + t.work*slices.Max(m.work[j])
	}
	prices, choice := make([]float64, len(m.spread)), make([]int, m.c.Len())
	for k, spread := range m.spread {
		prices[k] = stake / max(spread, 1) / 4
	}
	for round := range priceRounds {
		m.setPrices(prices)
		m.cheapest(choice, t, nil)
		for k, left := range m.left(choice, nil) {
			prices[k] *= math.Exp(math.Copysign(math.Pow(0.9, float64(round)), -0.5-float64(left)))
		}
	}
}

// shortfall returns by how much the stocks are overdrawn, as a sum of shares.
func (m *market) shortfall(left []int64) (total float64) {
	for k, amount := range left {
		if amount < 0 {
			total -= float64(amount) / max(m.spread[k], 1)
		}
	}
	return total
}

// repair changes modes until no stock is overdrawn, or it has long tried. It returns the shortfall that remains.
// Each step takes the best of a few random changes: the one that makes up most for its cost.
func (m *market) repair(choice []int, left []int64, rng *rand.Rand) float64 {
	const triesPerStep, stepsPerTask = 8, 4
	shortfall := m.shortfall(left)
	for step := 0; shortfall > 0 && step < stepsPerTask*len(m.tasks); step++ {
		best, task, mode := math.Inf(1), -1, 0
		for range triesPerStep {
			j := m.tasks[rng.IntN(len(m.tasks))]
			now := choice[j]
			k := (now + 1 + rng.IntN(len(m.outlay[j])-1)) % len(m.outlay[j])
			m.change(choice, left, j, k)
			gain := shortfall - m.shortfall(left)
			m.change(choice, left, j, now)
			loss := max(m.cost(usualTaste, j, k)-m.cost(usualTaste, j, now), 0) + 0.1
			if rate := loss / (gain + 1e-12); gain >= 0 && rate < best {
				best, task, mode = rate, j, k
			}
		}
		m.steps += 3 * triesPerStep
		if task >= 0 {
			m.change(choice, left, task, mode)
			shortfall = m.shortfall(left)
		}
	}
	return shortfall
}

func (m *market) change(choice []int, left []int64, j, k int) {
	spend(left, m.c.Modes[j][choice[j]].Consumes, -1)
	spend(left, m.c.Modes[j][k].Consumes, 1)
	choice[j] = k
}

// firstChoice leaves the market with the prices for the usual taste.
func (m *market) firstChoice() []int {
	m.settle(usualTaste)
	choice := make([]int, m.c.Len())
	m.cheapest(choice, usualTaste, nil)
	m.repair(choice, m.left(choice, nil), rand.New(rand.NewPCG(1, 4)))
	return choice
}

// FirstModes returns a choice of modes that is good on its face, or nil if c has none. It may overdraw a stock.
func FirstModes(c *project.Compiled) []int {
	if c.Modes == nil {
		return nil
	}
	return newMarket(c).firstChoice()
}

// BlendStocks returns a factor for each consumed resource such that their weighted sum is about as hard to keep
// as any. It blends only the marked ones, and returns nil if fewer than two take part or the sum would be large.
func BlendStocks(c *project.Compiled, marked []bool) []int64 {
	const finest, largest = 32, 1 << 30
	m := newMarket(c)
	prices, choice := make([]float64, len(marked)), make([]int, c.Len())
	for k, spread := range m.spread {
		if marked[k] {
			prices[k] = 1 / spread
		}
	}
	if countPositive(prices) < 2 {
		return nil
	}
	for round := range priceRounds {
		m.setPrices(prices)
		m.cheapest(choice, taste{}, nil)
		left := m.left(choice, nil)
		scarcest, least := 0, math.Inf(1)
		for k := range left {
			if share := float64(left[k]) / m.spread[k]; marked[k] && share < least {
				scarcest, least = k, share
			}
		}
		prices[scarcest] *= 1 + math.Pow(0.9, float64(round))/2
	}
	factors, total := make([]int64, len(prices)), 0.0
	for k, price := range prices {
		factors[k] = int64(math.Round(finest * price / slices.Max(prices)))
		total += float64(factors[k]) * m.spread[k]
	}
	if countPositive(factors) < 2 || total > largest {
		return nil
	}
	return factors
}

func countPositive[T int64 | float64](values []T) (count int) {
	for _, value := range values {
		if value > 0 {
			count++
		}
	}
	return count
}
