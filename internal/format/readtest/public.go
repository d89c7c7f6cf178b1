package readtest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/project"
)

// ReadPublic reads a public planner's file for the test of a format's package, or skips the test if they are absent.
func ReadPublic(t *testing.T, name string, opts project.ReadOptions) *project.Project {
	t.Helper()
	const folder = "../../../../shared/planner-files"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("../shared/planner-files is absent")
	}
	p, err := anchorplan.ReadFile(filepath.Join(folder, name), opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// A Match counts the open tasks whose earliest dates are the file's own, to the minute.
type Match struct {
	Open, Starts, Finishes int
	// End says whether the project ends when the file does.
	End bool
}

// MatchStored schedules p without resources, overruns or latest dates, and logs each task that differs.
func MatchStored(t *testing.T, p *project.Project) (m Match) {
	t.Helper()
	plan := Nominal(t, p, project.Assumptions{NoResources: true, SoftDates: true})
	var end time.Time
	for j, task := range p.Tasks {
		if task.Done || task.StoredFinish.IsZero() {
			continue
		}
		if task.StoredFinish.After(end) {
			end = task.StoredFinish
		}
		ours := plan.Tasks[j]
		start := axis.Date(task.StoredStart)
		finish := axis.Date(task.StoredFinish)
		m.Open++
		if ours.StartDate == start {
			m.Starts++
		}
		if ours.FinishDate == finish {
			m.Finishes++
		}
		if ours.StartDate != start || ours.FinishDate != finish {
			t.Logf("task %s: %s to %s, stored as %s to %s", task.Label(), ours.StartDate, ours.FinishDate, start, finish)
		}
	}
	m.End = plan.BaselineFinish == axis.Date(end)
	return m
}
