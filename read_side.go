package anchorplan

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"os"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/project"
)

var errNotGiven = errors.New("no file of this name was given with the project")

// readSideFile returns the content of a file that an option names: from opts.Files, or else from that path.
// Nothing else in the library opens a file on an option's word.
func readSideFile(name string, opts project.ReadOptions) ([]byte, error) {
	if opts.Files != nil {
		data, given := opts.Files[name]
		if !given {
			return nil, errNotGiven
		}
		return readAll(bytes.NewReader(data))
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAll(file)
}

// readSideTable returns the sheets of a workbook or a text table that an option names.
func readSideTable(name string, opts project.ReadOptions) ([]*table.Sheet, error) {
	data, err := readSideFile(name, opts)
	err = cmp.Or(err, refuseClosedFormat(name, data))
	if err != nil {
		return nil, err
	}
	return decodeSheets(data, opts.Columns)
}

// decodeSheets is readSheets for text in an encoding that is yet to be found.
func decodeSheets(data []byte, columns map[string]string) (_ []*table.Sheet, err error) {
	var text []byte
	if !bytes.HasPrefix(data, []byte(zipSignature)) {
		text, _, err = textenc.Decode(data, "")
		if err != nil {
			return nil, err
		}
	}
	return readSheets(data, text, columns)
}

// openRisks reads the risks table, if opts name one. The options returned are
// those for the plan itself: without the columns that the risks table holds.
func openRisks(opts project.ReadOptions) (risks *table.RiskFile, rest project.ReadOptions, err error) {
	opts.Columns, err = table.Columns(opts.Columns)
	if err != nil || opts.Risks == "" {
		return nil, opts, err
	}
	sheets, err := readSideTable(opts.Risks, opts)
	if err == nil {
		risks, err = table.FindRisks(sheets, opts)
	}
	if err != nil {
		return nil, opts, inFile(opts.Risks, err)
	}
	maps.DeleteFunc(opts.Columns, risks.Takes)
	return risks, opts, nil
}

// readingWithoutOdds returns the EarlierReading of a project whose tables state odds.
func readingWithoutOdds(name string, data []byte, opts project.ReadOptions) func() *project.Project {
	opts.WithoutOdds = true
	return func() *project.Project {
		p, err := Read(bytes.NewReader(data), name, opts)
		if err != nil { // no earlier release has read these files
			return nil
		}
		if p.EarlierReading != nil {
			return p.EarlierReading()
		}
		return p
	}
}
