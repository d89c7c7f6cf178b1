package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A Kind says what a written cell holds.
type Kind int

// The kinds of cell.
const (
	Text Kind = iota
	Number
	Date  // as worktime.ParseMoment reads it
	Share // a number from 0 to 1
	Heading
)

// A Cell is one value of a written table.
type Cell struct {
	Kind Kind
	Text string
}

// A Column is one column of a written table.
type Column struct {
	Title string
	Cell  func(task int) Cell
}

func number(value project.Decimal) Cell { return Cell{Number, value.String()} }

func yesNo(yes bool) Cell {
	if yes {
		return Cell{Text, "yes"}
	}
	return Cell{Text, "no"}
}

func moment(date string) Cell { return Cell{Date, strings.Replace(date, "T", " ", 1)} }

// ending is like moment for the end of something. A date alone is read as the end of
// its day, so a midnight is written as the day before it.
func ending(text string) Cell {
	if day, midnight := strings.CutSuffix(text, "T00:00"); midnight {
		text = axis.Moment(day).AddDate(0, 0, -1).Format(time.DateOnly)
	}
	return moment(text)
}

func beginning(text string) Cell { return moment(strings.TrimSuffix(text, "T00:00")) }

// A Layout is a plan as tables. They give its dates, and then the project as it was
// read, so that they can be read again with the sequence as links.
type Layout struct {
	read  *project.Project
	s     *draft.Schedule
	plan  *project.Plan
	axes  map[string]*axis.Axis // by the name of a calendar; empty without dates
	names map[string]string     // what each calendar is written as
	// instants gives every start and finish its clock time, even if it is that of the day's first or last work.
	instants bool

	delays  []project.Decimal // by task, of its risks together, in the plan's unit
	outlook *simulate.Outlook // may be nil
}

// NewLayout joins a plan that has tasks to the project as read.
func NewLayout(p *project.Project, plan *project.Plan) (*Layout, error) {
	s, err := draft.NewSchedule(p, plan)
	if err != nil {
		return nil, err
	}
	l := &Layout{read: p, s: s, plan: plan, axes: map[string]*axis.Axis{}, names: calendarNames(p), delays: draft.RiskDelays(s.Project)}
	if own := axis.Of(p); own != nil {
		l.axes[""] = own
		for name, c := range p.Calendars {
			other := *own
			other.Calendar = axis.Days(c)
			l.axes[name] = &other
		}
	}
	return l, nil
}

// AlignClocks gives every start and finish a clock time if one needs it. A spreadsheet
// takes a bare date for 00:00 of its day, so a task could seem to end before it starts.
func (l *Layout) AlignClocks() {
	for j := range l.read.Tasks {
		if strings.Contains(l.start(j, l.s.Baseline, 0).Text+l.finish(j).Text, ":") {
			l.instants = true
			return
		}
	}
}

// instant writes a moment in its short form, or under AlignClocks in full.
func (l *Layout) instant(at time.Time, short string) Cell {
	if l.instants && !at.IsZero() {
		return moment(worktime.FormatMoment(at.Round(time.Second)))
	}
	return moment(short)
}

func unitOf(p *project.Project) string {
	if u := worktime.ParseUnit(p.Unit); u != 0 {
		return " (" + u.String() + "s)"
	}
	return ""
}

