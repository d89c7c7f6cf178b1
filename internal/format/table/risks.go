package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// Risks is a side table of the tasks' estimates, weights and must-anchor marks.
type Risks struct {
	block
	odds oddsColumns
}

func newRisks(b block, opts project.ReadOptions) *Risks {
	r := &Risks{block: b, odds: noOdds}
	if !opts.WithoutOdds {
		r.odds = b.oddsColumns()
	}
	return r
}

func (h header) holdsRisks() bool {
	return h.has(fieldDeviation, fieldWorst, fieldWeight, fieldMustAnchor) && h.has(fieldID, fieldName)
}

// Rows reads the table.
func (r *Risks) Rows(n Notation) ([]draft.RiskRow, error) {
	n.learn(r.block)
	odds := newOddsReader(r.block, r.odds, &n)
	var risks []draft.RiskRow
	for _, line := range r.body {
		risk := draft.RiskRow{Task: cmp.Or(line.text(r.at(fieldID)), line.text(r.at(fieldName))), Place: r.sheet.place(line.number)}
		err := r.readRow(&risk, line, &n)
		if err == nil && r.profileUnit(line) == "" {
			err = odds.read(&risk, line)
		}
		stated := risk.Risk != draft.Risk{} || risk.Likely != nil
		if risk.Task == "" && stated {
			err = errors.New("the row has no id")
		}
		if err != nil {
			return nil, &project.Error{Place: risk.Place, Task: risk.Task, Err: err}
		}
		if stated {
			risks = append(risks, risk)
		}
	}
	return risks, nil
}

// checkShift refuses a row of a text file that runs past the header.
func (b block) checkShift(line row) error {
	for k := len(b.columns); k < len(line.cells) && b.sheet.delimiter != 0; k++ {
		if line.text(k) != "" {
			return fmt.Errorf("the columns are shifted: the row has more cells than the header; "+
				"put any cell that holds %q in quotation marks", b.sheet.delimiter)
		}
	}
	return nil
}

func (r *Risks) readRow(risk *draft.RiskRow, line row, n *Notation) error {
	if err := r.checkShift(line); err != nil {
		return err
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
	sheet := newRisks(b, t.opts)
	for _, line := range b.body {
		id, name := line.text(b.at(fieldID)), line.text(b.at(fieldName))
		k, known := t.ids.find(cmp.Or(id, name))
		if !known && draft.NamesMany(id) && !t.opts.WithoutOdds {
			continue
		}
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
		k, known := t.ids.find(rows[at].Task)
		if !known {
			continue
		}
		rows[at].Task = t.Rows[k].ID
		if worst := rows[at].Worst; worst != nil && b.does(freeEstimates) {
			least := t.Rows[k].Duration.Amount
			if worst.Percent {
				least = 100 * project.One
			}
			worst.Amount = max(worst.Amount, least)
			rows[at].Likely = nil
			rows[at].Best = nil
		}
	}
	t.account(b, slices.Concat(slices.Collect(maps.Values(b.of)), []int{b.keyed("mostprobable")})...)
	return true, t.ApplyRisks(rows)
}

// A riskReader reads the sheets of overruns and the registers, whose rows may name tasks by their resources.
type riskReader struct {
	*taskRows
	pool *resourcePool
}

func (t riskReader) readRisks() error {
	t.Resources = t.pool.list
	if err := t.each(roleRisks, t.readRiskSheet); err != nil {
		return err
	}
	return t.readRegisters()
}
