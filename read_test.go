package anchorplan_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

const (
	threeJobsRCP  = "5 2\n2 12\n0 0 0 2 2\n 3\n3 2 0 1 4\n4 1 7 1 5\n5 0 6 1 5\n0 0 0 0\n"
	threeJobsJSON = `{
  "format": "anchorplan/project/1",
  "name": "small",
  "resources": [
    {"id":"R1","capacity":2},
    {"id":"R2","capacity":12}
  ],
  "tasks": [
    {"id":"2","duration":3,"uses":{"R1":2}},
    {"id":"3","duration":4,"uses":{"R1":1,"R2":7}},
    {"id":"4","duration":5,"uses":{"R2":6}}
  ],
  "links": [
    {"from":"2","to":"4"}
  ]
}
`
)

// threeJobs returns one project in each numbered format and in JSON, by extension.
func threeJobs(t testing.TB) map[string]string {
	sm, err := os.ReadFile("internal/format/psplib/testdata/small.sm")
	if err != nil {
		t.Fatal(err)
	}
	return map[string]string{".sm": strings.ReplaceAll(string(sm), "\r", ""), ".rcp": threeJobsRCP, ".json": threeJobsJSON}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestReadEveryFormOfOneProject(t *testing.T) {
	for ext, text := range threeJobs(t) {
		for form, data := range map[string]string{
			"plain":             text,
			"blank lines":       "\n\n" + text + "\n \n",
			"CRLF":              strings.ReplaceAll(text, "\n", "\r\n"),
			"CR":                strings.ReplaceAll(text, "\n", "\r"),
			"DOS end":           text + "\x1a",
			"mark":              "\ufeff" + text,
			"UTF-16LE":          inUTF16("\ufeff"+text, binary.LittleEndian),
			"UTF-16BE":          inUTF16("\ufeff"+text, binary.BigEndian),
			"UTF-16LE, no mark": inUTF16(text, binary.LittleEndian),
			"UTF-16BE, no mark": inUTF16(text, binary.BigEndian),
		} {
			for _, name := range []string{"dir/small" + ext, "small", "small.txt", "small.JSON", "small.sm"} {
				p, err := anchorplan.Read(strings.NewReader(data), name, project.ReadOptions{})
				if err != nil {
					t.Fatalf("%s, %s, as %s: %v", ext, form, name, err)
				}
				var got strings.Builder
				if err := anchorplan.WriteProject(&got, p); err != nil || got.String() != threeJobsJSON || p.Source != name {
					t.Fatalf("%s, %s, as %s: source %s, error %v, project\n%s", ext, form, name, p.Source, err, &got)
				}
			}
		}
	}
}

func TestReadNeverAcceptsATruncatedFile(t *testing.T) {
	for ext, text := range threeJobs(t) {
		whole := len(strings.TrimRight(text, "*\n"))
		for size := 1; size < whole; size++ {
			_, err := anchorplan.Read(strings.NewReader(text[:size]), "cut"+ext, project.ReadOptions{})
			if err == nil || !strings.HasPrefix(err.Error(), "cut"+ext+": line ") || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d bytes: got %v", ext, size, err)
			}
		}
	}
}

