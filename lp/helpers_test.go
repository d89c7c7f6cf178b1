package lp_test

import (
	"strconv"
	"testing"

	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

const one = project.One

func resolve(t testing.TB, p *project.Project, a project.Assumptions) *project.Project {
	t.Helper()
	resolved, err := p.Resolve(a)
	if err != nil {
		t.Fatal(err)
	}
	return resolved
}

func compileWith(t testing.TB, p *project.Project, a project.Assumptions) *project.Compiled {
	t.Helper()
	c, err := project.Compile(resolve(t, p, a))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func compile(t testing.TB, p *project.Project) *project.Compiled {
	t.Helper()
	return compileWith(t, p, project.Assumptions{})
}

// tight returns a project whose resources are scarce.
func tight(t testing.TB, tasks int) *project.Project {
	t.Helper()
	p, err := generate.Project(generate.Spec{Tasks: tasks, Resources: 4, NC: 1.5, RF: 1, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// crew returns a project of equal tasks without links, which share one resource.
func crew(tasks int, duration, deviation, demand, capacity project.Decimal) *project.Project {
	p := &project.Project{Resources: []project.Resource{{ID: "crew", Capacity: capacity}}}
	for j := range tasks {
		p.Tasks = append(p.Tasks, project.Task{
			ID: strconv.Itoa(j), Duration: duration, Deviation: &deviation, Uses: map[string]project.Decimal{"crew": demand},
		})
	}
	return p
}
