package project

import (
	"fmt"
	"strconv"
	"strings"
)

// A Decimal is an exact number, counted in millionths as a time.Duration is
// counted in nanoseconds: write 4*One, or 5*One/2 for 2.5.
//
// A project's own numbers have at most three decimal places. The other three
// keep a percentage of such a number exact.
type Decimal int64

// One is the Decimal 1.
const One Decimal = 1_000_000

const (
	decimalPlaces = 6
	decimalDigits = 18 // every number of this many digits fits an int64
	thousandth    = One / 1000
)

// ParseDecimal reads a number such as "2.5", "-3" or "1e3". It never rounds: a
// number that a Decimal cannot hold exactly is an error.
func ParseDecimal(s string) (Decimal, error) {
	text, negative := strings.CutPrefix(s, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	shift := decimalPlaces
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil {
			return 0, fmt.Errorf("%.40q is not a number", s)
		}
		text, shift = text[:at], shift+int(exponent)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	digits := whole + fraction
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return 0, fmt.Errorf("%.40q is not a number", s)
	}
	significant := strings.TrimRight(digits, "0")
	shift += len(digits) - len(significant) - len(fraction)
	significant = strings.TrimLeft(significant, "0")
	switch {
	case significant == "":
		return 0, nil
	case shift < 0:
		return 0, fmt.Errorf("%.40s has too many decimal places", s)
	case len(significant)+shift > decimalDigits:
		return 0, fmt.Errorf("%.40s is too large", s)
	}
	value, err := strconv.ParseInt(significant+strings.Repeat("0", shift), 10, 64)
	if negative {
		value = -value
	}
	return Decimal(value), err
}

// String returns the shortest exact text of d.
func (d Decimal) String() string {
	sign, size := "", uint64(d)
	if d < 0 {
		sign, size = "-", -size
	}
	text := sign + strconv.FormatUint(size/uint64(One), 10)
	if fraction := size % uint64(One); fraction != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%06d", fraction), "0")
	}
	return text
}

// Float64 returns the nearest float64, for display and statistics.
func (d Decimal) Float64() float64 { return float64(d) / float64(One) }

// MarshalJSON writes d as an exact JSON number.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalJSON reads a JSON number exactly.
func (d *Decimal) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	value, err := ParseDecimal(string(data))
	if err == nil {
		*d = value
	}
	return err
}
