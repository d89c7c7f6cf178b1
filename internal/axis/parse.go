package axis

import (
	"cmp"
	"errors"
	"strings"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Span is a length of time as a user writes it. A bare number is a length of the
// axis. One with units, such as 90d, is working time on the project's own calendar.
type Span struct {
	// Length is in the plan's unit.
	Length project.Decimal
	// If own is not nil, the span is this many minutes of its calendar.
	minutes       project.Decimal
	own, resolved *project.Project
}

// ParseSpan reads a span. A bare number is in the unit of p, the project as read.
func ParseSpan(p, resolved *project.Project, text string) (Span, error) {
	number, err := project.ParseDecimal(strings.TrimSpace(text))
	bare := err == nil
	if bare && resolved.Unit != p.Unit {
		text = number.String() + cmp.Or(p.Unit, "day")
	}
	s := Span{resolved: resolved}
	s.Length, err = resolved.ParseSpan(text)
	if err != nil || bare || resolved.Calendar == p.Calendar {
		return s, err
	}
	own := *p
	own.Unit, s.own = worktime.InMinutes.String(), &own
	s.minutes, err = own.ParseSpan(text)
	return s, err
}

// After returns the time that lies the span after t.
func (s Span) After(t project.Decimal) (project.Decimal, error) {
	if s.own == nil || s.minutes <= 0 {
		return t + s.Length, nil
	}
	from, fromOK := s.resolved.FinishDate(t)
	to, toOK := Of(s.own).Add(from, int64(s.minutes))
	if !fromOK || !toOK {
		return 0, errors.New("it reaches beyond the year 9999")
	}
	return Of(s.resolved).Position(to), nil
}

// ParseTime reads a point in time for a plan: a date, or a span from the project's start.
func ParseTime(p, resolved *project.Project, text string) (project.Decimal, error) {
	if _, err := p.ParseSpan(text); err != nil {
		return resolved.ParseTime(text)
	}
	span, err := ParseSpan(p, resolved, text)
	if err != nil {
		return 0, err
	}
	return span.After(0)
}
