package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

const wholeShare = 100 * project.One

func (f field) isOdds() bool { return f.isOneOf(fieldBest, fieldProbability, fieldChance) }

// oddsColumns are those that say more of a task's length than its worst case. Each may be -1.
type oddsColumns struct{ best, likely, probability, chance int }

var noOdds = oddsColumns{-1, -1, -1, -1}

// oddsColumns takes a duration for the likely one only by its title, since a side table may just repeat the plan's.
func (h header) oddsColumns() oddsColumns {
	columns := oddsColumns{h.at(fieldBest), h.at(fieldDuration), h.at(fieldProbability), h.at(fieldChance)}
	if k := columns.likely; k >= 0 && !strings.Contains(h.columns[k].key, "likely") && !strings.Contains(h.columns[k].key, "probable") {
		columns.likely = -1
	}
	return columns
}

// An oddsReader reads those columns.
type oddsReader struct {
	block
	oddsColumns
	notation               *Notation
	needed, late           chances
	worstIsOver, worstIsOf bool // some worst case is a share over the duration, and some a share of it
}

func newOddsReader(b block, columns oddsColumns, n *Notation) *oddsReader {
	titled := func(k int) bool { return k >= 0 && b.columns[k].percent }
	o := &oddsReader{block: b, oddsColumns: columns, notation: n}
	o.needed = newChances(b, columns.probability, titled(columns.probability))
	o.late = newChances(b, columns.chance, titled(columns.chance))
	for _, r := range b.body {
		var risk draft.Risk
		trial := *n
		text := r.value(b.at(fieldWorst))
		if text != "" && trial.setRiskCell(&risk, b.columns[b.at(fieldWorst)], text) == nil && risk.Worst.Percent {
			o.worstIsOver = o.worstIsOver || risk.Worst.Amount < wholeShare
			o.worstIsOf = o.worstIsOf || risk.Worst.Amount >= wholeShare && !strings.HasPrefix(text, "+")
		}
	}
	return o
}

// read completes a row of a side table. Where its worst cases are shares below 100%, they count on top of the duration.
func (o *oddsReader) read(risk *draft.RiskRow, r row) error {
	if worst := risk.Worst; worst != nil && worst.Percent && o.worstIsOver {
		if o.worstIsOf {
			return fmt.Errorf("column %q has shares both below and above 100%%; write 130%% or +30%% throughout",
				o.columns[o.at(fieldWorst)].title)
		}
		worst.Amount += wholeShare
	}
	if text := r.value(o.likely); text != "" {
		likely, err := o.notation.estimate(o.columns[o.likely], text)
		if err != nil {
			return fmt.Errorf("column %q: %w", o.columns[o.likely].title, err)
		}
		risk.Likely = likely
	}
	err := o.readOwn(&risk.Risk, r)
	if best := risk.Best; err == nil && best != nil && best.Percent && o.worstIsOver && !strings.HasPrefix(tidy(r.value(o.best)), "-") {
		return fmt.Errorf("column %q: beside such worst cases, write a share with its sign, as in -10%%", o.columns[o.best].title)
	}
	return err
}

// readOwn reads the cells that a table of tasks may have too.
func (o *oddsReader) readOwn(risk *draft.Risk, r row) (err error) {
	fault := func(column int, f field) error {
		return fmt.Errorf("column %q: %w; %w", o.columns[column].title, err, adviseIgnoring(f))
	}
	if text := r.value(o.best); text != "" {
		risk.Best, err = o.notation.estimate(o.columns[o.best], text)
		if err != nil {
			return fault(o.best, fieldBest)
		}
	}
	risk.Probability, err = o.needed.read(r)
	if err != nil {
		return fault(o.probability, fieldProbability)
	}
	risk.Chance, err = o.late.read(r)
	if err != nil {
		return fault(o.chance, fieldChance)
	}
	return nil
}

// estimate reads a length, or a share of the duration: 90% and -10% are the same. It has no say in the project's unit.
func (n Notation) estimate(c column, text string) (*draft.Span, error) {
	if c.percent && !strings.HasSuffix(text, "%") {
		text += "%"
	}
	s, err := n.span(text, c.unit)
	if s.Percent && strings.IndexAny(tidy(text), "+-") == 0 {
		s.Amount += wholeShare
	}
	if err == nil && s.Amount < 0 {
		err = fmt.Errorf("%.40s is negative", text)
	}
	return &s, err
}

// readOdds reads the tasks' own best cases and probabilities.
func (t *taskRows) readOdds() error {
	columns := oddsColumns{t.at(fieldBest), -1, t.at(fieldProbability), t.at(fieldChance)}
	odds := newOddsReader(t.block, columns, &t.Notation)
	for k, r := range t.body {
		task := &t.Rows[k]
		t.countDaysOn(task.Calendar)
		err := odds.readOwn(&task.Risk, r)
		if text := r.value(t.at(fieldOfRisks)); err == nil && text != "" {
			task.OfRisks, err = t.estimate(t.columns[t.at(fieldOfRisks)], text)
		}
		if err != nil {
			return task.Errorf("%w", err)
		}
	}
	t.countDaysOn(nil)
	return nil
}

// readsBest reports whether a best case counts where it stands in one cell with the duration.
func (t *layout) readsBest() bool {
	title, named := t.opts.Columns[string(fieldBest)]
	return !t.opts.WithoutOdds && (!named || title != "")
}

// dropUnclearOdds leaves a column of probabilities unread if it has only words, or if it is not clear what
// they are of: beside a risk or an impact, or under the title Chance.
func (t *layout) dropUnclearOdds() {
	if t.opts.WithoutOdds {
		for k := range t.columns {
			if c := &t.columns[k]; c.field.isOdds() {
				delete(t.of, c.field)
				c.ignored = c.field == fieldBest || strings.HasSuffix(c.stem, "probability")
				c.field = ""
			}
		}
		return
	}
	if k := t.at(fieldProbability); k >= 0 && t.holdsOnly(k, func(text string) bool { return !isAmount(text) }) {
		delete(t.of, fieldProbability)
		t.doubts[k] = "holds words, and not chances such as 30%"
	}
	speaksOfRisk := func(c column) bool {
		read := readRegisterColumn(c.title)
		return c.field == "" && !c.ignored && read.telling && read.part != partTasks
	}
	if k := t.at(fieldProbability); k >= 0 && t.columns[k].rank != rankNamed && slices.ContainsFunc(t.columns, speaksOfRisk) {
		delete(t.of, fieldProbability)
		t.doubts[k] = "may be that of a risk beside it, and not that the task is needed"
	}
	isBareChance := func(c column) bool { return c.stem == "chance" && c.field == "" && !c.ignored }
	if k := slices.IndexFunc(t.columns, isBareChance); k >= 0 && t.opts.Columns[string(fieldDemands)] == "" {
		t.columns[k].field = fieldChance
		t.doubts[k] = "could be the Probability that a task is needed, or its Overrun chance"
	}
}
