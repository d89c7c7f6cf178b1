package view

import (
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// failed is the status of a file that gave an error.
const failed project.Status = "failed"

// A Summary is the table of a study. Its rows are printed as they come, so its
// widths are fixed beforehand.
type Summary struct {
	columns []console.Column
	begun   bool

	files, earlier int
	statuses       map[project.Status]int
	gaps, seconds  float64
}

// NewSummary returns the empty summary of a study of the given files.
func NewSummary(files []string) *Summary {
	widest := 0
	for _, file := range files {
		widest = max(widest, console.Width(console.Clean(file)))
	}
	return &Summary{files: len(files), statuses: map[project.Status]int{}, columns: []console.Column{
		{Title: "File", Width: widest}, {Title: "Status", Width: len(project.Infeasible)},
		{Title: "Objective", Right: true}, {Title: "Bound", Right: true, Width: 8}, {Title: "Gap", Right: true, Width: 6},
		{Title: "Finish", Right: true, Width: 8}, {Title: "Seconds", Right: true}, {Title: ""},
	}}
}

// Row returns the line of one file, after the titles if it is the first. A nil
// plan is a failure; earlier says that the plan comes from an earlier run.
func (s *Summary) Row(file string, plan *project.Plan, earlier bool) string {
	header := when(!s.begun, console.Header(s.columns))
	s.begun = true
	if plan == nil {
		return header + console.Row(s.columns, []string{file, string(failed)})
	}
	found := plan.Found()
	return header + console.Row(s.columns, []string{
		file, string(plan.Status), when(found, plan.Objective.String()), when(found, plan.Bound.String()),
		when(found, fmt.Sprintf("%.1f%%", gap(plan.Objective, plan.Bound))), when(found, plan.WorstCaseMakespan.String()),
		fmt.Sprintf("%.3f", plan.Seconds), when(earlier, "done earlier") + when(plan.Stopped == project.StopInterrupt, "interrupted"),
	})
}

// Count adds one file to the totals. The arguments are those of Row.
func (s *Summary) Count(plan *project.Plan, earlier bool) {
	if plan == nil {
		s.statuses[failed]++
		return
	}
	s.statuses[plan.Status]++
	s.seconds += plan.Seconds
	if plan.Found() {
		s.gaps += gap(plan.Objective, plan.Bound)
	}
	if earlier {
		s.earlier++
	}
}

// Totals sums up the study in one line, with no line end.
func (s *Summary) Totals() string {
	var counts []string
	left := s.files
	for _, status := range []project.Status{project.Optimal, project.Feasible, project.Infeasible, project.Unknown, failed} {
		if n := s.statuses[status]; n > 0 || status == project.Optimal {
			counts = append(counts, fmt.Sprintf("%d %s", n, status))
			left -= n
		}
	}
	if left > 0 {
		counts = append(counts, fmt.Sprintf("%d not run", left))
	}
	line := phrase.Count(s.files, "file") + ": " + strings.Join(counts, ", ")
	if plans := s.statuses[project.Optimal] + s.statuses[project.Feasible]; plans > 0 {
		line += fmt.Sprintf("; mean gap %.2f%%", s.gaps/float64(plans))
	}
	return line + fmt.Sprintf("; %.1f s of solving", s.seconds) + when(s.earlier > 0, fmt.Sprintf("; %d done earlier and skipped", s.earlier))
}
