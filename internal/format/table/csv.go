package table

import "strings"

// ParseCSV splits text into a sheet. The delimiter is the one of comma,
// semicolon, tab and bar that gives the best header; columns is as for Read.
func ParseCSV(text string, columns map[string]string) (*Sheet, error) {
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	best, bestScore := byte(','), -1
	for _, delimiter := range []byte(",;\t|") {
		head, _ := split(text[:min(len(text), 1<<18)], delimiter, headerRows) // a fault shows again below
		h := findHeader(head, columns)
		if score := h.score()*maxColumns + len(h.columns); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return split(text, best, maxRows+1)
}

// split reads up to the given number of rows. Each is numbered by its first line.
func split(text string, delimiter byte, rows int) (*Sheet, error) {
	s := &Sheet{delimiter: delimiter}
	var cells []string
	for line, first := 1, 1; text != "" && len(s.rows) < rows; {
		cell, length, closed := nextCell(text, delimiter)
		if !closed {
			return s, s.errorf(line, "a quotation mark is never closed")
		}
		if rest, guarded := strings.CutPrefix(cell, "'"); guarded && looksLikeFormula(rest) {
			cell = rest
		}
		cells = append(cells, cell)
		if len(cells) > maxColumns {
			return s, s.errorf(first, "there are more columns than the limit of %d", maxColumns)
		}
		endsRow := length == len(text) || text[length] == '\n'
		length = min(length+1, len(text))
		line += strings.Count(text[:length], "\n")
		text = text[length:]
		if !endsRow && text == "" {
			cells = append(cells, "")
			endsRow = true
		}
		if endsRow {
			count := len(s.rows)
			if err := s.Add(first, cells, Look{}); err != nil {
				return s, err
			}
			cells = cells[:0]
			first = line
			if len(s.rows) > count {
				cells = make([]string, 0, len(s.rows[count].cells))
			}
		}
	}
	return s, nil
}

// nextCell returns the cell at the head of text and the bytes it takes. A
// quotation mark that does not enclose a whole cell, as in 6" valve, is text.
func nextCell(text string, delimiter byte) (cell string, length int, closed bool) {
	if body, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); quoted {
		for at := 0; ; at += 2 {
			next := strings.IndexByte(body[at:], '"')
			if next < 0 {
				return "", 0, false
			}
			at += next
			if strings.HasPrefix(body[at+1:], `"`) {
				continue
			}
			if rest := strings.TrimLeft(body[at+1:], " \r"); rest == "" || rest[0] == delimiter || rest[0] == '\n' {
				return strings.ReplaceAll(strings.ReplaceAll(body[:at], `""`, `"`), "\r\n", "\n"), len(text) - len(rest), true
			}
			break
		}
	}
	for length < len(text) && text[length] != delimiter && text[length] != '\n' {
		length++
	}
	return strings.TrimSuffix(text[:length], "\r"), length, true
}
