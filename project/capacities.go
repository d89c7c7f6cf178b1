package project

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// resolveResources needs the tasks resolved.
func (p *Project) resolveResources(a Assumptions) error {
	var kept []Resource
	var peaks map[string]Decimal
	if a.FitCapacities {
		peaks = p.peakLoads()
	}
	doubts := map[string]bool{}
	for _, r := range p.Resources {
		for code := range strings.FieldsSeq(r.Doubt) {
			doubts[code] = true
		}
		if capacity, set := a.Capacities[r.ID]; set {
			if err := checkAmount("capacity", capacity); err != nil {
				return fmt.Errorf("resource %s: %w", r.ID, err)
			}
			r.Capacity, r.Doubt = capacity, ""
		} else if a.FitCapacities && !r.Consumed {
			r.raise(min(peaks[r.ID], limits.Number*One))
		}
		switch {
		case a.ignores(r.ID):
		case r.Consumed:
			p.Consumed = append(p.Consumed, r)
		default:
			kept = append(kept, r)
		}
	}
	p.Resources = kept
	for code := range doubts {
		p.recountDoubt(code)
	}
	return nil
}

// raise gives r at least a capacity at every date.
func (r *Resource) raise(capacity Decimal) {
	r.Capacity, r.Doubt = max(r.Capacity, capacity), ""
	if periods := slices.Clone(r.periods()); periods != nil {
		for k := range periods {
			periods[k].Capacity = max(periods[k].Capacity, capacity)
		}
		r.Periods = &periods
	}
}

// peakLoads returns the most of each resource that one task needs, or that the tasks
// need at once: on their stored dates, or because they are in progress.
func (p *Project) peakLoads() map[string]Decimal {
	type change struct {
		at     time.Time
		amount Decimal
	}
	peaks, changes := p.loadInProgress(), map[string][]change{}
	for j := range p.Tasks {
		t := &p.Tasks[j]
		for id, demand := range t.Uses {
			peaks[id] = max(peaks[id], demand)
			if !t.StoredStart.IsZero() && t.StoredFinish.After(t.StoredStart) {
				changes[id] = append(changes[id], change{t.StoredStart, demand}, change{t.StoredFinish, -demand})
			}
		}
	}
	for id, list := range changes {
		slices.SortFunc(list, func(a, b change) int { return cmp.Or(a.at.Compare(b.at), cmp.Compare(a.amount, b.amount)) })
		var load Decimal
		for _, c := range list {
			load += c.amount
			if load > limits.Number*One {
				peaks[id] = load
				break
			}
			peaks[id] = max(peaks[id], load)
		}
	}
	return peaks
}

// loadInProgress returns the units of the started tasks that go on at once: they have no later
// date to resume at, and wait for no open work.
func (p *Project) loadInProgress() map[string]Decimal {
	load := map[string]Decimal{}
	if !p.hasProgress() {
		return load
	}
	byID := make(map[string]*Task, len(p.Tasks))
	for j := range p.Tasks {
		byID[p.Tasks[j].ID] = &p.Tasks[j]
	}
	waits := map[string]bool{}
	for _, l := range p.Links {
		waits[l.To] = waits[l.To] || !l.fromPast(byID[l.From])
	}
	for j := range p.Tasks {
		if t := &p.Tasks[j]; t.Remaining != nil && !waits[t.ID] && !p.resumesLater(t) {
			for id, demand := range t.Uses {
				load[id] = min(load[id]+demand, limits.Number*One)
			}
		}
	}
	return load
}

// resumesLater reports whether a started task pauses for some of its working time after the status date.
func (p *Project) resumesLater(t *Task) bool {
	if p.Calendar == nil {
		return t.Release > 0
	}
	index := p.calendarIndex()
	days := cmp.Or(p.Calendars[t.Calendar], p.Calendar).days()
	resumes, _ := p.StartDate(t.Release)
	resumes = worktime.Later(resumes, opening(t.ReleaseDate))
	return days.Worked(resumes) > days.Worked(worktime.Later(index.start, opening(p.StatusDate)))
}

