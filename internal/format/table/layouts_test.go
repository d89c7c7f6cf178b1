package table_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

var linkCases = []readtest.Case{
	{Name: "numbered, with types and lags", Want: "day 1:1 2:1 3:1 1>3/SS2 2>3/FF0",
		File: "id,duration,Pred 1,Type 1,Lag 1,Pred 2,Type 2,Lag 2\n1,1\n2,1\n3,1,1,SS,2,2,FF,"},
	{Name: "one title twice", Want: "day 1:1 2:1 3:1 1>3 2>3", File: "id,duration,Predecessor,Predecessor\n1,1,,\n2,1,,\n3,1,1,2"},
	{
		Name: "second column of remarks", Want: "day 1:1 2:1 1>2 !ignored-column",
		File: "id,duration,Predecessors,Dependencies\n1,1,,the permit\n2,1,1,",
	},
	{Name: "both ends, one bare", Want: "day a:1 b:1 a>b/SS2", File: "id,duration,predecessors,successors\na,1,,b\nb,1,aSS+2,"},
	{Name: "linked twice", Want: "day a:1 b:1 a>b a>b/SS2", File: "id,duration,predecessors\na,1,\nb,1,a; aSS+2"},
	{Name: "successors with a lag", Want: "day a:1 b:1 a>b/FS3", File: "id,duration,successor,lag\na,1,b,3\nb,1,,"},
	{Name: "rows without the task", Want: "day a:1 b:1 c:2 a>c b>c/SS0", File: "id,duration,predecessor,type\na,1\nb,1\nc,2,a,FS\n,,b,SS"},
	{Name: "rows by name", Want: "day 1:1 2:1 3:2 1>3 2>3", File: "task,duration,after\nDig,1\nOrder,1\nPour,2,Dig\nPour,2,Order"},
	{
		Name: "rows by name, with successors", Want: "day 1:3 2:2 3:4 1>2 1>3",
		File: "task,duration,successor\nDig,3,Lay\nDig,3,Pour\nLay,2,\nPour,4,",
	},
	{Name: "rows that disagree", Want: "error: the id is repeated", File: "id,duration,predecessor\na,1\nb,1\nc,2,a\nc,3,b"},
	{Name: "table of links below", Want: "day a:1 b:1 a>b/SS2", File: "id,name,duration\na,Dig,1\nb,Pour,1\n\nFrom,To,Type,Lag\na,b,SS,2"},
	{
		Name: "unknown task below", Want: `error: row 7: column "Successor": unknown task "z"`,
		File: "id,name,duration\na,Dig,1\nb,Pour,1\n\nPredecessor,Successor\na,b\na,z",
	},
	{
		Name: "GanttProject", Want: "day 0:1 1:1 2:1 0>1/SS0 0>2/FS-1 1>2/FF3",
		File: "ID,Duration,Predecessors\n0,1,\n1,1,0-SS\n2,1,0-FS=P-1D;1-FF>P3D",
	},
	{Name: "ProTrack", Want: "day 1:1 2:1 1>2/SS7", File: "ID,Duration,Predecessors,Successors\n1,1d,,SS2+1w 2d\n2,1d,1SS+1w 2d,"},
	{
		Name: "Smartsheet", Opts: fromMarch, Want: "day 1:1 2:1 1>2/FS6@Elapsed",
		File: "Task Name,Duration,Predecessors\nPour,1d,\nStrip,1d,1FS +e2d",
	},
	{Name: "links under an unknown title", Want: "day 1:1 2:1 3:1 !ignored-column", File: "id,duration,선행\n1,1,\n2,1,1\n3,1,2"},
	{
		Name: "links under a telling title", Want: "day 1:1 2:1 3:1 1>3 !ignored-column",
		File: "id,duration,predecessors,Also waits for\n1,1,,\n2,1,,\n3,1,1,2",
	},
	{Name: "ids under an unknown title", Want: "day K1:1 K2:1 K1>K2", File: "Kennung,name,duration,predecessors\nK1,Dig out,1,\nK2,Pour,1,K1"},
	{Name: "serial numbers beside ids", Want: "day a:1 b:1 !ignored-column", File: "id,duration,Seq\na,1,10\nb,1,20"},
	{
		Name: "rising demands", Want: "day a:1,Crew*1 b:1,Crew*2 c:1,Crew*3 Crew=3 !assumed-capacity !assumed-demand",
		File: "id,duration,Crew\na,1,1\nb,1,2\nc,1,3",
	},
	{
		Name: "ten loose tasks", Want: "day 1:1 2:1 3:1 4:1 5:1 6:1 7:1 8:1 9:1 10:1 !few-links",
		File: "name,duration\n" + strings.Repeat("Dig,1\n", 10),
	},
}

