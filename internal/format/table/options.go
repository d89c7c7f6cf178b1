package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/project"
)

// Options is a table of other ways to do tasks. Its header is its own, so it passes none of the stages of a table of tasks.
type Options struct {
	block
	// columnOf gives the column of each of optionTitles that the table has.
	columnOf map[string]int
}

// optionTitles lists what a table of options holds, each with the keys of its titles. The readers' own titles count too.
var optionTitles = []struct {
	name, keys string
	field      field
}{
	{"option", "option optionname mode alternative method", ""},
	{"cost", "cost extracost price", ""},
	{"chosen", "chosen selected", ""},
	{"task", "task activity", fieldID},
	{"name", "", fieldName},
	{"duration", "", fieldDuration},
	{"worst case", "", fieldWorst},
	{"deviation", "", fieldDeviation},
	{"resources", "resources", fieldResources},
	{"note", "note notes comment comments remark remarks", ""},
}

// optionsIn returns the table of options that a sheet holds, or nil.
func optionsIn(s *Sheet) *Options {
	for at, line := range s.rows[:min(len(s.rows), headerRows)] {
		o := &Options{block{sheet: s, body: s.rows[at+1:]}, map[string]int{}}
		o.index = at
		for k := range line.cells {
			o.addColumn(k, readColumn(line.text(k)))
		}
		if o.column("option") >= 0 && max(o.column("task"), o.column("name")) >= 0 {
			return o
		}
	}
	return nil
}

func (o *Options) addColumn(k int, c column) {
	o.columns = append(o.columns, c)
	for _, title := range optionTitles {
		matches := c.stem != "" && among(title.keys, c.stem) || title.field != "" && c.field == title.field
		if matches && o.column(title.name) < 0 {
			o.columnOf[title.name] = k
			return
		}
	}
}

func (o *Options) column(name string) int {
	if k, has := o.columnOf[name]; has {
		return k
	}
	return -1
}

// FindOptions returns the table of options among the sheets of a side table.
func FindOptions(sheets []*Sheet) (*Options, error) {
	if _, o := SplitOptions(sheets); o != nil {
		return o, nil
	}
	for _, s := range sheets {
		if o := optionsIn(s); o != nil {
			return o, nil
		}
	}
	return nil, errors.New("a table of options needs the columns task and option, and may have duration, worst case, resources and cost")
}

// SplitOptions takes out of a workbook's sheets the one that is called Options or Modes, if it holds such a table.
func SplitOptions(sheets []*Sheet) (rest []*Sheet, options *Options) {
	for k, s := range sheets {
		if len(sheets) == 1 || !among("options modes", Key(s.Name)) {
			continue
		}
		if o := optionsIn(s); o != nil {
			return slices.Delete(slices.Clone(sheets), k, k+1), o
		}
	}
	return sheets, nil
}

// Rows reads the table. A column that it does not know is an error, unless it is empty.
func (o *Options) Rows(n Notation) (options []draft.OptionRow, err error) {
	n.learn(o.block)
	var task string // a row that names none goes on from the one above
	for _, line := range o.body {
		task = cmp.Or(line.text(o.column("task")), line.text(o.column("name")), task)
		option := draft.OptionRow{Task: task, Option: line.text(o.column("option")), Place: o.sheet.place(line.number)}
		if err := o.readRow(&option, line, &n); err != nil {
			return nil, &project.Error{Place: option.Place, Task: task, Err: err}
		}
		options = append(options, option)
	}
	return options, nil
}

func (o *Options) readRow(option *draft.OptionRow, line row, n *Notation) error {
	if option.Task == "" || option.Option == "" {
		return errors.New("the row needs both a task and the name of its option")
	}
	read := map[int]bool{}
	for _, title := range optionTitles {
		k := o.column(title.name)
		read[k] = true
		if text := line.value(k); text != "" {
			if err := readOptionCell(option, title.name, o.columns[k], text, n); err != nil {
				return fmt.Errorf("column %q: %w", o.columns[k].title, err)
			}
		}
	}
	for k := range line.cells {
		switch {
		case read[k] || line.text(k) == "":
		case k >= len(o.columns):
			return errors.New("the columns are shifted: the row has more cells than the header")
		default:
			return fmt.Errorf("column %q is none of task, name, option, duration, worst case, deviation, resources, cost, chosen and note",
				o.columns[k].title)
		}
	}
	return nil
}

func readOptionCell(option *draft.OptionRow, name string, c column, text string, n *Notation) (err error) {
	switch name {
	case "duration":
		option.Duration = new(draft.Span)
		*option.Duration, err = n.span(text, c.unit)
	case "worst case", "deviation":
		err = n.setRiskCell(&option.Risk, c, text)
	case "resources":
		option.Uses, err = readOptionUses(text, n)
	case "cost":
		option.Cost, err = n.amount(strings.TrimFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) || unicode.IsSpace(r) }))
	case "chosen":
		option.Chosen, err = parseYesNo(text)
	}
	return err
}

// readOptionUses reads a list such as "Welder[3]; Crane".
func readOptionUses(text string, n *Notation) (uses map[string]project.Decimal, err error) {
	uses = map[string]project.Decimal{}
	for _, item := range splitResources(text) {
		name, units := splitUnits(item)
		if _, repeated := uses[name]; repeated {
			return nil, fmt.Errorf("%.40q is repeated", name)
		}
		uses[name], err = n.amount(cmp.Or(units, "1"))
		if err != nil {
			return nil, err
		}
	}
	return uses, nil
}
