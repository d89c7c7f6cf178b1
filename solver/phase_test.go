package solver

import (
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

func TestSearchesLeaveTimeForTheirPlans(t *testing.T) {
	s := &solver{c: testkit.Overhaul(), budget: 1}
	one := s.allowance()
	for _, c := range []struct {
		owed                     int
		limit, makespan, anchors time.Duration
	}{
		{0, 10 * one, one, one},
		{2, 10 * one, 3 * one, 3 * one},
		{9, 10 * one, 5 * one, 5 * one},
		{0, one, one / 2, one},
	} {
		s.owed, s.opts.TimeLimit = c.owed, c.limit
		if makespan, anchors := s.reserve(project.Adjustable), s.reserve(project.Anchor); makespan != c.makespan ||
			anchors != c.anchors || one <= 0 {
			t.Errorf("%+v: a makespan leaves %v, and anchoring %v", c, makespan, anchors)
		}
	}
}
