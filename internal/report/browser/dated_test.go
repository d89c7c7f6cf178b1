package browser

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// forDatedPlans opens the reports of random projects with several calendars and periods.
func forDatedPlans(
	browser context.Context, t *testing.T, problem project.Problem, count int, check func(tab, *project.Project, *project.Plan),
) {
	for seed := uint64(0); count > 0; seed++ {
		p := testkit.RandomDated(seed, 10)
		plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{
			Problem: problem, Budget: new(2), Workers: 1, NodeLimit: 200, Assumptions: project.Assumptions{SoftDates: true},
		})
		if err != nil || !plan.Found() {
			continue
		}
		count--
		t.Run(p.Name, func(t *testing.T) {
			check(open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan)), p, plan)
		})
	}
}

func testDatedWhatIf(browser context.Context, t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	blocked := 0
	forDatedPlans(browser, t, project.Anchor, 25, func(b tab, p *project.Project, plan *project.Plan) {
		for round := range 6 {
			late := map[string]*project.Decimal{}
			script := `$("[data-action=reset]").click();`
			for _, j := range rng.Perm(len(p.Tasks))[:round+1] {
				amount := project.Decimal(rng.IntN(40*round+4)) * project.One / 2
				late[p.Tasks[j].ID] = &amount
				script += fmt.Sprintf(`$('tr[data-task="%d"] input').click(); set('[data-overrun="%[1]d"]', "%v");`, j, amount)
			}
			want := shownOf(b.T, p, plan, reporttest.Must(anchorplan.Replay(p, plan, late)))
			if diff := cmp.Diff(want, eval[shown](b, "%s", script+readWhatIf)); diff != "" {
				b.Errorf("%s\n%s", script, diff)
			}
			if want.Blocked {
				blocked++
			}
		}
	})
	if blocked == 0 {
		t.Error("no what-if ran into a period")
	}
}

// testDatedMovers compares the overruns that the page gives for each start with replays.
func testDatedMovers(browser context.Context, t *testing.T) {
	type movers struct {
		Start string
		Sole  []int
	}
	slipping := 0
	forDatedPlans(browser, t, project.Adjustable, 15, func(b tab, p *project.Project, plan *project.Plan) {
		got := eval[map[string]movers](b, `const movers = {};
			for (const j of $$("tr[data-id]").map(r => r.dataset.task)) {
				const row = () => $('tr[data-task="' + j + '"]');
				row().click();
				if (!$("[data-action=movers]")) continue;
				$("[data-action=movers]").click();
				const sole = $$(".movers ul + h4 + ul a").map(a => Number(a.dataset.task)).sort((i, j) => i - j);
				movers[row().dataset.id] = {start: row().dataset.start, sole};
			}
			return movers;`)
		want := map[string]movers{}
		for j, task := range plan.Tasks {
			if task.Anchored {
				continue
			}
			sole := []int{}
			for i, late := range p.Tasks {
				if reporttest.Must(anchorplan.Replay(p, plan, map[string]*project.Decimal{late.ID: nil})).Tasks[j].Delay > 0 {
					sole = append(sole, i)
				}
			}
			want[task.ID] = movers{task.WorstStart.String(), sole}
		}
		slipping += len(want)
		if diff := cmp.Diff(want, got); diff != "" {
			b.Error(diff)
		}
	})
	if slipping == 0 {
		t.Error("no start could slip")
	}
}

func testProgress(browser context.Context, t *testing.T) {
	p := reporttest.Must(anchorplan.ReadFile("../../../testdata/format2/project.json", project.ReadOptions{}))
	plan := reporttest.Must(anchorplan.Solve(t.Context(), p, anchorplan.Options{Budget: new(1), Workers: 1}))
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan))
	const ids = `$$("tr[data-id]").map(r => r.dataset.id).join()`
	b.expect(`set("[name=kind]", "done")`, ids+`+ $$(".gantt input:disabled").length + $$(".gantt .pin").length`, `"Permit,Cool20"`)
	b.expect(`set("[name=kind]", ""); $("tr[data-id=Cool]").click()`, `$(".details p").textContent`,
		`"Finished Tue 2 Mar 2027, 15:00; started Mon 1 Mar 2027, 08:00."`)
	b.expect(``, `[$$(".gantt .done").length, $$(".grid .status").length, $$(".grid .off").length > 0]`, `[1,1,true]`)
	b.expect(`$("tr[data-id=Fire]").click()`,
		`/Duration: 24 h, and up to 6 h more.*Calendar: kiln/.test($(".details").textContent)`, `true`)
	reporttest.WantAll(t, eval[string](b, `return $(".load").textContent;`), "peak 1 of at most 2", "0 from 2027-03-05 to 2027-03-08 12:00")
	b.expect(`$("tr[data-id=Load] input").click(); set("[data-overrun]", "300")`,
		`$(".notice").textContent.includes("runs into a period: Load bricks waits, as crane has only 0 from 2027-03-05")`, `true`)
}
