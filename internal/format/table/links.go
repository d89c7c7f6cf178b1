package table

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A linkParser reads lists of links.
type linkParser struct {
	ids idIndex
	*Notation
	calendars *calendarSet
	solved    bool // the lags may name calendars that nothing defines
}

// namedLinkType reads a code, or the words of one as in "Finish to Start".
func namedLinkType(text string) project.LinkType {
	return linkType(strings.NewReplacer("finish", "f", "start", "s", "end", "f", "to", "").Replace(Key(strings.TrimPrefix(text, "PR_"))))
}

// splitLinks cuts a list at semicolons, commas and line ends, but not within
// quotation marks or at the decimal comma of a lag.
func (t linkParser) splitLinks(text string) (items []string, err error) {
	if _, known := t.ids.find(text); known {
		return []string{text}, nil
	}
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	start := 0
	quoted := false
	for at, r := range text + ";" {
		quoted = quoted != (r == '"') && at < len(text)
		if quoted || !strings.ContainsRune(";,|\n", r) {
			continue
		}
		if r == ',' {
			decimal, err := t.isDecimalComma(trim(text[start:at]), text[at+1:])
			if err != nil {
				return nil, err
			} else if decimal {
				continue
			}
		}
		if item := trim(text[start:at]); item != "" {
			items = append(items, item)
		}
		start = at + 1
	}
	return items, nil
}

// isDecimalComma tells 4SS+1,5d from 4SS+1,5SS.
func (t linkParser) isDecimalComma(before, after string) (bool, error) {
	head := strings.TrimRight(before, "0123456789")
	if sign := trim(head); head == before || t.ids.has(before) || !strings.HasSuffix(sign, "+") && !strings.HasSuffix(sign, "-") {
		return false, nil
	}
	if end := strings.IndexAny(after, ";,|\n"); end >= 0 {
		after = after[:end]
	}
	terms, isSpan := worktime.SplitSpan(strings.TrimSuffix(after, "%"))
	switch {
	case !isSpan || !unicode.IsDigit(rune(after[0])):
		return false, nil
	case terms[0].Unit != 0 || !t.ids.has(trim(after)):
		return true, nil
	case t.decimalComma:
		return false, fmt.Errorf("in %s,%s the comma could be a decimal mark or part two links; give the lag a unit", before, after)
	}
	return false, nil
}

// parseLinks reads one link into row k, or several with spaces between them.
func (t linkParser) parseLinks(item string, k int) ([]draft.Link, error) {
	if l, ok := t.parseLink(item, k); ok {
		return []draft.Link{l}, nil
	}
	var links []draft.Link
	for word := range strings.FieldsSeq(item) {
		l, ok := t.parseLink(word, k)
		if !ok && t.ids.loose[looseID(item)] == ambiguous {
			return nil, fmt.Errorf("several tasks are called %.60q; give the id", item)
		} else if !ok {
			return nil, fmt.Errorf("unknown task in %.60q; a link is an id, or like 4SS+2d", item)
		}
		links = append(links, l)
	}
	return links, nil
}

// parseLink takes the longest id at the head of item after which a type and a
// lag can follow. 1FS2 names both ends.
func (t linkParser) parseLink(item string, k int) (draft.Link, bool) {
	const longestTail = 120
	if end := strings.LastIndex(item, `"`); end > 0 && item[0] == '"' && !t.ids.has(item) {
		from, known := t.ids.find(strings.ReplaceAll(item[1:end], `""`, `"`))
		l, ok := t.parseTail(item[end+1:])
		l.From, l.To = from, k
		return l, known && ok
	}
	for end := min(len(item), t.ids.longest+4); end > max(0, len(item)-longestTail); end-- {
		if from, known := t.ids.find(trim(item[:end])); known {
			if l, ok := t.parseTail(item[end:]); ok {
				l.From, l.To = from, k
				return l, true
			}
		}
	}
	if l, ok := t.parseTypeFirst(item); ok {
		l.To = k
		return l, true
	}
	for at := 1; at+2 < len(item) && len(item) < longestTail; at++ {
		from, knownFrom := t.ids.dotless[strings.ReplaceAll(item[:at], ".", "")]
		to, knownTo := t.ids.dotless[strings.ReplaceAll(item[at+2:], ".", "")]
		if kind := linkType(item[at : at+2]); kind != "" && knownFrom && knownTo && min(from, to) != ambiguous && (from == k || to == k) {
			return draft.Link{From: from, To: to, Type: kind}, true
		}
	}
	return draft.Link{}, false
}

// parseTypeFirst reads ProTrack's FS2+1d, which has the id in the middle.
func (t linkParser) parseTypeFirst(item string) (draft.Link, bool) {
	if len(item) < 3 || linkType(item[:2]) == "" {
		return draft.Link{}, false
	}
	lag := strings.TrimLeft(item[2:], "0123456789")
	from, known := t.ids.exact[item[2:len(item)-len(lag)]]
	l, ok := t.parseTail(item[:2] + lag)
	l.From = from
	return l, known && ok
}

// fromGanttProject rewrites -SS as SS, and -FS=P2D or -FS>P2D as FS+2d.
func fromGanttProject(tail string) string {
	if len(tail) < 3 || tail[0] != '-' || linkType(tail[1:3]) == "" {
		return tail
	}
	days, hasLag := strings.CutPrefix(strings.TrimLeft(tail[3:], "=>"), "P")
	if hasLag && !strings.HasPrefix(days, "-") {
		days = "+" + days
	}
	return tail[1:3] + days
}

// parseTail reads what follows an id: nothing, SS, SS+2d, +2d, (SS+2), ": SS 2"
// or -SS=P2D. After a lag, @kiln names the calendar that it counts on.
func (t linkParser) parseTail(tail string) (l draft.Link, ok bool) {
	if tail == "" {
		return l, true
	}
	tail, calendar, named := strings.Cut(tail, "@")
	if named {
		var err error
		l.Calendar, err = t.calendars.named(trim(calendar), t.solved)
		if err != nil {
			return l, false
		}
	}
	tail = fromGanttProject(strings.Trim(tidy(tail), " :()\u00a0"))
	if len(tail) >= 2 && linkType(tail[:2]) != "" {
		l.Type = linkType(tail[:2])
		tail = tail[2:]
	}
	if tail == "" {
		return l, l.Type != ""
	}
	signed := strings.IndexAny(trim(tail), "+-") == 0
	if l.Type == "" && (!signed || tail[0] == '-' && isAmount(tail) && !strings.HasSuffix(tail, "%")) || !signed && tail[0] != ' ' {
		return l, false // A-1 is more likely a mistyped id than a lag
	}
	lag, err := t.span(trim(tail), 0)
	l.Lag = lag
	return l, err == nil
}
