package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/project"
)

// A summary is the top of a report, in plain words.
type summary struct {
	// Condition is the assumption, as in "if at most 3 tasks overrun".
	Condition           string
	Nominal, Guaranteed moment
	// Unbuffered is the nominal finish without the buffers, if that is earlier.
	Unbuffered string
	// Finish says when the project finishes, as in "by Fri 26 Mar 2027".
	Finish string
	// Tasks counts those that have not finished.
	Anchored, Tasks, Finished int
	Buffered                  bool   // some task waits behind a buffer
	Weight                    string // the anchored weight, if tasks have weights
	Proven                    bool
	Proof                     string
	Assumptions               []string
}

// A failure stands in for the summary when there is no plan.
type failure struct{ Headline, Message string }

func newFailure(plan *project.Plan) *failure {
	if plan.Status == project.Infeasible {
		return &failure{"No plan exists under these assumptions.", plan.Advice.Omit(plan.Message)}
	}
	return &failure{"The search stopped before it found a plan. One may still exist.", plan.Advice.Omit(plan.Message)}
}

func summarize(s *schedule) summary {
	guaranteed := s.clock.instant(s.guaranteed, s.worstDates.Last)
	sum := summary{
		Condition: phrase.Condition(s.plan.Budget, s.open),
		Nominal:   s.clock.instant(s.nominal, s.dates.Last), Guaranteed: guaranteed, Finish: "by " + s.clock.noun(guaranteed),
		Anchored: s.anchored, Tasks: s.open, Finished: len(s.bars) - s.open,
		Buffered: slices.ContainsFunc(s.bars, func(b bar) bool { return b.ready < b.start }),
		Proven:   s.plan.Status == project.Optimal, Proof: proof(s), Assumptions: assumptions(s),
	}
	if finish, last := s.Unbuffered(); finish < s.nominal {
		sum.Unbuffered = s.clock.noun(s.clock.instant(finish, last))
	}
	if weight, weighted := s.weights(); weighted {
		sum.Weight = strconv.FormatInt(weight, 10)
	}
	return sum
}

// proof says what the plan's status and bounds mean.
func proof(s *schedule) string {
	finish := func(t project.Decimal, instant string) string {
		return s.clock.noun(s.clock.instant(int64(t), axis.Moment(instant)))
	}
	earliest, _ := s.claims.EarliestFinish(finish)
	return claims.Sentence(s.claims.Stop(), s.claims.Bound(finish), earliest)
}

// assumptions lists what the guarantee rests on.
func assumptions(s *schedule) []string {
	list := []string{claims.Sentence(strings.Join(s.claims.Assumptions(), "; "))}
	if budget := s.plan.Budget; budget > 0 && budget < s.open {
		list = append(list, "The number of late tasks is a count, and says nothing of how likely an overrun is.")
	}
	list = append(list, "Work keeps the order shown here, and no task starts before its planned start.")
	if date := s.Project.StatusDate; date != "" {
		list = append(list, fmt.Sprintf("Open work goes on from %s.", s.clock.moment(0, strings.Replace(date, "T", " ", 1)).Text))
	}
	return list
}
