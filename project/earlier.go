package project

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// closingReader is the first revision of the readers that gives a closing milestone no
// weight, and keeps every table in hours in that unit.
const closingReader = 2

// AsReadFor returns p as it was read when the plan was made. That is p itself, unless the
// plan comes from a release that gave closing milestones the weight 1, read some tables in
// days, or read the file by other rules, as EarlierReading gives. If p has modes, the plan
// settles them. Whatever checks or shows a stored plan calls it first.
func (p *Project) AsReadFor(plan *Plan) *Project {
	bySolver := p != nil && plan != nil && plan.Assumptions.Deviation != nil
	if bySolver && plan.Reader < shiftReader {
		p = p.earlierReading()
	}
	if p != nil && plan != nil && p.HasModes() {
		return p.WithModes(plan)
	}
	if !bySolver || plan.Reader >= closingReader ||
		p.EarlierUnit == "" && !slices.ContainsFunc(p.Tasks, func(t Task) bool { return t.Closing }) {
		return p
	}
	earlier := *p
	earlier.Tasks = slices.Clone(p.Tasks)
	earlier.Links = slices.Clone(p.Links)
	earlier.EarlierUnit = ""
	convert := func(t Decimal) Decimal { return t }
	if p.EarlierUnit != "" {
		lengths := worktime.StandardLengths()
		if index := p.calendarIndex(); index != nil {
			lengths = index.lengths
		}
		now, then := Decimal(lengths.Of(p.timeUnit())), Decimal(lengths.Of(worktime.ParseUnit(p.EarlierUnit)))
		earlier.Unit, convert = p.EarlierUnit, func(t Decimal) Decimal { return t * now / max(then, 1) }
	}
	for j := range earlier.Tasks {
		t := &earlier.Tasks[j]
		if t.Closing {
			t.Weight, t.Closing = nil, false
		}
		t.Duration, t.Release = convert(t.Duration), convert(t.Release)
		if t.begun() { // its planned duration binds nothing, and need not be exact
			t.Duration -= t.Duration % (One / 1000)
		}
		for _, optional := range []**Decimal{&t.Deviation, &t.Remaining, &t.StartBy, &t.Due} {
			if *optional != nil {
				*optional = new(convert(**optional))
			}
		}
	}
	earlier.convertOdds(convert)
	for k := range earlier.Links {
		earlier.Links[k].Lag = convert(earlier.Links[k].Lag)
	}
	return &earlier
}

// shiftReader is the first revision that reads shift tables and odds, wants evidence for demands, counts the overrun
// that started work has used, and lets the plan decide whether one of P6's finish milestones waits for working time.
const shiftReader = 3

func (p *Project) earlierReading() *Project {
	if p.EarlierReading == nil {
		return p
	}
	earlier := p.EarlierReading()
	if earlier == nil {
		return p
	}
	earlier.Name = p.Name
	earlier.Source = p.Source
	earlier.ReadWith = p.ReadWith
	earlier.Original = p.Original
	earlier.Reading = p.Reading
	return earlier
}
