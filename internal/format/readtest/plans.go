package readtest

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// Read reads a file that must be good.
func Read(t *testing.T, text string, opts project.ReadOptions) *project.Project {
	t.Helper()
	p, err := anchorplan.Read(strings.NewReader(text), "plan", opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Solve returns a plan that must exist. The same call gives the same plan.
func Solve(t *testing.T, p *project.Project, opts anchorplan.Options) *project.Plan {
	t.Helper()
	opts.Workers = 1
	opts.NodeLimit = 2000
	plan, err := anchorplan.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if !plan.Found() {
		t.Fatalf("%s: %s", plan.Status, plan.Message)
	}
	return plan
}

// Nominal returns the shortest plan when nothing overruns.
func Nominal(t *testing.T, p *project.Project, a project.Assumptions) *project.Plan {
	t.Helper()
	return Solve(t, p, anchorplan.Options{Problem: project.Adjustable, Budget: new(0), Assumptions: a})
}

// Dates writes the baseline of the open tasks as one line, without "2027-03-" and ":00".
func Dates(plan *project.Plan) string {
	var parts []string
	for _, t := range plan.Tasks {
		if !t.Done {
			parts = append(parts, t.ID+":"+t.StartDate+".."+t.FinishDate)
		}
	}
	return strings.NewReplacer("2027-03-", "", ":00", "").Replace(strings.Join(parts, " "))
}

// A Planned is a file, and the Dates of its nominal plan followed by the codes of its warnings.
type Planned struct {
	// Name is that of a file in the folder testdata, unless File gives the text.
	Name, File, Want string
	Opts             project.ReadOptions
	Assume           project.Assumptions
}

// CheckPlans reads and solves each case.
func CheckPlans(t *testing.T, cases []Planned) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			if c.File == "" {
				c.File = Testdata(t, c.Name)
			}
			plan := Nominal(t, Read(t, c.File, c.Opts), c.Assume)
			got := Dates(plan)
			for _, w := range plan.Warnings {
				got += " !" + w.Code
			}
			if got != c.Want {
				t.Errorf("\n got %s\nwant %s", got, c.Want)
			}
		})
	}
}

// Testdata returns a file of that folder.
func Testdata(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// CheckWriteBack writes a plan into the file that p was read from, and returns the copy. That must
// read as the same project, and writing the plan into it must change nothing more.
func CheckWriteBack(t *testing.T, p *project.Project, plan *project.Plan, format string) (text, warned string) {
	t.Helper()
	text, warned = Write(t, p, plan, format)
	again := Read(t, text, p.ReadWith)
	first := *p
	first.Warnings = nil
	again.Warnings = nil // the stored dates of a copy are not checked
	if got, want := Describe(again), Describe(&first); got != want {
		t.Errorf("the copy reads as\n%s\nand not as\n%s", got, want)
	}
	if second, _ := Write(t, again, plan, format); second != text {
		t.Errorf("writing the plan again changes the copy:\n%s", cmp.Diff(text, second))
	}
	return text, warned
}

// CheckFollows strikes the marks out of a copy, so that it is read as its tool would read it. By
// links and constraints alone, each task must then start at its baseline, to the minute.
func CheckFollows(t *testing.T, p *project.Project, plan *project.Plan, text string) {
	t.Helper()
	unmarked := Read(t, strings.ReplaceAll(text, "anchorplan", "other"), p.ReadWith)
	starts := map[string]string{}
	for _, task := range Nominal(t, unmarked, project.Assumptions{NoResources: true, SoftDates: true}).Tasks {
		starts[task.ID] = task.StartDate
	}
	const minute = len("2027-03-01T08:00")
	for j, want := range plan.Tasks {
		added := p.Tasks[j].Duration == 0 && strings.Contains(p.Tasks[j].Name, ": ") && strings.Contains(want.ID, ".")
		if got := starts[want.ID]; !added && fmt.Sprintf("%.*s", minute, got) != fmt.Sprintf("%.*s", minute, want.StartDate) {
			t.Errorf("task %s starts on %s, want %s", want.ID, got, want.StartDate)
		}
	}
}

// FuzzWriteBack runs CheckWriteBack on each file of the format that has a plan.
func FuzzWriteBack(f *testing.F, format string, seeds []string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := anchorplan.Read(bytes.NewReader(data), "plan", project.ReadOptions{})
		if err != nil || p.Original == nil || p.Calendar == nil {
			return
		}
		opts := anchorplan.Options{
			Problem: project.Static, Method: anchorplan.BestRule, Workers: 1, Assumptions: project.Assumptions{SoftDates: true},
		}
		plan, err := anchorplan.Solve(t.Context(), p, opts)
		if err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
		if err == nil && plan.Found() && anchorplan.WritePlan(io.Discard, p, plan, anchorplan.WriteOptions{Format: format}) == nil {
			CheckWriteBack(t, p, plan, format)
		}
	})
}

// Write returns a plan in a format, with the codes of the writer's warnings.
func Write(t *testing.T, p *project.Project, plan *project.Plan, format string) (text, warned string) {
	t.Helper()
	var file bytes.Buffer
	var warnings []project.Warning
	if err := anchorplan.WritePlan(&file, p, plan, anchorplan.WriteOptions{Format: format, Warnings: &warnings}); err != nil {
		t.Fatal(err)
	}
	var codes []string
	for _, w := range warnings {
		if w.Code != draft.AddedCode {
			codes = append(codes, w.Code)
		}
	}
	return file.String(), strings.Join(codes, " ")
}
