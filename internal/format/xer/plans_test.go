package xer_test

import (
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// Some of these files were never scheduled, so their stored dates draw warnings.
func TestSavedFiles(t *testing.T) {
	readtest.CheckPlans(t, []readtest.Planned{
		{Name: "five-day-task-on-seven-day-project.xer", Want: "A1:01T08..26T16 A2:27T08..27T16 A3:28T08..28T16"},
		{Name: "seven-day-task.xer", Want: "A1:01T08..01T16 A2:02T08..29T16 A3:30T08..30T16 !dates-disagree !later-than-file"},
		{Name: "lag-on-default-calendar.xer", Want: "A1:01T08..02T08 A2:03T16..04T16 !dates-break-link"},
		{
			Name: "finish-link-into-started-work.xer",
			Want: "A1:01T08..12T16 A2:01T08..02T16 A3:15T08..15T16 A2.finish:12T16..12T16 !dates-break-link",
		},
		{
			Name: "soft-dates-started.xer", Assume: project.Assumptions{SoftDates: true},
			Want: "A1:01T08..05T16 A2:08T08..12T16 A3:15T08..2027-04-09T16",
		},
		{Name: "placeholder-capacities.xer", Assume: project.Assumptions{FitCapacities: true}, Want: "A1:01T08..05T16 A2:01T08..05T16"},
		{Name: "remaining-rate.xer", Want: "A1:01T08..05T16 A2:08T08..12T16 !dates-disagree !later-than-file"},
		{Name: "time-with-dot.xer", Want: "A1:01T08..01T16"},
	})
}

// progress takes rows of id, project, code, status, remaining hours and the columns in more.
func progress(more string, rows ...string) string {
	return xerTable("TASK", "task_id|proj_id|task_code|status_code|remain_drtn_hr_cnt|"+more, rows...)
}

func relations(rows ...string) string {
	return xerTable("TASKPRED", "pred_task_id|task_id|pred_type|lag_hr_cnt", rows...)
}

func options(columns, values string) string {
	return xerTable("SCHEDOPTIONS", "proj_id|"+columns, "1|"+values)
}

// Work goes on from Monday 8 March. Calendar 1 works from 06:00 to 16:00 on weekdays but the 10th,
// and calendar 2 from 06:00 to 22:00 on all days but Sunday.
func plannedCases() []readtest.Planned {
	const dates, logic = "act_start_date|act_end_date", "sched_retained_logic|sched_progress_override"
	// B began, and F finished, before A that should precede them.
	outOfSequence := func(more ...string) string {
		return xerFile(append(more,
			progress(dates, "1|1|A|TK_NotStart|20", "2|1|B|TK_Active|10|2027-03-05 06:00", "3|1|F|TK_Complete|0|2027-03-04 06:00|2027-03-04 16:00",
				"4|1|G|TK_NotStart|10", "5|1|S|TK_NotStart|10"), relations("1|2|PR_FS|0", "1|3|PR_FS|0", "3|4|PR_FS|0", "2|5|PR_SS|20"))...)
	}
	started := progress("act_start_date|suspend_date|resume_date|reend_date",
		"1|1|A|TK_Active|10|2027-03-04 06:00|2027-03-04 16:00|2027-03-11 06:00",
		"2|1|B|TK_Active|20|2027-03-05 06:00|2027-03-08 16:00|2027-03-12 06:00|2027-03-12 16:00")
	crew := func(rates ...string) string {
		return xerTable("RSRC", "rsrc_id|rsrc_name|clndr_id", "1|Crew|2") +
			xerTable("RSRCRATE", "rsrc_id|max_qty_per_hr|start_date|shift_period_id", rates...)
	}
	assignments := func(rows ...string) string {
		return xerTable("TASKRSRC", "task_id|rsrc_id|remain_qty_per_hr|remain_qty|act_end_date", rows...)
	}
	outside := xerTable("TASK", "task_id|proj_id|task_code|target_drtn_hr_cnt|early_end_date", "1|1|A|10", "2|2|X|10|2027-03-09 16:00") +
		relations("2|1|PR_FS|10")
	north := project.ReadOptions{Project: "NORTH"}
	return []readtest.Planned{
		{
			Name: "retained logic", File: outOfSequence(),
			Want: "A:08T06..09T16 B:11T06..11T16 G:11T06..11T16 S:12T06..12T16 B.resume:11T06..11T06 F.in-sequence:09T16..09T16",
		},
		{
			Name: "progress override", File: outOfSequence(options(logic, "N|Y")),
			Want: "A:08T06..09T16 B:08T06..08T16 G:08T06..08T16 S:09T06..09T16 !out-of-sequence",
		},
		{
			Name: "actual dates, and lags from the actual start", File: outOfSequence(options(logic+"|sched_lag_early_start_flag", "N|N|N")),
			Want: "A:08T06..09T16 B:11T06..11T16 G:08T06..08T16 S:09T06..09T16 !out-of-sequence",
		},
		{Name: "finish link from the past into started work", Want: "B:08T06..08T16 C:12T06..12T16 B.finish:11T16..11T16", File: xerFile(
			progress(dates, "1|1|A|TK_Complete|0||2027-03-05 16:00", "2|1|B|TK_Active|10|2027-03-05 06:00", "3|1|C|TK_NotStart|10"),
			relations("1|2|PR_FF|30", "2|3|PR_FS|0"))},
		{Name: "suspended, and to be suspended", File: xerFile(started), Want: "A:11T06..11T16 B:08T06..12T16 !uneven-work"},
		{Name: "later status date", Opts: project.ReadOptions{StatusDate: "2027-03-15"}, Want: "A:15T06..15T16 B:15T06..15T16", File: xerFile(
			progress(dates, "1|1|A|TK_Active|10|2027-03-05 06:00", "2|1|B|TK_NotStart|10"))},
		{Name: "milestones", Want: "A:08T06..09T16 S:11T06..11T06 F:09T16..09T16", File: xerFile(
			progress("task_type", "1|1|A||20", "2|1|S||0|TT_Mile", "3|1|F||0|TT_FinMile"), relations("1|2|PR_FS|0", "1|3|PR_FS|0"))},
		{Name: "constraints on a second calendar", Want: "A:10T06..10T22 B:13T06..13T22 C:08T06..08T16",
			File: xerFile(progress("clndr_id|cstr_type|cstr_date",
				"1|1|A||16|2|CS_MSO|2027-03-10 00:00", "2|1|B||16|2|CS_MEOA|2027-03-13 22:00", "3|1|C||10|1", "4|2|X||1|1")), Opts: north},
		{Name: "a finish link allows for the successor's days off", Want: "A:08T06..12T22 B:12T06..12T16",
			File: xerFile(progress("clndr_id|target_start_date|target_end_date",
				"1|1|A||80|2|2027-03-08 06:00|2027-03-12 22:00", "2|1|B||10|1|2027-03-12 06:00|2027-03-12 16:00"), relations("1|2|PR_FF|16"))},
		{Name: "holidays reach every calendar", Opts: project.ReadOptions{Holidays: []string{"2027-03-08"}},
			Want: "A:09T06..09T22 B:09T06..09T16",
			File: xerFile(progress("clndr_id", "1|1|A||16|2", "2|1|B||10|1"))},
		{
			Name: "unknown calendar", File: xerFile(progress("clndr_id", "1|1|A||10|1", "2|1|B||10|9")),
			Want: "A:08T06..08T16 B:08T06..08T16 !unknown-calendar",
		},
		{Name: "only resource-dependent work follows a resource", Want: "A:08T06..09T10 B:08T06..09T16", File: xerFile(
			progress("task_type", "1|1|A||20|TT_Rsrc", "2|1|B||20|TT_Task"), crew("1|2"), assignments("1|1|1|20", "2|1|1|20"))},
		{Name: "a crew that grows", Want: "A:11T06..11T16", File: xerFile(
			progress("task_type", "1|1|A||10"), crew("1|1|2027-01-01 00:00", "1|2|2027-03-11 00:00"), assignments("1|1|1|20"))},
		{Name: "shifts", Want: "A:08T06..08T16 B:09T06..09T16 !varying-capacity", File: xerFile(
			progress("task_type", "1|1|A||10", "2|1|B||10"), relations("1|2|PR_SS|0"), crew("1|1||1", "1|3||2", "1|0||3"),
			assignments("1|1|1", "2|1|1"))},
		{Name: "an assignment that is done holds nothing", Want: "A:08T06..08T16 B:08T06..08T16", File: xerFile(
			progress(dates, "1|1|A|TK_Active|10", "2|1|B||10"), crew("1|1"), assignments("1|1|1|0|2027-03-05 16:00", "2|1|1|10"))},
		{Name: "link from another project", Opts: north, File: xerFile(outside), Want: "A:12T06..12T16 !external-link"},
		{
			Name: "other projects ignored", Opts: north, File: xerFile(outside, options("sched_outer_depend_type", "SD_None")),
			Want: "A:08T06..08T16",
		},
	}
}

func TestSchedulingRules(t *testing.T) { readtest.CheckPlans(t, plannedCases()) }

func TestPlainProjectStaysVersion1(t *testing.T) {
	file := xerFile(progress("task_type|cstr_type|cstr_date", "1|1|S||0|TT_Mile", "2|1|A||10||CS_MSOA|2027-03-09 06:00",
		"3|1|F||0|TT_FinMile"), relations("1|2|PR_FS|5", "2|3|PR_FS|0"))
	if p := readtest.Read(t, file, project.ReadOptions{}); p.Version() != 1 {
		t.Errorf("version %d: %s", p.Version(), readtest.Describe(p))
	}
}
