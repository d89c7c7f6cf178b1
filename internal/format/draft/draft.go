// Package draft holds a plan as a planner's tool sees it, with an outline,
// dates and progress, and turns it into a project. Each file format only fills
// a [Draft], so that all of them are mapped by the same rules.
//
// Lengths of time are Decimals of minutes until Build chooses the unit.
package draft

import (
	"fmt"
	"time"

	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Draft is the content of a planner's file.
type Draft struct {
	Name      string
	Rows      []Row // in outline order
	Links     []Link
	Resources []Resource

	// Calendar is nil if the file has none. Start is the date of time 0.
	Calendar *Calendar
	Start    time.Time
	// StatusDate, if known, is when open work goes on.
	StatusDate time.Time
	// Logic says what a link from open work means for work that has begun.
	Logic Logic
	// LagsFollowRemainder makes the SS and SF links out of started work count from
	// where its remainder goes on, with the part of their lag that has not yet passed.
	LagsFollowRemainder bool
	// Lengths gives the working time in a day and in a week.
	Lengths worktime.Lengths
	// BareUnit is the unit of a number that states none, in the file and in a
	// risks table. If 0, it is the day.
	BareUnit worktime.Unit
	// Coarsest, if not 0, is the coarsest unit that the project may have.
	Coarsest worktime.Unit
	// EarlierCoarsest, if not 0, is what earlier releases took it to be.
	EarlierCoarsest worktime.Unit
	// GuessedEncoding is the code page, if it had to be guessed.
	GuessedEncoding string
	// Sources says which columns and sheets of a table gave what.
	Sources []string
	// Table says the same as a value.
	Table *reading.Table
	// Revised says that a rule which came with revision 3 of the readers has shaped the rows of a table.
	Revised bool
	// FullOverruns lets started work overrun by all of its worst case less its duration, as revision 2 did.
	FullOverruns bool
	// Solved marks a plan that we wrote, whose waits and loose tasks are meant.
	Solved bool
	// WritesBack marks a format in which a plan is written into the file itself.
	WritesBack bool
	// Overwrites marks a format that puts the actual length of finished work in the place of its duration.
	Overwrites bool
	// Defined counts the calendars that the file has defined so far.
	Defined worktime.Tally

	Warnings
	registered    []registered
	reestimated   bool // a risks table has changed a duration
	exceptionDays int
	carried       []string // the titles of the columns that Carry has seen
}

// A Calendar is a named working-time calendar.
type Calendar struct {
	Name string
	*worktime.Calendar

	same, covers comparisons
}

// A Span is a length of time in minutes, or a share of a duration.
type Span struct {
	Amount  project.Decimal
	Elapsed bool // minutes on the clock, not of work
	Percent bool // Amount is a percentage
}

// Progress is how far the work on a row has come.
type Progress int

// The stages of progress.
const (
	NotStarted Progress = iota
	Started
	Finished
)

// Logic is a rule for work that has begun out of sequence. Under each of them, a
// link into the finish of started work holds back what follows it.
type Logic int

// The rules.
const (
	// ProgressOverrides leaves out a link into a start that lies in the past.
	ProgressOverrides Logic = iota
	// RemainderWaits makes the remainder of started work wait for such a link.
	RemainderWaits
	// LogicRetained also passes the wait on through finished work.
	LogicRetained
)

// A Row is a task, or a summary if the next row has a greater Level.
type Row struct {
	ID, Name, Place string
	Level           int
	// Heading marks a row that is no task even if nothing stands below it.
	Heading bool
	// Phases names what it lies under, in a format that has no rows for those.
	Phases []string
	cells  map[string]string // by title, from Carry
	// LeftOut, if set, is the reason not to schedule the row and all below it.
	LeftOut Code

	Duration Span // as planned, with any part that is done
	Risk
	Uses        []Use
	Constraints []Constraint
	// Calendar is the one that its times are counted on; nil for the draft's.
	Calendar *Calendar
	// KeepsCalendar says that the calendars of its resources do not count.
	KeepsCalendar bool
	// StartMilestone makes a row of no length wait for working time, as work does.
	StartMilestone bool
	// FinishMilestone lets a row of no length stand at the end of a working period, but no further into a break.
	FinishMilestone bool
	// WasStartMilestone says that earlier releases took such a row for a StartMilestone.
	WasStartMilestone bool
	// Manual says that the tool does not move the row, and Late that it is to be as late as possible.
	Manual, Late bool
	// Delayed says that the tool has put its stored dates later than its links and constraints require.
	Delayed bool
	// Split says that the work may pause between its stored dates.
	Split bool

	Progress  Progress
	Remaining project.Decimal // the minutes left of a Started row
	Resume    time.Time       // when they begin, if known
	Expected  time.Time       // when they are to end, if the tool fits them to that
	// Start and Finish are the actual dates, or else those stored in the file, or zero.
	Start, Finish time.Time
	Record
}

// Label names the row for a person.
func (r *Row) Label() string { return (&project.Task{ID: r.ID, Name: r.Name}).Label() }

// Errorf returns a fault in the row.
func (r *Row) Errorf(format string, args ...any) error {
	return &project.Error{Place: r.Place, Task: r.Label(), Err: fmt.Errorf(format, args...)}
}

// A Use is a demand for the resource at an index of Draft.Resources. Those of
// one row for one resource add up.
type Use struct {
	Resource int
	Amount   project.Decimal
	// Minutes is how long the resource has yet to work on the row, or 0 if not known.
	Minutes project.Decimal
	// Uneven says that its work is delayed or contoured.
	Uneven bool
}

// A Resource is a renewable resource.
type Resource struct {
	Name, Place string
	// Capacity is nil if the file states none.
	Capacity *project.Decimal
	// Calendar, if not nil, is when it works. It takes the place of the draft's for
	// the rows that use it, and narrows one of their own.
	Calendar *Calendar
	// Assumed says that nothing but its title and its values show a column of numbers to be demands for it.
	Assumed bool

	rates []Rate // in order
}

// A Link joins the rows at two indexes.
type Link struct {
	From, To int
	Type     project.LinkType
	Lag      Span
	// Calendar is the one that Lag is counted on; nil for the draft's.
	Calendar *Calendar
	Place    string
}

// A Bound is the way in which a constraint holds a task to a date.
type Bound int

// The bounds.
const (
	StartOn Bound = iota + 1
	StartFrom
	StartBy
	FinishOn
	FinishFrom
	FinishBy
)

// A Constraint holds a task to Date or, if that is zero, to Minutes after time 0.
type Constraint struct {
	Bound   Bound
	Date    time.Time
	Minutes project.Decimal
	// Yields says that it sets no latest date if the links alone pass that.
	Yields bool
}
