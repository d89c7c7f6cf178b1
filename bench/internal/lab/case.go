// Package lab holds what the benchmarks share: the public instances, their known
// values, and a runner that keeps every solve in a cache.
package lab

import (
	"fmt"
	"math"

	"github.com/anchorplan/anchorplan/project"
)

// A Case is a question put to a solver about a public instance.
type Case struct {
	Instance string          `json:"instance"`
	Problem  project.Problem `json:"problem"`
	Budget   int             `json:"budget"`
	RoundUp  bool            `json:"round_up,omitempty"`
	// Deadline is for the anchor problem.
	Deadline project.Decimal `json:"deadline,omitempty"`
	// Finer asks for the instance as changed by [Finer].
	Finer bool `json:"finer,omitempty"`
	// Workers is the runner's if 0.
	Workers int `json:"workers"`
	// Peer names the solver, unless it is anchorplan.
	Peer string `json:"peer,omitempty"`
}

func (c Case) String() string {
	text := fmt.Sprintf("%s %s, budget %d", c.Problem, c.Instance, c.Budget)
	if c.Problem == project.Anchor {
		text += ", deadline " + c.Deadline.String()
	}
	return text
}

// key returns c without what cannot change the answer.
func (c Case) key() Case {
	c.RoundUp = c.RoundUp && c.Budget > 0
	return c
}

// A Result is a solver's answer to a case. Times are in seconds.
type Result struct {
	Case
	Limit   float64        `json:"limit"`
	Seconds float64        `json:"seconds"`
	Status  project.Status `json:"status"`
	// Objective has a meaning if Found. Bound is always proven.
	Objective float64 `json:"objective"`
	Bound     float64 `json:"bound"`
	Nodes     int64   `json:"nodes,omitempty"`
}

// ResultOf returns the figures of a plan.
func ResultOf(c Case, limit float64, plan *project.Plan) Result {
	return Result{c, limit, plan.Seconds, plan.Status, plan.Objective.Float64(), plan.Bound.Float64(), plan.Nodes}
}

// Proven reports whether the objective is known to be the optimum.
func (r Result) Proven() bool { return r.Status == project.Optimal }

// Found reports whether there is a plan.
func (r Result) Found() bool { return r.Proven() || r.Status == project.Feasible }

// Time returns the seconds taken, with a time-out counted at the limit.
func (r Result) Time() float64 {
	if r.Proven() {
		return r.Seconds
	}
	return r.Limit
}

// Value returns the objective.
func (r Result) Value() float64 { return r.Objective }

// Gap returns the distance from objective to bound, as a share of the larger.
func (r Result) Gap() float64 {
	if !r.Found() {
		return 1
	}
	return math.Abs(r.Objective-r.Bound) / max(r.Objective, r.Bound, 1)
}

// A Range is an interval that is claimed to hold an optimum.
type Range struct{ Lower, Upper float64 }

// Range returns what r claims about the optimum. It is empty if r says that
// there is no plan.
func (r Result) Range() Range {
	switch {
	case r.Status == project.Infeasible:
		return Range{math.Inf(1), math.Inf(-1)}
	case r.Problem == project.Anchor && r.Found():
		return Range{r.Objective, r.Bound}
	case r.Problem == project.Anchor:
		return Range{0, r.Bound}
	case r.Found():
		return Range{r.Bound, r.Objective}
	}
	return Range{r.Bound, math.Inf(1)}
}

// Agrees reports whether some value lies in both ranges.
func (a Range) Agrees(b Range) bool { return max(a.Lower, b.Lower) <= min(a.Upper, b.Upper) }

func (a Range) String() string {
	if a.Lower == a.Upper {
		return fmt.Sprint(a.Lower)
	}
	return fmt.Sprintf("%g..%g", a.Lower, a.Upper)
}
