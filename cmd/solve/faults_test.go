//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

// patience is how long a test waits for what should happen at once.
const patience = 30 * time.Second

// A process is the installed command, running.
type process struct {
	*exec.Cmd
	t   *testing.T
	out strings.Builder
	err *bufio.Reader
}

// launch starts a command line. Standard output is collected unless stdout is given.
func launch(t *testing.T, line string, stdin io.Reader, stdout io.Writer) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), installed(t), strings.Fields(line)...), t: t}
	p.Stdin, p.Stdout = stdin, stdout
	if stdout == nil {
		p.Stdout = &p.out
	}
	p.Env = append(os.Environ(), "TMPDIR=.")
	stderr, err := p.StderrPipe()
	check(t, err)
	p.err = bufio.NewReader(stderr)
	check(t, p.Start())
	watchdog := time.AfterFunc(patience, func() { _ = p.Process.Kill() })
	t.Cleanup(func() { watchdog.Stop() })
	return p
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// awaitLine reads standard error up to a line that holds text.
func (p *process) awaitLine(text string) {
	p.t.Helper()
	for line := ""; !strings.Contains(line, text); {
		var err error
		line, err = p.err.ReadString('\n')
		check(p.t, err)
	}
}

// finish waits for the exit, and checks its status and that no draft is left.
func (p *process) finish(status int) outcome {
	p.t.Helper()
	stderr, _ := io.ReadAll(p.err)
	_ = p.Wait()
	if p.ProcessState.ExitCode() != status {
		p.t.Fatalf("%v: %v, want status %d\n%s", p.Args, p.ProcessState, status, stderr)
	}
	if drafts, _ := filepath.Glob(".solve-*"); drafts != nil {
		p.t.Errorf("drafts are left: %v", drafts)
	}
	return outcome{p.out.String(), string(stderr)}
}

func pipe(t *testing.T) (r, w *os.File) {
	t.Helper()
	r, w, err := os.Pipe()
	check(t, err)
	t.Cleanup(func() { r.Close(); w.Close() })
	return r, w
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > patience {
			t.Fatalf("%s never came", what)
		}
	}
}

func TestSignalWritesTheBestPlan(t *testing.T) {
	workspace(t)
	solve(t, exitOK, hard+"hard.json")
	runs := map[syscall.Signal]*process{
		syscall.SIGINT:  launch(t, "hard.json --workers 1 --json -o interrupt.json --results r.jsonl", nil, nil),
		syscall.SIGTERM: launch(t, "hard.json --workers 1 --json -o terminated.json --deadline bestrule", nil, nil),
	}
	frontierRun := launch(t, "frontier hard.json --workers 1 --json", nil, nil)
	convertRun := launch(t, "convert hard.json --workers 1 -o model.lp", nil, nil)
	for signal, p := range runs {
		p.awaitLine("gap")
		check(t, p.Process.Signal(signal))
		plan := decode[project.Plan](t, p.finish(exitInterrupted).out)
		wantEqual(t, "stopped", plan.Stopped, project.StopInterrupt)
		solve(t, exitOK, "verify hard.json "+signal.String()+".json")
	}
	wantEqual(t, "results of an interrupted run", get(t, "r.jsonl"), "")

	for _, p := range []*process{frontierRun, convertRun} {
		p.awaitLine("gap")
		check(t, p.Process.Signal(syscall.SIGINT))
	}
	wantEqual(t, "a frontier point", decode[job.Frontier](t, frontierRun.finish(exitInterrupted).out).Points[0].Found(), true)
	convertRun.finish(exitInterrupted)
	wantEqual(t, "a model exists", exists("model.lp"), false)
}

func TestBlockedStandardInput(t *testing.T) {
	workspace(t)
	put(t, "plan.json", "old")
	for line, signal := range map[string]syscall.Signal{
		"- -o plan.json": syscall.SIGINT, "static -": syscall.SIGTERM, "verify pump.json -": syscall.SIGINT, "convert -": syscall.SIGTERM,
	} {
		r, w := pipe(t)
		p := launch(t, line, r, nil)
		r.Close()
		_, err := w.WriteString(strings.Repeat(" ", 1<<20)) // more than a pipe holds, so the process is reading
		check(t, err)
		check(t, p.Process.Signal(signal))
		wantText(t, p.finish(exitInterrupted).err, "interrupted while reading")
	}
	wantEqual(t, "the old plan", get(t, "plan.json"), "old")

	r, _ := pipe(t)
	got := launch(t, "- --time-limit 0.05 --json", r, nil).finish(exitNoPlan)
	wantEqual(t, "status", decode[project.Plan](t, got.out).Status, project.Unknown)
}

func TestSecondSignalKills(t *testing.T) {
	workspace(t)
	check(t, syscall.Mkfifo("stuck.csv", 0o600)) // nobody reads it, so writing to it blocks
	p := launch(t, "pump.json -o plan.json -o stuck.csv", nil, nil)
	eventually(t, "the first output", func() bool { return exists("plan.json") })
	check(t, p.Process.Signal(syscall.SIGINT))
	time.Sleep(4 * echoWindow)
	check(t, p.Process.Signal(syscall.SIGINT))
	p.finish(exitInterrupted)
	solve(t, exitOK, "verify pump.json plan.json")
}

