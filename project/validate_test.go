package project

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func threeTasks() *Project {
	return &Project{
		Resources: []Resource{{ID: "crew", Capacity: 5 * One}, {ID: "big crane", Capacity: One}},
		Tasks: []Task{
			{ID: "A", Name: "Drain", Duration: 5 * One, Uses: map[string]Decimal{"crew": 2 * One, "big crane": One}},
			{
				ID: "B", Duration: 2 * One, Deviation: new(Decimal(0)), Uses: map[string]Decimal{"crew": 4 * One},
				Weight: new(int64(0)), Due: new(12*One + One/4),
			},
			{ID: "C", Uses: map[string]Decimal{"crew": 9 * One}, Release: One, MustAnchor: true},
		},
		Links: []Link{{From: "A", To: "B"}, {From: "B", To: "C", Type: SS, Lag: -One}},
	}
}

func TestValidate(t *testing.T) {
	if err := threeTasks().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Project){
		"the project has no tasks":                        func(p *Project) { p.Tasks = nil },
		"50001 tasks are more than the limit":             func(p *Project) { p.Tasks = make([]Task, limits.Tasks+1) },
		"1000001 links are more than the limit":           func(p *Project) { p.Links = make([]Link, limits.Links+1) },
		"2001 resources are more than the limit":          func(p *Project) { p.Resources = make([]Resource, limits.Resources+1) },
		"it has no id":                                    func(p *Project) { p.Resources[1].ID = "" },
		"resources[1]: resource crew: the id is repeated": func(p *Project) { p.Resources[1].ID = "crew" },
		"resource crew: capacity -1 is negative":          func(p *Project) { p.Resources[0].Capacity = -One },

		"tasks[1]: a task has no id":                               func(p *Project) { p.Tasks[1].ID = "" },
		"tasks[2]: task B: the id is repeated (first at tasks[1])": func(p *Project) { p.Tasks[2].ID = "B" },
		"f.csv: row 7: task A (Drain): duration -1 is negative": func(p *Project) {
			p.Source, p.Tasks[0].Place, p.Tasks[0].Duration = "f.csv", "row 7", -One
		},
		"task B: deviation 0.0005 has more than three": func(p *Project) { *p.Tasks[1].Deviation = One / 2000 },
		"task C: release 1000000001 is too large":      func(p *Project) { p.Tasks[2].Release = (limits.Number + 1) * One },
		"task B: due -1 is negative":                   func(p *Project) { *p.Tasks[1].Due = -One },
		"task B: weight -1 is outside":                 func(p *Project) { *p.Tasks[1].Weight = -1 },
		"task B: weight 1000001 is outside":            func(p *Project) { *p.Tasks[1].Weight = limits.Weight + 1 },
		`task B: it uses unknown resource "van"`:       func(p *Project) { p.Tasks[1].Uses["van"] = One },
		"task B: resource crew: demand -1 is negative": func(p *Project) { p.Tasks[1].Uses["crew"] = -One },

		`links[0]: link from Z to B: unknown task "Z"`: func(p *Project) { p.Links[0].From = "Z" },
		`links[0]: link from A to Z: unknown task "Z"`: func(p *Project) { p.Links[0].To = "Z" },
		`type "XS" is not FS, SS, FF or SF`:            func(p *Project) { p.Links[0].Type = "XS" },
		"lag -9223372036854.775808 is too large":       func(p *Project) { p.Links[0].Lag = math.MinInt64 },
		"the links form a cycle: B -> B":               func(p *Project) { p.Links[0].From = "B" },
	} {
		p := threeTasks()
		spoil(p)
		err := p.Validate()
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestValidateCarriesTheCycle(t *testing.T) {
	p := threeTasks()
	p.Links = append(p.Links, Link{From: "C", To: "A", Type: SF, Lag: -100 * One})
	err := p.Validate()
	if cycle, ok := errors.AsType[*CycleError](err); !ok || !slices.Equal(cycle.Tasks, []string{"A (Drain)", "B", "C"}) {
		t.Errorf("got %v", err)
	}
}