var outlineCases = []readtest.Case{
	{Name: "numbered steps", Want: "day 1:2 1.1:3 1>1.1", File: "id,duration,predecessors\n1,2,\n1.1,3,1"},
	{Name: "inserted task", Want: "day 1:9 1.1:3 !possible-summary", File: "id,duration\n1,9\n1.1,3"},
	{
		Name: "headings end in zero", Want: "day 1.1:2 1.2:3 2.0:1 1.1>2.0 1.2>2.0",
		File: "id,duration,predecessors\n1.0,,\n1.1,2,\n1.2,3,\n2.0,1,1.0",
	},
	{Name: "WBS not borne out", Want: "day b:2 !assumed-outline", File: "id,wbs,duration\na,1,9\nb,1.1,2"},
	{Name: "WBS shared", Want: "day a:9 b:2 c:2", File: "id,wbs,duration\na,1,9\nb,1.1,2\nc,1.1,2"},
	{
		Name: "marked summaries", Want: "day 2:2 3:3 5:1 2>5 3>5 !assumed-outline",
		File: "id,duration,Summary,predecessors\n1,3,Yes\n2,2,No\n3,3,No\n4,1,Yes,1\n5,1,No",
	},
	{Name: "the project's row", Want: "day 1:2 2:3 1>2 !assumed-outline", File: "id,duration,predecessors\n0,5,\n1,2,\n2,3,1"},
	{Name: "spans a chain", Want: "day 1:5 2:2 3:3 4:1 2>3 1>4 !possible-summary", File: "id,duration,predecessors\n1,5,\n2,2,\n3,3,2\n4,1,1"},
	{Name: "spans dates", Want: "day 1:5 2:2 3:3 2>3 !possible-summary",
		File: "name,start,finish,predecessors\nAll,2027-03-01,2027-03-05\nDig,2027-03-01,2027-03-02\nPour,2027-03-03,2027-03-05,2"},
	{Name: "parent further down", Want: "day c:1 b:2 b>c", File: "id,parent,duration,predecessors\nb,a,2,\nc,,1,a\na,,,"},
	{Name: "parents in a circle", Want: "error: task a: its parents form a cycle", File: "id,parent,duration\na,b,1\nb,a,1"},
	{
		Name: "link to a heading", Want: "error: row 3: task 2 (Dig): it is linked to task 1 (Works) at row 2, which has no duration",
		File: "name,duration,predecessors\nWorks,,\nDig,1,1",
	},
	{Name: "nameless total", Want: "day 1:2 2:3 !ignored-row", File: "name,duration\nDig,2\nPour,3\n,5"},
	{Name: "subitems", Want: "day 1:2 2:3 !ignored-row", File: "Name,Duration,Notes\nDig,2\nSubitems,Name,Owner\n,Mark out,Site\nPour,3"},
}

const primaveraHeader = "task_code,task_name,target_drtn_hr_cnt,task_type,pred_list,succ_details,delete_record_flag\n"

