package mspdi_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// xmlOf wraps "Name=value" pairs and ready XML in an element.
func xmlOf(name string, parts ...string) string {
	var body strings.Builder
	for _, part := range parts {
		if strings.HasPrefix(part, "<") {
			body.WriteString(part)
			continue
		}
		for pair := range strings.FieldsSeq(part) {
			key, value, _ := strings.Cut(pair, "=")
			fmt.Fprintf(&body, "<%s>%s</%[1]s>", key, value)
		}
	}
	return fmt.Sprintf("<%s>%s</%[1]s>\n", name, body.String())
}

// msTask has the UID 10+id, so that mixing the two up shows.
func msTask(id, hours int, parts ...string) string {
	return xmlOf("Task", append([]string{fmt.Sprintf("UID=%d ID=%d Name=T%[2]d OutlineLevel=1 Duration=PT%dH0M0S", 10+id, id, hours)},
		parts...)...)
}

func msLink(id int, pairs string) string {
	return xmlOf("PredecessorLink", fmt.Sprintf("PredecessorUID=%d %s", 10+id, pairs))
}

// msProject starts on Monday 1 March 2027.
func msProject(header string, tasks ...string) string {
	return `<?xml version="1.0"?>` + xmlOf("Project", "StartDate=2027-03-01T08:00:00 MinutesPerDay=480", header, xmlOf("Tasks", tasks...))
}

func msDay(day, hour int) string { return fmt.Sprintf("2027-03-%02dT%02d:00:00", day, hour) }

func msCalendar(uid int, parts ...string) string {
	monday := xmlOf("WeekDays", xmlOf("WeekDay", "DayType=2 DayWorking=1"))
	return xmlOf("Calendar", append([]string{fmt.Sprintf("UID=%d Name=C%[1]d", uid), monday}, parts...)...)
}

func msException(from, to, pairs string) string {
	return xmlOf("Exceptions",
		xmlOf("Exception", xmlOf("TimePeriod", "FromDate="+from+"T00:00:00 ToDate="+to+"T23:59:00"), pairs+" DayWorking=0"))
}

