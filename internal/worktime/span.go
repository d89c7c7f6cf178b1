package worktime

import (
	"cmp"
	"strings"
	"unicode"
)

// A Unit is a unit of time. The zero value means that none is stated.
type Unit int

// The units, from fine to coarse.
const (
	InMinutes Unit = iota + 1
	InHours
	InDays
	InWeeks
	InMonths
)

func (u Unit) String() string { return [...]string{"", "minute", "hour", "day", "week", "month"}[u] }

// Lengths gives the working minutes in the units that depend on a calendar.
type Lengths struct{ Day, Week int }

// StandardLengths returns a day of eight hours and a week of five days.
func StandardLengths() Lengths { return Lengths{Day: 8 * 60, Week: 40 * 60} }

// Lengths returns the week of c, with a day of so many minutes, or for 0 its longest.
func (c *Calendar) Lengths(day int) Lengths {
	return Lengths{Day: cmp.Or(day, c.LongestDay()), Week: c.Week().Minutes()}
}

// Of returns the working minutes in u. A month is four weeks, as in MS Project.
func (l Lengths) Of(u Unit) int64 { return int64([...]int{0, 1, 60, l.Day, l.Week, 4 * l.Week}[u]) }

// Elapsed returns the minutes on the clock in u. A month is 30 days.
func (u Unit) Elapsed() int64 {
	return [...]int64{0, 1, 60, DayMinutes, 7 * DayMinutes, 30 * DayMinutes}[u]
}

// ParseUnit reads the name of a unit in English, French, German or Spanish. It
// returns 0 for any other word.
func ParseUnit(word string) Unit {
	switch strings.TrimSuffix(strings.ToLower(word), ".") {
	case "m", "mn", "min", "mins", "minute", "minutes", "minuten", "minuto", "minutos":
		return InMinutes
	case "h", "hr", "hrs", "hour", "hours", "heure", "heures", "std", "stunde", "stunden", "hora", "horas":
		return InHours
	case "d", "dy", "dys", "day", "days", "wd", "workday", "workdays", "j", "jr", "jrs", "jour", "jours",
		"t", "tag", "tage", "tagen", "at", "arbeitstage", "día", "días", "dia", "dias", "dí":
		return InDays
	case "w", "wk", "wks", "week", "weeks", "sm", "sem", "sems", "semaine", "semaines", "wo", "woche", "wochen", "semana", "semanas":
		return InWeeks
	case "mo", "mos", "mon", "mons", "month", "months", "mois", "monat", "monate", "mes", "meses", "mss":
		return InMonths
	}
	return 0
}

// parseElapsedUnit reads MS Project's names for time on the clock: edays, fTage,
// jours écoulés, díast.
func parseElapsedUnit(word string) Unit {
	for _, prefix := range []string{"elapsed", "calendar", "kalender", "e", "f", "c"} {
		if rest, found := strings.CutPrefix(word, prefix); found && ParseUnit(rest) != 0 {
			return ParseUnit(rest)
		}
	}
	for _, suffix := range []string{"écoulés", "écoulées", "écoulé", "écoulée", "transcurridos", "transcurridas", "é", "e", "t"} {
		if rest, found := strings.CutSuffix(word, suffix); found && ParseUnit(rest) != 0 {
			return ParseUnit(rest)
		}
	}
	return 0
}

// A Term is one number of a span, with its unit.
type Term struct {
	Number  string // digits with any points and commas, as written
	Unit    Unit
	Elapsed bool // time on the clock, not working time
}

// SplitSpan cuts a length of time without a sign, such as "5", "2d4h" or
// "2 wks?", into terms. Only a term that stands alone may lack a unit.
func SplitSpan(text string) (terms []Term, ok bool) {
	text = strings.ToLower(strings.TrimRight(strings.TrimSpace(text), "? "))
	for text != "" {
		afterNumber := strings.TrimLeft(text, "0123456789.,")
		next := strings.TrimLeftFunc(afterNumber, func(r rune) bool { return !unicode.IsDigit(r) })
		word := strings.Join(strings.Fields(afterNumber[:len(afterNumber)-len(next)]), "")
		word = strings.TrimRight(word, ",")
		term := Term{Number: text[:len(text)-len(afterNumber)], Unit: ParseUnit(word)}
		if term.Unit == 0 {
			term.Unit = parseElapsedUnit(word)
			term.Elapsed = term.Unit != 0
		}
		if term.Number == "" || term.Unit == 0 && (afterNumber != "" || terms != nil) {
			return nil, false
		}
		terms = append(terms, term)
		text = next
	}
	return terms, terms != nil
}
