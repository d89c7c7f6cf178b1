package table

import (
	"bytes"
	"encoding/csv"
	"io"
	"unicode"

	"github.com/anchorplan/anchorplan/project"
)

// WriteCSV writes the plan with one row for each task. Text that a spreadsheet
// would take for a formula gets an apostrophe in front, and a file that is not
// plain ASCII gets the byte-order mark by which Excel knows UTF-8.
func WriteCSV(w io.Writer, p *project.Project, plan *project.Plan) error {
	layout, err := NewLayout(p, plan)
	if err != nil {
		return err
	}
	columns := layout.Tasks()
	var text bytes.Buffer
	out := csv.NewWriter(&text)
	record := make([]string, len(columns))
	for j := -1; j < len(p.Tasks); j++ {
		for k, c := range columns {
			cell := Cell{Text, c.Title}
			if j >= 0 {
				cell = c.Cell(j)
			}
			record[k] = cell.Text
			if cell.Kind == Text && looksLikeFormula(cell.Text) {
				record[k] = "'" + cell.Text
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	if bytes.ContainsFunc(text.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err = text.WriteTo(w)
	return err
}
