package view

import (
	"fmt"
	"strconv"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/axis"
	choice "github.com/anchorplan/anchorplan/internal/confidence"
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

// confidence says how the budget of a plan was chosen.
func confidence(plan *project.Plan) string {
	c := plan.Confidence
	asked, chosen := fmt.Sprintf("%.6g%%", 100*c.Asked),
		fmt.Sprintf("%s (a budget of %d)", phrase.Count(plan.Budget, "late task"), plan.Budget)
	if plan.Assumptions.Taper {
		chosen += fmt.Sprintf(" and a deviation of %v%%", plan.Assumptions.DeviationPercent())
	}
	weakest := ""
	if c.Starts != nil {
		weakest = "; the weakest guaranteed start holds in " + simulate.Percent(*c.Starts)
	}
	switch {
	case choice.Held(c) < c.Asked:
		return fmt.Sprintf("%s was NOT reached; %s came nearest%s", asked, chosen, weakest)
	case c.Least:
		return fmt.Sprintf("chose %s, the least found to reach %s, and confirmed it on fresh runs%s", chosen, asked, weakest)
	}
	return fmt.Sprintf("chose %s, which reaches %s on fresh runs%s; the search ended before it ruled out less", chosen, asked, weakest)
}

// oddsHint says what to do about guarantees that hold too seldom. It goes first by the observed odds, where there are such.
func oddsHint(plan *project.Plan, s *anchorplan.Simulation) string {
	observed := s.Observed
	if s.Distribution == project.Observed && plan.Confidence == nil {
		observed = &anchorplan.ObservedOdds{OnTime: s.OnTime, StartsOnTime: s.StartsOnTime}
	}
	switch {
	case observed != nil && simulate.IsLow(min(observed.OnTime, observed.StartsOnTime)):
		return "Real tasks overrun by more than this plan allows for. --confidence 90% --distribution observed makes a plan for that."
	case plan.Confidence == nil && simulate.IsLow(s.OnTime):
		return "More tasks are often late than this plan allows for. --confidence 90% chooses how many, for it to hold in 90% of the runs."
	}
	return ""
}

// bufferHint says so if only the buffer of a last milestone makes the nominal finish late.
func bufferHint(p Project, s *anchorplan.Simulation) string {
	b := s.ClosingBuffer
	if b == nil {
		return ""
	}
	var text page
	text.linef("The nominal finish is set by the buffer that guarantees the milestone %s, and no run can end sooner. Without it, it would be %s.",
		phrase.SomeOf(b.Tasks, ", "), p.finish(b.Without, b.WithoutDate))
	text.WriteString("To drop that buffer, give the milestone a weight of 0, as in a --risks table, or use --nominal-deadline.")
	return text.String()
}
