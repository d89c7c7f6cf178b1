package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

// A Copy is a schedule on its way back into the file that its project was read from.
type Copy struct {
	*Schedule
	// Row gives the row of each task, or -1 for an added milestone.
	Row []int
	// Waits marks the tasks that the links and constraints in the file would start before their baseline.
	Waits []bool
	// Warnings says what the copy cannot hold, or has had to give up.
	Warnings
}

// NewCopy joins a plan to the project as read, and to the draft that this was built from. It
// takes the arcs that would close a loop out of After.
func NewCopy(p *project.Project, plan *project.Plan, d *Draft) (*Copy, error) {
	s, err := NewSchedule(p, plan)
	if err != nil {
		return nil, err
	}
	c := &Copy{Schedule: s, Waits: make([]bool, len(s.Tasks))}
	c.Row, err = s.rowsIn(d)
	if err != nil {
		return nil, err
	}
	c.warnOfFlags()
	c.dropLoopingArcs(d)
	// No constraint can hold an added milestone or started work, so their waits pass on.
	for _, j := range s.network.Graph.Order() {
		c.Waits[j] = c.Waits[j] || s.Buffer(j) > 0 || slices.ContainsFunc(s.network.Graph.In(j), func(arc project.Arc) bool {
			return c.Waits[arc.From] && (c.Row[arc.From] < 0 || s.Tasks[arc.From].Remaining != nil)
		})
		if s.Planned[j].Overrun > 0 {
			c.Warn(KeptDuration, "task %s", s.Tasks[j].Label())
		}
		if mode := s.Tasks[j].Mode; mode != "" && mode != AsPlanned {
			c.Warn(KeptOption, "task %s: %s", s.Tasks[j].Label(), mode)
		}
		if c.Waits[j] && s.Tasks[j].Remaining != nil {
			c.Warn(EarlyRemainder, "task %s", s.Tasks[j].Label())
		}
	}
	return c, nil
}

// TaskAt returns the task that a row of the draft has become, if any.
func (c *Copy) TaskAt(d *Draft, row int) (int, bool) {
	j, found := c.Index[d.Rows[row].ID]
	return j, found && c.Row[j] == row
}

// rowsIn also makes sure that the plan can be written there.
func (s *Schedule) rowsIn(d *Draft) ([]int, error) {
	rows := slices.Repeat([]int{-1}, len(s.Tasks))
	for k, row := range d.positions() {
		if j, found := s.Index[d.Rows[k].ID]; found && !row.summary && !row.leftOut {
			rows[j] = k
		}
	}
	for j := range s.Tasks {
		t := &s.Tasks[j]
		switch {
		case rows[j] < 0 && takesTime(t):
			return nil, fmt.Errorf("task %s is not in the file that the project was read from", t.Label())
		case !t.Done && s.Baseline.Finish[j].IsZero():
			return nil, fmt.Errorf("task %s runs past the year 9999, so it has no date to write", t.Label())
		}
		for _, i := range s.After[j] {
			if min(rows[i], rows[j]) < 0 {
				return nil, fmt.Errorf("the sequence joins %s and %s, but the file has only one of them", s.Tasks[i].Label(), t.Label())
			}
		}
	}
	return rows, nil
}

func (c *Copy) warnOfFlags() {
	opts := c.ReadWith
	for _, setting := range []advice.Setting{
		advice.StartDate.To(opts.StartDate), advice.Workdays.To(opts.Workdays), advice.Holidays.To(strings.Join(opts.Holidays, ",")),
		advice.StatusDate.To(opts.StatusDate),
	} {
		if setting.Value != "" {
			c.WarnOfSetting(KeptCalendar, setting)
		}
	}
}

func (c *Copy) dropLoopingArcs(d *Draft) {
	var links, arcs []project.Pair
	for _, l := range d.Links {
		links = append(links, project.Pair{From: l.From, To: l.To})
	}
	for _, arc := range c.network.Sequence {
		arcs = append(arcs, project.Pair{From: c.Row[arc.From], To: c.Row[arc.To]})
	}
	dropped := breakLoops(len(d.Rows), links, arcs)
	for k, arc := range c.network.Sequence {
		if dropped[arcs[k]] {
			c.After[arc.To] = slices.DeleteFunc(c.After[arc.To], func(from int) bool { return from == arc.From })
			c.Waits[arc.To] = true
			c.Warn(LoopingArc, "%s to %s", c.Tasks[arc.From].Label(), c.Tasks[arc.To].Label())
		}
	}
}
