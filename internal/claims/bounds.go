package claims

import (
	"fmt"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/project"
)

// Stop says why the search ended without a proof. It is empty for an optimal plan.
func (c Claims) Stop() string {
	if c.plan.Status == project.Optimal {
		return ""
	}
	switch c.plan.Stopped {
	case project.StopTime:
		return "time limit reached"
	case project.StopGap:
		return "gap reached"
	case project.StopNodes:
		return "node limit reached"
	case project.StopInterrupt:
		return "interrupted"
	}
	return "heuristic ended"
}

// rival names the plans of which the bounds speak.
func (c Claims) rival() string {
	switch {
	case c.plan.FixedSequence:
		return "plan with this order of work"
	case c.plan.Problem == project.Static:
		return "plan that guarantees every start"
	}
	return "plan"
}

// Bound says what is proven of the objective. For a re-plan it speaks of the first aim that is not proven.
func (c Claims) Bound(finish Finish) string {
	plan := c.plan
	switch {
	case plan.Status == project.Infeasible && plan.Problem == project.Anchor && plan.Deadline != nil:
		return "no plan meets the deadline " + finish(*plan.Deadline, "")
	case plan.Status == project.Infeasible:
		return "no plan exists"
	case plan.Problem != project.Anchor:
		return fmt.Sprintf("no %s guarantees a finish before %s", c.rival(), c.leastFinish(plan.Bound, finish))
	}
	rival := c.rival()
	if plan.Deadline != nil {
		rival += " that finishes by " + finish(c.DeadlineTime(), c.DeadlineInstant())
	}
	switch {
	case plan.PromiseWeight != nil && plan.PromiseBound != nil:
		return c.promiseBound(rival)
	case plan.Status != project.Optimal && plan.Bound >= c.totalWeight(): // such a bound says nothing
		return fmt.Sprintf("a %s may guarantee more", rival)
	case c.Weighted():
		return fmt.Sprintf("no %s guarantees a weight above %v", rival, plan.Bound)
	}
	return fmt.Sprintf("no %s guarantees more than %s", rival, phrase.Count(plan.Bound, "start"))
}

func (c Claims) promiseBound(rival string) string {
	switch kept, bound := *c.plan.PromiseWeight, *c.plan.PromiseBound; {
	case bound > kept && c.Weighted():
		return fmt.Sprintf("it keeps promises of weight %d, and no %s keeps more than %d", kept, rival, bound)
	case bound > kept:
		return fmt.Sprintf("no %s keeps more than %s", rival, phrase.Count(bound, "promise"))
	case c.plan.Status == project.Optimal:
		return fmt.Sprintf("no %s keeps more promises, or as many and more other starts", rival)
	case c.plan.DeadlineBound != nil && *c.plan.DeadlineBound < c.plan.WorstCaseMakespan:
		return fmt.Sprintf("no %s keeps more promises, but an earlier finish may be possible", rival)
	}
	return fmt.Sprintf("no %s keeps more promises, but more other starts may be possible", rival)
}

// EarliestFinish says what is proven of the finish of an anchor plan, or is empty. least says that none ends sooner.
func (c Claims) EarliestFinish(finish Finish) (text string, least bool) {
	if c.plan.DeadlineBound == nil {
		return "", false
	}
	rival := c.rival()
	if c.plan.Promises != nil {
		rival = "plan that keeps as many promises"
	}
	text = fmt.Sprintf("no %s guarantees a finish before %s", rival, c.leastFinish(*c.plan.DeadlineBound, finish))
	return text, proof.ClaimsLeastFinish(c.plan)
}

// leastFinish words a bound on the finish. If the plan's own finish is the least, that is the instant.
func (c Claims) leastFinish(bound project.Decimal, finish Finish) string {
	if proof.ClaimsLeastFinish(c.plan) {
		return finish(bound, c.plan.WorstCaseFinish)
	}
	return finish(bound, "")
}

func (c Claims) totalWeight() (total project.Decimal) {
	for j := range c.resolved.Tasks {
		total += project.Decimal(*c.resolved.Tasks[j].Weight) * project.One
	}
	return total
}
