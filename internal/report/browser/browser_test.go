package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/project"
)

func TestInBrowser(t *testing.T) {
	browser := startChromium(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"what-if": testWhatIf, "movers": testMovers(2), "movers without a budget": testMovers(30), "controls": testControls,
		"long chart": testLongChart, "markup": testMarkup, "frontier": testFrontier, "edge cases": testEdgeCases,
		"calendars and periods": testDatedWhatIf, "movers on calendars": testDatedMovers, "progress": testProgress,
		"short outline": testShortOutline, "phases": testPhases, "lanes": testLanes, "chances": testChances, "promises": testPromises,
		"task list": testTaskList, "print": testPrint,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

// shown is what the page says of a what-if.
type shown struct {
	Covered, Makespan, Finish string
	Blocked                   bool                 // it runs into a period
	Rows                      map[string][3]string // start, finish, start in words
}

const readWhatIf = `return {...$(".notice").dataset,
	finish: /Finish: (.*?), (exactly|\d[^,]* (before|after)) the/.exec($(".notice").textContent)[1],
	blocked: $(".notice").textContent.includes("runs into"),
	rows: Object.fromEntries($$("tr[data-id]").map(r =>
		[r.dataset.id, [r.dataset.start, r.dataset.finish, r.querySelector(".when").textContent]]))};`

// shownOf returns what the page must show for a repair.
func shownOf(t *testing.T, p *project.Project, plan *project.Plan, repair *anchorplan.Repair) shown {
	t.Helper()
	var overrun []int64
	for _, task := range repair.Tasks {
		overrun = append(overrun, int64(task.Overrun))
	}
	starts, finish, err := report.TimeTexts(p, plan, overrun)
	if err != nil {
		t.Fatal(err)
	}
	blocked := strings.Contains(repair.Reason, "runs into")
	want := shown{strconv.FormatBool(repair.Covered), repair.Makespan.String(), finish, blocked, map[string][3]string{}}
	for j, task := range repair.Tasks {
		want.Rows[task.ID] = [3]string{task.Start.String(), task.Finish.String(), starts[j]}
	}
	return want
}

func whatIfProjects() []*project.Project {
	shifts, nights, vast := reporttest.RandomProject(1, 30), reporttest.RandomProject(2, 30), reporttest.RandomProject(3, 30)
	shifts.Unit = "hour"
	shifts.Calendar = &project.Calendar{
		Start: "2027-03-04T10:15", Holidays: []string{"2027-03-08"}, Exceptions: map[string][]string{"2027-03-06": {"09:00-11:00"}},
	}
	nights.Calendar = &project.Calendar{
		Start: "1969-12-20", Week: map[string][]string{"sun": {"00:00-24:00"}, "mon": {"00:00-06:00", "22:00-24:00"}},
	}
	for j := range vast.Tasks { // times with more digits than a float64 has
		vast.Tasks[j].Duration = 999_999_999 * project.One
		vast.Tasks[j].Deviation = new(project.One)
		vast.Tasks[j].Release = 0
		vast.Tasks[j].Uses["crew"] = 5 * project.One
	}
	vast.Links = nil
	shifts.Name = "shifts"
	nights.Name = "nights"
	vast.Name = "vast"
	outage := reporttest.Must(anchorplan.ReadFile("../../../examples/outage.json", project.ReadOptions{}))
	return []*project.Project{outage, shifts, nights, vast}
}

func testWhatIf(browser context.Context, t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	verdicts := map[bool]int{}
	check := func(t *testing.T, p *project.Project) {
		plan := reporttest.PlanFor(p, 3, 3)
		b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan))
		for round := range 6 {
			late := map[string]*project.Decimal{}
			script := `$("[data-action=reset]").click();`
			for k, j := range rng.Perm(len(p.Tasks))[:round+1] {
				late[p.Tasks[j].ID] = nil
				script += fmt.Sprintf(`$('tr[data-task="%d"] input').click();`, j)
				if k == 1 {
					amount := project.Decimal(round%3) * project.Decimal(rng.Int64N(int64(project.One)))
					late[p.Tasks[j].ID] = &amount
					script += fmt.Sprintf(`set('[data-overrun="%d"]', "%v");`, j, amount)
				}
			}
			repair := reporttest.Must(anchorplan.Replay(p, plan, late))
			want := shownOf(t, p, plan, repair)
			if diff := cmp.Diff(want, eval[shown](b, "%s", script+readWhatIf)); diff != "" {
				t.Errorf("%s\n%s", script, diff)
			}
			verdicts[repair.Covered]++
		}
	}
	for _, p := range whatIfProjects() {
		t.Run(p.Name, func(t *testing.T) { check(t, p) })
	}
	if len(verdicts) != 2 {
		t.Errorf("verdicts: %v", verdicts)
	}
}

