package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"path"
	"strconv"
	"strings"
)

// A book is what the sheets of a workbook share.
type book struct {
	sheets   []sheetPart
	texts    []string    // the shared strings
	styles   []cellStyle // by the number that a cell gives
	from1904 bool
	cells    int // in the sheets so far

	earlier   bool // for ReadAsEarlier
	redefines bool // some cell style has a built-in format that the file defines otherwise
}

type sheetPart struct {
	name   string
	hidden bool
	file   *zip.File // nil if it is missing
}

type cellStyle struct {
	numberFormat
	indent int
}

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func openBook(archive *zip.Reader, earlier bool) (*book, error) {
	files := map[string]*zip.File{}
	root := ""
	for _, part := range archive.File {
		name := partName(part.Name)
		files[name] = part
		if strings.HasSuffix(name, "workbook.xml") && root != "xl/workbook.xml" {
			root = name
		}
	}
	related, err := relatedParts(files, root)
	if err != nil {
		return nil, err
	}
	b := &book{earlier: earlier}
	if err := b.listSheets(files[root], related); err != nil {
		return nil, err
	}
	if part := related["sharedstrings"]; part != nil {
		err = decodePart(part, b.decodeTexts)
	}
	if part := related["styles"]; part != nil {
		err = cmp.Or(err, decodePart(part, b.decodeStyles))
	}
	return b, err
}

// relatedParts returns the parts of a workbook by the id of their relationship, and the shared
// strings and the styles also by those names.
func relatedParts(files map[string]*zip.File, root string) (map[string]*zip.File, error) {
	var relations struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, file := path.Split(root)
	err := decodePart(files[folder+"_rels/"+file+".rels"], func(d *xml.Decoder) error { return d.Decode(&relations) })
	parts := map[string]*zip.File{"sharedstrings": files[folder+"sharedstrings.xml"], "styles": files[folder+"styles.xml"]}
	for _, r := range relations.All {
		target, absolute := strings.CutPrefix(partName(r.Target), "/")
		if !absolute {
			target = folder + target
		}
		parts[r.ID] = files[path.Clean(target)]
		if kind := strings.ToLower(path.Base(r.Type)); kind == "sharedstrings" || kind == "styles" {
			parts[kind] = cmp.Or(parts[kind], parts[r.ID])
		}
	}
	return parts, err
}

func (b *book) listSheets(root *zip.File, related map[string]*zip.File) error {
	var workbook struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			ID    string `xml:"id,attr"`
			State string `xml:"state,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := decodePart(root, func(d *xml.Decoder) error { return d.Decode(&workbook) }); err != nil {
		return err
	}
	b.from1904, _ = strconv.ParseBool(workbook.Properties.From1904) // it is false unless stated
	taken := map[*zip.File]bool{}
	for _, sheet := range workbook.Sheets {
		part := related[sheet.ID]
		if part != nil && taken[part] {
			return fmt.Errorf("two sheets have the part %s", part.Name)
		}
		taken[part] = true
		b.sheets = append(b.sheets, sheetPart{sheet.Name, sheet.State != "" && sheet.State != "visible", part})
	}
	return nil
}

func (b *book) decodeTexts(d *xml.Decoder) error {
	return eachElement(d, func(element xml.StartElement) (whole bool, err error) {
		if element.Name.Local != "si" {
			return false, nil
		}
		content, err := decodeContent(d)
		b.texts = append(b.texts, unescaped(content.text))
		return true, err
	})
}

// decodeStyles reads the style of each cell. A format that the file defines comes before a built-in one with its id.
func (b *book) decodeStyles(d *xml.Decoder) error {
	var styles struct {
		Formats []struct {
			ID   string `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format    string `xml:"numFmtId,attr"`
			Alignment struct {
				Indent string `xml:"indent,attr"`
			} `xml:"alignment"`
		} `xml:"cellXfs>xf"`
	}
	if err := d.Decode(&styles); err != nil {
		return err
	}
	defined := map[int]numberFormat{}
	for _, f := range styles.Formats {
		defined[whole(f.ID)] = parseFormat(f.Code)
	}
	for _, c := range styles.Cells {
		const lastBuiltIn = 81
		id := whole(c.Format)
		builtIn := parseFormat(builtInCode(id))
		format, found := defined[id]
		if !found || b.earlier && id <= lastBuiltIn {
			format = builtIn
		}
		b.redefines = b.redefines || id <= lastBuiltIn && format != builtIn
		b.styles = append(b.styles, cellStyle{format, whole(c.Alignment.Indent)})
	}
	return nil
}

// style returns a style by its number. One that is not defined says nothing.
func (b *book) style(number int) cellStyle {
	if number < 0 || number >= len(b.styles) {
		return cellStyle{}
	}
	return b.styles[number]
}
