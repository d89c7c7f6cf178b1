// Package table reads task tables and risks tables from rows of text, whether
// these come from a CSV file or a workbook, and lays a plan out as a table.
//
// A table is read in stages. Each has a type of its own, and sees only those before it:
//
//	cells        text or a workbook  → []*Sheet       grids of text                          sheet.go, csv.go
//	layout       sheets              → *layout        the header, the rows of tasks, the     layout.go
//	                                                  further tables, the notation
//	definitions  layout              → *calendarSet,  what the further tables and the        calendars.go,
//	                                   *resourcePool  options define                         resources.go
//	fields       those               → *fields        the ids, and by its content the        columns.go
//	                                                  meaning of each doubtful column
//	tasks        those               → *taskRows      the draft                              tasks.go
//	evidence     those               → warnings       what became of each part of the file   evidence.go
//
// Every stage enters in the [ledger] what it has used and what it doubts. The words of each
// language are in languages.go, and the habits of each tool in tools.go.
package table

import (
	"errors"
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/project"
)

// ErrNoTable says that the sheets hold nothing like a table of tasks.
var ErrNoTable = errors.New("no table of tasks was found")

// Read returns the tasks of the sheet that opts.Project names, or else of the one
// with the best header, with what the other sheets say about them. Each sheet,
// column and row is used, is known not to matter, or is named in a warning.
// opts.Columns must come from Columns.
//
// The draft's Table says how the table was read. So does that of an error, once a header has been found.
func Read(sheets []*Sheet, opts project.ReadOptions) (*draft.Draft, error) {
	l, err := chooseSheet(sheets, opts)
	if err != nil {
		return nil, err
	}
	l.revised = slices.ContainsFunc(l.columns, func(c column) bool { return c.recent }) || l.sheet.Revised
	d, err := readStages(l)
	if err != nil {
		return nil, WithReading(err, l.describe())
	}
	d.Table = l.describe()
	d.Revised = l.revised
	return d, nil
}

// ReadAsEarlier reads by the rules of revision 2, for a plan that was made under them. That gives
// another draft only if the one from [Read] is Revised. A reading changes its sheets, so these must be fresh.
func ReadAsEarlier(sheets []*Sheet, opts project.ReadOptions) (*draft.Draft, error) {
	l, err := chooseSheet(sheets, opts)
	if err != nil {
		return nil, err
	}
	l.earlier = true
	l.forgetRecentTitles(opts.Columns)
	return readStages(l)
}

// WithReading returns err as a [*project.Error] that has the reading, if there is one.
func WithReading(err error, table *reading.Table) error {
	if table == nil {
		return err
	}
	if fault, placed := errors.AsType[*project.Error](err); placed {
		fault.Table = table
		return err
	}
	return &project.Error{Err: err, Table: table}
}

func readStages(l *layout) (*draft.Draft, error) {
	if err := l.settle(); err != nil {
		return nil, err
	}
	calendars, err := defineCalendars(l)
	if err != nil {
		return nil, err
	}
	l.Lengths = calendars.lengths
	pool, err := defineResources(l, calendars)
	if err != nil {
		return nil, err
	}
	f, err := findFields(l, calendars, pool)
	if err != nil {
		return nil, err
	}
	tasks, err := readTasks(f, calendars, pool)
	if err != nil {
		return nil, err
	}
	giveEvidence(tasks, pool)
	return tasks.Draft, nil
}
