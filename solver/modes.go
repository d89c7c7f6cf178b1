package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/bb"
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// The search chooses the modes. All that comes after it works on the project that they fix.

// explainingTime caps a search that only serves a message.
const explainingTime = 2 * time.Second

// checkModes refuses what cannot choose modes, and modes that are no longer anyone's to choose.
func (s *solver) checkModes() error {
	if s.c.Modes == nil {
		return nil
	}
	if s.opts.Method == BestRule || strings.HasPrefix(strings.ToLower(strings.TrimSpace(string(s.opts.Deadline))), "bestrule") {
		return badOption("bestrule cannot choose modes; use the method exact or heuristic, and the deadline best")
	}
	for j := range s.resolved.Tasks {
		if t := &s.resolved.Tasks[j]; t.Variants != nil && hasBegun(t) {
			return &project.Error{File: s.given.Source, Place: t.Place, Task: t.Label(), Err: errors.New(
				`it has begun, so it keeps its mode; name that with the key "mode", or re-plan, which takes it from the old plan`)}
		}
	}
	return nil
}

func hasBegun(t *project.Task) bool { return t.Done || t.ActualFinish != "" || t.Remaining != nil }

// withBegunModes returns p with the modes of an old plan settled for the work that has begun.
func withBegunModes(p *project.Project, old *project.Plan) *project.Project {
	if p == nil || !p.HasModes() {
		return p
	}
	begun := map[string]bool{}
	for j := range p.Tasks {
		begun[p.Tasks[j].ID] = hasBegun(&p.Tasks[j])
	}
	past := slices.DeleteFunc(slices.Clone(old.Tasks), func(t project.PlannedTask) bool { return !begun[t.ID] })
	return p.WithModes(&project.Plan{Tasks: past})
}

// modesOf returns the modes of a plan as a choice, or nil if there is none to make. A task for which the plan
// has no mode that is open gets its first, and complete is then false.
func (s *solver) modesOf(plan *project.Plan) (choice []int, complete bool) {
	if s.c.Modes == nil {
		return nil, true
	}
	planned := make(map[string]string, len(plan.Tasks))
	for _, t := range plan.Tasks {
		planned[t.ID] = t.Mode
	}
	choice, complete = make([]int, s.c.Len()), true
	for j := range s.resolved.Tasks {
		t := &s.resolved.Tasks[j]
		at := slices.IndexFunc(t.Variants, func(v project.Task) bool { return v.Mode == planned[t.ID] })
		choice[j] = max(at, 0)
		complete = complete && (at >= 0 || t.Variants == nil)
	}
	return choice, complete
}

// inModes returns the solver for the project that a choice fixes. It is for reading, and not for further phases.
func (s *solver) inModes(choice []int) *solver {
	if s.c.Modes == nil {
		return s
	}
	fixed, resolved := *s, *s.resolved
	resolved.Tasks = slices.Clone(resolved.Tasks)
	for j := range resolved.Tasks {
		if variants := resolved.Tasks[j].Variants; variants != nil {
			resolved.Tasks[j] = variants[choice[j]]
		}
	}
	fixed.resolved, fixed.c = &resolved, recast.Fix(s.c, choice)
	fixed.searched = fixed.c
	return &fixed
}

// graphOf returns the graph of a solution that a search of c has returned.
func graphOf(c *project.Compiled, solution bb.Solution) *layered.Graph {
	g, _ := layered.New(recast.Fix(c, solution.Modes), solution.Sequence) // such a sequence has no cycle
	return g
}

// explainStocks says which consumed resources no choice of modes fits, or returns "" if it finds no such fault.
func (s *solver) explainStocks() string {
	var short, names []string
	for k, r := range s.resolved.Consumed {
		names = append(names, fmt.Sprintf("%s (%v)", r.ID, r.Capacity))
		if s.c.Stock[k] < 0 {
			short = append(short, fmt.Sprintf("the tasks consume at least %v of resource %s, whose capacity is %v",
				s.leastUse(r.ID), r.ID, r.Capacity))
		}
	}
	switch {
	case short != nil:
		return phrase.SomeOf(short, "; ")
	case len(names) > 1 && s.c.Modes != nil && s.stocksClash():
		return "no choice of modes fits the consumed resources " + phrase.SomeOf(names, ", ") + " together"
	}
	return ""
}

func stockAdvice() advice.Advice {
	return advice.New("allow more with {}, or use {}", advice.Capacity, advice.IgnoreResource)
}

// leastUse returns how much of a consumed resource the tasks take in any case.
func (s *solver) leastUse(id string) (total project.Decimal) {
	for j := range s.resolved.Tasks {
		total = min(total+s.resolved.Tasks[j].Consumes[id], project.Decimal(project.Never))
	}
	return total
}

// stocksClash reports whether a short search proves that the stocks alone rule out every choice.
func (s *solver) stocksClash() bool {
	const nodes = 200_000
	bare := recast.Pick(s.c, slices.Repeat([]int{recast.Blank}, len(s.resolved.Tasks)))
	for j := range bare.Modes {
		for _, mode := range s.c.Modes[j] {
			free := project.CompiledMode{Consumes: mode.Consumes, StartBy: project.Never, Due: project.Never, BaselineBy: project.Never}
			bare.Modes[j] = append(bare.Modes[j], free)
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), explainingTime)
	defer cancel()
	r, err := bb.MinMakespan(ctx, bare, bb.Options{NodeLimit: nodes, NoLP: true})
	return err == nil && !r.Found && r.Stopped == project.StopProof
}

// stockObstacle words the consumed resources as one thing that may stand in the way of a plan, or returns "".
func (s *solver) stockObstacle() string {
	if s.c.Modes == nil || len(s.resolved.Consumed) == 0 {
		return ""
	}
	var names []string
	for _, r := range s.resolved.Consumed {
		names = append(names, fmt.Sprintf("%v of %s", r.Capacity, r.ID))
	}
	return " in modes that consume at most " + phrase.SomeOf(names, " and ")
}
