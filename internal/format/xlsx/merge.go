package xlsx

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/table"
)

// A merger gives the value of a merged range to each of its rows.
type merger struct {
	merges map[point]point
	open   map[int]mergedCell // by column, from 0
}

type mergedCell struct {
	text    string
	lastRow int
}

// spread fills in a row, and returns the columns that go on from the row above.
// Across columns it spreads only numbers and dates, since wide text is a title.
func (m merger) spread(number int, cells []string) (filled []string, continued []int) {
	set := func(k int, text string) {
		cells = append(cells, make([]string, max(0, k+1-len(cells)))...)
		cells[k] = text
	}
	for k, cell := range m.open {
		if cell.lastRow < number {
			delete(m.open, k)
			continue
		}
		set(k, cell.text)
		continued = append(continued, k)
	}
	for k := 0; k < len(cells) && len(m.merges) > 0; k++ {
		last, merged := m.merges[point{k + 1, number}]
		if !merged || cells[k] == "" {
			continue
		}
		cell := mergedCell{cells[k], last.row}
		m.open[k] = cell
		for table.IsValue(cell.text) && k+1 < last.column {
			k++
			set(k, cell.text)
			m.open[k] = cell
		}
	}
	slices.Sort(continued)
	return cells, continued
}
