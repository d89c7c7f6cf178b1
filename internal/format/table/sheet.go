package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// The limits of one sheet.
const (
	maxColumns = 16_384
	maxRows    = draft.MaxRows + limits.Resources
)

// A Sheet is a grid of text without its empty rows.
type Sheet struct {
	// Name is empty for a text file.
	Name string
	// Hidden marks a sheet whose rows were not read.
	Hidden bool
	// Revised says that revision 2 of the readers may have given some cell another text.
	Revised bool

	delimiter byte // 0 in a workbook
	rows      []row
	cells     int
}

// A Look is what a workbook shows of a row besides its text. Columns count from 0.
type Look struct {
	Group     int         // the depth of the row groups that it lies in
	Indents   map[int]int // by column
	Continued []int       // the columns whose cell is merged with the one above
	Midnights []int       // those whose date is shown with the clock time 00:00, which their text leaves out
}

type row struct {
	number int
	cells  []string
	Look
	more []row // further rows of the same task, each with other links or resources
}

// Add appends a row, unless it is empty or the sheet is too large.
func (s *Sheet) Add(number int, cells []string, look Look) error {
	if !slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" }) {
		return nil
	}
	s.rows = append(s.rows, row{number: number, cells: cells, Look: look})
	s.cells += len(cells)
	switch {
	case len(s.rows) > maxRows:
		return s.errorf(number, "there are more tasks than the limit of %d", limits.Tasks)
	case s.cells > limits.Cells:
		return s.errorf(number, "there are more cells than the limit of %d", limits.Cells)
	}
	return nil
}

func (s *Sheet) place(number int) string {
	if s.Name == "" {
		return fmt.Sprintf("row %d", number)
	}
	return fmt.Sprintf("sheet %s, row %d", s.Name, number)
}

func (s *Sheet) errorf(number int, format string, args ...any) error {
	return &project.Error{Place: s.place(number), Err: fmt.Errorf(format, args...)}
}

// raw returns a cell as written. A column outside the row is empty.
func (r row) raw(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// text returns a cell without padding.
func (r row) text(column int) string { return trim(r.raw(column)) }

// value is like text, but empty for the marks that people put in an empty cell.
func (r row) value(column int) string {
	text := r.text(column)
	blanks := []string{"-", "--", "–", "—", "na", "n/a", "nv", "nc", "nod", "nan", "none", "null"}
	if len(text) <= 4 && slices.Contains(blanks, strings.ToLower(text)) {
		return ""
	}
	return text
}

// filled counts the cells that hold something.
func (r row) filled() (count int) {
	for k := range r.cells {
		if r.text(k) != "" {
			count++
		}
	}
	return count
}

// all returns the row and those that continue it.
func (r row) all() []row { return append([]row{r}, r.more...) }

// IsValue reports whether a cell of a workbook holds a number, a length of time or a date.
func IsValue(text string) bool {
	_, isSpan := splitSpan(text)
	_, _, notDate := worktime.ParseMoment(text)
	return isSpan || notDate == nil || isAmount(text)
}

func trim(text string) string {
	plain := func(char byte) bool { return char > ' ' && char < utf8.RuneSelf }
	if text == "" || plain(text[0]) && plain(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\x1a' })
}

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.ContainsRune("=+-@\t\r\n", rune(text[0]))
}
