package bb

import (
	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/lanes"
	"github.com/anchorplan/anchorplan/project"
)

// In a time-table, a task that has modes needs what its levels are known to reach. A level that would
// not fit beside the others, at some time at which the task surely runs, is false.
//
// Let A surely run at time 3 with 2 or 4 of five fitters, and B with 2. Then A cannot have 4.

// A lane is a task's demand for one resource of a word.
type lane struct {
	demand
	unit    uint64 // one of it, as the word counts
	reached int    // the highest level that held when the bounds were read
}

// vary makes the need of a span follow those of its demands that lie in a word. It returns the triggers for that.
func (t *timetable) vary(sp *span, demands []demand, layout *lanes.Layout, word int) (triggers []engine.Lit) {
	for _, d := range demands {
		one := layout.Pack(project.Use{Resource: d.resource, Amount: 1})[0]
		if one.Word != word {
			continue
		}
		sp.lanes = append(sp.lanes, lane{demand: d, unit: one.Amount})
		for _, l := range d.levels[1:] {
			triggers = append(triggers, l.lit)
		}
	}
	t.varying = append(t.varying, sp)
	return triggers
}

func (t *timetable) readDemands(s *engine.Solver) {
	s.Charge(30 * len(t.varying))
	for _, sp := range t.varying {
		sp.need = 0
		for k := range sp.lanes {
			l := &sp.lanes[k]
			l.reached = reached(s, l.levels)
			sp.need += uint64(l.levels[l.reached].value) * l.unit
		}
	}
}

// demand returns how much of a resource the span of a user is known to need, and appends the reason.
func (sp *span) demand(premises []engine.Lit, resource int, u user) ([]engine.Lit, int64) {
	for k := range sp.lanes {
		if l := &sp.lanes[k]; l.resource == resource {
			if l.reached > 0 {
				premises = append(premises, l.levels[l.reached].lit)
			}
			return premises, l.levels[l.reached].value
		}
	}
	return premises, u.amount
}

// capDemands rules out the levels for which a compulsory part has no room.
func (t *timetable) capDemands(s *engine.Solver) bool {
	for _, sp := range t.varying {
		for k := 0; k < len(sp.lanes) && sp.maxStart < sp.minFinish; k++ {
			if !t.capLane(s, sp, &sp.lanes[k]) {
				return false
			}
		}
	}
	return true
}

// capLane rules out the lowest such level of one lane. Those above follow from the clauses on the modes.
func (t *timetable) capLane(s *engine.Solver, sp *span, l *lane) bool {
	for _, higher := range l.levels[l.reached+1:] {
		if s.IsFalse(higher.lit) {
			break
		}
		more := span{need: uint64(higher.value-l.levels[l.reached].value) * l.unit}
		for at := sp.atMaxStart; at <= sp.atMinFinish; at++ {
			if !t.lacks(at, &more) {
				continue
			}
			point := t.segments[at].begin
			t.spared = sp
			own := append(t.premises[:0], sp.start.AtMost(point), sp.finish.AtLeast(point+1-sp.lag))
			premises := t.blame(own, l.resource, t.capacity[l.resource]-higher.value, point, point+1)
			t.spared = nil
			return s.Imply(higher.lit.Not(), premises)
		}
	}
	return true
}
