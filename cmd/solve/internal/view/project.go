package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/job"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A Project is a project as read, with what gives the numbers of its plans a meaning.
type Project struct {
	*project.Project
	resolved *project.Project
	axis     *axis.Axis // nil without a calendar
	// plain says that a plan's numbers can be shown. Otherwise there are only dates.
	plain bool
	open  int // the tasks that have not finished
}

// NewProject joins a project as read and as resolved under the assumptions of its plans.
func NewProject(in job.Input) Project {
	p, resolved := in.Project, in.Resolved
	shown := Project{Project: p, resolved: resolved, axis: axis.Of(resolved), plain: axis.Plain(p, resolved)}
	for j := range resolved.Tasks {
		if !resolved.Tasks[j].Done {
			shown.open++
		}
	}
	return shown
}

// span returns a length of time with the project's unit.
func (p Project) span(t project.Decimal) string {
	switch p.Unit {
	case "":
		return t.String()
	case "minute", "hour", "day", "week", "month", "shift":
		if t != project.One {
			return t.String() + " " + p.Unit + "s"
		}
	}
	return t.String() + " " + p.Unit
}

// work returns an amount of work from a plan as a number, with its unit if that is not the project's.
func (p Project) work(amount project.Decimal) string {
	if p.resolved.Unit != p.Unit {
		return amount.String() + " min"
	}
	return amount.String()
}

// finish words a finish time: its date, and its number where that means something.
// The instant is the plan's own for that time, or empty.
func (p Project) finish(t project.Decimal, instant string) string {
	switch date := p.finishDate(t, instant); {
	case p.axis == nil:
		return p.span(t)
	case p.plain && p.open > 0:
		return fmt.Sprintf("%s (%s)", date, p.span(t))
	default:
		return date
	}
}

// estimate rounds a time up to two places, unless it is one that a project could state.
func estimate(t project.Decimal) project.Decimal {
	const hundredth = project.One / 100
	if t%(project.One/1000) == 0 {
		return t
	}
	return (t/hundredth + 1) * hundredth
}

// day is finishDate for an estimate, of which more than the day or a tenth of a unit would mean nothing.
func (p Project) day(t project.Decimal, instant string) string {
	if instant == "" {
		const tenth = project.One / 10
		return ((t + tenth/2) / tenth * tenth).String()
	}
	if p.axis.UnitMinutes <= 60 && p.plain {
		return p.finishDate(t, instant)
	}
	date, _, _ := strings.Cut(p.finishDate(t, instant), " ")
	return date
}

func (p Project) finishDate(t project.Decimal, instant string) string {
	if instant == "" {
		return p.resolved.FormatFinish(t)
	}
	return p.axis.FinishText(axis.Moment(instant))
}

func (p Project) startDate(t project.Decimal, instant string) string {
	if instant == "" {
		return p.resolved.FormatStart(t)
	}
	return p.axis.StartText(axis.Moment(instant))
}

// dates returns the start and finish of task j. A milestone has one date for both, and
// a finished task has its actual dates, where they are known.
func (p Project) dates(j int, start, finish project.Decimal, startInstant, finishInstant string) (string, string) {
	from, to := p.startDate(start, startInstant), p.finishDate(finish, finishInstant)
	switch {
	case p.resolved.Tasks[j].Done:
		return when(startInstant != "", from), when(finishInstant != "", to)
	case startInstant != "" && startInstant == finishInstant:
		return to, to
	}
	return from, to
}

// byStart lists the finished tasks by actual start, and then the others by start.
func (p Project) byStart(start func(j int) project.Decimal) []int {
	order := make([]int, len(p.Tasks))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int {
		switch a, b := &p.resolved.Tasks[i], &p.resolved.Tasks[j]; {
		case a.Done && b.Done:
			return cmp.Compare(a.ActualStart, b.ActualStart)
		case a.Done:
			return -1
		case b.Done:
			return 1
		}
		return cmp.Compare(start(i), start(j))
	})
	return order
}

// condition words a budget.
func (p Project) condition(budget int) string { return phrase.Condition(budget, p.open) }

func (p Project) claims(plan *project.Plan) claims.Claims {
	return claims.Of(p.Project, p.resolved, plan)
}
