package main

import (
	"fmt"

	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
)

func count[T any](items []T) string { return fmt.Sprint(len(items)) }

func adjustableProven(r record) bool { return r.adjustable.Proven() }

func anchorProven(r record) bool { return r.anchor.Proven() }

func adjustableFigures(_ int, records []record) []string {
	proven, open := stats.Split(records, adjustableProven)
	return []string{
		count(proven), present.Seconds(stats.MeanOf(proven, func(r record) float64 { return r.adjustable.Seconds })),
		count(open), present.Percent(stats.MeanOf(open, func(r record) float64 { return r.adjustable.Gap() })),
	}
}

func anchorFigures(_ int, records []record) []string {
	proven, open := stats.Split(records, anchorProven)
	return []string{
		present.Number(stats.MeanOf(records, func(r record) float64 { return r.anchor.Objective }), 2),
		count(proven), present.Seconds(stats.MeanOf(proven, func(r record) float64 { return r.anchor.Seconds })), count(open),
		present.Percent(stats.MeanOf(open, func(r record) float64 { return (r.anchor.Bound - r.anchor.Objective) / max(r.anchor.Objective, 1) })),
		present.Percent(stats.MeanOf(open, func(r record) float64 { return (r.anchor.Bound - r.anchor.Objective) / float64(r.Tasks) })),
	}
}

func correlationFigures(_ int, records []record) []string {
	var plain, robust []float64
	for _, r := range records {
		if r.adjustable.Proven() && r.plain.Proven() {
			for k := range r.rules {
				plain = append(plain, 1-r.plain.Objective/r.plainRules[k])
				robust = append(robust, 1-r.adjustable.Objective/r.rules[k])
			}
		}
	}
	return []string{count(plain), present.Number(stats.Correlation(plain, robust), 4)}
}

func ruleFigures(rule int, records []record) []string {
	excess := stats.Of(records, func(r record) float64 { return r.rules[rule]/r.bestRule() - 1 })
	return []string{count(stats.Where(excess, isZero)), present.Percent(stats.Mean(excess)), present.Percent(stats.Max(excess))}
}

func bestRuleFigures(_ int, records []record) []string {
	gap := func(r record) float64 { return 1 - r.adjustable.Objective/r.bestRule() }
	return gapFigures(stats.Of(stats.Where(records, adjustableProven), gap))
}

func sequenceFigures(_ int, records []record) []string {
	return gapFigures(stats.Of(stats.Where(records, anchorProven), func(r record) float64 {
		return (r.anchor.Objective - r.sequence.Objective) / float64(r.Tasks)
	}))
}

func gapFigures(gaps []float64) []string {
	return []string{count(gaps), present.Percent(stats.Mean(gaps)), count(stats.Where(gaps, isZero))}
}

func isZero(v float64) bool { return v == 0 }

func factorFigures(_ int, records []record) (cells []string) {
	proven := 0
	for k := range factors {
		cells = append(cells, present.Number(stats.MeanOf(records, func(r record) float64 { return r.byFactor[k].Objective }), 2))
		proven += len(stats.Where(records, func(r record) bool { return r.byFactor[k].Proven() }))
	}
	return append(cells, fmt.Sprintf("%d of %d", proven, len(records)*len(factors)))
}

func heuristicFigures(_ int, records []record) []string {
	return []string{
		present.Number(stats.MeanOf(records, func(r record) float64 { return r.sequence.Objective }), 2),
		present.Seconds(stats.MeanOf(records, func(r record) float64 { return r.bestRuleSeconds })),
		present.Seconds(stats.MeanOf(records, func(r record) float64 { return r.sequence.Seconds })),
	}
}
