package browser

import (
	"io"
	"net/http"
	"strings"

	"github.com/anchorplan/anchorplan/internal/report/reporttest"
)

// complaint returns what the command says of a file that it refuses.
func (b pageTab) complaint(name string) string {
	return strings.TrimPrefix(strings.TrimSpace(b.run("! solve "+name+" 2>&1")), "solve: ")
}

func testBadFile(b pageTab) {
	b.click("#example")
	b.click("#checked")
	b.say("Tasks", "S2", "overrun", "#overrun", "2d")
	b.click("#to-open")
	for name, contents := range map[string]string{"notes.txt": "Dear all,\nsee you soon.", "empty.csv": "", "cut.json": `{"tasks": [`} {
		b.upload("#project-file", name, contents)
		b.wantText("#trouble", b.complaint(name))
	}
	b.click("#to-say")
	b.wantText("#statements", "S2", "up to 2d")

	b.click("#to-update")
	b.upload("#update-file", "week2.csv", example("shutdown-progress.csv"))
	b.upload("#saved-file", "project.json", example("outage.json"))
	b.click("#replan")
	b.wantText("#trouble", "project.json: ")
	b.wantText("#update-name", "week2.csv")
}

func testBadStatement(b pageTab) {
	b.click("#example")
	b.click("#checked")
	b.enter("#overrun", "soon")
	b.click("#add-statement")
	b.wantText("#statement-fault", "Tick at least one")
	b.say("Tasks", "S2", "overrun")
	b.wantText("#statement-fault", `"soon"`)
	b.wantNothing("#statements")
	if got := eval[string](b.tab, `return $("#overrun").value + $("#picks :checked").value`); got != "soonS2" {
		b.Errorf("the form kept %q", got)
	}

	b.click("#start")
	b.wantText("#statement-fault", "Some work is ticked")

	b.click("#more summary")
	b.enter("#deviation", "0.3")
	b.wantText("#refusal", "want a percentage")
	b.enter("#deviation", "30%")
	b.wantNothing("#refusal")
}

// testTaskGone re-plans from a run of the same tab, with an update that lacks a task of a statement.
func testTaskGone(b pageTab) {
	const header = "ID,Duration,Worst case,Start\n"
	b.upload("#project-file", "week1.csv", header+"A,2,3,2027-03-01\nB,3,4,2027-03-01\n")
	b.click("#checked")
	b.say("Tasks", "B", "overrun", "#overrun", "2d")
	b.say("Tasks", "A", "weight", "#weight", "2")
	b.plan("#start")
	b.click("#to-update")
	b.upload("#update-file", "week2.csv", header+"A,2,3,2027-03-01\n")
	b.click("#use-run")
	b.click("#replan")
	b.wantText("#refusal", "no such task")
	b.press("Change what you said")
	b.wantText("#statements", "Not found")
	b.click("#remove-0")
	b.wantNothing("#refusal")
	b.plan("#start")
	b.wantText("#runs", "1 of 2 kept, 1 removed")
}

func testColumns(b pageTab) {
	b.upload("#project-file", "odd.csv", "ID,Name,How long,Needs\nA,Drain,2,\nB,Open,3,A\n")
	b.wantText("#refusal", "duration")
	b.enter("#role-2", "duration")
	b.wantNothing("#refusal")
	b.enter("#role-3", "predecessors")
	b.wantText("#counts", "Links\n1")
	b.enter("#role-3", "ignored")
	b.wantText("#counts", "Links\n0")
	b.click(`#corrections [aria-label*="How long"]`)
	b.wantText("#refusal", "duration")
}

const twoProjects = "ERMHDR\t19.12\n%T\tPROJECT\n%F\tproj_id\tproj_short_name\tplan_start_date\tclndr_id\n" +
	"%R\t1\tNorth\t2027-03-01 08:00\t\n%R\t2\tSouth\t2027-03-01 08:00\t\n" +
	"%T\tTASK\n%F\ttask_id\tproj_id\ttask_code\ttask_name\ttask_type\tstatus_code\ttarget_drtn_hr_cnt\tremain_drtn_hr_cnt\n" +
	"%R\t1\t1\tA\tDig\tTT_Task\tTK_NotStart\t8\t8\n%R\t2\t2\tB\tPour\tTT_Task\tTK_NotStart\t16\t16\n%E\n"

