package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// AllTasks is the budget that lets every task overrun.
const AllTasks = math.MaxInt32

// NoTimeLimit is the time limit of a solve that only a proof, another limit or
// its context ends.
const NoTimeLimit time.Duration = -1

// ErrOptions is wrapped by every error that blames the options and not the project.
var ErrOptions = errors.New("bad option")

// A Method is a way to solve.
type Method string

// The methods.
const (
	// Exact searches until the best plan is proven or a limit is reached.
	Exact Method = "exact"
	// Heuristic seeks better plans rather than a proof, and stops when it has
	// long found none.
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
	// NominalDeadline, if not empty, is the latest end of the baseline, for any problem. It is written as a
	// Deadline is, but "best" is the end of the baseline in the plan with the least worst-case makespan, which
	// has no buffers but those that MustAnchor asks for. There is no "bestrule".
	NominalDeadline Deadline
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

// withDefaults checks the options and fills in those left at zero.
func (o Options) withDefaults() (Options, error) {
	o.Problem, o.Method = cmp.Or(o.Problem, project.Anchor), cmp.Or(o.Method, Exact)
	o.TimeLimit = cmp.Or(o.TimeLimit, defaults.TimeLimit)
	o.Seed = cmp.Or(o.Seed, defaults.Seed)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Budget == nil {
		o.Budget = new(defaults.Budget)
	}
	switch {
	case !slices.Contains([]project.Problem{project.Anchor, project.Adjustable, project.Static}, o.Problem):
		return o, badOption("problem %q is not anchor, adjustable or static", o.Problem)
	case !slices.Contains([]Method{Exact, Heuristic, BestRule}, o.Method):
		return o, badOption("method %q is not exact, heuristic or bestrule", o.Method)
	case *o.Budget < 0:
		return o, badOption("the budget %d is negative", *o.Budget)
	case o.Workers < 0 || o.Workers > limits.Workers:
		return o, badOption("%d workers are outside 1 to %d", o.Workers, limits.Workers)
	case o.NodeLimit < 0:
		return o, badOption("the node limit %d is negative", o.NodeLimit)
	case !(o.Gap >= 0 && o.Gap <= 1):
		return o, badOption("the gap %v is outside 0 to 1", o.Gap)
	case o.FixSequence && o.Start == nil:
		return o, badOption("a fixed sequence needs a start plan")
	case o.Deadline != "" && o.Problem != project.Anchor:
		return o, badOption("a deadline applies only to the anchor problem")
	}
	return o, nil
}

func badOption(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrOptions, fmt.Errorf(format, args...))
}
