package project

import (
	"strings"

	"github.com/anchorplan/anchorplan/internal/reading"
)

// An Error is a fault in a project or in the file it came from.
type Error struct {
	File  string // empty for a project built in code
	Place string // such as "line 12"; may be empty
	Task  string // the task's label; may be empty
	Err   error
	// Table, if the fault is in reading a table, says what its columns were taken for up to then.
	Table *reading.Table
}

// Error returns "file: place: task T: fault", without the parts that are empty.
func (e *Error) Error() string {
	var parts []string
	if e.File != "" {
		parts = append(parts, e.File)
	}
	if e.Place != "" {
		parts = append(parts, e.Place)
	}
	if e.Task != "" {
		parts = append(parts, "task "+e.Task)
	}
	return strings.Join(append(parts, e.Err.Error()), ": ")
}

// Unwrap returns the fault itself.
func (e *Error) Unwrap() error { return e.Err }

// A CycleError reports tasks that wait for each other.
type CycleError struct {
	// Tasks holds the labels in order; the last leads back to the first.
	Tasks []string
}

// Error prints the cycle.
func (e *CycleError) Error() string {
	return "the links form a cycle: " + strings.Join(e.Tasks, " -> ") + " -> " + e.Tasks[0]
}
