package job

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// Inherit takes from a plan whatever the request leaves open. stated reports whether
// an option was given by its name, such as "round-up", even if with its zero value.
func (r *Request) Inherit(plan *project.Plan, stated func(option string) bool) {
	r.Solve.Budget = cmp.Or(r.Solve.Budget, new(plan.Budget))
	old := plan.Assumptions
	if r.Confidence > 0 && simulate.Options(r.Runs).IsObserved() { // the deviations are to be chosen anew
		old.Deviation, old.Taper = nil, false
	}
	inheritAssumptions(&r.Solve.Assumptions, old, stated)
	inheritReading(&r.Read, plan.ReadWith, stated)
}

// oddsReader is the first revision of the readers that takes odds from tables.
const oddsReader = 3

// Recall is Inherit for a run that only checks or shows the plan. The project is then read by the rules of
// the plan's release, so that a column which that passed over cannot be at fault.
func (r *Request) Recall(plan *project.Plan, stated func(option string) bool) {
	r.Inherit(plan, stated)
	r.Read.WithoutOdds = plan.Assumptions.Deviation != nil && plan.Reader < oddsReader && !stated("risks")
}

// Keep makes the request one for a new plan that keeps the promises of an old one. All is inherited
// but the status date, and that includes how the runs were drawn.
func (r *Request) Keep(old *project.Plan, stated func(option string) bool) {
	r.Runs = anchorplan.SimulateOptions(simulate.Options(r.Runs).For(old))
	r.Inherit(old, func(option string) bool { return option == "status-date" || stated(option) })
	r.Promises = old
}

func inherit[T any](field *T, old T, stated bool) {
	if !stated {
		*field = old
	}
}

func inheritAssumptions(a *project.Assumptions, old project.Assumptions, stated func(string) bool) {
	if a.Deviation == nil {
		a.Deviation, a.Taper = old.Deviation, old.Taper
	}
	inherit(&a.RoundUp, old.RoundUp, stated("round-up"))
	inherit(&a.SoftDates, old.SoftDates, stated("soft-dates"))
	inherit(&a.FitCapacities, old.FitCapacities, stated("fit-capacities"))
	inherit(&a.NoResources, old.NoResources, stated("no-resources"))
	names := slices.Collect(maps.Keys(a.Capacities))
	limited := func(id string) bool { // by the request, in any case
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, id) })
	}
	for _, id := range old.IgnoreResources {
		if !limited(id) && !slices.Contains(a.IgnoreResources, id) {
			a.IgnoreResources = append(a.IgnoreResources, id)
		}
	}
	kept := maps.Clone(old.Capacities)
	maps.DeleteFunc(kept, func(id string, _ project.Decimal) bool { return limited(id) })
	a.Capacities = merged(kept, a.Capacities)
}

func inheritReading(read *project.ReadOptions, old project.ReadOptions, stated func(string) bool) {
	read.Columns = merged(old.Columns, read.Columns)
	read.Calendars = merged(old.Calendars, read.Calendars)
	inherit(&read.Encoding, old.Encoding, stated("encoding"))
	inherit(&read.Project, old.Project, stated("project"))
	inherit(&read.Risks, old.Risks, stated("risks"))
	inherit(&read.StartDate, old.StartDate, stated("start-date"))
	inherit(&read.Workdays, old.Workdays, stated("workdays"))
	inherit(&read.Holidays, old.Holidays, stated("holidays"))
	inherit(&read.StatusDate, old.StatusDate, stated("status-date"))
}

// merged returns the entries of both maps; those of over win.
func merged[T any](under, over map[string]T) map[string]T {
	if len(under) == 0 {
		return over
	}
	both := maps.Clone(under)
	maps.Copy(both, over)
	return both
}

// Restate gives a plan the budget and the assumptions of a request that has inherited from it, and returns its
// project as the plan read it. If the request gives another calendar, the plan loses its dates, and undated says so.
func (r *Request) Restate(plan *project.Plan, in Input) (_ Input, undated bool, err error) {
	if earlier := in.Project.AsReadFor(plan); earlier != in.Project {
		in, err = r.Resolve(earlier)
	}
	plan.Assumptions = r.Solve.Assumptions
	if r.Budget() != plan.Budget {
		plan.Budget = min(r.Budget(), len(in.Project.Tasks))
	}
	undated = plan.BaselineFinish != "" && !sameCalendars(r.Read, plan.ReadWith)
	if undated {
		dropDates(plan)
	}
	return in, undated, err
}

func sameCalendars(a, b project.ReadOptions) bool {
	return a.StartDate == b.StartDate && a.Workdays == b.Workdays &&
		slices.Equal(a.Holidays, b.Holidays) && maps.Equal(a.Calendars, b.Calendars)
}

func dropDates(plan *project.Plan) {
	plan.BaselineFinish, plan.WorstCaseFinish, plan.UnbufferedFinish, plan.DeadlineDate = "", "", "", ""
	plan.NominalDeadlineDate = ""
	for k := range plan.Tasks {
		t := &plan.Tasks[k]
		t.StartDate, t.FinishDate, t.WorstStartDate = "", "", ""
	}
}
