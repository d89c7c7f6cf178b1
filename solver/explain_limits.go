package solver

import (
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/breaks"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// explainInfeasible says why no plan exists. Only five things can rule out every plan:
// a consumed resource, a nominal deadline, dates on tasks, work that has begun, and a capacity that falls for good.
func (s *solver) explainInfeasible(problem project.Problem) (cause string, remedy advice.Advice) {
	if short := s.explainStocks(); short != "" {
		return "no plan exists: " + short, stockAdvice()
	}
	verdict := "no plan exists" + s.conditions()
	times := layered.Links(s.searched).Greedy(s.budget, func(int, int64) bool { return problem == project.Static })
	if late := s.missedDates(times); len(late) > 0 {
		return verdict + ", even with unlimited resources: " + phrase.SomeOf(late, "; "), softDatesAdvice()
	}
	if clashes, resources := s.clashesOfBegunWork(s.resolved, times); len(clashes) > 0 {
		return verdict + ": work that has begun cannot wait, and " + phrase.SomeOf(clashes, "; "), s.adviseCapacities(resources, times)
	}
	if late, resources := s.missedPeriods(times); len(late) > 0 {
		remedy = advice.New("extend the period in which the resource is there, or use {}", ignoring(resources))
		return verdict + ": " + phrase.SomeOf(late, "; "), remedy
	}
	obstacles, remedy := s.obstacles()
	verdict += s.stockObstacle()
	if s.nominal != nil {
		cause, remedy = s.explainNominal(problem, times, obstacles, remedy)
		return verdict + cause, remedy
	}
	if obstacles == "" {
		return verdict, stockAdvice()
	}
	return verdict + ": the resources cannot serve " + obstacles, remedy
}

func softDatesAdvice() advice.Advice {
	return advice.New("{} plans without due dates and fixed starts", advice.SoftDates)
}

// goesOn reports whether a resolved task has begun, and is fixed where it goes on.
func goesOn(t *project.Task) bool { return t.Remaining != nil && t.StartBy != nil }

func (s *solver) missedDates(times *layered.Times) (late []string) {
	for j := range s.resolved.Tasks {
		start, finish := s.c.Time(times.WorstStart(j)), s.c.Time(times.WorstFinish(j))
		switch t := &s.resolved.Tasks[j]; {
		case t.StartBy != nil && start > *t.StartBy && !goesOn(t):
			late = append(late, fmt.Sprintf("task %s must start by %s but can be held up until %s",
				t.Label(), s.startText(*t.StartBy), s.startText(start)))
		case t.Due != nil && finish > *t.Due:
			late = append(late, fmt.Sprintf("task %s is due at %s but can finish as late as %s",
				t.Label(), s.finishText(*t.Due), s.finishText(finish)))
		case t.DueDate != "" && !keeps(times, s.breaks.Limits(s.c, breaks.Due{Task: j, By: axis.Moment(t.DueDate)})):
			due := axis.Of(s.resolved).LimitText(axis.Moment(t.DueDate))
			late = append(late, fmt.Sprintf("task %s is due by %s but can be held up until %s", t.Label(), due, s.resolved.FormatStart(finish)))
		}
	}
	return late
}

// clashesOfBegunWork finds the resources of p that the work under way overloads by
// itself. p is the resolved project, perhaps under other capacities.
func (s *solver) clashesOfBegunWork(p *project.Project, times *layered.Times) (clashes, resources []string) {
	holds := map[string][]axis.Hold{}
	for j := range s.resolved.Tasks {
		if t := &s.resolved.Tasks[j]; goesOn(t) {
			for id, amount := range t.Uses {
				holds[id] = append(holds[id], axis.Hold{Task: j, From: int64(t.Release), To: int64(s.c.Time(times.WorstFinish(j))), Amount: amount})
			}
		}
	}
	dates := axis.Of(s.resolved)
	for _, r := range p.Resources {
		o := axis.FirstOverload(holds[r.ID], r.Capacity, dates.Periods(r))
		if o == nil {
			continue
		}
		clash := fmt.Sprintf("%s can need %v of resource %s, whose capacity is %v", s.labels(o.Tasks), o.Need, r.ID, o.Capacity)
		if o.Period != nil {
			clash += " " + o.Period.String()
		}
		clashes = append(clashes, clash)
		resources = append(resources, r.ID)
	}
	return clashes, resources
}

// adviseCapacities names --fit-capacities only if it makes room for the work under way.
func (s *solver) adviseCapacities(resources []string, times *layered.Times) advice.Advice {
	remedy := advice.New("raise the capacity, or use {}", ignoring(resources))
	if clashes, _ := s.clashesOfBegunWork(s.fitted(), times); clashes == nil {
		remedy = advice.New("{}, or {}", remedy, advice.FitCapacities)
	}
	var capacities []advice.Setting
	for _, id := range resources {
		capacities = append(capacities, advice.Capacity.For(id, ""))
	}
	return remedy.Offering(capacities...)
}

// fitted returns the project as --fit-capacities would resolve it, or else as it is resolved.
func (s *solver) fitted() *project.Project {
	fitting := s.opts.Assumptions
	fitting.FitCapacities = true
	if fitted, err := s.given.Resolve(fitting); err == nil {
		return fitted
	}
	return s.resolved
}

func ignoring(resources []string) advice.Setting {
	if len(resources) > 1 {
		return advice.Setting{Option: advice.NoResources}
	}
	return advice.IgnoreResource.To(resources[0])
}

// lastPeriod returns the period of r that has no end, if there is one.
func lastPeriod(dates *axis.Axis, r project.Resource) (axis.Period, bool) {
	if periods := dates.Periods(r); len(periods) > 0 && periods[len(periods)-1].To == project.Never {
		return periods[len(periods)-1], true
	}
	return axis.Period{}, false
}

// missedPeriods finds the tasks that cannot end before a resource falls below their need for good.
func (s *solver) missedPeriods(times *layered.Times) (late, resources []string) {
	dates := axis.Of(s.resolved)
	for _, r := range s.resolved.Resources {
		last, endless := lastPeriod(dates, r)
		if !endless {
			continue
		}
		for j := range s.resolved.Tasks {
			t, finish := &s.resolved.Tasks[j], s.c.Time(times.WorstFinish(j))
			if t.Uses[r.ID] > last.Capacity && int64(finish) > last.From {
				late = append(late, fmt.Sprintf("task %s needs %v of resource %s and can finish as late as %s, but the capacity is %v %v",
					t.Label(), t.Uses[r.ID], r.ID, s.finishText(finish), last.Capacity, last))
				resources = append(resources, r.ID)
			}
		}
	}
	return late, slices.Compact(resources)
}

// obstacles lists what may stand in the way of any plan, and the options that remove it.
// Both are empty if nothing can.
func (s *solver) obstacles() (obstacles string, remedy advice.Advice) {
	var dated, begun []int
	for j := range s.resolved.Tasks {
		t := &s.resolved.Tasks[j]
		if goesOn(t) && len(t.Uses) > 0 {
			begun = append(begun, j)
		}
		if t.Due != nil || t.StartBy != nil && !goesOn(t) {
			dated = append(dated, j)
		}
	}
	periods, final := s.periodsInTheWay(dated != nil)
	what := "the work"
	remedy = advice.New("{} plans without capacities", advice.NoResources)
	switch {
	case dated != nil:
		what = "the dates of " + s.labels(dated)
		remedy = advice.New("{}, and {}", softDatesAdvice(), remedy)
	case !final && begun == nil:
		return "", advice.Advice{}
	}
	if begun != nil {
		what += " while the begun work of " + s.labels(begun) + " goes on"
	}
	if periods != nil {
		what += ", given that " + phrase.SomeOf(periods, "; ")
	}
	return what, remedy
}

// periodsInTheWay words the periods that can hold a task back. Without dates to keep,
// only those without an end matter. final says that there is such a one.
func (s *solver) periodsInTheWay(dated bool) (periods []string, final bool) {
	dates := axis.Of(s.resolved)
	for j := len(s.resolved.Tasks); j < s.c.Len(); j++ {
		text, endless := s.periodText(dates, j)
		final = final || endless
		if endless || dated {
			periods = append(periods, text)
		}
	}
	return periods, final
}

// periodText words the period that task j of the compiled project stands for.
func (s *solver) periodText(dates *axis.Axis, j int) (text string, endless bool) {
	r, from := s.resolved.Resources[s.c.Uses[j][0].Resource], int64(s.c.Time(s.c.Release[j]))
	var period axis.Period
	for _, p := range dates.Periods(r) {
		if p.From == from && (p.To == from) == (s.c.Duration[j] == 0) {
			period = p
		}
	}
	return fmt.Sprintf("resource %s has a capacity of %v %v", r.ID, period.Capacity, period), period.To == project.Never
}

func (s *solver) labels(tasks []int) string {
	labels := make([]string, len(tasks))
	for k, j := range tasks {
		labels[k] = s.label(j)
	}
	return phrase.SomeOf(labels, ", ")
}
