// Package mspdi reads and writes the XML format of Microsoft Project.
package mspdi

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/xmldoc"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// The elements that we read or write, in the order of the schema. Values stay
// text, so that an absent one differs from 0 and a bad one is reported with its task.

type document struct {
	XMLName               xml.Name
	SaveVersion           string       `xml:",omitempty"`
	Name                  string       `xml:",omitempty"`
	Title                 string       `xml:",omitempty"`
	ScheduleFromStart     string       `xml:",omitempty"`
	StartDate             string       `xml:",omitempty"`
	FinishDate            string       `xml:",omitempty"`
	CurrencyCode          string       `xml:",omitempty"`
	CalendarUID           string       `xml:",omitempty"`
	MinutesPerDay         string       `xml:",omitempty"`
	MinutesPerWeek        string       `xml:",omitempty"`
	HonorConstraints      string       `xml:",omitempty"`
	SplitsInProgressTasks string       `xml:",omitempty"`
	StatusDate            string       `xml:",omitempty"`
	Fields                []field      `xml:"ExtendedAttributes>ExtendedAttribute"`
	Calendars             []calendar   `xml:"Calendars>Calendar"`
	Tasks                 []task       `xml:"Tasks>Task"`
	Resources             []resource   `xml:"Resources>Resource"`
	Assignments           []assignment `xml:"Assignments>Assignment"`
}

// A field is the definition of a custom field, or a task's value of one.
type field struct {
	FieldID        string
	FieldName      string `xml:",omitempty"`
	Alias          string `xml:",omitempty"`
	Value          string `xml:",omitempty"`
	DurationFormat string `xml:",omitempty"`
}

type calendar struct {
	Line                                       int `xml:"anchorplan-line,attr,omitempty"`
	UID, Name, IsBaseCalendar, BaseCalendarUID string

	WeekDays   []day       `xml:"WeekDays>WeekDay"`
	Exceptions *exceptions `xml:",omitempty"`
	WorkWeeks  *workWeeks  `xml:",omitempty"`
}

type (
	exceptions struct{ Exception []exception }
	workWeeks  struct{ WorkWeek []workWeek }
	timePeriod struct{ FromDate, ToDate string }
	shift      struct{ FromTime, ToTime string }
	shifts     struct{ WorkingTime []shift }
)

type day struct {
	DayType, DayWorking string
	TimePeriod          *timePeriod
	WorkingTimes        *shifts
}

type exception struct {
	TimePeriod                                                          timePeriod
	Type, Period, DaysOfWeek, MonthItem, MonthPosition, Month, MonthDay string
	DayWorking                                                          string
	WorkingTimes                                                        *shifts
}

type workWeek struct {
	TimePeriod timePeriod
	Days       []day `xml:"WeekDays>WeekDay"`
	BareDays   []day `xml:"WeekDay"`
}

type task struct {
	index int // among the elements

	Line                   int `xml:"anchorplan-line,attr,omitempty"`
	UID, ID                string
	Name                   string  `xml:",omitempty"`
	Active                 string  `xml:",omitempty"`
	Manual                 string  `xml:",omitempty"`
	Type                   string  `xml:",omitempty"`
	IsNull                 string  `xml:",omitempty"`
	OutlineNumber          string  `xml:",omitempty"`
	OutlineLevel           string  `xml:",omitempty"`
	Start                  string  `xml:",omitempty"`
	Finish                 string  `xml:",omitempty"`
	Duration               string  `xml:",omitempty"`
	ManualStart            string  `xml:",omitempty"`
	ManualFinish           string  `xml:",omitempty"`
	DurationFormat         string  `xml:",omitempty"`
	Stop                   string  `xml:",omitempty"`
	Resume                 string  `xml:",omitempty"`
	Milestone              string  `xml:",omitempty"`
	Summary                string  `xml:",omitempty"`
	IsSubproject           string  `xml:",omitempty"`
	ExternalTask           string  `xml:",omitempty"`
	PercentComplete        string  `xml:",omitempty"`
	ActualStart            string  `xml:",omitempty"`
	ActualFinish           string  `xml:",omitempty"`
	ActualDuration         string  `xml:",omitempty"`
	RemainingDuration      string  `xml:",omitempty"`
	ConstraintType         string  `xml:",omitempty"`
	CalendarUID            string  `xml:",omitempty"`
	ConstraintDate         string  `xml:",omitempty"`
	Deadline               string  `xml:",omitempty"`
	LevelingDelay          string  `xml:",omitempty"`
	IgnoreResourceCalendar string  `xml:",omitempty"`
	Links                  []link  `xml:"PredecessorLink"`
	Fields                 []field `xml:"ExtendedAttribute"`

	Baselines []baseline `xml:"Baseline"`
}

