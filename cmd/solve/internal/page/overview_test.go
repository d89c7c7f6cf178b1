package page

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

func TestWeekText(t *testing.T) {
	day, half := []string{"08:00-16:00"}, []string{"08:00-12:00"}
	week := map[string][]string{"mon": day, "tue": day, "thu": day, "fri": half, "sat": day, "sun": day}
	if got, want := weekText(week), "Mon–Tue 08:00-16:00; Thu 08:00-16:00; Fri 08:00-12:00; Sat–Sun 08:00-16:00"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAddedMilestonesAreToldFromTasks(t *testing.T) {
	table := "ID,Name,Duration,Parent,Predecessors,Weight\nE.finish,Done,0,,,0\nS,First,,,,\nT,Second,,,S,\n"
	const each = 25 // so many that the link between the summaries goes through a milestone
	for j := range each {
		table += fmt.Sprintf("S%d,Dig,1,S,,\nT%[1]d,Pour,1,T,,\n", j)
	}
	states := map[string]int{}
	for _, row := range taskRows(must(anchorplan.Read(strings.NewReader(table), "p.csv", project.ReadOptions{}))) {
		states[row.State]++
	}
	if states[""] != 2*each+1 || states["added"] == 0 {
		t.Errorf("got %v", states)
	}
}
