package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A markup is what a sheet says about its cells besides their values. excelize
// gives this only for a sheet that it holds whole, with every gap filled in.
type markup struct {
	rows   map[int]*rowMarkup // by number
	merges map[point]point    // the last cell of each merged range, by its first
}

type point struct{ column, row int } // counted from 1

type rowMarkup struct {
	group int // its outline level
	cells []cellMarkup
}

type cellMarkup struct {
	column, style      int
	number, uncomputed bool
}

// sheetParts returns the part of the archive that holds each sheet, by the sheet's name.
func sheetParts(archive *zip.Reader) (map[string]*zip.File, error) {
	files := map[string]*zip.File{}
	book := ""
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		files[name] = part
		if strings.HasSuffix(name, "workbook.xml") && book != "xl/workbook.xml" {
			book = name
		}
	}
	var workbook struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var relations struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, file := path.Split(book)
	err := errors.Join(
		decodePart(files[book], func(d *xml.Decoder) error { return d.Decode(&workbook) }),
		decodePart(files[folder+"_rels/"+file+".rels"], func(d *xml.Decoder) error { return d.Decode(&relations) }))
	targets := map[string]string{}
	parts := map[string]*zip.File{}
	for _, r := range relations.All {
		target, absolute := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(r.Target, `\`, "/")), "/")
		if !absolute {
			target = folder + target
		}
		targets[r.ID] = path.Clean(target)
	}
	taken := map[*zip.File]bool{}
	for _, sheet := range workbook.Sheets {
		part := files[targets[sheet.ID]]
		if part != nil && taken[part] {
			return nil, fmt.Errorf("two sheets have the part %s", part.Name)
		}
		taken[part] = true
		parts[sheet.Name] = part
	}
	return parts, err
}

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

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// wholeAttribute returns 0 for an attribute that is missing or no number.
func wholeAttribute(element xml.StartElement, name string) int {
	value, _ := strconv.Atoi(attribute(element, name))
	return value
}

var errRows = errors.New("it has more rows than Excel allows")

func readMarkup(part *zip.File) (markup, error) {
	m := markup{map[int]*rowMarkup{}, map[point]point{}}
	return m, decodePart(part, m.decode)
}

func (m markup) decode(decoder *xml.Decoder) error {
	var at point
	row := &rowMarkup{}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "row":
			at = point{0, max(wholeAttribute(element, "r"), at.row+1)}
			row = &rowMarkup{group: wholeAttribute(element, "outlineLevel")}
			m.rows[at.row] = row
			if len(m.rows) > excelize.TotalRows {
				return errRows
			}
		case "c":
			if len(row.cells) == excelize.MaxColumns {
				return fmt.Errorf("row %d has more cells than Excel allows", at.row)
			}
			at.column++
			if named, ok := pointOf(attribute(element, "r")); ok {
				at.column = named.column
			}
			cell, err := decodeCell(decoder, element)
			if err != nil {
				return err
			}
			cell.column = at.column
			row.cells = append(row.cells, cell)
		case "mergeCell":
			from, to, _ := strings.Cut(attribute(element, "ref"), ":")
			first, okFirst := pointOf(from)
			if last, okLast := pointOf(to); okFirst && okLast {
				m.merges[first] = last
			}
		}
	}
}

func pointOf(name string) (point, bool) {
	column, row, err := excelize.CellNameToCoordinates(name)
	return point{column, row}, err == nil
}

func decodeCell(decoder *xml.Decoder, element xml.StartElement) (cellMarkup, error) {
	var content struct {
		Formula *string `xml:"f"`
		Value   *string `xml:"v"`
	}
	err := decoder.DecodeElement(&content, &element)
	kind := attribute(element, "t")
	noResult := content.Value == nil || *content.Value == "" && kind != "str"
	return cellMarkup{
		style: wholeAttribute(element, "s"), number: kind == "" || kind == "n",
		uncomputed: noResult && content.Formula != nil && !strings.Contains(*content.Formula, `""`), // that one may well give no text
	}, err
}
