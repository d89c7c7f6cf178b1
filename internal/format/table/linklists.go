package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A mention is a link as one cell states it. An export may state a link up to five
// times: in a list and in its details at each end, and on a sheet.
type mention struct {
	draft.Link
	source int  // a column of the tasks, or fromSheet
	bare   bool // it says only that the two tasks are linked
	cut    bool // the cell ends within it, or may do so
}

const fromSheet = -1

// A linkCell is a list of links of the task in one row.
type linkCell struct {
	text       string
	task       int
	successors bool
	source     int
	kind, lag  string // from columns of their own, for the links that state none
	lagColumn  column
	place      string
}

// qualifiers returns the columns of the type and the lag of the links in column k, or -1.
// They speak of the predecessors, unless there are only successors.
func (t *taskReader) qualifiers(k int) (kind, lag int) {
	f := t.columns[k].field
	if f == fieldSequence || f == fieldSuccessors && t.has(fieldPredecessors) {
		return -1, -1
	}
	return t.companion(k, t.every(f), fieldLinkType), t.companion(k, t.every(f), fieldLag)
}

func (b block) linkCell(r row, list, kind, lag int) linkCell {
	c := linkCell{text: r.value(list), kind: r.value(kind), lag: r.value(lag), place: b.sheet.place(r.number)}
	if lag >= 0 {
		c.lagColumn = b.columns[lag]
	}
	return c
}

func (t *taskReader) readLinks() error {
	if err := t.each(roleLinks, t.readLinkSheet); err != nil {
		return err
	}
	hasSheet := len(t.mentions) > 0
	qualifiers := map[int][2]int{}
	for _, column := range t.linkLists {
		kind, lag := t.qualifiers(column)
		qualifiers[column] = [2]int{kind, lag}
	}
	for k, first := range t.body {
		for _, r := range first.all() {
			for _, column := range t.linkLists {
				if r.text(column) == "" {
					continue
				}
				c := t.linkCell(r, column, qualifiers[column][0], qualifiers[column][1])
				c.task = k
				c.source = column
				c.successors = t.columns[column].field == fieldSuccessors
				if t.ids.has(r.text(column)) {
					c.text = r.text(column)
				}
				if err := t.readLinkList(c, !t.Solved && mayBeCut(r.raw(column)), hasSheet); err != nil {
					return t.Rows[k].Errorf("column %q: %w", t.columns[column].title, err)
				}
			}
		}
	}
	t.mergeMentions()
	for _, c := range t.undefined { // those that only lags name
		t.note(draft.AssumedWeek, c.Name+" as "+cmp.Or(weekInName(c.Name), "the project's"))
	}
	return t.CheckSize()
}

// mayBeCut reports whether a cell has the length at which Primavera and MS Project
// stop, or ends with the dots that the latter adds.
func mayBeCut(cell string) bool {
	length := utf8.RuneCountInString(cell)
	return length == 255 || length == 256 || length > 200 && (strings.HasSuffix(cell, "...") || strings.HasSuffix(cell, "…"))
}

// readLinkList reads a cell of the tasks. Of one that is cut, the rest must come
// from a sheet of links or from the lists at the links' other ends.
func (t *taskReader) readLinkList(c linkCell, cut, hasSheet bool) error {
	if !cut {
		return t.readLinkCell(c)
	}
	at := strings.LastIndexAny(c.text, ",;")
	head, last := c, c
	head.text, last.text = c.text[:max(at, 0)], trim(c.text[at+1:])
	if err := t.readLinkCell(head); err != nil {
		return err
	}
	_, whole := t.parseLink(last.text, c.task)
	if whole {
		if err := t.readLinkCell(last); err != nil {
			return err
		}
		t.mentions[len(t.mentions)-1].cut = true
	}
	opposite := slices.ContainsFunc(t.linkLists, func(k int) bool {
		return (t.columns[k].field == fieldSuccessors) != c.successors && t.holdsOnly(k, func(string) bool { return true })
	})
	switch where := fmt.Sprintf("%q of task %s", t.columns[c.source].title, t.Rows[c.task].ID); {
	case hasSheet:
	case opposite:
		t.note(draft.CutList, where)
	case whole:
		t.note(draft.CutList, where+", if it is cut, which has no opposite column")
	default:
		return fmt.Errorf("the export has cut the list after %d characters, so links are missing; export both the predecessors and "+
			"the successors, or the relationships as a sheet, or an XER or XML file", utf8.RuneCountInString(c.text))
	}
	return nil
}

