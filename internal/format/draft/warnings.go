package draft

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

// A Code names a kind of warning.
type Code string

// The codes. docs/planner-files.md explains each.
const (
	AssumedCalendar    Code = "assumed-calendar"
	AssumedCapacity    Code = "assumed-capacity"
	AssumedDemand      Code = "assumed-demand"
	AssumedEncoding    Code = "assumed-encoding"
	AssumedOutline     Code = "assumed-outline"
	AssumedLinkType    Code = "assumed-link-type"
	AssumedWeek        Code = "assumed-week"
	BeforeStart        Code = "before-start"
	ChangedDuration    Code = "changed-duration"
	ClearedField       Code = "cleared-field"
	CutList            Code = "cut-list"
	DatesBreakLink     Code = "dates-break-link"
	DatesDisagree      Code = "dates-disagree"
	DelayingLink       Code = "delaying-link"
	DoubledLink        Code = "doubled-link"
	EarlyRemainder     Code = "early-remainder"
	ElapsedDuration    Code = "elapsed-duration"
	ElapsedLag         Code = "elapsed-lag"
	EmptyDelay         Code = "empty-delay"
	ExpectedFinish     Code = "expected-finish"
	ExternalLink       Code = "external-link"
	ExternalTask       Code = "external-task"
	FewLinks           Code = "few-links"
	FromStart          Code = "from-start"
	IgnoredColumn      Code = "ignored-column"
	IgnoredRisk        Code = "ignored-risk"
	IgnoredRow         Code = "ignored-row"
	IgnoredSheet       Code = "ignored-sheet"
	InactiveTask       Code = "inactive-task"
	KeptCalendar       Code = "kept-calendar"
	KeptDuration       Code = "kept-duration"
	LateAsPossible     Code = "as-late-as-possible"
	LevelOfEffort      Code = "level-of-effort"
	LevellingDelay     Code = "levelling-delay"
	LinksWin           Code = "unmet-constraint"
	LoopingArc         Code = "looping-link"
	LostLink           Code = "lost-link"
	ManualSummary      Code = "manual-summary"
	ManualTask         Code = "manual-task"
	MixedDelay         Code = "mixed-delay"
	MovedEarly         Code = "moved-early"
	NoDuration         Code = "no-duration"
	NoStartDate        Code = "no-start-date"
	OffHours           Code = "off-hours"
	OutOfSequence      Code = "out-of-sequence"
	PastDate           Code = "past-date"
	PastLoop           Code = "past-loop"
	PossibleSummary    Code = "possible-summary"
	ProjectDeadline    Code = "project-deadline"
	RepeatedPair       Code = "repeated-pair"
	ReplacedConstraint Code = "replaced-constraint"
	ReplacedLink       Code = "replaced-link"
	ResourceCalendar   Code = "resource-calendar"
	RoleAssignment     Code = "role-assignment"
	RoundedTime        Code = "rounded-time"
	RoundedUnits       Code = "rounded-units"
	SecondCalendar     Code = "second-calendar"
	StillManual        Code = "still-manual"
	StoredDates        Code = "stored-dates"
	SummaryData        Code = "summary-data"
	SummaryFinish      Code = "summary-finish-link"
	SummaryStart       Code = "summary-start-link"
	UnclearProgress    Code = "unclear-progress"
	UndatedLimit       Code = "undated-constraint"
	UnevenWork         Code = "uneven-work"
	UnknownCalendar    Code = "unknown-calendar"
	UnknownUnit        Code = "unknown-unit"
	VaryingCapacity    Code = "varying-capacity"
	WorstCasePassed    Code = "worst-case-passed"
)

