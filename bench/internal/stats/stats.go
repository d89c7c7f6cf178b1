// Package stats summarises measurements. A summary of nothing is NaN, which the
// tables print as a dash.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Of returns the figure of each item.
func Of[T any](items []T, figure func(T) float64) []float64 {
	values := make([]float64, len(items))
	for k, item := range items {
		values[k] = figure(item)
	}
	return values
}

// Split separates the items that pass the test from the others.
func Split[T any](items []T, test func(T) bool) (pass, fail []T) {
	for _, item := range items {
		if test(item) {
			pass = append(pass, item)
		} else {
			fail = append(fail, item)
		}
	}
	return pass, fail
}

// Where returns the items that pass the test.
func Where[T any](items []T, test func(T) bool) []T {
	pass, _ := Split(items, test)
	return pass
}

// Sum returns the total.
func Sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}

// Mean returns the arithmetic mean.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }

// MeanOf returns the mean figure of the items.
func MeanOf[T any](items []T, figure func(T) float64) float64 { return Mean(Of(items, figure)) }

// GeometricMean returns the geometric mean of positive values.
func GeometricMean(values []float64) float64 { return math.Exp(MeanOf(values, math.Log)) }

// Median returns the middle value, or the mean of the middle two.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// Max returns the greatest value.
func Max(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return slices.Max(values)
}

// Correlation returns Pearson's coefficient of two series of one length.
func Correlation(x, y []float64) float64 {
	if len(x) < 2 {
		return math.NaN()
	}
	return stat.Correlation(x, y, nil)
}
