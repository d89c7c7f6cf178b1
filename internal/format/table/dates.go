package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A dateNotation reads dates as one file writes them.
type dateNotation struct {
	dayFirst, monthFirst bool // which orders the file is seen to use
	serials              bool // a number can be a date
}

var errDateOrder = errors.New("could have the day or the month first; write it as YYYY-MM-DD")

// A looseDate is a date whose day and month may be either way round.
type looseDate struct {
	year, first, second int
	dayFirst, known     bool // known says that the form shows the order
	either              bool // the form is one that people write both ways
	clock               time.Duration
	hasClock            bool
}

// scanDate reads 2027-03-01, 1.3.2027, Mon 3/1/27 8:00 AM, 1 March 2027 and the like.
func scanDate(text string) (d looseDate, ok bool) {
	if !strings.ContainsAny(text, "0123456789") {
		return d, false
	}
	if strings.Contains(text, "-") {
		if t, hasClock, err := worktime.ParseMoment(text); err == nil {
			return looseDate{t.Year(), t.Day(), int(t.Month()), true, true, false, t.Sub(worktime.DayOf(t).Time()), hasClock}, true
		}
	}
	var numbers []int
	month := 0
	for _, part := range strings.FieldsFunc(text, func(r rune) bool { return r != ':' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		word := Key(part)
		number, err := strconv.Atoi(strings.TrimRight(word, "stndrh"))
		switch minutes, isClock := worktime.ParseClock(part); {
		case isClock:
			d.clock, d.hasClock = time.Duration(minutes)*time.Minute, true
		case word == "am":
			d.clock %= 12 * time.Hour
		case word == "pm":
			d.clock = d.clock%(12*time.Hour) + 12*time.Hour
		case err == nil:
			numbers = append(numbers, number)
		default:
			month = cmp.Or(monthOf(word), month)
		}
	}
	switch {
	case len(numbers) == 3 && numbers[0] > 999:
		d.year = numbers[0]
		d.first = numbers[1]
		d.second = numbers[2]
		d.known = true
	case len(numbers) == 3:
		d.year = numbers[2]
		d.first = numbers[0]
		d.second = numbers[1]
		d.dayFirst = d.first > 12 || d.second <= 12 && strings.Count(text, ".") >= 2
		d.known = d.dayFirst || d.second > 12
		d.either = strings.Count(text, ".") < 2
	case len(numbers) == 2 && month > 0:
		d.year = numbers[1]
		d.first = numbers[0]
		d.second = month
		d.dayFirst = true
		d.known = true
	default:
		return d, false
	}
	if d.year < 100 {
		d.year += 2000
	}
	return d, d.year <= 9999
}

// serial reads a date that has lost its format in a spreadsheet.
// As a time in days it would be absurd, except in a plan that we wrote.
func (n dateNotation) serial(text string) (looseDate, bool) {
	if !n.serials || !isWhole(text) {
		return looseDate{}, false
	}
	date, ok := momentOfSerial(text)
	if !ok {
		return looseDate{}, false
	}
	return scanDate(date.Format(time.DateOnly))
}

// momentOfSerial reads a spreadsheet's count of days, to the minute, if it lies in this century.
func momentOfSerial(text string) (time.Time, bool) {
	const year2000, year2100 = 36_526, 73_051
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	inCentury := days >= year2000 && days < year2100
	if err != nil || !inCentury {
		return time.Time{}, false
	}
	return time.Date(1899, 12, 30, 0, int(math.Round(days*worktime.DayMinutes)), 0, 0, time.UTC), true
}

// isDate reports whether text has the form of a date.
func (n dateNotation) isDate(text string) bool {
	_, isSerial := n.serial(text)
	_, scanned := scanDate(text)
	return isSerial || scanned
}

// date reads a date. One without a clock time is the beginning of its day, or
// for a finish the end.
func (n dateNotation) date(text string, finish bool) (time.Time, error) {
	d, ok := n.serial(text)
	if !ok {
		d, ok = scanDate(text)
	}
	if ok && !d.known {
		if n.dayFirst == n.monthFirst && d.first != d.second {
			return time.Time{}, fmt.Errorf("%.40q %w", text, errDateOrder)
		}
		d.dayFirst = n.dayFirst
	}
	month, day := d.first, d.second
	if d.dayFirst {
		month, day = day, month
	}
	date := time.Date(d.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if !ok || int(date.Month()) != month || date.Day() != day || date.Year() != d.year {
		return time.Time{}, fmt.Errorf("%.40q is not a date such as 2027-03-01, or a time such as 12 or 12d", text)
	}
	if finish && !d.hasClock {
		d.clock = 24 * time.Hour
	}
	return date.Add(d.clock), nil
}

// dayRange returns the days from one date to another as --holidays takes them.
// Either may be empty.
func (n dateNotation) dayRange(from, to string) (string, error) {
	if first, last, isRange := strings.Cut(from, ".."); isRange && to == "" {
		from, to = trim(first), trim(last)
	}
	if from == "" && to == "" {
		return "", nil
	}
	first, errFirst := n.date(cmp.Or(from, to), false)
	last, errLast := n.date(cmp.Or(to, from), false)
	if err := cmp.Or(errFirst, errLast); err != nil {
		return "", err
	}
	if last.Before(first) {
		return "", fmt.Errorf("the days from %s end before they start, on %s", from, to)
	}
	return first.Format(time.DateOnly) + ".." + last.Format(time.DateOnly), nil
}

// dayList reads dates and ranges with commas, semicolons or line ends between them.
func (n dateNotation) dayList(text string) (days []string, err error) {
	items := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;\n", r) })
	if n.isDate(text) { // March 1, 2027
		items = []string{text}
	}
	for _, item := range items {
		span, err := n.dayRange(trim(item), "")
		if err != nil {
			return nil, err
		}
		days = append(days, span)
	}
	return days, nil
}
