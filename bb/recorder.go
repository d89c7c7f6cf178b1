package bb

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// A recorder writes what one tree does as the steps of a certificate; see docs/proofs.md.
// The methods that the model calls do nothing on a nil recorder.
type recorder struct {
	w   io.Writer // it keeps its own errors
	top int       // the certificate's last layer, which is also the model's

	m        *model
	known    []string // the names, by variable; that of a σ is empty until it is first written
	sums     []int32  // their slots
	counters int
	given    []int32 // the slots that justify the next clause of the model's own

	sizes []int // by slot, as the checker counts
	cells int
	free  []int32
	line  []byte
}

// The slots with a fixed use. The checker fills the first two with the objective.
const (
	objectiveSlot = iota
	rewrittenSlot
	coreSlot
	scratchSlot // for what is needed only once
	fixedSlots
)

// attach must come before any clause is added to m.
func (r *recorder) attach(m *model) {
	if r == nil {
		return
	}
	r.m = m
	r.sizes = make([]int, fixedSlots)
	r.known = make([]string, m.named)
	m.recorder = r
	m.s.Log = r
	r.known[m.value] = "m"
	if m.anchoring {
		r.known[m.value] = "w"
		r.sums = []int32{objectiveSlot}
	}
	for j := range m.c.Len() {
		for g := range m.budget + 1 {
			at := fmt.Sprintf("%d,%d", r.number(j), r.top-m.budget+g)
			r.known[m.finish[j].At(g)] = "f" + at
			r.known[m.start[j].At(g)] = "s" + at // also where it stands for the finish
		}
		if h := m.anchor[j]; h != 0 {
			r.known[h.Var()] = fmt.Sprint("h", j)
		}
	}
}

// number returns the certificate's number for a task. That counts the periods which the search leaves out, too.
func (r *recorder) number(j int) int {
	if dated := r.m.c.Dated; dated.IsPeriod(j) {
		tasks := r.m.c.Len() - len(dated.Ordinals)
		return tasks + dated.Ordinals[j-tasks]
	}
	return j
}

// full reports whether a checker could soon run out of room.
func (r *recorder) full() bool {
	variables := (r.m.s.Vars() - int(r.m.named)) * (limits.ProofVariableCells + limits.ProofLayerCells*(r.top+1))
	return r.cells+variables > limits.ProofCells*3/4 || len(r.sizes) > limits.ProofSlots*3/4
}

// allocate returns a slot for so many literals.
func (r *recorder) allocate(size int) int32 {
	if len(r.free) == 0 {
		r.free = append(r.free, int32(len(r.sizes)))
		r.sizes = append(r.sizes, 0)
	}
	slot := r.free[len(r.free)-1]
	r.free = r.free[:len(r.free)-1]
	r.cells += size - r.sizes[slot]
	r.sizes[slot] = size
	return slot
}

// Deleted lets a later clause overwrite the slot.
func (r *recorder) Deleted(slot int32) { r.free = append(r.free, slot) }

func (r *recorder) Learned(clause []engine.Lit, by []int32) int32 {
	slot := int32(scratchSlot)
	if len(clause) > 1 {
		slot = r.allocate(len(clause))
	}
	r.clause(slot, clause, by)
	return slot
}

func (r *recorder) Added(clause []engine.Lit) int32 {
	slot := r.Learned(clause, r.given)
	r.given = r.given[:0]
	return slot
}

func (r *recorder) Core(assumptions []engine.Lit, by []int32) {
	clause := make([]engine.Lit, len(assumptions))
	for k, l := range assumptions {
		clause[k] = l.Not()
	}
	r.clause(coreSlot, clause, by)
}

func (r *recorder) Facts(by []int32) {
	r.line = append(r.line, "use"...)
	r.slots(by)
	r.endLine()
}

// because names the slots from which the next clause that the model adds follows.
func (r *recorder) because(slots ...int32) {
	if r != nil {
		r.given = append(r.given[:0], slots...)
	}
}

