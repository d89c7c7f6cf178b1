package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
)

func (t *taskReader) readTasks() error {
	t.timed = make([]bool, len(t.body))
	if t.tool == primavera && t.hasRole(roleAssignments) {
		t.resourceLists = nil // they hold names without quantities, and may be cut
	}
	for k, r := range t.body {
		task := &t.Rows[k]
		if err := t.useCalendar(task, r); err != nil {
			return task.Errorf("column %q: %w", t.columns[t.at(fieldCalendar)].title, err)
		}
		for _, f := range []field{fieldDuration, fieldDeviation, fieldWorst, fieldWeight, fieldMustAnchor,
			fieldRelease, fieldStartBy, fieldDue, fieldConstraint, fieldConstraint2, fieldActive, fieldType} {
			if text := r.value(t.at(f)); text != "" {
				if err := t.readCell(task, r, f, text); err != nil {
					return task.Errorf("column %q: %w", t.columns[t.at(f)].title, err)
				}
			}
		}
		t.timed[k] = r.value(t.at(fieldDuration)) != ""
		t.readStars(task, r)
		if err := cmp.Or(t.readResourceLists(task, r), t.readDemands(task, r)); err != nil {
			return err
		}
	}
	t.Notation.Lengths = t.Draft.Lengths
	return nil
}

func (t *taskReader) readCell(task *draft.Row, r row, f field, text string) error {
	c := t.columns[t.at(f)]
	switch f {
	case fieldDuration:
		return t.readDuration(task, text)
	case fieldRelease:
		return t.constrain(task, draft.StartFrom, text, c.unit)
	case fieldStartBy:
		return t.constrain(task, draft.StartBy, text, c.unit)
	case fieldDue:
		return t.constrain(task, draft.FinishBy, text, c.unit)
	case fieldConstraint:
		return t.readConstraint(task, r, text, r.value(t.at(fieldConstraintAt)))
	case fieldConstraint2:
		return t.readConstraint(task, r, text, r.value(t.at(fieldConstraint2At)))
	case fieldActive:
		active, err := parseYesNo(text)
		if !active {
			task.LeftOut = draft.InactiveTask
		}
		return err
	case fieldType:
		if among("levelofeffort loe ttloe wbssummary ttwbs hammock", Key(text)) {
			task.LeftOut = draft.LevelOfEffort
		}
		task.StartMilestone = among("startmilestone ttmile", Key(text))
		return nil
	}
	return t.setRiskCell(&task.Risk, c, text)
}

func (n *Notation) setRiskCell(risk *draft.Risk, c column, text string) error {
	if c.percent && (c.field == fieldDeviation || c.field == fieldWorst) && !strings.HasSuffix(text, "%") {
		text += "%"
	}
	return n.SetRisk(risk, string(c.field), text, c.unit)
}

func (t *taskReader) readDuration(task *draft.Row, text string) (err error) {
	if likely, worst, ok := threePoint(text); ok {
		if err := t.SetRisk(&task.Risk, string(fieldWorst), worst, 0); err != nil {
			return err
		}
		text = likely
	}
	task.Duration, err = t.span(strings.TrimSuffix(text, "*"), 0)
	if err == nil && task.Duration.Percent {
		return fmt.Errorf("%s is a percentage, not a length of time", text)
	}
	return err
}

func (t *taskReader) isMilestone(r row) bool {
	marked, _ := parseYesNo(r.value(t.at(fieldMilestone))) // anything else means no
	return marked || among("milestone startmilestone finishmilestone ttmile ttfinmile", Key(r.text(t.at(fieldType))))
}

// checkTasks settles the rows that lack a duration or an id, and the links to them.
func (t *taskReader) checkTasks() error {
	if t.tool == jira && len(t.Rows) > 0 && !slices.Contains(t.timed, true) {
		return fmt.Errorf("no issue has an estimate; %w", advice.New("name a column of durations with {}", t.choosing(fieldDuration)))
	}
	heading := make([]bool, len(t.Rows))
	for k := range t.Rows {
		var err error
		heading[k], err = t.checkTask(k)
		if err != nil {
			return t.Rows[k].Errorf("%w", err)
		}
		if heading[k] {
			t.Rows[k].Heading = true
			t.leaveOut(t.body[k])
		}
	}
	for _, l := range t.Links {
		for _, ends := range [][2]int{{l.From, l.To}, {l.To, l.From}} {
			if r := &t.Rows[ends[0]]; heading[ends[0]] {
				return t.Rows[ends[1]].Errorf("it is linked to task %s at %s, which has no duration", r.Label(), r.Place)
			}
		}
	}
	return nil
}

// checkTask reports whether a row with nothing below it is a mere heading: it says
// nothing but a name.
func (t *taskReader) checkTask(k int) (heading bool, err error) {
	task := &t.Rows[k]
	r := t.body[k]
	switch {
	case t.isSummary(k), task.LeftOut != "":
		return false, nil
	case t.isBand(k):
		return true, nil
	case t.timed[k] || t.isMilestone(r):
		if task.ID == "" {
			return false, errors.New("the task has no id")
		}
		return false, nil
	case task.ID != "" && task.Progress == draft.Finished:
		return false, nil
	case t.tool == jira:
		t.note(draft.NoDuration, task.ID)
		return false, nil
	case t.has(fieldID) && task.ID != "", len(task.Uses) > 0, task.Risk != draft.Risk{},
		r.value(t.at(fieldPredecessors)) != "", r.value(t.at(fieldSuccessors)) != "":
		return false, errors.New("the duration is missing; a milestone has duration 0")
	}
	return true, nil
}
