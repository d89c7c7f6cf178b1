package page

import (
	"errors"
	"net/http"

	"github.com/xuri/excelize/v2"
)

// A blankColumn has a hint, which a spreadsheet shows beside each of its cells.
type blankColumn struct {
	title string
	width float64
	hint  string
}

func serveBlankWorkbook(w http.ResponseWriter, _ *http.Request) {
	data, err := blankWorkbook()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	attach(w, file{"project.xlsx", data})
}

// blankWorkbook has the columns of a first project, and no rows.
func blankWorkbook() ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	errRename := book.SetSheetName("Sheet1", "Tasks")
	errTasks := addBlankSheet(book, "Tasks", []blankColumn{
		{"ID", 10, "A short code of your choice, such as 1 or A10."},
		{"Name", 44, "What is to be done."},
		{"Duration", 12, "How long it should take, such as 5d or 4h. A bare number is in days."},
		{"Worst case", 12, "The longest that you believe it can take. You may leave it empty."},
		{"Predecessors", 22, "The IDs of the tasks that come first, such as 3;5. A link may have a type and a lag: 4SS+2d."},
		{"Resources", 32, "What it holds while it runs, such as Fitter[2], Crane."},
	})
	errResources := addBlankSheet(book, "Resources", []blankColumn{
		{"Resource", 28, "Its name, as on the sheet Tasks."},
		{"Capacity", 12, "How many there are."},
	})
	if err := errors.Join(errRename, errTasks, errResources); err != nil {
		return nil, err
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

func addBlankSheet(book *excelize.File, sheet string, columns []blankColumn) error {
	_, errSheet := book.NewSheet(sheet)
	heading, errStyle := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"0D2440"}},
	})
	errPanes := book.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	faults := []error{errSheet, errStyle, errPanes}
	for k, column := range columns {
		letter := string(rune('A' + k))
		hint := excelize.NewDataValidation(true)
		hint.Sqref = letter + "2:" + letter + "2000"
		hint.SetInput(column.title, column.hint)
		faults = append(faults, book.SetCellStr(sheet, letter+"1", column.title))
		faults = append(faults, book.SetCellStyle(sheet, letter+"1", letter+"1", heading))
		faults = append(faults, book.SetColWidth(sheet, letter, letter, column.width))
		faults = append(faults, book.AddDataValidation(sheet, hint))
	}
	return errors.Join(faults...)
}
