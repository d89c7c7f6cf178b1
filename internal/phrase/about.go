package phrase

import (
	"math"
	"strconv"
	"strings"
)

// About writes an estimate to two digits or in whole numbers, with its unit, which is singular or empty.
func About(amount float64, unit string) string {
	places := 0
	if amount > 0 && amount < 10 {
		places = min(1-int(math.Floor(math.Log10(amount))), 4)
	}
	text := strconv.FormatFloat(amount, 'f', places, 64)
	if unit == "" || strings.HasSuffix(unit, "s") || len(unit) < 3 { // an abbreviation, or plural already
		return strings.TrimSpace(text + " " + unit)
	}
	return text + " " + unit + "s"
}
