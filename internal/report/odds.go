package report

import (
	"context"
	"fmt"
	"strings"

	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// An oddsView says how the plan fares under random overruns.
type oddsView struct {
	// Models begins with the one that advice goes by.
	Models      []modelView
	Dates       []dateRow
	Percentiles []percentileRow
	// P50 and P80 are those of the first model.
	P50, P80 string
	// Confidence says how the plan was chosen, if by simulation.
	Confidence string
	// Low and ClosingBuffer may be empty.
	Low, ClosingBuffer claims.Hint
	Notes              string
}

// A modelView is one way to draw the overruns, with how often the guaranteed finish holds under it.
type modelView struct {
	Title, OfRuns, Assumption string
}

// A percentileRow gives the finish that Level percent of the runs meet, under each model.
type percentileRow struct {
	Level    int
	Finishes []string
}

// A dateRow gives the share of the runs that meet a date, under each model.
type dateRow struct {
	Name, Date string
	Shares     []string
}

// outlookWork is about how many times its asked runs an outlook plays in all.
const outlookWork = 3

// simulate plays the plan, which is one of so many on its page. Several plans share the time of one plan's asked runs, and find no savings.
func (s *schedule) simulate(opts simulate.Options, plans int) (err error) {
	scope := simulate.Scope{Plans: 1, Savings: true}
	if plans > 1 {
		scope = simulate.Scope{Plans: plans * outlookWork}
	}
	s.outlook, err = simulate.Look(context.Background(), s.Network, s.plan, opts, scope)
	return err
}

// models returns the runs under each distribution, from those that advice goes by.
func (s *schedule) models() []*simulate.Result {
	switch o := s.outlook; {
	case o.Observed == nil:
		return []*simulate.Result{o.Asked}
	case o.Lead == o.Observed:
		return []*simulate.Result{o.Observed, o.Asked}
	default:
		return []*simulate.Result{o.Asked, o.Observed}
	}
}

func (s *schedule) modelTitle(r *simulate.Result) string {
	if r.Distribution == project.Observed && !simulate.LeavesOverrunsOpen(s.Stated) {
		return "Stated ranges" // past projects have no part in these runs
	}
	return map[project.Distribution]string{
		project.Observed: "As projects go", project.TwoPoint: "Two-point model", project.Triangular: "Triangular model",
	}[r.Distribution]
}

func newOddsView(s *schedule) oddsView {
	lead := s.outlook.Lead
	v := oddsView{
		Dates: dateRows(s), P50: s.simulatedText(lead.Percentile(0.5)), P80: s.simulatedText(lead.Percentile(0.8)),
		Confidence: confidenceText(s.plan), Low: lowOdds(s), ClosingBuffer: closingBuffer(s), Notes: oddsNotes(s),
	}
	for _, r := range s.models() {
		odds := r.Odds(s.Network, s.plan)
		v.Models = append(v.Models, modelView{s.modelTitle(r), simulate.OfRuns(odds.Share, odds.Runs), odds.Assumption})
	}
	for _, level := range []int{50, 80, 95} {
		row := percentileRow{Level: level}
		for _, r := range s.models() {
			row.Finishes = append(row.Finishes, s.simulatedText(r.Percentile(float64(level)/100)))
		}
		v.Percentiles = append(v.Percentiles, row)
	}
	return v
}

// simulatedText words the finish of a run.
func (s *schedule) simulatedText(finish int64) string {
	return s.clock.estimate(finish, s.FinishInstant(finish, s.dates))
}

// byText words the time whose odds were asked for. The outlook must have one.
func (s *schedule) byText() string {
	by := s.outlook.By
	if by.Instant.IsZero() || s.Axis == nil {
		return s.clock.finish(by.Time).Text
	}
	return s.clock.moment(by.Time, s.Axis.LimitText(by.Instant)).Text
}

func dateRows(s *schedule) (rows []dateRow) {
	add := func(name, date string, share func(*simulate.Result) float64) {
		row := dateRow{Name: name, Date: date}
		for _, r := range s.models() {
			row.Shares = append(row.Shares, simulate.Percent(share(r)))
		}
		rows = append(rows, row)
	}
	if file := s.outlook.FileFinish; file != nil {
		add("The file's own finish", s.clock.moment(file.Time, s.Axis.FinishText(file.Instant)).Text, (*simulate.Result).FileShare)
	}
	add("Guaranteed finish", s.clock.instant(s.guaranteed, s.worstDates.Last).Text, func(r *simulate.Result) float64 {
		return r.Odds(s.Network, s.plan).Share
	})
	if s.outlook.By != nil {
		add("The date asked about", s.byText(), (*simulate.Result).ByShare)
	}
	if s.anchored > 0 {
		add("A guaranteed start, on average", "", func(r *simulate.Result) float64 {
			mean, _ := r.Starts(s.Network, s.plan)
			return mean
		})
	}
	return rows
}

func confidenceText(plan *project.Plan) string {
	c := plan.Confidence
	if c == nil {
		return ""
	}
	subject := "the guaranteed finish was"
	if c.Starts != nil {
		subject = "the guaranteed finish and each guaranteed start were"
	}
	choice := claims.Confidence(plan)
	if strings.HasPrefix(choice, "chose") {
		choice = "the search " + choice
	}
	return claims.Sentence(fmt.Sprintf("%s to hold in %.6g%% of the runs", subject, 100*c.Asked), choice)
}

func lowOdds(s *schedule) claims.Hint {
	var observed *simulate.Odds
	if r := s.outlook.Observed; r != nil {
		observed = new(r.Odds(s.Network, s.plan))
	}
	asked := s.outlook.Asked
	return inSentences(claims.LowOdds(s.plan, asked.Distribution, asked.Odds(s.Network, s.plan), observed))
}

func closingBuffer(s *schedule) claims.Hint {
	milestones, without := s.ClosingBuffers()
	if milestones == nil {
		return claims.Hint{}
	}
	var labels []string
	for _, j := range milestones {
		labels = append(labels, s.Project.Tasks[j].Label())
	}
	return inSentences(claims.ClosingBuffer(labels, s.clock.noun(s.clock.finish(without))))
}

func inSentences(h claims.Hint) claims.Hint {
	return claims.Hint{Finding: claims.Sentence(h.Finding), Remedy: claims.Sentence(h.Remedy)}
}

// oddsNotes gives the sampling error of the leading runs, and says what befell them in periods of lower capacity.
func oddsNotes(s *schedule) string {
	r := s.outlook.Lead
	var notes []string
	low, high := r.PercentileInterval(0.8)
	if from, to := s.simulatedText(low), s.simulatedText(high); from != to {
		notes = append(notes, fmt.Sprintf("other runs could put P80 between %s and %s", from, to))
	}
	if r.Correlation == nil || *r.Correlation == 0 {
		notes = append(notes, "one cause that delays many tasks would make it later, unless a listed risk stands for it")
	}
	if r.IntoPeriod > 0 {
		notes = append(notes, claims.IntoPeriod(r.Share(r.IntoPeriod)))
	}
	if r.Stranded > 0 {
		notes = append(notes, claims.Stranded(r.Share(r.Stranded)))
	}
	return claims.Sentence(notes...)
}
