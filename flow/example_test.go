package flow_test

import (
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan/flow"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

func Example() {
	c := testkit.Overhaul() // tasks 0 and 1 share one crew
	router := flow.NewRouter(c)
	for _, sequence := range [][]project.Pair{nil, {{From: 1, To: 0}}} {
		g, err := layered.New(c, sequence)
		if err != nil {
			log.Fatal(err)
		}
		if router.Route(flow.Closure(g), g.Order(), 0, func(set []int) bool {
			fmt.Println("forbidden:", set)
			return false
		}) {
			fmt.Println("flow:", router.Flow(nil))
		}
	}
	// Output:
	// forbidden: [1 0]
	// flow: [{-1 1 1} {1 0 1}]
}
