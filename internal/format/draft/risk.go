package draft

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/project"
)

// A Risk is what a planner's tool has no standard field for. Nil is not stated.
type Risk struct {
	Deviation  *Span
	Worst      *Span // the longest duration, as another way to state Deviation
	Weight     *int64
	MustAnchor *bool
}

func (r Risk) stated() bool {
	return r.Deviation != nil && r.Deviation.Amount != 0 || r.Worst != nil || r.Weight != nil && *r.Weight != 0 ||
		r.MustAnchor != nil && *r.MustAnchor
}

// deviation returns the overrun, or nil if none is stated. A worst case is
// compared with the planned duration; a percentage is of the remaining one.
func (r Risk) deviation(planned, remaining project.Decimal, working func(Span) project.Decimal) (*project.Decimal, error) {
	var stated, implied *project.Decimal
	if s := r.Deviation; s != nil && s.Percent {
		stated = new(percentOf(remaining, s.Amount))
	} else if s != nil {
		stated = new(working(*s))
	}
	if s := r.Worst; s != nil && s.Percent {
		implied = new(percentOf(remaining, s.Amount) - remaining)
	} else if s != nil {
		implied = new(working(*s) - planned)
	}
	switch {
	case stated != nil && *stated < 0:
		return nil, errors.New("the deviation is negative")
	case implied != nil && *implied < 0:
		return nil, errors.New("the worst-case duration is shorter than the duration")
	case stated != nil && implied != nil && rounded(*stated) != rounded(*implied):
		return nil, errors.New("the worst-case duration is not the duration plus the deviation; state only one of them")
	}
	return cmp.Or(stated, implied), nil
}

// A RiskRow is a row of a risks table.
type RiskRow struct {
	Task  string // an ID, or a name that only one task has
	Place string
	Risk
}

func (r *RiskRow) errorf(format string, args ...any) error {
	return &project.Error{Place: r.Place, Task: r.Task, Err: fmt.Errorf(format, args...)}
}

// matchRisks calls apply with the index of the task that each row names.
func matchRisks(risks []RiskRow, count int, names func(int) (id, name string), apply func(int, Risk) error) error {
	const ambiguous = -1
	index := map[string]int{}
	for k := range count {
		_, name := names(k)
		if _, seen := index[name]; seen {
			index[name] = ambiguous
		} else {
			index[name] = k
		}
	}
	for k := range count {
		id, _ := names(k)
		index[id] = k
	}
	places := map[int]string{}
	for _, r := range risks {
		k, known := index[r.Task]
		switch first, seen := places[k]; {
		case !known:
			return r.errorf("the project has no such task")
		case k == ambiguous:
			return r.errorf("several tasks have this name; give the id")
		case seen:
			return r.errorf("the task is repeated (first at %s)", first)
		}
		places[k] = r.Place
		if err := apply(k, r.Risk); err != nil {
			return r.errorf("%w", err)
		}
	}
	return nil
}

// ApplyRisks overrides what the rows state.
func (d *Draft) ApplyRisks(risks []RiskRow) error {
	names := func(k int) (string, string) { return d.Rows[k].ID, d.Rows[k].Name }
	return matchRisks(risks, len(d.Rows), names, func(k int, risk Risk) error {
		r := &d.Rows[k]
		if risk.Deviation != nil || risk.Worst != nil {
			r.Deviation, r.Worst = risk.Deviation, risk.Worst
		}
		r.Weight = cmp.Or(risk.Weight, r.Weight)
		r.MustAnchor = cmp.Or(risk.MustAnchor, r.MustAnchor)
		if r.Duration.Elapsed || risk.Worst != nil && risk.Worst.Elapsed {
			return nil // only Build can compare these
		}
		_, err := risk.deviation(r.Duration.Amount, r.Duration.Amount, func(s Span) project.Decimal { return s.Amount })
		return err
	})
}

// ApplyRisks overrides what the tasks of p state. unit is the minutes in p's unit.
func ApplyRisks(p *project.Project, risks []RiskRow, unit int64) error {
	warnings := Warnings{list: p.Warnings}
	names := func(j int) (string, string) { return p.Tasks[j].ID, p.Tasks[j].Name }
	err := matchRisks(risks, len(p.Tasks), names, func(j int, risk Risk) error {
		t := &p.Tasks[j]
		elapsed := false
		minutes := Scale(t.Duration, unit, 1)
		deviation, err := risk.deviation(minutes, minutes, func(s Span) project.Decimal {
			elapsed = elapsed || s.Elapsed
			return s.Amount
		})
		if elapsed {
			return errors.New("give the overrun in working time, not elapsed time")
		}
		if deviation != nil && t.Remaining != nil && risk.hasWholeWorstCase() {
			deviation = spendOverrunOf(p, j, *deviation, unit, &warnings)
		}
		if deviation != nil {
			t.Deviation = new(rounded(Scale(*deviation, 1, unit)))
			if Scale(*t.Deviation, unit, 1) != *deviation {
				warnings.Warn(RoundedTime, "the deviation of task %s", t.Label())
			}
		}
		t.Weight = cmp.Or(risk.Weight, t.Weight)
		t.MustAnchor = *cmp.Or(risk.MustAnchor, &t.MustAnchor)
		return err
	})
	p.Warnings = warnings.list
	return err
}
