package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/reading"
)

// listedDemands returns the columns that --column demands lists, or nil without it.
func (t fieldFinder) listedDemands() map[int]bool {
	titles, explicit := t.opts.Columns[string(fieldDemands)]
	if !explicit {
		return nil
	}
	listed := map[int]bool{}
	for title := range strings.SplitSeq(titles, ",") {
		if k := t.find(trim(title)); k >= 0 {
			listed[k] = true
		}
	}
	return listed
}

// isDeclared reports whether the file states a capacity for the column's title.
func (t fieldFinder) isDeclared(k int) bool {
	_, known := t.pool.index[foldName(t.columns[k].title)]
	return known || t.columns[k].capacity != "" || k > 0 && isAmount(t.capacities.value(k))
}

// findDemands decides which columns hold demands: those that --column lists, or
// else those that have a capacity and those of numbers that mean nothing else.
func (t fieldFinder) findDemands(listed map[int]bool) error {
	headerRow := t.sheet.rows[t.index].number
	for k, c := range t.columns {
		inUse := t.isUsed(k) || c.ignored || t.at(c.field) == k && !c.field.repeats() || t.at(fieldID) == k
		if !listed[k] && (inUse || c.title == "" || !t.isDeclared(k) && !t.looksLikeDemand(k)) {
			continue
		}
		if listed != nil && !listed[k] {
			t.columns[k].overruled = true
			continue
		}
		resource, err := t.pool.resource(c.title, t.sheet.place(headerRow))
		if err == nil && slices.ContainsFunc(t.demands, func(d demandColumn) bool { return d.resource == resource }) {
			err = fmt.Errorf("the column %q is repeated", c.title)
		}
		err = cmp.Or(err, t.pool.setCapacity(resource, c.capacity))
		if err != nil {
			return t.sheet.errorf(headerRow, "%w", err)
		}
		if err := t.pool.setCapacity(resource, t.capacities.value(k)); err != nil {
			return t.sheet.errorf(t.capacities.number, "%w", err)
		}
		t.use(k, reading.Demands)
		if resource != notRenewable {
			t.demands = append(t.demands, demandColumn{k, resource})
		}
	}
	return nil
}

// looksLikeDemand judges a column that no field took, and notes a doubt about it.
func (t fieldFinder) looksLikeDemand(k int) bool {
	c := t.columns[k]
	if t.looksLikeLinks(k) {
		t.doubts[k] = "looks like links (" + readAsLinks(c.title).Error() + ")"
		return false
	}
	if c.field != "" && c.field != fieldResources && c.field != fieldQuantity || c.isHarmless() && !c.overruled || !t.isNumeric(k) {
		return false
	}
	if t.looksLikeIDs(k) {
		t.doubts[k] = "looks like ids"
		return false
	}
	// "Finish carpenters", "Cost in euros"
	unsure := among("qty quantity", c.stem) || slices.ContainsFunc(c.titleWords(), func(word string) bool {
		return harmlessWords.has(word) || scheduleWords.has(word)
	})
	return !unsure && !t.does(fixedColumns) && !t.has(fieldResources) && !c.percent && (c.unit == 0 || len(c.title) <= 3)
}
