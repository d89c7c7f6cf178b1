package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"syscall"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/atomicfile"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/project"
)

// The exit statuses. A run returns the highest that it met.
const (
	exitOK          = 0
	exitFault       = 1 // bad input or I/O
	exitUsage       = 2
	exitRefuted     = 3 // proven infeasible, or a rejected plan
	exitNoPlan      = 4
	exitInterrupted = 130
)

var errInterrupted = errors.New("interrupted")

// An app is one run of the command.
type app struct {
	stdin   io.Reader
	stdout  io.Writer
	console *console.Console
	files   atomicfile.Writer

	quiet      bool
	cpuProfile string

	status    int
	stdoutErr error // the first failure of standard output, which ends its use
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{stdin: stdin, stdout: stdout, console: console.New(stderr)}
}

// run carries out a command line and returns its exit status.
func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	if cmd, err := root.ExecuteContextC(ctx); err != nil && a.stdoutErr == nil {
		a.fail(usageError{err})
		a.console.Linef("Run '%s --help' for usage.", cmd.CommandPath())
	}
	if a.stdoutErr != nil {
		a.raise(exitFault)
		if !a.readerLeft() {
			a.fail(fmt.Errorf("cannot write to standard output: %w", cmp.Or(errors.Unwrap(a.stdoutErr), a.stdoutErr)))
		}
	}
	if ctx.Err() != nil {
		a.raise(exitInterrupted)
	}
	return a.status
}

func (a *app) raise(status int) { a.status = max(a.status, status) }

// fail reports err, if there is one, and raises the exit status to match.
func (a *app) fail(err error) {
	if err != nil {
		a.console.Linef("solve: %v", err)
		a.raise(errorStatus(err))
	}
}

// note prints a remark that --quiet silences.
func (a *app) note(format string, args ...any) {
	if !a.quiet {
		a.console.Linef(format, args...)
	}
}

// Write sends data to standard output. After a failure it sends nothing more,
// and run reports that failure once.
func (a *app) Write(data []byte) (n int, err error) {
	if a.stdoutErr == nil {
		a.console.Aside(func() { n, a.stdoutErr = a.stdout.Write(data) })
	}
	return n, a.stdoutErr
}

func (a *app) print(text string) { _, _ = a.Write([]byte(text)) }

// printJSON prints value as one line.
func (a *app) printJSON(value any) {
	line, err := json.Marshal(value)
	a.fail(err)
	if err == nil {
		a.print(string(console.CleanJSON(line)) + "\n")
	}
}

// readerLeft reports whether standard output is a pipe whose reader has seen enough.
func (a *app) readerLeft() bool { return errors.Is(a.stdoutErr, syscall.EPIPE) }

// A usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func errorStatus(err error) int {
	_, usage := errors.AsType[usageError](err)
	switch {
	case usage || errors.Is(err, anchorplan.ErrOptions) && !errors.Is(err, anchorplan.ErrInvalidPlan):
		return exitUsage
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case errors.Is(err, errOutOfTime):
		return exitNoPlan
	}
	return exitFault
}

func planStatus(plan *project.Plan) int {
	switch plan.Status {
	case project.Infeasible:
		return exitRefuted
	case project.Unknown:
		return exitNoPlan
	}
	return exitOK
}

// await runs work, which cannot be cancelled and must print nothing, and gives
// up on it when ctx ends. The work then runs on until the process exits.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := work()
		done <- result{value, err}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return none, errOutOfTime
		}
		return none, errInterrupted
	}
}
