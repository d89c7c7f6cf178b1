package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/limits"
)

// A grid is one sheet as it is decoded. Its rows are kept until the end, where the merged ranges are listed.
type grid struct {
	*book
	rows   []gridRow       // those that hold something
	merges map[point]point // the last cell of each merged range, by its first

	at    point
	row   gridRow // the one that is being read
	count int     // of its elements
}

type point struct{ column, row int } // counted from 1

type gridRow struct {
	number int
	cells  []string
	look   table.Look
}

var errRows = errors.New("it has more rows than Excel allows")

func (g *grid) decode(d *xml.Decoder) error {
	err := eachElement(d, func(element xml.StartElement) (bool, error) {
		switch element.Name.Local {
		case "row":
			return false, g.beginRow(element)
		case "c":
			return true, g.addCell(d, element)
		case "mergeCell":
			from, to, _ := strings.Cut(attribute(element, "ref"), ":")
			first, okFirst := pointOf(from)
			if last, okLast := pointOf(to); okFirst && okLast {
				g.merges[first] = last
			}
		}
		return false, nil
	})
	g.endRow()
	return err
}

func (g *grid) beginRow(element xml.StartElement) error {
	width := len(g.row.cells)
	g.endRow()
	g.at = point{0, max(whole(attribute(element, "r")), g.at.row+1)}
	g.row = gridRow{g.at.row, make([]string, 0, min(width, 64)), table.Look{Group: whole(attribute(element, "outlineLevel"))}}
	g.count = 0
	if g.at.row > excelize.TotalRows {
		return errRows
	}
	return nil
}

func (g *grid) endRow() {
	if len(g.row.cells) > 0 {
		g.rows = append(g.rows, g.row)
	}
}

func (g *grid) addCell(d *xml.Decoder, element xml.StartElement) error {
	g.count++
	g.at.column++
	if name := attribute(element, "r"); name != "" {
		named, ok := pointOf(name)
		if !ok {
			return fmt.Errorf("row %d has a cell %.20q", g.at.row, name)
		}
		g.at.column = named.column
	}
	if max(g.count, g.at.column) > excelize.MaxColumns {
		return fmt.Errorf("row %d has more cells than Excel allows", g.at.row)
	}
	c, err := decodeContent(d)
	if err != nil {
		return err
	}
	style := g.style(whole(attribute(element, "s")))
	text, err := g.textOf(c, attribute(element, "t"), style)
	if err != nil || text == "" {
		return err
	}
	return g.set(g.at.column-1, text, style)
}

// textOf returns what a cell of a kind means.
func (g *grid) textOf(c content, kind string, style cellStyle) (string, error) {
	noResult := c.text == "" && (!c.hasValue || c.value == "" && kind != "str")
	switch {
	case noResult && c.hasFormula && !strings.Contains(c.formula, `""`): // that one may well give no text
		return "#formula never computed: save it in Excel", nil // a column that needs it reports the cause
	case kind == "s" && c.value != "":
		k, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || k < 0 || k >= len(g.texts) {
			return "", fmt.Errorf("row %d refers to the text %.20q, which is missing", g.at.row, c.value)
		}
		return g.texts[k], nil
	case kind == "inlineStr":
		return cmp.Or(unescaped(c.text), c.value), nil
	case kind == "" || kind == "n":
		if value, err := strconv.ParseFloat(c.value, 64); err == nil {
			return style.text(value, g.from1904), nil
		}
	}
	return c.value, nil
}

func (g *grid) set(k int, text string, style cellStyle) error {
	r := &g.row
	added := max(0, k+1-len(r.cells))
	g.cells += added
	if g.cells > limits.Cells {
		return errCells
	}
	r.cells = append(r.cells, make([]string, added)...)
	r.cells[k] = text
	if day, midnight := strings.CutSuffix(text, "T00:00"); midnight && style.clock {
		r.cells[k] = day
		r.look.Midnights = append(r.look.Midnights, k)
	}
	if style.indent > 0 {
		if r.look.Indents == nil {
			r.look.Indents = map[int]int{}
		}
		r.look.Indents[k] = style.indent
	}
	return nil
}

// pointOf reads the name of a cell, such as B7 or $B$7.
func pointOf(name string) (p point, ok bool) {
	for k, char := range []byte(name) {
		letter := char &^ ' ' // in upper case
		switch {
		case char == '$':
		case letter >= 'A' && letter <= 'Z' && p.column <= excelize.MaxColumns:
			p.column = 26*p.column + int(letter-'A') + 1
		default:
			p.row = whole(name[k:])
			return p, p.column > 0 && p.column <= excelize.MaxColumns && p.row > 0
		}
	}
	return p, false
}
