package anchorplan_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

func TestAdviceCarriesRealValues(t *testing.T) {
	read := func(text string) (*project.Project, error) {
		return anchorplan.Read(strings.NewReader(text), "plan.csv", project.ReadOptions{})
	}
	check := func(a project.Advice, want ...advice.Setting) {
		t.Helper()
		if diff := cmp.Diff(want, a.Settings()); diff != "" {
			t.Error(diff)
		}
	}
	_, err := read("id,span\nA,1\n")
	a, _ := errors.AsType[project.Advice](err)
	check(a, advice.Setting{Option: advice.Column, Key: "duration", Choices: []string{"id", "span"}, Sample: "duration=NAME"})

	p, err := read("id,duration,resources\nA,1,crew[2];crane\n")
	if err != nil {
		t.Fatal(err)
	}
	check(p.Warnings[0].Advice, advice.Capacity.For("crew", "2"), advice.Capacity.For("crane", "1"))
	resolved, err := p.Resolve(project.Assumptions{Capacities: map[string]project.Decimal{"crew": 3 * project.One}})
	if err != nil {
		t.Fatal(err)
	}
	check(resolved.Warnings[0].Advice, advice.Capacity.For("crane", "1"))

	_, err = p.Resolve(project.Assumptions{Capacities: map[string]project.Decimal{"crew": project.One}})
	check(advice.Of(err), advice.Capacity.For("crew", "2"), advice.IgnoreResource.To("crew"),
		advice.FitCapacities.To(""), advice.NoResources.To(""))

	p, err = read("id,duration,due\nA,4,1\n")
	if err != nil {
		t.Fatal(err)
	}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data, _ := json.Marshal(plan)
	plan, err = anchorplan.ReadPlan(bytes.NewReader(data), "plan.json")
	if err != nil {
		t.Fatal(err)
	}
	check(plan.Advice, advice.SoftDates.To(""))
	if got := plan.Advice.Omit(plan.Message); strings.Contains(got, "--") || !strings.Contains(got, "task A is due") {
		t.Errorf("without its advice, the message is %q", got)
	}
}
