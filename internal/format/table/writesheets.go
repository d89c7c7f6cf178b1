package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// byDate stands in a column's title for a capacity that the sheet of resources gives.
const byDate = "by date"

// A Page is a sheet of a written workbook beside that of the tasks.
type Page struct {
	Name   string
	Header bool // the first row holds titles
	Rows   [][]Cell
}

func texts(values ...string) (row []Cell) {
	for _, value := range values {
		row = append(row, Cell{Text, value})
	}
	return row
}

// Pages returns what is guaranteed and, if it has them, its odds, its risks, its calendars and its capacities by date.
func (l *Layout) Pages() []Page {
	pages := []Page{
		{"Summary", false, l.summary()}, {oddsSheet, false, l.odds()}, {registerSheet, true, l.register()},
		{"Calendars", true, l.calendars()}, {"Resources", true, l.periods()},
	}
	return slices.DeleteFunc(pages, func(p Page) bool { return len(p.Rows) < 2 })
}

func (l *Layout) summary() [][]Cell {
	plan := l.plan
	anchored := 0
	finished := 0
	for j, t := range l.s.Planned {
		if l.s.Tasks[j].Done {
			finished++
		} else if t.Anchored {
			anchored++
		}
	}
	finish := func(instant string, at project.Decimal) string {
		if own := l.axes[""]; own != nil && instant != "" {
			return own.FinishText(axis.Moment(instant))
		}
		return l.s.FormatFinish(at)
	}
	rows := [][]Cell{
		texts("Project", plan.Project),
		texts("Problem", string(plan.Problem)),
		texts("Status", string(plan.Status)),
		{{Text, "Most tasks that overrun"}, {Number, fmt.Sprint(plan.Budget)}},
		texts("Baseline finish", finish(plan.BaselineFinish, plan.BaselineMakespan)),
		texts("Guaranteed finish", finish(plan.WorstCaseFinish, plan.WorstCaseMakespan)),
		texts("Guaranteed starts", fmt.Sprintf("%d of %d", anchored, len(l.s.Tasks)-finished)),
	}
	if finished > 0 {
		rows = append(rows, []Cell{{Text, "Finished tasks"}, {Number, fmt.Sprint(finished)}})
	}
	if own := l.axes[""]; own != nil {
		rows = append(rows, []Cell{{Text, "Start date"}, beginning(l.read.Calendar.Start)},
			[]Cell{{Text, "Minutes per day"}, {Number, fmt.Sprint(own.DayMinutes)}})
	}
	for _, w := range plan.Warnings {
		rows = append(rows, texts("Warning", fmt.Sprintf("%.30000s", w))) // a cell holds little more
	}
	return rows
}

// calendarNames gives each further calendar a name that is read back as itself: not one
// that stands for the project's or for another's, and nothing that would end a link.
func calendarNames(p *project.Project) map[string]string {
	names := map[string]string{}
	taken := map[string]bool{"": true}
	for _, name := range slices.Sorted(maps.Keys(p.Calendars)) {
		separates := func(r rune) bool { return r <= ' ' || strings.ContainsRune(`;,|"[]`, r) }
		plain := strings.Join(strings.FieldsFunc(fmt.Sprintf("%.20s", name), separates), " ")
		if len(name) <= 80 && !strings.ContainsAny(name, ";,|\"[]\n") {
			plain = trim(name)
		}
		written := plain
		for k := 2; taken[calendarKey(written)] || (row{cells: []string{written}}).value(0) == ""; k++ {
			written = trim(fmt.Sprintf("%s #%d", plain, k))
		}
		names[name] = written
		taken[calendarKey(written)] = true
	}
	return names
}

func (l *Layout) calendars() [][]Cell {
	rows := [][]Cell{texts("Calendar", "Workdays", "From", "To", "Hours")}
	for _, name := range slices.Sorted(maps.Keys(l.axes)) {
		spec := l.axes[name].Spec(0)
		written := l.names[name]
		if name == "" {
			written = "Project"
		}
		rows = append(rows, texts(written, formatWeek(spec.Week)))
		for _, days := range slices.Concat(spec.Holidays, slices.Sorted(maps.Keys(spec.Exceptions))) {
			from, to, _ := strings.Cut(days, "..")
			rows = append(rows, []Cell{{Text, written}, {}, moment(from), moment(to), {Text, strings.Join(spec.Exceptions[days], " ")}})
		}
	}
	return rows
}

// formatWeek writes a week as --workdays takes it.
func formatWeek(week map[string][]string) string {
	name := func(k int) string { return worktime.WeekdayName(time.Weekday((k + 1) % 7)) }
	var runs []string
	for first, last := 0, 0; first < 7; first = last + 1 {
		hours := week[name(first)]
		days := name(first)
		for last = first; last < 6 && slices.Equal(week[name(last+1)], hours); last++ {
			days = name(first) + "-" + name(last+1)
		}
		if len(hours) > 0 {
			runs = append(runs, days+" "+strings.Join(hours, " "))
		}
	}
	return strings.Join(runs, ", ")
}

func hasPeriods(r project.Resource) bool { return r.Periods != nil && len(*r.Periods) > 0 }

func (l *Layout) periods() [][]Cell {
	rows := [][]Cell{texts("Resource", "Capacity", "From", "To")}
	for _, r := range l.s.Resources {
		if !hasPeriods(r) {
			continue
		}
		rows = append(rows, []Cell{{Text, r.ID}, number(r.Capacity)})
		for _, p := range *r.Periods {
			rows = append(rows, []Cell{{Text, r.ID}, number(p.Capacity), beginning(p.From), ending(p.To)})
		}
	}
	return rows
}
