package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
)

// A demandColumn holds each task's demand for one resource.
type demandColumn struct{ column, resource int }

// settleColumns decides by their content about the columns whose titles leave it open.
func (t *taskReader) settleColumns() error {
	listed, err := t.listedDemands()
	if err != nil {
		return t.sheet.errorf(t.sheet.rows[t.index].number, "%w", err)
	}
	t.findLinkLists(listed)
	t.findResourceLists(listed)
	if err := t.findDemands(listed); err != nil {
		return err
	}
	if list := t.capacities.value(t.at(fieldResources)); list != "" {
		if err := t.eachResource(splitResources(list), t.sheet.place(t.capacities.number), t.setCapacity); err != nil {
			return t.sheet.errorf(t.capacities.number, "%w", err)
		}
	}
	return nil
}

// dropMisfits takes the field from a column whose title has two senses, where the
// table shows the other: what remains of a budget, or a date of completion.
func (t *taskReader) dropMisfits() {
	drop := func(f field, stem string, misfit func(k int) bool) {
		if k := t.at(f); k >= 0 && t.columns[k].stem == stem && t.columns[k].rank != rankNamed && t.columns[k].unit == 0 && misfit(k) {
			delete(t.of, f)
		}
	}
	drop(fieldRemaining, "remaining", func(k int) bool {
		return t.at(fieldDuration) != k && t.keyed("budget cost spent actualcost totalcost quantity work effort") >= 0 && t.holdsOnly(k, isAmount)
	})
	drop(fieldComplete, "completion", func(k int) bool { return t.holdsOnly(k, t.isDate) })
	for f, date := range map[field]field{fieldConstraint: fieldConstraintAt, fieldConstraint2: fieldConstraint2At} {
		if !t.has(f) { // a date alone does not say what it limits
			delete(t.of, date)
		}
	}
}

// listedDemands returns the columns that --column demands lists, or nil without it.
func (t *taskReader) listedDemands() (map[int]bool, error) {
	titles, explicit := t.opts.Columns[string(fieldDemands)]
	if !explicit {
		return nil, nil
	}
	listed := map[int]bool{}
	for title := range strings.SplitSeq(titles, ",") {
		listed[t.find(trim(title))] = true
		if listed[-1] && titles != "" {
			return nil, t.noSuchColumn(fieldDemands, title)
		}
	}
	return listed, nil
}

// holdsOnly reports whether a column has values, and all pass the test.
func (b block) holdsOnly(column int, test func(string) bool) (some bool) {
	for _, first := range b.body {
		for _, r := range first.all() {
			if text := r.value(column); text != "" && !test(text) {
				return false
			} else if text != "" {
				some = true
			}
		}
	}
	return some
}

// isNumeric reports whether at least half of a column's values are numbers.
func (b block) isNumeric(column int) bool {
	filled, numbers := 0, 0
	for _, r := range b.body {
		if text := r.value(column); text != "" {
			filled++
			if isAmount(text) {
				numbers++
			}
		}
	}
	return numbers > 0 && 2*numbers >= filled
}

// isDeclared reports whether the file states a capacity for the column's title.
func (t *taskReader) isDeclared(k int) bool {
	_, known := t.resources[foldName(t.columns[k].title)]
	return known || t.columns[k].capacity != "" || k > 0 && isAmount(t.capacities.value(k))
}

// findLinkLists gathers the columns of links. One that has a weaker title than the
// best of its kind counts only if it holds nothing but links.
func (t *taskReader) findLinkLists(demands map[int]bool) {
	for k := range t.columns {
		c := &t.columns[k]
		if unnumbered(c.stem) == "type" && c.rank != rankNamed && t.holdsOnly(k, func(text string) bool { return namedLinkType(text) != "" }) {
			if t.at(fieldType) == k {
				delete(t.of, fieldType)
			}
			c.field = fieldLinkType
			t.of[fieldLinkType] = k
		}
	}
	for _, f := range []field{fieldPredecessors, fieldSuccessors, fieldSequence} {
		for _, k := range t.every(f) {
			c := t.columns[k]
			sure := c.rank == t.columns[t.at(f)].rank && (!among("blocks blocking blockedby followedby", c.stem) || c.rank == rankNamed)
			if !demands[k] && (sure || t.tool == primavera || t.surveyLinks(k).valid) {
				t.linkLists = append(t.linkLists, k)
				t.used[k] = true
			}
		}
	}
	for _, k := range t.linkLists {
		kind, lag := t.qualifiers(k)
		t.used[kind] = true
		t.used[lag] = true
	}
}

