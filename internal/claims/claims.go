// Package claims words what a plan says of itself: what is proven, why the search stopped,
// what was assumed, and how its odds stand. The terminal and the report both show these words.
//
// Each is a clause that begins in lower case. [Sentence] makes it stand alone.
package claims

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// Claims are those of one plan.
type Claims struct {
	plan             *project.Plan
	stated, resolved *project.Project
}

// Of takes the project as read, and as resolved under the assumptions of the plan.
func Of(stated, resolved *project.Project, plan *project.Plan) Claims {
	return Claims{plan, stated, resolved}
}

// A Finish words a finish time as a front end shows it. The instant is the plan's own for that time, or empty.
type Finish func(t project.Decimal, instant string) string

// Sentence joins the clauses that are not empty into sentences.
func Sentence(clauses ...string) string {
	var sentences []string
	for _, clause := range clauses {
		if clause != "" {
			_, first := utf8.DecodeRuneInString(clause)
			sentences = append(sentences, strings.ToUpper(clause[:first])+clause[first:]+".")
		}
	}
	return strings.Join(sentences, " ")
}

// open counts the tasks that have not finished and fit a condition.
func (c Claims) open(fits func(j int) bool) (count int) {
	for j := range c.resolved.Tasks {
		if !c.resolved.Tasks[j].Done && fits(j) {
			count++
		}
	}
	return count
}

// Guaranteed counts the guaranteed starts. Finished tasks have none.
func (c Claims) Guaranteed() int {
	anchored := make(map[string]bool, len(c.plan.Tasks))
	for _, t := range c.plan.Tasks {
		anchored[t.ID] = t.Anchored
	}
	return c.open(func(j int) bool { return anchored[c.resolved.Tasks[j].ID] })
}

// Weighted reports whether the weight of some open task is not 1.
func (c Claims) Weighted() bool {
	return c.open(func(j int) bool { return *c.resolved.Tasks[j].Weight != 1 }) > 0
}

// DeadlineTime returns the deadline, or else the guaranteed finish.
func (c Claims) DeadlineTime() project.Decimal {
	if c.plan.Deadline == nil {
		return c.plan.WorstCaseMakespan
	}
	return *c.plan.Deadline
}

// DeadlineInstant returns the plan's own instant for DeadlineTime, if it ends then.
func (c Claims) DeadlineInstant() string {
	if c.DeadlineTime() == c.plan.WorstCaseMakespan {
		return c.plan.WorstCaseFinish
	}
	return ""
}

// DeadlineDate writes DeadlineTime as a date. The project must have a calendar.
func (c Claims) DeadlineDate() string {
	switch instant := c.DeadlineInstant(); {
	case instant != "":
		return axis.Of(c.resolved).FinishText(axis.Moment(instant))
	case c.plan.DeadlineDate != "":
		return axis.Of(c.resolved).LimitText(axis.Moment(c.plan.DeadlineDate))
	}
	return c.resolved.FormatFinish(c.DeadlineTime())
}

// Assumptions lists all that the guarantee rests on, beyond what the project states.
func (c Claims) Assumptions() []string {
	a := c.plan.Assumptions
	list := []string{fmt.Sprintf("up to %s (budget %d)", phrase.Count(c.plan.Budget, "late task"), c.plan.Budget), c.deviations()}
	if risks := len(c.stated.Risks); risks > 0 {
		list = append(list, fmt.Sprintf("a late task may also suffer the greatest delay of its risks (%d in all)", risks))
	}
	for _, id := range slices.Sorted(maps.Keys(a.Capacities)) {
		list = append(list, fmt.Sprintf("%s has capacity %v", id, a.Capacities[id]))
	}
	for _, id := range a.IgnoreResources {
		list = append(list, id+" is unlimited")
	}
	if a.NoResources {
		list = append(list, "every resource is unlimited")
	} else if a.FitCapacities {
		list = append(list, "capacities are raised to fit the file")
	}
	if a.SoftDates {
		list = append(list, "due dates and fixed starts are not enforced")
	}
	if c.plan.NominalDeadline != nil {
		list = append(list, "the baseline must end by "+c.nominalDeadline())
	}
	return list
}

func (c Claims) nominalDeadline() string {
	if c.plan.NominalDeadlineDate != "" && c.resolved.Calendar != nil {
		return axis.Of(c.resolved).LimitText(axis.Moment(c.plan.NominalDeadlineDate))
	}
	return c.resolved.FormatFinish(*c.plan.NominalDeadline)
}

// Unstated counts the open tasks that state no deviation of their own.
func (c Claims) Unstated() int {
	return c.open(func(j int) bool { return c.stated.Tasks[j].Deviation == nil })
}

// deviations says where the size of the overruns comes from.
func (c Claims) deviations() string {
	a := c.plan.Assumptions
	share := fmt.Sprintf("%v%% of the duration", a.DeviationPercent())
	if a.Taper {
		share += " for a task of median length, a smaller share for a longer one"
	}
	if a.RoundUp {
		share += " (rounded up)"
	}
	switch unstated := c.Unstated(); unstated {
	case 0:
		return "deviations as stated in the project"
	case c.open(func(int) bool { return true }):
		return "deviation " + share
	default:
		return fmt.Sprintf("deviations as stated, or for %s %s", phrase.Count(unstated, "task"), share)
	}
}
