package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// ErrNoTable says that the sheets hold nothing like a table of tasks.
var ErrNoTable = errors.New("no table of tasks was found")

// A taskReader is the state of one Read. Its body and the draft's rows run in step.
type taskReader struct {
	*draft.Draft
	Notation
	block // the tasks
	ledger
	opts project.ReadOptions

	others     []block           // on other sheets, and above or below the tasks
	settings   map[string]string // what labelled cells say of the whole plan, by key
	capacities row               // the one with that label, if any

	ids                  idIndex
	timed                []bool // by row: it states a duration, or its dates give one
	dayFirst, monthFirst bool

	resources     map[string]int   // by folded name; notRenewable for a material
	materials     map[string]bool  // those that only the unit of a quantity marks as such
	periods       map[int][]period // by resource
	demands       []demandColumn
	resourceLists []int
	quantities    map[int]int // for each of those columns, that of its quantities or -1

	linkLists []int
	mentions  []mention

	calendars        map[string]*draft.Calendar // by calendarKey
	own              definition                 // the project's
	ownName          string                     // an undefined name that stands for the project's
	undefined        []*draft.Calendar          // the others that are named and not defined
	weekless         map[*draft.Calendar]bool   // those of resources that state only days off
	commonDaysOff    []string
	definesCalendars bool
}

// Read returns the tasks of the sheet that opts.Project names, or else of the one
// with the best header, with what the other sheets say about them. Each sheet,
// column and row is used, is known not to matter, or is named in a warning.
// opts.Columns must come from Columns.
func Read(sheets []*Sheet, opts project.ReadOptions) (*draft.Draft, error) {
	t := &taskReader{
		Draft: &draft.Draft{}, opts: opts, ledger: newLedger(),
		settings: map[string]string{}, resources: map[string]int{}, materials: map[string]bool{}, periods: map[int][]period{},
		quantities: map[int]int{}, calendars: map[string]*draft.Calendar{}, weekless: map[*draft.Calendar]bool{},
	}
	if err := t.chooseSheet(sheets); err != nil {
		return nil, err
	}
	if err := t.checkHeader(); err != nil {
		return nil, t.sheet.errorf(t.sheet.rows[t.index].number, "%w", err)
	}
	t.Solved = t.has(fieldSequence)
	if t.Solved {
		t.Logic = draft.RemainderWaits
	} else if t.tool == primavera {
		t.Logic = draft.LogicRetained // its default
	}
	t.readSettings()
	t.learnNotation()
	t.splitBody()
	t.learn(t.block)
	if t.tool == jira {
		t.convertSeconds()
	}
	t.dropMisfits()
	t.learnDateOrder()
	for _, step := range []func() error{
		t.defineCalendars, t.settleRows, t.readResourceSheets, t.settleColumns,
		t.readTasks, t.readStoredDates, t.readProgress, t.readLinks, t.readOutline, t.checkTasks,
		t.readAssignments, t.readRiskSheets, t.setStart,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.closeLedger()
	t.limitUnit()
	return t.Draft, nil
}

// limitUnit keeps a table in hours from being read in days: one whose durations have that in
// their title, or that states nothing longer.
func (t *taskReader) limitUnit() {
	stated := cmp.Or(t.coarsest, t.Bare)
	t.BareUnit = t.Bare
	t.Coarsest = min(stated, t.Bare)
	t.EarlierCoarsest = stated
	if t.Calendar != nil {
		t.EarlierCoarsest = worktime.InDays
	} else if t.Draft.Lengths != worktime.StandardLengths() {
		t.Coarsest = stated // without a calendar, a project cannot say how long its day is
	}
}

func (t *taskReader) checkHeader() error {
	for _, name := range slices.Sorted(maps.Keys(t.opts.Columns)) {
		if title := t.opts.Columns[name]; title != "" && field(name) != fieldDemands && field(name) != fieldCapacity && t.find(title) < 0 {
			return t.noSuchColumn(field(name), title)
		}
	}
	if !t.has(fieldDuration) && !t.hasDates() {
		return fmt.Errorf("no column of durations, or of starts and finishes, was found among %s; %w", t.titles(),
			advice.New("name it with {}", t.choosing(fieldDuration)))
	}
	if len(t.columns)*len(t.sheet.rows) > limits.Cells {
		return fmt.Errorf("there are more cells than the limit of %d", limits.Cells)
	}
	if !t.has(fieldDuration, fieldFinish) { // boards call the end of a task's bar its due date
		t.of[fieldFinish] = t.at(fieldDue)
		delete(t.of, fieldDue)
	}
	return t.checkRepeats()
}

func (t *taskReader) settleRows() error {
	t.spellOutUnits()
	t.joinRows()
	t.assignIDs()
	return t.checkShifts()
}

func (t *taskReader) learnNotation() {
	t.Notation = Notation{Lengths: worktime.StandardLengths(), Bare: worktime.InDays}
	if t.tool == primavera {
		t.usePrimaveraUnits()
	}
	if t.has(fieldDuration) {
		t.Bare = cmp.Or(t.columns[t.at(fieldDuration)].unit, t.Bare)
	}
}

// learn finds the decimal mark from the columns that may hold numbers.
func (n *Notation) learn(b block) {
	for _, r := range b.body {
		for k, c := range b.columns[:min(len(b.columns), len(r.cells))] {
			if strings.ContainsAny(r.cells[k], ".,") &&
				(c.field == "" && c.key == "" || among("duration remaining deviation worst best release due lag capacity", string(c.field))) {
				n.observe(r.text(k))
			}
		}
	}
	n.decimalPoint = n.decimalPoint || b.sheet.delimiter == 0 && !n.decimalComma
	n.decimalComma = n.decimalComma || b.sheet.delimiter == ';' && !n.decimalPoint && !b.hasDecimalPoints()
}

// hasDecimalPoints reports whether a duration has a point at all.
func (b block) hasDecimalPoints() bool {
	return slices.ContainsFunc(b.body, func(r row) bool {
		return strings.Contains(strings.TrimRight(r.text(b.at(fieldDuration)), "."), ".")
	})
}