var exportCases = []readtest.Case{
	{Name: "translated captions", Want: "day A1:2 A2:1 A1>A2/SS1",
		File: primaveraHeader + "作业代码,作业名称,原定工期(d),(*)作业类型,(*)紧前作业,(*)后续作业详情,删除此行\nA1,x,2,,,A2: SS 1,\nA2,y,1,,A1,,"},
	{Name: "no captions", Want: "hour A1:16 A2:8 A1>A2/FS4", File: primaveraHeader + "A1,Dig,16,TT_Task,,A2: FS 4,\nA2,Pour,8,TT_Task,A1,,"},
	{Name: "effort, deleted and outside", Want: "hour A1:8 A2:8 A1>A2 !assumed-link-type !external-link !ignored-row !level-of-effort",
		File: primaveraHeader + "A1,Dig,8,,X9,,\nA2,Pour,8,,A1,,\nA3,Manage,16,Level of Effort,,,\nA4,Old,8,,,,d"},
	{Name: "copy of the screen", Want: "day A10:2,began2027-02-25T08:00,ended2027-02-26T17:00,done A20:3 A30:1,from5 !undated-constraint",
		File: "Activity ID,Activity Name,Original Duration,Start,Finish\nLevel 1,,5,25-Feb-27 A,03-Mar-27\n" +
			"  A10,Dig,2,25-Feb-27 A,26-Feb-27 A\n  A20,Pour,3,01-Mar-27,03-Mar-27\n" +
			"Level 1,,1,08-Mar-27,08-Mar-27\n  A30,Frame,1,08-Mar-27*,08-Mar-27"},
	{Name: "Jira", Want: "hour K-2:8,done K-3:0.5 K-4:0 K-2>K-3 !external-link !no-duration",
		File: "Summary,Issue key,Issue id,Status,Original estimate,Inward issue link (Blocks),Inward issue link (Relates),Parent,Description\n" +
			"Schema,K-2,12,Done,28800,,K-4,11,text\nEpic,K-1,11,To Do,,,,,\nEngine,K-3,13,To Do,1800,K-2,,11,\nIdea,K-4,14,To Do,,Z-9,,99,"},
	{
		Name: "Jira through a spreadsheet", Want: "hour K-1:8 K-2:4",
		File: "Summary,Issue key,Original Estimate\nSchema,K-1,28800.0\nEngine,K-2,14.400",
	},
	{Name: "Jira without estimates", Want: "error: no issue has an estimate", File: "Summary,Issue key,Original Estimate\nSchema,K-1,"},
	{Name: "only dates", Opts: project.ReadOptions{StatusDate: "2027-03-04"},
		Want: "day A1:5,began2027-03-01T08:00,left2 A2:0 status2027-03-04",
		File: "Activity ID,Activity Status,(*)Start,(*)Finish\nA1,In Progress,2027-03-01 08:00,2027-03-05 17:00\n" +
			"A2,Not Started,,2027-03-05 17:00"},
	{
		Name: "resources above", Want: "day 1:2,Crane*1 Crane=2",
		File: "Resource,Capacity\nCrane,2\n\nID,Name,Duration,Resources\n1,Lift,2,Crane",
	},
	{Name: "values above", Want: "day 1:2 !ignored-row", File: "Pump house\nKick-off,2027-03-01\nID,Name,Duration\n1,Lift,2"},
	{
		Name: "titles in another sense", Want: "day 1:2 !ignored-column",
		File: "ID,Duration,Budget,Remaining,Completion,Blocked by\n1,2,900,400,2027-03-01,the permit",
	},
	{
		Name: "start and due", Want: "day 1:2 2:3 1>2",
		File: "Name,Start Date,Due Date,Blocked By (Dependencies)\nDig,2027-03-01,2027-03-02,\nPour,2027-03-03,2027-03-05,Dig",
	},
	{Name: "quantities", Want: "day 1:1,Crane*1,Crew*3 2:1,Crane*2,Crew*4 Crew=4 Crane=2 !assumed-capacity",
		File: "id,duration,Resource 1,Qty 1,Resource 2,Qty 2\n1,1,Crew,3,Crane,\n2,1,Crew;Crane,4;2,,"},
	{
		Name: "row for each resource", Want: "day 1:1,Crane*1,Crew*3 Crew=3 Crane=1 !assumed-capacity",
		File: "id,duration,Resource,Units\n1,1,Crew,3\n1,1,Crane,1",
	},
	{
		Name: "bill of quantities", Want: "day 1:1,Crew*1 Crew=1 !ignored-column !assumed-capacity",
		File: "id,duration,Resource,Quantity,Unit\n1,1,Crew,500,m3",
	},
}

