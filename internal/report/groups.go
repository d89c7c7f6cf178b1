package report

import (
	"maps"
	"slices"

	"github.com/anchorplan/anchorplan/project"
)

// filterValues is the most values that a column may have and still get a filter of its own.
// The search field finds the values of every column.
const filterValues = 200

// A phaseData is a summary of the file's outline. A parent comes before its children.
type phaseData struct {
	Name   string `json:"name"`
	Parent int    `json:"parent"` // -1 at the top
}

// A columnData is a column that was carried from the file.
type columnData struct {
	Title  string   `json:"title"`
	Values []string `json:"values"` // sorted, from the empty one
	Filter bool     `json:"filter"`
}

// addGroups gives the tasks their phases and their carried columns. p is the project as read.
func (d *pageData) addGroups(p *project.Project) {
	d.Phases = []phaseData{}
	d.Columns = []columnData{}
	known := map[phaseData]int{}
	for j := range p.Tasks {
		at := -1
		for _, name := range p.Tasks[j].Phases {
			phase := phaseData{name, at}
			if _, seen := known[phase]; !seen {
				known[phase] = len(d.Phases)
				d.Phases = append(d.Phases, phase)
			}
			at = known[phase]
		}
		d.Tasks[j].Phase = at
	}
	for _, column := range p.Carried {
		values := slices.Compact(slices.Sorted(slices.Values(append(slices.Collect(maps.Values(column.Values)), ""))))
		d.Columns = append(d.Columns, columnData{column.Title, values, len(values) <= filterValues+1})
		for j := range p.Tasks {
			at, _ := slices.BinarySearch(values, column.Values[p.Tasks[j].ID])
			d.Tasks[j].Cells = append(d.Tasks[j].Cells, at)
		}
	}
}
