package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/simulate"
)

const (
	criticalShown = 10
	// curveSteps is the number of shares at which the curve of finishes is drawn.
	curveSteps = 200
)

// An oddsView says how the plan fares under random overruns.
type oddsView struct {
	simulate.Odds
	// Chosen says how the budget was chosen, if by simulation.
	Chosen string
	// Curve is the path of the share of runs against their finish, in a box of 100 by 100.
	Curve          string
	XTicks, YTicks []plotTick
	Dated          bool
	Marks          []finishMark
	Critical       []criticalRow
	// IntoPeriod is the share of runs in which a task waits for a resource, and Stranded that in which it waits for ever. Either may be empty.
	IntoPeriod, Stranded string
	// Margin is the most by which the share of a task can be off, in points.
	Margin float64
}

// A finishMark is a labelled point on the curve, placed as on a frontier's plot.
type finishMark struct {
	Name, Finish, Share string
	// Range is the sampling error of Finish, or empty.
	Range      string
	X, Y       float64
	Guaranteed bool
}

type criticalRow struct {
	Task     taskName
	Critical meter
	OnTime   string
}

// OfRuns words the share with its sampling error.
func (v oddsView) OfRuns() string { return simulate.OfRuns(v.Share, v.Runs) }

// simulate plays the plan, which is one of so many on its page.
func (s *schedule) simulate(opts simulate.Options, plans int) (err error) {
	s.runs, err = simulate.Run(context.Background(), s.Network, s.plan.Budget, opts.For(s.plan).Brief(s.Network, plans), 0)
	return err
}

func newOddsView(s *schedule) oddsView {
	r := s.runs
	v := oddsView{Odds: r.Odds(s.Network, s.plan), Margin: simulate.Points(simulate.Margin(0.5, r.Runs)), Critical: criticalRows(s), Dated: s.Axis != nil}
	if c := s.plan.Confidence; c != nil && c.Reached >= c.Asked {
		v.Chosen = fmt.Sprintf("The number of overruns to allow for was chosen so that it holds in %.6g%%.", 100*c.Asked)
	}
	if r.Stranded > 0 {
		v.Stranded = simulate.Percent(r.Share(r.Stranded))
	}
	if r.IntoPeriod > 0 {
		v.IntoPeriod = simulate.Percent(r.Share(r.IntoPeriod))
	}
	shares := make([]float64, curveSteps)
	for k := range shares {
		shares[k] = (float64(k) + 0.5) / curveSteps
	}
	finishes := r.Percentiles(shares...)
	left, right := plotRange(s.nominal, max(s.guaranteed, finishes[curveSteps-1]))
	curve := []string{"M0 100"}
	for _, finish := range slices.Compact(finishes) {
		curve = append(curve, fmt.Sprintf("H%.2fV%.2f", percent(finish-left, right-left), 100-100*r.By(finish)))
	}
	v.Curve, v.XTicks = strings.Join(curve, "")+"H100", s.clock.finishTicks(left, right)
	for share := 0; share <= 100; share += 20 {
		v.YTicks = append(v.YTicks, plotTick{float64(100 - share), fmt.Sprint(share, "%")})
	}
	text := func(finish int64) string { return s.clock.instant(finish, s.FinishInstant(finish, s.dates)).Text }
	for _, level := range []int{50, 80} {
		finish := r.Percentile(float64(level) / 100)
		mark := finishMark{
			Name: fmt.Sprint("P", level), Finish: text(finish), Share: simulate.Percent(r.By(finish)),
			X: percent(finish-left, right-left), Y: float64(100 - level),
		}
		if low, high := r.PercentileInterval(float64(level) / 100); low < high {
			mark.Range = text(low) + " to " + text(high)
		}
		v.Marks = append(v.Marks, mark)
	}
	v.Marks = append(v.Marks, finishMark{
		Name: "Guaranteed", Finish: s.clock.instant(s.guaranteed, s.worstDates.Last).Text, Share: simulate.Percent(v.Share),
		X: percent(s.guaranteed-left, right-left), Guaranteed: true,
	})
	return v
}

// criticalRows lists the tasks that most often set the finish. A milestone only passes the time on.
func criticalRows(s *schedule) (rows []criticalRow) {
	r := s.runs
	tasks := slices.DeleteFunc(s.byStart(), func(j int) bool {
		return r.Critical[j] == 0 || s.Compiled.Duration[j]+s.Compiled.Deviation[j] == 0
	})
	slices.SortStableFunc(tasks, func(i, j int) int {
		return cmp.Or(cmp.Compare(r.Critical[j], r.Critical[i]), cmp.Compare(s.Compiled.Deviation[j], s.Compiled.Deviation[i]))
	})
	for _, j := range tasks[:min(len(tasks), criticalShown)] {
		critical := meter{simulate.Percent(r.Share(r.Critical[j])), percent(int64(r.Critical[j]), int64(r.Runs))}
		rows = append(rows, criticalRow{s.name(j), critical, simulate.Percent(r.Share(r.Held[j]))})
	}
	return rows
}
