package axis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// A Period is a period of a resolved resource, in a plan's numbers.
type Period struct {
	// To is project.Never if the period has no end. It is From if no work falls into the period.
	From, To int64
	Capacity project.Decimal
	stated   project.Period
}

// Periods returns the periods of a resource of the resolved project, in order.
func (a *Axis) Periods(r project.Resource) []Period {
	if r.Periods == nil {
		return nil
	}
	periods := make([]Period, len(*r.Periods))
	for k, p := range *r.Periods {
		periods[k] = Period{int64(a.Position(Moment(p.From))), project.Never, p.Capacity, p}
		if p.To != "" {
			periods[k].To = int64(a.Position(Moment(p.To)))
		}
	}
	return periods
}

// String gives the dates, with whole days at both ends as a planner states them.
func (p Period) String() string {
	const midnight = "T00:00"
	from, to := strings.TrimSuffix(p.stated.From, midnight), p.stated.To
	if strings.HasSuffix(to, midnight) {
		to = strings.TrimSuffix(Date(Moment(to).AddDate(0, 0, -1)), midnight)
	}
	switch to {
	case "":
		return fmt.Sprintf("from %s on", strings.Replace(from, "T", " ", 1))
	case from:
		return "on " + from
	}
	return strings.ReplaceAll(fmt.Sprintf("from %s to %s", from, to), "T", " ")
}

// A Hold is a task's use of a resource, from one time to a later one.
type Hold struct {
	Task     int
	From, To int64
	Amount   project.Decimal
}

// An Overload is a time at which some tasks need more of a resource than it has.
type Overload struct {
	At             int64
	Need, Capacity project.Decimal
	Period         *Period // nil outside the periods
	Tasks          []int
}

// FirstOverload returns the first time at which the holds exceed a capacity or one of
// its periods, or nil. Work across a period of length 0 counts as within it.
func FirstOverload(holds []Hold, capacity project.Decimal, periods []Period) *Overload {
	// At one time, things happen in this order.
	const (
		taskEnds = iota
		periodEnds
		periodBegins
		taskBegins
	)
	type event struct {
		at          int64
		kind, index int
	}
	var events []event
	for k, h := range holds {
		if h.From < h.To {
			events = append(events, event{h.From, taskBegins, k}, event{h.To, taskEnds, k})
		}
	}
	for k, p := range periods {
		events = append(events, event{p.From, periodBegins, k})
		if p.From < p.To {
			events = append(events, event{p.To, periodEnds, k})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.at, b.at), a.kind-b.kind) })
	var load project.Decimal
	var current *Period
	for _, e := range events {
		switch e.kind {
		case taskEnds:
			load -= holds[e.index].Amount
			continue
		case periodEnds:
			current = nil
		case periodBegins:
			current = &periods[e.index]
		case taskBegins:
			load += holds[e.index].Amount
		}
		o := Overload{At: e.at, Capacity: capacity, Period: current}
		if current != nil {
			o.Capacity = current.Capacity
		}
		if load > o.Capacity {
			return o.among(holds)
		}
		if current != nil && current.From == current.To {
			current = nil
		}
	}
	return nil
}

// among fills in the tasks that run at the time of o.
func (o Overload) among(holds []Hold) *Overload {
	empty := o.Period != nil && o.Period.From == o.Period.To
	for _, h := range holds {
		if o.At < h.To && (h.From < o.At || h.From == o.At && !empty) {
			o.Need += h.Amount
			o.Tasks = append(o.Tasks, h.Task)
		}
	}
	return &o
}