type link struct {
	index int // among the task's elements, once the marks are read

	PredecessorUID, Type, CrossProject, LinkLag, LagFormat string
}

type resource struct {
	Line                int `xml:"anchorplan-line,attr,omitempty"`
	UID, ID, Name, Type string
	IsNull              string `xml:",omitempty"`
	MaxUnits            string
	CalendarUID         string          `xml:",omitempty"`
	IsCostResource      string          `xml:",omitempty"`
	AvailabilityPeriods *availabilities `xml:",omitempty"`
}

type (
	availabilities struct{ AvailabilityPeriod []availability }
	availability   struct{ AvailableFrom, AvailableTo, AvailableUnits string }
)

type assignment struct {
	UID, TaskUID, ResourceUID string
	ActualWork                string `xml:",omitempty"`
	Delay                     string `xml:",omitempty"`
	Finish                    string `xml:",omitempty"`
	RemainingOvertimeWork     string `xml:",omitempty"`
	RemainingWork             string `xml:",omitempty"`
	Start                     string `xml:",omitempty"`
	Units                     string
	Work                      string `xml:",omitempty"`
	WorkContour               string `xml:",omitempty"`
	Pauses                    pauses `xml:"TimephasedData,omitempty"`
}

// pauses holds those stretches of an assignment's timephased data that have no remaining work in them.
type pauses []stretch

type stretch struct{ Type, Start, Finish, Value string }

// UnmarshalXML reads one stretch.
func (p *pauses) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	const remainingWork = "1"
	var s stretch
	err := d.DecodeElement(&s, &start)
	if strings.TrimSpace(s.Type) == remainingWork && new(values).minutes("Value", s.Value) == 0 {
		*p = append(*p, s)
	}
	return err
}

// linkTypes gives the type of each code.
func linkTypes() []project.LinkType {
	return []project.LinkType{project.FF, project.FS, project.SF, project.SS}
}

// A guard passes tokens on within the limits, and marks tasks, resources and calendars with their line.
type guard struct {
	*xmldoc.Decoder
	counts map[string]int
}

func (g *guard) Token() (xml.Token, error) {
	token, err := g.Decoder.Token()
	if element, isStart := token.(xml.StartElement); isStart {
		most := limits.Links
		switch name := element.Name.Local; name {
		case "Task", "Resource", "Calendar":
			element.Attr = []xml.Attr{{Name: xml.Name{Local: "anchorplan-line"}, Value: strconv.Itoa(g.Line())}}
			token = element
			most = draft.MaxRows
			fallthrough
		case "PredecessorLink", "Assignment", "ExtendedAttribute", "WeekDay", "Exception", "WorkWeek", "WorkingTime", "AvailabilityPeriod":
			g.counts[name]++
			if g.counts[name] > most {
				return nil, fmt.Errorf("there are more <%s> elements than the limit of %d", name, most)
			}
			if err := g.Keep(); err != nil {
				return nil, err
			}
		}
	}
	return token, err
}

// parse reads XML that is already UTF-8, whatever it declares.
func parse(text []byte) (*document, error) {
	g := &guard{Decoder: xmldoc.NewDecoder(text), counts: map[string]int{}}
	var doc document
	if err := xml.NewTokenDecoder(g).Decode(&doc); err != nil {
		return nil, g.Fault(err)
	}
	return &doc, nil
}