// neverBefore states an order that the model gives no variable, since the links or the bounds rule it out.
func (r *recorder) neverBefore(i, j int) {
	if r != nil {
		r.line = fmt.Appendf(r.line, "clause %d b%d,%d<=0 by", scratchSlot, r.number(i), r.number(j))
		r.cells += limits.ProofVariableCells + limits.ProofLayerCells*(r.top+1)
		r.endLine()
	}
}

// forbidden states a set, for the clause that the model adds next.
func (r *recorder) forbidden(set []int, modes []subset) {
	if r == nil {
		return
	}
	r.line = fmt.Append(r.line, "set ", scratchSlot)
	for _, j := range slices.Sorted(slices.Values(set)) {
		r.word(int64(r.number(j)))
		if at := slices.Index(set, j); modes != nil && modes[at].lit != engine.True {
			r.line = fmt.Append(r.line, ":", uint32(modes[at].modes))
		}
	}
	r.endLine()
	r.because(scratchSlot)
}

// nameSubset names a new variable for some modes of task j.
func (r *recorder) nameSubset(j int, sub subset) {
	if r != nil {
		*r.nameOf(sub.lit.Var()) = fmt.Sprintf("x%d,%d", j, sub.modes)
	}
}

// tautology states a clause that every mode of a task satisfies, for the model to add next.
func (r *recorder) tautology(clause []engine.Lit) {
	if r == nil {
		return
	}
	r.line = fmt.Append(r.line, "modes ", scratchSlot)
	r.literals(clause)
	r.endLine()
	r.because(scratchSlot)
}

// stock states the sum that the model adds next: a blend of the consumed resources, with so many terms.
func (r *recorder) stock(factors []int64, terms int) {
	if r == nil {
		return
	}
	slot := r.allocate(terms)
	r.line = fmt.Append(r.line, "stock ", slot)
	for _, factor := range factors {
		r.word(factor)
	}
	r.endLine()
	r.sums = append(r.sums, slot)
}

// counted states the engine's newest sum, which counts the literals of the last core and takes
// over a weight from each. The model adds next that they do not all hold.
func (r *recorder) counted(sum engine.Var, weight int64, core []engine.Lit) {
	if r == nil {
		return
	}
	slot := r.allocate(len(core))
	r.line = fmt.Appendf(r.line, "count %d %d", slot, weight)
	r.literals(core)
	r.endLine()
	*r.nameOf(sum) = fmt.Sprint("c", r.counters)
	r.counters++
	r.sums = append(r.sums, slot)
	r.cells += len(core)
	r.because(slot, coreSlot)
}

func (r *recorder) clause(slot int32, clause []engine.Lit, by []int32) {
	r.line = append(r.line, "clause"...)
	r.word(int64(slot))
	r.literals(clause)
	r.line = append(r.line, " by"...)
	r.slots(by)
	r.endLine()
}

func (r *recorder) literals(lits []engine.Lit) {
	for _, l := range lits {
		limit, upper := l.Bound()
		relation := ">="
		if upper {
			relation = "<="
		}
		if l.Var() == r.m.value {
			limit += r.m.sureWeight
		}
		name := r.nameOf(l.Var())
		if *name == "" {
			pair := r.m.pairAt(l.Var())
			*name = fmt.Sprintf("b%d,%d", r.number(pair.From), r.number(pair.To))
		}
		r.line = append(append(append(r.line, ' '), *name...), relation...)
		r.line = strconv.AppendInt(r.line, limit, 10)
	}
}

func (r *recorder) nameOf(x engine.Var) *string {
	for len(r.known) <= int(x) {
		r.known = append(r.known, "")
	}
	return &r.known[x]
}

func (r *recorder) slots(by []int32) {
	for _, slot := range by {
		if slot < 0 {
			slot = r.sums[^slot]
		}
		r.word(int64(slot))
	}
}

func (r *recorder) word(n int64) { r.line = strconv.AppendInt(append(r.line, ' '), n, 10) }

func (r *recorder) endLine() {
	r.line = append(r.line, '\n')
	_, _ = r.w.Write(r.line)
	r.line = r.line[:0]
}
