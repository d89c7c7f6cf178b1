// Package projectjson reads and writes project JSON.
package projectjson

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/jsondoc"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/selector"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// format returns the value of "format" in one version of project JSON.
func format(version int) string { return "anchorplan/project/" + strconv.Itoa(version) }

const newestVersion = 3

// document is the top level, with the lists left to be decoded item by item.
type document struct {
	Format     string                       `json:"format"`
	Name       string                       `json:"name"`
	Unit       string                       `json:"unit"`
	Calendar   *project.Calendar            `json:"calendar"`
	Calendars  map[string]*project.Calendar `json:"calendars"`
	StatusDate string                       `json:"status_date"`
	Resources  jsondoc.Value                `json:"resources"`
	Tasks      jsondoc.Value                `json:"tasks"`
	Links      jsondoc.Value                `json:"links"`
	Risks      jsondoc.Value                `json:"risks"`
}

// Read decodes UTF-8 text. It checks keys and types, and leaves the meaning to
// [project.Project.Validate]. An error is a [*project.Error] without a File.
func Read(data []byte) (*project.Project, error) {
	top, err := jsondoc.Open(data, format(newestVersion),
		map[string]int{"resources": limits.Resources, "tasks": limits.Tasks, "links": limits.Links, "risks": limits.Risks})
	if err != nil {
		return nil, err
	}
	r := reader{jsondoc.Decoder{TakeDates: true}}
	var doc document
	if err := r.Decode(top, "a project", &doc, "tasks"); err != nil {
		return nil, err
	}
	p := &project.Project{Name: doc.Name, Unit: doc.Unit, Calendar: doc.Calendar, Calendars: doc.Calendars, StatusDate: doc.StatusDate}
	if doc.Format == format(1) && p.Calendar != nil {
		keepWithinDays(p.Calendar.Week)
		keepWithinDays(p.Calendar.Exceptions)
	}
	p.Resources, err = jsondoc.List(doc.Resources, "resources", r.resource)
	if err != nil {
		return nil, err
	}
	p.Tasks, err = jsondoc.List(doc.Tasks, "tasks", r.task)
	if err != nil {
		return nil, err
	}
	p.Links, err = jsondoc.List(doc.Links, "links", r.link)
	if err != nil {
		return nil, err
	}
	p.Risks, err = jsondoc.List(doc.Risks, "risks", r.risk)
	if err != nil {
		return nil, err
	}
	return p, expandRisks(p)
}

// keepWithinDays migrates the hours of version 1, in which a period such as
// 22:00-06:00 means the late and the early hours of the same day.
func keepWithinDays(days map[string][]string) {
	for day, periods := range days {
		for k, text := range periods {
			if hours, err := worktime.ParseHours(periods[k : k+1]); err != nil || hours[0].To <= worktime.DayMinutes {
				continue
			}
			from, to, _ := strings.Cut(text, "-")
			days[day][k] = "00:00-" + to
			if minutes, _ := worktime.ParseClock(from); minutes < worktime.DayMinutes {
				days[day] = append(days[day], from+"-24:00")
			}
		}
	}
}

type reader struct{ jsondoc.Decoder }

func (r *reader) resource(v jsondoc.Value, resource *project.Resource) error {
	resource.Place = v.Place()
	err := r.Decode(v, "a resource", resource, "id", "capacity")
	if err == nil {
		_, err = jsondoc.List(v.Member("periods"), "periods", func(v jsondoc.Value, _ *struct{}) error { return v.Require("capacity") })
	}
	if err != nil && v.Member("id").Text() != "" {
		return about("resource "+v.Member("id").Text(), err)
	}
	return err
}

func (r *reader) task(v jsondoc.Value, task *project.Task) error {
	task.Place = v.Place()
	if v.Member("modes").Absent() {
		return jsondoc.InTask(v, r.Decode(v, "a task", task, "id", "duration"))
	}
	return jsondoc.InTask(v, cmp.Or(r.Decode(v, "a task", task, "id"), checkModes(v)))
}

// checkModes checks the keys of a task that has modes.
func checkModes(task jsondoc.Value) error {
	for _, key := range []string{"duration", "deviation", "uses"} {
		if own := task.Member(key); !own.Absent() {
			return own.Errorf("it has modes, so the key %q belongs in those", key)
		}
	}
	complete := func(v jsondoc.Value, _ *struct{}) error { return v.Require("id", "duration") }
	modes, err := jsondoc.List(task.Member("modes"), "modes", complete)
	if err == nil && len(modes) == 0 {
		return task.Member("modes").Errorf("its list of modes is empty")
	}
	return err
}

func (r *reader) link(v jsondoc.Value, link *project.Link) error {
	link.Place = v.Place()
	err := r.Decode(v, "a link", link, "from", "to")
	if err == nil {
		return nil
	}
	subject := "link"
	for _, end := range []string{"from", "to"} {
		if id := v.Member(end).Text(); id != "" {
			subject += " " + end + " " + id
		}
	}
	return about(subject, err)
}

func (r *reader) risk(v jsondoc.Value, risk *project.Risk) error {
	risk.Place = v.Place()
	err := r.Decode(v, "a risk", risk, "id", "chance", "tasks", "delay")
	if err != nil && v.Member("id").Text() != "" {
		return about("risk "+v.Member("id").Text(), err)
	}
	return err
}

// expandRisks puts IDs in the place of each pattern or resource that a risk names.
func expandRisks(p *project.Project) error {
	if p.Risks == nil {
		return nil
	}
	tasks := selector.Of(p)
	for k := range p.Risks {
		risk := &p.Risks[k]
		ids, err := tasks.IDs(risk.Tasks...)
		if err != nil {
			return &project.Error{Place: risk.Place, Err: fmt.Errorf("risk %s: %w", risk.Label(), err)}
		}
		risk.Tasks = ids
	}
	return nil
}

// about puts the subject of a fault between its place and its text.
func about(subject string, err error) error {
	if fault, ok := errors.AsType[*project.Error](err); ok {
		fault.Err = fmt.Errorf("%s: %w", subject, fault.Err)
	}
	return err
}
