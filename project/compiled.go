package project

import (
	"cmp"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/timeline"
)

// Never is the due time or latest start of a task that has none. It is later than any time, and
// adding a time to it cannot overflow.
const Never int64 = math.MaxInt64 / 4

// Compiled is a resolved project in whole numbers, the form that the solver
// packages share. Tasks and resources keep their positions in the Project.
// Times are in ticks. It is read-only once built.
//
// After the project's tasks comes one for each period that can hold a task back.
// It is fixed in time, and holds the units that are missing then.
//
// A task that has Modes is given here with no more than any of them asks. So whatever
// does not look at Modes sees a relaxation: its bounds hold, but its plans do not.
type Compiled struct {
	// Tick is the greatest common divisor of the project's times.
	Tick Decimal

	Duration   []int64
	Deviation  []int64
	Release    []int64
	StartBy    []int64 // Never if there is none
	Due        []int64 // Never if there is none
	Weight     []int64
	MustAnchor []bool
	// AnchorBy, if not nil, holds for each task the latest start at which it counts as
	// anchored. It is Never for a task that must be anchored. See [Compiled.AnchorLimit].
	AnchorBy []int64
	// BaselineBy, if not nil, holds for each task the latest baseline start. Unlike StartBy, it
	// binds only while nothing overruns. See [Compiled.BaselineLimit].
	BaselineBy []int64

	// Capacity and Uses count each resource in its own greatest common divisor.
	Capacity []int64
	Uses     [][]Use // by task, in order of resource

	// Modes is nil if there is none to choose. Otherwise it is by task, and nil for a task without a choice.
	Modes [][]CompiledMode
	// Stock holds what is left of each consumed resource when every task uses its least. That can be
	// negative. It counts in the greatest common divisor of what the modes use beyond their least.
	Stock []int64

	// In and Out hold each task's links, seen from either end.
	In, Out [][]Arc
	// Order lists the tasks so that every link points forward.
	Order []int
	// Horizon is a time by which every earliest schedule has ended, whatever
	// the sequence and the overruns.
	Horizon int64
	// Dated is nil if there is one calendar and no period. Otherwise a duration or a
	// lag is work on some calendar, and Dated says how much time that takes.
	Dated *timeline.Rules
}

// A Use is a positive demand for a resource.
type Use struct {
	Resource int
	Amount   int64
}

// An Arc says that task To starts at least Lag after task From starts, or after
// it finishes. Every link type compiles to one.
type Arc struct {
	From, To   int
	Lag        int64
	FromFinish bool
	// Orders marks an FS link whose lag is not negative: one that puts From
	// before To, so that they can share a resource.
	Orders bool
	// ByMode marks a link to the finish of a task that has Modes. It is given for the longest; see [Arc.In].
	ByMode bool
	// Shift, if not 0, says that calendars make the arc longer or shorter than Lag.
	// It is an index into the Shifts of [Compiled.Dated].
	Shift int32
}

// A Pair is an arc of a sequence: task To starts after task From has finished.
type Pair struct{ From, To int }

// Len returns the number of tasks.
func (c *Compiled) Len() int { return len(c.Duration) }

// AnchorLimit returns the latest start at which task j counts as anchored, or Never.
func (c *Compiled) AnchorLimit(j int) int64 {
	if c.AnchorBy == nil {
		return Never
	}
	return c.AnchorBy[j]
}

// BaselineLimit returns the latest baseline start of task j, or Never.
func (c *Compiled) BaselineLimit(j int) int64 {
	if c.BaselineBy == nil {
		return Never
	}
	return c.BaselineBy[j]
}

// TotalWeight returns the weight of all the tasks.
func (c *Compiled) TotalWeight() int64 {
	var total int64
	for _, weight := range c.Weight {
		total += weight
	}
	return total
}

// Time converts ticks to the project's unit.
func (c *Compiled) Time(ticks int64) Decimal { return Decimal(ticks) * c.Tick }

