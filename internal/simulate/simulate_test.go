package simulate_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

const one = project.One

// planned returns the network of a plan for p, or nil if there is none.
func planned(t *testing.T, p *project.Project, opts solver.Options) (*replay.Network, *project.Plan) {
	t.Helper()
	opts.Workers = 1
	plan, err := solver.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if !plan.Found() {
		return nil, plan
	}
	n, err := replay.New(p, plan)
	if err != nil {
		t.Fatal(err)
	}
	return n, plan
}

func look(t *testing.T, n *replay.Network, plan *project.Plan, opts simulate.Options) *simulate.Outlook {
	t.Helper()
	o, err := simulate.Look(t.Context(), n, plan, opts, simulate.Scope{Savings: true})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// runs simulates some tasks side by side, without a budget.
func runs(t *testing.T, p *project.Project, opts simulate.Options) *simulate.Result {
	t.Helper()
	n, plan := planned(t, p, solver.Options{Budget: new(0)})
	return look(t, n, plan, opts).Asked
}

// wantShare allows four standard errors.
func wantShare(t *testing.T, what string, got, want float64, runs int) {
	t.Helper()
	if math.Abs(got-want) > 4*math.Sqrt(max(0, want*(1-want))/float64(runs))+1e-9 {
		t.Errorf("%s: the share is %.4f, want %.4f", what, got, want)
	}
}

func fixed(length project.Decimal, percent bool) project.Delay {
	return project.Delay{Least: length, Likeliest: length, Greatest: length, Percent: percent}
}

// An event adds to some tasks with a chance.
type event struct {
	chance float64
	adds   map[int]project.Decimal
}

// withRisks gives p some risks and chances, and returns every event that can happen in a run.
func withRisks(p *project.Project, rng *rand.Rand) (events []event) {
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.Deviation, t.Chance = new(project.Decimal(rng.IntN(4))*one), new(float64(rng.IntN(5))/4)
		events = append(events, event{*t.Chance, map[int]project.Decimal{j: *t.Deviation}})
	}
	for k, delay := range []project.Delay{fixed(3*one, false), fixed(50*one, true)} {
		risk := project.Risk{ID: fmt.Sprint(k), Chance: 0.3, Delay: delay}
		e := event{risk.Chance, map[int]project.Decimal{}}
		for _, j := range rng.Perm(len(p.Tasks))[:2] {
			risk.Tasks = append(risk.Tasks, p.Tasks[j].ID)
			e.adds[j] = map[bool]project.Decimal{false: 3 * one, true: p.Tasks[j].Duration / 2}[delay.Percent]
		}
		p.Risks = append(p.Risks, risk)
		events = append(events, e)
	}
	return events
}

// forOutcomes visits the overruns of every set of events, with its probability.
func forOutcomes(events []event, tasks int, visit func(chance float64, overrun []int64)) {
	for set := range 1 << len(events) {
		chance, overrun := 1.0, make([]int64, tasks)
		for k, e := range events {
			if set>>k&1 == 0 {
				chance *= 1 - e.chance
				continue
			}
			chance *= e.chance
			for j, amount := range e.adds {
				overrun[j] += int64(amount)
			}
		}
		visit(chance, overrun)
	}
}

func TestOddsAgreeWithEnumeration(t *testing.T) {
	tried := 0
	for seed := range uint64(60) {
		p := []func(uint64, int) *project.Project{testkit.Contested, testkit.RandomDated, testkit.RandomEdges}[seed%3](seed, 4)
		events := withRisks(p, rand.New(rand.NewPCG(seed, 1)))
		n, plan := planned(t, p, solver.Options{Budget: new(1)})
		if n == nil {
			continue
		}
		tried++
		by := plan.BaselineMakespan + one
		var byShare, waiting float64
		held := make([]float64, len(p.Tasks))
		forOutcomes(events, len(p.Tasks), func(chance float64, overrun []int64) {
			start, finish := make([]int64, len(overrun)), make([]int64, len(overrun))
			waits := n.RunInto(overrun, start, finish)
			if len(waits) > 0 {
				waiting += chance
			}
			if slices.Max(finish) <= int64(by) && !slices.ContainsFunc(waits, func(w replay.Wait) bool { return w.Stranded }) {
				byShare += chance
			}
			for j := range start {
				if start[j] == n.Baseline[j] {
					held[j] += chance
				}
			}
		})
		r := look(t, n, plan, simulate.Options{Runs: 4000, By: by.String()}).Asked
		wantShare(t, fmt.Sprint("seed ", seed, ", by"), r.ByShare(), byShare, r.Runs)
		wantShare(t, fmt.Sprint("seed ", seed, ", waiting"), r.Share(r.IntoPeriod), waiting, r.Runs)
		for j := range held {
			wantShare(t, fmt.Sprint("seed ", seed, ", start ", j), r.Share(r.Held[j]), held[j], r.Runs)
		}
	}
	if tried < 40 {
		t.Errorf("only %d projects had a plan", tried)
	}
}

func TestSavingsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(10) {
		p := testkit.Contested(seed, 4)
		events := withRisks(p, rand.New(rand.NewPCG(seed, 1)))
		n, plan := planned(t, p, solver.Options{Problem: project.Adjustable, Budget: new(1)})
		mean := func(events []event) (total float64) {
			forOutcomes(events, len(p.Tasks), func(chance float64, overrun []int64) {
				_, finish := n.Run(overrun)
				total += chance * project.Decimal(slices.Max(finish)).Float64()
			})
			return total
		}
		got := make([]float64, len(events))
		for _, s := range look(t, n, plan, simulate.Options{}).Savings {
			if s.Risk < 0 {
				got[s.Task] = s.Mean
			} else {
				got[len(p.Tasks)+s.Risk] = s.Mean
			}
		}
		for k := range events {
			if want := mean(events) - mean(slices.Delete(slices.Clone(events), k, k+1)); math.Abs(got[k]-want) > 0.15 {
				t.Errorf("seed %d: event %d saves %.3f, want %.3f", seed, k, got[k], want)
			}
		}
	}
}

func TestObservedOverrunIsLognormalAndTapered(t *testing.T) {
	// The median duration is 8, so the task of 64 overruns as one of 32 would. The others end before it in any case.
	p := &project.Project{Tasks: []project.Task{{ID: "long", Duration: 64 * one}}}
	for _, id := range []string{"A", "B"} {
		p.Tasks = append(p.Tasks, project.Task{ID: id, Duration: 8 * one, Deviation: new(one)})
	}
	r := runs(t, p, simulate.Options{Distribution: project.Observed, Runs: 40_000})
	overrun := distuv.LogNormal{Mu: math.Log(defaults.Median * 32), Sigma: defaults.Spread}
	for _, by := range []float64{0, 10, 32, 200} {
		want := 1 - defaults.Late*(1-overrun.CDF(by))
		wantShare(t, fmt.Sprint("late by at most ", by), r.By(int64((64+by)*float64(one))), want, r.Runs)
	}
}

func TestStatedTaskIsTriangularFromItsBestCase(t *testing.T) {
	p := &project.Project{Tasks: []project.Task{{ID: "A", Duration: 10 * one, Best: new(8 * one), Deviation: new(4 * one)}}}
	p.Risks = []project.Risk{{ID: "never", Tasks: []string{"A"}, Delay: fixed(9*one, false)}}
	for _, distribution := range []project.Distribution{project.Triangular, project.Observed} {
		r := runs(t, p, simulate.Options{Distribution: distribution})
		for _, by := range []float64{8, 9, 10, 12, 14} {
			wantShare(t, fmt.Sprint(distribution, " by ", by), r.By(int64(by*float64(one))), distuv.NewTriangle(8, 14, 10, nil).CDF(by), r.Runs)
		}
	}
}