// answer fills in the first control of one refusal after another.
func (b pageTab) answer(values ...string) {
	b.Helper()
	for _, value := range values {
		b.enter("#refusal form :is(input, select)", value)
		b.click("#refusal form button")
	}
}

// testRefusals gives each refusal that has a remedy, and mends it with the control that comes with it.
func testRefusals(b pageTab) {
	const tooFew = "ID,Duration,Crane (capacity 1)\nA,2,2\n"
	for _, c := range []struct {
		name, contents, refusal string
		mend                    func()
		where, want             string
	}{
		{"two.xer", twoProjects, "holds 2 projects", func() { b.press("Open South") }, "#tasks", "Pour"},
		{"fit.csv", tooFew, "Crane", func() { b.press("Fit the capacities") }, "#resources", "Crane\t2"},
		{"raise.csv", tooFew, "Crane", func() { b.press("Raise Crane to 2") }, "#corrections", "Capacity of Crane: 2"},
		{"ignore.csv", tooFew, "Crane", func() { b.press("Take Crane to be unlimited") }, "#resources", "unlimited"},
		{"day.json", `{"format": "anchorplan/project/2", "tasks": [{"id": "A", "duration": 1, "due": "2027-03-19"}]}`,
			"no calendar", func() { b.answer("2027-03-01") }, "#counts", "2027-03-01"},
		{"week.csv", "ID,Duration,Calendar\nA,2,Kiln\nB,1,\n", "Kiln",
			func() { b.answer("mon-sat", "2027-03-01") }, "#calendars", "Mon–Sat"},
	} {
		b.click("#to-open")
		b.upload("#project-file", c.name, c.contents)
		b.wantText("#refusal", c.refusal)
		if text := b.text("#refusal"); strings.Contains(text, "--") {
			b.Errorf("a flag is on show: %s", text)
		}
		c.mend()
		b.wantNothing("#refusal")
		b.wantText(c.where, c.want)
	}

	b.click("#to-open")
	b.upload("#project-file", "begun.csv", "ID,Duration,Start,% Complete\nA,4,2027-03-01,50%\n")
	b.enter("#warnings input[type=date]", "2027-03-03")
	b.click("#warnings form:has([type=date]) button")
	b.wantText("#counts", "Status date\n2027-03-03")

	b.click("#to-open")
	b.upload("#project-file", "text.csv", "ID,Name,Duration\nA,Caf\xe9,4\n")
	b.wantText("#tasks", "Café")
	b.enter("#warnings select", "windows-1251")
	b.click("#warnings form button")
	b.wantText("#tasks", "Cafй")
}

func testNoPlan(b pageTab) {
	b.upload("#project-file", "due.csv", "ID,Duration,Worst case,Due\nA,4,6,5\n")
	b.click("#checked")
	b.click("[name=sure][value=budget]")
	b.plan("#start")
	b.wantText("#plan-notices", "No plan can meet all of this")
	b.press("Do not enforce due dates")
	b.await(`$("#runs").innerText.includes("6 days")`)

	b.click("#change")
	b.click("[name=end][value=deadline]")
	b.enter("#deadline", "3")
	b.plan("#start")
	b.wantText("#plan-notices", "No plan can meet all of this")
	b.wantText("#runs", "6 days")
}

// testStrangers asks the test's own server without its secret, and with another Host or Origin.
func testStrangers(b pageTab) {
	for name, change := range map[string]func(*http.Request){
		"path":   func(r *http.Request) { r.URL.Path = "/" },
		"Host":   func(r *http.Request) { r.Host = "planner.test" },
		"Origin": func(r *http.Request) { r.Header.Set("Origin", "http://planner.test") },
	} {
		request := reporttest.Must(http.NewRequest(http.MethodGet, b.address, nil))
		change(request)
		response := reporttest.Must(http.DefaultClient.Do(request))
		body := reporttest.Must(io.ReadAll(response.Body))
		response.Body.Close()
		if response.StatusCode != http.StatusForbidden {
			b.Errorf("with another %s: status %d and %.80q", name, response.StatusCode, body)
		}
	}
}
