package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

func decodePart(part *zip.File, decode func(*xml.Decoder) error) error {
	if part == nil {
		return errors.New("a part is missing")
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	if err := decode(decoder); err != nil {
		return fmt.Errorf("%s: %w", part.Name, err)
	}
	return nil
}

// eachElement visits the elements of a part. visit reports whether it has read the whole of one.
func eachElement(d *xml.Decoder, visit func(xml.StartElement) (whole bool, err error)) error {
	depth := 0
	for {
		token, err := d.RawToken()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return io.ErrUnexpectedEOF
		case err != nil:
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			whole, err := visit(token)
			if err != nil {
				return err
			}
			if !whole {
				depth++
			}
		case xml.EndElement:
			depth--
		}
	}
}

// content is what a cell or a shared string holds.
type content struct {
	value, formula       string
	text                 string // all its runs, without their phonetic guides
	hasValue, hasFormula bool
}

// decodeContent reads to the end of the element that has just begun.
func decodeContent(d *xml.Decoder) (c content, err error) {
	var value, formula, text strings.Builder
	var into *strings.Builder
	phonetic := false
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return c, io.ErrUnexpectedEOF
		} else if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch name := token.Name.Local; {
			case name == "v":
				into = &value
				c.hasValue = true
			case name == "f":
				into = &formula
				c.hasFormula = true
			case name == "t" && !phonetic:
				into = &text
			case name == "rPh":
				phonetic = true
			}
		case xml.CharData:
			if into != nil {
				into.Write(token)
			}
		case xml.EndElement:
			depth--
			into = nil
			phonetic = phonetic && token.Name.Local != "rPh"
		}
	}
	c.value = value.String()
	c.formula = formula.String()
	c.text = text.String()
	return c, nil
}

var escape = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

// unescaped replaces the form _x000D_, in which a workbook stores what XML cannot hold.
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		char, _ := strconv.Unquote(`"\u` + code[2:6] + `"`) // half of a surrogate pair is dropped
		return char
	})
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// whole returns 0 for an attribute that is missing or no number.
func whole(text string) int {
	if text == "" {
		return 0
	}
	value, _ := strconv.Atoi(strings.TrimSpace(text))
	return value
}
