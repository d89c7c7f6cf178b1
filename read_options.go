package anchorplan

import (
	"cmp"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// addOptions gives the tasks of p the modes of a table of options.
func addOptions(p *project.Project, rows []draft.OptionRow, lengths worktime.Lengths) error {
	return draft.ApplyOptions(p, rows, max(lengths.Of(worktime.ParseUnit(cmp.Or(p.Unit, "day"))), 1))
}

// addSideOptions gives the tasks of p the modes of the side table that opts name, if they name one.
func addSideOptions(p *project.Project, notation table.Notation, opts project.ReadOptions) error {
	if opts.Options == "" {
		return nil
	}
	sheets, err := readSideTable(opts.Options, opts)
	if err != nil {
		return inFile(opts.Options, err)
	}
	options, err := table.FindOptions(sheets)
	if err != nil {
		return inFile(opts.Options, err)
	}
	rows, err := options.Rows(notation)
	if err := cmp.Or(err, addOptions(p, rows, notation.Lengths)); err != nil {
		return inFile(opts.Options, err)
	}
	return nil
}

// addOptionsToDraft is for the project of a planner's file: it adds the options of the file's own sheet, and of the side table.
func addOptionsToDraft(p *project.Project, d *draft.Draft, opts project.ReadOptions) error {
	if len(d.Options) > 0 {
		if err := addOptions(p, d.Options, d.Lengths); err != nil {
			return err
		}
	}
	return addSideOptions(p, notationOf(d), opts)
}

// notationOf returns that of the further tables beside a planner's file.
func notationOf(d *draft.Draft) table.Notation {
	return table.Notation{Lengths: d.Lengths, Bare: cmp.Or(d.BareUnit, worktime.InDays)}
}

// addOptionsToProject is for a project that was read from JSON, .sm or .rcp.
func addOptionsToProject(p *project.Project, opts project.ReadOptions) (err error) {
	if opts.Options == "" {
		return nil
	}
	if err := p.Validate(); err != nil {
		return err
	}
	notation := table.Notation{Bare: worktime.ParseUnit(cmp.Or(p.Unit, "day"))}
	notation.Lengths, err = draft.Lengths(p.Calendar)
	if err != nil {
		return err
	}
	return addSideOptions(p, notation, opts)
}
