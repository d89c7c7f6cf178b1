package draft

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

// A Risk is what a planner's tool has no standard field for. Nil is not stated.
type Risk struct {
	Deviation  *Span
	Worst      *Span // the longest duration, as another way to state Deviation
	Weight     *int64
	MustAnchor *bool
	// Best is the shortest duration.
	Best *Span
	// Probability is that the work is needed at all, and Chance that it overruns. Both are from 0 to 1.
	Probability, Chance *float64
	// OfRisks is the part of Deviation that stands for risks which the file does not list.
	OfRisks *Span
}

func (r Risk) isOptional() bool { return r.Probability != nil && *r.Probability < 1 }

func (r Risk) stated() bool {
	return r.Deviation != nil && r.Deviation.Amount != 0 || r.Worst != nil || r.Weight != nil && *r.Weight != 0 ||
		r.MustAnchor != nil && *r.MustAnchor || r.isOptional()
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

// best returns the shortest duration, or nil if none is stated. A percentage is of the planned one.
func (r Risk) best(planned project.Decimal, working func(Span) project.Decimal) (*project.Decimal, error) {
	if r.Best == nil {
		return nil, nil
	}
	best := percentOf(planned, r.Best.Amount)
	if !r.Best.Percent {
		best = working(*r.Best)
	}
	if best < 0 || rounded(best) > rounded(planned) {
		return nil, fmt.Errorf("the best case is not between 0 and the duration; %w",
			advice.New("correct it, or pass {}", advice.Column.For("best", "none")))
	}
	return new(min(best, planned)), nil
}

// setOdds gives an open task what only a simulation reads, and takes the length from one that may not be needed.
func (b *builder) setOdds(t *project.Task, r *Row, working func(Span) project.Decimal) (err error) {
	t.Chance = r.Chance
	t.Best, err = r.best(t.Duration, working)
	if err == nil && r.isOptional() && r.Progress == NotStarted && takesTime(t) {
		b.project.Risks = append(b.project.Risks, makeOptional(t, *r.Probability))
		b.delayed[t.ID] = true
	}
	return err
}
