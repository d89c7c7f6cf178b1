package proof_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"go/build"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
	"github.com/anchorplan/anchorplan/solver"
)

const one = project.One

// crane can finish by 8 with a budget of 1, which anchors one task.
func crane() *project.Project {
	uses := map[string]project.Decimal{"crane": one}
	return &project.Project{
		Resources: []project.Resource{{ID: "crane", Capacity: one}},
		Tasks:     []project.Task{{ID: "A", Duration: 4 * one, Uses: uses}, {ID: "B", Duration: 2 * one, Uses: uses}},
	}
}

func cranePlan() *project.Plan {
	return &project.Plan{
		Problem: project.Anchor, Budget: 1, Status: project.Optimal, Bound: one, Deadline: new(8 * one), DeadlineBound: new(8 * one),
	}
}

// craneProof is not the solver's, so it also shows that version 1 of the format is still read.
const craneProof = `anchorplan/proof/1
suppose step 1000000 budget 1 static false makespan 8 weight 2
set 2 0 1
clause 3 b0,1<=0 by
clause 4 b1,0<=0 by
use 2
suppose step 1000000 budget 1 static false makespan 7 weight 0
set 2 0 1
end
`

func TestDocumentedExampleNeedsEachStep(t *testing.T) {
	page, err := os.ReadFile("../../docs/proofs.md")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`(?s)anchorplan/proof/1\nsuppose.*?\nend\n`).FindString(string(page))
	p, plan := crane(), &project.Plan{Problem: project.Adjustable, Budget: 1, Bound: 7 * one}
	p.Tasks = append(p.Tasks, p.Tasks[1])
	p.Tasks[0].Duration, p.Tasks[2].ID = 2*one, "C"
	wantRejection(t, text, check(t.Context(), p, plan, strings.NewReader(text)), "")
	for line := range strings.Lines(text) {
		wantRejection(t, "without "+line, check(t.Context(), p, plan, strings.NewReader(strings.Replace(text, line, "", 1))), "invalid")
	}
}

func check(ctx context.Context, p *project.Project, plan *project.Plan, r io.Reader) error {
	proven, err := proof.Read(ctx, p, plan, r)
	if err != nil {
		return err
	}
	return proven.Covers(plan)
}

func wantRejection(t *testing.T, what string, err error, says string) {
	t.Helper()
	if says == "" && err != nil || says != "" && (!errors.Is(err, proof.ErrInvalid) || !strings.Contains(err.Error(), says)) {
		t.Errorf("%s: got %v, want %q", what, err, says)
	}
}

func TestSharesNoCodeWithTheSolver(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	allowed := []string{"project", "internal/limits", "internal/verify", "internal/dag", "internal/worktime"}
	for _, path := range pkg.Imports {
		if strings.Contains(path, ".") && !slices.Contains(allowed, strings.TrimPrefix(path, "github.com/anchorplan/anchorplan/")) {
			t.Errorf("the checker imports %s", path)
		}
	}
	for _, name := range pkg.GoFiles {
		if text, err := os.ReadFile(name); err != nil || strings.Contains(string(text), "project.Compile") {
			t.Errorf("%s uses the compiled form, or cannot be read: %v", name, err)
		}
	}
}

