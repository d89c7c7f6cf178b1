package solver_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

func mustReplan(t *testing.T, p *project.Project, old *project.Plan, opts solver.Options) *project.Plan {
	t.Helper()
	plan, err := solver.Replan(t.Context(), p, old, opts)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// A change is a tiny project that has grown since it was planned, with all that can be done now.
type change struct {
	p        *project.Project
	old      *project.Plan
	opts     solver.Options
	promised map[int]project.Decimal
	outcomes testkit.Outcomes
}

// aims are what Replan ranks plans by.
type aims struct {
	firm, kept int64
	finish     project.Decimal // as the oracle counts it
	anchored   int64
}

func weightOf(t project.Task) int64 { return *cmp.Or(t.Weight, new(int64(1))) }

// best returns the aims of the best outcome. If it is given those that meet a deadline, the finish is no aim.
func (c change) best(meets func(testkit.Outcome) bool) (best aims, makespan project.Decimal, found bool) {
	for _, out := range c.outcomes.All {
		a := aims{finish: out.Finish, anchored: out.Weight}
		if meets != nil {
			a.finish = 0
		}
		for j, start := range c.promised {
			if out.WorstStart[j] == start {
				a.keep(c.p.Tasks[j])
			}
		}
		gain := cmp.Or(cmp.Compare(a.firm, best.firm), cmp.Compare(a.kept, best.kept),
			cmp.Compare(best.finish, a.finish), cmp.Compare(a.anchored, best.anchored))
		if (meets == nil || meets(out)) && (!found || gain > 0) {
			best, makespan, found = a, out.Makespan, true
		}
	}
	return best, makespan, found
}

func (a *aims) keep(t project.Task) {
	a.kept += weightOf(t)
	if t.MustAnchor {
		a.firm++
	}
}

func (c change) aimsOf(plan *project.Plan) aims {
	a := aims{anchored: int64(plan.Objective / project.One)}
	if c.opts.Deadline == "" {
		a.finish = testkit.FinishOf(c.p, plan)
	}
	for _, t := range c.p.Tasks {
		if slices.ContainsFunc(plan.Promises, func(p project.Promise) bool { return p.ID == t.ID && p.State == project.Kept }) {
			a.keep(t)
		}
	}
	return a
}

// forChanges plans tiny projects, and then makes tasks longer and resources scarcer. Every
// eighth has weights too large to rank within the engine's numbers.
func forChanges(t *testing.T, count uint64, check func(t *testing.T, c change)) {
	t.Helper()
	if testing.Short() {
		count /= 5
	}
	for seed := range count {
		p, rng := testkit.Random(seed, 3+int(seed%4)), rand.New(rand.NewPCG(seed, 2))
		switch seed % 5 {
		case 0:
			p = testkit.RandomDated(seed, 3+int(seed%2))
		case 1, 2:
			p = testkit.Contested(seed, 5)
			p.Tasks[0].MustAnchor, p.Tasks[3].MustAnchor = seed%2 == 0, seed%3 == 0
		case 3:
			p = testkit.RandomEdges(seed, 3+int(seed%2))
		}
		old := mustSolve(t, p, solver.Options{Budget: new(int(seed % 2)), Deadline: "best+2", Workers: 1})
		if !old.Found() {
			continue
		}
		c := change{p: p, old: old, opts: solver.Options{Budget: new(rng.IntN(3)), Workers: 1 + int(seed%2)}, promised: map[int]project.Decimal{}}
		for j, planned := range old.Tasks {
			task := &p.Tasks[j]
			if task.Duration > 0 {
				task.Duration += project.Decimal(rng.IntN(3)) * project.One
			}
			if seed%8 == 7 && weightOf(*task) > 0 {
				task.Weight = new(1_000_000 - rng.Int64N(3))
			}
			if planned.Anchored && p.Calendar != nil {
				c.promised[j] = project.Decimal(axis.Moment(planned.StartDate).Sub(axis.Moment(p.Calendar.Start))/time.Hour) * project.One
			} else if planned.Anchored {
				c.promised[j] = planned.Start
			}
		}
		if seed%5 == 1 || seed%5 == 2 {
			p.Resources[0].Capacity = 6 * project.One
		}
		if p.Calendar == nil {
			p = testkit.Resolve(p)
		}
		c.outcomes = testkit.EnumerateFrom(p, *c.opts.Budget, c.promised)
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { check(t, c) })
	}
}

