package mspdi_test

import (
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestSavedFiles(t *testing.T) {
	readtest.CheckPlans(t, []readtest.Planned{
		{Name: "holiday-under-weekly-exception.xml", Want: "1:08T08..22T17"},
		{Name: "exception-every-14-days.xml", Want: "1:02T08..16T17"},
		{Name: "before-project-start.xml", Want: "1:01T08..05T17 2:08T08..08T17 !before-start !later-than-file"},
		{Name: "work-exceeds-units.xml", Want: "1:01T08..05T17 2:08T08..12T17"},
		{Name: "zero-units.xml", Want: "1:01T08..05T16 2:08T08..12T16"},
		{Name: "assignment-ends-early.xml", Want: "1:01T08..12T17 2:15T08..26T17 !uneven-work"},
		{Name: "split-task.xml", Want: "1:01T08..05T17 2:08T08..08T17 !uneven-work"},
		{Name: "dates-only.xml", Want: "1:01T08..05T16 2:08T08..09T16 !manual-task"},
	})
	readtest.Check(t, "plan.xml", []readtest.Case{
		{
			Name: "elapsed overrun", File: readtest.Testdata(t, "elapsed-overrun.xml"), Opts: readtest.Columns("deviation", "Duration1"),
			Want: "day 1:5+2 2:5+2 !elapsed-duration",
		},
		{Name: "only the project's summary", File: readtest.Testdata(t, "only-summary-row.xml"), Want: "error: no tasks"},
	})
}

func msList(name string, items ...string) string {
	elements := make([]string, len(items))
	for k, item := range items {
		elements[k] = xmlOf(name, item)
	}
	return xmlOf(name+"s", elements...)
}

func msWeek(uid int, hours string, days ...int) string {
	var week []string
	for day := 1; day <= 7; day++ {
		week = append(week, xmlOf("WeekDay", fmt.Sprintf("DayType=%d DayWorking=0", day)))
	}
	for _, day := range days {
		week[day-1] = xmlOf("WeekDay", fmt.Sprintf("DayType=%d DayWorking=1", day), xmlOf("WorkingTimes", xmlOf("WorkingTime", hours)))
	}
	return xmlOf("Calendar", fmt.Sprintf("UID=%d Name=C%[1]d", uid), xmlOf("WeekDays", week...))
}

// site has the standard calendar 1. Ann (2) is away on Wednesday 3 March and Bob (3) on the 4th. Calendar 4
// works every day, 5 on weekends and 6 at night, and the resource of each number has that calendar.
func site(assignments ...string) string {
	const day = "FromTime=08:00 ToTime=16:00"
	return xmlOf("Calendars", msCalendar(1), msCalendar(2, "BaseCalendarUID=1", msException("2027-03-03", "2027-03-03", "")),
		msCalendar(3, "BaseCalendarUID=1", msException("2027-03-04", "2027-03-04", "")), msWeek(4, day, 1, 2, 3, 4, 5, 6, 7),
		msWeek(5, day, 1, 7),
		msWeek(6, "FromTime=22:00 ToTime=06:00", 2, 3, 4, 5, 6)) +
		msList("Resource", "UID=1 Name=Crew CalendarUID=1", "UID=2 Name=Ann CalendarUID=2", "UID=3 Name=Bob CalendarUID=3",
			"UID=4 Name=Pump CalendarUID=4") +
		msList("Assignment", assignments...)
}

func hired(periods ...string) string {
	return xmlOf("Resources", xmlOf("Resource", "UID=1 Name=Crane", msList("AvailabilityPeriod", periods...))) +
		msList("Assignment", "TaskUID=11 ResourceUID=1")
}

func plannedCases() []readtest.Planned {
	const ann, bob, crew, pump = "TaskUID=11 ResourceUID=2", "TaskUID=11 ResourceUID=3", "TaskUID=11 ResourceUID=1", "TaskUID=11 ResourceUID=4"
	week := fmt.Sprintf(" Work=PT40H0M0S Start=%s Finish=%s", msDay(1, 8), msDay(8, 17))
	stored := fmt.Sprintf("Start=%s Finish=%s", msDay(1, 8), msDay(8, 17))
	started := msTask(2, 16, "PercentComplete=50 RemainingDuration=PT8H0M0S ActualStart=2027-02-26T08:00:00", msLink(1, ""))
	pause := func(from, to int) string {
		stretch := xmlOf("TimephasedData", "Type=1 Value=PT0H0M0S Start="+msDay(from, 8)+" Finish="+msDay(to, 8))
		return xmlOf("Assignments", xmlOf("Assignment", "TaskUID=11 ResourceUID=-65535", stretch))
	}
	status := "<StatusDate>" + msDay(1, 8) + "</StatusDate>"
	return []readtest.Planned{
		{Name: "a day off", File: msProject(site(ann), msTask(1, 40)), Want: "1:01T08..08T17"},
		{Name: "a resource's calendar replaces the project's", File: msProject(site(pump), msTask(1, 56)), Want: "1:01T08..07T16"},
		{Name: "and narrows a task's", File: msProject(site(ann), msTask(1, 35, "CalendarUID=4")), Want: "1:01T08..08T16"},
		{
			Name: "unless it is ignored", File: msProject(site(ann), msTask(1, 56, "CalendarUID=4 IgnoreResourceCalendar=1")),
			Want: "1:01T08..07T16",
		},
		{Name: "fixed duration", File: msProject(site(ann), msTask(1, 40, "Type=1")), Want: "1:01T08..05T17 !resource-calendar"},
		{Name: "fixed duration that has stretched", File: msProject(site(ann), msTask(1, 40, "Type=1", stored)), Want: "1:01T08..08T17"},
		{Name: "one of two is away", File: msProject(site(ann+week, crew+" Work=PT40H0M0S"), msTask(1, 48, stored)), Want: "1:01T08..08T17"},
		{Name: "two are away on different days", File: msProject(site(ann, bob), msTask(1, 40)), Want: "1:01T08..09T17"},
		{
			Name: "and stored as working apart", File: msProject(site(ann+week, bob+week), msTask(1, 48, stored)),
			Want: "1:01T08..08T17 !resource-calendar !uneven-work",
		},
		{Name: "a lag counts on the successor's calendar", Want: "1:01T08..05T17 2:08T08..08T16 3:10T08..10T17",
			File: msProject(site("TaskUID=13 ResourceUID=1"),
				msTask(1, 40), msTask(2, 8, "CalendarUID=4", msLink(1, "LinkLag=9600")), msTask(3, 8, msLink(1, "LinkLag=9600")))},
		{
			Name: "a pause over a weekend is no split", Want: "1:01T08..02T17",
			File: msProject(pause(6, 8), msTask(1, 16, "Start="+msDay(1, 8)+" Finish="+msDay(3, 17))),
		},
		{
			Name: "one in working time is", Want: "1:01T08..03T17 !uneven-work",
			File: msProject(pause(2, 3), msTask(1, 16, "Start="+msDay(1, 8)+" Finish="+msDay(3, 17))),
		},
		{Name: "night shift", File: msProject(site(), msTask(1, 40, "CalendarUID=6")), Want: "1:01T22..06T06"},
		{Name: "elapsed", Want: "1:01T08..05T17 2:05T17..07T17 3:09T08..09T17", File: msProject("",
			msTask(1, 40), msTask(2, 48, "DurationFormat=8", msLink(1, "")), msTask(3, 8, msLink(2, "LinkLag=14400 LagFormat=8")))},
		{Name: "milestones", Want: "1:01T08..05T17 2:05T17..05T17 3:08T08..08T08", File: msProject("",
			msTask(1, 40), msTask(2, 0, "Start="+msDay(1, 8), msLink(1, "")), msTask(3, 0, "ConstraintType=4 ConstraintDate="+msDay(8, 8)))},
		{Name: "a hire that a weekend does not break", Want: "1:11T08..16T17", File: msProject(hired(
			"AvailableFrom="+msDay(2, 0)+" AvailableTo=2027-03-03T23:59:00", "AvailableFrom="+msDay(11, 0)+" AvailableTo=2027-03-12T23:59:00",
			"AvailableFrom="+msDay(15, 0)+" AvailableTo="+msDay(16, 0)), msTask(1, 32))},
		{
			Name: "work out of sequence goes on", File: msProject(status, msTask(1, 16), started),
			Want: "1:01T08..02T17 2:01T08..01T17 !out-of-sequence",
		},
		{
			Name: "or is split", File: msProject(status+"<SplitsInProgressTasks>1</SplitsInProgressTasks>", msTask(1, 16), started),
			Want: "1:01T08..02T17 2:03T08..03T17",
		},
		{
			Name: "no status date", File: msProject("", msTask(1, 8, "ActualFinish="+msDay(3, 17)), msTask(2, 8)),
			Want: "2:04T08..04T17 !no-status-date",
		},
		{Name: "status date by flag", Opts: project.ReadOptions{StatusDate: "2027-03-09"}, Want: "2:09T08..09T17", File: msProject("",
			msTask(1, 8, "ActualFinish="+msDay(3, 17)), msTask(2, 8))},
		{Name: "external predecessor", Want: "2:04T08..04T17 !external-task !lost-link", File: msProject("",
			msTask(1, 8, "ExternalTask=1 Finish="+msDay(3, 17)), msTask(2, 8, msLink(1, "")))},
	}
}

func TestSchedulingRules(t *testing.T) { readtest.CheckPlans(t, plannedCases()) }

func TestDemandFollowsTheWork(t *testing.T) {
	const crew = "TaskUID=11 ResourceUID=1 Units=1 "
	file := func(task, assignment string) string {
		return msProject(msList("Resource", "UID=1 Name=Crew MaxUnits=9")+msList("Assignment", crew+assignment), msTask(1, 40, task))
	}
	const half = "PercentComplete=50 RemainingDuration=PT20H0M0S"
	readtest.Check(t, "plan.xml", []readtest.Case{
		{Name: "fixed duration", File: file("Type=1", "Work=PT20H0M0S"), Want: "day 1:5,Crew*0.5 Crew=9"},
		{
			Name: "spread by its dates", File: file("", "Work=PT20H0M0S Start="+msDay(1, 8)+" Finish="+msDay(5, 17)),
			Want: "day 1:5,Crew*0.5 Crew=9",
		},
		{Name: "over sooner", File: file("", "Work=PT20H0M0S"), Want: "day 1:5,Crew*1 Crew=9 !uneven-work"},
		{Name: "overtime", File: file("", "RemainingWork=PT50H0M0S RemainingOvertimeWork=PT10H0M0S"), Want: "day 1:5,Crew*1 Crew=9"},
		{Name: "behind", File: file(half, "Work=PT80H0M0S RemainingWork=PT60H0M0S"), Want: "day 1:5,left2.5,Crew*3 Crew=9"},
		{Name: "done", File: file(half, "ActualWork=PT8H0M0S RemainingWork=PT0H0M0S"), Want: "day 1:5,left2.5 Crew=9"},
	})
}

func TestBadCalendars(t *testing.T) {
	readtest.Check(t, "plan.xml", []readtest.Case{
		{Name: "no common time", File: msProject(site("TaskUID=11 ResourceUID=2"), msTask(1, 8, "CalendarUID=5")),
			Want: "error: task 1 (T1): its calendar C5 has no working time in common with that of its resources, C2"},
		{Name: "exception backwards",
			File: msProject(xmlOf("Calendars", msCalendar(1, msException("2027-03-05", "2027-03-04", ""))), msTask(1, 8)),
			Want: `error: line 1: calendar C1: <TimePeriod> "2027-03-05T00:00:00 to 2027-03-04T23:59:00" is not a range of dates: it ends before ` +
				`it starts`},
		{
			Name: "period backwards", File: msProject(hired("AvailableFrom="+msDay(9, 0)+" AvailableTo="+msDay(5, 0)), msTask(1, 8)),
			Want: "error: resource Crane: <AvailabilityPeriod>",
		},
		{Name: "unknown", File: msProject(site(), msTask(1, 8, "CalendarUID=9")), Want: "day 1:1 Crew=1 Ann=1 Bob=1 Pump=1 !unknown-calendar"},
	})
}
