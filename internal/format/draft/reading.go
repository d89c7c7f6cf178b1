package draft

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// Reading says what the draft holds, in the counts that a planner can compare
// with the source, and on a second line its Sources. p is what Build made of it.
func (d *Draft) Reading(p *project.Project) string {
	var tasks [Finished + 1]int
	summaries := 0
	leftOut := 0
	optional := 0
	calendars := map[*Calendar]bool{}
	for k, row := range d.positions() {
		switch r := &d.Rows[k]; {
		case row.leftOut:
			leftOut++
		case row.summary:
			summaries++
		default:
			tasks[r.Progress]++
			if r.isOptional() && r.Progress == NotStarted {
				optional++
			}
			calendars[cmp.Or(r.Calendar, d.Calendar)] = true
		}
	}
	parts := []string{phrase.Count(tasks[NotStarted]+tasks[Started]+tasks[Finished], "task")}
	if tasks[Started]+tasks[Finished] > 0 {
		parts[0] += fmt.Sprintf(" (%d finished, %d started)", tasks[Finished], tasks[Started])
	}
	if optional > 0 {
		parts = append(parts, fmt.Sprint(optional, " of which may not be needed"))
	}
	if summaries > 0 {
		parts = append(parts, phrase.Count(summaries, "summary row"))
	}
	parts = append(parts, phrase.Count(len(d.Links), "link"), phrase.Count(len(p.Resources), "resource"))
	if p.Calendar == nil {
		parts = append(parts, "no calendar")
	} else {
		parts = append(parts, phrase.Count(len(calendars), "calendar"))
	}
	text := strings.Join(parts, ", ")
	if leftOut > 0 {
		text += "; " + phrase.Count(leftOut, "row") + " left out"
	}
	if len(d.Sources) > 0 {
		text += "\n" + strings.Join(d.Sources, "; ")
	}
	return text
}

// A position is what the levels make of a row, before anything is built.
type position struct {
	parent           int // -1 at the top
	summary, leftOut bool
}

func (d *Draft) positions() []position {
	rows := make([]position, len(d.Rows))
	for k := range d.Rows {
		r := &d.Rows[k]
		parent := k - 1
		for parent >= 0 && d.Rows[parent].Level >= r.Level {
			parent = rows[parent].parent
		}
		rows[k] = position{
			parent:  parent,
			summary: r.Heading || k+1 < len(d.Rows) && d.Rows[k+1].Level > r.Level,
			leftOut: r.LeftOut != "" || parent >= 0 && rows[parent].leftOut,
		}
	}
	return rows
}
