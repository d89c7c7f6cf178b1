package report

import (
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A modesView lists the chosen options, and what the plan consumes.
type modesView struct {
	Consumed string
	// Changed holds the tasks that are not done in their first way, and Usual the others that have a choice.
	Changed, Usual []modeRow
}

type modeRow struct{ Task, Mode, Duration, Overrun, Consumes string }

// newModesView returns nil for a project that has neither modes nor consumed resources.
func newModesView(p *project.Project, s *schedule) *modesView {
	v := &modesView{Consumed: strings.Join(s.claims.Consumption(), "; ")}
	for j := range s.Project.Tasks {
		t := &s.Project.Tasks[j]
		if t.Mode == "" {
			continue
		}
		duration, consumes := s.clock.work(int64(t.Duration), t.Calendar), strings.Join(s.claims.Consumes(j), ", ")
		row := modeRow{t.Label(), t.Mode, duration, s.overrunText(j), consumes}
		if t.Mode == p.Tasks[j].Modes[0].ID {
			v.Usual = append(v.Usual, row)
		} else {
			v.Changed = append(v.Changed, row)
		}
	}
	if v.Consumed == "" && v.Changed == nil && v.Usual == nil {
		return nil
	}
	return v
}

// chosenTasks returns the data of the tasks that have modes, which differs from one plan of a page to the next.
func chosenTasks(s *schedule) map[int]taskData {
	chosen := map[int]taskData{}
	for j, task := range tasksData(s) {
		if s.Project.Tasks[j].Mode != "" {
			chosen[j] = task
		}
	}
	return chosen
}

// A spendView is the plot and the table of a frontier of a consumed resource. Positions are as in a [frontierView].
type spendView struct {
	Resource, Condition string
	Points              []spendPoint
	First, Last         spendPoint
	XTicks, YTicks      []plotTick
}

type spendPoint struct {
	point
	Spent, Changes string
}

func newSpendView(schedules []*schedule, resource string) *spendView {
	first, last := schedules[0], schedules[len(schedules)-1]
	v := &spendView{Resource: resource, Condition: phrase.Condition(first.plan.Budget, first.open)}
	w := windowAround(last.guaranteed, first.guaranteed)
	top := max(int64(last.plan.Consumed[resource]), int64(project.One))
	step := roundStep(top / 5)
	top = (top + step - 1) / step * step
	var previous *project.Plan
	for k, s := range schedules {
		spent, finish := s.plan.Consumed[resource], s.clock.instant(s.guaranteed, s.worstDates.Last)
		pt := spendPoint{Spent: spent.String(), Changes: strings.Join(s.claims.Changes(previous), "; "), point: point{
			Number: k + 1, Deadline: finish.Text, Finish: "by " + s.clock.noun(finish), Proven: s.plan.Status == project.Optimal,
			X: w.x(s.guaranteed), Y: percent(top-int64(spent), top),
		}}
		pt.FromX, pt.FromY = pt.X, pt.Y
		if k > 0 {
			pt.FromX, pt.FromY = v.Points[k-1].X, v.Points[k-1].Y
		}
		v.Points = append(v.Points, pt)
		previous = s.plan
	}
	v.First, v.Last = v.Points[0], v.Points[len(v.Points)-1]
	for value := int64(0); value <= top; value += step {
		v.YTicks = append(v.YTicks, plotTick{percent(top-value, top), project.Decimal(value).String()})
	}
	v.XTicks = first.clock.plotTicks(w)
	return v
}