// testMovers shows the overruns that the page gives for each task that can slip.
func testMovers(budget int) func(context.Context, *testing.T) {
	return func(browser context.Context, t *testing.T) {
		p := reporttest.RandomProject(uint64(budget), 30)
		plan := reporttest.PlanFor(p, budget, 7)
		got := eval[map[string]string](open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan)), `const starts = {};
			for (const j of $$("tr[data-id]").map(r => r.dataset.task)) {
				const row = () => $('tr[data-task="' + j + '"]');
				row().click();
				if (!$("[data-action=movers]")) continue;
				$("[data-action=movers]").click();
				starts[row().dataset.id] = row().dataset.start + " " + $(".notice").dataset.covered;
			}
			$("[data-action=worst]").click();
			return {...starts, makespan: $(".notice").dataset.makespan};`)
		want := map[string]string{"makespan": plan.WorstCaseMakespan.String()}
		for _, task := range plan.Tasks {
			if !task.Anchored {
				want[task.ID] = task.WorstStart.String() + " true"
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

// expect runs a script, and compares the JSON of an expression.
func (b tab) expect(script, expression, want string) {
	b.Helper()
	if got := eval[string](b, "%s; return JSON.stringify(%s);", script, expression); got != want {
		b.Errorf("after %s\n%s = %s, want %s", script, expression, got, want)
	}
}

func testControls(browser context.Context, t *testing.T) {
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, reporttest.Pump(), reporttest.PlanFor(reporttest.Pump(), 2, 0)))
	const ids = `$$("tr[data-id]").map(r => r.dataset.id).join("")`
	b.expect(`set("[name=search]", "REF")`, ids, `"C"`)
	b.expect(`set("[name=search]", ""); set("[name=resource]", "0")`, ids, `"AB"`)
	b.expect(`set("[name=kind]", "free")`, ids, `"B"`)
	b.expect(`set("[name=kind]", "anchored")`, ids, `"A"`)
	b.expect(`$$(".path a")[1].click()`, ids+`+ $(".selected").dataset.id`, `"ABCB"`)
	b.expect(``, `[".links", ".added"].map(s => $(".arcs " + s).getAttribute("d").split("M").length - 1)`, `[1,1]`)
	reporttest.WantAll(t, eval[string](b, `return $(".details").textContent;`),
		"Drain A added; both use crew", "Drain A by 1.5 days", "as late as day 5.5")
	reporttest.WantAll(t, eval[string](b, `return $(".load").textContent;`), "peak 1 of 1.5", "Drain A → Strip B")

	for _, id := range []string{"A", "B", "C"} {
		b.do(chromedp.Click(`tr[data-id=` + id + `] input`))
	}
	reporttest.WantAll(t, eval[string](b, `return $(".notice").innerText;`),
		"3 late tasks where the plan allows for 2", "day 9.75, 0.25 days after")
	b.expect(`set('[data-overrun="0"]', "-1")`, `[$(".notice").dataset.makespan, $$("[aria-invalid=true]").length]`, `["9.75",1]`)

	b.do(chromedp.EmulateViewport(360, 700))
	b.expect(`await frame(); $("[data-action=zoom-in]").click()`,
		`[document.documentElement.scrollWidth <= innerWidth, $(".chart").scrollWidth > innerWidth]`, `[true,true]`)
}

