package project

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/dag"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// Validate returns the first fault in p as an [*Error]: a missing, repeated or
// unknown ID, a number out of range, a bad date or calendar, or a cycle. Demands are compared with
// capacities only by [Project.Resolve], since Assumptions can change them.
func (p *Project) Validate() error {
	if err := p.validateSize(); err != nil {
		return &Error{File: p.Source, Err: err}
	}
	if err := p.validateCalendar(); err != nil {
		return &Error{File: p.Source, Place: "calendar", Err: err}
	}
	if err := p.validateNamedCalendars(); err != nil {
		return err
	}
	if err := p.validateCalendarsInUse(); err != nil {
		return &Error{File: p.Source, Place: "calendars", Err: err}
	}
	if err := p.checkDate("the status date", p.StatusDate); err != nil {
		return &Error{File: p.Source, Err: err}
	}
	resources := make(map[string]bool, len(p.Resources))
	for k, r := range p.Resources {
		err := cmp.Or(checkAmount("capacity", r.Capacity), p.validatePeriods(r.periods()))
		if r.Consumed && len(r.periods()) > 0 {
			err = errors.New("it is consumed, so it has one capacity for the whole project and no periods")
		}
		if r.ID == "" {
			err = errors.New("it has no id")
		} else if resources[r.ID] {
			err = errors.New("the id is repeated")
		}
		if err != nil {
			return &Error{File: p.Source, Place: placeOr(r.Place, "resources", k), Err: fmt.Errorf("resource %s: %w", r.ID, err)}
		}
		resources[r.ID] = true
	}
	index := make(map[string]int, len(p.Tasks))
	for j := range p.Tasks {
		t := &p.Tasks[j]
		if first, seen := index[t.ID]; seen {
			return p.taskError(j, fmt.Errorf("the id is repeated (first at %s)", placeOr(p.Tasks[first].Place, "tasks", first)))
		}
		index[t.ID] = j
		err := cmp.Or(t.validate(resources), t.validateModes(resources), p.validateDates(t), t.validateProgress(), t.validateOdds())
		if err != nil {
			return p.taskError(j, err)
		}
	}
	return cmp.Or(p.validateLinks(index), p.validateRisks(index))
}

func (p *Project) validateSize() error {
	var periods int
	for _, r := range p.Resources {
		periods += len(r.periods())
	}
	var modes int
	for j := range p.Tasks {
		modes += len(p.Tasks[j].Modes)
	}
	switch {
	case modes > limits.AllModes:
		return fmt.Errorf("%d modes are more than the limit of %d", modes, limits.AllModes)
	case periods > limits.Periods:
		return fmt.Errorf("%d periods are more than the limit of %d", periods, limits.Periods)
	case len(p.Calendars) > limits.Calendars:
		return fmt.Errorf("%d calendars are more than the limit of %d", len(p.Calendars), limits.Calendars)
	case len(p.Tasks) == 0:
		return errors.New("the project has no tasks")
	case len(p.Tasks) > limits.Tasks:
		return fmt.Errorf("%d tasks are more than the limit of %d", len(p.Tasks), limits.Tasks)
	case len(p.Links) > limits.Links:
		return fmt.Errorf("%d links are more than the limit of %d", len(p.Links), limits.Links)
	case len(p.Resources) > limits.Resources:
		return fmt.Errorf("%d resources are more than the limit of %d", len(p.Resources), limits.Resources)
	}
	return nil
}

func (t *Task) validate(resources map[string]bool) error {
	if t.ID == "" {
		return errors.New("a task has no id")
	}
	for _, field := range []struct {
		name  string
		value *Decimal
	}{{"duration", &t.Duration}, {"deviation", t.Deviation}, {"release", &t.Release},
		{"start_by", t.StartBy}, {"due", t.Due}, {"remaining", t.Remaining}} {
		if field.value == nil {
			continue
		}
		if err := checkAmount(field.name, *field.value); err != nil {
			return err
		}
	}
	if t.Weight != nil && (*t.Weight < 0 || *t.Weight > limits.Weight) {
		return fmt.Errorf("weight %d is outside 0 to %d", *t.Weight, limits.Weight)
	}
	var first string // of the resources at fault, so that the message is always the same
	var fault error
	for id, demand := range t.Uses {
		err := checkAmount("demand", demand)
		switch {
		case fault != nil && first < id:
		case !resources[id]:
			first, fault = id, fmt.Errorf("it uses unknown resource %q", id)
		case err != nil:
			first, fault = id, fmt.Errorf("resource %s: %w", id, err)
		}
	}
	return fault
}

func (p *Project) validateLinks(index map[string]int) error {
	preds := make([][]int, len(p.Tasks))
	for k, l := range p.Links {
		from, knownFrom := index[l.From]
		to, knownTo := index[l.To]
		err := cmp.Or(checkNumber("lag", l.Lag), p.checkCalendarName(l.Calendar))
		switch {
		case !knownFrom:
			err = fmt.Errorf("unknown task %q", l.From)
		case !knownTo:
			err = fmt.Errorf("unknown task %q", l.To)
		case !slices.Contains([]LinkType{"", FS, SS, FF, SF}, l.Type):
			err = fmt.Errorf("type %q is not FS, SS, FF or SF", l.Type)
		}
		if err != nil {
			return &Error{File: p.Source, Place: placeOr(l.Place, "links", k), Err: fmt.Errorf("link from %s to %s: %w", l.From, l.To, err)}
		}
		preds[to] = append(preds[to], from)
	}
	_, cycle := dag.Sort(len(preds), func(j int) int { return len(preds[j]) }, func(j, k int) int { return preds[j][k] })
	if cycle == nil {
		return nil
	}
	labels := make([]string, len(cycle))
	for k, j := range cycle {
		labels[k] = p.Tasks[j].Label()
	}
	return &Error{File: p.Source, Place: p.Tasks[cycle[0]].Place, Err: &CycleError{Tasks: labels}}
}

func checkAmount(name string, value Decimal) error {
	if value < 0 {
		return fmt.Errorf("%s %v is negative", name, value)
	}
	return checkNumber(name, value)
}

func checkNumber(name string, value Decimal) error {
	if value > limits.Number*One || value < -limits.Number*One {
		return fmt.Errorf("%s %v is too large: the limit is %d", name, value, limits.Number)
	}
	if value%thousandth != 0 {
		return fmt.Errorf("%s %v has more than three decimal places", name, value)
	}
	return nil
}

func (p *Project) taskError(j int, err error) error {
	t := &p.Tasks[j]
	return &Error{File: p.Source, Place: placeOr(t.Place, "tasks", j), Task: t.Label(), Err: err}
}

// placeOr falls back on the position in a list for an item built in code.
func placeOr(place, list string, index int) string {
	if place != "" {
		return place
	}
	return fmt.Sprintf("%s[%d]", list, index)
}
