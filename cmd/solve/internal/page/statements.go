package page

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/selector"
	"github.com/anchorplan/anchorplan/project"
)

// A statement is one thing that the planner says of some tasks. Its values are text, which only the reader of side tables judges.
type statement struct {
	Kind    string   `json:"kind"`    // one that a tableKind holds
	Targets []string `json:"targets"` // terms of package selector
	Amount  string   `json:"amount"`
	Name    string   `json:"name"`
	Chance  string   `json:"chance"`
	Uses    string   `json:"uses,omitempty"`
	Cost    string   `json:"cost,omitempty"`
}

// A tableKind is a side table that the page can write. The same statements give the same bytes.
type tableKind struct {
	option  advice.Option
	holds   []string // kinds of statement
	write   func([]statement) ([]byte, error)
	read    func([]byte) []statement
	namedIn func(project.ReadOptions) string
}

func tableKinds() []tableKind {
	return []tableKind{
		{advice.Risks, append(taskKinds(), kindRisk), riskWorkbook, riskStatements, func(o project.ReadOptions) string { return o.Risks }},
		{advice.Options, []string{kindOption}, optionWorkbook, optionStatements, func(o project.ReadOptions) string { return o.Options }},
	}
}

func namesTable(option advice.Option) bool {
	return slices.ContainsFunc(tableKinds(), func(kind tableKind) bool { return kind.option == option })
}

// sideTables returns the uploaded tables, and then those that hold the statements.
func sideTables(f *form) ([]table, error) {
	tables := slices.Clone(f.tables)
	written := 0
	for _, kind := range tableKinds() {
		held := slices.DeleteFunc(slices.Clone(f.Statements), func(s statement) bool { return !slices.Contains(kind.holds, s.Kind) })
		if len(held) == 0 {
			continue
		}
		if own := f.uploaded(kind.option); own != nil {
			return nil, fmt.Errorf("a run reads one table of %s, and %s is attached; say everything in that file, or remove it",
				kind.option, own.name)
		}
		data, err := kind.write(held)
		if err != nil {
			return nil, err
		}
		tables = append(tables, table{file{fmt.Sprintf("%s-%s.xlsx", f.project.stem(), kind.option), data}, kind.option})
		written += len(held)
	}
	if written < len(f.Statements) {
		return nil, errors.New("a statement is of no known kind")
	}
	return tables, nil
}

// editable returns, by option, the statements that the uploaded tables were written from. It leaves out
// a table unless they give its very bytes, so nothing that was added to a workbook is lost.
func editable(f *form) map[advice.Option][]statement {
	found := map[advice.Option][]statement{}
	for _, kind := range tableKinds() {
		own := f.uploaded(kind.option)
		if own == nil {
			continue
		}
		statements := kind.read(own.data)
		again, err := kind.write(statements)
		if err == nil && bytes.Equal(again, own.data) {
			found[kind.option] = statements
		}
	}
	return found
}

// reach counts the tasks that each statement names.
func reach(p *project.Project, statements []statement) []int {
	var own project.Project // as the risk table meets it
	for j := range p.Tasks {
		t := p.Tasks[j]
		t.Uses = modesOf(&t)[0].Uses
		if !draft.IsAdded(&t) {
			own.Tasks = append(own.Tasks, t)
		}
	}
	tasks := selector.Of(&own)
	counts := make([]int, len(statements))
	for k, s := range statements {
		ids, _ := tasks.IDs(s.Targets...) // it has none if a term is wrong, which the reader reports
		counts[k] = len(ids)
	}
	return counts
}
