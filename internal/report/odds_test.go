package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

func pageWords(t *testing.T, runs simulate.Options, p *project.Project, plan *project.Plan) string {
	t.Helper()
	return words(reporttest.Render(t, Options{Runs: runs}.WriteHTML, p, plan))
}

// statedPump states every overrun, so its page has no observed runs.
func statedPump() *project.Project {
	p := reporttest.Pump()
	p.Tasks[1].Deviation = new(project.One)
	return p
}

func TestOddsReadWithoutScripts(t *testing.T) {
	p := statedPump()
	plan := reporttest.PlanFor(p, 1, 0)
	certain := pageWords(t, simulate.Options{Chance: new(0.0), By: "6"}, p, plan)
	reporttest.WantAll(t, certain, "holds in 100% (±0.1) of 10000 simulated runs", "0% chance", "Likely finish (P80)day 7",
		"The date asked aboutday 60%", "made the project end no sooner")
	if strings.Contains(certain, "--") || strings.Contains(certain, "As projects go") {
		t.Errorf("a page with good odds and stated overruns names a flag, or observed runs:\n%s", certain)
	}
	reporttest.WantAll(t, pageWords(t, simulate.Options{Chance: new(1.0)}, p, plan),
		"holds in 0%", "More tasks are often late", "ask for a plan at a stated confidence")
}

func TestObservedOddsLeadWhereOverrunsAreUnstated(t *testing.T) {
	p := reporttest.Generated(30, 2)
	for j := range p.Tasks {
		p.Tasks[j].Deviation = nil
	}
	plan := reporttest.PlanFor(p, 1, 2)
	reporttest.WantAll(t, pageWords(t, simulate.Options{Runs: 500}, p, plan),
		"As projects goTwo-point model", "Real tasks overrun by more", "--distribution observed", "A guaranteed start, on average")
	reporttest.WantAll(t, pageWords(t, simulate.Options{Runs: 500, Chance: new(0.1)}, p, plan), "Two-point modelAs projects go")
}

func TestRisksAreListedAndRanked(t *testing.T) {
	p := statedPump()
	p.Risks = []project.Risk{
		{ID: "R1", Name: "Seal leaks", Chance: 1, Tasks: []string{"B"}, Delay: project.Delay{Least: 2e6, Likeliest: 2e6, Greatest: 2e6}},
		{ID: "rain", Tasks: []string{"A", "C"}, Delay: project.Delay{Least: 10e6, Likeliest: 20e6, Greatest: 50e6, Percent: true}},
	}
	reporttest.WantAll(t, pageWords(t, simulate.Options{Chance: new(1.0)}, p, reporttest.PlanFor(p, 1, 0)),
		"Risk Seal leaks R12.0 days\nDrain A1.5 days",
		"Seal leaks R1100%2 daysStrip", "rain0%10% to 50% of the duration, most likely 20%Drain; Refill")
}

func TestSchedulesStandSideBySide(t *testing.T) {
	p := statedPump()
	p.Calendar = &project.Calendar{Start: "2027-03-01"}
	p.Tasks[2].StoredFinish = time.Date(2027, 3, 10, 17, 0, 0, 0, time.UTC)
	reporttest.WantAll(t, pageWords(t, simulate.Options{Chance: new(0.0), By: "2027-03-13"}, p, reporttest.PlanFor(p, 1, 1)),
		"The file's own finishWed 10 Mar 20270%", "The date asked aboutSat 13 Mar 2027100%", "median finish 2.5 working days later",
		"The file's own datesThu 4 Mar 2027", "Without buffersTue 9 Mar 2027", "This planFri 12 Mar 2027, 12:00")
}

func TestClosingBufferIsExplained(t *testing.T) {
	p := statedPump()
	p.Tasks = append(p.Tasks, project.Task{ID: "M", Name: "Hand over"})
	p.Links = append(p.Links, project.Link{From: "C", To: "M"})
	reporttest.WantAll(t, pageWords(t, simulate.Options{}, p, reporttest.PlanFor(p, 1, 4)),
		"the milestone M (Hand over)", "Without it, it would be day 7.", "To drop that buffer")
}

