package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// Risks is a side table of overruns, weights and must-anchor marks.
type Risks struct{ block }

// FindRisks returns the risks table among the sheets. named must come from Columns.
func FindRisks(sheets []*Sheet, named map[string]string) (*Risks, error) {
	var best Risks
	for _, s := range sheets {
		h := blockOf(s, named)
		if h.holdsRisks() {
			if err := h.checkRepeats(); err != nil {
				return nil, s.errorf(s.rows[h.index].number, "%w", err)
			}
			return &Risks{h}, nil
		}
		if best.sheet == nil || h.score() > best.score() {
			best = Risks{h}
		}
	}
	return nil, fmt.Errorf("a risks table needs a column id and one of deviation, worst case, weight and must anchor, but has: %s; %w",
		cmp.Or(best.titles(), "no rows"), advice.New("name them with {}", best.choosing(fieldDeviation)))
}

func (h header) holdsRisks() bool {
	return h.has(fieldDeviation, fieldWorst, fieldWeight, fieldMustAnchor) && h.has(fieldID, fieldName)
}

// HasColumn reports whether the table has a column with the given title.
func (r *Risks) HasColumn(title string) bool { return r.find(title) >= 0 }

// Rows reads the table.
func (r *Risks) Rows(n Notation) ([]draft.RiskRow, error) {
	n.learn(r.block)
	var risks []draft.RiskRow
	for _, line := range r.body {
		risk := draft.RiskRow{Task: cmp.Or(line.text(r.at(fieldID)), line.text(r.at(fieldName))), Place: r.sheet.place(line.number)}
		err := r.readRow(&risk, line, &n)
		if risk.Task == "" && risk.Risk != (draft.Risk{}) {
			err = errors.New("the row has no id")
		}
		if err != nil {
			return nil, &project.Error{Place: risk.Place, Task: risk.Task, Err: err}
		}
		if risk.Risk != (draft.Risk{}) {
			risks = append(risks, risk)
		}
	}
	return risks, nil
}

func (r *Risks) readRow(risk *draft.RiskRow, line row, n *Notation) error {
	for k := len(r.columns); k < len(line.cells) && r.sheet.delimiter != 0; k++ {
		if line.text(k) != "" {
			return fmt.Errorf("the columns are shifted: the row has more cells than the header; "+
				"put any cell that holds %q in quotation marks", r.sheet.delimiter)
		}
	}
	for _, name := range RiskFields() {
		k := r.at(field(name))
		if text := line.value(k); text != "" {
			if field(name) == fieldWorst && isAmount(text) && !strings.HasSuffix(text, "%") {
				text += r.profileUnit(line)
			}
			if err := n.setRiskCell(&risk.Risk, r.columns[k], text); err != nil {
				return fmt.Errorf("column %q: %w", r.columns[k].title, err)
			}
		}
	}
	return nil
}

// profileUnit returns the unit of the estimates in a row of ProTrack's risk sheet,
// whose profile says whether they are hours or percentages of the duration.
func (r *Risks) profileUnit(line row) string {
	switch kind, scale, _ := strings.Cut(strings.ToLower(line.text(r.keyed("description"))), " - "); {
	case kind == "manual" && scale == "absolute":
		return "h"
	case scale != "" && among("manual standard", kind):
		return "%"
	}
	return ""
}

// readRiskSheet applies a sheet of risks, if its rows are those of the tasks. A
// register of risks has ids too, but they are its own.
func (t *taskRows) readRiskSheet(b block) (read bool, err error) {
	sheet := &Risks{b}
	for _, line := range b.body {
		id, name := line.text(b.at(fieldID)), line.text(b.at(fieldName))
		k, known := t.ids.find(cmp.Or(id, name))
		if !known || id != "" && name != "" && Key(name) != Key(t.Rows[k].Name) && b.columns[b.at(fieldName)].key != "description" {
			return false, nil
		}
	}
	if !b.has(fieldName) || b.columns[b.at(fieldName)].key == "description" {
		if b.keyed("taskid activityid") < 0 && len(b.of) < len(b.columns) || b.has(fieldName) {
			return false, nil
		}
	}
	rows, err := sheet.Rows(t.Notation)
	if err != nil {
		return true, err
	}
	for at := range rows {
		k, _ := t.ids.find(rows[at].Task)
		rows[at].Task = t.Rows[k].ID
		if worst := rows[at].Worst; worst != nil && b.does(freeEstimates) {
			least := t.Rows[k].Duration.Amount
			if worst.Percent {
				least = 100 * project.One
			}
			worst.Amount = max(worst.Amount, least)
		}
	}
	t.account(b, slices.Concat(slices.Collect(maps.Values(b.of)), []int{b.keyed("mostprobable")})...)
	return true, t.ApplyRisks(rows)
}

func (t *taskRows) readRiskSheets() error { return t.each(roleRisks, t.readRiskSheet) }
