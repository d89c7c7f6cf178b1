package xer_test

import (
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// startOfB returns the start of activity B when nothing overruns.
func startOfB(t *testing.T, text string) string {
	t.Helper()
	plan := readtest.Nominal(t, readtest.Read(t, text, project.ReadOptions{}), project.Assumptions{})
	for _, task := range plan.Tasks {
		if task.ID == "B" {
			return task.StartDate
		}
	}
	t.Fatalf("the plan is %s and has no task B: %s", plan.Status, plan.Message)
	return ""
}

// Calendar 1 works 10 hours a day and calendar 2 works 16. Each lag is one day
// of the calendar that should count it, so B starts on Tuesday morning.
func TestLagCountsOnTheChosenCalendar(t *testing.T) {
	for _, c := range []struct {
		option             string
		ofA, ofB, lagHours int
	}{
		{"rcal_Successor", 2, 1, 10},
		{"rcal_Successor", 1, 2, 16},
		{"rcal_Predecessor", 2, 1, 16},
	} {
		file := xerFile(
			xerTable("TASK", "task_id|proj_id|task_code|target_drtn_hr_cnt|clndr_id", fmt.Sprint("1|1|A|80|", c.ofA),
				fmt.Sprint("2|1|B|80|", c.ofB)),
			xerTable("TASKPRED", "pred_task_id|task_id|pred_type|lag_hr_cnt", fmt.Sprint("1|2|PR_SS|", c.lagHours)),
			xerTable("SCHEDOPTIONS", "proj_id|sched_calendar_on_relationship_lag", "1|"+c.option))
		if got, want := startOfB(t, file), "2027-03-09T06:00"; got != want {
			t.Errorf("%+v: B starts on %s, want %s", c, got, want)
		}
	}
}

// A began on Thursday 4 March. Each link lets B finish at the end of Friday 12
// March, and B takes two days.
func TestFinishLinkFromPastWorkAllowsForTheDuration(t *testing.T) {
	const (
		finished = "1|1|A|20|TK_Complete|0|2027-03-04 06:00|2027-03-05 16:00"
		started  = "1|1|A|30|TK_Active|10|2027-03-04 06:00|"
	)
	for name, c := range map[string]struct{ a, link string }{
		"FF from finished work": {finished, "1|2|PR_FF|40"},
		"SF from finished work": {finished, "1|2|PR_SF|60"},
		"SF from started work":  {started, "1|2|PR_SF|60"},
	} {
		file := xerFile(
			xerTable("TASK", "task_id|proj_id|task_code|target_drtn_hr_cnt|status_code|remain_drtn_hr_cnt|act_start_date|act_end_date", c.a,
				"2|1|B|20|TK_NotStart|20||"),
			xerTable("TASKPRED", "pred_task_id|task_id|pred_type|lag_hr_cnt", c.link))
		if got, want := startOfB(t, file), "2027-03-11T06:00"; got != want {
			t.Errorf("%s: B starts on %s, want %s", name, got, want)
		}
	}
}
