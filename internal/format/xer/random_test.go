package xer_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// randomProgress returns a file of two calendars in which any activity may have begun, in or out of sequence.
func randomProgress(seed uint64) string {
	const count = 7
	rng := rand.New(rand.NewPCG(seed, 1))
	oneOf := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	var tasks, links, uses []string
	for k := range count {
		state := oneOf("TK_NotStart|%d||", "TK_NotStart|%d||", "TK_Active|%d|2027-03-04 06:00|",
			"TK_Complete|%d|2027-03-03 06:00|2027-03-05 16:00")
		kind := oneOf("TT_Task", "TT_Task", "TT_Task", "TT_Mile", "TT_FinMile")
		limit := oneOf("|", "|", "CS_ALAP|", "CS_MSOA|2027-03-09 08:00", "CS_MEOA|2027-03-12 16:00", "CS_MEOB|2027-06-01 16:00")
		tasks = append(tasks, fmt.Sprintf("%d|1|T%[1]d|%s|%d|%s|%s", k, fmt.Sprintf(state, 2+2*rng.IntN(12)), 1+rng.IntN(2), kind, limit))
		if !strings.HasPrefix(state, "TK_Complete") {
			uses = append(uses, fmt.Sprintf("%d|1|%d", k, rng.IntN(2)))
		}
		for from := range k {
			if rng.IntN(4) == 0 {
				links = append(links, fmt.Sprintf("%d|%d|PR_%s|%s", from, k, oneOf("FS", "FS", "SS", "FF", "SF"), oneOf("0", "0", "-4", "6", "40")))
			}
		}
	}
	return xerFile(options("sched_retained_logic|sched_progress_override|sched_lag_early_start_flag",
		oneOf("Y|N|Y", "Y|N|Y", "N|Y|Y", "N|N|N")),
		progress("act_start_date|act_end_date|clndr_id|task_type|cstr_type|cstr_date", tasks...), relations(links...),
		xerTable("RSRC", "rsrc_id|rsrc_name", "1|Crew"), xerTable("TASKRSRC", "task_id|rsrc_id|target_qty_per_hr", uses...))
}

// With its marks struck out and no resources, a copy gives the work that has not begun its baseline.
func TestCopiesOfRandomFilesFollowThePlan(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := readtest.Read(t, randomProgress(seed), project.ReadOptions{})
			plan := readtest.Solve(t, p, anchorplan.Options{Budget: new(1)})
			text, warned := readtest.CheckWriteBack(t, p, plan, "xer")
			again := readtest.Nominal(t, readtest.Read(t, strings.ReplaceAll(text, "anchorplan", "other"), p.ReadWith),
				project.Assumptions{NoResources: true})
			for j, task := range p.Tasks {
				isHeld := !strings.Contains(task.ID, ".") && !task.Done && (task.Remaining == nil || !strings.Contains(warned, "early-remainder"))
				got, want := again.Tasks[j], plan.Tasks[j]
				sameMilestone := task.Duration == 0 && task.Calendar == "" && got.Start == want.Start // at either end of a break
				if isHeld && !sameMilestone && (got.StartDate != want.StartDate || got.FinishDate != want.FinishDate) {
					t.Errorf("%s\ngot %v, want %v", readtest.Describe(p), got, want)
				}
			}
		})
	}
}
