package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/heuristics"
)

// A table sets our figures beside the paper's.
type table struct {
	title, legend string
	headings      []string
	groups        []group
	// figures returns our cells for the records of the kth group.
	figures func(k int, records []record) []string
	// quoted has the paper's cells: a line for each group, with ? where it has none.
	quoted string
}

// A group is the records behind one row.
type group struct {
	label   string
	records []record
}

func (t table) markdown() string {
	out := present.NewTable(t.headings...)
	quoted := strings.Split(strings.TrimSpace(t.quoted), "\n")
	for k, g := range t.groups {
		row := []string{g.label}
		theirs := strings.Fields(quoted[k])
		for column, ours := range t.figures(k, g.records) {
			if theirs[column] != "?" {
				ours += " (" + strings.ReplaceAll(theirs[column], "_", " ") + ")"
			}
			row = append(row, ours)
		}
		out.Add(row...)
	}
	return out.String()
}

func tables(all []record) []table {
	small := stats.Where(all, func(r record) bool { return r.Tasks == 30 })
	easy := bySizeAndBudget(stats.Where(all, record.easy), sizes[:3])
	classes := slices.Concat(byBudget(small), []group{{"all", small}}, byParameter(small))
	compared := slices.Concat(byBudget(small), easy)
	adjustable := []string{"Cases", "Proven", "Mean time", "Open", "Mean gap"}
	anchor := []string{"Cases", "Anchored", "Proven", "Mean time", "Open", "Mean gap", "Mean gap of n"}
	var rules []group
	for _, rule := range heuristics.Rules() {
		rules = append(rules, group{string(rule), small})
	}
	const comparedRows = " Rows with only a budget have all 30-task classes; the others have RF ≤ 0.5 and RS = 1. " +
		"Each side uses the cases it proved."
	return []table{
		{"Adjustable, 30 tasks", "The time is over the proven cases. The gap, (value − bound) / value, is over the open ones.",
			adjustable, classes, adjustableFigures, quotedAdjustable},
		{"Adjustable, RF ≤ 0.5 and RS = 1", "The paper's open cases include five with no plan.",
			adjustable, easy, adjustableFigures, quotedAdjustableEasy},
		{"Deterministic and robust gaps", "Pearson's correlation of each rule's gap, (rule − optimum) / rule, " +
			"at budget 0 and at Γ, on the 30-task instances proven at both.",
			[]string{"Cases", "Points", "Correlation"}, byBudget(small), correlationFigures, quotedCorrelation},
		{"The rules against BestRule", "30 tasks and all three budgets. The excess is (rule − BestRule) / BestRule.",
			[]string{"Rule", "Equals BestRule", "Mean excess", "Greatest excess"}, rules, ruleFigures, quotedRules},
		{"BestRule against the optimum", "The gap is (BestRule − optimum) / BestRule." + comparedRows,
			[]string{"Cases", "Proven", "Mean gap", "BestRule optimal"}, compared, bestRuleFigures, quotedBestRule},
		{"Anchor, 30 tasks", "The deadline is BestRule's value. " +
			"The gaps, over the open cases, divide bound − anchored by the anchored tasks (at least 1) and by all n tasks.",
			anchor, classes, anchorFigures, quotedAnchor},
		{"Anchor, RF ≤ 0.5 and RS = 1", "The columns are as above.",
			anchor, easy, anchorFigures, quotedAnchorEasy},
		{"Anchored tasks by deadline", "The deadline is a factor times BestRule's value, with budget 3, RF = 0.25 and RS = 1.",
			[]string{"Tasks", "1.0", "1.05", "1.1", "1.2", "1.3", "Proven"},
			bySize(stats.Where(all, func(r record) bool { return r.byFactor != nil })), factorFigures, quotedFactors},
		{"BestRule and BestRuleSequence on every class",
			"The time of BestRuleSequence includes that of BestRule, and ours includes verifying the plan.",
			[]string{"Cases", "Anchored", "BestRule time", "BestRuleSequence time"},
			bySizeAndBudget(all, sizes), heuristicFigures, quotedHeuristics},
		{"BestRuleSequence against the optimum", "The gap is (optimum − BestRuleSequence) / n." + comparedRows,
			[]string{"Cases", "Proven", "Mean gap of n", "BestRuleSequence optimal"}, compared, sequenceFigures, quotedSequence},
	}
}

func byBudget(records []record) (groups []group) {
	for _, budget := range budgets {
		groups = append(groups, group{fmt.Sprint("Γ = ", budget), stats.Where(records, func(r record) bool { return r.budget == budget })})
	}
	return groups
}

func ofSize(records []record, tasks int) []record {
	return stats.Where(records, func(r record) bool { return r.Tasks == tasks })
}

func bySize(records []record) (groups []group) {
	for _, tasks := range sizes[:3] {
		groups = append(groups, group{fmt.Sprint(tasks), ofSize(records, tasks)})
	}
	return groups
}

func bySizeAndBudget(records []record, sizes []int) (groups []group) {
	for _, tasks := range sizes {
		for _, g := range byBudget(ofSize(records, tasks)) {
			groups = append(groups, group{fmt.Sprintf("n = %d, %s", tasks, g.label), g.records})
		}
	}
	return groups
}

func byParameter(records []record) (groups []group) {
	names := []string{"NC", "RF", "RS"}
	for k, values := range [][]float64{{1.5, 1.8, 2.1}, {0.25, 0.5, 0.75, 1}, {0.2, 0.5, 0.7, 1}} {
		for _, value := range values {
			groups = append(groups, group{fmt.Sprintf("%s = %g", names[k], value), stats.Where(records, func(r record) bool {
				nc, rf, rs := r.Parameters()
				return []float64{nc, rf, rs}[k] == value
			})})
		}
	}
	return groups
}
