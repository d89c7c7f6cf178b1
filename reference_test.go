package anchorplan_test

import (
	"encoding/csv"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// A referenceCase is a PSPLIB case whose optimum is known to lie in a range.
type referenceCase struct {
	name         string
	p            *project.Project
	opts         anchorplan.Options
	lower, upper project.Decimal
}

func (c referenceCase) solve(t *testing.T) *project.Plan {
	t.Helper()
	plan, err := anchorplan.Solve(t.Context(), c.p, c.opts)
	if err != nil {
		t.Fatalf("%s: %v", c.name, err)
	}
	return plan
}

// referenceCases reads the rows of a j30 table whose instance ends in the suffix.
func referenceCases(t *testing.T, table, suffix string) []referenceCase {
	t.Helper()
	text, err := os.ReadFile("../shared/reference/" + table)
	if err != nil || testing.Short() {
		t.Skip("this needs the reference tables in ../shared, and a run without -short")
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var cases []referenceCase
	for _, row := range rows[1:] {
		if !strings.HasSuffix(row[0], suffix) {
			continue
		}
		p, err := anchorplan.ReadFile("../shared/psplib/j30/"+row[0]+".sm", project.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		budget, _ := strconv.Atoi(row[1])
		lower, _ := project.ParseDecimal(row[4])
		upper, _ := project.ParseDecimal(row[5])
		opts := anchorplan.Options{
			Budget: &budget, Assumptions: project.Assumptions{RoundUp: true}, Deadline: anchorplan.Deadline(row[3]), NodeLimit: 1500,
		}
		if row[3] == "" {
			opts.Problem = project.Adjustable
		}
		cases = append(cases, referenceCase{row[0] + " budget " + row[1], p, opts, lower, upper})
	}
	return cases
}

func TestResultsAgreeWithKnownValues(t *testing.T) {
	for _, table := range []string{"adjustable-j30.csv", "anchor-j30.csv"} {
		for _, c := range referenceCases(t, table, "_4") {
			if plan := c.solve(t); !plan.Found() || max(plan.Objective, plan.Bound) < c.lower || min(plan.Objective, plan.Bound) > c.upper {
				t.Errorf("%s: %s %v with bound %v contradicts %v to %v", c.name, plan.Status, plan.Objective, plan.Bound, c.lower, c.upper)
			}
		}
	}
}

func TestBestRuleGivesTheKnownDeadlines(t *testing.T) {
	for _, c := range referenceCases(t, "anchor-j30.csv", "") {
		want := string(c.opts.Deadline)
		c.opts.Problem = project.Adjustable
		c.opts.Method = anchorplan.BestRule
		c.opts.Deadline = ""
		if got := c.solve(t).Objective.String(); got != want {
			t.Errorf("%s: BestRule gives %s, want %s", c.name, got, want)
		}
	}
}

// Workers share clauses about pairs whose numbers are far beyond those of variables.
func TestWorkersAgreeOnAHardCoreAmongThousandsOfTasks(t *testing.T) {
	p, err := anchorplan.ReadFile("../shared/soundness/padded-2000.json", project.ReadOptions{})
	if err != nil || testing.Short() {
		t.Skip("this needs ../shared, and a run without -short")
	}
	c := referenceCase{
		name: "padded", p: p, opts: anchorplan.Options{Problem: project.Adjustable, Workers: 2, TimeLimit: anchorplan.NoTimeLimit},
	}
	if plan := c.solve(t); plan.Status != project.Optimal || plan.Objective != 108*project.One {
		t.Errorf("%s %v, want optimal 108", plan.Status, plan.Objective)
	}
}