// recountDoubt narrows a warning about capacities to the resources still in doubt.
func (p *Project) recountDoubt(code string) {
	at := slices.IndexFunc(p.Warnings, func(w Warning) bool { return w.Code == code })
	if at < 0 {
		return
	}
	open := slices.DeleteFunc(slices.Clone(p.Resources), func(r Resource) bool { return !slices.Contains(strings.Fields(r.Doubt), code) })
	if len(open) == 0 {
		p.Warnings = slices.Delete(p.Warnings, at, at+1)
		return
	}
	var settings []advice.Setting
	for _, r := range open {
		settings = append(settings, advice.Capacity.For(r.ID, r.Capacity.String()))
	}
	w := &p.Warnings[at]
	w.Count = len(open)
	w.Example = fmt.Sprintf("%s=%v", open[0].ID, open[0].Capacity)
	w.Advice = w.Advice.Offering(settings...)
}

// checkDemands reports the first demand above capacity, with the settings that
// would get every such demand through at once.
func (p *Project) checkDemands() error {
	index := make(map[string]int, len(p.Resources))
	for k, r := range p.Resources {
		index[r.ID] = k
	}
	needed := make([]Decimal, len(p.Resources))
	var tasks []string
	first, firstResource := -1, len(p.Resources)
	for j := range p.Tasks {
		over := false
		for id, demand := range p.Tasks[j].Uses {
			if k := index[id]; demand > p.Resources[k].Capacity {
				over, needed[k] = true, max(needed[k], demand)
				if first < 0 || first == j {
					first, firstResource = j, min(firstResource, k)
				}
			}
		}
		if over && j != first {
			tasks = append(tasks, p.Tasks[j].Label())
		}
	}
	if first < 0 {
		return nil
	}
	var raised []advice.Setting
	for k, demand := range needed {
		if demand > 0 {
			raised = append(raised, advice.Capacity.For(p.Resources[k].ID, demand.String()))
		}
	}
	r := p.Resources[firstResource]
	others := ""
	if len(tasks) > 0 {
		others = " (also above a capacity: " + phrase.SomeOf(tasks, ", ") + ")"
	}
	const few = 3
	remedy := advice.New("use {}, or {}; {} or {} does so for every resource",
		raised, advice.IgnoreResource.To(r.ID), advice.FitCapacities, advice.NoResources)
	if len(raised) > few {
		remedy = advice.New("{} capacities are too low, so they may be placeholders: use {}, or {}",
			len(raised), advice.FitCapacities, advice.NoResources).Offering(raised...)
	}
	demand := p.Tasks[first].Uses[r.ID]
	return p.taskError(first, fmt.Errorf("it needs %v of resource %s, whose capacity is %v%s; %w", demand, r.ID, r.Capacity, others, remedy))
}

// withResourceIDs returns a with the ID of each resource that it names. A name may
// be in another case, if only one resource has it so.
func (p *Project) withResourceIDs(a Assumptions) (Assumptions, error) {
	ids := make([]string, len(p.Resources))
	for k, r := range p.Resources {
		ids[k] = r.ID
	}
	idOf := func(name string) (string, error) {
		if slices.Contains(ids, name) {
			return name, nil
		}
		alike := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !strings.EqualFold(id, name) })
		switch len(alike) {
		case 0:
			return "", fmt.Errorf("there is no resource %q; the resources are: %s", name, phrase.SomeOf(ids, ", "))
		case 1:
			return alike[0], nil
		}
		return "", fmt.Errorf("the resource %q could be %s; write it in the same case", name, strings.Join(alike, " or "))
	}
	given := a
	a.Capacities, a.IgnoreResources = map[string]Decimal{}, nil
	for _, name := range slices.Sorted(maps.Keys(given.Capacities)) {
		id, err := idOf(name)
		if err != nil {
			return a, err
		}
		if other, set := a.Capacities[id]; set && other != given.Capacities[name] {
			return a, fmt.Errorf("resource %s is given two capacities, %v and %v", id, other, given.Capacities[name])
		}
		a.Capacities[id] = given.Capacities[name]
	}
	for _, name := range given.IgnoreResources {
		id, err := idOf(name)
		if err != nil {
			return a, err
		}
		a.IgnoreResources = append(a.IgnoreResources, id)
	}
	return a, nil
}
