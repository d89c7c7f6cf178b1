package project

import (
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// Assumptions settle what a project leaves open, and override some of what it
// states. The zero value lets a task overrun by half its duration.
type Assumptions struct {
	// Deviation is the overrun, as a percentage of the duration, of the tasks
	// that state none. If nil, it is 50.
	Deviation *Decimal `json:"deviation_percent,omitempty"`
	// Taper makes Deviation the percentage for a task of median duration. A longer task
	// gets a smaller one, and a shorter a larger: it goes as the duration to the power −1/3.
	Taper bool `json:"taper,omitempty"`
	// RoundUp rounds those overruns up to whole units.
	RoundUp bool `json:"round_up,omitempty"`
	// RoundDown rounds them down instead.
	RoundDown bool `json:"round_down,omitempty"`
	// Capacities overrides the capacity of resources, by ID. Here and in
	// IgnoreResources the case does not count, unless it tells two IDs apart. Their periods stay.
	Capacities map[string]Decimal `json:"capacities,omitempty"`
	// IgnoreResources lists resources that are taken to be unlimited.
	IgnoreResources []string `json:"ignore_resources,omitempty"`
	// FitCapacities raises each capacity that Capacities does not set, at every date, to
	// the peak load of the tasks' stored dates, or else to the largest single demand.
	FitCapacities bool `json:"fit_capacities,omitempty"`
	// NoResources takes every resource to be unlimited.
	NoResources bool `json:"no_resources,omitempty"`
	// SoftDates drops latest starts, due times and must-anchor marks. Release times
	// stay, and work that has begun still goes on at once.
	SoftDates bool `json:"soft_dates,omitempty"`
}

const (
	defaultDeviationPercent = 50 * One
	maxDeviationPercent     = 10_000 * One
)

// DeviationPercent returns Deviation, or its default.
func (a Assumptions) DeviationPercent() Decimal {
	if a.Deviation == nil {
		return defaultDeviationPercent
	}
	return *a.Deviation
}

// Resolve validates p and returns a copy with a applied, in which every task
// has a Deviation and a Weight, every link has a Type, and every demand fits
// its capacity. A Deviation takes in the greatest delay of each risk. A task whose duration and deviation are both 0 uses nothing.
//
// The copy states everything in the numbers that a plan uses, so it is the one whose
// [Project.StartDate] and [Project.FinishDate] give a plan's dates:
//
//   - Its Calendar works whenever any calendar in use does. A task or a lag that
//     works less names its own. Its Unit is the minute if that of p cannot state
//     every time exactly.
//   - Release, StartBy and Due take in the dates and the status date. A milestone that is not
//     moved to working time can stand anywhere in a break, so it keeps the instant of its Release
//     as ReleaseDate, and the first of its two latest dates as DueDate.
//   - A finished task is Done, and has no duration, weight or links. A task that has
//     begun has the duration that remains, and a fixed start unless it waits for open
//     work. A link from an end in the past has become a release.
//   - A resource has its greatest capacity. Its Periods are those of a lower one, in
//     order and with clock times; the last may have no end.
//   - The consumed resources are in Consumed, and their uses in Consumes.
//   - No task has Modes. One whose Mode is settled is as if it had no other. One with a choice has Variants, without
//     those that can never fit. Its own lengths and uses are then the least of theirs, and its dates the loosest.
//
// A computed deviation can have six decimal places, so the copy is for reading
// and for [Compile], not for resolving again. It shares memory with p.
func (p *Project) Resolve(a Assumptions) (*Project, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if percent := a.DeviationPercent(); percent < 0 || percent > maxDeviationPercent {
		return nil, &Error{File: p.Source, Err: fmt.Errorf("a deviation of %v%% is outside 0%% to %v%%", percent, maxDeviationPercent)}
	}
	if a.RoundUp && a.RoundDown {
		return nil, &Error{File: p.Source, Err: errors.New("deviations cannot be rounded both up and down")}
	}
	a, err := p.withResourceIDs(a)
	if err != nil {
		return nil, &Error{File: p.Source, Err: err}
	}
	r := *p
	r.Tasks = slices.Clone(p.Tasks)
	r.Links = slices.Clone(p.Links)
	r.Warnings = slices.Clone(p.Warnings)
	r.separateModes()
	r.separateConsumption(a)
	r.resolveTasks(a, len(p.Tasks))
	if err := r.resolveResources(a); err != nil {
		return nil, &Error{File: p.Source, Err: err}
	}
	for k := range r.Links {
		if r.Links[k].Type == "" {
			r.Links[k].Type = FS
		}
	}
	if err := r.resolveDates(); err != nil {
		return nil, err
	}
	r.joinModes(p.Tasks)
	if err := r.checkDemands(); err != nil {
		return nil, err
	}
	return &r, nil
}

// resolveTasks takes the number of tasks as stated. Those after them are further modes.
func (p *Project) resolveTasks(a Assumptions, stated int) {
	rounded := Warning{Code: "rounded-deviation", Message: "deviations were rounded up to six decimal places"}
	softened := Warning{Code: "soft-dates", Message: "due dates and fixed starts are not enforced"}
	softened = softened.advised(", ", advice.New("as {} asks", advice.SoftDates))
	var tapered taper
	if a.Taper {
		tapered = p.newTaper()
	}
	delays := p.risksByTask()
	for j := range p.Tasks {
		t := &p.Tasks[j]
		t.keepOpenWork()
		if t.Deviation == nil {
			deviation, exact := percentOf(t.Duration, a.DeviationPercent())
			if a.Taper {
				deviation, exact = tapered.deviation(t.Duration, a.DeviationPercent()), true
			}
			switch {
			case a.RoundUp:
				deviation = (deviation + One - 1) / One * One
			case a.RoundDown && exact:
				deviation = deviation / One * One
			case a.RoundDown:
				deviation = (deviation - 1) / One * One
			case !exact:
				rounded.count("task " + t.Label())
			}
			t.Deviation = &deviation
		}
		if delays[t.ID] != nil && !t.Done {
			t.Deviation = new(withRisks(*t.Deviation, t.Duration, delays[t.ID]))
		}
		if t.Weight == nil {
			t.Weight = new(int64(1))
		}
		if a.SoftDates && (t.StartBy != nil || t.Due != nil || t.MustAnchor || t.StartByDate != "" || t.DueDate != "") {
			t.StartBy = nil
			t.Due = nil
			t.MustAnchor = false
			t.StartByDate = ""
			t.DueDate = ""
			if j < stated {
				softened.count("task " + t.Label())
			}
		}
		idle := func(id string, demand Decimal) bool {
			return demand == 0 || t.Duration+*t.Deviation == 0 || a.ignores(id)
		}
		for id, demand := range t.Uses {
			if idle(id, demand) {
				t.Uses = maps.Clone(t.Uses)
				maps.DeleteFunc(t.Uses, idle)
				break
			}
		}
	}
	p.warn(rounded)
	p.warn(softened)
}

func (a Assumptions) ignores(resource string) bool {
	return a.NoResources || slices.Contains(a.IgnoreResources, resource)
}

// count adds a case to w. The first becomes the example.
func (w *Warning) count(example string) {
	if w.Count == 0 {
		w.Example = example
	}
	w.Count++
}

// warn adds the cases of w to the warning of its code, which a reader may have given already.
func (p *Project) warn(w Warning) {
	if k := slices.IndexFunc(p.Warnings, func(other Warning) bool { return other.Code == w.Code }); k >= 0 {
		p.Warnings[k].Count += w.Count
	} else if w.Count > 0 {
		p.Warnings = append(p.Warnings, w)
	}
}

// percentOf returns percent% of value, rounded up. Both are in range and not negative.
func percentOf(value, percent Decimal) (share Decimal, exact bool) {
	hi, lo := bits.Mul64(uint64(value), uint64(percent))
	quotient, remainder := bits.Div64(hi, lo, uint64(100*One))
	if remainder != 0 {
		quotient++
	}
	return Decimal(quotient), remainder == 0
}

// errHorizon is the refusal of times that add up to more than the solver can count.
func errHorizon(step Decimal) error {
	return fmt.Errorf("the times are too large: they add up to more than %d steps of %v; use a coarser unit or fewer decimal places",
		int64(limits.Horizon), min(step, One))
}
