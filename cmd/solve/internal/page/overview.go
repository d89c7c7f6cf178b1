package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

// An overview is a project as a planner checks it against the source.
type overview struct {
	Name       string        `json:"name"`
	Unit       string        `json:"unit"`
	Reading    string        `json:"reading"`
	Start      string        `json:"start"`
	StatusDate string        `json:"statusDate"`
	Links      int           `json:"links"`
	Tasks      []taskRow     `json:"tasks"`
	Resources  []resourceRow `json:"resources"`
	Calendars  []calendarRow `json:"calendars"`
}

type taskRow struct {
	ID       string           `json:"id"`
	Name     string           `json:"name"`
	Duration project.Decimal  `json:"duration"`
	Overrun  *project.Decimal `json:"overrun,omitempty"`
	After    []string         `json:"after,omitempty"`
	Uses     []string         `json:"uses,omitempty"`
	Phases   []string         `json:"phases,omitempty"`
	Options  []string         `json:"options,omitempty"` // beside the first mode, which the row shows
	State    string           `json:"state,omitempty"`
}

type resourceRow struct {
	ID string `json:"id"`
	// Stated is the capacity as read, and Capacity that which plans use. It is nil for an unlimited resource.
	Stated   project.Decimal  `json:"stated"`
	Capacity *project.Decimal `json:"capacity,omitempty"`
	Doubted  bool             `json:"doubted"`
	Consumed bool             `json:"consumed"`
	Varies   bool             `json:"varies"`
	Tasks    int              `json:"tasks"`
	Largest  project.Decimal  `json:"largest"`
}

type calendarRow struct {
	Name    string `json:"name"`
	Week    string `json:"week"`
	Special int    `json:"special"` // holidays and exceptions, by range
	Tasks   int    `json:"tasks"`
}

// overviewOf needs only the project as read.
func overviewOf(in job.Input) *overview {
	p := in.Project
	o := &overview{
		Name: p.Name, Unit: p.Unit, Reading: p.Reading, StatusDate: p.StatusDate, Links: len(p.Links),
		Tasks: taskRows(p), Resources: resourceRows(in), Calendars: calendarRows(p),
	}
	if p.Calendar != nil {
		o.Start = p.Calendar.Start
	}
	return o
}

func taskRows(p *project.Project) []taskRow {
	after := map[string][]string{}
	for _, link := range p.Links {
		after[link.To] = append(after[link.To], predecessor(link))
	}
	rows := make([]taskRow, len(p.Tasks))
	for j := range p.Tasks {
		t := &p.Tasks[j]
		modes := modesOf(t)
		first := modes[0]
		rows[j] = taskRow{ID: t.ID, Name: t.Name, Duration: first.Duration, Overrun: first.Deviation, After: after[t.ID], Phases: t.Phases}
		for _, id := range slices.Sorted(maps.Keys(first.Uses)) {
			rows[j].Uses = append(rows[j].Uses, fmt.Sprintf("%v × %s", first.Uses[id], id))
		}
		for _, mode := range modes[1:] {
			rows[j].Options = append(rows[j].Options, mode.ID)
		}
		switch {
		case draft.IsAdded(t):
			rows[j].State = "added"
		case t.Done || t.ActualFinish != "":
			rows[j].State = "finished"
		case t.Remaining != nil || t.ActualStart != "":
			rows[j].State = "begun"
		case t.MustAnchor:
			rows[j].State = "firm start"
		}
	}
	return rows
}

// modesOf returns the ways to do a task, of which there is at least one.
func modesOf(t *project.Task) []project.Mode {
	if len(t.Modes) > 0 {
		return t.Modes
	}
	return []project.Mode{{Duration: t.Duration, Deviation: t.Deviation, Uses: t.Uses}}
}

// largestUses returns the most that a task uses of each resource, in any of its modes.
func largestUses(t *project.Task) map[string]project.Decimal {
	most := map[string]project.Decimal{}
	for _, mode := range modesOf(t) {
		for id, demand := range mode.Uses {
			most[id] = max(most[id], demand)
		}
	}
	return most
}

// predecessor words a link as in "A10 SS+2".
func predecessor(link project.Link) string {
	kind := cmp.Or(link.Type, project.FS)
	switch {
	case link.Lag > 0:
		return fmt.Sprintf("%s %s+%v", link.From, kind, link.Lag)
	case link.Lag < 0:
		return fmt.Sprintf("%s %s%v", link.From, kind, link.Lag)
	case kind != project.FS:
		return fmt.Sprintf("%s %s", link.From, kind)
	}
	return link.From
}

func resourceRows(in job.Input) []resourceRow {
	p := in.Project
	used := map[string]*project.Decimal{}
	resolved := cmp.Or(in.Resolved, p)
	for _, r := range slices.Concat(resolved.Resources, resolved.Consumed) {
		used[r.ID] = &r.Capacity
	}
	rows, index := make([]resourceRow, len(p.Resources)), map[string]int{}
	for k, r := range p.Resources {
		rows[k] = resourceRow{ID: r.ID, Stated: r.Capacity, Capacity: used[r.ID], Doubted: r.Doubt != "", Varies: r.Periods != nil}
		rows[k].Consumed = r.Consumed
		index[r.ID] = k
	}
	for j := range p.Tasks {
		for id, demand := range largestUses(&p.Tasks[j]) {
			if k, known := index[id]; known {
				rows[k].Tasks++
				rows[k].Largest = max(rows[k].Largest, demand)
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b resourceRow) int { return min(b.Tasks, 1) - min(a.Tasks, 1) }) // the unused go last
	return rows
}

func calendarRows(p *project.Project) []calendarRow {
	if p.Calendar == nil {
		return []calendarRow{}
	}
	tasks := map[string]int{}
	for j := range p.Tasks {
		tasks[p.Tasks[j].Calendar]++
	}
	row := func(name string, c *project.Calendar) calendarRow {
		return calendarRow{cmp.Or(name, "The project's"), weekText(c.Week), len(c.Holidays) + len(c.Exceptions), tasks[name]}
	}
	rows := []calendarRow{row("", p.Calendar)}
	for _, name := range slices.Sorted(maps.Keys(p.Calendars)) {
		rows = append(rows, row(name, p.Calendars[name]))
	}
	return rows
}

// weekText joins the days in a row that have the same hours, as in "Mon–Fri 08:00-16:00; Sat 08:00-12:00".
func weekText(week map[string][]string) string {
	if week == nil {
		return "Mon–Fri 08:00-12:00, 13:00-17:00"
	}
	days := strings.Fields("Mon Tue Wed Thu Fri Sat Sun")
	hours := func(day int) string { return strings.Join(week[strings.ToLower(days[day])], ", ") }
	var parts []string
	first := 0
	for day := range days {
		if day+1 < len(days) && hours(day+1) == hours(day) {
			continue
		}
		name := days[first]
		if day > first {
			name += "–" + days[day]
		}
		if hours(day) != "" {
			parts = append(parts, name+" "+hours(day))
		}
		first = day + 1
	}
	return cmp.Or(strings.Join(parts, "; "), "No regular week")
}
