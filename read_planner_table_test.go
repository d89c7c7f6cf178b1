package anchorplan

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

var fromMarch = project.ReadOptions{StartDate: "2027-03-01"}

const digAndPour = "day 1:2.5,Crew*2 2:10,Crane*1,Crew*1 1>2/SS1.5 Crew=2 Crane=1 !assumed-capacity"

var tableCases = []readCase{
	{name: "English", want: digAndPour, file: "ID,Task_Name,Duration,Predecessors,Resource_Names,Cost\n1,Dig,2d4h,,Crew[200%],90\n2,Pour,2 wks?,1SS+1.5 days,\"Crew, Crane\",80"},
	{name: "French", want: digAndPour, file: "N°;Nom de la tâche;Durée;Prédécesseurs;Noms ressources\n1;Dig;2,5 jours;;Crew[200%]\n2;Pour;2 sm;1DD+1,5 jr;\"Crew;Crane\"\n"},
	{name: "German", want: digAndPour, file: "Bauzeitenplan\r\n\r\nNr.\tVorgangsname\tDauer\tVorg\xe4nger\tRessourcennamen\r\n1\tDig\t2,5 Tage\t\tCrew[2]\r\n\t\t\t\t\r\n2\tPour\t2 Wochen\t1AA+12 Std.\tCrew;Crane\r\n"},
	{name: "Spanish", want: digAndPour, file: "sep=;\nNombre de tarea;Duración;Predecesoras;Nombres de los recursos\nDig;2,5 días;;Crew[200%], Cement[4,00 #8]\nPour;10 días;1CC+1,5 días;Crew,Crane\n"},
	{name: "named columns", want: "day a:3+1 b:1+0 a>b", file: "Key;Span;Upper;Needs\na;3;4;\nb;1;1;a\n", opts: withColumns("duration", "span", "worst-case", "Upper", "predecessors", "Needs")},
	{name: "hours", want: "hour A:30+10,dev ops*1 B:40+20 A>B dev ops=3", file: "taskID,task,predecessorTaskIDs,bestCaseHours,expectedHours,worstCaseHours,dev ops\nA,x,,20,30,40,1\nB,y,A,20,40,60,\ncapacity,,,,,,3"},
	{name: "hours with dates", want: "day 1:1.5", file: "name,Duration (h)\nDig,12", opts: fromMarch},
	{name: "minutes", want: "minute 1:480 2:20", file: "name,duration\nDig,1\nPour,20 min"},
	{name: "rounded", want: "minute 1:160 !rounded-time", file: "name,duration\nDig,0.333333333333"},
	{name: "long days", want: "day 1:0.5", file: "name,duration\nDig,5h", opts: project.ReadOptions{StartDate: "2027-03-01", Workdays: "mon-sat 07:00-17:00"}},
	{name: "three points", want: "day A:6+3 B:1 A>B", file: "Activity;Duration;Predecessor\nA;(3, 6, 9);-\nB;1;A\n"},
	{name: "lists", file: "id,duration,predecessors\n1,1,\n2,4,\n3,1,\"1FS-2d,2SF+50%\"\n4,1,1FS+2;2 3\n5,1,\"1FS+2,3\"",
		want: "day 1:1 2:4 3:1 4:1 5:1 1>3/FS-2 2>3/SF2 1>4/FS2 2>4 3>4 1>5/FS2 3>5"},
	{name: "ids like links", want: "day A-1:1 A:1 BOSS:1 C:1 A-1>C/SS0 BOSS>C A>C/FS-1", file: "id,duration,after\nA-1,1,\nA,1,\nBOSS,1,\nC,1,A-1SS; boss; A-1d"},
	{name: "successors and columns", want: "day a:1 b:1 c:1 a>c a>b/SS2", file: "id,duration,predecessor,link type,lag,successors\na,1,,,,c\nb,1,a,Start-to-Start,2,\nc,1"},
	{name: "elapsed", want: "day 1:2 2:1 1>2/FS40 !elapsed-duration !elapsed-lag", file: "name,duration,predecessors\nCure,2 edays,\nStrip,1,1FS+55ed"},
	{name: "elapsed nonstop", want: "day 1:2", file: "name,duration\nCure,2 edays", opts: project.ReadOptions{StartDate: "2027-03-01", Workdays: "all 00:00-24:00"}},
	{name: "outline", want: "day 1:1 3:2 4:3 5:1 1>3 1>4 3>5 4>5", file: "name,outline level,duration,predecessors\nA,1,1,\nPhase,1,3,1\nB,2,2,\nC,2,3,\nD,1,1,2"},
	{name: "indented", want: "day 2:2 3:1 2>3 !assumed-outline", file: "name,duration,predecessors\nPhase,2,\n   B,2,\n D,1,1"},
	{name: "WBS ids", want: "day 1.1:2 1.2:1 2:1 1.1>1.2 1.1>2/SS0", file: "wbs,name,duration,predecessors\n1,Phase,3,\n1.1,B b,2,\n1.2,C c,1,1.1\n2,D d,1,1SS"},
	{name: "parents", want: "day b:2 c:1 b>c", file: "id,parent,duration,predecessors\na,,,\nb,a,2,\nc,,1,a"},
	{name: "heading and total", want: "day 1:2 !ignored-row", file: "id,name,duration\n,Groundworks,\n1,Dig,2\n,Total,2"},
	{name: "resources below", want: "day 1:2,Crew*2 Crew=4", file: "id,duration,resources\n1,2,2 x crew\n\nResource,Capacity\nCrew,400%"},
	{name: "unread column", want: "day 1:2,Crew*1 Crew=1 !ignored-column !assumed-capacity", file: "id,duration,resources,Number1\n1,2,Crew,7"},
	{name: "columns that are no demands", want: "day 1:2,Crew*1 Crew=1 !ignored-column !assumed-capacity", file: "id,duration,Crew,Total Cost,Finish carpenters\n1,2,1,90,3"},
	{name: "listed demands", want: "day 1:2,Floor*3 Floor=3 !assumed-capacity", opts: withColumns("demands", "floor"), file: "id,duration,Lot,Floor\n1,2,1,3"},
	{name: "column set to none", want: "day 1:2", opts: withColumns("weight", "none"), file: "id,duration,Weight\n1,2,0.35"},
	{name: "dates", opts: fromMarch, want: "day 1:1,from11,due15 2:1,from3,due2.5 3:1,from11", file: "name,duration,release,due\nA a,1,16/03/2027,19 March 2027\nB b,1,04/03/2027,2.5\nC c,1,46462,"},
	{name: "constraint", want: "day 1:1 2:1,from5", file: "name,duration,start,constraint type,constraint date\nDig,1,Mon 3/15/27,As Soon As Possible,NA\nPour,1,Mon 3/22/27,Start No Earlier Than,Mon 3/22/27"},
	{name: "stored dates", want: "day 1:1 2:1 !stored-dates", file: "name,duration,start\nDig,1,2027-03-01\nPour,1,2027-03-08"},
	{name: "unclear start", want: "day 1:1 !no-start-date", file: "name,duration,start\nDig,1,03/01/2027"},
	{name: "progress", want: "day 1:0+0,w0 2:3,fixed 3:1 2>3", file: "name,duration,% complete,predecessors\nDig,1,100%,\nPour,4,25%,1\nCure,1,0%,2"},

	{name: "unclear date", opts: fromMarch, file: "name,duration,due\nDig,1,03/04/2027", want: "error: day or the month first"},
	{name: "date without calendar", file: "name,duration,due\nDig,1,2027-03-04", want: "error: row 2: task 1 (Dig): it has a date, but the project has no calendar"},
	{name: "week without start", opts: project.ReadOptions{Workdays: "mon-sat"}, file: "name,duration\nDig,1", want: "error: need --start-date"},
	{name: "unclear number", file: "name,duration\nDig,\"1,200\"", want: "error: decimal mark or a thousands mark"},
	{name: "unclear comma", file: "id;duration;predecessors\n1;1,5;\n2;1;\n3;1;1FS+1,2", want: "error: give the lag a unit"},
	{name: "shifted", file: "id,predecessors,duration,crew\nA,,1,\nB,,1,\nC,A,B,1", want: "error: row 4: task C: the columns are shifted"},
	{name: "shifted numbers", file: "id,predecessors,duration,crew\n1,,1,\n2,,1,\n3,1,2,5,", want: "error: row 4: task 3: the columns are shifted"},
	{name: "unquoted name", file: "id,name,duration\n1,Dig, then fill,2", want: "error: row 2: task 1 (Dig): the columns are shifted"},
	{name: "open quote", file: "id,name,duration\n1,\"Dig,2\n2,Fill,1", want: "error: row 2: a quotation mark is never closed"},
	{name: "unknown link", file: "id,duration,predecessors\nA,1,\nB,1,A-7", want: `error: row 3: task B: column "predecessors": unknown task in "A-7"`},
	{name: "cycle", file: "id,name,duration,predecessors\n1,Dig,1,2\n2,Fill,1,1", want: "error: 1 (Dig) -> 2 (Fill) -> 1 (Dig)"},
	{name: "link within summary", file: "name,outline level,duration,predecessors\nPhase,1,,\nDig,2,1,1", want: "error: one of the two is a summary of the other"},
	{name: "repeated id", file: "id,duration\nA,1\nA,2", want: "error: row 3: task A: the id is repeated (first at row 2)"},
	{name: "no duration", file: "id,name,duration\n1,Dig,", want: "error: row 2: task 1 (Dig): the duration is missing"},
	{name: "negative", file: "id,duration\n1,-2", want: "error: the duration is negative"},
	{name: "huge", file: "id,duration\n1,1e11", want: "error: too large"},
	{name: "bad demand", file: "id,duration,Crew\n1,2,1\n2,2,two", want: `error: row 3: task 2: column "Crew": "two" is not a number`},
	{name: "no durations", file: "id,name,span\n1,Dig,2", want: "error: --column duration=NAME"},
	{name: "two durations", file: "id,duration,Duration\n1,2,3", want: "error: both look like the duration"},
	{name: "unknown field", opts: withColumns("colour", "x"), file: "id,duration\n1,2", want: `error: there is no field "colour"`},
	{name: "no tasks", file: "id,duration\n", want: "error: no tasks"},
}

