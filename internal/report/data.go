package report

import (
	"encoding/json"

	"github.com/anchorplan/anchorplan/project"
)

// An exact is a Decimal that marshals as a string, since a JavaScript number
// would round it.
type exact int64

// MarshalText returns the decimal digits of e.
func (e exact) MarshalText() ([]byte, error) { return []byte(project.Decimal(e).String()), nil }

// pageData is what the scripts read. The types in assets/data.js mirror it.
type pageData struct {
	Clock     clockData      `json:"clock"`
	Axis      [][]tick       `json:"axis"`
	Tasks     []taskData     `json:"tasks"`
	Resources []resourceData `json:"resources"`
	Plans     []planData     `json:"plans"`
}

type taskData struct {
	ID        string     `json:"id"`
	Name      string     `json:"name,omitempty"`
	Duration  exact      `json:"duration"`
	Deviation exact      `json:"deviation"`
	Due       *exact     `json:"due,omitempty"`
	Uses      [][2]any   `json:"uses,omitempty"` // resource, amount
	Links     []linkData `json:"links,omitempty"`
}

// A linkData is a link into a task, with its lag as the project states it.
type linkData struct {
	From int              `json:"from"`
	Type project.LinkType `json:"type"`
	Lag  exact            `json:"lag,omitempty"`
}

type resourceData struct {
	ID       string `json:"id"`
	Capacity exact  `json:"capacity"`
}

type planData struct {
	Budget    int        `json:"budget"`
	Order     []int      `json:"order"`    // every arc points forward
	Sequence  [][2]int   `json:"sequence"` // from, to
	Bars      [][4]exact `json:"bars"`     // ready, start, worst start, worst finish
	Worst     []int      `json:"worst"`    // the late tasks of the worst scenario
	Handovers [][][3]any `json:"handovers"`
}

// scriptData returns the JSON for the scripts. The schedules share one project.
func scriptData(schedules []*schedule) ([]byte, error) {
	first := schedules[0]
	data := pageData{Tasks: tasksData(first), Resources: []resourceData{}}
	for _, r := range first.Project.Resources {
		data.Resources = append(data.Resources, resourceData{r.ID, exact(r.Capacity)})
	}
	var reach int64 // the finish if every task overruns
	for _, s := range schedules {
		plan, err := newPlanData(s)
		if err != nil {
			return nil, err
		}
		data.Plans, reach = append(data.Plans, plan), max(reach, s.times(len(s.bars)).Makespan())
	}
	// A what-if may go past the stated overruns.
	data.Clock, data.Axis = first.clock.data(), first.clock.axis(reach+reach/4)
	return json.Marshal(data)
}

func tasksData(s *schedule) []taskData {
	tasks := make([]taskData, len(s.bars))
	for j, t := range s.Project.Tasks {
		tasks[j] = taskData{ID: t.ID, Name: s.name(j).Name, Duration: exact(t.Duration), Deviation: exact(*t.Deviation), Due: (*exact)(t.Due)}
		for _, use := range s.Compiled.Uses[j] {
			tasks[j].Uses = append(tasks[j].Uses, [2]any{use.Resource, exact(t.Uses[s.Project.Resources[use.Resource].ID])})
		}
	}
	for _, l := range s.Project.Links {
		to := &tasks[s.Index[l.To]]
		to.Links = append(to.Links, linkData{s.Index[l.From], l.Type, exact(l.Lag)})
	}
	return tasks
}

func newPlanData(s *schedule) (planData, error) {
	d := planData{
		Budget: s.plan.Budget, Order: s.Graph.Order(), Worst: append([]int{}, s.times(s.plan.Budget).Worst().Late...),
		Sequence: make([][2]int, len(s.Sequence)), Bars: make([][4]exact, len(s.bars)),
	}
	for k, pair := range s.Sequence {
		d.Sequence[k] = [2]int{pair.From, pair.To}
	}
	for j, b := range s.bars {
		d.Bars[j] = [4]exact{exact(b.ready), exact(b.start), exact(b.worstStart), exact(b.worstFinish)}
	}
	var err error
	d.Handovers, err = handovers(s)
	return d, err
}
