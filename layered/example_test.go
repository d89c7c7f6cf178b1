package layered_test

import (
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

func Example() {
	c := testkit.Overhaul() // paint, weld and cool take 2, 4 and 6 days
	g, err := layered.New(c, []project.Pair{{From: 0, To: 1}})
	if err != nil {
		log.Fatal(err)
	}
	times := g.Earliest(1, nil)
	fmt.Println("worst case", c.Time(times.Makespan()), "if late:", times.Worst().Late)
	fmt.Println("with cooling anchored", c.Time(g.Earliest(1, []bool{false, false, true}).Makespan()))
	// Output:
	// worst case 15 if late: [2]
	// with cooling anchored 17
}
