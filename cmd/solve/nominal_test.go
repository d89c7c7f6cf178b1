package main

import "testing"

func TestNominalDeadline(t *testing.T) {
	workspace(t)
	put(t, "two.json", `{"format": "anchorplan/project/1", "tasks": [{"id": "A", "duration": 4}, {"id": "B", "duration": 2}],
		"links": [{"from": "A", "to": "B"}]}`)
	wantText(t, solve(t, exitOK, "two.json --deadline 20 --nominal-deadline 7 -o plan.json --proof proof.gz").out,
		"1 of 2", "the baseline must end by 7")
	wantText(t, get(t, "plan.json"), "anchorplan/plan/3", `"nominal_deadline"`)
	wantText(t, solve(t, exitOK, "verify two.json plan.json --proof proof.gz").out, "the plan is optimal", "the baseline must end by 7")
	wantText(t, solve(t, exitOK, "frontier two.json --nominal-deadline best").out, "the baseline must end by 6")
	wantText(t, solve(t, exitOK, "replan two.json plan.json --nominal-deadline best+1").out, "the baseline must end by 7")
	wantText(t, solve(t, exitRefuted, "static two.json --nominal-deadline 7").err, "nominal deadline 7", "baseline at 8")
	wantText(t, solve(t, exitUsage, "convert two.json -o model.lp --nominal-deadline 7").err, "--nominal-deadline")
}