func TestCertificateHoldsOnlyForWhatItProves(t *testing.T) {
	type pair struct {
		*project.Project
		*project.Plan
	}
	for name, c := range map[string]struct {
		change func(pair)
		says   string
	}{
		"the same":            {func(pair) {}, ""},
		"other names":         {func(c pair) { c.Project.Tasks[0].ID = "lift" }, ""},
		"a longer task":       {func(c pair) { c.Project.Tasks[1].Duration += one / 2 }, ""},
		"a greater budget":    {func(c pair) { c.Budget = 2 }, ""},
		"an earlier deadline": {func(c pair) { c.Deadline = new(7 * one) }, ""},
		"a later deadline":    {func(c pair) { c.Deadline = new(9 * one) }, "line 2: it is for a deadline of 8"},
		"a lower budget":      {func(c pair) { c.Budget = 0 }, "line 2: it is for a budget of 1"},
		"a second crane":      {func(c pair) { c.Resources[0].Capacity = 2 * one }, "line 3: the step \"set 2 0 1\" fails: its tasks fit"},
		"no resources":        {func(c pair) { c.Assumptions.NoResources = true }, "line 3"},
		"a shorter task":      {func(c pair) { c.Project.Tasks[1].Duration = one }, "line 4"},
		"less deviation":      {func(c pair) { c.Assumptions.Deviation = new(25 * one) }, "does not follow"},
		"a heavier task":      {func(c pair) { c.Project.Tasks[1].Weight = new(int64(2)) }, "does not follow"},
		"a lower bound":       {func(c pair) { c.Bound = 0 }, "a bound of 1 on the anchored weight"},
		"a later least":       {func(c pair) { *c.DeadlineBound++ }, "a bound of 8 on the deadline"},
		"infeasible":          {func(c pair) { c.Status = project.Infeasible }, "do not show that no plan exists"},
		"infeasible by 7":     {func(c pair) { c.Status, c.Deadline = project.Infeasible, new(7*one) }, ""},
		"promises":            {func(c pair) { c.Promises = []project.Promise{} }, "promises"},
	} {
		p, plan := crane(), cranePlan()
		c.change(pair{p, plan})
		wantRejection(t, name, check(t.Context(), p, plan, strings.NewReader(craneProof)), c.says)
	}
}

func TestFaultyStepsAreNamed(t *testing.T) {
	const suppose = "suppose step 1000000 budget 1 static false makespan 9 weight 1\n"
	for steps, says := range map[string]string{
		"set 2 0 1":      "line 2: \"set 2 0 1\" comes before any supposition",
		"suppose step 1": "is no supposition",
		strings.Replace(suppose, "p 1", "p -1", 1):        "is no supposition",
		strings.Replace(suppose, "9", "9e30", 1):          "is no supposition",
		strings.Replace(suppose, "9", "9000000000000", 1): "is no supposition",
		strings.Replace(suppose, "false", "true", 1):      "anchor every task",
		suppose + " ":                                   "line 3: \" \" is no step",
		suppose + "trust me":                            "is no step",
		suppose + "set 2":                               "fit every capacity",
		suppose + "set 2 0":                             "fit every capacity",
		suppose + "set 2 0 0":                           "rising order",
		suppose + "set 2 0 2":                           "not a number from 0 to 1",
		suppose + "set -1 0 1":                          "not a number",
		suppose + "set 1048576 0 1":                     "not a number",
		suppose + "use 2":                               "not a number from 0 to 1",
		suppose + "set 9 0 1\nclause 2 by 5":            "line 4: the step \"clause 2 by 5\" fails: it does not follow",
		suppose + "clause 2 h0>=1":                      "no \"by\"",
		suppose + "clause 2 h0=1 by":                    "is no literal",
		suppose + "clause 2 >=1 by":                     "no variable",
		suppose + "clause 2 s0,2>=0 by":                 "no variable",
		suppose + "clause 2 b0,01>=0 by":                "no variable",
		suppose + "clause 2 b0,2>=0 by":                 "no variable",
		suppose + "clause 2 c0>=0 by":                   "no variable",
		suppose + "clause 2 m<=-9223372036854775808 by": "is no literal",
		suppose + "count 2":                             "no weight",
		suppose + "count 2 2 h0>=1 h1>=1":               "does not give h0>=1 that much",
		suppose + "count 2 1 h0>=1 h0>=1":               "does not give h0>=1 that much",
		suppose + "count 2 1 h0<=0":                     "does not give h0<=0 that much",
		suppose + "end":                                 "line 4: it goes on after its end",
	} {
		text := proof.Format + "\n" + strings.TrimSuffix(steps, "\n") + "\nend\n"
		wantRejection(t, steps, check(t.Context(), crane(), cranePlan(), strings.NewReader(text)), says)
	}
	wantRejection(t, "another version",
		check(t.Context(), crane(), cranePlan(), strings.NewReader("anchorplan/proof/4\n")), "line 1: it begins with")
}