// Tasks returns the columns of the table that has a row for each task.
func (l *Layout) Tasks() []Column {
	p := l.read
	s := l.s
	open := func(cell func(j int) Cell) func(int) Cell {
		return func(j int) Cell {
			if s.Tasks[j].Done {
				return Cell{}
			}
			return cell(j)
		}
	}
	into := make([][]project.Link, len(p.Tasks))
	for _, link := range p.Links {
		into[s.Index[link.To]] = append(into[s.Index[link.To]], link)
	}
	return slices.Concat([]Column{
		{"ID", func(j int) Cell { return Cell{Text, p.Tasks[j].ID} }},
		{"Name", func(j int) Cell { return Cell{Text, p.Tasks[j].Name} }},
		{"Start", func(j int) Cell { return l.start(j, s.Baseline, s.Planned[j].Start) }},
		{"Finish", l.finish},
		{"Worst-case start", open(func(j int) Cell { return l.start(j, s.Worst, s.Planned[j].WorstStart) })},
		{"Anchored", open(func(j int) Cell { return yesNo(s.Planned[j].Anchored) })},
		{"Buffer" + unitOf(s.Project), open(func(j int) Cell { return number(s.Buffer(j)) })},
		{"Duration" + unitOf(p), func(j int) Cell { return number(p.Tasks[j].Duration + l.overrun(j)) }},
		{"Deviation" + unitOf(p), open(l.deviation)},
		{"Predecessors", func(j int) Cell { return Cell{Text, l.formatLinks(into[j])} }},
		{"Sequenced after", func(j int) Cell {
			links := make([]project.Link, len(s.After[j]))
			for k, i := range s.After[j] {
				links[k].From = s.Tasks[i].ID
			}
			return Cell{Text, l.formatLinks(links)}
		}},
	}, l.oddsColumns(), l.optionalColumns(), l.carriedColumns())
}

// start writes a date on the task's own calendar, or without one the time.
func (l *Layout) start(j int, dates replay.Dates, at project.Decimal) Cell {
	switch own := l.axes[l.read.Tasks[j].Calendar]; {
	case own != nil:
		return l.instant(dates.Start[j], own.StartText(dates.Start[j]))
	case l.s.Tasks[j].Done:
		return Cell{}
	}
	return number(at)
}

func (l *Layout) finish(j int) Cell {
	switch t, own := &l.s.Tasks[j], l.axes[l.read.Tasks[j].Calendar]; {
	case t.Duration == 0 && !t.Done:
		return l.start(j, l.s.Baseline, l.s.Planned[j].Start)
	case own != nil:
		return l.instant(l.s.Baseline.Finish[j], own.FinishText(l.s.Baseline.Finish[j]))
	case t.Done:
		return Cell{}
	}
	return number(l.s.Finish(j))
}

// overrun is 0 except in a repaired schedule.
func (l *Layout) overrun(j int) project.Decimal { return l.asRead(l.s.Planned[j].Overrun) }

// asRead converts work from the plan's unit to the project's.
func (l *Layout) asRead(work project.Decimal) project.Decimal {
	if l.s.Unit != l.read.Unit { // it is in minutes
		return work / project.Decimal(l.axes[""].UnitMinutes)
	}
	return work
}

