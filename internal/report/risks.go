package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// riskTasksShown is the most tasks that a row of the register names.
const riskTasksShown = 3

// A riskName is a risk as a page names it. Name may be empty.
type riskName struct{ ID, Name string }

func nameOfRisk(r *project.Risk) riskName {
	if r.Name == r.ID {
		return riskName{ID: r.ID}
	}
	return riskName{r.ID, r.Name}
}

// A riskRow is a line of the register.
type riskRow struct {
	Risk                 riskName
	Chance, Delay, Tasks string
}

func riskRows(s *schedule) (rows []riskRow) {
	for k := range s.Project.Risks {
		r := &s.Project.Risks[k]
		rows = append(rows, riskRow{nameOfRisk(r), fmt.Sprintf("%.6g%%", 100*r.Chance), s.delayText(r.Delay), s.tasksText(r.Tasks)})
	}
	return rows
}

func (s *schedule) delayText(d project.Delay) string {
	amount := func(value project.Decimal) string { return s.clock.span(int64(value)) }
	whole := ""
	if d.Percent {
		amount = func(value project.Decimal) string { return value.String() + "%" }
		whole = " of the duration"
	}
	if d.Least == d.Greatest {
		return amount(d.Least) + whole
	}
	return fmt.Sprintf("%s to %s%s, most likely %s", amount(d.Least), amount(d.Greatest), whole, amount(d.Likeliest))
}

func (s *schedule) tasksText(ids []string) string {
	var names []string
	for _, id := range ids[:min(len(ids), riskTasksShown)] {
		t := s.name(s.Index[id])
		names = append(names, cmp.Or(t.Name, t.Bare()))
	}
	if more := len(ids) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, "; ")
}
