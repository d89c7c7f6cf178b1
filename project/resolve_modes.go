package project

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"time"
)

// A mode changes more than a length: a task of no length may stand in a break, and a link to the finish of a longer
// one lets it start sooner. So Resolve takes each mode through all its steps as a task of its own. It does that
// for a settled task too, which keeps the unit and the fitted capacities the same whichever modes a plan picks.

// modesInPlay returns the modes that t is resolved in. Work that has begun is in one, so that its load counts once.
func (t *Task) modesInPlay() []Mode {
	if at := t.modeIndex(t.Mode); at >= 0 && t.begun() {
		return t.Modes[at : at+1]
	}
	return t.Modes
}

// separateModes puts each task in its first mode, and appends it again in each further one.
// A best case is that of the first mode, and the others get the same share.
func (p *Project) separateModes() {
	for j := range len(p.Tasks) {
		if len(p.Tasks[j].Modes) == 0 {
			continue
		}
		stated := p.Tasks[j]
		for k, m := range stated.modesInPlay() {
			t := stated
			t.Modes, t.Place = nil, placeOr(t.Place, "tasks", j)
			t.takeMode(m)
			if t.Best != nil {
				t.Best = new(shareOf(m.Duration, *t.Best, stated.Modes[0].Duration))
			}
			if k == 0 {
				p.Tasks[j] = t
				continue
			}
			t.StoredStart, t.StoredFinish = time.Time{}, time.Time{} // or its load would count twice
			p.Tasks = append(p.Tasks, t)
		}
	}
}

// shareOf returns value × part / whole, rounded down. The part is at most the whole.
func shareOf(value, part, whole Decimal) Decimal {
	if whole == 0 {
		return value
	}
	hi, lo := bits.Mul64(uint64(value), uint64(part))
	share, _ := bits.Div64(hi, lo, uint64(whole))
	return Decimal(share)
}

// separateConsumption moves the uses of consumed resources to Consumes.
func (p *Project) separateConsumption(a Assumptions) {
	consumed := map[string]bool{}
	for _, r := range p.Resources {
		if r.Consumed {
			consumed[r.ID] = true
		}
	}
	if len(consumed) == 0 {
		return
	}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Uses, t.Consumes = maps.Clone(t.Uses), maps.Clone(t.Uses)
		maps.DeleteFunc(t.Uses, func(id string, _ Decimal) bool { return consumed[id] })
		maps.DeleteFunc(t.Consumes, func(id string, amount Decimal) bool { return !consumed[id] || amount == 0 || a.ignores(id) })
	}
}

// joinModes undoes separateModes, given the tasks as stated.
func (p *Project) joinModes(stated []Task) {
	further := p.Tasks[len(stated):]
	p.Tasks = slices.Clip(p.Tasks[:len(stated)])
	capacities := map[string]Decimal{}
	for _, r := range slices.Concat(p.Resources, p.Consumed) {
		capacities[r.ID] = r.Capacity
	}
	misfits := Warning{Code: "mode-left-out", Message: "a mode that needs more than a capacity is left out"}
	for j := range stated {
		count := len(stated[j].modesInPlay())
		if count == 0 {
			continue
		}
		variants := slices.Concat(p.Tasks[j:j+1], further[:count-1])
		further = further[count-1:]
		for k := range variants {
			variants[k].StoredStart, variants[k].StoredFinish = p.Tasks[j].StoredStart, p.Tasks[j].StoredFinish
		}
		if at := stated[j].modeIndex(stated[j].Mode); at >= 0 && count > 1 {
			variants = variants[at : at+1]
		}
		p.Tasks[j] = loosest(withoutMisfits(variants, capacities, &misfits))
	}
	p.warn(misfits)
}

// withoutMisfits drops the variants that exceed a capacity alone, and names them in a warning. If all need too much
// of a crew, it keeps the first for checkDemands to report. If all consume too much, there is no plan, and they stay.
func withoutMisfits(variants []Task, capacities map[string]Decimal, w *Warning) []Task {
	held := func(t *Task) map[string]Decimal { return t.Uses }
	consumed := func(t *Task) map[string]Decimal { return t.Consumes }
	keep := func(demands func(*Task) map[string]Decimal) bool {
		var kept []Task
		var cases []string
		for k := range variants {
			t := &variants[k]
			if id := firstAbove(demands(t), capacities); id != "" {
				cases = append(cases, fmt.Sprintf("mode %q of task %s needs %v of %s", t.Mode, t.Label(), demands(t)[id], id))
			} else {
				kept = append(kept, *t)
			}
		}
		if kept == nil {
			return false
		}
		variants = kept
		for _, text := range cases {
			w.list(text)
		}
		return true
	}
	if !keep(held) {
		return variants[:1]
	}
	keep(consumed)
	return variants
}

// list is count for a warning that names all its cases, while they are few.
func (w *Warning) list(example string) {
	const few = 20
	if w.Count > 0 && w.Count < few {
		w.Example += "; " + example
	}
	w.count(example)
}

// firstAbove returns the first ID, in order, of a resource whose capacity a demand exceeds, or "".
func firstAbove(demands, capacities map[string]Decimal) (first string) {
	for id, demand := range demands {
		if demand > capacities[id] && (first == "" || id < first) {
			first = id
		}
	}
	return first
}

// loosest returns the task that has some variants. It asks no more than any of them.
func loosest(variants []Task) Task {
	t := variants[0]
	if len(variants) == 1 {
		return t
	}
	t.Mode, t.Variants = "", variants
	longest := t.Duration + *t.Deviation
	for k := range variants {
		v := &variants[k]
		t.Duration = min(t.Duration, v.Duration)
		longest = min(longest, v.Duration+*v.Deviation)
		t.Uses, t.Consumes = leastOf(t.Uses, v.Uses), leastOf(t.Consumes, v.Consumes)
		t.Release = min(t.Release, v.Release)
		t.StartBy, t.Due = laterOf(t.StartBy, v.StartBy), laterOf(t.Due, v.Due)
		if v.isFinishMilestone() {
			t.Calendar = ""
			t.ReleaseDate = v.ReleaseDate
			t.DueDate = v.DueDate
		}
	}
	t.Deviation = new(longest - t.Duration)
	return t
}

func leastOf(a, b map[string]Decimal) map[string]Decimal {
	least := map[string]Decimal{}
	for id, amount := range a {
		if b[id] > 0 {
			least[id] = min(amount, b[id])
		}
	}
	return least
}

// laterOf takes nil for no limit.
func laterOf(a, b *Decimal) *Decimal {
	if a == nil || b == nil {
		return nil
	}
	return new(max(*a, *b))
}

// variants returns the resolved task j in each of its modes, or by itself.
func (p *Project) variants(j int) []Task {
	if p.Tasks[j].Variants != nil {
		return p.Tasks[j].Variants
	}
	return p.Tasks[j : j+1]
}
