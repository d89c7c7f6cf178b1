package mspdi

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/internal/format/xmldoc"
	"github.com/anchorplan/anchorplan/project"
)

// taskOrder lists the children of a task from its constraint on, in the order of the schema.
var taskOrder = strings.Fields(`ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingCanSplit LevelingDelay
	LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar
	Rollup BCWS BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected
	ExtendedAttribute Baseline OutlineCode TimephasedData`)

func after(name string) []string { return taskOrder[slices.Index(taskOrder, name)+1:] }

// A patcher puts a plan into the file that its project was read from, in place of any earlier one.
type patcher struct {
	*xmldoc.Editor
	*draft.Copy
	file    *reader
	root    *xmldoc.Node
	fields  []string // the IDs of those that hold the marks
	defined []string // the elements that define the new ones among them
}

// writeBack needs the original as UTF-8 in text.
func writeBack(w io.Writer, text []byte, p *project.Project, plan *project.Plan) (_ []project.Warning, err error) {
	pa := &patcher{}
	opts := p.ReadWith
	opts.Columns = nil // they give only risks
	pa.file, err = read(text, opts)
	if err != nil {
		return nil, err
	}
	pa.Copy, err = draft.NewCopy(p, plan, pa.file.Draft)
	if err != nil {
		return nil, err
	}
	data, err := textenc.Edit(p.Original, opts.Encoding, pa.patch)
	if err != nil {
		return nil, err
	}
	_, err = w.Write(data)
	return pa.List(), err
}

func (pa *patcher) patch(data []byte) (_ []byte, err error) {
	// The parser takes only UTF-8, and what has to be found is ASCII.
	plain := bytes.Clone(data)
	for k, b := range plain {
		if b > 0x7F {
			plain[k] = 'x'
		}
	}
	pa.root, err = xmldoc.Parse(plain, func(parent, name string) bool {
		if parent == "Task" {
			return name == "UID" || slices.Contains(taskOrder, name)
		}
		return slices.Contains([]string{"Project", "Tasks", "ExtendedAttributes", "ExtendedAttribute", "PredecessorLink"}, parent)
	})
	if err != nil {
		return nil, err
	}
	var nodes []*xmldoc.Node
	for list := range pa.root.All("Tasks") {
		nodes = slices.AppendSeq(nodes, list.All("Task"))
	}
	if len(nodes) != len(pa.file.doc.Tasks) {
		return nil, errors.New("the tasks cannot be found in the file's encoding; save it as UTF-8")
	}
	pa.Editor = xmldoc.NewEditor(data)
	pa.fields = pa.file.markFields()
	for k, t := range pa.file.tasks {
		if err := pa.patchTask(k, nodes[t.index]); err != nil {
			return nil, err
		}
	}
	if list := pa.root.Child("ExtendedAttributes"); list != nil {
		for _, element := range pa.defined {
			pa.Insert(list, element, nil)
		}
	} else if len(pa.defined) > 0 {
		pa.Insert(pa.root, xmldoc.Element(pa.root, "ExtendedAttributes", strings.Join(pa.defined, "")), []string{"Calendars", "Tasks"})
	}
	return pa.Bytes(), nil
}

func (pa *patcher) patchTask(k int, n *xmldoc.Node) error {
	t := pa.file.tasks[k]
	mark := draft.Mark{}
	constraint := draft.Setting{Type: strings.TrimSpace(t.ConstraintType), Date: strings.TrimSpace(t.ConstraintDate)}
	links := t.Links
	fresh := map[string]string{}
	if j, planned := pa.TaskAt(pa.file.Draft, k); planned {
		if pa.file.Rows[k].Progress == draft.NotStarted {
			constraint = pa.baseline(j, constraint, &mark)
		}
		links = pa.sequence(j, slices.Clone(links), &mark)
		// A file that we made has these two, which would be stale.
		fresh[pa.file.own[ownAnchored]] = yesNo[pa.Planned[j].Anchored]
		fresh[pa.file.own[ownWorst]] = pa.WorstStartText(j)
	}
	pa.set(n, "ConstraintType", constraint.Type)
	pa.set(n, "ConstraintDate", constraint.Date)
	pa.setLinks(n, links)
	for f := range n.All("ExtendedAttribute") {
		if id := f.Value("FieldID"); slices.Contains(pa.fields, id) {
			pa.Remove(f)
		} else if id != "" && fresh[id] != "" {
			pa.set(f, "Value", fresh[id])
		}
	}
	for part, text := range mark.Fields() {
		if part == len(pa.fields) && !pa.defineField() {
			return pa.file.Rows[k].Errorf("no text field is free for the list of our changes; free one of Text1 to Text%d", textFields)
		}
		pa.Insert(n, xmldoc.Group(n, "ExtendedAttribute", "FieldID", pa.fields[part], "Value", text), after("ExtendedAttribute"))
	}
	return nil
}

// baseline returns the constraint for task j. It has room for one, so the planner's
// gives way, unless the task starts at its baseline with it.
func (pa *patcher) baseline(j int, theirs draft.Setting, mark *draft.Mark) draft.Setting {
	var v values // the reader has checked them
	row := &pa.file.Rows[pa.Row[j]]
	code := v.whole("", theirs.Type)
	mark.Guaranteed = pa.Planned[j].Anchored
	if isSet(pa.file.tasks[pa.Row[j]].Manual) && !pa.Meets(j, draft.Constraint{Bound: draft.StartOn, Date: row.Start}) {
		pa.WarnOf(draft.StillManual, row)
	}
	if code != 0 {
		if code != lateAsPossible && !pa.Waits[j] && pa.Meets(j, draft.Constraint{Bound: bounds[code], Date: v.date("", theirs.Date)}) {
			return theirs
		}
		mark.Was = theirs
		pa.Warn(draft.ReplacedConstraint, "task %s, %s", row.Label(), strings.TrimSpace(constraintNames[code]+" "+theirs.Date))
	}
	mark.Set = draft.Setting{Type: strconv.Itoa(startNoEarlierThan), Date: formatDate(pa.Baseline.Start[j])}
	return mark.Set
}

