package planjson

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/project"
)

const pump = `{"format": "anchorplan/plan/1", "project": "Pump", "problem": "anchor", "budget": 1,
 "status": "optimal", "stopped": "proof", "objective": 1, "bound": 1,
 "deadline": 7.5, "worst_case_makespan": 7.5, "baseline_makespan": 6, "seconds": 1e-7,
 "tasks": [{"id": "A", "start": 0, "worst_start": 0, "anchored": true},
           {"id": "B", "start": 4, "worst_start": 5.5, "anchored": false, "Start": 9, "note": [{}]}],
 "sequence": [["A", "B"]], "solver": {"name": "another"}}`

func TestRead(t *testing.T) {
	const one = project.One
	want := &project.Plan{
		Format: project.PlanFormat, Project: "Pump", Problem: project.Anchor, Budget: 1, Status: project.Optimal, Stopped: project.StopProof,
		Objective: one, Bound: one, Deadline: new(15 * one / 2), WorstCaseMakespan: 15 * one / 2, BaselineMakespan: 6 * one, Seconds: 1e-7,
		Tasks:    []project.PlannedTask{{ID: "A", Anchored: true}, {ID: "B", Start: 4 * one, WorstStart: 11 * one / 2}},
		Sequence: [][2]string{{"A", "B"}},
	}
	got, err := Read([]byte(pump))
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestOutcomesWithoutTasks(t *testing.T) {
	for _, status := range []project.Status{project.Infeasible, project.Unknown} {
		want := &project.Plan{Format: project.PlanFormat, Problem: project.Anchor, Status: status, Message: "why", Sequence: [][2]string{}}
		text, _ := json.Marshal(want)
		got, err := Read(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%v\n%s", err, diff)
		}
	}
}

func TestRequiredKeys(t *testing.T) {
	for key := range strings.FieldsSeq("format problem budget status objective bound deadline worst_case_makespan baseline_makespan tasks " +
		"sequence id start worst_start anchored") {
		_, err := Read([]byte(strings.Replace(pump, `"`+key+`":`, `"other":`, 1)))
		if err == nil || !strings.Contains(err.Error(), `the key "`+key+`" is missing`) {
			t.Errorf("without %s: got %v", key, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`["A", "B"]`, `["A"]`, "line 6: an entry of sequence must have exactly 2 entries, not 1"},
		{`["A", "B"]`, `["A", "B", "A"]`, "must have exactly 2 entries, not 3"},
		{`["A", "B"]`, `["A", null]`, "must be text in quotes, not null"},
		{`["A", "B"]`, `"A", "B"`, `an entry of sequence must be a list, not the text "A"`},
		{`[["A", "B"]]`, `null`, `the key "sequence" is missing`},
		{`"start": 4`, `"start": "4"`, "line 5: task B: start must be a number"},
		{`"start": 4`, `"start": 1e30`, "line 5: task B: start 1e30 is too large"},
		{`"start": 4`, `"start": 4, "start": 5`, `line 5: task B: the key "start" is repeated`},
		{`"budget": 1`, `"budget": "all"`, "line 1: budget must be a number"},
		{`1e-7`, `"fast"`, `line 3: seconds cannot be "fast"`},
		{`"anchor"`, `"robust"`, `line 1: problem "robust" is not`},
		{`"optimal"`, `"good"`, `line 2: status "good" is not`},
		{`plan/1`, `plan/4`, "is newer"},
		{`plan/1`, `project/1`, "this is a project, not a plan"},
		{pump, pump + "\n" + pump, "line 7: there is more after the end of the JSON"},
	} {
		_, err := Read([]byte(strings.Replace(pump, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(pump))
	f.Add([]byte(`{"format":"anchorplan/plan/1","problem":"static","budget":0,"status":"unknown","assumptions":{"capacities":{"a":1}}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		plan, err := Read(data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("the error has no line: %v", err)
			}
			return
		}
		text, err := json.Marshal(plan)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := Read(text); len(plan.Tasks) > 0 && (err != nil || !cmp.Equal(plan.Tasks, again.Tasks)) {
			t.Fatalf("%v in %s", err, text)
		}
	})
}
