package xer_test

import (
	"io"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestFinishMilestoneOnItsOwnCalendar(t *testing.T) {
	// A works until 22:00 and on Saturday, as does B. M is on the project's calendar, and stored on a Monday morning.
	after := func(hours string) string {
		return xerFile(progress("clndr_id|task_type|early_start_date", "1|1|A||"+hours+"|2", "2|1|M||0|1|TT_FinMile|2027-03-15 06:00",
			"3|1|B||1|2", "4|1|C||1|1"), relations("1|2|PR_FS|0", "2|3|PR_FS|0"))
	}
	for hours, want := range map[string]string{
		"70": "M:12T12..12T12 B:12T12..12T13", // in working time
		"74": "M:12T16..12T16 B:12T16..12T17", // at its end
		"75": "M:15T06..15T06 B:15T06..15T07", // past it
		"96": "M:15T06..15T06 B:15T06..15T07",
	} {
		plan := readtest.Nominal(t, readtest.Read(t, after(hours), project.ReadOptions{}), project.Assumptions{})
		if got := readtest.Dates(plan); !strings.Contains(got, want) {
			t.Errorf("after %s hours: got %s, want %s", hours, got, want)
		}
	}
	readtest.CheckPlans(t, []readtest.Planned{
		{
			Name: "finish-milestone-on-saturday.xer",
			Want: "A1:01T08..02T16 A2:03T08..06T16 A3:08T08..08T08 A4:08T08..08T16 A3.working-time:08T08..08T08",
		},
	})
}

func TestStoredPlanKeepsItsMilestones(t *testing.T) {
	p := readtest.Read(t, readtest.Testdata(t, "finish-milestone-on-saturday.xer"), project.ReadOptions{})
	plan, err := anchorplan.ReadPlan(strings.NewReader(readtest.Testdata(t, "finish-milestone-on-saturday.plan.json")), "plan.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := anchorplan.Verify(p, plan); err != nil {
		t.Error(err)
	}
	readtest.Write(t, p, plan, "xer")
}

func TestUpdates(t *testing.T) {
	const dates = "act_start_date|act_end_date"
	expected := func(date string, more ...string) string {
		return xerFile(append(more, progress("act_start_date|expect_end_date", "1|1|A|TK_Active|10|2027-03-05 06:00|"+date))...)
	}
	readtest.CheckPlans(t, []readtest.Planned{
		{
			Name: "expected-finish-status.xer", Opts: project.ReadOptions{StatusDate: "2027-03-08"},
			Want: "A1:08T08..12T16 A2:15T08..15T16 !expected-finish",
		},
		{Name: "an expected finish that fits", File: expected("2027-03-08 16:00"), Want: "A:08T06..08T16"},
		{Name: "one that was never scheduled", File: expected("2027-03-12 16:00"), Want: "A:08T06..12T16 !expected-finish"},
		{Name: "one in the past", File: expected("2027-03-05 16:00"), Want: "A:08T06..08T16 !expected-finish"},
		{
			Name: "one that is switched off", File: expected("2027-03-12 16:00", options("sched_use_expect_end_flag", "N")),
			Want: "A:08T06..08T16",
		},
		{Name: "a finish constraint on started work", Want: "A:08T06..08T22 B:15T06..15T16 A.finish:13T22..13T22", File: xerFile(
			progress("clndr_id|cstr_type|cstr_date", "1|1|A|TK_Active|16|2|CS_MEOA|2027-03-13 22:00", "2|1|B||10|1"),
			relations("1|2|PR_FS|0"))},
		{Name: "a loop of finished work behind open work", Want: "A:08T06..08T16 B:09T06..09T16 F.in-sequence:08T16..08T16 !past-loop",
			File: xerFile(progress(dates, "1|1|A||10", "2|1|F|TK_Complete|0", "3|1|G|TK_Complete|0", "4|1|B||10"),
				relations("1|2|PR_FS|0", "2|3|PR_FS|0", "3|2|PR_FS|0", "2|4|PR_FS|0"))},
		{Name: "a loop through started work", Want: "A:08T06..08T16 B:09T06..09T16 !past-loop", File: xerFile(
			progress(dates, "1|1|A|TK_Active|10", "2|1|B||10"), relations("1|2|PR_FS|0", "2|1|PR_FS|0"))},
		{Name: "one-exported-project.xer", Want: "A2:01T08..02T17 A3:03T08..05T17"},
	})
}

func TestStubIsNeverAdvised(t *testing.T) {
	file := func(flags ...string) string {
		return "ERMHDR\r\n" +
			xerTable("PROJECT", "proj_id|proj_short_name|export_flag", "1|STUB|"+flags[0], "2|EAST|"+flags[1], "3|WEST|Y") +
			progress("task_name", "1|1|A||8", "2|2|A||8", flags[2]) + "%E\r\n"
	}
	readtest.Check(t, "plan.xer", []readtest.Case{
		{
			Name: "two exported", File: file("N", "Y", "3|3|A||8"),
			Want: `error: --project "EAST"; they are: "EAST", "WEST", "STUB" (external)`,
		},
		{Name: "only stubs have tasks", File: file("", "N", "3|2|B||8"), Want: "error: tasks only of projects that were not exported"},
	})
}

func TestWhatWouldUndoTheBaselineGivesWay(t *testing.T) {
	crew := xerTable("RSRC", "rsrc_id|rsrc_name", "1|Crew") + xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", "1|1|1", "3|1|1")
	for name, c := range map[string]struct{ file, has, lacks, warned string }{
		"expected-finish.xer":      {has: "cleared=2027-03-12%2016:00", lacks: "16:00\t2027-03-12 16:00\n", warned: "cleared-field"},
		"lead-and-arc.xer":         {has: "replaced=-16:A1", lacks: "PR_FS\t-16", warned: "replaced-link"},
		"arc-from-held-finish.xer": {has: "after=A4", lacks: "after=A2", warned: "delaying-link"},
		"a loop through another project": {
			file: xerFile(progress("cstr_type|cstr_date", "1|1|A||10", "3|1|B||10|CS_MSO|2027-03-08 06:00"), crew,
				relations("1|8|PR_FS|0", "8|9|PR_FS|0", "9|3|PR_FS|0")),
			has: "CS_MSOA\t2027-03-09 06:00", lacks: "after=", warned: "looping-link",
		},
		"as late as possible": {
			file: xerFile(progress("cstr_type|cstr_date|early_start_date", "1|1|A||10|CS_ALAP||2029-03-08 06:00")),
			has:  "\tset=none,;was=CS_ALAP,", lacks: "guaranteed", warned: "moved-early replaced-constraint",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if c.file == "" {
				c.file = readtest.Testdata(t, name)
			}
			p := readtest.Read(t, c.file, project.ReadOptions{})
			plan := readtest.Nominal(t, p, project.Assumptions{})
			text, warned := readtest.CheckWriteBack(t, p, plan, "xer")
			readtest.CheckFollows(t, p, plan, text)
			if warned != c.warned || !strings.Contains(text, c.has) || strings.Contains(text, c.lacks) {
				t.Errorf("the warnings are %q for\n%s", warned, text)
			}
		})
	}
}

