package project

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// A Risk is an event that happens or not once in a run, and then delays all its tasks together.
// In the guarantee, each of those tasks can overrun by its own deviation plus the greatest delay.
type Risk struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	// Chance is from 0 to 1.
	Chance float64 `json:"chance"`
	// Tasks holds IDs. A finished task is not delayed.
	Tasks []string `json:"tasks"`
	Delay Delay    `json:"delay"`

	// Place says where the risk is defined, such as "row 4".
	Place string `json:"-"`
}

// Label names the risk for a person: its ID, then its name if it has one.
func (r *Risk) Label() string { return (&Task{ID: r.ID, Name: r.Name}).Label() }

// A Delay is drawn once in a run from a triangular distribution. A fixed one has three equal values.
// In JSON it is a number, a text such as "20%", or a list of three of either.
type Delay struct {
	Least, Likeliest, Greatest Decimal
	// Percent says that the values are percentages of each task's duration, and not lengths.
	Percent bool
}

// Most returns the greatest delay of a task with so much work left.
func (d Delay) Most(duration Decimal) Decimal {
	if !d.Percent {
		return d.Greatest
	}
	most, _ := percentOf(duration, d.Greatest)
	return most
}

// MarshalJSON writes the shortest form.
func (d Delay) MarshalJSON() ([]byte, error) {
	var values []any
	for _, value := range []Decimal{d.Least, d.Likeliest, d.Greatest} {
		if d.Percent {
			values = append(values, value.String()+"%")
		} else {
			values = append(values, value)
		}
	}
	if d.Least == d.Greatest {
		return json.Marshal(values[0])
	}
	return json.Marshal(values)
}

// UnmarshalJSON reads any of the forms.
func (d *Delay) UnmarshalJSON(data []byte) error {
	values := []json.RawMessage{data, data, data}
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		values = nil
		if err := json.Unmarshal(data, &values); err != nil || len(values) != 3 {
			return errors.New("a list must hold the least, the likeliest and the greatest delay")
		}
	}
	for k, target := range []*Decimal{&d.Least, &d.Likeliest, &d.Greatest} {
		text := string(bytes.TrimSpace(values[k]))
		number, percent := strings.CutSuffix(strings.Trim(text, `"`), "%")
		value, err := ParseDecimal(strings.TrimSpace(number))
		switch {
		case err != nil || percent != strings.HasPrefix(text, `"`):
			return fmt.Errorf(`%.40s is neither a length such as 3 nor a share such as "20%%"`, text)
		case k > 0 && percent != d.Percent:
			return errors.New("its three values must be all lengths or all shares")
		}
		*target, d.Percent = value, percent
	}
	return nil
}

// hasOdds reports whether p says more of its overruns than their deviations.
func (p *Project) hasOdds() bool {
	return len(p.Risks) > 0 || slices.ContainsFunc(p.Tasks, func(t Task) bool { return t.Best != nil || t.Chance != nil })
}

func checkChance(chance float64) error {
	if !(chance >= 0 && chance <= 1) {
		return fmt.Errorf("the chance %v is outside 0 to 1, which is 0%% to 100%%", chance)
	}
	return nil
}

func (t *Task) validateOdds() error {
	if t.Best != nil && *t.Best > t.Duration {
		return fmt.Errorf("its best case %v is longer than its duration %v", *t.Best, t.Duration)
	}
	return cmp.Or(checkAmount("best", *cmp.Or(t.Best, new(Decimal))), checkChance(*cmp.Or(t.Chance, new(float64))))
}

func (p *Project) validateRisks(tasks map[string]int) error {
	hits := 0
	for _, r := range p.Risks {
		hits += len(r.Tasks)
	}
	if len(p.Risks) > limits.Risks || hits > limits.RiskTasks {
		return &Error{File: p.Source, Err: fmt.Errorf("%d risks that name %d tasks in all are more than the limits of %d and %d",
			len(p.Risks), hits, limits.Risks, limits.RiskTasks)}
	}
	seen := make(map[string]bool, len(p.Risks))
	for k := range p.Risks {
		r := &p.Risks[k]
		err := r.validate(tasks)
		if seen[r.ID] {
			err = errors.New("the id is repeated")
		}
		if err != nil {
			return &Error{File: p.Source, Place: placeOr(r.Place, "risks", k), Err: fmt.Errorf("risk %s: %w", r.Label(), err)}
		}
		seen[r.ID] = true
	}
	return nil
}

func (r *Risk) validate(tasks map[string]int) error {
	d := r.Delay
	switch {
	case r.ID == "":
		return errors.New("it has no id")
	case len(r.Tasks) == 0:
		return errors.New("it names no task")
	case d.Least > d.Likeliest || d.Likeliest > d.Greatest:
		return fmt.Errorf("its least, likeliest and greatest delay %v, %v and %v are not in that order", d.Least, d.Likeliest, d.Greatest)
	case d.Percent && d.Greatest > maxDeviationPercent:
		return fmt.Errorf("a delay of %v%% is above %v%%", d.Greatest, maxDeviationPercent)
	}
	named := make(map[string]bool, len(r.Tasks))
	for _, id := range r.Tasks {
		if _, known := tasks[id]; !known {
			return fmt.Errorf("unknown task %.80q", id)
		}
		if named[id] {
			return fmt.Errorf("it names task %.80q twice", id)
		}
		named[id] = true
	}
	return cmp.Or(checkChance(r.Chance), checkAmount("delay", d.Least), checkAmount("delay", d.Likeliest), checkAmount("delay", d.Greatest))
}

// risksByTask returns the delays that can strike each task, by ID.
func (p *Project) risksByTask() map[string][]*Delay {
	delays := map[string][]*Delay{}
	for k := range p.Risks {
		for _, id := range p.Risks[k].Tasks {
			delays[id] = append(delays[id], &p.Risks[k].Delay)
		}
	}
	return delays
}

// withRisks returns a deviation raised by the greatest of each delay.
func withRisks(deviation, duration Decimal, delays []*Delay) Decimal {
	for _, d := range delays {
		deviation = min(deviation+d.Most(duration), ceiling)
	}
	return deviation
}

// convertOdds restates the best cases and the delays in another unit. It leaves the memory of p as it was.
func (p *Project) convertOdds(convert func(Decimal) Decimal) {
	for j := range p.Tasks {
		if t := &p.Tasks[j]; t.Best != nil {
			t.Best = new(convert(*t.Best))
		}
	}
	p.Risks = slices.Clone(p.Risks)
	for k := range p.Risks {
		if d := &p.Risks[k].Delay; !d.Percent {
			*d = Delay{Least: convert(d.Least), Likeliest: convert(d.Likeliest), Greatest: convert(d.Greatest)}
		}
	}
}
