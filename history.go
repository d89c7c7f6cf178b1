package anchorplan

import (
	"bytes"
	"crypto/sha256"
	"maps"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/mspdi"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/history"
	"github.com/anchorplan/anchorplan/project"
)

// A HistoryFit is what [FitHistory] has learned.
type HistoryFit struct {
	// History is for [SimulateOptions].
	History *project.History
	// Summary says what was learned from how many tasks, and which were passed over.
	Summary string
	// Warnings names the files that teach nothing.
	Warnings []project.Warning
}

// FitHistory learns how tasks overrun from the content of some files, by name. It opens none.
//
// A file is a table of planned and actual durations, or a plan in any format that [Read] takes. The
// finished tasks of a plan count with the working time between their actual dates, and once
// however many updates hold them. It is an error if a file cannot be read, or if none teaches anything.
func FitHistory(files map[string][]byte) (*HistoryFit, error) {
	var all history.Collection
	seen := map[[sha256.Size]byte]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sum := sha256.Sum256(files[name])
		if seen[sum] {
			all.AddCopy(name)
			continue
		}
		seen[sum] = true
		parts, err := readFinished(name, files[name])
		if err != nil {
			return nil, inFile(name, err)
		}
		all.Add(name, parts)
	}
	fitted, summary, err := all.Fit()
	if err != nil {
		return nil, err
	}
	return &HistoryFit{fitted, summary, all.Warnings}, nil
}

// readFinished returns the finished work of each project or sheet in a file.
func readFinished(name string, data []byte) ([]*history.File, error) {
	data, err := readAll(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if err := refuseClosedFormat(name, data); err != nil {
		return nil, err
	}
	if parserFor(data, name) != nil {
		p, err := Read(bytes.NewReader(data), name, project.ReadOptions{})
		if err != nil {
			return nil, err
		}
		return []*history.File{draft.FinishedOf(p)}, nil
	}
	if sheets, err := decodeSheets(data, nil); err == nil { // else it is no table, or its fault shows again below
		parts, err := table.ReadActuals(sheets)
		if err != nil || parts != nil {
			return parts, err
		}
	}
	return readFinishedPlans(name, mspdi.Unwrap(data), "")
}

// readFinishedPlans reads one project of a planner's file, or every one if it asks for a choice.
func readFinishedPlans(name string, data []byte, chosen string) (parts []*history.File, err error) {
	d, err := readDraft(name, data, project.ReadOptions{Project: chosen, WithoutOdds: true}, table.Read)
	if err == nil {
		part, err := d.Finished()
		return []*history.File{part}, err
	}
	offered := advice.Of(err).Settings()
	if chosen != "" || len(offered) != 1 || offered[0].Option != advice.Project || offered[0].Choices == nil {
		return nil, err
	}
	for _, choice := range offered[0].Choices {
		more, err := readFinishedPlans(name, data, choice)
		if err != nil {
			return nil, err
		}
		parts = append(parts, more...)
	}
	return parts, nil
}
