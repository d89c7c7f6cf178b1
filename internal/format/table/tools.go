package table

import "slices"

// A tool is a program whose exports have rules of their own. To add one, add a value to tools.
// The stages ask only for habits, never for a tool.
type tool struct {
	// signs tell its header. Each is a list of stems, of which a column must have one.
	signs []string
	// titles gives some stems another meaning.
	titles map[string]meaning
	habits habit
}

// A habit is a set of ways in which an export differs from a table that a person typed.
type habit uint32

const (
	// The table
	filtered        habit = 1 << iota // it may refer to tasks that it does not hold
	fixedColumns                      // the tool chose its columns and rows, so none is a demand, a summary or a unit by guess
	marksDeleted                      // a column marks the rows to delete at the next import
	hasSettings                       // a sheet of settings gives the unit of the lengths, which are otherwise hours
	inSeconds                         // bare estimates are seconds
	sparseEstimates                   // a task may lack an estimate, and an estimate of what remains says nothing of progress

	// Links
	onlyLinks        // every column with a title for links holds them
	untypedLists     // a plain list leaves out the type and the lag
	lagOnPredecessor // a lag counts on the predecessor's calendar
	lagOnSuccessor
	retainsLogic

	// Calendars and dates
	namesCalendars // every task names its calendar, and nothing defines them
	projectDays    // a day is the project's on every calendar
	oneDateMilestones
	forecastsFinish // the stored finish of started work is a forecast
	percentages     // bare numbers under % Complete run to 100

	// The outline
	sharedWBS    // a code says which branch a task is in
	bands        // a row with a title in the place of its id heads a group
	looseParents // a parent may be missing from the export, or have an estimate of its own

	// Resources
	pooledResources // only ids are unique, a capacity of 0 is none, a calendar binds only some tasks, and lists are only for show
	people          // each resource is one person

	// Overruns
	freeEstimates // the estimates of a risk sheet may all lie below the duration
)

// primavera is told by readPrimaveraHeader, since its header may take two rows.
var primavera = tool{
	habits: filtered | fixedColumns | marksDeleted | hasSettings | onlyLinks | untypedLists | lagOnPredecessor | retainsLogic |
		namesCalendars | oneDateMilestones | forecastsFinish | percentages | sharedWBS | pooledResources,
}

var tools = []tool{
	{ // Jira
		signs: []string{"issuekey workitemkey issueid", "summary"},
		titles: map[string]meaning{
			"summary": {fieldName, 0}, "originalestimate": {fieldDuration, rankUnitOnly}, "remainingestimate": {fieldRemaining, 0},
			"assignee": {fieldResources, 0}, "resolved": {fieldActualFinish, 0}, "epiclink": {fieldParent, rankUnitOnly},
		},
		habits: filtered | fixedColumns | inSeconds | sparseEstimates | looseParents,
	},
	// MS Project
	{signs: []string{"taskcalendar"}, habits: projectDays | lagOnSuccessor},
	// GanttProject
	{signs: []string{"completion", "begindate"}, habits: percentages},
	{signs: []string{"name", "defaultrole"}, habits: people},
	// ProTrack
	{signs: []string{"mostprobable"}, habits: freeEstimates},
	// A copy of Primavera's screen.
	{signs: []string{"activityid", "activityname"}, habits: bands},
	{signs: []string{"activityid", "wbscode"}, habits: sharedWBS},
}

// recognise adopts each tool whose signs the header shows.
func (h *header) recognise() {
	for _, t := range tools {
		if !slices.ContainsFunc(t.signs, func(stems string) bool { return h.keyed(stems) < 0 }) {
			h.adopt(t)
		}
	}
}

func (h *header) adopt(t tool) {
	h.habits |= t.habits
	for k := range h.columns {
		c := &h.columns[k]
		if m, found := t.titles[c.stem]; found {
			c.field, c.rank = m.field, m.rank
		}
	}
}

func (h header) does(wanted habit) bool { return h.habits&wanted != 0 }

// solved reports whether the table is a plan that we wrote.
func (h header) solved() bool { return h.has(fieldSequence) }
