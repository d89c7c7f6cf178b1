package verify

import (
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// An arc holds a task's start back until lag after the start or finish of another.
type arc struct {
	lag        project.Decimal
	from       int32
	fromFinish bool
	orders     bool // it puts from before the task, so that they can share resources
	sequenced  bool // it belongs to the plan, not to the project
}

func (c *checker) buildGraph() error {
	c.in = make([][]arc, len(c.p.Tasks))
	for _, l := range c.p.Links {
		to := c.index[l.To]
		a := arc{
			lag: l.Lag, from: int32(c.index[l.From]),
			fromFinish: l.Type == project.FS || l.Type == project.FF,
			orders:     l.Type == project.FS && l.Lag >= 0,
		}
		var lead project.Decimal
		if l.Type == project.FF || l.Type == project.SF {
			lead = c.p.Tasks[to].Duration
		}
		a.lag -= lead
		if c.shifts != nil {
			c.shifts[to] = append(c.shifts[to], shift{c.move(l.Calendar, l.Lag), c.move(c.p.Tasks[to].Calendar, -lead)})
		}
		c.in[to] = append(c.in[to], a)
	}
	for _, pair := range c.plan.Sequence {
		var ends [2]int
		for k, id := range pair {
			j, known := c.index[id]
			if !known {
				return invalid("the sequence names task %.80q, which is not in the project", id)
			}
			ends[k] = j
		}
		c.in[ends[1]] = append(c.in[ends[1]], arc{from: int32(ends[0]), fromFinish: true, orders: true, sequenced: true})
	}
	return nil
}

func (c *checker) sortGraph() error {
	var cycle []int
	c.order, cycle = sorted(c.in)
	if cycle != nil {
		return invalid("links and sequence form a cycle: %s", c.cycleText(cycle))
	}
	return nil
}

// sorted returns a topological order, or else a cycle. It peels off tasks that nothing left waits for, last ones first.
func sorted(in [][]arc) (order, cycle []int) {
	waiting := make([]int, len(in))
	for _, arcs := range in {
		for _, a := range arcs {
			waiting[a.from]++
		}
	}
	order = make([]int, 0, len(in))
	for j, count := range waiting {
		if count == 0 {
			order = append(order, j)
		}
	}
	for k := 0; k < len(order); k++ {
		for _, a := range in[order[k]] {
			waiting[a.from]--
			if waiting[a.from] == 0 {
				order = append(order, int(a.from))
			}
		}
	}
	if len(order) < len(in) {
		return nil, cycleAmong(in, waiting)
	}
	slices.Reverse(order)
	return order, nil
}

// cycleAmong returns a cycle among the tasks that are still waited for. Each of them
// has a successor of the same kind, so following those must come round.
func cycleAmong(in [][]arc, waiting []int) []int {
	next, start := make([]int, len(in)), 0
	for j, arcs := range slices.Backward(in) {
		if waiting[j] > 0 {
			start = j
			for _, a := range arcs {
				next[a.from] = j
			}
		}
	}
	for seen := make([]bool, len(next)); !seen[start]; start = next[start] {
		seen[start] = true
	}
	cycle := []int{start}
	for j := next[start]; j != start; j = next[j] {
		cycle = append(cycle, j)
	}
	return cycle
}

func (c *checker) cycleText(cycle []int) string {
	var labels []string
	for _, j := range cycle {
		labels = append(labels, c.label(j))
	}
	return strings.Join(append(labels, labels[0]), " -> ")
}