var messages = [...]struct {
	code Code
	text string
}{
	{AssumedCalendar, "a calendar is missing or has no working time, so Monday to Friday with 8 hours a day is assumed"},
	{AssumedCapacity, "no capacity is stated, so the largest single demand is assumed, or what the work in progress holds"},
	{AssumedDemand, "a column of numbers is taken for the demands for a resource, but no capacity confirms that"},
	{AssumedEncoding, "the file does not state its encoding, so a code page is assumed"},
	{AssumedOutline, "a row is taken for a summary of the rows below it, so its own duration is not used; a column Outline Level settles it"},
	{
		AssumedLinkType,
		"Primavera's plain lists give no link's type or lag, so FS with no lag is assumed; export the relationships too, or an XER file",
	},
	{AssumedWeek, "the file does not define a calendar, so it is taken from its name and the stored dates, and may lack days off"},
	{BeforeStart, "work that has not begun is stored before the project's start, and is planned from it"},
	{ChangedDuration, "the risks table changes a duration, which a copy of the file will not have; enter it there too"},
	{
		ClearedField,
		"a levelling delay or an expected finish is cleared, since it would undo the baseline; the field " + MarkTitle + " keeps it",
	},
	{CutList, "the export has cut a list of links short, so its end is taken from the opposite column; a link that is cut from both is lost"},
	{DatesBreakLink, "the stored dates break a link, which is kept; check its direction, type and lag"},
	{DatesDisagree, "the stored start and finish do not fit the duration, which is kept"},
	{
		DelayingLink,
		"a link of the sequence is not added, since it would wait for the held finish of started work, " +
			"or delay its start-to-start links; the tool may let the two overlap",
	},
	{
		DoubledLink,
		"a link of the sequence is not added, since the two tasks have one that cannot give way; only the baseline keeps them apart",
	},
	{EarlyRemainder, "no constraint holds work that has begun, so its remainder may be scheduled before its baseline"},
	{ElapsedDuration, "elapsed time is converted to working time, since the project has no dates or it is the overrun of ordinary work"},
	{ElapsedLag, "an elapsed lag is converted to working time, since the project has no dates"},
	{ExpectedFinish, "an expected finish sets what is left of started work, if it is still ahead; otherwise the task keeps its duration"},
	{
		ExternalLink,
		"a link to a task outside the project is left out; one from such a task holds only at that task's stored date, if the file has it",
	},
	{ExternalTask, "a task or subproject that is kept in another file is left out"},
	{
		FewLinks,
		"most tasks have no link, so they may all run at once; if the plan has more links, a column or a sheet of them is missing or not read",
	},
	{EmptyDelay, "a risk delays nothing, since it is a share of tasks that have no duration; give it as a length"},
	{FromStart, "the project is now scheduled from its start and not from its finish, with its tasks as soon as possible"},
	{IgnoredColumn, "a column is not read"},
	{IgnoredRisk, "a row of the risk register is left out"},
	{IgnoredRow, "a row that is no task, such as a heading, a note or a total, is left out"},
	{IgnoredSheet, "a sheet is not read"},
	{InactiveTask, "an inactive task is left out, with its links"},
	{KeptCalendar, "the file keeps its own calendar and dates, so make the change that the flags stand for there too"},
	{KeptDuration, "a task that overran keeps its duration, so enter the overrun there too; the tasks that it delays have their new starts"},
	{LateAsPossible, "work set to be as late as possible is scheduled as early as possible"},
	{LevelOfEffort, "a level-of-effort or WBS summary activity is left out, with its links and resources"},
	{LevellingDelay, "a levelling delay is dropped, since the plan levels the resources anew"},
	{LinksWin, "the file lets links override constraints, so a latest date that the links alone pass is not enforced"},
	{
		LoopingArc, "a link of the sequence is not added, since it would close a loop through a summary, another project or " +
			"links that the plan leaves out; only the baseline keeps the two apart",
	},
	{LostLink, "a link to or from a row that is not scheduled is left out"},
	{
		ManualSummary,
		"a manually scheduled summary holds its tasks and its successors to its own dates; the successors also wait for its tasks",
	},
	{ManualTask, "a manually scheduled task starts no earlier than its date, but may start later"},
	{MixedDelay, "a risk names both elapsed and ordinary work, and adds working hours to both; give each kind a row of its own"},
	{MovedEarly, "work that was to be as late as possible starts earlier, so that it delays nothing, and is not marked as guaranteed"},
	{NoDuration, "an issue has no estimate, so it takes no time"},
	{NoStartDate, "the table has no clear start date, so the plan has no dates"},
	{OffHours, "a stored clock time lies outside the working hours, so the work moves, or is cut short if its dates give its length"},
	{OutOfSequence, "a link from unfinished work into work that has begun is left out"},
	{PastDate, "a date that a task must meet lies before the start of the schedule, and is moved there"},
	{PastLoop, "the links form a loop through work that has begun, so those that lead into that work are left out"},
	{
		PossibleSummary, "a row is scheduled as a task, but its number, indent or duration suggests a summary of the rows below it; " +
			"a column Outline Level settles it",
	},
	{ProjectDeadline, "the project's own finish date is not enforced"},
	{RepeatedPair, "two tasks are linked twice, and MS Project may refuse or drop the second link"},
	{
		ReplacedConstraint, "a constraint has given way to the baseline start; the field " + MarkTitle +
			" keeps it, and it counts again when the file is planned anew",
	},
	{
		ReplacedLink, "a link has given way to the stronger one of the sequence; the field " + MarkTitle +
			" keeps it, and it counts again when the file is planned anew",
	},
	{
		ResourceCalendar,
		"a task's resources do not all work when it does, so it keeps its stored length and their days off may not be met if it moves",
	},
	{RoleAssignment, "an assignment to a role or to an unknown resource is left out"},
	{RoundedTime, "a time is rounded to a thousandth of the unit"},
	{RoundedUnits, "a demand or a capacity is rounded to three decimal places"},
	{SecondCalendar, "work on a second calendar keeps its length in days, since the project has no dates"},
	{StillManual, "a manually scheduled task keeps its dates in MS Project until it is set to Auto Scheduled"},
	{StoredDates, "a stored start that no link or constraint explains is not enforced"},
	{SummaryData, "a resource, overrun or weight on a summary is left out; put it on the tasks below, or name them as wbs:NAME"},
	{SummaryFinish, "an FF or SF link into a summary holds back every task below it, not only the last"},
	{SummaryStart, "an SS or SF link out of a summary is tied to the one task below it that is planned first"},
	{UnclearProgress, "a status or an actual date is not understood or is contradicted, so the reading that leaves more work is taken"},
	{UndatedLimit, "a constraint has no date; one that delays a task holds it to its stored date, and any other is not enforced"},
	{
		UnevenWork,
		"work that is delayed, split or contoured, or that a resource leaves early, is taken to hold its resources evenly from start to finish",
	},
	{UnknownCalendar, "a calendar is named that the file does not define, so the project's is used; export the file again with its calendars"},
	{
		UnknownUnit, "the header of the durations names a unit that is not converted, so they are taken as working days or as the other unit " +
			"that it names; give them in minutes, hours, days, weeks or months",
	},
	{VaryingCapacity, "a capacity differs from shift to shift, and the lowest is used throughout"},
	{WorstCasePassed, "a task's work, done and left, already exceeds its worst case, so it cannot overrun; raise the worst case"},
}