var dateCases = []readtest.Case{
	{Name: "order from durations", Want: "day 1:3,due4", File: "name,duration,start,finish,due\nDig,3,01/03/2027,03/03/2027,04/03/2027"},
	{Name: "weekend work", Want: "day 1:7 !assumed-week", File: "name,start,finish\nDig,2027-03-01,2027-03-07"},
	{
		Name: "finish is the day after", Want: "day 1:3 2:2 1>2",
		File: "name,duration,start,finish,predecessors\nDig,3,2027-03-01,2027-03-04\nPour,2,2027-03-04,2027-03-08,1",
	},
	{Name: "hours taken for days", Want: "day 1:40 !dates-disagree", File: "name,duration,start,finish\nDig,40,2027-03-01,2027-03-05"},
	{
		Name: "link the wrong way", Want: "day 1:2 2:2 2>1 !dates-break-link !stored-dates",
		File: "name,duration,start,finish,predecessors\nDig,2,2027-03-01,2027-03-02,2\nPour,2,2027-03-03,2027-03-04",
	},
	{
		Name: "starts as releases", Opts: readtest.Columns("release", "start"), Want: "day 1:1 2:1,from5",
		File: "name,duration,start\nDig,1,2027-03-01\nPour,1,2027-03-08",
	},
	{Name: "backwards", Want: "error: task 1 (Dig): it finishes before it starts", File: "name,start,finish\nDig,2027-03-05,2027-03-01"},

	{Name: "one per cent", Want: "day 1:100,left99 2:10,left5", File: "id,duration,% complete\n1,100,1\n2,10,50"},
	{Name: "shares", Want: "day 1:100,done 2:10,left5", File: "id,duration,% complete\n1,100,1\n2,10,0.5"},
	{Name: "only the remainder", Want: "day 1:5,done 2:5,left2 3:7", File: "id,duration,remaining\n1,5,0\n2,5,2\n3,5,7"},
	{Name: "finished with work left", Want: "day 1:5,left2 !unclear-progress", File: "id,duration,status,remaining\n1,5,Done,2"},
	{
		Name: "statuses", Want: "day 1:5 3:5 !unclear-progress !inactive-task", File: "id,duration,status\n1,5,Amber\n2,5,Cancelled\n3,5,On hold",
	},
	{
		Name: "status date above", Want: "day 1:5,began2027-03-01T08:00,left1 status2027-03-05T00:00",
		File: "Status date:,2027-03-05\nid,duration,actual start,remaining\n1,5,2027-03-01,1",
	},

	{
		Name: "calendar below", Opts: fromMarch, Want: "day 1:1 2:6@Kiln",
		File: "id,duration,calendar\n1,1,\n2,2,kiln\n\nCalendar,Workdays\nKiln,all 00:00-24:00",
	},
	{Name: "calendar by flag",
		Opts: project.ReadOptions{StartDate: "2027-03-01", Calendars: map[string]string{"Site": "mon-sat except 2027-03-06"}},
		Want: "day 1:2@Site", File: "id,duration,calendar\n1,2,site"},
	{Name: "MS Project's day", Opts: fromMarch, Want: "day 1:1 2:2@24 Hours", File: "id,duration,Task Calendar\n1,1,None\n2,2 days,24 Hours"},
	{Name: "lag on the predecessor's calendar", Opts: fromMarch, Want: "day A:1@7 Day B:1 C:1 A>B/FS2@7 Day !assumed-week",
		File: "Activity ID,Original Duration(d),Calendar,(*)Successor Details\nA,1,7 Day,B: FS 2\nB,1,Site,\nC,1,Site,"},
	{
		Name: "week in the name", Opts: fromMarch, Want: "day 1:1 2:2@7 Day !assumed-week", File: "id,duration,calendar\n1,1,Standard\n2,2,7 Day",
	},
	{
		Name: "unknown calendar", Opts: fromMarch, Want: `error: row 3: task 2: column "calendar": the calendar "kiln" is not defined`,
		File: "id,duration,calendar\n1,1,\n2,2,kiln",
	},
	{
		Name: "bad week", Opts: fromMarch, Want: `error: row 5: calendar Kiln: "often" is not a day`,
		File: "id,duration,calendar\n1,2,Kiln\n\nCalendar,Workdays\nKiln,often",
	},
	{
		Name: "bad flag", Opts: project.ReadOptions{Calendars: map[string]string{"a": "mon except soon"}},
		Want: `error: --calendar a: "soon" is not a date`, File: "id,duration\n1,2",
	},
	{Name: "calendar without a start", Want: "error: give it with --start-date", File: "id,duration,calendar\n1,1,\n2,2,mon-sat"},
	{Name: "hire", Opts: fromMarch, Want: "day 1:2,Crane*1 Crane=0,2027-03-08T00:00..2027-03-13T00:00=1",
		File: "id,duration,resources\n1,2,Crane\n\nResource,Capacity,From,To\nCrane,1,2027-03-08,2027-03-12"},
	{Name: "crew that grows", Opts: fromMarch, Want: "day 1:2,Crew*1 Crew=5,..2027-03-08T00:00=2",
		File: "id,duration,resources\n1,2,Crew\n\nResource,Capacity,From\nCrew,2,\nCrew,5,2027-03-08"},
	{Name: "period backwards", Opts: fromMarch, Want: "error: row 5: the period of Crane ends before it starts",
		File: "id,duration,resources\n1,2,Crane\n\nResource,Capacity,From,To\nCrane,1,2027-03-08,2027-03-02"},
	{Name: "periods overlap", Opts: fromMarch, Want: "error: row 6: the period of Crane overlaps that at row 5",
		File: "id,duration,resources\n1,2,Crane\n\nResource,Capacity,From,To\nCrane,1,2027-03-01,2027-03-09\nCrane,2,2027-03-08,2027-03-12"},
}

