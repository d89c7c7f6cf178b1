package proof_test

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/project"
)

// shifts has two tasks that take 4 days with one fitter of three, or 2 days with two fitters and 5 of the money.
func shifts(money project.Decimal) *project.Project {
	modes := []project.Mode{
		{ID: "days", Duration: 4 * one, Uses: map[string]project.Decimal{"fitters": one}},
		{ID: "rush", Duration: 2 * one, Uses: map[string]project.Decimal{"fitters": 2 * one, "money": 5 * one}},
	}
	return &project.Project{
		Resources: []project.Resource{{ID: "fitters", Capacity: 3 * one}, {ID: "money", Capacity: money * one, Consumed: true}},
		Tasks:     []project.Task{{ID: "A", Modes: modes}, {ID: "B", Modes: modes}},
	}
}

// Each case tries to show that three days are too few.
func TestStepsOnModes(t *testing.T) {
	const rush = "clause 2 x0,2>=1 by\nclause 2 x1,1<=0 by\n"
	for _, c := range []struct {
		money       project.Decimal
		steps, says string
	}{
		{10, rush + "set 2 0:2 1:2", ""},
		{9, rush + "stock 2 1", ""},
		{9, "stock 2 3", ""},
		{10, rush + "stock 2 1", "show a bound of 2"},
		{9, rush + "stock 2 0", "show a bound of 2"},
		{10, "modes 2 x0,1>=1 x0,2>=1", "show a bound of 2"},
		{10, "set 2 0:2 1", "fit every capacity"},
		{10, "set 2 0:1 1:2", "fit every capacity"},
		{10, "set 2 0:3 1:2", "names no modes"},
		{10, "set 2 0:0 1:2", "names no modes"},
		{10, "clause 2 x0,1>=1 by", "does not follow"},
		{10, "clause 2 x0,4>=1 by", "no literal on the modes"},
		{10, "clause 2 x2,1>=1 by", "no literal on the modes"},
		{10, "clause 2 x0,1>=2 by", "no literal on the modes"},
		{10, "modes 2 x0,1>=1", "some mode satisfies none"},
		{10, "modes 2", "some mode satisfies none"},
		{10, "modes 2 x0,1>=1 x1,2>=1", "modes of one task"},
		{10, "modes 2 h0>=1", "modes of one task"},
		{10, "stock 2", "one factor for each"},
		{10, "stock 2 -1", "not a number"},
	} {
		plan := &project.Plan{Problem: project.Adjustable, Status: project.Unknown, Bound: 4 * one}
		text := proof.ThirdFormat + "\nsuppose step 1000000 budget 0 static false makespan 3 weight 0\n" + c.steps + "\nend\n"
		wantRejection(t, c.steps, check(t.Context(), shifts(c.money), plan, strings.NewReader(text)), c.says)
	}
}
