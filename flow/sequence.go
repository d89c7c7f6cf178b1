package flow

import "github.com/anchorplan/anchorplan/project"

// Sequence returns the distinct arcs along which resources flow, in order of taker.
func Sequence(flows [][]Handover) []project.Pair {
	var n int
	for _, handovers := range flows {
		for _, h := range handovers {
			n = max(n, h.From+1, h.To+1)
		}
	}
	next := make([]int, n+1) // by taker: where its next giver goes
	for _, handovers := range flows {
		for _, h := range handovers {
			next[h.To+1]++
		}
	}
	for j := range n {
		next[j+1] += next[j]
	}
	givers := make([]int, next[n])
	for _, handovers := range flows {
		for _, h := range handovers {
			givers[next[h.To]] = h.From
			next[h.To]++
		}
	}
	gaveTo := make([]int, n) // by giver: its last taker, plus 1
	count := 0
	at := 0
	for j := range n {
		for ; at < next[j]; at++ {
			if i := givers[at]; i != Pool && gaveTo[i] != j+1 {
				gaveTo[i] = j + 1
				givers[count] = i
				count++
			}
		}
		next[j] = count
	}
	sequence := make([]project.Pair, 0, count)
	for j := range n {
		for _, i := range givers[len(sequence):next[j]] {
			sequence = append(sequence, project.Pair{From: i, To: j})
		}
	}
	return sequence
}