// findResourceLists gathers the columns that list resources, and their quantities.
// One of numbers, such as "Crew", holds the demands for a resource of that name.
func (t *taskReader) findResourceLists(demands map[int]bool) {
	best := t.at(fieldResources)
	for _, k := range t.every(fieldResources) {
		marks := t.holdsOnly(k, func(text string) bool { return strings.EqualFold(text, "x") })
		if t.columns[k].rank == t.columns[best].rank && !demands[k] && !marks && !t.isNumeric(k) {
			t.resourceLists = append(t.resourceLists, k)
			t.used[k] = true
		}
	}
	delete(t.of, fieldResources)
	for _, k := range t.resourceLists {
		t.of[fieldResources] = t.resourceLists[0]
		quantity := t.companion(k, t.resourceLists, fieldQuantity)
		measure := t.keyed("unit uom unitofmeasure")
		if measure >= 0 && quantity >= 0 && t.columns[quantity].rank != rankNamed || demands[quantity] {
			quantity = -1 // an amount of work, as in a bill of quantities
		}
		if quantity >= 0 && t.columns[quantity].rank != rankNamed &&
			!slices.ContainsFunc(t.body, func(r row) bool { return strings.ContainsAny(r.value(quantity), "0123456789") }) {
			quantity = -1
		}
		if loads := t.keyed("assignments"); quantity < 0 && t.holdsOnly(loads, func(text string) bool { return strings.Contains(text, ":") }) {
			quantity = loads
		}
		t.quantities[k] = quantity
		t.used[quantity] = true
	}
}

// findDemands decides which columns hold demands: those that --column lists, or
// else those that have a capacity and those of numbers that mean nothing else.
func (t *taskReader) findDemands(listed map[int]bool) error {
	headerRow := t.sheet.rows[t.index].number
	for k, c := range t.columns {
		inUse := t.used[k] || t.at(c.field) == k && !c.field.repeats() || t.at(fieldID) == k
		if !listed[k] && (inUse || c.title == "" || !t.isDeclared(k) && !t.looksLikeDemand(k)) {
			continue
		}
		if listed != nil && !listed[k] {
			t.columns[k].overruled = true
			continue
		}
		resource, err := t.resource(c.title, t.sheet.place(headerRow))
		if err == nil && slices.ContainsFunc(t.demands, func(d demandColumn) bool { return d.resource == resource }) {
			err = fmt.Errorf("the column %q is repeated", c.title)
		}
		err = cmp.Or(err, t.setCapacity(resource, c.capacity))
		if err != nil {
			return t.sheet.errorf(headerRow, "%w", err)
		}
		if err := t.setCapacity(resource, t.capacities.value(k)); err != nil {
			return t.sheet.errorf(t.capacities.number, "%w", err)
		}
		t.used[k] = true
		if resource != notRenewable {
			t.demands = append(t.demands, demandColumn{k, resource})
		}
	}
	return nil
}

// looksLikeDemand judges a column that no field took, and notes a doubt about it.
func (t *taskReader) looksLikeDemand(k int) bool {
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
		return among(harmlessWords, word) || among(scheduleWords, word)
	})
	return !unsure && t.tool == anyTool && !t.has(fieldResources) && !c.percent && (c.unit == 0 || len(c.title) <= 3)
}

// looksLikeLinks reports whether a column holds only references to other tasks. Small
// numbers always might, so they need a telling title, or else must all point
// upwards, to several rows, in a table that has no other links.
func (t *taskReader) looksLikeLinks(k int) bool {
	c := t.columns[k]
	const stems = "pred prec succ depend after before follow prior prev requir needs wait block link logic"
	telling := slices.ContainsFunc(strings.Fields(stems), func(stem string) bool {
		return slices.ContainsFunc(c.titleWords(), func(word string) bool {
			return strings.HasPrefix(word, stem) && !among("priority required", word)
		})
	})
	if c.field != "" || among(harmlessKeys, c.key) || !telling && (c.isHarmless() || len(t.linkLists) > 0) {
		return false
	}
	survey := t.surveyLinks(k)
	return survey.valid && survey.targets > 0 && (telling || survey.upwards && (survey.targets > 1 || !t.isNumeric(k)))
}

func (t *taskReader) readDemands(task *draft.Row, r row) error {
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
