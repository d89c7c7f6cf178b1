package anchorplan

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

const plannerFiles = "../shared/planner-files"

// A publicFile is one project in the folder of planners' files.
type publicFile struct {
	name, project string
	refusal       string // part of the message, if it cannot be read
	advice        string // the flag that it needs to be solved
	tasks         int
}

var publicFiles = []publicFile{
	{name: "mspdi/aspose-summary-links.xml", tasks: 8},
	{name: "mspdi/mpxj-availability.xml", refusal: "no tasks"},
	{name: "mspdi/mpxj-durations.xml", tasks: 10},
	{name: "mspdi/mpxj-nulltasks.xml", tasks: 3},
	{name: "mspdi/mpxj-sample.xml", tasks: 16},
	{name: "mspdi/new-product.xml", tasks: 36},
	{name: "mspdi/projectlibre-maxunits.xml", tasks: 6, advice: "--fit-capacities"},
	{name: "mspdi/schependomlaan.xml", tasks: 157},
	{name: "pmxml/external-project.xml", tasks: 2},
	{name: "pmxml/ozb-multiproject.xml", refusal: "--project"},
	{name: "pmxml/software-process.xml", tasks: 137},
	{name: "xer/airport.xer", tasks: 66},
	{name: "xer/aspose-cp1251.xer", tasks: 2, advice: "--fit-capacities"},
	{name: "xer/mdl4d.xer", tasks: 66, advice: "--fit-capacities --soft-dates"}, // with 4 added milestones
	{name: "xer/new-business.xer", tasks: 83},
	{name: "xer/ozb-multiproject.xer", refusal: "--project"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-05", tasks: 15},
	{name: "xer/ozb-multiproject.xer", project: "OZB-07", tasks: 14},
	{name: "xer/ozb-multiproject.xer", project: "OZB-09", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-13", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-14", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-14 1st Update", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-14 2nd Update", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-14 3rd Update", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-16", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-18", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-19", tasks: 14, advice: "--soft-dates"},
	{name: "xer/ozb-multiproject.xer", project: "OZB-20", tasks: 14, advice: "--soft-dates"},
	{name: "table/ifc4d-demolition.csv", tasks: 6},
	{name: "table/three-point-hours.csv", refusal: "row 12: task D8 (Package deliverables): the columns are shifted"},
}

// TestPublicPlannerFiles solves each file and reads the written plans back. The tests
// of the formats compare the nominal dates with those that the files store.
func TestPublicPlannerFiles(t *testing.T) {
	if _, err := os.Stat(plannerFiles); err != nil || testing.Short() {
		t.Skipf("this needs %s, and a run without -short", plannerFiles)
	}
	for _, f := range publicFiles {
		t.Run(strings.TrimSpace(f.name+" "+f.project), func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join(plannerFiles, f.name))
			if err != nil {
				t.Fatal(err)
			}
			opts := project.ReadOptions{Project: f.project}
			p, err := Read(bytes.NewReader(data), f.name, opts)
			if f.refusal != "" && err != nil && strings.Contains(err.Error(), f.refusal) {
				return
			} else if err != nil || f.refusal != "" {
				t.Fatalf("got error %v, want %q", err, f.refusal)
			}
			for _, w := range p.Warnings {
				t.Logf("%s: %d, %s", w.Code, w.Count, w.Example)
			}
			if len(p.Tasks) != f.tasks {
				t.Errorf("%d tasks, want %d", len(p.Tasks), f.tasks)
			}
			plan, advice := solveAsAdvised(t, p)
			if advice != f.advice {
				t.Errorf("it needs %q, want %q", advice, f.advice)
			}
			checkWrittenFiles(t, p, plan)
		})
	}
}

// solveAsAdvised follows the messages until there is a plan, and returns the flags that they named.
func solveAsAdvised(t *testing.T, p *project.Project) (*project.Plan, string) {
	opts := Options{Workers: 1, NodeLimit: 2000} // no clock cuts it short, so the plan is always the same
	var flags []string
	for range 3 {
		plan, err := Solve(t.Context(), p, opts)
		switch {
		case err != nil && strings.Contains(err.Error(), "--fit-capacities"):
			flags = append(flags, "--fit-capacities")
			opts.Assumptions.FitCapacities = true
		case err != nil:
			t.Fatal(err)
		case plan.Found():
			return plan, strings.Join(flags, " ")
		case strings.Contains(plan.Message, "--soft-dates"):
			t.Log(plan.Message)
			flags = append(flags, "--soft-dates")
			opts.Assumptions.SoftDates = true
		default:
			t.Fatalf("%s: %s", plan.Status, plan.Message)
		}
	}
	t.Fatalf("no plan with %v", flags)
	return nil, ""
}
