package report

import (
	"fmt"
	"slices"
	"strconv"
)

const (
	// The table of budgets runs without a gap to budgetsShown, or to budgetsBeyond
	// past the plan's own budget if that is at most budgetsListed.
	budgetsShown  = 8
	budgetsBeyond = 2
	budgetsListed = 40
	// stepsShown is the longest path that is listed task by task.
	stepsShown = 30
)

// A why explains where the guaranteed finish comes from.
type why struct {
	Late int    // the overruns in the worst scenario
	Loss string // against the nominal finish; empty if there is none
	Path []step
	// Period names the period for whose end the first task of Path waits, if it does.
	Period string
	// Buffers leads back from the start of Path. BuffersCut says that it stops short.
	Buffers    []bufferRow
	BuffersCut bool
	Budgets    []budgetRow
	Gains      gainTable
}

// A step is a task on the worst path, or a run of tasks that do not overrun.
type step struct {
	Task    taskName
	Start   string
	Overrun string // empty if the task takes its nominal time
	Skipped int    // if positive, the step stands for this many tasks
}

// A budgetRow is the guarantee that the plan's baseline gives under one budget.
type budgetRow struct {
	Budget  string
	Current bool
	Finish  string
	Loss    meter // against the nominal finish
	Held    int   // the starts that no scenario moves
	// Blocked says that so many overruns can push a task into a period that it was to end before.
	Blocked bool
}

func explain(s *schedule) (why, error) {
	worst := s.times(s.plan.Budget).Worst()
	w := why{Late: len(worst.Late), Path: steps(s, worst.Path, worst.Late), Budgets: budgetRows(s)}
	if s.guaranteed > s.nominal {
		w.Loss = s.clock.betweenFinishes(s.nominal, s.guaranteed)
	}
	w.Buffers, w.BuffersCut = bufferRows(s, worst.Path[0])
	w.Period = awaitedPeriod(s, worst.Path[0])
	var err error
	w.Gains, err = newGainTable(s)
	return w, err
}

// awaitedPeriod words the period whose end lets task j start, if there is one.
func awaitedPeriod(s *schedule, j int) string {
	for _, use := range s.Compiled.Uses[j] {
		before, _ := s.Around(use.Resource, s.bars[j].start, s.bars[j].worstFinish)
		if before < 0 || s.Compiled.Dated.Line(j).Next(s.Periods[before].To) < s.bars[j].start {
			continue
		}
		r := s.Project.Resources[use.Resource]
		for _, period := range s.Axis.Periods(r) {
			if period.From == s.Periods[before].From && period.To == s.Periods[before].To {
				return fmt.Sprintf("%s has a capacity of %v %v", r.ID, period.Capacity, period)
			}
		}
	}
	return ""
}

// steps lists a path as it runs when the late tasks overrun in full. A long
// path keeps only its ends and its late tasks.
func steps(s *schedule, path, late []int) []step {
	overrun := make([]int64, len(s.bars))
	for _, j := range late {
		overrun[j] = s.Compiled.Deviation[j]
	}
	start, finish := s.Run(overrun)
	dates := s.RunDates(s.dates, start, finish)
	var list []step
	for at, j := range path {
		begins := s.startText(j, start[j], finish[j], dates.Start[j])
		switch last := len(list) - 1; {
		case overrun[j] > 0:
			list = append(list, step{Task: s.name(j), Start: begins, Overrun: s.overrunText(j)})
		case len(path) <= stepsShown || at == 0 || at == len(path)-1:
			list = append(list, step{Task: s.name(j), Start: begins})
		case list[last].Skipped > 0:
			list[last].Skipped++
		default:
			list = append(list, step{Skipped: 1})
		}
	}
	return list
}

// budgetRows gives the guarantee under each budget from 0 up. It ends with the
// row for any number of overruns, as soon as a greater budget changes nothing.
func budgetRows(s *schedule) []budgetRow {
	own := s.plan.Budget
	tasks := s.open
	last := budgetsShown
	if own <= budgetsListed {
		last = max(last, own+budgetsBeyond)
	}
	var budgets []int
	for budget := range last + 1 {
		budgets = append(budgets, budget)
	}
	if !slices.Contains(budgets, own) && own < tasks {
		budgets = append(budgets, own)
	}
	all := s.guarantee(tasks)
	row := func(budget string, current bool, g guarantee) budgetRow {
		return budgetRow{
			Budget: budget, Current: current, Finish: g.text, Held: g.held, Blocked: g.blocked,
			Loss: meter{s.clock.betweenFinishes(s.nominal, g.finish), percent(g.finish-s.nominal, all.finish-s.nominal)},
		}
	}
	var rows []budgetRow
	for _, budget := range budgets {
		g := s.guarantee(budget)
		if g == all {
			return append(rows, row(strconv.Itoa(budget)+" or more", own >= budget, g))
		}
		rows = append(rows, row(strconv.Itoa(budget), own == budget, g))
	}
	return append(rows, row("all", own >= tasks, all))
}

// A guarantee is the worst finish under a budget, with what a budgetRow says of it.
type guarantee struct {
	finish  int64
	text    string
	held    int
	blocked bool
}

func (s *schedule) guarantee(budget int) guarantee {
	times := s.times(budget)
	_, worst := s.PlanDates(budget)
	g := guarantee{finish: times.Makespan(), text: s.clock.instant(times.Makespan(), worst.Last).Text}
	for j, b := range s.bars {
		if times.Anchored(j) && !b.done {
			g.held++
		}
		for _, use := range s.Compiled.Uses[j] {
			_, next := s.Around(use.Resource, b.start, b.worstFinish)
			g.blocked = g.blocked || next >= 0 && times.WorstFinish(j) > s.Periods[next].From
		}
	}
	return g
}

// percent returns part as a percentage of whole, to two places.
func percent(part, whole int64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(int64(1e4*float64(part)/float64(whole))) / 100
}
