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

// taskOrder lists the children of a task from its constraint on, in the order in which MS Project
// writes them. Its schema has IsPublished and the commitments later, after OutlineCode.
var taskOrder = strings.Fields(`ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingCanSplit LevelingDelay
	LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar
	Rollup BCWS BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected
	IsPublished StatusManager CommitmentStart CommitmentFinish CommitmentType ExtendedAttribute Baseline OutlineCode TimephasedData`)

func after(name string) []string { return taskOrder[slices.Index(taskOrder, name)+1:] }

// A patcher puts a plan into the file that its project was read from, in place of any earlier one.
type patcher struct {
	*xmldoc.Editor
	*draft.Copy
	file        *reader
	root        *xmldoc.Node
	fields      []string // the IDs of those that hold the marks
	defined     []string // the elements that define the new ones among them
	constraints int      // those that were set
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
	pa.Copy, err = draft.NewCopy(p, plan, pa.file.Draft, pa.file.detours())
	if err != nil {
		return nil, err
	}
	pa.DropArcs(draft.DoubledLink, pa.hasFirmLink)
	pa.FindWaits(draft.Floor{Date: new(values).date("", pa.file.doc.StartDate)})
	data, err := textenc.Edit(p.Original, opts.Encoding, pa.patch)
	if err != nil {
		return nil, err
	}
	_, err = w.Write(data)
	return pa.Report(pa.constraints), err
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
	if pa.file.fromFinish() {
		pa.scheduleFromStart()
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

// scheduleFromStart lets go of a fixed finish, from which MS Project would move every task.
func (pa *patcher) scheduleFromStart() {
	pa.set(pa.root, "ScheduleFromStart", "1")
	if pa.root.Child("FinishDate") != nil {
		pa.set(pa.root, "FinishDate", formatDate(pa.Baseline.Last))
	}
	pa.Warn(draft.FromStart, "the finish was %s", cmp.Or(pa.root.Value("FinishDate"), "not stated"))
}

func (pa *patcher) patchTask(k int, n *xmldoc.Node) error {
	t := pa.file.tasks[k]
	mark := draft.Mark{}
	constraint := draft.Setting{Type: strings.TrimSpace(t.ConstraintType), Date: strings.TrimSpace(t.ConstraintDate)}
	links := t.Links
	delay := strings.TrimSpace(t.LevelingDelay)
	fresh := map[string]string{}
	if j, planned := pa.TaskAt(k); planned {
		guaranteed := pa.Guarantees(j)
		if pa.file.Rows[k].Progress == draft.NotStarted {
			mark.Guaranteed = guaranteed
			constraint = pa.baseline(j, constraint, &mark)
			delay = pa.clearDelay(k, delay, &mark)
		}
		links = pa.sequence(j, slices.Clone(links), &mark)
		// A file that we made has these two, which would be stale.
		fresh[pa.file.own[ownAnchored]] = yesNo[guaranteed]
		fresh[pa.file.own[ownWorst]] = pa.WorstStartText(j)
	}
	pa.set(n, "ConstraintType", constraint.Type)
	pa.set(n, "ConstraintDate", constraint.Date)
	pa.set(n, "LevelingDelay", delay)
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

// clearDelay returns the levelling delay for row k, which would be added to its baseline start.
func (pa *patcher) clearDelay(k int, delay string, mark *draft.Mark) string {
	if new(values).number("", delay) == 0 {
		return delay
	}
	mark.Cleared = delay
	pa.WarnOf(draft.ClearedField, &pa.file.Rows[k])
	return "0"
}

// baseline returns the constraint for task j. It has room for one, so the planner's
// gives way, unless the task starts at its baseline with it.
func (pa *patcher) baseline(j int, theirs draft.Setting, mark *draft.Mark) draft.Setting {
	var v values // the reader has checked them
	code := v.whole("", theirs.Type)
	if code == lateAsPossible && pa.file.fromFinish() {
		code = 0
		theirs = noConstraint
	}
	moves := code == lateAsPossible || code != 0 && !pa.Meets(j, draft.Constraint{Bound: bounds[code], Date: v.date("", theirs.Date)})
	if !pa.Waits[j] && !moves {
		return theirs
	}
	if code != 0 {
		mark.Was = theirs
		pa.Warn(draft.ReplacedConstraint, "task %s, %s", pa.Tasks[j].Label(), strings.TrimSpace(constraintNames[code]+" "+theirs.Date))
	}
	mark.Set = noConstraint
	if pa.Waits[j] {
		mark.Set = draft.Setting{Type: strconv.Itoa(startNoEarlierThan), Date: formatDate(pa.Baseline.Start[j])}
		pa.constraints++
	}
	return mark.Set
}

var constraintNames = [len(bounds)]string{
	1: "as late as possible", "must start on", "must finish on", "start no earlier than", "start no later than", "finish no earlier than",
	"finish no later than",
}

// set gives a child of n a value, or takes it away if that is empty.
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
