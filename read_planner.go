package anchorplan

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/mspdi"
	"github.com/anchorplan/anchorplan/internal/format/pmxml"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/internal/format/xer"
	"github.com/anchorplan/anchorplan/internal/format/xlsx"
	"github.com/anchorplan/anchorplan/project"
)

const zipSignature = "PK\x03\x04"

var errUnknownFormat = errors.New("the format is not recognised; the formats read are project JSON, " +
	"a table of tasks with a header (CSV, TSV, XLSX), MS Project XML, ProjectLibre .pod, Primavera XER and P6 XML, " +
	"PSPLIB .sm and Patterson .rcp")

var errCalendarFlag = advice.New("{} applies to tables; this format defines its own calendars", advice.Calendar)

// readPlanner reads a task table, a workbook, MS Project XML, or Primavera XER or P6 XML.
func readPlanner(name string, data []byte, opts project.ReadOptions) (*project.Project, error) {
	earlier := readingWithoutOdds(name, data, opts)
	risks, opts, err := openRisks(opts)
	if err != nil {
		return nil, err
	}
	data = mspdi.Unwrap(data)
	d, err := readDraft(name, data, opts, table.Read)
	if err != nil {
		return nil, err
	}
	p, err := buildDraft(d, risks, opts)
	if err != nil {
		return nil, table.WithReading(err, d.Table)
	}
	if d.WritesBack {
		p.Original = data
	}
	switch {
	case d.StatesOdds() || risks.StatesOdds():
		p.EarlierReading = earlier
	case d.Revised || d.HasStartedWorstCase():
		p.EarlierReading = func() *project.Project { return readAsEarlier(name, data, risks, opts) }
	}
	return p, nil
}

// readAsEarlier returns the project that revision 2 of the readers made of a planner's file, or nil if it refused the file.
func readAsEarlier(name string, data []byte, risks *table.RiskFile, opts project.ReadOptions) *project.Project {
	d, err := readDraft(name, data, opts, func(sheets []*table.Sheet, opts project.ReadOptions) (_ *draft.Draft, err error) {
		if sheets[0].Revised {
			sheets, err = xlsx.ReadAsEarlier(data)
		}
		if err != nil {
			return nil, err
		}
		return table.ReadAsEarlier(sheets, opts)
	})
	if err != nil {
		return nil
	}
	d.FullOverruns = true
	p, err := buildDraft(d, risks, opts)
	if err != nil {
		return nil
	}
	if p.EarlierReading != nil {
		return p.EarlierReading()
	}
	return p
}

type tableReader func([]*table.Sheet, project.ReadOptions) (*draft.Draft, error)

// buildDraft makes the project of a draft and a file of risks, which may be nil.
func buildDraft(d *draft.Draft, risks *table.RiskFile, opts project.ReadOptions) (*project.Project, error) {
	if risks != nil {
		if err := risks.ApplyToDraft(d); err != nil {
			return nil, inFile(opts.Risks, err)
		}
	}
	d.CheckEvidence()
	p, err := d.Build(opts)
	if err != nil {
		return nil, err
	}
	p.Reading = d.Reading(p)
	p.Table = d.Table
	return p, addOptionsToDraft(p, d, opts)
}

// applyReadOptions applies the calendar flags and the risks table to a project
// read from data, which is JSON, .sm or .rcp.
func applyReadOptions(p *project.Project, data []byte, opts project.ReadOptions) (err error) {
	if len(opts.Calendars) > 0 {
		return errCalendarFlag
	}
	err = draft.ApplyFlags(p, opts)
	if err != nil || opts.Risks == "" {
		return err
	}
	if err := p.Validate(); err != nil {
		return err
	}
	risks, _, err := openRisks(opts)
	if err != nil {
		return err
	}
	if err := risks.ApplyTo(p); err != nil {
		return inFile(opts.Risks, err)
	}
	if risks.StatesOdds() {
		p.EarlierReading = readingWithoutOdds(p.Source, data, opts)
	}
	return nil
}

// readDraft finds the format from the content. The name only sharpens a refusal.
func readDraft(name string, data []byte, opts project.ReadOptions, readTable tableReader) (d *draft.Draft, err error) {
	var text []byte
	var guessed string
	if !bytes.HasPrefix(data, []byte(zipSignature)) {
		text, guessed, err = textenc.Decode(data, opts.Encoding)
		if err != nil {
			return nil, err
		}
	}
	switch head, extension := bytes.TrimSpace(text), strings.ToLower(filepath.Ext(name)); {
	case bytes.HasPrefix(head, []byte(xer.Signature)):
		d, err = xer.Read(string(text), opts)
	case bytes.Contains(head, []byte("\n%T\tTASK")):
		err = errors.New("this looks like an XER file, but it does not begin with " + xer.Signature + "; export it again")
	case bytes.HasPrefix(head, []byte("<")) && pmxml.Detect(text):
		d, err = pmxml.Read(text, opts)
	case bytes.HasPrefix(head, []byte("<")):
		d, err = mspdi.Read(text, opts)
	default:
		var sheets []*table.Sheet
		sheets, err = readSheets(data, text, opts.Columns)
		if err == nil {
			d, err = readTable(sheets, opts)
		}
		opts.Calendars = nil // the table has taken them
		if errors.Is(err, table.ErrNoTable) && text != nil {
			err = errUnknownFormat
		}
		if err != nil && extension == ".xer" {
			err = errors.New("this is not an XER file: it does not begin with " + xer.Signature)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(opts.Calendars) > 0 {
		return nil, errCalendarFlag
	}
	d.GuessedEncoding = guessed
	return d, nil
}

// readSheets reads a workbook, or else a table in text, which is data decoded.
func readSheets(data, text []byte, columns map[string]string) ([]*table.Sheet, error) {
	if bytes.HasPrefix(data, []byte(zipSignature)) {
		return xlsx.Read(data)
	}
	text = bytes.TrimRight(text, "\x00")
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return nil, fmt.Errorf("line %d holds a zero byte, so this is not plain text: %w",
			1+bytes.Count(text[:at], []byte("\n")), errUnknownFormat)
	}
	sheet, err := table.ParseCSV(string(text), columns)
	return []*table.Sheet{sheet}, err
}
