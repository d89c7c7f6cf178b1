// Package xmldoc reads XML within the limits, for the formats that use it.
package xmldoc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A Decoder gives the raw tokens of XML that is already UTF-8, whatever it declares.
type Decoder struct {
	*xml.Decoder
	text []byte
	open []xml.Name
	kept int
}

// The limits of a document. An element in memory takes over a hundred bytes, so it may have
// only freeElements of them and one more for each elementBytes of its text.
const (
	maxElements  = 6 * limits.Links
	freeElements = 500_000
	elementBytes = 32
	maxTagBytes  = 1 << 20
)

// NewDecoder reads text. The offsets of its tokens are those in text.
func NewDecoder(text []byte) *Decoder {
	d := &Decoder{Decoder: xml.NewDecoder(bytes.NewReader(blankForbidden(text))), text: text}
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

var reference = regexp.MustCompile(`&#(x[0-9a-fA-F]{1,6}|[0-9]{1,7});`)

// blankForbidden turns the characters that XML forbids into spaces, byte for byte.
// Planners' tools pass them on from notes and names.
func blankForbidden(text []byte) []byte {
	forbidden := func(r int64) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
	}
	clean := text
	copied := false
	blank := func(from, to int) {
		if !copied {
			clean = bytes.Clone(text)
			copied = true
		}
		copy(clean[from:to], strings.Repeat(" ", to-from))
	}
	for k, b := range text {
		switch {
		case forbidden(int64(b)):
			blank(k, k+1)
		case b == 0xEF && (bytes.HasPrefix(text[k:], []byte("\uFFFE")) || bytes.HasPrefix(text[k:], []byte("\uFFFF"))):
			blank(k, k+3)
		case b == '&':
			const longest = len("&#1114111;")
			window := text[k:min(k+longest, len(text))]
			if at := reference.FindIndex(window); at != nil && at[0] == 0 {
				digits, base := string(window[2:at[1]-1]), 10
				if digits[0] == 'x' {
					digits, base = digits[1:], 16
				}
				if code, _ := strconv.ParseInt(digits, base, 64); forbidden(code) {
					blank(k, k+at[1])
				}
			}
		}
	}
	return clean
}

// Keep counts an element that the caller holds in memory, and fails past the limit.
func (d *Decoder) Keep() error {
	d.kept++
	if most := min(maxElements, freeElements+len(d.text)/elementBytes); d.kept > most {
		return fmt.Errorf("there are more elements than the limit of %d for a file of this size", most)
	}
	return nil
}

// tagLength returns the length of the start or end tag at the head of text, or 0 if there is none.
func tagLength(text []byte) int {
	if len(text) < 2 || text[0] != '<' || text[1] == '!' || text[1] == '?' {
		return 0
	}
	var quote byte
	for k, b := range text[1:] {
		switch {
		case b == '<': // the tag is damaged
			return k + 1
		case quote == 0 && b == '>':
			return k + 2
		case quote == 0 && (b == '"' || b == '\''):
			quote = b
		case b == quote:
			quote = 0
		}
	}
	return len(text)
}

// Token returns the next token, and checks its size and the nesting.
func (d *Decoder) Token() (xml.Token, error) {
	if tagLength(d.text[d.InputOffset():]) > maxTagBytes {
		return nil, fmt.Errorf("a tag is longer than the limit of %d bytes", maxTagBytes)
	}
	token, err := d.RawToken()
	switch element := token.(type) {
	case xml.StartElement:
		d.open = append(d.open, element.Name)
		if len(d.open) > limits.Nesting {
			return nil, fmt.Errorf("the XML is nested deeper than the limit of %d", limits.Nesting)
		}
	case xml.EndElement:
		if len(d.open) == 0 || d.open[len(d.open)-1] != element.Name {
			return nil, &xml.SyntaxError{Msg: fmt.Sprintf("unexpected end element </%.40s>", element.Name.Local)}
		}
		d.open = d.open[:len(d.open)-1]
	}
	if errors.Is(err, io.EOF) && len(d.open) > 0 {
		err = &xml.SyntaxError{Msg: "unexpected EOF"}
	}
	return token, err
}

// Line returns the line that has been reached.
func (d *Decoder) Line() int {
	line, _ := d.InputPos()
	return line
}

// Fault words an error in decoding for a planner, and places it.
func (d *Decoder) Fault(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = fmt.Errorf("the XML is damaged or cut short: %s", syntax.Msg)
	} else if errors.Is(err, io.EOF) {
		err = errors.New("the XML has no elements")
	}
	return &project.Error{Place: fmt.Sprintf("line %d", d.Line()), Err: err}
}

// Root returns the name of the first element, or "" if there is none near the start.
func Root(text []byte) string {
	const headBytes = 1 << 16
	d := NewDecoder(text[:min(len(text), headBytes)])
	for {
		token, err := d.Token()
		if err != nil {
			return ""
		}
		if element, isStart := token.(xml.StartElement); isStart {
			return element.Name.Local
		}
	}
}