var constraintNames = [len(bounds)]string{
	1: "as late as possible", "must start on", "must finish on", "start no earlier than", "start no later than", "finish no earlier than",
	"finish no later than",
}

// added is the index of a link that the file does not have yet.
const added = -1

// sequence returns the links into task j with the arcs of the sequence. MS Project allows one
// link for a pair of tasks, so an arc takes the place of a link that it implies.
func (pa *patcher) sequence(j int, links []link, mark *draft.Mark) []link {
	const inDays = "7" // a LagFormat
	for _, i := range pa.After[j] {
		from := pa.file.tasks[pa.Row[i]].UID
		arc := link{index: added, PredecessorUID: from, Type: finishToStart, LinkLag: "0", LagFormat: inDays}
		mark.After = append(mark.After, from)
		k := slices.IndexFunc(links, func(l link) bool {
			return strings.TrimSpace(l.PredecessorUID) == from && !isSet(l.CrossProject) && pa.impliedByArc(l, i, j)
		})
		if k < 0 {
			links = append(links, arc)
			continue
		}
		mark.Replaced = append(mark.Replaced, links[k].notation())
		arc.index = links[k].index
		links[k] = arc
		pa.Warn(draft.ReplacedLink, "%s to %s", pa.Tasks[i].Label(), pa.Tasks[j].Label())
	}
	return links
}

// impliedByArc reports whether a link from task i to task j holds whenever j starts after i has finished.
func (pa *patcher) impliedByArc(l link, i, j int) bool {
	var v values // the reader has checked them
	lag := v.number("", l.LinkLag) / 10
	elapsed, percent := v.format("", l.LagFormat)
	if lag <= 0 || elapsed || percent || pa.Given.Tasks[i].Calendar != "" || pa.Given.Tasks[j].Calendar != "" {
		return lag <= 0
	}
	kind := linkTypes()[v.whole("", cmp.Or(l.Type, finishToStart))]
	days := pa.CalendarOf("")
	if kind == project.SS || kind == project.SF {
		lag -= days.Between(pa.Baseline.Start[i], pa.Baseline.Finish[i])
	}
	if kind == project.FF || kind == project.SF {
		lag -= days.Between(pa.Baseline.Start[j], pa.Baseline.Finish[j])
	}
	return lag <= 0
}

// set gives the child of a task or a field a value, or takes it away if that is empty.
func (pa *patcher) set(n *xmldoc.Node, name, value string) {
	switch child, element := n.Child(name), xmldoc.Element(n, name, xmldoc.Escape(value)); {
	case n.Value(name) == value:
	case value == "":
		pa.Remove(child)
	case child != nil:
		pa.Replace(child, element)
	default:
		pa.Insert(n, element, after(name))
	}
}

func (pa *patcher) setLinks(n *xmldoc.Node, links []link) {
	element := func(l link) string {
		return xmldoc.Group(n, "PredecessorLink", "PredecessorUID", l.PredecessorUID, "Type", l.Type, "CrossProject", "0",
			"LinkLag", l.LinkLag, "LagFormat", l.LagFormat)
	}
	kept := map[int]link{}
	for _, l := range links {
		kept[l.index] = l
		if l.index == added {
			pa.Insert(n, element(l), after("PredecessorLink"))
		}
	}
	for k, child := range slices.Collect(n.All("PredecessorLink")) {
		now := link{
			PredecessorUID: child.Value("PredecessorUID"), Type: child.Value("Type"), LinkLag: child.Value("LinkLag"),
			LagFormat: child.Value("LagFormat"),
		}
		if l, stays := kept[k]; !stays {
			pa.Remove(child)
		} else if !isSet(l.CrossProject) && l.notation() != now.notation() {
			pa.Replace(child, element(l))
		}
	}
}

// defineField takes the last text field that the file does not use for one more part of the marks.
// Some tools define every field, so one that has only its name is free.
func (pa *patcher) defineField() bool {
	used := map[string]bool{}
	bare := map[string]*xmldoc.Node{}
	for f := range pa.root.Child("ExtendedAttributes").All("ExtendedAttribute") {
		id := f.Value("FieldID")
		bare[id] = f
		used[id] = used[id] || f.Value("Alias")+f.Value("Formula")+f.Value("Ltuid") != "" || f.Child("ValueList") != nil
	}
	for k := range pa.file.doc.Tasks {
		for _, f := range pa.file.doc.Tasks[k].Fields {
			used[strings.TrimSpace(f.FieldID)] = true
		}
	}
	for number := textFields; number > 0; number-- {
		id := textField(number)
		if used[id] || slices.Contains(pa.fields, id) {
			continue
		}
		element := xmldoc.Group(pa.root, "ExtendedAttribute", "FieldID", id, "FieldName", "Text"+strconv.Itoa(number),
			"Alias", draft.MarkField(len(pa.fields)))
		pa.fields = append(pa.fields, id)
		if bare[id] != nil {
			pa.Replace(bare[id], element)
		} else {
			pa.defined = append(pa.defined, element)
		}
		return true
	}
	return false
}
