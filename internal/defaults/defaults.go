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
	// Correlation is that of the distribution observed.
	Correlation = 0.3
)

// How the tasks of finished projects overran; see project.History. bench/odds fits these.
const (
	Late   = 0.19
	Median = 0.65
	Spread = 1.0
)

// Reader is the revision of the rules by which files are read, which each plan records.
// Raise it when a release reads some file differently from the one before.
const Reader = 3
