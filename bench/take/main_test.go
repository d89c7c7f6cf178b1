package main

import (
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func TestCheckSettings(t *testing.T) {
	for _, c := range []struct {
		plan project.Plan
		fits bool
	}{
		{project.Plan{Stopped: project.StopProof, Seconds: 1}, true},
		{project.Plan{Stopped: project.StopTime, Seconds: 10.01}, true},
		{project.Plan{Stopped: project.StopTime, Seconds: 5}, false},
		{project.Plan{Stopped: project.StopProof, Seconds: 15}, false},
		{project.Plan{Stopped: project.StopDone}, false},
		{project.Plan{Stopped: project.StopProof, FixedSequence: true}, false},
		{project.Plan{Stopped: project.StopProof, Assumptions: project.Assumptions{Deviation: new(project.One)}}, false},
	} {
		if err := checkSettings(&c.plan, 10); (err == nil) != c.fits {
			t.Errorf("%+v: %v", c.plan, err)
		}
	}
}
