package draft

import (
	"cmp"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// A Schedule is a plan joined to its project, in the form that the writers share.
type Schedule struct {
	// Project is resolved under the plan's assumptions.
	*project.Project
	// Given is the project as read, with the links and the work that lie in the past.
	Given *project.Project
	// Planned and After are by task.
	Planned []project.PlannedTask
	After   [][]int        // the tasks that the sequence puts before it
	Index   map[string]int // by ID
	// Baseline and Worst hold the instants. They are zero without a calendar.
	Baseline, Worst replay.Dates

	network   *replay.Network
	calendars map[string]*Calendar
}

// NewSchedule joins a plan that has tasks to the project as read.
func NewSchedule(p *project.Project, plan *project.Plan) (*Schedule, error) {
	if !plan.Found() {
		return nil, fmt.Errorf("there is no schedule to write: the plan's status is %s", plan.Status)
	}
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	n := len(p.Tasks)
	s := &Schedule{
		Project: network.Project, Given: p, Planned: make([]project.PlannedTask, n), After: make([][]int, n),
		Index: network.Index, network: network, calendars: map[string]*Calendar{},
	}
	for _, t := range plan.Tasks {
		s.Planned[s.Index[t.ID]] = t
	}
	for _, arc := range network.Sequence {
		s.After[arc.To] = append(s.After[arc.To], arc.From)
	}
	s.Baseline, s.Worst = network.PlanDates(plan.Budget)
	return s, nil
}

// Network returns the plan in the form that is replayed and simulated.
func (s *Schedule) Network() *replay.Network { return s.network }

// CalendarOf returns the calendar that a task or a link of the given project names. The project must have one.
func (s *Schedule) CalendarOf(name string) *Calendar {
	if s.calendars[name] == nil {
		s.calendars[name] = &Calendar{Name: name, Calendar: axis.Days(cmp.Or(s.Given.Calendars[name], s.Given.Calendar))}
	}
	return s.calendars[name]
}

// Finish returns the baseline finish of task j.
func (s *Schedule) Finish(j int) project.Decimal {
	return project.Decimal(s.network.Compiled.Dated.Line(j).Add(int64(s.Planned[j].Start), int64(s.Tasks[j].Duration)))
}

// Buffer returns how long task j waits for its baseline start when nothing overruns, in its own working time.
func (s *Schedule) Buffer(j int) project.Decimal {
	ready := s.Tasks[j].Release
	for _, arc := range s.network.Graph.In(j) {
		ready = max(ready, s.allows(arc))
	}
	return s.waitFrom(ready, j)
}

// allows returns the bound that an arc puts on its task in the baseline.
func (s *Schedule) allows(arc project.Arc) project.Decimal {
	end := s.Planned[arc.From].Start
	if arc.FromFinish {
		end = s.Finish(arc.From)
	}
	return project.Decimal(s.network.Allows(arc, int64(end)))
}

// waitFrom returns the working time of task j from a time, not before 0, until its baseline start.
func (s *Schedule) waitFrom(ready project.Decimal, j int) project.Decimal {
	start := s.Planned[j].Start
	if s.Calendar == s.Given.Calendar && s.Tasks[j].Calendar == "" || s.network.IsFinishMilestone(j) {
		return start - ready
	}
	from, _ := s.StartDate(ready)
	to, _ := s.StartDate(start)
	return s.CalendarOf(s.Given.Tasks[j].Calendar).Between(from, to) / project.Decimal(s.network.Axis.UnitMinutes)
}

// WorstStartText writes the latest start of an open task for a person. The project must have a calendar.
func (s *Schedule) WorstStartText(j int) string {
	if s.Tasks[j].Done {
		return ""
	}
	return s.network.Axis.StartText(s.Worst.Start[j])
}

// Meets reports whether the baseline of task j keeps a constraint with a date, in its working time.
func (s *Schedule) Meets(j int, c Constraint) bool {
	date := s.Baseline.Start[j]
	if c.Bound >= FinishOn {
		date = s.Baseline.Finish[j]
	}
	slack := s.CalendarOf(s.Given.Tasks[j].Calendar).Between(date, c.Date)
	return slack == 0 || slack > 0 && (c.Bound == StartBy || c.Bound == FinishBy) ||
		slack < 0 && (c.Bound == StartFrom || c.Bound == FinishFrom)
}
