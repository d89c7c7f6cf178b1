// Package xer reads the XER export of Primavera P6, and writes a plan back into it.
package xer

import (
	"errors"
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/p6"
	"github.com/anchorplan/anchorplan/project"
)

// Signature begins every XER file.
const Signature = "ERMHDR"

// Read returns the project in an XER file, given as UTF-8; opts.Project chooses
// among several. opts.Columns must come from table.Columns.
func Read(text string, opts project.ReadOptions) (*draft.Draft, error) {
	f, err := parse(text)
	if err != nil {
		return nil, err
	}
	d, err := p6.Read(&f.File, opts)
	if err != nil {
		return nil, err
	}
	d.WritesBack = true
	return d, nil
}

// A file holds the tables that we read, and where they stand.
type file struct {
	p6.File
	blocks []*block
	end    int // the line of %E
}

// maxBlocks limits the blocks of the tables that we read. P6 writes one for each.
const maxBlocks = 1000

// A block is a table's line of fields and the rows below it.
type block struct {
	*p6.Layout
	table string
	// first, fields and last are the lines of %T, of %F and the last before the next table.
	first, fields, last int
}

func parse(text string) (*file, error) {
	f := &file{File: p6.File{ReadHours: readHours, Tables: map[string][]p6.Record{
		"PROJECT": nil, "PROJWBS": nil, "CALENDAR": nil, "SCHEDOPTIONS": nil, "TASK": nil, "TASKPRED": nil,
		"RSRC": nil, "RSRCRATE": nil, "TASKRSRC": nil, "UDFTYPE": nil, "UDFVALUE": nil, "ACTVTYPE": nil, "ACTVCODE": nil, "TASKACTV": nil,
	}}}
	text, _ = withLineFeeds(text)
	b := &block{}
	number := 0
	count := 0
	offset := 0
	rowStart := -1
	for line := range strings.Lines(text) {
		number++
		offset += len(line)
		mark, rest, _ := strings.Cut(line, "\t")
		rows, wanted := f.Tables[b.table]
		mark = strings.TrimSpace(strings.TrimRight(mark, "\x1a\x00"))
		switch {
		case mark == "%E":
			f.end = number
			return f, nil
		case mark == "%T":
			b = &block{table: strings.ToUpper(strings.TrimSpace(rest)), first: number}
			rowStart = -1
		case !wanted:
		case mark == "%F" && len(f.blocks) == maxBlocks:
			return nil, p6.LineError(number, fmt.Errorf("there are more lines of fields than the limit of %d", maxBlocks))
		case mark == "%F":
			b = newBlock(b, number, rest)
			rowStart = -1
			f.blocks = append(f.blocks, b)
		case mark == "%R" && b.Layout == nil:
			return nil, p6.LineError(number, fmt.Errorf("table %s has a row before its line of fields", b.table))
		case mark == "%R":
			count++
			if count > p6.MaxRecords {
				return nil, p6.LineError(number, fmt.Errorf("there are more rows than the limit of %d", p6.MaxRecords))
			}
			f.Tables[b.table] = append(rows, p6.Record{Layout: b.Layout, Line: number, Text: rest})
			rowStart = offset - len(rest)
			b.last = number
		case rowStart >= 0: // a value with a line break goes on
			rows[len(rows)-1].Text = text[rowStart:offset]
			b.last = number
		default:
			b.last = number
		}
	}
	return nil, p6.LineError(number, errors.New("the file is cut short: it does not end with %E; export it again"))
}

// withLineFeeds changes the line ends of a text that has only carriage returns, and says whether it did.
func withLineFeeds(text string) (string, bool) {
	if strings.Contains(text, "\n") {
		return text, false
	}
	return strings.ReplaceAll(text, "\r", "\n"), true
}

func newBlock(opened *block, line int, fields string) *block {
	const mostFields = 1000
	b := &block{Layout: &p6.Layout{Columns: map[string]int{}}, table: opened.table, first: opened.first, fields: line, last: line}
	for k, column := range strings.SplitN(fields, "\t", mostFields) {
		b.Columns[strings.ToLower(strings.TrimSpace(column))] = k
		if strings.TrimSpace(column) != "" {
			b.Width = k + 1
		}
	}
	return b
}
