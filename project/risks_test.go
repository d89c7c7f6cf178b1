package project_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func risky(t *testing.T, change ...string) (*project.Project, error) {
	t.Helper()
	const text = `{"tasks": [{"id": "A", "duration": 10, "best": 8, "deviation": 4}, {"id": "B", "duration": 10, "deviation": 0},
	  {"id": "C", "duration": 6, "chance": 0.5, "remaining": 2}, {"id": "D", "duration": 3, "done": true}],
	 "risks": [{"id": "rain", "chance": 0.3, "tasks": ["A", "B", "C", "D"], "delay": "20%"},
	  {"id": "crack", "chance": 0.1, "tasks": ["B"], "delay": [2, 3, 5]}]}`
	p := new(project.Project)
	if err := json.Unmarshal([]byte(strings.NewReplacer(change...).Replace(text)), p); err != nil {
		return nil, err
	}
	return p.Resolve(project.Assumptions{})
}

func deviations(p *project.Project) string {
	var all []project.Decimal
	for _, task := range p.Tasks {
		all = append(all, *task.Deviation)
	}
	return fmt.Sprint(all)
}

func TestDeviationTakesInTheGreatestDelayOfEachRisk(t *testing.T) {
	p, err := risky(t)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := deviations(p), "[6 7 1.4 0]"; got != want || p.Version() != 3 {
		t.Errorf("the deviations are %s, want %s; the version is %d", got, want, p.Version())
	}
	text, _ := json.Marshal([]project.Delay{p.Risks[0].Delay, p.Risks[1].Delay})
	if want := `["20%",[2,3,5]]`; string(text) != want {
		t.Errorf("the delays are written as %s, want %s", text, want)
	}
}

func TestFaultyRisksAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{`0.3`, `30`, "risk rain: the chance 30 is outside 0 to 1"},
		{`0.5`, `-0.5`, "task C: the chance -0.5 is outside"},
		{`"best": 8`, `"best": 11`, "task A: its best case 11 is longer than its duration 10"},
		{`["B"]`, `["E"]`, `risk crack: unknown task "E"`},
		{`["B"]`, `["B", "B"]`, `risk crack: it names task "B" twice`},
		{`["B"]`, `[]`, "risk crack: it names no task"},
		{`"crack"`, `"rain"`, "risk rain: the id is repeated"},
		{`[2, 3, 5]`, `[2, 6, 5]`, "are not in that order"},
		{`[2, 3, 5]`, `[-2, 3, 5]`, "delay -2"},
		{`[2, 3, 5]`, `[2, 5]`, "the least, the likeliest and the greatest"},
		{`[2, 3, 5]`, `[2, 3, "50%"]`, "all lengths or all shares"},
		{`"20%"`, `"20"`, "neither a length"},
	} {
		if _, err := risky(t, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestTaperGivesLongTasksASmallerShare(t *testing.T) {
	p := new(project.Project)
	for j, days := range []project.Decimal{0, 1, 8, 8, 64, 3} {
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: days * project.One})
	}
	resolved, err := p.Resolve(project.Assumptions{Taper: true})
	if want := "[0 1 4 4 16 3]"; err != nil || deviations(resolved) != want {
		t.Errorf("got %s, %v; want %s", deviations(resolved), err, want)
	}
}
