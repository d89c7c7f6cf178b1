package lp_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

// Three lifts each need two of three riggers, so they run one after another.
func Example() {
	p := &project.Project{Resources: []project.Resource{{ID: "riggers", Capacity: 3 * project.One}}}
	for _, id := range []string{"pump", "motor", "valve"} {
		p.Tasks = append(p.Tasks, project.Task{ID: id, Duration: 4 * project.One, Uses: map[string]project.Decimal{"riggers": 2 * project.One}})
	}
	resolved, err := p.Resolve(project.Assumptions{})
	if err != nil {
		log.Fatal(err)
	}
	c, err := project.Compile(resolved)
	if err != nil {
		log.Fatal(err)
	}

	bound := lp.MakespanBound(context.Background(), c, 1, lp.Options{})
	fmt.Println("least worst-case makespan:", c.Time(bound.Value))
	fmt.Println("most anchored by then:", lp.AnchorBound(context.Background(), c, 1, bound.Value, lp.Options{}))
	// Output:
	// least worst-case makespan: 14
	// most anchored by then: 1
}

func ExampleNewMIP() {
	p := &project.Project{Name: "Drain", Tasks: []project.Task{{ID: "A", Duration: 5 * project.One}}}
	resolved, err := p.Resolve(project.Assumptions{})
	if err != nil {
		log.Fatal(err)
	}
	m, err := lp.NewMIP(resolved, project.Static, 1, 0)
	if err != nil {
		log.Fatal(err)
	}
	if err := m.WriteLP(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ anchorplan: the static problem of "Drain" with budget 1
	// \ task 1 is "A"
	// Minimize
	//  objective: + makespan
	// Subject To
	//  deadline: + makespan <= 7.5
	//  run_1_0: + finish_1_0 - start_1_0 >= 5
	//  overrun_1_0: + finish_1_0 - start_1_0 >= 7.5
	//  last_1: + makespan - finish_1_0 >= 0
	// End
}
