package pmxml_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// element wraps ready XML, and pairs such as "Id=A;Type=Start Milestone".
func element(name string, parts ...string) string {
	var body strings.Builder
	for _, part := range parts {
		if strings.Contains(part, "<") {
			body.WriteString(part)
			continue
		}
		for pair := range strings.SplitSeq(part, ";") {
			key, value, _ := strings.Cut(pair, "=")
			fmt.Fprintf(&body, "<%s>%s</%[1]s>", key, value)
		}
	}
	return fmt.Sprintf("<%s>%s</%[1]s>", name, body.String())
}

func activity(id string, hours int, parts ...string) string {
	return "\n" + element("Activity", append([]string{fmt.Sprintf("ObjectId=%d;Id=%s;PlannedDuration=%d", id[0], id, hours)}, parts...)...)
}

func link(from, to byte, pairs string) string {
	return element("Relationship", fmt.Sprintf("PredecessorActivityObjectId=%d;SuccessorActivityObjectId=%d;%s", from, to, pairs))
}

func calendar(id int, start, finish string, exceptions ...string) string {
	var days []string
	for day := range strings.FieldsSeq("Monday Tuesday Wednesday Thursday Friday") {
		days = append(days, element("StandardWorkHours", "DayOfWeek="+day, element("WorkTime", "Start="+start+";Finish="+finish)))
	}
	days = append(days, element("StandardWorkHours", "DayOfWeek=Saturday", `<WorkTime xsi:nil="true"/>`))
	return element("Calendar", fmt.Sprintf("ObjectId=%d;Name=C%[1]d", id), element("StandardWorkWeek", days...),
		element("HolidayOrExceptions", exceptions...))
}

// north has the data date Monday 8 March 2027.
func north(parts ...string) string {
	return element("Project",
		append([]string{"ObjectId=1;Id=NORTH;Name=North yard;ActivityDefaultCalendarObjectId=1;DataDate=2027-03-08T06:00:00"}, parts...)...)
}

// export has days of 10 hours. The 10th and the 11th are holidays, and Saturday the 13th has five hours.
func export(parts ...string) string {
	exception := func(day int, work string) string {
		return element("HolidayOrException", fmt.Sprintf("Date=2027-03-%dT00:00:00", day), work)
	}
	own := calendar(1, "06:00:00", "15:59:00", exception(10, `<WorkTime xsi:nil="true"/>`),
		exception(11, element("WorkTime", "Start=00:00:00;Finish=23:59:00")),
		exception(13, element("WorkTime", "Start=06:00:00;Finish=10:59:00")))
	return `<?xml version="1.0"?><APIBusinessObjects xmlns="urn:p6" xmlns:xsi="urn:xsi">` + own + strings.Join(parts, "") +
		"</APIBusinessObjects>"
}

