package report

import (
	"math"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A frontierView is the plot and the table of a frontier. Positions are
// percentages of the plot's size, from its top left corner.
type frontierView struct {
	Condition      string
	Tasks          int
	Weighted       bool
	Points         []point
	First, Last    point
	XTicks, YTicks []plotTick
	// Missing counts the points that have no plan.
	Missing int
}

type point struct {
	Number   int // from 1
	Deadline string
	Finish   string
	Extra    string // how much later than the first deadline
	Anchored int
	Weight   int64
	Proven   bool
	X, Y     float64
	// FromX and FromY place the point before, where the step up to this one begins.
	FromX, FromY float64
}

func newFrontierView(schedules []*schedule, missing int) *frontierView {
	first := schedules[0]
	f := &frontierView{Condition: phrase.Condition(first.plan.Budget, first.open), Tasks: first.open, Missing: missing}
	_, f.Weighted = first.weights()
	earliest, latest := int64(math.MaxInt64), int64(0)
	top := int64(1)
	for _, s := range schedules {
		weight, _ := s.weights()
		earliest = min(earliest, s.deadline())
		latest = max(latest, s.deadline())
		top = max(top, weight)
	}
	w := windowAround(earliest, latest)
	step := roundStep(top / 5)
	top = (top + step - 1) / step * step
	for k, s := range schedules {
		weight, _ := s.weights()
		pt := point{
			Number: k + 1, Deadline: s.clock.finish(s.deadline()).Text, Finish: s.clock.by(s.deadline()),
			Extra:    s.clock.betweenFinishes(earliest, s.deadline()),
			Anchored: s.anchored, Weight: weight, Proven: s.plan.Status == project.Optimal,
			X: w.x(s.deadline()), Y: percent(top-weight, top),
		}
		pt.FromX, pt.FromY = pt.X, pt.Y
		if k > 0 {
			pt.FromX, pt.FromY = f.Points[k-1].X, f.Points[k-1].Y
		}
		f.Points = append(f.Points, pt)
	}
	f.First, f.Last = f.Points[0], f.Points[len(f.Points)-1]
	for value := int64(0); value <= top; value += step {
		f.YTicks = append(f.YTicks, plotTick{percent(top-value, top), strconv.FormatInt(value, 10)})
	}
	f.XTicks = first.clock.plotTicks(w)
	return f
}

// windowAround returns that of a plot that shows the times from earliest to latest.
func windowAround(earliest, latest int64) window {
	margin := max((latest-earliest)/25, int64(project.One)/100)
	if latest == earliest {
		margin = int64(project.One)
	}
	return window{max(0, earliest-margin), latest + margin}
}

// deadline returns the deadline that the plan was made for, or else its guaranteed finish.
func (s *schedule) deadline() int64 {
	if s.plan.Deadline != nil {
		return int64(*s.plan.Deadline)
	}
	return s.guaranteed
}
