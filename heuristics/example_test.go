package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan/heuristics"
	"github.com/anchorplan/anchorplan/internal/testkit"
)

func ExampleBestRule() {
	c := testkit.Overhaul() // paint and weld share a crew, and cooling follows the weld
	first, err := heuristics.Apply(context.Background(), c, 1, heuristics.SPT)
	if err != nil {
		log.Fatal(err)
	}
	best, err := heuristics.BestRule(context.Background(), c, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("shortest first:", c.Time(first.Makespan), "best rule:", c.Time(best.Makespan))
	// Output: shortest first: 15 best rule: 13
}
