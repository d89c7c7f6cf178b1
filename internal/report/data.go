package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// An exact is a Decimal that marshals as a string, since a JavaScript number
// would round it.
type exact int64

// MarshalText returns the decimal digits of e.
func (e exact) MarshalText() ([]byte, error) { return []byte(project.Decimal(e).String()), nil }

// pageData is what the scripts read. The types in assets/data.js mirror it.
type pageData struct {
	Clock     clockData               `json:"clock"`
	Calendars map[string]calendarData `json:"calendars"`
	// Own names the project's own calendar, if that is not the axis.
	Own       string         `json:"own,omitempty"`
	DaysOff   [][2]exact     `json:"daysOff"`
	Status    exact          `json:"status"`
	Axis      [][]tick       `json:"axis"`
	Tasks     []taskData     `json:"tasks"`
	Resources []resourceData `json:"resources"`
	Plans     []planData     `json:"plans"`
	Phases    []phaseData    `json:"phases"`
	Columns   []columnData   `json:"columns"`
	// Late holds the overruns with which the what-if opens, by task.
	Late map[int]exact `json:"late"`
}

type taskData struct {
	ID         string `json:"id"`
	Name       string `json:"name,omitempty"`
	Duration   exact  `json:"duration"`
	Deviation  exact  `json:"deviation"`
	Due        *exact `json:"due,omitempty"`
	Calendar   string `json:"calendar,omitempty"`
	Floats     bool   `json:"floats,omitempty"` // it is a finish milestone
	Begun      bool   `json:"begun,omitempty"`
	MustAnchor bool   `json:"mustAnchor,omitempty"`
	// Done words the actual dates of a finished task, and Actual is where they lie on the axis.
	Done   string     `json:"done,omitempty"`
	Actual []exact    `json:"actual,omitempty"`
	Uses   [][2]any   `json:"uses,omitempty"` // resource, amount
	Links  []linkData `json:"links,omitempty"`
	// Phase is the innermost that holds it, or -1. Cells has the position of its value in each column.
	Phase int   `json:"phase"`
	Cells []int `json:"cells,omitempty"`
}

// A linkData is a link into a task, with its lag as the project states it.
type linkData struct {
	From     int              `json:"from"`
	Type     project.LinkType `json:"type"`
	Lag      exact            `json:"lag,omitempty"`
	Calendar string           `json:"calendar,omitempty"`
}

type resourceData struct {
	ID       string       `json:"id"`
	Capacity exact        `json:"capacity"`
	Periods  []periodData `json:"periods,omitempty"`
}

type periodData struct {
	From     exact  `json:"from"`
	To       exact  `json:"to"`
	Capacity exact  `json:"capacity"`
	Dates    string `json:"dates"`
}

type planData struct {
	Budget   int        `json:"budget"`
	Order    []int      `json:"order"` // every arc points forward
	ByStart  []int      `json:"byStart"`
	Sequence [][2]int   `json:"sequence"` // from, to
	Bars     [][4]exact `json:"bars"`     // ready, start, worst start, worst finish
	// Milestones words the start and the worst start of each finish milestone, by task.
	Milestones map[int][2]string `json:"milestones"`
	Nominal    string            `json:"nominal"`
	Worst      []int             `json:"worst"` // the late tasks of the worst scenario
	Handovers  [][][3]any        `json:"handovers"`
	// Chances has the shares of the runs in which each task starts on time, and is critical.
	Chances [][2]string `json:"chances"`
	// Promises has the state, the date and the reason of each promise, by task.
	Promises map[int][3]string `json:"promises"`
}

