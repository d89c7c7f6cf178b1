package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/project"
)

// isDeclared reports whether the file states a capacity for the column's title.
func (t fieldFinder) isDeclared(k int) bool {
	_, known := t.pool.index[foldName(t.columns[k].title)]
	return known || t.columns[k].capacity != "" || k > 0 && isAmount(t.capacities.value(k))
}

// findDemands adds a resource for each column of demands.
func (t fieldFinder) findDemands() error {
	place := t.sheet.place(t.sheet.rows[t.index].number)
	for _, k := range t.chooseDemands() {
		c := t.columns[k]
		assumed := !c.listed && !t.isDeclared(k)
		resource, err := t.pool.resource(c.title, place)
		if err == nil && slices.ContainsFunc(t.demands, func(d demandColumn) bool { return d.resource == resource }) {
			err = fmt.Errorf("the column %q is repeated", c.title)
		}
		err = cmp.Or(err, t.pool.setCapacity(resource, c.capacity))
		if err != nil {
			return t.headerFault(err)
		}
		if err := t.pool.setCapacity(resource, t.capacities.value(k)); err != nil {
			return t.sheet.errorf(t.capacities.number, "%w", err)
		}
		t.use(k, reading.Demands)
		if resource != notRenewable {
			t.pool.list[resource].Assumed = assumed
			t.demands = append(t.demands, demandColumn{k, resource})
		}
	}
	return nil
}

// chooseDemands returns the columns that --column lists, or else those that have a capacity and those of
// numbers that mean nothing else and give evidence of being demands. A wrong guess would make
// tasks wait for each other without cause, so any other is left to a warning.
func (t fieldFinder) chooseDemands() (chosen []int) {
	_, explicit := t.opts.Columns[string(fieldDemands)]
	var doubtful []int
	for k, c := range t.columns {
		inUse := t.isUsed(k) || c.ignored || t.at(c.field) == k && !c.field.repeats() || t.at(fieldID) == k
		switch {
		case c.listed:
			chosen = append(chosen, k)
		case inUse, c.title == "", !t.isDeclared(k) && !t.mayBeDemand(k):
		case explicit:
			t.columns[k].overruled = true
		case t.isDeclared(k), t.earlier, t.showsDemand(k):
			chosen = append(chosen, k)
		default:
			doubtful = append(doubtful, k)
		}
	}
	// Demands stand side by side, so counts next to some are demands too.
	backward := slices.Clone(doubtful)
	slices.Reverse(backward)
	for _, k := range slices.Concat(doubtful, backward) {
		beside := slices.Contains(chosen, k-1) || slices.Contains(chosen, k+1)
		if beside && !slices.Contains(chosen, k) && !t.columns[k].hasWord(isMeasure) && t.holdsCounts(k) {
			chosen = append(chosen, k)
		}
	}
	for _, k := range doubtful {
		if !slices.Contains(chosen, k) {
			t.doubts[k] = "holds numbers that nothing shows to be demands"
			t.revised = true
		}
	}
	slices.Sort(chosen)
	return chosen
}

// showsDemand reports whether an option names a column as a resource, or its title does, or it holds
// counts that only some tasks have.
func (t fieldFinder) showsDemand(k int) bool {
	c := t.columns[k]
	parts := c.titleWords()
	switch {
	case t.isOptedResource(k):
		return true
	case len(parts) == 0:
		return false
	case len(parts) > 1 && isMeasure(parts[len(parts)-1]) && !among("size unit units", parts[len(parts)-1]): // Crane permit
		return false
	case c.hasWord(isResource), unnumbered(c.stem) == "r" && c.stem != "r":
		return true
	case c.hasWord(isMeasure), !t.holdsCounts(k):
		return false
	}
	return c.hasWord(isAgents) || t.isSparse(k)
}

func (c column) hasWord(test func(string) bool) bool {
	return slices.ContainsFunc(c.titleWords(), test)
}

func isResource(word string) bool { return resourceWords.hasSingular(word) }

func isMeasure(word string) bool { return measureWords.hasSingular(word) || word == "p" } // as in P90

func isAgents(word string) bool {
	return slices.ContainsFunc(strings.Fields(agentEndings.keys()), func(ending string) bool { return strings.HasSuffix(word, ending) })
}

// holdsCounts reports whether a column has only shares, and small numbers in steps of a quarter, as
// demands are and estimates or serial numbers are not. Nor may it keep pace with the durations.
func (t fieldFinder) holdsCounts(k int) bool {
	const most, fewestInStep = 50, 3
	n := t.Notation // a trial has no say in the project's unit
	values, inStep := 0, 0
	for _, r := range t.body {
		text := r.value(k)
		count, err := n.amount(text)
		if err != nil || count == 0 {
			continue
		}
		if count > most*project.One || count%(project.One/4) != 0 && !strings.HasSuffix(text, "%") {
			return false
		}
		values++
		if length, err := n.amount(r.value(t.at(fieldDuration))); err == nil && length <= count && count <= 2*length {
			inStep++
		}
	}
	return values < fewestInStep || inStep < values
}

// isSparse reports whether some task that takes time has nothing, or 0, in a column.
func (t fieldFinder) isSparse(k int) bool {
	n := t.Notation // a trial has no say in the project's unit
	return slices.ContainsFunc(t.body, func(r row) bool {
		length, _ := n.span(r.value(t.at(fieldDuration)), 0) // a fault is reported with its task
		count, _ := n.amount(r.value(k))
		return count == 0 && (length.Amount > 0 || !t.has(fieldDuration) && r.value(t.at(fieldStart)) != r.value(t.at(fieldFinish)))
	})
}

// mayBeDemand judges a column that no field took, and notes a doubt about it.
func (t fieldFinder) mayBeDemand(k int) bool {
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