func TestReadTables(t *testing.T) { checkReadCases(t, "plan.csv", tableCases) }

func FuzzReadTable(f *testing.F) { fuzzReadCases(f, tableCases) }

func TestLargeSummariesAreLinkedThroughMilestones(t *testing.T) {
	const size = 2000
	var text strings.Builder
	text.WriteString("id,outline level,duration,predecessors\n")
	for phase, link := range []string{"", "P0FS+2"} {
		fmt.Fprintf(&text, "P%d,1,,%s\n", phase, link)
		for j := range size {
			fmt.Fprintf(&text, "T%d.%d,2,%d,\n", phase, j, 1+j%7)
		}
	}
	p, err := Read(strings.NewReader(text.String()), "plan.csv", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := Solve(t.Context(), p, Options{Problem: project.Adjustable, Budget: new(0), Method: BestRule})
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Links) != 2*size+1 || plan.Tasks[size].Start != 9*project.One || plan.BaselineMakespan != 16*project.One {
		t.Errorf("%d links, second phase from %v to %v", len(p.Links), plan.Tasks[size].Start, plan.BaselineMakespan)
	}
}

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
	part, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", CompressedSize64: uint64(len(content)), UncompressedSize64: statedSize})
	if err == nil {
		_, err = part.Write([]byte(content))
	}
	if err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	return data.String()
}

