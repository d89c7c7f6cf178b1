package anchorplan

import (
	"bytes"
	"errors"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/mspdi"
)

const compoundSignature = "\xd0\xcf\x11\xe0" // .mpp, .xls and encrypted .xlsx

const (
	saveAsTable = "save it as .xlsx or .csv"
	saveAsXML   = "in MS Project choose File > Save As and the type XML Format (*.xml)"
)

var (
	// The first line of RCPSP/max has the counts of tasks and resources, and the second has lags in brackets.
	maxLagHead = regexp.MustCompile(`^\s*\d+([ \t]+\d+){1,3}\s*\n\s*0([ \t]+\d+)+[ \t]+\[\s*-?\d`)
	// GanttProject's root has a lower-case name, and holds the state of its window.
	ganttProjectHead = regexp.MustCompile(`(?s)^[^<]*(<[?!][^>]*>\s*)*<project\s.*(view-date=|<taskproperties|<view )`)
	flatSheetHead    = regexp.MustCompile(`(?s)^[^<]*<.*<office:document\s.*opendocument`)
)

// refuseClosedFormat says what to do with a file of a format that we know but do not read. The
// content decides, and the name only where the content leaves a doubt.
func refuseClosedFormat(name string, data []byte) error {
	if reason := closedFormat(strings.ToLower(filepath.Ext(name)), data); reason != "" {
		return errors.New(reason)
	}
	return nil
}

func closedFormat(extension string, data []byte) string {
	const headBytes = 4096
	head := data[:min(len(data), headBytes)]
	begins := func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }
	switch {
	case begins(zipSignature):
		return closedArchive(extension, data)
	case begins(compoundSignature):
		return closedCompound(extension, data)
	case begins("MPX,"), begins("MPX;"):
		return "this is an MS Project .mpx file, which is not read; open it in MS Project and save it as XML (*.xml)"
	case mspdi.IsBarePod(data):
		return "this looks like a .pod file of OpenProj or ProjectLibre, but lacks the MS Project XML that is read from one; " +
			"in ProjectLibre, save it again or as XML (*.xml)"
	case ganttProjectHead.Match(head):
		return "this is a GanttProject .gan file, which is not read; " +
			"in GanttProject, export it as a Microsoft Project file (MSPDI XML) or as CSV"
	case flatSheetHead.Match(head):
		return "this is a flat OpenDocument file (.fods), which is not read; " + saveAsTable
	case maxLagHead.Match(head):
		return "this is an RCPSP/max instance (.sch), which is not read: its maximum time lags form cycles, and a project's links must not"
	case extension == ".mpp" && !bytes.Contains(head, []byte("<Project")):
		return "this is named like an MS Project .mpp file, which is not read; to export it, " + saveAsXML
	}
	return ""
}

// closedArchive looks for the names of parts, and OpenDocument's media type, which a zip file holds as plain text.
func closedArchive(extension string, data []byte) string {
	has := func(text string) bool { return bytes.Contains(data, []byte(text)) }
	switch {
	case has("xl/workbook.xml"):
		return ""
	case has("application/vnd.oasis.opendocument.spreadsheet"), extension == ".ods":
		return "this is an OpenDocument .ods spreadsheet, which is not read; " + saveAsTable
	case has("xl/workbook.bin"), extension == ".xlsb":
		return "this is a binary Excel .xlsb workbook, which is not read; " + saveAsTable
	case has("Index/Document.iwa"), extension == ".numbers":
		return "this looks like an Apple .numbers spreadsheet, which is not read; " + saveAsTable
	}
	return ""
}

// closedCompound looks for the names of streams, which the directory lists in UTF-16. A project may embed a workbook.
func closedCompound(extension string, data []byte) string {
	hasStream := func(name string) bool {
		return bytes.Contains(data, []byte(strings.Join(strings.Split(name, ""), "\x00")))
	}
	isProject := bytes.Contains(data, []byte("MSProject.MP")) || hasStream("TBkndTask")
	switch {
	case isProject:
	case hasStream("EncryptedPackage"):
		return "the workbook is encrypted; in Excel, save a copy without a password"
	case hasStream("WordDocument"):
		return "this is a Word .doc file, which is not read; copy its table of tasks into a spreadsheet, and " + saveAsTable
	case hasStream("Workbook"), hasStream("Book\x00"), extension == ".xls":
		return "this is an Excel 97-2003 .xls file, which is not read; in Excel, " + saveAsTable
	}
	return "this looks like an MS Project .mpp file, which is not read; to export it, " + saveAsXML
}