// Warnings gathers one warning for each code, in the order of first use.
type Warnings struct {
	list    []project.Warning
	offered map[Code][]advice.Setting
}

func (w *Warnings) copyOfWarnings() Warnings {
	return Warnings{slices.Clone(w.list), maps.Clone(w.offered)}
}

// Warn counts a case. The first of its code becomes the example.
func (w *Warnings) Warn(code Code, example string, args ...any) {
	if k := slices.IndexFunc(w.list, func(w project.Warning) bool { return w.Code == string(code) }); k >= 0 {
		w.list[k].Count++
		return
	}
	for _, m := range messages {
		if m.code == code {
			w.list = append(w.list, newWarning(code, m.text, fmt.Sprintf(example, args...)))
		}
	}
}

// WarnAll adds a warning that names every one of its cases, if there are any.
// A code that is given here is given once, and never to Warn.
func (w *Warnings) WarnAll(code Code, cases []string) {
	if len(cases) > 0 {
		w.Warn(code, "%s", strings.Join(cases, "; "))
		w.list[len(w.list)-1].Count = len(cases)
	}
}

// List returns the warnings.
func (w *Warnings) List() []project.Warning {
	for k := range w.list {
		if settings := w.offered[Code(w.list[k].Code)]; settings != nil {
			w.list[k].Advice = w.list[k].Advice.Offering(settings...)
		}
	}
	return w.list
}

// WarnOf counts a case whose example is a row.
func (w *Warnings) WarnOf(code Code, r *Row) { w.Warn(code, "task %s", r.Label()) }
