package console

import "strings"

// A Column describes one column of a table.
type Column struct {
	Title string
	Right bool // align to the right, as for numbers
	Width int  // the least width
	Limit int  // if positive, longer cells are cut
}

// Table lays out rows under their titles. A column whose cells are all empty is
// left out. Every cell is cleaned.
func Table(columns []Column, rows [][]string) string {
	var kept []Column
	cells := make([][]string, len(rows))
	for k, column := range columns {
		widest := 0
		for _, row := range rows {
			widest = max(widest, Width(column.fit(row[k])))
		}
		if widest == 0 {
			continue
		}
		column.Width = max(column.Width, Width(column.Title), widest)
		kept = append(kept, column)
		for i, row := range rows {
			cells[i] = append(cells[i], row[k])
		}
	}
	var table strings.Builder
	table.WriteString(Header(kept))
	for _, row := range cells {
		table.WriteString(Row(kept, row))
	}
	return table.String()
}

// Header returns the line of titles.
func Header(columns []Column) string {
	titles := make([]string, len(columns))
	for k, column := range columns {
		titles[k] = column.Title
	}
	return Row(columns, titles)
}

// Row returns one line of a table whose widths are already known.
func Row(columns []Column, cells []string) string {
	padded := make([]string, len(cells))
	for k, cell := range cells {
		cell = columns[k].fit(cell)
		padding := strings.Repeat(" ", max(0, max(columns[k].Width, Width(columns[k].Title))-Width(cell)))
		padded[k] = cell + padding
		if columns[k].Right {
			padded[k] = padding + cell
		}
	}
	return strings.TrimRight(strings.Join(padded, "  "), " ") + "\n"
}

func (c Column) fit(cell string) string {
	if c.Limit > 0 {
		return Cut(Clean(cell), c.Limit)
	}
	return Clean(cell)
}
