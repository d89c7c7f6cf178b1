package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

const notRenewable = -1

func foldName(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
}

// resource returns the index of a resource, which it adds if it is new.
func (t *taskReader) resource(name, place string) (int, error) {
	k, known := t.resources[foldName(name)]
	if !known {
		k = len(t.Resources)
		t.resources[foldName(name)] = k
		t.Resources = append(t.Resources, draft.Resource{Name: name, Place: place})
	}
	if k >= limits.Resources {
		return 0, fmt.Errorf("there are more resources than the limit of %d", limits.Resources)
	}
	return k, nil
}

func (t *taskReader) setCapacity(k int, text string) error {
	if text == "" || text == byDate || k == notRenewable {
		return nil
	}
	capacity, err := t.rate(text, "")
	if err != nil {
		return fmt.Errorf("the capacity of %s: %w", t.Resources[k].Name, err)
	}
	return t.stateCapacity(k, capacity)
}

func (t *taskReader) stateCapacity(k int, capacity project.Decimal) error {
	r := &t.Resources[k]
	if r.Capacity != nil && *r.Capacity != capacity {
		return fmt.Errorf("the capacity of %s: it is stated as %v and as %v", r.Name, *r.Capacity, capacity)
	}
	r.Capacity = &capacity
	return nil
}

// rate reads a demand or a capacity that may be work for each unit of time, as
// Primavera has it: 16h/d is 2. A bare number takes the units in its column's title.
func (t *taskReader) rate(text, title string) (project.Decimal, error) {
	if at := strings.LastIndex(title, "("); at >= 0 && strings.Contains(title[at:], "/") && isAmount(text) && !strings.HasSuffix(text, "%") {
		text += strings.TrimSuffix(title[at+1:], ")")
	}
	work, per, isRate := strings.Cut(text, "/")
	if !isRate {
		return t.amount(text)
	}
	n := t.Notation // a rate has no say in the project's unit
	span, err := n.unsignedSpan(trim(work), worktime.InHours)
	unit := worktime.ParseUnit(trim(per))
	if err != nil || unit == 0 || span.Percent {
		return 0, fmt.Errorf("%.40q is not a number, or a rate such as 8h/d", text)
	}
	return draft.Scale(span.Amount, 1, n.Lengths.Of(unit)), nil
}

// readResourceLists reads the columns that list a task's resources. What a further
// row of the task only repeats is not counted again.
func (t *taskReader) readResourceLists(task *draft.Row, first row) error {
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
func (t *taskReader) readResourceList(task *draft.Row, list, quantities string) error {
	items := splitResources(list)
	amounts := []string{quantities}
	if !isAmount(quantities) || len(items) > 1 && strings.Contains(quantities, ",") && !t.decimalComma {
		amounts = splitResources(quantities)
	}
	if len(amounts) > 1 && len(amounts) != len(items) {
		return fmt.Errorf("%.40q does not give one quantity for each of %.60q", quantities, list)
	}
	for at, item := range items {
		err := t.eachResource([]string{item}, task.Place, func(k int, units string) (err error) {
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

// eachResource visits the renewable resources of a list such as "Welder[200%],
// Crane". A quantity with a label, as in Cement[4 t], marks a material.
func (t *taskReader) eachResource(items []string, place string, visit func(resource int, units string) error) error {
	for _, item := range items {
		name := item
		units := ""
		if _, known := t.resources[foldName(item)]; !known {
			name, units = splitUnits(item)
		}
		if units != "" && !isAmount(withoutPool(units)) {
			if strings.HasSuffix(units, "%") || !strings.ContainsFunc(units, unicode.IsDigit) {
				return fmt.Errorf("%.40q is not a demand such as Welder[200%%] or Welder[2]", item)
			}
			t.materials[name] = true
			continue
		}
		k, err := t.resource(name, place)
		if err == nil && k != notRenewable {
			err = visit(k, units)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// splitResources cuts at semicolons, or if there are none at commas, outside brackets.
func splitResources(list string) (items []string) {
	separator := ','
	depth := 0
	start := 0
	if strings.Contains(list, ";") {
		separator = ';'
	}
	for at, r := range list + "\n" {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == '\n' || r == separator && depth <= 0:
			if item := trim(list[start:at]); item != "" {
				items = append(items, item)
			}
			start = at + 1
		}
	}
	return items
}

// splitUnits reads Welder[2], Welder (2), Welder: 2, Welder=2, Welder x2 and 2 x Welder.
func splitUnits(item string) (name, units string) {
	if at := strings.LastIndex(item, "["); at > 0 {
		return trim(item[:at]), trim(strings.TrimSuffix(item[at+1:], "]"))
	}
	for _, mark := range []string{"(", ":", "=", "*", "×", " x"} {
		at := strings.LastIndex(item, mark)
		if at <= 0 {
			continue
		}
		before, after := trim(item[:at]), trim(item[at+len(mark):])
		if units := strings.TrimSuffix(after, ")"); isAmount(units) {
			return before, units
		} else if isAmount(before) && after != "" {
			return after, before
		}
	}
	return item, ""
}
