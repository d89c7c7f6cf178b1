package solver

import (
	"math"

	"github.com/anchorplan/anchorplan/internal/periods"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The search orders each period of a resource like a task, but a plan names none of them; see package periods.

func (s *solver) hasPeriods() bool { return s.c.Len() > len(s.resolved.Tasks) }

// label names a task of the compiled project.
func (s *solver) label(j int) string {
	if s.c.Dated.IsPeriod(j) {
		return "the period from " + s.resolved.FormatStart(s.c.Time(s.c.Release[j]))
	}
	return s.resolved.Tasks[j].Label()
}

// withoutPeriods returns g without the arcs to and from periods.
func (s *solver) withoutPeriods(g *layered.Graph) *layered.Graph {
	if !s.hasPeriods() {
		return g
	}
	var sequence []project.Pair
	for j := range s.resolved.Tasks {
		for _, arc := range g.In(j)[len(s.c.In[j]):] {
			if !s.c.Dated.IsPeriod(arc.From) {
				sequence = append(sequence, project.Pair{From: arc.From, To: j})
			}
		}
	}
	g, _ = layered.New(s.c, sequence) // fewer arcs close no cycle
	return g
}

// datesOf returns the dates of a valid plan beside the periods of this solve.
func (s *solver) datesOf(plan *project.Plan) (periods.Dates, error) {
	network, err := replay.New(s.given.AsReadFor(plan), plan)
	if err != nil {
		return periods.Dates{}, err
	}
	// The plan may count in another unit, so times are compared as moments.
	moment := func(p *project.Project, t project.Decimal) int64 {
		at, known := p.StartDate(t)
		if !known {
			return math.MaxInt64
		}
		return at.UnixMicro()
	}
	times := network.Graph.From(plan.Budget, network.Baseline)
	planned := func(t int64) int64 { return moment(network.Project, project.Decimal(t)) }
	span := func(j int) periods.Span {
		return periods.Span{
			Start: planned(times.Baseline(j)), WorstStart: planned(times.WorstStart(j)), WorstFinish: planned(times.WorstFinish(j)),
		}
	}
	return periods.Of(s.c, span, func(ticks int64) int64 { return moment(s.resolved, s.c.Time(ticks)) }), nil
}
