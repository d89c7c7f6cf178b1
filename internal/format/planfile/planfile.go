// Package planfile knows the formats in which a plan can be written.
package planfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/mspdi"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/format/xer"
	"github.com/anchorplan/anchorplan/internal/format/xlsx"
	"github.com/anchorplan/anchorplan/internal/report"
	"github.com/anchorplan/anchorplan/project"
)

// A Writer writes a plan for p, the project as read. The warnings say what it had to
// change in a planner's own file.
type Writer func(w io.Writer, p *project.Project, plan *project.Plan) ([]project.Warning, error)

// anew makes a Writer of a format that is always written from nothing.
func anew(write func(io.Writer, *project.Project, *project.Plan) error) Writer {
	return func(w io.Writer, p *project.Project, plan *project.Plan) ([]project.Warning, error) {
		return nil, write(w, p, plan)
	}
}

func writers(page report.Options) map[string]Writer {
	return map[string]Writer{
		"json": anew(writeJSON),
		"csv":  anew(table.WriteCSV),
		"xlsx": anew(func(w io.Writer, p *project.Project, plan *project.Plan) error {
			return xlsx.Write(w, p, plan, page.Runs)
		}),
		"xml":  mspdi.Write,
		"xer":  xer.Write,
		"html": anew(page.WriteHTML),
		"svg":  anew(report.WriteSVG),
	}
}

// Formats returns the formats in order. Each is named by its extension, without the dot.
func Formats() []string { return slices.Sorted(maps.Keys(writers(report.Options{}))) }

// Name returns the format that an extension stands for, in any case and with or without its
// dot. The empty string stands for JSON.
func Name(extension string) string {
	return strings.ToLower(strings.TrimPrefix(cmp.Or(extension, "json"), "."))
}

// WriterFor returns the writer for an extension. page steers the report, and the odds in a workbook.
func WriterFor(format string, page report.Options) (Writer, error) {
	write := writers(page)[Name(format)]
	if write == nil {
		return nil, fmt.Errorf("a plan cannot be written as %q; the formats are %s", format, strings.Join(Formats(), ", "))
	}
	return write, nil
}

// Check reports why no plan for p can be written in a format, so that no solve is spent on it.
func Check(format string, p *project.Project) error {
	if Name(format) == "xer" {
		return xer.CheckOriginal(p)
	}
	return nil
}

func writeJSON(w io.Writer, _ *project.Project, plan *project.Plan) error {
	return json.NewEncoder(w).Encode(plan)
}