func mspdiCases() []readtest.Case {
	constraint := func(id, code, day, hour int) string {
		return msTask(id, 16, fmt.Sprintf("ConstraintType=%d ConstraintDate=%s", code, msDay(day, hour)))
	}
	april := msTask(1, 8, "ConstraintType=4 ConstraintDate=2027-04-01T08:00:00") // 23 working days on
	crew := xmlOf("Resources", xmlOf("Resource", "UID=1 Name=Crew Type=1 MaxUnits=1.5"), xmlOf("Resource", "UID=2 Name=Sand Type=0"))
	assign := func(pairs ...string) string {
		for k := range pairs {
			pairs[k] = xmlOf("Assignment", pairs[k])
		}
		return xmlOf("Assignments", pairs...)
	}
	field := xmlOf("ExtendedAttributes", xmlOf("ExtendedAttribute", "FieldID=188743783 FieldName=Duration1 Alias=Slip"))
	slip := msTask(1, 8, xmlOf("ExtendedAttribute", "FieldID=188743783 Value=PT12H0M0S"),
		xmlOf("ExtendedAttribute", "FieldID=188743767 Value=4"))
	return []readtest.Case{
		{Name: "links", Want: "day 1:2 2:1 3:1 1>2 1>2/FF-0.5 1>3/SF1 2>3/SS0.5 !external-link", File: msProject("", msTask(3, 8,
			msLink(1, "Type=2 LinkLag=4800 LagFormat=7"), msLink(2, "Type=3 LinkLag=50 LagFormat=19"), msLink(9, "CrossProject=1")),
			msTask(1, 16), msTask(2, 8, msLink(1, ""), msLink(1, "Type=0 LinkLag=-2400")))},
		{Name: "elapsed lag", Want: "day 1:4 2:1 1>2/FS9@Elapsed", File: msProject("",
			msTask(1, 32, "Finish="+msDay(4, 17)), msTask(2, 8, msLink(1, "LinkLag=43200 LagFormat=8")))},
		{Name: "summary", Want: "day 1:1 3:1,due5 4:2,due5 5:1 1>3 1>4 3>5/SS0 !summary-start-link", File: msProject("",
			msTask(0, 8, "OutlineLevel=0 Summary=1"), msTask(1, 8), msTask(2, 0, "Summary=0 Deadline="+msDay(5, 17), msLink(1, "")),
			msTask(3, 8, "OutlineLevel=2"), msTask(4, 16, "OutlineLevel=2"), msTask(5, 8, msLink(2, "Type=3")))},
		{Name: "left out", Want: "day 1:1 4:0 !inactive-task !lost-link", File: msProject("",
			msTask(1, 8), msTask(2, 8, "IsNull=1"), msTask(3, 8, "Active=0", msLink(1, "")), msTask(4, 0, "Milestone=1", msLink(3, "")))},
		{Name: "constraints", Want: "day 1:2,from5,by5,fixed 2:2,from3,due5,fixed 3:2,from5 4:2,by5 5:2,from3 6:2,due5 7:2 8:1,from1 " +
			"!as-late-as-possible !manual-task",
			File: msProject("", constraint(1, 2, 8, 8), constraint(2, 3, 5, 17), constraint(3, 4, 6, 8), constraint(4, 5, 8, 8),
				constraint(5, 6, 5, 17), constraint(6, 7, 5, 17), constraint(7, 1, 1, 8), msTask(8, 8, "Manual=1 Start="+msDay(2, 8)))},
		{Name: "start that can be delayed", Want: "day 1:1 2:1,from5,by5,fixed 1>2", File: msProject("",
			msTask(1, 8), msTask(2, 8, "ConstraintType=2 ConstraintDate="+msDay(8, 8), msLink(1, "")))},
		{Name: "progress", Want: "day 1:3,ended2027-03-03T17:00,done 2:5,began2027-03-04T08:00,left3,Crew*1 3:1 4:1 1>2 1>3/FS4 2>4 2>4/SS3 " +
			"Crew=1.5 status2027-03-05T17:00",
			File: msProject("<StatusDate>"+msDay(5, 17)+"</StatusDate>"+crew+assign("TaskUID=11 ResourceUID=1", "TaskUID=12 ResourceUID=1"),
				msTask(1, 24, "PercentComplete=100 ActualFinish="+msDay(3, 17)),
				msTask(2, 40, "PercentComplete=40 RemainingDuration=PT24H0M0S ActualStart="+msDay(4, 8), msLink(1, "")),
				msTask(3, 8, msLink(1, "LinkLag=19200")), msTask(4, 8, msLink(2, ""), msLink(2, "Type=3 LinkLag=14400")))},
		{Name: "resources", Want: "day 1:1,Crew*2.25 Crew=1.5", File: msProject(crew+assign("TaskUID=11 ResourceUID=1 Units=2",
			"TaskUID=11 ResourceUID=1 Units=0.25", "TaskUID=11 ResourceUID=2 Units=40", "TaskUID=11 ResourceUID=-65535"), msTask(1, 8))},
		{Name: "availability", Want: "day 1:1,Crew*1 Crew=1,..2027-03-10T00:00=3", File: msProject(assign("TaskUID=11 ResourceUID=1")+
			xmlOf("Resources", xmlOf("Resource", "UID=1 Name=Crew MaxUnits=9", xmlOf("AvailabilityPeriods",
				xmlOf("AvailabilityPeriod", "AvailableFrom=1984-01-01T00:00:00 AvailableTo=2027-03-09T23:59:00 AvailableUnits=3"),
				xmlOf("AvailabilityPeriod", "AvailableFrom=2027-03-10T00:00:00 AvailableTo=2049-12-31T23:59:00 AvailableUnits=1")))), msTask(1, 8))},
		{
			Name: "holidays", Want: "day 1:1,from20",
			File: msProject(xmlOf("Calendars", msCalendar(1, msException("2027-03-05", "2027-03-09", "Type=1"))), april),
		},
		{
			Name: "every second Friday", Want: "day 1:1,from21",
			File: msProject(xmlOf("Calendars", msCalendar(1, msException("2027-03-01", "2028-01-01", "Type=6 Period=2 DaysOfWeek=32"))), april),
		},
		{
			Name: "last Monday of March", Want: "day 1:1,from22",
			File: msProject(xmlOf("Calendars", msCalendar(1, msException("2020-01-01", "2030-01-01", "Type=3 Month=2 MonthItem=4 MonthPosition=4"))),
				april),
		},
		{Name: "second calendar", Want: "day 1:1@C2 2:1", File: msProject(xmlOf("Calendars", msCalendar(1),
			msCalendar(2, "BaseCalendarUID=1", msException("2027-03-05", "2027-03-05", "")), msCalendar(3)), msTask(1, 8, "CalendarUID=2"),
			msTask(2, 8, "CalendarUID=3"))},
		{Name: "added holiday", Want: "day 1:1,from22", Opts: project.ReadOptions{Holidays: []string{"2027-03-02"}}, File: msProject("", april)},
		{
			Name: "field by name", Want: "day 1:1+1.5,w4", Opts: readtest.Columns("deviation", "duration1", "weight", "Number1"),
			File: msProject(field, slip),
		},
		{Name: "field by alias", Want: "day 1:1+0.5", Opts: readtest.Columns("worst", "Slip"), File: msProject(field, slip)},
		{
			Name: "no such field", Want: `error: there is no custom field "Risk"; the file has: "Slip", "Number1"`,
			Opts: readtest.Columns("worst", "Risk"), File: msProject(field, slip),
		},
		{Name: "bad duration", Want: "error: line 1: task 1 (T1): <Duration> \"soon\"", File: msProject("", msTask(1, 8, "Duration=soon"))},
		{Name: "cut short", Want: "error: damaged or cut short", File: msProject("", msTask(1, 8))[:200]},
		{Name: "deep", Want: "error: nested deeper", File: "<Project>" + strings.Repeat("<a>", 200)},
	}
}

func TestReadMSProject(t *testing.T) { readtest.Check(t, "plan.xml", mspdiCases()) }

func FuzzReadMSProject(f *testing.F) { readtest.Fuzz(f, mspdiCases()) }
