package xlsx_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

type sheets = map[string][][]any

// edited returns a workbook after some change to it.
func edited(t testing.TB, content sheets, edit func(*excelize.File) error) string {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(workbookOf(t, content)))
	if err != nil {
		t.Fatal(err)
	}
	var data bytes.Buffer
	if err := errors.Join(edit(file), file.Write(&data)); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func march(day, hour int) formatted {
	return formatted{time.Date(2027, 3, day, hour, 0, 0, 0, time.UTC), "dd/mm/yyyy h:mm"}
}

func primaveraWorkbook() sheets {
	return sheets{
		"TASK": {
			{"task_code", "status_code", "wbs_id", "task_name", "start_date", "end_date", "resource_list", "delete_record_flag"},
			{"Activity ID", "Activity Status", "WBS Code", "Activity Name", "(*)Start", "(*)Finish", "(*)Resources", "Delete This Row"},
			{"A1", "Not Started", "J.1", "Dig", march(1, 8), march(2, 17), "Labourer, Sand"},
			{"A2", "Not Started", "J.1.1", "Pour", march(2, 8), march(5, 17), "Labourer, Pump"},
		},
		"TASKPRED": {
			{"pred_task_id", "task_id", "pred_type", "PREDTASK__status_code", "TASK__task_name", "pred_proj_id", "lag_hr_cnt", "delete_record_flag"},
			{
				"Predecessor", "Successor", "Relationship Type", "(*)Predecessor Activity Status", "(*)Successor Activity Name",
				"(*)Predecessor Project", "Lag(h)", "Delete This Row",
			},
			{"A1", "A2", "SS", "Not Started", "Pour", "J", 8},
		},
		"RSRC": {
			{"rsrc_short_name", "rsrc_name", "rsrc_type", "def_qty_per_hr", "max_qty_per_hr"},
			{"Resource ID", "Resource Name", "(*)Resource Type", "Default Units / Time", "Max Units/Time"},
			{"LAB", "Labourer", "Labor", "8h/d", "40h/d"}, {"PMP", "Pump", "Nonlabor", "8h/d", "8/d"}, {"SND", "Sand", "Material"},
		},
		"TASKRSRC": {
			{"rsrc_id", "task_id", "TASK__status_code", "role_id", "rsrc_type", "target_qty_per_hr", "target_qty"},
			{
				"Resource ID", "Activity ID", "(*)Activity Status", "Role ID", "(*)Resource Type", "(*)Budgeted Units / Time(h/d)", "Budgeted Units(h)",
			},
			{"LAB", "A1", "Not Started", "", "Labor", 24, 48}, {"SND", "A1", "Not Started", "", "Material", 5, 10},
			{"LAB", "A2", "Not Started", "", "Labor", "", 64}, {"PMP", "A2", "Not Started", "", "Nonlabor"},
		},
		"USERDATA": {{"user_data"}, {"UserSettings Do Not Edit"}, {"DurationQtyType=QT_Hour\nDateFormat=dd/mm/yyyy"}},
	}
}

func ghentWorkbook() sheets {
	agenda := [][]any{{"Working hours", "", "", "Working days", "", "", "Holidays"}}
	mark := func(yes bool) string { return map[bool]string{true: "Yes", false: "No"}[yes] }
	for hour := range 24 {
		row := []any{time.Date(0, 1, 1, hour, 0, 0, 0, time.UTC).Format("15:04"), mark(hour >= 7 && hour < 17)}
		if hour < 7 {
			row = append(row, "", time.Weekday((hour+1)%7).String(), mark(hour < 6))
		}
		agenda = append(agenda, row)
	}
	agenda[1] = append(agenda[1], "", march(2, 0))
	return sheets{
		"Baseline Schedule": {
			{"General", "", "", "Relations", "", "Baseline"},
			{
				"ID", "Name", "WBS", "Predecessors", "Successors", "Baseline Start", "Baseline End", "Duration", "Resource Demand", "Resource Cost",
				"Cost/Hour",
			},
			{0, "House", "1", "", "", march(1, 7), march(6, 12), "4d 5h"},
			{1, "Dig", "1.1", "", "FS2+1d", march(1, 7), march(3, 17), "2d", "crew[2,00 #4];fuel[9,00F #∞]", 10, 2},
			{2, "Pour", "1.2", "1FS+1d", "", march(5, 7), march(6, 12), "1d 5h", "crew", 10, 2},
		},
		"Resources": {
			{"General"}, {"ID", "Name", "Type", "Availability", "Cost/Use", "Cost/Unit", "Assigned To", "Total Cost"},
			{1, "crew", "Renewable", "4,00 #4", 0, 30, "1[2,00 #4];2;", 9}, {2, "fuel", "Consumable", "Inf"},
		},
		"Risk Analysis": {
			{"General"}, {"ID", "Name", "Duration", "Description", "Optimistic", "Most Probable", "Pessimistic"},
			{0, "House", "45h"}, {1, "Dig", "20h", "manual - absolute", 10, 15, 18}, {2, "Pour", "15h", "standard - skewed left", 80, 110, 120},
		},
		"Agenda": agenda,
		"TP1": {
			{
				"ID", "Name", "Baseline Start", "Baseline End", "Duration", "Resource Demand", "Actual Start", "Remaining Duration",
				"Percentage Completed",
			}, {1, "Dig"},
		},
	}
}

