package report

import (
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/simulate"
)

// A comparisonView sets the plan beside other schedules of its project.
type comparisonView struct {
	Rows       []comparisonRow
	Assumption string
	// Price is how much later the buffers make P50, or empty.
	Price string
	// HasFile says that the first row is the file's. By is the date that was asked about, or empty.
	HasFile bool
	By      string
}

type comparisonRow struct {
	Title              string
	Current            bool
	Nominal, P50, P80  string
	Guaranteed         int
	FileShare, ByShare string
}

// newComparisonView returns nil if there is no other schedule.
func newComparisonView(s *schedule) *comparisonView {
	o := s.outlook
	if len(o.Schedules) < 2 {
		return nil
	}
	v := &comparisonView{Assumption: o.Lead.Assumption, HasFile: o.FileFinish != nil}
	if o.By != nil {
		v.By = s.byText()
	}
	text := func(m simulate.Mark) string { return s.clock.estimate(m.Time, m.Instant) }
	own := o.Schedules[len(o.Schedules)-1]
	for _, other := range o.Schedules {
		v.Rows = append(v.Rows, comparisonRow{
			Title: other.Kind.Title(), Current: other.Kind == simulate.OfPlan,
			Nominal: text(other.Nominal), P50: text(other.P50), P80: text(other.P80), Guaranteed: other.Guaranteed,
			FileShare: simulate.Percent(other.FileShare), ByShare: simulate.Percent(other.ByShare),
		})
		if other.Kind == simulate.Unbuffered && other.P50.Time < own.P50.Time {
			v.Price = phrase.About(simulate.Distance(s.Network, other.P50.Time, own.P50.Time))
		}
	}
	return v
}
