package heuristics

import (
	"cmp"
	"slices"
)

// Children come from the two-point crossover of Hartmann (1998). It keeps each parent's relative
// order, so a child respects the links without repair.
//
// Take the mother A B C, the father C B A, and the points 1 and 2. The child gets A from the mother,
// then the father's first task that it lacks, C, and then B from the mother.

// sample makes the child a list by urgency, the first time exactly and later with noise.
func (s *Search) sample() {
	noise := 0.0
	if s.spent() > 0 {
		noise = s.rng.Float64() * s.spread
	}
	key := make([]float64, s.c.Len())
	list := s.child.list[:0]
	for _, j := range s.c.Order {
		key[j] = s.urgency[j] + noise*s.rng.Float64()
		for _, arc := range s.c.In[j] {
			key[j] = max(key[j], key[arc.From])
		}
		list = append(list, int32(j))
	}
	slices.SortStableFunc(list, func(i, j int32) int { return cmp.Compare(key[i], key[j]) })
	s.child.list = list
	s.work += int64(len(list)) * 150
	if s.aim != nil {
		s.sampleBuffers()
	}
	if s.wardrobe != nil {
		s.sampleModes()
	}
}

func (s *Search) tournament() *individual {
	a, b := &s.population[s.rng.IntN(len(s.population))], &s.population[s.rng.IntN(len(s.population))]
	if b.compare(a.fitness) < 0 {
		return b
	}
	return a
}

// cross makes the child follow the mother, but the father between two random points.
func (s *Search) cross(mother, father *individual) {
	n := len(mother.list)
	a, b := s.rng.IntN(n+1), s.rng.IntN(n+1)
	clear(s.placed)
	s.child.list = s.child.list[:0]
	s.child.buffered = append(s.child.buffered[:0], mother.buffered...)
	s.child.modes = append(s.child.modes[:0], mother.modes...)
	s.inherit(mother, min(a, b))
	s.inherit(father, max(a, b))
	s.inherit(mother, n)
}

// inherit fills the child's list up to a length with a parent's first unplaced tasks.
func (s *Search) inherit(parent *individual, length int) {
	child := &s.child
	for at := 0; len(child.list) < length; at++ {
		if j := parent.list[at]; !s.placed[j] {
			s.placed[j] = true
			child.list = append(child.list, j)
			if s.aim != nil {
				child.buffered[j] = parent.buffered[j]
			}
			if s.wardrobe != nil {
				child.modes[j] = parent.modes[j]
			}
		}
	}
}

func (s *Search) mutate() {
	if s.aim != nil {
		s.mutateBuffers()
	}
	if s.wardrobe != nil {
		s.mutateModes()
	}
	for range s.rng.IntN(maxShifts + 1) {
		s.shift(s.child.list)
	}
}

// shift moves a random task to a random place that its links allow.
func (s *Search) shift(list []int32) {
	s.locate(list)
	from := s.rng.IntN(len(list))
	j := list[from]
	lo, hi := 0, len(list)-1
	for _, arc := range s.c.In[j] {
		lo = max(lo, int(s.position[arc.From])+1)
	}
	for _, arc := range s.c.Out[j] {
		hi = min(hi, int(s.position[arc.To])-1)
	}
	to := lo + s.rng.IntN(hi-lo+1)
	if to < from {
		copy(list[to+1:], list[to:from])
	} else {
		copy(list[from:], list[from+1:to+1])
	}
	list[to] = j
}

func (s *Search) locate(list []int32) {
	for at, j := range list {
		s.position[j] = int32(at)
	}
}

// admit lets the child replace the worst individual or, if it resembles one, only
// that. This keeps the population varied.
func (s *Search) admit() {
	if len(s.population) < s.size {
		s.population = append(s.population, s.child)
		s.child = individual{}
		return
	}
	s.work += int64(len(s.population)) * 4
	rival := &s.population[0]
	for k := range s.population {
		if s.population[k].compare(rival.fitness) > 0 {
			rival = &s.population[k]
		}
	}
	if s.child.compare(rival.fitness) > 0 {
		return
	}
	if twin := s.nearest(); twin != nil {
		rival = twin
	}
	if s.child.compare(rival.fitness) <= 0 {
		*rival, s.child = s.child, *rival
	}
}

// nearest returns the individual whose list is most like the child's, unless even
// there the mean task is displaced by more than two and a half places.
func (s *Search) nearest() *individual {
	s.locate(s.child.list)
	var twin *individual
	least := int32(5 * len(s.position) / 2)
	for k := range s.population {
		var distance int32
		for j, mode := range s.child.modes {
			if mode != s.population[k].modes[j] {
				distance += modeDistance
			}
		}
		for at, j := range s.population[k].list {
			moved := s.position[j] - int32(at)
			distance += max(moved, -moved)
			if distance > least {
				break
			}
		}
		if distance <= least {
			least, twin = distance, &s.population[k]
		}
	}
	s.work += int64(len(s.population) * len(s.position) / 2)
	return twin
}
