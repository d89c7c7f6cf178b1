package history

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A File is what one plan or table says of finished work.
type File struct {
	Source Source
	tasks  []Task
	unused map[Reason]int
}

// A Source is where the planned lengths of a file come from.
type Source int

// The sources, from the least sure.
const (
	// Durations are those of a plan, which its tool may have overwritten with the actual ones.
	Durations Source = iota
	// Baselines are what a plan keeps apart as planned.
	Baselines
	// Stated lengths stand beside the actual ones in a table.
	Stated
)

// A Task is finished work in a file.
type Task struct {
	Work
	// Project tells the projects of one file apart.
	Project string
	// Key, if not empty, is the same in each update of a plan that holds the task.
	Key string
}

// A Reason says why a task teaches nothing.
type Reason string

// The reasons.
const (
	Unfinished Reason = "not finished"
	NoActual   Reason = "without actual dates or an actual length"
	NoPlanned  Reason = "without a baseline or a planned length"
	noLength   Reason = "planned to take no time"
	repeated   Reason = "already counted"
)

// Add takes a finished task.
func (f *File) Add(t Task) {
	switch {
	case t.Planned <= 0:
		f.PassOver(noLength)
	case t.Actual <= 0:
		f.PassOver(NoActual)
	default:
		f.tasks = append(f.tasks, t)
	}
}

// PassOver counts a task that teaches nothing.
func (f *File) PassOver(why Reason) {
	if f.unused == nil {
		f.unused = map[Reason]int{}
	}
	f.unused[why]++
}

// InWholeDays returns the work of a task whose actual dates have no time of day. It may have
// taken any part of its last day, so it is as planned if the planned length ends in that day.
func (w Work) InWholeDays(day float64) Work {
	if w.Actual > w.Planned && w.Actual-w.Planned < day {
		w.Actual = w.Planned
	}
	return w
}

// mostAlike is the share of tasks with two equal lengths from which a file's durations count as overwritten.
// It is below 1 since a holiday that the reader does not know sets a few apart.
const mostAlike = 0.8

// fault returns why the file as a whole teaches nothing, or the zero warning.
func (f *File) fault() project.Warning {
	alike := 0
	for _, t := range f.tasks {
		if math.Abs(t.Actual-t.Planned) <= lateFrom*t.Planned {
			alike++
		}
	}
	copied := f.Source == Durations && float64(alike) >= mostAlike*float64(len(f.tasks)) || f.Source == Baselines && alike == len(f.tasks)
	switch {
	case len(f.tasks) == 0 && f.unused[NoPlanned] > 0:
		return project.Warning{Code: "history-without-baseline", Message: "its finished tasks have no baseline to compare with"}
	case len(f.tasks) == 0 && f.unused[NoActual] > 0:
		return project.Warning{Code: "history-without-actuals", Message: "its finished tasks lack an actual start or an actual finish"}
	case len(f.tasks) == 0:
		return project.Warning{Code: "history-without-work", Message: "it has no finished task that was to take time"}
	case copied:
		return project.Warning{
			Code:    "history-as-planned",
			Message: "its planned and actual lengths cannot be told apart, as when a tool overwrites a duration with the actual one",
		}
	}
	return project.Warning{}
}

// A Collection gathers files. The zero value is empty.
type Collection struct {
	// Warnings names the files that teach nothing.
	Warnings []project.Warning

	projects [][]Work
	files    int
	seen     map[string]bool
	unused   map[Reason]int
}

// Add takes the work in the sheets or projects of a file, but for what an earlier one had.
func (c *Collection) Add(name string, parts []*File) {
	before := len(c.projects)
	if len(parts) > 1 {
		name = "a part of " + name
	}
	for _, f := range parts {
		if fault := f.fault(); fault.Code != "" {
			c.warn(fault, name)
		} else {
			c.take(f)
		}
	}
	if len(c.projects) > before {
		c.files++
	}
}

// AddCopy passes over a file that has the content of an earlier one.
func (c *Collection) AddCopy(name string) {
	c.warn(project.Warning{Code: "history-repeated", Message: "it is a copy of another"}, name)
}

func (c *Collection) take(f *File) {
	if c.seen == nil {
		c.seen = map[string]bool{}
		c.unused = map[Reason]int{}
	}
	for why, count := range f.unused {
		c.unused[why] += count
	}
	byProject := map[string][]Work{}
	for _, t := range f.tasks {
		if t.Key != "" && c.seen[t.Key] {
			c.unused[repeated]++
			continue
		}
		c.seen[t.Key] = true
		byProject[t.Project] = append(byProject[t.Project], t.Work)
	}
	for _, key := range slices.Sorted(maps.Keys(byProject)) {
		c.projects = append(c.projects, byProject[key])
	}
}

func (c *Collection) warn(fault project.Warning, name string) {
	if k := slices.IndexFunc(c.Warnings, func(w project.Warning) bool { return w.Code == fault.Code }); k >= 0 {
		c.Warnings[k].Count++
		return
	}
	c.Warnings = append(c.Warnings, project.Warning{
		Code: fault.Code, Message: "a file teaches nothing, since " + fault.Message, Count: 1, Example: name,
	})
}

// Fit returns what the files teach, and says so. It is an error if they teach nothing.
func (c *Collection) Fit() (h *project.History, summary string, err error) {
	if len(c.projects) == 0 {
		var faults []string
		for _, w := range c.Warnings {
			faults = append(faults, w.String())
		}
		return nil, "", fmt.Errorf("there is no history to learn from: %s", cmp.Or(strings.Join(faults, "; "), "no file is given"))
	}
	h = new(Fit(c.projects...))
	summary = fmt.Sprintf("in %s, %s", phrase.Count(c.files, "file"), Learned(h))
	var unused []string
	for _, why := range slices.Sorted(maps.Keys(c.unused)) {
		unused = append(unused, phrase.Count(c.unused[why], "task")+" "+string(why))
	}
	if unused != nil {
		summary += ". Passed over: " + strings.Join(unused, ", ")
	}
	return h, summary, nil
}
