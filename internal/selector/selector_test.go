package selector_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/selector"
	"github.com/anchorplan/anchorplan/project"
)

func TestTermsNameTasks(t *testing.T) {
	crane := map[string]project.Decimal{"Crane": project.One}
	p := &project.Project{Tasks: []project.Task{
		{ID: "BA-1", Name: "Inspect tubes", Phases: []string{"Unit 1", "Boiler"}, Uses: crane},
		{ID: "BA-2", Name: "Weld", Phases: []string{"Unit 2", "Boiler"}},
		{ID: "T*", Name: "Inspect rotor", Phases: []string{"Unit 1", "Crane"}},
		{ID: "T1", Uses: crane},
	}}
	for terms, want := range map[string]string{
		"BA-*":               "[BA-1 BA-2]",
		"ba-?":               "[BA-1 BA-2]",
		"T*":                 "[T*]",
		"*":                  "[BA-1 BA-2 T* T1]",
		"T1;BA-*;BA-1":       "[T1 BA-1 BA-2]",
		"Boiler":             "[BA-1 BA-2]",
		"WBS: unit 2/boiler": "[BA-2]",
		"wbs:Unit 1":         "[BA-1 T*]",
		"resource:crane":     "[BA-1 T1]",
		"name:inspect*":      "[BA-1 T*]",
		"Weld":               "[BA-2]",
		"crane":              `"crane" is both a WBS branch and a resource; write wbs:crane or resource:crane`,
		"BA-1;BB-*":          `"BB-*" matches no task`,
		"resource:Boiler":    `"resource:Boiler" matches no task`,
		"":                   `"" matches no task`,
	} {
		ids, err := selector.Of(p).IDs(strings.Split(terms, ";")...)
		if got := fmt.Sprint(ids); err == nil && got != want || err != nil && err.Error() != want {
			t.Errorf("%q: got %v, %v; want %s", terms, ids, err, want)
		}
	}
}
