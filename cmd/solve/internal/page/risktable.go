package page

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
)

const (
	kindRisk = "risk"
	kindFirm = "firm"
)

// taskKinds are the statements on the sheet of tasks, in the order of its columns after the first.
func taskKinds() []string { return []string{"overrun", "weight", kindFirm} }

func riskSheets() (tasks, register sheet) {
	tasks = sheet{name: "Tasks", columns: []column{
		{"ID", 44, "A task, a list of them, wbs:BRANCH, resource:NAME, or * for all."},
		{"Deviation", 12, "The most that each can overrun, such as 2d or 30%."},
		{"Weight", 12, "The worth of guaranteeing each start. It is usually 1."},
		{"Must anchor", 14, "Write yes if each start must be guaranteed."},
	}}
	register = sheet{name: "Risk register", columns: []column{
		{"Risk", 36, "What may happen."},
		{"Tasks", 44, "The tasks that it delays, all at once."},
		{"Probability", 12, "Its chance, such as 30%."},
		{"Delay", 16, "To each task, such as 5d or 20%."},
	}}
	return tasks, register
}

// riskWorkbook writes the statements as the command's risks table.
func riskWorkbook(statements []statement) ([]byte, error) {
	tasks, register := riskSheets()
	rowOf := map[string]int{} // the reader wants all that is said of one task alone in one row
	for _, s := range statements {
		cell := targetCell(s.Targets)
		if s.Kind == kindRisk {
			register.rows = append(register.rows, []string{s.Name, cell, s.Chance, s.Amount})
			continue
		}
		at := 1 + slices.Index(taskKinds(), s.Kind)
		row, seen := rowOf[cell]
		if !seen || !namesOneTask(s.Targets) {
			row = len(tasks.rows)
			rowOf[cell] = row
			tasks.rows = append(tasks.rows, []string{cell, "", "", ""})
		}
		if tasks.rows[row][at] != "" {
			return nil, fmt.Errorf("the list has said this of task %.80s already; edit that line", cell)
		}
		if s.value() == "" {
			return nil, fmt.Errorf("the %s of %.80s is empty", s.Kind, cell)
		}
		tasks.rows[row][at] = s.value()
	}
	return workbook(slices.DeleteFunc([]sheet{tasks, register}, func(s sheet) bool { return s.rows == nil }))
}

func (s statement) value() string {
	if s.Kind == kindFirm {
		return "yes"
	}
	return s.Amount
}

func namesOneTask(targets []string) bool {
	if len(targets) != 1 {
		return false
	}
	return targets[0] != "*" && !strings.HasPrefix(targets[0], "wbs:") && !strings.HasPrefix(targets[0], "resource:")
}

func targetCell(targets []string) string {
	terms := make([]string, len(targets))
	for k, target := range targets {
		terms[k] = draft.Term(target)
	}
	return strings.Join(terms, "; ")
}

// targetsIn undoes targetCell.
func targetsIn(cell string) []string {
	reader := csv.NewReader(strings.NewReader(cell))
	reader.Comma = ';'
	reader.TrimLeadingSpace = true
	targets, _ := reader.Read() // editable finds out if they are wrong
	return targets
}

// riskStatements undoes riskWorkbook.
func riskStatements(data []byte) []statement {
	tasks, register := riskSheets()
	rows := rowsOf(data, tasks, register)
	var statements []statement
	for _, row := range rows[tasks.name] {
		for k, kind := range taskKinds() {
			s := statement{Kind: kind, Targets: targetsIn(row[0])}
			if kind != kindFirm {
				s.Amount = row[k+1]
			}
			if row[k+1] != "" {
				statements = append(statements, s)
			}
		}
	}
	for _, row := range rows[register.name] {
		statements = append(statements, statement{Kind: kindRisk, Name: row[0], Targets: targetsIn(row[1]), Chance: row[2], Amount: row[3]})
	}
	return statements
}
