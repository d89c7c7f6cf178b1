package main

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

func TestQuotedFiguresFitTheTables(t *testing.T) {
	for _, table := range tables(nil) {
		lines := strings.Split(strings.TrimSpace(table.quoted), "\n")
		if len(lines) != len(table.groups) {
			t.Errorf("%s: %d lines for %d rows", table.title, len(lines), len(table.groups))
		}
		for _, line := range lines {
			if columns := len(table.headings) - 1; len(strings.Fields(line)) != columns || len(table.figures(0, nil)) != columns {
				t.Errorf("%s: %q or our figures do not fill %d columns", table.title, line, columns)
			}
		}
	}
}

func TestTables(t *testing.T) {
	rules := []float64{110, 100, 100, 100, 100, 100, 100}
	proven := record{
		Instance: lab.Instance{Tasks: 30, Class: 1}, budget: 3, rules: rules, sequence: lab.Result{Objective: 12},
		adjustable: lab.Result{Status: project.Optimal, Objective: 90, Bound: 90, Seconds: 2},
		anchor:     lab.Result{Status: project.Optimal, Objective: 15, Bound: 15, Seconds: 3},
	}
	open := proven
	open.Class = 13
	open.adjustable = lab.Result{Status: project.Feasible, Objective: 100, Bound: 80, Seconds: 20}
	open.anchor = lab.Result{Status: project.Feasible, Objective: 6, Bound: 12}
	var text strings.Builder
	for _, table := range tables([]record{proven, open}) {
		text.WriteString(table.markdown())
	}
	for _, want := range []string{
		"| Γ = 3 | 1 (345) | 2.0 s (39.53 s) | 1 (135) | 20.00% (19.26%) |",
		"| RF = 1 | 0 (172) | - (59.61 s) | 1 (188) | 20.00% (20.83%) |",
		"| ID | 0 (703) | 10.00% (2.71%) | 10.00% (37.00%) |",
		"| Γ = 3 | 1 (341) | 10.00% (1.49%) | 0 (201) |",
		"| Γ = 3 | 10.50 (16.09) | 1 (307) | 3.0 s (32.76 s) | 1 (173) | 100.00% (244.86%) | 20.00% (53.78%) |",
		"| Γ = 3 | 1 (307) | 10.00% (25.38%) | 0 (0) |",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no row %s", want)
		}
	}
}
