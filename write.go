package anchorplan

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/anchorplan/anchorplan/internal/format/planfile"
	"github.com/anchorplan/anchorplan/internal/format/projectjson"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// WriteOptions steer [WritePlan]. The zero value writes plan JSON.
type WriteOptions struct {
	// Format is a file extension, with or without its dot: "json", "csv" or
	// "xlsx" for a task table, "xml" for MS Project, "xer" for Primavera, "html"
	// for the report or "svg" for the Gantt chart.
	//
	// "xer" needs a project that was read from an XER file, and writes a copy of that
	// with the plan in it. "xml" does the same for one read from MS Project XML.
	Format string
	// Warnings, if not nil, gains a warning for each kind of thing in such a file
	// that had to give way to the plan. They follow an entry with the code "added",
	// which is no fault: it counts the links and constraints that the copy has gained.
	Warnings *[]project.Warning
	// Simulate steers the runs behind the odds in a report or a workbook. Unless it states
	// their number, a large project gets fewer than the default.
	Simulate SimulateOptions
	// Repair, if not nil, comes from [Replay] for this plan, and is written in its place: as
	// replay JSON, as the report with those overruns ticked, or else as the repaired
	// dates with the guarantees that the rest of the budget leaves.
	Repair *Repair
}

// WritePlan writes a plan for p, the project that was solved, as the command's
// -o flag does. An unknown format is an error that wraps [ErrOptions], and
// nothing is written for a plan whose tasks are not those of p, unless the
// format is JSON. It leaves checking the plan's claims to [Verify].
//
// A plan without tasks can be written as JSON, HTML or SVG, which say why it has none.
func WritePlan(w io.Writer, p *project.Project, plan *project.Plan, opts WriteOptions) error {
	page := report.Options{Runs: simulate.Options(opts.Simulate), Late: opts.Repair.overruns()}
	write, err := planfile.WriterFor(opts.Format, page)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrOptions, err)
	}
	if p == nil || plan == nil {
		return errors.New("writing a plan needs both the plan and its project")
	}
	p = p.AsReadFor(plan)
	if err := opts.Simulate.check(); err != nil {
		return err
	}
	if format := planfile.Name(opts.Format); opts.Repair != nil && format == "json" {
		return json.NewEncoder(w).Encode(opts.Repair)
	} else if opts.Repair != nil && format != "html" {
		plan, err = replay.After(p, plan, page.Late)
		if err != nil {
			return err
		}
	}
	warnings, err := write(w, p, plan)
	if opts.Warnings != nil {
		*opts.Warnings = append(*opts.Warnings, warnings...)
	}
	return err
}

// WriteProject validates p and writes it as project JSON, from which [Read]
// gives the same project back.
func WriteProject(w io.Writer, p *project.Project) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return projectjson.Write(w, p)
}