func layoutCases(t testing.TB) []readtest.Case {
	phases := sheets{"T": {{"Name", "Duration", "Predecessors"}, {"Works", 5}, {"Dig", 2}, {"Pour", 3, 2}, {"Frame", 1, 1}}}
	const nested = "day 2:2 3:3 4:1 2>3 2>4 3>4"
	tasks := [][]any{{"ID", "Name", "Duration"}, {1, "Dig", 2}, {2, "Pour", 3}}
	return []readtest.Case{
		{
			Name: "Primavera", File: workbookOf(t, primaveraWorkbook()),
			Want: "hour A1:16,Labourer*3 A2:32,Labourer*2,Pump*1 A1>A2/SS8 Labourer=5 Pump=1",
		},
		{Name: "Ghent", File: workbookOf(t, ghentWorkbook()), Want: "day 1:2+0,crew*2 2:1.5+0.3,crew*1 1>2/FS1 crew=4 !ignored-sheet"},
		{Name: "MS Project", Want: "day 1:2,Crew*2 2:3,Crew*0.5 1>2 Crew=3", File: workbookOf(t, sheets{
			"Task_Table": {
				{"ID", "Active", "Task Mode", "Name", "Duration", "Predecessors", "Outline Level"},
				{1, "Yes", "Auto Scheduled", "Dig", "2 days", "", 1}, {2, "Yes", "", "Pour", "3 days", 1, 1},
			},
			"Resource_Table": {{"ID", "Name", "Initials", "Type", "Max Units", "Standard Rate"}, {1, "Crew", "C", "Work", "300%", "$5/h"}},
			"Assignment_Table": {
				{"Task Name", "Resource Name", "% Work Complete", "Work", "Units"}, {"Dig", "Crew", 0, "32h", "200%"},
				{"Pour", "Crew", 0, "12h", "50%"},
			},
		})},
		{Name: "row groups", Want: nested, File: edited(t, phases, func(f *excelize.File) error {
			return errors.Join(f.SetRowOutlineLevel("T", 3, 1), f.SetRowOutlineLevel("T", 4, 1))
		})},
		{Name: "group below a task", Want: "day 1:5 2:2 3:3 4:1 2>3 1>4 !possible-summary", File: edited(t, phases, func(f *excelize.File) error {
			return f.SetRowOutlineLevel("T", 3, 1)
		})},
		{Name: "cell indent", Want: nested, File: edited(t, phases, func(f *excelize.File) error {
			style, err := f.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
			return errors.Join(err, f.SetCellStyle("T", "A3", "A4", style))
		})},
		{Name: "merged task", Want: "day 1:2,Crane*1,Crew*1 2:1 1>2 Crew=1 Crane=1 !assumed-capacity",
			File: edited(t, sheets{"T": {{"Name", "Duration", "Resource", "After"}, {"Lift", 2, "Crew"}, {"", "", "Crane"}, {"Fix", 1, "", "Lift"}}},
				func(f *excelize.File) error {
					return errors.Join(f.MergeCell("T", "A2", "A3"), f.MergeCell("T", "B2", "B3"))
				})},
		{Name: "header of two rows", Want: "day 1:2,Fitters*3,Welders*1 Fitters=3 Welders=1 !assumed-capacity !assumed-demand",
			File: edited(t, sheets{"T": {{"ID", "Duration", "Resources"}, {"", "", "Fitters", "Welders"}, {1, 2, 3, 1}}},
				func(f *excelize.File) error {
					return errors.Join(f.MergeCell("T", "A1", "A2"), f.MergeCell("T", "B1", "B2"), f.MergeCell("T", "C1", "D1"))
				})},
		{Name: "hidden sheet", Want: "day 1:2 2:3 !ignored-sheet", File: edited(t, sheets{"T": tasks, "Links": {{"From", "To"}, {1, 2}}},
			func(f *excelize.File) error { return f.SetSheetVisible("Links", false) })},
		{
			Name: "sheet of links", Want: "day 1:2 2:3 1>2",
			File: workbookOf(t, sheets{"T": tasks, "Logic": {{"Task", "Depends on"}, {"Pour", "Dig"}}}),
		},
		{Name: "sheet of overruns", Want: "day 1:2 2:3+2", File: workbookOf(t, sheets{"T": tasks, "Risks": {{"ID", "Worst case"}, {2, 5}}})},
		{
			Name: "register of risks", Want: "day 1:2 2:3 !ignored-sheet",
			File: workbookOf(t, sheets{"T": tasks, "Risks": {{"ID", "Risk", "Worst case"}, {1, "Rain", 5000}}}),
		},
		{Name: "labels and text", Want: "day 1:1.5 2:0.5 3:5 1>2", File: workbookOf(t, sheets{"T": {
			{"ID", "Duration", "Predecessors"}, {formatted{1, "0.00"}, formatted{1.5, `[Blue]0.0\ "days";-0`}},
			{2, formatted{4, `General" h"`}, "1.00"}, {3, formatted{5, "d-mmm"}},
		}})},
	}
}

func TestReadLayouts(t *testing.T) { readtest.Check(t, "plan", layoutCases(t)) }

func TestReadingNamesTheSheets(t *testing.T) {
	p, err := anchorplan.Read(strings.NewReader(workbookOf(t, primaveraWorkbook())), "plan.xlsx", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"2 tasks, 1 link, 2 resources, 1 calendar\n", "of sheet TASK;", "sheet TASKPRED as links", "sheet RSRC as resources",
		"sheet TASKRSRC as assignments",
	} {
		if !strings.Contains(p.Reading, want) {
			t.Errorf("%q lacks %q", p.Reading, want)
		}
	}
}

func FuzzReadWorkbook(f *testing.F) {
	readtest.Fuzz(f, slices.Concat(workbookCases(f), layoutCases(f)))
}
