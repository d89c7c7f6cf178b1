package main

import (
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

func TestParseCBC(t *testing.T) {
	const stopped = "Result - Stopped on time limit\n\n"
	for _, c := range []struct {
		problem   project.Problem
		log, want string
		late      bool
	}{
		{project.Adjustable, "Result - Optimal solution found\n\nObjective value:   55.99999990\n", "56", false},
		{project.Adjustable, stopped + "Objective value:  90.0\nLower bound:   68.200\n", "69..90", true},
		{project.Anchor, stopped + "No feasible solution found\nUpper bound:   26.707\n", "0..26", true},
		{project.Anchor, "Pre-processing says infeasible or unbounded\n", "0..30", true},
		{project.Anchor, "Result - Problem proven infeasible\n", "+Inf..-Inf", false},
	} {
		r, err := parseCBC(c.log, lab.Case{Instance: "j301_1", Problem: c.problem}, 1, c.late)
		if err != nil || r.Range().String() != c.want {
			t.Errorf("%q gives %v, %v; want %s", c.log, r.Range(), err, c.want)
		}
	}
	if _, err := parseCBC("Unable to open file", lab.Case{}, 1, false); err == nil {
		t.Error("a log with no result is accepted")
	}
}

func TestRatioAndDisagreement(t *testing.T) {
	answer := func(peer string, seconds, bound, objective float64) lab.Result {
		r := lab.Result{Case: lab.Case{Peer: peer}, Limit: 10, Seconds: seconds, Status: project.Feasible, Bound: bound, Objective: objective}
		if bound == objective {
			r.Status = project.Optimal
		}
		return r
	}
	rounds := []round{
		{answer("", 0.1, 7, 7), answer(cpsat, 11, 5, 8)},
		{answer("", 2, 7, 7), answer(cpsat, 8, 7, 7)},
		{answer("", 1, 7, 7), answer(cpsat, 1, 8, 8)},
	}
	got := ratio(rounds, 1)
	if !strings.Contains(got, "2 cases") || !strings.Contains(got, "20.0 times") || !strings.Contains(got, "CP-SAT 1, anchorplan 0") {
		t.Error(got)
	}
	for k, r := range rounds {
		if err := r.check(); (err != nil) != (k == 2) {
			t.Errorf("round %d: %v", k, err)
		}
	}
}
