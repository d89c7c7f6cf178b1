// Package console writes for a terminal: text with no control characters,
// aligned tables, and a status line that shares the screen with messages.
package console

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Clean returns s as one line that cannot steer a terminal. Tabs and line breaks
// become spaces; other control characters and invalid bytes become U+FFFD.
func Clean(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case !steers(r):
			return r
		case unicode.IsSpace(r):
			return ' '
		}
		return utf8.RuneError
	}, s)
}

// CleanJSON escapes the control characters that JSON allows raw in a string.
// The value is unchanged.
func CleanJSON(data []byte) []byte {
	var clean []byte
	for {
		at := bytes.IndexFunc(data, func(r rune) bool { return r > '~' && steers(r) })
		if at < 0 {
			return append(clean, data...)
		}
		r, size := utf8.DecodeRune(data[at:])
		clean = fmt.Appendf(append(clean, data[:at]...), `\u%04x`, r)
		data = data[at+size:]
	}
}

// steers reports whether r moves the cursor, starts an escape sequence or
// reorders the text after it.
func steers(r rune) bool {
	return unicode.IsControl(r) || '\u2028' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

// Width returns the number of terminal columns that clean text takes.
func Width(s string) int {
	columns := 0
	for _, r := range s {
		columns += runeWidth(r)
	}
	return columns
}

// Cut shortens clean text to at most the given columns, and marks the cut.
func Cut(s string, columns int) string {
	const mark = "..."
	if Width(s) <= columns {
		return s
	}
	used := len(mark)
	for at, r := range s {
		used += runeWidth(r)
		if used > columns {
			return s[:at] + mark[:max(0, min(len(mark), columns))]
		}
	}
	return s
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
