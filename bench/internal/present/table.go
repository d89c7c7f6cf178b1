// Package present writes the benchmarks' results: Markdown tables and an SVG plot.
package present

import (
	"fmt"
	"math"
	"strings"
)

// A Table is a Markdown table under construction.
type Table struct{ text strings.Builder }

// NewTable starts a table with the given column headings.
func NewTable(headings ...string) *Table {
	t := &Table{}
	t.Add(headings...)
	t.text.WriteString(strings.Repeat("|---", len(headings)) + "|\n")
	return t
}

// Add appends a row.
func (t *Table) Add(cells ...string) {
	for _, cell := range cells {
		t.text.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
	}
	t.text.WriteString("|\n")
}

func (t *Table) String() string { return t.text.String() }

const dash = "-"

// Number formats v with a fixed number of decimal places.
func Number(v float64, places int) string {
	if math.IsNaN(v) {
		return dash
	}
	return fmt.Sprintf("%.*f", places, v)
}

// Percent formats a share: 0.25 is 25.00%.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return dash
	}
	return Number(100*share, 2) + "%"
}

// Share formats a count with its total and percentage.
func Share(count, total int) string {
	return fmt.Sprintf("%d of %d (%s)", count, total, Percent(float64(count)/float64(total)))
}

// Seconds formats a time in the unit that suits it.
func Seconds(s float64) string {
	switch {
	case math.IsNaN(s):
		return dash
	case s < 0.01:
		return Number(1000*s, 2) + " ms"
	case s < 1:
		return Number(1000*s, 0) + " ms"
	}
	return Number(s, 1) + " s"
}
