package anchorplan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// Read, solve and verify, with every option at its default.
func Example() {
	p, err := anchorplan.ReadFile("examples/outage.json", project.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := anchorplan.Solve(context.Background(), p, anchorplan.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status, "finish by day", plan.WorstCaseMakespan)
	fmt.Println("verifier:", anchorplan.Verify(p, plan))
	// Output:
	// optimal finish by day 31.5
	// verifier: <nil>
}
