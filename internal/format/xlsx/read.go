// Package xlsx reads the sheets of an Excel workbook as text, and writes a plan as one.
//
// excelize does the writing. It is not used for reading, since it gives a cell's style only for
// a sheet that it holds whole, and loses the number formats that a file defines under the id of a built-in one.
package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// Read returns the sheets; of a hidden one, only the name. A cell holds its full
// value, not the rounded one on display, in the form that its type and number
// format call for: a date is in ISO form and a percentage has its sign.
func Read(data []byte) ([]*table.Sheet, error) { return read(data, false) }

// ReadAsEarlier reads as revision 2 of the readers did, for which a built-in number format came before the file's own.
func ReadAsEarlier(data []byte) ([]*table.Sheet, error) { return read(data, true) }

func read(data []byte, earlier bool) ([]*table.Sheet, error) {
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	b, err := openBook(archive, earlier)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	var sheets []*table.Sheet
	for _, part := range b.sheets {
		sheet := &table.Sheet{Name: part.name, Hidden: part.hidden, Revised: b.redefines}
		sheets = append(sheets, sheet)
		if part.hidden {
			continue
		}
		if err := b.fill(sheet, part.file); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

var errCells = fmt.Errorf("the workbook has more cells than the limit of %d", limits.Cells)

func (b *book) fill(sheet *table.Sheet, part *zip.File) error {
	g := &grid{book: b, merges: map[point]point{}}
	tooLarge := func(row int) error { return fmt.Errorf("sheet %s, row %d: %w", sheet.Name, row, errCells) }
	err := decodePart(part, g.decode)
	if errors.Is(err, errCells) {
		return tooLarge(g.at.row)
	} else if err != nil {
		return fmt.Errorf("sheet %s: the workbook is damaged: %w", sheet.Name, err)
	}
	merged := merger{g.merges, map[int]mergedCell{}}
	for _, r := range g.rows {
		cells, continued := merged.spread(r.number, r.cells)
		r.look.Continued = continued
		b.cells += len(cells) - len(r.cells)
		if b.cells > limits.Cells {
			return tooLarge(r.number)
		}
		if err := sheet.Add(r.number, cells, r.look); err != nil {
			return err
		}
	}
	return nil
}
