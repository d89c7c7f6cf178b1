package table

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Notation reads numbers and lengths of time as one file writes them.
type Notation struct {
	Lengths worktime.Lengths
	// Bare is the unit of a number that states none. If 0, times have no known
	// unit: such a number counts as minutes, and one with a unit is refused.
	Bare worktime.Unit

	decimalPoint, decimalComma bool          // which marks the file is seen to use
	coarsest                   worktime.Unit // of the units read so far
}

// couldGroup reports whether the one mark in a number might separate thousands.
func couldGroup(number, mark string) bool {
	whole, fraction, _ := strings.Cut(number, mark)
	return len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
}

// observe learns the decimal mark from a cell that holds one number.
func (n *Notation) observe(cell string) {
	number := strings.TrimRightFunc(cell, func(r rune) bool { return !unicode.IsDigit(r) })
	if strings.Trim(number, "0123456789.,") == "" && strings.Count(number, ".")+strings.Count(number, ",") == 1 {
		n.decimalPoint = n.decimalPoint || strings.Contains(number, ".") && !couldGroup(number, ".")
		n.decimalComma = n.decimalComma || strings.Contains(number, ",") && !couldGroup(number, ",")
	}
}

func (n *Notation) number(text string) (project.Decimal, error) {
	point, comma := strings.LastIndex(text, "."), strings.LastIndex(text, ",")
	switch {
	case comma >= 0 && point == comma+4, comma >= 0 && couldGroup(text, ",") && n.decimalPoint && !n.decimalComma:
		text = strings.ReplaceAll(text, ",", "")
	case point >= 0 && comma == point+4:
		text = strings.ReplaceAll(text, ".", "")
	case comma >= 0 && couldGroup(text, ",") && n.decimalComma == n.decimalPoint,
		point >= 0 && couldGroup(text, ".") && n.decimalComma && !n.decimalPoint:
		return 0, fmt.Errorf("%s could have a decimal mark or a thousands mark; write %s or %s0", text,
			strings.NewReplacer(",", "", ".", "").Replace(text), text)
	}
	return draft.ParseNumber(text)
}

// tidy replaces the signs that word processors and input methods put in, and joins groups of digits.
func tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || r == ' ' || r == '\'' }) {
		return text
	}
	runes := []rune(text)
	digits := func(from, count int) bool {
		return from >= 0 && from+count <= len(runes) && strings.Trim(string(runes[from:from+count]), "0123456789") == ""
	}
	var tidied strings.Builder
	for k, r := range runes {
		switch {
		case (unicode.IsSpace(r) || r == '\'' || r == '’') && digits(k-1, 1) && digits(k+1, 3) && !digits(k+4, 1):
		case r >= '！' && r <= '～': // full-width forms
			tidied.WriteRune(r - '！' + '!')
		case r == '−' || r == '–':
			tidied.WriteByte('-')
		default:
			tidied.WriteRune(r)
		}
	}
	return tidied.String()
}

// withoutPool cuts the "#8" from ProTrack's "4,00 #8", which is 4 of the 8 there are.
func withoutPool(text string) string {
	amount, _, _ := strings.Cut(text, " #")
	return amount
}

// amount reads a demand or a capacity: 2, 0,5 or 200%.
func (n *Notation) amount(text string) (project.Decimal, error) {
	number, percent := strings.CutSuffix(tidy(withoutPool(text)), "%")
	value, err := n.number(trim(number))
	if percent {
		value /= 100
	}
	if err == nil && value < 0 {
		err = fmt.Errorf("%s is negative", text)
	}
	return value, err
}

// isAmount reports whether text is a number in some notation.
func isAmount(text string) bool {
	number := trim(strings.TrimSuffix(tidy(text), "%"))
	_, err := draft.ParseNumber(number)
	return err == nil || strings.Count(number, ".") == 1 && strings.Count(number, ",") == 1 && strings.Trim(number, "0123456789.,") == ""
}

// span reads a signed length of time or a percentage. A bare number is in unit,
// or if that is 0 in n.Bare.
func (n *Notation) span(text string, unit worktime.Unit) (draft.Span, error) {
	body, negative := strings.CutPrefix(tidy(text), "-")
	s, err := n.unsignedSpan(trim(strings.TrimPrefix(body, "+")), cmp.Or(unit, n.Bare))
	if negative {
		s.Amount = -s.Amount
	}
	return s, err
}

func (n *Notation) unsignedSpan(text string, bare worktime.Unit) (s draft.Span, err error) {
	if number, percent := strings.CutSuffix(text, "%"); percent {
		number, s.Elapsed = strings.CutSuffix(trim(number), "e")
		s.Percent = true
		s.Amount, err = n.number(trim(number))
		return s, err
	}
	terms, ok := splitSpan(text)
	if !ok {
		return s, fmt.Errorf("%.40q is not a length of time such as 5, 2.5 days or 2d4h", text)
	}
	for _, term := range terms {
		value, err := n.number(term.Number)
		if err != nil {
			return s, err
		}
		unit := cmp.Or(term.Unit, bare)
		if n.Bare == 0 && unit != 0 {
			return s, fmt.Errorf("%.40q cannot be converted to the project's unit; give a plain number", text)
		}
		if term.Elapsed != terms[0].Elapsed {
			return s, fmt.Errorf("%.40q mixes elapsed and working time", text)
		}
		minutes := max(n.Lengths.Of(unit), 1)
		s.Elapsed = term.Elapsed
		if s.Elapsed {
			minutes = unit.Elapsed()
		}
		if value > limits.Number*project.One {
			return s, fmt.Errorf("%.40s is too large: the limit is %d", text, limits.Number)
		}
		s.Amount = draft.Add(s.Amount, draft.Scale(value, minutes, 1))
		if value != 0 {
			n.coarsest = max(n.coarsest, unit)
		}
	}
	return s, nil
}