// One draw serves all the tasks of a risk, so two in a row take twice that.
func TestRiskIsDrawnOnceInARun(t *testing.T) {
	none := new(project.Decimal)
	p := &project.Project{
		Tasks: []project.Task{{ID: "A", Duration: one, Deviation: none}, {ID: "B", Duration: one, Deviation: none}},
		Links: []project.Link{{From: "A", To: "B"}},
		Risks: []project.Risk{{
			ID: "rain", Chance: 0.5, Tasks: []string{"A", "B"}, Delay: project.Delay{Least: 2 * one, Likeliest: 3 * one, Greatest: 5 * one},
		}},
	}
	r := runs(t, p, simulate.Options{})
	for _, delay := range []float64{2, 3, 4, 5} {
		want := 0.5 + 0.5*distuv.NewTriangle(2, 5, 3, nil).CDF(delay)
		wantShare(t, fmt.Sprint("by ", delay), r.By(int64((2+2*delay)*float64(one))), want, r.Runs)
	}
}

// Two normal numbers with the correlation ρ are both below their median with the chance 1/4 + asin(ρ)/2π.
func TestCorrelationMakesTasksLateTogether(t *testing.T) {
	p := &project.Project{Tasks: []project.Task{{ID: "A", Duration: one}, {ID: "B", Duration: one}}}
	for _, correlation := range []float64{0, 0.3, 1} {
		r := runs(t, p, simulate.Options{Chance: new(0.5), Correlation: &correlation})
		wantShare(t, fmt.Sprint("correlation ", correlation), r.By(int64(one)), 0.25+math.Asin(correlation)/(2*math.Pi), r.Runs)
	}
}

func TestOutlookDoesNotDependOnTheWorkers(t *testing.T) {
	p := testkit.Contested(1, 8)
	withRisks(p, rand.New(rand.NewPCG(1, 1)))
	p.Tasks[0].Deviation = nil
	n, plan := planned(t, p, solver.Options{})
	alone, together := look(t, n, plan, simulate.Options{Workers: 1}), look(t, n, plan, simulate.Options{Workers: 3})
	together.Asked.Workers, together.Observed.Workers = 1, 1
	if !reflect.DeepEqual(alone, together) || alone.Lead != alone.Observed {
		t.Errorf("one worker gives %+v, and three %+v", alone, together)
	}
	if named := look(t, n, plan, simulate.Options{Distribution: project.TwoPoint}); named.Lead != named.Asked {
		t.Error("a distribution that is named should lead")
	}
}

// A takes Monday to Friday, or a day more. The file leaves a week before B, and a handover waits for the morning after it.
func TestSchedulesStandSideBySide(t *testing.T) {
	day := func(day, hour int) time.Time { return time.Date(2027, 3, day, hour, 0, 0, 0, time.UTC) }
	p := &project.Project{
		Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01"}, Calendars: map[string]*project.Calendar{"office": {}},
		Tasks: []project.Task{
			{ID: "A", Duration: 5 * one, Deviation: new(one), StoredStart: day(1, 8), StoredFinish: day(5, 17)},
			{ID: "B", Duration: 4 * one, Deviation: new(0 * one), StoredStart: day(15, 8), StoredFinish: day(18, 17)},
			{ID: "Handover", Calendar: "office"},
		},
		Links: []project.Link{{From: "A", To: "B"}, {From: "B", To: "Handover"}},
	}
	n, plan := planned(t, p, solver.Options{Budget: new(1)})
	o := look(t, n, plan, simulate.Options{By: "2027-03-12"})
	var got []string
	for _, s := range o.Schedules {
		nominal := s.Nominal.Instant.Format("01-02")
		got = append(got, fmt.Sprintf("%s %s %d %.1f %.1f", s.Kind, nominal, s.Guaranteed, s.FileShare, s.ByShare))
	}
	want := []string{"file 03-19 3 0.0 0.0", "unbuffered 03-12 1 1.0 0.8", "plan 03-15 3 1.0 0.0"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRunsEndWithTheirContext(t *testing.T) {
	n, plan := planned(t, testkit.Contested(1, 4), solver.Options{})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	opts := simulate.Options{Runs: 1_000_000}
	if _, err := simulate.Run(ended, n, plan.Budget, opts, 0); err == nil {
		t.Error("Run ignores the end of its context")
	}
	r, err := simulate.RunUntil(ended, n, plan.Budget, opts, 0)
	if err != nil || r.Runs < 50 || r.Runs > 2000 || len(r.Finishes) != r.Runs || r.Finishes[0] == 0 {
		t.Errorf("RunUntil gives %d runs, and %v", r.Runs, err)
	}
}
