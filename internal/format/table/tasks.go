package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// taskRows is the draft as it grows. Its rows, the body and timed run in step.
type taskRows struct {
	*fields
	*draft.Draft
	timed []bool // the row states a duration, or its dates give one
}

// readTasks fills a draft. It adds to the calendars and the resources those that only cells name.
func readTasks(f *fields, calendars *calendarSet, pool *resourcePool) (*taskRows, error) {
	t := &taskRows{f, &draft.Draft{Rows: f.rows, Lengths: calendars.lengths, Solved: f.solved()}, make([]bool, len(f.rows))}
	if t.Solved {
		t.Logic = draft.RemainderWaits
	} else if t.does(retainsLogic) {
		t.Logic = draft.LogicRetained
	}
	for _, step := range []func() error{
		cellReader{t, calendars, pool}.readCells,
		t.readOdds,
		dateReader{t, calendars}.readStoredDates,  // needs the durations; gives the weeks, and the durations that are missing
		progressReader{t, calendars}.readProgress, // needs all durations
		newLinkReader(t, calendars).readLinks,     // needs each task's calendar
		outliner{t}.readOutline,                   // needs durations, dates and links; may reorder the rows
		t.checkTasks,                              // needs the outline
		assignmentReader{t, pool}.readAssignments, // needs what is left of each task
		riskReader{t, pool}.readRisks,             // needs the durations, the outline and the resources
		startFinder{t, calendars, pool}.setStart,  // needs progress and the outline
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.Resources = pool.list
	t.Defined = calendars.tally
	t.limitUnit()
	return t, nil
}

// countDaysOn makes a day as long as a task's calendar has it; nil is the project's. Some tools, and a
// plan that we wrote, count the project's day on every calendar.
func (t *taskRows) countDaysOn(c *draft.Calendar) {
	lengths := t.Lengths // the draft's
	if c != nil && !t.solved() && !t.does(projectDays) {
		lengths = c.Lengths(0)
	}
	t.Notation.Lengths = lengths
}

// limitUnit keeps a table in hours from being read in days: one whose durations have that in
// their title, or that states nothing longer.
func (t *taskRows) limitUnit() {
	stated := cmp.Or(t.coarsest, t.Bare)
	t.BareUnit = t.Bare
	t.Coarsest = min(stated, t.Bare)
	t.EarlierCoarsest = stated
	if t.Calendar != nil {
		t.EarlierCoarsest = worktime.InDays
	} else if t.Lengths != worktime.StandardLengths() {
		t.Coarsest = stated // without a calendar, a project cannot say how long its day is
	}
}

func (t *taskRows) isMilestone(r row) bool {
	marked, _ := parseYesNo(r.value(t.at(fieldMilestone))) // anything else means no
	return marked || among("milestone startmilestone finishmilestone ttmile ttfinmile", Key(r.text(t.at(fieldType))))
}

func (t *taskRows) isSummary(k int) bool {
	return k+1 < len(t.Rows) && t.Rows[k+1].Level > t.Rows[k].Level
}

// isBand reports whether a row is one of the bands in a copy of Primavera's screen,
// which have a title in the place of the id and no name.
func (t *taskRows) isBand(k int) bool {
	r := &t.Rows[k]
	return t.does(bands) && r.Name == "" && !strings.ContainsAny(r.ID, "-_") &&
		(strings.Contains(r.ID, " ") || len(r.ID) > 3 && !strings.ContainsFunc(r.ID, unicode.IsDigit)) &&
		!slices.ContainsFunc(t.linkLists, func(column int) bool { return t.body[k].value(column) != "" })
}

// checkTasks settles the rows that lack a duration or an id, and the links to them.
func (t *taskRows) checkTasks() error {
	if t.does(sparseEstimates) && len(t.Rows) > 0 && !slices.Contains(t.timed, true) {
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
func (t *taskRows) checkTask(k int) (heading bool, err error) {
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
	case t.does(sparseEstimates):
		t.note(draft.NoDuration, task.ID)
		return false, nil
	case task.ID != "" && t.isGate(r) && (t.has(fieldID) || t.isLinked(k)):
		return false, nil
	case t.has(fieldID) && task.ID != "", len(task.Uses) > 0,
		task.Deviation != nil, task.Worst != nil, task.Weight != nil, task.MustAnchor != nil,
		r.value(t.at(fieldPredecessors)) != "", r.value(t.at(fieldSuccessors)) != "":
		return false, errors.New("the duration is missing; a milestone has duration 0")
	}
	return true, nil
}

func (t *taskRows) isLinked(k int) bool {
	return slices.ContainsFunc(t.Links, func(l draft.Link) bool { return l.From == k || l.To == k })
}