func testTaskList(browser context.Context, t *testing.T) {
	p := reporttest.Pump()
	p.Tasks[1].MustAnchor = true
	plan := reporttest.PlanFor(p, 1, 2)
	plan.Assumptions.SoftDates = false
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, plan))
	const finishes = `$$("td .until").map(cell => cell.textContent)`
	b.expect(``, finishes, `["day 4","day 7.5","day 8.5"]`)
	b.expect(`$("tr[data-id=B] input").click()`, finishes, `["day 4","day 8.5","day 9.5"]`)
	b.expect(`set("[name=kind]", "must")`, `[$$("tr[data-id]").map(r => r.dataset.id), $$(".gantt .must").length]`, `[["B"],2]`)
}

func testPrint(browser context.Context, t *testing.T) {
	p := reporttest.MarkupProject()
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 0)))
	const unfolded = `[$(".warnings").open, $(".risks details").open]`
	b.expect(``, unfolded, `[false,true]`)
	b.expect(`dispatchEvent(new Event("beforeprint"))`, unfolded, `[true,true]`)
	b.expect(`dispatchEvent(new Event("afterprint"))`, unfolded, `[false,true]`)
}

func testLongChart(browser context.Context, t *testing.T) {
	p := reporttest.Generated(2000, 3)
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 3, 4)))
	const few = `$$("tr[data-id]").length < 200`
	b.expect(`set("[name=order]", "project")`, few, `true`)
	b.expect(`$(".chart").scrollTop = 1e9; await frame(); await frame()`, `$$("tr[data-id]").at(-1).dataset.task`, `"1999"`)
	b.expect(`dispatchEvent(new Event("beforeprint"))`, `$$("tr[data-id]").length`, `2000`)
	b.expect(`dispatchEvent(new Event("afterprint"))`, few, `true`)
	b.expect(`$(".load details").open = true; await frame()`, `$$(".handovers tr").length > 500`, `true`)
}

func testMarkup(browser context.Context, t *testing.T) {
	p := reporttest.MarkupProject()
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 0)))
	b.expect(`$("[data-action=worst]").click(); $$("tr[data-id]")[1].click(); await frame()`,
		`[$$("img").length, "injected" in window]`, `[0,false]`)
	for _, selector := range []string{
		"h1", ".warnings li", ".risks td", ".tornado .risk", ".gantt tbody button", ".details h3", ".chips", ".load h3", ".path a",
	} {
		if text := eval[string](b, `return $(%q).textContent;`, selector); !strings.Contains(text, reporttest.Markup) {
			t.Errorf("%s reads %q", selector, text)
		}
	}
}

func testFrontier(browser context.Context, t *testing.T) {
	p := reporttest.Pump()
	plans := []*project.Plan{reporttest.PlanFor(p, 1, 0), reporttest.PlanFor(p, 1, 2), reporttest.PlanFor(p, 1, 1)}
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteFrontier, p, plans))
	for _, k := range []int{0, 2, 1} {
		var starts []string
		for _, task := range plans[k].Tasks {
			starts = append(starts, task.Start.String())
		}
		want := reporttest.Must(json.Marshal([]any{fmt.Sprintf("Plan %d of 3", k+1), k + 1, starts}))
		b.expect(fmt.Sprintf(`$('tr[data-point="%d"] a').click(); await frame()`, k+1),
			`[$(".point-title").textContent, $$(".gantt .pin").length, $$("tr[data-id]").map(r => r.dataset.start)]`, string(want))
	}
	b.do(chromedp.Click(`.plot [data-point="3"] circle`))
	b.expect(`await frame()`, `$(".point-title").textContent`, `"Plan 3 of 3"`)
}

func testEdgeCases(browser context.Context, t *testing.T) {
	p := reporttest.Parse(`{"format": "anchorplan/project/1", "calendar": {"start": "2027-03-06"}, "tasks": [{"id": "M", "duration": 0}]}`)
	b := open(browser, t, reporttest.Render(t, report.Options{}.WriteFrontier, p, []*project.Plan{reporttest.PlanFor(p, 0, 0)}))
	b.expect(`$("tr[data-id]").click(); $("tr[data-id] input").click()`,
		`[$("td .when").textContent, $(".notice").dataset.covered, $(".resources").hidden, /NaN|Infinity/.test($("main").innerHTML)]`,
		`["Mon 8 Mar 2027","true",true,false]`)
}