// optionalColumns returns those that some task has a use for.
func (l *Layout) optionalColumns() (columns []Column) {
	p := l.read
	unit := unitOf(l.read)
	add := func(title string, cell func(read, resolved *project.Task) Cell) {
		of := func(j int) Cell { return cell(&p.Tasks[j], &l.s.Tasks[j]) }
		for j := range p.Tasks {
			if of(j).Text != "" {
				columns = append(columns, Column{title, of})
				return
			}
		}
	}
	when := func(stated bool, c Cell) Cell {
		if !stated {
			return Cell{}
		}
		return c
	}
	hard := func(r *project.Task) bool { return !r.Done && !l.plan.Assumptions.SoftDates }
	// A number counts from time 0, which a table shows only by its first start.
	dated := p.Calendar != nil &&
		(p.Version() > 1 || !slices.ContainsFunc(l.s.Planned, func(t project.PlannedTask) bool { return t.Start == 0 }))
	promised := map[string]project.PromiseState{}
	for _, promise := range l.plan.Promises {
		promised[promise.ID] = promise.State
	}
	states := map[project.PromiseState]string{project.Kept: "yes", project.AtRisk: "at risk", project.Moved: "moved"}
	add("Promise kept", func(t, _ *project.Task) Cell {
		return Cell{Text, states[promised[t.ID]]}
	})
	add("Status", func(t, r *project.Task) Cell {
		return cmp.Or(when(r.Done, Cell{Text, "finished"}), when(t.Remaining != nil, Cell{Text, "started"}))
	})
	add("Actual start", func(t, _ *project.Task) Cell { return beginning(t.ActualStart) })
	add("Actual finish", func(t, _ *project.Task) Cell {
		if l.instants {
			return moment(t.ActualFinish)
		}
		return ending(t.ActualFinish)
	})
	add("Remaining"+unit, func(t, r *project.Task) Cell {
		return when(t.Remaining != nil && !r.Done, number(*cmp.Or(t.Remaining, new(project.Decimal))+l.overrun(l.s.Index[t.ID])))
	})
	add("Status date", func(_, _ *project.Task) Cell { return beginning(p.StatusDate) })
	add("Calendar", func(t, _ *project.Task) Cell { return Cell{Text, l.names[t.Calendar]} })
	add("Weight", func(_, r *project.Task) Cell {
		return when(*r.Weight != 1 && !r.Done, Cell{Number, strconv.FormatInt(*r.Weight, 10)})
	})
	add("Must anchor", func(t, r *project.Task) Cell { return when(t.MustAnchor && hard(r), yesNo(true)) })
	add("Release"+unit, func(t, r *project.Task) Cell {
		return when(!r.Done && (t.Release > 0 || t.ReleaseDate != ""), l.limit(draft.StartFrom, &t.Release, t.ReleaseDate, dated))
	})
	add("Start by"+unit, func(t, r *project.Task) Cell {
		return when(hard(r), l.limit(draft.StartBy, t.StartBy, t.StartByDate, dated))
	})
	add("Due"+unit, func(t, r *project.Task) Cell { return when(hard(r), l.limit(draft.FinishBy, t.Due, t.DueDate, dated)) })
	for _, r := range l.s.Resources {
		capacity := r.Capacity.String()
		if hasPeriods(r) {
			capacity = byDate
		}
		add(fmt.Sprintf("%s (capacity %s)", r.ID, capacity), func(_, t *project.Task) Cell {
			return when(t.Uses[r.ID] > 0, number(t.Uses[r.ID]))
		})
	}
	return columns
}

// limit writes the tighter of a time and a date, of which either may be missing.
func (l *Layout) limit(bound draft.Bound, at *project.Decimal, date string, dated bool) Cell {
	if at == nil && date == "" {
		return Cell{}
	} else if !dated {
		return number(*at)
	}
	limit, hasClock, _ := worktime.ParseMoment(date)
	if date != "" && !hasClock && bound != draft.StartFrom {
		limit = limit.AddDate(0, 0, 1)
		if bound == draft.StartBy {
			limit = limit.Add(-time.Minute)
		}
	}
	if at != nil {
		dateOf := l.read.StartDate
		if bound == draft.FinishBy {
			dateOf = l.read.FinishDate
		}
		if own, ok := dateOf(*at); ok && (date == "" || own.After(limit) == (bound == draft.StartFrom)) {
			limit = own
		}
	}
	if bound == draft.FinishBy {
		return ending(axis.Date(limit))
	}
	return beginning(axis.Date(limit))
}

func (l *Layout) formatLinks(links []project.Link) string {
	items := make([]string, len(links))
	for k, link := range links {
		id := link.From
		kind := cmp.Or(link.Type, project.FS)
		tail := ""
		switch {
		case link.Lag > 0:
			tail = fmt.Sprintf("%s+%v", kind, link.Lag)
		case link.Lag < 0:
			tail = fmt.Sprintf("%s%v", kind, link.Lag)
		case kind != project.FS:
			tail = string(kind)
		}
		if link.Lag != 0 && link.Calendar != "" {
			tail += "@" + l.names[link.Calendar]
		}
		if _, clash := l.s.Index[id+tail]; clash && tail != "" || strings.ContainsAny(id, ";,|\n\"[") {
			id = `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
		}
		items[k] = id + tail
	}
	return strings.Join(items, "; ")
}