// scriptData returns the JSON for the scripts. The schedules share p, the project as read.
func scriptData(p *project.Project, schedules []*schedule, late map[string]project.Decimal) ([]byte, error) {
	first := schedules[0]
	data := pageData{Tasks: tasksData(first), Resources: []resourceData{}, Late: map[int]exact{}}
	data.addGroups(p)
	overrun := make([]int64, len(data.Tasks))
	for id, amount := range late {
		j, known := first.Index[id]
		if !known {
			return nil, fmt.Errorf("the late task %q is not in the project", id)
		}
		data.Late[j] = exact(amount)
		overrun[j] = int64(amount)
	}
	for _, r := range first.Project.Resources {
		resource := resourceData{ID: r.ID, Capacity: exact(r.Capacity)}
		for _, period := range first.Axis.Periods(r) {
			shown := periodData{exact(period.From), exact(period.To), exact(period.Capacity), period.String()}
			resource.Periods = append(resource.Periods, shown)
		}
		data.Resources = append(data.Resources, resource)
	}
	_, finishes := first.Run(overrun)
	reach := slices.Max(finishes) // or the finish if every task overruns
	for _, s := range schedules {
		plan, err := newPlanData(s)
		if err != nil {
			return nil, err
		}
		data.Plans = append(data.Plans, plan)
		reach = max(reach, s.times(len(s.bars)).Makespan())
	}
	// A what-if may go past the stated overruns.
	reach += reach / 4
	data.Clock = first.clock.data()
	data.Axis = first.clock.tickLevels(reach)
	data.DaysOff = first.clock.daysOff(reach)
	data.Calendars = first.clock.namedData()
	data.Own = first.clock.own
	data.Status = exact(first.statusTime())
	return json.Marshal(data)
}

func tasksData(s *schedule) []taskData {
	tasks := make([]taskData, len(s.bars))
	for j, t := range s.Project.Tasks {
		tasks[j] = taskData{
			ID: t.ID, Name: s.name(j).Name, Duration: exact(t.Duration), Deviation: exact(*t.Deviation), Due: (*exact)(t.Due),
		}
		if t.Done {
			tasks[j].Done = s.actualText(j)
			if from, to, shown := s.actualSpan(j); shown {
				tasks[j].Actual = []exact{exact(from), exact(to)}
			}
			continue
		}
		tasks[j].Calendar = t.Calendar
		tasks[j].Floats = s.IsFinishMilestone(j)
		tasks[j].Begun = t.Remaining != nil
		tasks[j].MustAnchor = s.mustAnchor(j)
		for _, use := range s.Compiled.Uses[j] {
			tasks[j].Uses = append(tasks[j].Uses, [2]any{use.Resource, exact(t.Uses[s.Project.Resources[use.Resource].ID])})
		}
	}
	for _, l := range s.Project.Links {
		to := &tasks[s.Index[l.To]]
		to.Links = append(to.Links, linkData{s.Index[l.From], l.Type, exact(l.Lag), l.Calendar})
	}
	return tasks
}

func newPlanData(s *schedule) (planData, error) {
	d := planData{
		Budget: s.plan.Budget, Order: s.Order, ByStart: s.byStart(), Worst: append([]int{}, s.times(s.plan.Budget).Worst().Late...),
		Sequence: make([][2]int, len(s.Sequence)), Bars: make([][4]exact, len(s.bars)),
		Milestones: map[int][2]string{}, Nominal: s.clock.instant(s.nominal, s.dates.Last).Text, Promises: map[int][3]string{},
	}
	for _, p := range s.plan.Promises {
		if j, known := s.Index[p.ID]; known {
			d.Promises[j] = [3]string{replay.StateText(p.State), s.promisedText(p), s.reasonText(p)}
		}
	}
	for k, pair := range s.Sequence {
		d.Sequence[k] = [2]int{pair.From, pair.To}
	}
	runs := s.outlook.Lead
	for j, b := range s.bars {
		d.Bars[j] = [4]exact{exact(b.ready), exact(b.start), exact(b.worstStart), exact(b.worstFinish)}
		d.Chances = append(d.Chances, [2]string{simulate.Percent(runs.Share(runs.Held[j])), simulate.Percent(runs.Share(runs.Critical[j]))})
		if s.IsFinishMilestone(j) {
			start := s.clock.instant(b.start, s.dates.Start[j])
			worst := s.clock.instant(b.worstStart, s.worstDates.Start[j])
			d.Milestones[j] = [2]string{start.Text, worst.Text}
		}
	}
	var err error
	d.Handovers, err = handovers(s)
	return d, err
}
