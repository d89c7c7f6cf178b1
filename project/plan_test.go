package project

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestPlanJSON(t *testing.T) {
	for status, c := range map[Status]struct{ has, lacks []string }{
		Optimal: {
			[]string{`"objective":0,`, `"bound":2.5`, `"baseline_makespan":0`, `"sequence":[]`}, []string{"deadline", "read_with", "null"},
		},
		Unknown:    {[]string{`"bound":2.5`, `"sequence":[]`}, []string{"objective", "makespan", "tasks"}},
		Infeasible: {[]string{`"sequence":[]`}, []string{"objective", "bound", "makespan", "tasks"}},
	} {
		data, err := json.Marshal(&Plan{Status: status, Bound: 5 * One / 2})
		if err != nil {
			t.Fatal(err)
		}
		for _, part := range c.has {
			if !strings.Contains(string(data), part) {
				t.Errorf("%s lacks %s", data, part)
			}
		}
		for _, part := range c.lacks {
			if strings.Contains(string(data), part) {
				t.Errorf("%s has %s", data, part)
			}
		}
		var again Plan
		if err := json.Unmarshal(data, &again); err != nil || again.Status != status || status != Infeasible && again.Bound != 5*One/2 {
			t.Errorf("%s is read back as %+v, %v", data, again, err)
		}
	}
}

func TestWarningString(t *testing.T) {
	for w, want := range map[Warning]string{
		{Message: "lost", Count: 1}:                   "lost",
		{Message: "lost", Count: 1, Example: "row 2"}: "lost (row 2)",
		{Message: "lost", Count: 3, Example: "row 2"}: "lost (3 cases, such as row 2)",
	} {
		if got := w.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
