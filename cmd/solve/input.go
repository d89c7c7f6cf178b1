package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/project"
)

// stdinPath stands for standard input.
const stdinPath = "-"

// readGrace lets a read outlast a tiny time limit, so that such a run still
// reports bad input as bad input.
const readGrace = 100 * time.Millisecond

var errOutOfTime = errors.New("the time limit ended")

// displayName is what messages call the input at path.
func displayName(path string) string {
	if path == stdinPath {
		return "stdin"
	}
	return path
}

// readInput opens path and parses it, unless ctx ends first. Both steps can
// block for ever on a pipe.
func readInput[T any](ctx context.Context, stdin io.Reader, path string, parse func(io.Reader, string) (T, error)) (T, error) {
	parsed, err := await(ctx, func() (none T, _ error) {
		if path == stdinPath {
			return parse(stdin, displayName(path))
		}
		file, err := os.Open(path)
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			return none, &project.Error{File: path, Err: pathErr.Err}
		} else if err != nil {
			return none, err
		}
		defer file.Close()
		return parse(file, path)
	})
	if errors.Is(err, errInterrupted) || errors.Is(err, errOutOfTime) {
		err = fmt.Errorf("%s: %w while reading", displayName(path), err)
	}
	return parsed, err
}

// readProject reads a project. If digest is not nil, it gets the file's bytes.
func (a *app) readProject(ctx context.Context, path string, s *shape, digest io.Writer) (*project.Project, error) {
	opts := s.ReadOptions()
	return readInput(ctx, a.stdin, path, func(r io.Reader, name string) (*project.Project, error) {
		if digest != nil {
			r = io.TeeReader(r, digest)
		}
		return anchorplan.Read(r, name, opts)
	})
}

// readPlan reads a plan, and lets inherit settle from it what the flags in s leave open.
func (a *app) readPlan(ctx context.Context, path string, s *shape, inherit func(*project.Plan, func(string) bool)) (*project.Plan, error) {
	plan, err := readInput(ctx, a.stdin, path, anchorplan.ReadPlan)
	if err != nil {
		return nil, err
	}
	inherit(plan, s.given)
	if !s.given("risks") {
		s.Read.Risks = findBeside(path, s.Read.Risks)
	}
	return plan, nil
}

// findBeside looks for a table that a plan names. The plan may have been made in another folder, or sent along with it.
func findBeside(planPath, table string) string {
	folder := filepath.Dir(planPath)
	for _, path := range []string{table, filepath.Join(folder, table), filepath.Join(folder, filepath.Base(table))} {
		if table != "" && exists(path) {
			return path
		}
	}
	return table
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// readPair reads a project and a plan for it. The plan comes back with the
// budget and assumptions that the flags override.
func (a *app) readPair(ctx context.Context, path, planPath string, s *shape) (job.Input, *project.Plan, error) {
	if err := oneStdin(path, planPath); err != nil {
		return job.Input{}, nil, err
	}
	plan, err := a.readPlan(ctx, planPath, s, s.Recall)
	if err != nil {
		return job.Input{}, nil, err
	}
	in, err := a.load(ctx, path, s, nil)
	if err != nil {
		return in, nil, err
	}
	in, undated, err := s.Restate(plan, in)
	if undated {
		a.note("solve: %s: the flags give another calendar, so the plan's times are used and its dates are not", displayName(planPath))
	}
	return in, plan, err
}

// load reads a project, checks it under the assumptions, and reports what was read and its warnings.
func (a *app) load(ctx context.Context, path string, s *shape, digest io.Writer) (job.Input, error) {
	p, err := a.readProject(ctx, path, s, digest)
	if err != nil {
		return job.Input{}, err
	}
	for line := range strings.Lines(p.Reading) {
		a.note("solve: %s: read %s", displayName(path), strings.TrimSpace(line))
	}
	in, err := s.Resolve(p)
	if err != nil {
		return in, err
	}
	if s.IgnoresHistory(in) {
		a.note("solve: %s: the history changes nothing, since every task states its own overrun", displayName(path))
	}
	return in, a.warn(path, s, in.Resolved.Warnings, nil)
}

// prepare checks the flags against each other, and reads the history and the --start plan.
func (a *app) prepare(ctx context.Context, s *search, files []string) (err error) {
	if s.Solve.FixSequence && s.startPath == "" {
		return usagef("--fix-sequence needs --start PLAN.json")
	}
	if err := oneStdin(slices.Concat(files, []string{s.startPath})...); err != nil {
		return err
	}
	if err := a.learn(ctx, &s.shape); err != nil || s.startPath == "" {
		return err
	}
	s.Solve.Start, err = a.readPlan(ctx, s.startPath, &s.shape, s.Inherit)
	return err
}

// loadInTime is load under the time limit, which counts from began.
func (a *app) loadInTime(ctx context.Context, path string, s *search, began time.Time, digest io.Writer) (job.Input, error) {
	if s.Solve.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(s.Solve.TimeLimit+readGrace))
		defer cancel()
	}
	return a.load(ctx, path, &s.shape, digest)
}

// blame makes sure that an error of the library names the file at fault: the
// project at path, or the plan at planPath if there is one.
func blame(err error, path, planPath string) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, anchorplan.ErrInvalidPlan) && planPath != "" {
		return fmt.Errorf("%s: %w", displayName(planPath), err)
	}
	if _, placed := errors.AsType[*project.Error](err); placed {
		return err
	}
	return fmt.Errorf("%s: %w", displayName(path), err)
}

// inputs lists every file that a run on the given projects reads.
func (s *search) inputs(files ...string) []string {
	return slices.Concat(files, []string{s.startPath, s.Read.Risks}, s.historyFiles)
}

func oneStdin(paths ...string) error {
	if first := slices.Index(paths, stdinPath); first >= 0 && slices.Contains(paths[first+1:], stdinPath) {
		return usagef("standard input (-) can be read only once")
	}
	return nil
}

// stem returns the name of a file without its folder and extension.
func stem(path string) string {
	name := filepath.Base(displayName(path))
	return cmp.Or(name[:len(name)-len(filepath.Ext(name))], name)
}
