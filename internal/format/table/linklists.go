package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A linkReader gathers the links from the lists of the tasks and from the tables of links.
type linkReader struct {
	*taskRows
	calendars *calendarSet
	parser    linkParser
	mentions  []mention
}

func newLinkReader(t *taskRows, calendars *calendarSet) *linkReader {
	return &linkReader{taskRows: t, calendars: calendars, parser: linkParser{t.ids, &t.Notation, calendars, t.Solved}}
}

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

func (b block) linkCell(r row, list, kind, lag int) linkCell {
	c := linkCell{text: r.value(list), kind: r.value(kind), lag: r.value(lag), place: b.sheet.place(r.number)}
	if lag >= 0 {
		c.lagColumn = b.columns[lag]
	}
	return c
}

func (t *linkReader) readLinks() error {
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
				if err := t.readLinkList(c, !t.solved() && mayBeCut(r.raw(column)), hasSheet); err != nil {
					return t.Rows[k].Errorf("column %q: %w", t.columns[column].title, err)
				}
			}
		}
	}
	t.mergeMentions()
	for _, c := range t.calendars.undefined { // those that only lags name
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
func (t *linkReader) readLinkList(c linkCell, cut, hasSheet bool) error {
	if !cut {
		return t.readLinkCell(c)
	}
	at := strings.LastIndexAny(c.text, ",;")
	head, last := c, c
	head.text, last.text = c.text[:max(at, 0)], trim(c.text[at+1:])
	if err := t.readLinkCell(head); err != nil {
		return err
	}
	_, whole := t.parser.parseLink(last.text, c.task)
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

func (t *linkReader) readLinkCell(c linkCell) error {
	if c.text == "0" && !t.ids.has("0") {
		return nil
	}
	items, err := t.parser.splitLinks(c.text)
	if err != nil {
		return err
	}
	for _, item := range items {
		links, err := t.parser.parseLinks(item, c.task)
		if id, _, _ := strings.Cut(item, ": "); err != nil && t.does(filtered) && !t.ids.has(id) {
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
func (t *linkReader) mention(l draft.Link, c linkCell) (err error) {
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
func (t *linkReader) mergeMentions() {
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
		saysMore := func(o mention) bool { return !o.bare && (!o.cut || m.bare) && t.overrides(o, m) }
		if (m.bare || m.cut) && slices.ContainsFunc(others, saysMore) {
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
		if m.bare && t.does(untypedLists) {
			t.Warn(draft.AssumedLinkType, "%s to %s", t.Rows[m.From].Label(), t.Rows[m.To].Label())
		}
		t.Links = append(t.Links, t.onLagCalendar(m.Link))
	}
}

// overrides reports whether the source of one mention speaks of the same link as that of another.
func (t *linkReader) overrides(full, other mention) bool {
	if full.source == fromSheet || other.source == fromSheet {
		return full.source != other.source && (other.source == fromSheet || t.columns[other.source].field != fieldSequence)
	}
	a, b := t.columns[full.source], t.columns[other.source]
	return b.field != fieldSequence && (a.field != b.field || strings.HasSuffix(a.stem, "details") && full.source != other.source)
}

// isDisowned reports whether the stump at the end of a cut list only happens to be
// an id: the list of that task, or the sheet, is whole and does not hold the link.
func (t *linkReader) isDisowned(m mention, sources map[int]bool) bool {
	f := t.columns[m.source].field
	other := m.From
	if f == fieldSuccessors {
		other = m.To
	}
	return sources[fromSheet] || slices.ContainsFunc(t.linkLists, func(k int) bool {
		return sources[k] && t.columns[k].field != f && !mayBeCut(t.body[other].raw(k))
	})
}

// onLagCalendar counts a lag where the table's tool does: Primavera on the
// predecessor's calendar, MS Project on the successor's, and others on the project's.
func (t *linkReader) onLagCalendar(l draft.Link) draft.Link {
	switch from := t.Rows[l.From].Calendar; {
	case l.Calendar == t.calendars.own:
		l.Calendar = nil
	case l.Calendar != nil:
	case t.does(lagOnPredecessor) && from != nil:
		l.Calendar = from
		if t.Bare == worktime.InDays && !l.Lag.Percent && !l.Lag.Elapsed {
			l.Lag.Amount = draft.Scale(l.Lag.Amount, int64(from.LongestDay()), int64(t.calendars.lengths.Day))
		}
	case t.does(lagOnSuccessor):
		l.Calendar = t.Rows[l.To].Calendar
	}
	return l
}
