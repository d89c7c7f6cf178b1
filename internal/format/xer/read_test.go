package xer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// xerTable takes its fields and rows with bars for tabs.
func xerTable(name, fields string, rows ...string) string {
	return strings.ReplaceAll("%T|"+name+"\r\n%F|"+fields+"\r\n%R|"+strings.Join(rows, "\r\n%R|")+"\r\n", "|", "\t")
}

func xerCalendar(id, hours, lastDay int, exceptions string) string {
	var days strings.Builder
	for day := 2; day <= lastDay; day++ {
		fmt.Fprintf(&days, "\x7f\x7f(0||%d()((0||0(f|%d:00|s|06:00)())))", day, 6+hours)
	}
	return fmt.Sprintf("%%R\t%d\tC%[1]d\t%d\t(0||CalendarData()((0||DaysOfWeek()((0||1()())%s))(0||Exceptions()(%s))))\r\n", id, hours,
		days.String(), exceptions)
}

// xerFile has the data date Monday 8 March 2027, days of 10 hours and a holiday on the 10th.
func xerFile(tables ...string) string {
	return "ERMHDR\t20.12\r\n" +
		xerTable("PROJECT", "proj_id|proj_short_name|clndr_id|last_recalc_date", "1|NORTH|1|2027-03-08 06:00", "2|SOUTH|1|2027-03-08 06:00") +
		"%T\tCALENDAR\r\n%F\tclndr_id\tclndr_name\tday_hr_cnt\tclndr_data\r\n" + xerCalendar(1, 10, 6, "(0||0(d|46456)())") +
		xerCalendar(2, 16, 7, "") +
		strings.Join(tables, "") + "%E\r\n"
}

func xerCases() []readtest.Case {
	tasks := func(more string, rows ...string) string {
		return xerTable("TASK", "task_id|proj_id|task_code|target_drtn_hr_cnt|"+more, rows...)
	}
	links := func(rows ...string) string {
		return xerTable("TASKPRED", "pred_task_id|task_id|pred_type|lag_hr_cnt", rows...)
	}
	two := xerFile(tasks("task_name", "1|1|A|10|North", "2|2|A|20|South"), links("1|2|PR_FS|0"))
	return []readtest.Case{
		{Name: "links", Want: "day A:2.5 B:0,w0 C:1 A>B/SS-0.25 A>B/FF0 !level-of-effort !lost-link", File: xerFile(
			tasks("task_type", "1|1|A|25|TT_Task", "2|1|B||TT_FinMile", "3|1|L|90|TT_LOE", "4|1|C|10|TT_Rsrc"),
			links("1|2|PR_SS|-2,5", "1|2|PR_FF1|", "3|4|PR_FS|0"))},
		{
			Name: "a column twice", Want: "day A:1,from1", File: xerFile(tasks("x|x|x|cstr_type|cstr_date", "1|1|A|10||||CS_MSOA|2027-03-09 06:00")),
		},
		{Name: "thirds of an hour", Want: "minute A:20", File: xerFile(tasks("task_name", "1|1|A|0.3333|x"))},
		{Name: "constraints", Want: "day A:1,from2,due4 B:1,from1,by1,fixed C:1,due0 !past-date",
			File: xerFile(tasks("cstr_type|cstr_date|cstr_type2|cstr_date2",
				"1|1|A|10|CS_MSOA|2027-03-11 06:00|CS_MEOB|2027-03-12 16:00", "2|1|B|10|CS_MSO|2027-03-09 06:00",
				"3|1|C|10|CS_MEOB|2027-03-01 16:00"))},
		{Name: "progress", Want: "day A:1,ended2027-03-04T16:00,done B:4,left1.5 C:1 A>C/FS2 C>B status2027-03-08T06:00",
			File: xerFile(tasks("status_code|remain_drtn_hr_cnt|act_end_date",
				"1|1|A|10|TK_Complete|0|2027-03-04 16:00", "2|1|B|40|TK_Active|15", "3|1|C|10|TK_NotStart|10"), links("1|3|PR_FS|20", "3|2|PR_FS|0"))},
		{
			Name: "second calendar", Want: "day A:3.2@C2 B:1 A>B/FS1.6@C2",
			File: xerFile(tasks("clndr_id", "1|1|A|32|2", "2|1|B|10|1"), links("1|2|PR_FS|16")),
		},
		{Name: "lags on the clock", Want: "day A:1 B:1 A>B/FS4.8@Elapsed",
			File: xerFile(tasks("clndr_id", "1|1|A|10|1", "2|1|B|10|1"), links("1|2|PR_FS|48"),
				xerTable("SCHEDOPTIONS", "proj_id|sched_calendar_on_relationship_lag", "1|rcal_24Hour"))},
		{Name: "resources", Want: "day A:1,Crane*0.333,Crew*2.5 Crew=9,..2028-01-01T00:00=4 Crane=0.333 !role-assignment !rounded-units " +
			"!assumed-capacity", File: xerFile(
			tasks("clndr_id", "1|1|A|10|1"),
			xerTable("RSRC", "rsrc_id|rsrc_name|rsrc_type|def_qty_per_hr", "1|Crew|RT_Labor|1", "2|Crane|RT_Equip|1", "3|Sand|RT_Mat|1"),
			xerTable("RSRCRATE", "rsrc_id|max_qty_per_hr|start_date", "1|9|2028-01-01 00:00", "1|2|2020-01-01 00:00", "1|4|2027-01-01 00:00"),
			xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", "1|1|2", "1|1|0,5", "1|2|0.333333333", "1|3|70", "1||1"))},
		{Name: "custom field", Want: "day A:1+0.5", Opts: readtest.Columns("deviation", "Overrun (h)"),
			File: xerFile(tasks("clndr_id", "1|1|A|10|1"),
				xerTable("UDFTYPE", "udf_type_id|table_name|udf_type_label", "7|TASK|Overrun (h)"),
				xerTable("UDFVALUE", "udf_type_id|fk_id|udf_number", "7|1|5,000"))},
		{Name: "code page", Want: "day A:1 !assumed-encoding", File: xerFile(tasks("task_name", "1|1|A|10|B\xe9ton"))},
		{Name: "chosen project", Want: "day A:2 !external-link", Opts: project.ReadOptions{Project: "south"}, File: two},
		{Name: "two projects", Want: `error: --project "NORTH"; they are: "NORTH", "SOUTH"`, File: two},
		{Name: "cut short", Want: "error: the file is cut short", File: strings.TrimSuffix(two, "%E\r\n")},
		{
			Name: "bad number", Want: `error: line 12: task A (x): target_drtn_hr_cnt: "ten" is not a number`,
			File: xerFile(tasks("task_name", "1|1|A|ten|x")),
		},
		{Name: "no header", Want: "error: does not begin with ERMHDR", File: "%T\tTASK\n"},
	}
}

func TestReadXER(t *testing.T) { readtest.Check(t, "plan.xer", xerCases()) }

func FuzzReadXER(f *testing.F) { readtest.Fuzz(f, xerCases()) }
