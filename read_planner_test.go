package anchorplan

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/project"
)

// describeProject writes a project as one line: the unit, then each task with
// its duration and what else it states, the links, the capacities and the warnings.
func describeProject(p *project.Project) string {
	parts := []string{p.Unit}
	for _, t := range p.Tasks {
		text := fmt.Sprintf("%s:%v", t.ID, t.Duration)
		if t.Deviation != nil {
			text += "+" + t.Deviation.String()
		}
		if t.Release != 0 {
			text += ",from" + t.Release.String()
		}
		if t.Due != nil {
			text += ",due" + t.Due.String()
		}
		if t.Weight != nil {
			text += fmt.Sprint(",w", *t.Weight)
		}
		if t.MustAnchor {
			text += ",fixed"
		}
		for _, id := range slices.Sorted(maps.Keys(t.Uses)) {
			text += fmt.Sprintf(",%s*%v", id, t.Uses[id])
		}
		parts = append(parts, text)
	}
	for _, l := range p.Links {
		text := l.From + ">" + l.To
		if l.Type != project.FS || l.Lag != 0 {
			text += fmt.Sprintf("/%s%v", l.Type, l.Lag)
		}
		parts = append(parts, text)
	}
	for _, r := range p.Resources {
		parts = append(parts, fmt.Sprintf("%s=%v", r.ID, r.Capacity))
	}
	for _, w := range p.Warnings {
		parts = append(parts, "!"+w.Code)
	}
	return strings.Join(parts, " ")
}

// A readCase is a file and its description, or after "error: " a part of its refusal.
type readCase struct {
	name, file, want string
	opts             project.ReadOptions
}

func checkReadCases(t *testing.T, fileName string, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		p, err := Read(strings.NewReader(c.file), fileName, c.opts)
		if part, refused := strings.CutPrefix(c.want, "error: "); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s:\n got error %v\nwant %s", c.name, err, c.want)
			}
		} else if got := describeProject(p); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

// fuzzReadCases checks that whatever is read can be written as project JSON and read again.
func fuzzReadCases(f *testing.F, cases []readCase) {
	for _, c := range cases {
		f.Add([]byte(c.file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := readPlanner("plan", data, project.ReadOptions{})
		if err != nil {
			return
		}
		var text bytes.Buffer
		if err := WriteProject(&text, p); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(&text, "plan.json", project.ReadOptions{}); err != nil {
			t.Fatal(err)
		}
	})
}

func withColumns(pairs ...string) project.ReadOptions {
	opts := project.ReadOptions{Columns: map[string]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		opts.Columns[pair[0]] = pair[1]
	}
	return opts
}

func TestReadRefusesOtherFormats(t *testing.T) {
	checkReadCases(t, "plan", []readCase{
		{name: "mpp", file: compoundSignature + "MSProject", want: "error: File > Save As"},
		{name: "xls", file: compoundSignature + "W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00", want: "error: .xls file"},
		{name: "P6 XML", file: "<APIBusinessObjects><Project/></APIBusinessObjects>", want: "error: Primavera PM (XER)"},
		{name: "HTML", file: "<html></html>", want: "error: its root is <html>"},
		{name: "prose", file: "Dear all\nThe outage is late", want: "error: the format is not recognised"},
		{name: "binary", file: "\x89PNG\r\n\x00\x00\x00\x01", want: "error: the format is not recognised"},
		{name: "cut zip", file: zipSignature + "abc", want: "error: damaged or cut short"},
	})
}

func TestReadRisksTable(t *testing.T) {
	const tasks = "id,name,duration,deviation\nA,Drain,4,1\nB,Weld,2,\nC,Test,1,3\n"
	const json = `{"format":"anchorplan/project/1","unit":"hour","tasks":[{"id":"A","duration":4},{"id":"B","duration":2}]}`
	risks := func(text string, columns ...string) project.ReadOptions {
		opts := withColumns(columns...)
		opts.Risks = filepath.Join(t.TempDir(), "risks.csv")
		if err := os.WriteFile(opts.Risks, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return opts
	}
	checkReadCases(t, "plan", []readCase{
		{"overrides", tasks, "day A:4+2.5,w5,fixed B:2+0.5 C:1+3", risks("ID;Worst case;Deviation;Weight;Must anchor\nA;6,5;;5;yes\nWeld;;25%;;\n")},
		{"named column", tasks, "day A:4+0.5 B:2 C:1+3", risks("id,Slip (h)\nA,4\n", "deviation", "Slip (h)")},
		{"JSON", json, "hour A:4+8 B:2+0.333 !rounded-time", risks("id,deviation\nA,1d\nB,20 min\n")},
		{"JSON in its unit", json, "hour A:4+2 B:2", risks("id,worst case\nA,6\n")},
		{"unknown", tasks, "error: risks.csv: row 2: task Z: the project has no such task", risks("id,deviation\nZ,1\n")},
		{"repeated", tasks, "error: row 3: task A: the task is repeated", risks("id,deviation\nA,1\nA,2\n")},
		{"short", tasks, "error: risks.csv: row 2: task A: the worst-case duration is shorter", risks("id,worst\nA,1\n")},
		{"no column", tasks, "error: a risks table needs", risks("id,colour\nA,red\n")},
	})
}

func TestExamplesHoldOneOutage(t *testing.T) {
	want, err := ReadFile("examples/outage.json", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	parts := func(p *project.Project) []string {
		resolved, err := p.Resolve(project.Assumptions{})
		if err != nil {
			t.Fatal(err)
		}
		return slices.Sorted(strings.FieldsSeq(describeProject(resolved)))
	}
	for _, name := range []string{"examples/outage.csv", "examples/outage.xlsx"} {
		p, err := ReadFile(name, project.ReadOptions{StartDate: "2027-04-12", Workdays: "mon-sat 07:00-12:00 12:30-17:30", Holidays: []string{"2027-05-01"}})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(parts(want), parts(p)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if got, want := p.FormatStart(20*project.One), want.FormatStart(20*project.One); got != want {
			t.Errorf("%s: day 20 is %s, want %s", name, got, want)
		}
	}
}

func BenchmarkPlannerFiles(b *testing.B) {
	for _, n := range []int{1_000, 20_000} {
		var text strings.Builder
		text.WriteString("id,name,duration,predecessors,resources\n")
		plan := &project.Plan{Status: project.Feasible}
		for j := 1; j <= n; j++ {
			fmt.Fprintf(&text, "%d,Task %[1]d,%d days,%d,Crew %d[200%%]\n", j, 1+j%9, j/2, j%20)
			plan.Tasks = append(plan.Tasks, project.PlannedTask{ID: fmt.Sprint(j), Start: project.Decimal(j) * project.One})
		}
		p, err := Read(strings.NewReader(text.String()), "plan.csv", project.ReadOptions{StartDate: "2027-03-01"})
		if err != nil {
			b.Fatal(err)
		}
		for _, name := range slices.Sorted(maps.Keys(planWriters)) {
			file := writtenPlan(b, name, p, plan)
			b.Run(fmt.Sprintf("write/%s/%d", name, n), func(b *testing.B) {
				for b.Loop() {
					writtenPlan(b, name, p, plan)
				}
			})
			b.Run(fmt.Sprintf("read/%s/%d", name, n), func(b *testing.B) {
				for b.Loop() {
					if _, err := Read(bytes.NewReader(file), name, project.ReadOptions{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
