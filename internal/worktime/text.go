package worktime

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// ParseMoment reads an ISO date with an optional clock time, such as 2027-03-01
// or 2027-03-01T15:30. A zone is ignored: the clock reading counts.
func ParseMoment(text string) (t time.Time, hasClock bool, err error) {
	iso := strings.Replace(strings.TrimSpace(text), " ", "T", 1)
	layouts := []string{"2006-1-2"}
	hasClock = strings.Contains(iso, "T")
	if hasClock {
		layouts = []string{"2006-1-2T15:04:05", "2006-1-2T15:04", time.RFC3339}
	}
	for _, layout := range layouts {
		t, err = time.Parse(layout, iso)
		if err == nil && t.Year() > 0 {
			_, offset := t.Zone()
			return t.UTC().Add(time.Duration(offset) * time.Second), hasClock, nil
		}
	}
	return time.Time{}, false, fmt.Errorf("%.40q is not a date such as 2027-03-01 or 2027-03-01T15:30", text)
}

// FormatMoment writes t as ParseMoment reads it, with seconds only if it has any.
func FormatMoment(t time.Time) string {
	return strings.TrimSuffix(t.Format("2006-01-02T15:04:05"), ":00")
}

// ParseDays reads a date, or a range such as 2027-12-24..2027-12-31.
func ParseDays(text string) (first, last Day, err error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	a, clockA, errA := ParseMoment(from)
	b, clockB, errB := ParseMoment(to)
	if errA != nil || errB != nil || clockA || clockB || b.Before(a) {
		return 0, 0, fmt.Errorf("%.40q is not a date such as 2027-04-02 or a range such as 2027-12-24..2027-12-31", text)
	}
	return DayOf(a), DayOf(b), nil
}

// ParseClock reads 8:00, 08:00:00 or 24:00 as minutes after midnight.
func ParseClock(text string) (minutes int, ok bool) {
	hour, rest, _ := strings.Cut(strings.TrimSpace(text), ":")
	minute, _, _ := strings.Cut(rest, ":")
	h, errH := strconv.ParseUint(hour, 10, 8)
	m, errM := strconv.ParseUint(minute, 10, 8)
	minutes = int(h*60 + m)
	return minutes, errH == nil && errM == nil && m < 60 && minutes <= DayMinutes
}

// ParseHours reads periods such as 08:00-12:00.
func ParseHours(texts []string) (Hours, error) {
	periods := make([]Period, len(texts))
	for k, text := range texts {
		from, to, _ := strings.Cut(text, "-")
		a, okA := ParseClock(from)
		b, okB := ParseClock(to)
		if !okA || !okB {
			return nil, fmt.Errorf("%.40q is not a period such as 08:00-12:00", text)
		}
		periods[k] = Period{a, b}
	}
	return NewHours(periods), nil
}

// Strings returns the periods as ParseHours reads them.
func (h Hours) Strings() []string {
	texts := make([]string, len(h))
	for k, p := range h {
		texts[k] = p.String()
	}
	return texts
}

// ParseWeekday reads an English day name, or its first two or more letters.
func ParseWeekday(text string) (time.Weekday, error) {
	for d := range time.Weekday(7) {
		if len(text) >= 2 && strings.HasPrefix(strings.ToLower(d.String()), strings.ToLower(text)) {
			return d, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a day of the week such as mon", text)
}

// WeekdayName returns mon, tue and so on.
func WeekdayName(d time.Weekday) string { return strings.ToLower(d.String()[:3]) }

// ParseWeek reads days, each run of them followed by its hours if they are not
// the usual ones: "mon-fri", "mon,wed,fri", "all 00:00-24:00" or
// "mon-fri 07:00-17:00, sat 07:00-12:00".
func ParseWeek(text string, usual Hours) (Week, error) {
	var week Week
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,;", r) })
	isPeriod := func(word string) bool { return strings.Contains(word, ":") }
	for len(words) > 0 {
		var days []time.Weekday
		var err error
		for ; len(words) > 0 && (days == nil || !isPeriod(words[0])); words = words[1:] {
			days, err = appendWeekdays(days, words[0])
			if err != nil {
				return week, err
			}
		}
		var periods []string
		for ; len(words) > 0 && isPeriod(words[0]); words = words[1:] {
			periods = append(periods, words[0])
		}
		hours := usual
		if periods != nil {
			hours, err = ParseHours(periods)
			if err != nil {
				return week, err
			}
		}
		for _, d := range days {
			week[d] = hours
		}
	}
	return week, nil
}

func appendWeekdays(days []time.Weekday, word string) ([]time.Weekday, error) {
	if strings.EqualFold(word, "all") {
		word = "mon-sun"
	}
	from, to, isRange := strings.Cut(word, "-")
	if !isRange {
		to = from
	}
	d, err := ParseWeekday(from)
	if err != nil {
		return nil, err
	}
	last, err := ParseWeekday(to)
	if err != nil {
		return nil, err
	}
	for ; d != last; d = (d + 1) % 7 {
		days = append(days, d)
	}
	return append(days, last), nil
}
