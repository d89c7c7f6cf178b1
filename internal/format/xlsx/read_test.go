package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

var fromMarch = project.ReadOptions{StartDate: "2027-03-01"}

// A formatted cell has a number format.
type formatted struct {
	value  any
	format string
}

func workbookOf(t testing.TB, sheets map[string][][]any) string {
	t.Helper()
	file := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for name, rows := range sheets {
		_, err := file.NewSheet(name)
		must(err)
		for y, row := range rows {
			for x, value := range row {
				cell := fmt.Sprintf("%c%d", 'A'+x, y+1)
				if text, ok := value.(string); ok && strings.HasPrefix(text, "=") {
					must(file.SetCellFormula(name, cell, text[1:]))
				} else if f, ok := value.(formatted); ok {
					style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &f.format})
					must(err)
					must(file.SetCellValue(name, cell, f.value))
					must(file.SetCellStyle(name, cell, cell, style))
				} else {
					must(file.SetCellValue(name, cell, value))
				}
			}
		}
	}
	data, err := file.WriteToBuffer()
	must(err)
	return data.String()
}

func zipOf(t testing.TB, content string, statedSize uint64) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, err := archive.CreateRaw(&zip.FileHeader{
		Name: "xl/workbook.xml", CompressedSize64: uint64(len(content)), UncompressedSize64: statedSize,
	})
	if err == nil {
		_, err = part.Write([]byte(content))
	}
	if err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	return data.String()
}

func workbookCases(t testing.TB) []readtest.Case {
	header := []any{"ID", "Duration", "Deviation", "Due", "Resources"}
	two := workbookOf(t, map[string][][]any{"Plan A": {header, {1, 1}}, "Plan B": {{"ID", "Duration"}, {2, 2}}})
	return []readtest.Case{
		{Name: "formats", Opts: fromMarch, Want: "day 007:2.5+0.5,due5,Crew*2 8:0.5+0.25 Crew=3.5", File: workbookOf(t, map[string][][]any{
			"Resources": {{"Resource Name", "Type", "Max. Units"}, {"Crew", "Work", formatted{3.5, "0%"}}, {"Sand", "Material"}},
			"Tasks": {{"Title"}, header,
				{
					formatted{7, "000"}, formatted{2.5, "0"}, formatted{0.2, "0%"}, formatted{time.Date(2027, 3, 5, 0, 0, 0, 0, time.UTC), "mm/dd/yy"},
					"Crew[2], Sand",
				},
				{8, formatted{4.0 / 24, "[h]:mm"}, formatted{2, `0 "hrs"`}}},
		})},
		{Name: "two sheets", File: two, Want: "day 1:1 !ignored-sheet"},
		{Name: "chosen sheet", File: two, Opts: project.ReadOptions{Project: "plan b"}, Want: "day 2:2"},
		{
			Name: "formula", File: workbookOf(t, map[string][][]any{"T": {header, {1, 2, "=B2/2"}}}),
			Want: "error: sheet T, row 2: task 1: column \"Deviation\": \"#formula never computed",
		},
		{Name: "large", File: zipOf(t, "x", limits.UnzippedBytes+1), Want: "error: unzips to more than the limit"},
		{Name: "deep", File: zipOf(t, strings.Repeat("<a>", 200), 600), Want: "error: nested deeper than the limit"},
	}
}

func TestReadWorkbooks(t *testing.T) { readtest.Check(t, "plan", workbookCases(t)) }
