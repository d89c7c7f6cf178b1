package anchorplan_test

import (
	"io"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// The scenarios within the budget reach exactly the plan's worst instants, and never a period.
func TestReplaysReachTheWorstDates(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long, and has one worker")
	}
	plans := 0
	for seed := range uint64(120) {
		p := testkit.RandomDated(seed, 6)
		problem := []project.Problem{project.Anchor, project.Adjustable}[seed%2]
		plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: problem, Budget: new(2), Workers: 1})
		if err != nil || !plan.Found() {
			continue
		}
		plans++
		last, latest := "", make([]string, len(p.Tasks))
		for i, first := range p.Tasks {
			for _, second := range p.Tasks[i:] {
				r, err := anchorplan.Replay(p, plan, map[string]*project.Decimal{first.ID: nil, second.ID: nil})
				if err != nil || !r.Covered || r.Reason != "" || r.WorstCaseFinish != plan.WorstCaseFinish {
					t.Fatalf("seed %d: got %+v, %v", seed, r, err)
				}
				for j, task := range r.Tasks {
					last, latest[j] = max(last, r.Finish), max(latest[j], task.StartDate)
				}
			}
		}
		for j, task := range plan.Tasks {
			if latest[j] != task.WorstStartDate || last != plan.WorstCaseFinish {
				t.Errorf("seed %d: %+v starts by %s, and the project ends by %s, not %s", seed, task, latest[j], last, plan.WorstCaseFinish)
			}
		}
		for _, format := range []string{"html", "svg"} {
			if err := anchorplan.WritePlan(io.Discard, p, plan, anchorplan.WriteOptions{Format: format}); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
	if plans < 60 {
		t.Errorf("only %d projects had a plan", plans)
	}
}

func TestReplayIntoAPeriod(t *testing.T) {
	p, err := anchorplan.ReadFile("testdata/format2/project.json", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Budget: new(1)})
	if err != nil {
		t.Fatal(err)
	}
	r, err := anchorplan.Replay(p, plan, map[string]*project.Decimal{"Load": new(5 * 60 * project.One)})
	if err != nil {
		t.Fatal(err)
	}
	// Five hours would take Load into Friday, when the crane is away, so it waits for Monday noon.
	load, fire := r.Tasks[2], r.Tasks[3]
	if r.Unit != "minute" || load.StartDate != "2027-03-08T13:00" || load.ShortOf != "crane" || fire.StartDate < load.FinishDate ||
		!r.Tasks[0].Done || !strings.Contains(r.Reason, "waits for resource crane, which has 0 from 2027-03-05 to 2027-03-08 12:00") {
		t.Errorf("got %+v", r)
	}
	// A milestone that overruns does so on the project's calendar, though another works at night.
	r, err = anchorplan.Replay(p, plan, map[string]*project.Decimal{"End": new(60 * project.One)})
	if err != nil || r.Finish != "2027-03-12T09:00" {
		t.Errorf("got %+v, %v", r, err)
	}
	if _, err := anchorplan.Replay(p, plan, map[string]*project.Decimal{"Cool": nil}); err == nil ||
		!strings.Contains(err.Error(), "Cool (Cool down): it has finished") {
		t.Errorf("a finished task is late: got %v", err)
	}
}

// Plans made without regard to the periods pass the verifier only if no scenario runs into one.
func TestVerifierRejectsWhatRunsIntoAPeriod(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(200) {
		p := testkit.RandomDated(seed, 6)
		periods := p.Resources[0].Periods
		p.Resources[0].Periods = nil
		plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Adjustable, Budget: new(1), Workers: 1})
		if periods == nil || err != nil || !plan.Found() {
			continue
		}
		p.Resources[0].Periods = periods
		network, err := replay.New(p, plan)
		if err != nil {
			continue // a demand is above every capacity
		}
		overloads := false
		for j, deviation := range network.Compiled.Deviation {
			overrun := make([]int64, len(p.Tasks))
			overrun[j] = deviation
			waits := network.RunInto(overrun, make([]int64, len(overrun)), make([]int64, len(overrun)))
			overloads = overloads || len(waits) > 0
		}
		valid := anchorplan.Verify(p, plan) == nil
		verdicts[valid]++
		if valid && overloads {
			t.Errorf("seed %d: the verifier accepts a plan that runs into a period", seed)
		}
	}
	if verdicts[true] < 10 || verdicts[false] < 10 {
		t.Errorf("verdicts: %v", verdicts)
	}
}
