package draft

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/project"
)

// The project leaves out some links of work that has begun, so a sequence may run against them.
// A planner's tool refuses a file with such a loop, whatever the progress.

// breakLoops returns some of the optional pairs, without which no cycle goes through one of the rest.
func breakLoops(count int, fixed, optional []project.Pair) map[project.Pair]bool {
	before := make([][]int, count)
	kept := map[project.Pair]bool{}
	dropped := map[project.Pair]bool{}
	for _, pair := range slices.Concat(fixed, optional) {
		before[pair.To] = append(before[pair.To], pair.From)
	}
	for _, pair := range fixed {
		kept[pair] = true
	}
	for len(optional) > 0 {
		_, cycle := dag.Sort(count, func(j int) int { return len(before[j]) }, func(j, k int) int { return before[j][k] })
		if cycle == nil {
			break
		}
		var pair project.Pair
		for k := range cycle {
			pair = project.Pair{From: cycle[k], To: cycle[(k+1)%len(cycle)]}
			if !kept[pair] {
				dropped[pair] = true
				break
			}
		}
		// A cycle of fixed pairs alone was there before. One of them goes too, so that the search can go on.
		before[pair.To] = slices.DeleteFunc(before[pair.To], func(from int) bool { return from == pair.From })
	}
	return dropped
}

// LinksWithoutLoops returns the links of the given project, less those of the past that would close a loop with the sequence.
func (s *Schedule) LinksWithoutLoops() []project.Link {
	pairOf := func(l project.Link) project.Pair { return project.Pair{From: s.Index[l.From], To: s.Index[l.To]} }
	open := slices.Clone(s.network.Sequence)
	all := make([]project.Pair, len(s.Given.Links))
	for _, l := range s.Links {
		open = append(open, pairOf(l))
	}
	for k, l := range s.Given.Links {
		all[k] = pairOf(l)
	}
	dropped := breakLoops(len(s.Tasks), open, all)
	return slices.DeleteFunc(slices.Clone(s.Given.Links), func(l project.Link) bool { return dropped[pairOf(l)] })
}
