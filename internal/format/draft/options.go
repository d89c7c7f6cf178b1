package draft

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// AsPlanned is the mode in which a task is done as its file says, and Cost the consumed resource of a table of options.
const (
	AsPlanned = "as planned"
	Cost      = "cost"
)

// An OptionRow is a row of a table of options: one more way to do a task. What is nil stays as planned.
type OptionRow struct {
	Task, Option string // the task is an ID, or a name that only one task has
	Place        string
	// Duration is in minutes of work, or a percentage of the planned one.
	Duration *Span
	// Risk has the option's Deviation or Worst.
	Risk
	Uses map[string]project.Decimal // by name
	Cost project.Decimal
	// Chosen settles the task on this option.
	Chosen bool
}

// ApplyOptions gives each task that the rows name its modes: first the way that p states, and then one for
// each row. Work that has begun is settled on the first, unless a row is Chosen. unit is the minutes in p's unit.
func ApplyOptions(p *project.Project, rows []OptionRow, unit int64) error {
	o := newOptionMaker(p, unit)
	for k := range rows {
		if err := o.add(&rows[k]); err != nil {
			return &project.Error{Place: rows[k].Place, Task: rows[k].Task, Err: err}
		}
	}
	var dearest project.Decimal
	for _, j := range o.changed {
		t := &p.Tasks[j]
		t.Duration, t.Deviation, t.Uses = 0, nil, nil
		if t.Done || t.ActualFinish != "" || t.Remaining != nil {
			t.Mode = cmp.Or(t.Mode, AsPlanned)
		}
		most := slices.MaxFunc(t.Modes, func(a, b project.Mode) int { return cmp.Compare(a.Uses[o.cost], b.Uses[o.cost]) })
		dearest = min(dearest+most.Uses[o.cost], limits.Number*project.One)
	}
	if o.resource(o.cost) == nil && dearest > 0 {
		p.Resources = append(p.Resources, project.Resource{ID: o.cost, Consumed: true, Capacity: dearest})
	}
	p.Warnings = o.list
	return nil
}

type optionMaker struct {
	p    *project.Project
	unit int64
	cost string // the ID of the resource that costs draw on
	// index gives the task for an ID or a name, or -1 if several have that name.
	index   map[string]int
	changed []int
	Warnings
}

func newOptionMaker(p *project.Project, unit int64) *optionMaker {
	o := &optionMaker{p: p, unit: unit, cost: Cost, index: map[string]int{}, Warnings: Warnings{list: p.Warnings}}
	for j := range p.Tasks {
		if _, seen := o.index[p.Tasks[j].Name]; seen {
			o.index[p.Tasks[j].Name] = -1
		} else {
			o.index[p.Tasks[j].Name] = j
		}
	}
	for j := range p.Tasks {
		o.index[p.Tasks[j].ID] = j
	}
	if r := o.resource(Cost); r != nil {
		o.cost = r.ID
	}
	return o
}

// resource finds one by its ID, if need be in another case.
func (o *optionMaker) resource(name string) *project.Resource {
	at := slices.IndexFunc(o.p.Resources, func(r project.Resource) bool { return r.ID == name })
	if at < 0 {
		at = slices.IndexFunc(o.p.Resources, func(r project.Resource) bool { return strings.EqualFold(r.ID, name) })
	}
	if at < 0 {
		return nil
	}
	return &o.p.Resources[at]
}