var unitCases = []readtest.Case{
	{Name: "a column of units", Want: "day a:10 b:3", File: "id,duration,unit\na,2,weeks\nb,3,days"},
	{Name: "a column of units, far from the durations", Want: "day a:10 b:0.5", File: "id,Time unit,name,duration\na,w,Dig,2\nb,h,Pour,4"},
	{Name: "the unit of a quantity", Want: "day a:2", File: "id,duration,name,unit\na,2,Dig,m"},
	{
		Name: "other titles for actual dates", Opts: fromMarch, Want: "day a:5,began2027-03-01T08:00,ended2027-03-05T17:00,done b:3",
		File: "id,duration,Date started,Finished on\na,5,2027-03-01,2027-03-05\nb,3,,",
	},
	{Name: "a unit without a length", Want: "day a:2 !unknown-unit", File: "id,Duration (years)\na,2"},
	{Name: "a calendar week", Want: "day a:3 !ignored-column", File: "id,Calendar week,start,finish\na,9,2027-03-01,2027-03-03"},
	{Name: "two durations", Want: "day a:10 !ignored-column", File: "id,Duration (calendar days),Duration (working days)\na,14,10"},
	{Name: "working days beside calendar days", Want: "day a:10 !ignored-column", File: "id,Calendar days,Working days\na,14,10"},
}

