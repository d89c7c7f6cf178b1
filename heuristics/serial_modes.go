package heuristics

import (
	"math/rand/v2"

	"github.com/anchorplan/anchorplan/internal/lanes"
)

// While the grid shifts tasks late and early again, it also tries their other modes, as Lova, Tormos,
// Cervantes and Barber (2009) do. A task takes the mode that ends first, after a charge for the work and
// the stock that it takes from the others.
//
// Let A take 2 days with both cranes or 3 with one, and let one crane be busy until day 4. The faster
// mode would end on day 6, and the slower one ends on day 3.

// A menu holds the modes that a grid may choose among.
type menu struct {
	*market
	rng     *rand.Rand
	options [][]option // by task and mode

	// These are of the child at hand.
	choice   []int
	buffered []bool
	left     []int64
	// chance is that of a task to try its other modes, and thrift the weight of the charge.
	chance, thrift float64
}

// Each child draws its chance and its thrift up to these, which come from the benchmarks.
const maxChance, maxThrift = 0.4, 2

// An option is a mode on the grid.
type option struct {
	needs        []lanes.Need
	padded, full int32 // its length without a buffer and with one
	charge       float64
}

// addMenu needs the prices settled.
func (g *grid) addMenu(w *wardrobe, rng *rand.Rand) {
	g.menu = &menu{market: w.market, rng: rng, options: make([][]option, g.c.Len())}
	for _, j := range w.tasks {
		for k, mode := range w.typical.Modes[j] {
			least := int32(min(1, len(mode.Uses)))
			g.menu.options[j] = append(g.menu.options[j], option{
				needs: g.Pack(mode.Uses...), charge: w.cost(taste{work: usualTaste.work}, j, k) / float64(g.cell),
				padded: max(g.cells(w.padded(&mode)), least), full: max(g.cells(mode.Duration+mode.Deviation), least),
			})
		}
	}
}

func (m *menu) lengthOf(j, k int) int32 {
	if len(m.buffered) > 0 && m.buffered[j] {
		return m.options[j][k].full
	}
	return m.options[j][k].padded
}

// order gives the tasks their modes. The grid changes the choice as it goes.
func (g *grid) order(choice []int, buffered []bool) {
	m := g.menu
	m.choice, m.buffered = choice, buffered
	m.chance, m.thrift = maxChance*m.rng.Float64(), maxThrift*m.rng.Float64()
	for _, j := range m.tasks {
		g.Needs[j], g.length[j] = m.options[j][choice[j]].needs, m.lengthOf(j, choice[j])
	}
	g.setLengths(g.length)
}

// reconsider may give task j another mode, before it is placed in direction d.
func (g *grid) reconsider(d *direction, j int) {
	m := g.menu
	if m.options[j] == nil || m.rng.Float64() >= m.chance {
		return
	}
	now := m.choice[j]
	best, least := now, g.score(d, j, now)
	for k := range m.options[j] {
		if k == now {
			continue
		}
		m.change(m.choice, m.left, j, k)
		if m.shortfall(m.left) > 0 {
			continue
		}
		if score := g.score(d, j, k); score < least {
			best, least = k, score
		}
	}
	m.change(m.choice, m.left, j, best)
	if best != now {
		g.Needs[j] = m.options[j][best].needs
		g.setLength(j, m.lengthOf(j, best))
	}
}

// score returns the end of task j if it were placed now in its k-th mode, with the charge.
func (g *grid) score(d *direction, j, k int) float64 {
	m := g.menu
	earliest, length := g.earliest(d, int32(j)), m.lengthOf(j, k)
	start := g.fit(m.options[j][k].needs, earliest, length)
	g.work += int64(60 + int(start-earliest)/2)
	return float64(start+length) + m.thrift*m.options[j][k].charge
}

// setLength is setLengths for one task.
func (g *grid) setLength(j int, length int32) {
	g.length[j] = length
	g.setGaps(j)
	for _, arc := range g.c.In[j] {
		g.setGaps(arc.From)
	}
	for _, arc := range g.c.Out[j] {
		g.setGaps(arc.To)
	}
	g.work += 30 * int64(len(g.c.In[j])+len(g.c.Out[j]))
}