// rescued checks that standard error names a saved plan that is valid.
func rescued(t *testing.T, got outcome) {
	t.Helper()
	_, path, found := strings.Cut(got.err, "saved in ")
	if !found {
		t.Fatalf("no plan was saved:\n%s", got.err)
	}
	path, _, _ = strings.Cut(path, "\n")
	solve(t, exitOK, "verify pump.json "+path)
}

func TestFullDisk(t *testing.T) {
	workspace(t)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("there is no /dev/full")
	}
	defer full.Close()
	check(t, os.Symlink("/dev/full", "full.csv"))

	got := launch(t, "pump.json -o full.csv -o plan.json", nil, nil).finish(exitFault)
	wantText(t, got.err, "cannot write full.csv: no space left")
	wantText(t, got.out, "Guaranteed finish")
	solve(t, exitOK, "verify pump.json plan.json")

	rescued(t, launch(t, "pump.json -o full.csv", nil, nil).finish(exitFault))
	rescued(t, launch(t, "pump.json --json", nil, full).finish(exitFault))
	got = launch(t, "pump.json pump.json --results full.csv", nil, nil).finish(exitFault)
	rescued(t, got)
	wantText(t, got.out, "1 not run")
	for _, line := range []string{"generate", "convert pump.json", "verify pump.json plan.json", "--version"} {
		wantText(t, launch(t, line, nil, full).finish(exitFault).err, "standard output")
	}
}

func TestClosedPipe(t *testing.T) {
	workspace(t)
	folder(t, 3)
	r, w := pipe(t)
	r.Close()
	wantEqual(t, "standard error", launch(t, "pump.json -o plan.json", nil, w).finish(exitFault).err, "")
	solve(t, exitOK, "verify pump.json plan.json")
	launch(t, "set --json --results r.jsonl", nil, w).finish(exitFault)
	wantEqual(t, "results", names(t, get(t, "r.jsonl")), "p1 p2 p3")
}

func TestKilledStudyResumes(t *testing.T) {
	workspace(t)
	folder(t, 3)
	check(t, syscall.Mkfifo("slow.json", 0o600)) // holds the study at its third file
	const line = "set/p1.json set/p2.json slow.json set/p3.json --results r.jsonl"
	p := launch(t, line, nil, nil)
	p.awaitLine("[#####-----] 2/4 slow")
	check(t, p.Process.Kill())
	p.finish(-1)
	before := get(t, "r.jsonl")

	check(t, os.Remove("slow.json"))
	put(t, "slow.json", get(t, "set/p1.json"))
	wantText(t, solve(t, exitOK, line).out, "2 done earlier")
	wantText(t, get(t, "r.jsonl"), before)
	wantEqual(t, "results", names(t, get(t, "r.jsonl")), "p1 p2 slow p3")
}

// recipe returns the one line of the manual's page on studies that starts with prefix.
func recipe(t *testing.T, prefix string) *exec.Cmd {
	t.Helper()
	for line := range strings.Lines(get(t, filepath.Join(moduleRoot, "docs", "studies.md"))) {
		if strings.HasPrefix(line, prefix) {
			cmd := exec.Command("sh", "-c", line)
			cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(installed(t))+":"+os.Getenv("PATH"), "HOME="+t.TempDir())
			return cmd
		}
	}
	t.Fatalf("the manual has no line that starts with %q", prefix)
	return nil
}

func wantEachOnce(t *testing.T, results string) {
	t.Helper()
	wantEqual(t, "results", strings.Join(slices.Sorted(strings.FieldsSeq(names(t, results))), " "), "p1 p2 p3 p4 p5 p6 p7 p8 p9")
}

func TestGNUParallelRecipe(t *testing.T) {
	if version, _ := exec.Command("parallel", "--version").Output(); !strings.Contains(string(version), "GNU") {
		t.Skip("GNU parallel is not installed")
	}
	workspace(t)
	folder(t, 9)
	check(t, os.Rename("set", "j30"))
	for range 2 {
		if out, err := recipe(t, "parallel ").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		wantEachOnce(t, get(t, "j30.jsonl"))
	}
}

// The job's command line is run here for each index, with the variables that Slurm sets.
func TestSlurmRecipe(t *testing.T) {
	workspace(t)
	folder(t, 9)
	check(t, os.Rename("set", "j120"))
	results := ""
	for _, index := range []string{"1", "2", "3", "4", "5", "6", "7", "8"} {
		cmd := recipe(t, "exec solve ")
		cmd.Env = append(cmd.Env, "SLURM_ARRAY_TASK_ID="+index, "SLURM_CPUS_PER_TASK=2")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		results += get(t, "j120-"+index+".jsonl")
	}
	wantEachOnce(t, results)
}
