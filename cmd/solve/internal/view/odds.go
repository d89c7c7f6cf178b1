package view

import (
	"strconv"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// savingsShown is the most causes of delay that the text lists.
const savingsShown = 5

// odds adds how often the guarantees hold, and how often the other dates that were asked about are met.
func (p *page) odds(s *anchorplan.Simulation, shown Project) {
	p.factf("It holds in", "%s, %s", simulate.OfRuns(s.OnTime, s.Runs), s.Assumption)
	if s.Distribution == project.Observed {
		p.factf("Its starts hold in", "%s of the runs, on average", simulate.Percent(s.StartsOnTime))
	}
	if s.ByShare != nil {
		p.factf("By "+s.By, "%s of those runs end by then", simulate.Percent(*s.ByShare))
	}
	if s.FileShare != nil {
		p.factf("The file's finish", "%s, which %s of those runs meet",
			shown.axis.FinishText(axis.Moment(s.FileFinish)), simulate.Percent(*s.FileShare))
	}
	if o := s.Observed; o != nil {
		p.factf("As projects go", "%s, and a guaranteed start in %s on average, %s",
			simulate.OfRuns(o.OnTime, o.Runs), simulate.Percent(o.StartsOnTime), o.Assumption)
	}
}

// schedules sets the plan beside the other schedules, if there are any.
func schedules(p Project, s *anchorplan.Simulation) string {
	if len(s.Schedules) < 2 {
		return ""
	}
	share := func(share *float64) string {
		if share == nil {
			return ""
		}
		return simulate.Percent(*share)
	}
	var rows [][]string
	for _, schedule := range s.Schedules {
		row := []string{simulate.Kind(schedule.Kind).Title()}
		for _, key := range []string{"nominal", "50", "80"} {
			row = append(row, p.day(schedule.Finishes[key], schedule.FinishDates[key]))
		}
		rows = append(rows, append(row, strconv.Itoa(schedule.Guaranteed), share(schedule.FileShare), share(schedule.ByShare)))
	}
	numbers := p.Calendar == nil
	var text page
	text.linef("The price of guaranteed starts, %s:", s.ComparedUnder)
	return "\n" + text.String() + console.Table([]console.Column{
		{Title: "Schedule"}, {Title: "Nominal finish", Right: numbers}, {Title: "P50", Right: numbers}, {Title: "P80", Right: numbers},
		{Title: "Guaranteed starts", Right: true}, {Title: "Meets the file's finish", Right: true}, {Title: "By " + s.By, Right: true},
	}, rows)
}

// savings lists the risks and tasks whose removal would save the most.
func savings(p Project, s *anchorplan.Simulation) string {
	names := map[anchorplan.Saving]string{}
	for _, t := range p.Tasks {
		names[anchorplan.Saving{Task: t.ID}] = "task " + t.Label()
	}
	for _, r := range p.Risks {
		names[anchorplan.Saving{Risk: r.ID}] = "risk " + r.Label()
	}
	var rows [][]string
	for _, saving := range s.Savings[:min(len(s.Savings), savingsShown)] {
		rows = append(rows, []string{names[anchorplan.Saving{Risk: saving.Risk, Task: saving.Task}], phrase.About(saving.Mean, s.SavingUnit)})
	}
	if rows == nil {
		return ""
	}
	return "\n" + console.Table([]console.Column{{Title: "Without the delay of", Limit: 2 * nameLimit},
		{Title: "It ends sooner on average by"}}, rows)
}

// oddsHint says what to do about guarantees that hold too seldom.
func oddsHint(plan *project.Plan, s *anchorplan.Simulation) string {
	var observed *simulate.Odds
	if s.Observed != nil {
		observed = &simulate.Odds{Share: s.Observed.OnTime, Starts: s.Observed.StartsOnTime}
	}
	return claims.LowOdds(plan, s.Distribution, simulate.Odds{Share: s.OnTime, Starts: s.StartsOnTime}, observed).String()
}

// bufferHint says so if only the buffer of a last milestone makes the nominal finish late.
func bufferHint(p Project, s *anchorplan.Simulation) string {
	b := s.ClosingBuffer
	if b == nil {
		return ""
	}
	hint := claims.ClosingBuffer(b.Tasks, p.finish(b.Without, b.WithoutDate))
	return console.Clean(claims.Sentence(hint.Finding)) + "\n" + claims.Sentence(hint.Remedy)
}