func TestReadNamesFileLineAndTask(t *testing.T) {
	files := threeJobs(t)
	for _, c := range []struct{ ext, old, replacement, want string }{
		{".json", `"duration":4`, `"duration":-4`, "line 10: task 3: duration -4 is negative"},
		{".json", `"duration":4`, `"duration":1e10`, "line 10: task 3: duration 10000000000 is too large: the limit is 1000000000"},
		{".json", `"duration":4`, `"duration":0.0001`, "line 10: task 3: duration 0.0001 has more than three decimal places"},
		{".json", `"id":"3"`, `"id":"2"`, "line 10: task 2: the id is repeated (first at line 9)"},
		{".json", `"R2":7`, `"R3":7`, `line 10: task 3: it uses unknown resource "R3"`},
		{".json", `"to":"4"`, `"to":"9"`, `line 14: link from 2 to 9: unknown task "9"`},
		{".json", `"capacity":12`, `"capacity":-1`, "line 6: resource R2: capacity -1 is negative"},
		{".rcp", "5 0 6 1 5", "5 0 6 1 2", "line 5: the links form a cycle: 2 -> 4 -> 2"},
		{".rcp", "4 1 7", "4 -1 7", "line 6: task 3: resource R1: demand -1 is negative"},
		{".sm", "1     5  ", "1    -5  ", "line 30: task 4: duration -5 is negative"},
	} {
		text := strings.Replace(files[c.ext], c.old, c.replacement, 1)
		_, err := anchorplan.Read(strings.NewReader(text), "bad"+c.ext, project.ReadOptions{})
		if _, ok := errors.AsType[*project.Error](err); !ok || err.Error() != "bad"+c.ext+": "+c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestReadAppliesOptionsToJSON(t *testing.T) {
	text := strings.Replace(threeJobsJSON, "small", "caf\xe9", 1)
	if _, err := anchorplan.Read(strings.NewReader(text), "p.json", project.ReadOptions{}); err == nil ||
		!strings.Contains(err.Error(), "line 3: the text is not UTF-8") {
		t.Errorf("without an encoding: got %v", err)
	}
	if _, err := anchorplan.Read(strings.NewReader(text), "p.json", project.ReadOptions{Encoding: "runes"}); err == nil ||
		!strings.Contains(err.Error(), `"runes"`) {
		t.Errorf("with an unknown encoding: got %v", err)
	}
	p, err := anchorplan.Read(strings.NewReader(text), "p.json", project.ReadOptions{Encoding: "windows-1252", StartDate: "2027-03-01"})
	if err != nil {
		t.Fatal(err)
	}
	if p.Name != "café" || p.FormatStart(0) != "2027-03-01" || p.ReadWith.StartDate != "2027-03-01" {
		t.Errorf("got name %q, start %s and options %+v", p.Name, p.FormatStart(0), p.ReadWith)
	}
}

func TestReadFileFaults(t *testing.T) {
	dir := t.TempDir()
	empty, huge, missing := filepath.Join(dir, "empty.json"), filepath.Join(dir, "huge.json"), filepath.Join(dir, "missing.json")
	if err := errors.Join(os.WriteFile(empty, []byte(" \n"), 0o600),
		os.WriteFile(huge, nil, 0o600), os.Truncate(huge, limits.FileBytes+1)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{empty: "the file is empty", huge: "larger than the limit of 256 MiB", missing: "", dir: ""} {
		_, err := anchorplan.ReadFile(path, project.ReadOptions{})
		if _, ok := errors.AsType[*project.Error](err); !ok || strings.Count(err.Error(), path) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want its name once and %q", path, err, want)
		}
		if errors.Is(err, fs.ErrNotExist) != (path == missing) {
			t.Errorf("%s: fs.ErrNotExist is wrongly reported or not: %v", path, err)
		}
	}
	if _, err := anchorplan.ReadPlan(iotest.ErrReader(io.ErrClosedPipe), "pipe"); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing reader: got %v", err)
	}
}

func TestWriteProjectRefusesAFaultyOne(t *testing.T) {
	var out bytes.Buffer
	if err := anchorplan.WriteProject(&out, &project.Project{}); err == nil || out.Len() > 0 {
		t.Errorf("got error %v and output %q", err, &out)
	}
}

func TestReadPublicInstances(t *testing.T) {
	for pattern, tasks := range map[string]int{
		"psplib/j30/*_1.sm": 30, "psplib/j120/*_1.sm": 120, "rcp/rg300/*1.rcp": 300, "rcp/patterson/*.rcp": 0,
	} {
		paths, _ := filepath.Glob("../shared/" + pattern)
		if _, err := os.Stat("../shared/" + filepath.Dir(pattern)); err != nil {
			t.Skip("the public instances are absent")
		}
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			p, err := anchorplan.ReadFile(path, project.ReadOptions{})
			if err != nil || tasks > 0 && len(p.Tasks) != tasks || len(p.Warnings) > 0 {
				t.Errorf("%s is not read as %d tasks without warnings: %v", path, tasks, err)
			}
		}
	}
}

// FuzzReadWrite checks that whatever is read survives project JSON unchanged.
func FuzzReadWrite(f *testing.F) {
	for _, text := range threeJobs(f) {
		f.Add([]byte(text))
		f.Add([]byte(inUTF16(text, binary.LittleEndian)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := anchorplan.Read(bytes.NewReader(data), "fuzz.json", project.ReadOptions{})
		if err != nil {
			if fault, ok := errors.AsType[*project.Error](err); !ok || fault.File != "fuzz.json" {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		var first, second bytes.Buffer
		if err := anchorplan.WriteProject(&first, p); err != nil {
			t.Fatal(err)
		}
		p, err = anchorplan.Read(bytes.NewReader(first.Bytes()), "fuzz.json", project.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if err := anchorplan.WriteProject(&second, p); err != nil || first.String() != second.String() {
			t.Fatalf("%v: wrote\n%s\nand then\n%s", err, &first, &second)
		}
	})
}

func TestAssumptionsSettleAssumedCapacities(t *testing.T) {
	const file = "id,duration,Crew,Crane,Pump,Rig\ncapacity,,3,,,\nA,1,2,1,4,5\n"
	p, err := anchorplan.Read(strings.NewReader(file), "p.csv", project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	crane := map[string]project.Decimal{"Crane": 2 * project.One}
	for _, c := range []struct {
		assume project.Assumptions
		want   string // the end of the warning, or empty for none
	}{
		{project.Assumptions{Capacities: crane, IgnoreResources: []string{"Pump", "Rig"}}, ""},
		{project.Assumptions{Capacities: crane, IgnoreResources: []string{"Pump"}}, "(Rig=5)"},
		{project.Assumptions{Capacities: crane}, "(2 cases, such as Pump=4)"},
		{project.Assumptions{IgnoreResources: []string{"Crew"}}, "(3 cases, such as Crane=1)"},
	} {
		plan, err := anchorplan.Solve(t.Context(), p, anchorplan.Options{Assumptions: c.assume})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, w := range plan.Warnings {
			got += strings.TrimPrefix(w.String(), w.Message+" ")
		}
		if got != c.want+c.want { // of the capacities, and of the columns
			t.Errorf("%+v: got %q, want %q", c.assume, got, c.want)
		}
	}
}
