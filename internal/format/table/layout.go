package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const statusDateKeys = "statusdate datadate"

// A layout says where things are in the sheets, and how they are written. It knows the columns only by
// their titles. Once it is settled, its body has one row for each task or summary.
type layout struct {
	block // the tasks
	Notation
	dateNotation
	ledger
	opts project.ReadOptions
	// earlier asks for the rules of revision 2. Each later rule that can change a project stands
	// back for it, and otherwise sets revised when it has an effect.
	earlier, revised bool

	sheets     []string          // the names of those that are not hidden
	others     []block           // on other sheets, and above or below the tasks
	settings   map[string]string // what labelled cells say of the whole plan, by key
	capacities row               // the one with that label, if any
}

// chooseSheet finds the header of the tasks, and the role of each other sheet.
func chooseSheet(sheets []*Sheet, opts project.ReadOptions) (*layout, error) {
	t := &layout{opts: opts, ledger: newLedger(), settings: map[string]string{}}
	var names []string
	for _, s := range sheets {
		if s.Hidden {
			continue
		}
		names = append(names, s.Name)
		if len(s.rows) == 0 || t.opts.Project != "" && !strings.EqualFold(s.Name, t.opts.Project) {
			continue
		}
		if b := blockOf(s, t.opts.Columns); t.sheet == nil || slices.Compare(b.rank(), t.rank()) > 0 {
			t.block = b
		}
	}
	switch {
	case t.sheet == nil && t.opts.Project != "" && len(names) > 0 && names[0] != "":
		return nil, fmt.Errorf("there is no sheet %q with any rows; %w", t.opts.Project,
			advice.New("the sheets are: {}", strings.Join(names, ", ")).Offering(advice.Project.To("").Among(names)))
	case t.sheet == nil && t.opts.Project != "":
		return nil, advice.New("{} does not apply: a text table holds one project", advice.Project)
	case t.sheet == nil, t.score() == 0 && len(t.columns) < 2:
		return nil, ErrNoTable
	}
	t.sheets = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	for _, s := range sheets {
		if s != t.sheet && (s.Hidden || len(s.rows) > 0) {
			b := blockOf(s, t.sideColumns())
			b.role = cmp.Or(t.oddsRole(s), b.findRole(Key(s.Name)))
			t.others = append(t.others, b)
		}
	}
	return t, nil
}

// settle completes the layout.
func (t *layout) settle() error {
	if err := t.checkHeader(); err != nil {
		return t.headerFault(err)
	}
	t.readSettings()

	// 1. The rows of tasks. Telling a total from a task needs the unit of the durations.
	t.learnUnit()
	t.splitBody()

	// 2. The notation, from those rows.
	t.learn(t.block)
	if t.does(inSeconds) {
		t.convertSeconds()
	}
	t.dropMisfits()
	t.dropUnclearOdds()
	t.findCeiling()
	t.findCrews()
	clocks := t.findClockColumns()
	t.learnDateOrder(clocks)

	// 3. Each value in one cell, and each task in one row.
	t.joinClocks(clocks)
	t.restoreMidnights()
	t.spellOutSerials()
	t.spellOutUnits()
	t.joinRows()
	return nil
}

func (t *layout) headerFault(err error) error {
	return t.sheet.errorf(t.sheet.rows[t.index].number, "%w", err)
}

func (t *layout) learnUnit() {
	t.Notation = Notation{Lengths: worktime.StandardLengths(), Bare: worktime.InDays}
	if t.does(hasSettings) {
		t.usePrimaveraUnits()
	}
	if t.has(fieldDuration) {
		t.Bare = cmp.Or(t.columns[t.at(fieldDuration)].unit, t.Bare)
	}
	t.serials = t.Bare == worktime.InDays && !t.solved()
}

func (t *layout) checkHeader() error {
	for _, name := range slices.Sorted(maps.Keys(t.opts.Columns)) {
		titles := []string{t.opts.Columns[name]}
		if titles[0] == "" || field(name) == fieldCapacity { // that one is a column of another table
			continue
		}
		if field(name).isList() {
			titles = strings.Split(titles[0], ",")
		}
		for _, title := range titles {
			if t.find(trim(title)) < 0 {
				return t.noSuchColumn(field(name), title)
			}
		}
	}
	if !t.has(fieldDuration) && !t.hasDates() {
		return fmt.Errorf("no column of durations, or of starts and finishes, was found among %s; %w", t.titles(),
			advice.New("name it with {}", t.choosing(fieldDuration)))
	}
	if len(t.columns)*len(t.sheet.rows) > limits.Cells {
		return fmt.Errorf("there are more cells than the limit of %d", limits.Cells)
	}
	if !t.has(fieldDuration, fieldFinish) { // boards call the end of a task's bar its due date
		t.of[fieldFinish] = t.at(fieldDue)
		delete(t.of, fieldDue)
	}
	return t.checkRepeats()
}

// sideColumns returns the --column settings that apply beside the tasks.
func (t *layout) sideColumns() map[string]string {
	if title, set := t.opts.Columns[string(fieldCapacity)]; set {
		return map[string]string{string(fieldCapacity): title}
	}
	return nil
}

// each reads the blocks that have a role. One that turns out not to fit stays unread.
func (t *layout) each(wanted role, read func(block) (bool, error)) (err error) {
	for k := range t.others {
		if b := &t.others[k]; b.role == wanted {
			b.read, err = read(*b)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *layout) hasRole(wanted role) bool {
	return slices.ContainsFunc(t.others, func(b block) bool { return b.role == wanted && len(b.body) > 0 })
}

// readSettings gathers labelled values such as "Status date", from above the
// header and from a sheet of settings.
func (t *layout) readSettings() {
	gather := func(rows []row) {
		for _, r := range rows {
			for k := range r.cells {
				label, value, _ := strings.Cut(r.text(k), ":")
				value = trim(value)
				if value == "" {
					value = r.text(k + 1)
				}
				if len(label) < 30 && value != "" {
					t.settings[Key(label)] = value
				}
				for word := range strings.FieldsSeq(r.text(k)) { // Primavera has them all in one cell
					if key, value, found := strings.Cut(word, "="); found {
						t.settings[Key(key)] = value
					}
				}
			}
		}
	}
	gather(t.sheet.rows[:t.index])
	if k := t.keyed(statusDateKeys); k >= 0 && len(t.body) > 0 {
		if first := t.body[0].value(k); t.holdsOnly(k, func(text string) bool { return text == first }) { // else each row has its own
			t.settings["statusdate"] = first
			t.use(k, reading.StatusDate)
		}
	}
	for k := range t.others {
		if b := &t.others[k]; b.role == roleSettings && (t.solved() || Key(b.sheet.Name) != "summary") {
			gather(b.sheet.rows)
			b.read = t.solved() || t.does(hasSettings)
		}
	}
}
