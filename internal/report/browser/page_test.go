package browser

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/project"
)

func TestPage(t *testing.T) {
	s := startSite(t)
	for name, test := range map[string]func(pageTab){
		"whole cycle": testWholeCycle, "stop": testStop, "closed tab": testClosedTab, "keyboard": testKeyboard, "labels": testLabels,
		"markup": testPageMarkup, "many tasks": testManyTasks, "bad file": testBadFile, "bad statement": testBadStatement,
		"columns": testColumns, "refusals": testRefusals, "no plan": testNoPlan, "strangers": testStrangers,
		"walk-through": testWalkThrough,
		"task gone":    testTaskGone, "drop": testDrop, "own file": testOwnFile, "history": testHistory, "options": testOptions,
	} {
		t.Run(name, func(t *testing.T) { test(s.open(t)) })
	}
}

func readPlan(text string) *project.Plan {
	plan := reporttest.Must(anchorplan.ReadPlan(strings.NewReader(text), "plan.json"))
	plan.Seconds = 0
	return plan
}

// run runs a command line in the tab's folder, as a shell would.
func (b pageTab) run(line string) string {
	b.Helper()
	shell := exec.Command("sh", "-c", `solve() { "$0" "$@"; }; `+line, b.command)
	shell.Dir = b.folder
	var messages bytes.Buffer
	shell.Stderr = &messages
	out, err := shell.Output()
	if err != nil {
		b.Fatalf("%s: %v\n%s", line, err, &messages)
	}
	return string(out)
}

// fileName returns that of a download from the run on show.
func (b pageTab) fileName(stem, format string) string {
	return fmt.Sprintf("%s-plan-%s.%s", stem, eval[string](b.tab, `return $("#take-run").value`), format)
}

// savePlan downloads the plan on show, and checks that its command line gives the same.
func (b pageTab) savePlan(stem string) (name string, plan *project.Plan) {
	b.Helper()
	name = b.fileName(stem, "json")
	plan = readPlan(b.download("#download-json", name))
	if diff := cmp.Diff(plan, readPlan(b.run(b.text("#command")+" --json"))); diff != "" {
		b.Errorf("the page and %s differ:\n%s", b.text("#command"), diff)
	}
	return name, plan
}

// say adds a statement about the work with a term. fields alternates controls and their values.
func (b pageTab) say(list, term, kind string, fields ...string) {
	b.Helper()
	b.enter("#pick-kind", list)
	b.click(fmt.Sprintf("#picks [value=%q]", term))
	b.click("[name=kind][value=" + kind + "]")
	for k := 0; k < len(fields); k += 2 {
		b.enter(fields[k], fields[k+1])
	}
	b.click("#add-statement")
}

