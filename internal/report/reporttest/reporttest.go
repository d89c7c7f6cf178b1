// Package reporttest holds the projects and plans that the tests of the report
// share with its browser tests, which are a module of their own.
package reporttest

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/format/projectjson"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// Must returns value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Parse reads project JSON.
func Parse(text string) *project.Project {
	return Must(projectjson.Read([]byte(text)))
}

// Generated returns the same random project of this size on every call.
func Generated(tasks, resources int) *project.Project {
	return Must(generate.Project(generate.Spec{Tasks: tasks, Resources: resources, NC: 1.8, RF: 0.5, RS: 0.3, Seed: 1}))
}

// Pump is small enough to work out by hand. The crew puts B after A.
func Pump() *project.Project {
	return Parse(`{"format": "anchorplan/project/1", "name": "Pump overhaul", "unit": "day",
	"resources": [{"id": "crew", "capacity": 1.5}],
	"tasks": [{"id": "A", "name": "Drain", "duration": 4, "deviation": 1.5, "uses": {"crew": 1}},
	          {"id": "B", "name": "Strip", "duration": 2, "uses": {"crew": 1}},
	          {"id": "C", "name": "Refill", "duration": 1, "deviation": 0.25}],
	"links": [{"from": "B", "to": "C"}]}`)
}

// RandomProject has every kind of link, lags of both signs, releases and milestones.
func RandomProject(seed uint64, tasks int) *project.Project {
	rng := rand.New(rand.NewPCG(seed, 0))
	time := func(most int) project.Decimal { return project.Decimal(rng.IntN(8*most+1)) * project.One / 8 }
	p := &project.Project{Name: "Random", Resources: []project.Resource{{ID: "crew", Capacity: 5 * project.One}}}
	for j := range tasks {
		t := project.Task{ID: fmt.Sprint("T", j), Duration: time(5), Deviation: new(time(2)), Release: time(3)}
		t.Uses = map[string]project.Decimal{"crew": time(2)}
		if rng.IntN(8) == 0 {
			t.Duration = 0
			t.Deviation = nil
		}
		p.Tasks = append(p.Tasks, t)
		for range min(j, rng.IntN(3)) {
			kind := []project.LinkType{project.FS, project.FS, project.SS, project.FF, project.SF}[rng.IntN(5)]
			p.Links = append(p.Links, project.Link{From: fmt.Sprint("T", rng.IntN(j)), To: t.ID, Type: kind, Lag: time(3) - project.One})
		}
	}
	return p
}

// queue gives each task, in the order of the links, the units that come free first.
func queue(c *project.Compiled) []project.Pair {
	type units struct {
		holder       int
		free, amount int64
	}
	pools := make([][]units, len(c.Capacity))
	for k, capacity := range c.Capacity {
		pools[k] = []units{{-1, 0, capacity}}
	}
	var sequence []project.Pair
	finish := make([]int64, c.Len())
	for _, j := range c.Order {
		for _, arc := range c.In[j] {
			finish[j] = max(finish[j], finish[arc.From])
		}
		for _, use := range c.Uses[j] {
			pool := pools[use.Resource]
			slices.SortStableFunc(pool, func(a, b units) int { return cmp.Compare(a.free, b.free) })
			for k, need := 0, use.Amount; need > 0; k++ {
				taken := min(need, pool[k].amount)
				need -= taken
				pool[k].amount -= taken
				finish[j] = max(finish[j], pool[k].free)
				if pool[k].holder >= 0 {
					sequence = append(sequence, project.Pair{From: pool[k].holder, To: j})
				}
			}
			pools[use.Resource] = slices.DeleteFunc(pool, func(u units) bool { return u.amount == 0 })
		}
		finish[j] += c.Duration[j]
		for _, use := range c.Uses[j] {
			pools[use.Resource] = append(pools[use.Resource], units{j, finish[j], use.Amount})
		}
	}
	return flow.Reduce(c, Must(layered.New(c, sequence)))
}

// PlanFor builds a valid plan without a search, so that it is the same on every
// run. It anchors every nth task, or only what anchors itself if nth is 0.
func PlanFor(p *project.Project, budget, nth int) *project.Plan {
	assumptions := project.Assumptions{SoftDates: true}
	c := Must(project.Compile(Must(p.Resolve(assumptions))))
	sequence := queue(c)
	times := Must(layered.New(c, sequence)).Greedy(budget, func(j int, _ int64) bool { return nth > 0 && j%nth == nth-1 })
	plan := &project.Plan{
		Format: project.PlanFormat, Project: p.Name, Problem: project.Anchor, Budget: budget,
		Status: project.Feasible, Stopped: project.StopTime,
		WorstCaseMakespan: c.Time(times.Makespan()), Deadline: new(c.Time(times.Makespan())), Bound: project.One, Assumptions: assumptions,
	}
	for j, t := range p.Tasks {
		plan.Tasks = append(plan.Tasks, project.PlannedTask{
			ID: t.ID, Start: c.Time(times.Baseline(j)), WorstStart: c.Time(times.WorstStart(j)), Anchored: times.Anchored(j),
		})
		plan.BaselineMakespan = max(plan.BaselineMakespan, c.Time(times.Finish(j, 0)))
		plan.Bound += project.Decimal(c.Weight[j]) * project.One
		if times.Anchored(j) {
			plan.Objective += project.Decimal(c.Weight[j]) * project.One
		}
	}
	for _, pair := range sequence {
		plan.Sequence = append(plan.Sequence, [2]string{p.Tasks[pair.From].ID, p.Tasks[pair.To].ID})
	}
	return plan
}

// Render returns what write writes.
func Render[Plans any](t testing.TB, write func(io.Writer, *project.Project, Plans) error, p *project.Project, plans Plans) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, p, plans); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// WantAll fails the test for each part that text lacks.
func WantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing", part)
		}
	}
}

// Markup is text that would break out of HTML, SVG or a script if it were not escaped.
const Markup = `</script></title><img src=x onerror="window.injected=1"><!-- & ' ]]> {{.}} ` + "\u2028 起重机"

// MarkupProject has markup in every text that a user controls.
func MarkupProject() *project.Project {
	p := Pump()
	p.Name, p.Unit, p.Resources[0].ID = Markup, Markup, Markup
	p.Warnings = []project.Warning{{Code: "test", Message: Markup, Count: 1}}
	p.Tasks[0].ID = Markup
	delay := project.Delay{Least: project.One, Likeliest: project.One, Greatest: project.One}
	p.Risks = []project.Risk{{ID: Markup, Name: Markup + "?", Chance: 0.5, Tasks: []string{Markup}, Delay: delay}}
	for j := range p.Tasks {
		p.Tasks[j].Name = Markup + "!"
		p.Tasks[j].Uses = map[string]project.Decimal{Markup: project.One}
	}
	return p
}