func (o *optionMaker) add(row *OptionRow) error {
	j, known := o.index[row.Task]
	switch {
	case !known:
		return errors.New("the project has no such task")
	case j < 0:
		return errors.New("several tasks have this name; give the id")
	}
	t := &o.p.Tasks[j]
	if !slices.Contains(o.changed, j) {
		if len(t.Modes) > 0 {
			return errors.New("it has modes in the project already")
		}
		t.Modes = []project.Mode{{ID: AsPlanned, Duration: t.Duration, Deviation: t.Deviation, Uses: t.Uses}}
		o.changed = append(o.changed, j)
	}
	mode, err := o.mode(t, row)
	switch {
	case err != nil:
		return fmt.Errorf("option %.80q: %w", row.Option, err)
	case strings.EqualFold(mode.ID, AsPlanned):
		return fmt.Errorf("%q is the way that the project states, which every task keeps; leave the row out, or rename it", AsPlanned)
	case slices.ContainsFunc(t.Modes, func(other project.Mode) bool { return other.ID == mode.ID }):
		return fmt.Errorf("the option %.80q is repeated", mode.ID)
	case len(t.Modes) == limits.Modes:
		return fmt.Errorf("it has more options than the limit of %d, with the way that the project states", limits.Modes)
	case row.Chosen && t.Mode != "":
		return fmt.Errorf("both %.80q and %.80q are marked as chosen", t.Mode, mode.ID)
	case row.Chosen:
		t.Mode = mode.ID
	}
	t.Modes = append(t.Modes, mode)
	return nil
}

// mode returns that of a row. One that changes the duration and states no overrun keeps the planned share.
func (o *optionMaker) mode(t *project.Task, row *OptionRow) (m project.Mode, err error) {
	planned := Scale(t.Duration, o.unit, 1)
	minutes := planned
	if s := row.Duration; s != nil && s.Percent {
		minutes = percentOf(planned, s.Amount)
	} else if s != nil {
		minutes = s.Amount
	}
	if slices.ContainsFunc([]*Span{row.Duration, row.Deviation, row.Worst}, func(s *Span) bool { return s != nil && s.Elapsed }) {
		return m, errors.New("give its times in working time, not elapsed time")
	}
	if minutes < 0 {
		return m, errors.New("the duration is negative")
	}
	deviation, err := row.deviation(minutes, minutes, func(s Span) project.Decimal { return s.Amount })
	if err != nil {
		return m, err
	}
	m = project.Mode{ID: row.Option, Duration: o.inUnit(minutes, t), Deviation: t.Deviation}
	switch {
	case deviation != nil:
		m.Deviation = new(o.inUnit(*deviation, t))
	case t.Deviation != nil && t.Duration > 0:
		m.Deviation = new(rounded(Scale(*t.Deviation, int64(m.Duration), int64(t.Duration))))
	}
	m.Uses, err = o.uses(t, row)
	return m, err
}

func (o *optionMaker) inUnit(minutes project.Decimal, t *project.Task) project.Decimal {
	value := rounded(Scale(minutes, 1, o.unit))
	if Scale(value, o.unit, 1) != minutes {
		o.Warn(RoundedTime, "an option of task %s", t.Label())
	}
	return value
}

// uses returns the planned ones, with those that the row names in their place.
func (o *optionMaker) uses(t *project.Task, row *OptionRow) (map[string]project.Decimal, error) {
	uses := map[string]project.Decimal{}
	maps.Copy(uses, t.Uses)
	for _, name := range slices.Sorted(maps.Keys(row.Uses)) {
		r := o.resource(name)
		if r == nil {
			var ids []string
			for _, known := range o.p.Resources {
				ids = append(ids, known.ID)
			}
			return nil, fmt.Errorf("there is no resource %q; the resources are: %s", name, phrase.SomeOf(ids, ", "))
		}
		uses[r.ID] = rounded(row.Uses[name])
	}
	if r := o.resource(o.cost); r != nil && !r.Consumed && row.Cost > 0 {
		return nil, fmt.Errorf("its cost would draw on the resource %s, which is not a consumed one", r.ID)
	}
	uses[o.cost] += rounded(row.Cost)
	maps.DeleteFunc(uses, func(_ string, amount project.Decimal) bool { return amount == 0 })
	return uses, nil
}

// warnOfOptions names the tasks that the plan does in another way than the file says.
func (c *Copy) warnOfOptions() {
	for j := range c.Tasks {
		if mode := c.Tasks[j].Mode; mode != "" && mode != AsPlanned {
			c.Warn(KeptOption, "task %s: %s", c.Tasks[j].Label(), mode)
		}
	}
}
