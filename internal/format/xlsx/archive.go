package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
)

// openArchive checks the archive against the limits before anything is kept in memory.
func openArchive(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, math.MaxUint32)
		if size > limits.UnzippedBytes { // zip holds each part to its stated size
			return nil, fmt.Errorf("the workbook unzips to more than the limit of %d MB", limits.UnzippedBytes>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return nil, errors.New("this zip archive is not an Excel workbook; unzip it, or save the table as .xlsx or .csv")
	}
	if most := max(limits.UnzippedFreely, limits.UnzipRatio*uint64(len(data))); size > most {
		return nil, fmt.Errorf("the workbook unzips to more than the limit of %d MB for a file of its size; save the table as .csv", most>>20)
	}
	var scan markupScan
	for _, part := range archive.File {
		if !strings.HasSuffix(part.Name, ".xml") && !strings.HasSuffix(part.Name, ".rels") {
			continue
		}
		content, err := part.Open()
		if err == nil {
			scan.begin(part.Name)
			_, err = io.Copy(&scan, content)
		}
		if err != nil {
			return nil, fmt.Errorf("part %s of the workbook: %w", part.Name, err)
		}
	}
	return archive, nil
}

// maxElements bounds the time and the memory of a read, which grow with the
// number of XML elements more than with their size.
const maxElements = 12_000_000

// maxPartElements returns the limit for one part. It is lower for those that are held whole.
func maxPartElements(name string) int {
	const texts, settings = 4_000_000, 1_000_000
	name = path.Base(partName(name))
	switch {
	case name == "sharedstrings.xml":
		return texts
	case path.Ext(name) == ".rels", slices.Contains([]string{"workbook.xml", "styles.xml"}, name):
		return settings
	}
	return maxElements
}

// A markupScan watches XML go by without parsing it.
type markupScan struct {
	last              byte
	depth, elements   int
	inPart, partLimit int
}

func (s *markupScan) begin(part string) {
	*s = markupScan{elements: s.elements, partLimit: maxPartElements(part)}
}

func (s *markupScan) Write(data []byte) (int, error) {
	for _, b := range data {
		previous := s.last
		s.last = b
		switch {
		case previous == '<' && b == '/', previous == '/' && b == '>':
			s.depth--
		case previous == '<' && b != '?' && b != '!':
			s.depth++
			s.elements++
			s.inPart++
		default:
			continue
		}
		if s.depth > limits.Nesting {
			return 0, fmt.Errorf("its XML is nested deeper than the limit of %d", limits.Nesting)
		}
		if s.elements > maxElements {
			return 0, fmt.Errorf("it has more XML elements than the limit of %d; save the table as .csv", maxElements)
		}
		if s.inPart > s.partLimit {
			return 0, fmt.Errorf("it has more XML elements than the limit of %d; save the table as .csv", s.partLimit)
		}
	}
	return len(data), nil
}
