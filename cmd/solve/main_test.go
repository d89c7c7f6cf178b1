package main

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

// pump has two tasks that share a crew. With a budget of 1 its least worst-case
// makespan is 7.5, which anchors one task; 8.5 anchors both.
const pump = `{"format": "anchorplan/project/1", "name": "Pump overhaul", "unit": "day",
 "resources": [{"id": "crew", "capacity": 3}],
 "tasks": [{"id": "A", "name": "Drain", "duration": 4, "deviation": 1.5, "uses": {"crew": 2}},
           {"id": "B", "duration": 2, "uses": {"crew": 2}, "weight": 3}],
 "links": [{"from": "A", "to": "B", "type": "SS", "lag": 1}]}`

// hard makes a project that no solve finishes during a test.
const hard = "generate --tasks 150 --rf 1 --rs 0.15 -o "

var (
	moduleRoot, _ = filepath.Abs("../..")
	binFolder     string
)

func TestMain(m *testing.M) {
	var err error
	binFolder, err = os.MkdirTemp("", "solve-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(binFolder)
	m.Run()
}

// goCommand runs the go tool in dir with cgo off.
func goCommand(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOBIN="+binFolder)
	return cmd
}

var install = sync.OnceValues(func() ([]byte, error) {
	return goCommand(moduleRoot, "install", "./cmd/solve").CombinedOutput()
})

// installed returns the path of the command, installed as a user would.
func installed(t *testing.T) string {
	t.Helper()
	if out, err := install(); err != nil {
		t.Fatalf("go install: %v\n%s", err, out)
	}
	return filepath.Join(binFolder, "solve")
}

// workspace moves the test to an empty folder that holds pump.json.
func workspace(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	put(t, "pump.json", pump)
}

func put(t *testing.T, path, contents string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(contents), 0o644); err != nil {
		t.Fatal(err)
	}
}

func get(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// An outcome is what a run printed.
type outcome struct{ out, err string }

// solve runs a command line in this process and checks its exit status.
func solve(t *testing.T, status int, line string) outcome {
	t.Helper()
	return solveWith(t.Context(), t, "", status, strings.Fields(line)...)
}

func solveWith(ctx context.Context, t *testing.T, stdin string, status int, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	if got := newApp(strings.NewReader(stdin), &stdout, &stderr).run(ctx, args); got != status {
		t.Fatalf("solve %s: status %d, want %d\n%s%s", strings.Join(args, " "), got, status, &stdout, &stderr)
	}
	return outcome{stdout.String(), stderr.String()}
}

// plans parses one plan from each line.
func plans(t *testing.T, text string) []project.Plan {
	t.Helper()
	var all []project.Plan
	for line := range strings.Lines(text) {
		all = append(all, decode[project.Plan](t, line))
	}
	return all
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300q", err, text)
	}
	return value
}

// planOf returns the plan of a successful run with --json.
func planOf(t *testing.T, line string) project.Plan {
	t.Helper()
	return decode[project.Plan](t, solve(t, exitOK, line+" --json").out)
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
