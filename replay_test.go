package anchorplan_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// replayCase has a sequence arc A -> B, a link that overlaps B and C, and a
// buffer before C, which is anchored.
func replayCase() (*project.Project, *project.Plan) {
	p, projectErr := anchorplan.Read(strings.NewReader(`{"format": "anchorplan/project/1", "name": "Pump",
		"resources": [{"id": "crew", "capacity": 1}],
		"tasks": [{"id": "A", "name": "Drain", "duration": 4, "uses": {"crew": 1}},
		          {"id": "B", "duration": 2, "uses": {"crew": 1}},
		          {"id": "C", "duration": 3, "deviation": 0, "due": 9}],
		"links": [{"from": "B", "to": "C", "type": "FF", "lag": 1}]}`), "pump.json", project.ReadOptions{})
	plan, planErr := anchorplan.ReadPlan(strings.NewReader(`{"format": "anchorplan/plan/1", "project": "Pump",
	"problem": "anchor", "budget": 1,
		"status": "optimal", "stopped": "proof", "objective": 2, "bound": 2, "deadline": 9, "worst_case_makespan": 9, "baseline_makespan": 9,
		"tasks": [{"id": "A", "start": 0, "worst_start": 0, "anchored": true},
		          {"id": "B", "start": 4, "worst_start": 6, "anchored": false},
		          {"id": "C", "start": 6, "worst_start": 6, "anchored": true}],
		"sequence": [["A", "B"]]}`), "plan.json")
	if err := errors.Join(projectErr, planErr); err != nil {
		log.Fatal(err)
	}
	return p, plan
}

func ExampleReplay() {
	p, plan := replayCase()
	repair, err := anchorplan.Replay(p, plan, map[string]*project.Decimal{"A": new(3 * project.One / 2)})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range repair.Tasks {
		fmt.Println(t.ID, "starts at", t.Start)
	}
	fmt.Println("covered:", repair.Covered)
	// Output:
	// A starts at 0
	// B starts at 5.5
	// C starts at 6
	// covered: true
}

func TestReplayScenarios(t *testing.T) {
	type late = map[string]*project.Decimal
	const one = project.One
	tests := []struct {
		name string
		late late
		want string // the starts of B and C, the makespan, and the reason
	}{
		{"nothing", nil, "4 6 9 "},
		{"full deviation", late{"A": nil}, "6 6 9 "},
		{"finer than the project's times", late{"A": new(project.Decimal(1))}, "4.000001 6 9 "},
		{"zero is not late", late{"A": new(0 * one), "B": nil, "C": nil}, "4 6 9 "},
		{"too many", late{"A": nil, "B": nil}, "6 7 10 2 tasks are late, and the budget is 1"},
		{"too many, and harmless", late{"A": new(one), "B": nil}, "5 6 9 2 tasks are late, and the budget is 1"},
		{"too long", late{"A": new(3 * one)}, "7 7 10 task A (Drain) is late by 3, and its deviation is 2"},
		{"both", late{"B": new(2 * one), "C": new(one)},
			"4 6 10 2 tasks are late, and the budget is 1; task B is late by 2, and its deviation is 1 (2 tasks exceed theirs in all)"},
	}
	p, plan := replayCase()
	for _, test := range tests {
		r, err := anchorplan.Replay(p, plan, test.late)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%v %v %v %s", r.Tasks[1].Start, r.Tasks[2].Start, r.Makespan, r.Reason)
		if got != test.want || r.Covered != (r.Reason == "") {
			t.Errorf("%s: got %q and covered %v, want %q", test.name, got, r.Covered, test.want)
		}
	}
}

func TestReplayJSON(t *testing.T) {
	p, plan := replayCase()
	r, err := anchorplan.Replay(p, plan, map[string]*project.Decimal{"A": nil, "B": new(project.One / 2)})
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"format":"anchorplan/replay/1","project":"Pump","budget":1,"worst_case_makespan":9,"late":2,"makespan":9.5,` +
		`"covered":false,"reason":"2 tasks are late, and the budget is 1","tasks":[` +
		`{"id":"A","start":0,"finish":6,"delay":0,"overrun":2,"anchored":true},` +
		`{"id":"B","start":6,"finish":8.5,"delay":2,"overrun":0.5,"anchored":false},` +
		`{"id":"C","start":6.5,"finish":9.5,"delay":0.5,"overrun":0,"anchored":true,"overdue":true}]}`
	if got, err := json.Marshal(r); err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestReplayRefuses(t *testing.T) {
	p, plan := replayCase()
	for want, late := range map[string]map[string]*project.Decimal{
		`pump.json: no task has the id "Z"`:                                      {"Z": nil},
		`pump.json: no task has the id "drain"; did you mean "A"?`:               {"drain": nil},
		"pump.json: task B: an overrun of -1 is outside 0 to 1000000000":         {"B": new(-project.One)},
		"pump.json: task B: an overrun of 2000000000 is outside 0 to 1000000000": {"B": new(2e9 * project.One)},
	} {
		var fault *project.Error
		if _, err := anchorplan.Replay(p, plan, late); !errors.As(err, &fault) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	plan.Sequence = nil
	if _, err := anchorplan.Replay(p, plan, nil); !errors.Is(err, anchorplan.ErrInvalidPlan) {
		t.Errorf("a plan that overloads the crew gave %v", err)
	}
}

func TestReplayNamesTheProjectIfThePlanDoesNot(t *testing.T) {
	p := &project.Project{Name: "Pump", Tasks: []project.Task{{ID: "A", Duration: project.One}}}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan.Project = ""
	if repair, err := anchorplan.Replay(p, plan, nil); err != nil || repair.Project != "Pump" {
		t.Errorf("got %+v, %v; want the project Pump", repair, err)
	}
}
