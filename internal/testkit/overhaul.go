package testkit

import "github.com/anchorplan/anchorplan/project"

// Overhaul returns the project of the solver packages' examples. Tasks 0, "paint"
// (2 days), and 1, "weld" (4 days), share one crew; task 2, "cool" (6 days),
// follows the welding. Each can overrun by half, and a tick is a day.
func Overhaul() *project.Compiled {
	crew := map[string]project.Decimal{"crew": project.One}
	return Compile(&project.Project{
		Resources: []project.Resource{{ID: "crew", Capacity: project.One}},
		Tasks: []project.Task{
			{ID: "paint", Duration: 2 * project.One, Uses: crew},
			{ID: "weld", Duration: 4 * project.One, Uses: crew},
			{ID: "cool", Duration: 6 * project.One},
		},
		Links: []project.Link{{From: "weld", To: "cool"}},
	})
}

// Resolve resolves a valid project under the default assumptions.
func Resolve(p *project.Project) *project.Project {
	resolved, err := p.Resolve(project.Assumptions{})
	if err != nil {
		panic(err)
	}
	return resolved
}

// Compile resolves and compiles a valid project.
func Compile(p *project.Project) *project.Compiled {
	c, err := project.Compile(Resolve(p))
	if err != nil {
		panic(err)
	}
	return c
}