func testWholeCycle(b pageTab) {
	b.upload("#project-file", "pump shutdown.csv", example("shutdown.csv"))
	b.wantText("#counts", "Tasks\n8", "Links\n9", "No dates")
	b.wantText("#warnings", "capacity")
	b.enter("#start-date", "2027-03-01")
	b.wantText("#calendars", "Mon–Fri")
	b.enter("#warnings form input", "3")
	b.click("#warnings form button")
	b.wantText("#resources", "Fitter\t3")
	b.click("#checked")
	b.enter(`[aria-label="Capacity of Crane"]`, "1")
	b.say("Tasks", "4", "overrun", "#overrun", "4d")
	b.say("Tasks", "4", "weight", "#weight", "5")
	b.say("Tasks", "8", "firm")
	b.say("Resources", "resource:Crane", "risk", "#risk-name", "High wind", "#risk-chance", "25", "#risk-delay", "1d")
	b.wantText("#statements", "Can overrun by up to 4d", "High wind: a 25% chance of a delay of 1d")
	b.click("#more summary")
	b.click("#one-worker")
	b.enter("#time-limit", "0")
	b.plan("#start")
	b.wantText("#runs", "Confidence: 80%", "Proven best")
	b.await(`$("#report-title").innerText === "The report of run 1"`)
	if report := b.fetch(`$("#report iframe").src`); !strings.Contains(report, "Rebuild the pump") {
		b.Errorf("the report is %.200q", report)
	}

	b.click("#change")
	b.enter(`[aria-label="Capacity of Fitter"]`, "5")
	b.plan("#start")
	b.wantText("#runs tbody tr:nth-child(2)", "Capacity of Fitter: 5")
	b.click("#runs tbody tr:first-child input")
	b.click("#chosen")
	risks := b.download("#download-table-0", "pump shutdown-risks.xlsx")
	name, plan := b.savePlan("pump shutdown")
	if plan.Assumptions.Capacities["Fitter"] != 3*project.One || !plan.Tasks[7].Anchored || plan.Confidence.Asked != 0.8 {
		b.Errorf("the plan is not the one that was asked for: %+v", plan)
	}
	for format, part := range map[string]string{"html": "<html", "xlsx": "PK", "xml": "<Project", "svg": "<svg", "csv": "Rebuild"} {
		if !strings.Contains(b.download("#download-"+format, b.fileName("pump shutdown", format)), part) {
			b.Errorf("the %s file lacks %q", format, part)
		}
	}

	next := b.open(b.T)
	next.click("#to-update")
	next.upload("#update-file", "week2.csv", example("shutdown-progress.csv"))
	next.upload("#saved-file", name, readFile(b.folder, name))
	next.enter("#update-date", "2027-03-11")
	next.click("#replan")
	next.wantText("#refusal", "was made with the table pump shutdown-risks.xlsx")
	next.upload("#refusal input", "pump shutdown-risks.xlsx", risks)
	next.wantNothing("#refusal")
	next.click("#checked")
	next.wantText("#statements", "High wind") // it can be edited again
	next.click("#more summary")
	next.click("#one-worker")
	next.plan("#start")
	next.wantText("#runs", "Keeping "+name, "Promises: ")
	next.click("#chosen")
	next.download("#download-table-0", "week2-risks.xlsx")
	if _, replanned := next.savePlan("week2"); len(replanned.Promises) == 0 {
		b.Errorf("the new plan knows no promises: %+v", replanned)
	}
}

// testWalkThrough follows the opening of docs/walkthrough.md.
func testWalkThrough(b pageTab) {
	b.upload("#project-file", "shutdown.csv", example("shutdown.csv"))
	b.enter("#start-date", "2027-03-01")
	b.click("#checked")
	b.upload("#risks-file", "shutdown-risks.csv", example("shutdown-risks.csv"))
	b.enter(`[aria-label="Capacity of Fitter"]`, "3")
	b.enter(`[aria-label="Capacity of Crane"]`, "1")
	b.enter("#confidence", "90")
	b.plan("#start")
	b.wantText("#runs", "2027-03-29", "3 of 8")
	b.click("#change")
	b.click("[name=end][value=deadline]")
	b.enter("#deadline", "2027-04-05")
	b.plan("#start")
	b.wantText("#runs tbody tr:nth-child(2)", "Deadline: 2027-04-05", "8 of 8")
	b.click("#chosen")
	saved := b.download("#download-json", "shutdown-plan-2.json")
	b.click("#to-update")
	b.upload("#update-file", "shutdown-progress.csv", example("shutdown-progress.csv"))
	b.upload("#saved-file", "shutdown-plan-2.json", saved)
	b.enter("#update-date", "2027-03-15")
	b.click("#replan")
	b.upload("#refusal input", "shutdown-risks.csv", example("shutdown-risks.csv"))
	b.click("#checked")
	b.plan("#start")
	b.wantText("#runs tbody tr:nth-child(3)", "Promises: ", "of 3 kept")
}

// fetch returns the text at the address that a JavaScript expression gives.
func (b pageTab) fetch(address string) string {
	return eval[string](b.tab, `return (await fetch(%s)).text()`, address)
}

// beginEndless starts a solve that never ends by itself.
func (b pageTab) beginEndless() {
	b.Helper()
	b.upload("#project-file", "hard.json", b.run("solve generate --tasks 150 --rf 1 --rs 0.15"))
	b.click("#checked")
	b.click("[name=sure][value=budget]")
	b.enter("#time-limit", "0")
	b.click("#start")
	b.await(`$("#news").innerText.includes("so far")`)
}

