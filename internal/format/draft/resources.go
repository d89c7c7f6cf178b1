package draft

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Rate is a capacity that holds from a date on. The first also holds before its date.
type Rate struct {
	From     time.Time
	Capacity project.Decimal
}

// SetRates gives r its capacities by date. Of two rates for one date, the later in
// the list holds. Tools write 0 where no limit was entered, so a capacity that is 0
// at every date from start on states nothing.
func (r *Resource) SetRates(rates []Rate, start time.Time) {
	r.rates = slices.SortedStableFunc(slices.Values(rates), func(a, b Rate) int { return a.From.Compare(b.From) })
	for _, rate := range ratesFrom(r.rates, start) {
		if r.Capacity == nil && rate.Capacity != 0 {
			r.Capacity = &rate.Capacity
		}
	}
}

// ratesFrom returns the rate in force at start, and each change after it.
func ratesFrom(rates []Rate, start time.Time) (changes []Rate) {
	for k, rate := range rates {
		replaced := k+1 < len(rates) && (!rates[k+1].From.After(start) || rates[k+1].From.Equal(rate.From))
		if !replaced && (changes == nil || changes[len(changes)-1].Capacity != rate.Capacity) {
			changes = append(changes, rate)
		}
	}
	return changes
}

func (b *builder) addResources() {
	ids := b.resourceIDs()
	largest := make([]project.Decimal, len(b.Resources))
	for j, k := range b.rowOf {
		r := &b.Rows[k]
		t := &b.project.Tasks[j]
		if r.Progress == Finished || len(r.Uses) == 0 {
			continue
		}
		t.Uses = map[string]project.Decimal{}
		for _, use := range r.Uses {
			t.Uses[ids[use.Resource]] = Add(t.Uses[ids[use.Resource]], use.Amount)
		}
		for _, use := range r.Uses {
			id := ids[use.Resource]
			t.Uses[id] = b.roundUnits(t.Uses[id], id)
			if b.takesTime(t) {
				largest[use.Resource] = max(largest[use.Resource], t.Uses[id])
			}
		}
	}
	inProgress := b.loadInProgress()
	used := make([]bool, len(b.Resources))
	for _, k := range b.rowOf {
		for _, use := range b.Rows[k].Uses {
			used[use.Resource] = true
		}
	}
	for k, r := range b.Resources {
		if used[k] || len(b.Resources) <= limits.Resources { // a file can hold a whole company's pool
			b.project.Resources = append(b.project.Resources, b.resource(r, ids[k], max(largest[k], inProgress[ids[k]])))
		}
	}
}

// loadInProgress returns the units, by resource, of the started work that waits for no link. No plan can move that.
func (b *builder) loadInProgress() map[string]project.Decimal {
	load := map[string]project.Decimal{}
	for j := range b.rowOf {
		if t := &b.project.Tasks[j]; t.Remaining != nil && b.takesTime(t) && !b.waits[j] {
			for id, demand := range t.Uses {
				load[id] = Add(load[id], demand)
			}
		}
	}
	return load
}

// resource settles the capacity of r. largest is the least with which a plan can exist. Its dates and
// doubts count only if some task needs r.
func (b *builder) resource(r Resource, id string, largest project.Decimal) project.Resource {
	built := project.Resource{ID: id, Place: r.Place}
	switch rates := ratesFrom(r.rates, b.origin); {
	case largest == 0:
		built.Capacity = rounded(*cmp.Or(r.Capacity, new(project.One)))
	case len(rates) > 1:
		built.Capacity = b.roundUnits(rates[len(rates)-1].Capacity, id)
		built.Periods = b.periods(rates, id)
	case len(rates) == 1 && rates[0].Capacity != 0:
		built.Capacity = b.roundUnits(rates[0].Capacity, id)
	case r.Capacity != nil:
		built.Capacity = b.roundUnits(*r.Capacity, id)
	default:
		built.Capacity = largest
		built.Doubt = string(AssumedCapacity)
		b.Warn(AssumedCapacity, "%s=%v", id, largest)
		b.Offer(AssumedCapacity, advice.Capacity.For(id, largest.String()))
		if r.Assumed {
			built.Doubt += " " + string(AssumedDemand)
			b.Warn(AssumedDemand, "%s=%v", id, largest)
			b.Offer(AssumedDemand, advice.Capacity.For(id, largest.String()))
		}
	}
	return built
}

// periods returns a period for each rate that differs from the last, which has no end.
func (b *builder) periods(rates []Rate, id string) *project.Periods {
	var periods project.Periods
	last := len(rates) - 1
	for k, rate := range rates[:last] {
		if rate.Capacity == rates[last].Capacity {
			continue
		}
		period := project.Period{To: worktime.FormatMoment(rates[k+1].From), Capacity: b.roundUnits(rate.Capacity, id)}
		if k > 0 {
			period.From = worktime.FormatMoment(rate.From)
		}
		periods = append(periods, period)
	}
	return &periods
}

func (b *builder) roundUnits(amount project.Decimal, id string) project.Decimal {
	if amount <= 0 || rounded(amount) == amount {
		return amount
	}
	b.Warn(RoundedUnits, "%v of resource %s", amount, id)
	return max(rounded(amount), thousandth)
}

// resourceIDs returns the names, with a number after those that repeat.
func (b *builder) resourceIDs() []string {
	ids := make([]string, len(b.Resources))
	seen := map[string]int{}
	for k, r := range b.Resources {
		name := cmp.Or(r.Name, "Resource")
		id := name
		for seen[id] > 0 {
			seen[name]++
			id = fmt.Sprintf("%s #%d", name, seen[name])
		}
		ids[k] = id
		seen[id] = 1
	}
	return ids
}
