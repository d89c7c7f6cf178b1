// Package project holds what anchorplan works on: a [Project] of tasks, links
// and resources, and the [Plan] that a solve returns for it.
//
// A project leaves some things open, such as the overrun of a task that states
// none. [Project.Resolve] settles them under a set of [Assumptions], and
// [Compile] turns the result into the integer form that the solver packages
// share.
package project

import (
	"fmt"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/reading"
)

// A Project is a set of tasks, the links between them and the renewable
// resources they compete for. Times are in Unit and count from 0.
type Project struct {
	Name      string     `json:"name,omitempty"`
	Unit      string     `json:"unit,omitempty"`
	Resources []Resource `json:"resources,omitempty"`
	Tasks     []Task     `json:"tasks"`
	Links     []Link     `json:"links,omitempty"`
	Risks     []Risk     `json:"risks,omitempty"`

	// Calendar, if any, gives each time a date. Tasks work on it, and lags count on
	// it, unless they name one of Calendars.
	Calendar *Calendar `json:"calendar,omitempty"`
	// Calendars holds further calendars by name. They have no Start and no
	// MinutesPerDay: a unit is as long on them as on Calendar.
	Calendars map[string]*Calendar `json:"calendars,omitempty"`
	// StatusDate, if any, is the date from which open work goes on. Without a clock
	// time it is the start of that day.
	StatusDate string `json:"status_date,omitempty"`

	// Source is the file that the project came from, for messages.
	Source string `json:"-"`
	// ReadWith holds the options it was read with. A plan records them.
	ReadWith ReadOptions `json:"-"`
	// Original holds the bytes of Source if it is a Primavera XER or MS Project file. A plan
	// in that format is then written into a copy of them, which keeps all that is not read.
	Original []byte `json:"-"`
	// EarlierUnit, if not empty, is the unit in which earlier releases read Source. See [Project.AsReadFor].
	EarlierUnit string `json:"-"`
	// EarlierReading, if not nil, returns the tasks and links that earlier releases made of Source. See [Project.AsReadFor].
	EarlierReading func() *Project `json:"-"`
	// Reading says, in a line or two, what was read from a planner's file.
	Reading string `json:"-"`
	// Table, if Source is a table, says what each of its columns and sheets was read as.
	Table *reading.Table `json:"-"`
	// Carried holds the columns of Source that only describe the tasks, such as an area or a
	// contractor. The report filters by them, and written tables repeat them.
	Carried []Column `json:"-"`
	// Warnings lists what the file holds that is not modelled exactly.
	Warnings []Warning `json:"-"`
}

// A Column is text about the tasks, by task ID.
type Column struct {
	Title  string
	Values map[string]string
}

// A Resource is a crew or a machine: tasks hold units of it while they run.
type Resource struct {
	ID       string  `json:"id"`
	Capacity Decimal `json:"capacity"`
	// Periods, if not nil, gives it another capacity at some dates.
	Periods *Periods `json:"periods,omitempty"`

	// Doubt, if not empty, has the codes of the warnings that Capacity is a case of, with spaces between them,
	// such as "assumed-capacity". [Project.Resolve] takes the case out of the
	// warning once the Assumptions set the capacity or ignore the resource.
	Doubt string `json:"-"`
	// Place says where Source defines the resource, such as "line 12".
	Place string `json:"-"`
}

// Periods lists periods that do not overlap, in any order.
type Periods []Period

// A Period gives a resource another capacity between two dates. A date without a
// clock time includes its whole day, and an empty one leaves that end open.
type Period struct {
	From     string  `json:"from,omitempty"`
	To       string  `json:"to,omitempty"`
	Capacity Decimal `json:"capacity"`
}

