package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func archiveOf(t *testing.T, method uint16, parts map[string]string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func checkFault(t *testing.T, name string, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got %v, want %q", name, err, want)
	}
}

func TestLimitsOfTheArchive(t *testing.T) {
	for _, c := range []struct {
		method     uint16
		part, unit string
		count      int
		want       string
	}{
		{zip.Deflate, "xl/a.bin", " ", limits.UnzippedFreely, ""},
		{zip.Deflate, "xl/a.bin", " ", limits.UnzippedFreely + 1, "unzips to more than the limit of 16 MB for a file of its size"},
		{zip.Store, "xl/a.bin", " ", limits.UnzippedFreely + 1, ""},
		{zip.Store, "xl/styles.xml", "<a/>", 1_000_000, ""},
		{zip.Store, "xl/styles.xml", "<a/>", 1_000_001, "part xl/styles.xml of the workbook: it has more XML elements"},
		{zip.Store, "xl/sharedStrings.xml", "<a/>", 4_000_000, ""},
		{zip.Store, "xl/sharedStrings.xml", "<a/>", 4_000_001, "than the limit of 4000000"},
		{zip.Store, "xl/worksheets/sheet1.xml", "<a/>", 4_000_001, ""},
	} {
		_, err := openArchive(archiveOf(t, c.method, map[string]string{"xl/workbook.xml": "", c.part: strings.Repeat(c.unit, c.count)}))
		checkFault(t, fmt.Sprint(c.count, " in ", c.part), err, c.want)
	}
}

func TestLimitsOfSheets(t *testing.T) {
	const wide = `<row><c r="XFD1" t="str"><v> </v></c></row>`
	const half = limits.Cells / excelize.MaxColumns / 2
	relation := func(id, target string) string { return fmt.Sprintf(`<Relationship Id="%s" Target="%s"/>`, id, target) }
	for _, c := range []struct{ name, first, second, secondPart, want string }{
		{"wide", strings.Repeat(wide, half), strings.Repeat(wide, half), "2", ""},
		{"too wide", strings.Repeat(wide, half), strings.Repeat(wide, half+1), "2", "sheet B, row 611: the workbook has more cells"},
		{"a full row", "<row>" + strings.Repeat("<c/>", excelize.MaxColumns) + "</row>", "", "2", ""},
		{"too long a row", "<row>" + strings.Repeat("<c/>", excelize.MaxColumns+1) + "</row>", "", "2", "row 1 has more cells"},
		{"too many rows", strings.Repeat("<row/>", excelize.TotalRows+1), "", "2", "more rows than Excel allows"},
		{"one part twice", "", "", "1", "two sheets have the part xl/worksheets/sheet1.xml"},
	} {
		_, err := Read(archiveOf(t, zip.Store, map[string]string{
			"_rels/.rels": `<Relationships xmlns="` + packageRelations + `"><Relationship Target="xl/workbook.xml" Type="` +
				excelize.SourceRelationshipOfficeDocument + `"/></Relationships>`,
			"xl/workbook.xml": `<workbook xmlns="` + excelize.NameSpaceSpreadSheet.Value + `" xmlns:r="` + excelize.SourceRelationship.Value +
				`"><sheets><sheet name="A" sheetId="1" r:id="a"/><sheet name="B" sheetId="2" r:id="b"/></sheets></workbook>`,
			"xl/_rels/workbook.xml.rels": `<Relationships xmlns="` + packageRelations + `">` + relation("a", "worksheets/sheet1.xml") +
				relation("b", "worksheets/sheet"+c.secondPart+".xml") + "</Relationships>",
			"xl/worksheets/sheet1.xml": "<worksheet><sheetData>" + c.first + "</sheetData></worksheet>",
			"xl/worksheets/sheet2.xml": "<worksheet><sheetData>" + c.second + "</sheetData></worksheet>",
		}))
		checkFault(t, c.name, err, c.want)
	}
}

const packageRelations = "http://schemas.openxmlformats.org/package/2006/relationships"
