// Package heuristics finds good sequences quickly, without proof.
//
// [Apply] and [BestRule] are the heuristics of Pass-Lanneau, Bendotti and
// Brunod-Indrigo: parallel schedule generation under a priority rule, with the
// sequence read off its resource flow. [Search] is a genetic algorithm that does
// much better given a little time, and [Anchor] picks tasks to anchor greedily.
//
// Only a Search chooses modes. The others need a project that has none left to choose.
//
// [Search], [Sweep], their constructors, [Found], [FirstModes] and [BlendStocks] serve only the solver's own packages: package bb
// runs them in slices of counted work. To use them, call bb with its option Heuristic. The other names
// are for any caller.
package heuristics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/internal/undated"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A priority rule gives a plan at once, but none suits every project, so BestRule tries seven.
//
// Let painting (2 days) and welding (4) share a crew, and let cooling (6) follow the welding. One task
// may overrun by half. SPT paints first, for a worst case of 2 + 4 + 6 + 3 = 15. MTS welds first, for
// 4 + 6 + 3 = 13.

// A Rule gives each task a fixed priority. Ties go to the earlier task.
type Rule string

// The paper's rules. LFT and LST follow it to the letter, although the rest of
// the literature prefers the task with the earliest such time.
const (
	ID   Rule = "ID"   // first in the project
	SPT  Rule = "SPT"  // shortest duration
	MTS  Rule = "MTS"  // most successors, direct or not
	LFT  Rule = "LFT"  // greatest latest finish
	LST  Rule = "LST"  // greatest latest start
	MSLK Rule = "MSLK" // least slack
	GRPW Rule = "GRPW" // greatest duration together with its direct successors
)

// Rules returns the seven rules of BestRule, in the paper's order.
func Rules() []Rule { return []Rule{ID, SPT, MTS, LFT, LST, MSLK, GRPW} }

// A Result is a sufficient sequence and its worst case, in ticks.
type Result struct {
	// Sequence may list arcs that others imply.
	Sequence []project.Pair
	Makespan int64
	// Lateness is the total by which due times can be missed. The sequence is
	// feasible only if it is 0.
	Lateness int64
}

// Apply runs one rule: the paper's Algorithm 1. It fails only for an unknown
// rule, for a project with modes, or when ctx ends.
//
// With several calendars it schedules the time that each task spans on average. With
// periods it then hands the resources out anew, in the order of those starts.
func Apply(ctx context.Context, c *project.Compiled, budget int, rule Rule) (Result, error) {
	if c.Modes != nil {
		return Result{}, errors.New("a priority rule cannot choose modes")
	}
	typical := undated.Typical(c)
	priority, err := priorities(ctx, typical, rule)
	if err != nil {
		return Result{}, err
	}
	list := make([]int, typical.Len())
	for j := range list {
		list[j] = j
	}
	slices.SortStableFunc(list, func(i, j int) int { return cmp.Compare(priority[j], priority[i]) })
	sequence, started, err := generateParallel(ctx, typical, list)
	if err != nil {
		return Result{}, err
	}
	if typical.Len() < c.Len() {
		sequence = newChainer(c, budget, nil).arcs(started, nil)
	}
	g, err := layered.New(c, sequence)
	if err != nil {
		return Result{}, err
	}
	times := g.Earliest(budget, nil)
	return Result{sequence, times.Makespan(), times.Lateness()}, nil
}

// BestRule returns the best result of the seven rules: the paper's Algorithm 2.
// If ctx ends first, it returns the error.
func BestRule(ctx context.Context, c *project.Compiled, budget int) (Result, error) {
	var best Result
	for k, rule := range Rules() {
		r, err := Apply(ctx, c, budget, rule)
		if err != nil {
			return Result{}, err
		}
		if k == 0 || cmp.Or(cmp.Compare(r.Lateness, best.Lateness), cmp.Compare(r.Makespan, best.Makespan)) < 0 {
			best = r
		}
	}
	return best, nil
}

func priorities(ctx context.Context, c *project.Compiled, rule Rule) ([]int64, error) {
	if rule == MTS {
		return countSuccessors(ctx, c)
	}
	links := layered.Links(c)
	early := links.Earliest(0, nil)
	late := links.Latest(0, early.Makespan(), nil)
	priority := make([]int64, c.Len())
	for j := range priority {
		switch rule {
		case ID:
		case SPT:
			priority[j] = -c.Duration[j]
		case LFT:
			priority[j] = late.Start(j, 0) + c.Duration[j]
		case LST:
			priority[j] = late.Start(j, 0)
		case MSLK:
			priority[j] = early.Baseline(j) - late.Start(j, 0)
		case GRPW:
			priority[j] = c.Duration[j]
			for _, arc := range c.Out[j] {
				priority[j] += c.Duration[arc.To]
			}
		default:
			return nil, fmt.Errorf("unknown priority rule %q", rule)
		}
	}
	return priority, nil
}

// countSuccessors counts what each task reaches, a band of targets at a time so
// that memory stays linear.
func countSuccessors(ctx context.Context, c *project.Compiled) ([]int64, error) {
	const words = 8
	count := make([]int64, c.Len())
	reach := make([][words]uint64, c.Len())
	for first := 0; first < c.Len() && ctx.Err() == nil; first += 64 * words {
		for _, j := range slices.Backward(c.Order) {
			var row [words]uint64
			for _, arc := range c.Out[j] {
				for w := range row {
					row[w] |= reach[arc.To][w]
				}
				if at := arc.To - first; at >= 0 && at < 64*words {
					row[at>>6] |= 1 << (at & 63)
				}
			}
			reach[j] = row
			for _, word := range row {
				count[j] += int64(bits.OnesCount64(word))
			}
		}
	}
	return count, ctx.Err()
}
