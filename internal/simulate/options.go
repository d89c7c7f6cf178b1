package simulate

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// Options are the fields of anchorplan.SimulateOptions, which documents them.
type Options struct {
	Distribution project.Distribution
	Chance       *float64
	Runs         int
	Seed         uint64
	Workers      int
	Correlation  *float64         `json:",omitempty"`
	History      *project.History `json:",omitempty"`
	By           string           `json:",omitempty"`
}

// For returns o with what it leaves open taken from the runs by which a plan was chosen, if it was.
func (o Options) For(plan *project.Plan) Options {
	c := plan.Confidence
	if c == nil || o.Chance != nil || o.IsObserved() && c.Distribution != project.Observed {
		return o
	}
	o.Distribution = cmp.Or(o.Distribution, c.Distribution)
	if o.Distribution == c.Distribution {
		o.Chance = c.Chance
		o.Correlation = cmp.Or(o.Correlation, c.Correlation)
		o.History = cmp.Or(o.History, c.History)
	}
	return o
}

// IsObserved reports whether o asks for that distribution, by name or by giving a history.
func (o Options) IsObserved() bool {
	return o.Distribution == project.Observed || o.Distribution == "" && o.History != nil
}

// DefaultHistory returns how the tasks of the projects behind the defaults overran.
func DefaultHistory() *project.History {
	return &project.History{Late: defaults.Late, Median: defaults.Median, Spread: defaults.Spread}
}

// Settled checks o and fills in what it leaves at zero. Correlation stays nil for none.
func (o Options) Settled() (Options, error) {
	if o.IsObserved() {
		o.Distribution = project.Observed
	}
	o.Distribution = cmp.Or(o.Distribution, project.TwoPoint)
	o.Runs = cmp.Or(o.Runs, defaults.Runs)
	o.Seed = cmp.Or(o.Seed, defaults.Seed)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	switch o.Distribution {
	case project.TwoPoint:
		o.Chance = cmp.Or(o.Chance, new(defaults.Chance))
	case project.Observed:
		o.Correlation = cmp.Or(o.Correlation, new(defaults.Correlation))
		o.History = cmp.Or(o.History, DefaultHistory())
	case project.Triangular:
	default:
		return o, fmt.Errorf("distribution %.40q is not two-point, triangular or observed", o.Distribution)
	}
	return o, o.check()
}

func isShare(x float64) bool { return x >= 0 && x <= 1 }

func (o Options) check() error {
	const mostMedian, mostSpread = 1000, 10
	switch h := o.History; {
	case o.Distribution != project.TwoPoint && o.Chance != nil:
		return fmt.Errorf("a chance applies only to the distribution %s, and not to %s", project.TwoPoint, o.Distribution)
	case o.Distribution != project.Observed && h != nil:
		return fmt.Errorf("a history applies only to the distribution %s, and not to %s", project.Observed, o.Distribution)
	case h != nil && !(isShare(h.Late) && isShare(h.Median/mostMedian) && isShare(h.Spread/mostSpread)):
		return fmt.Errorf("a history needs a share of late tasks from 0 to 1, a median up to %d and a spread up to %d", mostMedian, mostSpread)
	case o.Chance != nil && !isShare(*o.Chance):
		return fmt.Errorf("the chance %v is outside 0 to 1", *o.Chance)
	case o.Correlation != nil && !isShare(*o.Correlation):
		return fmt.Errorf("the correlation %v is outside 0 to 1", *o.Correlation)
	case o.Runs < 1 || o.Runs > limits.Runs:
		return fmt.Errorf("%d runs are outside 1 to %d", o.Runs, limits.Runs)
	case o.Workers < 1 || o.Workers > limits.Workers:
		return fmt.Errorf("%d workers are outside 1 to %d", o.Workers, limits.Workers)
	}
	return nil
}

func (o Options) correlation() float64 { return *cmp.Or(o.Correlation, new(float64)) }

const (
	// briefWork caps the tasks and arcs that a brief simulation visits.
	briefWork = 30_000_000
	// datedWork is how many visits one counts for on several calendars.
	datedWork = 2
	// fewestRuns still gives a share to within 14 points.
	fewestRuns = 50
)

// Brief returns o for a simulation that comes with other output, and so must be quick. Unless
// o states its runs, a large network gets fewer, as do many plans that are shown together.
func (o Options) Brief(n *replay.Network, plans int) Options {
	work := plans * (len(n.Baseline) + len(n.Project.Links) + len(n.Sequence))
	if n.Compiled.Dated != nil {
		work *= datedWork
	}
	o.Runs = cmp.Or(o.Runs, min(max(briefWork/work/fewestRuns, 1)*fewestRuns, defaults.Runs))
	return o
}

// condition words how settled options draw the overruns of a project as read, as a condition.
func (o Options) condition(p *project.Project) string {
	has := func(fits func(t *project.Task) bool) bool {
		return slices.ContainsFunc(p.Tasks, func(t project.Task) bool { return !t.Done && t.ActualFinish == "" && fits(&t) })
	}
	each, together := "each task independently", ""
	if o.correlation() > 0 {
		each, together = "each task", fmt.Sprintf(", with a correlation of %s", percentText(o.correlation()))
	}
	var text string
	switch {
	case o.Distribution == project.TwoPoint && has(func(t *project.Task) bool { return t.Chance != nil }):
		text = fmt.Sprintf("if %s has its own chance of overrunning in full, or else one of %s", each, percentText(*o.Chance))
	case o.Distribution == project.TwoPoint:
		text = fmt.Sprintf("if %s has a %s chance of overrunning in full", each, percentText(*o.Chance))
	case o.Distribution == project.Observed && has(overrunIsOpen):
		text = "if tasks overrun as those of past projects did"
		if o.History.Tasks > 0 {
			text = fmt.Sprintf("if tasks overrun as %s of yours did", phrase.Count(o.History.Tasks, "finished task"))
		}
		if has(func(t *project.Task) bool { return t.Deviation != nil && *t.Deviation > 0 }) {
			text += ", or within their stated worst case"
		}
	case has(func(t *project.Task) bool { return t.Best != nil }):
		text = fmt.Sprintf("if %s takes anything from its best to its worst case, most likely its duration", each)
	default:
		text = fmt.Sprintf("if %s overruns by anything up to its worst case, most likely by little", each)
	}
	text += together
	if len(p.Risks) > 0 {
		text += fmt.Sprintf(", and the %s of the register may happen", phrase.Count(len(p.Risks), "risk"))
	}
	return text
}

// overrunIsOpen reports whether a task as read has work, and states no deviation.
func overrunIsOpen(t *project.Task) bool {
	return t.Deviation == nil && !t.Done && t.ActualFinish == "" && *cmp.Or(t.Remaining, &t.Duration) > 0
}

// LeavesOverrunsOpen reports whether some open task of a project as read states no deviation.
func LeavesOverrunsOpen(p *project.Project) bool {
	return slices.ContainsFunc(p.Tasks, func(t project.Task) bool { return overrunIsOpen(&t) })
}

func percentText(share float64) string { return strconv.FormatFloat(100*share, 'g', 6, 64) + "%" }
