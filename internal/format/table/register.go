package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// A register is a table with a row for each risk. Of its block's header it has only the titles.
type register struct {
	block
	headerRow int
	parts     []registerColumn
	of        map[registerPart]int
}

// The words of a register's cells.
//
//nolint:misspell // the words are in several languages
const (
	openRisks = "open active new proposed identified live ongoing monitoring monitored watch accepted inprogress managed mitigating " +
		"escalated draft offen aktiv ouvert abierto"
	closedRisks = "closed retired expired inactive rejected resolved avoided cancelled canceled withdrawn obsolete managedclosed " +
		"rejectedclosed geschlossen clos ferme cerrado"
	opportunities = "opportunity opportunities opp o positive upside opportunite oportunidad"
	triangles     = "triangle triangular triang fixed constant single"
)

// at returns the column of a part, or -1.
func (r *register) at(part registerPart) int {
	if k, found := r.of[part]; found {
		return k
	}
	return -1
}

// lack says why the register only describes its risks, after the word "it". It is empty if the register can be read.
func (r *register) lack() string {
	chances := r.at(partProbability)
	switch {
	case r.at(partTasks) < 0:
		return "has no column Tasks to say what each risk delays"
	case r.at(partLikeliest) < 0 && r.at(partGreatest) < 0:
		return "has no column Delay"
	case r.holdsOnly(chances, func(text string) bool { return !isAmount(text) }):
		return fmt.Sprintf("has words such as %q under %q, and not chances such as 30%%", r.samples(chances)[0], r.parts[chances].title)
	}
	return ""
}

// read returns the open threats, and a clause that says what was read. It warns of the rows that it cannot model.
func (r *register) read(n Notation, w *draft.Warnings) (rows []draft.RegisterRow, remark string, err error) {
	if err := r.checkHeader(); err != nil {
		return nil, "", err
	}
	for _, line := range r.body {
		for part := range delayTitles {
			n.observe(line.text(r.at(part)))
		}
	}
	n.learn(r.block)
	chances := newChances(r.block, r.at(partProbability), r.parts[r.at(partProbability)].percent)
	var closed []string
	for _, line := range r.body {
		name := line.text(r.at(partName))
		row := draft.RegisterRow{Name: name, Place: r.sheet.place(line.number), Tasks: line.text(r.at(partTasks))}
		row.ID = cmp.Or(line.text(r.at(partID)), name, row.Place)
		open, err := r.isOpen(line)
		leftOut := ""
		if err == nil && open {
			leftOut, err = r.readRow(&row, line, &n, chances)
		}
		switch {
		case err != nil:
			return nil, "", row.Errorf("%w", err)
		case !open:
			closed = append(closed, row.ID)
		case leftOut != "":
			w.Warn(draft.IgnoredRisk, "%s, %s", row.Label(), leftOut)
		default:
			rows = append(rows, row)
		}
	}
	return rows, r.describe(rows, closed), nil
}

func (r *register) isOpen(line row) (bool, error) {
	if err := r.checkShift(line); err != nil {
		return false, err
	}
	if text := line.value(r.at(partActive)); text != "" {
		active, err := parseYesNo(text)
		if err != nil || !active {
			return false, err
		}
	}
	status := line.value(r.at(partStatus))
	if status != "" && !among(openRisks+" "+closedRisks, Key(status)) {
		return false, fmt.Errorf("the status %.40q does not say whether the risk can still delay work; write open or closed", status)
	}
	return !among(closedRisks, Key(status)), nil
}

// readRow completes a row, or says why it is left out.
func (r *register) readRow(risk *draft.RegisterRow, line row, n *Notation, chances chances) (leftOut string, err error) {
	const opportunity = "an opportunity, which no guarantee can count on"
	if among(opportunities, Key(line.text(r.at(partKind)))) {
		return opportunity, nil
	}
	spans, err := r.readDelays(line, n)
	switch {
	case err != nil:
		return "", err
	case spans == nil:
		return "which states no delay", nil
	case spans[0].Amount < 0 && max(spans[0].Amount, spans[1].Amount, spans[2].Amount) <= 0:
		return opportunity, nil
	}
	risk.Elapsed = spans[0].Elapsed
	risk.Delay = project.Delay{Least: spans[0].Amount, Likeliest: spans[1].Amount, Greatest: spans[2].Amount, Percent: spans[0].Percent}
	chance, err := chances.read(line)
	shape := line.value(r.at(partDistribution))
	switch d := risk.Delay; {
	case err != nil:
		return "", fmt.Errorf("column %q: %w", r.parts[chances.column].title, err)
	case chance == nil:
		return "", errors.New("it has no probability")
	case risk.Tasks == "":
		return "", errors.New("it names no task; * names them all")
	case d.Least < 0:
		return "", errors.New("its least delay is negative; write 0")
	case d.Least > d.Likeliest || d.Likeliest > d.Greatest:
		return "", errors.New("its least, likeliest and greatest delay are not in that order")
	case shape != "" && d.Least != d.Greatest && !among(triangles, Key(shape)):
		return "", fmt.Errorf("the distribution %.40q is not known; a delay is triangular", shape)
	}
	risk.Chance = *chance
	return "", nil
}

// readDelays returns the least, the likeliest and the greatest delay, or nil if the row has none.
func (r *register) readDelays(line row, n *Notation) ([]draft.Span, error) {
	columns := []int{r.at(partLeast), r.at(partLikeliest), r.at(partGreatest)}
	cells := []string{line.value(columns[0]), line.value(columns[1]), line.value(columns[2])}
	least, likeliest, greatest, joined := threePoint(cells[1])
	switch {
	case strings.Join(cells, "") == "":
		return nil, nil
	case joined && cells[0]+cells[2] == "":
		cells = []string{least, likeliest, greatest}
		columns = slices.Repeat(columns[1:2], 3)
	case cells[1] == "" && cells[0] != "" && cells[0] != cells[2]:
		return nil, errors.New("it has a least delay, so it needs a likeliest one too")
	}
	spans := make([]draft.Span, 3)
	for k := range spans {
		from := k // an end that is not stated is the likeliest, or else the greatest
		for _, other := range []int{1, 2} {
			if cells[from] == "" {
				from = other
			}
		}
		c := r.parts[columns[from]]
		var err error
		spans[k], err = c.span(n, cells[from])
		if err != nil {
			return nil, fmt.Errorf("column %q: %w", c.title, err)
		}
		if spans[k].Percent != spans[0].Percent || spans[k].Elapsed != spans[0].Elapsed {
			return nil, errors.New("its delays must be all lengths of one kind, or all shares")
		}
	}
	return spans, nil
}

func (c registerColumn) span(n *Notation, text string) (draft.Span, error) {
	switch {
	case !isAmount(text) || strings.HasSuffix(text, "%"):
	case c.vague:
		return draft.Span{}, fmt.Errorf("%.40s could be a score or a cost; write a length, as 3d, or the title Impact (days)", text)
	case c.percent:
		text += "%"
	case c.elapsed && c.unit != 0:
		text += " e" + c.unit.String()
	}
	return n.span(text, c.unit)
}
