package view

import (
	"testing"

	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

func TestFinishedProjectShowsOnlyItsDate(t *testing.T) {
	for done, want := range map[bool]string{false: "2027-03-05 (0 days)", true: "2027-03-05"} {
		p := &project.Project{Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01"}, Tasks: []project.Task{{ID: "A", Done: done}}}
		if got := NewProject(job.Input{Project: p, Resolved: p}).finish(0, "2027-03-05T17:00"); got != want {
			t.Errorf("done %v: got %q, want %q", done, got, want)
		}
	}
}