func cases() []readtest.Case {
	a, b := activity("A", 10), activity("B", 10)
	assignment := func(pairs string) string { return element("ResourceAssignment", "ActivityObjectId=65;"+pairs) }
	south := element("Project", "ObjectId=2;Id=SOUTH;DataDate=2027-03-08T06:00:00", activity("S", 20))
	return []readtest.Case{
		{Name: "links", Want: "day A:1 B:1 M:0,w0 A>B/SS-0.25 B>M/FF0 !level-of-effort",
			File: export(north(a, b, activity("M", 10, "Type=Finish Milestone"),
				activity("L", 10, "Type=Level of Effort"), link('A', 'B', "Type=Start to Start;Lag=-2.5"), link('B', 'M', "Type=Finish to Finish")))},
		{Name: "calendar and constraints", Want: "day A:1,from3.5,due4.5", File: export(north(activity("A", 10,
			"PrimaryConstraintType=Start On or After;PrimaryConstraintDate=2027-03-15T06:00:00",
			"SecondaryConstraintType=Finish On or Before;SecondaryConstraintDate=2027-03-15T16:00:00")))},
		{Name: "the project's own calendar, for lags too", Want: "day A:1 B:1@C2 A>B/FS2.4@C2",
			File: export(north(calendar(2, "00:00:00", "23:59:00"), a,
				activity("B", 10, "CalendarObjectId=2"), link('A', 'B', "Lag=24"),
				element("ScheduleOptions", "RelationshipLagCalendar=Successor Activity Calendar")))},
		{Name: "lag calendar on the project", Want: "day A:1 B:1 A>B/FS2.4@Elapsed",
			File: export(north("RelationshipLagCalendar=24 Hour Calendar", a, b,
				link('A', 'B', "Lag=24"), element("ScheduleOptions", "UseExpectedFinishDates=1")))},
		{Name: "progress override",
			Want: "day A:1 B:1,began2027-03-05T06:00,left0.5 C:1,ended2027-03-04T16:00,done status2027-03-08T06:00 !out-of-sequence",
			File: export(north(a,
				activity("B", 10, "Status=In Progress;RemainingDuration=5;ActualStartDate=2027-03-05T06:00:00"),
				activity("C", 10, "Status=Completed;ActualFinishDate=2027-03-04T16:00:00"),
				link('A', 'B', "Type=Finish to Start"), element("ScheduleOptions", "OutOfSequenceScheduleType=Progress Override")))},
		{Name: "resources", Want: "day A:1,Crane*0.5,Crew*2 Crew=6,..2027-04-01T00:00=4 Crane=3 !role-assignment", File: export(
			element("Resource", "ObjectId=1;Name=Crew;MaxUnitsPerTime=9"), element("Resource", "ObjectId=2;Id=Crane;MaxUnitsPerTime=3"),
			element("Resource", "ObjectId=3;ResourceType=Material"),
			element("ResourceRate", "ResourceObjectId=1;EffectiveDate=2027-04-01T00:00:00;MaxUnitsPerTime=6"),
			element("ResourceRate", "ResourceObjectId=1;EffectiveDate=2020-01-01T00:00:00;MaxUnitsPerTime=4"),
			north(a, assignment("ResourceObjectId=1;RemainingUnitsPerTime=2"), assignment("ResourceObjectId=2;RemainingUnits=5"),
				assignment("ResourceObjectId=3;PlannedUnits=70"), assignment("RoleObjectId=1")))},
		{Name: "custom field", Want: "day A:1+0.5", Opts: readtest.Columns("deviation", "Overrun (h)"), File: export(
			element("UDFType", "ObjectId=7;SubjectArea=Activity;Title=Overrun (h)"),
			north(activity("A", 10, element("UDF", "TypeObjectId=7;DoubleValue=5"))))},
		{Name: "baseline and external project", Want: "day A:1 !external-link", File: export(element("BaselineProject", b),
			strings.Replace(south, "<Project>", `<Project external="true">`, 1), north(a, link('S', 'A', "Lag=0")))},
		{Name: "forbidden characters", Want: "day A:1", File: export(north(activity("A", 10, "<Name>a\x0b\"b\"\tc&#x1F;&#11;\uFFFE</Name>")))},
		{Name: "chosen by name", Want: "day A:1", Opts: project.ReadOptions{Project: "north yard"}, File: export(north(a), south)},
		{Name: "two projects", Want: `error: they are: "NORTH", "SOUTH"`, File: export(north(a), south)},
		{
			Name: "bad number", Want: `error: line 2: task A: <RemainingDuration>: "ten" is not a number`,
			File: export(north(activity("A", 10, "RemainingDuration=ten"))),
		},
		{
			Name: "no duration", Want: "error: task A: it has no duration: <PlannedDuration> is missing",
			File: export(north(element("Activity", "ObjectId=1;Id=A"))),
		},
		{
			Name: "bad link", Want: `error: task B: <Type>: "Sideways" is not a link type`,
			File: export(north(a, b, link('A', 'B', "Type=Sideways"))),
		},
		{
			Name: "bad calendar", Want: `error: line 1: calendar C2: <WorkTime> "8am to 15:59:00"`,
			File: export(calendar(2, "8am", "15:59:00"), north(activity("A", 1, "CalendarObjectId=2"))),
		},
		{Name: "cut short", Want: "error: damaged or cut short", File: strings.TrimSuffix(export(north(a)), "</APIBusinessObjects>")},
		{Name: "crossed tags", Want: "error: damaged or cut short", File: export(north(a, "<WBS><a></WBS></a>"))},
	}
}

func TestReadP6XML(t *testing.T) { readtest.Check(t, "plan.xml", cases()) }

func FuzzReadP6XML(f *testing.F) { readtest.Fuzz(f, cases()) }
