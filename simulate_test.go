package anchorplan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// inSeries returns tasks of length 2, each of which can overrun by 1 and follows the one before.
func inSeries(tasks int) *project.Project {
	p := &project.Project{}
	for j := range tasks {
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: 2 * project.One})
		if j > 0 {
			p.Links = append(p.Links, project.Link{From: fmt.Sprint(j - 1), To: fmt.Sprint(j)})
		}
	}
	return p
}

func simulated(t *testing.T, p *project.Project, budget int, opts anchorplan.SimulateOptions) (*project.Plan, *anchorplan.Simulation) {
	t.Helper()
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Adjustable, Budget: &budget, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	if !plan.Found() {
		return plan, nil
	}
	s, err := anchorplan.Simulate(t.Context(), p, plan, opts)
	if err != nil {
		t.Fatal(err)
	}
	return plan, s
}

// wantShare allows four standard errors.
func wantShare(t *testing.T, what string, got, want float64, runs int) {
	t.Helper()
	if math.Abs(got-want) > 4*math.Sqrt(max(0, want*(1-want))/float64(runs))+1e-9 {
		t.Errorf("%s: the share is %.4f, want %.4f", what, got, want)
	}
}

func TestSimulationOfASeriesIsBinomial(t *testing.T) {
	_, s := simulated(t, inSeries(20), 5, anchorplan.SimulateOptions{})
	want := distuv.Binomial{N: 20, P: 0.2}.CDF(5)
	wantShare(t, "on time", s.OnTime, want, s.Runs)
	if low, high := s.OnTimeInterval[0], s.OnTimeInterval[1]; math.Abs(high-low-2*1.96*math.Sqrt(want*(1-want)/1e4)) > 5e-4 ||
		low > s.OnTime || high < s.OnTime {
		t.Errorf("the interval is %v around %v", s.OnTimeInterval, s.OnTime)
	}
	if s.Percentiles["50"] != 44*project.One || s.Percentiles["95"] != 47*project.One {
		t.Errorf("the percentiles are %v, want 44 and 47", s.Percentiles)
	}
	for j, task := range s.Tasks {
		wantShare(t, "start of "+task.ID, task.OnTime, math.Pow(0.8, float64(j)), s.Runs)
		wantShare(t, "path through "+task.ID, task.Critical, 1, s.Runs)
	}
}

func TestSimulationOfParallelTriangles(t *testing.T) {
	p := inSeries(3)
	p.Links = nil
	_, s := simulated(t, p, 1, anchorplan.SimulateOptions{Distribution: project.Triangular})
	for key, share := range map[string]float64{"50": 0.5, "80": 0.8, "95": 0.95} {
		// Each overrun is at most x with the probability 1 − (1 − x)².
		wantShare(t, "percentile "+key, math.Pow(1-math.Pow(3-s.Percentiles[key].Float64(), 2), 3), share, s.Runs)
		if ends := s.PercentileIntervals[key]; ends[0] >= s.Percentiles[key] || ends[1] <= s.Percentiles[key] {
			t.Errorf("the interval %v does not hold percentile %s", ends, key)
		}
	}
	for _, task := range s.Tasks {
		wantShare(t, "path through "+task.ID, task.Critical, 1.0/3, s.Runs)
	}
}

// Replaying every set of late tasks gives the exact shares.
func TestSimulationAgreesWithReplay(t *testing.T) {
	const chance = 0.4
	for seed := range uint64(30) {
		p := testkit.Random(seed, 5)
		if seed%2 == 0 {
			p = testkit.RandomDated(seed, 5)
		}
		plan, s := simulated(t, p, 1, anchorplan.SimulateOptions{Chance: new(chance), Runs: 4000})
		if s == nil {
			continue
		}
		var onTime float64
		held := make([]float64, len(p.Tasks))
		for set := range uint(1) << len(p.Tasks) {
			late := map[string]*project.Decimal{}
			for j, task := range p.Tasks {
				if set>>j&1 == 1 {
					late[task.ID] = nil
				}
			}
			repair, err := anchorplan.Replay(p, plan, late)
			if err != nil {
				t.Fatal(err)
			}
			count := float64(bits.OnesCount(set))
			probability := math.Pow(chance, count) * math.Pow(1-chance, float64(len(p.Tasks))-count)
			if repair.Makespan <= plan.WorstCaseMakespan {
				onTime += probability
			}
			for j, task := range repair.Tasks {
				if task.Delay == 0 {
					held[j] += probability
				}
			}
		}
		wantShare(t, fmt.Sprint("seed ", seed), s.OnTime, onTime, s.Runs)
		for j, task := range s.Tasks {
			wantShare(t, fmt.Sprint("seed ", seed, ", task ", task.ID), task.OnTime, held[j], s.Runs)
		}
	}
}

func TestSimulationCountsRunsIntoAPeriod(t *testing.T) {
	p := inSeries(2)
	p.Calendar, p.Tasks[1].Uses = &project.Calendar{Start: "2027-03-01"}, map[string]project.Decimal{"crane": project.One}
	p.Resources = []project.Resource{{ID: "crane", Capacity: project.One, Periods: &project.Periods{{From: "2027-03-08", To: "2027-03-12"}}}}
	_, s := simulated(t, p, 1, anchorplan.SimulateOptions{Chance: new(0.5)})
	wantShare(t, "both late", s.IntoPeriod, 0.25, s.Runs)
	if got := s.PercentileDates["50"]; got != "2027-03-05T17:00" {
		t.Errorf("the median finish is %s", got)
	}
}

func TestSimulationDependsOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	opts := anchorplan.SimulateOptions{Distribution: project.Triangular, Runs: 500, Workers: 1}
	_, one := simulated(t, inSeries(9), 2, opts)
	opts.Workers = 5
	_, five := simulated(t, inSeries(9), 2, opts)
	opts.Seed = 2
	_, other := simulated(t, inSeries(9), 2, opts)
	if diff := cmp.Diff(one, five); diff != "" || cmp.Equal(one.Percentiles, other.Percentiles) {
		t.Errorf("another seed gives %v against %v, and more workers change:\n%s", other.Percentiles, one.Percentiles, diff)
	}
}

func TestSimulationRefusesBadOptionsAndEnds(t *testing.T) {
	p := inSeries(2)
	plan, _ := simulated(t, p, 1, anchorplan.SimulateOptions{Runs: 1})
	for _, opts := range []anchorplan.SimulateOptions{
		{Chance: new(1.5)}, {Runs: -1}, {Distribution: "normal"}, {Distribution: project.Triangular, Chance: new(0.1)},
	} {
		if _, err := anchorplan.Simulate(t.Context(), p, plan, opts); !errors.Is(err, anchorplan.ErrOptions) {
			t.Errorf("%+v: the error is %v", opts, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := anchorplan.Simulate(ctx, p, plan, anchorplan.SimulateOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v, want that of the context", err)
	}
}

func confident(ctx context.Context, t *testing.T, p *project.Project, share float64) *project.Plan {
	t.Helper()
	plan, err := anchorplan.SolveWithConfidence(ctx, p, share,
		anchorplan.Options{Problem: project.Adjustable, Workers: 1}, anchorplan.SimulateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestConfidenceChoosesTheBinomialQuantile(t *testing.T) {
	for _, c := range []struct {
		tasks  int
		share  float64
		budget int
	}{{1, 0.7, 0}, {1, 0.9, 1}, {3, 1, 3}, {10, 0.8, 3}, {20, 0.95, 7}, {50, 0.91, 14}} {
		plan := confident(t.Context(), t, inSeries(c.tasks), c.share)
		if plan.Budget != c.budget || !plan.Confidence.Least {
			t.Errorf("%+v: the budget is %d, with %+v", c, plan.Budget, plan.Confidence)
		}
		wantShare(t, fmt.Sprint(c), plan.Confidence.Reached,
			distuv.Binomial{N: float64(c.tasks), P: 0.2}.CDF(float64(c.budget)), plan.Confidence.Runs)
	}
}

// With so few runs, the ones that choose a budget often flatter it.
func TestConfidenceIsConfirmedOnFreshRuns(t *testing.T) {
	p, again := inSeries(12), 0
	for seed := range uint64(40) {
		runs := anchorplan.SimulateOptions{Runs: 20, Seed: 1 + seed}
		plan, err := anchorplan.SolveWithConfidence(t.Context(), p, 0.8, anchorplan.Options{Problem: project.Adjustable, Workers: 1}, runs)
		if err != nil || plan.Confidence.Reached < 0.8 {
			t.Fatalf("seed %d: %+v, error %v", seed, plan, err)
		}
		if s, _ := anchorplan.Simulate(t.Context(), p, plan, runs); s.OnTime != plan.Confidence.Reached {
			again++ // the runs of Simulate were spent on a plan that failed them
		}
	}
	if again == 0 || again > 20 {
		t.Errorf("%d of 40 choices needed a second confirmation", again)
	}
}

func TestConfidenceSaysWhatItReached(t *testing.T) {
	wantWarning := func(plan *project.Plan, budget int, cause string) {
		t.Helper()
		if plan.Budget != budget || plan.Confidence.Reached >= 0.9 || plan.Confidence.Least ||
			!slices.ContainsFunc(plan.Warnings, func(w project.Warning) bool { return strings.Contains(w.Message, cause) }) {
			t.Errorf("the budget is %d, with %+v and the warnings %v; want %d and %q", plan.Budget, plan.Confidence, plan.Warnings, budget, cause)
		}
	}
	p := inSeries(30)
	ctx, cancel := context.WithCancel(t.Context())
	plan, err := anchorplan.SolveWithConfidence(ctx, p, 0.9, anchorplan.Options{Progress: func(now anchorplan.Progress) {
		if now.Problem == project.Anchor {
			cancel()
		}
	}}, anchorplan.SimulateOptions{})
	cancel()
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(plan, 0, "interrupted")
	plan, err = anchorplan.SolveWithConfidence(t.Context(), p, 0.9,
		anchorplan.Options{TimeLimit: time.Nanosecond}, anchorplan.SimulateOptions{})
	if err != nil {
		t.Fatal(err)
	} else if plan.Found() {
		wantWarning(plan, 0, "the time limit came first")
	} else if plan.Status != project.Unknown {
		t.Errorf("the status is %s without any time", plan.Status)
	}
	p.Tasks[29].Due = new(66 * project.One)
	wantWarning(confident(t.Context(), t, p, 0.9), 6, "for a budget of 7, no plan exists")
	p.Tasks[29].Due = new(project.One)
	if plan := confident(t.Context(), t, p, 0.9); plan.Status != project.Infeasible {
		t.Errorf("the status is %s, want infeasible", plan.Status)
	}
}
