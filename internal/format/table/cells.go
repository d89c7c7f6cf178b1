package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// A cellReader reads the cells that need no other row: lengths, limits, calendars and resources.
type cellReader struct {
	*taskRows
	calendars *calendarSet
	pool      *resourcePool
}

// readCells gives each task what its own cells state.
func (t cellReader) readCells() error {
	if t.does(pooledResources) && t.hasRole(roleAssignments) {
		t.resourceLists = nil // they hold names without quantities, and may be cut
	}
	for k, r := range t.body {
		task := &t.Rows[k]
		if err := t.useCalendar(task, r); err != nil {
			return task.Errorf("column %q: %w", t.columns[t.at(fieldCalendar)].title, err)
		}
		for _, f := range []field{fieldDuration, fieldDeviation, fieldWorst, fieldWeight, fieldMustAnchor,
			fieldRelease, fieldStartBy, fieldDue, fieldConstraint, fieldConstraint2, fieldActive, fieldType} {
			if text := r.value(t.at(f)); text != "" {
				if err := t.readCell(task, r, f, text); err != nil {
					return task.Errorf("column %q: %w", t.columns[t.at(f)].title, err)
				}
			}
		}
		t.timed[k] = r.value(t.at(fieldDuration)) != ""
		t.readStars(task, r)
		if err := cmp.Or(t.readResourceLists(task, r), t.readDemands(task, r)); err != nil {
			return err
		}
	}
	t.countDaysOn(nil)
	return nil
}

func (t cellReader) readCell(task *draft.Row, r row, f field, text string) error {
	c := t.columns[t.at(f)]
	switch f {
	case fieldDuration:
		return t.readDuration(task, text)
	case fieldRelease:
		return t.constrain(task, draft.StartFrom, text, c.unit)
	case fieldStartBy:
		return t.constrain(task, draft.StartBy, text, c.unit)
	case fieldDue:
		return t.constrain(task, draft.FinishBy, text, c.unit)
	case fieldConstraint:
		return t.readConstraint(task, r, text, r.value(t.at(fieldConstraintAt)))
	case fieldConstraint2:
		return t.readConstraint(task, r, text, r.value(t.at(fieldConstraint2At)))
	case fieldActive:
		active, err := parseYesNo(text)
		if !active {
			task.LeftOut = draft.InactiveTask
		}
		return err
	case fieldType:
		if among("levelofeffort loe ttloe wbssummary ttwbs hammock", Key(text)) {
			task.LeftOut = draft.LevelOfEffort
		}
		task.StartMilestone = among("startmilestone ttmile", Key(text))
		return nil
	}
	return t.setRiskCell(&task.Risk, c, text)
}

func (t cellReader) readDuration(task *draft.Row, text string) (err error) {
	if best, likely, worst, ok := threePoint(text); ok {
		if t.readsBest() {
			task.Best, err = t.estimate(column{}, best)
			if err != nil {
				return err
			}
		}
		if err := t.SetRisk(&task.Risk, string(fieldWorst), worst, 0); err != nil {
			return err
		}
		text = likely
	}
	task.Duration, err = t.span(strings.TrimSuffix(text, "*"), 0)
	if err == nil && task.Duration.Percent {
		return fmt.Errorf("%s is a percentage, not a length of time", text)
	}
	return err
}

// useCalendar puts a task on the calendar that its row names.
func (t cellReader) useCalendar(task *draft.Row, r row) error {
	c, err := t.calendars.named(r.value(t.at(fieldCalendar)), t.hasDates())
	if err == nil && c != t.calendars.own {
		task.Calendar = c
		task.StartMilestone = t.solved() // in a project, a milestone with a calendar waits for it
	}
	t.countDaysOn(task.Calendar)
	return err
}

// readResourceLists reads the columns that list a task's resources. What a further
// row of the task only repeats is not counted again.
func (t cellReader) readResourceLists(task *draft.Row, first row) error {
	type entry struct {
		column      int
		list, units string
	}
	var seen []entry
	for _, r := range first.all() {
		for _, k := range t.resourceLists {
			e := entry{k, r.value(k), r.value(t.quantities[k])}
			if e.list == "" || slices.Contains(seen, e) {
				continue
			}
			seen = append(seen, e)
			if err := t.readResourceList(task, e.list, e.units); err != nil {
				return task.Errorf("column %q: %w", t.columns[k].title, err)
			}
		}
	}
	return nil
}

// readResourceList reads a list, and the quantities of the entries that state
// none: one for all, or one for each.
func (t cellReader) readResourceList(task *draft.Row, list, quantities string) error {
	items := splitResources(list)
	amounts := []string{quantities}
	if !isAmount(quantities) || len(items) > 1 && strings.Contains(quantities, ",") && !t.decimalComma {
		amounts = splitResources(quantities)
	}
	if len(amounts) > 1 && len(amounts) != len(items) {
		return fmt.Errorf("%.40q does not give one quantity for each of %.60q", quantities, list)
	}
	for at, item := range items {
		err := t.pool.eachResource([]string{item}, task.Place, func(k int, units string) (err error) {
			if units == "" && len(amounts) > 0 {
				units = amounts[min(at, len(amounts)-1)]
			}
			if _, load, found := strings.Cut(units, ":"); found { // GanttProject's 0:50.00, a resource's id and a percentage
				units = load + "%"
			}
			amount, err := t.amount(cmp.Or(units, "1"))
			task.Uses = append(task.Uses, draft.Use{Resource: k, Amount: amount})
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (t cellReader) readDemands(task *draft.Row, r row) error {
	for _, d := range t.demands {
		text := r.value(d.column)
		if strings.EqualFold(text, "x") {
			text = "1"
		}
		if text == "" {
			continue
		}
		amount, err := t.amount(text)
		if err != nil {
			return task.Errorf("column %q: %w; %w", t.columns[d.column].title, err,
				advice.New("if it holds no demands, list those that do with {}", t.choosing(fieldDemands).Like("demands=NAME,NAME")))
		}
		if amount != 0 {
			task.Uses = append(task.Uses, draft.Use{Resource: d.resource, Amount: amount})
		}
	}
	return nil
}