func TestConfidenceIsExplained(t *testing.T) {
	plan := &project.Plan{Budget: 2, Confidence: &project.Confidence{Asked: 0.9, Reached: 0.95, Starts: new(0.91), Least: true}}
	plan.Assumptions.Taper = true
	reporttest.WantAll(t, confidenceText(plan), "each guaranteed start were to hold in 90% of the runs. The search chose 2 late tasks",
		"a deviation of 50%", "the weakest guaranteed start holds in 91.0%")
	plan.Confidence.Starts = new(0.7)
	reporttest.WantAll(t, confidenceText(plan), "runs. 90% was NOT reached")
}

func TestLongTailDoesNotStretchThePlot(t *testing.T) {
	r := &simulate.Result{Options: simulate.Options{Runs: 10}, Finishes: []int64{100, 100, 101, 102, 103, 104, 105, 110, 500, 9000}}
	if first, last := finishRange([]*simulate.Result{r}, 104); first != 100 || last != 120 {
		t.Errorf("the plot runs from %d to %d, want 100 to 120", first, last)
	}
}

func TestBinsFollowTheGridOfFinishes(t *testing.T) {
	if width := binWidth([]int64{1000, 1008, 1024, 1400}, 400); width != 16 {
		t.Errorf("a bin is %d wide, want two steps of 8", width)
	}
}

func TestWarningsAreCutIntoSentences(t *testing.T) {
	w := project.Warning{Message: `a lag (short; odd) is cut, so "a; b" moves; études stay`, Example: "task a", Count: 2}
	want := []warningView{{`A lag (short; odd) is cut. So "a; b" moves. Études stay.`, "(2 cases, such as task a)"}}
	if got := warningViews([]project.Warning{w}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLargeProjectsGetFewerRuns(t *testing.T) {
	p := reporttest.Pump()
	s := reporttest.Must(newSchedule(p, reporttest.PlanFor(p, 1, 0)))
	runs := func(asked, plans int) int { return simulate.Options{Runs: asked}.Brief(s.Network, plans).Runs }
	got := fmt.Sprint(runs(0, 1), runs(0, 1e7), runs(777, 1e7))
	if got != "10000 50 777" {
		t.Errorf("the runs are %s", got)
	}
}

func TestSummaryGivesTheFinishWithoutBuffers(t *testing.T) {
	p := reporttest.Pump()
	reporttest.WantAll(t, pageWords(t, simulate.Options{}, p, reporttest.PlanFor(p, 1, 1)), "Without the buffers it would be day 7.")
}

func TestPagesLeaveOutAdvice(t *testing.T) {
	remedy := advice.New("pass it as {}", advice.Deadline)
	example := advice.New("{}", advice.Deadline.To("2027-03-01"))
	stored := project.Warning{Message: "the finish is not enforced; pass it as --deadline", Example: "--deadline 2027-03-01"}
	fresh := stored
	fresh.Advice = advice.Join(remedy, example)
	other := project.Warning{Message: "a lag is rounded; it was short", Example: "task a --b"}
	got := distinct([]project.Warning{stored, other}, []project.Warning{fresh, fresh})
	if want := []project.Warning{{Message: "the finish is not enforced", Example: "2027-03-01"}, other}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The end of a Friday and the beginning of the next Monday are one time.
func TestPlotsAreTickedWhereADayBegins(t *testing.T) {
	p := &project.Project{Calendar: &project.Calendar{Start: "2027-05-10"}}
	got := fmt.Sprint(newClock(p, p).plotTicks(window{2 * one, 22 * one}))
	if want := "[{15 17 May} {40 24 May} {65 31 May} {90 7 Jun}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
