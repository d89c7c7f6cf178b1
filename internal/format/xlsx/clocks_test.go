package xlsx_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/format/xlsx"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

func TestClockTimesInCells(t *testing.T) {
	const firstOfMarch = 46447
	moment := func(days float64) formatted { return formatted{firstOfMarch + days, "yyyy-mm-dd hh:mm"} }
	day := formatted{firstOfMarch, "yyyy-mm-dd"}
	clock := func(hours float64) formatted { return formatted{hours / 24, "h:mm AM/PM"} }
	header := []any{"ID", "Start", "Finish"}
	readtest.Check(t, "plan.xlsx", []readtest.Case{
		{
			Name: "midnight beside other times", Opts: project.ReadOptions{Workdays: "all 00:00-24:00"}, Want: "day 1:0.25",
			File: workbookOf(t, map[string][][]any{"Sheet1": {header, {1, moment(0.75), moment(1)}}}),
		},
		{Name: "only midnights", Want: "day 1:2", File: workbookOf(t, map[string][][]any{"Sheet1": {header, {1, moment(0), moment(1)}}})},
		{
			Name: "columns of times", Opts: project.ReadOptions{Workdays: "all 00:00-24:00"}, Want: "day 1:0.5",
			File: workbookOf(t, map[string][][]any{"Sheet1": {
				{"ID", "Start date", "Start time", "Finish time"}, {1, day, clock(18), clock(6)},
			}}),
		},
	})
}

func TestGhentHolidaysAreNumbers(t *testing.T) {
	agenda := [][]any{{"Working Hours", "", "", "Working Days", "", "", "Holidays"}}
	holidays := []any{20320270000, formatted{150320270800, "dd/mm/yyyy"}}
	for k := range 24 {
		row := []any{fmt.Sprintf("%d:00 - %d:00", k, k+1), k >= 8 && k < 16, "", "", k < 5, "", ""}
		if k < len(holidays) {
			row[6] = holidays[k]
		}
		agenda = append(agenda, row)
	}
	file := workbookOf(t, map[string][][]any{"Baseline Schedule": {{"ID", "Duration"}, {1, "20d"}}, "Agenda": agenda})
	p, err := anchorplan.Read(strings.NewReader(file), "plan.xlsx", fromMarch)
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"2027-03-02", "2027-03-15"}; !slices.Equal(p.Calendar.Holidays, want) {
		t.Errorf("the holidays are %v, want %v", p.Calendar.Holidays, want)
	}
}

func TestAFinishAtMidnightIsWrittenAsThatInstant(t *testing.T) {
	opts := project.ReadOptions{StartDate: "2027-04-15T20:00", Workdays: "all 00:00-24:00"}
	p, err := anchorplan.ReadFile("../table/testdata/midnight.csv", opts)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Workers: 1})
	var data bytes.Buffer
	err = errors.Join(err, xlsx.Write(&data, p, plan, simulate.Options{}))
	if err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(bytes.NewReader(data.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := file.GetRows("Plan")
	if got := rows[1][3] + ", " + rows[2][2]; got != "2027-04-16 00:00, 2027-04-16 00:00" {
		t.Errorf("task 1 ends and task 2 starts on %s", got)
	}
	again, err := anchorplan.Read(&data, "plan.xlsx", project.ReadOptions{})
	if err != nil || again.Tasks[0].StoredFinish.Format(time.DateTime) != "2027-04-16 00:00:00" {
		t.Errorf("read again: %v, %v", again, err)
	}
}