func TestSecondPlanGivesALeadBack(t *testing.T) {
	file := readtest.Testdata(t, "lead-and-arc.xer")
	first, _ := planInto(t, file, 0)
	p := readtest.Read(t, first, project.ReadOptions{})
	second, _ := readtest.Write(t, p, readtest.Nominal(t, p, project.Assumptions{NoResources: true}), "xer")
	if strings.Count(first, "PR_FS") != 1 || !strings.Contains(second, "PR_FS\t-16") {
		t.Errorf("the first copy is\n%s\nand the second\n%s", first, second)
	}
}

func TestCopySaysWhatItAdds(t *testing.T) {
	p := readtest.Read(t, contested(constrained...), project.ReadOptions{})
	for problem, want := range map[project.Problem]string{
		project.Adjustable: "the plan adds 1 link and 0 constraints", project.Static: "the plan adds 1 link and 3 constraints",
	} {
		var warnings []project.Warning
		opts := anchorplan.WriteOptions{Format: "xer", Warnings: &warnings}
		plan := readtest.Solve(t, p, anchorplan.Options{Problem: problem})
		if err := anchorplan.WritePlan(io.Discard, p, plan, opts); err != nil {
			t.Fatal(err)
		}
		if warnings[0].Message != want {
			t.Errorf("%s: got %v, want %s", problem, warnings, want)
		}
	}
}

func TestNewFileStatesTheWorkAsItWasDone(t *testing.T) {
	p := readtest.Read(t, readtest.Testdata(t, "ahead-of-plan.xer"), project.ReadOptions{})
	text, _ := readtest.Write(t, p, readtest.Nominal(t, p, project.Assumptions{}), "xml")
	for _, want := range []string{"<Duration>PT32H", "<ActualDuration>PT16H", "<Stop>2027-03-01T08", "<PercentComplete>50<"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}
