package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

var fromMarch = project.ReadOptions{StartDate: "2027-03-01"}

const digAndPour = "day 1:2.5,Crew*2 2:10,Crane*1,Crew*1 1>2/SS1.5 Crew=2 Crane=1 !assumed-capacity"

var tableCases = []readtest.Case{
	{
		Name: "English", Want: digAndPour,
		File: "ID,Task_Name,Duration,Predecessors,Resource_Names,Cost\n1,Dig,2d4h,,Crew[200%],90\n2,Pour,2 wks?,1SS+1.5 days,\"Crew, Crane\",80",
	},
	{
		Name: "French", Want: digAndPour,
		File: "N°;Nom de la tâche;Durée;Prédécesseurs;Noms ressources\n1;Dig;2,5 jours;;Crew[200%]\n2;Pour;2 sm;1DD+1,5 jr;\"Crew;Crane\"\n",
	},
	{
		Name: "German", Want: digAndPour,
		File: "Bauzeitenplan\r\n\r\nNr.\tVorgangsname\tDauer\tVorg\xe4nger\tRessourcennamen\r\n1\tDig\t2,5 Tage\t\tCrew[2]\r\n\t\t\t\t\r\n" +
			"2\tPour\t2 Wochen\t1AA+12 Std.\tCrew;Crane\r\n",
	},
	{
		Name: "Spanish", Want: digAndPour,
		File: "sep=;\nNombre de tarea;Duración;Predecesoras;Nombres de los recursos\nDig;2,5 días;;Crew[200%], Cement[4,00 t]\n" +
			"Pour;10 días;1CC+1,5 días;Crew,Crane\n",
	},
	{
		Name: "named columns", Want: "day a:3+1 b:1+0 a>b", File: "Key;Span;Upper;Needs\na;3;4;\nb;1;1;a\n",
		Opts: readtest.Columns("duration", "span", "worst-case", "Upper", "predecessors", "Needs"),
	},
	{
		Name: "hours", Want: "hour A:30+10,best20,dev ops*1 B:40+20,best20 A>B dev ops=3",
		File: "taskID,task,predecessorTaskIDs,bestCaseHours,expectedHours,worstCaseHours,dev ops\nA,x,,20,30,40,1\nB,y,A,20,40,60,\n" +
			"capacity,,,,,,3",
	},
	{Name: "hours with dates", Want: "hour 1:12", File: "name,Duration (h)\nDig,12", Opts: fromMarch},
	{Name: "minutes", Want: "minute 1:480 2:20", File: "name,duration\nDig,1\nPour,20 min"},
	{Name: "rounded", Want: "minute 1:160 !rounded-time", File: "name,duration\nDig,0.333333333333"},
	{
		Name: "long days", Want: "hour 1:5", File: "name,duration\nDig,5h",
		Opts: project.ReadOptions{StartDate: "2027-03-01", Workdays: "mon-sat 07:00-17:00"},
	},
	{Name: "three points", Want: "day A:6+3,best3 B:1 A>B", File: "Activity;Duration;Predecessor\nA;(3, 6, 9);-\nB;1;A\n"},
	{Name: "lists", File: "id,duration,predecessors\n1,1,\n2,4,\n3,1,\"1FS-2d,2SF+50%\"\n4,1,1FS+2;2 3\n5,1,\"1FS+2,3\"",
		Want: "day 1:1 2:4 3:1 4:1 5:1 1>3/FS-2 2>3/SF2 1>4/FS2 2>4 3>4 1>5/FS2 3>5"},
	{
		Name: "ids like links", Want: "day A-1:1 A:1 BOSS:1 C:1 A-1>C/SS0 BOSS>C A>C/FS-1",
		File: "id,duration,after\nA-1,1,\nA,1,\nBOSS,1,\nC,1,A-1SS; boss; A-1d",
	},
	{
		Name: "successors and columns", Want: "day a:1 b:1 c:1 a>c a>b/SS2",
		File: "id,duration,predecessor,link type,lag,successors\na,1,,,,c\nb,1,a,Start-to-Start,2,\nc,1",
	},
	{
		Name: "elapsed", Want: "day 1:2 2:1 1>2/FS40 !elapsed-duration !elapsed-lag",
		File: "name,duration,predecessors\nCure,2 edays,\nStrip,1,1FS+55ed",
	},
	{
		Name: "elapsed nonstop", Want: "day 1:2", File: "name,duration\nCure,2 edays",
		Opts: project.ReadOptions{StartDate: "2027-03-01", Workdays: "all 00:00-24:00"},
	},
	{
		Name: "outline", Want: "day 1:1 3:2 4:3 5:1 1>3 1>4 3>5 4>5",
		File: "name,outline level,duration,predecessors\nA,1,1,\nPhase,1,3,1\nB,2,2,\nC,2,3,\nD,1,1,2",
	},
	{Name: "indented", Want: "day 2:2 3:1 2>3 !assumed-outline", File: "name,duration,predecessors\nPhase,2,\n   B,2,\n D,1,1"},
	{
		Name: "WBS ids", Want: "day 1.1:2 1.2:1 2:1 1.1>1.2 1.1>2/SS0",
		File: "wbs,name,duration,predecessors\n1,Phase,3,\n1.1,B b,2,\n1.2,C c,1,1.1\n2,D d,1,1SS",
	},
	{Name: "parents", Want: "day b:2 c:1 b>c", File: "id,parent,duration,predecessors\na,,,\nb,a,2,\nc,,1,a"},
	{Name: "heading and total", Want: "day 1:2 !ignored-row", File: "id,name,duration\n,Groundworks,\n1,Dig,2\n,Total,2"},
	{Name: "resources below", Want: "day 1:2,Crew*2 Crew=4", File: "id,duration,resources\n1,2,2 x crew\n\nResource,Capacity\nCrew,400%"},
	{Name: "links by unique id", Want: "day 20:1 1:2 20>1", File: "ID,Unique ID,Duration,Unique ID Predecessors\n1,20,1,\n2,1,2,20"},
	{
		Name: "unread column", Want: "day 1:2,Crew*1 Crew=1 !ignored-column !assumed-capacity", File: "id,duration,resources,Number1\n1,2,Crew,7",
	},
	{
		Name: "columns that are no demands", Want: "day 1:2,Crew*1 Crew=1 !ignored-column !assumed-capacity !assumed-demand",
		File: "id,duration,Crew,Total Cost,Finish carpenters\n1,2,1,90,3",
	},
	{
		Name: "listed demands", Want: "day 1:2,Floor*3 Floor=3 !assumed-capacity", Opts: readtest.Columns("demands", "floor"),
		File: "id,duration,Lot,Floor\n1,2,1,3",
	},
	{Name: "column set to none", Want: "day 1:2", Opts: readtest.Columns("weight", "none"), File: "id,duration,Weight\n1,2,0.35"},
	{
		Name: "dates", Opts: fromMarch, Want: "day 1:1,from11,due15 2:1,from3,due2.5 3:1,from11",
		File: "name,duration,release,due\nA a,1,16/03/2027,19 March 2027\nB b,1,04/03/2027,2.5\nC c,1,46462,",
	},
	{
		Name: "constraint", Want: "day 1:1 2:1,from5",
		File: "name,duration,start,constraint type,constraint date\nDig,1,Mon 3/15/27,As Soon As Possible,NA\n" +
			"Pour,1,Mon 3/22/27,Start No Earlier Than,Mon 3/22/27",
	},
	{Name: "stored dates", Want: "day 1:1 2:1 !stored-dates", File: "name,duration,start\nDig,1,2027-03-01\nPour,1,2027-03-08"},
	{Name: "unclear start", Want: "day 1:1 !no-start-date", File: "name,duration,start\nDig,1,03/01/2027"},
	{
		Name: "progress", Want: "day 1:1,done 2:4,left3 3:1 1>2 2>3",
		File: "name,duration,% complete,predecessors\nDig,1,100%,\nPour,4,25%,1\nCure,1,0%,2",
	},

	{Name: "unclear date", Opts: fromMarch, File: "name,duration,due\nDig,1,03/04/2027", Want: "error: day or the month first"},
	{
		Name: "date without calendar", File: "name,duration,due\nDig,1,2027-03-04",
		Want: "error: row 2: task 1 (Dig): it has a date, but the project has no calendar",
	},
	{
		Name: "week without start", Opts: project.ReadOptions{Workdays: "mon-sat"}, File: "name,duration\nDig,1",
		Want: "error: need --start-date",
	},
	{Name: "unclear number", File: "name,duration\nDig,\"1,200\"", Want: "error: decimal mark or a thousands mark"},
	{Name: "unclear comma", File: "id;duration;predecessors\n1;1,5;\n2;1;\n3;1;1FS+1,2", Want: "error: give the lag a unit"},
	{Name: "shifted", File: "id,predecessors,duration,crew\nA,,1,\nB,,1,\nC,A,B,1", Want: "error: row 4: task C: the columns are shifted"},
	{
		Name: "shifted numbers", File: "id,predecessors,duration,crew\n1,,1,\n2,,1,\n3,1,2,5,",
		Want: "error: row 4: task 3: the columns are shifted",
	},
	{Name: "unquoted name", File: "id,name,duration\n1,Dig, then fill,2", Want: "error: row 2: task 1 (Dig): the columns are shifted"},
	{Name: "open quote", File: "id,name,duration\n1,\"Dig,2\n2,Fill,1", Want: "error: row 2: a quotation mark is never closed"},
	{
		Name: "unknown link", File: "id,duration,predecessors\nA,1,\nB,1,A-7",
		Want: `error: row 3: task B: column "predecessors": unknown task in "A-7"`,
	},
	{Name: "cycle", File: "id,name,duration,predecessors\n1,Dig,1,2\n2,Fill,1,1", Want: "error: 1 (Dig) -> 2 (Fill) -> 1 (Dig)"},
	{
		Name: "link within summary", File: "name,outline level,duration,predecessors\nPhase,1,,\nDig,2,1,1",
		Want: "error: one of the two is a summary of the other",
	},
	{Name: "repeated id", File: "id,duration\nA,1\nA,2", Want: "error: row 3: task A: the id is repeated (first at row 2)"},
	{Name: "no duration", File: "id,name,duration\n1,Dig,", Want: "error: row 2: task 1 (Dig): the duration is missing"},
	{Name: "negative", File: "id,duration\n1,-2", Want: "error: the duration is negative"},
	{Name: "huge", File: "id,duration\n1,1e11", Want: "error: too large"},
	{Name: "bad demand", File: "id,duration,Crew\n1,2,1\n2,2,two", Want: `error: row 3: task 2: column "Crew": "two" is not a number`},
	{Name: "no durations", File: "id,name,span\n1,Dig,2", Want: "error: --column duration=NAME"},
	{Name: "two durations", File: "id,duration,Duration\n1,2,3", Want: "error: both look like the duration"},
	{Name: "unknown field", Opts: readtest.Columns("colour", "x"), File: "id,duration\n1,2", Want: `error: there is no field "colour"`},
	{Name: "no tasks", File: "id,duration\n", Want: "error: no tasks"},
}

func TestReadTables(t *testing.T) { readtest.Check(t, "plan.csv", tableCases) }

func FuzzReadTable(f *testing.F) {
	readtest.Fuzz(f, slices.Concat(tableCases, layoutCases, clockCases))
}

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
	p, err := anchorplan.Read(strings.NewReader(text.String()), "plan.csv", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Adjustable, Budget: new(0), Method: anchorplan.BestRule})
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Links) != 2*size+1 || plan.Tasks[size].Start != 9*project.One || plan.BaselineMakespan != 16*project.One {
		t.Errorf("%d links, second phase from %v to %v", len(p.Links), plan.Tasks[size].Start, plan.BaselineMakespan)
	}
}
