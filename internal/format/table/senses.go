package table

import (
	"slices"
	"strings"
)

// Some titles have several senses. The values below them show which is meant.

// dropMisfits takes the field from a column whose title has two senses, where the
// table shows the other: what remains of a budget, or a date of completion.
func (t *layout) dropMisfits() {
	drop := func(f field, stem string, misfit func(k int) bool) {
		if k := t.at(f); k >= 0 && t.columns[k].stem == stem && t.columns[k].rank != rankNamed && t.columns[k].unit == 0 && misfit(k) {
			delete(t.of, f)
		}
	}
	drop(fieldRemaining, "remaining", func(k int) bool {
		budgeted := t.keyed("budget cost spent actualcost totalcost quantity work effort") >= 0
		return t.at(fieldDuration) != k && budgeted && t.holdsOnly(k, isAmount)
	})
	drop(fieldComplete, "completion", func(k int) bool { return t.holdsOnly(k, t.isDate) })
	for f, date := range map[field]field{fieldConstraint: fieldConstraintAt, fieldConstraint2: fieldConstraint2At} {
		if !t.has(f) { // a date alone does not say what it limits
			delete(t.of, date)
		}
	}
}

// findCeiling takes a column such as Maximum for the worst case, if no value in it is below the duration.
func (t *layout) findCeiling() {
	k := t.keyed(ceilingTitles.keys())
	_, set := t.opts.Columns[string(fieldWorst)]
	stated := set || t.has(fieldWorst, fieldDeviation)
	if k < 0 || t.earlier || stated || !t.isSpare(k) || t.namesResource(k) || t.columns[k].percent {
		return
	}
	n := t.Notation // a trial has no say in the project's unit
	longer := false
	for _, r := range t.body {
		if r.value(k) == "" {
			continue
		}
		worst, errWorst := n.span(r.value(k), t.columns[k].unit)
		duration, err := n.span(r.value(t.at(fieldDuration)), 0)
		if errWorst != nil || err != nil || worst.Amount < duration.Amount {
			return
		}
		longer = longer || worst.Amount > duration.Amount
	}
	if longer {
		t.assign(k, fieldWorst)
		t.revised = true
	}
}

// findCrews takes a column such as Craft for the resources, if another gives the size of each crew.
// Alone, it only describes the tasks.
func (t *layout) findCrews() {
	craft := t.keyed(craftTitles.keys())
	size := slices.IndexFunc(t.columns, func(c column) bool { return headcountTitles.has(c.stem) && c.unit == 0 })
	if t.earlier || craft < 0 || size < 0 || t.isNumeric(craft) || !t.holdsOnly(size, isAmount) || t.namesResource(size) {
		return
	}
	for _, f := range []field{fieldResources, fieldQuantity} {
		_, set := t.opts.Columns[string(f)]
		if set || slices.ContainsFunc(t.every(f), func(k int) bool { return k != craft && k != size }) {
			return
		}
	}
	isFree := func(k int) bool { return t.isSpare(k) || t.columns[k].field.isOneOf(fieldResources, fieldQuantity) }
	losesSize := func(r row) bool {
		people, _ := t.amount(r.value(size)) // 0 if there is none
		return people > 0 && r.value(craft) == ""
	}
	if !isFree(craft) || !isFree(size) || slices.ContainsFunc(t.body, losesSize) {
		return
	}
	t.revised = t.revised || t.at(fieldResources) != craft || t.at(fieldQuantity) != size
	t.assign(craft, fieldResources)
	t.assign(size, fieldQuantity)
}

func (h header) assign(k int, f field) {
	h.columns[k].field = f
	h.of[f] = k
}

// namesResource reports whether an option, a capacity or a table of resources makes a resource of a column's title.
func (t *layout) namesResource(k int) bool {
	title := foldName(t.columns[k].title)
	isTitle := func(name string) bool { return foldName(name) == title }
	hasTitle := func(r row) bool { return slices.ContainsFunc(r.cells, isTitle) }
	listed := slices.ContainsFunc(t.others, func(b block) bool { return b.role == roleResources && slices.ContainsFunc(b.body, hasTitle) })
	return listed || t.isOptedResource(k) || isAmount(t.capacities.value(k))
}

// isSpare reports whether neither its title nor an option gives a column a meaning.
func (t *layout) isSpare(k int) bool {
	c := t.columns[k]
	return c.field == "" && !c.ignored && !c.listed && c.capacity == ""
}

func (t *layout) isOptedResource(k int) bool {
	return slices.ContainsFunc(t.opts.Resources, func(name string) bool { return strings.EqualFold(name, t.columns[k].title) })
}
