package history_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/history"
)

// drawn returns work of which half is late, by a median of twice the taper and with a spread of 0.5.
func drawn(tasks int) []history.Work {
	rng := rand.New(rand.NewPCG(1, 2))
	all := []history.Work{{Planned: 0, Actual: 9}}
	for k := range tasks {
		planned := []float64{1, 8, 64}[k%3]
		w := history.Work{Planned: planned, Actual: planned - rng.Float64()/2}
		if k%2 == 0 {
			w.Actual = planned + 2*math.Cbrt(planned*planned*8)*math.Exp(rng.NormFloat64()/2)
		}
		all = append(all, w)
	}
	return all
}

func TestMuchWorkSettlesTheFigures(t *testing.T) {
	h := history.Fit(drawn(6000))
	if h.Tasks != 6000 || h.LateTasks != 3000 || math.Abs(h.Late-0.5) > 0.01 || math.Abs(h.Median-2) > 0.06 || math.Abs(h.Spread-0.5) > 0.03 {
		t.Errorf("got %+v", h)
	}
}

func TestLittleWorkLeansOnTheDefaults(t *testing.T) {
	if h := history.Fit(); h.Late != defaults.Late || h.Median != defaults.Median || h.Spread != defaults.Spread {
		t.Errorf("without work: %+v", h)
	}
	h := history.Fit(drawn(6))
	if h.Late <= defaults.Late || h.Late > 0.25 || h.Median <= defaults.Median || h.Median > 1 {
		t.Errorf("with six tasks: %+v", h)
	}
}