// splitSpan adds to worktime.SplitSpan the forms 1.5E+01, 4:30, PT4H30M, e2d and ~0.
func splitSpan(text string) ([]worktime.Term, bool) {
	text = strings.TrimPrefix(text, "~")
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+") {
		return nil, false
	}
	if _, err := draft.ParseNumber(text); err == nil {
		return []worktime.Term{{Number: text}}, true
	}
	if strings.Count(text, ":") == 2 {
		text = strings.TrimSuffix(text, ":00")
	}
	if hours, minutes, found := strings.Cut(text, ":"); found && len(minutes) == 2 {
		text = hours + "h" + minutes + "m"
	}
	if clock, found := strings.CutPrefix(text, "PT"); found {
		text = strings.Replace(clock, "M0S", "M", 1)
	}
	if len(text) > 2 && text[0] == 'e' && unicode.IsDigit(rune(text[1])) { // Smartsheet's e2d
		terms, ok := worktime.SplitSpan(text[1:])
		for k := range terms {
			terms[k].Elapsed = true
		}
		return terms, ok && terms[0].Unit != 0
	}
	return worktime.SplitSpan(text)
}

// threePoint splits an estimate such as (3, 6, 9) into its values.
func threePoint(text string) (best, likely, worst string, ok bool) {
	if !strings.HasPrefix(text, "(") && strings.Count(text, "/") != 2 {
		return "", "", "", false
	}
	separator := ","
	if at := strings.IndexAny(text, ";/"); at >= 0 {
		separator = text[at : at+1]
	}
	parts := strings.Split(strings.Trim(text, "()"), separator)
	if len(parts) != 3 {
		return "", "", "", false
	}
	return trim(parts[0]), trim(parts[1]), trim(parts[2]), true
}

func parseYesNo(text string) (bool, error) {
	switch key := Key(text); {
	case yesWords.has(key), among("1 10 x", key) && text != "10", text == "✓", text == "✔":
		return true, nil
	case noWords.has(key), among("0 00", key):
		return false, nil
	}
	return false, fmt.Errorf("%.40q is neither yes nor no", text)
}

// SetRisk reads the text of one of the fields deviation, worst, weight and
// must_anchor into risk. A bare number is in unit, or if that is 0 in n.Bare.
func (n *Notation) SetRisk(risk *draft.Risk, name, text string, unit worktime.Unit) error {
	switch field(name) {
	case fieldDeviation:
		s, err := n.span(text, unit)
		risk.Deviation = &s
		return err
	case fieldWorst:
		s, err := n.span(text, unit)
		risk.Worst = &s
		return err
	case fieldWeight:
		value, err := n.number(tidy(text))
		if err == nil && (value%project.One != 0 || value < 0 || value > limits.Weight*project.One) {
			err = fmt.Errorf("%s is not a whole number from 0 to %d", text, limits.Weight)
		}
		risk.Weight = new(int64(value / project.One))
		return err
	default:
		yes, err := parseYesNo(text)
		risk.MustAnchor = &yes
		return err
	}
}

// RiskFields returns the fields that SetRisk reads.
func RiskFields() []string {
	return []string{string(fieldDeviation), string(fieldWorst), string(fieldWeight), string(fieldMustAnchor)}
}

// learn finds the decimal mark from the columns that may hold numbers.
func (n *Notation) learn(b block) {
	for _, r := range b.body {
		for k, c := range b.columns[:min(len(b.columns), len(r.cells))] {
			if !strings.ContainsAny(r.cells[k], ".,") {
				continue
			}
			if c.field == "" && c.key == "" || among("duration remaining deviation worst best release due lag capacity", string(c.field)) {
				n.observe(r.text(k))
			}
		}
	}
	n.decimalPoint = n.decimalPoint || b.sheet.delimiter == 0 && !n.decimalComma
	n.decimalComma = n.decimalComma || b.sheet.delimiter == ';' && !n.decimalPoint && !b.hasDecimalPoints()
}

// rate reads a demand or a capacity that may be work for each unit of time, as
// Primavera has it: 16h/d is 2. A bare number takes the units in its column's title.
func (n *Notation) rate(text, title string) (project.Decimal, error) {
	at := strings.LastIndex(title, "(")
	if at >= 0 && strings.Contains(title[at:], "/") && isAmount(text) && !strings.HasSuffix(text, "%") {
		text += strings.TrimSuffix(title[at+1:], ")")
	}
	work, per, isRate := strings.Cut(text, "/")
	if !isRate {
		return n.amount(text)
	}
	copied := *n // a rate has no say in the project's unit
	span, err := copied.unsignedSpan(trim(work), worktime.InHours)
	unit := worktime.ParseUnit(trim(per))
	if err != nil || unit == 0 || span.Percent {
		return 0, fmt.Errorf("%.40q is not a number, or a rate such as 8h/d", text)
	}
	return draft.Scale(span.Amount, 1, n.Lengths.Of(unit)), nil
}

func (n *Notation) setRiskCell(risk *draft.Risk, c column, text string) error {
	if c.percent && (c.field == fieldDeviation || c.field == fieldWorst) && !strings.HasSuffix(text, "%") {
		text += "%"
	}
	return n.SetRisk(risk, string(c.field), text, c.unit)
}
