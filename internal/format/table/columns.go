package table

import (
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
)

// A demandColumn holds each task's demand for one resource.
type demandColumn struct{ column, resource int }

// fields is a layout whose doubtful columns have been settled by their content.
type fields struct {
	*layout
	rows []draft.Row // in step with the body; each has only its id, name and place
	ids  idIndex

	linkLists     []int
	resourceLists []int
	quantities    map[int]int // for each of those columns, that of its quantities or -1
	demands       []demandColumn
}

// A fieldFinder is the state of findFields.
type fieldFinder struct {
	*fields
	calendars *calendarSet
	pool      *resourcePool
}

// findFields settles the ids and then the other columns, since a list of links is told by its ids.
// It corrects the layout's header, and adds the resources that have a column to the pool.
func findFields(l *layout, calendars *calendarSet, pool *resourcePool) (*fields, error) {
	t := fieldFinder{&fields{layout: l, quantities: map[int]int{}}, calendars, pool}
	t.assignIDs()
	if err := t.checkAlignment(); err != nil {
		return nil, err
	}
	t.findLinkLists()
	t.findResourceLists()
	if err := t.findDemands(); err != nil {
		return nil, err
	}
	t.listsKnown = true
	list := splitResources(t.capacities.value(t.at(fieldResources)))
	if err := pool.eachResource(list, t.sheet.place(t.capacities.number), pool.setCapacity); err != nil {
		return nil, t.sheet.errorf(t.capacities.number, "%w", err)
	}
	return t.fields, nil
}

// findLinkLists gathers the columns of links. One that has a weaker title than the
// best of its kind counts only if it holds nothing but links.
func (t fieldFinder) findLinkLists() {
	for k := range t.columns {
		c := &t.columns[k]
		if unnumbered(c.stem) == "type" && c.rank != rankNamed && !c.ignored && !c.listed && t.holdsLinkTypes(k) {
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
			if sure || t.does(onlyLinks) || t.surveyLinks(k).valid {
				t.linkLists = append(t.linkLists, k)
				t.use(k, reading.Role(f))
			}
		}
	}
	for _, k := range t.linkLists {
		kind, lag := t.qualifiers(k)
		t.use(kind, reading.Role(fieldLinkType))
		t.use(lag, reading.Role(fieldLag))
	}
}

// findResourceLists gathers the columns that list resources, and their quantities.
// One of numbers, such as "Crew", holds the demands for a resource of that name.
func (t fieldFinder) findResourceLists() {
	best := t.at(fieldResources)
	for _, k := range t.every(fieldResources) {
		marks := t.holdsOnly(k, func(text string) bool { return strings.EqualFold(text, "x") })
		if t.columns[k].rank == t.columns[best].rank && !marks && !t.isNumeric(k) {
			t.resourceLists = append(t.resourceLists, k)
			t.use(k, reading.Role(fieldResources))
		}
	}
	delete(t.of, fieldResources)
	for _, k := range t.resourceLists {
		t.of[fieldResources] = t.resourceLists[0]
		quantity := t.companion(k, t.resourceLists, fieldQuantity)
		measure := t.keyed("unit uom unitofmeasure")
		if measure >= 0 && quantity >= 0 && t.columns[quantity].rank != rankNamed {
			quantity = -1 // an amount of work, as in a bill of quantities
		}
		if quantity >= 0 && t.columns[quantity].rank != rankNamed &&
			!slices.ContainsFunc(t.body, func(r row) bool { return strings.ContainsAny(r.value(quantity), "0123456789") }) {
			quantity = -1
		}
		loads := t.keyed("assignments")
		if quantity < 0 && t.holdsOnly(loads, func(text string) bool { return strings.Contains(text, ":") }) {
			quantity = loads
		}
		t.quantities[k] = quantity
		t.use(quantity, reading.Role(fieldQuantity))
	}
}

// looksLikeLinks reports whether a column holds only references to other tasks. Small
// numbers always might, so they need a telling title, or else must all point
// upwards, to several rows, in a table that has no other links.
func (t fieldFinder) looksLikeLinks(k int) bool {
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

// qualifiers returns the columns of the type and the lag of the links in column k, or -1.
// They speak of the predecessors, unless there are only successors.
func (t *fields) qualifiers(k int) (kind, lag int) {
	f := t.columns[k].field
	if f == fieldSequence || f == fieldSuccessors && t.has(fieldPredecessors) {
		return -1, -1
	}
	return t.companion(k, t.every(f), fieldLinkType), t.companion(k, t.every(f), fieldLag)
}

// A linkSurvey says how well a column would do as a list of links.
type linkSurvey struct {
	valid   bool // every cell holds links to other tasks, or nothing
	upwards bool // all to rows above
	targets int  // the tasks that they name
}

func (t fieldFinder) surveyLinks(column int) linkSurvey {
	notation := t.Notation // a survey has no say in the project's unit
	trial := linkParser{t.ids, &notation, t.calendars, t.solved()}
	named := map[int]bool{}
	upwards := true
	for k, r := range t.body {
		if r.value(column) == "0" {
			continue
		}
		items, err := trial.splitLinks(r.value(column))
		if err != nil {
			return linkSurvey{}
		}
		for _, item := range items {
			links, err := trial.parseLinks(item, k)
			if err != nil || slices.ContainsFunc(links, func(l draft.Link) bool { return l.From == l.To }) {
				return linkSurvey{}
			}
			for _, l := range links {
				named[l.From] = true
				upwards = upwards && l.From < k
			}
		}
	}
	return linkSurvey{true, upwards, len(named)}
}

// holdsLinkTypes judges a column whose title says only Type. IT alone is no Portuguese link, but a kind of work.
func (b block) holdsLinkTypes(k int) bool {
	return b.holdsOnly(k, func(text string) bool { return namedLinkType(text) != "" }) &&
		!b.holdsOnly(k, func(text string) bool { return Key(text) == "it" })
}
