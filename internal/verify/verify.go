// Package verify checks the claims of a plan from the definitions of the model.
//
// It shares no code with the solver, so that one fault cannot hide in both. It
// works on the project's own decimals, not on the compiled form, and has its
// own topological sort, longest paths and flows. It follows calendars on real instants.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// ErrInvalid is wrapped by every rejection.
var ErrInvalid = errors.New("invalid plan")

// Plan returns nil if every claim of plan holds for p, an error that wraps
// ErrInvalid for the first that does not, and a [*project.Error] if p is faulty
// or the check would pass a limit. The baseline need not be the earliest, and
// the sequence may list arcs that others imply. Its instants may be left out.
func Plan(p *project.Project, plan *project.Plan) error {
	c, err := newChecker(p.AsReadFor(plan), plan)
	if err != nil {
		return err
	}
	err = inTurn(c.checkStatus, c.readQuestion, c.findTimes,
		c.checkConsumption, c.checkResources, c.checkWorstCase, c.checkNominalDeadline,
		c.checkObjective, c.checkInstants, c.checkPromises, c.checkUnbuffered)
	return explainEarlierReading(err, c.stated, plan)
}

// readQuestion takes in the project, and what the plan says that it answers.
func (c *checker) readQuestion() error {
	return inTurn(c.checkQuestion, c.readAxis, c.readCalendars, c.readPeriods, c.readDeadline, c.readNominalDeadline)
}

// findTimes takes in the plan's tasks and sequence, and works out the worst case.
func (c *checker) findTimes() error {
	return inTurn(c.matchTasks, c.checkModes, c.checkProgress, c.buildGraph, c.sortGraph, c.checkBaseline, c.findWorstCase)
}

// inTurn runs steps until one fails.
func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// A checker holds what the steps learn. Tasks go by their position in the project.
type checker struct {
	p      *project.Project // resolved
	plan   *project.Plan
	stated *project.Project // as read

	index   map[string]int
	planned []*project.PlannedTask
	in      [][]arc // the arcs that enter each task
	order   []int   // topological

	base, worst layer

	axis    *axis // nil without a calendar
	periods []period
	// These are zero unless the plan gives them as instants.
	deadline, nominalDeadline time.Time
	// These are nil with one calendar.
	calendars map[string]*worktime.Calendar
	moves     []taskMoves
	shifts    [][]shift // of the links, which come first in each list of in
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInvalid, fmt.Errorf(format, args...))
}

// reject returns a rejection that is about task j.
func (c *checker) reject(j int, format string, args ...any) error {
	return invalid("task %s: %w", c.label(j), fmt.Errorf(format, args...))
}

func (c *checker) label(j int) string {
	if j >= len(c.p.Tasks) {
		return c.period(j).String()
	}
	return c.p.Tasks[j].Label()
}

func (c *checker) checkStatus() error {
	if !c.plan.Found() {
		return invalid("status %.40q carries no plan", c.plan.Status)
	}
	return nil
}

func (c *checker) checkQuestion() error {
	switch plan := c.plan; {
	case plan.Problem != project.Anchor && plan.Problem != project.Adjustable && plan.Problem != project.Static:
		return invalid("problem %.40q is not anchor, adjustable or static", plan.Problem)
	case plan.Budget < 0:
		return invalid("budget %d is negative", plan.Budget)
	case plan.Problem == project.Anchor && plan.Deadline == nil && plan.Found():
		return invalid("an anchor plan needs a deadline")
	case fromFirstRelease(plan) && c.p.Calendar != c.stated.Calendar:
		return invalid("its times count one calendar, and would stand for other dates now that they count the time in which any calendar works")
	case cmp.Or(plan.Unit, c.stated.Unit) != c.p.Unit:
		return invalid("its times are in the unit %.40q, but those of this project's plans are in %.40q",
			cmp.Or(plan.Unit, c.stated.Unit), c.p.Unit)
	}
	return nil
}

// matchTasks pairs the plan's tasks with the project's, in whatever order they come.
func (c *checker) matchTasks() error {
	c.index = make(map[string]int, len(c.p.Tasks))
	for j := range c.p.Tasks {
		c.index[c.p.Tasks[j].ID] = j
	}
	c.planned = make([]*project.PlannedTask, len(c.p.Tasks))
	for k := range c.plan.Tasks {
		t := &c.plan.Tasks[k]
		j, known := c.index[t.ID]
		if !known {
			return invalid("task %.80q is not in the project", t.ID)
		}
		if c.planned[j] != nil {
			return c.reject(j, "the plan lists it twice")
		}
		c.planned[j] = t
	}
	for j, t := range c.planned {
		if t == nil {
			return c.reject(j, "the plan leaves it out")
		}
	}
	return nil
}

// checkProgress checks the marks of finished tasks. A plan that names no reader may call them anchored.
func (c *checker) checkProgress() error {
	for j, t := range c.planned {
		switch done := c.p.Tasks[j].Done; {
		case t.Done && !done:
			return c.reject(j, "it is marked done, but the project does not say that it has finished")
		case !done:
		case t.Start != 0 || t.WorstStart != 0:
			return c.reject(j, "it has finished, but the plan starts it at %v", cmp.Or(t.Start, t.WorstStart))
		case t.Done == t.Anchored || t.Anchored && c.plan.Reader != 0:
			return c.reject(j, "it has finished, so it must be marked done and not anchored")
		}
	}
	return nil
}

// checkObjective runs once the anchored marks and the makespan are known to be right.
func (c *checker) checkObjective() error {
	plan := c.plan
	value, meaning := plan.WorstCaseMakespan, "worst-case makespan"
	if plan.Problem == project.Anchor {
		value, meaning = 0, "anchored weight"
		for j, t := range c.planned {
			if t.Anchored {
				value += project.Decimal(*c.p.Tasks[j].Weight) * project.One
			}
		}
	}
	switch {
	case plan.Objective != value:
		return invalid("the objective is given as %v, but the %s is %v", plan.Objective, meaning, value)
	case plan.Problem == project.Anchor && plan.Bound < value:
		return invalid("the bound %v is below the objective %v", plan.Bound, value)
	case plan.Problem != project.Anchor && plan.Bound > value:
		return invalid("the bound %v is above the objective %v", plan.Bound, value)
	case (plan.Status == project.Optimal) != (plan.Bound == value):
		return invalid("the status is %s with objective %v and bound %v, but optimal means exactly that they are equal",
			plan.Status, value, plan.Bound)
	case plan.DeadlineBound != nil && *plan.DeadlineBound > plan.WorstCaseMakespan:
		return invalid("the deadline bound %v is above the worst-case makespan %v", *plan.DeadlineBound, plan.WorstCaseMakespan)
	}
	return nil
}
