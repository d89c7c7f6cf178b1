package psplib

import (
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// maxWords is more than any row within the limits has. It keeps one huge line cheap.
const maxWords = limits.Tasks + limits.Resources

// lines walks the lines of a file that say something.
type lines struct {
	rest   string
	passed int

	text   string // the current line, trimmed; empty at the end of the file
	number int    // its number; at the end, that of the last line with text
	cut    bool   // the file stops in this line, without a line break
}

// advance moves past blank lines and rules of asterisks or dashes.
func (l *lines) advance() {
	for l.text = ""; l.text == "" && l.rest != ""; {
		line, rest, ended := strings.Cut(l.rest, "\n")
		l.rest = rest
		l.cut = !ended
		l.passed++
		line = strings.TrimSpace(line)
		if line != "" {
			l.number = l.passed
		}
		if strings.Trim(line, "*-") != "" {
			l.text = line
		}
	}
}

// has reports whether the line begins with prefix, in any case.
func (l *lines) has(prefix string) bool {
	return len(l.text) >= len(prefix) && strings.EqualFold(l.text[:len(prefix)], prefix)
}

// expect checks that the line begins with prefix, and moves on.
func (l *lines) expect(prefix, what string) error {
	if !l.has(prefix) {
		return l.unexpected(what)
	}
	l.advance()
	return nil
}

func (l *lines) unexpected(what string) error {
	if l.text == "" || l.cut {
		return fmt.Errorf("the file ends before %s is complete; it may be truncated", what)
	}
	return fmt.Errorf("expected %s, but found %.40q", what, l.text)
}

// row returns the words of a line that begins with a number. A line that the
// end of the file cuts off is no row, because its last number may lack digits.
func (l *lines) row(what string) ([]string, error) {
	if l.text == "" || l.cut || !strings.ContainsAny(l.text[:1], "-0123456789") {
		return nil, l.unexpected(what)
	}
	words := make([]string, 0, 8)
	for word := range strings.FieldsSeq(l.text) {
		words = append(words, word)
		if len(words) > maxWords {
			return nil, fmt.Errorf("the line has more numbers than the limit of %d", maxWords)
		}
	}
	return words, nil
}
