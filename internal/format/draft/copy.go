package draft

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Copy is a schedule on its way back into the file that its project was read from.
type Copy struct {
	*Schedule
	// Row gives the row of each task, or -1 for an added milestone.
	Row []int
	// Waits marks the tasks that the links and constraints in the file would start before their baseline. FindWaits sets it.
	Waits []bool
	// Warnings says what the copy cannot hold, or has had to give up.
	Warnings

	draft *Draft
}

// NewCopy joins a plan to the project as read, and to the draft that this was built from. It takes
// the arcs that the file cannot have out of After. detours are the file's links that the draft
// lacks: between its rows, and tasks of other projects that are numbered on from there.
func NewCopy(p *project.Project, plan *project.Plan, d *Draft, detours []project.Pair) (*Copy, error) {
	s, err := NewSchedule(p, plan)
	if err != nil {
		return nil, err
	}
	c := &Copy{Schedule: s, draft: d}
	c.Row, err = s.rowsIn(d)
	if err != nil {
		return nil, err
	}
	c.warnOfFlags()
	c.dropDelayingArcs()
	c.dropLoopingArcs(detours)
	return c, nil
}

// Guarantees reports whether the copy is to call the start of task j guaranteed. It warns if it withholds that.
func (c *Copy) Guarantees(j int) bool {
	row := &c.draft.Rows[c.Row[j]]
	start := c.Baseline.Start[j]
	if row.Late && (row.Start.IsZero() || c.CalendarOf(c.Given.Tasks[j].Calendar).Between(start, row.Start) > 0) {
		c.Warn(MovedEarly, "task %s, now on %s", row.Label(), worktime.DayOf(start))
		return false
	}
	return c.Planned[j].Anchored
}

// AddedCode is the code of the entry that counts what a copy has gained. It is news, and no fault.
const AddedCode = "added"

// Report returns that count, and then the warnings.
func (c *Copy) Report(constraints int) []project.Warning {
	links := 0
	for _, before := range c.After {
		links += len(before)
	}
	message := "the plan adds " + phrase.Count(links, "link") + " and " + phrase.Count(constraints, "constraint")
	return append([]project.Warning{{Code: AddedCode, Message: message, Count: links + constraints}}, c.List()...)
}

// TaskAt returns the task that a row of the draft has become, if any.
func (c *Copy) TaskAt(row int) (int, bool) {
	j, found := c.Index[c.draft.Rows[row].ID]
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

// DropArcs takes the arcs from task i to task j that unfit names out of After, with a warning.
func (c *Copy) DropArcs(code Code, unfit func(i, j int) bool) {
	for j := range c.After {
		c.After[j] = slices.DeleteFunc(c.After[j], func(i int) bool {
			drop := unfit(i, j)
			if drop {
				c.Warn(code, "%s to %s", c.Tasks[i].Label(), c.Tasks[j].Label())
			}
			return drop
		})
	}
}

// dropDelayingArcs is for started work with an end that is an added milestone. The sequence orders
// only the work itself, but in the tool a link out of it waits for the held finish too, and
// one into it also delays what counts from its resumption.
func (c *Copy) dropDelayingArcs() {
	gateDate := func(j int, suffix string) time.Time {
		for id := c.Tasks[j].ID + "." + suffix; c.Tasks[j].Remaining != nil; id += "_" {
			gate, found := c.Index[id]
			if !found {
				break
			}
			if c.Row[gate] < 0 {
				return c.Baseline.Start[gate]
			}
		}
		return time.Time{}
	}
	c.DropArcs(DelayingLink, func(i, j int) bool {
		resumes := gateDate(j, resumeSuffix)
		return gateDate(i, finishSuffix).After(c.Baseline.Start[j]) || !resumes.IsZero() && c.Baseline.Finish[i].After(resumes)
	})
}

// dropLoopingArcs sees loops as the tools do: a link into a summary leads to every row below it,
// and a link of any type out of one comes from them all. So a summary has two nodes.
func (c *Copy) dropLoopingArcs(detours []project.Pair) {
	rows := c.draft.positions()
	count := len(rows)
	for _, pair := range detours {
		count = max(count, pair.From+1, pair.To+1)
	}
	exits := make([]int, count)
	for k := range exits {
		exits[k] = k
		if k < len(rows) && rows[k].summary {
			exits[k] = count
			count++
		}
	}
	var links, arcs []project.Pair
	for k, row := range rows {
		if row.parent >= 0 {
			links = append(links, project.Pair{From: row.parent, To: k}, project.Pair{From: exits[k], To: exits[row.parent]})
		}
	}
	for _, l := range c.draft.Links {
		links = append(links, project.Pair{From: exits[l.From], To: l.To})
	}
	for _, pair := range detours {
		links = append(links, project.Pair{From: exits[pair.From], To: pair.To})
	}
	pairOf := func(i, j int) project.Pair { return project.Pair{From: c.Row[i], To: c.Row[j]} }
	for j, before := range c.After {
		for _, i := range before {
			arcs = append(arcs, pairOf(i, j))
		}
	}
	dropped := breakLoops(count, links, arcs)
	c.DropArcs(LoopingArc, func(i, j int) bool { return dropped[pairOf(i, j)] })
}