func testStop(b pageTab) {
	b.beginEndless()
	b.plan("#stop")
	b.wantText("#runs", "not proven best")
	b.click("#chosen")
	name := b.fileName("hard", "json")
	if plan := readPlan(b.download("#download-json", name)); plan.Stopped != project.StopInterrupt {
		b.Errorf("stopped by %q", plan.Stopped)
	}
	if verdict := b.run("solve verify hard.json " + name); !strings.Contains(verdict, "The plan is valid") {
		b.Error(verdict)
	}
}

func testClosedTab(b pageTab) {
	b.beginEndless()
	other := b.open(b.T)
	other.upload("#project-file", "shutdown.csv", example("shutdown.csv"))
	other.click("#checked")
	other.click("#start")
	other.await(`$("#news").innerText.includes("Waiting for another plan")`)
	b.close()
	other.awaitPlan()
	other.wantText("#runs", "Proven best")
}

// tabTo presses Tab until an element has the focus.
func (b pageTab) tabTo(query string) {
	b.Helper()
	for range 80 {
		if eval[bool](b.tab, `return document.activeElement.matches(%q)`, query) {
			return
		}
		b.do(chromedp.KeyEvent(kb.Tab))
	}
	b.Fatalf("the Tab key does not reach %s", query)
}

func (b pageTab) keys(query, keys string) {
	b.Helper()
	b.tabTo(query)
	b.do(chromedp.KeyEvent(keys))
	b.settle()
}

func testKeyboard(b pageTab) {
	b.tabTo("#project-file")
	b.keys("#example", kb.Enter)
	b.keys("#checked", kb.Enter)
	b.keys("#pick-0", kb.ArrowDown+kb.ArrowDown+" ")
	b.keys("#overrun", "2d"+kb.Enter)
	b.wantText("#statements", "S2", "up to 2d")
	b.keys("#capacity-0", "9"+kb.Tab)
	b.await(`document.activeElement.id === "unlimited-0"`) // though the table was drawn anew
	b.keys("[name=sure]", kb.ArrowDown)
	b.keys("#start", kb.Enter)
	b.awaitPlan()
	b.keys("#runs summary", kb.Enter)
	b.wantText("#runs", "Late tasks: 3", "Capacity of fitters: 9")
	b.keys("#chosen", kb.Enter)
	b.tabTo("#download-json")
}

func testLabels(b pageTab) {
	b.upload("#project-file", "shutdown.csv", example("shutdown.csv"))
	b.click("#checked")
	b.plan("#start")
	const unnamed = `return $$("input, select, button, progress, iframe")
		.filter(e => !(e.ariaLabel || e.title || e.labels?.[0]?.textContent.trim() || e.matches("button") && e.textContent))
		.map(e => e.outerHTML)`
	if got := eval[[]string](b.tab, unnamed); len(got) > 0 {
		b.Errorf("controls without a name: %v", got)
	}
}

func testPageMarkup(b pageTab) {
	const name = "<b id=bold>x</b>"
	b.upload("#project-file", "<b id=bold>.csv", fmt.Sprintf("ID,Name,Duration,Resources,%s\n%[1]s,%[1]s,1,%[1]s,a\n", name))
	for _, part := range []string{"#tasks", "#columns", "#resources"} {
		b.wantText(part, name)
	}
	b.click("#checked")
	b.say("Tasks", name, "risk", "#risk-name", name, "#risk-chance", "5", "#risk-delay", "1d")
	b.plan("#start")
	b.wantText("#runs", name)
	b.click("#chosen")
	b.wantText("#command", "'<b id=bold>.csv'")
	if eval[bool](b.tab, `return $("#bold") !== null`) {
		b.Error("a name became an element")
	}
}