func TestElapsedHeaderIsElapsedCell(t *testing.T) {
	read := func(text string) *project.Project {
		t.Helper()
		p, err := anchorplan.Read(strings.NewReader(text), "plan.csv", fromMarch)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	want := read("id,duration,worst,predecessor,lag\na,14 edays,21 edays,,\nb,7 edays,,a,2 edays")
	for _, title := range []string{
		"Duration (calendar days)", "Calendar days", "Duration (edays)", "Dauer (Kalendertage)", "Duration (CD)", "Elapsed days",
	} {
		got := read("id," + title + ",worst,predecessor,Lag (calendar days)\na,14,21,,\nb,7,,a,2")
		if !reflect.DeepEqual(got.Tasks, want.Tasks) || !reflect.DeepEqual(got.Links, want.Links) {
			t.Errorf("%s: got %v %v, want %v %v", title, got.Tasks, got.Links, want.Tasks, want.Links)
		}
	}
}

var layoutCases = slices.Concat(linkCases, outlineCases, exportCases, dateCases, unitCases)

func TestReadLayouts(t *testing.T) { readtest.Check(t, "plan.csv", layoutCases) }

func read(t *testing.T, text string, opts project.ReadOptions) *project.Project {
	t.Helper()
	p, err := anchorplan.Read(strings.NewReader(text), "plan.csv", opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCalendarsMoveTheFinish(t *testing.T) {
	for _, c := range []struct{ name, file, finish string }{
		{"common days off", "id,duration\n1,3\n\nHoliday,From,To\nFair,2027-03-02,2027-03-03", "2027-03-05"},
		{"short day", "id,duration\n1,2\n\nCalendar,Date,Hours,Workdays\n,2027-03-01,08:00-12:00", "2027-03-03 12:00"},
		{"leave", "id,duration,resources\n1,5,Welder\n\nResource,Capacity,Days off\nWelder,1,2027-03-02..2027-03-03", "2027-03-09"},
		{
			"leave on another calendar", "id,duration,resources,calendar\n1,6,Welder,mon-sat\n\nResource,Capacity,Days off\nWelder,1,2027-03-02",
			"2027-03-08",
		},
		{"part time", "id,duration,resources\n1,4,Welder\n\nResource,Capacity,Calendar\nWelder,1,mon-wed", "2027-03-08"},
		{"holiday in the dates", "id,duration,start,finish\n1,2,2027-03-01,2027-03-03\n2,4,2027-03-01,2027-03-05", "2027-03-05"},
	} {
		if resolved, plan := nominalPlan(t, read(t, c.file, fromMarch), nil); resolved.FormatFinish(plan.WorstCaseMakespan) != c.finish {
			t.Errorf("%s: it finishes on %s, want %s", c.name, resolved.FormatFinish(plan.WorstCaseMakespan), c.finish)
		}
	}
}

// The list is cut within P110, and what is left of that is the id of another task.
func TestCutListIsRecoveredFromTheOppositeColumn(t *testing.T) {
	const piles = 60
	var text strings.Builder
	var ids []string
	text.WriteString("Activity ID,Original Duration(d),Predecessors,Successor Details\nP,9,,\n")
	for k := range piles {
		ids = append(ids, fmt.Sprint("P", 100+k))
		fmt.Fprintf(&text, "%s,1,,CAP: SS %d\n", ids[k], k)
	}
	fmt.Fprintf(&text, "CAP,1,%q,\n", strings.Join(ids, ";")[:256])
	p := read(t, text.String(), project.ReadOptions{})
	if len(p.Links) != piles || len(p.Warnings) != 1 || p.Warnings[0].Code != "cut-list" {
		t.Fatalf("%d links and the warnings %v", len(p.Links), p.Warnings)
	}
	for k, l := range p.Links {
		if l.From != ids[k] || l.Type != project.SS || l.Lag != project.Decimal(k)*project.One {
			t.Errorf("link %d is %v", k, l)
		}
	}
}

func TestEveryPartIsAccountedFor(t *testing.T) {
	p := read(t, "Key,Name,Span,Needs,Fitters,Cost,Owner,Permit date,Empty\n,Works\na,Dig,2,,3,90,Site,2027-03-01\n,Total,2\nb,Pour,1,a",
		readtest.Columns("duration", "Span"))
	want := "2 tasks, 1 summary row, 0 links, 1 resource, no calendar\n" +
		`the columns "Key" as id, "Name", "Span" as duration; "Fitters" as demands`
	if p.Reading != want {
		t.Errorf("got  %s\nwant %s", p.Reading, want)
	}
	for k, cases := range []string{
		`(3 cases: "Needs", which looks like links (--column predecessors=NAME reads it so); "Owner"; "Permit date")`, "(2 cases: row 4; row 2)",
	} {
		if got := p.Warnings[k].String(); !strings.HasSuffix(got, cases) {
			t.Errorf("got %s\nwant the cases %s", got, cases)
		}
	}
}

func TestMaterialsAreNamed(t *testing.T) {
	p := read(t, "id,duration,resources\n1,2,Crane[50 t]", project.ReadOptions{})
	if want := "; Crane as materials, which limit nothing"; len(p.Resources) > 0 || !strings.HasSuffix(p.Reading, want) {
		t.Errorf("it read %s, want the end %q", p.Reading, want)
	}
}
