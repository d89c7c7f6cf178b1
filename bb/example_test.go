package bb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/testkit"
)

func Example() {
	c := testkit.Overhaul() // paint and weld share a crew, and cooling follows the weld
	least, err := bb.MinMakespan(context.Background(), c, bb.Options{Budget: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("finish by", c.Time(least.Objective), "with", least.Sequence)

	most, err := bb.MaxAnchored(context.Background(), c, least.Objective, bb.Options{Budget: 1, Starts: []bb.Solution{least.Solution}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("anchored:", most.Anchored, most.Stopped)
	// Output:
	// finish by 13 with [{1 0}]
	// anchored: [true true false] proof
}
