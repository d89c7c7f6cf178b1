package project

import (
	"math"
	"math/big"
	"slices"
)

// A taper gives long tasks a smaller share of overrun than short ones, as finished projects show:
// a task of duration p counts as one of duration ∛(p²·m), where m is the median. So beside a median of
// 8 days, a task of 64 counts as 32, and one of a day as 2. All is in whole numbers, so any machine agrees.
type taper struct {
	median Decimal
	// step is what deviations are rounded up to: a whole part of every duration, and at most an eighth of the median.
	step Decimal
}

// MedianDuration returns that of the tasks with any, finished ones included, or 0 if there are none.
func (p *Project) MedianDuration() Decimal {
	var durations []Decimal
	for j := range p.Tasks {
		if d := p.Tasks[j].Duration; d > 0 {
			durations = append(durations, d)
		}
	}
	if durations == nil {
		return 0
	}
	slices.Sort(durations)
	return durations[len(durations)/2]
}

func (p *Project) newTaper() taper {
	const finest = One / 1000 // that a project may state
	t := taper{median: p.MedianDuration()}
	for j := range p.Tasks {
		t.step = gcd(t.step, p.Tasks[j].Duration)
	}
	for t.step > t.median/8 && t.step%(2*finest) == 0 && t.step > 0 {
		t.step /= 2
	}
	t.step = max(t.step, finest)
	return t
}

// deviation returns that of a duration, if a median task has so many percent.
func (t taper) deviation(duration, percent Decimal) Decimal {
	exact, _ := percentOf(cubeRoot(duration, duration, t.median), percent)
	return (exact + t.step - 1) / t.step * t.step
}

// cubeRoot returns that of a product, rounded down.
func cubeRoot(a, b, c Decimal) Decimal {
	product := func(a, b, c Decimal) *big.Int {
		all := big.NewInt(int64(a))
		return all.Mul(all.Mul(all, big.NewInt(int64(b))), big.NewInt(int64(c)))
	}
	cube := product(a, b, c)
	root := Decimal(math.Cbrt(float64(a) * float64(b) * float64(c))) // within a few units
	for product(root, root, root).Cmp(cube) > 0 {
		root--
	}
	for product(root+1, root+1, root+1).Cmp(cube) <= 0 {
		root++
	}
	return root
}
