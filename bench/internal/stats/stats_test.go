package stats

import (
	"math"
	"slices"
	"testing"
)

func TestSummaries(t *testing.T) {
	values := []float64{8, 1, 4, 2}
	for name, c := range map[string][2]float64{
		"sum":            {Sum(values), 15},
		"mean":           {Mean(values), 3.75},
		"even median":    {Median(values), 3},
		"odd median":     {Median(values[:3]), 4},
		"max":            {Max(values), 8},
		"geometric mean": {GeometricMean([]float64{1, 100}), 10},
		"correlation":    {Correlation([]float64{1, 2, 3}, []float64{1, 3, 2}), 0.5},
	} {
		if !(math.Abs(c[0]-c[1]) < 1e-12) {
			t.Errorf("%s = %v, want %v", name, c[0], c[1])
		}
	}
	large, small := Split(values, func(v float64) bool { return v > 3 })
	if !slices.Equal(large, []float64{8, 4}) || !slices.Equal(small, []float64{1, 2}) {
		t.Errorf("Split = %v, %v", large, small)
	}
}

func TestSummariesOfNothing(t *testing.T) {
	for k, v := range []float64{Mean(nil), Median(nil), Max(nil), GeometricMean(nil), Correlation(nil, nil)} {
		if !math.IsNaN(v) {
			t.Errorf("summary %d = %v, want NaN", k, v)
		}
	}
}
