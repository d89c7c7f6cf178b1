package project

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// StartDate returns the moment at which work that starts at time t begins. It
// is false without a calendar, and for a time beyond the year 9999.
func (p *Project) StartDate(t Decimal) (time.Time, bool) {
	index, worked, ok := p.worked(t)
	if !ok {
		return time.Time{}, false
	}
	return index.Start(worked)
}

// FinishDate is like [Project.StartDate] for work that finishes at time t. On a
// boundary it is the end of the earlier working period, except at time 0.
func (p *Project) FinishDate(t Decimal) (time.Time, bool) {
	index, worked, ok := p.worked(t)
	if !ok || t == 0 {
		return p.StartDate(t)
	}
	return index.Finish(worked)
}

// worked returns the position of t on the calendar.
func (p *Project) worked(t Decimal) (index *calendarIndex, worked int64, ok bool) {
	index = p.calendarIndex()
	if index == nil {
		return nil, 0, false
	}
	minutes, ok := scaled(t, index.lengths.Of(p.timeUnit()))
	return index, index.origin + int64(minutes), ok
}

// scaled returns value × factor, unless that comes near to overflowing.
func scaled(value Decimal, factor int64) (Decimal, bool) {
	limit := Decimal(math.MaxInt64 / 4 / factor)
	return value * Decimal(factor), -limit <= value && value <= limit
}

// FormatStart writes a start for a person: "2027-03-01" at the beginning of a
// working day, "2027-03-01 13:00" within one, or the number if t has no date.
func (p *Project) FormatStart(t Decimal) string {
	moment, ok := p.StartDate(t)
	if !ok {
		return t.String()
	}
	index, day := p.calendarIndex(), worktime.DayOf(moment)
	if index.Worked(moment) == index.Worked(day.Time()) {
		return day.String()
	}
	return moment.Format(clockLayout)
}

// FormatFinish is like [Project.FormatStart] for a finish. A date alone means
// the end of that working day.
func (p *Project) FormatFinish(t Decimal) string {
	moment, ok := p.FinishDate(t)
	if !ok || t == 0 {
		return p.FormatStart(t)
	}
	index, day := p.calendarIndex(), worktime.DayOf(moment.Add(-1))
	if index.Worked(moment) == index.Worked((day + 1).Time()) {
		return day.String()
	}
	return moment.Format(clockLayout)
}

const clockLayout = "2006-01-02 15:04"

// ParseTime reads a point in time: a span after time 0, as [Project.ParseSpan]
// reads it, or a date on the calendar. "2027-03-26" is the end of that day and
// "2027-03-26T15:30" that moment. A date before the start gives a negative
// time, or 0 if no work lies between. The result is rounded towards 0 to a Decimal.
func (p *Project) ParseTime(text string) (Decimal, error) {
	if strings.Count(text, "-") < 2 && !strings.Contains(text, "/") {
		return p.ParseSpan(text)
	}
	moment, hasClock, err := worktime.ParseMoment(text)
	if err != nil {
		return 0, err
	}
	index := p.calendarIndex()
	if index == nil {
		return 0, fmt.Errorf("%s is a date, but %w", text, errNoCalendar)
	}
	if !hasClock {
		moment = moment.AddDate(0, 0, 1)
	}
	return Decimal((index.Worked(moment) - index.origin) / index.lengths.Of(p.timeUnit())), nil
}

// ParseSpan reads a length of working time: a number in the project's unit, or
// one with units such as "2d", "4h", "90m", "3w" or "2d4h". Without a calendar a
// day has 8 hours and a week 5 days, and a project without a unit counts in
// days. The result is rounded towards 0 to a Decimal.
func (p *Project) ParseSpan(text string) (Decimal, error) {
	text = strings.TrimSpace(text)
	number, numberErr := ParseDecimal(text)
	if numberErr == nil {
		return number, nil
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	terms, ok := worktime.SplitSpan(unsigned)
	switch {
	case !ok:
		return 0, fmt.Errorf("%.40q is not a time such as 12.5, 90d or 4h", text)
	case terms[0].Unit == 0:
		return 0, numberErr
	case p.timeUnit() == 0:
		return 0, fmt.Errorf("%.40s cannot be converted to the project's unit, %.40q; give a plain number", text, p.Unit)
	}
	lengths := worktime.StandardLengths()
	if index := p.calendarIndex(); index != nil {
		lengths = index.lengths
	}
	var total Decimal
	for _, term := range terms {
		value, err := ParseDecimal(term.Number)
		if err != nil {
			return 0, err
		}
		if term.Elapsed {
			return 0, fmt.Errorf("%.40s is elapsed time; give working time, such as 90d", text)
		}
		minutes, fits := scaled(value, lengths.Of(term.Unit))
		total, ok = scaled(total+minutes, 1)
		if !fits || !ok {
			return 0, fmt.Errorf("%.40s is too large", text)
		}
	}
	if negative {
		total = -total
	}
	return total / Decimal(lengths.Of(p.timeUnit())), nil
}
