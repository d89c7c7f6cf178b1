package lp_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

const mipCases = 16

var formats = map[string]func(*lp.MIP, io.Writer) error{"lp": (*lp.MIP).WriteLP, "mps": (*lp.MIP).WriteMPS}

func needCBC(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed")
	}
}

// cbc returns the optimum that CBC finds for m in a format, if there is one.
func cbc(t *testing.T, m *lp.MIP, format string) (objective float64, feasible bool) {
	t.Helper()
	var text strings.Builder
	if err := formats[format](m, &text); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	model, solution := filepath.Join(dir, "model."+format), filepath.Join(dir, "solution")
	if err := os.WriteFile(model, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "cbc", model, "solve", "solution", solution).CombinedOutput()
	if err != nil || strings.Contains(string(log), "###") {
		t.Fatalf("cbc: %v\n%s", err, log)
	}
	answer, err := os.ReadFile(solution)
	if err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	status, _, _ := strings.Cut(string(answer), "\n")
	if strings.Contains(strings.ToLower(status), "infeasible") {
		return 0, false
	}
	objective, err = strconv.ParseFloat(strings.TrimPrefix(status, "Optimal - objective value "), 64)
	if err != nil {
		t.Fatalf("cbc says %q", status)
	}
	return objective, true
}

// optimum returns the objective that Solve proves, if there is a plan.
func optimum(t *testing.T, p *project.Project, problem project.Problem, budget int, deadline project.Decimal) (project.Decimal, bool) {
	t.Helper()
	opts := anchorplan.Options{Problem: problem, Budget: &budget, Workers: 1, NoLP: true}
	if problem == project.Anchor {
		opts.Deadline = anchorplan.Deadline(deadline.String())
	}
	plan, err := anchorplan.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if plan.Status != project.Optimal && plan.Status != project.Infeasible {
		t.Fatalf("status %s", plan.Status)
	}
	return plan.Objective, plan.Found()
}

// checkMIP compares CBC's optimum in both formats with ours, and reports whether there is one.
func checkMIP(t *testing.T, p *project.Project, problem project.Problem, budget int, deadline project.Decimal) bool {
	t.Helper()
	m, err := lp.NewMIP(resolve(t, p, project.Assumptions{}), problem, budget, deadline)
	if err != nil {
		t.Fatal(err)
	}
	want, exists := optimum(t, p, problem, budget, deadline)
	for format := range formats {
		got, feasible := cbc(t, m, format)
		if problem == project.Anchor && format == "mps" {
			got = -got
		}
		if feasible != exists || exists && math.Abs(got-want.Float64()) > 1e-5 {
			t.Errorf("%s, budget %d, deadline %v, as %s: CBC has %v (%t), want %v (%t)",
				problem, budget, deadline, format, got, feasible, want, exists)
		}
	}
	return exists
}

func TestMIPHasOurOptimum(t *testing.T) {
	needCBC(t)
	outcomes := map[bool]int{}
	for seed := range uint64(mipCases) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			p := testkit.Random(seed, 3+int(seed%3))
			budget := []int{0, 1, 2, 1, math.MaxInt32}[seed%5]
			least, _ := optimum(t, p, project.Adjustable, budget, 0)
			outcomes[checkMIP(t, p, []project.Problem{project.Adjustable, project.Static}[seed%7/5], budget, 0)]++
			outcomes[checkMIP(t, p, project.Anchor, budget, max(0, least+[]project.Decimal{0, one + one/10, -one / 1000, 0}[seed%4]))]++
		})
	}
	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

// Times alone would let tasks pass a resource round a cycle, or against a link.
func TestMIPExcludesCycles(t *testing.T) {
	needCBC(t)
	instant := crew(4, 0, one, one, one)
	instant.Tasks[0].Duration = 5 * one
	for j := 1; j < 4; j++ {
		instant.Tasks[j].Release, instant.Tasks[j].Due = 2*one, new(2*one)
	}
	checkMIP(t, instant, project.Adjustable, 0, 0)

	backwards := crew(4, 2*one, 0, one, one)
	backwards.Resources = append(backwards.Resources, project.Resource{ID: "crane", Capacity: one})
	for j := 2; j < 4; j++ {
		backwards.Tasks[j].Uses = map[string]project.Decimal{"crane": one}
	}
	backwards.Tasks[0].Release, backwards.Tasks[2].Release = 5*one, 5*one
	backwards.Links = []project.Link{{From: "0", To: "3", Lag: -20 * one}, {From: "2", To: "1", Lag: -20 * one}}
	checkMIP(t, backwards, project.Adjustable, 1, 0)
}

func TestMIPTakesAnyNames(t *testing.T) {
	needCBC(t)
	p := crew(6, 2*one, one, one, 3*one)
	p.Name = "Subject To\nEnd"
	for j, id := range []string{"End", "a b: <= 3", "\nENDATA\n", "泵\\", "1e5 %d", strings.Repeat("🔧", 2000)} {
		p.Tasks[j].ID = id
		p.Tasks[j].Weight = new(int64(0))
	}
	p.Tasks[0].Uses, p.Tasks[1].Uses = nil, nil
	checkMIP(t, p, project.Anchor, 1, 9*one)
}

func TestNewMIPRefuses(t *testing.T) {
	small := crew(2, one, one, one, one)
	resolved := resolve(t, small, project.Assumptions{})
	for want, test := range map[string]struct {
		p       *project.Project
		problem project.Problem
		budget  int
	}{
		"more than the limit of 5000000": {resolve(t, crew(20_000, one, one, one, one), project.Assumptions{}), project.Adjustable, 3},
		"not resolved":                   {small, project.Anchor, 1},
		`problem "fastest"`:              {resolved, "fastest", 1},
		"budget -1":                      {resolved, project.Static, -1},
	} {
		if _, err := lp.NewMIP(test.p, test.problem, test.budget, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestMIPReportsWriteErrors(t *testing.T) {
	for _, tasks := range []int{1, 30} {
		m, err := lp.NewMIP(resolve(t, crew(tasks, one, one, one, one), project.Assumptions{}), project.Anchor, 2, 99*one)
		if err != nil {
			t.Fatal(err)
		}
		for format, write := range formats {
			if err := write(m, fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%d tasks as %s: error %v", tasks, format, err)
			}
		}
	}
}