func workbookCases(t testing.TB) []readCase {
	header := []any{"ID", "Duration", "Deviation", "Due", "Resources"}
	two := workbookOf(t, map[string][][]any{"Plan A": {header, {1, 1}}, "Plan B": {{"ID", "Duration"}, {2, 2}}})
	return []readCase{
		{name: "formats", opts: fromMarch, want: "day 007:2.5+0.5,due5,Crew*2 8:0.5+0.25 Crew=3.5", file: workbookOf(t, map[string][][]any{
			"Resources": {{"Resource Name", "Type", "Max. Units"}, {"Crew", "Work", formatted{3.5, "0%"}}, {"Sand", "Material"}},
			"Tasks": {{"Title"}, header,
				{formatted{7, "000"}, formatted{2.5, "0"}, formatted{0.2, "0%"}, formatted{time.Date(2027, 3, 5, 0, 0, 0, 0, time.UTC), "mm/dd/yy"}, "Crew[2], Sand"},
				{8, formatted{4.0 / 24, "[h]:mm"}, formatted{2, `0 "hrs"`}}},
		})},
		{name: "two sheets", file: two, want: "day 1:1 !ignored-sheet"},
		{name: "chosen sheet", file: two, opts: project.ReadOptions{Project: "plan b"}, want: "day 2:2"},
		{name: "formula", file: workbookOf(t, map[string][][]any{"T": {header, {1, 2, "=B2/2"}}}), want: "error: sheet T, row 2: task 1: column \"Deviation\": \"#formula never computed"},
		{name: "large", file: zipOf(t, "x", limits.UnzippedBytes+1), want: "error: unzips to more than the limit"},
		{name: "deep", file: zipOf(t, strings.Repeat("<a>", 200), 600), want: "error: nested deeper than the limit"},
	}
}

func TestReadWorkbooks(t *testing.T) { checkReadCases(t, "plan", workbookCases(t)) }

func FuzzReadWorkbook(f *testing.F) { fuzzReadCases(f, workbookCases(f)) }
