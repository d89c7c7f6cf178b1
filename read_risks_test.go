package anchorplan_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

const (
	riskyTable = "ID,Best case,Duration,Worst case,Probability,Predecessors,Crane (capacity 1)\n" +
		"A,2,3,4,,,1\n\"B;1\",,10,14,10%,A,1\nC,,7,,,A,1\nM,,0,,,C"
	riskyRegister = "Risk,Probability,Delay,Tasks\nrain,7%,10%/15%/33%,A;C\npermit,0.123456,1.5,M"
)

func withRegister(opts project.ReadOptions) project.ReadOptions {
	opts.Risks = "register.csv"
	opts.Files = map[string][]byte{opts.Risks: []byte(riskyRegister)}
	return opts
}

func earliestPlan(t *testing.T, p *project.Project) *project.Plan {
	t.Helper()
	plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Problem: project.Adjustable, Budget: new(4), Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestNoDelayCountsTwiceInAWrittenTable(t *testing.T) {
	for _, opts := range []project.ReadOptions{{}, {StartDate: "2027-03-01"}} {
		p := readtest.Read(t, riskyTable, withRegister(opts))
		plan := earliestPlan(t, p)
		for _, format := range []string{"csv", "xlsx"} {
			var file bytes.Buffer
			write := anchorplan.WriteOptions{Format: format, Simulate: anchorplan.SimulateOptions{Runs: 70}}
			if err := anchorplan.WritePlan(&file, p, plan, write); err != nil {
				t.Fatal(err)
			}
			for _, again := range []project.ReadOptions{{}, withRegister(project.ReadOptions{})} {
				back := readtest.Read(t, file.String(), again)
				if got := earliestPlan(t, back).WorstCaseMakespan; got != plan.WorstCaseMakespan || back.Warnings != nil {
					t.Errorf("%s %s: %v came back as %v, with %v", format, again.Risks, plan.WorstCaseMakespan, got, back.Warnings)
				}
				const risks = "rain?0.07:[10%,15%,33%]>A,C permit?0.123456:1.5>M"
				if got := readtest.Describe(back); format == "xlsx" && (!strings.Contains(got, risks) || len(back.Risks) != 3) {
					t.Errorf("the risks came back as %s", got)
				}
			}
		}
	}
}

func TestAnEarlierPlanKnowsNoOdds(t *testing.T) {
	plan := earliestPlan(t, readtest.Read(t, riskyTable, project.ReadOptions{WithoutOdds: true}))
	plan.Reader = 2
	p := readtest.Read(t, riskyTable, project.ReadOptions{})
	if err := anchorplan.Verify(p, plan); err != nil || p.AsReadFor(plan).Version() != 1 {
		t.Errorf("got %v, and version %d", err, p.AsReadFor(plan).Version())
	}
}
