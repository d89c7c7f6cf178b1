package anchorplan

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/project"
)

var planWriters = map[string]func(io.Writer, *project.Project, *project.Plan) error{
	"plan.csv": table.WriteCSV,
	"plan.xlsx": func(w io.Writer, p *project.Project, plan *project.Plan) error {
		return WritePlan(w, p, plan, WriteOptions{Format: "xlsx", Simulate: SimulateOptions{Runs: 50}})
	},
	"plan.xml": func(w io.Writer, p *project.Project, plan *project.Plan) error {
		anew := *p
		anew.Original = nil
		return WritePlan(w, &anew, plan, WriteOptions{Format: "xml"})
	},
}

func writtenPlan(t testing.TB, name string, p *project.Project, plan *project.Plan) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := planWriters[name](&file, p, plan); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return file.Bytes()
}

// checkWrittenFiles reads each written file back. All must hold the same tasks
// and demands, and the MS Project file the same baseline and worst case.
func checkWrittenFiles(t *testing.T, p *project.Project, plan *project.Plan) {
	t.Helper()
	resolved, err := p.Resolve(plan.Assumptions)
	if err != nil {
		t.Fatal(err)
	}
	for name := range planWriters {
		back, err := Read(bytes.NewReader(writtenPlan(t, name, p, plan)), name, project.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if name == "plan.csv" { // it holds no calendars and no periods, and says so
			back.Warnings = slices.DeleteFunc(back.Warnings, func(w project.Warning) bool {
				return w.Code == "assumed-week" || w.Code == "assumed-capacity"
			})
		}
		if len(back.Tasks) != len(p.Tasks) || len(back.Warnings) > 0 {
			t.Fatalf("%s has %d tasks of %d, and warnings %v", name, len(back.Tasks), len(p.Tasks), back.Warnings)
		}
		for j, task := range resolved.Tasks {
			got := back.Tasks[j]
			if got.ID != task.ID || task.Name != "" && got.Name != task.Name || len(got.Uses)+len(task.Uses) > 0 && !cmp.Equal(got.Uses, task.Uses) {
				t.Errorf("%s: task %s %v came back as %s %v", name, task.Label(), task.Uses, got.Label(), got.Uses)
			}
		}
		if name == "plan.xml" {
			checkSameBaseline(t, p, plan, back)
		} else if want := len(p.Links) + len(plan.Sequence); len(back.Links) != want {
			t.Errorf("%s has %d links, want %d", name, len(back.Links), want)
		}
	}
}

func checkSameBaseline(t *testing.T, p *project.Project, plan *project.Plan, back *project.Project) {
	t.Helper()
	again, err := Solve(t.Context(), back, Options{Problem: project.Adjustable, Budget: &plan.Budget, Workers: 1})
	if err != nil || !again.Found() {
		t.Fatalf("the file read back has no plan: %v", err)
	}
	inOwnUnit := func(value project.Decimal) project.Decimal {
		converted, err := p.ParseSpan(value.String() + back.Unit)
		if err != nil {
			t.Fatal(err)
		}
		return converted
	}
	for j, want := range plan.Tasks {
		got := again.Tasks[j]
		if p.Version() == 1 && (inOwnUnit(got.Start) != want.Start || inOwnUnit(got.WorstStart) != want.WorstStart) {
			t.Errorf("task %v came back as %v, in %ss", want, got, back.Unit)
		}
		if p.Calendar != nil &&
			(got.StartDate != want.StartDate || got.FinishDate != want.FinishDate || got.WorstStartDate != want.WorstStartDate) {
			t.Errorf("task %v came back as %v", want, got)
		}
	}
}

const awkwardProject = `{"format": "anchorplan/project/1", "name": "R&D <1>", "unit": "day",
 "resources": [{"id": "=crew", "capacity": 2.5}, {"id": "Duration", "capacity": 1}],
 "tasks": [{"id": "1", "name": "=HYPERLINK(\"x\")", "duration": 1.001, "uses": {"=crew": 2}},
  {"id": "1SS", "name": "+1, \"Grüße\"", "duration": 0.333, "deviation": 0.007, "uses": {"=crew": 1.5, "Duration": 1}, "weight": 4},
  {"id": "a;b", "name": "'@x", "duration": 2, "release": 0.001, "uses": {"=crew": 1}, "must_anchor": true},
  {"id": "-4", "duration": 0, "due": 40.001},
  {"id": "0", "name": "two\nlines", "duration": 3, "weight": 0, "uses": {"Duration": 1}}],
 "links": [{"from": "1", "to": "1SS", "type": "SS"}, {"from": "1", "to": "a;b", "type": "SS", "lag": 0.003},
  {"from": "a;b", "to": "-4", "type": "FF", "lag": -0.5}, {"from": "-4", "to": "0", "type": "SF", "lag": 4}]}`

func solveAwkward(t *testing.T, unit string, opts project.ReadOptions) (*project.Project, *project.Plan) {
	t.Helper()
	p, err := Read(strings.NewReader(strings.Replace(awkwardProject, `"day"`, `"`+unit+`"`, 1)), "awkward.json", opts)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := Solve(t.Context(), p, Options{Budget: new(1), Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p, plan
}

func TestWrittenFilesReadBack(t *testing.T) {
	for _, unit := range []string{"", "day", "hour"} {
		for _, opts := range []project.ReadOptions{
			{},
			{StartDate: "2027-03-05T13:00", Holidays: []string{"2027-03-08..2027-03-09"}},
			{StartDate: "2027-03-05", Workdays: "all 00:00-24:00"},
		} {
			p, plan := solveAwkward(t, unit, opts)
			checkWrittenFiles(t, p, plan)
		}
	}
}

func TestWrittenNamesAreNoFormulas(t *testing.T) {
	p, plan := solveAwkward(t, "day", project.ReadOptions{})
	text := string(writtenPlan(t, "plan.csv", p, plan))
	for _, want := range []string{`"'=HYPERLINK(""x"")"`, `"'+1, ""Grüße"""`, `''@x`, "\n'-4,", ",'=crew (capacity 2.5)"} {
		if !strings.Contains(text, want) {
			t.Errorf("the CSV lacks %s:\n%s", want, text)
		}
	}
	book := writtenPlan(t, "plan.xlsx", p, plan)
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	sheet, err := archive.Open("xl/worksheets/sheet1.xml")
	if err != nil {
		t.Fatal(err)
	}
	if xml, err := io.ReadAll(sheet); err != nil || bytes.Contains(xml, []byte("<f>")) || !bytes.Contains(xml, []byte("<t>=HYPERLINK")) {
		t.Errorf("the sheet does not hold the name as text (%v):\n%s", err, xml)
	}
}

func TestWrittenTable(t *testing.T) {
	p, err := Read(strings.NewReader("id,name,duration,overrun,predecessors,Crew\nA,Drain,4,1.5,,2\nB,Weld,2,0,A SS+1,2\ncapacity,,,,,3\n"),
		"pump.csv", project.ReadOptions{StartDate: "2027-03-01"})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := Solve(t.Context(), p, Options{Problem: project.Static, Budget: new(1)})
	if err != nil {
		t.Fatal(err)
	}
	want := "ID,Name,Start,Finish,Worst-case start,Anchored,Buffer (days)," +
		`Duration (days),Deviation (days),Predecessors,Sequenced after,Crew (capacity 3)
A,Drain,2027-03-01,2027-03-04,2027-03-01,yes,0,4,1.5,,,2
B,Weld,2027-03-08 13:00,2027-03-10 12:00,2027-03-08 13:00,yes,1.5,2,0,ASS+1,A,2
`
	if diff := cmp.Diff(want, string(writtenPlan(t, "plan.csv", p, plan))); diff != "" {
		t.Error(diff)
	}
	for name, write := range planWriters {
		if err := write(io.Discard, p, &project.Plan{Status: project.Infeasible}); err == nil {
			t.Errorf("%s was written without a schedule", name)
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