// wantBest also accepts a plan that ranks two aims only, if its weights are large and it says so.
func (c change) wantBest(t *testing.T, meets func(testkit.Outcome) bool) *project.Plan {
	t.Helper()
	plan := mustReplan(t, c.p, c.old, c.opts)
	want, _, feasible := c.best(meets)
	if !feasible || !plan.Found() {
		wantOptimum(t, plan, 0, feasible)
		return plan
	}
	got := c.aimsOf(plan)
	if plan.Status == project.Feasible && want.anchored > 100_000 && int64(plan.Bound/project.One) >= want.anchored {
		got.anchored = want.anchored
	} else if plan.Status != project.Optimal {
		t.Errorf("the status is %s, with the bound %v", plan.Status, plan.Bound)
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for _, p := range plan.Promises {
		if (p.Reason == "") != (p.State == project.Kept) {
			t.Errorf("the promise to %s is %s, with the reason %q", p.ID, p.State, p.Reason)
		}
	}
	return plan
}

func TestReplanMatchesExhaustiveSearch(t *testing.T) {
	t.Parallel()
	states := map[project.PromiseState]int{}
	forChanges(t, 450, func(t *testing.T, c change) {
		for _, p := range c.wantBest(t, nil).Promises {
			states[p.State]++
		}
		least, _ := c.outcomes.Least(project.Adjustable)
		c.opts.Deadline = "best"
		c.wantBest(t, func(out testkit.Outcome) bool { return out.Finish <= least.Finish })
		deadline := least.Makespan + 2*project.One
		c.opts.Deadline = solver.Deadline(deadline.String())
		c.wantBest(t, func(out testkit.Outcome) bool { return out.Makespan <= deadline })
	})
	if min(states[project.Kept], states[project.AtRisk], states[project.Moved]) < 5 {
		t.Errorf("some state is too rare to be tested: %v", states)
	}
}

func TestReplanCutShortNeverOverclaims(t *testing.T) {
	unproven := 0
	forChanges(t, 150, func(t *testing.T, c change) {
		c.opts.NodeLimit, c.opts.Gap = 1, 0.5
		plan := mustReplan(t, c.p, c.old, c.opts)
		want, makespan, _ := c.best(nil)
		switch {
		case !plan.Found():
		case plan.Status == project.Optimal && c.aimsOf(plan) != want:
			t.Errorf("%+v is called optimal, but %+v is possible", c.aimsOf(plan), want)
		case *plan.PromiseBound < want.kept || *plan.DeadlineBound > makespan || int64(plan.Bound/project.One) < want.anchored:
			t.Errorf("the bounds %d, %v and %v cut off %+v", *plan.PromiseBound, *plan.DeadlineBound, plan.Bound, want)
		case plan.Status == project.Feasible:
			unproven++
		}
	})
	if unproven < 2 {
		t.Errorf("only %d plans were cut short", unproven)
	}
}

// progressed returns the project as it stands at a time in a run of the plan in which some tasks
// overrun in full, and how many of those have begun. A task that is known to be late has no
// deviation left.
func progressed(t *testing.T, p *project.Project, plan *project.Plan, rng *rand.Rand) (*project.Project, int) {
	t.Helper()
	network, err := replay.New(p, plan)
	if err != nil {
		t.Fatal(err)
	}
	overrun := make([]int64, len(p.Tasks))
	for range plan.Budget {
		j := rng.IntN(len(overrun))
		overrun[j] = network.Compiled.Deviation[j]
	}
	start, finish := network.Run(overrun)
	baseline, _ := network.PlanDates(plan.Budget)
	dates := network.RunDates(baseline, start, finish)
	now, spent := dates.Start[rng.IntN(len(start))], 0
	updated := *p
	updated.Tasks, updated.StatusDate = slices.Clone(p.Tasks), axis.Date(now)
	for j := range updated.Tasks {
		task := &updated.Tasks[j]
		if !dates.Start[j].Before(now) {
			continue
		}
		task.ActualStart, task.Deviation = axis.Date(dates.Start[j]), network.Project.Tasks[j].Deviation
		if overrun[j] > 0 {
			spent, task.Deviation = spent+1, new(project.Decimal)
		}
		if dates.Finish[j].After(now) {
			days := axis.Days(cmp.Or(p.Calendars[task.Calendar], p.Calendar))
			task.Remaining = new(project.Decimal((days.Worked(dates.Finish[j]) - days.Worked(now)) / 60))
		} else {
			task.ActualFinish = axis.Date(dates.Finish[j])
		}
	}
	return &updated, spent
}

func TestReplanKeepsEveryPromiseWithinTheGuarantee(t *testing.T) {
	promises := 0
	for seed := range uint64(200) {
		p, opts := testkit.RandomDated(seed, 4+int(seed%6)), solver.Options{Budget: new(1 + int(seed%3)), Deadline: "best+10%", Workers: 1}
		if seed%25 == 0 { // too large to prove, so the old order of work has to carry the promises
			calendar := p.Calendar
			var err error
			p, err = generate.Project(generate.Spec{Tasks: 60, NC: 1.5, RF: 1, RS: 0.2, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			p.Calendar = calendar
			p.Unit = "hour"
			opts.NodeLimit = 1
			opts.NoLP = true
			opts.Assumptions.RoundUp = true
		}
		for j := range p.Tasks {
			p.Tasks[j].Weight = new(max(1, weightOf(p.Tasks[j])))
		}
		for k := range p.Links { // a link that reaches back in time would tie the past to the future
			if l := &p.Links[k]; l.Type != "" && l.Type != project.SS {
				l.Type = project.FS
			}
			p.Links[k].Lag = max(0, p.Links[k].Lag)
		}
		old := mustSolve(t, p, opts)
		if !old.Found() {
			continue
		}
		updated, spent := progressed(t, p, old, rand.New(rand.NewPCG(seed, 3)))
		opts.Budget, opts.Deadline = new(old.Budget-spent), ""
		plan := mustReplan(t, updated, old, opts)
		if !plan.Found() || plan.WorstCaseFinish > old.WorstCaseFinish {
			t.Errorf("seed %d: the plan is %s (%s) and ends on %s, against %s",
				seed, plan.Status, plan.Message, plan.WorstCaseFinish, old.WorstCaseFinish)
		}
		for _, promise := range plan.Promises {
			j := slices.IndexFunc(plan.Tasks, func(t project.PlannedTask) bool { return t.ID == promise.ID })
			promises++
			if promise.State != project.Kept || plan.Tasks[j].StartDate != old.Tasks[j].StartDate {
				t.Errorf("seed %d: the promise of %s to %s is %s, at %s: %s",
					seed, promise.Date, promise.ID, promise.State, plan.Tasks[j].StartDate, promise.Reason)
			}
		}
	}
	if promises < 200 {
		t.Errorf("only %d promises were tried", promises)
	}
}

// relay returns three tasks of two days that share a crane, and the plan that guarantees them
// for Monday 1, Thursday 4 and Tuesday 9 March.
func relay(t *testing.T) (*project.Project, *project.Plan) {
	t.Helper()
	p := &project.Project{
		Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01"}, Resources: []project.Resource{{ID: "crane", Capacity: project.One}},
	}
	for k, id := range []string{"A", "B", "C"} {
		p.Tasks = append(p.Tasks, project.Task{
			ID: id, Duration: 2 * project.One, Release: project.Decimal(3*k) * project.One, Uses: map[string]project.Decimal{"crane": project.One},
		})
	}
	old := mustSolve(t, p, solver.Options{Problem: project.Static, Budget: new(1)})
	for j := range p.Tasks {
		p.Tasks[j].Release = 0
	}
	return p, old
}

func TestReplanSaysWhatBecameOfEachPromise(t *testing.T) {
	for name, c := range map[string]struct {
		change func(p *project.Project)
		want   string
	}{
		"nothing":       {func(*project.Project) {}, "A kept; B kept; C kept"},
		"earlier start": {func(p *project.Project) { p.Calendar = &project.Calendar{Start: "2027-02-22"} }, "A kept; B kept; C kept"},
		"other unit": {func(p *project.Project) {
			p.Unit = "hour"
			for j := range p.Tasks {
				p.Tasks[j].Duration *= 8
			}
		}, "A kept; B kept; C kept"},
		"new task": {func(p *project.Project) {
			p.Tasks = append(p.Tasks, project.Task{ID: "D", Duration: project.One, Uses: p.Tasks[0].Uses})
		}, "A kept; B kept; C kept"},
		"removed": {func(p *project.Project) { p.Tasks = p.Tasks[:2] }, "A kept; B kept; C removed the project no longer has this task"},
		"holiday": {func(p *project.Project) {
			p.Calendar = &project.Calendar{Start: "2027-03-01", Holidays: []string{"2027-03-09"}}
		}, "A kept; B kept; C moved its calendar no longer works at that time"},
		"not begun": {
			func(p *project.Project) { p.StatusDate = "2027-03-02" }, "A moved its date has passed and it has not begun; B kept; C kept",
		},
		"late work": {func(p *project.Project) {
			p.StatusDate, p.Tasks[0].Remaining, p.Tasks[0].Deviation = "2027-03-03", new(2*project.One), new(project.Decimal)
			p.Links = []project.Link{{From: "A", To: "B"}}
		}, "B moved it follows A, which now finishes on 2027-03-04; C kept"},
		"more risk": {func(p *project.Project) {
			p.Tasks[0].Done, p.Tasks[1].Deviation, p.Tasks[1].Weight, p.StatusDate = true, new(2*project.One), new(int64(5)), "2027-03-03"
		}, "B kept; C at_risk it needs crane after B, which can finish as late as 2027-03-09"},
	} {
		p, old := relay(t)
		c.change(p)
		var states []string
		for _, promise := range mustReplan(t, p, old, solver.Options{}).Promises {
			states = append(states, strings.TrimSpace(fmt.Sprint(promise.ID, " ", promise.State, " ", promise.Reason)))
		}
		if got := strings.Join(states, "; "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestReplanKeepsAPromiseOfNoWeightWhereThatIsFree(t *testing.T) {
	p, old := relay(t)
	p.Tasks[1].Weight = new(int64)
	p.Tasks[2].Duration, p.Tasks[2].Uses = 20*project.One, nil
	p.Tasks = append(p.Tasks, project.Task{ID: "D", Duration: 3 * project.One, Uses: p.Tasks[0].Uses})
	if plan := mustReplan(t, p, old, solver.Options{}); plan.Promises[1].State != project.Kept || plan.Status != project.Optimal {
		t.Errorf("the plan is %s, with the promises %+v", plan.Status, plan.Promises)
	}
}

func TestReplanRefusesAPlanThatCannotBeMatched(t *testing.T) {
	p, old := relay(t)
	undated := *p
	undated.Calendar = nil
	for want, other := range map[string]*project.Project{
		"no calendar": &undated, "none of its tasks": {Calendar: p.Calendar, Tasks: []project.Task{{ID: "Z"}}},
	} {
		if _, err := solver.Replan(t.Context(), other, old, solver.Options{}); !errors.Is(err, solver.ErrInvalidPlan) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

// No search has the time to repair a start in which the new task comes first.
func TestReplanCanPutNewWorkLast(t *testing.T) {
	p, err := generate.Project(generate.Spec{Tasks: 200, NC: 1.5, RF: 1, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	opts := solver.Options{Deadline: "best+10%", Workers: 1, NodeLimit: 1, NoLP: true}
	old := mustSolve(t, p, opts)
	p.Tasks = append(p.Tasks, project.Task{
		ID: "new", Duration: 9 * project.One, Uses: map[string]project.Decimal{p.Resources[0].ID: p.Resources[0].Capacity},
	})
	opts.Deadline = ""
	if plan := mustReplan(t, p, old, opts); *plan.PromiseWeight != int64(len(plan.Promises)) || len(plan.Promises) < 10 {
		t.Errorf("%d of %d promises are kept", *plan.PromiseWeight, len(plan.Promises))
	}
}

// X and Y were both promised the first day, but now share one crane. Either promise is worth as much,
// and keeping that of X ends the project by the least step sooner: a day, or a weekend.
func TestReplanKeepsThePromiseThatAllowsTheEarlierFinish(t *testing.T) {
	crane, none := map[string]project.Decimal{"crane": project.One}, new(project.Decimal)
	for want, c := range map[string]struct {
		x, y, last project.Decimal
	}{"2027-03-04T17:00": {2, 1, 2}, "2027-03-05T17:00": {2, 3, 0}} {
		p := &project.Project{
			Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01"}, Calendars: map[string]*project.Calendar{"office": {}},
			Resources: []project.Resource{{ID: "crane", Capacity: project.One}}, Links: []project.Link{{From: "X", To: "last"}},
			Tasks: []project.Task{
				{ID: "Y", Duration: c.y * project.One, Deviation: none, Uses: crane},
				{ID: "X", Duration: c.x * project.One, Deviation: none, Uses: crane},
				{ID: "last", Duration: c.last * project.One, Deviation: none, Calendar: "office"},
			},
		}
		old := &project.Plan{
			Status: project.Feasible, Sequence: [][2]string{{"Y", "X"}},
			Tasks: []project.PlannedTask{{ID: "Y", Anchored: true}, {ID: "X", Anchored: true}},
		}
		plan := mustReplan(t, p, old, solver.Options{Workers: 1})
		if plan.Status != project.Optimal || plan.WorstCaseFinish != want || plan.Promises[1].State != project.Kept {
			t.Errorf("the plan is %s and ends on %s, want %s; its promises are %+v", plan.Status, plan.WorstCaseFinish, want, plan.Promises)
		}
	}
}

func TestReplanWithAnUnprovenFinishIsNotOptimal(t *testing.T) {
	p := tight(t, 60)
	for j := range p.Tasks {
		p.Tasks[j].Weight = new(int64) // so the finish is the only aim that is hard to prove
	}
	old := &project.Plan{Status: project.Feasible, Budget: 2, Tasks: []project.PlannedTask{{ID: p.Tasks[0].ID}}}
	plan := mustReplan(t, p, old, solver.Options{Workers: 1, NodeLimit: 10})
	if plan.Status != project.Feasible || *plan.DeadlineBound >= plan.WorstCaseMakespan {
		t.Errorf("the plan is %s, and ends at %v with a bound of %v", plan.Status, plan.WorstCaseMakespan, *plan.DeadlineBound)
	}
}

// Overruns of a third give starts that fall between seconds, and each new start moves the axis by an odd part of a day.
func TestReplanKeepsPromisesThatWereRoundedToTheSecond(t *testing.T) {
	for seed := range uint64(40) {
		p := testkit.Contested(seed, 6)
		p.Unit, p.Calendar = []string{"day", "hour", "week"}[seed%3], &project.Calendar{Start: "2027-03-08"}
		for j := range p.Tasks {
			p.Tasks[j].Deviation = nil
		}
		third := project.Assumptions{Deviation: new(33_333 * project.One / 1000)}
		old := mustSolve(t, p, solver.Options{Problem: project.Static, Assumptions: third, Workers: 1})
		p.Calendar = &project.Calendar{Start: fmt.Sprintf("2027-03-02T09:%02d", seed)}
		if plan := mustReplan(t, p, old, solver.Options{Workers: 1}); *plan.PromiseWeight != int64(len(p.Tasks)) {
			t.Errorf("seed %d: the promises are %+v", seed, plan.Promises)
		}
	}
}
