package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const planSheet = "Plan"

type styles struct{ header, text, date, moment, share int }

// Write writes the plan as a workbook: one sheet with a row for each task, and
// the layout's other pages. Text is stored as text, never as a formula.
// runs steers the simulation behind its odds.
func Write(w io.Writer, p *project.Project, plan *project.Plan, runs simulate.Options) error {
	layout, err := table.NewLayout(p, plan)
	if err != nil {
		return err
	}
	layout.AlignClocks()
	if err := layout.WithOdds(runs); err != nil {
		return err
	}
	file := excelize.NewFile()
	defer file.Close()
	const textFormat = 49 // stays text when the cell is edited
	var st styles
	var errs [6]error
	st.header, errs[0] = file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}, NumFmt: textFormat})
	st.text, errs[1] = file.NewStyle(&excelize.Style{NumFmt: textFormat})
	st.date, errs[2] = file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	st.moment, errs[3] = file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")})
	st.share, errs[4] = file.NewStyle(&excelize.Style{CustomNumFmt: new("0.0%")})
	errs[5] = file.SetSheetName(file.GetSheetName(0), planSheet)
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	for _, page := range layout.Pages() {
		if err := writePage(file, page, st); err != nil {
			return err
		}
	}
	if err := writeTasks(file, p, layout.Tasks(), st); err != nil {
		return err
	}
	return file.Write(w)
}

func writeTasks(file *excelize.File, p *project.Project, columns []table.Column, st styles) error {
	if len(p.Carried) > 0 { // so that each contractor's rows are a click away
		corner, err := excelize.CoordinatesToCellName(len(columns), len(p.Tasks)+1)
		err = cmp.Or(err, file.AutoFilter(planSheet, "A1:"+corner, nil))
		if err != nil {
			return err
		}
	}
	out, err := file.NewStreamWriter(planSheet)
	if err != nil {
		return err
	}
	cells := make([]any, len(columns))
	for k, c := range columns {
		width := utf8.RuneCountInString(c.Title)
		for j := range min(len(p.Tasks), 200) {
			width = max(width, utf8.RuneCountInString(c.Cell(j).Text))
		}
		cells[k] = excelize.Cell{StyleID: st.header, Value: c.Title}
		err = errors.Join(err, out.SetColWidth(k+1, k+1, float64(min(width, 50)+2)))
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 2, YSplit: 1, TopLeftCell: "C2", ActivePane: "bottomRight"}
	if err := errors.Join(err, out.SetPanes(frozen), out.SetRow("A1", cells)); err != nil {
		return err
	}
	for j := range p.Tasks {
		for k, c := range columns {
			cell := c.Cell(j)
			cells[k] = st.cell(cell)
			if utf8.RuneCountInString(cell.Text) > excelize.TotalCellChars {
				return fmt.Errorf("task %.80s: column %q is too long for a cell of a workbook; write .csv", p.Tasks[j].Label(), c.Title)
			}
		}
		if err := out.SetRow("A"+strconv.Itoa(j+2), cells); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (st styles) cell(c table.Cell) any {
	if c.Text == "" {
		return nil
	}
	switch number, err := strconv.ParseFloat(c.Text, 64); {
	case c.Kind == table.Heading:
		return excelize.Cell{StyleID: st.header, Value: c.Text}
	case err == nil && c.Kind == table.Number:
		return number
	case err == nil && c.Kind == table.Share:
		return excelize.Cell{StyleID: st.share, Value: number}
	}
	if c.Kind == table.Date {
		if date, hasClock, err := worktime.ParseMoment(c.Text); err == nil && hasClock {
			return excelize.Cell{StyleID: st.moment, Value: date}
		} else if err == nil {
			return excelize.Cell{StyleID: st.date, Value: date}
		}
	}
	return excelize.Cell{StyleID: st.text, Value: c.Text}
}

func writePage(file *excelize.File, page table.Page, st styles) error {
	if _, err := file.NewSheet(page.Name); err != nil {
		return err
	}
	out, err := file.NewStreamWriter(page.Name)
	if err != nil {
		return err
	}
	widest := slices.MaxFunc(page.Rows, func(a, b []table.Cell) int { return len(a) - len(b) })
	err = out.SetColWidth(1, len(widest), 28)
	for k, row := range page.Rows {
		cells := make([]any, len(row))
		for at, c := range row {
			cells[at] = st.cell(c)
			if k == 0 && page.Header {
				cells[at] = excelize.Cell{StyleID: st.header, Value: c.Text}
			}
		}
		err = errors.Join(err, out.SetRow("A"+strconv.Itoa(k+1), cells))
	}
	return errors.Join(err, out.Flush())
}
