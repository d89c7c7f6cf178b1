package report

import (
	"math"

	"github.com/anchorplan/anchorplan/internal/phrase"
)

// A tornadoView ranks the risks and tasks by how much sooner the project would end without their delays.
type tornadoView struct {
	Rows []tornadoRow
	Runs string
}

// A tornadoRow names a task, or else a risk.
type tornadoRow struct {
	Task   *taskName
	Risk   riskName
	Saving meter
}

// newTornadoView returns nil if the savings were not looked for.
func newTornadoView(s *schedule) *tornadoView {
	o := s.outlook
	if o.SavingRuns == 0 {
		return nil
	}
	v := &tornadoView{Runs: phrase.Count(o.SavingRuns, "run")}
	for _, saving := range o.Savings {
		row := tornadoRow{Saving: meter{phrase.About(saving.Mean, o.SavingUnit), math.Round(100 * saving.Mean / o.Savings[0].Mean)}}
		if saving.Risk >= 0 {
			row.Risk = nameOfRisk(&s.Project.Risks[saving.Risk])
		} else {
			row.Task = new(s.name(saving.Task))
		}
		v.Rows = append(v.Rows, row)
	}
	return v
}
