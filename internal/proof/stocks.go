package proof

import (
	"errors"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A stock is a consumed resource. It counts what the modes use beyond their task's least, in the greatest common divisor of that.
type stock struct {
	id   string
	unit project.Decimal
	left int64
}

// maxFactor and maxBlend keep every sum of a blend within 63 bits.
const (
	maxFactor = 1 << 8
	maxBlend  = 1 << 61
)

// addStocks finds what is left of each when every task uses its least. Less than nothing is a contradiction.
func (m *model) addStocks() {
	for _, r := range m.Project.Consumed {
		s, left := stock{id: r.ID}, r.Capacity
		for j := range m.Project.Tasks {
			least := m.leastUse(j, r.ID)
			left = max(left-least, -1)
			for _, t := range m.Project.Tasks[j].Variants {
				for rest := t.Consumes[r.ID] - least; rest != 0; {
					s.unit, rest = rest, s.unit%rest
				}
			}
		}
		s.unit = max(s.unit, project.One/1000)
		s.left = int64(left / s.unit)
		m.failed = m.failed || left < 0
		m.stocks = append(m.stocks, s)
		m.work += int64(len(m.Project.Tasks))
	}
}

func (m *model) leastUse(j int, resource string) project.Decimal {
	least, variants := never, m.variants(j)
	for k := range variants {
		least = min(least, variants[k].Consumes[resource])
	}
	return least
}

// stock returns the constraint of a blend of the stocks, with a factor for each. If every task took its
// dearest mode, the blend would be overdrawn by some amount. The levels that tasks stay under must save that.
func (m *model) stock(words []string) (c constraint, err error) {
	if len(words) != len(m.stocks) {
		return c, errors.New("it does not give one factor for each consumed resource")
	}
	factors := make([]int64, len(words))
	var overdrawn, total int64
	for k, word := range words {
		factor, err := number(word, maxFactor)
		if err != nil {
			return c, err
		}
		factors[k] = int64(factor)
		overdrawn -= factors[k] * m.stocks[k].left
	}
	for j := range m.Project.Tasks {
		uses := m.blendedUses(j, factors)
		levels := slices.Compact(slices.Sorted(slices.Values(uses)))
		for k := 1; k < len(levels); k++ {
			saving, err := m.saving(j, uses, levels[k], levels[k]-levels[k-1])
			if err != nil {
				return c, err
			}
			c.terms = append(c.terms, saving)
			c.chained = append(c.chained, k > 1)
			total += int64(saving.weight)
		}
		overdrawn = min(overdrawn+levels[len(levels)-1], maxBlend)
	}
	c.result = m.variables(1, min(overdrawn, total+1), total+1)
	return c, m.reserve(len(c.terms) + limits.ProofVariableCells)
}

// blendedUses returns what each mode of task j takes from a blend.
func (m *model) blendedUses(j int, factors []int64) []int64 {
	variants := m.variants(j)
	uses := make([]int64, len(variants))
	m.work += slowWork / 4 * int64(len(factors)*len(variants))
	for at, s := range m.stocks {
		least := m.leastUse(j, s.id)
		for k := range variants {
			uses[k] += factors[at] * int64((variants[k].Consumes[s.id]-least)/s.unit)
		}
	}
	return uses
}

// saving returns the term for task j staying under a level.
func (m *model) saving(j int, uses []int64, level, weight int64) (term, error) {
	if weight > math.MaxInt32 {
		return term{}, errors.New("two modes of a task differ by too many steps")
	}
	under := subset{task: j}
	for k, use := range uses {
		if use < level {
			under.modes |= 1 << k
		}
	}
	t, err := m.among(under)
	t.weight = int32(weight)
	return t, err
}
