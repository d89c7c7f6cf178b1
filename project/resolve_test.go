package project

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func mustResolve(t *testing.T, p *Project, a Assumptions) *Project {
	t.Helper()
	r, err := p.Resolve(a)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestResourceNamesMatchInAnyCaseUnlessTwoDo(t *testing.T) {
	p := &Project{
		Resources: []Resource{
			{ID: "Welders", Capacity: One}, {ID: "Crane", Capacity: One}, {ID: "CRANE", Capacity: One}, {ID: "Pump", Capacity: One},
		},
		Tasks: []Task{{ID: "A", Duration: One, Uses: map[string]Decimal{"Welders": 2 * One, "Pump": 2 * One}}},
	}
	r, err := p.Resolve(Assumptions{Capacities: map[string]Decimal{"welders": 4 * One, "CRANE": 2 * One}, IgnoreResources: []string{"pump"}})
	if err != nil || len(r.Resources) != 3 || r.Resources[0].Capacity != 4*One ||
		r.Resources[1].Capacity != One || r.Resources[2].Capacity != 2*One {
		t.Fatalf("got %v, %v", r, err)
	}
	for want, capacities := range map[string]map[string]Decimal{
		"could be Crane or CRANE": {"crane": One}, "two capacities": {"welders": 3 * One, "WELDERS": 4 * One},
	} {
		if _, err := p.Resolve(Assumptions{Capacities: capacities}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestResolveFillsDefaults(t *testing.T) {
	r := mustResolve(t, threeTasks(), Assumptions{})
	if *r.Tasks[0].Weight != 1 || *r.Tasks[1].Weight != 0 || r.Links[0].Type != FS || r.Links[1].Type != SS {
		t.Errorf("got weights %d and %d, and links %+v", *r.Tasks[0].Weight, *r.Tasks[1].Weight, r.Links)
	}
	if len(r.Tasks[2].Uses) != 0 {
		t.Errorf("a task that takes no time uses %v", r.Tasks[2].Uses)
	}
}

func TestResolveDeviations(t *testing.T) {
	for _, c := range []struct {
		duration Decimal
		a        Assumptions
		want     string
		warnings int
	}{
		{5 * One, Assumptions{}, "2.5", 0},
		{5 * One, Assumptions{RoundUp: true}, "3", 0},
		{4 * One, Assumptions{RoundUp: true}, "2", 0},
		{5 * One, Assumptions{Deviation: new(Decimal(0))}, "0", 0},
		{One / 1000, Assumptions{Deviation: new(25 * One / 2)}, "0.000125", 0},
		{One / 1000, Assumptions{Deviation: new(One / 100)}, "0.000001", 1},
		{limits.Number * One, Assumptions{Deviation: new(10_000 * One)}, "100000000000", 0},
	} {
		p := threeTasks()
		p.Tasks[0].Duration = c.duration
		r := mustResolve(t, p, c.a)
		if got := r.Tasks[0].Deviation.String(); got != c.want || len(r.Warnings) != c.warnings || *r.Tasks[1].Deviation != 0 {
			t.Errorf("got %s with warnings %v, want %s; an explicit 0 became %v", got, r.Warnings, c.want, r.Tasks[1].Deviation)
		}
	}
}

func TestResolveOverridesInACopy(t *testing.T) {
	p := threeTasks()
	r := mustResolve(t, p, Assumptions{
		Capacities: map[string]Decimal{"crew": 7 * One}, IgnoreResources: []string{"big crane"}, SoftDates: true,
	})
	if diff := cmp.Diff([]Resource{{ID: "crew", Capacity: 7 * One}}, r.Resources); diff != "" || len(r.Tasks[0].Uses) != 1 {
		t.Errorf("uses %v, resources:\n%s", r.Tasks[0].Uses, diff)
	}
	if r.Tasks[1].Due != nil || r.Tasks[2].MustAnchor || r.Tasks[2].Release != One || len(r.Warnings) != 1 || r.Warnings[0].Count != 2 {
		t.Errorf("soft dates give %+v with warnings %v", r.Tasks, r.Warnings)
	}
	if diff := cmp.Diff(threeTasks(), p); diff != "" {
		t.Errorf("the original changed:\n%s", diff)
	}
}

func TestResolveFaults(t *testing.T) {
	for want, a := range map[string]Assumptions{
		"a deviation of -1% is outside":                                  {Deviation: new(-One)},
		`there is no resource "van"; the resources are: crew, big crane`: {Capacities: map[string]Decimal{"van": One}},
		`there is no resource "bus"`:                                     {IgnoreResources: []string{"bus"}},
		"resource crew: capacity -1 is negative":                         {Capacities: map[string]Decimal{"crew": -One}},
		"task A (Drain): it needs 2 of resource crew, whose capacity is 1 (also above a capacity: B); " +
			"use --capacity crew=4 --capacity 'big crane=1'": {
			Capacities: map[string]Decimal{"crew": One, "big crane": 0},
		},
	} {
		if _, err := threeTasks().Resolve(a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