// A task that is due too early makes a project infeasible only if every makespan is ruled out.
func TestNoPlanByOneTimeIsNotNoPlanAtAll(t *testing.T) {
	p, plan := crane(), &project.Plan{Problem: project.Adjustable, Budget: 1, Status: project.Infeasible}
	p.Tasks[0].Due, p.Tasks[1].Due = new(7*one), new(7*one)
	for makespan, says := range map[int]string{8: "do not show that no plan exists", 9: ""} {
		text := fmt.Sprintf("%s\nsuppose step 1000000 budget 1 static false makespan %d weight 0\nset 2 0 1\nclause 3 b0,1<=0 by\nuse 2\nend\n",
			proof.Format, makespan)
		wantRejection(t, text, check(t.Context(), p, plan, strings.NewReader(text)), says)
	}
}

func zipped(text string) []byte {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return data.Bytes()
}

func TestEveryCutIsRejected(t *testing.T) {
	text := craneProof
	for _, whole := range [][]byte{[]byte(strings.TrimSpace(text)), zipped(text)} {
		wantRejection(t, "the whole", check(t.Context(), crane(), cranePlan(), bytes.NewReader(whole)), "")
		for size := range len(whole) {
			wantRejection(t, fmt.Sprint(size, " bytes"), check(t.Context(), crane(), cranePlan(), bytes.NewReader(whole[:size])), "line ")
		}
	}
	damaged := zipped(text)
	damaged[len(damaged)-6]++
	wantRejection(t, "a wrong checksum", check(t.Context(), crane(), cranePlan(), bytes.NewReader(damaged)), "checksum")
}

// An endless reader gives one line after another, and notes the most memory that was in use.
type endless struct {
	line  func(k int) string
	lines int
	rest  string
	peak  uint64
}

func (e *endless) Read(data []byte) (int, error) {
	if e.rest == "" {
		e.rest, e.lines = e.line(e.lines), e.lines+1
		if e.lines%64 == 0 {
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			e.peak = max(e.peak, memory.HeapAlloc)
		}
	}
	n := copy(data, e.rest)
	e.rest = e.rest[n:]
	return n, nil
}

