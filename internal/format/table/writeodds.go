package table

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

const (
	oddsSheet     = "Odds"
	registerSheet = "Risk register"
)

// WithOdds makes the layout one for a workbook, which has the figures of a simulation and lists the risks apart
// from the deviations. A repaired schedule has neither, since some of its overruns have happened.
func (l *Layout) WithOdds(runs simulate.Options) (err error) {
	if slices.ContainsFunc(l.s.Planned, func(t project.PlannedTask) bool { return t.Overrun > 0 }) {
		return nil
	}
	l.outlook, err = simulate.Look(context.Background(), l.s.Network(), l.plan, runs, simulate.Scope{Plans: 1, Savings: true})
	return err
}

func share(value float64) Cell { return Cell{Share, strconv.FormatFloat(value, 'f', -1, 64)} }

func (l *Layout) listsRisks() bool { return l.outlook != nil }

// deviation leaves out the delays of the risks if the register is written too.
func (l *Layout) deviation(j int) Cell {
	deviation := *l.s.Tasks[j].Deviation
	if l.listsRisks() {
		deviation -= l.ofRisks(j)
	}
	return number(l.asRead(deviation))
}

// ofRisks returns the part of a resolved deviation that comes from risks.
func (l *Layout) ofRisks(j int) project.Decimal {
	deviation := *l.s.Tasks[j].Deviation
	if own := l.read.Tasks[j].Deviation; own != nil && *own == 0 && l.delays[j] > 0 {
		return deviation // with what rounding has added
	}
	return min(deviation, l.delays[j])
}

// oddsColumns returns those that some open task has a use for.
func (l *Layout) oddsColumns() (columns []Column) {
	add := func(title string, has func(j int) bool, cell func(j int) Cell) {
		column := Column{title, func(j int) Cell {
			if l.s.Tasks[j].Done || !has(j) {
				return Cell{}
			}
			return cell(j)
		}}
		for j := range l.read.Tasks {
			if column.Cell(j).Text != "" {
				columns = append(columns, column)
				return
			}
		}
	}
	tasks := l.read.Tasks
	add("Of which risks"+unitOf(l.read), func(j int) bool { return !l.listsRisks() && l.ofRisks(j) > 0 },
		func(j int) Cell { return number(l.asRead(l.ofRisks(j))) })
	add("Best case"+unitOf(l.read), func(j int) bool { return tasks[j].Best != nil }, func(j int) Cell { return number(*tasks[j].Best) })
	add("Overrun chance", func(j int) bool { return tasks[j].Chance != nil }, func(j int) Cell { return share(*tasks[j].Chance) })
	add("Starts on time", func(int) bool { return l.outlook != nil },
		func(j int) Cell { return share(l.outlook.Lead.Share(l.outlook.Lead.Held[j])) })
	return columns
}

// register has a row for each risk, and further ones where a cell would not hold its tasks.
func (l *Layout) register() [][]Cell {
	if !l.listsRisks() {
		return nil
	}
	unit := unitOf(l.read)
	rows := [][]Cell{
		texts("Risk ID", "Risk name", "Probability", "Least delay"+unit, "Likeliest delay"+unit, "Greatest delay"+unit, "Tasks"),
	}
	for _, r := range l.read.Risks {
		row := append(texts(r.ID, r.Name), share(r.Chance))
		for _, value := range []project.Decimal{r.Delay.Least, r.Delay.Likeliest, r.Delay.Greatest} {
			if r.Delay.Percent {
				row = append(row, Cell{Text, value.String() + "%"})
			} else {
				row = append(row, number(value))
			}
		}
		for _, list := range taskLists(r.Tasks) {
			rows = append(rows, append(slices.Clip(row), Cell{Text, list}))
		}
	}
	return rows
}

func taskLists(ids []string) (lists []string) {
	const cellLength = 30_000
	var terms []string
	length := 0
	for k, id := range ids {
		terms = append(terms, draft.Term(id))
		length += len(terms[len(terms)-1]) + len("; ")
		if length > cellLength || k == len(ids)-1 {
			lists = append(lists, strings.Join(terms, "; "))
			terms = nil
			length = 0
		}
	}
	return lists
}

