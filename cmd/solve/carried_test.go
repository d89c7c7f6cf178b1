package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// hoursSheet moves the test to a folder with a table in hours that ends on a milestone, and with
// the plans that the first release made for it.
func hoursSheet(t *testing.T) {
	t.Helper()
	workspace(t)
	for _, name := range []string{"hours.csv", "dated.json", "undated.json"} {
		put(t, name, get(t, filepath.Join(moduleRoot, "testdata", "earlier", name)))
	}
}

func readFile(t *testing.T, path string) *project.Project {
	t.Helper()
	p, err := anchorplan.ReadFile(path, project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSheetInHoursStaysInHours(t *testing.T) {
	hoursSheet(t)
	for _, flags := range []string{"", "--start-date 2027-03-01"} {
		wantText(t, solve(t, exitOK, "hours.csv -o plan.json "+flags).out, "35 hours")
		wantEqual(t, "finish", decode[anchorplan.Repair](t,
			solve(t, exitOK, "replay hours.csv plan.json --late C=10 --json").out).Makespan.String(), "44")
	}
}

func TestStoredPlansKeepTheirUnitAndWeights(t *testing.T) {
	hoursSheet(t)
	for _, plan := range []string{"dated.json", "undated.json"} {
		wantText(t, solve(t, exitOK, "verify hours.csv "+plan).out, "4.375 days", "4 of 4")
		solve(t, exitOK, "replay hours.csv --late A=1 -o r.html -o r.csv "+plan)
		solve(t, exitOK, "simulate hours.csv --runs 10 "+plan)
		solve(t, exitOK, "hours.csv --start "+plan)
		wantText(t, solve(t, exitOK, "replan hours.csv "+plan).out, "4 of 4 kept", "35 hours")
	}
	stored := decode[project.Plan](t, get(t, "undated.json"))
	if err := anchorplan.Verify(readFile(t, "hours.csv"), &stored); err != nil {
		t.Error(err)
	}
}

func TestClosingMilestoneIsNotHeldBack(t *testing.T) {
	workspace(t)
	for rows, want := range map[string]string{
		"2,0,1,":                  "10 1", // nominal finish and guaranteed weight
		"2,0,1,\n3,0,2,":          "10 1",
		"2,0,1,4":                 "15 5",
		"2,0,1,\n3,20,,":          "20 3", // it ends a branch, and not the project
		"2,0,1,\n3,20,,\n4,0,3,0": "20 3",
	} {
		put(t, "p.csv", "ID,Duration,Predecessors,Weight\n1,10,,\n"+rows+"\n")
		plan := planOf(t, "p.csv")
		wantEqual(t, rows, fmt.Sprint(plan.BaselineMakespan, plan.Objective), want)
	}
}

func TestColumnsAndPhasesAreCarried(t *testing.T) {
	workspace(t)
	put(t, "p.csv", `ID,Name,Outline Level,Duration,Predecessors,Floor,Contractor,Foreman,Cost
1,Shell,1,,,,Acme,,
2,Walls,2,3,,1,,Ann,100
3,Roof,2,2,2,2,Bolt,,50
4,Paint,1,1,3,2,,Ben,10
`)
	const carried = "[{Floor map[2:1 3:2 4:2]} {Contractor map[2:Acme 3:Bolt]} {Foreman map[2:Ann 4:Ben]}]"
	warnings := solve(t, exitOK, "p.csv -q -o plan.csv -o plan.xlsx -o plan.html").err
	wantEqual(t, "columns warned of",
		fmt.Sprint(strings.Contains(warnings, "Foreman"), strings.Contains(warnings, "Contractor")), "true false")
	wantText(t, get(t, "plan.html"), `"phases":[{"name":"Shell","parent":-1}]`,
		`{"title":"Contractor","values":["","Acme","Bolt"],"filter":true}`)
	for _, path := range []string{"p.csv", "plan.csv", "plan.xlsx"} {
		p := readFile(t, path)
		wantEqual(t, path, fmt.Sprint(p.Carried, p.Tasks[1].Phases, p.Tasks[2].Phases, p.Resources), carried+" [Shell] [] []")
	}
	book, err := excelize.OpenFile("plan.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	wantText(t, fmt.Sprint(book.GetDefinedName()), "_FilterDatabase")
}

// A title from another tool may be one that means something in a table.
func TestCarriedColumnsAreNotReadBackAsData(t *testing.T) {
	workspace(t)
	p := readFile(t, "pump.json")
	plan := planOf(t, "pump.json")
	for _, title := range []string{"Duration", "Resources", "Bill No.", "crew", "Status"} {
		p.Carried = append(p.Carried, project.Column{Title: title, Values: map[string]string{"A": "7"}})
	}
	var table strings.Builder
	if err := anchorplan.WritePlan(&table, p, &plan, anchorplan.WriteOptions{Format: "csv"}); err != nil {
		t.Fatal(err)
	}
	put(t, "plan.csv", table.String())
	again := readFile(t, "plan.csv")
	wantEqual(t, "read back", fmt.Sprint(len(again.Carried), len(again.Resources), again.Tasks[0].Duration, again.Warnings), "5 1 4 []")
}

func TestPrimaveraAndProjectCarryTheirGroups(t *testing.T) {
	workspace(t)
	put(t, "p.xer", strings.ReplaceAll(`ERMHDR|8
%T|PROJECT
%F|proj_id|proj_short_name
%R|1|P
%T|PROJWBS
%F|wbs_id|parent_wbs_id|proj_id|proj_node_flag|wbs_name
%R|1||1|Y|All
%R|2|1|1|N|Shell
%R|3|2|1|N|Roof
%T|ACTVTYPE
%F|actv_code_type_id|actv_code_type
%R|5|Trade
%T|ACTVCODE
%F|actv_code_id|actv_code_name
%R|6|Steel
%T|TASK
%F|task_id|proj_id|wbs_id|task_code|target_drtn_hr_cnt
%R|9|1|3|A|8
%T|TASKACTV
%F|task_id|actv_code_type_id|actv_code_id
%R|9|5|6
%E
`, "|", "\t"))
	put(t, "p6.xml", `<APIBusinessObjects><ActivityCodeType><ObjectId>5</ObjectId><Name>Trade</Name></ActivityCodeType>
<ActivityCode><ObjectId>6</ObjectId><CodeValue>Steel</CodeValue></ActivityCode><Project><ObjectId>1</ObjectId><Id>P</Id>
<WBS><ObjectId>2</ObjectId><Name>Shell</Name></WBS><WBS><ObjectId>3</ObjectId><ParentObjectId>2</ParentObjectId><Name>Roof</Name></WBS>
<Activity><ObjectId>9</ObjectId><Id>A</Id><WBSObjectId>3</WBSObjectId><PlannedDuration>8</PlannedDuration>
<Code><TypeObjectId>5</TypeObjectId><ValueObjectId>6</ValueObjectId></Code></Activity></Project></APIBusinessObjects>`)
	put(t, "ms.xml", `<Project xmlns="http://schemas.microsoft.com/project"><ExtendedAttributes><ExtendedAttribute>
<FieldID>188743731</FieldID><FieldName>Text1</FieldName><Alias>Trade</Alias></ExtendedAttribute></ExtendedAttributes><Tasks>
<Task><UID>1</UID><ID>1</ID><Name>Shell</Name><OutlineLevel>1</OutlineLevel></Task>
<Task><UID>2</UID><ID>2</ID><Name>Roof</Name><OutlineLevel>2</OutlineLevel></Task>
<Task><UID>3</UID><ID>3</ID><OutlineLevel>3</OutlineLevel><Duration>PT8H0M0S</Duration>
<ExtendedAttribute><FieldID>188743731</FieldID><Value>Steel</Value></ExtendedAttribute></Task></Tasks></Project>`)
	for _, path := range []string{"p.xer", "p6.xml", "ms.xml"} {
		p := readFile(t, path)
		wantEqual(t, path, fmt.Sprint(p.Tasks[0].Phases, p.Carried), "[Shell Roof] [{Trade map["+p.Tasks[0].ID+":Steel]}]")
	}
}