// Compile returns the integer form of p, which must come from [Project.Resolve]. It takes a
// finish milestone's due date to allow the whole of a break; package solver holds it to the instant.
func Compile(p *Project) (*Compiled, error) {
	dates := newDateCompiler(p)
	tick, horizon := timeScale(p)
	tick, horizon = cmp.Or(gcd(tick, dates.step()), One), max(horizon, dates.horizon())
	if horizon > limits.Horizon*min(tick, One) {
		return nil, &Error{File: p.Source, Err: errHorizon(tick)}
	}
	n := len(p.Tasks)
	c := &Compiled{
		Tick: tick, Horizon: int64(horizon / tick),
		Duration: make([]int64, n), Deviation: make([]int64, n), Release: make([]int64, n), Due: make([]int64, n),
		StartBy: make([]int64, n), Weight: make([]int64, n), MustAnchor: make([]bool, n), In: make([][]Arc, n), Out: make([][]Arc, n),
	}
	index := make(map[string]int, n)
	for j, t := range p.Tasks {
		index[t.ID] = j
		c.Duration[j] = int64(t.Duration / tick)
		c.Deviation[j] = int64(*t.Deviation / tick)
		c.Release[j] = int64(t.Release / tick)
		c.Weight[j], c.MustAnchor[j], c.StartBy[j], c.Due[j] = *t.Weight, t.MustAnchor, c.limit(t.StartBy), c.limit(t.Due)
	}
	dates.addCalendars(c)
	for _, l := range p.Links {
		arc := Arc{From: index[l.From], To: index[l.To], Lag: int64(l.Lag / tick), FromFinish: l.fromFinish(), Orders: l.Type == FS && l.Lag >= 0}
		if l.toFinish() {
			arc.Lag -= int64(longest(p.variants(arc.To)).Duration / tick)
			arc.ByMode = p.Tasks[arc.To].Variants != nil
		}
		arc.Shift = dates.addShifts(c, l, arc)
		c.In[arc.To] = append(c.In[arc.To], arc)
		c.Out[arc.From] = append(c.Out[arc.From], arc)
	}
	unit := resourceUnits(p)
	dates.keepBindingGaps(unit)
	c.compileResources(p, unit)
	if err := c.compileModes(p, unit, dates); err != nil {
		return nil, &Error{File: p.Source, Err: err}
	}
	dates.addPeriods(c, unit)
	c.sortTasks()
	return c, nil
}

// limit converts a latest time. Every start and finish falls on a tick, so rounding down is exact.
func (c *Compiled) limit(latest *Decimal) int64 {
	if latest == nil {
		return Never
	}
	return int64(*latest / c.Tick)
}

// ceiling is just above any limit on the horizon. Totals of times saturate there.
const ceiling = limits.Horizon*One + 1

// timeScale returns the common divisor of the times, or 0 if all are 0, and their total.
func timeScale(p *Project) (tick, horizon Decimal) {
	var release Decimal
	for j := range p.Tasks {
		var length Decimal
		for _, t := range p.variants(j) {
			tick = gcd(gcd(gcd(tick, t.Duration), *t.Deviation), t.Release)
			length, release = max(length, t.Duration+*t.Deviation), max(release, t.Release)
		}
		horizon = min(horizon+length, ceiling)
	}
	for _, l := range p.Links {
		size := max(l.Lag, -l.Lag)
		tick, horizon = gcd(tick, size), min(horizon+size, ceiling)
	}
	return tick, horizon + release
}

// resourceUnits returns the common divisor of the demands for each resource, or 0 for one that is not used.
func resourceUnits(p *Project) []Decimal {
	index := resourceIndex(p.Resources)
	unit := make([]Decimal, len(p.Resources))
	for j := range p.Tasks {
		for _, t := range p.variants(j) {
			for id, demand := range t.Uses {
				unit[index[id]] = gcd(unit[index[id]], demand)
			}
		}
	}
	return unit
}

func resourceIndex(resources []Resource) map[string]int {
	index := make(map[string]int, len(resources))
	for k, r := range resources {
		index[r.ID] = k
	}
	return index
}

func (c *Compiled) compileResources(p *Project, unit []Decimal) {
	index := resourceIndex(p.Resources)
	c.Capacity = make([]int64, len(p.Resources))
	for k, r := range p.Resources {
		c.Capacity[k] = int64(r.Capacity / cmp.Or(unit[k], One)) // no sum of demands falls in the remainder
	}
	c.Uses = make([][]Use, len(p.Tasks))
	for j := range p.Tasks {
		c.Uses[j] = compileUses(p.Tasks[j].Uses, index, unit)
	}
}

func compileUses(demands map[string]Decimal, index map[string]int, unit []Decimal) (uses []Use) {
	for id, demand := range demands {
		uses = append(uses, Use{Resource: index[id], Amount: int64(demand / unit[index[id]])})
	}
	slices.SortFunc(uses, func(a, b Use) int { return cmp.Compare(a.Resource, b.Resource) })
	return uses
}

func gcd(a, b Decimal) Decimal {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
