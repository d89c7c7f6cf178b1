// Package xlsx reads the sheets of an Excel workbook as text, and writes a plan as one.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// Read returns the sheets; of a hidden one, only the name. A cell holds its full
// value, not the rounded one on display, in the form that its type and number
// format call for: a date is in ISO form and a percentage has its sign.
func Read(data []byte) (sheets []*table.Sheet, err error) {
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts some indexes in a damaged file
			sheets = nil
			err = fmt.Errorf("the workbook is damaged: %v", fault)
		}
	}()
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: limits.UnzippedBytes, UnzipXMLSizeLimit: limits.UnzippedBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	props, errProps := file.GetWorkbookProps()
	parts, errParts := sheetParts(archive)
	if err := errors.Join(errProps, errParts); err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	b := &book{File: file, from1904: props.Date1904 != nil && *props.Date1904, styles: map[int]cellStyle{}}
	for _, name := range file.GetSheetList() {
		sheet := &table.Sheet{Name: name}
		if visible, err := file.GetSheetVisible(name); err == nil && !visible {
			sheet.Hidden = true
		} else if err := b.fill(sheet, parts[name]); err != nil {
			return nil, err
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

type book struct {
	*excelize.File
	from1904 bool
	styles   map[int]cellStyle // those met so far
	cells    int               // in the sheets so far
}

type cellStyle struct {
	numberFormat
	indent int
}

func (b *book) style(id int) cellStyle {
	s, known := b.styles[id]
	if known {
		return s
	}
	if style, err := b.GetStyle(id); err == nil { // a style that is not defined says nothing
		code := builtInCode(style.NumFmt)
		if style.CustomNumFmt != nil {
			code = *style.CustomNumFmt
		}
		s.numberFormat = parseFormat(code)
		if style.Alignment != nil {
			s.indent = style.Alignment.Indent
		}
	}
	b.styles[id] = s
	return s
}

func (b *book) fill(sheet *table.Sheet, part *zip.File) error {
	damaged := func(err error) error { return fmt.Errorf("sheet %s: the workbook is damaged: %w", sheet.Name, err) }
	m, err := readMarkup(part)
	if err != nil {
		return damaged(err)
	}
	rows, err := b.Rows(sheet.Name)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	merged := merger{m.merges, map[int]mergedCell{}}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err == nil && number > excelize.TotalRows {
			err = errRows
		}
		if err != nil {
			return damaged(err)
		}
		var look table.Look
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			look = b.interpret(cells, m.rows[number])
			cells, look.Continued = merged.spread(number, cells)
		}
		b.cells += len(cells)
		if b.cells > limits.Cells {
			return fmt.Errorf("sheet %s, row %d: the workbook has more cells than the limit of %d", sheet.Name, number, limits.Cells)
		}
		if err := sheet.Add(number, cells, look); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// interpret replaces stored numbers by what they mean, and returns the look of the row.
func (b *book) interpret(cells []string, row *rowMarkup) (look table.Look) {
	if row == nil {
		return look
	}
	look.Group = row.group
	for _, c := range row.cells {
		k := c.column - 1
		style := b.style(c.style)
		if k >= len(cells) {
			continue
		}
		if c.uncomputed && cells[k] == "" {
			cells[k] = "#formula never computed: save it in Excel" // a column that needs it reports the cause
		} else if value, err := strconv.ParseFloat(cells[k], 64); err == nil && c.number {
			cells[k] = style.text(value, b.from1904)
		}
		if style.indent > 0 {
			if look.Indents == nil {
				look.Indents = map[int]int{}
			}
			look.Indents[k] = style.indent
		}
	}
	return look
}

// A merger gives the value of a merged range to each of its rows.
type merger struct {
	merges map[point]point
	open   map[int]mergedCell // by column, from 0
}

type mergedCell struct {
	text    string
	lastRow int
}

// spread fills in a row, and returns the columns that go on from the row above.
// Across columns it spreads only numbers and dates, since wide text is a title.
func (m merger) spread(number int, cells []string) (filled []string, continued []int) {
	set := func(k int, text string) {
		cells = append(cells, make([]string, max(0, k+1-len(cells)))...)
		cells[k] = text
	}
	for k, cell := range m.open {
		if cell.lastRow < number {
			delete(m.open, k)
			continue
		}
		set(k, cell.text)
		continued = append(continued, k)
	}
	for k := 0; k < len(cells) && len(m.merges) > 0; k++ {
		last, merged := m.merges[point{k + 1, number}]
		if !merged || cells[k] == "" {
			continue
		}
		cell := mergedCell{cells[k], last.row}
		m.open[k] = cell
		for table.IsValue(cell.text) && k+1 < last.column {
			k++
			set(k, cell.text)
			m.open[k] = cell
		}
	}
	slices.Sort(continued)
	return cells, continued
}
