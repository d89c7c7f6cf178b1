package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A numberFormat is what a format code says that a number means.
type numberFormat struct {
	date, clock, percent bool
	wholeHours           bool   // a clock that shows no minutes, as [h] does
	unit                 string // a label such as the days of 0 "days"
	digits, places       int    // the zeros before and after the decimal point
}

// builtInCode returns a code with the meaning of one of the formats that
// ECMA-376 knows by number. Those from 27 to 36 and from 50 on are East Asian and Thai.
func builtInCode(id int) string {
	switch {
	case id == 2, id == 4:
		return "0.00"
	case id == 9, id == 10, id == 67, id == 68:
		return "0%"
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
		return "h:mm"
	case id == 22:
		return "yyyy-mm-dd h:mm"
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return "yyyy-mm-dd"
	}
	return ""
}

// splitCode separates the placeholders of a code from its literal text. Only
// the first section counts, which is that for positive numbers.
func splitCode(code string) (placeholders, literal string) {
	var marks, text strings.Builder
	for code != "" && code[0] != ';' {
		head, rest := code[0], code[1:]
		switch head {
		case '"':
			quoted, after, _ := strings.Cut(rest, `"`)
			text.WriteString(quoted)
			rest = after
		case '[':
			inside, after, _ := strings.Cut(rest, "]")
			if strings.Trim(inside, "hmsHMS") == "" { // elapsed time; else a colour, a locale or a condition
				marks.WriteString("[" + inside + "]")
			}
			rest = after
		case '\\':
			text.WriteString(rest[:min(1, len(rest))])
			fallthrough
		case '_', '*':
			rest = rest[min(1, len(rest)):]
		default:
			marks.WriteByte(head)
		}
		code = rest
	}
	return strings.ReplaceAll(strings.ToLower(marks.String()), "general", "#"), strings.TrimSpace(text.String())
}

func parseFormat(code string) numberFormat {
	marks, literal := splitCode(code)
	f := numberFormat{percent: strings.Contains(marks, "%")}
	if !strings.ContainsAny(marks, "0#?") || strings.Contains(marks, "ss.0") {
		f.clock = strings.ContainsAny(marks, "hs[")
		f.date = strings.ContainsAny(marks, "yd") || !f.clock && strings.Contains(marks, "m")
		f.wholeHours = f.clock && !strings.ContainsAny(marks, "ms")
		return f
	}
	if label := strings.Trim(marks, "0#?., ") + literal; worktime.ParseUnit(label) != 0 {
		f.unit = label
	} else if literal == "%" {
		f.unit = literal
	}
	whole, fraction, _ := strings.Cut(marks, ".")
	if strings.Trim(marks, "0.") == "" {
		f.digits, f.places = len(whole), len(fraction)
	}
	return f
}

// plain writes a number with the 15 digits that Excel keeps.
func plain(value float64) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// text writes a value so that the table reader finds its meaning.
func (f numberFormat) text(value float64, from1904 bool) string {
	const firstSerial = 10_000   // 1927: no plan is older, so a smaller number has such a format by accident
	const lastSerial = 2_958_465 // the end of the year 9999
	switch {
	case (f.date || f.clock) && value >= firstSerial:
		date, err := excelize.ExcelDateToTime(value, from1904)
		if err != nil || value >= lastSerial+1 {
			break
		}
		moment := worktime.FormatMoment(date.Round(time.Second))
		if f.clock {
			return moment
		}
		return strings.TrimSuffix(moment, "T00:00")
	case f.wholeHours:
		return plain(math.Round(value*24*1e6)/1e6) + " h"
	case f.clock:
		return plain(math.Round(value*worktime.DayMinutes*1000)/1000) + " min"
	case f.percent:
		return plain(value*100) + "%"
	case f.unit != "":
		return plain(value) + " " + f.unit
	}
	return f.padded(plain(value))
}

// padded restores the zeros of an id such as 007 or 1.10. It never rounds.
func (f numberFormat) padded(number string) string {
	const mostZeros = 15
	whole, fraction, hasFraction := strings.Cut(number, ".")
	if strings.HasPrefix(number, "-") || max(f.digits, f.places) > mostZeros {
		return number
	}
	whole = strings.Repeat("0", max(0, f.digits-len(whole))) + whole
	if !hasFraction {
		return whole
	}
	return whole + "." + fraction + strings.Repeat("0", max(0, f.places-len(fraction)))
}