func (t *taskReader) readLinkCell(c linkCell) error {
	if c.text == "0" && !t.ids.has("0") {
		return nil
	}
	items, err := t.splitLinks(c.text)
	if err != nil {
		return err
	}
	for _, item := range items {
		links, err := t.parseLinks(item, c.task)
		if id, _, _ := strings.Cut(item, ": "); err != nil && t.isPartial() && !t.ids.has(id) {
			t.note(draft.ExternalLink, fmt.Sprintf("%.60s at %s", item, c.place))
			continue
		} else if err != nil {
			return err
		}
		for _, l := range links {
			if err := t.mention(l, c); err != nil {
				return err
			}
		}
	}
	return nil
}

// mention records a link that parseLinks has read as leading into the cell's task.
func (t *taskReader) mention(l draft.Link, c linkCell) (err error) {
	if c.successors && l.To == c.task {
		l.From, l.To = l.To, l.From
	}
	if c.kind != "" && l.Type == "" {
		l.Type = namedLinkType(c.kind)
		if l.Type == "" {
			return fmt.Errorf("the link type %.40q is not FS, SS, FF or SF", c.kind)
		}
	}
	if c.lag != "" && l.Lag.Amount == 0 {
		l.Lag, err = t.span(c.lag, c.lagColumn.unit)
		if err != nil {
			return err
		}
	}
	l.Place = c.place
	t.mentions = append(t.mentions, mention{Link: l, source: c.source, bare: l.Type == "" && l.Lag.Amount == 0})
	const timesStated = 5
	if len(t.mentions) > timesStated*limits.Links {
		return fmt.Errorf("there are more links than the limit of %d", limits.Links)
	}
	return nil
}

// mergeMentions makes one link of all that state it. A mention that is bare or cut
// gives way to a full one, unless that is in a list of the same kind: two tasks may
// be linked twice.
func (t *taskReader) mergeMentions() {
	type pair struct{ from, to int }
	byPair := map[pair][]mention{}
	sources := map[int]bool{}
	for _, m := range t.mentions {
		key := pair{m.From, m.To}
		if !slices.ContainsFunc(byPair[key], func(o mention) bool { return o.source == m.source && o.bare == m.bare && o.cut == m.cut }) {
			byPair[key] = append(byPair[key], m)
		}
		sources[m.source] = true
	}
	added := map[draft.Link]bool{}
	for _, m := range t.mentions {
		others := byPair[pair{m.From, m.To}]
		if (m.bare || m.cut) && slices.ContainsFunc(others, func(o mention) bool { return !o.bare && (!o.cut || m.bare) && t.overrides(o, m) }) {
			continue
		}
		if m.cut && m.bare && len(others) == 1 && t.isDisowned(m, sources) {
			continue
		}
		key := draft.Link{From: m.From, To: m.To, Type: cmp.Or(m.Type, project.FS), Lag: m.Lag, Calendar: m.Calendar}
		if added[key] {
			continue
		}
		added[key] = true
		if m.bare && t.tool == primavera {
			t.Warn(draft.AssumedLinkType, "%s to %s", t.Rows[m.From].Label(), t.Rows[m.To].Label())
		}
		t.Links = append(t.Links, t.onLagCalendar(m.Link))
	}
}

// overrides reports whether the source of one mention speaks of the same link as that of another.
func (t *taskReader) overrides(full, other mention) bool {
	if full.source == fromSheet || other.source == fromSheet {
		return full.source != other.source && (other.source == fromSheet || t.columns[other.source].field != fieldSequence)
	}
	a, b := t.columns[full.source], t.columns[other.source]
	return b.field != fieldSequence && (a.field != b.field || strings.HasSuffix(a.stem, "details") && full.source != other.source)
}

// isDisowned reports whether the stump at the end of a cut list only happens to be
// an id: the list of that task, or the sheet, is whole and does not hold the link.
func (t *taskReader) isDisowned(m mention, sources map[int]bool) bool {
	f := t.columns[m.source].field
	other := m.From
	if f == fieldSuccessors {
		other = m.To
	}
	return sources[fromSheet] || slices.ContainsFunc(t.linkLists, func(k int) bool {
		return sources[k] && t.columns[k].field != f && !mayBeCut(t.body[other].raw(k))
	})
}

// A linkSurvey says how well a column would do as a list of links.
type linkSurvey struct {
	valid   bool // every cell holds links to other tasks, or nothing
	upwards bool // all to rows above
	targets int  // the tasks that they name
}

func (t *taskReader) surveyLinks(column int) linkSurvey {
	trial := *t // a survey has no say in the project's unit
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
