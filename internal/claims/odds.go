package claims

import (
	"fmt"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/confidence"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// A Hint is something that a reader should know, and what the planner can do about it. Only the
// remedy names flags. The zero value is no hint.
type Hint struct{ Finding, Remedy string }

// String words the hint as sentences.
func (h Hint) String() string { return Sentence(h.Finding, h.Remedy) }

// Confidence says how the number of late tasks of a plan was chosen. The plan must record a confidence.
func Confidence(plan *project.Plan) string {
	c := plan.Confidence
	asked := fmt.Sprintf("%.6g%%", 100*c.Asked)
	chosen := fmt.Sprintf("%s (a budget of %d)", phrase.Count(plan.Budget, "late task"), plan.Budget)
	if plan.Assumptions.Taper {
		chosen += fmt.Sprintf(" and a deviation of %v%%", plan.Assumptions.DeviationPercent())
	}
	weakest := ""
	if c.Starts != nil {
		weakest = "; the weakest guaranteed start holds in " + simulate.Percent(*c.Starts)
	}
	switch {
	case confidence.Held(c) < c.Asked:
		return fmt.Sprintf("%s was NOT reached; %s came nearest%s", asked, chosen, weakest)
	case c.Least:
		return fmt.Sprintf("chose %s, the least found to reach %s, and confirmed it on fresh runs%s", chosen, asked, weakest)
	}
	return fmt.Sprintf("chose %s, which reaches %s on fresh runs%s; the search ended before it ruled out less", chosen, asked, weakest)
}

// LowOdds gives a hint if the guarantees of a plan hold too seldom. asked holds the odds under the
// distribution that was asked for. It goes first by the observed odds beside them, which may be nil.
func LowOdds(plan *project.Plan, distribution project.Distribution, asked simulate.Odds, observed *simulate.Odds) Hint {
	if distribution == project.Observed && plan.Confidence == nil {
		observed = &asked
	}
	switch {
	case observed != nil && simulate.IsLow(min(observed.Share, observed.Starts)):
		return Hint{
			Finding: "real tasks overrun by more than this plan allows for",
			Remedy:  advice.New("{} {} makes a plan for that", advice.Confidence.To("90%"), advice.Distribution.To("observed")).Error(),
		}
	case plan.Confidence == nil && simulate.IsLow(asked.Share):
		return Hint{
			Finding: "more tasks are often late than this plan allows for",
			Remedy:  advice.New("{} chooses how many, for it to hold in 90% of the runs", advice.Confidence.To("90%")).Error(),
		}
	}
	return Hint{}
}

// ClosingBuffer says that only the buffers of some last milestones make the nominal finish late. without words that finish without them.
func ClosingBuffer(milestones []string, without string) Hint {
	return Hint{
		Finding: fmt.Sprintf("the nominal finish is set by the buffer that guarantees the milestone %s, and no run can end sooner. "+
			"Without it, it would be %s", phrase.SomeOf(milestones, ", "), without),
		Remedy: advice.New("to drop that buffer, give the milestone a weight of 0, as in a {} table, or use {}",
			advice.Risks, advice.NominalDeadline).Error(),
	}
}

// IntoPeriod words the share of the runs in which a task waits for its resource.
func IntoPeriod(share float64) string {
	return fmt.Sprintf("in %s of the runs a task meets a period of lower capacity, and waits for its resource", simulate.Percent(share))
}

// Stranded words the share of the runs in which it waits for ever.
func Stranded(share float64) string {
	return fmt.Sprintf("in %s of the runs that resource never comes back; they count as late, but have no true finish",
		simulate.Percent(share))
}
