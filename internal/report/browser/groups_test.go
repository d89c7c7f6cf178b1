package browser

import (
	"context"
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// phased returns a project with one root phase, four below it and twelve below those, and a
// column that gives every tenth task to one contractor.
func phased(tasks int) *project.Project {
	p := reporttest.Generated(tasks, 2)
	p.Carried = []project.Column{{Title: "Contractor", Values: map[string]string{}}}
	for j := range p.Tasks {
		p.Tasks[j].Phases = []string{"All", fmt.Sprint("Wing ", j%4), fmt.Sprint(reporttest.Markup, j%3)}
		if j%10 == 0 {
			p.Carried[0].Values[p.Tasks[j].ID] = "Acme"
		}
	}
	return p
}

const rows = `[$$("tr.phase").length, $$("tr[data-id]").length]`

func testShortOutline(browser context.Context, t *testing.T) {
	p := phased(24)
	open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 0))).expect(``, rows, `[17,24]`)
}

func testPhases(browser context.Context, t *testing.T) {
	p := phased(240)
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 0)))
	b.expect(``, rows, `[17,0]`)
	b.do(chromedp.Click(`tr[data-phase="2"] button`))
	b.expect(``, `[`+rows+`, document.activeElement.getAttribute("aria-expanded"), $$("img").length]`, `[[17,20],"true",0]`)
	b.expect(`$("[data-action=close-phases]").click()`, rows, `[1,0]`)
	b.expect(`$(".critical a").click()`, `$(".selected").dataset.task === $(".critical a").dataset.task`, `true`)
	b.expect(`set("[data-column]", "1")`, `[$$("tr[data-id]").length, $(".shown").textContent]`, `[24,"24 of 240 tasks"]`)
	b.expect(`$("tr[data-id]:not(.selected)").click()`, `$(".details").textContent.includes("Contractor: Acme")`, `true`)
	b.expect(`set("[data-column]", ""); set("[name=search]", "acme"); set("[name=order]", "start")`, rows, `[0,24]`)
}

func testLanes(browser context.Context, t *testing.T) {
	p := reporttest.RandomProject(1, 30)
	users := 0
	for _, task := range reporttest.Must(p.Resolve(project.Assumptions{})).Tasks {
		users += len(task.Uses)
	}
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 2, 0)))
	const overlaps = `$$(".bars a").map(a => a.getBoundingClientRect()).filter((r, k, all) =>
		all.some((s, l) => l < k && s.top === r.top && Math.min(r.right, s.right) - Math.max(r.left, s.left) > 2.5)).length`
	b.expect(`$("[data-action=lanes]").click()`,
		`[$$(".bars a").length, $(".loads").offsetHeight, `+overlaps+`]`, fmt.Sprintf(`[%d,0,0]`, users))
	b.expect(`$("[data-action=worst]").click()`, `[$$(".bars a.moved").length > 0, `+overlaps+`]`, `[true,0]`)
	b.expect(`const j = $(".bars a").dataset.task; $(".bars a").click()`, `$(".selected").dataset.task === j`, `true`)
}

func testChances(browser context.Context, t *testing.T) {
	p := reporttest.Pump()
	plan := reporttest.Must(anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Adjustable, Budget: new(1)}))
	observed := anchorplan.SimulateOptions{Distribution: project.Observed} // it leads, since B states no overrun
	figures := reporttest.Must(anchorplan.Simulate(t.Context(), p, plan, observed))
	b := open(browser, t, reporttest.Render(t, report.Options{Late: map[string]project.Decimal{"A": project.One}}.WriteHTML, p, plan))
	for _, task := range figures.Tasks {
		b.expect(``, `$("tr[data-id=`+task.ID+`] .chance").textContent`, `"`+simulate.Percent(task.OnTime)+`"`)
	}
	b.expect(``, `$$(".odds .mark").map(m => m.textContent)`, `["P50","P80"]`)
	b.expect(``, `[$("[data-overrun]").value, $(".notice").dataset.covered]`, `["1","true"]`)
	b.do(chromedp.EmulateViewport(360, 700))
	b.expect(`await frame()`, `[$("td .when").offsetWidth > 20, document.documentElement.scrollWidth <= innerWidth]`, `[true,true]`)
}

func testPromises(browser context.Context, t *testing.T) {
	p := reporttest.Pump()
	p.Links = []project.Link{{From: "A", To: "B"}}
	old := reporttest.Must(anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Static, Budget: new(1)}))
	p.Tasks[0].Duration += 3 * project.One
	plan := reporttest.Must(anchorplan.Replan(t.Context(), p, old, anchorplan.Options{}))
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan))
	b.expect(`set("[name=kind]", "broken")`,
		`[$$("tr[data-id]").map(r => r.dataset.id), $(".broken .state").textContent]`, `[["B"],"moved"]`)
	b.expect(`$(".broken a").click()`, `$(".details").textContent.includes("moved, since it follows A")`, `true`)
}