func testManyTasks(b pageTab) {
	var table strings.Builder
	table.WriteString("ID,Name,Duration\n")
	for j := range 5000 {
		fmt.Fprintf(&table, "T%d,Room %[1]d,2\n", j)
	}
	b.upload("#project-file", "rooms.csv", table.String())
	b.wantText("#tasks-shown", "The first 100 of 5,000 tasks")
	b.enter("#task-search", "room 4999")
	b.wantText("#tasks", "T4999")
	b.click("#checked")
	if got := eval[int](b.tab, `return $$("*").length`); got > 2000 {
		b.Errorf("the page has %d elements", got)
	}
	b.enter("#pick-search", "room 4999")
	b.say("Tasks", "T4999", "firm")
	b.wantText("#statements", "T4999")
}

func testDrop(b pageTab) {
	const drop = `const dataTransfer = new DataTransfer();
		for (const name of %s) dataTransfer.items.add(new File(["ID,Name,Duration\nA,Drain,2"], name));
		$(%q).dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));`
	eval[bool](b.tab, drop, `["a.csv"]`, "header")
	b.wantText("#trouble", "dashed boxes")
	eval[bool](b.tab, drop, `["a.csv", "b.csv"]`, "#drop-project")
	b.wantText("#trouble", "one file at a time")
	eval[bool](b.tab, drop, `["a.csv"]`, "#drop-project")
	b.settle()
	b.wantText("#tasks", "Drain")
}

func testOwnFile(b pageTab) {
	b.upload("#project-file", "two.xer", twoProjects)
	b.press("Open South")
	b.click("#checked")
	b.upload("#risks-file", "own.csv", "ID,Deviation\nB,5d\n")
	b.click("[name=sure][value=budget]")
	b.plan("#start")
	b.wantText("#runs", "7 days")
	b.click("#chosen")
	b.wantText("#command", "--project South", "--risks own.csv")
	if copied := b.download("#download-xer", b.fileName("two", "xer")); !strings.Contains(copied, "Dig") {
		b.Errorf("the copy has lost the other project:\n%s", copied)
	}
}

func testHistory(b pageTab) {
	var past strings.Builder
	past.WriteString("ID,Planned duration,Actual duration\n")
	for j := range 200 {
		fmt.Fprintf(&past, "T%d,10,%d\n", j, 9+j%5)
	}
	b.upload("#project-file", "new.csv", "ID,Duration,Predecessors\nA,10,\nB,10,A\n")
	b.click("#checked")
	b.upload("#history-files", "past.csv", past.String())
	b.wantText("#learned", "200")
	b.click("#more summary")
	b.click("#one-worker")
	b.enter("#time-limit", "0")
	b.plan("#start")
	b.click("#chosen")
	b.wantText("#command", "--history past.csv")
	b.savePlan("new")
}

func testOptions(b pageTab) {
	const table = "ID,Duration,Worst case,Predecessors,Crew (capacity 4)\nA,6,6,,2\nB,2,2,A,2\n"
	b.upload("#project-file", "job.csv", table)
	b.click("#checked")
	b.say("Tasks", "A", "option", "#option-name", "Two shifts", "#option-duration", "50%", "#option-uses", "Crew[4]", "#option-cost", "30")
	b.click("#edit-0")
	b.click("#add-statement")
	b.wantText("#statements", "takes 50%, with Crew[4], and costs 30")
	b.click("#more summary")
	b.click("#one-worker")
	b.plan("#start")
	b.wantText("#runs", "5 days", "cost")
	b.click("#chosen")
	options := b.download("#download-table-0", "job-options.xlsx")
	if _, plan := b.savePlan("job"); plan.Tasks[0].Mode != "Two shifts" {
		b.Errorf("the option was not taken: %+v", plan.Tasks)
	}

	b.click("#to-say")
	b.enter(`[aria-label="Capacity of cost"]`, "10")
	b.plan("#start")
	b.wantText("#runs tbody tr:nth-child(2)", "8 days")

	next := b.open(b.T)
	next.upload("#project-file", "job.csv", table)
	next.click("#checked")
	next.upload("#options-file", "job-options.xlsx", options)
	next.wantText("#statements", "Two shifts")
}
