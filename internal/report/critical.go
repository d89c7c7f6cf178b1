package report

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/internal/simulate"
)

const criticalShown = 10

// A criticalView lists the tasks that most often set the finish.
type criticalView struct {
	Rows []criticalRow
	// Assumption is that of the runs behind every task's shares, and Margin the most by which one can be off, in points.
	Assumption string
	Margin     float64
}

type criticalRow struct {
	Task     taskName
	Critical meter
	OnTime   string
}

// newCriticalView leaves out milestones, which only pass the time on.
func newCriticalView(s *schedule) criticalView {
	r := s.outlook.Lead
	v := criticalView{Assumption: r.Assumption, Margin: simulate.Points(simulate.Margin(0.5, r.Runs))}
	tasks := slices.DeleteFunc(s.byStart(), func(j int) bool {
		return r.Critical[j] == 0 || s.Compiled.Duration[j]+s.Compiled.Deviation[j] == 0
	})
	slices.SortStableFunc(tasks, func(i, j int) int {
		return cmp.Or(cmp.Compare(r.Critical[j], r.Critical[i]), cmp.Compare(s.Compiled.Deviation[j], s.Compiled.Deviation[i]))
	})
	for _, j := range tasks[:min(len(tasks), criticalShown)] {
		critical := meter{simulate.Percent(r.Share(r.Critical[j])), percent(int64(r.Critical[j]), int64(r.Runs))}
		v.Rows = append(v.Rows, criticalRow{s.name(j), critical, simulate.Percent(r.Share(r.Held[j]))})
	}
	return v
}
