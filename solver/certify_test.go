package solver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/internal/verify"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

// certify returns the plan that a certificate proves, and what a checker makes of that certificate alone.
func certify(t *testing.T, p *project.Project, plan *project.Plan, opts solver.Options) (*project.Plan, proof.Proven) {
	t.Helper()
	var certificate bytes.Buffer
	certified, err := solver.Certify(t.Context(), p, plan, &certificate, opts)
	if err != nil {
		t.Fatalf("%s, %s: %v", plan.Problem, plan.Status, err)
	}
	proven, err := proof.Read(t.Context(), p, certified, &certificate)
	if err := errors.Join(err, proven.Covers(certified)); err != nil {
		t.Fatal(err)
	}
	return certified, proven
}

// wantNoProofOfMore fails unless a plan that claims a little more than the truth is found out.
func wantNoProofOfMore(t *testing.T, p *project.Project, plan project.Plan) {
	t.Helper()
	plan.DeadlineBound = nil
	plan.Bound++
	if plan.Problem == project.Anchor {
		plan.Bound -= project.One + 1
	}
	if _, err := solver.Certify(t.Context(), p, &plan, io.Discard, solver.Options{}); plan.Bound >= 0 &&
		!errors.Is(err, solver.ErrInvalidPlan) {
		t.Errorf("%s: the false bound %v gives %v", plan.Problem, plan.Bound, err)
	}
}

func TestCertificatesMatchExhaustiveSearch(t *testing.T) {
	t.Parallel()
	forTinyCases(t, 200, func(t *testing.T, c tinyCase) {
		for _, c.opts.Problem = range []project.Problem{project.Adjustable, project.Static} {
			optimum, feasible := c.outcomes.Makespan(c.opts.Problem)
			plan := mustSolve(t, c.p, c.opts)
			certified, proven := certify(t, c.p, plan, c.opts)
			wantOptimum(t, certified, optimum, feasible)
			if !feasible {
				continue
			}
			wantNoProofOfMore(t, c.p, *plan)
			if proven.Makespan != optimum {
				t.Errorf("%s: the certificate proves %v, but the optimum is %v", c.opts.Problem, proven.Makespan, optimum)
			}
		}
		best, _ := c.outcomes.Least(project.Adjustable)
		least := best.Makespan
		c.opts.Problem = project.Anchor
		try := func(deadline string, weight int64, feasible bool) {
			c.opts.Deadline = solver.Deadline(deadline)
			plan := mustSolve(t, c.p, c.opts)
			certified, proven := certify(t, c.p, plan, c.opts)
			wantOptimum(t, certified, project.Decimal(weight)*project.One, feasible)
			if !feasible {
				return
			}
			wantNoProofOfMore(t, c.p, *plan)
			if proven.Weight != plan.Objective || proven.Makespan > least || certified != plan {
				t.Errorf("deadline %v: the certificate proves %+v, but the optima are %d and %v", deadline, proven, weight, least)
			}
		}
		weight, feasible := c.outcomes.WeightBy(best.Finish)
		try("best", weight, feasible)
		for _, deadline := range []project.Decimal{max(0, least-project.One/1000), least + project.One, 100_000 * project.One} {
			weight, feasible := c.outcomes.Weight(deadline)
			try(deadline.String(), weight, feasible)
		}
		for _, by := range c.datesAround(best.Finish) {
			weight, feasible := c.outcomes.WeightBy(by)
			try(testkit.DateOf(c.p, by), weight, feasible)
		}
	})
}

// anyPlan makes a plan without the search: a random sequence, and random waits in the baseline. It may be invalid.
func anyPlan(t *testing.T, p *project.Project, budget int, rng *rand.Rand) *project.Plan {
	t.Helper()
	plan := &project.Plan{Problem: project.Adjustable, Budget: budget, Status: project.Feasible, Bound: -1, Reader: defaults.Reader}
	for _, task := range p.Tasks {
		wait := project.Decimal(rng.IntN(2)*rng.IntN(12)) * 4 * project.One
		plan.Tasks = append(plan.Tasks, project.PlannedTask{ID: task.ID, Start: wait})
		if other := p.Tasks[rng.IntN(len(p.Tasks))].ID; other != task.ID && rng.IntN(2) == 0 {
			plan.Sequence = append(plan.Sequence, [2]string{other, task.ID})
		}
	}
	network, err := replay.New(p, plan)
	if err != nil { // a cycle
		return plan
	}
	for j, release := range network.Compiled.Release {
		network.Compiled.Release[j] = max(release, network.Baseline[j])
	}
	times := network.Graph.Earliest(budget, nil)
	for j := range plan.Tasks {
		task := &plan.Tasks[j]
		task.Start, task.WorstStart = project.Decimal(times.Baseline(j)), project.Decimal(times.WorstStart(j))
		task.Anchored = times.Anchored(j)
		plan.BaselineMakespan = max(plan.BaselineMakespan, project.Decimal(times.Finish(j, 0)))
	}
	plan.WorstCaseMakespan = project.Decimal(times.Makespan())
	plan.Objective = plan.WorstCaseMakespan
	network, err = replay.New(p, plan)
	if err != nil {
		t.Fatal(err)
	}
	network.Stamp(plan)
	return plan
}