func TestEndlessCertificateIsRefusedInBoundedMemory(t *testing.T) {
	const tasks = 2000
	p, plan := &project.Project{Resources: crane().Resources}, &project.Plan{Problem: project.Adjustable, Budget: 3}
	var everyTask string
	for j := range tasks {
		p.Tasks = append(p.Tasks, project.Task{ID: fmt.Sprint(j), Duration: one, Uses: crane().Tasks[0].Uses})
		everyTask = fmt.Sprint(everyTask, " ", j)
	}
	header := proof.Format + "\nsuppose step 1000000 budget 3 static false makespan 9999 weight 0\n"
	full := fmt.Sprintf("limit of %d literals", limits.ProofCells)
	for name, c := range map[string]struct {
		line func(int) string
		says string
	}{
		"one line":  {func(int) string { return strings.Repeat("x", 1000) }, "longer than the limit"},
		"clauses":   {func(k int) string { return fmt.Sprint("clause ", k, strings.Repeat(" m>=0", 10_000), " by\n") }, full},
		"variables": {func(int) string { return "set 2" + everyTask + "\n" }, full},
	} {
		source := &endless{line: c.line}
		wantRejection(t, name, check(t.Context(), p, plan, io.MultiReader(strings.NewReader(header), source)), c.says)
		if source.peak > 500<<20 {
			t.Errorf("%s took %d MB", name, source.peak>>20)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	idle := &endless{line: func(k int) string {
		if k == 1000 {
			cancel()
		}
		return "use 0\n"
	}}
	if err := check(ctx, p, plan, io.MultiReader(strings.NewReader(header), idle)); !errors.Is(err, context.Canceled) ||
		errors.Is(err, proof.ErrInvalid) {
		t.Errorf("an ended context gives %v", err)
	}
}

// A sample is a tiny project with a plan, its certificate, and the optima by exhaustive search.
type sample struct {
	p             *project.Project
	plan          *project.Plan
	text          string
	least, weight project.Decimal
}

func newSample(t testing.TB, seed uint64) (s sample, feasible bool) {
	s.p = []func(uint64, int) *project.Project{testkit.Contested, testkit.Random, testkit.RandomDated}[seed%3](seed, 5)
	var err error
	var certificate bytes.Buffer
	s.plan, err = solver.Solve(t.Context(), s.p, solver.Options{Budget: new(2), Workers: 1})
	if err == nil {
		_, err = solver.Certify(t.Context(), s.p, s.plan, &certificate, solver.Options{})
	}
	unzipped, errZip := gzip.NewReader(&certificate)
	if err := errors.Join(err, errZip); err != nil {
		t.Fatal(err)
	}
	text, _ := io.ReadAll(unzipped)
	enumerated := s.p
	if s.p.Calendar == nil {
		enumerated = testkit.Resolve(s.p)
	}
	outcomes := testkit.Enumerate(enumerated, 2)
	s.least, feasible = outcomes.Makespan(project.Adjustable)
	weight, _ := outcomes.Weight(s.least)
	s.text, s.weight = string(text), project.Decimal(weight)*one
	return s, feasible
}

// wantNothingFalse fails if the checker takes any text for a proof of more than is true.
func (s sample) wantNothingFalse(t *testing.T, text []byte) (accepted bool) {
	proven, err := proof.Read(t.Context(), s.p, s.plan, bytes.NewReader(text))
	if err != nil && !errors.Is(err, proof.ErrInvalid) || proven.Makespan > s.least || proven.Weight < s.weight {
		t.Errorf("%+v is proven (%v), but the optima are %v and %v:\n%s", proven, err, s.least, s.weight, text)
	}
	return err == nil
}

// Each round supposes less than before, alters a few numbers, and drops the steps that then fail.
// What is left is a valid certificate, made to claim too much.
func TestAlteredCertificatesProveNothingFalse(t *testing.T) {
	rng, number, failing := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`\d+`), regexp.MustCompile(`line (\d+)`)
	accepted := 0
	for seed := range uint64(60) {
		s, feasible := newSample(t, seed)
		for round := 0; feasible && round < 6; round++ {
			lines := slices.Collect(strings.Lines(s.text))
			for k, line := range lines[:len(lines)-1] {
				var at proof.Supposition
				if n, _ := fmt.Sscanf(line, "suppose step %d budget %d static %t makespan %d weight %d",
					(*int64)(&at.Step), &at.Budget, &at.Static, &at.Makespan, &at.Weight); n > 0 {
					at.Makespan, at.Weight = at.Makespan+1-min(at.Weight, 1), max(at.Weight-1, 0)
					at.Step += project.Decimal(round/5) * at.Step / 3
					lines[k] = at.String() + "\n"
				} else if k > 0 && rng.IntN(10) < round {
					lines[k] = number.ReplaceAllStringFunc(line, func(digits string) string {
						n, _ := strconv.Atoi(digits)
						return fmt.Sprint(n + rng.IntN(12)/11 - rng.IntN(12)/11)
					})
				}
			}
			for !s.wantNothingFalse(t, []byte(strings.Join(lines, ""))) {
				_, err := proof.Read(t.Context(), s.p, s.plan, strings.NewReader(strings.Join(lines, "")))
				line, _ := strconv.Atoi(failing.FindStringSubmatch(err.Error())[1])
				lines = slices.Delete(lines, line-1, line)
			}
			accepted += len(lines) - 2
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d steps were accepted", accepted)
	}
}

func FuzzRead(f *testing.F) {
	var samples []sample
	for seed := uint64(0); len(samples) < 9; seed++ {
		if s, feasible := newSample(f, seed); feasible {
			f.Add(uint8(len(samples)), []byte(s.text))
			samples = append(samples, s)
		}
	}
	f.Add(uint8(0), zipped(samples[0].text))
	f.Add(uint8(0), []byte(proof.Format+
		"\nsuppose step 1 budget 1 static false makespan 99000000 weight 2\ncount 2 1 h0>=1 h1>=1\nclause 3 c0<=2 by 2\nuse 1\nend\n"))
	f.Fuzz(func(t *testing.T, k uint8, text []byte) { samples[int(k)%len(samples)].wantNothingFalse(t, text) })
}

// office returns a project in days that starts on Monday 1 March 2027.
func office(tasks ...project.Task) *project.Project {
	for j := range tasks {
		tasks[j].Deviation = new(project.Decimal)
	}
	return &project.Project{Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01T08:00"}, Tasks: tasks}
}

// proves returns what the links alone show under one supposition.
func proves(t *testing.T, p *project.Project, supposed proof.Supposition) proof.Proven {
	t.Helper()
	text := fmt.Sprintf("%s\n%v\n%s\n", proof.Format, supposed, proof.End)
	proven, err := proof.Read(t.Context(), p, &project.Plan{Problem: project.Adjustable}, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return proven
}

// Each project has a plan, so a refuted makespan just below it must not be taken for "no plan exists".
// A coarse step may lose some of the bound, but must never add to it.
func TestBoundNeverPassesTheOptimum(t *testing.T) {
	lagged := office(project.Task{ID: "A", Duration: one}, project.Task{ID: "B", Duration: one})
	lagged.Links = []project.Link{{From: "A", To: "B", Lag: 100 * one}}
	shutDown := office(project.Task{ID: "A", Duration: one, Calendar: "plant"})
	shutDown.Calendars = map[string]*project.Calendar{"plant": {Holidays: []string{"2027-03-01..2027-05-09"}}}
	led := office(project.Task{ID: "A", Duration: 4 * one, Release: 10 * one}, project.Task{ID: "B", Duration: 10 * one})
	led.Links = []project.Link{{From: "A", To: "B", Type: project.SS, Lag: -3 * one}}
	for name, c := range map[string]struct {
		p                    *project.Project
		step, optimum, shown project.Decimal
	}{
		"a long lag":               {lagged, one, 102 * one, 102 * one},
		"a long holiday":           {shutDown, one, 51 * one, 51 * one},
		"a lead of part of a step": {led, 2 * one, 17 * one, 16 * one},
	} {
		for _, makespan := range []project.Decimal{c.optimum - 1, 2 * c.optimum} {
			if got := proves(t, c.p, proof.Supposition{Step: c.step, Makespan: int64(makespan / c.step)}).Makespan; got != c.shown {
				t.Errorf("%s: supposing %v shows a bound of %v, want %v", name, makespan, got, c.shown)
			}
		}
	}
}

func TestTaskMustEndBeforeItsResourceGoesForGood(t *testing.T) {
	for _, c := range []struct {
		days, left project.Decimal
		feasible   bool
	}{{5, 0, true}, {6, 0, false}, {6, 1, true}} {
		p := office(project.Task{ID: "A", Duration: c.days * one, Uses: map[string]project.Decimal{"crane": one}})
		p.Resources = []project.Resource{{
			ID: "crane", Capacity: 2 * one, Periods: &project.Periods{{From: "2027-03-08", Capacity: c.left * one}},
		}}
		proven := proves(t, p, proof.Supposition{Step: one, Makespan: 1000})
		if none := proven.Covers(&project.Plan{Problem: project.Adjustable, Status: project.Infeasible}) == nil; none == c.feasible {
			t.Errorf("%+v: the bound is %v", c, proven.Makespan)
		}
	}
}

func TestWorkIsLimitedByTheSizeOfTheFile(t *testing.T) {
	const literals = 100_000
	clause := "suppose step 1000000 budget 1 static false makespan 9 weight 0\nclause 2" + strings.Repeat(" m>=0", literals) + " by\n"
	for uses, says := range map[int]string{10: "", limits.ProofWork / literals: "more work than the limit allows"} {
		var file bytes.Buffer
		zipped := gzip.NewWriter(&file)
		fmt.Fprintf(zipped, "%s\n%suse%s\nend\n", proof.Format, clause, strings.Repeat(" 2", uses))
		if err := zipped.Close(); err != nil {
			t.Fatal(err)
		}
		wantRejection(t, fmt.Sprint(uses, " uses"),
			check(t.Context(), crane(), &project.Plan{Problem: project.Adjustable, Budget: 1}, &file), says)
	}
}
