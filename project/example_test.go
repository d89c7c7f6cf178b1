package project_test

import (
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan/project"
)

func Example() {
	p := &project.Project{
		Resources: []project.Resource{{ID: "crew", Capacity: 3 * project.One}},
		Tasks: []project.Task{
			{ID: "drain", Duration: 4 * project.One, Deviation: new(project.One), Uses: map[string]project.Decimal{"crew": 2 * project.One}},
			{ID: "repair", Duration: 5 * project.One},
		},
		Links: []project.Link{{From: "drain", To: "repair", Type: project.SS, Lag: project.One}},
	}
	resolved, err := p.Resolve(project.Assumptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range resolved.Tasks {
		fmt.Printf("%s takes %v and can overrun by %v\n", t.ID, t.Duration, t.Deviation)
	}
	// Output:
	// drain takes 4 and can overrun by 1
	// repair takes 5 and can overrun by 2.5
}

func ExampleProject_Validate() {
	p := &project.Project{
		Tasks: []project.Task{{ID: "weld"}, {ID: "inspect"}},
		Links: []project.Link{{From: "weld", To: "inspect"}, {From: "inspect", To: "weld"}},
	}
	fmt.Println(p.Validate())
	// Output: the links form a cycle: weld -> inspect -> weld
}
