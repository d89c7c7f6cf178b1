package anchorplan

import (
	"math"
	"time"

	"github.com/anchorplan/anchorplan/project"
)

// AllTasks is the budget that lets every task overrun.
const AllTasks = math.MaxInt32

// NoTimeLimit is the time limit of a solve that only a proof, another limit or
// its context ends.
const NoTimeLimit time.Duration = -1

const (
	defaultBudget    = 3
	defaultTimeLimit = time.Minute
)

// A Method is a way to solve.
type Method string

// The methods.
const (
	// Exact searches until the best plan is proven or a limit is reached.
	Exact Method = "exact"
	// Heuristic spends all its time on better plans and none on proofs.
	Heuristic Method = "heuristic"
	// BestRule is the paper's BestRule or, for the anchor problem, BestRuleSequence.
	BestRule Method = "bestrule"
)

// Options steer a solve. The zero value is the command's default: it finds the
// least worst-case makespan for three overruns, then anchors as much as that
// deadline allows, on all cores and within a minute.
type Options struct {
	// Problem is project.Anchor if empty.
	Problem project.Problem
	// Budget is the most tasks that overrun in one scenario. If nil, it is 3.
	Budget *int
	// Assumptions fill in what the project leaves open.
	Assumptions project.Assumptions
	// Deadline is for the anchor problem.
	Deadline Deadline
	// Method is Exact if empty.
	Method Method

	// TimeLimit covers all phases. If 0, it is one minute.
	TimeLimit time.Duration
	// NodeLimit, if positive, limits the branching decisions.
	NodeLimit int64
	// Gap stops the search once objective and bound differ by at most this
	// share of the larger: 0.01 is 1%.
	Gap float64

	// Workers is the number of goroutines that search. If 0, there is one for each core.
	Workers int
	// Seed drives every random choice. One worker with the same seed and no
	// time limit returns the same plan every time. If 0, it is 1.
	Seed uint64

	// Start, if not nil, is checked and then becomes the first incumbent.
	Start *project.Plan
	// FixSequence keeps the sequence of Start and chooses only what to anchor.
	FixSequence bool
	// NoLP turns the simplex bounds off.
	NoLP bool

	// Progress, if not nil, is called when the incumbent or the bound improves.
	// Calls do not overlap, and the search waits for them.
	Progress func(Progress)
}

// Progress is the state of a running solve.
type Progress struct {
	// Problem is the current phase. A deadline of "best" has an Adjustable phase first.
	Problem project.Problem
	// Found says whether there is an incumbent, whose value is Objective.
	Found     bool
	Objective project.Decimal
	Bound     project.Decimal
	Elapsed   time.Duration
}

// A Deadline is the latest worst-case makespan that the anchor problem accepts,
// written as for the command's --deadline flag. It is one of
//
//	"" or "best"   the least worst-case makespan, which is solved for first
//	"bestrule"     the worst-case makespan of the paper's BestRule
//	"best+5%"      either of those with a margin: a percentage, or a time as in "bestrule+3"
//	"42.5"         a time in the project's unit
//	"90d"          working days, or with w, h or m weeks, hours or minutes
//	"2027-03-26"   the end of that day, or with "T15:30" that moment, on the project's calendar
type Deadline string
