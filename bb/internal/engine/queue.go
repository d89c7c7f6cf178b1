package engine

// The queue of moved sides is a heap of keys, each a bound's value above a side's number.
// A block has two sides and at least one variable, so the number fits where a view does.
const (
	sideBits = 64 - valueBits
	sideMask = 1<<sideBits - 1
)

// enqueue schedules a side for push. The lowest bounds go first, which is nearly
// a topological order of the arcs, so that few bounds have to move twice.
func (s *Solver) enqueue(id int32) {
	side := &s.sides[id]
	middle := side.first + (side.end-side.first)/4*2
	key := uint64(s.bound[middle])<<sideBits | uint64(id)
	at := len(s.moved)
	s.moved = append(s.moved, key)
	heap := s.moved
	for ; at > 0 && heap[(at-1)/2] > key; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = key
}

func (s *Solver) dequeue() int32 {
	heap := s.moved
	size := len(s.moved) - 1
	top := heap[0]
	key := heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= key {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = key
	s.moved = heap[:size]
	return int32(top & sideMask)
}
