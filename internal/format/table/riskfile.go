package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A RiskFile is a side file with a table of the tasks' estimates, risk registers, or both.
type RiskFile struct {
	tasks     *Risks // may be nil
	registers []*register
	unread    []string // sheets
}

// FindRisks returns the tables of risks among the sheets. opts.Columns must come from Columns.
func FindRisks(sheets []*Sheet, opts project.ReadOptions) (*RiskFile, error) {
	f := new(RiskFile)
	var best block
	var unfit error // of a sheet that is like a register
	for _, s := range sheets {
		b := blockOf(s, opts.Columns)
		r := findRegister(s)
		isTaskTable := b.holdsRisks() || b.has(fieldID, fieldName) && !opts.WithoutOdds && b.oddsColumns() != noOdds
		switch {
		case r != nil && !opts.WithoutOdds && r.lack() == "":
			f.registers = append(f.registers, r)
		case r != nil && !opts.WithoutOdds:
			unfit = s.errorf(r.headerRow, "this is like a risk register, but it %s", r.lack())
			f.unread = append(f.unread, b.name()+", which "+r.lack())
		case isTaskTable && f.tasks == nil:
			f.tasks = newRisks(b, opts)
			if err := cmp.Or(b.checkRepeats(), f.tasks.checkMeaning()); err != nil {
				return nil, s.errorf(s.rows[b.index].number, "%w", err)
			}
		case isTaskTable && !opts.WithoutOdds:
			f.unread = append(f.unread, b.name())
		case best.sheet == nil || b.score() > best.score():
			best = b
		}
	}
	switch {
	case f.tasks != nil || f.registers != nil:
		return f, nil
	case unfit != nil:
		return nil, unfit
	}
	return nil, fmt.Errorf("a risks table needs a column id and one of deviation, worst case, weight and must anchor, "+
		"or for a register the columns Tasks, Probability and Delay, but has: %s; %w",
		cmp.Or(best.titles(), "no rows"), advice.New("name them with {}", best.choosing(fieldDeviation)))
}

// checkMeaning refuses a table whose probabilities may be those of risks as well as of the tasks themselves.
func (r *Risks) checkMeaning() error {
	for _, c := range r.columns {
		if part := readRegisterColumn(c.title).part; r.odds.probability >= 0 && c.field == "" && part.isDelay() {
			return fmt.Errorf("the column %q could hold durations or the delays of risks; "+
				"call it Best case, Most likely or Worst case, or put the word delay in its title", c.title)
		}
	}
	return nil
}

// Takes reports whether a setting of --column speaks of this file, and not of the plan.
func (f *RiskFile) Takes(name, title string) bool {
	return f.tasks != nil && (slices.Contains(RiskFields(), name) || field(name).isOdds()) && f.tasks.find(title) >= 0
}

// StatesOdds reports whether the file holds more than overruns, weights and must-anchor marks. f may be nil.
func (f *RiskFile) StatesOdds() bool {
	return f != nil && (f.registers != nil || f.tasks.odds != noOdds)
}

// ApplyToDraft gives a draft what the file states.
func (f *RiskFile) ApplyToDraft(d *draft.Draft) error {
	n := Notation{Lengths: d.Lengths, Bare: cmp.Or(d.BareUnit, worktime.InDays)}
	sources, err := f.apply(n, &d.Warnings, d.ApplyRisks, d.Register)
	d.Sources = append(d.Sources, sources...)
	return err
}

// ApplyTo gives a valid project what the file states.
func (f *RiskFile) ApplyTo(p *project.Project) (err error) {
	n := Notation{Bare: worktime.ParseUnit(cmp.Or(p.Unit, "day"))}
	n.Lengths, err = draft.Lengths(p.Calendar)
	if err != nil {
		return err
	}
	unit := max(n.Lengths.Of(n.Bare), 1)
	var warnings draft.Warnings
	sources, err := f.apply(n, &warnings,
		func(rows []draft.RiskRow) error { return draft.ApplyRisks(p, rows, unit) },
		func(rows []draft.RegisterRow) error { return draft.Register(p, rows, unit) })
	p.Warnings = append(p.Warnings, warnings.List()...)
	p.Reading = strings.Join(sources, "; ")
	return err
}

func (f *RiskFile) apply(n Notation, w *draft.Warnings, setTasks func([]draft.RiskRow) error, add func([]draft.RegisterRow) error,
) (sources []string, err error) {
	if f.tasks != nil {
		rows, err := f.tasks.Rows(n)
		if err != nil {
			return nil, err
		}
		if err := setTasks(rows); err != nil {
			return nil, err
		}
		if k := f.tasks.odds.probability; k >= 0 {
			sources = append(sources, fmt.Sprintf("%q of the risks table as the chance that a task is needed", f.tasks.columns[k].title))
		}
	}
	var all []draft.RegisterRow
	for _, r := range f.registers {
		rows, remark, err := r.read(n, w)
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
		sources = append(sources, string(roleRegister)+remark)
	}
	for _, sheet := range f.unread {
		w.Warn(draft.IgnoredSheet, "of the risks file, %s", sheet)
	}
	return sources, add(all)
}

// oddsRole tells a register beside the tasks, and the sheet of figures in a plan that we wrote.
func (t *layout) oddsRole(s *Sheet) role {
	switch {
	case t.solved() && s.Name == oddsSheet:
		return roleOdds
	case !t.opts.WithoutOdds && findRegister(s) != nil:
		return roleRegister
	}
	return ""
}

// isNamedRegister reports whether a block is a register both by its sheet's name and by its columns.
func (b block) isNamedRegister() bool {
	name := Key(b.sheet.Name)
	if !strings.Contains(name, "risk") && !strings.Contains(name, "register") || b.has(fieldPredecessors, fieldSuccessors) {
		return false
	}
	r := findRegister(b.sheet)
	return r != nil && r.lack() == ""
}

// readRegisters reads each register of the workbook. One that only describes its risks is left unread.
func (t *taskRows) readRegisters() error {
	var all []draft.RegisterRow
	for k := range t.others {
		b := &t.others[k]
		if b.role != roleRegister {
			continue
		}
		r := findRegister(b.sheet)
		if lack := r.lack(); lack != "" {
			b.remark = ", a risk register that " + lack
			continue
		}
		rows, remark, err := r.read(Notation{Lengths: t.Lengths, Bare: t.Bare}, &t.Warnings)
		if err != nil {
			return err
		}
		b.read = true
		b.remark = remark
		all = append(all, rows...)
	}
	return t.Register(all)
}

// describe says what was made of a register, as a clause after its name.
func (r *register) describe(rows []draft.RegisterRow, closed []string) string {
	ids := map[string]bool{}
	for _, row := range rows {
		ids[row.ID] = true
	}
	text := ", with " + phrase.Count(len(ids), "risk")
	if closed != nil {
		text += ", without the closed " + phrase.SomeOf(closed, ", ")
	}
	var unread []string
	for k, c := range r.parts {
		if c.title != "" && r.at(c.part) != k {
			unread = append(unread, fmt.Sprintf("%.40q", c.title))
		}
	}
	if unread != nil {
		text += ", but not its columns " + phrase.SomeOf(unread, ", ")
	}
	return text
}
