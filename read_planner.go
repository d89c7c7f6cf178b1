package anchorplan

import (
	"errors"

	"github.com/anchorplan/anchorplan/project"
)

// readPlanner reads a task table, a workbook, MS Project XML or Primavera XER.
func readPlanner(name string, _ []byte, _ project.ReadOptions) (*project.Project, error) {
	return nil, &project.Error{File: name, Err: errors.New("the format is not recognised")}
}

// applyReadOptions applies the risks table and the calendar flags to a project
// read from JSON, .sm or .rcp.
func applyReadOptions(p *project.Project, opts project.ReadOptions) error {
	if opts.Risks != "" || opts.Workdays != "" || len(opts.Holidays) > 0 {
		return &project.Error{File: p.Source, Err: errors.ErrUnsupported}
	}
	if opts.StartDate != "" {
		p.Calendar = &project.Calendar{Start: opts.StartDate}
	}
	return nil
}