// odds lays out the outlook as small tables, one below the other.
func (l *Layout) odds() (rows [][]Cell) {
	o := l.outlook
	if o == nil {
		return nil
	}
	rows = l.finishOdds(o.Lead)
	for _, r := range []*simulate.Result{o.Asked, o.Observed} {
		if r != nil && r != o.Lead {
			rows = slices.Concat(rows, [][]Cell{nil}, l.finishOdds(r))
		}
	}
	rows = slices.Concat(rows, [][]Cell{nil}, l.schedules())
	if savings := l.savings(); len(savings) > 1 {
		rows = slices.Concat(rows, [][]Cell{nil}, savings)
	}
	return rows
}

func headings(titles ...string) (row []Cell) {
	for _, title := range titles {
		row = append(row, Cell{Heading, title})
	}
	return row
}

func (l *Layout) mark(m simulate.Mark) Cell {
	if own := l.axes[""]; own != nil && !m.Instant.IsZero() {
		return moment(own.FinishText(m.Instant))
	}
	const step = project.One / 1000
	return number((project.Decimal(m.Time) + step - 1) / step * step)
}

func (l *Layout) finishOdds(r *simulate.Result) [][]Cell {
	network := l.s.Network()
	odds := r.Odds(network, l.plan)
	rows := [][]Cell{
		append(headings("Assumption"), Cell{Text, odds.Assumption}),
		{{Text, "Simulated runs"}, {Number, strconv.Itoa(odds.Runs)}},
		{{Text, "The guaranteed finish holds in"}, share(odds.Share)},
	}
	if slices.ContainsFunc(l.s.Planned, func(t project.PlannedTask) bool { return t.Anchored && !t.Done }) {
		rows = append(rows, []Cell{{Text, "A guaranteed start holds in"}, share(odds.Starts)})
	}
	for _, percent := range []int{50, 80, 95} {
		finish := simulate.Mark{Time: r.Percentile(float64(percent) / 100)}
		if network.Axis != nil {
			finish.Instant = network.FinishInstant(finish.Time, l.s.Baseline)
		}
		rows = append(rows, []Cell{{Text, fmt.Sprintf("P%d finish", percent)}, l.mark(finish)})
	}
	return rows
}

func (l *Layout) schedules() [][]Cell {
	o := l.outlook
	rows := [][]Cell{headings("Schedule", "Nominal finish", "P50 finish", "P80 finish", "Guaranteed starts")}
	for _, m := range []*simulate.Mark{o.FileFinish, o.By} {
		if m != nil {
			rows[0] = append(rows[0], headings("Ends by "+ending(strings.Replace(l.mark(*m).Text, " ", "T", 1)).Text)...)
		}
	}
	for _, s := range o.Schedules {
		row := []Cell{{Text, s.Kind.Title()}, l.mark(s.Nominal), l.mark(s.P50), l.mark(s.P80), {Number, strconv.Itoa(s.Guaranteed)}}
		if o.FileFinish != nil {
			row = append(row, share(s.FileShare))
		}
		if o.By != nil {
			row = append(row, share(s.ByShare))
		}
		rows = append(rows, row)
	}
	return rows
}

func (l *Layout) savings() [][]Cell {
	title := "Saves on average"
	if unit := l.outlook.SavingUnit; unit != "" {
		title += " (" + unit + "s)"
	}
	rows := [][]Cell{headings("Without", title)}
	for _, s := range l.outlook.Savings {
		const leastShown = 0.005
		if s.Mean < leastShown {
			break
		}
		var cause string
		if s.Risk >= 0 {
			cause = "risk " + l.s.Risks[s.Risk].Label()
		} else {
			cause = "the overrun of task " + l.s.Tasks[s.Task].Label()
		}
		rows = append(rows, []Cell{{Text, cause}, {Number, strconv.FormatFloat(s.Mean, 'f', 2, 64)}})
	}
	return rows
}