// A Task is a piece of work that runs without a break, except where its calendar has one.
type Task struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	// Duration is the nominal length.
	Duration Decimal `json:"duration"`
	// Deviation is the most the task can overrun, apart from its risks. If nil, the Assumptions decide.
	Deviation *Decimal `json:"deviation,omitempty"`
	// Best is its shortest duration, and Chance its own chance, from 0 to 1, to overrun
	// under [TwoPoint]. Only a simulation reads them.
	Best   *Decimal `json:"best,omitempty"`
	Chance *float64 `json:"chance,omitempty"`
	// Uses gives the units held of each resource, by resource ID.
	Uses map[string]Decimal `json:"uses,omitempty"`
	// Weight is the worth of guaranteeing the start. If nil, it is 1.
	Weight *int64 `json:"weight,omitempty"`
	// Release is the earliest start.
	Release Decimal `json:"release,omitempty"`
	// StartBy, if not nil, is the latest start in every scenario.
	StartBy *Decimal `json:"start_by,omitempty"`
	// Due, if not nil, is the latest finish in every scenario.
	Due *Decimal `json:"due,omitempty"`
	// MustAnchor demands a guaranteed start.
	MustAnchor bool `json:"must_anchor,omitempty"`

	// Calendar is the name of the calendar that it works on, if not the project's.
	Calendar string `json:"calendar,omitempty"`
	// ReleaseDate, StartByDate and DueDate state those three limits as dates. A date
	// without a clock time allows the whole of its day.
	ReleaseDate string `json:"release_date,omitempty"`
	StartByDate string `json:"start_by_date,omitempty"`
	DueDate     string `json:"due_date,omitempty"`

	// Done marks a finished task. So does an ActualFinish.
	Done bool `json:"done,omitempty"`
	// Remaining, if not nil, marks a task that has begun, and is the work left of it.
	Remaining *Decimal `json:"remaining,omitempty"`
	// ActualStart and ActualFinish are the dates, where known, from which the lags
	// of its links count.
	ActualStart  string `json:"actual_start,omitempty"`
	ActualFinish string `json:"actual_finish,omitempty"`

	// StoredStart and StoredFinish are when Source itself schedules the work that is
	// left, or zero. They bind nothing.
	StoredStart  time.Time `json:"-"`
	StoredFinish time.Time `json:"-"`
	// Closing says that the reader gave it the Weight 0 because it is a milestone that ends the project.
	Closing bool `json:"-"`
	// Phases names the summaries of Source that it lies under, from the outermost.
	Phases []string `json:"-"`
	// Place says where Source defines the task, such as "row 7".
	Place string `json:"-"`
}

// Label names the task for a person: its ID, then its name if it has one.
func (t *Task) Label() string {
	if t.Name == "" || t.Name == t.ID {
		return t.ID
	}
	return fmt.Sprintf("%s (%s)", t.ID, t.Name)
}

// A LinkType says which ends of two tasks a link joins. The zero value means FS.
type LinkType string

// The link types. FF and SF hold the successor's start back by its nominal
// duration, so no task is ever stretched.
const (
	FS LinkType = "FS" // finish to start
	SS LinkType = "SS" // start to start
	FF LinkType = "FF" // finish to finish
	SF LinkType = "SF" // start to finish
)

// A Link makes task To wait for task From, by a signed lag.
type Link struct {
	From string   `json:"from"`
	To   string   `json:"to"`
	Type LinkType `json:"type,omitempty"`
	Lag  Decimal  `json:"lag,omitempty"`
	// Calendar is the name of the calendar that Lag counts on, if not the project's.
	Calendar string `json:"calendar,omitempty"`

	// Place says where Source defines the link.
	Place string `json:"-"`
}

// A Warning stands for every case of one thing that is not modelled exactly.
type Warning struct {
	// Code is a stable name for the kind, such as "assumed-capacity".
	Code    string `json:"code"`
	Message string `json:"message"`
	Count   int    `json:"count"`
	// Example names one case, or all of them with "; " between.
	Example string `json:"example,omitempty"`
	// Advice is the part of Message and Example that speaks of options.
	Advice Advice `json:"advice,omitzero"`
}

// Advice says which options would settle a warning, an error or a failed plan. Their messages word it
// as flags of the command. Its method Settings gives the options and their values, Omit takes it out
// of such a message, and Rephrase words it anew. [errors.As] finds it in an error.
type Advice = advice.Advice

// advised returns w with a clause of advice after its message.
func (w Warning) advised(separator string, a Advice) Warning {
	w.Message += separator + a.Error()
	w.Advice = a
	return w
}

// String returns the warning as one line.
func (w Warning) String() string {
	switch {
	case w.Example == "":
		return w.Message
	case w.Count > 1 && strings.Count(w.Example, "; ") >= w.Count-1:
		return fmt.Sprintf("%s (%d cases: %s)", w.Message, w.Count, w.Example)
	case w.Count > 1:
		return fmt.Sprintf("%s (%d cases, such as %s)", w.Message, w.Count, w.Example)
	}
	return fmt.Sprintf("%s (%s)", w.Message, w.Example)
}
