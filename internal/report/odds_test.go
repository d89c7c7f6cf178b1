package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

func TestOddsReadWithoutScripts(t *testing.T) {
	p := reporttest.Pump()
	plan := reporttest.PlanFor(p, 1, 0)
	certain := words(reporttest.Render(t, Options{Runs: simulate.Options{Chance: new(0.0)}}.WriteHTML, p, plan))
	reporttest.WantAll(t, certain, "holds in 100% (±0.1) of 10000 simulated runs", "0% chance", "P80day 7100%")
	if strings.Contains(certain, "--") {
		t.Errorf("a page with good odds names a flag:\n%s", certain)
	}
	reporttest.WantAll(t, words(reporttest.Render(t, Options{Runs: simulate.Options{Chance: new(1.0)}}.WriteHTML, p, plan)),
		"holds in 0%", "ask for a plan at a stated confidence")
}

func TestLargeProjectsGetFewerRuns(t *testing.T) {
	p := reporttest.Pump()
	s := reporttest.Must(newSchedule(p, reporttest.PlanFor(p, 1, 0)))
	got := fmt.Sprint(simulate.Options{}.Brief(s.Network, 1).Runs, simulate.Options{}.Brief(s.Network, 1e7).Runs, simulate.Options{Runs: 777}.Brief(s.Network, 1e7).Runs)
	if got != "10000 50 777" {
		t.Errorf("the runs are %s", got)
	}
}

func TestSummaryGivesTheFinishWithoutBuffers(t *testing.T) {
	p := reporttest.Pump()
	reporttest.WantAll(t, words(reporttest.Render(t, Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 1))), "Without the buffers it would be day 7.")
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
func TestFinishesAreTickedWithTheDayThatEnds(t *testing.T) {
	p := &project.Project{Calendar: &project.Calendar{Start: "2027-05-10"}}
	got := fmt.Sprint(newClock(p, p).finishTicks(int64(project.One), int64(21*project.One)))
	if want := "[{20 14 May} {45 21 May} {70 28 May} {95 4 Jun}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
