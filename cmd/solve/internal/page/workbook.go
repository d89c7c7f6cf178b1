package page

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/format/xlsx"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// A sheet is a table of text for a planner to fill in or to change.
type sheet struct {
	name    string
	columns []column
	rows    [][]string
}

// A column has a hint, which a spreadsheet shows beside each of its cells.
type column struct {
	title string
	width float64
	hint  string
}

func workbook(sheets []sheet) ([]byte, error) {
	if len(sheets) == 0 {
		return nil, errors.New("a workbook needs a sheet")
	}
	book := excelize.NewFile()
	defer book.Close()
	if err := book.SetSheetName("Sheet1", sheets[0].name); err != nil {
		return nil, err
	}
	for _, s := range sheets {
		if err := s.addHeader(book); err != nil {
			return nil, err
		}
		if err := s.addRows(book); err != nil {
			return nil, err
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

func letter(column int) string { return string(rune('A' + column)) }

func (s sheet) addHeader(book *excelize.File) error {
	_, errSheet := book.NewSheet(s.name)
	heading, errStyle := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"0D2440"}},
	})
	errPanes := book.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	faults := []error{errSheet, errStyle, errPanes}
	for k, c := range s.columns {
		top := letter(k) + "1"
		hint := excelize.NewDataValidation(true)
		hint.Sqref = fmt.Sprintf("%s2:%[1]s2000", letter(k))
		hint.SetInput(c.title, c.hint)
		faults = append(faults, book.SetCellStr(s.name, top, c.title))
		faults = append(faults, book.SetCellStyle(s.name, top, top, heading))
		faults = append(faults, book.SetColWidth(s.name, letter(k), letter(k), c.width))
		faults = append(faults, book.AddDataValidation(s.name, hint))
	}
	return errors.Join(faults...)
}

func (s sheet) addRows(book *excelize.File) error {
	for r, row := range s.rows {
		for k, text := range row {
			if utf8.RuneCountInString(text) > excelize.TotalCellChars { // excelize would cut it short
				return fmt.Errorf("%.40q… is longer than the %d characters that a cell holds; choose fewer tasks at a time",
					text, excelize.TotalCellChars)
			}
			if err := book.SetCellStr(s.name, fmt.Sprint(letter(k), r+2), text); err != nil {
				return err
			}
		}
	}
	return nil
}

// rowsOf returns, by name, the rows below the header in those of the sheets that a small workbook has. Each has a cell for every column.
func rowsOf(data []byte, sheets ...sheet) map[string][][]string {
	if len(data) > limits.UnzippedFreely {
		return nil
	}
	if _, err := xlsx.Read(data); err != nil { // it applies the limits, which excelize does not
		return nil
	}
	inMemory := excelize.Options{UnzipSizeLimit: limits.UnzippedFreely, UnzipXMLSizeLimit: limits.UnzippedFreely, RawCellValue: true}
	book, err := excelize.OpenReader(bytes.NewReader(data), inMemory)
	if err != nil {
		return nil
	}
	defer book.Close()
	found := map[string][][]string{}
	for _, s := range sheets {
		rows, _ := book.GetRows(s.name) // a missing sheet has none
		for _, row := range rows[min(1, len(rows)):] {
			cells := make([]string, len(s.columns))
			copy(cells, row)
			found[s.name] = append(found[s.name], cells)
		}
	}
	return found
}
