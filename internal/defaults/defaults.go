// Package defaults holds what the library and the command assume when an option is left out.
package defaults

import "time"

// The defaults of a solve.
const (
	Budget    = 3
	TimeLimit = time.Minute
	Seed      = 1
)

// The defaults of a simulation.
const (
	Chance = 0.2
	Runs   = 10_000
)

// Reader is the revision of the rules by which files are read, which each plan records.
// Raise it when a release reads some file differently from the one before.
const Reader = 3
