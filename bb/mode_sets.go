package bb

import "slices"

// With modes, a set of tasks is forbidden only at some levels of demand. The lower those are, the more
// choices its clause covers, so they are lowered as far as the set still exceeds the capacity.
//
// Let A need 2, 3 or 5 of six fitters, and B always 4. A leaf with A at 5 finds the set {A, B}. It is
// still too much with A at 3, so the clause is: A needs less than 3, or one is before the other.

// levelsBehind returns for each member of a set the modes in which the set is still forbidden. It is nil without modes.
func (m *model) levelsBehind(set []int, resource int) []subset {
	if m.choices == nil {
		return nil
	}
	levels := make([][]level, len(set)) // up to the one that is blamed
	spare := -m.c.Capacity[resource] - 1
	for k, j := range set {
		all := m.demandLevels(j, resource)
		at := reached(m.s, all)
		levels[k] = all[:at+1]
		spare += all[at].value
	}
	if spare < 0 {
		panic("bb: a forbidden set fits its resource")
	}
	lower := func(k, to int) {
		if loss := levels[k][len(levels[k])-1].value - levels[k][to].value; loss <= spare {
			spare -= loss
			levels[k] = levels[k][:to+1]
		}
	}
	for k := range levels { // the least level costs the clause no literal
		lower(k, 0)
	}
	modes := make([]subset, len(levels))
	for k := range levels {
		for to := 1; to < len(levels[k]); to++ {
			lower(k, to)
		}
		modes[k] = levels[k][len(levels[k])-1].subset
	}
	return modes
}

// forbidPairByLevels states each way in which two tasks exceed a capacity, unless another covers it.
func (m *model) forbidPairByLevels(i, j int) {
	if m.c.Modes[i] == nil {
		i, j = j, i
	}
	var clashes [][2]subset
	covers := func(a, b [2]subset) bool { return b[0].modes&^a[0].modes == 0 && b[1].modes&^a[1].modes == 0 }
	for _, d := range m.choices[i].demands {
		others := m.demandLevels(j, d.resource)
		for _, own := range d.levels {
			at := slices.IndexFunc(others, func(other level) bool { return own.value+other.value > m.c.Capacity[d.resource] })
			if at < 0 {
				continue
			}
			next := [2]subset{own.subset, others[at].subset}
			if !slices.ContainsFunc(clashes, func(known [2]subset) bool { return covers(known, next) }) {
				clashes = slices.DeleteFunc(clashes, func(known [2]subset) bool { return covers(next, known) })
				clashes = append(clashes, next)
			}
		}
	}
	for _, modes := range clashes {
		m.forbid([]int{i, j}, modes[:])
	}
}
