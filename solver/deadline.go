package solver

import (
	"cmp"
	"errors"
	"math/big"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A Deadline is the latest worst-case makespan that the anchor problem accepts,
// written as for the command's --deadline flag. It is one of
//
//	"" or "best"   the least worst-case makespan, which is solved for first
//	"bestrule"     the worst-case makespan of the paper's BestRule
//	"best+5%"      either of those with a margin: a percentage, or a time as in "bestrule+3"
//	"42.5"         a time in the project's unit
//	"90d"          working days, or with w, h or m weeks, hours or minutes
//	"2027-03-26"   the end of that day, or with "T15:30" that moment, on the project's calendar
//
// A date, "best" and "bestrule" are instants: a task that waits for Monday misses a deadline of
// Friday. A number counts working time, and so allows the whole of a break.
//
// With several calendars, a bare number counts the time in which any of them works, as
// the numbers of a plan do. A span with units is working time on the project's own calendar.
type Deadline string

// A deadlineRule is a parsed Deadline: the makespan of a base, raised by a
// percentage or by a margin. Without a base it is a time.
type deadlineRule struct {
	base          deadlineBase
	percent, time project.Decimal
	margin        axis.Span
	date          time.Time // if the time was given as one
}

type deadlineBase int

const (
	fromZero deadlineBase = iota
	fromBest
	fromBestRule
)

// parse reads d. An error calls it by the given name.
func (d Deadline) parse(what string, p, resolved *project.Project) (deadlineRule, error) {
	text := cmp.Or(strings.TrimSpace(string(d)), "best")
	name, margin, hasMargin := strings.Cut(text, "+")
	margin = strings.TrimSpace(margin)
	rule := deadlineRule{base: map[string]deadlineBase{"best": fromBest, "bestrule": fromBestRule}[strings.ToLower(strings.TrimSpace(name))]}
	var err error
	switch percent, isPercent := strings.CutSuffix(margin, "%"); {
	case rule.base == fromZero:
		rule.time, err = axis.ParseTime(p, resolved, text)
		rule.date = axis.Closing(text)
	case isPercent:
		rule.percent, err = project.ParseDecimal(percent)
	case hasMargin:
		rule.margin, err = axis.ParseSpan(p, resolved, margin)
	}
	if err == nil && min(rule.time, rule.percent, rule.margin.Length) < 0 {
		err = errors.New("it must not be negative or before the project starts")
	}
	if err != nil {
		return rule, badOption("%s %q: %w", what, text, err)
	}
	return rule, nil
}

// after returns the deadline for the makespan of the base, rounded down to what
// a Decimal holds. A margin is cut off beyond the longest possible project.
func (r deadlineRule) after(base project.Decimal) project.Decimal {
	const longest = limits.Horizon * project.One
	margin := new(big.Int).Mul(big.NewInt(int64(base)), big.NewInt(int64(r.percent)))
	margin.Quo(margin, big.NewInt(int64(100*project.One)))
	if margin.Cmp(big.NewInt(int64(longest))) > 0 {
		return longest
	}
	deadline, err := r.margin.After(base + project.Decimal(margin.Int64()) + r.time)
	if err != nil {
		return longest
	}
	return deadline
}

// A deadline is one that has been settled.
type deadline struct {
	time project.Decimal
	// date is its instant, if that rules out a plan which the number allows.
	date time.Time
	end  end
}

// deadlineAt returns the deadline that just allows an end.
func (s *solver) deadlineAt(e end) *deadline {
	d := &deadline{time: s.c.Time(e.ticks()), end: s.widest(e)}
	if !d.end.isLate() {
		d.date = s.breaks.Soonest(d.time)
	}
	return d
}

// settle returns the deadline of a rule, given the end of its base.
func (s *solver) settle(rule deadlineRule, base end) *deadline {
	t := rule.after(s.c.Time(base.ticks()))
	if rule.base != fromZero && t == s.c.Time(base.ticks()) {
		return s.deadlineAt(base)
	}
	ticks := int64(t / s.c.Tick)
	d := &deadline{time: t, end: lateAt(ticks)}
	if resumes, _ := s.resolved.StartDate(t); rule.date.IsZero() || t != s.c.Time(ticks) || !resumes.After(rule.date) {
		return d
	}
	if rule.date.Before(s.breaks.Soonest(t)) {
		d.end = lateAt(ticks - 1)
	} else {
		d.end = s.widest(earlyAt(ticks))
	}
	if d.end != lateAt(ticks) {
		d.date = rule.date
	}
	return d
}

func (s *solver) deadlineText(d *deadline) string {
	if d.date.IsZero() {
		return s.finishText(d.time)
	}
	return s.dated(d.time, axis.Of(s.resolved).LimitText(d.date))
}
