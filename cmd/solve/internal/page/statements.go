package page

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/selector"
	"github.com/anchorplan/anchorplan/project"
)

// A statement is one thing that the planner says of some tasks. Its values are text, which only the reader of side tables judges.
type statement struct {
	Kind    string   `json:"kind"`
	Targets []string `json:"targets"` // terms of package selector
	Amount  string   `json:"amount"`
	Name    string   `json:"name"`
	Chance  string   `json:"chance"`
}

// sideTables returns the uploaded tables, and then the one that holds the statements.
func sideTables(f *form) ([]table, error) {
	if len(f.Statements) == 0 {
		return f.tables, nil
	}
	rows := [][]string{{"ID", "Deviation", "Weight", "Must anchor"}}
	for _, s := range f.Statements {
		for _, target := range s.Targets {
			switch s.Kind {
			case "overrun":
				rows = append(rows, []string{target, s.Amount, "", ""})
			default:
				return nil, fmt.Errorf("nothing is known of %.40q", s.Kind)
			}
		}
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return append(slices.Clone(f.tables), table{file{f.project.stem() + "-risks.csv", text.Bytes()}, advice.Risks}), err
}

// reach counts the tasks that each statement names.
func reach(p *project.Project, statements []statement) []int {
	tasks := selector.Of(p)
	counts := make([]int, len(statements))
	for k, s := range statements {
		ids, _ := tasks.IDs(s.Targets...) // the reader has refused a term that names none
		counts[k] = len(ids)
	}
	return counts
}
