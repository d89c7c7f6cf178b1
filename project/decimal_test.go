package project

import (
	"math"
	"math/big"
	"strings"
	"testing"
)

func TestParseDecimal(t *testing.T) {
	for text, want := range map[string]Decimal{
		"0": 0, "-0.0": 0, "2.5": 5 * One / 2, "+3": 3 * One, "-.5": -One / 2, "7.": 7 * One, "007": 7 * One, "1e3": 1000 * One,
		"25E-1": 5 * One / 2, "0.000001": 1, "1.500000000000000000000": 3 * One / 2, "0e999": 0, "999999999999.999999": 999_999_999_999_999_999,
	} {
		if got, err := ParseDecimal(text); got != want || err != nil {
			t.Errorf("ParseDecimal(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for want, texts := range map[string][]string{
		"not a number": {
			"", "-", ".", "1,5", "1.2.3", "--1", "-+1", " 1", "1 0", "1e", "e1", "NaN", "0x10", "1_000", "1x1", "1x10", "٣",
		},
		"too many decimal places": {"0.0000001", "1e-7"},
		"too large":               {"1e12", "9223372036854775808"},
	} {
		for _, text := range texts {
			if got, err := ParseDecimal(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("ParseDecimal(%q) = %v, %v; want %q", text, got, err, want)
			}
		}
	}
}

func TestDecimalString(t *testing.T) {
	for d, want := range map[Decimal]string{0: "0", 10 * One: "10", -One / 2: "-0.5", 1: "0.000001", math.MinInt64: "-9223372036854.775808"} {
		if got := d.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"2.5", "-1e3", "+.001", "120E-2", "1.2.3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := ParseDecimal(text)
		if err != nil {
			return
		}
		if exact, ok := new(big.Rat).SetString(text); !ok || exact.Cmp(big.NewRat(int64(d), int64(One))) != 0 {
			t.Fatalf("%q is read as %v, but it is %v", text, d, exact)
		}
		if again, err := ParseDecimal(d.String()); again != d || err != nil {
			t.Fatalf("%v is read back as %v, %v", d, again, err)
		}
	})
}
