package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A CustomField is a column that a planner has added in MS Project or Primavera.
type CustomField struct {
	ID    string
	Names []string // the one that the planner sees comes last
}

// CustomFields reads risks from the custom fields that --column names.
type CustomFields struct {
	Notation
	columns map[string][]column // by ID
}

// NewCustomFields finds each field that named asks for. named must come from Columns.
func NewCustomFields(fields []CustomField, named map[string]string, lengths worktime.Lengths) (*CustomFields, error) {
	c := &CustomFields{Notation{Lengths: lengths, Bare: worktime.InDays, decimalPoint: true}, map[string][]column{}}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		if named[name] == "" && field(name).isOdds() {
			continue
		}
		if !slices.Contains(RiskFields(), name) {
			return nil, advice.New("{} applies to tables; in this format a custom field can hold: {}", advice.Column.For(name, ""),
				strings.Join(RiskFields(), ", "))
		}
		if named[name] == "" {
			continue
		}
		key := Key(named[name])
		k := slices.IndexFunc(fields, func(f CustomField) bool {
			return f.ID == named[name] || slices.ContainsFunc(f.Names, func(title string) bool { return Key(title) == key })
		})
		if k < 0 {
			var titles []string
			for _, f := range fields {
				titles = append(titles, f.Names[len(f.Names)-1])
			}
			return nil, advice.Fault(advice.Column.For(name, "").Among(titles),
				fmt.Errorf("there is no custom field %q; the file has: %s", named[name], listFields(fields)))
		}
		found := readColumn(fields[k].Names[len(fields[k].Names)-1])
		found.field = field(name)
		c.columns[fields[k].ID] = append(c.columns[fields[k].ID], found)
	}
	return c, nil
}

func listFields(fields []CustomField) string {
	if len(fields) == 0 {
		return "none"
	}
	var names []string
	for _, f := range fields[:min(len(fields), 20)] {
		names = append(names, fmt.Sprintf("%.40q", f.Names[len(f.Names)-1]))
	}
	return strings.Join(names, ", ")
}

// Set reads a row's value of a custom field, if that field was asked for. A
// worst case of 0 is the tool's default, and states nothing.
func (c *CustomFields) Set(r *draft.Row, id, value string) error {
	for _, column := range c.columns[id] {
		value = trim(value)
		if value == "" {
			return nil
		}
		if err := c.setRiskCell(&r.Risk, column, value); err != nil {
			return r.Errorf("field %q: %w", column.title, err)
		}
		if r.Worst != nil && r.Worst.Amount == 0 {
			r.Worst = nil
		}
	}
	return nil
}