func TestNoVerifiedPlanContradictsACertificate(t *testing.T) {
	t.Parallel()
	seeds, valid := uint64(400), 0
	if testing.Short() {
		seeds = 20
	}
	for seed := range seeds {
		p, budget := testkit.RandomEdges(seed, 2+int(seed%3)), int(seed/4%2)
		opts := solver.Options{Problem: project.Adjustable, Budget: &budget, Workers: 1}
		best, _ := certify(t, p, mustSolve(t, p, opts), opts)
		rng := rand.New(rand.NewPCG(seed, 4))
		for range 40 {
			plan := anyPlan(t, p, budget, rng)
			if verify.Plan(p, plan) != nil {
				continue
			}
			valid++
			if !best.Found() || plan.WorstCaseFinish < best.WorstCaseFinish {
				t.Fatalf("seed %d: %s by %q is certified, but this plan is valid: %+v", seed, best.Status, best.WorstCaseFinish, plan)
			}
		}
	}
	if valid < 5*int(seeds) {
		t.Errorf("only %d plans were valid", valid)
	}
}

// These take thousands of conflicts, and many cores.
func TestCertificatesOfLongerSearches(t *testing.T) {
	t.Parallel()
	seeds := uint64(12)
	if testing.Short() {
		seeds = 2
	}
	for seed := range seeds {
		wide := testkit.Contested(seed, 44)
		for j := range wide.Tasks {
			wide.Tasks[j].Weight = new(int64(j % 4))
			if j%6 != 0 {
				wide.Tasks[j].Uses = nil
			}
		}
		for _, p := range []*project.Project{testkit.Contested(seed, 11), testkit.RandomDated(seed, 10), testkit.Random(seed, 12), wide} {
			opts := solver.Options{Budget: new(1 + int(seed%3)), Deadline: []solver.Deadline{"best", "best+5%"}[seed%2], Workers: 1}
			plan := mustSolve(t, p, opts)
			if certified, _ := certify(t, p, plan, opts); certified != plan || plan.Stopped != project.StopProof {
				t.Errorf("seed %d: the plan stopped on %s, with a bound of %v that became %v", seed, plan.Stopped, plan.Bound, certified.Bound)
			}
		}
	}
}

func TestUnprovenPlanGetsTheBoundThatIsCertified(t *testing.T) {
	p := tight(t, 60)
	for _, problem := range []project.Problem{project.Adjustable, project.Static, project.Anchor} {
		opts := solver.Options{Problem: problem, NodeLimit: 3000, Workers: 1}
		plan := mustSolve(t, p, opts)
		found := *plan
		certified, proven := certify(t, p, plan, opts)
		stated, was := certified.Bound, found.Bound
		if problem == project.Anchor {
			stated, was = *certified.DeadlineBound, *found.DeadlineBound
		}
		if certified.Status != project.Feasible || stated != proven.Makespan || stated >= was || stated == 0 || plan.Bound != found.Bound {
			t.Errorf("%s: %s with a bound of %v, which was %v; %+v is proven", problem, certified.Status, stated, was, proven)
		}
	}
}

func TestOptimalPlanGetsAWholeCertificateOrNone(t *testing.T) {
	p := testkit.Contested(3, 11)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, problem := range []project.Problem{project.Adjustable, project.Anchor} {
		plan := mustSolve(t, p, solver.Options{Problem: problem})
		for ctx, says := range map[context.Context]string{t.Context(): "node limit", ended: "interrupt"} {
			var partial bytes.Buffer
			_, err := solver.Certify(ctx, p, plan, &partial, solver.Options{NodeLimit: 5})
			if !errors.Is(err, solver.ErrNoProof) || !strings.Contains(err.Error(), says) {
				t.Errorf("%s: the error is %v", problem, err)
			}
			if _, err := proof.Read(t.Context(), p, plan, &partial); !errors.Is(err, proof.ErrInvalid) {
				t.Errorf("%s: what was written gives %v", problem, err)
			}
		}
	}
}

// A fullDisk takes some bytes, and then no more.
type fullDisk struct{ room int }

func (d *fullDisk) Write(data []byte) (int, error) {
	d.room -= len(data)
	if d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(data), nil
}

func TestFailedWriteEndsTheCertificate(t *testing.T) {
	p := tight(t, 60)
	plan := mustSolve(t, p, solver.Options{Problem: project.Adjustable, NodeLimit: 100})
	for _, room := range []int{0, 50_000} {
		if _, err := solver.Certify(t.Context(), p, plan, &fullDisk{room},
			solver.Options{TimeLimit: solver.NoTimeLimit}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("with room for %d bytes, the error is %v", room, err)
		}
	}
}

func TestUncoveredPlansAreRefusedByName(t *testing.T) {
	p := testkit.Contested(0, 5)
	first := mustSolve(t, p, solver.Options{})
	again, err := solver.Replan(t.Context(), p, first, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, plan := range map[string]*project.Plan{
		"promises": again, "fixed sequence": mustSolve(t, p, solver.Options{Start: first, FixSequence: true}),
	} {
		if _, err := solver.Certify(t.Context(), p, plan, io.Discard, solver.Options{}); !errors.Is(err, solver.ErrOptions) ||
			!strings.Contains(err.Error(), name) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

// A project too large for a tree still has what its links prove, up to the checker's own limit.
func TestCertificatesOnBothSidesOfTheSizeLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long")
	}
	const tasks = 4000
	p := &project.Project{}
	for j := range tasks {
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: project.One})
		if j > 0 { // against the order of the list
			p.Links = append(p.Links, project.Link{From: fmt.Sprint(j), To: fmt.Sprint(j - 1)})
		}
	}
	most := limits.ProofTimes/(2*tasks-1) - 1
	for _, budget := range []int{most, most + 1, solver.AllTasks} {
		plan := mustSolve(t, p, solver.Options{Problem: project.Adjustable, Budget: &budget})
		_, err := solver.Certify(t.Context(), p, plan, io.Discard, solver.Options{})
		if plan.Status != project.Optimal || (err != nil) != (budget == most+1) || err != nil && !errors.Is(err, solver.ErrNoProof) {
			t.Errorf("budget %d: %s, and %v", budget, plan.Status, err)
		}
	}
}
