package job

import (
	"cmp"
	"fmt"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// Learn fits the runs to the finished work in some files, by name. It comes before [Request.Inherit] and [Request.Keep].
func (r *Request) Learn(files map[string][]byte) (*anchorplan.HistoryFit, error) {
	runs := r.Runs
	runs.Distribution = cmp.Or(runs.Distribution, project.Observed)
	runs.History = simulate.DefaultHistory()
	if _, err := simulate.Options(runs).Settled(); err != nil {
		return nil, fmt.Errorf("%w: %w", anchorplan.ErrOptions, err)
	}
	fit, err := anchorplan.FitHistory(files)
	if err != nil {
		return nil, err
	}
	runs.History = fit.History
	r.Runs = runs
	return fit, nil
}

// IgnoresHistory reports whether the runs have a history, but the project has no task that it would govern.
func (r *Request) IgnoresHistory(in Input) bool {
	return r.Runs.History != nil && r.Runs.History.Tasks > 0 && !simulate.LeavesOverrunsOpen(in.Project)
}
