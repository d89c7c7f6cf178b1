// Package dag sorts directed graphs topologically.
package dag

import "slices"

// Sort orders the nodes 0..n-1 so that each follows its predecessors, of which
// node j has degree(j), the k-th being pred(j, k). If there is no such order it
// returns a cycle instead, in the direction of the arcs. Nodes that are already
// in order keep it.
func Sort(n int, degree func(j int) int, pred func(j, k int) int) (order, cycle []int) {
	const (
		unseen = iota
		open
		done
	)
	state := make([]uint8, n)
	next := make([]int, n)
	order = make([]int, 0, n)
	var stack []int
	for root := range n {
		if state[root] != unseen {
			continue
		}
		state[root] = open
		stack = append(stack, root)
		for len(stack) > 0 {
			j := stack[len(stack)-1]
			if next[j] == degree(j) {
				state[j] = done
				order = append(order, j)
				stack = stack[:len(stack)-1]
				continue
			}
			i := pred(j, next[j])
			next[j]++
			switch state[i] {
			case unseen:
				state[i] = open
				stack = append(stack, i)
			case open:
				cycle = stack[slices.Index(stack, i):]
				slices.Reverse(cycle[1:])
				return nil, cycle
			}
		}
	}
	return order, nil
}
